"""The tangent construction, on many tabulated curves at once.

In every function `water` has a row for each curve and a column for each entry of `log_suction`. The tangent is the
steepest chord of a step. Near a steepest point the curve is straight to second order, so a coarse table is enough.
"""

from typing import NamedTuple

import numpy as np

from .._core.types import Array, Flags, Indices
from ..generated._priors import STEPS

_LEAST_SLOPE = 1e-9  # so that a level curve gives a number


class Step(NamedTuple):
    """One step of each curve."""

    log_entry: Array
    """Where its tangent meets the level from which it falls."""
    touch: Indices
    """The column at which its steepest chord starts."""
    slope: Array
    """Of that chord, as a fall."""
    end: Indices
    """The column by which its slope has dipped again, or the last one."""

    def take(self, rows: Indices) -> "Step":
        return Step(self.log_entry[rows], self.touch[rows], self.slope[rows], self.end[rows])


def main_step(log_suction: Array, water: np.ndarray, saturated: Array) -> Step:
    """The step that gives the soil's AEV: the steepest until the slope dips with more than a faint share drained.

    So a faint first step is passed over if a steeper one follows, and otherwise it stands.
    """
    has_drained = water[:, 1:] <= ((1 - STEPS.faint) * saturated).astype(water.dtype)[:, None]
    return _first_step(log_suction, water, _slopes(log_suction, water), saturated, has_drained)


def other_steps(log_suction: Array, water: np.ndarray, saturated: Array, main: Step) -> tuple[list[Array], list[Array]]:
    """ln(AEV) of the first, second, ... step before the main one, and of those after it. NaN where a curve has none.

    A later step falls from the level at which the slope before it is least.
    """
    slopes = _slopes(log_suction, water)
    columns = np.arange(slopes.shape[1])
    earlier = np.where(columns < main.touch[:, None], slopes, 0)
    visible = STEPS.visible * saturated

    before = _in_turn(log_suction, water, earlier, np.zeros_like(main.end), visible, last_end=main.touch)
    after_main = _valley(slopes, main.end)
    after = _in_turn(log_suction, water, slopes, after_main, visible, last_end=np.full_like(main.end, len(columns)))
    return before, after


def _in_turn(
    log_suction: Array, water: np.ndarray, slopes: Array, start: Indices, visible: Array, last_end: Indices
) -> list[Array]:
    """The steps from the column `start` on that end before `last_end`, for as long as most curves have another."""
    rows, columns = np.arange(len(water)), np.arange(slopes.shape[1])
    found: list[Array] = []
    has_step = np.ones(len(water), dtype=bool)
    while True:
        level = water[rows, start]
        has_drained = water[:, 1:] <= (level - visible)[:, None]
        step = _first_step(log_suction, water, np.where(columns >= start[:, None], slopes, 0), level, has_drained)
        stands_out = slopes[rows, start] < STEPS.dip * step.slope
        has_step &= has_drained[rows, step.end] & stands_out & (start < step.end) & (step.end < last_end)
        if has_step.mean() <= 0.5:
            return found
        found.append(np.where(has_step, step.log_entry, np.nan))
        start = _valley(slopes, step.end)


def _slopes(log_suction: Array, water: np.ndarray) -> Array:
    return (water[:, :-1] - water[:, 1:]) / np.diff(log_suction).astype(water.dtype)


def _first_step(log_suction: Array, water: np.ndarray, slopes: Array, level: Array, may_end: Flags) -> Step:
    steepest_yet = np.maximum.accumulate(slopes, axis=1)
    is_past = may_end & (slopes < STEPS.dip * steepest_yet)
    is_past[:, 1:] &= slopes[:, 1:] <= slopes[:, :-1]  # a growing slope belongs to the next step
    is_past[:, -1] = True
    end = is_past.argmax(axis=1)

    rows = np.arange(len(water))
    slope = steepest_yet[rows, end]
    touch = (slopes == slope[:, None]).argmax(axis=1)
    slope = np.maximum(slope, _LEAST_SLOPE).astype(float)
    return Step(log_suction[touch] - (level - water[rows, touch]) / slope, touch, slope, end)


def _valley(slopes: Array, start: Indices) -> Indices:
    """The first column from `start` on after which the slope grows again, or the last one."""
    is_lowest = np.ones(slopes.shape, dtype=bool)
    is_lowest[:, :-1] = slopes[:, 1:] > slopes[:, :-1]
    return (is_lowest & (np.arange(slopes.shape[1]) >= start[:, None])).argmax(axis=1)
