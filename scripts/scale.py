"""The benchmarks that need no other solver: `scale.py [SECTION ...]`. Each figure is for a whole process."""

from __future__ import annotations

import gzip
import json
import math
import random
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

import networkx as nx

import cluster_oracle
from cluster_corpus import generators
from cluster_graphs.formats import pace
from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.networks import as_labelled
from cluster_oracle.certificates import assemble
from cluster_oracle.judge.process import Limits, Run, run_command
from cluster_oracle.solutions.bounds import proof_by_prices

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
MILLION = 1_000_000
LIMITS = Limits(600, 8 << 30, 1 << 30)  # seconds, memory and output: far above what any task here needs


class Template(NamedTuple):
    """A text format, as patterns for `str.format`."""

    edge: str
    opening: str = ""
    vertex: str = ""
    closing: str = ""


TEMPLATES = {
    "gr": Template("{x} {y}\n", opening="p cep {n} {m}\n"),
    "txt": Template("v{x} v{y}\n"),
    "csv": Template('"v {x}","v {y}"\n', opening="Source,Target\n"),
    "tsv": Template("{x}\t{y}\t0.5\n"),
    "mtx": Template("{y} {x}\n", opening="%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}\n"),
    "net": Template("{x} {y}\n", opening="*Vertices {n}\n*Edges\n"),
    "gml": Template("edge [ source {x} target {y} ]\n", "graph [\n", "node [ id {x} ]\n", "]\n"),
    "graphml": Template(
        '<edge source="{x}" target="{y}"/>\n', "<graphml><graph>\n", '<node id="{x}"/>\n', "</graph></graphml>\n"
    ),
}


def measure(title: str, *command: object, statuses: tuple[int, ...] = (0, 1)) -> Run:
    run = run_command([str(part) for part in command], None, LIMITS)
    if run.status not in statuses:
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
    order = size // 5
    graph = nx.gnm_random_graph(order, size, seed=0)
    edges = random.Random(0).sample(list(graph.edges), size)
    for extension, template in TEMPLATES.items():
        lines = [template.opening.format(n=order, m=size)]
        lines += [template.vertex.format(x=x + 1) for x in graph]
        lines += [template.edge.format(x=x + 1, y=y + 1) for x, y in edges]
        yield extension, "".join(lines) + template.closing
    yield "json", json.dumps({"nodes": list(graph), "edges": [{"source": x, "target": y} for x, y in edges]})
    yield "both-ways.txt", "".join(f"{x}\t{y}\n" for x in graph for y in graph[x])
    yield "irregular.txt", "".join(f"{x} {y} # note\n" if x % 100 == 0 else f"{x} {y}\n" for x, y in edges)
    yield "graph", f"{order} {size}\n" + "".join(row(y + 1 for y in graph[x]) for x in graph)
    yield "s6", nx.to_sparse6_bytes(graph).decode()

    # These two spend space on every pair, so they get a graph of density one half.
    dense = nx.gnm_random_graph(round(2 * size**0.5), size, seed=0)
    yield "g6", nx.to_graph6_bytes(dense).decode()
    yield "matrix.txt", "".join(map(row, nx.to_numpy_array(dense, dtype=int).tolist()))


def row(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers)) + "\n"


