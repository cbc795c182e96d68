"""The check of sense, which every reading of scores gets, whatever its format."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations, islice

from ..text import excerpt
from .builder import Builder
from .errors import Ambiguous
from .options import ROUNDING
from .scores import kind_by_diagonal, kind_by_heading

_COMPARED_PAIRS = 100
_LEAST_SCORED_ITEMS = 4  # a weighted path of three vertices is an ordinary small graph
_TWIN_TOLERANCE = 0.1  # of the greatest distance. Missing data lets identical samples differ a little towards others
_PADDING = "pairs are joined by a zero in one direction, though the other fails"


def warnings_about(builder: Builder) -> Iterator[str]:
    yield from _wrong_option(builder)
    yield from _none_or_all(builder)
    yield from _zeros_in_one_direction(builder)
    max_distance = builder.options.max_distance
    if max_distance is not None and builder.left_out.lowest < min(max_distance, -ROUNDING):
        negative = f"a negative distance, such as {builder.left_out.lowest:g}, is taken as missing"
        yield f"{negative}; pass --nonpositive keep to join such pairs"


def parts_only_twins(builder: Builder) -> bool:
    """Without a cut-off: are the pairs that are no edges those of identical items, equally far from every other?"""
    edges, items = builder.edges, range(builder.order)
    if len(items) < _LEAST_SCORED_ITEMS or not 0 < math.comb(len(items), 2) - len(edges) <= len(edges):
        return False
    tolerance = _TWIN_TOLERANCE * max(edges.values())

    def distance(x: int, y: int) -> float:
        return edges.get((min(x, y), max(x, y)), 0)

    parted = islice((pair for pair in combinations(items, 2) if pair not in edges), _COMPARED_PAIRS)
    return all(abs(distance(x, z) - distance(y, z)) <= tolerance for x, y in parted for z in items)


def _wrong_option(builder: Builder) -> Iterator[str]:
    by_heading, by_diagonal = kind_by_heading(builder.heading), kind_by_diagonal(builder.diagonal)
    if builder.options.threshold is None:
        wrong, way_out = "similarities", "--max-distance joins the least similar pairs; use --threshold"
    else:
        wrong, way_out = "distances", "--threshold joins the most distant pairs; use --max-distance for those"
    if wrong in (by_heading, by_diagonal):
        evidence = f"the heading {excerpt(builder.heading)}" if by_diagonal != wrong else "the diagonal"
        yield f"{evidence} shows {wrong}, and {way_out}"


def _none_or_all(builder: Builder) -> Iterator[str]:
    """One of the two follows whenever the cut-off lies outside the range of the scores."""
    cutoff, kept, left_out = builder.options.cutoff, builder.edges.values(), builder.left_out
    if not kept and left_out.count:
        yield f"{cutoff} keeps no pair: the scores run from {left_out.lowest:g} to {left_out.highest:g}"
    elif not kept and builder.order > 1 and not builder.one_way:
        yield f"{cutoff} keeps no pair, since none has a score"
    elif kept and (not left_out.count or len(kept) == math.comb(builder.order, 2)):
        yield f"{cutoff} keeps every pair that has a score: those run from {min(kept):g} to {max(kept):g}"


def _zeros_in_one_direction(builder: Builder) -> Iterator[str]:
    """As in a triangle that was padded with zeros and then listed pair by pair. That would join every pair."""
    one_way, failed = builder.one_way, builder.failed_arcs
    other_fails = any((min(arc), max(arc)) in one_way for arc in failed)
    if builder.options.directions or not other_fails or any(builder.edges[pair] for pair in one_way):
        return
    if len(builder.edges) == math.comb(builder.order, 2):
        readings = {"with zeros as padding": {"directions": "both"}, "with zeros as scores": {"directions": "either"}}
        raise Ambiguous(builder.name, None, _PADDING, readings)
    yield f"{_PADDING}; if zeros only pad a triangle, pass --directions both"
