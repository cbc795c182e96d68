"""The manual's examples are run. In expected output, `...` stands for anything."""

import doctest
import os
import pkgutil
import re
import shlex
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import cluster_deletion
from cluster_cli.main import COMMANDS
from helpers import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


class Example(NamedTuple):
    command: str
    output: str
    status: int


def matches(expected, actual):
    pattern = ".*".join(map(re.escape, re.split(r"\n?\.\.\.\n?", expected.strip())))
    return bool(re.fullmatch(pattern, actual.strip(), re.DOTALL))


def test_matching_is_exact_outside_the_dots():
    assert matches("a ...\nz", "a b\nc\nz\n")
    assert not matches("a ...\nz", "a b\nc\ny\n")


def examples(text):
    """Each command with its output and exit status. The status is 0 unless `echo $?` follows to show another."""
    found = []
    for block in re.findall(r"```console\n(.*?)```", text, re.DOTALL):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, output = example.partition("\n")
            if command == "echo $?":
                found[-1] = found[-1]._replace(status=int(output))
            else:
                found.append(Example(command, output, status=0))
    return found


def check_examples(text, folder):
    for name, content in re.findall(r"<!-- (\S+) -->\n```\w*\n(.*?)```", text, re.DOTALL):
        (folder / name).write_text(content)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "COLUMNS": "80"}
    for command, expected, status in examples(text):
        run = subprocess.run(
            ["sh", "-c", f"({command}) 2>&1"], cwd=folder, env=environment, capture_output=True, text=True
        )
        output = re.sub(r"(?m)^\[\d+ s\] .*\n", "", run.stdout)  # progress
        without_notes = re.sub(r"(?m)^read .*\n", "", output)  # a page may leave out how a file was read
        assert matches(expected, output) or matches(expected, without_notes), f"{command}\n{run.stdout}"
        assert run.returncode == status, f"{command}\n{run.stdout}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda page: page.name
)
def test_examples_give_the_output_and_exit_status_shown(page, tmp_path):
    check_examples(page.read_text(), tmp_path)


def test_an_example_that_prints_the_right_words_and_then_fails_is_noticed(tmp_path):
    page = "```console\n$ echo optimal; exit 4\noptimal\n{}```"
    check_examples(page.format("$ echo $?\n4\n"), tmp_path)
    with pytest.raises(AssertionError):
        check_examples(page.format(""), tmp_path)


def test_the_python_example_gives_the_output_shown():
    (source,) = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs" / "interface.md").read_text(), re.DOTALL)
    example = doctest.DocTestParser().get_doctest(source, {}, "interface.md", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, source.count(">>>"))


def test_the_map_of_the_paper_names_real_code():
    names = re.findall(r"`(\w+(?:\.\w+)+)`", (ROOT / "docs" / "paper.md").read_text())
    assert len(names) > 25
    for name in names:
        package = "cluster_oracle" if name.startswith("analysis.") else "cluster_deletion"
        assert pkgutil.resolve_name(f"{package}.{name}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_the_readmes_picture_is_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts" / "picture.py", tmp_path / "new.svg"], check=True)
    new, old = (
        re.findall(r">([^<>]+)</text>", path.read_text())
        for path in (tmp_path / "new.svg", ROOT / "docs" / "trace.svg")
    )
    assert new == old, "run `make picture`"


def test_the_python_reference_is_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts" / "python_reference.py", tmp_path / "new.md"], check=True)
    assert (tmp_path / "new.md").read_text() == (ROOT / "docs" / "python.md").read_text(), "run `make docs`"


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_help_has_examples_that_it_accepts(cli, monkeypatch, name):
    """Catches an example with an option that does not exist."""
    shown = re.findall(r"(?m)^  cluster-deletion (.*)", cli(name, "--help").out)
    assert len(shown) in (2, 3)
    monkeypatch.setattr(f"cluster_cli.commands.{name.replace('-', '_')}.run", lambda _: 0)
    for example in shown:
        assert example.startswith(name)
        assert cli(*shlex.split(example)).status == 0, example


def test_the_citation_names_this_release():
    assert f"\nversion: {cluster_deletion.__version__}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize("page", ["bound.md", "by-cluster.md", "proofs.md"])
def test_the_proofs_in_prose_name_real_lemmas(page):
    proofs = ROOT / "crosscheck" / "proofs"
    written = "".join(file.read_text() for file in proofs.rglob("*.v") if file.parent.name != "generated")
    declared = set(re.findall(r"(?m)^(?:Lemma|Theorem|Definition|Inductive) (\w+)", written))
    named = set(re.findall(r"`(\w+_\w+)`", (ROOT / "docs" / page).read_text())) - {"x_holds"}
    assert named
    assert named <= declared
