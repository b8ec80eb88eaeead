"""The interval of the air-entry value from refits to resampled residuals."""

from dataclasses import replace

import numpy as np
from scipy import special

from .._core import evidence
from .._core.evaluator import Evaluator, Parameters
from .._core.statistics import CONFIDENCE, student
from .._core.types import Array
from . import scatter
from .assessment import Solved
from .objective import Curves
from .runs import Runs
from .scatter import Scatter

LEAST_RESAMPLES = 40  # fewer leave no resample in a 2.5% tail

_POINTS_AT_ONCE = 200_000  # bounds the working memory
_TOLERANCE = 1e-8  # a percentile needs fewer digits than the fit itself
_WHOLLY_OPEN = 50.0  # a half-width in ln(AEV). All plausible suctions span only 23.


@np.errstate(all="ignore")
def with_intervals(evaluator: Evaluator, curves: Curves, solved: Solved, count: int, seed: int) -> Solved:
    """Each curve gets the percentile interval over `count` refits.

    Resampling takes the scatter as known, where a small sample only estimates it. So the interval is widened by the
    ratio of Student's t to the normal quantile.
    """
    tail = (1 - CONFIDENCE) / 2
    intervals = list(solved.intervals)
    # Refits would not move along a direction that the data leave open, so such a curve keeps its interval.
    can_move = (solved.uncertainty.reach < _WHOLLY_OPEN) & np.isfinite(solved.solution.sse)
    for curve in np.flatnonzero(can_move).tolist():
        parameters = {name: float(values[curve]) for name, values in solved.values.items()}
        own = Scatter(*(field[[curve]] for field in solved.uncertainty.water))
        entries = _refitted(evaluator, curves.take(np.array([curve])), parameters, own, count, seed)
        ends = np.quantile(entries, [tail, 1 - tail], method="nearest")
        centre = float(solved.scores["air_entry_value"][curve])
        widening = student(own.degrees[0]) / special.ndtri(1 - tail)
        low, high = (centre * (ends / centre) ** widening).tolist()
        intervals[curve] = ("bootstrap", evidence.within_reason(low, centre, high))
    return replace(solved, intervals=intervals)


def _refitted(evaluator: Evaluator, one: Curves, parameters: Parameters, own: Scatter, count: int, seed: int) -> Array:
    """The air-entry value of each refit of one curve, whose scatter is `own`."""
    objective, curve, chance = one.objective, one.batch, np.random.default_rng(seed)
    space, length = objective.space, len(curve.suction)
    fitted = evaluator.water(curve.suction, {**parameters, **curve.measured})
    root_weight = np.sqrt(curve.weighted(np.ones(length)))
    residuals = (curve.water - fitted) * root_weight
    # Fitting has made the residuals smaller than the errors were.
    errors = (residuals - residuals.mean()) * np.sqrt(length / (length - len(space.free)))

    entries = []
    pieces = min(count, 1 + count * length // _POINTS_AT_ONCE)
    for size in map(len, np.array_split(np.arange(count), pieces)):
        copies = curve.repeated(size)
        if own.correlation[0]:
            drawn = scatter.resampled(Runs.of(curve, curve.suction, residuals), residuals, own, size, chance)
        else:
            drawn = chance.choice(errors, (size, length))
        water = fitted + drawn / root_weight
        resampled = replace(copies, water=water.ravel())
        start = space.coordinates(parameters).repeat(size, axis=1)
        solution = objective.minimise(resampled, start, tolerance=_TOLERANCE)
        refitted = space.values(solution.x) | copies.measured_at_wettest
        entries.append(np.atleast_1d(evaluator.call("air_entry_value", refitted)))
    return np.concatenate(entries)
