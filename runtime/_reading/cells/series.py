"""What a run of numbers shows by itself: its trend, and whether a row with words in it belongs to it."""

import itertools
from collections.abc import Sequence

import numpy as np

from ..._core.types import Array
from .numbers import is_number, roughly

CLEAR_TREND = 0.2  # of `trend`: half as many again of the pairs go one way as the other
_FEWEST = 3  # rows that show a trend
_WIDEST_STEP = 100  # a suction may be this many times the next, as 1500 kPa is beside 33

Row = Sequence[str]


def trend(x: Array, y: Array) -> float:
    """From -1 where y always falls as x grows, to 1. Each pair of rows votes, as in Kendall's rank correlation."""
    both = ~np.isnan(x + y)
    in_x, in_y = (np.sign(np.subtract.outer(values[both], values[both])) for values in (x, y))
    return float(np.sum(in_x * in_y) / max(np.abs(in_x).sum(), 1))


def is_a_reading(row: Row, near: Sequence[Row]) -> bool:
    """Whether a row is a labelled point of the curve in the rows `near` it, and not a header that numbers its samples.

    Of a point's two columns one falls as the other rises, whereas the columns of samples all fall together.
    """
    places = _numeric(row)
    if len(places) < 2:
        return False
    alike = [other for other in near if set(places) <= set(_numeric(other))]
    if len(alike) < _FEWEST:
        return False
    columns = [np.abs(roughly([other[place] for other in alike])) for place in places]
    return any(trend(one, other) < -CLEAR_TREND for one, other in itertools.combinations(columns[:4], 2))


def leads(first: Row, below: Sequence[Row]) -> bool:
    """Whether a row is the first of those below it: it has their shape, and each of its numbers starts its column."""
    places = _numeric(first)
    alike = list(itertools.takewhile(lambda row: _numeric(row) == places, below))
    if len(places) < 2 or places[0] != 0 or len(alike) < _FEWEST:
        return False
    return all(_starts(roughly([row[place] for row in (first, *alike)])) for place in places)


def _starts(column: Array) -> bool:
    """Whether the first value lies at that end of the others from which they set out, and not absurdly far from it."""
    first, second, *_, last = column
    is_at_start = (np.median(column[1:]) - first) * (last - second) >= 0
    return bool(is_at_start and abs(first) <= _WIDEST_STEP * np.abs(column[1:]).max())


def _numeric(row: Row) -> list[int]:
    return [place for place, cell in enumerate(row) if is_number(cell)]
