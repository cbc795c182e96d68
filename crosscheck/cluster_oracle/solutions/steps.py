"""The steps of the engine `auto`, so that a check can count the ones that it reached."""

from enum import StrEnum


class Step(StrEnum):
    """One member for each row of the table in docs/solver.md. A step counts only if it did what is said here."""

    COMPONENTS = "components"  # the graph had several components with an edge
    TWINS = "twins"  # true twins were merged in a component that the colouring left open
    COLOURING = "colouring"  # the colouring's bound met the greedy solution on a component
    COLUMN_GENERATION = "column generation"  # the LP was solved again with cliques that pricing had found
    EXACT_PRICING = "exact pricing"  # the exact search lowered an upper bound
    TABU_SEARCH = "tabu search"  # it found an underpriced clique
    ANNEALING = "annealing"  # it improved the best solution
    DIVING = "diving"  # a dive fixed cliques and ran to its end
    SUBSETS = "subsets"  # the dynamic programme solved a component
    SET_PACKING = "set packing"  # HiGHS bounded a component over all of its cliques
    REGIONS = "regions"  # prices with at least one region lowered an upper bound
    BRANCHING = "branching"  # a tree with at least one branch was closed
    SECOND_JOB = "second job"  # with two jobs or more, a heuristic search ended a run beside the exact one
