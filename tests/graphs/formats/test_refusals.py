import gzip
import random
import tracemalloc

import pytest

from cluster_graphs import formats
from cluster_graphs.formats import InputError, solution
from cluster_graphs.reading import unpacking
from cluster_graphs.reading.options import Options
from cluster_graphs.reading.source import decode, load
from sample_files import CLEAN, SCORES, damaged

MARKET = "%%MatrixMarket matrix coordinate real general\n"
GRAPHML = '<graphml><graph><node id="a"/>\n{}</graph></graphml>'


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("p cep 3 2\n1 2\n", 2, "promises 2 edges, but the file ends after 1"),
        ("p cep 3 1\n1 2\n2 3\n", 3, "promises 1 edge, but the file has 2"),
        ("p cep 10 1\n1 12\n", 2, "vertex 12 is outside 1..10, set by the header on line 1"),
        ("p cep 3 1\n0 1\n", 2, "vertex 0 is outside"),
        ("p cep 3 1\n1 x\n", 2, "expected a vertex number"),
        ("p cep 3\n", 1, "expected a header"),
        ("p cnf 3 1\n1 2 0\n", 1, "not a known graph problem"),
        ("p cep 2 1\n1 2\np cep 2 0\n", 3, "several graphs"),
        ("p cep 2 99999999999\n", 1, "edges are over the limit"),
        ("e 1 2\ne 2 3\n", 1, "header 'p edge"),
        ("a b\nc\n", 2, "two vertex names"),
        ("a,b\nc,\n", 2, "two vertex names"),
        ("New York Boston\n", 1, "put quotes"),
        ('"a b\n', 1, "quote is left open"),
        ("3\na b\nb c\n", 3, "promises 3 edges"),
        ("a b 1\nb c 0\n", 2, "--nonpositive"),
        ("a b nan\n", 1, "--nonpositive"),
        ("4 2\n1 2\n2 3\n", 1, "--header"),
        ("Source,Target\nDoe, J.,b\nb,c\n", 2, "put quotes"),
        ("1,2\n2.0,3\n", 2, "could be the vertex 2"),
        ("1,2\n2,3\nNaN,3\n", 3, "missing value"),
        ("1,2\n#N/A,3\n", 2, "spreadsheet"),
        ("\xe9 \xe8\n".encode() + b"\xe9 b\n", 2, "--encoding"),
        ("0,0 0,1\n", 1, "--delimiter"),
        ("a #b\n#b c\n", 2, "comment or an edge"),
        ("a b c d\nb c\n", 1, "--format adjlist"),
        ("3 3\n2 3\n1 3\n1 2\n", 1, "--format metis"),
        ("5 5\n2 3\n1 3\n1 2 4\n", 4, "promises 5 vertices"),
        ("4 2\n2\n1 3\n\n\n", 3, "not the reverse"),
        ("3 2\n2\n1 3\n\n", 1, "--format adjlist"),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n", 3, "square"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nd,1,1,0\n", 4, "the row 'd' has no column on line 1"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nb,0,1,0\n", 4, "the row 'b' appears twice"),
        (",a,b,c\na,0,1,0\nb,1,0,1\n", 1, "the column 'c' has no row"),
        (",a,b,a\na,0,1,0\nb,1,0,1\n", 1, "same name"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1", 4, "2 entries, not 3"),
        (",a,b,c\na,0,1,0\nb,1,0,n/a\nc,0,1,0\n", 3, "a weight is missing"),
        (",a,b,c\na,0,1,0\nb,1,0,x\nc,0,1,0\n", 3, "'x' is not a number"),
        ("3\na\nb 0.1\n", 3, "promises 3 items, but has 2"),
        ("2\na\nb 0.1\nc 0.2 0.3\n", 4, "promises 2 items, but has 3"),
        ("3\na\nb 0.1\nc 0.2\n", 4, "the row has 1 entry, not 2"),
        ("3\na\nb 0.1\nc 0.2 0.3 0.4\n", 4, "the row has 3 entries, not 2"),
        ("1 2\n2 {}\n3 {}\n2 0\n3 0\n", 2, "adjacency list"),
        ("a 1\nb {'weight': 2}\nb 0\n", 2, "adjacency list"),
        ("0 -1 1\n-1 0 1\n1 1 0\n", 1, "--nonpositive"),
        (MARKET + "3 3 2\n1 2 1\n", 3, "ends after 1"),
        (MARKET + "3 4 0\n", 2, "square"),
        (MARKET + "3 3 1\n1 2 -4\n", 3, "--nonpositive"),
        ("DxC\nDxC\n", 2, "several graphs"),
        (">>graph6<<Dx\n", 1, "cut short"),
        (">>sparse6<<:~~a@i~\n", 1, "cut short"),
        (":~~~~~~~~\n", 1, "over the limit"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, "no node has that id"),
        ("graph [\nnode [ id 1 ]\n", 2, "ends before"),
        ("graph [ ]\ngraph [ ]", 2, "several graphs"),
        (GRAPHML.format('<edge source="a" target="z"/>'), 2, "no node has that id"),
        (GRAPHML.format("</graph><graph>"), 2, "several"),
        (GRAPHML.format("<node"), 2, "malformed"),
        (
            GRAPHML.format('<node id="b"/><edge source="a" target="b"><data key="weight">0</data></edge>'),
            2,
            "--nonpositive",
        ),
        ('<!DOCTYPE g [\n<!ENTITY x "text">]><graphml><graph><node id="&x;"/></graph></graphml>', 2, "not expanded"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "outside 1..2"),
        ("*Vertices 3\n1 a\n", 2, "ends after 1"),
        ("*Vertices 2\n*Vertices 3\n", 2, "several graphs"),
        ('{"nodes": [{"id": 1}],\n"edges": [{"source": 1, "target": 2}]}', 2, 'item 1 of "edges"'),
        ('{"nodes": [],\n', 2, "malformed JSON"),
        (">>digraph6<<&CKp?\n", 1, "digraph6 is not read"),
        (":Da@i~\n;kJ\n", 2, "incremental sparse6 is not read"),
        ("#\n# Percent Identity  Matrix - created by Clustal2.1\n#\n\n 1: a 100 9\n 2: b 9 100\n", 1, "Clustal"),
        ("#NEXUS\nbegin distances;\n", 1, "NEXUS"),
        ("digraph G {\na -> b\n}", 1, "DOT"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 3, "binary"),
        (bytes(range(1, 256)), 1, "binary"),
    ],
)
def test_a_refusal_gives_file_line_and_cause(tmp_path, text, line, cause):
    (path := tmp_path / "data").write_bytes(text.encode() if isinstance(text, str) else text)
    with pytest.raises(InputError) as refusal:
        formats.parse(load(path), Options())
    assert str(refusal.value).startswith(f"{path}, line {line}: ")
    assert cause in refusal.value.cause


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("a b 2\n", "weight"),
        ("a a\n", "loop"),
        ("a b\nb a\n", "repeated edge"),
        ("*Vertices 2\n*Arcs\n1 2\n", "direction"),
    ],
)
def test_strict_refuses_what_would_be_dropped(text, kind):
    with pytest.raises(InputError, match=f"--strict refuses this {kind}"):
        formats.parse(decode("g", text.encode()), Options(strict=True))


