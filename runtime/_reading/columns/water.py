"""A table's columns as water contents, in fractions."""

from typing import NamedTuple

import numpy as np

from ..._core.samples import MOST_FRACTION, MOST_GRAVIMETRIC
from ..._core.types import Array, Flags
from ..._messages import Message
from ..cells.grid import Percent
from ..cells.numbers import has_percent_sign
from .grouping import Groups
from .questions import Answer, Question, question
from .values import Values

_PERCENT = Answer({"water_unit": "percent"}, Message("answer_water_unit", unit="percent"))
_FRACTION = Answer({"water_unit": "fraction"}, Message("answer_water_unit", unit="fraction"))
_GRAVIMETRIC = Answer({"kind": "gravimetric"}, Message("answer_gravimetric"))
_SLIPS = 0.1  # the share of a column that may be mistyped. Where more is too large, the unit is to blame.
_APART = 20  # times: from one reading to the next wetter, a soil's water seldom grows so much, and a percentage does


class Water(NamedTuple):
    fractions: Array
    kind: str | None
    form: Message
    """The kind and the unit, in words."""


def read(values: Values, column: int, groups: Groups, kind: str | None = None) -> Water:
    """`kind` is what the header says."""
    options, header = values.options, values.table.headers[column]
    water = values.without_sentinels(values.numbers(column), column)
    kind = options.kind or kind or options.expected_kind
    is_shown = _shown_as_percent(values, column)
    plain = np.where(is_shown, np.nan, water)
    unit = options.water_unit or _unit(values, column, plain, _typical(plain, groups), kind)
    if is_shown.any() and _typical(water, groups) > MOST_FRACTION and kind in ("volumetric", "saturation"):
        if options.water_unit is None:
            label, largest = values.table.label(column), float(np.nanmax(water))
            cause = Message("water_shown_too_large", column=label, largest=largest, advice=None)
            raise question(values.grid, cause, [_PERCENT])
        is_shown[:] = False
    water = np.where(is_shown | (unit != "percent"), water, water / 100)
    is_percent = unit == "percent" or is_shown.any()
    if is_percent and _typical(water, groups) > MOST_FRACTION:
        kind = kind or "gravimetric"

    words = kind or Message("assumed_volumetric")
    if header.kind_shown_by and not options.kind:
        words = Message("gravimetric_by_company", company=header.kind_shown_by)
    return Water(water, kind, Message("water_as_percent" if is_percent else "water_as_fraction", kind=words))


def of_wetting_fluid(values: Values, column: int, groups: Groups) -> Water:
    """From the saturation of the other fluid."""
    if {values.options.kind, values.table.headers[column].kind} - {None, "saturation"}:
        raise values.grid.error(Message("non_wetting_needs_saturation", column=values.table.label(column)))
    other = read(values, column, groups, "saturation")
    return Water(1 - other.fractions, other.kind, Message("one_minus", form=other.form))


def warn_if_negative(values: Values, column: int, water: Array) -> None:
    if (water < 0).any():
        lowest = values.grid.numbered([values.rows[int(np.nanargmin(water))]])
        values.warnings.append(Message("negative_water_kept", column=values.table.label(column), rows=lowest))


def _shown_as_percent(values: Values, column: int) -> Flags:
    """A spreadsheet stores the cell that it shows as 41% as 0.41."""
    if values.grid.sheet is None:
        return np.zeros(len(values.rows), dtype=bool)
    return np.array([isinstance(cell, Percent) for cell in values.table.cells(column, values.rows)])


def _unit(values: Values, column: int, water: Array, typical: float, kind: str | None) -> str:
    grid, stated, label = values.grid, values.table.headers[column].water_unit, values.table.label(column)
    with_sign = sum(map(has_percent_sign, values.table.cells(column, values.not_plain(column))))
    largest = float(np.fmax.reduce(water, initial=0))
    if 0 < with_sign < np.count_nonzero(~np.isnan(water)) and stated != "percent":
        answers = [] if _has_two_scales(water) else [_PERCENT]
        raise question(grid, Message("some_percent_signs", column=label, advice=None), answers)
    if with_sign:
        return "percent"
    if stated == "per mille":
        raise grid.error(Message("water_in_thousandths", column=label))
    if stated == "percent":
        if 0 < largest <= MOST_FRACTION:
            cause = Message("too_small_for_percent", column=label, largest=largest, advice=None)
            raise question(grid, cause, [_FRACTION])
        return stated
    if typical > (MOST_GRAVIMETRIC if kind == "gravimetric" else MOST_FRACTION):
        raise _too_large(values, column, water, kind)
    if stated is None and largest > MOST_FRACTION and kind == "gravimetric":
        values.warnings.append(Message("large_fraction_read", column=label, largest=largest))
    return "fraction"


def _too_large(values: Values, column: int, water: Array, kind: str | None) -> Question:
    label, largest = values.table.label(column), float(np.nanmax(water))
    row = values.rows[int(np.nanargmax(water))]
    if np.count_nonzero(water > MOST_FRACTION) <= max(1, _SLIPS * len(water)) < len(water) / 2:
        return question(values.grid, Message("stray_among_fractions", column=label, largest=largest), [], row)
    if _has_two_scales(water):
        return question(values.grid, Message("water_in_two_scales", column=label, largest=largest), [], row)
    cause = Message("too_large_for_fraction", column=label, largest=largest, advice=None)
    may_be_by_mass = kind is None and largest <= MOST_GRAVIMETRIC
    return question(values.grid, cause, [_PERCENT, _GRAVIMETRIC] if may_be_by_mass else [_PERCENT], row)


def _has_two_scales(water: Array) -> bool:
    """Whether some are percentages and the others fractions, so that neither unit is right for all."""
    large, small = water[water > MOST_FRACTION], water[water <= MOST_FRACTION]
    return bool(large.size and small.size and large.min() > _APART * small.max())


def _typical(water: Array, groups: Groups) -> float:
    """The median of the samples' largest values. One sample in the wrong unit then fails by itself, in the fit."""
    some = range(0, len(groups.names), len(groups.names) // 500 + 1)
    return float(np.median([np.fmax.reduce(water[groups.rows(number)], initial=0) for number in some]))
