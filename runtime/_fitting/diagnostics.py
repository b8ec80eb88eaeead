"""The warnings and remarks that a fit carries. docs/fitting.md explains each."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.evaluator import Evaluator, Parameters
from .._core.types import Array, Indices
from .._solver.solution import Solution, Stop
from ..generated._model import RESIDUAL, SATURATED
from .axes import Gap
from .batch import Batch
from .scatter import Scatter
from .space import Space
from .uncertainty import Uncertainty

GRAVIMETRIC = (
    "the data are gravimetric: if the soil shrinks, this air-entry value can be far too low; see `airentry deformable`"
)
STEP_LIMIT = (
    "the fit was still improving when it reached its step limit, so the parameters and the air-entry value may be "
    "far from their best; the data hardly tell them apart, and fixing or bounding a parameter helps"
)
UNSUITED = (
    "the model does not suit these data: it misses them in long waves, with an RMSE of {:.2g}; `airentry compare` "
    "gives an air-entry value that allows for other shapes"
)
CORRELATED = (
    "neighbouring residuals are correlated ({:.2f}), and the standard errors and the interval allow for that; "
    "`airentry compare` also allows for the choice of model"
)
LEFT_OUT = "{} point(s) with a missing value or zero weight were left out"
UNWEIGHTED = "this method does not use weights other than 0; all points count alike"

_RISE = 0.1  # of the range of water content; less is scatter
_UNSEEN = 1.5  # times the wettest measurement: a saturated level that high is a guess
_RUNS = 25  # scatter makes a dense curve rise here and there, so it is first averaged down to this many points
_ON_A_BOUND = 1e-9  # in the solver's coordinates
_TOUCHING = 1e-4  # the relative gap below which a parameter has met the one that it must be above
_FLAT = 1e-6  # a drop in water content that is far below what a balance resolves
_VISIBLE_RISE = 1e-3  # in water content
_BEYOND, _LOOKS = 10, 400  # a curve is looked at up to this factor outside the measured suctions, in so many places
_VAGUE_AIR_ENTRY = 10  # the factor either way
# An RMSE, as a share of the range of water content, that an instrument's drift or a laboratory's scatter explains.
_DRIFT, _SCATTER = 0.012, 0.025
_WAVY = 1.7  # standard errors, for a curve too sparse for its correlation to be estimated
_VERY_VAGUE = 3  # times the error at which a parameter counts as not determined


class Findings:
    """Sentences for each curve of a batch. A warning is a reason to doubt the result, and a remark is none."""

    def __init__(self, count: int) -> None:
        self.warnings: list[list[str]] = [[] for _ in range(count)]
        self.remarks: list[list[str]] = [[] for _ in range(count)]
        self._is_explained = np.zeros(count, dtype=bool)
        """Whether a cause has been named from which vague parameters follow."""

    def add(self, flagged: Any, sentence: str, *numbers: Any) -> None:
        """Give the warning to each flagged curve, filled in with that curve's numbers."""
        _give(self.warnings, flagged, sentence, numbers)

    def remark(self, flagged: Any, sentence: str, *numbers: Any) -> None:
        _give(self.remarks, flagged, sentence, numbers)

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
            self._is_explained |= is_unseen

    def about_data(self, batch: Batch, left_out: Indices, kind: str) -> None:
        self.add(left_out, LEFT_OUT, left_out)
        self.add(np.full(len(batch), kind == "gravimetric"), GRAVIMETRIC)
        driest = batch.least(batch.water)
        self.add(driest < 0, "a water content is negative ({:.3g}); it was fitted as it stands", driest)

        outline = batch.thinned(_RUNS)
        rise = _largest_rise(outline)
        span = outline.greatest(outline.water) - outline.least(outline.water)
        self.add(rise > _RISE * span, "the water content rises with suction, by up to {:.2g}; check the data", rise)

    def about_solver(self, solution: Solution) -> None:
        self.add(solution.stop == Stop.STEP_LIMIT, STEP_LIMIT)
        self._is_explained |= solution.stop == Stop.STEP_LIMIT

    def about_misfit(self, batch: Batch, rmse: Array, water: Scatter) -> None:
        misfit = rmse / (batch.greatest(batch.water) - batch.least(batch.water))
        is_unsuited = np.where(water.correlation, misfit > _DRIFT, (water.waviness > _WAVY) & (misfit > _SCATTER))
        self.add(is_unsuited & ~self._is_explained, UNSUITED, rmse)
        self.remark(water.correlation, CORRELATED, water.per_point(batch))

    def about_parameters(self, space: Space, solution: Solution, values: Parameters, uncertainty: Uncertainty) -> None:
        """A parameter on a bound is named for that alone, and all that are vague are named together."""
        vague: list[list[str]] = [[] for _ in self.warnings]
        matters = np.zeros(len(vague), dtype=bool)
        for state in _states(space, solution, values, uncertainty):
            # To hold no residual water is as natural as to hold some.
            is_natural = (state.role == RESIDUAL) & (values[state.name] <= 0)
            is_bounded = np.zeros(len(vague), dtype=bool)
            for is_on_it, bound in state.bounds:
                sentence = f"{state.name} ended on its {bound}"
                self.add(is_on_it & ~is_natural & ~self._is_explained, sentence, values[state.name])
                self.remark(is_on_it & (is_natural | self._is_explained), sentence, values[state.name])
                is_bounded |= is_on_it
            _give(vague, ~(state.vagueness < 1) & ~is_bounded, state.name, ())
            matters |= ~(state.vagueness < _VERY_VAGUE) & ~is_bounded & ~self._is_explained
        sentences = [f"{', '.join(names)} {'are' if names[1:] else 'is'} not determined by the data" for names in vague]
        self.add(matters, "{}", sentences)
        self.remark(~matters & list(map(bool, vague)), "{}", sentences)

    def about_curve(self, evaluator: Evaluator, batch: Batch, values: Parameters) -> None:
        """Judge the fitted curve itself, from the wettest measured suction to the driest."""
        wettest, driest = (evaluator.water(batch.suction[ends], values) for ends in (batch.starts, batch.ends))
        self.add(wettest - driest < _FLAT, "no falling curve fits these data, so the air-entry value means nothing")
        self._is_explained |= wettest - driest < _FLAT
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
        is_vague = uncertainty.reach > np.log(_VAGUE_AIR_ENTRY)
        vague = "not determined by the data to within a factor of ten"
        besides = [f", and is {vague}" if own else "" for own in is_vague.tolist()]
        outside = "the air-entry value is extrapolated: it lies outside the measured suctions, "
        self.add(air_entry < first, outside + "below the first positive one ({:.3g} kPa){}", first, besides)
        self.add(air_entry > last, outside + "above the last ({:.3g} kPa){}", last, besides)
        self.add(np.isnan(air_entry), "the fitted curve has no steepest point, so it has no air-entry value")
        self.add(is_vague & (first <= air_entry) & (air_entry <= last), f"the air-entry value is {vague}")
        self._is_explained |= is_vague | (air_entry < first) | (air_entry > last)


