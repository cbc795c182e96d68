"""Solution files: one deleted edge a line, or the JSON that `solve --json` prints."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterable

from ..labelled import LabelPair
from ..text import counted, excerpt, word
from .adjacency import rows_of
from .cells import is_whole
from .headings import named_ends
from .nodelink import parse_json
from .options import Options
from .source import Source
from .table import LINES_TO_HEADER, Row, Table

Entry = tuple[int, str, str]  # a line, and the two names on it

_WORD = r'("(?:[^"\\]|\\.)*+"|[^\s",;|]+)'
_JSON = re.compile(r'\s*\{\s*"[^"]*"\s*:')
_OWN_LINE = re.compile(rf"{_WORD} {_WORD}")


def write(deleted: Iterable[LabelPair]) -> str:
    return "".join(f"{word(x)} {word(y)}\n" for x, y in deleted)


def read(source: Source, names: Collection[str]) -> list[Entry]:
    """The pairs listed. The graph's vertex `names` settle whether `c d` is a comment, or `from to` a header."""
    if _JSON.match(source.opening):
        return _read_json(source)
    rows = _rows(source, names)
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
            found = excerpt(source.lines[number - 1].strip())
            raise source.error(number, f"malformed line: expected two vertex names but found {found}")
    if count and int(count[1][0]) != len(rows):
        cause = f"malformed line: it promises {counted(int(count[1][0]), 'edge')}, but {len(rows):,} follow"
        raise source.error(count[0], cause)
    return [(number, fields[ends[0]], fields[ends[1]]) for number, fields in rows]


def read_lists(source: Source, names: Collection[str]) -> list[tuple[int, list[str]]]:
    """Lines of any number of fields, for clusters and labels."""
    if _JSON.match(source.opening):
        clusters = parse_json(source).get("clusters")
        if not isinstance(clusters, list) or not all(isinstance(cluster, list) for cluster in clusters):
            raise source.error(1, 'malformed solution: "clusters" must be a list of lists')
        return [(1, list(map(str, cluster))) for cluster in clusters]
    return rows_of(_uncommented(source, names), Options())


def _rows(source: Source, names: Collection[str]) -> list[Row]:
    """Our own lines are read as we wrote them, since a table would misread their escapes. The rest is a table."""
    source = _uncommented(source, names)
    content = list(source.content())
    own = {number: pair for number, line in content if (pair := _own_pair(line, names))}
    if len(own) == len(content):
        return list(own.items())
    rest = "\n".join("" if number in own else line for number, line in source.numbered_lines())
    return sorted([*own.items(), *Table(Source(source.name, rest), Options()).rows()])


def _uncommented(source: Source, names: Collection[str]) -> Source:
    """Blank the PACE comments, unless a vertex is called c."""
    return source if "c" in names else Source(source.name, re.sub(r"(?m)^[ \t]*c([ \t].*)?$", "", source.text))


def _own_pair(line: str, names: Collection[str]) -> list[str] | None:
    """The two names, if the line is as `write` prints it and both are vertices."""
    match = _OWN_LINE.fullmatch(line)
    if match is None:
        return None
    try:
        pair = [json.loads(part) if part[0] == '"' else part for part in match.groups()]
    except ValueError:
        return None
    return pair if all(name in names for name in pair) else None


def _read_json(source: Source) -> list[Entry]:
    deleted = parse_json(source).get("deleted")
    if not isinstance(deleted, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in deleted):
        raise source.error(1, 'malformed solution: "deleted" must be a list of pairs')
    return [(1, str(x), str(y)) for x, y in deleted]
