"""`solve --clusters`, and `check` on what it writes."""

import json
import tracemalloc
from pathlib import Path

import igraph
import pandas as pd
import pytest
from hypothesis import example, given, settings, strategies

from cluster_cli.answer_files import cost_of_answer
from cluster_graphs import cluster_table
from cluster_graphs.formats import solution
from cluster_graphs.labelled import LabelledGraph
from cluster_graphs.reading.source import decode
from helpers import SAMPLES

SOLVE = ("solve", "--engine", "brute")  # the quickest to start
SCORED = "e,f,1\nlone,e,9\na,b,2\na,c,4\nb,c,1\n"
AWKWARD = ["NA", "007", "=1+1", "-x", "+1", "@a", " =2", "'=1+1", "'tis", 'say "hi"', "a,b", "a\tb", "a;=1", "x\r\ny"]
AWKWARD += ["", "#1", "c", "name", " pad ", "Zo\xeb"]


def rows(text):
    return [line.split(",") for line in text.splitlines()]


def test_large_clusters_come_first_and_the_nearest_member_represents_each(cli):
    Path("g").write_text(SCORED)
    status, out, _ = cli(*SOLVE, "g", "--max-distance", 5, "--clusters", "-")
    assert status == 0
    assert out.splitlines() == [
        "name,cluster,size,representative",
        *("a,1,3,false", "b,1,3,true", "c,1,3,false"),
        *("e,2,2,true", "f,2,2,false"),
        "lone,3,1,true",
    ]


@pytest.mark.parametrize(
    ("text", "options", "representative"),
    [
        ("a,b,2\na,c,4\nb,c,3\n", ["--threshold", 1], "c"),
        ("a,b,2\na,c,4\nb,c,3\n", [], "c"),
        ("from,to,distance\na,b,2\na,c,4\nb,c,3\n", [], "b"),
        ("b,a\na,c\nb,c\n", [], "b"),
        ("a,b,1\na,c,1\nb,c,2\na,d,9\n", ["--threshold", 1], "b"),  # a's deleted edge does not count
        (",a,b,c\na,0,2,4\nb,2,0,3\nc,4,3,0\n", ["--max-distance", 4], "b"),
    ],
)
def test_the_representative_has_the_best_total_within_its_cluster(cli, text, options, representative):
    Path("g").write_text(text)
    table = rows(cli(*SOLVE, "g", *options, "--clusters", "-").out)
    assert [name for name, cluster, _, chosen in table if (cluster, chosen) == ("1", "true")] == [representative]


@pytest.mark.parametrize(("path", "delimiter"), [("out.csv", ","), ("out.TSV", "\t")])
def test_any_name_survives_pandas_and_none_is_a_formula(cli, path, delimiter):
    edges = [{"source": x, "target": y} for x, y in zip(AWKWARD[::2], AWKWARD[1::2], strict=True)]
    Path("g.json").write_text(json.dumps({"nodes": [{"id": name} for name in AWKWARD], "edges": edges}))
    result = cli(*SOLVE, "g.json", "--clusters", path)
    assert "keep_default_na=False" in result.err and "apostrophe" in result.err
    frame = pd.read_csv(path, sep=delimiter, dtype={"name": str}, keep_default_na=False)
    assert not any(name.strip().startswith(tuple("=+-@")) for name in frame["name"])
    assert list(frame["name"].str.replace(r"^'(?='*\s*[=+\-@])", "", regex=True)) == AWKWARD
    assert (frame["representative"].dtype, frame["representative"].sum()) == (bool, len(edges))
    frame.iloc[::-1].to_csv("again.csv")
    for table in (path, "again.csv"):
        assert cli("check", "g.json", table).out == "valid: 0 deletions, leaving a cluster graph\n"


PIECES = [*"\ufeff\0\1\x1a\r\n\t\\'\",;|=# c\ud83d\ude00\U0001f600\x85", "u0000", "n", "name", "cluster"]


@settings(max_examples=300)
@given(strategies.lists(strategies.lists(strategies.sampled_from(PIECES)).map("".join), min_size=3, unique=True))
@example(["\ufeffc", "c", "a\n\ufeff\ufeffb"])
@example(["\ufeffc", "c", "a"])
@example(["\0", "\\u0000", "x" * 200_000])
@example(["a\rb", "a\nb", "a\\nb"])
@example(["\ud83d\ude00", "\U0001f600", "\\ud83d\\ude00"])
@example(["x,name,cluster,y", "name", "cluster", "z"])
def test_every_answer_that_we_write_is_read_back_whatever_the_names(names):
    """The graph is a path on the first three, so a table that was read with two names mixed up would not hold."""
    graph = LabelledGraph(names, [(0, 1), (1, 2)])
    clusters = [names[1:3], *([name] for name in [names[0], *names[3:]])]
    members = list(cluster_table.members(graph, clusters, None))
    for delimiter in ",\t":
        table = decode("t", cluster_table.write(members, delimiter).encode())
        assert [cluster for _, cluster in cluster_table.read(table, graph)] == clusters
        assert cost_of_answer(graph, table, "deleted") == 1
    if not any("\ud83d\ude00" in name for name in names):  # JSON joins the two halves, so no file holds such a name
        for text in (solution.write([names[:2]]), json.dumps({"deleted": [names[:2]], "clusters": clusters})):
            assert cost_of_answer(graph, decode("s", text.encode()), "deleted") == 1


