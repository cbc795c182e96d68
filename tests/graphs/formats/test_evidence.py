"""A file gives the graph that was meant, or a refusal whose every offer works. It never gives another graph."""

import csv
import io
import random
import re
import shlex
import tarfile
import zipfile
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cluster_deletion.formats import InputError, read_graph
from helpers import SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore")

MISREAD = SAMPLES / "misread"
PAW = nx.Graph(["AB", "BC", "AC", "CD"])
OFFER = re.compile(r"\((\d+) vert\w+, (\d+) edges?\) with (--.*?)(?:; |$)", re.MULTILINE)


def size(report):
    return report["input"]["vertices"], report["input"]["edges"]


def follow_offers(cli, path, *options):
    """The sizes that the offers of a refusal lead to, each of which must be the size that it names."""
    status, out, err = cli("solve", path, *options)
    assert (status, out) == (2, "")
    sizes = []
    for vertices, edges, flags in OFFER.findall(err):
        sizes.append(size(cli("solve", path, *options, *shlex.split(flags), "--json").json))
        assert sizes[-1] == (int(vertices), int(edges))
    return sizes


@pytest.mark.parametrize(
    "row", list(csv.DictReader((MISREAD / "expected.csv").read_text().splitlines())), ids=lambda r: r["file"]
)
def test_a_file_that_invites_a_misreading(cli, row):
    path, options = MISREAD / row["file"], row["wanted"].partition(" with ")[2].split()
    result = cli("solve", path, *options, "--json")
    if result.status == 2 and row["wanted"] == "read or refuse":
        offered = follow_offers(cli, path)
        assert not offered or (int(row["vertices"]), int(row["edges"])) in offered
    else:
        assert (*size(result.json), result.json["cost"]) == tuple(int(row[k]) for k in ("vertices", "edges", "optimum"))


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("101,A,B\n102,B,C\n103,A,C\n104,C,D\n", (4, 4)),
        ("0,1,2\n1,2,3\n2,1,3\n3,3,4\n", (4, 4)),
        ("70 1 2\n71 2 3\n75 1 3\n79 3 4\n", (4, 4)),
        ("0.5,A,B\n0.7,B,C\n0.5,A,C\n0.1,C,D\n", (4, 4)),
        ("A\tpp\tB\nB\tpp\tC\nA\tpp\tC\nC\tpp\tD\n", (4, 4)),
        ("game,home,away\n1,A,B\n2,B,C\n3,A,C\n4,C,D\n", (4, 4)),
        ("year,home,away,goals1,goals2\n1990,A,B,1,2\n1990,B,C,2,0\n1991,A,C,0,1\n1991,C,D,3,1\n", (4, 4)),
        ("gene_a,gene_b,name_a,name_b\n1,2,A,B\n2,3,B,C\n1,3,A,C\n3,4,C,D\n", (4, 4)),
        ("u,v\nA,B\nB,C\nA,C\nC,D\n", (4, 4)),
        ("who,knows\nAnn,Bob\nBob,Cy\nAnn,Cy\nCy,Di\n", (4, 4)),
        ("1 2 3\n2 3\n3 4\n", (4, 4)),
        ("1 2 4\n2 1 3\n3 2 4\n4 1 3\n", (4, 4)),
        ("# a\nb 1\nc 2\n# b\nc 1\n# c\nd 4\n", (4, 4)),
        ("4 2\n1 2\n2 3\n", (3, 2)),
        ("3 3\n2 3\n1 3\n1 2\n", (3, 3)),
        ("0,0 0,1\n0,1 1,1\n", (3, 2)),
        ("left right\n1 2\n2 3\n", (3, 2)),
        ("a b 1\nb c -1\n", (3, 1)),
        ("0 0\n0 0\n", (2, 0)),
        ("1 .9 .2\n.9 1 .4\n.2 .4 1\n", (3, 3)),
        ("", (0, 0)),
    ],
)
def test_an_ambiguous_file_is_refused_and_one_offer_gives_what_was_meant(cli, text, meant):
    Path("g").write_text(text)
    assert meant in follow_offers(cli, "g")


