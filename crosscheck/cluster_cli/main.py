"""From the arguments to a subcommand, and from its outcome to an exit status."""

from __future__ import annotations

import argparse
import errno
import importlib
import re
import sys
import traceback
from collections.abc import Sequence

from cluster_graphs import __version__
from cluster_graphs.files import WriteError
from cluster_graphs.formats import InputError
from cluster_graphs.user_rules import RuleError
from cluster_oracle.auto.kernels.compiled import how_they_run
from cluster_oracle.errors import EngineError, LostCluster

from . import outputs, paths
from .common import Exit, OutOfTime, UsageError, say
from .signals import Stop, raising_interrupts
from .streams import LostOutput, guarded_streams, require_standard_output

COMMANDS = {
    "solve": "minimise the deletions, or decide for a given k",
    "verify": "cross-check every engine, on the corpus by default",
    "trace": "show how the paper's algorithm gets there",
    "replay": "check a saved trace, step by step",
    "check": "judge one answer, solver's model, certificate or DRAT proof",
    "judge": "judge another solver",
    "check-rule": "test a branching or reduction rule of your own",
    "analyze": "recompute a running-time bound",
    "export": "write a graph's encoding as CNF, WCNF, OPB, LP or MPS",
    "corpus": "list the corpus, or export it as fixtures",
}
_EXAMPLES = (
    ("solve a graph", "cluster-deletion solve karate"),
    ("test your own solver", "cluster-deletion judge -- ./my-solver"),
    ("see a command's options and examples", "cluster-deletion trace --help"),
)
_EXITS = (
    "exit status: 0 done, yes or right; 1 no, wrong or disagreement; 2 bad input or\n"
    "usage; 3 undecided within a limit; 4 our own failure; 130 interrupted"
)
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# As the last line of an error says it, in Python, in a solver's C++, or in loading a library.
_NO_MEMORY = re.compile("MemoryError|bad_alloc|Cannot allocate memory|[Mm]emory allocation|failed to map segment")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    with guarded_streams():
        try:
            with raising_interrupts():
                try:
                    return _run(arguments)
                finally:
                    sys.stdout.flush()
                    require_standard_output()
        except (KeyboardInterrupt, Exception) as error:
            if _is_interrupt(error):
                say("interrupted")
                return Exit.INTERRUPTED
            return _explain(error)


def _run(arguments: list[str]) -> int:
    parser = _parser(arguments[0] if arguments else None)
    if not arguments:
        parser.print_help()
        return Exit.USAGE
    args = parser.parse_args(arguments)
    paths.check(args)
    with outputs.noting_failures(args) as unwritten:
        status = args.run(args)
    if unwritten:
        return Exit.INTERRUPTED if Stop.is_asked else Exit.INTERNAL
    return int(status)


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    """Only the chosen command is imported, which keeps start-up short."""
    parser = argparse.ArgumentParser(
        prog="cluster-deletion",
        description="Remove the fewest edges so that every component is a clique.",
        epilog=_epilog(_EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__} ({how_they_run()})")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=summary,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        if name == chosen:
            module = importlib.import_module(f"{__package__}.commands.{name.replace('-', '_')}")
            module.configure(command)
            command.epilog = _epilog(module.EXAMPLES)
            command.add_argument("--json", action="store_true", help="print one JSON object on standard output")
            command.set_defaults(run=module.run, readings=[], actions=command._actions)
    return parser


def _epilog(examples: Sequence[tuple[str, str]]) -> str:
    lines = ["examples:"]
    for purpose, command in examples:
        lines += [f"  # {purpose}", f"  {command}"]
    return "\n".join([*lines, "", _EXITS])


def _explain(error: BaseException) -> int:
    """Tell the user what went wrong, and choose the exit status."""
    if isinstance(error, LostOutput) and error.reader_left:  # as `head` does, once it has its lines
        return Exit.READER_LEFT
    if isinstance(error, OutOfTime):
        say(f"unknown: {error}")
        return Exit.UNDECIDED
    if isinstance(error, InputError | UsageError | RuleError):
        say(f"error: {error}")
        return Exit.USAGE
    if cause := _lack(error):
        say(f"error: {cause}")
        return Exit.INTERNAL
    if isinstance(error, OSError) and error.strerror:
        say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error.strerror}")
        return Exit.USAGE
    details = str(error) if isinstance(error, EngineError) else traceback.format_exc()
    for line in f"internal error, so there is no answer: {details}".splitlines():
        say(line)
    return Exit.INTERNAL


def _lack(error: BaseException) -> str | None:
    """What the machine could not give us, if that is the cause."""
    if isinstance(error, LostOutput | LostCluster | WriteError):
        return str(error)
    if isinstance(error, OSError) and error.errno in _NO_ROOM:
        return f"cannot write a temporary file: {error.strerror}; TMPDIR names another folder for them"
    if isinstance(error, MemoryError) or _NO_MEMORY.search(str(error).strip().rpartition("\n")[2]):
        _release_memory(error)
        return "out of memory: this input needs more than the machine, or a limit such as `ulimit -v`, allows"
    return None


def _release_memory(error: BaseException | None) -> None:
    """A traceback holds on to all that the work had built, and printing needs a little."""
    while error:
        error.__traceback__ = None
        error = error.__context__


def _is_interrupt(error: BaseException) -> bool:
    """PySAT turns Ctrl-C into an error of its own, and a signal also ends the wait for a reader."""
    if Stop.is_asked and isinstance(error, LostOutput | InterruptedError):
        return True
    from_pysat = type(error).__module__ in ("pysolvers", "pycard")
    return isinstance(error, KeyboardInterrupt) or (from_pysat and "interrupt" in str(error))
