"""What the subcommands share: exit statuses, messages and argument types."""

from __future__ import annotations

import argparse
import json
import math
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from enum import IntEnum

from cluster_graphs.text import plain
from cluster_oracle.processes.clock import Clock


class Exit(IntEnum):
    OK = 0
    WRONG = 1
    USAGE = 2
    UNDECIDED = 3
    INTERNAL = 4
    INTERRUPTED = 130  # 128 + SIGINT, as a shell would report it
    READER_LEFT = 141  # 128 + SIGPIPE


class UsageError(Exception):
    """The arguments ask for something that cannot be done."""


class OutOfTime(Exception):
    """The time limit came before there was anything to report."""


@contextmanager
def as_usage_error() -> Iterator[None]:
    """For library calls whose ValueError is about an argument that the user chose."""
    try:
        yield
    except ValueError as error:
        raise UsageError(str(error)) from None


def say(message: str) -> None:
    print(plain(message), file=sys.stderr, flush=True)


def print_json(data: Mapping[str, object], args: argparse.Namespace) -> None:
    """`input` says how the graph was read. For a command that takes several, it is a list."""
    result = dict(data)
    if args.readings:
        takes_several_graphs = "graphs" in args
        result["input"] = args.readings if takes_several_graphs else args.readings[-1]
    print(json.dumps(result))


def seconds(text: str) -> float:
    value = float(text)
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number of seconds, zero or more")
    return value


def natural(text: str) -> int:
    value = int(text)
    if value < 0:
        raise argparse.ArgumentTypeError(f"{text} is negative")
    return value


def positive(text: str) -> int:
    value = int(text)
    if value < 1:
        raise argparse.ArgumentTypeError(f"{text} is not 1 or more")
    return value


def undecided(clock: Clock) -> Exit:
    return Exit.INTERRUPTED if clock.interrupted else Exit.UNDECIDED
