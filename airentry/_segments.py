"""Straight segments in the log s - log Se plane, and the pore families that they stand for (Yan et al. 2021)."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ._errors import FitError
from ._fitting.batch import Batch
from .generated._types import Array

_MOST_POINTS = 120
_LEAST_SATURATION = 1e-4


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
        return np.exp(self.intercept - self.slope * np.log(suction))


@dataclass(frozen=True)
class Division:
    segments: tuple[Segment, ...]
    delimiters: tuple[float, ...]
    """The suctions between the modes."""
    shares: tuple[float, ...]

    @property
    def modes(self) -> list[Segment]:
        return [segment for segment in self.segments if segment.role == "mode"]


class Plane:
    """A curve's points. The logarithm divides an error in Se by Se, so each point has the weight Se²."""

    def __init__(self, suction: Array, saturation: Array) -> None:
        usable = (suction > 0) & (saturation > _LEAST_SATURATION)
        if len(np.unique(suction[usable])) < 3:
            raise FitError("too few points: 3 different positive suctions need water above the residual")
        curve = Batch.of(suction[usable], saturation[usable]).thinned(_MOST_POINTS)
        self.x, self.y, weight = np.log(curve.suction), np.log(curve.water), curve.weighted(curve.water**2)
        self.centre = self.x.mean()
        x, y = self.x - self.centre, self.y
        running = np.cumsum(np.pad(weight * np.array([x**0, x, y, x * x, x * y, y * y]), ((0, 0), (1, 0))), axis=1)
        # Entry [i, j] of each table belongs to the line through the points from i up to, but without, j.
        w, sx, sy, sxx, sxy, syy = running[:, None, :] - running[:, :, None]
        with np.errstate(all="ignore"):
            spread, covariance = sxx - sx * sx / w, sxy - sx * sy / w
            self.slopes = np.maximum(-covariance / spread, 0)
            self.heights = (sy + self.slopes * sx) / w
            misfit = syy - sy * sy / w + self.slopes * covariance
        first, beyond = np.indices(w.shape)
        wide = self.x[np.maximum(beyond - 1, 0)] > self.x[np.minimum(first, len(x) - 1)]
        self.cost = np.where((beyond - first >= 2) & wide & (spread > 0), misfit, np.inf)
        self.saturated_cost = syy[0]  # of the points before j lying on Se = 1

    def optimal(self, count: int) -> list[Segment] | None:
        """The least-squares split into a saturated run, which may be empty, and `count` lines."""
        best, choices = self.saturated_cost, []
        for _ in range(count):
            totals = best[:, None] + self.cost
            best = totals.min(axis=0)
            choices.append(totals.argmin(axis=0))
        if np.isinf(best[-1]):
            return None
        cuts = [len(self.x)]
        for choice in reversed(choices):
            cuts.insert(0, int(choice[cuts[0]]))
        return self._joined(cuts)

    def delimited(self, delimiters: Sequence[float]) -> list[Segment]:
        """A line between each two delimiting suctions."""
        cuts = [*np.searchsorted(self.x, np.log(delimiters)).tolist(), len(self.x)]
        cuts.insert(0, int((self.saturated_cost + self.cost[:, cuts[0]]).argmin()))
        if np.isinf(self.cost[cuts[:-1], cuts[1:]]).any():
            raise FitError("each part between the delimiting suctions needs two points at different suctions")
        return self._joined(cuts, np.log(delimiters))

    def _joined(self, cuts: list[int], given: Array | None = None) -> list[Segment]:
        """Neighbours meet where their lines cross, if that is near the points that part them."""
        slopes = np.array([0.0, *self.slopes[cuts[:-1], cuts[1:]]])
        intercepts = np.array([0.0, *self.heights[cuts[:-1], cuts[1:]]]) + slopes * self.centre
        with np.errstate(all="ignore"):
            crossings = np.nan_to_num(np.diff(intercepts) / np.diff(slopes))
        joints = [
            np.clip(crossing, self.x[max(cut - 2, 0)] - 5 * (cut == 0), self.x[cut + 1])
            for crossing, cut in zip(crossings, cuts, strict=False)
        ]
        if given is not None:
            joints = [min(joints[0], given[0]), *given]
        ends = np.exp(np.maximum.accumulate([*joints, self.x[-1]])).tolist()
        return [
            Segment(*values)
            for values in zip(ends, ends[1:], slopes[1:].tolist(), intercepts[1:].tolist(), strict=False)
        ]


def volumes(segments: Sequence[Segment]) -> Array:
    """The share of the pores that drains along each segment. The last takes all that is left."""
    joints = [
        np.sqrt(left.saturation(left.end) * right.saturation(left.end)) for left, right in itertools.pairwise(segments)
    ]
    return -np.diff(np.minimum.accumulate(np.array([1.0, *joints, 0.0])))


def divide(segments: Sequence[Segment], kept: Sequence[int], threshold: float) -> Division:
    """Section 3.4: the segments that are not `kept` as modes give their water to the modes beside them.

    Two modes part in the middle of the flattest segment between them, if that is a transition: smaller than the
    `threshold`. A larger one is the rounded knee of the later mode, and belongs to it whole.
    """
    volume = volumes(segments)
    levels = 1 - np.cumsum([0, *volume])  # Se at the start of each segment
    between, delimiters = [], []
    for left, right in itertools.pairwise(kept):
        parting = min(range(left + 1, right), key=lambda index: segments[index].slope, default=right)
        part = 0.5 if parting < right and volume[parting] < threshold else 0.0
        between.append(levels[parting] - part * volume[parting])
        delimiters.append(segments[parting].start ** (1 - part) * segments[parting].end ** part)

    def role(index: int) -> str:
        if index in kept:
            return "mode"
        return "horizontal" if segments[index].slope < 0.01 else "transition" if volume[index] < threshold else "bend"

    return Division(
        tuple(replace(segment, role=role(index)) for index, segment in enumerate(segments)),
        tuple(delimiters),
        tuple((-np.diff([1.0, *between, 0.0])).tolist()),
    )
