"""Signs that the names in a list are not the vertices that were meant. Otherwise a name may hold anything."""

from __future__ import annotations

import re
import unicodedata

from ..reading.builder import Builder
from ..reading.cells import as_number, is_gap, is_whole
from ..reading.errors import InputError
from ..reading.options import Options
from ..reading.source import Source
from ..text import excerpt
from .table import Row, Table

MULTILINE = "networkx's multiline adjacency list is not read; save the graph with write_adjlist or write_edgelist"
_AS_WRITTEN = "pass --format edgelist to take names as they are written"
_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))
_DIMACS_EDGE = re.compile(r"e \d+ \d+( |$)")
_ARROW = re.compile(r"<?(--+|[-=]+>)")
_SEVERAL_NUMBERS = re.compile(r"[-\d.]+([\s;|]+[-\d.]+)+")
_MARKDOWN_RULE = re.compile(r":?---+:?")
_ATTRIBUTES = re.compile(r"\{('.*': .*)?\}")
_SPACE = re.compile(r"[\u00a0\u2000-\u200a\u202f]")
_UNSEEN = re.compile(r"[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_LEAST_NUMBERED = 3  # vertices with numbers, among which NA is a gap rather than a name
_MOST_GAP_SPELLINGS = 2
_SAMPLE = 200  # rows
_SHOWN = 40  # characters of a name


def check_rows(table: Table, rows: list[Row], options: Options) -> None:
    """Refuse DIMACS without its header, and a guessed delimiter that cuts most rows wrongly, as in `(1, 2)`."""
    sample = rows[:_SAMPLE]
    if len(sample) > 1 and not options.columns and all(_DIMACS_EDGE.match(" ".join(row[1])) for row in sample):
        cause = "these are DIMACS edge lines, but the header 'p edge VERTICES EDGES' is missing"
        raise table.source.error(rows[0][0], cause)
    if options.format or options.delimiter:
        return
    suspect = [(number, sign) for number, fields in sample if (sign := _sign_of_wrong_split(fields, table.delimiter))]
    wrong = [(number, sign) for number, sign in suspect if '"' not in table.source.line(number)]
    if 2 * len(wrong) > len(sample):
        number, sign = wrong[0]
        way_out = "leave only two names and a delimiter between them, and put double quotes around such names"
        raise table.source.error(number, f"{sign}, so the line was split in the wrong place; {way_out}")


def _sign_of_wrong_split(fields: list[str], delimiter: str) -> str | None:
    if delimiter == "\t":  # no name holds a tab
        return None
    for i, name in enumerate(fields[:2]):
        if name.isalnum():
            continue
        rest = "".join(fields[i + 1 :])
        for opening, closing in _BRACKETS:
            is_left_open = name.startswith(opening) and closing not in name
            if is_left_open and rest.count(closing) > rest.count(opening):
                return f"{excerpt(name)} opens a bracket that a later field closes"
        if (rest and _ARROW.fullmatch(name)) or _SEVERAL_NUMBERS.fullmatch(name):
            return f"{excerpt(name)} holds a separator"
    return None


def check_names(source: Source, builder: Builder, delimiter: str) -> None:
    names = list(map(str, builder.index))
    unusual = [name for name in names if not name.isalnum()]
    if any(name[0] in "#%" for name in unusual):
        _check_comments(source, builder, delimiter)
    for name in unusual:
        if cause := _sign_of_other_format(name, builder, delimiter):
            raise _refusal(source, name, cause)
    if builder.options.format is None:
        _check_numbering(source, names)
    if not all(map(str.isascii, names)):
        _note_lookalikes(builder, names)


def _check_comments(source: Source, builder: Builder, delimiter: str) -> None:
    for number, line in source.content(comments=""):
        first = line.split(None if delimiter == " " else delimiter)[0]
        if first.startswith(("#", "%")) and first in builder.index:
            cause = f"this could be a comment or an edge of the vertex {excerpt(first)}; put quotes around names"
            raise source.error(number, f"{cause} that start with # or %")


def _sign_of_other_format(name: str, builder: Builder, delimiter: str) -> str | None:
    if builder.options.format != "edgelist" and _ATTRIBUTES.fullmatch(name):
        return f"looks like attributes, and {MULTILINE}"
    if builder.options.format:
        return None
    if delimiter == "|" and _MARKDOWN_RULE.fullmatch(name):
        return "looks like the line under a Markdown header; remove that line"
    bare = name.strip(",;")  # a line typed as `a, b` among lines such as `a c` would make two vertices of one
    if delimiter == " " and bare != name and bare in builder.index:
        return f"could be the vertex {excerpt(bare)} or another; mend it, or {_AS_WRITTEN}"
    return None


def _check_numbering(source: Source, names: list[str]) -> None:
    """Spreadsheets and data frames respell numbers and fill gaps, which would make vertices that nobody meant."""
    whole = set(filter(is_whole, names))
    others = [name for name in names if name not in whole] if whole else []
    mostly_numbered = len(whole) >= _LEAST_NUMBERED and len(others) <= _MOST_GAP_SPELLINGS
    for name in others:
        value = as_number(name)
        if value is not None and value.is_integer() and str(int(value)) in whole:
            raise _refusal(source, name, f"could be the vertex {int(value)} or another; mend it, or {_AS_WRITTEN}")
        if mostly_numbered and (is_gap(name) or name.lower() == "inf"):
            raise _refusal(source, name, f"could be a vertex or a missing value; mend it, or {_AS_WRITTEN}")


def _note_lookalikes(builder: Builder, names: list[str]) -> None:
    """Text from two sources may write one name in two ways that no editor shows apart. They stay two vertices."""
    first_with_look: dict[str, str] = {}
    for name in names:
        look = name if name.isascii() else unicodedata.normalize("NFC", _UNSEEN.sub("", _SPACE.sub(" ", name)))
        other = first_with_look.setdefault(look, name)
        if other != name:
            builder.remarks.add(f"{other[:_SHOWN]!a} and {name[:_SHOWN]!a} look alike, but are read as two vertices")
            return


def _refusal(source: Source, name: str, cause: str) -> InputError:
    return source.error(source.line_with(name), f"{excerpt(name)} {cause}")
