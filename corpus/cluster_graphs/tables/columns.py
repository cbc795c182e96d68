"""Which columns of a table hold the ends of the edges, and which their score."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from ..reading import headings
from ..reading.cells import are_mostly_numbers, are_numbers, counts_rows, is_fraction, is_gap, is_whole
from ..reading.options import Options
from ..reading.source import Source
from ..text import excerpt
from .header import Header
from .table import Row, column, width

WIDEST_EDGE_LIST = 12  # BLAST's table. Columns beyond it are not compared
_LEAST_ROWS = 3  # fewer rows count 1, 2 by chance
_LISTED = 12  # headings in a message
_HEADING_LENGTH = 24


@dataclass(frozen=True)
class Columns:
    """Columns count from 0, and `headings` is empty if there are none.

    The score `is_weight` if the user, its heading or its place says that it decides whether a pair is an edge.
    """

    headings: Sequence[str]
    ends: tuple[int, int] = (0, 1)
    score: int | None = None
    is_weight: bool = True

    def name(self, i: int) -> str | int:
        return self.headings[i] if i < len(self.headings) and self.headings[i] else i + 1

    @property
    def has_row_names(self) -> bool:
        return len(self.headings) > 2 and not self.headings[0] and bool(self.headings[1])


def find_columns(source: Source, header: Header | None, body: list[Row], options: Options) -> Columns:
    """`body` is a sample of the rows below the header."""
    found = Columns(header.headings if header else ())
    if header and options.format != "edgelist" and _lacks_heading_for_row_names(source, header.headings, body):
        found = Columns(["", *header.headings])
    if options.columns:
        x, y, *score = _chosen_positions(source, found.headings, body, options.columns)
        found = replace(found, ends=(x, y))
        if score:
            return replace(found, score=score[0])
    else:
        found = replace(found, ends=_find_ends(source, found, body, options))
    return _with_score(source, found, body, options)


def _lacks_heading_for_row_names(source: Source, header: list[str], body: list[Row]) -> bool:
    """As R's write.table saves them: numbered or in quotes."""
    if not body or any(len(fields) != len(header) + 1 for _, fields in body):
        return False
    return counts_rows(column(body, 0)) or source.line(body[0][0]).startswith('"')


def _chosen_positions(source: Source, header: Sequence[str], body: list[Row], chosen: Sequence[str]) -> list[int]:
    line = body[0][0] if body else 1
    available = max(len(header), width(body))
    positions = []
    for name in chosen:
        if not is_whole(name):
            positions.append(_position_of_heading(source, header, name))
        elif int(name) == 0:
            raise source.error(line, "--columns counts positions from 1")
        elif body and int(name) > available:
            raise source.error(line, f"--columns asks for column {name}, but the table has {available}")
        else:
            positions.append(int(name) - 1)
    if len(set(positions)) < len(positions):
        raise source.error(line, "--columns names one column twice")
    return positions


def _position_of_heading(source: Source, header: Sequence[str], name: str) -> int:
    exact = [i for i, heading in enumerate(header) if heading == name]
    matches = exact or [i for i, heading in enumerate(header) if heading.lower() == name.lower()]
    if len(matches) == 1:
        return matches[0]
    cause = f"{'several columns are' if matches else 'no column is'} headed {excerpt(name)}"
    listed = ", ".join(excerpt(heading, _HEADING_LENGTH) for heading in header[:_LISTED])
    raise source.error(next(source.content(), (1, ""))[0], f"{cause}; the headings are {listed or 'missing'}")


def _find_ends(source: Source, found: Columns, body: list[Row], options: Options) -> tuple[int, int]:
    """The columns with known headings. Otherwise the first two after any row names, unless they cannot be meant."""
    line = body[0][0] if body else 1
    if named := headings.named_ends(found.headings):
        if named[0] != min(named):
            raise source.ambiguity(line, "several pairs of headings could be the ends", _as_ends(found, named))
        return named[0]
    first = 1 if found.has_row_names else 0
    own_headings = [heading.lower() for heading in found.headings[first:]]
    if len(own_headings) == 3 and {"u", "v"} <= set(own_headings):
        return first + own_headings.index("u"), first + own_headings.index("v")
    opens_with_score = headings.weight_column(own_headings) == 0 or any(map(headings.is_main_score, own_headings[:1]))
    if len(own_headings) == 3 and opens_with_score and are_numbers(column(body, first)):
        return first + 1, first + 2
    ends = first, first + 1
    if not body or (options.format == "edgelist" and not found.headings):
        return ends
    cells = [column(body, i) for i in range(first, min(width(body), WIDEST_EDGE_LIST))]
    headed = bool(found.headings) and not headings.names_a_score(found.headings)
    if likelier := _likelier_ends(cells, headed):
        cause = "it is not clear which two columns hold the ends of the edges; name them with --columns"
        pairs = [(i, j) for i, j in [*likelier, (0, 1)] if _could_be_ends(cells[i], cells[j])]
        raise source.ambiguity(line, cause, _as_ends(found, [(first + i, first + j) for i, j in pairs]))
    if not (options.format or options.delimiter) and _holds_values(cells, headed):
        cause = "one of the two columns looks like values, not like vertices"
        raise source.ambiguity(line, cause, _as_ends(found, [ends]))
    return ends


