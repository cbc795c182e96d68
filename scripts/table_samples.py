"""Seeded files whose true graph is known: tables as people type them, and what other programs write."""

from __future__ import annotations

import csv
import importlib
import io
import random
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np

Labelled = tuple[frozenset[str], frozenset[frozenset[str]]]  # vertices and edges


@dataclass(frozen=True)
class Sample:
    """A file, the options to read it with, and the graph that its writer meant."""

    text: str
    meant: Labelled
    options: dict[str, Any] = field(default_factory=dict)


Writer = Callable[[Any, random.Random], Sample]


def labelled(vertices: Iterable[object], edges: Iterable[Sequence[object]]) -> Labelled:
    return frozenset(map(str, vertices)), frozenset(frozenset(map(str, edge[:2])) for edge in edges)


def whole(graph: Any) -> Labelled:
    return labelled(graph, graph.edges)


def edges_only(graph: Any) -> Labelled:
    """A list of edges cannot hold the vertices that have none."""
    return whole(graph.edge_subgraph(graph.edges))


def renumbered(graph: Any, first: int) -> Any:
    return nx.convert_node_labels_to_integers(graph, first)


_PEOPLE = ["Anna", "Anne", "Jon", "John", "Johan", "Bo", "Cy", "Di", "Eve", "Flo", "Gus", "Hal"]
_ODD = ["C++", "Acme(UK", "x)", "O'Neil", "a-b", "p.1", "R100", "F", "plasmid1", "plasmid2", "[z", "k:"]
_WORDS = ["left", "right", "start", "end", "item", "name", "score", "head", "tail", "value", "user", "node"]
NAMINGS: list[Callable[[int], object]] = [
    lambda x: x,
    lambda x: x + 1,
    lambda x: 100 + 7 * x,
    lambda x: chr(ord("a") + x) if x < 26 else f"z{x}",
    lambda x: chr(ord("A") + x) if x < 26 else f"Z{x}",
    lambda x: f"n{x}",
    lambda x: f"V{x + 1}",
    lambda x: f"node{x + 1}",
    lambda x: f"gene{x + 1}",
    lambda x: f"sample_{x + 1}",
    lambda x: f"gi|{x + 11}|ref|A_{x}.1|",
    lambda x: _PEOPLE[x] if x < len(_PEOPLE) else f"Kim{x}",
    lambda x: _ODD[x] if x < len(_ODD) else f"odd{x}",
    lambda x: _WORDS[x] if x < len(_WORDS) else f"word{x}",
]
SPACED_NAMINGS: list[Callable[[int], object]] = [
    lambda x: f"New York {x}",
    lambda x: f"Doe, J{x}.",
    lambda x: (x // 3, x % 3),
]
WEIGHTS: list[Sequence[float]] = [(), (), (1.0,), range(1, 10), range(1, 1000), [i / 100 for i in range(10, 100)]]
HEADINGS = ["source target", "Source Target", "from to", "node1 node2", "gene_a gene_b", "u v", "V1 V2", "who whom"]
SCORE_HEADINGS = ["weight", "score", "w", "correlation", "distance", "count"]


def random_graph(rng: random.Random, with_spaces: bool) -> Any:
    """Mostly tiny, since few rows fit the most readings."""
    order = rng.choice([rng.randint(2, 5), rng.randint(2, 9), rng.randint(2, 9), rng.randint(10, 30)])
    graph = nx.gnp_random_graph(order, rng.random() if order < 10 else rng.uniform(0.1, 0.5), rng.randrange(2**32))
    weights = rng.choice(WEIGHTS)
    if weights:
        nx.set_edge_attributes(graph, {edge: rng.choice(weights) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, rng.choice([*NAMINGS, *SPACED_NAMINGS] if with_spaces else NAMINGS))


def as_text(rows: Iterable[Sequence[object]], delimiter: str, quote_text: bool = False) -> str:
    text = io.StringIO()
    quoting: Any = csv.QUOTE_NONNUMERIC if quote_text else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=delimiter, lineterminator="\n", quoting=quoting).writerows(rows)
    return text.getvalue()


def written(write: Callable[[str], object]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        write(f"{folder}/graph")
        return Path(folder, "graph").read_text()


def typed_table(graph: Any, rng: random.Random) -> Sample:
    """Perhaps with a header, a comment, more columns, a repeated edge, and the options that say so."""
    rows = [[x, y] if weight is None else [x, y, weight] for x, y, weight in graph.edges(data="weight")]
    if rng.random() < 0.5:
        rng.shuffle(rows)
    if rows and rng.random() < 0.1:
        rows.append([rows[0][1], rows[0][0], *rows[0][2:]])
    header = rng.choice(HEADINGS).split()
    if nx.is_weighted(graph):
        header.append(rng.choice(SCORE_HEADINGS))
    for heading, values in (("time", range(10**9, 10**9 + 10**6)), ("note", ["old", "new"]), ("rank", range(1, 6))):
        if rng.random() < 0.12:
            header.append(heading)
            rows = [[*row, rng.choice(values)] for row in rows]
    has_header = rng.random() < 0.5
    text = as_text([header, *rows] if has_header else rows, rng.choice(",,\t\t;  "))
    choices: list[dict[str, Any]] = [{}, {}, {}, {"header": has_header}, {"format": "edgelist"}, {"columns": "1,2"}]
    options = rng.choice(choices)
    return Sample(rng.choice(["", "", "", "# a graph\n"]) + text, edges_only(graph), options)


def typed_matrix(graph: Any, rng: random.Random) -> Sample:
    """With names on either margin, both or none; perhaps directed, or with a diagonal of ones."""
    names = list(graph)
    rows = [[graph[x][y].get("weight", 1) if y in graph[x] else 0 for y in names] for x in names]
    style = rng.choice(["plain", "plain", "plain", "upper", "diagonal"])
    for i, row in enumerate(rows):
        if style == "upper":
            row[:i] = [0] * i
        elif style == "diagonal":
            row[i] = 1
    has_top, has_side = rng.random() < 0.5, rng.random() < 0.5
    if has_side:
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if has_top:
        rows.insert(0, [*rng.choice([[""], ["name"], []]), *names] if has_side else names)
    elif rng.random() < 0.2:
        rows.insert(0, [len(names)])
    meant = whole(graph if has_top or has_side else renumbered(graph, 1))
    return Sample(as_text(rows, rng.choice(",\t; ")), meant, rng.choice([{}, {}, {}, {"format": "matrix"}]))


def networkx_edges(graph: Any, rng: random.Random) -> Sample:
    data = rng.choice([True, False, ["weight"]])
    lines = nx.generate_edgelist(graph, rng.choice("  \t,;"), data)
    return Sample("".join(f"{line}\n" for line in lines), edges_only(graph))


def networkx_adjacency(graph: Any, rng: random.Random) -> Sample:
    opening = rng.choice(["", "#script.py\n# GMT Thu Jan  1 00:00:00 2026\n# \n"])
    return Sample(opening + "\n".join(nx.generate_adjlist(graph, rng.choice("  \t,"))) + "\n", whole(graph))


def networkx_format(generate: Callable[[Any], Iterable[str]], graph: Any, _: random.Random) -> Sample:
    return Sample("\n".join(generate(nx.relabel_nodes(graph, str))) + "\n", whole(graph))


def igraph_format(format: str, graph: Any, _: random.Random) -> Sample:
    converted = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    converted.vs["name"] = list(map(str, graph))
    if format == "pajek":
        converted.vs["id"] = converted.vs["name"]  # where older releases of igraph look for the names
    meant = {
        "edgelist": edges_only(renumbered(graph, 0)),
        "ncol": edges_only(graph),
        "graphml": whole(nx.relabel_nodes(renumbered(graph, 0), "n{}".format)),
        "adjacency": whole(renumbered(graph, 1)),
    }
    names = {"weights": "weight" if nx.is_weighted(graph) else None} if format in ("ncol", "lgl") else {}
    return Sample(written(partial(converted.write, format=format, **names)), meant.get(format, whole(graph)))


def frame_options(rng: random.Random) -> dict[str, Any]:
    return {"sep": rng.choice(",,,\t; "), "index": rng.random() < 0.5, "header": rng.random() < 0.7}


def pandas_edges(graph: Any, rng: random.Random) -> Sample:
    frame = nx.to_pandas_edgelist(graph)
    if rng.random() < 0.3:
        frame.columns = range(len(frame.columns))
    how = frame_options(rng)
    return Sample(frame.to_csv(**how), edges_only(graph), rng.choice([{}, {}, {"header": how["header"]}]))


def pandas_matrix(graph: Any, rng: random.Random) -> Sample:
    how = frame_options(rng)
    frame = nx.to_pandas_adjacency(nx.relabel_nodes(graph, str))
    if rng.random() < 0.5 and (frame % 1 == 0).all(axis=None):
        frame = frame.astype(int)
    return Sample(frame.to_csv(**how), whole(graph if how["index"] or how["header"] else renumbered(graph, 1)))


def numpy_matrix(graph: Any, rng: random.Random) -> Sample:
    text = io.StringIO()
    np.savetxt(text, nx.to_numpy_array(graph), fmt=rng.choice(["%g", "%.18e"]), delimiter=rng.choice(" ,"))
    return Sample(text.getvalue(), whole(renumbered(graph, 1)))


def scipy_market(graph: Any, rng: random.Random) -> Sample:
    scipy = importlib.import_module("scipy")  # the project does not depend on it
    matrix = nx.to_numpy_array(graph) + rng.choice([0, 0, 1, 2.5]) * np.eye(len(graph))
    data = io.BytesIO()
    stored = scipy.sparse.coo_array(matrix) if rng.random() < 0.8 else matrix
    scipy.io.mmwrite(data, stored, symmetry=rng.choice(["general", "symmetric"]))
    return Sample(data.getvalue().decode(), whole(renumbered(graph, 1)))


def r_table(graph: Any, rng: random.Random) -> Sample:
    """R's write.csv and write.table quote text, and number the rows under an empty heading or under none."""
    rows = [[x, y] if weight is None else [x, y, weight] for x, y, weight in graph.edges(data="weight")]
    width = 3 if nx.is_weighted(graph) else 2
    header = rng.choice([["from", "to", "weight"], ["V1", "V2", "V3"], ["Var1", "Var2", "Freq"]])[:width]
    delimiter = rng.choice(", \t")
    if rng.random() < 0.6:
        rows = [[str(number), *row] for number, row in enumerate(rows, start=1)]
        header = ["", *header] if delimiter == "," else header
    return Sample(as_text([header, *rows], delimiter, quote_text=True), edges_only(graph))


def with_threshold(write: Writer, graph: Any, rng: random.Random) -> Sample:
    """The same file for scores on all pairs, of which the graph's edges are those at 0.5 or more."""
    scored = nx.complete_graph(graph)
    for x, y, attributes in scored.edges(data=True):
        attributes["weight"] = rng.randint(50, 99) / 100 if graph.has_edge(x, y) else rng.randint(1, 49) / 100
    sample = write(scored, rng)
    return replace(sample, meant=whole(graph), options=sample.options | {"threshold": 0.5})


# Each writer, and whether it can write names that hold spaces.
WRITERS: dict[str, tuple[Writer, bool]] = {
    "typed table": (typed_table, True),
    "typed scores": (partial(with_threshold, typed_table), True),
    "typed matrix": (typed_matrix, True),
    "networkx edges": (networkx_edges, True),
    "networkx adjacency": (networkx_adjacency, False),
    "networkx gml": (partial(networkx_format, nx.generate_gml), True),
    "networkx graphml": (partial(networkx_format, nx.generate_graphml), True),
    "networkx pajek": (partial(networkx_format, nx.generate_pajek), True),
    **{
        f"igraph {format}": (partial(igraph_format, format), False)
        for format in ("edgelist", "ncol", "lgl", "gml", "graphml", "pajek", "adjacency")
    },
    "pandas edges": (pandas_edges, True),
    "pandas scores": (partial(with_threshold, pandas_edges), True),
    "pandas matrix": (pandas_matrix, True),
    "numpy matrix": (numpy_matrix, False),
    "scipy market": (scipy_market, False),
    "R table": (r_table, True),
}


def sample(writer: str, seed: int) -> Sample:
    rng = random.Random(f"{writer} {seed}")
    write, with_spaces = WRITERS[writer]
    return write(random_graph(rng, with_spaces), rng)