@pytest.mark.parametrize(
    "text",
    [
        "('A', 'B')\n('B', 'C')\n",
        "[1, 2],\n[2, 3]\n",
        "A,(0, 1)\nB,(0, 1)\n",
        "1,2 0.5\n2,3 0.7\n",
        "1 -- 2\n2 -- 3\n",
        "a b;\nb c\nc d\n",
        "ann,0.5\nbob,0.25\n",
        ",x,y,z\na,0,1,0\nb,1,0,1\nc,1,1,0\n",
        "user,x,y,z\na,0,1,0\nb,1,0,1\n",
    ],
)
def test_a_wrong_split_or_a_table_of_something_else_is_refused(cli, text):
    Path("g").write_text(text)
    follow_offers(cli, "g")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ('"V1" "V2"\n"1" "A" "B"\n"2" "B" "C"\n"3" "A" "C"\n"4" "C" "D"\n', {}),
        ('"","from","to"\n"1","A","B"\n"2","B","C"\n"3","A","C"\n"4","C","D"\n', {}),
        ('"V1" "V2" "V3" "V4"\n"A" 0 1 1 0\n"B" 1 0 1 0\n"C" 1 1 0 1\n"D" 0 0 1 0\n', {}),
        (",A,B,C,D\n0,0,1,1,0\n1,1,0,1,0\n2,1,1,0,1\n3,0,0,1,0\n", {}),
        (",0,1\n0,A,B\n1,B,C\n2,A,C\n3,C,D\n", {}),
        ("4\nA 0 1 1 0\nB 1 0 1 0\nC 1 1 0 1\nD 0 0 1 0\n", {}),
        ("protein1 protein2 combined_score\nA B 900\nB C 800\nA C 700\nC D 400\nA D 150\n", {"threshold": 400}),
        ("#id,source,target\n1,A,B\n2,B,C\n3,A,C\n4,C,D\n", {}),
        ("# edges from to\nA B 1\nB C 1\nA C 1\nC D 1\n", {}),
        ("A: B, C\nB: C\nC: D\n", {}),
        ("A B C\nB C\nC D\nD\n", {}),
        ("n,Home,Away,s\n1,A,B,5\n2,B,C,5\n3,A,C,3\n4,C,D,3\n5,A,D,-1\n", {"columns": "home,away,s", "threshold": 3}),
        ("n,x,y\n1,A,B\n2,B,C\n3,A,C\n4,C,D\n", {"columns": [3, 2]}),
        (",A,B,C,D\nA,1,.5,0,-1\nB,.5,1,.2,-1\nC,0,.2,1,0\nD,-1,-1,0,1\n", {"threshold": 0}),
    ],
)
def test_a_table_is_read_on_its_evidence(tmp_path, text, options):
    (tmp_path / "g").write_text(text)
    assert nx.utils.graphs_equal(read_graph(tmp_path / "g", **options), PAW)


def test_every_command_says_how_it_read_the_file(cli):
    Path("g.csv").write_text("id,from,to,score\n1,a,b,3\n2,b,c,3\n3,c,d,1\n")
    Path("s").write_text("a b\n")
    how = ["--threshold", 2, "--json"]
    line = "read g.csv: edgelist, ends in columns 'from' and 'to', weights in column 'score', pairs at or above 2.0"
    for command in (["solve"], ["trace"], ["export"], ["verify"], ["check"]):
        result = cli(*command, "g.csv", *["s"] * (command == ["check"]), *how)
        said = result.json["input"][0] if command == ["verify"] else result.json["input"]
        assert result.err.startswith(f"{line}, 4 vertices, 2 edges\n")
        assert (said["format"], said["columns"], said["vertices"], said["edges"]) == ("edgelist", ["from", "to"], 4, 2)
    assert cli("judge", "--graphs", "g.csv", *how, "--", "echo", "1 2").json["input"][0]["edges"] == 2


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a,b\n1,2\n", ["--columns", "a,c"], "no column is headed 'c'"),
        ("a,b\n1,2\n", ["--columns", "1,3"], "the table has 2"),
        ("a,b\n1,2\n", ["--columns", "0,1"], "from 1"),
        ("a,b\n1,2\n", ["--columns", "a,1"], "one column twice"),
        ("a,b\n1,2\n", ["--columns", "a"], "two different columns"),
        ("p cep 2 1\n1 2\n", ["--columns", "1,2"], "is for tables"),
        ("p cep 2 1\n1 2\n", ["--threshold", "1"], "needs a weight"),
        ("a b 1\nb c\n", ["--threshold", "1"], "line 2: --threshold needs a weight"),
        ("from,to,r\na,b,1\n", ["--threshold", "1"], "with --columns 1,2,3"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(cli, text, options, cause):
    Path("g").write_text(text)
    status, _, err = cli("solve", "g", *options)
    assert (status, cause in err) == (2, True)


def zipped(name):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, "1 2\n")
    return buffer.getvalue()


