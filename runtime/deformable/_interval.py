"""The interval of air entry by profile likelihood. The Jacobian would mislead, since air entry is a corner."""

from collections.abc import Sequence

import numpy as np

from .._core.evaluator import Parameters
from .._core.statistics import student
from .._core.types import Array, Range
from .._fitting.batch import Batch
from .._fitting.objective import Objective

_NEAR = np.geomspace(1e-3, 1, 20)  # steps in ln(psi) from the optimum, fine enough for the narrowest interval
_ACROSS = 40  # further places across all the measured suctions: more than a laboratory curve has gaps
_MOST_POINTS = 500  # to bound the time, since every place refits the whole curve three times
_REFIT = {"steps": 30, "tolerance": 1e-5}  # the limit is several percent above the least sum, so this is ample
_DISTANCE_COST = 20  # per unit of ln(psi), against ln(sse): a start 5% away must fit nearly three times as well
_BEFORE = 1e-4  # in ln(psi): yield stays this far before air entry, which is a tenth of the finest step


def air_entry_interval(
    objective: Objective,
    curve: Batch,
    breaks: Sequence[str],
    optima: Sequence[Parameters],
    least_sse: float,
    others: tuple[Array, Array],
) -> Range:
    """The range over which the sum of squares, with all else refitted, stays within its 95% limit.

    `optima` are the best fits, sharp and rounded. `others` has the coordinates and the sums of squares of local optima
    with the breaks in other gaps.
    """
    space = objective.space
    rows = [space.free.index(name) for name in breaks if name in space.free]
    row = rows[-1]
    starts = np.concatenate([space.coordinates(values) for values in optima], axis=1)
    outline = curve.thinned(_MOST_POINTS)
    centre = starts[row, objective.sum_of_squares(outline.repeated(len(optima)), starts).argmin()]
    across = np.log(np.geomspace(curve.suction[0], curve.suction[-1], _ACROSS))
    places = np.concatenate([starts[row], centre - _NEAR, centre + _NEAR, across])
    places = np.unique(np.clip(places, space.lower[row], space.upper[row]))

    sse = _profile(objective, outline, places, rows, starts, others)
    degrees = max(len(curve.suction) - len(space.free), 1)
    limit = sse.min() + least_sse / degrees * student(degrees) ** 2
    first, last = np.flatnonzero(sse <= limit)[[0, -1]]

    # Each true end lies between the last place inside and the next one outside.
    before, after = max(first - 1, 0), min(last + 1, len(places) - 1)
    return float(np.exp(places[[before, first]].mean())), float(np.exp(places[[last, after]].mean()))


def _profile(
    objective: Objective, curve: Batch, places: Array, rows: list[int], starts: Array, others: tuple[Array, Array]
) -> Array:
    """The least sum of squares with air entry held at each place. `rows` are those of the free breaks."""
    *earlier, row = rows
    # Each place starts from the optima, and from the best local optimum near it.
    other_x, other_sse = others
    costs = np.log(other_sse + 1e-300) + _DISTANCE_COST * np.abs(other_x[row] - places[:, None])
    x = np.concatenate([starts.repeat(len(places), axis=1), other_x[:, costs.argmin(axis=1)]], axis=1)

    lower, upper = objective.space.box(x.shape[1])
    x[row] = lower[row] = upper[row] = np.resize(places, x.shape[1])
    upper[earlier] = np.minimum(upper[earlier], x[row] - _BEFORE)
    refits = objective.minimise(curve.repeated(x.shape[1]), x, (lower, upper), **_REFIT)
    return refits.sse.reshape(-1, len(places)).min(axis=0)
