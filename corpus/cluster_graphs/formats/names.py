"""Names in an edge list that are probably not the vertices that were meant."""

from __future__ import annotations

import re
import unicodedata

from ..text import excerpt
from .builder import Builder
from .errors import InputError
from .source import Source, as_number, is_whole

_GAPS = ("nan", "na", "n/a", "null", "none", "inf", "-", "?")
_AS_WRITTEN = "pass --format edgelist to take names as they are written"
_STRAY = re.compile(r"^[,;|]|[,;|]$|^\d+:$|\t|\{['\"]|^<?(--+|[-=]+>)$")
_NUMBERS = re.compile(r"[-\d.]+([\s;|]+[-\d.]+)+")
_SPACE = re.compile(r"[\u00a0\u2000-\u200a\u202f]")
_UNSEEN = re.compile(r"[\u00ad\u200b\u200e\u200f\u2060\ufeff]")


def check_names(source: Source, builder: Builder, delimiter: str) -> None:
    names = builder.index
    if any(str(name)[0] in "#%" for name in names):
        for number, line in enumerate(source.lines, start=1):
            first = line.strip().split(None if delimiter == " " else delimiter)[:1]
            if first and first[0].startswith(("#", "%")) and first[0] in names:
                cause = f"this could be a comment or an edge of the vertex {excerpt(first[0])}; put quotes around names"
                raise source.error(number, f"{cause} that start with # or %")
    if builder.options.format != "edgelist":
        _check_attributes(source, list(map(str, names)))
        _check_splits(source, [name for name in map(str, names) if not name.isalnum()], builder.options.delimiter)
    if builder.options.format is None and not all(map(is_whole, map(str, names))):
        texts = list(map(str, names))
        _check_numbering(source, texts)
    if not source.text.isascii():
        _note_lookalikes(builder)


def _check_splits(source: Source, names: list[str], delimiter: str | None) -> None:
    """A name that was not in quotes must not look like a piece of a longer one, or like several fields."""
    quotes = any(name[0] == "'" for name in names) and any(name[-1] == "'" for name in names)
    for name in names:
        text = name.replace("\x1b[", "")  # a colour code has no closing bracket
        if any(text.count(opening) != text.count(closing) for opening, closing in ("()", "[]", "{}")):
            sign = "an unbalanced bracket"
        elif (quotes and (name[0] == "'") != (name[-1] == "'")) or (
            name.count('"') % 2 and not re.search(r'\d"', name)
        ):
            sign = "an unbalanced quote"
        elif _STRAY.search(name) or (delimiter is None and _NUMBERS.fullmatch(name)):
            sign = "a stray separator"
        else:
            continue
        if '"' + name.replace('"', '""') + '"' not in source.text:
            cause = f"has {sign}, so the line was split in the wrong place; leave only two names and a delimiter"
            raise _refusal(source, name, f"{cause} between them, and put double quotes around such names")


def _note_lookalikes(builder: Builder) -> None:
    """Text from two sources may write one name in two ways that no editor shows apart. They stay two vertices."""
    first_with_look: dict[str, str] = {}
    for name in map(str, builder.index):
        look = name if name.isascii() else unicodedata.normalize("NFC", _UNSEEN.sub("", _SPACE.sub(" ", name)))
        if (other := first_with_look.setdefault(look, name)) != name:
            builder.remarks.add(f"{other[:40]!a} and {name[:40]!a} look alike, but are read as two vertices")
            return


def _check_attributes(source: Source, names: list[str]) -> None:
    """networkx's multiline adjacency lists have rows of two fields too: a neighbour and its attributes."""
    for name in names:
        if name[0] == "{" and re.fullmatch(r"\{('.*': .*)?\}", name):
            doubt = "looks like attributes, as in networkx's multiline adjacency list, which is not read"
            raise _refusal(source, name, f"{doubt}; save the graph with write_adjlist or write_edgelist")


def _check_numbering(source: Source, names: list[str]) -> None:
    """Spreadsheets and data frames respell numbers and fill gaps, which would make vertices that nobody meant."""
    whole = set(filter(is_whole, names))
    odd = [name for name in names if name not in whole]
    for name in odd if whole else ():
        value = as_number(name)
        if value is not None and value.is_integer() and str(int(value)) in whole:
            doubt = f"could be the vertex {int(value)} or another"
        elif name.lower() in _GAPS and len(odd) < 3 <= len(whole):
            doubt = "could be a vertex or a missing value"
        else:
            continue
        raise _refusal(source, name, f"{doubt}; mend it, or {_AS_WRITTEN}")


def _refusal(source: Source, name: str, cause: str) -> InputError:
    return source.error(source.line_at(max(0, source.text.find(name))), f"{excerpt(name)} {cause}")
