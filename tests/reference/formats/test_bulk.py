"""A bulk reader gives exactly what its plain twin gives, or declines."""

import json
import random

import networkx as nx
import pytest

from cluster_deletion import formats
from cluster_deletion.formats import InputError
from cluster_deletion.formats.bulk import arcs, lookup
from cluster_deletion.formats.detect import detect
from cluster_deletion.formats.source import Options, decode
from sample_files import CLEAN, damaged

MARKET = "%%MatrixMarket matrix coordinate real "
NODES = '<node id="a"/><node id="b"/><node id="c"/>\n'
REGULAR = {
    **CLEAN,
    "both-ways.col": "p edge 3 2\ne 1 2\nc note\ne 2 1\n\n e 2 3\ne 3 2 \ne 3 3\n",
    "weighted.gr": "p cep 3 3\n1 2 0.5\n2 3\n3 1 2e1\n",
    "snap.txt": "# From\tTo\n0\t7\n7\t0\n% more\n7\t7\n7\t12\n",
    "counted.txt": '3\na#1 b\n"New York" b\nO\'Neil b\n',
    "attributes.edges": "a b {}\nb c {'weight': 2, 'x': \"y z\"}\nc a {'weight': np.float64(0.5)}\n",
    "kinds.csv": "a,b,pp\nb,c,pd\nc,d,3\n",
    "commas.csv": "a;b;0,5\nb; c ;2\nb;a;1\n",
    "gephi.csv": 'Title\nId,Target,Source,Type,Label,Weight\n0,"Doe, J.",b c,Directed,,2\n1,b c,d,Undirected,x y,\n',
    "index.tsv": "\tsource\ttarget\n0\ta b\tc\n1\tc\td\n",
    "names.csv": ",a,b,c\na,0,2,1\nb,2.0,1,0\nc,0,3,0\n",
    "titled.csv": "Title,,,\n,a,b,c\nb,2,0,1\na,0,2,0\nc,0,1,0\n",
    "weighted.graph": "% note\n4 2 011 1\n5 2 7\n5 1 7 3 8\n5 2 8\n1\n",
    "general.mtx": MARKET + "general\n3 3 6\n1 2 1\n2 1 1.0\n2 3 2\n3 2 3\n1 3 0\n3 3 1\n",
    "symmetric.mtx": MARKET + "symmetric\n3 3 3\n2 1 1\n% note\n3 1 0\n3 2 0.5\n",
    "sections.net": '*Vertices 3\n1 "a b"\n2 c\n3 d\n*Arcs\n1 2 1.0\n2 1 2\n*Edges\n2 3\n',
    "loops.s6": nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1), (2, 2), (3, 7), (0, 7)])).decode(),
    "weighted.gml": 'graph [ directed 1 node [ id 1 label "a" ] node [ id 2 label "b" ]\n'
    + "edge [ source 1 target 2 value 2 ]\nedge [\n source 2\n target 1\n]\n]\n",
    "weighted.graphml": '<graphml><key id="w" attr.name="weight"><default>3</default></key>\n'
    + f'<graph edgedefault="directed">{NODES}<edge id="e" source="a" target="b"><data key="x">t</data>'
    + '<data key="w">2</data></edge>\n<edge source="b" target="c" id="f" />\n</graph></graphml>',
    "mixed.json": json.dumps(
        {
            "directed": True,
            "nodes": [{"id": 1}, {"id": "02"}, {"id": "3"}],
            "links": [{"source": 1, "target": "02", "weight": 2}, {"source": 3, "target": "1"}],
        }
    ),
}
TRAPS = {
    "sizes.txt": "30000 20003\n" + "".join(f"{i} {i + 2}\n" for i in range(20_003)),
    "joined.csv": "from,to,weight\n1,2,1\nfrom,to,weight\n2,3,1\n",
    "joined-late.csv": "from,to\n" + "1,2\n" * 20_003 + "from,to\n",
    "lost.csv": "1,2\n" * 20_003 + "#N/A,3\n",
    "quoted.csv": 'a,b\n"x\nc,d\ny",b\n',
    "text.gml": 'graph [ node [ id 1 ] node [ id 2 ] note "edge [ source 1 target 2 ]" edge [ target 1 source 1 ] ]',
    "nested.gml": "graph [ node [ id 1 ] node [ id 2 ] old [ edge [ source 1 target 2 ] ] ]",
    "comment.graphml": f'<graphml><graph>{NODES}<!-- <edge source="a" target="b"/> --></graph></graphml>',
    "ids.graphml": f'<graphml><graph>{NODES}<edge id="1" source="a" target="b" id="1"/></graph></graphml>',
    "twice.mtx": MARKET + "general\n2 2 2\n1 2 1\n1 2 1\n",
    "one-way.graph": "3 1\n2\n3\n\n",
    "true.json": '{"nodes": [1, 2], "edges": [{"source": true, "target": 2}]}',
    "padded.json": '{"nodes": ["01", 2], "edges": [{"source": 1, "target": 2}]}',
}