def _likelier_ends(cells: list[list[str]], headed: bool) -> list[tuple[int, int]]:
    """Other pairs of columns that look like edges, if the first two do not: in `101,A,B`, or in `A,binds,B`."""
    if len(cells) < 3:
        return []
    names = [set(cells_of_column) - {""} for cells_of_column in cells]
    numeric = list(map(are_numbers, cells))
    first_two_meet = not names[0].isdisjoint(names[1])

    if numeric[1] and numeric[2]:  # a third column of numbers is a score, unless the first only counts the rows
        row_numbers = counts_rows(cells[0]) and len(cells[0]) >= _LEAST_ROWS and (headed or cells[0][0] == "0")
        poor_ends = not first_two_meet or not _are_simple_edges(cells[0], cells[1])
        good_ends = not names[1].isdisjoint(names[2]) and _are_simple_edges(cells[1], cells[2])
        return [(1, 2)] if row_numbers and poor_ends and good_ends and all(map(is_whole, cells[2])) else []
    if first_two_meet:
        return []
    text = [i for i, cell in enumerate(cells) if not numeric[i] and "" not in cell and not cell[0].startswith("{")]
    pairs = [(i, j) for i, j in combinations(text, 2) if j > 1]
    meeting = [(i, j) for i, j in pairs if not names[i].isdisjoint(names[j]) and cells[i] != cells[j]]
    after_a_key = numeric[0] and len(names[0]) == len(cells[0]) and (1, 2) in pairs
    return meeting or ([(1, 2)] if after_a_key else [])


def _could_be_ends(tails: list[str], heads: list[str]) -> bool:
    """Not numbers beside text, and not a description beside its own key word, as `pp` and `A (pp) B` are."""
    is_description = all(tail in head for tail, head in zip(tails, heads, strict=True))
    return are_numbers(tails) == are_numbers(heads) and not is_description


def _are_simple_edges(tails: list[str], heads: list[str]) -> bool:
    edges = {frozenset(pair) for pair in zip(tails, heads, strict=True) if pair[0] != pair[1]}
    return len(edges) == len(tails)


def _holds_values(cells: list[list[str]], headed: bool) -> bool:
    """Measurements of each item, not pairs of items: fractions at one end only, or a name and several numbers."""
    if len(cells) < 2 or not set(cells[0]).isdisjoint(cells[1]):
        return False
    fractional = [are_numbers(end) and any(map(is_fraction, end)) for end in cells[:2]]
    if fractional[0] != fractional[1]:
        return True
    one_row_each = len(set(cells[0])) == len(cells[0]) and not are_numbers(cells[0])
    return headed and one_row_each and len(cells) > 3 and all(map(are_numbers, cells[1:]))


def _as_ends(found: Columns, pairs: Sequence[tuple[int, int]]) -> dict[str, dict[str, object]]:
    return {
        f"as edges between columns {found.name(i)!r} and {found.name(j)!r}": {"columns": (str(i + 1), str(j + 1))}
        for i, j in pairs
    }


def _with_score(source: Source, found: Columns, body: list[Row], options: Options) -> Columns:
    """The column headed as the cut-off's kind of score, or as a weight. Without headings, the third. Otherwise the
    only one headed as any kind of score, or else the only column of numbers."""
    headed = _headed_for_cutoff(found, options)
    if headed is not None:
        return replace(found, score=headed)
    if options.columns and not options.cutoff:
        return found
    others = [i for i in range(width(body)) if i not in found.ends and (i > 0 or not found.has_row_names)]
    numeric = [i for i in others if are_mostly_numbers(column(body, i))]
    after_ends = max(found.ends) + 1
    is_all_gaps = all(map(is_gap, column(body, after_ends)))
    if not found.headings and (after_ends in numeric or not numeric or is_all_gaps):
        return replace(found, score=after_ends)
    if others == numeric == [after_ends] and not headings.named_ends(found.headings):
        return replace(found, score=after_ends)

    numeric = [i for i in numeric if not _is_id(found, body, i)]
    telling = [i for i, heading in enumerate(found.headings) if i not in found.ends and headings.is_main_score(heading)]
    for candidates in (telling, [i for i in telling if i in numeric], numeric):
        if len(candidates) == 1:
            return replace(found, score=candidates[0], is_weight=False)
    if options.cutoff and body:
        ends = [str(i + 1) for i in found.ends]
        readings = {f"by column {found.name(i)!r}": {"columns": (*ends, str(i + 1))} for i in numeric}
        cause = f"{options.cutoff} needs a score for each pair, and no column is known to hold it"
        raise source.ambiguity(body[0][0], cause, readings)
    return found


def _headed_for_cutoff(found: Columns, options: Options) -> int | None:
    """A weight is a similarity, so it gives way only to a distance."""
    weight = headings.weight_column(found.headings)
    if weight in found.ends:
        weight = None
    if not options.cutoff or (weight is not None and options.threshold is not None):
        return weight
    wanted = "distances" if options.threshold is None else "similarities"
    fitting = [
        i for i, name in enumerate(found.headings) if i not in found.ends and headings.score_kind(name) == wanted
    ]
    main = [i for i in fitting if headings.is_main_score(found.headings[i])]
    for candidates in (main, fitting if weight is None else []):
        if len(candidates) == 1:
            return candidates[0]
    return weight


def _is_id(found: Columns, body: list[Row], i: int) -> bool:
    return found.name(i) in ("id", "Id", "ID") or (i == 0 and counts_rows(column(body, i)))
