"""Arguments that name files. An argument's type says what is done with the file, and `check` vets them all at once."""

from __future__ import annotations

import argparse
import os
import shutil
import stat
from collections.abc import Callable, Iterator
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

from cluster_graphs.files import Name, WriteError, located, require_writable

from .common import UsageError, say
from .inputs import graphs_in

_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1


def input_file(text: str) -> str:
    """A file that is read, or - for standard input."""
    return text


def input_graphs(text: str) -> str:
    """The same, or a folder of graphs."""
    return text


def rule_source(text: str) -> str:
    """FILE.py:NAME, whose file is read."""
    return text


def file_of_rule(source: str) -> str:
    return source.rpartition(":")[0]


def command_word(text: str) -> str:
    """A word of someone's command, which may name their program or its script."""
    return text


def output_file(text: str) -> str:
    """A file that is written, or - for standard output."""
    if not text or text.endswith("/") or os.path.isdir(text):
        raise argparse.ArgumentTypeError(f"give the name of a file, not {text!r}")
    return text


def state_file(text: str) -> Path:
    """A file that is written, and read again by the next run."""
    return _not_standard_output(output_file(text), "a file that is read back")


def output_folder(text: str) -> Path:
    return _not_standard_output(text, "a folder")


def _not_standard_output(text: str, what: str) -> Path:
    if text == "-":
        raise argparse.ArgumentTypeError(f"standard output cannot stand for {what}; for one called -, write ./-")
    return Path(text)


class Destination(NamedTuple):
    option: str
    path: Name
    is_folder: bool
    is_default: bool

    def __str__(self) -> str:
        return f"{self.option} {self.path}"


def destinations(args: argparse.Namespace) -> list[Destination]:
    return [
        Destination(action.option_strings[-1], path, action.type is output_folder, path is action.default)
        for action, path in _given(args, output_file, state_file, output_folder)
    ]


def check(args: argparse.Namespace) -> None:
    """Refuse, before any work, what would lose an input or an output."""
    outputs = destinations(args)
    _protect_inputs(args, outputs)
    for first, second in permutations(outputs, 2):
        _keep_apart(first, second)
    for output in outputs:
        if output.path != "-":
            _require_writable(output)
        elif args.json:
            raise UsageError(f"{output} and --json both need standard output; give {output.option} a file")


def _protect_inputs(args: argparse.Namespace, outputs: list[Destination]) -> None:
    named = [name for _, name in _given(args, input_file, input_graphs)]
    named += [file_of_rule(source) for _, source in _given(args, rule_source)]
    if lost := _regular_file_among(named, _status("-", _STANDARD_OUTPUT)):
        raise UsageError(f"standard output is the input {lost}; send it to another file")
    for output in outputs:
        status = _status(output.path, _STANDARD_OUTPUT)
        if status and not output.is_folder and (lost := _regular_file_among([*named, *_implied(args)], status)):
            raise UsageError(f"{output} is the input {lost}; writing there would lose it")


def _implied(args: argparse.Namespace) -> Iterator[str]:
    """The inputs that no argument of ours names outright."""
    for _, name in _given(args, input_graphs):
        if os.path.isdir(name):
            yield from graphs_in(name)
    for _, word in _given(args, command_word):
        yield from (name for name in (word, shutil.which(word)) if name and name != "-")


def _regular_file_among(inputs: list[str], output: os.stat_result | None) -> str | None:
    """The input that is this file. A terminal or a socket is rightly both read and written."""
    if output and stat.S_ISREG(output.st_mode):
        for name in inputs:
            if (status := _status(name, _STANDARD_INPUT)) and os.path.samestat(status, output):
                return "on standard input" if name == "-" else name
    return None


def _keep_apart(first: Destination, second: Destination) -> None:
    if first.path == second.path == "-":
        raise UsageError(f"{first} and {second} both need standard output; give one of them a file")
    if first.is_folder:
        return
    statuses = _status(first.path, _STANDARD_OUTPUT), _status(second.path, _STANDARD_OUTPUT)
    if statuses[0] and statuses[1]:
        collide = os.path.samestat(statuses[0], statuses[1]) and not stat.S_ISCHR(statuses[0].st_mode)
    else:  # the first may also be in the place of a folder that the second needs
        collide = "-" not in (first.path, second.path) and located(second.path).is_relative_to(located(first.path))
    if collide:
        raise UsageError(f"one file cannot hold both {first} and {second}")


def _require_writable(output: Destination) -> None:
    """A default folder is needed only if something fails, so a run in a read-only place is not refused for it."""
    try:
        require_writable(output.path, output.is_folder)
    except WriteError as error:
        if not output.is_default:
            raise UsageError(f"{output.option}: {error}") from None
        say(f"warning: {error}; {output.option} names another place")


def _status(path: Name, standard_stream: int) -> os.stat_result | None:
    try:
        return os.fstat(standard_stream) if path == "-" else located(path).stat()
    except OSError:
        return None


def _given(args: argparse.Namespace, *types: Callable[[str], Name]) -> Iterator[tuple[argparse.Action, str]]:
    for action in args.actions:
        if action.type in types and (value := getattr(args, action.dest)) is not None:
            yield from ((action, each) for each in (value if isinstance(value, list) else [value]))
