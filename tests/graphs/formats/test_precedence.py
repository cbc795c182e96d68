"""The table of precedence: the manual prints it, each rule decides some file, and no doubt passes in silence."""

import csv
import random
import re
import shlex
from itertools import combinations
from pathlib import Path

import pytest

from cluster_graphs import formats
from cluster_graphs.formats import InputError
from cluster_graphs.reading.options import Options
from cluster_graphs.reading.source import decode
from cluster_graphs.tables import precedence
from helpers import ROOT, SAMPLES

OFFER = re.compile(r"\((\d+) vert\w+, (\d+) edges?\) with (--.*?)(?:; |$)", re.MULTILINE)
SOLVE = ("solve", "--engine", "brute")  # the quickest to start
TOOLS = list(csv.DictReader((SAMPLES / "tools" / "expected.csv").read_text().splitlines()))


def read(text, **options):
    return formats.parse(decode("g", text.encode()), Options(**options))


def edges_of(loaded):
    return {"-".join(sorted(map(str, pair))) for pair in loaded.graph.named(loaded.graph.edges)}


def test_the_manual_prints_the_table_of_precedence():
    manual = (ROOT / "docs" / "formats.md").read_text()
    _, _, below = manual.partition("| question | when | reading | other readings |\n")
    printed = [[cell.strip() for cell in line.split("|")[1:-1]] for line in below.partition("\n\n")[0].splitlines()[1:]]
    assert printed == [
        [question if rule is rules[0] else "", rule.when, rule.reading, rule.verdict]
        for question, rules in precedence.TABLE.items()
        for rule in rules
    ]


DECIDED_BY = {  # for each rule in turn, a file that it decides
    "layout": [
        "a: b c\n",
        ",a,b\na,0,1\nb,1,0\n",
        "0 1 1\n1 0 1\n1 1 0\n",
        "from,to\na,b\n",
        "a b\n0 5\n5 0\n",
        "0 1 1 0\n1 0 1 0\n1 1 0 1\n",
        "a b c\nb c\nc\n",
        "3 3\n2 3\n1 3\n1 2\n",
        "a b\nb c\n",
    ],
    "first row": ["# Fields: x, y\na b\n", "from,to\na,b\n", "x y\n1 2\n", "4 2\n1 2\n2 3\n", "a b\nb c\n"],
    "ends": ["from,to\na,b\n", "101,A,B\n102,B,C\n", "a b\nb c\n"],
    "score": ["a b 0.1 0 9/10\n", "from,to,weight\na,b,1\n", "a b 1\n", "from,to,r,p\na,b,1,0\n"],
}


@pytest.mark.parametrize("question", precedence.TABLE)
def test_each_rule_decides_some_file(monkeypatch, question):
    """Catches a rule that the ones above it leave nothing to decide."""
    rules, asked = precedence.TABLE[question], []

    def noting(rule):
        return rule._replace(find=lambda evidence: (asked.append(rule), rule.find(evidence))[1])

    name = question.upper().replace(" ", "_")
    monkeypatch.setattr(f"cluster_graphs.tables.reader.{name}", list(map(noting, rules)))
    monkeypatch.setattr(formats, "_offers", lambda *_: iter(()))
    for rule, text in zip(rules, DECIDED_BY[question], strict=True):
        try:
            read(text, threshold=1 if question == "score" else None)
        except InputError:
            assert rule.verdict == "refuse" or "refused" in rule.reading
        else:
            assert rule.verdict != "refuse"
        assert asked[-1] is rule, text


@pytest.mark.parametrize("row", TOOLS, ids=lambda row: row["file"])
def test_what_real_tools_wrote_is_read_or_refused_as_expected(cli, row):
    wanted, _, options = row["wanted"].partition(" with ")
    result = cli(*SOLVE, SAMPLES / "tools" / row["file"], *options.split(), "--json")
    if result.status == 2:
        assert "refuse" in wanted
    else:
        assert "read" in wanted
        found = result.json["input"]["vertices"], result.json["input"]["edges"], result.json["cost"]
        assert found == (int(row["vertices"]), int(row["edges"]), int(row["optimum"]))
    if result.status == 2 or row["says"] != "matrix":
        assert row["says"] in result.err.replace(row["file"], "") + result.out


