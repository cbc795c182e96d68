"""What every command promises about its files, its streams and its time limit, from one table.

The table is checked against the parsers, so a new command or option fails here until it has its row.
"""

import os
import resource
import select
import shlex
import signal
import socket
import subprocess
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import Path

import pytest

from cluster_cli import main, paths
from cluster_graphs.labelled import LabelledGraph
from cluster_oracle.analysis.claims import Analysis
from cluster_oracle.analysis.first_stage import Extreme
from cluster_oracle.engines import runner
from cluster_oracle.errors import EngineError
from helpers import COMMAND, RULES, SAMPLES


@dataclass
class Command:
    """Lines of arguments. `{}` marks where a path goes, and g is a file that holds a P3."""

    usual: str  # a quick run
    answer: str  # part of what it prints
    inputs: dict = field(default_factory=dict)  # for each argument that is read, a line that reads {}
    files: dict = field(default_factory=dict)  # for each option that writes a file, part of that file
    stores: tuple = ()  # the options that write a folder, or a file to be read back
    writing: dict = field(default_factory=dict)  # a line and its answer, for an option that `usual` would not write
    words: tuple = ()  # the arguments that take free text, and name no file of ours
    limited: tuple = ()  # lines that would outlast a time limit. Nothing ever arrives through `never`, or -


TABLE = {
    "solve": Command(
        "g",
        "b c\n",
        inputs={"graph": "{}", "--with-rule": "cube --with-rule {}:rule"},
        files={
            "--clusters": "name,cluster",
            "--certificate": "cluster-deletion-certificate",
            "--certify-bound": "cluster-deletion-certificate",
            "--drat": "0\n",
        },
        writing={"--drat": ("g --engine sat -k 0", "")},
        limited=("never", "-", "never --json"),
    ),
    "verify": Command(
        "g --engines brute,p3 --optima-only --jobs 1",
        "VERIFIED",
        inputs={"graphs": "{}", "--with-rule": "cube --with-rule {}:rule"},
        stores=("--state", "--failures"),
        writing={"--failures": ("b1-witness --engines tsur,brute --variant b1-as-printed --optima-only", "FAILED")},
        words=("--engines", "--scheduler"),
    ),
    "trace": Command(
        "g",
        "Optimum: 1",
        inputs={"graph": "{}", "--with-rule": "cube --with-rule {}:rule"},
        files={"--jsonl": "cluster-deletion-trace", "--html": "<!DOCTYPE html>"},
        words=("--at",),
        limited=("never", "-", "lesmis --algorithm p3 --jsonl t --html p"),
    ),
    "replay": Command(str(SAMPLES / "trace-v1-b5.jsonl"), "valid", inputs={"traces": "{}", "--graph": "t --graph {}"}),
    "check": Command(
        "g g",
        "valid",
        inputs={
            "graph": "{} s",
            "solution": "cube {}",
            "--map": "cube s --map {}",
            "--certificate": "cube --certificate {}",
            "--drat": "cube -k 1 --drat {}",
        },
        limited=("never g --json", "g never", "g g --map never", "g --certificate never", "g -k 0 --drat never"),
    ),
    "judge": Command(
        "--graphs atlas-1 -- true",
        "accepted",
        inputs={
            "--graphs": "--graphs {} -- true",
            "--add-graphs": "--add-graphs {} -- true",
            "--repeat": "--repeat {} -- true",
            "command": "-- sh {}",
        },
        files={"--junit": "<testsuites"},
        stores=("--failures",),
        writing={"--failures": ("--graphs g --shrink-limit 0 -- true", "invalid")},
        words=("--answer-file",),  # the solver writes it, and it must not exist
    ),
    "check-rule": Command(
        f"{RULES}:p3 --graphs g",
        "NO COUNTEREXAMPLE",
        inputs={
            "--graphs": "r.py:rule --graphs {}",
            "--repeat": "r.py:rule --repeat {}",
            "rule": "{}:rule",
            "--after": "r.py:rule --after B1,{}:rule,B2",
        },
        stores=("--failures",),
        writing={"--failures": (f"{RULES}:any_edge --graphs atlas-3", "UNSAFE")},
    ),
    "analyze": Command(
        "--vector 1,2",
        "1.618",
        stores=("--export",),
        writing={"--export": ("--quick", "The bound holds")},
    ),
    "export": Command(
        "g",
        "Minimize",
        inputs={"graph": "{}"},
        files={"--output": "Minimize", "--map": "cluster-deletion-variables"},
        writing={"--output": ("g --to lp", ""), "--map": ("g -o m.lp", "")},
    ),
    "corpus": Command(
        "cube",
        "cube",
        stores=("--export",),
        writing={"--export": ("atlas-1 --max-vertices 1", "")},
        words=("names",),
    ),
}
READING_WORDS = {"--encoding"}
LIMITS_EACH_RUN = {"verify", "judge", "check-rule"}  # their --time-limit is for one check, run or call

