"""The readings of a table as a matrix. Each has some parts of this grammar:

    [SIZE [SIZE]]                 3                        3
    [TITLE ...]                   Distances
    [[CORNER] NAME ...]           ,a,b,c
    [NAME] ENTRY ...              a,0,4,9                  Strain 1  0.0 0.4
    ...                           b,4,0,8                   0.9
                                  c,9,8,0                  Salmonella0.4 0.0 ...

The entries make a square, or either triangle with or without the diagonal. In PHYLIP, on the right, a row may wrap,
and its name is the words up to the first number, or else the first ten characters. scipy's condensed form has only the
entries of the pairs (1, 2), (1, 3), ..., (2, 3), ..., in one column or one row.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice, product

from ..reading.cells import are_numbers, is_fraction, is_number, is_score, is_whole
from ..reading.errors import MAX_LINES
from ..reading.options import Options
from .grid import LOWER, LOWER_AND_DIAGONAL, SHAPES, SQUARE, UPPER, UPPER_AND_DIAGONAL, Grid, Shape, outlines
from .table import LINES_TO_HEADER, Row, Table, column

_NAME_WIDTH = 10


def readings(table: Table, options: Options) -> Iterator[Grid]:
    """Each way to take the first row and the first column, and then each way to unwrap PHYLIP's rows."""
    rows = outlines(table.rows(keep_empty=True))
    whole = Grid(partial(table.rows, keep_empty=True), rows, rows[0].line if rows else 1)
    corner, *commented = table.comment_above(whole.line) or [""]
    with_comment = replace(whole, top=commented, has_side=True, corner=corner, line=whole.line - 1)
    is_mash = corner == "query" and with_comment.rows_that_fit(SQUARE) and None not in with_comment.entries.values()
    if commented and options.header is not False and (is_mash or set(commented) == set(with_comment.side)):
        yield with_comment  # as `mash dist -t` declares its columns
        return
    size = _stated_size(rows[0].fields) if len(rows) > 1 else None
    for bare in [replace(_below(whole, table, 1), size=size), whole] if size else [whole]:
        if len(bare.rows) > 1 and options.header is not False:
            yield from _with_top(bare, table, options)
        if options.format != "phylip":
            yield replace(bare, shapes=[SQUARE])
            yield from _bare_triangles(bare, options)
        if len(rows) > 1 or options.format:
            yield from _if_named(replace(bare, has_side=True), options)
    if size and table.delimiter in " \t":
        for shape, split in product(SHAPES, (_name_in_words, _name_in_ten_characters)):
            read = partial(_unwrapped, table, size, shape, split)
            yield Grid(read, outlines(read()), whole.line, size, has_side=True, shapes=[shape])


def _stated_size(fields: Sequence[str]) -> int | None:
    """Once or twice. mash writes a tab before it."""
    stated = [cell for cell in fields if cell]
    is_size = 0 < len(stated) <= 2 and stated[0] == stated[-1] and is_whole(stated[0]) and stated != ["1", "1"]
    return int(stated[0]) if is_size and int(stated[0]) < MAX_LINES else None


def _below(grid: Grid, table: Table, count: int) -> Grid:
    return replace(grid, rows=grid.rows[count:], read=partial(table.rows, grid.rows[count - 1].line, keep_empty=True))


def _if_named(grid: Grid, options: Options) -> Iterator[Grid]:
    """A matrix that lacks a row or a column is a square beside a margin of numbers, but one with no pattern."""
    if grid.fits and not (options.header or options.format) and all(map(is_number, grid.top or grid.side)):
        has_pattern = len(grid.diagonal) == 1 or (grid.is_square and (grid.size or grid.is_symmetric or grid.is_binary))
        if not has_pattern or (grid.order == 1 and grid.diagonal != {0}):
            return
    yield grid


def _bare_triangles(bare: Grid, options: Options) -> Iterator[Grid]:
    """Without options, whole numbers are vertices. A diagonal holds one value, unless the user says that it is one."""
    has_fractions = any(is_fraction(row.fields[0]) for row in bare.rows[:LINES_TO_HEADER])
    if len(bare.rows) < 2 or not (options.cutoff or options.format or has_fractions):
        return
    whole = replace(bare, shapes=[LOWER_AND_DIAGONAL, UPPER_AND_DIAGONAL])
    is_said = options.format == "matrix" and options.threshold is not None
    if options.format != "condensed" and whole.fits and (len(whole.diagonal) == 1 or is_said):
        yield whole
    empty: list[Row] = [(bare.line, [])]
    lower = replace(bare, shapes=[LOWER], rows=outlines(empty) + bare.rows, read=lambda: chain(empty, bare.read()))
    upper = replace(bare, shapes=[UPPER], rows=bare.rows + outlines(empty), read=lambda: chain(bare.read(), empty))
    could_be_cut_phylip = bare.size and not has_fractions
    yield from (grid for grid in ([upper] if could_be_cut_phylip else [lower, upper]) if grid.fits)


