"""Which segments are pore families, and how the water of the others is shared out (section 3.4)."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._core.types import Array
from ._segments import Plane, Segment

_SPARE_SEGMENTS = 4  # beyond one a mode: for knees, plateaus and transitions
_HORIZONTAL = 0.01  # a log-log slope that drains 2% of the water in a decade
_LEAST_SHARE = 1e-3  # of a mode, even where the user asks for it: no balance resolves less


@dataclass(frozen=True)
class Division:
    segments: tuple[Segment, ...]
    delimiters: tuple[float, ...]
    """The suctions between the modes."""
    shares: tuple[float, ...]

    @property
    def modes(self) -> list[Segment]:
        return [segment for segment in self.segments if segment.role == "mode"]


def candidates(plane: Plane, count: int, threshold: float, forced: bool) -> Iterator[Division]:
    """Each way to keep `count` segments of an optimal split as modes.

    Unless the count is `forced`, each mode falls and holds at least the `threshold`, and nothing large is dropped.
    """
    least = _LEAST_SHARE if forced else max(threshold, _LEAST_SHARE)
    for total in range(count, count + _SPARE_SEGMENTS + 1):
        segments = plane.optimal(total)
        if segments is None:
            return
        for kept in itertools.combinations(range(total), count):
            division = divide(segments, kept, threshold)
            if min(division.shares) >= least and (forced or _is_natural(segments, kept, threshold)):
                yield division


def divide(segments: Sequence[Segment], kept: Sequence[int], threshold: float) -> Division:
    """The segments that are not `kept` as modes give their water to the modes beside them.

    Two modes part in the middle of the flattest segment between them, if that is a transition: smaller than the
    `threshold`. A larger one is the rounded knee of the later mode, and belongs to it whole.
    """
    volume = _volumes(segments)
    saturation_at_start = 1 - np.cumsum([0, *volume])
    delimiters, saturations = [], []  # where each two modes part
    for earlier, later in itertools.pairwise(kept):
        between = range(earlier + 1, later)
        flattest = min(between, key=lambda index: segments[index].slope, default=later)
        if between and volume[flattest] < threshold:
            delimiters.append(math.sqrt(segments[flattest].start * segments[flattest].end))
            saturations.append(saturation_at_start[flattest] - volume[flattest] / 2)
        else:
            delimiters.append(segments[flattest].start)
            saturations.append(saturation_at_start[flattest])

    def role(index: int) -> str:
        if index in kept:
            return "mode"
        if segments[index].slope < _HORIZONTAL:
            return "horizontal"
        return "transition" if volume[index] < threshold else "bend"

    return Division(
        segments=tuple(replace(segment, role=role(index)) for index, segment in enumerate(segments)),
        delimiters=tuple(delimiters),
        shares=tuple(_drained(saturations).tolist()),
    )


def _is_natural(segments: Sequence[Segment], kept: Sequence[int], threshold: float) -> bool:
    """Whether every mode falls, and each dropped segment is small, is the tail, or is the knee of a later mode."""
    volume = _volumes(segments)

    def may_be_dropped(index: int) -> bool:
        later_modes = [segments[later] for later in kept if later > index]
        is_knee = any(mode.slope > segments[index].slope for mode in later_modes)
        return volume[index] < threshold or not later_modes or is_knee

    every_mode_falls = all(segments[index].slope > 0 for index in kept)
    return every_mode_falls and all(may_be_dropped(index) for index in range(len(segments)) if index not in kept)


def _volumes(segments: Sequence[Segment]) -> Array:
    """The share of the pores that drains along each segment. The last takes all that is left."""
    # Two lines need not meet at their joint, so its saturation is taken halfway between them on the log axis.
    at_joints = [
        np.sqrt(left.saturation(left.end) * right.saturation(left.end)) for left, right in itertools.pairwise(segments)
    ]
    return _drained(at_joints)


def _drained(saturations: Sequence[float | Array]) -> Array:
    """From saturation to the first of these, from each to the next, and from the last to dryness. None is negative."""
    never_rising = np.minimum.accumulate(np.array([1.0, *saturations, 0.0]))
    return -np.diff(never_rising)
