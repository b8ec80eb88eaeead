"""The interval of air entry by profile likelihood. The Jacobian would mislead, since air entry is a corner."""

import numpy as np

from .._core.statistics import student
from .._core.types import Array, Range
from .._fitting import gaps
from .._fitting.batch import Batch
from .._fitting.objective import Objective
from .._solver.solution import Solution

_NEAR = np.geomspace(1e-3, 1, 25)  # steps in ln(psi) from the optimum, fine enough for the narrowest interval
_ACROSS = 60  # further places, across all the measured suctions
_MOST_POINTS = 500
_REFIT = {"steps": 30, "tolerance": 1e-5}  # the limit is several percent above the least sum, so this is ample
_DISTANCE_COST = 20  # per unit of ln(psi), against ln(sse): a start 5% away must fit nearly three times as well
_BEFORE = 1e-4  # in ln(psi): how far yield stays before air entry


def air_entry_interval(objective: Objective, curve: Batch, best: Solution, trials: Solution) -> Range:
    """The range over which the sum of squares, with all else refitted, stays within its 95% limit.

    `trials` are local optima with the breaks in other gaps.
    """
    space = objective.space
    row = gaps.corner_rows(space)[-1]
    optimum = best.x[row, 0]
    across = np.log(np.geomspace(curve.suction[0], curve.suction[-1], _ACROSS))
    places = np.concatenate([optimum - _NEAR, optimum + _NEAR, across])
    places = np.unique(np.clip(places, space.lower[row], space.upper[row]))

    outline = curve.thinned(_MOST_POINTS)
    sse = _profile(objective, outline, places, best, trials)
    least = min(sse.min(), objective.sum_of_squares(outline, best.x)[0])
    degrees = len(curve.suction) - len(space.free)
    limit = least + best.sse[0] / degrees * student(degrees) ** 2
    inside = np.append(places[sse <= limit], optimum)

    # The true ends lie between the last places inside and the first outside.
    before = places[max(np.searchsorted(places, inside.min()) - 1, 0)]
    after = places[min(np.searchsorted(places, inside.max(), side="right"), len(places) - 1)]
    return float(np.exp((before + inside.min()) / 2)), float(np.exp((after + inside.max()) / 2))


def _profile(objective: Objective, curve: Batch, places: Array, best: Solution, trials: Solution) -> Array:
    """The least sum of squares with air entry held at each place."""
    *earlier, row = gaps.corner_rows(objective.space)
    # Each place starts twice: from the optimum, and from the best local optimum near it.
    costs = np.log(trials.sse + 1e-300) + _DISTANCE_COST * np.abs(trials.x[row] - places[:, None])
    x = np.concatenate([best.x.repeat(len(places), axis=1), trials.x[:, costs.argmin(axis=1)]], axis=1)

    lower, upper = objective.space.box(x.shape[1])
    x[row] = lower[row] = upper[row] = np.tile(places, 2)
    upper[earlier] = np.minimum(upper[earlier], x[row] - _BEFORE)
    refits = objective.minimise(curve.repeated(x.shape[1]), x, (lower, upper), **_REFIT)
    return refits.sse.reshape(2, -1).min(axis=0)