def _with_top(bare: Grid, table: Table, options: Options) -> Iterator[Grid]:
    widest = max(row.filled for row in bare.rows[:LINES_TO_HEADER])
    titles = next(i for i, row in enumerate(bare.rows) if row.filled >= widest - 1)
    line, top = next(table.rows(after=bare.rows[titles].line - 1))
    if titles + 1 == len(bare.rows) or widest == 1:
        return
    below = replace(_below(bare, table, titles + 1), line=line, titles=titles)
    if len(top) > 1 and (options.header or not is_number(top[0])):
        yield replace(below, top=top[1:], has_side=True, corner=top[0])
    yield replace(below, top=top, has_side=True)
    if not titles:
        yield from _if_named(replace(below, top=top, shapes=[SQUARE, LOWER_AND_DIAGONAL, UPPER_AND_DIAGONAL]), options)
    if len(top) >= len(below.rows) > 2:
        yield from _by_name(below, top, [row for row in table.sample if row[0] > line])


def _by_name(below: Grid, top: list[str], sample: list[Row]) -> Iterator[Grid]:
    """The names of the rows may stand in any column, and a column that has no row may hold remarks."""
    headings = set(top)
    sides = (i for i in range(len(top) + 1) if not is_number("".join(top[i : i + 1])))
    side = next((i for i in sides if len(headings.intersection(column(sample, i))) == len(sample)), None)
    if side is None:
        return
    names = {fields[side] for _, fields in below.read() if side < len(fields)}
    kept = [i for i, heading in enumerate(top) if heading in names and i != side]
    others = set(range(len(top))) - {side, *kept}

    def read() -> Iterator[Row]:
        return ((line, [fields[i] for i in (side, *kept) if i < len(fields)]) for line, fields in below.read())

    found = replace(below, read=read, rows=outlines(read()), top=[top[i] for i in kept], has_side=True)
    if found.fits and not any(are_numbers(column(sample, i)) for i in others):
        yield replace(found, corner="".join(top[side : side + 1]), remarks=len(others))


def _unwrapped(table: Table, size: int, shape: Shape, split: Callable[[str], list[str]]) -> Iterator[Row]:
    """The rows, up to the first that has too many entries or too few."""
    lines = table.source.content(after=table.sample[0][0])
    for x, (number, line) in enumerate(lines):
        fields = split(line)
        wanted = 1 + len(shape(x, size))
        while len(fields) < wanted and (more := next(lines, (0, ""))[1].split()) and is_score(more[0]):
            fields += more
        yield number, fields
        if len(fields) != wanted:
            return


def may_mistake_names(grid: Grid) -> bool:
    """The end of a name would make the diagonal uneven, and a name that touches its first entry would hide that."""
    return len(grid.diagonal) > 1 or any(is_number(name[_NAME_WIDTH:]) for name in grid.side[:1])


def _name_in_words(line: str) -> list[str]:
    words = line.split()
    length = next((i for i in range(1, len(words)) if is_score(words[i])), len(words))
    return [" ".join(words[:length]), *words[length:]]


def _name_in_ten_characters(line: str) -> list[str]:
    return [line[:_NAME_WIDTH].strip(), *line[_NAME_WIDTH:].split()]


def order_with_pairs(pairs: int) -> int | None:
    order = (1 + math.isqrt(1 + 8 * pairs)) // 2
    return order if pairs and math.comb(order, 2) == pairs else None


def condensed(table: Table) -> Grid:
    pairs = sum(len(fields) for _, fields in table.rows())
    if not (order := order_with_pairs(pairs)):
        cause = f"a condensed matrix of n items has n(n-1)/2 numbers, but this one has {pairs:,}"
        raise table.source.error(None, cause)

    def read() -> Iterator[Row]:
        cells = ((line, cell) for line, fields in table.rows() for cell in fields)
        for x in range(order):
            taken = list(islice(cells, order - 1 - x))
            yield taken[0][0] if taken else 1, [cell for _, cell in taken]

    return Grid(read, outlines(read()), table.sample[0][0], shapes=[UPPER])