def test_a_folder_and_damaged_packing_are_refused(tmp_path):
    with pytest.raises(InputError, match="folder"):
        load(tmp_path)
    (path := tmp_path / "g.gz").write_bytes(gzip.compress(b"1 2\n" * 1000)[:-12])
    with pytest.raises(InputError, match="damaged or cut short"):
        load(path)


@pytest.mark.parametrize(
    ("limit", "data", "cause"),
    [
        ("MAX_BYTES", b"1 2\n", "unpacked size"),
        ("MAX_LINES", b"\n\n", "lines"),
        ("MAX_LINE_BYTES", b"abcd", "length limit"),
    ],
)
def test_limits_stop_the_unpacking(tmp_path, monkeypatch, limit, data, cause):
    monkeypatch.setattr(unpacking, limit, 2**20)
    (path := tmp_path / "g.gz").write_bytes(gzip.compress(data * 2**20))
    with pytest.raises(InputError, match=cause):
        load(path)


@pytest.mark.parametrize(
    "text", ["p cep 99999999999 1\n", "*Vertices 99999999999\n", MARKET + "99999999999 99999999999 1\n"]
)
def test_a_huge_header_allocates_nothing(text):
    tracemalloc.start()
    with pytest.raises(InputError, match="over the limit of 10,000,000"):
        formats.parse(decode("g", text.encode()), Options())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**20


@pytest.mark.parametrize("name", CLEAN | SCORES)
def test_fuzzing_yields_only_graphs_and_refusals(name, rounds=1500):
    rng = random.Random(name)
    outcomes = set()
    for _ in range(rounds):
        data = damaged((CLEAN | SCORES)[name].encode(), rng)
        options = Options(
            format=rng.choice([None] * 30 + list(formats.FORMATS)),
            header=rng.choice([None] * 6 + [True, False]),
            max_distance=rng.choice([None, 0.1, 0.1]) if name in SCORES else None,
            directions=rng.choice([None] * 4 + ["both"]),
        )
        try:
            text = decode(rng.choice([name, "data"]), data)
            if rng.random() < 0.1:
                solution.read(text, "12345")
            graph = formats.parse(text, options).graph
        except InputError as refusal:
            assert str(refusal).isprintable()
            outcomes.add("refusal")
        else:
            assert len(set(graph.edges)) == len(graph.edges)
            assert all(0 <= x < y < graph.order for x, y in graph.edges)
            outcomes.add("graph")
    assert outcomes == {"graph", "refusal"}


@pytest.mark.parametrize(("name", "text"), [("g.sif", "1 pp 2\n"), ("g.tgf", "1 a\n2 b\n#\n1 2\n")])
def test_formats_that_could_pass_for_an_edge_list_are_refused(name, text):
    with pytest.raises(InputError, match="files are not read"):
        formats.parse(decode(name, text.encode()), Options())
