"""Files as people save them must give the same graph as a clean one."""

import bz2
import gzip
import json
import lzma
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, strategies

from cluster_graphs import formats
from cluster_graphs.formats import graph6, pace, solution
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.networks import as_labelled
from cluster_graphs.reading.options import Options
from cluster_graphs.reading.source import Source, decode, load
from cluster_oracle.testing import graphs
from sample_files import CLEAN, EDGES


def read(text, name="graph", **options):
    return formats.parse(decode(name, text.encode() if isinstance(text, str) else text), Options(**options))


def edges_of(loaded):
    return {frozenset(pair) for pair in loaded.graph.named(loaded.graph.edges)}


def pairs(*listed):
    return set(map(frozenset, listed))


SAVED_AS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be-unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-final-newline": lambda text: text.rstrip("\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "trailing-spaces": lambda text: text.replace("\n", " \t\n").encode(),
    "empty-rows": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("how", SAVED_AS)
@pytest.mark.parametrize("name", CLEAN)
@pytest.mark.parametrize("with_extension", [True, False])
def test_every_format_survives_every_way_of_saving(tmp_path, name, how, with_extension):
    (path := tmp_path / (name if with_extension else "data")).write_bytes(SAVED_AS[how](CLEAN[name]))
    loaded = formats.parse(load(path), Options(strict=True))
    shift = 1 if name.endswith("6") else 0
    assert {frozenset(x + shift for x in pair) for pair in edges_of(loaded)} == pairs(*EDGES)
    assert (loaded.graph.order, loaded.note) == (5, None)


