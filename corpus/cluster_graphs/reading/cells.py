"""What one cell of a table holds: a whole number, a score, a gap or text."""

from __future__ import annotations

import math
from collections.abc import Sequence

_GAPS = frozenset({"", "na", "n/a", "nan", "<na>", "#n/a", "null", "none", "-", ".", "?"})
_TRUTH_VALUES = {"true": 1.0, "false": 0.0}
_NUMBER_SIGNS = str.maketrans({",": ".", "\u2212": "-"})  # a decimal comma, and a typeset minus sign
_MOST_DIGITS = 100  # int() is slow on very long numbers, and then refuses them


def is_whole(cell: str) -> bool:
    return cell.isdigit() and cell.isascii() and len(cell) < _MOST_DIGITS


def as_number(cell: str) -> float | None:
    """A number written with a decimal point or comma, or None."""
    try:
        return float(cell if cell.isascii() and "," not in cell else cell.translate(_NUMBER_SIGNS))
    except ValueError:
        return None


def is_number(cell: str) -> bool:
    """Written in digits. Python also takes `Nan`, `inf` and `1_2`, which may well be names."""
    return cell[-1:].isdigit() and "_" not in cell and as_number(cell) is not None


def is_fraction(cell: str) -> bool:
    value = as_number(cell)
    return value is not None and math.isfinite(value) and not value.is_integer()


def is_gap(cell: str) -> bool:
    """Empty, or one of the ways to write that a value is missing."""
    return cell.lower() in _GAPS


def as_score(cell: str) -> float | None:
    """A number, NaN for a gap, and None for text."""
    value = as_number(cell)
    return math.nan if value is None and is_gap(cell) else value


def is_score(cell: str) -> bool:
    return as_score(cell) is not None


def as_entry(cell: str) -> float | None:
    """As `as_score`, for a matrix, where true and false stand for 1 and 0."""
    value = as_score(cell)
    return _TRUTH_VALUES.get(cell.lower()) if value is None else value


def are_numbers(column: Sequence[str]) -> bool:
    """Numbers, perhaps with gaps between them."""
    return all(map(is_score, column)) and any(map(is_number, column))


def are_mostly_numbers(column: Sequence[str]) -> bool:
    """One bad cell must be refused as such, and not turn a column of scores into one of text."""
    filled = [cell for cell in column if not is_gap(cell)]
    return bool(filled) and 2 * sum(1 for cell in filled if is_score(cell)) >= len(filled)


def counts_rows(column: Sequence[str]) -> bool:
    """0, 1, 2, ... or 1, 2, 3, ..."""
    if not column or column[0] not in ("0", "1"):
        return False
    return all(cell == str(number) for number, cell in enumerate(column, start=int(column[0])))
