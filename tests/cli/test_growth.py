"""Work that must grow as the input does. It is counted here, and timed by `make scale ARGS=growth`."""

import tracemalloc
from pathlib import Path

import pytest

from cluster_cli.display import outline
from cluster_graphs.labelled import LabelledGraph


@pytest.mark.parametrize("view", [(), ("--path",), ("--html", "page.html")], ids=["default", "path", "page"])
def test_showing_a_deep_trace_looks_at_each_branch_a_few_times(cli, monkeypatch, view):
    depth = 200
    Path("g.txt").write_text("".join(f"{x} {x + 1}\n" for x in range(depth)))
    branches = []
    edge_set = outline.edge_set
    monkeypatch.setattr(outline, "edge_set", lambda pairs: branches.append(pairs) or edge_set(pairs))
    assert cli("trace", "g.txt", "--algorithm", "p3", "-k", depth, *view).status == 0
    assert 0 < len(branches) < 10 * depth


@pytest.mark.parametrize(
    ("command", "answer"),
    [(("solve", "g.gr"), "1 deletion, 999,999 clusters"), (("check", "g.gr", "g.sol"), "valid: 1 deletion")],
)
def test_isolated_vertices_that_a_header_declares_take_no_memory(cli, command, answer):
    Path("g.gr").write_text("p cep 1000000 2\n1 2\n2 1000000\n")
    Path("g.sol").write_text("2 1000000\n")
    cli(*command)  # so that the imports are not counted
    tracemalloc.start()
    try:
        run = cli(*command)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert answer in run.out + run.err
    assert peak < 4_000_000


@pytest.mark.parametrize("name", ["0", "1", "3", "4", "01", "+1", " 1", "1.0", "1_0", "٣", "", "9" * 5000, None, 1])
def test_declared_vertices_are_named_as_listed_ones_are(name):
    declared, listed = (LabelledGraph(labels, []).numbers() for labels in (range(1, 4), [1, 2, 3]))
    assert declared.get(name) == listed.get(name)
    assert list(declared.items()) == list(listed.items())
