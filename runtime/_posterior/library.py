"""A fixed set of equally likely shapes, tabulated once against the distance from their own air entry."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.types import Array, Flags, Indices
from . import shapes, steps
from .shapes import Shapes

Table = NDArray[np.float32]
"""Single precision is ample for a saturation, and halves the time."""

OFFSETS = np.sinh(np.linspace(np.arcsinh(-14), np.arcsinh(20), 128))
"""ln(suction/AEV) at which shapes are tabulated: 0.055 apart near the AEV, and further apart in the tails."""

_SIZE = 4000  # shapes. Twice as many take twice as long, and do not change the benchmark's scores.
_SEARCHED = np.arange(-12, 16, 0.5)  # ln(suction), at which each shape's air entry is first looked for
_MOST_RISE = 0.02  # of the saturated water. A formula that rises further is no retention curve.
_LEAST_FALL = 0.2  # likewise. One that falls less over 15 decades shows no air entry.


@dataclass(frozen=True)
class Library:
    families: list[Shapes]
    """In the order of the shapes."""
    log_entry: Array
    """The logarithm of each shape's AEV, with the parameters as they stand."""
    table: Table
    """The saturation, with a row for each shape and a column for each of the OFFSETS."""

    def __len__(self) -> int:
        return len(self.table)

    @cached_property
    def by_offset(self) -> Table:
        """The table with a row for each offset."""
        return np.ascontiguousarray(self.table.T)

    @cached_property
    def takes_residual(self) -> Flags:
        """For each shape, whether a residual level is added. A formula that gives water content takes none."""
        return np.concatenate([np.full(len(family), family.evaluator.scaled) for family in self.families])

    def saturation(self, shape: Indices, offset: Array) -> Array:
        """Of the shapes at those positions, at offsets that broadcast with them."""
        column, part = located(offset)
        flat = shape * len(OFFSETS) + column
        before = self.table.take(flat).astype(float)
        return before + part * (self.table.take(flat + 1) - before)


def located(offset: Array) -> tuple[Indices, Array]:
    """The column before each offset, and the share of the way to the next. Beyond the table, shapes are level."""
    place = np.interp(offset, OFFSETS, np.arange(len(OFFSETS)))
    column = np.minimum(place.astype(np.intp), len(OFFSETS) - 2)
    return column, place - column


@lru_cache(maxsize=8)
def library_of(models: tuple[Evaluator, ...] | None, residual_share: float | None) -> Library:
    """The declared prior, or else an equal share for each of the models that has an air-entry value."""
    if models is None:
        families = shapes.declared(_SIZE)
    else:
        usable = [model for model in models if model.has_tangent]
        families = [shapes.of_any_model(model, _SIZE // len(usable), residual_share) for model in usable]

    parts = [part for part in map(_tabulated, families) if len(part)]
    if not parts:
        raise InputError.of("no_model_with_air_entry")
    return Library(
        families=[family for part in parts for family in part.families],
        log_entry=np.concatenate([part.log_entry for part in parts]),
        table=np.concatenate([part.table for part in parts]),
    )


@np.errstate(all="ignore")
def _tabulated(family: Shapes) -> Library:
    """Those of a family's shapes that are retention curves."""
    coarse = family.saturation(np.exp(_SEARCHED)[None])
    entry = steps.main_step(_SEARCHED, np.nan_to_num(coarse), np.ones(len(coarse))).log_entry
    log_entry = np.clip(entry, _SEARCHED[0], _SEARCHED[-1])
    table = family.saturation(np.exp(log_entry[:, None] + OFFSETS)).astype(np.float32)
    table[:, 0] = 1  # this column stands for zero suction too

    rise = (table - np.minimum.accumulate(table, axis=1)).max(axis=1)
    is_curve = (rise < _MOST_RISE) & (table[:, -1] < 1 - _LEAST_FALL) & np.isfinite(table).all(axis=1)
    return Library([family.take(is_curve)], log_entry[is_curve], table[is_curve])
