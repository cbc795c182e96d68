"""The benchmarks that need no other solver: `scale.py [SECTION ...]`. Each figure is for a whole process."""

from __future__ import annotations

import json
import random
import sys
import tempfile
import timeit
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx

import cluster_oracle
from cluster_corpus import generators
from cluster_graphs.formats import pace
from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.networks import as_labelled
from cluster_oracle.judge.process import Limits, Run, run_command

CLI = [sys.executable, "-m", "cluster_oracle"]
EXACT = [sys.executable, Path(__file__).resolve().parent.parent / "tests" / "solvers" / "exact.py"]
BUGS = (
    "32-bit-masks component-masks fixed-array byte-degrees byte-weights byte-totals short-edge-count recursion "
    "node-cap greedy-switch twin-rule clique-rule cluster-cap"
)
READ = [
    sys.executable,
    "-c",
    "import sys; from cluster_graphs import formats as f; f.parse(f.load(sys.argv[1]), f.Options())",
]
TEXT = {  # for each extension: the opening, a vertex, an edge and the close
    "gr": ("p cep {n} {m}\n", "", "{x} {y}\n", ""),
    "txt": ("", "", "v{x} v{y}\n", ""),
    "csv": ("Source,Target\n", "", '"v {x}","v {y}"\n', ""),
    "tsv": ("", "", "{x}\t{y}\t0.5\n", ""),
    "mtx": ("%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}\n", "", "{y} {x}\n", ""),
    "net": ("*Vertices {n}\n*Edges\n", "", "{x} {y}\n", ""),
    "json": ('{{"nodes": [0', ",{x}", ',{{"source": {x}, "target": {y}}}', "]}"),
    "gml": ("graph [\n", "node [ id {x} ]\n", "edge [ source {x} target {y} ]\n", "]\n"),
    "graphml": (
        "<graphml><graph>\n",
        '<node id="{x}"/>\n',
        '<edge source="{x}" target="{y}"/>\n',
        "</graph></graphml>\n",
    ),
}


def measure(title: str, *command: object) -> Run:
    run = run_command([str(part) for part in command], None, Limits(600, 8 << 30, 1 << 30))
    if run.status not in (0, 1):
        raise SystemExit(f"{title} failed: {run.stderr.decode(errors='replace')}")
    print(f"{title:<58}{run.seconds:7.2f} s{run.memory >> 20:6} MB", flush=True)
    return run


def small_components(size: int, smallest: int, largest: int) -> LabelledGraph:
    """Random graphs side by side, nearly all different."""
    rng = random.Random(0)
    order = 0
    edges: list[Pair] = []
    while len(edges) < size:
        part = generators.uniform(rng.randint(smallest, largest), rng, density=0.45)
        edges += [(order + x, order + y) for x, y in part.edges]
        order += part.order
    return LabelledGraph(range(1, order + 1), edges)


def files(size: int) -> Iterator[tuple[str, str]]:
    """A random graph in each format, by extension. Its edges are shuffled, which is the slowest order to read."""
    graph = nx.gnm_random_graph(order := size // 5, size, seed=0)
    edges = random.Random(0).sample(list(graph.edges), size)
    for extension, (opening, vertex, edge, close) in TEXT.items():
        lines = [opening.format(n=order, m=size), *(vertex.format(x=x + 1) for x in graph)]
        lines += ['], "edges": [{"source": 0, "target": 1}'] if extension == "json" else []
        yield extension, "".join([*lines, *(edge.format(x=x + 1, y=y + 1) for x, y in edges), close])
    yield "both-ways.txt", "".join(f"{x}\t{y}\n" for x in graph for y in graph[x])
    yield "irregular.txt", "".join(f"{x} {y}{' # note' * (x % 100 == 0)}\n" for x, y in edges)
    yield "graph", f"{order} {size}\n" + "".join(" ".join(str(y + 1) for y in graph[x]) + "\n" for x in graph)
    yield "s6", nx.to_sparse6_bytes(graph).decode()
    dense = nx.gnm_random_graph(round(2 * size**0.5), size, seed=0)
    yield "g6", nx.to_graph6_bytes(dense).decode()
    yield "matrix.txt", "".join(" ".join("01"[y in dense[x]] for y in dense) + "\n" for x in dense)


def start_up(folder: Path) -> None:
    (path := folder / "graph.gr").write_text("p cep 5 5\n1 2\n2 3\n3 4\n4 5\n1 5\n")
    measure("solve, 5 vertices", *CLI, "solve", path)
    for engine in ("auto", "maxsat"):
        calls = [partial(cluster_oracle.solve, nx.petersen_graph(), engine, limit) for limit in (None, 10)]
        free, limited = (min(timeit.repeat(call, number=20, repeat=3)) * 50 for call in calls)
        print(
            f"repeated solve(), {engine}: {free:.2f} ms, with time_limit {limited:.2f} ms, ratio {limited / free:.1f}"
        )


def branching(folder: Path) -> None:
    nearly = nx.restricted_view(nx.complete_graph(200), [], [(0, 1)])
    (path := folder / "graph.gr").write_text(pace.write(as_labelled(nearly)))
    for title, graph in (("K_200 less an edge", path), ("counterexample", "counterexample"), ("karate", "karate")):
        ours, papers = (
            measure(f"solve --engine {engine}, {title}", *CLI, "solve", "--engine", engine, graph)
            for engine in ("by-cluster", "tsur")
        )
        print(f"  ratio {papers.seconds / ours.seconds:.1f}")
    traced = measure("  the same, traced to a file", *CLI, "trace", "karate", "--jsonl", folder / "trace.jsonl")
    print(f"  ratio {traced.seconds / papers.seconds:.2f}")


def many_components(folder: Path) -> None:
    for smallest, largest in ((5, 12), (13, 20)):
        runs = []
        for size in (100_000, 1_000_000):
            (path := folder / "graph.gr").write_text(pace.write(small_components(size, smallest, largest)))
            runs.append(measure(f"solve, {size:,} edges in components of {smallest} to {largest}", *CLI, "solve", path))
        print(f"  ratio {runs[1].seconds / runs[0].seconds:.1f}")


def reading(folder: Path) -> None:
    for extension, text in files(1_000_000):
        (path := folder / f"graph.{extension}").write_text(text)
        measure(f"read a million edges from .{extension}", *READ, path)


def judging(folder: Path) -> None:
    """The default run, without shrinking, on two correct solvers and then on each planted bug."""
    for name in ("correct", "brute", *BUGS.split()):
        options = ["--json", "--shrink-limit", 0, "--failures", folder]
        run = measure(f"judge exact.py {name}", *CLI, "judge", *options, "--", *EXACT, name)
        print(f"  {json.loads(run.stdout)['verdict']}")
        if run.status != (name in BUGS.split()):
            raise SystemExit("that verdict is wrong")


SECTIONS = {section.__name__: section for section in (start_up, branching, many_components, reading, judging)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - SECTIONS.keys():
        raise SystemExit(f"no section {min(unknown)}: choose from {', '.join(SECTIONS)}")
    with tempfile.TemporaryDirectory() as temporary:
        for chosen in sys.argv[1:] or SECTIONS:
            SECTIONS[chosen](Path(temporary))