def taken_in_bulk(name, data, options):
    """Asserts that, if the file is taken, nothing tells the two readings apart."""
    try:
        source = decode(name, data)
        kind = options.format or detect(source, options)
    except InputError:
        return False
    if (quick := formats._read_in_bulk(kind, source, options)) is not None:
        assert quick == formats._read_plainly(kind, source, options), data
    return quick is not None


@pytest.mark.parametrize("name", REGULAR)
def test_a_regular_file_is_taken_in_bulk(monkeypatch, name):
    monkeypatch.setattr(arcs, "_LINES_AT_A_TIME", 2)
    monkeypatch.setattr(lookup, "_NAMES_AT_A_TIME", 2)
    assert taken_in_bulk(name, REGULAR[name].encode(), Options())


@pytest.mark.parametrize("batch", [1, 2, 3, 100])
def test_names_that_only_resemble_a_remembered_number_stay_apart(monkeypatch, batch):
    monkeypatch.setattr(lookup, "_NAMES_AT_A_TIME", batch)
    text = "5,3\n1 2,3\n3,5\n1,2\n01,1\n0,00\n9999999,10000000\n5,9999999\nb,0\n+3,3\n"
    assert taken_in_bulk("g.csv", text.encode(), Options(format="csv"))


@pytest.mark.parametrize("name", TRAPS)
def test_a_file_that_only_looks_regular_is_declined(name):
    assert not taken_in_bulk(name, TRAPS[name].encode(), Options())


@pytest.mark.parametrize("name", REGULAR)
def test_damaged_files_are_read_alike_or_declined(name, rounds=500):
    rng = random.Random(name)
    outcomes = set()
    for _ in range(rounds):
        options = Options(
            strict=rng.random() < 0.1,
            nonpositive=rng.choice([None, "keep", "drop"]),
            header=rng.choice([None] * 6 + [True, False]),
        )
        data = REGULAR[name].encode()
        if rng.random() < 0.5:
            data = damaged(data, rng)
        else:  # one digit changed, which mostly leaves a file that can be read
            at = rng.choice([i for i, byte in enumerate(data) if chr(byte).isdigit()] or [0])
            data = data[:at] + rng.choice([b"0", b"1", b"2", b"3", b"-1", b"9"]) + data[at + 1 :]
        outcomes.add(taken_in_bulk(name, data, options))
    assert outcomes == {True, False}


@pytest.mark.parametrize("name", REGULAR)
def test_a_file_short_of_any_one_character_is_read_alike_or_declined(name):
    data = REGULAR[name].encode()
    assert {taken_in_bulk(name, data[:i] + data[i + 1 :], Options()) for i in range(len(data))} == {True, False}


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("order", [1, 2, 4, 7, 8, 16, 63, 64, 65])
def test_packed_graphs_agree_with_networkx_around_each_change_of_width(write, order):
    for seed in range(10):
        assert taken_in_bulk("g.g6", write(nx.gnp_random_graph(order, seed / 10, seed)), Options())


def test_a_large_file_goes_in_bulk_and_a_refusal_still_names_its_line(monkeypatch):
    text = "p cep 40001 40000\n" + "".join(f"{i} {i + 1}\n" for i in range(1, 40_001))
    with pytest.raises(InputError, match="line 40001: vertex 40002 is outside"):
        formats.parse(decode("g", text.replace(" 40001\n", " 40002\n").encode()), Options())
    monkeypatch.delitem(formats._READERS, "pace")
    assert formats.parse(decode("g", text.encode()), Options()).graph.edges == [(i, i + 1) for i in range(40_000)]
