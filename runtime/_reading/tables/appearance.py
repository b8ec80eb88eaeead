"""Whether a column's values look like water contents, whatever its header says."""

import numpy as np

from ..._core.types import Array
from ..cells.numbers import SENTINELS
from ..cells.series import CLEAR_TREND, trend
from .table import Table

FEWEST_TO_JUDGE = 4  # rows; fewer may do anything by chance
_DRIEST_SOIL = 0.005  # the least that a water content's largest value can be; a conductivity in m/s stays below it
_TINY = 1e-3  # of the largest value. One or two water contents may be less, but most conductivities are.
_ALIKE = 8  # two soils' largest water contents are within this factor, and a fraction and a percentage are not
_ROUNDED = 0.05  # what two digits leave of a number
ALL_WATER = 100  # percent. A swelling clay holds more, but not at its driest.


def falls(table: Table, column: int, suctions: list[int]) -> bool:
    """Whether the values mostly fall from the start, as the nearest suction column grows."""
    suction, values = points(table, column, suctions)
    return trend(suction, values) < -CLEAR_TREND and not has_peak(values)


def flaw(table: Table, column: int, suctions: list[int]) -> str | None:
    """The kind of the message that says why these numbers are no water contents, if they plainly are none."""
    suction, values = points(table, column, suctions)
    if len(values) < FEWEST_TO_JUDGE:
        return None
    if counts_rows(table, column):
        return "column_counts_rows"
    if is_constant(table, column):
        return "column_is_constant"
    if values.min() > ALL_WATER:
        return "column_is_too_large"
    if trend(suction, values) > CLEAR_TREND:
        return "column_rises"
    if np.allclose(suction * values, np.median(suction * values), rtol=_ROUNDED, atol=0):
        return "column_is_pore_size"
    return "column_has_peak" if has_peak(values) else None


def points(table: Table, column: int, suctions: list[int]) -> tuple[Array, Array]:
    """From wet to dry: numbers that grow with the nearest suction, and the column's values."""
    nearest = min(suctions, key=lambda other: (other > column, abs(other - column)))
    suction, values = table.first_numbers(nearest), table.first_numbers(column)
    both = ~np.isnan(suction + values)
    suction, values = suction[both], values[both]
    is_heads = np.count_nonzero(suction < 0) > np.count_nonzero(suction > 0)
    suction = -suction if is_heads or table.headers[nearest].reading else suction
    order = np.argsort(suction, kind="stable")
    return suction[order], values[order]


def has_peak(values: Array) -> bool:
    """A curve is highest at its wet end, and its derivative is not. One slip of the pen makes no peak."""
    if len(values) < FEWEST_TO_JUDGE:
        return False
    wet_end = values[: max(2, len(values) // 10)]
    return bool(0 <= 2 * wet_end.max() < np.sort(values)[-len(wet_end)])


def counts_rows(table: Table, column: int) -> bool:
    """Whether it goes up by one from row to row, except where it starts again."""
    values = table.first_numbers(column)
    steps = np.diff(values)
    is_counted = steps == 1
    is_excused = np.isnan(steps) | ((steps < 0) & np.isin(values[1:], (0, 1)))
    return bool(
        np.count_nonzero(is_counted) >= max(FEWEST_TO_JUDGE - 1, len(steps) / 2) and (is_counted | is_excused).all()
    )


def is_constant(table: Table, column: int) -> bool:
    values = table.first_numbers(column)
    values = values[~np.isnan(values)]
    return len(values) >= FEWEST_TO_JUDGE and not np.ptp(values)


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
