"""Whether a list of edges has a header, and where. No row is taken for one on mere suspicion."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..reading import headings
from ..reading.cells import are_numbers, counts_rows, is_number, is_score, is_whole
from ..reading.options import Options
from ..text import excerpt
from .table import LINES_TO_HEADER, Row, Table, column

_NUMERIC_HEADING = re.compile(r"0|(19|20)\d\d")  # pandas's name for a column that has none, or a year
_DAMAGED_SCORE = re.compile(r"^#[A-Z/0]+[!?]$|^\W*\d|\d[.,]\d+$")  # such as #DIV/0!, 95% or about 0.5
_BLAST_FIELDS = re.compile(r"^# Fields: (query [^,]*, subject .*)$", re.MULTILINE)
_LEAST_ROWS = 3  # fewer numbers below a name can be chance
_VERTEX_LETTERS = (("u", "v"), ("i", "j"))
_COLUMN_LETTERS = (("x", "y"), ("a", "b"), ("s", "t"))  # likely headings in a spreadsheet, but not in typed text
_COMMON_NOUN = re.compile(
    "(?P<noun>node|vertex|gene|protein|person|user|actor|author|item|name|id|friend|partner|neighbou?r|parent|child"
    "|left|right|head|tail|start|end|sender|receiver|query|subject|ref|reference|sample|genome|seq|sequence|strain"
    "|isolate|species|drug|word|city|country|team|player|character|record|col|column) ?(id|name|[12ab])?"
)


class Header(NamedTuple):
    """The headings, and how many rows come before the first edge. That is none if the headings are in a comment."""

    headings: list[str]
    rows: int
    is_guess: bool = False  # nothing but the numbers below it shows that it is one


def find_header(table: Table, rows: list[Row], options: Options) -> Header | None:
    if options.header is False or not rows:
        return None
    if blast := _BLAST_FIELDS.search(table.source.opening):
        return Header(blast[1].split(", "), 0)
    if wanted := {name.lower() for name in options.columns or () if not is_whole(name)}:
        return _with_wanted_headings(table, rows, wanted)
    if found := _with_known_headings(rows, insist=bool(options.header)) or _in_first_row(table, rows, options):
        return found
    number, first = rows[0]
    comment = table.comment_above(number)
    if _is_header_in_comment(comment, first, table.is_spaced):
        return Header(comment, 0)
    if options.format is None and (_could_be_sizes(table, rows) or _could_be_headings(table, rows, options)):
        readings = {"as a header": {"header": True}, "as an edge": {"header": False}}
        raise table.source.ambiguity(number, f"{excerpt(' '.join(first))} could be a header or an edge", readings)
    return None


def first_row_stands_out(rows: list[Row]) -> bool:
    """It is read as an edge all the same, and the note says so."""
    if len(rows) < 2 or len(rows[0][1]) < 2:
        return False
    first, names = rows[0][1], _names(rows[1:], (0, 1))
    if first[2:] == ["0"] and names.isdisjoint(first[:2]):  # pandas heads a column so if it has no name
        return True
    if any(map(is_number, first)) or _continues_below(first[:2], names):
        return False
    stem = first[0][:-1]
    if headings.named_ends(first) or first[:2] == [f"{stem}1", f"{stem}2"]:
        return True
    return len(rows) > _LEAST_ROWS and set(map(_shape, first[:2])).isdisjoint(map(_shape, names))


def _with_wanted_headings(table: Table, rows: list[Row], wanted: set[str]) -> Header:
    """The row that holds the headings given in --columns. If none does, the first, so that it can be shown."""

    def count_wanted(fields: list[str]) -> int:
        return len(wanted & {field.lower() for field in fields})

    candidates = [Header(rows[i][1], i + 1) for i in _possible_headers(rows)]
    candidates.append(Header(table.comment_above(rows[0][0]), 0))
    best = max(candidates, key=lambda header: count_wanted(header.headings))
    return best if count_wanted(best.headings) else Header(rows[0][1], 1)


def _possible_headers(rows: list[Row]) -> list[int]:
    """A title can mention both headings in passing, so a row that is as wide as the one after it comes first."""

    def differs_from_next(i: int) -> bool:
        return i + 1 < len(rows) and len(rows[i][1]) != len(rows[i + 1][1])

    return sorted(range(min(LINES_TO_HEADER, len(rows))), key=differs_from_next)


def _with_known_headings(rows: list[Row], insist: bool) -> Header | None:
    known = [i for i in _possible_headers(rows) if headings.named_ends(rows[i][1])]
    if not known:
        return None
    fields = rows[known[0]][1]
    at = next(i for i, row in enumerate(rows) if row[1] == fields)  # joined files repeat their header
    above, below = rows[:at], [row for row in rows[at + 1 :] if row[1] != fields]
    ends = headings.named_ends(fields)[0]
    own, names = [fields[i] for i in ends], _names(below, ends)
    names_above = _names([row for row in above if len(row[1]) == len(fields)], ends)

    if headings.names_a_score(fields) or (insist and not above):
        return Header(fields, at + 1)
    if _holds_a_score(fields) or names.union(names_above).intersection(own):
        return None
    if _continues_below(own, names | names_above):
        return None
    if names_above & names or (names_above and not headings.usual_ends(fields) and not are_numbers(list(names))):
        return None  # the rows above are edges, not a title
    return Header(fields, at + 1)


def _in_first_row(table: Table, rows: list[Row], options: Options) -> Header | None:
    (number, first), below = rows[0], rows[1:]
    is_indented = table.source.line(number)[0].isspace()
    if options.header or _is_from_data_frame(first, below, is_indented):
        return Header(first, 1)
    if _is_text_above_numbers(first, below):
        is_plain = headings.names_a_score(first) or are_numbers(column(below, 0))
        return Header(first, 1, is_guess=not is_plain)
    return None


def _holds_a_score(fields: list[str]) -> bool:
    numbers = list(filter(is_number, fields))
    if headings.usual_ends(fields) or not fields[0]:
        return not all(map(_NUMERIC_HEADING.fullmatch, numbers))
    return bool(numbers)


def _is_from_data_frame(first: list[str], below: list[Row], is_indented: bool) -> bool:
    """Row names under an empty heading, or made-up headings above names of another kind."""
    if len(first) > 2 and not first[0]:
        return headings.are_default(first[1:]) or not _holds_a_score(first)
    if len(first) < 2 or not below:
        return False
    names = _names(below, (0, 1))
    if first[0] == "0" and headings.are_default(first):
        after_empty_heading = is_indented and len(below[0][1]) > len(first) and counts_rows(column(below, 0))
        return after_empty_heading or not any(map(is_number, names))
    is_from_r = headings.are_default(first) or {"v1", "v2"} <= set(map(headings.words, first))
    if not is_from_r or any(map(is_number, first)):
        return False
    return not any(re.fullmatch(r"[VXv]\d+", name) for name in names | _names(below, (2,)))


def _is_text_above_numbers(first: list[str], below: list[Row]) -> bool:
    """A row with no score in it, whose names do not recur, above a column that holds nothing but numbers."""
    if len(first) < 2 or any(is_number(field) or field.startswith("{") for field in first):
        return False
    below = [row for row in below if row[1] != first]
    numeric = [i for i in range(len(first)) if are_numbers(column(below, i))]
    if not numeric or any(is_score(first[i]) or _DAMAGED_SCORE.search(first[i]) for i in numeric):
        return False
    if not headings.names_a_score(first) and _names(below, (0, 1, 2)).intersection(first[:2]):
        return False
    under_row_names = len(below[0][1]) > len(first) and counts_rows(column(below, 0))
    return len(first) > 2 or len(numeric) == 2 or len(below) >= _LEAST_ROWS or under_row_names


def _is_header_in_comment(comment: list[str], first: list[str], is_spaced: bool) -> bool:
    if len(comment) < len(first) or len(first) < 2:
        return False
    ends = headings.named_ends(comment)
    if is_spaced:  # among words that only spaces part, "from to" may be a piece of any sentence
        return len(comment) == len(first) and ends == [(0, 1)]
    return bool(ends)


def _could_be_sizes(table: Table, rows: list[Row]) -> bool:
    """Many files open with the numbers of vertices and edges. This one would fit, and is not repeated as an edge."""
    (number, first), below = rows[0], rows[1:]
    if len(first) != 2 or not all(map(is_whole, first)) or int(first[1]) < len(below) or not below:
        return False
    order, size = map(int, first)
    if not all(is_whole(name) and int(name) <= order for name in _names(below, (0, 1))):
        return False
    if any(set(fields[:2]) == set(first) for _, fields in below):
        return False
    return size == sum(1 for _ in table.rows(after=number))


def _could_be_headings(table: Table, rows: list[Row], options: Options) -> bool:
    """Two words such as u and v, parent and child, or drug_a and drug_b, that are like no name below them."""
    first, below = rows[0][1], rows[1:]
    ends = [int(name) - 1 for name in (options.columns or ("1", "2"))[:2]]
    if not below or max(ends) >= len(first) or any(map(is_number, first)):
        return False
    own, names = [first[i] for i in ends], _names(below, ends)
    if names.intersection(own):
        return False
    letters = tuple(map(str.lower, own))
    if letters in _VERTEX_LETTERS or (letters in _COLUMN_LETTERS and not table.is_spaced):
        return not any(len(name) == 1 and name.islower() == own[0].islower() for name in names)
    x, y = map(headings.words, own)
    if x.endswith(" a") and y == x[:-1] + "b":
        stems = [x[:-2]]
    else:
        nouns = [_COMMON_NOUN.fullmatch(heading) for heading in (x, y)]
        stems = [noun["noun"] for noun in nouns if noun] if all(nouns) else []
    if not stems or any(map(_COMMON_NOUN.fullmatch, names)):
        return False
    return not any(headings.words(name).startswith(tuple(stems)) for name in names)


def _names(rows: list[Row], columns: Sequence[int]) -> set[str]:
    return {fields[i] for _, fields in rows for i in columns if i < len(fields)}


def _continues_below(own: list[str], names: set[str]) -> bool:
    """node1 and node2 are vertices if there is a node3."""
    stem = own[0][:-1]
    if stem != own[1][:-1]:
        return False
    in_series = re.compile(rf"{re.escape(stem)}(\d+|.)")
    return any(map(in_series.fullmatch, names))


def _shape(name: str) -> tuple[bool, bool]:
    return name[:1].isupper(), any(map(str.isdigit, name))
