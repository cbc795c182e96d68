"""What a table's headings say, and whether its first row is one."""

from __future__ import annotations

import re
from itertools import combinations

from .source import as_number, is_whole, kind_of
from .table import Row

_ENDS = [
    pair.split("/")
    for pair in (
        *("source/target", "from/to", "src/dst", "src/dest", "src/tgt", "source/destination", "origin/destination"),
        *("node1/node2", "nodea/nodeb", "vertex1/vertex2", "id1/id2", "startid/endid"),
    )
]
_WEIGHTS = ("weight", "weights", "value", "score", "similarity", "sign", "rating", "combined_score")
_THING = "node|vertex|gene|protein|interactor|person|user|actor|author|item|name|id|var"
_ROLE = re.compile(rf"{_THING}|friend|partner|neighbou?r|parent|child|left|right|head|tail|start|end|sender|receiver")
_LETTERS = (["u", "v"], ["i", "j"], ["x", "y"], ["a", "b"], ["s", "t"])


def _word(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def named_ends(fields: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose headings are usual for an edge's two ends. Those like gene_a, gene_b come second."""
    words = list(map(_word, fields))
    pairs = []
    for source, target in _ENDS:
        suffixed = ((source + suffix, target + suffix) for suffix in ("", "id", "node", "nodeid", "name"))
        pairs += [(words.index(x), words.index(y)) for x, y in suffixed if x in words and y in words][:1]
    paired = (
        (i, j)
        for (i, x), (j, y) in combinations(enumerate(words[:100]), 2)
        if x[:-1] == y[:-1] and x[-1:] + y[-1:] in ("12", "ab") and re.search(rf"({_THING})(id|name)?$", x[:-1])
    )
    return list(dict.fromkeys(pairs)) or list(paired)


def weight_column(fields: list[str]) -> int | None:
    words = [field.lower() for field in fields]
    return next((words.index(name) for name in _WEIGHTS if name in words), None)


def are_default(fields: list[str]) -> bool:
    """V1, V2, ... or X1, X2, ... as R heads columns, or 0, 1, ... as pandas does."""
    patterns = ([f"{prefix}{i + bool(prefix)}" for i in range(len(fields))] for prefix in ("V", "X", ""))
    return bool(fields) and fields in patterns


def counts_rows(column: list[str]) -> bool:
    return any(column == [str(i) for i in range(first, first + len(column))] for first in (0, 1))


def is_text_above_numbers(first: list[str], others: list[Row]) -> bool:
    """A row with no number in it, above a column that holds nothing else."""
    columns = ([fields[i] for _, fields in others if fields[i:] and fields[i]] for i in range(len(first)))
    numeric = (column and all(as_number(cell) is not None for cell in column) for column in columns)
    return all(as_number(field) is None and field[:1] != "{" for field in first) and any(numeric)


def stands_out(first: list[str], others: list[Row], ends: tuple[int, int], rows: int) -> bool:
    """Is the first row unlike the `others`, a sample of the `rows` below it, in a way that headers are?"""
    if len(first) <= max(ends):
        return False
    x, y = (first[i] for i in ends)
    names = {fields[i] for _, fields in others for i in ends if fields[i:]}
    if first == [str(i) for i in range(len(first))]:  # a data frame's default headings
        return len(first) > 2 or not any(map(is_whole, names))
    if len(first) == 2 and is_whole(x) and is_whole(y):  # the numbers of vertices and edges?
        fits = int(y) == rows and all(is_whole(name) and int(name) <= int(x) for name in names)
        return fits and not any({x, y} == set(fields[:2]) for _, fields in others)
    if kind_of(x) != "text" or kind_of(y) != "text" or x in names or y in names:
        return False
    if [x.lower(), y.lower()] in _LETTERS:
        return [x, y] == ["u", "v"] or not any(len(name) == 1 and name.islower() == x.islower() for name in names)
    roles = all(
        _ROLE.fullmatch(re.sub(r"(id|name|[ab\d])$", "", w) or w) or _ROLE.fullmatch(w) for w in map(_word, (x, y))
    )
    paired = len(x) > 3 and x[:-1] == y[:-1] and not any(name.startswith(x[:-1]) for name in names)
    unlike = len(others) > 1 and {_shape(x), _shape(y)}.isdisjoint(map(_shape, names))
    return roles or paired or unlike or y.lower() == "weight" or is_text_above_numbers(first, others)


def _shape(name: str) -> tuple[bool, bool]:
    return name[:1].isupper(), any(map(str.isdigit, name))
