"""Which rows of a table are edges, and which columns are their ends. Whatever the evidence leaves open is refused."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..text import excerpt
from . import headings
from .contents import Contents
from .source import Options, Source, as_number, is_whole
from .table import Row, Table

_HEADER_WITHIN = 10  # rows
_SAMPLE = 20_000  # rows that serve as evidence
_LISTED = 12  # headings in a message
_HEADER_OR_EDGE = {"as a header": {"header": True}, "as an edge": {"header": False}}


@dataclass(frozen=True)
class Columns:
    """The edges start at row `start`. `header` has a heading for each column, if there are any."""

    start: int = 0
    header: list[str] | None = None
    ends: tuple[int, int] = (0, 1)
    weight: int | None = None

    def name(self, column: int) -> str | int:
        return self.header[column] if self.header and column < len(self.header) else column + 1


def find_columns(table: Table, rows: list[Row], options: Options) -> Columns:
    source = table.source
    if not rows:
        return Columns()
    if "0" in (options.columns or ()):
        raise source.error(rows[0][0], "--columns counts positions from 1")
    found = _find_header(table, rows, options)
    body = rows[found.start : found.start + _SAMPLE]
    if found.header and options.format != "edgelist" and _has_unheaded_row_names(source, found.header, body):
        found = replace(found, header=["", *found.header])
    header = found.header or []
    found = replace(found, weight=headings.weight_column(header))
    if options.columns:
        x, y, *weight = (_position(source, rows, header, name) for name in options.columns)
        if len({x, y, *weight}) < len(options.columns):
            raise source.error(rows[0][0], "--columns names one column twice")
        found = replace(found, ends=(x, y), weight=weight[0] if weight else found.weight)
    elif named := headings.named_ends(header):
        if named[1:]:
            raise source.doubt(rows[0][0], "several pairs of headings could be the ends", _as_ends(found, named))
        found = replace(found, ends=named[0])
        if not found.start and len(header) == 3 and found.ends == (0, 1):  # a comment's third word may be anything
            found = replace(found, weight=2)
    elif body:
        found = _by_content(source, body, found, options)
    if options.threshold is not None and found.weight is None and body:
        numeric = (i for i, cell in enumerate(body[0][1]) if i not in found.ends and as_number(cell) is not None)
        ends = [str(i + 1) for i in found.ends]
        readings = {f"by column {found.name(i)!r}": {"columns": (*ends, str(i + 1))} for i in numeric}
        raise source.doubt(body[0][0], "--threshold needs weights, and no column is known to hold them", readings)
    return found


def _find_header(table: Table, rows: list[Row], options: Options) -> Columns:
    source, (number, first) = table.source, rows[0]
    if options.header is False:
        return Columns()
    wanted = {name.lower() for name in options.columns or () if not is_whole(name)}

    def is_known(fields: list[str]) -> bool:
        return bool(wanted & {field.lower() for field in fields}) if wanted else bool(headings.named_ends(fields))

    known = [i for i, (_, fields) in enumerate(rows[:_HEADER_WITHIN]) if is_known(fields)]
    # A title can mention both headings in passing, so prefer a row that is as wide as the one after it.
    if known:
        i = min(known, key=lambda i: len(rows[i][1]) != len(rows[min(i + 1, len(rows) - 1)][1]))
        return Columns(i + 1, rows[i][1]) if options.header or wanted or _is_header(source, rows, i) else Columns()
    if options.header or (len(first) > 2 and not first[0]):  # data frames save their row names under an empty heading
        return Columns(1, first)
    comment = table.comment_above(number)
    # Among words that only spaces part, "from to" may be a piece of any sentence.
    plain = (
        wanted or table.delimiter != " " or (len(comment) == len(first) and headings.named_ends(comment) == [(0, 1)])
    )
    if len(comment) >= len(first) > 1 and is_known(comment) and plain:
        return Columns(0, comment)
    return Columns(1, first) if _is_unknown_header(source, rows, options) else Columns()


def _is_unknown_header(source: Source, rows: list[Row], options: Options) -> bool:
    """Is a first row with no known heading a header all the same?"""
    (number, first), others = rows[0], rows[1:_SAMPLE]
    names = {name for _, fields in others for name in fields[:3]}
    unused = bool(others) and names.isdisjoint(first)
    default = headings.are_default(first)
    if unused and default and first[0] != "0" and not any(re.fullmatch(r"[VX]\d+", name) for name in names):
        return True
    above_numbers = (unused or headings.weight_column(first) == 2) and headings.is_text_above_numbers(first, others)
    if above_numbers and len(first) > 2:
        return True
    x, y = (int(name) - 1 if is_whole(name) else 0 for name in (options.columns or ("1", "2"))[:2])
    if first == ["0", "1", "2"] and others and " " in source.lines[number - 1] and is_whole("".join(others[0][1])):
        doubtful = False  # data frames seldom use spaces, and people often type this edge
    elif others:
        doubtful = headings.stands_out(first, others, (x, y), len(rows) - 1)
    else:  # an empty data frame
        doubtful = default and (first != ["0", "1"] or source.lines[number - 1][0].isspace())
    if doubtful and (options.format is None or above_numbers):
        raise source.doubt(number, f"{excerpt(' '.join(first))} could be a header or an edge", _HEADER_OR_EDGE)
    return False


def _has_unheaded_row_names(source: Source, header: list[str], body: list[Row]) -> bool:
    """As R's write.table saves them: numbered or in quotes."""
    if not body or any(len(fields) != len(header) + 1 for _, fields in body):
        return False
    return headings.counts_rows([fields[0] for _, fields in body]) or source.lines[body[0][0] - 1][:1] == '"'


