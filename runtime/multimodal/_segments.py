"""The best straight segments through a curve's points in the log s - log Se plane."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._core.errors import FitError
from .._core.types import Array, Flags
from .._fitting.batch import Batch

_MOST_POINTS = 120  # the tables of lines grow with its square
_LEAST_SATURATION = 1e-4  # below this, the logarithm is all noise
_BEFORE_THE_DATA = 5  # in ln(psi): a nearly level first segment would otherwise reach saturation at no real suction


@dataclass(frozen=True)
class Segment:
    """Se = exp(intercept) * s**(-slope), from `start` to `end` in kPa."""

    start: float
    end: float
    slope: float
    intercept: float
    role: str = "mode"
    """mode, or else horizontal, transition or bend, which give their water to the modes beside them."""

    def saturation(self, suction: Array | float) -> Array:
        """The effective saturation on the segment's line, at suctions in kPa."""
        return np.exp(self.intercept - self.slope * np.log(suction))


class Plane:
    """A curve's points, with the least-squares line through every run of them.

    Entry [i, j] of each table belongs to the run from point i up to, but without, point j. A *cut* is such an index.
    """

    def __init__(self, suction: Array, saturation: Array) -> None:
        usable = (suction > 0) & (saturation > _LEAST_SATURATION)
        if len(np.unique(suction[usable])) < 3:  # a line, and a point to test it
            raise FitError.of("too_few_above_residual", needed=3)
        curve = Batch.of(suction[usable], saturation[usable]).thinned(_MOST_POINTS)
        self._x = np.log(curve.suction)
        self._centre = self._x.mean()
        x, y = self._x - self._centre, np.log(curve.water)
        # The logarithm divides an error in Se by Se, so each point has the weight Se².
        weight = curve.weighted(curve.water**2)

        total, sum_x, sum_y, sum_xx, sum_xy, sum_yy = _over_runs(weight * np.array([x**0, x, y, x * x, x * y, y * y]))
        with np.errstate(all="ignore"):
            spread = sum_xx - sum_x * sum_x / total
            covariance = sum_xy - sum_x * sum_y / total
            self._slopes = np.maximum(-covariance / spread, 0)  # a segment never rises
            self._heights = (sum_y + self._slopes * sum_x) / total
            misfit = sum_yy - sum_y * sum_y / total + self._slopes * covariance
        self._cost = np.where(_spans_two_suctions(self._x) & (spread > 0), misfit, np.inf)
        self._saturated_cost = sum_yy[0]  # of the points before each cut lying on Se = 1

    def optimal(self, count: int) -> list[Segment] | None:
        """The least-squares split into a saturated run, which may be empty, and `count` lines.

        By dynamic programming: the best split up to a cut is the best shorter split, and one more line.
        """
        best, previous_cuts = self._saturated_cost, []
        for _ in range(count):
            totals = best[:, None] + self._cost
            best = totals.min(axis=0)
            previous_cuts.append(totals.argmin(axis=0))
        if np.isinf(best[-1]):
            return None
        cuts = [len(self._x)]
        for previous in reversed(previous_cuts):
            cuts.insert(0, int(previous[cuts[0]]))
        return self._segments(cuts, self._joints(cuts))

    def delimited(self, delimiters: Sequence[float]) -> list[Segment]:
        """A line between each two delimiting suctions."""
        given = np.log(delimiters)
        cuts = [*np.searchsorted(self._x, given).tolist(), len(self._x)]
        cuts.insert(0, int((self._saturated_cost + self._cost[:, cuts[0]]).argmin()))
        if np.isinf(self._cost[cuts[:-1], cuts[1:]]).any():
            raise FitError.of("too_few_between_delimiters")
        return self._segments(cuts, [min(self._joints(cuts)[0], given[0]), *given])

    def _lines(self, cuts: list[int]) -> tuple[Array, Array]:
        """The slope and the intercept of the line between each two cuts."""
        slopes = self._slopes[cuts[:-1], cuts[1:]]
        return slopes, self._heights[cuts[:-1], cuts[1:]] + slopes * self._centre

    def _joints(self, cuts: list[int]) -> list[float]:
        """Where each line starts: where it crosses the one before, if that is near the points that part them."""
        slopes, intercepts = self._lines(cuts)
        with np.errstate(all="ignore"):  # before the first line comes Se = 1
            crossings = np.nan_to_num(np.diff(intercepts, prepend=0) / np.diff(slopes, prepend=0))
        joints = []
        for crossing, cut in zip(crossings, cuts, strict=False):
            earliest = self._x[max(cut - 2, 0)] if cut else self._x[0] - _BEFORE_THE_DATA
            joints.append(np.clip(crossing, earliest, self._x[cut + 1]))
        return joints

    def _segments(self, cuts: list[int], joints: list[float]) -> list[Segment]:
        ends = np.exp(np.maximum.accumulate([*joints, self._x[-1]])).tolist()
        slopes, intercepts = self._lines(cuts)
        return list(map(Segment, ends[:-1], ends[1:], slopes.tolist(), intercepts.tolist()))


def _over_runs(rows: Array) -> Array:
    """For each row, the table of its sums over every run."""
    running = np.cumsum(np.pad(rows, ((0, 0), (1, 0))), axis=1)
    return running[:, None, :] - running[:, :, None]


def _spans_two_suctions(x: Array) -> Flags:
    first, beyond = np.indices((len(x) + 1, len(x) + 1))
    return (beyond - first >= 2) & (x[np.maximum(beyond - 1, 0)] > x[np.minimum(first, len(x) - 1)])