FILES = [(name, option) for name, row in TABLE.items() for option in row.files]
STORES = [(name, option) for name, row in TABLE.items() for option in row.stores]
INPUTS = [(name, argument) for name, row in TABLE.items() for argument in row.inputs]
REPLACING = [*FILES, ("verify", "--state")]
SHORT_ANALYSIS = Analysis(numbers={"overall": 1.4}, worst={"witness": Extreme(1, None, Counter([1]))})
P3 = "a b\nb c\n"


@pytest.fixture(autouse=True)
def g(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g").write_text(P3)


@pytest.fixture
def no_work(monkeypatch):
    for name in TABLE:
        monkeypatch.setattr(
            f"cluster_cli.commands.{name.replace('-', '_')}.run", lambda _: pytest.fail("the work was begun")
        )


def line(name, *options, rest=None):
    """The options stand between the command's own arguments and any `--`."""
    own, dashes, solver = (TABLE[name].usual if rest is None else rest).partition("-- ")
    return [name, *shlex.split(own), *options, *shlex.split(dashes + solver)]


def writing(name, option, path):
    """A line that writes there, and part of its usual answer."""
    rest, answer = TABLE[name].writing.get(option, (None, TABLE[name].answer))
    return line(name, option, path, rest=rest), answer


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def gaps(name, actions):
    """The arguments on which the table and the parser disagree."""
    row = TABLE[name]
    kinds = {
        (paths.input_file, paths.input_graphs, paths.rule_source, paths.command_word): row.inputs,
        (paths.output_file,): row.files,
        (paths.output_folder, paths.state_file): row.stores,
        (None, str, Path): row.words,
    }
    free = [action for action in actions if action.nargs != 0 and not action.choices]
    types = {(action.option_strings or [action.dest])[-1]: action.type for action in free}
    found = set()
    for kind, listed in kinds.items():
        found |= {argument for argument in types if types[argument] in kind} ^ set(listed)
    if ("--time-limit" in types) != bool(row.limited or name in LIMITS_EACH_RUN):
        found.add("--time-limit")
    return found - READING_WORDS


def parser_of(name):
    return main._parser(name)._subparsers._group_actions[0].choices[name]


@pytest.mark.parametrize("name", main.COMMANDS)
def test_the_table_has_every_argument_that_could_name_a_file(name):
    assert gaps(name, parser_of(name)._actions) == set()


@pytest.mark.parametrize("kind", [None, Path, paths.output_file, paths.input_file])
def test_a_new_option_without_a_row_is_noticed(kind):
    parser = parser_of("export")
    parser.add_argument("--log", type=kind)
    parser.add_argument("--time-limit", type=float)
    assert gaps("export", parser._actions) == {"--log", "--time-limit"}


# Files that would be overwritten.


def other_names(name):
    os.link(name, "hard")
    os.symlink(name, "soft")
    os.symlink(".", "here")
    return [name, os.path.abspath(name), f"nowhere/../{name}", "hard", "soft", f"here/{name}"]


@pytest.mark.parametrize(
    ("name", "argument", "option"),
    [(name, argument, option) for name, argument in INPUTS for other, option in REPLACING if other == name],
)
def test_no_output_replaces_an_input_by_any_name(cli, no_work, name, argument, option):
    for spelling in other_names("g"):
        for source, output in (("g", spelling), (spelling, "g")):
            status, _, err = cli(*line(name, option, output, rest=TABLE[name].inputs[argument].format(source)))
            assert (status, "is the input" in err) == (2, True), (source, output)


@pytest.mark.parametrize(
    "arguments", ["verify in --state in/deep/g.gr", "judge --graphs in --junit in/deep/g.gr -- true"]
)
def test_no_output_replaces_a_graph_in_a_folder(cli, no_work, arguments):
    os.renames("g", "in/deep/g.gr")
    assert "is the input in/deep/g.gr" in cli(*arguments.split()).err


@pytest.fixture
def redirected():
    """Puts a file in the place of a descriptor of this process."""
    saved = {}

    def redirect(descriptor, path, mode):
        saved[descriptor] = os.dup(descriptor)
        with open(path, mode) as file:
            os.dup2(file.fileno(), descriptor)

    yield redirect
    for descriptor, copy in saved.items():
        os.dup2(copy, descriptor)
        os.close(copy)


@pytest.mark.parametrize(("name", "option"), REPLACING)
def test_no_output_replaces_the_file_on_standard_input(cli, no_work, redirected, name, option):
    redirected(0, "g", "r")
    for source in ("-", "/dev/stdin"):
        status, _, err = cli(*line(name, option, "g", rest=next(iter(TABLE[name].inputs.values())).format(source)))
        assert (status, "is the input" in err) == (2, True)


@pytest.mark.parametrize(("name", "argument"), [each for each in INPUTS if each != ("judge", "command")])
def test_standard_output_is_not_appended_to_an_input(cli, no_work, redirected, name, argument):
    redirected(1, "g", "a")
    status, _, err = cli(*line(name, rest=TABLE[name].inputs[argument].format("g")))
    assert (status, "standard output is the input g" in err) == (2, True)


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [(name, *pair) for name, row in TABLE.items() for pair in permutations([*row.files, *row.stores], 2)],
)
def test_two_outputs_never_share_a_file(cli, no_work, name, first, second):
    Path("x").touch()
    os.symlink("new", "dangling")
    pairs = [("x", spelling) for spelling in other_names("x")]
    pairs += [("new", "new"), ("new", "nowhere/../new"), ("new", "dangling"), ("-", "-")]
    if (name, first) in REPLACING:
        pairs.append(("new", "new/inside"))
    for one, other in pairs:
        assert cli(*line(name, first, one, second, other)).status == 2, (one, other)