AB_BC = pairs("ab", "bc")
PATH = pairs((1, 2), (2, 3))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("# one\n% two\na b\n  # three\nb c # four\n", AB_BC),
        ("C# F#\nF# a#b\nx #tag\n", pairs(("C#", "F#"), ("F#", "a#b"), ("x", "#tag"))),
        ("c p\np q\n", pairs("cp", "pq")),
        ("p c\nc 1\n", pairs("pc", "c1")),
        ("a,b\nb, c\n,\n", AB_BC),
        ("a;b;0,5\nb;c;1,5\n", AB_BC),
        ("a b 0,5\nb c 1,5\n", AB_BC),
        ("a|b\nb|c\n", AB_BC),
        ("a,\tb\nb,\tc\n", AB_BC),
        ("a\tb\nb c\n", AB_BC),
        ("a,b # note\nb,c\n", AB_BC),
        ("1,23 #note\n23,4 %note\n", pairs((1, 23), (23, 4))),
        ("a,Room #4\n", pairs(("a", "Room #4"))),
        ("u;n=5;,v;n=2;\nv;n=2;,w;n=1;\n", pairs(("u;n=5;", "v;n=2;"), ("v;n=2;", "w;n=1;"))),
        ("k;p;\tk;q;\t9\n", pairs(("k;p;", "k;q;"))),
        ("A #2\tb\nb\tc\n", pairs(("A #2", "b"), "bc")),
        ("u v w\n1 2 3\n2 3 4\n3 4 5\n", PATH | pairs((3, 4))),
        ("x y\nR1 F\n", pairs("xy", ("R1", "F"))),
        ("left start\nright end\n", pairs(("left", "start"), ("right", "end"))),
        ("sep=;\na;b\nb;c\n", AB_BC),
        ("\"New York\" Boston\n'Des Moines' Boston\n", pairs(("New York", "Boston"), ("Des Moines", "Boston"))),
        ('"Doe, J.","say ""hi"""\nO\'Neil, "Doe, J." \n', pairs(("Doe, J.", 'say "hi"'), ("O'Neil", "Doe, J."))),
        ('"two\nlines",b\nb,c\n', pairs(("two\nlines", "b"), "bc")),
        ("New York,Los Angeles\nBoston,New York\n", pairs(("New York", "Los Angeles"), ("Boston", "New York"))),
        ("Doe, J.\tRoe, R.\nRoe, R.\tx\n", pairs(("Doe, J.", "Roe, R."), ("Roe, R.", "x"))),
        ("Source,Target\na,b\nb,c\n", AB_BC),
        ("Weight;TARGET;source\n2;b;a\n3;c;b\n", AB_BC),
        (",source,target\n0,a,b\n1,b,c\n", AB_BC),
        ("\tsource\ttarget\n0\ta\tb\n1\tb\tc\n", AB_BC),
        ("My network, 2020\n\nSource,Target,Type,Label\na,b,Directed,x\nb,c,Undirected,\n", AB_BC),
        ("Edges from source to target\nsource target\na b\nb c\n", AB_BC),
        ("Karate club\nSource Target\n1 2\n2 3\n", PATH),
        ("Exported edges,\nfrom,to\n1,2\nfrom,to\n2,3\n", PATH),
        ("gene,partner,weight\na,b,1\nb,c,2\n", AB_BC),
        ("node1 node2\nnode2 node3\n", pairs(("node1", "node2"), ("node2", "node3"))),
        ("0 10\n10 2000\n", pairs((0, 10), (10, 2000))),
        (",u,v\n0,1,2\n1,2,3\n", PATH),
        ('"from","to"\n"1",1,2\n"2",2,3\n', PATH),
        ("01 1\n1 2\n", pairs(("01", "1"), "12")),
        ("1 2\n2 1\n2 3\n3 2\n", PATH),
        ("2\n1 2\n2 3\n", PATH),
        ("1 2 {'weight': 3, 'colour': 'a b'}\n2 3 {}\n", PATH),
        ("1 2 1\n2 3 1\n1 3 1\n", PATH | pairs((1, 3))),
        ("1 2 1 1700000000\n2 3 1 1700000001\n", PATH),
        (b"Jos\xe9 \x80uro\n", pairs(("Jos\xe9", "\u20acuro"))),
        ("c first\np cep 3 2\nc between\n1 2\ncomment\n2 3\nc last\n", PATH),
        ("p col 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
        ("p edge 3 4\nn 1 7\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH),
        ("% note\n3 2 011 1\n5 2 7\n5 1 7 3 8\n5 2 8\n", PATH),
        ("%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 1\n2 1 1\n2 3 0.5\n1 3 0.0\n", PATH),
        ("%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", PATH),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", AB_BC),
        (",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", AB_BC),
        ("Friends;;;\n\n;a;b;c\nc;0;1;0\na;0;1;0\nb;1;0;1\n", AB_BC),
        ("a b c\n0 1 0\n1 0 1\n0 1 0\n", AB_BC),
        (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", PATH),
        ("0.0e0 1.0e0 0.0e0\n1.0e0 0.0e0 1.0e0\n0.0e0 1.0e0 0.0e0\n", PATH),
        ("1 1 0\n1 1 1\n0 1 1\n", PATH),
        (
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
            + "edge [ source 1 target 2 ] " * 2
            + "edge [ target 2 source 3 ] ]",
            PATH,
        ),
        (
            'Creator "x"\ngraph\n[\nnode [ id 1 label "a&amp;" graphics [ id 9 ] ]\n'
            'node [ id 2 label "b" ]\nedge [ source 1 target 2 ]\n]',
            pairs(("a&", "b")),
        ),
        ('graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]', pairs((1, 2))),
        (
            '<g:graphml xmlns:g="urn:other"><g:graph><g:edge source="a" target="b"/>'
            '<g:node id="a"/><g:node id="b"/></g:graph></g:graphml>',
            pairs("ab"),
        ),
        (
            b'<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph>'
            b'<node id="\xb3"/><node id="b"/><edge source="\xb3" target="b"/></graph></graphml>',
            pairs("\u0142b"),
        ),
        ("*Vertices 3\n*Arcs\n1 2 1\n*Edges\n2 3\n", PATH),
        ('*Network n\n*vertices 3\n1 "a" 0.1 0.2\n2 b\n3 "c"\n*Edgeslist\n2 1 3\n', AB_BC),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n*Partition p\n*Vertices 3\n1\n1\n2\n", PATH),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}', pairs("ab")),
    ],
)
def test_an_ordinary_file_is_read_as_meant(text, expected):
    loaded = read(text)
    assert edges_of(loaded) == expected
    assert set(loaded.graph.labels) == set().union(*expected)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("p cep 9 1\n1 2\n", 9),
        ("4 1\n\n3\n2\n\n", 4),
        ("4 1\n\n3\n2\n", 4),
        ("3 0\n\n\n\n", 3),
        ("*Vertices 6\n", 6),
        ("p cep 0 0\n", 0),
    ],
)
def test_isolated_vertices_are_kept(text, order):
    assert read(text).graph.order == order


def test_one_note_counts_all_that_was_dropped():
    loaded = read("Source,Target,Weight,Type\na,b,2,Directed\nb,a,2,Directed\nc,c,1,\n", "g.csv")
    assert loaded.note == "g.csv: dropped 2 directions, 1 loop, 1 repeated edge, 2 weights"
    assert list(loaded.graph.labels) == ["a", "b", "c"]


