"""A table gives the graph that was meant, or a refusal that leads to it. Nothing is dropped in silence."""

import csv
import io
import re
import runpy
import shlex
import tarfile
import zipfile
from pathlib import Path

import networkx as nx
import pytest

from cluster_deletion.formats import InputError, read_graph
from helpers import ROOT, SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore")

PAW = nx.Graph(["AB", "BC", "AC", "CD"])
OFFER = re.compile(r"\((\d+) vert\w+, (\d+) edges?\) with (--.*?)(?:; |$)", re.MULTILINE)
SOLVE = ("solve", "--engine", "brute")  # the quickest to start
NOTHING_TO_OFFER = {  # no choice of options gives the graph, so the message must say how to mend the file
    "grid.edgelist": "put double quotes around such names",
    "tuples.txt": "put double quotes around such names",
}
EXPECTED = [
    (SAMPLES / folder / row["file"], row)
    for folder in ("misread", "tables")
    for row in csv.DictReader((SAMPLES / folder / "expected.csv").read_text().splitlines())
]


def size(report):
    return report["input"]["vertices"], report["input"]["edges"]


def follow_offers(cli, path, *options):
    """The sizes that the offers of a refusal lead to, each of which must be the size that it names."""
    status, out, err = cli(*SOLVE, path, *options)
    assert (status, out) == (2, "")
    sizes = []
    for vertices, edges, flags in OFFER.findall(err):
        sizes.append(size(cli(*SOLVE, path, *options, *shlex.split(flags), "--json").json))
        assert sizes[-1] == (int(vertices), int(edges))
    return sizes


@pytest.mark.parametrize(("path", "row"), EXPECTED, ids=[f"{row['file']} {row['wanted']}" for _, row in EXPECTED])
def test_a_sample_file_is_read_or_refused_as_expected(cli, path, row):
    """Catches a refusal that leaves the user with no way to the graph, as well as a misreading."""
    wanted, _, options = row["wanted"].partition(" with ")
    meant = int(row["vertices"]), int(row["edges"])
    result = cli(*SOLVE, path, *options.split(), "--json")
    if wanted == "refuse":
        assert result.status == 2
        assert ("--strict refuses" if options else "--max-distance D joins") in result.err
    elif wanted == "read" or result.status != 2:
        assert (size(result.json), result.json["cost"]) == (meant, int(row["optimum"]))
    elif path.name == "edge_table.csv":  # no column holds one end
        assert "name them with --columns" in result.err
    elif path.name in NOTHING_TO_OFFER:
        assert follow_offers(cli, path) == []
        assert NOTHING_TO_OFFER[path.name] in result.err
    else:
        assert meant in follow_offers(cli, path)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("101,A,B\n102,B,C\n103,A,C\n104,C,D\n", (4, 4)),
        ("0,1,2\n1,2,3\n2,1,3\n3,3,4\n", (4, 4)),
        ("0.5,A,B\n0.7,B,C\n0.5,A,C\n0.1,C,D\n", (4, 4)),
        ("A\tpp\tB\nB\tpp\tC\nA\tpp\tC\nC\tpp\tD\n", (4, 4)),
        ("game,home,away\n1,A,B\n2,B,C\n3,A,C\n4,C,D\n", (4, 4)),
        ("year,home,away,goals1,goals2\n1990,A,B,1,2\n1990,B,C,2,0\n1991,A,C,0,1\n1991,C,D,3,1\n", (4, 4)),
        ("1 2 4\n2 1 3\n3 2 4\n4 1 3\n", (4, 4)),
        ("# a\nb 1\nc 2\n# b\nc 1\n# c\nd 4\n", (4, 4)),
        ("4 2\n1 2\n2 3\n", (3, 2)),
        ("3 3\n2 3\n1 3\n1 2\n", (3, 3)),
        ("0,0 0,1\n0,1 1,1\n", (3, 2)),
        ("a b 1\nb c -1\n", (3, 1)),
        ("k;a,k;b\nk;b,k;c\n", (3, 2)),
        ("A;B;C\nB;C\nC;D\n", (4, 4)),
        ("", (0, 0)),
    ],
)
def test_an_ambiguous_file_is_refused_and_one_offer_gives_what_was_meant(cli, text, meant):
    Path("g").write_text(text)
    assert meant in follow_offers(cli, "g")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("('A', 'B')\n('B', 'C')\n", "opens a bracket that a later field closes"),
        ("[1, 2],\n[2, 3]\n", "opens a bracket"),
        ("A,(0, 1)\nB,(0, 1)\n", "opens a bracket"),
        ("1,2 0.5\n2,3 0.7\n", "'2 0.5' holds a separator"),
        ("1 -- 2\n2 -- 3\n", "'--' holds a separator"),
        ("a b;\nb c\nc d\n", "'b;' could be the vertex 'b'"),
        ("ann,0.5\nbob,0.25\n", "looks like values"),
        ("id,age,height,score2\nann,31,170,4\nbob,45,182,5\n", "looks like values"),
        (",x,y,z\na,0,1,0\nb,1,0,1\nc,1,1,0\n", "the row 'a' has no column"),
        ("user,x,y,z\na,0,1,0\nb,1,0,1\n", "the row 'a' has no column"),
        ("#query\tc\td\te\na\t1\t50\t50\n b\t1\t5\t5\n", "the row 'a' has no column on line 1"),
        ("| from | to |\n|---|---|\n| a | b |\n", "Markdown"),
        ("0 2 3 0\n2 0 1 0\n3 1 0 4\n", "4 entries, but a square has 3"),
        ("#query\tr1\tr2\tr3\nq1\t.1\t.2\t.3\nq2\t.3\t.1\t.2\nq3\t.5\t.1\t.2\n", "the row 'q1' has no column"),
    ],
)
def test_a_wrong_split_or_a_table_of_something_else_is_refused_with_its_cause(cli, text, cause):
    """Catches a refusal for some other reason, which would send the user the wrong way."""
    Path("g").write_text(text)
    status, _, err = cli(*SOLVE, "g")
    assert (status, cause in err) == (2, True)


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
        ("0,1\nA,B\nB,C\nA,C\nC,D\n", {}),
        ("gene_a,gene_b,name_a,name_b\nA,B,1,2\nB,C,2,3\nA,C,1,3\nC,D,3,4\n", {}),
        ("A,B\nA,B\nB,C\nA,C\nC,D\n", {"header": True}),
        ("who,whom\nA,B\nB,C\nwho,whom\nA,C\nC,D\n", {"header": True}),
        ("A,B,weight\nA,B,1\nB,C,1\nA,C,2\nC,D,2\n", {}),
        ("A,B,NA\nB,C,1\nA,C,2\nC,D,2\n", {}),
        ("from,to,delay\nA,B,0\nB,C,-1\nA,C,2\nC,D,2\n", {}),
        ("u,v\nA,B\nB,C\nA,C\nC,D\n", {}),
        ("x,y,w\nA,B,1\nB,C,1\nA,C,1\nC,D,1\nA,D,0\n", {"threshold": 1}),
        ("w,u,v\n1,A,B\n2,B,C\n3,A,C\n4,C,D\n", {}),
        ("V2,V1,note\nA,B,x\nB,C,x\nA,C,x\nC,D,x\n", {}),
        ("C,D,#DIV/0!\nA,B,1\nB,C,1\nA,C,1\n", {}),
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
    for command, *more in (SOLVE, ["trace"], ["export"], ["verify", "--engines", "p3,brute"], ["check", "s"]):
        result = cli(command, "g.csv", *more, *how)
        said = result.json["input"][0] if command == "verify" else result.json["input"]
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
        ("from,to,r,p\na,b,1,0\n", ["--threshold", "1"], "with --columns 1,2,3"),
        ("a,b,1,0\nb,c,x,0\n", ["--max-distance", "1"], "line 2: the weight 'x' is not a number"),
        ("a b 1\n", ["--threshold", "1", "--max-distance", "1"], "not allowed with"),
        ("a b 1\n", ["--max-distance", "nan"], "not a number"),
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


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        ("from,to,label\na,b,x\n", "dropped column 'label'"),
        ("1 2 1 170\n2 3 1 171\n", "dropped column 4"),
        ("a,b,friend\nb,c,foe\n", "2 text cells"),
        ("from,to,jaccard\na,b,0.5\n", "the scores under 'jaccard' choose no edges"),
        ("My graph\nfrom,to\na,b\n", "1 title line"),
        ("from,to\na,b\nfrom,to\nb,c\n", "1 repeated header"),
        ("a b {'colour': 'red'}\n", "1 edge attribute"),
        ("0 1 1\n0 0 1\n0 0 0\n", "the two directions disagree on 3 pairs"),
    ],
)
def test_whatever_is_dropped_is_noted_and_refused_by_strict(cli, text, noted):
    Path("g").write_text(text)
    status, _, err = cli(*SOLVE, "g")
    assert (status, noted in err) == (0, True)
    status, _, err = cli(*SOLVE, "g", "--strict")
    assert (status, "--strict refuses" in err) == (2, True)


