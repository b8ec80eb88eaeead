"""Find the global optimum without starting values: race the best candidates, and then move the corners."""

import numpy as np

from .._core.types import Array, Indices
from .._solver.minimise import TOLERANCE
from .._solver.ragged import Ragged
from .._solver.solution import Solution
from . import gaps, starts
from .axes import Gap
from .batch import Batch
from .objective import Objective

# A long curve is searched in outline, and only polished in full. The next five trade time for safety, with room to
# spare: half or twice any of them finds the same optima on the long curves of UNSODA and of Hohenbrink et al.
_POINTS_PER_AXIS = 10
FEWEST_IN_OUTLINE = 24
_MOST_FINALISTS = 4  # optima of the outline that are polished
_NEARLY = 1.5  # times the best sum of squares of the outline, within which an optimum may be the best of all the points
_ANOTHER = 0.02  # the share by which two sums of squares differ, to be taken for different optima
# The solver's tolerances where its optima are only starts. With a hundred times the first, a dense curve loses its own.
_IN_OUTLINE = 1e-5
_BEFORE_HOPS = 1e-3

_HOPS = np.arange(-3, 4)  # the gaps that a corner tries, from its own: more than the next, to pass over a poor one
_MOST_ROUNDS = 40  # of hopping, which takes a corner over a hundred points
_IMPROVEMENT = 1e-9  # of the sum of squares; less is within the solver's tolerance


def search(objective: Objective, batch: Batch) -> Solution:
    """The best fit of each curve."""
    if not objective.space.axes:
        return objective.evaluate(batch, np.empty((0, len(batch))))
    outline = batch.outline(max(_POINTS_PER_AXIS * len(objective.space.axes), FEWEST_IN_OUTLINE))
    x = starts.best_candidates(objective, outline)
    is_long = batch.counts > outline.counts
    may_hurry = len(objective.space.axes) <= 2  # with more, a start may creep a long way and then win
    every = _raced(objective, outline, x, np.where(is_long & may_hurry, _IN_OUTLINE, TOLERANCE).repeat(x.shape[2]))
    best = every.best_of(x.shape[2])

    long, has_corner = np.flatnonzero(is_long), bool(gaps.corner_rows(objective.space))
    if long.size:
        starts_of_long = Ragged(np.full(len(batch), x.shape[2])).rows_of(long)
        tolerance = _BEFORE_HOPS if has_corner and may_hurry else TOLERANCE
        best.put(long, _polished(objective, batch.take(long), every.take(starts_of_long), tolerance))
    if has_corner:
        _move_corners(objective, batch, best, _with_untried_gaps(objective, batch))
        _cross_points(objective, batch, best)
    return best


def race(objective: Objective, batch: Batch, x: Array) -> Solution:
    """The best outcome of the starts `x[axis, curve, start]`."""
    return _raced(objective, batch, x).best_of(x.shape[2])


def _raced(objective: Objective, batch: Batch, x: Array, tolerance: float | Array = TOLERANCE) -> Solution:
    count = x.shape[2]
    problems = batch.repeated(count)
    x = objective.space.feasible(x.reshape(len(x), -1))
    box = gaps.within_gaps(objective.space, problems, x)
    return objective.minimise(problems, x, box, rivals=count, tolerance=tolerance)


def _polished(objective: Objective, batch: Batch, outlines: Solution, tolerance: float) -> Solution:
    """The best fit to all the points, from each optimum of the outline that is nearly as good as its best."""
    sse = outlines.sse.reshape(len(batch), -1)
    order = sse.argsort(axis=1, kind="stable")
    ranked = np.take_along_axis(sse, order, axis=1)
    is_new = np.diff(ranked, axis=1, prepend=-np.inf) > _ANOTHER * ranked
    is_chosen = is_new & (ranked <= _NEARLY * ranked[:, :1]) & (is_new.cumsum(axis=1) <= _MOST_FINALISTS)
    is_chosen[:, 0] = True
    curves, places = np.nonzero(is_chosen)
    x = outlines.x[:, curves * sse.shape[1] + order[curves, places]]
    found = objective.minimise(batch.take(curves), x, tolerance=tolerance)
    by_curve = np.lexsort((found.sse, curves))
    return found.take(by_curve[Ragged(is_chosen.sum(axis=1)).starts])


def refine_corners(objective: Objective, batch: Batch, x: Array) -> Solution:
    """Polish each curve's start, and let its corners move to other gaps."""
    best = race(objective, batch, x[:, :, None])
    _move_corners(objective, batch, best, np.arange(len(batch)))
    _cross_points(objective, batch, best)
    return best


def _cross_points(objective: Objective, batch: Batch, best: Solution) -> None:
    """A corner that has ended on a point is at an optimum only if the gap beyond the point agrees.

    That gap's own start may have found another valley, so the corner goes on from where it is.
    """
    curves = np.arange(len(batch))
    for _ in range(_MOST_ROUNDS):
        x = gaps.across_points(objective.space, batch.take(curves), best.x[:, curves])
        has_crossed = (x != best.x[:, curves]).any(axis=0)
        curves = curves[has_crossed]
        if curves.size:
            curves = _improved(best, curves, race(objective, batch.take(curves), x[:, has_crossed, None]))
        if not curves.size:
            break


def _improved(best: Solution, curves: Indices, found: Solution) -> Indices:
    """Keep what was `found` for these curves wherever it is better, and say where that is."""
    better = np.flatnonzero(found.sse < best.sse[curves] * (1 - _IMPROVEMENT))
    best.put(curves[better], found.take(better))
    return curves[better]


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
    axis = objective.space.axes[row]
    for _ in range(_MOST_ROUNDS):
        if not curves.size:
            break
        hops = np.tile(_HOPS, len(curves))
        x = best.x[:, curves].repeat(len(_HOPS), axis=1)
        middles = gaps.middle_of_gap(batch.take(curves.repeat(len(_HOPS))), axis.log_suction(x[row]), hops)
        x[row] = np.where(hops == 0, x[row], axis.at_log_suction(middles))

        every = _raced(objective, batch.take(curves), x.reshape(len(x), len(curves), -1))
        has_hopped = _HOPS[every.sse.reshape(len(curves), -1).argmin(axis=1)] != 0
        curves = np.intersect1d(curves[has_hopped], _improved(best, curves, every.best_of(len(_HOPS))))
