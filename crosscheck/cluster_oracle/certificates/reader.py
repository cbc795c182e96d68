"""Reading a certificate's JSON into typed values.

The file is outside input. Every type, length and range, and the shape of every tree, is checked here, so that the
checker meets no surprise and spends no time on a proof that is not whole. Numbers may be of any size.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from cluster_graphs.labelled import LabelledGraph, Pair
from cluster_graphs.text import excerpt

from . import FORMAT, VERSIONS, fingerprint

_LONGEST_SHOWN = 20  # digits of a number in a message; Python refuses to print some thousands


class Rejected(Exception):
    """The certificate does not prove what it claims."""


@dataclass(frozen=True)
class Branch:
    """Two cases follow: x and y share a cluster, and they do not."""

    x: int
    y: int


@dataclass(frozen=True)
class Leaf:
    """The end of a case. Vertex x has the price prices[x] / denominator."""

    prices: list[int]
    denominator: int
    regions: list[Region]


@dataclass(frozen=True)
class Region:
    """`vertices` are positions in the part. The steps name a vertex by its position in `vertices`."""

    vertices: list[int]
    steps: list[Branch | Leaf]


@dataclass(frozen=True)
class Part:
    """`vertices` are the graph's. The twins and the steps name a vertex by its position in `vertices`."""

    vertices: list[int]
    twins: list[list[int]]
    steps: list[Branch | Leaf]


@dataclass(frozen=True)
class Certificate:
    deleted: list[Pair]
    lower_bound: int
    parts: list[Part]


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


@contextmanager
def inside(what: str, index: int) -> Iterator[None]:
    """Say where a complaint arose, counting from 1."""
    try:
        yield
    except Rejected as error:
        raise Rejected(f"{what} {index + 1}: {error}") from None


def shown(number: int) -> str:
    """
    >>> shown(53), shown(10**5000)
    ('53', 'a number of over 20 digits')
    """
    if abs(number) < 10**_LONGEST_SHOWN:
        return str(number)
    return f"a number of over {_LONGEST_SHOWN} digits"


def read_certificate(graph: LabelledGraph, data: Any) -> Certificate:
    """Raises `Rejected` unless `data` is a well-formed certificate for this graph."""
    require(isinstance(data, dict) and data.get("format") == FORMAT, "this is not a certificate")
    version = data.get("version")
    require(_is_whole_number(version), "the version must be a whole number")
    require(version in VERSIONS, f"its version is {shown(version)}, which this release does not read")
    require(data.get("graph") == fingerprint(graph), "the certificate is for another graph")

    vertex_named = graph.numbers()
    deleted = []
    for names in _list_of(list, data.get("deleted"), "the solution"):
        require(len(names) == 2, "the solution must be a list of pairs")
        x, y = _vertices(names, vertex_named, "the solution")
        deleted.append((x, y))
    cost = data.get("cost")
    require(
        _is_whole_number(cost) and cost == len(deleted), f"the cost is not {len(deleted)}, the size of the solution"
    )
    lower_bound = cost if version == 1 else data.get("lower_bound")
    require(_is_whole_number(lower_bound), "the lower bound must be a whole number")

    parts = []
    for index, part in enumerate(_list_of(dict, data.get("parts"), "the parts")):
        with inside("part", index):
            parts.append(_part(part, vertex_named))
    return Certificate(deleted, lower_bound, parts)


def _part(data: dict[str, Any], vertex_named: Mapping[str, int]) -> Part:
    vertices = _vertices(data.get("vertices"), vertex_named, "the list of vertices")
    order = len(vertices)
    twins = [_positions(group, order, "the twins") for group in _list_of(list, data.get("twins"), "the twins")]
    return Part(vertices, twins, _tree(data.get("steps"), order, in_region=False))


def _tree(data: Any, order: int, in_region: bool) -> list[Branch | Leaf]:
    """The steps for a graph of `order` vertices, which must form a binary tree in depth-first order."""
    steps: list[Branch | Leaf] = []
    open_cases = 1
    for index, step in enumerate(_list_of(dict, data, "the steps")):
        require(open_cases > 0, "there are steps after the last case is closed")
        with inside("step", index):
            if "branch" in step:
                pair = _positions(step["branch"], order, "the branch")
                require(len(pair) == 2, "a branch needs two vertices")
                steps.append(Branch(*pair))
                open_cases += 1
            else:
                steps.append(_leaf(step, order, in_region))
                open_cases -= 1
    require(open_cases == 0, "a case is left without prices")
    return steps


def _leaf(data: dict[str, Any], order: int, in_region: bool) -> Leaf:
    prices = _list_of(int, data.get("prices"), "the prices")
    require(len(prices) == order and min(prices, default=0) >= 0, "each vertex needs one price, of zero or more")
    denominator = data.get("denominator", 0)
    require(_is_whole_number(denominator) and denominator > 0, "the denominator must be a positive integer")

    regions = []
    for index, region in enumerate(_list_of(dict, data.get("regions", []), "the regions")):
        require(not in_region, "a region has regions of its own")
        with inside("region", index):
            vertices = _positions(region.get("vertices"), order, "the list of vertices")
            regions.append(Region(vertices, _tree(region.get("steps"), len(vertices), in_region=True)))
    in_regions = [x for region in regions for x in region.vertices]
    require(len(set(in_regions)) == len(in_regions), "a vertex is twice in the regions")
    return Leaf(prices, denominator, regions)


def _is_whole_number(value: Any) -> bool:
    return type(value) is int and value >= 0  # `isinstance` would let true and false pass


def _list_of(kind: type, value: Any, what: str) -> list[Any]:
    if type(value) is not list or not all(type(item) is kind for item in value):
        raise Rejected(f"{what}: missing or malformed")
    return value


def _vertices(value: Any, vertex_named: Mapping[str, int], what: str) -> list[int]:
    names = _list_of(str, value, what)
    for name in names:
        if name not in vertex_named:
            raise Rejected(f"{what} names {excerpt(name)}, which is not a vertex")
    return [vertex_named[name] for name in names]


def _positions(value: Any, order: int, what: str) -> list[int]:
    positions = _list_of(int, value, what)
    require(all(0 <= x < order for x in positions), f"{what}: a position is out of range")
    return positions