@pytest.fixture(scope="module")
def table_samples():
    return runpy.run_path(str(ROOT / "scripts" / "table_samples.py"))


@pytest.mark.parametrize(
    "writer",
    [
        *("typed table", "typed scores", "typed matrix", "R table", "numpy matrix", "pandas edges", "pandas matrix"),
        *(f"networkx {form}" for form in ("edges", "adjacency", "gml", "graphml", "pajek")),
        *(f"igraph {form}" for form in ("edgelist", "ncol", "lgl", "gml", "graphml", "pajek", "adjacency")),
    ],
)
def test_what_other_tools_write_is_read_or_offered(tmp_path, table_samples, writer):
    """Catches a reader that refuses whatever it is unsure of: few may be refused, and those need a way out."""
    right = offered = tried = 0
    for seed in range(60):
        sample = table_samples["sample"](writer, seed)
        vertices, edges = sample.meant
        if len(edges) < 4 or cannot_be_told(writer, sample):
            continue
        tried += 1
        (tmp_path / "g").write_text(sample.text)
        try:
            found = read_graph(tmp_path / "g", **sample.options)
        except InputError as refusal:
            assert f"({len(vertices)} vertices, {len(edges)} edges) with --" in refusal.cause, sample
            offered += 1
        else:
            assert table_samples["whole"](found) == sample.meant, sample
            right += 1
    assert tried >= 15
    assert right > (0 if writer == "igraph lgl" else 3 * offered)  # with weights, LGL is also a list with comments


def cannot_be_told(writer, sample):
    """Names with separators and no quotes, or headings that are like any other row."""
    first_row = sample.text.removeprefix("# a graph\n").partition("\n")[0]
    names = "".join(sample.meant[0])
    unquoted = writer in ("networkx edges", "networkx adjacency", "igraph lgl") and re.search(r"[ ,|]", names)
    unknown_headings = first_row.startswith("who") or (writer == "pandas edges" and re.match(r"0\W1", first_row))
    return bool(unquoted or (unknown_headings and "header" not in sample.options))