@pytest.mark.parametrize(
    ("text", "options", "taken", "offered"),
    [
        ("buyer,seller\nAnn,Bob\nBob,Cy\n", [], (5, 3), (3, 2)),
        ("Käufer;Verkäufer\nAnn;Bob\nBob;Cy\n", [], (5, 3), (3, 2)),
        ("from to\nto a\na b\n", [], (4, 3), (3, 2)),
        ("V1,V2\nV1,V3\nV2,V3\n", [], (3, 3), (3, 2)),
        ("0,1\n1,2\n0,2\n", [], (3, 3), (3, 2)),
        ("900 700\n1 2\n2 3\n", [], (5, 3), (3, 2)),
        ("My graph\na\tb\t1\nb\tc\t2\n", [], (5, 3), (3, 2)),
        ("x y\n1 2\n2 3\n", [], (3, 2), (5, 3)),
        ("0,5,6\n1,7,8\n", [], (4, 2), (4, 2)),
        ("0 1\n1 0\n", [], (2, 1), (2, 1)),
        ("0 0\n0 0\n", [], (2, 0), (1, 0)),
        ("0 2 3 4\n2 0 5 6\n3 5 0 7\n4 6 7 0\n", [], (4, 6), (4, 3)),
        ("a b 300 99\nb c 20 80\nc d 10 97\n", ["--threshold", 90], (4, 1), (4, 2)),
        ("from,to,weight,length\na,b,1,9\nb,c,9,1\nc,d,9,1\n", ["--max-distance", 2], (4, 1), (4, 2)),
        ("0\n4 0\n9 8 0\n", ["--max-distance", 5], (3, 1), (4, 4)),
        ("1.01\n0.5 0.99\n0.1 0.2 1.02\n", ["--threshold", 0.4], (4, 4), (3, 1)),
    ],
)
def test_a_second_reading_draws_a_warning_with_the_option_that_gives_it(cli, text, options, taken, offered):
    def size(*more):
        report = cli(*SOLVE, "g", *options, *more, "--json").json["input"]
        return report["vertices"], report["edges"]

    Path("g").write_text(text)
    warnings = "\n".join(line for line in cli(*SOLVE, "g", *options).err.splitlines() if line.startswith("warning"))
    offers = {(int(vertices), int(edges)): flags for vertices, edges, flags in OFFER.findall(warnings)}
    assert size() == taken
    assert size(*shlex.split(offers[offered])) == offered


@pytest.mark.parametrize(
    "text",
    [
        "0 1\n1 2\n2 3\n",
        "1 2\n2 3\n1 3\n",
        "1 2\n",
        "a b\nb c\n",
        "a b 0.5\nc d 0.7\n",
        "1 2 5\n2 3 4\n3 4 2\n",
        "source,target\na,b\n",
        "who,whom,weight\na,b,2\n",
        "0 1 0\n1 0 1\n0 1 0\n",
    ],
)
def test_an_ordinary_file_draws_no_warning(text):
    assert read(text).warnings == ()


def test_a_name_may_recur_far_beyond_the_sample(monkeypatch):
    monkeypatch.setattr("cluster_graphs.tables.table._SAMPLE_ROWS", 5)
    rows = "".join(f"n{x} n{x + 1}\n" for x in range(30))
    assert read(f"a b\n{rows}n0 b\n").warnings == ()
    assert "--header yes" in read(f"a b\n{rows}").warnings[0]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (",a,b,c,Remarks\na,0,1,9,checked\nb,1,0,9,\nc,9,9,0,2 runs\n", {"a-b"}),
        ("c,b,a,\n9,1,0,a\n9,0,1,b\n0,9,9,c\n", {"a-b"}),
        ("note,b,id,c,a\nx,1,a,9,0\ny,0,b,9,1\nz,9,c,0,9\n", {"a-b"}),
        ('"X2.b" "X1.a" "X3.c"\n"1-a" 1 0 9\n"2-b" 0 1 9\n"3-c" 9 9 0\n', {"1-a-2-b"}),
        (",01,02,03\n1,0,1,9\n2,1,0,9\n3,9,9,0\n", {"01-02"}),
        (",a.fa,b.fa,c.fa\na,0,1,9\nb,2,0,9\nc,8,9,0\n", {"a-b"}),
        ("Distances, all pairs\n,a,b,c,d\na,0,1,9,9\nb,1,0,9,9\nc,9,9,0,9\nd,9,9,9,0\n", {"a-b"}),
        ("snp-dists 0.8\ta\na\t0\n", set()),
        ("#query\ta\na\t0\n", set()),
        ("1\na 0.0\n", set()),
        ("1\n9 9\n", {"1-2"}),
        ("2\n1 9\n7 9 8\n", {"1-3"}),
        ("1 9 9\n9 9\n0\n", {"1-2", "3-4"}),
        ("3\n0\n1 0\n9 9 0\n", {"1-2"}),
        ("3 3\n10\n20 1\n30 9 9\n", {"10-20"}),
        ("3\nStrain 1\nStrain 2  1\nStrain 3  9 9\n", {"Strain 1-Strain 2"}),
        ("3\nSalmonella0.0\nKlebsiella0.1 0.0\nShigellaaa2.5 9.0 0.0\n", {"Klebsiella-Salmonella"}),
        ("0 0 0\n1 0 0\n9 9 0\n", {"1-2"}),
        (",a,b,c\na,0,1,9\nb,0,0,9\nc,0,0,0\n", {"a-b"}),
        (",a,b,c\na,0,,\nb,0,0,\nc,0,0,0\n", {"a-b", "a-c", "b-c"}),
        ("*Vertices 3\n*Matrix\n0 0 0\n1 0 0\n9 9 0\n", {"1-2"}),
        ("a b -1\nb c 1\nc d -1e-12\n", {"b-c", "c-d"}),
    ],
)
def test_a_matrix_of_any_kind_gives_the_close_pairs(text, edges):
    assert edges_of(read(text, max_distance=1)) == edges