def test_outputs_may_share_a_device_or_a_folder(cli):
    assert cli("trace", "g", "--jsonl", os.devnull, "--html", os.devnull).status == 0
    assert cli(*line("judge", "--junit", "out/report.xml", "--failures", "out")).status == 0


# Destinations that cannot be written.


@pytest.mark.parametrize(("name", "option"), FILES + STORES)
def test_a_destination_that_cannot_be_written_is_refused_before_the_work(cli, no_work, name, option):
    os.symlink("loop", "loop")
    with socket.socket(socket.AF_UNIX) as own:
        own.bind("socket")
    unwritable = ["g/x", "loop", "socket", "/proc/absent/x", "x" * 300, f"new/{'x' * 300}/x", "/dev/fd/999"]
    unwritable += [".", "new/", ""] if (name, option) in REPLACING else ["g", "/proc"]
    before = everything()
    for path in unwritable:
        status, _, err = cli(*line(name, option, path))
        assert (status, option in err, path in err) == (2, True, True), path
    assert everything() == before


def test_a_read_only_file_is_not_replaced(cli, no_work, monkeypatch):
    Path("kept").touch(0o444)
    if os.geteuid() == 0:  # who may write to anything
        monkeypatch.setattr(os, "access", lambda *_: False)
    assert "cannot write kept: Permission denied" in cli("trace", "g", "--html", "kept").err


def test_a_run_in_a_read_only_place_is_only_warned_about_the_default_folder(cli, monkeypatch):
    monkeypatch.chdir("/proc")
    status, _, err = cli(*line("judge"))
    assert (status, "warning: cannot write failures" in err) == (0, True)


def test_a_name_of_the_greatest_length_is_written(cli):
    assert cli("export", "g", "--map", name := "\u6f22" * 85).status == 0
    assert set(os.listdir()) == {"g", name}


@pytest.mark.parametrize(("name", "option"), FILES)
def test_a_full_device_is_named_and_the_answer_is_still_printed(cli, name, option):
    arguments, answer = writing(name, option, "/dev/full")
    status, out, err = cli(*arguments)
    assert (status, answer in out, "error: cannot write /dev/full: No space" in err) == (4, True, True)
    assert "written to /dev/full" not in err and "wrote /dev/full" not in err


@pytest.mark.parametrize(("name", "option"), FILES + STORES)
def test_a_disk_that_fills_up_costs_neither_the_answer_nor_the_old_file(cli, monkeypatch, name, option):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr("cluster_cli.commands.analyze._on_all_cores", lambda _: SHORT_ANALYSIS)
    monkeypatch.setattr("cluster_oracle.analysis.realise.realise", lambda _: LabelledGraph("ab", [(0, 1)]))
    if (name, option) in FILES:
        Path("out").write_text("old")
    arguments, answer = writing(name, option, "out")
    status, out, err = cli(*arguments)
    assert (status, answer in out, err.count("error: cannot write out")) == (4, True, 1)
    left = {str(path): content for path, content in everything().items() if content}
    assert left == {"g": P3.encode()} | ({"out": b"old"} if (name, option) in FILES else {})


