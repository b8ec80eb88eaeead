"""Which segments are pore families, and how the water of the others is shared out (section 3.4)."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._core.types import Array
from ._segments import Plane, Segment

_SPARE_SEGMENTS = 4  # beyond one a mode: for knees, plateaus and transitions
_HORIZONTAL = 0.01  # a log-log slope that drains 2% of the water in a decade
_LEAST_SHARE = 1e-3  # of a mode, even where the user asks for it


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
    at_start = 1 - np.cumsum([0, *volume])  # Se at the start of each segment
    saturations, delimiters = [], []
    for left, right in itertools.pairwise(kept):
        parting = min(range(left + 1, right), key=lambda index: segments[index].slope, default=right)
        is_transition = parting < right and volume[parting] < threshold
        part = 0.5 if is_transition else 0.0
        saturations.append(at_start[parting] - part * volume[parting])
        delimiters.append(segments[parting].start ** (1 - part) * segments[parting].end ** part)

    def role(index: int) -> str:
        if index in kept:
            return "mode"
        if segments[index].slope < _HORIZONTAL:
            return "horizontal"
        return "transition" if volume[index] < threshold else "bend"

    return Division(
        segments=tuple(replace(segment, role=role(index)) for index, segment in enumerate(segments)),
        delimiters=tuple(delimiters),
        shares=tuple((-np.diff([1.0, *saturations, 0.0])).tolist()),
    )


def _is_natural(segments: Sequence[Segment], kept: Sequence[int], threshold: float) -> bool:
    """Whether every mode falls, and each dropped segment is small, is the tail, or is the knee of a later mode."""
    volume = _volumes(segments)

    def may_be_dropped(index: int) -> bool:
        is_knee = any(later > index and segments[later].slope > segments[index].slope for later in kept)
        return volume[index] < threshold or index > kept[-1] or is_knee

    return all(segments[index].slope > 0 if index in kept else may_be_dropped(index) for index in range(len(segments)))


def _volumes(segments: Sequence[Segment]) -> Array:
    """The share of the pores that drains along each segment. The last takes all that is left."""
    joints = [
        np.sqrt(left.saturation(left.end) * right.saturation(left.end)) for left, right in itertools.pairwise(segments)
    ]
    return -np.diff(np.minimum.accumulate(np.array([1.0, *joints, 0.0])))