def test_negative_distances_and_zeros_count_when_the_user_says_so():
    assert edges_of(read("a b -1\nb c 9\n", max_distance=1, nonpositive="keep")) == {"a-b"}
    assert edges_of(read("a b -30\nb c -1\n", max_distance=-5)) == {"a-b"}
    assert len(read("0 0 0\n1 0 0\n9 9 0\n", max_distance=1, directions="either").graph.edges) == 3


def test_phylip_that_is_cut_short_is_no_triangle_without_names():
    with pytest.raises(InputError):
        read("4\n10\n20 5\n30 7 8\n", max_distance=6)


def test_a_padded_triangle_in_a_list_of_pairs_is_refused():
    with pytest.raises(InputError, match=r"as padding \(3 vertices, 1 edge\) with --directions both"):
        read("a b 0\nb a 1\na c 0\nc a 9\nb c 0\nc b 9\n", max_distance=1)


@pytest.mark.parametrize("no_hit", ["*\t0.0\t0", "*\t-1\t-1", "No hits found"])
def test_a_row_without_a_hit_adds_only_its_query(no_hit):
    loaded = read(f"a\tb\t99\t80\nc\t{no_hit}\nb\td\t50\t80\n", threshold=90)
    assert (list(loaded.graph.labels), edges_of(loaded)) == (["a", "b", "c", "d"], {"a-b"})
    assert edges_of(read("a * 2\n* b 1\n")) == {"*-a", "*-b"}


def test_one_attribute_holds_the_scores_of_a_whole_file():
    nodes = '{"nodes": ["a", "b", "c"], "links": [{"source": "a", "target": "b", "DISTANCE": 1, "weight": 9}, '
    assert edges_of(read(nodes + '{"source": "b", "target": "c", "distance": 9}]}', max_distance=1)) == {"a-b"}
    with pytest.raises(InputError, match="scored by 'weight', and an earlier one by 'DISTANCE'"):
        read(nodes + '{"source": "b", "target": "c", "weight": 1}]}', max_distance=1)


@pytest.mark.parametrize("margins", ["", "top", "side", "top side", "size side"])
@pytest.mark.parametrize("fault", ["row", "column", "cell", "text"])
def test_a_damaged_matrix_is_refused(margins, fault):
    rng, order = random.Random(0), 20
    rows = [["0"] * order for _ in range(order)]
    for x, y in combinations(range(order), 2):
        rows[x][y] = rows[y][x] = f"{rng.random():.4f}"
    if "side" in margins:
        rows = [[f"s{x}", *row] for x, row in enumerate(rows)]
    if "top" in margins:
        rows.insert(0, [""] * ("side" in margins) + [f"s{x}" for x in range(order)])
    if fault == "row":
        rows.pop()
    elif fault == "column":
        rows = [row[:-1] for row in rows]
    else:
        rows[7][-1:] = [] if fault == "cell" else ["oops"]
    lines = [str(order)] * ("size" in margins) + [",".join(row) for row in rows]
    with pytest.raises(InputError):
        read("\n".join(lines), max_distance=0.3)
