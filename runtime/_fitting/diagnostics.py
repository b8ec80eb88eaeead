"""What there is to say of a fit. docs/fitting.md explains each warning and remark."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._core import falling
from .._core.evaluator import Evaluator, Parameters
from .._core.types import Array, Flags
from .._messages.message import Message
from .._solver.solution import Stop
from ..generated._model import RESIDUAL, SATURATED
from .assessment import Solved
from .axes import Gap
from .batch import Batch
from .checks import Checked
from .findings import Findings
from .space import Space

_RISE = 0.1  # of the range of water content: four times _SCATTER, so that noise seldom reaches it
_UNSEEN = 1.5  # times the wettest measurement: a third of the saturated level is then a guess
_RUNS = 25  # scatter makes a dense curve rise here and there, so it is first averaged down to this many points
_ON_A_BOUND = 1e-9  # in the solver's coordinates. It stops exactly on a bound, so this only allows for rounding.
_TOUCHING = 1e-4  # a relative gap between two parameters that is too small to show in their four printed digits
_FLAT = 1e-6  # a drop in water content that is far below what a balance resolves
_VISIBLE_RISE = 1e-3  # in water content, which is seldom reported to more than three decimals
_BEYOND = 10  # a rise is looked for up to a decade outside the data, where a curve may still be used
_LOOKS = 400  # at least 30 a decade, even for a curve measured over all plausible suctions
# An RMSE, as a share of the range of water content, that an instrument's drift or a laboratory's scatter explains.
_DRIFT, _SCATTER = 0.012, 0.025
_WAVY = 1.7  # standard errors, which independent noise passes about once in twenty curves
_VERY_VAGUE = 3  # standard errors in a logarithm: a factor of 20 either way, where 1 is worth only a remark


@np.errstate(all="ignore")
def diagnosed(evaluator: Evaluator, checked: Checked, solved: Solved, kind: str) -> Findings:
    """A cause comes before what it explains."""
    batch = checked.batch
    found = Findings(len(batch))
    _about_wet_end(found, evaluator, batch, solved)
    _about_data(found, checked, kind)
    _about_measured(found, evaluator, batch, kind)
    found.explain(solved.solution.stop == Stop.STEP_LIMIT, "step_limit")
    if kind == "gravimetric":
        _about_capped_water(found, solved.space, batch)
    _about_curve(found, evaluator, batch, solved.values)
    _about_misfit(found, batch, solved)
    if evaluator.has_tangent:
        _about_air_entry(found, batch, solved)
    _about_parameters(found, solved)
    return found


def of_data(checked: Checked, kind: str) -> Findings:
    """What is doubtful whatever is fitted."""
    found = Findings(len(checked.batch))
    _about_data(found, checked, kind)
    return found


def _about_wet_end(found: Findings, evaluator: Evaluator, batch: Batch, solved: Solved) -> None:
    level = evaluator.levels.get(SATURATED)
    if level is not None and level in solved.space.free:
        value, wettest = solved.values[level], batch.greatest(batch.water)
        is_unseen = (value > _UNSEEN * wettest) & (batch.suction[batch.starts] > 0)
        found.explain(is_unseen, "wet_end_unmeasured", level=level, value=value, wettest=wettest)


def _about_data(found: Findings, checked: Checked, kind: str) -> None:
    batch = checked.batch
    found.warn(checked.left_out, "points_left_out", count=checked.left_out)
    found.warn(kind == "gravimetric", "gravimetric_data")
    driest = batch.least(batch.water)
    found.warn(driest < 0, "negative_water", water=driest)

    outline = batch.thinned(_RUNS)
    table = np.full((len(outline), _RUNS), np.nan)
    table[np.arange(_RUNS) < outline.counts[:, None]] = outline.water
    rise = np.nanmax(table - np.fmin.accumulate(table, axis=1), axis=1)  # above the lowest point so far
    is_rising = (rise > _RISE * _range_of_water(outline)) & ~batch.is_family
    found.warn(is_rising, "rising_data", rise=rise)
    # A curve that never rises by much is followed closely, unless its outline has averaged the scatter away.
    found.warn(_is_no_curve(batch, is_rising | ((batch.counts > _RUNS) & ~batch.is_family)), "not_a_curve")


def _is_no_curve(batch: Batch, is_in_doubt: Flags) -> Flags:
    is_no_curve = np.zeros(len(batch), dtype=bool)
    for curve in np.flatnonzero(is_in_doubt).tolist():
        points = slice(batch.starts[curve], batch.ends[curve] + 1)
        is_no_curve[curve] = not falling.is_followed(batch.suction[points], batch.water[points])
    return is_no_curve


def _about_measured(found: Findings, evaluator: Evaluator, batch: Batch, kind: str) -> None:
    for name, column in batch.measured.items():
        (low, high), least, most = evaluator.measured[name].fit, batch.least(column), batch.greatest(column)
        is_outside = (least < low) | (most > high)
        found.warn(is_outside, "measured_outside_range", name=name, least=least, most=most, low=low, high=high)
    if evaluator.scaled and kind != "saturation":
        found.remark(batch.is_family, "levels_shared", names=list(batch.measured))


def _about_capped_water(found: Findings, space: Space, batch: Batch) -> None:
    """A spec that was written for volumes may forbid a level that gravimetric data need."""
    wettest = batch.greatest(batch.water)
    for level in (axis.parameter for axis in space.axes if axis.parameter.role == SATURATED):
        found.warn(wettest > level.upper, "water_above_spec", name=level.name, domain=level.domain, wettest=wettest)


def _about_curve(found: Findings, evaluator: Evaluator, batch: Batch, values: Parameters) -> None:
    """Judge the fitted curve itself, from the wettest measured suction to the driest."""
    wettest, driest = (evaluator.water(batch.suction[ends], values) for ends in (batch.starts, batch.ends))
    found.explain(wettest - driest < _FLAT, "no_falling_curve")
    if evaluator.may_rise:
        suctions = np.geomspace(batch.least_positive / _BEYOND, batch.suction[batch.ends] * _BEYOND, _LOOKS)
        water = evaluator.water(np.vstack([np.zeros(len(batch)), suctions]), values)
        rise = np.max(water - np.minimum.accumulate(water), axis=0)
        found.warn(rise > _VISIBLE_RISE, "rising_curve", rise=rise)


def _about_misfit(found: Findings, batch: Batch, solved: Solved) -> None:
    rmse, water = solved.scores["rmse"], solved.uncertainty.water
    misfit = rmse / _range_of_water(batch)
    # A sparse curve has no estimate of its correlation, but can still be seen to be wavy.
    is_unsuited = np.where(water.correlation, misfit > _DRIFT, (water.waviness > _WAVY) & (misfit > _SCATTER))
    found.warn(is_unsuited & ~found.is_explained, "unsuited_model", rmse=rmse)
    found.remark(water.correlation, "correlated_residuals", correlation=water.per_point(batch))


def _about_air_entry(found: Findings, batch: Batch, solved: Solved) -> None:
    air_entry, first, last = solved.scores["air_entry_value"], batch.least_positive, batch.suction[batch.ends]
    is_vague = solved.uncertainty.reach > np.log(10)  # the factor that the messages name
    for these, besides in ((is_vague, Message("and_undetermined")), (~is_vague, None)):
        found.explain(these & (air_entry < first), "extrapolated_below", first=first, besides=besides)
        found.explain(these & (air_entry > last), "extrapolated_above", last=last, besides=besides)
    found.warn(np.isnan(air_entry), "no_steepest_point")
    found.warn(is_vague & (first <= air_entry) & (air_entry <= last), "undetermined_air_entry")
    found.is_explained |= is_vague


def _about_parameters(found: Findings, solved: Solved) -> None:
    """A parameter on a bound is named for that alone, and all that are vague are named together."""
    count = len(found.warnings)
    vague: list[tuple[str, ...]] = [()] * count
    matters = np.zeros(count, dtype=bool)
    for state in _states(solved):
        # To hold no residual water is as natural as to hold some.
        is_natural = (state.role == RESIDUAL) & (solved.values[state.name] <= 0)
        is_harmless = is_natural | found.is_explained
        is_inside = np.ones(count, dtype=bool)
        for kind, is_on_it in state.bounds.items():
            values: dict[str, Any] = {"name": state.name, "value": solved.values[state.name]}
            if kind == "on_other_parameter":
                values["other"] = state.other
            found.warn(is_on_it & ~is_harmless, kind, **values)
            found.remark(is_on_it & is_harmless, kind, **values)
            is_inside &= ~is_on_it
        for curve in np.flatnonzero(is_inside & ~(state.vagueness < 1)).tolist():  # NaN is vague too
            vague[curve] += (state.name,)
        matters |= is_inside & ~(state.vagueness < _VERY_VAGUE) & ~found.is_explained

    messages = {names: Message("undetermined_parameters", names=list(names)) for names in set(vague) if names}
    for curve, names in enumerate(vague):
        if names:
            (found.warnings if matters[curve] else found.remarks)[curve].append(messages[names])


class _State(NamedTuple):
    """Of one free parameter, in each curve."""

    name: str
    role: str | None
    bounds: dict[str, Flags]
    """Where it has ended on each of its bounds, by the kind of message that says so."""
    vagueness: Any
    """Its standard error, over the one at which it counts as not determined."""
    other: str | None = None
    """The parameter that it must be above."""


def _states(solved: Solved) -> Iterator[_State]:
    def at_ends(x: Array, low: float, high: float) -> dict[str, Flags]:
        return {"on_lower_bound": x <= low + _ON_A_BOUND, "on_upper_bound": x >= high - _ON_A_BOUND}

    space, values, steps = solved.space, solved.values, solved.uncertainty.steps.T
    for row, axis in enumerate(space.axes):
        value, parameter = values[axis.name], axis.parameter
        bounds = at_ends(solved.solution.x[row], space.lower[row], space.upper[row])
        vagueness, other = steps[row], None
        if isinstance(axis, Gap):  # a gap of unknown size can still be known to be small
            bounds["on_lower_bound"] = value < axis.low * (1 + _TOUCHING)
            vagueness = solved.uncertainty.standard_errors[:, row] / value
        if parameter.above:
            bounds["on_other_parameter"] = value - parameter.floor_at(values) < _TOUCHING * np.abs(value)
            other = parameter.bound_by_other
        yield _State(axis.name, parameter.role, bounds, vagueness, other)
    for row, level in enumerate(space.free_levels):
        vagueness = steps[len(space.axes) + row] / (values[SATURATED] / 2)
        yield _State(level, level, at_ends(values[level], *space.free_level_ranges[row]), vagueness)


def _range_of_water(batch: Batch) -> Array:
    return batch.greatest(batch.water) - batch.least(batch.water)
