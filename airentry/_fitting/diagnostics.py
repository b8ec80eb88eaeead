"""The warnings that a fit carries."""

from typing import Any

import numpy as np

from .._catalogue import LEVELS
from ..generated._types import Array
from .batch import Batch
from .solver import Solution
from .space import Space, Values
from .uncertainty import Uncertainty

GRAVIMETRIC = (
    "the data are gravimetric: if the soil shrinks, this air-entry value can be far too low; see `airentry deformable`"
)
_RISE = 0.1  # of the range of water content; less is scatter


class Warnings:
    """A list of sentences for each curve of a batch."""

    def __init__(self, count: int) -> None:
        self.by_curve: list[list[str]] = [[] for _ in range(count)]

    def add(self, flagged: Any, sentence: str, *numbers: Any) -> None:
        for index in np.flatnonzero(flagged).tolist():
            self.by_curve[index].append(sentence.format(*(number[index] for number in numbers)))

    def about_data(self, batch: Batch, left_out: Array, kind: str) -> None:
        self.add(left_out, "{} point(s) with a missing value or zero weight were left out", left_out)
        self.add(np.full(len(batch), kind == "gravimetric"), GRAVIMETRIC)
        driest = np.minimum.reduceat(batch.water, batch.starts)
        self.add(driest < 0, "a water content is negative ({:.3g}); it was fitted as it stands", driest)
        # Scatter makes a dense curve rise here and there, so compare runs of points.
        outline = batch.thinned(25)
        span = np.maximum.reduceat(outline.water, outline.starts) - np.minimum.reduceat(outline.water, outline.starts)
        table = np.full((len(batch), 25), np.nan)
        table[np.arange(25) < outline.counts[:, None]] = outline.water
        rise = np.nanmax(table - np.fmin.accumulate(table, axis=1), axis=1)
        self.add(rise > _RISE * span, "the water content rises with suction, by up to {:.2g}; check the data", rise)

    def about_parameters(self, space: Space, solution: Solution, values: Values, uncertainty: Uncertainty) -> None:
        for row, name in enumerate(space.free):
            if row < len(space.axes):
                x, low, high, vague = solution.x[row], space.lower[row], space.upper[row], 1.0
            else:
                assert space.levels is not None
                x, (low, high), vague = values[name], space.levels[LEVELS.index(name)], values["saturated"] / 2
            for side, stuck in (("lower", x <= low + 1e-9), ("upper", x >= high - 1e-9)):
                self.add(stuck, f"{name} ended on its {side} bound, {{:.4g}}", values[name])
            self.add(~(uncertainty.steps[:, row] < vague), f"{name} is not determined by the data")
        for one in space.declared:
            if one.above and one.name in space.free:
                gap = values[one.name] - values[one.above]
                self.add(gap < 1e-4 * np.abs(values[one.name]), f"{one.name} ended on its lower bound, {one.above}")
        if space.levels is not None:
            flat = values["saturated"] - values["residual"] < 1e-6
            self.add(flat, "no falling curve fits these data, so the air-entry value means nothing")

    def about_air_entry(self, batch: Batch, air_entry: Array, reach: Array) -> None:
        """`reach` is the half-width of the interval in ln(AEV)."""
        first, last = batch.least_positive, batch.suction[batch.ends]
        outside = "the air-entry value is extrapolated: it lies outside the measured suctions, "
        self.add(air_entry < first, outside + "below the first positive one ({:.3g} kPa)", first)
        self.add(air_entry > last, outside + "above the last ({:.3g} kPa)", last)
        self.add(np.isnan(air_entry), "the fitted curve has no steepest point, so it has no air-entry value")
        self.add(reach > np.log(10), "the air-entry value is not determined by the data to within a factor of ten")
