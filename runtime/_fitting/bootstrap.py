"""The interval of the air-entry value from refits to resampled residuals."""

import numpy as np
from scipy import special

from .._core.evaluator import Evaluator, Parameters
from .._core.statistics import CONFIDENCE, student
from .._core.types import Array, Range
from . import scatter
from .batch import Batch
from .objective import Objective
from .scatter import Runs, Scatter

LEAST_RESAMPLES = 40  # fewer leave no resample in a 2.5% tail

_POINTS_AT_ONCE = 200_000  # bounds the working memory
_TOLERANCE = 1e-8  # a percentile needs fewer digits than the fit itself


def interval(
    evaluator: Evaluator,
    objective: Objective,
    curve: Batch,
    parameters: Parameters,
    own: Scatter,
    count: int,
    seed: int,
) -> Range:
    """The percentile interval over `count` refits. `own` is this curve's scatter.

    Resampling takes the scatter as known, where a small sample only estimates it. So the interval is widened by the
    ratio of Student's t to the normal quantile.
    """
    [degrees] = own.degrees
    entries = _refitted(evaluator, objective, curve, parameters, own, count, np.random.default_rng(seed))
    tail = (1 - CONFIDENCE) / 2
    ends = np.quantile(entries, [tail, 1 - tail], method="nearest")
    centre = evaluator.call("air_entry_value", parameters)
    widening = student(degrees) / special.ndtri(1 - tail)
    with np.errstate(all="ignore"):
        low, high = centre * (ends / centre) ** widening
    return float(low), float(high)


def _refitted(
    evaluator: Evaluator,
    objective: Objective,
    curve: Batch,
    parameters: Parameters,
    own: Scatter,
    count: int,
    chance: np.random.Generator,
) -> Array:
    """The air-entry value of each refit."""
    space, length = objective.space, len(curve.suction)
    fitted = evaluator.water(curve.suction, parameters)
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
        resampled = Batch(copies.counts, copies.suction, water.ravel(), copies.weight)
        start = space.coordinates(parameters).repeat(size, axis=1)
        solution = objective.minimise(resampled, start, tolerance=_TOLERANCE)
        entries.append(np.atleast_1d(evaluator.call("air_entry_value", space.values(solution.x))))
    return np.concatenate(entries)