def tarred():
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("g.txt"))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (zipped("g.txt"), "zip archive.*unpack"),
        (tarred(), "tar archive.*unpack"),
        (zipped("xl/workbook.xml"), "spreadsheet.*CSV"),
        (b"MATLAB 5.0 MAT-file, Platform: GLNXA64\0\0", "MATLAB.*writematrix"),
        (b"/* a comment */\nstrict graph G\n{\n1 -- 2\n}\n", "DOT.*edge list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named_with_the_way_out(tmp_path, data, words):
    (tmp_path / "g.edges").write_bytes(data)
    with pytest.raises(InputError, match=words):
        read_graph(tmp_path / "g.edges")


def as_igraph(network):
    graph = igraph.Graph.from_networkx(network)
    graph.vs["name"] = list(map(str, network))
    del graph.vs["_nx_name"]
    return graph


def frame_options(rng):
    return {"sep": rng.choice(",,,\t; "), "index": rng.random() < 0.5, "header": rng.random() < 0.7}


WRITERS = {
    "nx edgelist": lambda g, path, rng: nx.write_edgelist(
        g, path, delimiter=rng.choice(" \t,;"), data=rng.choice([True, False, ["weight"]])
    ),
    "nx adjlist": lambda g, path, rng: nx.write_adjlist(g, path, delimiter=rng.choice(" \t,")),
    "nx bare adjlist": lambda g, path, rng: Path(path).write_text("\n".join(nx.generate_adjlist(g))),
    "nx multiline": lambda g, path, rng: nx.write_multiline_adjlist(g, path),
    "nx gml": lambda g, path, rng: nx.write_gml(g, path, stringizer=str),
    "nx graphml": lambda g, path, rng: nx.write_graphml(g, path),
    "nx pajek": lambda g, path, rng: nx.write_pajek(g, path),
    "nx gexf": lambda g, path, rng: nx.write_gexf(g, path),
    "numpy": lambda g, path, rng: np.savetxt(
        path, nx.to_numpy_array(g), fmt=rng.choice(["%g", "%.18e"]), delimiter=rng.choice(" ,")
    ),
    **{
        f"igraph {name}": lambda g, path, rng, name=name: as_igraph(g).write(path, format=name)
        for name in ("edgelist", "ncol", "lgl", "gml", "graphml", "pajek", "adjacency", "dot", "leda")
    },
    "pandas edges": lambda g, path, rng: nx.to_pandas_edgelist(g).to_csv(path, **frame_options(rng)),
    "pandas pairs": lambda g, path, rng: pd.DataFrame(list(g.edges), columns=[0, 1]).to_csv(
        path, sep=rng.choice(",\t")
    ),
    "pandas matrix": lambda g, path, rng: nx.to_pandas_adjacency(g, dtype=float).to_csv(path, **frame_options(rng)),
}
LABELS = [lambda x: x, lambda x: x + 1, "abcdefghij".__getitem__, "n{}".format, lambda x: 100 + 7 * x]
AWKWARD_LABELS = [lambda x: (x // 3, x % 3), "New York {}".format]


@pytest.mark.parametrize("writer", WRITERS)
def test_what_other_tools_write_is_the_same_graph_or_a_refusal(tmp_path, writer, rounds=150):
    path, read = str(tmp_path / "graph"), 0
    for seed in range(rounds):
        rng = random.Random(seed)
        network = nx.gnp_random_graph(rng.randint(2, 9), rng.random(), seed)
        weights = rng.choice([(), (), range(1, 10), [i / 100 for i in range(10, 100)]])
        nx.set_edge_attributes(network, {e: rng.choice(weights) for e in network.edges if weights}, "weight")
        quoted = writer.startswith("pandas") or writer == "nx edgelist"
        network = nx.relabel_nodes(network, rng.choice(LABELS + AWKWARD_LABELS * quoted))
        WRITERS[writer](network, path, rng)
        try:
            found = read_graph(path)
        except InputError:
            continue
        read += 1
        # A list of edges cannot hold the vertices that have none.
        cores = [graph.edge_subgraph(graph.edges) for graph in (found, network)]
        assert nx.is_isomorphic(*cores) and len(found) in (len(network), len(cores[1])), Path(path).read_text()
    assert read > rounds / 4 or writer in ("nx multiline", "nx gexf", "igraph dot", "igraph leda")