def test_options_settle_what_is_ambiguous():
    assert edges_of(read("a b 1\nb c -1\n", nonpositive="drop")) == pairs("ab")
    assert edges_of(read("a b 1\nb c 0\n", nonpositive="keep")) == AB_BC
    assert edges_of(read("left right\n1 2\n", header=True)) == pairs((1, 2))
    assert edges_of(read("left right\n1 2\n", header=False)) == pairs(("left", "right"), "12")
    assert edges_of(read("0,0 0,1\n", delimiter=" ")) == pairs(("0,0", "0,1"))
    assert edges_of(read("3 3\n2 3\n1 3\n1 2\n", format="metis")) == PATH | pairs((1, 3))


@pytest.mark.parametrize("write", [pace.write, graph6.write])
@given(graphs(max_vertices=12))
def test_our_writers_round_trip(write, network):
    graph = read(write(as_labelled(network))).graph
    assert (graph.order, sorted(graph.edges)) == (len(network), sorted(network.edges))


THEIR_WRITERS = {
    "gml": lambda g: "\n".join(nx.generate_gml(g)),
    "graphml": lambda g: "\n".join(nx.generate_graphml(g)),
    "net": lambda g: "\n".join(nx.generate_pajek(g)),
    "json": lambda g: json.dumps(nx.node_link_data(g, edges="links")),
    "s6": lambda g: nx.to_sparse6_bytes(g).decode(),
}


@pytest.mark.parametrize("extension", THEIR_WRITERS)
@given(graphs(min_vertices=1))
def test_what_networkx_writes_round_trips(extension, network):
    assert nx.utils.graphs_equal(read(THEIR_WRITERS[extension](network)).graph.to_networkx(), network)


AWKWARD = strategies.sampled_from(
    ["c", "p", "source", "target", "#", "%x", "", " ", "a b", '"', "\\", "1", "{", "a,b", "\x1b[0m", "\ud800"]
)


@given(strategies.lists(strategies.text() | AWKWARD, min_size=2, max_size=5, unique=True))
def test_any_printed_solution_is_read_back(labels):
    deleted = LabelledGraph(labels, []).named(combinations(range(len(labels)), 2))
    text = solution.write(deleted)
    assert all(line.isprintable() for line in text.split("\n"))
    assert [(x, y) for _, x, y in solution.read(decode("s", text.encode()), labels)] == deleted


@pytest.mark.parametrize(
    "text",
    [
        "c note\n1 2\n# note\n3\t2 \n\n",
        "Target,Source\n2,1\n2,3\n",
        "2\n1;2\n3;2\n",
        '{"deleted": [[1, 2], [3, 2]]}',
        '"1","2"\n3,2\n',
    ],
)
def test_solution_files_get_the_same_care(text):
    assert [(x, y) for _, x, y in solution.read(Source("s", text), "123")] == [("1", "2"), ("3", "2")]


def test_read_graph_gives_networkx_and_warns(tmp_path):
    (path := tmp_path / "g.txt").write_text("a b\nb a\n")
    with pytest.warns(UserWarning, match="1 repeated edge"):
        assert list(formats.read_graph(path).edges) == [("a", "b")]


@pytest.mark.parametrize(
    "text",
    [
        ",u,v\n0,1,2\n1,2,3\n",
        '"","V1","V2","w"\n"1",1,2,0.5\n"2",2,3,2\n',
        ",0,1\n0,1,2\n1,2,3\n2,2,1\n",
        ",0,1\n0,1,2\n1,2,3\n2,2,1\n3,3,2\n",
    ],
)
def test_row_numbers_under_an_empty_heading_are_no_vertices(text):
    assert edges_of(read(text, header=True)) == PATH


@pytest.mark.parametrize(
    ("one", "other"), [("Zo\xeb", "Zoe\u0308"), ("Ann Lee", "Ann\xa0Lee"), ("Bob", "Bob\u200b"), ("7", "\u200e7")]
)
def test_names_that_look_alike_stay_apart_with_a_note(one, other):
    loaded = read(f"{one},x\n{other},x\n")
    assert edges_of(loaded) == pairs((one, "x"), (other, "x"))
    assert f"{one!a} and {other!a} look alike" in loaded.note
    assert read(f"Zoe,x\n{other},x\n").note is None
