"""The limit on edges, lowered so that small files reach it."""

import networkx as nx
import pytest

from cluster_graphs.formats import InputError, read_graph
from cluster_graphs.reading import builder, errors, matrix

ORDER = 12
PAIRS = [(x, y) for x in range(ORDER) for y in range(x)]
SQUARE = "".join(" ".join("0" if x == y else "1" for y in range(ORDER)) + "\n" for x in range(ORDER))
DISTANCES = "".join(f"n{x} " + " ".join(f"0.{x + y}" for y in range(x)) + "\n" for x in range(ORDER))
COUNTED_AHEAD = {
    "g.g6": (nx.to_graph6_bytes(nx.complete_graph(ORDER)).decode(), {}),
    "square.txt": (SQUARE, {}),
    "negative.txt": (SQUARE.replace("1", "-2"), {"format": "matrix", "nonpositive": "keep"}),
    "g.net": (f"*Vertices {ORDER}\n*Matrix\n{SQUARE}", {}),
    "g.phy": (f"{ORDER}\n{DISTANCES}", {"max_distance": 1}),
    "g.gr": (f"p cep {ORDER} {len(PAIRS)}\n" + "".join(f"{x + 1} {y + 1}\n" for x, y in PAIRS), {}),
}
COUNTED_WHILE_READING = {
    "g.edges": ("".join(f"{x} {y}\n{y} {x}\n" for x, y in PAIRS), {}),
    "scores.tsv": ("".join(f"a{x}\ta{y}\t0.5\n" for x, y in PAIRS), {"threshold": 0.1}),
    "g.s6": (nx.to_sparse6_bytes(nx.complete_graph(ORDER)).decode(), {}),
    "g.adjlist": ("\n".join(nx.generate_adjlist(nx.complete_graph(ORDER))), {}),
}
FILES = COUNTED_AHEAD | COUNTED_WHILE_READING

pytestmark = pytest.mark.filterwarnings("ignore::cluster_graphs.labelled.SimplifiedGraphWarning")


@pytest.fixture
def stored(monkeypatch):
    """The edges that have been put in memory."""
    pairs = set()
    join = builder.Builder._join

    def noting(self, x, y, *rest):
        pairs.add(frozenset((x, y)))
        join(self, x, y, *rest)

    monkeypatch.setattr(builder.Builder, "_join", noting)
    return pairs


@pytest.fixture
def read(monkeypatch, tmp_path):
    def with_limit(limit, name, text, options):
        for module in (builder, errors, matrix):
            monkeypatch.setattr(module, "MAX_EDGES", limit)
        monkeypatch.setattr(matrix, "_EDGES_BEFORE_COUNTING", 0)
        (tmp_path / name).write_text(text)
        return read_graph(tmp_path / name, **options)

    return with_limit


@pytest.mark.parametrize("name", FILES)
def test_a_graph_at_the_limit_is_read_and_one_over_it_is_not(read, name):
    assert read(len(PAIRS), name, *FILES[name]).size() == len(PAIRS)
    with pytest.raises(InputError, match=f"over the limit of {len(PAIRS) - 1}"):
        read(len(PAIRS) - 1, name, *FILES[name])


@pytest.mark.parametrize("name", FILES)
def test_reading_stops_as_soon_as_the_limit_is_known_to_be_passed(read, stored, name):
    with pytest.raises(InputError, match="over the limit of 30"):
        read(30, name, *FILES[name])
    assert len(stored) < ORDER if name in COUNTED_AHEAD else len(stored) == 31


def test_a_matrix_is_not_refused_for_entries_that_make_no_edge(read):
    graph = read(30, "g.phy", f"{ORDER}\n{DISTANCES}", {"max_distance": 0.12})
    assert graph.size() == sum(float(f"0.{x + y}") <= 0.12 for x, y in PAIRS) > 0
