"""The warnings that a fit carries. docs/fitting.md explains each."""

from typing import Any

import numpy as np

from .._core.evaluator import Evaluator, Parameters
from .._core.types import Array, Indices
from .._solver.solution import Solution, Stop
from ..generated._model import SATURATED
from .axes import Gap
from .batch import Batch
from .space import Space
from .uncertainty import Uncertainty

GRAVIMETRIC = (
    "the data are gravimetric: if the soil shrinks, this air-entry value can be far too low; see `airentry deformable`"
)
STEP_LIMIT = (
    "the fit was still improving when it reached its step limit, so the parameters and the air-entry value may be "
    "far from their best; the data hardly tell them apart, and fixing or bounding a parameter helps"
)

_RISE = 0.1  # of the range of water content; less is scatter
_UNSEEN = 1.5  # times the wettest measurement: a saturated level that high is a guess
_RUNS = 25  # scatter makes a dense curve rise here and there, so it is first averaged down to this many points
_ON_A_BOUND = 1e-9  # in the solver's coordinates
_TOUCHING = 1e-4  # the relative gap below which a parameter has met the one that it must be above
_FLAT = 1e-6  # a drop in water content that is far below what a balance resolves
_VISIBLE_RISE = 1e-3  # in water content
_BEYOND, _LOOKS = 10, 400  # a curve is looked at up to this factor outside the measured suctions, in so many places
_VAGUE_AIR_ENTRY = 10  # the factor either way