def test_a_file_that_fails_midway_stops_neither_the_search_nor_the_other_files(cli):
    status, out, _ = cli("trace", "florentine", "--jsonl", "/dev/full", "--html", "p")
    assert (status, "Optimum: 10" in out, Path("p").exists()) == (4, True, True)


# Standard output.


@pytest.mark.parametrize(("name", "option"), FILES)
def test_a_dash_prints_just_what_the_file_would_hold(cli, name, option):
    to_file = cli(*writing(name, option, "./-")[0])
    content = Path("-").read_text()
    os.remove("-")
    to_dash = cli(*writing(name, option, "-")[0])
    assert TABLE[name].files[option] in content
    assert (to_dash.status, Path("-").exists()) == (to_file.status, False)
    if option == "--junit":  # it holds times
        assert to_dash.out.startswith("<?xml") and to_dash.out.rstrip().endswith("</testsuites>")
    else:
        assert to_dash.out == content


@pytest.mark.parametrize(("name", "option"), FILES + STORES)
def test_a_dash_is_refused_where_it_would_collide_or_cannot_serve(cli, no_work, name, option):
    status, _, err = cli(*line(name, option, "-", *(["--json"] if (name, option) in FILES else [])))
    assert (status, "standard output" in err) == (2, True)


def test_a_map_does_not_share_standard_output_with_the_encoding(cli):
    assert cli("export", "g", "--map", "-")[:2] == (2, "")


@pytest.mark.parametrize(
    "arguments", ["g --engine sat -k 1 --drat -", "lesmis --certificate - --time-limit 0"], ids=["yes", "no time"]
)
def test_the_solution_is_printed_if_no_proof_takes_its_place(cli, arguments):
    Path("s").write_text(cli("solve", *arguments.split()).out)
    assert cli("check", arguments.split()[0], "s").status == 0


@pytest.mark.parametrize("name", TABLE)
def test_a_short_write_is_noticed_without_buffering(name):
    """For `solve` and `export` the limit falls within the only write, so no later one is there to fail."""
    room = 2**20  # for temporary files
    with open("log", "ab") as log:
        log.truncate(room - 2)
        run = subprocess.run(
            [*COMMAND, *line(name)],
            stdout=log,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        )
    assert run.returncode == 4
    assert run.stderr.endswith(b"error: cannot write to standard output: File too large\n")


def test_files_are_written_though_standard_output_fails():
    with open("/dev/full", "w") as full:
        run = subprocess.run([*COMMAND, "solve", "g", "--clusters", "t"], stdout=full)
    assert (run.returncode, Path("t").read_text().count("\n")) == (4, 4)