def test_escapes_are_announced_and_an_earlier_table_without_them_is_still_read(cli):
    names = ["\ud800", "a\\b"]
    Path("g.json").write_text(json.dumps({"nodes": names, "edges": [{"source": names[0], "target": names[1]}]}))
    _, out, err = cli(*SOLVE, "g.json", "--clusters", "-")
    assert ([row[0] for row in rows(out)[1:]], "backslash escapes" in err) == (["\\ud800", "a\\\\b"], True)
    Path("t").write_text(out.replace("\\\\", "\\"))
    assert cli("check", "g.json", "t").status == 0


@pytest.mark.parametrize(
    ("heading", "row", "form", "cause"),
    [
        ("", "1 2", "deleted", "line 2: 1 2 repeats line 1"),
        ("100000\n", "1,2", "kept", "line 3: 1 2 repeats line 2"),
        ("", "1", "clusters", "line 2: 1 repeats line 1"),
        ("", "1", "labels", "more labels than the 8 vertices"),
        ("name,cluster\n", "1,2", "deleted", "line 3: 1 repeats line 2"),
    ],
)
def test_an_answer_far_longer_than_the_graph_is_refused_without_holding_its_rows(cli, heading, row, form, cause):
    Path("s").write_text(heading + f"{row}\n" * 100_000)
    cli("check", "cube", "absent")  # for the imports
    tracemalloc.start()
    result = cli("check", "cube", "s", "--answer", form)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (cause in result.out + result.err, peak < 12_000_000) == (True, True)


def test_empty_rows_do_not_count_towards_that_length(cli):
    Path("g").write_text("a b\nb c\n")
    Path("s").write_text(",\n" * 3000 + "a,b\n")
    assert cli("check", "g", "s").out.startswith("valid: 1 deletion")


@pytest.mark.parametrize(
    ("old", "new", "status", "cause"),
    [
        ("lone,3", "lone,1", 1, "not adjacent"),
        ("lone,3", "other,3", 1, "line 7: unknown vertex other"),
        ("lone,3", "f,3", 1, "line 7: f repeats"),
        ("lone,3,1,true\n", "", 2, "no row for 1 vertex, such as 'lone'"),
        ("lone,3,1,true", "lone,", 2, "line 7: malformed"),
        ("c,1", "c,9", 0, "valid: 2 deletions"),
    ],
)
def test_check_judges_an_altered_table(cli, old, new, status, cause):
    Path("g").write_text(SCORED)
    Path("t").write_text(cli(*SOLVE, "g", "--max-distance", 5, "--clusters", "-").out.replace(old, new))
    result = cli("check", "g", "t", "--max-distance", 5)
    assert (result.status, cause in result.out + result.err) == (status, True)


def test_igraphs_names_are_in_the_table_and_its_ids_stay_the_labels(cli):
    igraph.Graph.TupleList([("n1", "Ann"), ("Ann", "n0"), ("n0", "n1"), ("n0", "Di")]).write_graphml("g.graphml")
    assert cli(*SOLVE, "g.graphml", "--json", "--clusters", "t.csv").json["deleted"] == [["n2", "n3"]]
    assert [row[0] for row in rows(Path("t.csv").read_text())] == ["name", "n1", "Ann", "n0", "Di"]
    assert cli("check", "g.graphml", "t.csv").out.startswith("valid: 1 deletion")


def test_no_table_is_written_for_the_answer_no(cli):
    status, _, err = cli(*SOLVE, "cube", "-k", 7, "--clusters", "t.csv")
    assert (status, "no cluster table written" in err, Path("t.csv").exists()) == (1, True, False)


def test_at_a_time_limit_the_table_holds_the_best_solution(cli):
    assert cli("solve", "lesmis", "--engine", "p3", "--time-limit", 0.1, "--clusters", "t.csv").status == 3
    assert cli("check", "lesmis", "t.csv").status == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-", "--json"], "both need standard output"),
        (["g.csv"], "is the input"),
        (["."], "name of a file"),
        (["t.xlsx"], "end it in .csv or .tsv"),
        (["t", "--certificate", "./t"], "cannot hold both"),
    ],
)
def test_a_destination_that_would_lose_something_is_refused_before_the_search(cli, options, cause):
    Path("g.csv").write_text(before := (SAMPLES / "tables" / "ring.csv").read_text())
    status, out, err = cli(*SOLVE, "g.csv", "--clusters", *options)
    assert (status, out, cause in err, Path("g.csv").read_text()) == (2, "", True, before)