class Warnings:
    """A list of sentences for each curve of a batch."""

    def __init__(self, count: int) -> None:
        self.by_curve: list[list[str]] = [[] for _ in range(count)]

    def add(self, flagged: Any, sentence: str, *numbers: Any) -> None:
        """Give the sentence to each flagged curve, filled in with that curve's numbers."""
        for curve in np.flatnonzero(flagged).tolist():
            self.by_curve[curve].append(sentence.format(*(number[curve] for number in numbers)))

    def about_wet_end(self, evaluator: Evaluator, space: Space, batch: Batch, values: Parameters) -> None:
        """It comes first, since it explains the warnings that follow."""
        level = evaluator.levels.get(SATURATED)
        if level is not None and level in space.free:
            wettest = batch.greatest(batch.water)
            sentence = (
                f"the wet end was not measured: {level} is {{:.3g}}, but the wettest point has only {{:.3g}}; if you "
                f"know the saturated water content, give it with --fix {level}=VALUE"
            )
            is_unseen = (values[level] > _UNSEEN * wettest) & (batch.suction[batch.starts] > 0)
            self.add(is_unseen, sentence, values[level], wettest)

    def about_data(self, batch: Batch, left_out: Indices, kind: str) -> None:
        self.add(left_out, "{} point(s) with a missing value or zero weight were left out", left_out)
        self.add(np.full(len(batch), kind == "gravimetric"), GRAVIMETRIC)
        driest = batch.least(batch.water)
        self.add(driest < 0, "a water content is negative ({:.3g}); it was fitted as it stands", driest)

        outline = batch.thinned(_RUNS)
        rise = _largest_rise(outline)
        span = outline.greatest(outline.water) - outline.least(outline.water)
        self.add(rise > _RISE * span, "the water content rises with suction, by up to {:.2g}; check the data", rise)

    def about_solver(self, solution: Solution) -> None:
        self.add(solution.stop == Stop.STEP_LIMIT, STEP_LIMIT)

    def about_parameters(self, space: Space, solution: Solution, values: Parameters, uncertainty: Uncertainty) -> None:
        steps = uncertainty.steps.T
        for row, axis in enumerate(space.axes):
            lowest = -np.inf if isinstance(axis, Gap) else space.lower[row]  # a gap that closes is named below
            self._about_bounds(axis.name, values, solution.x[row], lowest, space.upper[row])
            if isinstance(axis, Gap):  # a gap of unknown size can still be known to be small
                self._about_error(axis.name, uncertainty.standard_errors[:, row], vague=values[axis.name])
            else:
                self._about_error(axis.name, steps[row], vague=1.0)
        for row, level in enumerate(space.free_levels):
            self._about_bounds(level, values, values[level], *space.free_level_ranges[row])
            self._about_error(level, steps[len(space.axes) + row], vague=values[SATURATED] / 2)

        for axis in space.axes:
            if isinstance(axis, Gap):
                self.add(
                    values[axis.name] < axis.low * (1 + _TOUCHING),
                    f"{axis.name} ended on its lower bound, {axis.low:.4g}",
                )
            if axis.parameter.above:
                gap = values[axis.name] - axis.parameter.floor_at(values)
                sentence = f"{axis.name} ended on its lower bound, {axis.parameter.bound_by_other}"
                self.add(gap < _TOUCHING * np.abs(values[axis.name]), sentence)

    def about_curve(self, evaluator: Evaluator, batch: Batch, values: Parameters) -> None:
        """Judge the fitted curve itself, from the wettest measured suction to the driest."""
        wettest, driest = (evaluator.water(batch.suction[ends], values) for ends in (batch.starts, batch.ends))
        self.add(wettest - driest < _FLAT, "no falling curve fits these data, so the air-entry value means nothing")
        if evaluator.may_rise:
            suctions = np.geomspace(batch.least_positive / _BEYOND, batch.suction[batch.ends] * _BEYOND, _LOOKS)
            water = evaluator.water(np.vstack([np.zeros(len(batch)), suctions]), values)
            rise = np.max(water - np.minimum.accumulate(water), axis=0)
            sentence = "the fitted curve rises with suction, by up to {:.2g}; this formula can, but no soil does"
            self.add(rise > _VISIBLE_RISE, sentence, rise)

    def about_capped_water(self, space: Space, batch: Batch) -> None:
        """A spec that was written for volumes may forbid a level that gravimetric data need."""
        wettest = batch.greatest(batch.water)
        for parameter in (axis.parameter for axis in space.axes if axis.parameter.role == SATURATED):
            sentence = (
                f"the spec says that {parameter.name} is {parameter.domain}, but the water content reaches {{:.3g}}; "
                "take that upper bound out of the spec"
            )
            self.add(wettest > parameter.upper, sentence, wettest)

    def about_air_entry(self, batch: Batch, air_entry: Array, uncertainty: Uncertainty) -> None:
        first, last = batch.least_positive, batch.suction[batch.ends]
        outside = "the air-entry value is extrapolated: it lies outside the measured suctions, "
        self.add(air_entry < first, outside + "below the first positive one ({:.3g} kPa)", first)
        self.add(air_entry > last, outside + "above the last ({:.3g} kPa)", last)
        self.add(np.isnan(air_entry), "the fitted curve has no steepest point, so it has no air-entry value")
        is_vague = uncertainty.reach > np.log(_VAGUE_AIR_ENTRY)
        self.add(is_vague, "the air-entry value is not determined by the data to within a factor of ten")

    def _about_bounds(self, name: str, values: Parameters, x: Array, low: float, high: float) -> None:
        self.add(x <= low + _ON_A_BOUND, f"{name} ended on its lower bound, {{:.4g}}", values[name])
        self.add(x >= high - _ON_A_BOUND, f"{name} ended on its upper bound, {{:.4g}}", values[name])

    def _about_error(self, name: str, error: Array, vague: Any) -> None:
        self.add(~(error < vague), f"{name} is not determined by the data")


def _largest_rise(outline: Batch) -> Array:
    """How far each curve climbs above its own lowest point so far."""
    table = np.full((len(outline), _RUNS), np.nan)
    table[np.arange(_RUNS) < outline.counts[:, None]] = outline.water
    return np.nanmax(table - np.fmin.accumulate(table, axis=1), axis=1)
