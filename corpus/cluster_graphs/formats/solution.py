"""Solution files: one deleted edge a line, or the JSON that `solve --json` prints."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from itertools import islice

from ..labelled import LabelPair
from ..reading.cells import is_whole
from ..reading.errors import InputError
from ..reading.options import Options
from ..reading.source import Source
from ..tables.adjacency import rows_of
from ..tables.headings import named_ends
from ..tables.table import LINES_TO_HEADER, Row, Table
from ..text import counted, excerpt, word
from .nodelink import parse_json

Entry = tuple[int, str, str]  # a line, and the two names on it

_WORD = r'("(?:[^"\\]|\\.)*+"|[^\s",;|]+)'
_JSON = re.compile(r'\s*\{\s*"[^"]*"\s*:')
_OWN_LINE = re.compile(rf"{_WORD} {_WORD}")
_PACE_COMMENT = re.compile(r"(?m)^[ \t]*c([ \t].*)?$")
_SPARE_LINES = 1000  # beyond the rows that are wanted, for headings and the like


def write(deleted: Iterable[LabelPair]) -> str:
    return "".join(f"{word(x)} {word(y)}\n" for x, y in deleted)


def is_ours(source: Source, names: Collection[str]) -> bool:
    """Whether it opens as `solve` prints it. Then no name in it should be taken for a heading."""
    return bool(_JSON.match(source.opening) or _own_pair(source.line(1), names))


def read(source: Source, names: Collection[str], most: int | None = None) -> list[Entry]:
    """The pairs listed. The graph's vertex `names` settle whether `c d` is a comment, or `from to` a header.

    If there are far more than `most`, only the first ones are read, and those are more than `most` too.
    """
    if _JSON.match(source.opening):
        return _read_json(source, most)
    rows, is_whole_file = _first_rows(_uncommented(source, names), most, lambda text: _rows(text, names))
    count = rows.pop(0) if len(rows) > 1 and len(rows[0][1]) == 1 and is_whole(rows[0][1][0]) else None
    ends, width = (0, 1), 2
    for i, (_, fields) in enumerate(rows[:LINES_TO_HEADER]):
        if all(field in names for field in fields):
            break
        if named := named_ends(fields):
            ends = named[0]
            width = len(fields)
            rows = rows[i + 1 :]
            break
    for number, fields in rows:
        if not max(ends) < len(fields) <= width:
            found = excerpt(source.line(number).strip())
            raise source.error(number, f"malformed line: expected two vertex names but found {found}")
    if count and is_whole_file and int(count[1][0]) != len(rows):
        cause = f"malformed line: it promises {counted(int(count[1][0]), 'edge')}, but {len(rows):,} follow"
        raise source.error(count[0], cause)
    return [(number, fields[ends[0]], fields[ends[1]]) for number, fields in rows]


def read_lists(source: Source, names: Collection[str], most: int | None = None) -> list[Row]:
    """Lines of any number of fields, for clusters and labels. `most` is as for `read`."""
    if _JSON.match(source.opening):
        clusters = parse_json(source).get("clusters")
        if not isinstance(clusters, list) or not all(isinstance(cluster, list) for cluster in clusters):
            raise source.error(1, 'malformed solution: "clusters" must be a list of lists')
        return [(1, list(map(str, cluster))) for cluster in clusters]
    return _first_rows(_uncommented(source, names), most, lambda text: rows_of(text, Options()))[0]


def _first_rows(source: Source, most: int | None, rows_in: Callable[[Source], list[Row]]) -> tuple[list[Row], bool]:
    """The rows, and whether they are all. Memory then follows the size of the graph, and not that of a wrong file."""
    if most is not None and (beyond := next(islice(source.content(), most + _SPARE_LINES, None), None)):
        start = "\n".join(line for _, line in islice(source.numbered_lines(), beyond[0]))
        with suppress(InputError):  # the cut may fall inside a quote
            rows = rows_in(Source(source.name, start))
            if len(rows) > most + LINES_TO_HEADER + 1:  # even without the headings and a count
                return rows, False
    return rows_in(source), True


def _rows(source: Source, names: Collection[str]) -> list[Row]:
    """Our own lines are read as we wrote them, since a table would misread their escapes. The rest is a table."""
    own = {}
    are_all_own = True
    for number, line in source.content():
        if pair := _own_pair(line, names):
            own[number] = pair
        else:
            are_all_own = False
    if are_all_own:
        return list(own.items())
    if own:
        source = Source(
            source.name, "\n".join("" if number in own else line for number, line in source.numbered_lines())
        )
    return sorted([*own.items(), *Table(source, Options()).rows()])


def _uncommented(source: Source, names: Collection[str]) -> Source:
    """Blank the PACE comments, unless a vertex is called c."""
    if "c" in names or "c" not in source.text:
        return source
    return Source(source.name, _PACE_COMMENT.sub("", source.text))


def _own_pair(line: str, names: Collection[str]) -> list[str] | None:
    """The two names, if the line is as `write` prints it and both are vertices."""
    match = _OWN_LINE.fullmatch(line)
    if match is None:
        return None
    x, y = match.groups()
    if '"' in line:
        try:
            x, y = (json.loads(part) if part[0] == '"' else part for part in (x, y))
        except ValueError:
            return None
    return [x, y] if x in names and y in names else None


def _read_json(source: Source, most: int | None) -> list[Entry]:
    deleted = parse_json(source).get("deleted")
    if not isinstance(deleted, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in deleted):
        raise source.error(1, 'malformed solution: "deleted" must be a list of pairs')
    return [(1, str(x), str(y)) for x, y in islice(deleted, None if most is None else most + 1)]