def _is_header(source: Source, rows: list[Row], at: int) -> bool:
    """Headings can be the names of vertices too, and what is above them can be edges instead of a title."""
    number, fields = rows[at]
    ends = headings.named_ends(fields)[0]
    own = [fields[i] for i in ends]
    names = {row[i] for _, row in rows[at + 1 : _SAMPLE] if row != fields for i in ends if i < len(row)}
    above = {name for _, row in rows[:at] if len(row) == len(fields) for name in row}
    stem = own[0][:-1]
    if stem == own[1][:-1] and any(re.fullmatch(rf"{re.escape(stem)}(\d+|.)", name) for name in names | above):
        return False  # node1, node2, node3, ...
    if headings.weight_column(fields) is None and (names & {*own, *above} or above & set(own)):
        raise source.doubt(number, f"{excerpt(' '.join(fields))} could be a header or an edge", _HEADER_OR_EDGE)
    return True


def _position(source: Source, rows: list[Row], header: list[str], name: str) -> int:
    width = max(len(header), *(len(fields) for _, fields in rows[:_SAMPLE]))
    if is_whole(name):
        if int(name) > width:
            raise source.error(rows[0][0], f"--columns asks for column {name}, but the table has {width}")
        return int(name) - 1
    matches = [i for i, h in enumerate(header) if h == name] or [
        i for i, h in enumerate(header) if h.lower() == name.lower()
    ]
    if len(matches) != 1:
        listed = ", ".join(excerpt(heading, 24) for heading in (header or rows[0][1])[:_LISTED])
        cause = f"{'several columns are' if matches else 'no column is'} headed {excerpt(name)}"
        raise source.error(rows[0][0], f"{cause}; the first row has {listed}")
    return matches[0]


def _by_content(source: Source, body: list[Row], found: Columns, options: Options) -> Columns:
    """The first two columns are the ends, and a numeric third the weight, unless the contents cast doubt on that."""
    header = found.header or []
    first = int(len(header) > 2 and not header[0])  # after any row names
    contents = Contents(body, first, spaced=" " in source.lines[body[0][0] - 1].strip())
    named_weight = found.weight
    third = contents.width > 2 and (not header or (contents.width == 3 and contents.is_numeric(2)))
    found = replace(
        found, ends=(first, first + 1), weight=first + 2 if named_weight is None and third else named_weight
    )
    if contents.width < 3 or (options.format == "edgelist" and not header):
        return found
    unexplained = bool(header) and named_weight is None and not headings.are_default(header[first:])
    rivals = [(first + i, first + j) for i, j in contents.rival_ends(unexplained) if first + j != named_weight]
    many = contents.width > (3 if header else 4) and not (contents.share_names(0, 1) and not contents.is_numeric(0))
    poor = bool(header) and named_weight is None and contents.simple_share(0, 1) < 0.7  # as in a damaged matrix
    if rivals or many or poor or (unexplained and contents.differ(0, 1)):
        cause = "it is not clear which two columns hold the ends of the edges; name them with --columns"
        raise source.doubt(body[0][0], cause, _as_ends(found, [found.ends] * (not contents.differ(0, 1)) + rivals))
    return found


def _as_ends(found: Columns, pairs: Sequence[tuple[int, int]]) -> dict[str, dict[str, object]]:
    return {
        f"as edges between columns {found.name(i)!r} and {found.name(j)!r}": {"columns": (str(i + 1), str(j + 1))}
        for i, j in pairs
    }