def written(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def milliseconds_a_call(engine: str, time_limit: float | None) -> float:
    calls = 20
    solve = partial(cluster_oracle.solve, nx.petersen_graph(), engine, time_limit)
    return min(timeit.repeat(solve, number=calls, repeat=3)) / calls * 1000


def start_up(folder: Path) -> None:
    path = written(folder / "graph.gr", "p cep 5 5\n1 2\n2 3\n3 4\n4 5\n1 5\n")
    measure("solve, 5 vertices", *CLI, "solve", path)
    for engine in ("auto", "maxsat"):
        free = milliseconds_a_call(engine, time_limit=None)
        limited = milliseconds_a_call(engine, time_limit=10)
        print(
            f"repeated solve(), {engine}: {free:.2f} ms, with time_limit {limited:.2f} ms, ratio {limited / free:.1f}"
        )


def branching(folder: Path) -> None:
    nearly_complete = nx.complete_graph(200)
    nearly_complete.remove_edge(0, 1)
    path = written(folder / "graph.gr", pace.write(as_labelled(nearly_complete)))
    for title, graph in (("K_200 less an edge", path), ("counterexample", "counterexample"), ("karate", "karate")):
        ours = measure(f"solve --engine by-cluster, {title}", *CLI, "solve", "--engine", "by-cluster", graph)
        papers = measure(f"solve --engine tsur, {title}", *CLI, "solve", "--engine", "tsur", graph)
        print(f"  ratio {papers.seconds / ours.seconds:.1f}")
    to_file = measure("  the same, traced to a file", *CLI, "trace", "karate", "--jsonl", folder / "trace.jsonl")
    print(f"  ratio {to_file.seconds / papers.seconds:.2f}")


def many_components(folder: Path) -> None:
    for smallest, largest in ((5, 12), (13, 20)):
        runs = []
        for size in (MILLION // 10, MILLION):
            path = written(folder / "graph.gr", pace.write(small_components(size, smallest, largest)))
            runs.append(measure(f"solve, {size:,} edges in components of {smallest} to {largest}", *CLI, "solve", path))
        tenth, whole = runs
        print(f"  ratio {whole.seconds / tenth.seconds:.1f}")


def reading(folder: Path) -> None:
    for extension, text in files(MILLION):
        measure(f"read a million edges from .{extension}", *READ, written(folder / f"graph.{extension}", text))


def growth(folder: Path) -> None:
    """Each task at its usual size, and at ten times that."""

    def deep_trace(depth: int) -> list[object]:
        return ["trace", traced(folder, nx.path_graph(depth + 2), "-k", depth, "--algorithm", "p3")]

    def disjoint_p3s(count: int) -> list[object]:
        paths = nx.Graph((3 * i + 1, 3 * i + end) for i in range(count) for end in (0, 2))
        return ["replay", traced(folder, paths, "-k", count)]

    def certificate(order: int) -> list[object]:
        graph = as_labelled(nx.ring_of_cliques(order // 100, 100))
        path = written(folder / "graph.gr", pace.write(graph))
        graph = LabelledGraph.numbered(graph.order, graph.edges)
        between = [(x, y) for x, y in graph.edges if x // 100 != y // 100]
        proof = {"vertices": list(range(order)), **proof_by_prices([99] * order, 2)}
        text = json.dumps(assemble(graph, between, len(between), [proof]))
        return ["check", path, "--certificate", written(folder / "proof.json", text)]

    def no_edges(order: int) -> list[object]:
        return ["solve", written(folder / "graph.gr", f"p cep {order} 0\n")]

    for title, size, command in (
        ("show a trace of depth {:,}", 200, deep_trace),
        ("show it with --path, depth {:,}", 200, lambda depth: [*deep_trace(depth), "--path"]),
        ("replay {:,} disjoint P3s", 100, disjoint_p3s),
        ("check a certificate, {:,} vertices in cliques of 100", 500, certificate),
        ("solve {:,} vertices and no edge", MILLION, no_edges),
    ):
        usual, larger = (measure(title.format(n), *CLI, *command(n)) for n in (size, 10 * size))
        print(f"  ratio {larger.seconds / usual.seconds:.1f} in time, {larger.memory / usual.memory:.1f} in memory")


def traced(folder: Path, network: nx.Graph, *options: object) -> Path:
    graph, trace = written(folder / "graph.gr", pace.write(as_labelled(network))), folder / "trace.jsonl"
    command = [*CLI, "trace", graph, *options, "--jsonl", trace, "--json"]
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return trace


def refusing(folder: Path) -> None:
    """Small files that hold more than 20,000,000 edges."""
    matrix = folder / "ones.txt.gz"
    with gzip.open(matrix, "wt") as file:
        file.writelines(repeat(row([1] * 7000), 7000))
    k_6400 = "~@c?" + "~" * (math.comb(6400, 2) // 6)
    for title, path in (("a 7,000 by 7,000 matrix", matrix), ("K_6400 in graph6", written(folder / "k.g6", k_6400))):
        run = measure(f"refuse {title}", *CLI, "solve", path, statuses=(2,))
        if b"over the limit" not in run.stderr:
            raise SystemExit(f"that was not the expected refusal: {run.stderr.decode()}")


def judging(folder: Path) -> None:
    """The default run, without shrinking, on two correct solvers and then on each planted bug."""
    for name in ("correct", "brute", *BUGS.split()):
        options = ["--json", "--shrink-limit", 0, "--failures", folder]
        run = measure(f"judge exact.py {name}", *CLI, "judge", *options, "--", *EXACT, name)
        print(f"  {json.loads(run.stdout)['verdict']}")
        expected_status = 1 if name in BUGS.split() else 0
        if run.status != expected_status:
            raise SystemExit("that verdict is wrong")


SECTIONS = {
    section.__name__: section for section in (start_up, branching, many_components, reading, growth, refusing, judging)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - SECTIONS.keys():
        raise SystemExit(f"no section {min(unknown)}: choose from {', '.join(SECTIONS)}")
    with tempfile.TemporaryDirectory() as temporary:
        for chosen in sys.argv[1:] or SECTIONS:
            SECTIONS[chosen](Path(temporary))