def full_pipe():
    """Its writing end does not block, as some callers leave it."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with suppress(BlockingIOError):
        while True:
            os.write(writer, bytes(select.PIPE_BUF))
    return reader, writer


@pytest.fixture
def terminated_when_stalled(monkeypatch):
    """One SIGTERM, sent when the command first has to wait for a reader."""
    from cluster_cli import streams

    wait = streams.wait_for_reader
    sent = []

    def watched(is_ready_within):
        if not sent and not is_ready_within(0):
            sent.append(True)
            signal.raise_signal(signal.SIGTERM)
        wait(is_ready_within)

    for module in ("streams", "outputs"):
        monkeypatch.setattr(f"cluster_cli.{module}.wait_for_reader", watched)
    monkeypatch.setattr(streams, "_POLL_SECONDS", 0.001)


@pytest.mark.parametrize("name", TABLE)
def test_one_signal_ends_a_command_whose_output_nobody_reads(monkeypatch, terminated_when_stalled, name):
    reader, writer = full_pipe()
    os.set_blocking(writer, True)
    with open(reader), open(writer, "w") as stalled, monkeypatch.context() as patch:
        patch.setattr("sys.stdout", stalled)
        assert main.main(line(name)) == 130


@pytest.mark.parametrize(("name", "option"), FILES)
def test_one_signal_ends_the_wait_for_a_named_pipe(cli, terminated_when_stalled, name, option):
    os.mkfifo("pipe")
    assert cli(*writing(name, option, "pipe")[0]).status == 130


def test_a_real_signal_ends_solve_with_both_streams_stalled_and_keeps_its_file():
    Path("many").write_text("".join(f"{'a' * 999}{i} b{i}\nb{i} {'c' * 999}{i}\n" for i in range(100)))
    arguments = [*COMMAND, "solve", "many", "--clusters", "t"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, bufsize=0) as process:
        assert process.stdout.readline().startswith(b"read many") and process.stdout.read(1)
        process.terminate()
        assert (process.wait(60), Path("t").read_text().count("\n")) == (130, 301)


def test_a_slow_reader_gets_everything_even_through_a_pipe_that_does_not_block():
    reader, writer = full_pipe()
    with open(reader, "rb") as pipe, subprocess.Popen([*COMMAND, "solve", "g"], stdout=writer) as process:
        os.close(writer)
        time.sleep(1)
        assert (pipe.read().lstrip(b"\0"), process.wait()) == (b"b c\n", 0)


# Limits.


@pytest.mark.parametrize(("name", "rest"), [(name, rest) for name, row in TABLE.items() for rest in row.limited])
def test_a_time_limit_ends_whatever_the_command_is_doing(cli, monkeypatch, name, rest):
    os.mkfifo("never")
    with open(os.open("never", os.O_RDWR)) as silent:
        monkeypatch.setattr("sys.stdin", silent)
        result = cli(*line(name, "--time-limit", "0.1", rest=rest))
    assert (result.status, "time" in result.out + result.err) == (3, True)
    if "--json" in rest.split():
        assert result.json["status"] == "unknown"


@pytest.mark.parametrize(
    ("step", "arguments", "printed"),
    [
        ("cluster_cli.display.terminal.show", "trace g", "tsur on 3 vertices"),
        ("cluster_cli.display.page.render", "trace g --html p", "tsur on 3 vertices"),
        ("cluster_cli.commands.trace.trace_rule", "trace g --rule P3 --at a,b,c", ""),
        ("cluster_cli.commands.trace.read_trace", f"trace {SAMPLES / 'trace-v1-b5.jsonl'}", ""),
        ("cluster_oracle.engines.runner.estimate", "solve g --engine sat", ""),
        ("cluster_cli.answer_files.deleted_by", "check g g", "unknown: the solution could not be checked"),
    ],
)
def test_a_time_limit_ends_a_step_that_never_looks_at_the_clock(cli, monkeypatch, step, arguments, printed):
    monkeypatch.setattr(step, lambda *_, **__: time.sleep(60))
    status, out, err = cli(*shlex.split(arguments), "--time-limit", 0)
    assert (status, printed in out, "time" in out + err, os.listdir()) == (3, True, True, ["g"])


def test_a_solve_that_had_time_to_search_keeps_its_solution_however_slow_the_machine(cli, monkeypatch):
    estimate = runner.estimate
    monkeypatch.setattr(runner, "estimate", lambda *arguments: time.sleep(2.2) or estimate(*arguments))
    assert cli("solve", "g", "--engine", "sat", "--time-limit", 1, "--json").json["cost"] == 2


def test_a_search_leaves_time_for_its_page(cli, monkeypatch):
    def search(graph, sink, *_, **__):
        sink({"type": "header", "algorithm": "tsur", "vertices": list(graph.labels), "edges": graph.edges})
        time.sleep(3.9)
        pytest.fail("the search kept all the time")

    monkeypatch.setattr("cluster_cli.commands.trace.trace_search", search)
    monkeypatch.setattr("cluster_cli.commands.trace._page", lambda _: "page")
    assert (cli("trace", "g", "--html", "p", "--time-limit", 4).status, Path("p").read_text()) == (3, "page")


@pytest.mark.parametrize("name", TABLE)
@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        OSError(12, "Cannot allocate memory"),
        EngineError("a solver process failed:\nTraceback (most recent call last):\nMemoryError: std::bad_alloc\n"),
    ],
    ids=["here", "system", "worker"],
)
def test_a_lack_of_memory_is_said_in_one_line(cli, monkeypatch, name, error):
    def run(_):
        raise error

    monkeypatch.setattr(f"cluster_cli.commands.{name.replace('-', '_')}.run", run)
    status, _, err = cli(*line(name))
    assert (status, err.startswith("error: out of memory"), err.count("\n")) == (4, True, 1)


def test_memory_that_really_runs_out_is_said_in_one_line():
    Path("g.json").write_text('{"nodes": [' + "[[[[]]]]," * 1_000_000 + "[]]}")
    run = subprocess.run(
        [*COMMAND, "solve", "g.json"],
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (150 << 20, 150 << 20)),
    )
    assert (run.returncode, run.stderr.startswith(b"error: out of memory"), run.stderr.count(b"\n")) == (4, True, 1)
