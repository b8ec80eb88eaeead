"""Whether a column's values look like water contents, whatever its header says."""

import numpy as np

from ..._core.types import Array
from ..cells.numbers import SENTINELS
from .table import Table

_DRIEST_SOIL = 0.005  # the least that a water content's largest value can be; a conductivity in m/s stays below it
_TINY = 1e-3  # of the largest value. One or two water contents may be less, but most conductivities are.
_ALIKE = 8  # two soils' largest water contents are within this factor, and a fraction and a percentage are not


def falls(table: Table, column: int, suctions: list[int]) -> bool:
    """Whether the values mostly fall as the nearest suction column grows."""
    suction = table.first_numbers(min(suctions, key=lambda other: (other > column, abs(other - column))))
    values = table.first_numbers(column)
    both = ~np.isnan(suction + values)
    suction, values = suction[both], values[both]
    is_heads = np.count_nonzero(suction < 0) > np.count_nonzero(suction > 0)
    suction = -suction if is_heads else suction
    # Each pair of rows votes, as in Kendall's rank correlation.
    is_drier, has_more = np.sign(np.subtract.outer(suction, suction)), np.sign(np.subtract.outer(values, values))
    return bool(np.sum(is_drier * has_more) < -0.2 * np.abs(is_drier).sum())


def is_like_water(table: Table, column: int) -> bool:
    return could_be_water(table.first_numbers(column))


def could_be_water(values: Array) -> bool:
    """A conductivity falls with suction too, but through many powers of ten, or as a negative logarithm."""
    largest = np.fmax.reduce(values, initial=0)
    tiny = np.count_nonzero((values > 0) & (values < _TINY * largest))
    is_logarithm = np.fmin.reduce(values, initial=0) < -0.2 * largest and not np.isin(values, SENTINELS).any()
    return bool(largest > _DRIEST_SOIL and tiny < 2 and not is_logarithm)


def are_alike(table: Table, column: int, other: int | None) -> bool:
    """Whether two columns are of a size, as the water contents of two soils are."""
    if other is None:
        return False
    first, second = (np.fmax.reduce(table.first_numbers(one), initial=0) for one in (column, other))
    return bool(first < _ALIKE * second and second < _ALIKE * first)
