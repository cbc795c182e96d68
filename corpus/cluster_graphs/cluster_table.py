"""A solution as a table with one row for each vertex, for data frames and spreadsheets. docs/scores.md shows one."""

from __future__ import annotations

import csv
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from .labelled import LabelledGraph, Scores
from .reading.cells import as_number, is_number
from .reading.decoding import normalised
from .reading.errors import MAX_BYTES
from .reading.source import Source
from .tables.table import LINES_TO_HEADER
from .text import counted, excerpt, plain

HEADINGS = ("name", "cluster", "size", "representative")

# A spreadsheet runs a cell that opens like this, unless an apostrophe comes first. Apostrophes that are already there
# get one more, so that no two names are written alike.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r\n])")
_NEEDS_QUOTES = re.compile(r'[\s",;#\ufeff]')
# Controls that mark a file as binary, half a surrogate pair, and what passes for the byte-order mark of a joined file.
_NOT_TEXT = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f\ud800-\udfff]|[\r\n]\ufeff")
_TIE_DIGITS = 12  # totals that agree this far differ only by the order in which they were added


@dataclass(frozen=True)
class Member:
    """One row of the table. Clusters are numbered from 1."""

    name: str
    cluster: int
    size: int
    is_representative: bool


def members(graph: LabelledGraph, clusters: Sequence[Sequence[Hashable]], scores: Scores | None) -> Iterator[Member]:
    """Large clusters come first. Otherwise clusters, and the members of each, keep the order of the graph."""
    vertex = {label: x for x, label in enumerate(graph.labels)}
    groups = [sorted(vertex[label] for label in cluster) for cluster in clusters]
    groups.sort(key=lambda group: (-len(group), group[0]))
    merit = _merits(graph, groups, scores)
    names = graph.display_names()
    for number, group in enumerate(groups, start=1):
        representative = max(group, key=merit.__getitem__)  # the first of the best
        for x in group:
            yield Member(names[x], number, len(group), x == representative)


def _merits(graph: LabelledGraph, groups: list[list[int]], scores: Scores | None) -> list[float]:
    """Each vertex's total score to the rest of its cluster, negated for distances so that higher is better."""
    totals = [0.0] * graph.order
    if scores is None:
        return totals
    group_of = {x: number for number, group in enumerate(groups) for x in group}
    for (x, y), score in zip(graph.edges, scores.values, strict=True):
        if group_of[x] == group_of[y]:
            totals[x] += score
            totals[y] += score
    sign = -1 if scores.are_distances else 1
    return [sign * float(f"{total:.{_TIE_DIGITS}g}") for total in totals]


def write(rows: Sequence[Member], delimiter: str) -> str:
    """
    >>> print(write([Member("Doe, J.", 1, 2, True), Member("=1+1", 1, 2, False)], ","), end="")
    name,cluster,size,representative
    "Doe, J.",1,2,true
    '=1+1,1,2,false
    """
    lines = [delimiter.join(HEADINGS)]
    escape = needing_escapes([row.name for row in rows]) is not None
    for row in rows:
        name = cell(_escaped(row.name) if escape else row.name)
        if _NEEDS_QUOTES.search(name):
            name = '"' + name.replace('"', '""') + '"'
        representative = "true" if row.is_representative else "false"
        lines.append(delimiter.join((name, str(row.cluster), str(row.size), representative)))
    return "\n".join(lines) + "\n"


def cell(name: str) -> str:
    """A name as the table shows it. Half a surrogate pair, which JSON can hold and UTF-8 cannot, is spelled out."""
    text = name.encode(errors="backslashreplace").decode()
    return f"'{text}" if _FORMULA.match(text) else text


def needing_escapes(names: Sequence[str]) -> str | None:
    """A name that text cannot hold, or that differs from another only in how its lines end.

    If there is one, every name in the table is escaped, so that no two are written alike.
    """
    with_breaks: set[str] = set()
    for name in names:
        if name.isprintable():
            continue
        if _NOT_TEXT.search(name) or normalised(name) in with_breaks:
            return name
        with_breaks.add(normalised(name))
    return None


