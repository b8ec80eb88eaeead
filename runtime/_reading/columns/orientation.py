"""Whether two columns are the right way round. They fall either way, so only their sizes and the shape can tell."""

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import MOST_FRACTION
from ..._core.tangents import DRIEST
from ..._core.types import Array
from ..._core.units import UNITS, to_kilopascals
from ..._messages import Message
from ..options import Options
from ..tables import appearance
from ..tables.table import Table
from .questions import Answer, question

# Of `_wet_steepness`: what most soils stay under, and twice that of a sand whose plateau was not measured
_LEVEL, _STEEPEST = 0.5, 5


def require_suction_first(table: Table, suction: int, water: int, options: Options, warnings: list[Message]) -> None:
    """The headers, or else the order of the columns, have made one the suction and the other the water content."""
    header = table.headers[suction]
    unit = options.unit or (header.unit if header.unit in UNITS else None)
    first, second = table.first_numbers(suction), table.first_numbers(water)
    if header.reading or header.logarithm or (unit is None and appearance.could_be_water(second)):
        return  # the shape depends on whether the unit is pF, so that is asked for first
    as_it_is, swapped = (to_kilopascals(column, unit or "kPa") for column in (first, second))
    steepness, if_swapped = _wet_steepness(as_it_is, second), _wet_steepness(swapped, first)

    starts_level_only_if_swapped = if_swapped < _LEVEL and steepness > 1
    are_fractions_if_swapped = _largest(first) <= MOST_FRACTION < _largest(second)
    is_named = bool(header.role or table.headers[water].role)
    if is_named:
        is_swapped = starts_level_only_if_swapped and are_fractions_if_swapped
    elif are_fractions_if_swapped and not options.water_unit:
        is_swapped = if_swapped < min(steepness / 2, 1)  # the other way would need percent, so less will do
    else:
        is_swapped = starts_level_only_if_swapped
    if is_swapped and _could_be_water(table, suction, water):
        raise _swapped(table, suction, water, None if options.unit else unit)
    if not header.role and _is_no_suction(table, suction, steepness):
        raise table.grid.error(Message("no_suction_column", columns=table.listing(range(len(table.headers)))))
    if not is_named and if_swapped < 2 * steepness and _could_be_water(table, suction, water):
        warnings.append(Message("order_assumed", suction=table.label(suction), water=table.label(water)))


def _is_no_suction(table: Table, column: int, steepness: float) -> bool:
    """Masses, row numbers and constants can pass for suctions, but the other column does not start level on them."""
    steepest = _LEVEL if appearance.counts_rows(table, column) else _STEEPEST
    return steepness > steepest or appearance.is_constant(table, column)


def _largest(values: Array) -> float:
    return float(np.fmax.reduce(np.abs(values), initial=0))


def _could_be_water(table: Table, column: int, suction: int) -> bool:
    is_within_limits = _largest(table.first_numbers(column)) <= appearance.ALL_WATER
    is_curve = appearance.falls(table, column, [suction]) and not appearance.flaw(table, column, [suction])
    return is_within_limits and is_curve and appearance.is_like_water(table, column)


def _wet_steepness(suction: Array, water: Array) -> float:
    """The range of ln(water) over that of ln(suction), in the wettest third of the readings. NaN for too few.

    A retention curve starts nearly level. With its columns swapped it starts steeply.
    """
    suction, water = np.abs(suction), np.abs(water)
    is_usable = (suction > 0) & (water > 0)
    order = np.argsort(suction[is_usable])
    if len(order) < appearance.FEWEST_TO_JUDGE:
        return np.nan
    if suction[is_usable].max() > DRIEST**2:  # a percentage that was taken for pF
        return np.inf
    wettest = order[: max(3, len(order) // 3)]
    of_suction, of_water = (float(np.ptp(np.log(values[is_usable][wettest]))) for values in (suction, water))
    return of_water / of_suction if of_suction else np.nan


def _swapped(table: Table, suction: int, water: int, unit: str | None) -> InputError:
    """`unit` is the one in the header that is over the wrong column."""
    numbers = {"suction_column": table.number(water), "water_column": table.number(suction)}
    words = Message("answer_swap", suction=numbers["suction_column"], water=numbers["water_column"])
    answer = (
        Answer(numbers | {"unit": unit}, Message("and_unit", answer=words, unit=unit))
        if unit
        else Answer(numbers, words)
    )
    cause = Message("columns_swapped", suction=table.label(water), water=table.label(suction), advice=None)
    return question(table.grid, cause, [answer])
