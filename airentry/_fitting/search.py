"""Find the global optimum without starting values: race the best candidates, and then move the corners."""

import numpy as np

from .._core.types import Array, Indices
from .._solver.solution import Solution
from . import gaps, starts
from .axes import Gap
from .batch import Batch
from .objective import Objective

_MOST_POINTS = 200  # a longer curve is searched in outline, and only polished in full
_HOPS = np.array([-3, -2, -1, 0, 1, 2, 3])  # the gaps that a corner tries, counted from its own
_MOST_ROUNDS = 40  # of hopping, which takes a corner over a hundred points
_IMPROVEMENT = 1e-9  # of the sum of squares; less is within the solver's tolerance


def search(objective: Objective, batch: Batch) -> Solution:
    """The best fit of each curve."""
    if not objective.space.axes:
        return objective.evaluate(batch, np.empty((0, len(batch))))
    outline = batch.thinned(_MOST_POINTS)
    best = race(objective, outline, starts.best_candidates(objective, outline))

    long = np.flatnonzero(batch.counts > _MOST_POINTS)
    if long.size:
        best.put(long, objective.minimise(batch.take(long), best.x[:, long]))
    if gaps.corner_rows(objective.space):
        _move_corners(objective, batch, best, _with_untried_gaps(objective, batch))
    return best


def race(objective: Objective, batch: Batch, x: Array) -> Solution:
    """The best outcome of the starts `x[axis, curve, start]`."""
    count = x.shape[2]
    problems = batch.repeated(count)
    x = objective.space.feasible(x.reshape(len(x), -1))
    solution = objective.minimise(problems, x, gaps.within_gaps(objective.space, problems, x), rivals=count)
    winners = solution.sse.reshape(-1, count).argmin(axis=1)
    return solution.take(count * np.arange(len(batch)) + winners)


def refine_corners(objective: Objective, batch: Batch, x: Array) -> Solution:
    """Polish each curve's start, and let its corners move to other gaps."""
    best = race(objective, batch, x[:, :, None])
    _move_corners(objective, batch, best, np.arange(len(batch)))
    return best


def _with_untried_gaps(objective: Objective, batch: Batch) -> Indices:
    """One start in each gap is enough for a lone corner, on a curve with fewer points than starts."""
    is_followed = any(isinstance(axis, Gap) and axis.parameter.power for axis in objective.space.axes)
    if is_followed or len(gaps.corner_rows(objective.space)) > 1:
        return np.arange(len(batch))
    return np.flatnonzero(batch.counts >= starts.effort_for(objective.space).starts)


def _move_corners(objective: Objective, batch: Batch, best: Solution, curves: Indices) -> None:
    """One corner at a time. Where a later one has moved, the earlier ones may now do better elsewhere."""
    rows = gaps.corner_rows(objective.space)
    for _ in range(_MOST_ROUNDS):
        for row in rows[:1]:
            _hop(objective, batch, best, row, curves)
        before = best.sse[curves]
        for row in rows[1:]:
            _hop(objective, batch, best, row, curves)
        curves = curves[best.sse[curves] < before]
        if not curves.size:
            break


def _hop(objective: Objective, batch: Batch, best: Solution, row: int, curves: Indices) -> None:
    """Try a corner in the neighbouring gaps, and move it for as long as that helps."""
    power = objective.space.axes[row].power
    for _ in range(_MOST_ROUNDS):
        if not curves.size:
            break
        hops = np.tile(_HOPS, len(curves))
        x = best.x[:, curves].repeat(len(_HOPS), axis=1)
        middles = gaps.middle_of_gap(batch.take(curves.repeat(len(_HOPS))), x[row] / power, hops)
        x[row] = np.where(hops == 0, x[row], middles * power)

        found = race(objective, batch.take(curves), x.reshape(len(x), len(curves), -1))
        improved = np.flatnonzero(found.sse < best.sse[curves] * (1 - _IMPROVEMENT))
        curves = curves[improved]
        best.put(curves, found.take(improved))