class _State(NamedTuple):
    """Of one free parameter, in each curve."""

    name: str
    role: str | None
    bounds: list[tuple[Any, str]]
    """Where it has ended on each of its bounds, and that bound in words."""
    vagueness: Any
    """Its standard error, over the one at which it counts as not determined."""


def _states(space: Space, solution: Solution, values: Parameters, uncertainty: Uncertainty) -> Iterator[_State]:
    def at_ends(x: Array, low: float, high: float) -> list[tuple[Any, str]]:
        return [(x <= low + _ON_A_BOUND, "lower bound, {:.4g}"), (x >= high - _ON_A_BOUND, "upper bound, {:.4g}")]

    steps = uncertainty.steps.T
    for row, axis in enumerate(space.axes):
        value, parameter = values[axis.name], axis.parameter
        bounds = at_ends(solution.x[row], space.lower[row], space.upper[row])
        vagueness = steps[row]
        if isinstance(axis, Gap):  # a gap of unknown size can still be known to be small
            bounds[0] = (value < axis.low * (1 + _TOUCHING), bounds[0][1])
            vagueness = uncertainty.standard_errors[:, row] / value
        if parameter.above:
            is_touching = value - parameter.floor_at(values) < _TOUCHING * np.abs(value)
            bounds.append((is_touching, f"lower bound, {parameter.bound_by_other}"))
        yield _State(axis.name, parameter.role, bounds, vagueness)
    for row, level in enumerate(space.free_levels):
        vagueness = steps[len(space.axes) + row] / (values[SATURATED] / 2)
        yield _State(level, level, at_ends(values[level], *space.free_level_ranges[row]), vagueness)


def _give(lists: list[list[str]], flagged: Any, sentence: str, numbers: Sequence[Any]) -> None:
    for curve in np.flatnonzero(flagged).tolist():
        lists[curve].append(sentence.format(*(number[curve] for number in numbers)))


def _largest_rise(outline: Batch) -> Array:
    """How far each curve climbs above its own lowest point so far."""
    table = np.full((len(outline), _RUNS), np.nan)
    table[np.arange(_RUNS) < outline.counts[:, None]] = outline.water
    return np.nanmax(table - np.fmin.accumulate(table, axis=1), axis=1)