def _escaped(name: str) -> str:
    """As in JSON, except that a character beyond U+FFFF stays: its escape would be that of two halves."""
    return "".join(each if each > "\uffff" else plain(each) for each in name.replace("\\", "\\\\"))


def is_table(source: Source) -> bool:
    return _find_header(source) is not None


def read(source: Source, graph: LabelledGraph) -> list[tuple[int, list[str]]]:
    """Each cluster's first line, and the labels of its members. Only the names and the clusters are looked at.

    A name that is unknown or repeated is returned as a cluster of its own, so that the caller can refuse its line.
    """
    with _long_fields():
        rows = list(islice(_names_and_clusters(source), graph.order + 1))  # of so many, one is sure to be refused
    label_of = _labels_by_cell(graph, {name for _, name, _ in rows})
    clusters: dict[float | None, tuple[int, list[str]]] = {}
    strays = []
    unlisted = dict.fromkeys(map(str, graph.labels))
    for line, name, cluster in rows:
        label = label_of.get(name, label_of.get(name.strip(), name))
        if label in unlisted:
            del unlisted[label]
            clusters.setdefault(cluster, (line, []))[1].append(label)
        else:
            strays.append((line, [label]))
    if unlisted and not strays:
        lacking = counted(len(unlisted), "vertex", "vertices")
        raise source.error(None, f"malformed: the table has no row for {lacking}, such as {excerpt(min(unlisted))}")
    return [*clusters.values(), *strays]


def _labels_by_cell(graph: LabelledGraph, cells: set[str]) -> dict[str, str]:
    """A table may give display names or labels, and a spreadsheet may have taken our apostrophes away."""
    labels = list(map(str, graph.labels))
    best: dict[str, str] = {}
    for spelling in _spellings(graph.display_names(), labels):
        label_of = dict(zip(spelling, labels, strict=True))
        if cells <= label_of.keys() and len(label_of) == len(labels):
            return label_of
        best = max(best or label_of, label_of, key=lambda each: len(cells & each.keys()))
    return best


def _spellings(display_names: Sequence[str], labels: Sequence[str]) -> Iterator[Iterable[str]]:
    for names in (display_names, labels):
        if needing_escapes(names) is not None:
            yield (cell(_escaped(name)) for name in names)
        yield (normalised(cell(name)) for name in names)
        yield names


@contextmanager
def _long_fields() -> Iterator[None]:
    """The csv module has one limit for the whole process, and a name may be longer."""
    before = csv.field_size_limit(MAX_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _find_header(source: Source) -> tuple[int, str, list[str]] | None:
    """The header's line, the delimiter, and the headings."""
    for number, line in islice(source.numbered_lines(), LINES_TO_HEADER):
        for delimiter in ",\t;|":
            headings = [field.strip(' "').lower() for field in line.split(delimiter)]
            if {"name", "cluster"} <= set(headings):
                return number, delimiter, headings
    return None


def _names_and_clusters(source: Source) -> Iterator[tuple[int, str, float | None]]:
    header = _find_header(source)
    assert header is not None, "the caller asks is_table first"
    header_line, delimiter, headings = header
    name_column, cluster_column = headings.index("name"), headings.index("cluster")
    body = (f"{line}\n" for _, line in islice(source.numbered_lines(), header_line, None))
    reader = csv.reader(body, delimiter=delimiter)
    try:
        for fields in reader:
            line = header_line + reader.line_num
            if not "".join(fields).strip():
                continue
            if len(fields) < len(headings) or not is_number(fields[cluster_column].strip()):
                raise source.error(
                    line, f"malformed line: expected {len(headings)} fields, and a number as the cluster"
                )
            yield line, fields[name_column], as_number(fields[cluster_column])
    except csv.Error as error:
        raise source.error(header_line + reader.line_num, f"malformed line: {error}") from None
