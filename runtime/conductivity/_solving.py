"""From the fitted retention curves to conductivity: in a second step, or with everything fitted again."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._core.types import Array
from .._fitting import assessment, starts, uncertainty
from .._fitting.assessment import Solved
from .._fitting.objective import Objective
from .._solver import minimise as solver
from .._solver.minimise import Box
from .._solver.solution import Solution, Stop
from ..generated._model import RESIDUAL
from ._law import Law
from ._measured import Measured
from ._misfit import Both

_TOLERANCE = 1e-7  # derivatives by differences do not support the solver's usual one
_MOST_STEPS = 150  # what is still going then is creeping towards a curve whose integral diverges, with Ks unbounded
_FURTHER_STARTS = np.array([0.3, 0.55, 0.8])  # shares of a parameter's range: spread out, but clear of its ends
_BELOW_DRIEST = 0.999  # the residual level stops just short of the driest measurement of K, since K is 0 on that level


class Fitted(NamedTuple):
    """Each array has an entry for each sample."""

    solved: Solved
    cutoff: Array
    """As the theory applies it."""
    measured: Measured | None
    """A point that the curve cannot reach has no weight."""
    sse: Array
    """Of log10 K. Like the next, it is NaN where nothing was measured."""
    rmse: Array


def predicted(law: Law, fixed: dict[str, float], retention: Solved, cutoff: Array) -> Fitted:
    values = retention.values | {name: np.full(len(cutoff), fixed[name]) for name in law.usual}
    unknown = np.full(len(cutoff), np.nan)
    applied = np.broadcast_to(law.cutoff(cutoff, values), len(cutoff))
    return Fitted(replace(retention, values=values), applied, None, unknown, unknown)


@np.errstate(all="ignore")
def in_two_steps(problems: Both, retention: Solved) -> Fitted:
    """The curves stay as they are, and so do their scores and intervals."""
    problems = _within_reach(problems, retention)
    space, law = problems.space, problems.law
    x, stop = _with_best_scale(problems, retention.values), retention.solution.stop
    if not law.theory.is_linear or any(own.name in space.free for own in law.theory.parameters):
        found = _race(replace(problems, holds_curve=True), [retention.values])
        has_failed = np.isin(found.stop, [Stop.STEP_LIMIT, Stop.NOT_FINITE])
        x, stop = found.x, np.where(has_failed & (stop != Stop.NOT_FINITE), found.stop, stop)

    blocks, linear = problems.linearise(x)
    solution = Solution(x, linear, blocks[-1].gram(), stop)
    values = space.solved(solution) | retention.values
    orders = [problems.water.batch.suction, problems.measured.dryness]
    unknowns = uncertainty.of_two_steps(blocks, orders, is_first=np.isin(space.free, law.evaluator.names))
    errors = uncertainty.of_parameters(law.evaluator, space, x, values, unknowns, retention.uncertainty.water)
    solved = replace(retention, space=space, solution=solution, values=values, uncertainty=errors)
    return _fitted(problems, solved, solution.sse)


@np.errstate(all="ignore")
def jointly(problems: Both, retention: Solved, of_retention: Objective) -> Fitted:
    """The race starts from the best retention curve and from its rivals, since K can favour quite another."""
    batch, curves = problems.water.batch, [retention.values]
    if of_retention.space.axes:
        for x in starts.few_candidates(of_retention, batch):
            curves.append(of_retention.space.solved(of_retention.evaluate(batch, x)))
    found = _race(problems, curves)
    solved = assessment.of_optimum(problems.law.evaluator, problems.water, found, problems, [problems.measured.dryness])
    return _fitted(problems, solved, problems.sse_log10_k(solved.solution.x))


def _fitted(problems: Both, solved: Solved, sse: Array) -> Fitted:
    measured = problems.measured
    rmse = np.sqrt(sse / measured.total(measured.weight))
    applied = np.broadcast_to(problems.law.cutoff(problems.cutoff, solved.values), len(sse))
    return Fitted(solved, applied, measured, sse, rmse)


def _within_reach(problems: Both, retention: Solved) -> Both:
    """No weight for a point that is drier than its curve ever gets."""
    measured = problems.measured
    if measured.against == "suction":
        return problems
    at_points = {name: measured.spread(values) for name, values in retention.values.items()}
    is_beyond = np.isinf(problems.law.suction_at(measured.along, at_points))
    return replace(problems, measured=replace(measured, weight=np.where(is_beyond, 0.0, measured.weight)))


def _with_best_scale(problems: Both, curve: dict[str, Array], **further: float) -> Array:
    space, law = problems.space, problems.law
    values = law.usual | further | space.fixed | curve
    ranges = {name: (value, value) for name, value in space.fixed.items()}
    ranges |= {axis.name: (axis.low, axis.high) for axis in space.axes}
    x = space.coordinates(values | law.best_scale(problems.measured, problems.cutoff, values, ranges))
    return np.broadcast_to(x, (len(x), len(problems.cutoff)))


def _starts(problems: Both, curves: list[dict[str, Array]]) -> list[Array]:
    """The first curve is also tried across the range of each parameter that only conductivity has."""
    curves = [_wet_enough(problems, curve) for curve in curves]
    found = [_with_best_scale(problems, curve) for curve in curves]
    names = {parameter.name for parameter in problems.law.theory.parameters}
    for axis in (axis for axis in problems.space.axes if axis.name in names):
        low, high = axis.ends
        for value in axis.value(low + (high - low) * _FURTHER_STARTS, {}):
            found.append(_with_best_scale(problems, curves[0], **{axis.name: value}))
    return found


def _wet_enough(problems: Both, curve: dict[str, Array]) -> dict[str, Array]:
    """A curve has no suction, and so no K, at a water content below its residual level."""
    residual = problems.law.evaluator.levels.get(RESIDUAL)
    if problems.holds_curve or problems.measured.against != "water" or residual not in problems.space.free:
        return curve
    return curve | {residual: np.minimum(curve[residual], _highest_residual(problems.measured))}


def _highest_residual(measured: Measured) -> Array:
    return _BELOW_DRIEST * measured.least(measured.along)


def _race(problems: Both, curves: list[dict[str, Array]]) -> Solution:
    """The best outcome for each sample, from these retention curves."""
    rivals = _starts(problems, curves)
    samples = np.arange(len(problems.cutoff))
    entered = problems.take(samples.repeat(len(rivals)))
    x = problems.space.feasible(np.stack(rivals, axis=2).reshape(len(rivals[0]), -1))
    box = _box(entered, x)
    solution = solver.minimise(entered, x, box, steps=_MOST_STEPS, tolerance=_TOLERANCE, rivals=len(rivals))
    return solution.best_of(len(rivals))


def _box(problems: Both, x: Array) -> Box:
    lower, upper = problems.space.box(x.shape[1])
    for row, axis in enumerate(problems.space.axes):
        if problems.holds_curve and axis.name in problems.law.evaluator.names:
            lower[row] = upper[row] = x[row]
        elif problems.measured.against == "water" and axis.parameter.role == RESIDUAL:
            highest = axis.coordinate(_highest_residual(problems.measured), {})
            upper[row] = np.clip(highest, lower[row], upper[row])
    return lower, upper
