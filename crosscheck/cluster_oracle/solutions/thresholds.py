"""The sizes at which the engine `auto` changes method. They affect its speed, and never the optimum that it finds."""

from dataclasses import dataclass, replace

# Plain Python solves components of so few blocks, in a graph of so few edges, sooner than a process or a library loads.
INSTANT_BLOCKS = 12
INSTANT_EDGES = 2_000


@dataclass(frozen=True)
class Thresholds:
    """A block is a class of true twins. docs/solver.md explains the methods."""

    # Up to this many vertices, a component gets no heuristic search of its own, since the exact method is quick enough.
    small_vertices: int = 30
    # The dynamic programme over subsets is tried up to here. On more blocks it seldom ends within its budget.
    subset_blocks: int = 24
    # HiGHS gives no bound until it has solved its LP, which takes too long on more blocks than this.
    packing_blocks: int = 2_000
    # Up to this many cliques, and ten more for each block, listing them all is quicker than generating them.
    packing_cliques: int = 3_000
    # From this mean degree on, a component is dense: tabu search pays, and its gaps are too entangled for regions.
    dense_degree: int = 14
    # Exact pricing first gets this many search nodes for each block, which is enough in a sparse component.
    pricing_nodes: int = 300
    # Moves for each block in a short run of annealing, which then costs about as much as a round of the LP.
    annealing_moves: int = 30
    # Dives before any branching. They often find the optimum, which leaves nothing to branch on.
    dives: int = 2
    # A region is solved again whenever its prices change, so it must stay small.
    region_blocks: int = 60
    # The exact method has this long to itself. It settles most components by then, and heuristics would only slow it.
    head_start_seconds: float = 0.3


_NO_SHORT_CUTS = Thresholds(small_vertices=0, subset_blocks=0, packing_blocks=0, head_start_seconds=0)

# With these, graphs that brute force can check take the paths that are otherwise kept for large ones.
LOW_THRESHOLDS = {
    "packing": Thresholds(subset_blocks=0),
    "sparse": replace(_NO_SHORT_CUTS, dense_degree=1_000),
    "dense": replace(_NO_SHORT_CUTS, dense_degree=0, pricing_nodes=1),
    # Without heuristics the search starts from a poor solution, so a bound that is too low would cut the optimum off.
    "no heuristics": replace(_NO_SHORT_CUTS, small_vertices=1_000, dense_degree=1_000, annealing_moves=0, dives=0),
}
