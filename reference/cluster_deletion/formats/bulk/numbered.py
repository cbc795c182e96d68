"""The formats whose header numbers the vertices: PACE, DIMACS, Pajek, METIS and matrices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from .. import matrix, metis, pace, pajek
from ..builder import Builder
from ..source import Source
from .arcs import Arcs, Integers, columns, joined, keys, require, weights

_LINK = r"([0-9]{1,9}+)[ \t]++([0-9]{1,9}+)(?:[ \t]++([-+.0-9eE]++))?+[ \t]*+"


def read_pace(source: Source, builder: Builder) -> Iterator[Arcs]:
    line, size = pace.read_header(source, builder)
    x, y, weight, _ = joined(_links(builder, source.lines[line:], r"(?:e[ \t]++)?+", "[c#%]"))
    require(size == len(x) or size == _distinct_edges(x, y, weighted=not np.isnan(weight).all()))
    yield Arcs(x, y, weight)


def read_pajek(source: Source, builder: Builder) -> Iterator[Arcs]:
    for section in pajek.link_sections(source, builder):
        require(section.keyword in ("*edges", "*arcs"))
        for arcs in _links(builder, source.lines[section.line : section.end]):
            yield arcs._replace(directed=section.keyword == "*arcs")


def read_metis(source: Source, builder: Builder) -> Iterator[Arcs]:
    header, rows = metis.read_rows(source, builder)
    skipped, step = header.skipped, 1 + header.edge_weights
    require(all(len(fields) >= skipped and (len(fields) - skipped) % step == 0 for _, fields in rows))
    if skipped and rows:
        builder.drop("vertex weight", None, len(rows))
    tokens = list(chain.from_iterable(fields[skipped:] for _, fields in rows))
    digits = "".join(tokens[::step])
    require(digits.isascii() and digits.isdigit() and max(map(len, tokens[::step])) < 10)
    x = np.repeat(np.arange(len(rows)), [(len(fields) - skipped) // step for _, fields in rows])
    y = _vertices(builder, tokens[::step])
    forward = np.sort(keys(x, y))
    require(np.diff(forward).all() and np.array_equal(forward, np.sort(keys(y, x))))
    require(header.size == np.count_nonzero(x < y))
    yield Arcs(x[x <= y], y[x <= y], weights(tokens[1::2])[x <= y] if header.edge_weights else np.nan)


def read_market(source: Source, builder: Builder) -> Iterator[Arcs]:
    header = matrix.read_market_header(source, builder)
    x, y, value, _ = joined(_links(builder, source.lines[header.line :]))
    require(not header.array and len(x) == header.promised and (header.pattern or not np.isnan(value).any()))
    entries = Arcs(x[value != 0], y[value != 0], np.where(value == 1, np.nan, value)[value != 0])
    yield _mirrors_merged([entries]) if header.general else entries


def read_dense(source: Source, builder: Builder) -> Iterator[Arcs]:
    rows, order, _ = matrix.read_dense_rows(source, builder)
    require(len(rows) == order and all(len(fields) == order for _, fields in rows))

    def entries(x: int, fields: list[str]) -> Arcs:
        y = np.flatnonzero(value := weights(fields))
        return Arcs(np.full(len(y), x), y, np.where(value == 1, np.nan, value)[y])

    yield _mirrors_merged(entries(x, fields) for x, (_, fields) in enumerate(rows))


def _links(builder: Builder, lines: Sequence[str], tag: str = "", comment: str = "[#%]") -> Iterator[Arcs]:
    for x, y, weight in columns(lines, rf"[ \t]*+{tag}{_LINK}", comment):
        yield Arcs(_vertices(builder, x), _vertices(builder, y), weights(weight))


def _vertices(builder: Builder, tokens: list[str]) -> Integers:
    vertices = np.fromiter(map(int, tokens), np.int64, len(tokens)) - 1
    require(((vertices >= 0) & (vertices < builder.declared)).all())
    return vertices


def _distinct_edges(x: Integers, y: Integers, weighted: bool) -> int:
    require(not weighted)  # a weight may mean that there is no edge
    ordered = np.sort(keys(np.minimum(x, y), np.maximum(x, y))[x != y])
    return int(np.count_nonzero(np.diff(ordered, prepend=-1)))


def _mirrors_merged(entries: Iterable[Arcs]) -> Arcs:
    """An entry and its mirror image are one undirected edge. An entry alone has a direction."""
    x, y, weight, _ = joined(entries)
    order = np.argsort(forward := keys(x, y))
    require(np.diff(forward[order]).all())
    by_mirror = np.argsort(backward := keys(y, x))  # looking them up in order is several times quicker
    mirror = np.empty_like(order)
    mirror[by_mirror] = order[np.searchsorted(forward[order], backward[by_mirror]).clip(max=len(x) - 1)]
    alike = (weight[mirror] == weight) | (np.isnan(weight[mirror]) & np.isnan(weight))
    alone = ~((forward[mirror] == backward) & alike)
    kept = (x <= y) | alone
    return Arcs(x[kept], y[kept], weight[kept], alone[kept])
