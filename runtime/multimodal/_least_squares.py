"""Sums of modes fitted with every parameter free, for many curves at once. A *place* is a curve's index."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._core.evaluator import Evaluator
from .._core.types import Array, Indices
from .._fitting.batch import Batch
from .._fitting.objective import Objective
from .._fitting.search import search
from .._solver.minimise import Box
from .._solver.solution import Solution
from . import _jumps
from ._calibration import Calibrated, unpacked
from ._mixture import Mixture

# A mode with less than this part of the threshold is a *sliver*. The margin is our own: least squares and the segments
# share the pores out a little differently, and the segments have the last word on a share near the threshold.
_NEARLY = 0.75


def free_parameters(evaluator: Evaluator, count: int) -> int:
    """Those of each mode, all the shares but one, and the two levels."""
    return count * len(evaluator.declared) + (count - 1) + 2


class Optima(NamedTuple):
    """The best sums of one number of modes, for some curves."""

    mixture: Mixture
    objective: Objective
    curves: Batch
    solution: Solution

    def calibrated(self) -> list[Calibrated]:
        return unpacked(self.mixture, self.objective.space, self.solution)

    def count_without_slivers(self, threshold: float) -> Indices:
        """For each curve, how many of its modes are large enough to be pore families."""
        shares = np.array([own.shares for own in self.calibrated()])
        return np.sum(shares >= _NEARLY * threshold, axis=1)


class LeastSquares:
    def __init__(self, evaluator: Evaluator, curves: Batch, gravimetric: bool) -> None:
        self.evaluator, self.curves, self._gravimetric = evaluator, curves, gravimetric
        self.jumps = _jumps.find(curves)
        self.without_jumps = _jumps.closed(curves, self.jumps)
        self._searched: dict[int, dict[int, Solution]] = {}  # by the number of modes, and then by place

    def optima(self, count: int, places: Indices) -> Optima:
        """By a global search, with any jumps closed. That is the slow part, so no search is made twice."""
        mixture = Mixture(self.evaluator, count)
        objective = mixture.objective(self._gravimetric, fixed={})
        searched = self._searched.setdefault(count, {})
        if new := [place for place in places.tolist() if place not in searched]:
            found = search(objective, self.without_jumps.take(np.array(new)))
            for index, place in enumerate(new):
                searched[place] = found.take(np.array([index]))
        solution = Solution.joined([searched[place] for place in places.tolist()])
        return Optima(mixture, objective, self.without_jumps.take(places), solution)

    def refined(self, places: Indices, by_segments: Sequence[Calibrated], threshold: float) -> Optima:
        """The best fits to the points as they were measured, in which no mode has shrunk to a sliver."""
        count = len(by_segments[0].modes)
        optima = self.optima(count, places)

        # The fit that starts from the segments replaces the global one where that has a sliver, or is worse.
        start = _coordinates(optima, by_segments)
        from_segments = optima.objective.minimise(optima.curves, start, _without_slivers(optima, start, threshold))
        has_a_sliver = optima.count_without_slivers(threshold) < count
        replaced = np.flatnonzero(has_a_sliver | (from_segments.sse < optima.solution.sse))
        optima.solution.put(replaced, from_segments.take(replaced))

        optima = optima._replace(curves=self.curves.take(places))
        with_jumps = np.flatnonzero(self.curves.total(np.abs(self.jumps))[places])
        if with_jumps.size:
            optima.solution.put(with_jumps, _refitted_with_shapes_held(optima, with_jumps, threshold))
        return optima


def _refitted_with_shapes_held(optima: Optima, chosen: Indices, threshold: float) -> Solution:
    """The modes may move and trade pores, but none can sharpen to fit a jump."""
    start = optima.solution.x[:, chosen]
    lower, upper = _without_slivers(optima, start, threshold)
    for row, axis in enumerate(optima.objective.space.axes):
        is_shape = not axis.power and axis.name not in optima.mixture.share_names
        if is_shape:
            lower[row] = upper[row] = start[row]
    return optima.objective.minimise(optima.curves.take(chosen), start, (lower, upper))


def _coordinates(optima: Optima, curves: Sequence[Calibrated]) -> Array:
    """As the solver takes them, with a column for each curve."""
    packed = [optima.mixture.pack(curve.shares, curve.modes) for curve in curves]
    return optima.objective.space.coordinates({name: np.array([own[name] for own in packed]) for name in packed[0]})


def _without_slivers(optima: Optima, start: Array, threshold: float) -> Box:
    """Bounds on each effective share, which leave enough to its mode and to the later ones. They hold the `start`."""
    space, least = optima.objective.space, _NEARLY * threshold
    lower, upper = space.box(start.shape[1])
    for row in map(space.free.index, optima.mixture.share_names):
        lower[row] = np.clip(space.axes[row].coordinate(least, {}), lower[row], start[row])
        upper[row] = np.clip(space.axes[row].coordinate(1 - least, {}), start[row], upper[row])
    return lower, upper
