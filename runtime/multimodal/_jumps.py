"""Jumps in a dense record, where one instrument takes over from another. A mode on one would be a false pore family."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._core.types import Array
from .._fitting.batch import Batch
from .._messages import Message

DENSE = 30  # readings: more than are taken by hand, and enough for neighbours to show what is usual

# Our own rules, each far from what a soil or the scatter of one instrument does.
_ABRUPT = 0.1  # in ln(psi): no soil drains a whole family of pores within 10% of one suction
_NEIGHBOURS = 4  # gaps on each side, whose median a wild reading or two cannot move
_OUT_OF_LINE = 8  # times the usual change: over five standard deviations of normal scatter
_LEAST = 0.02  # of the range of water content, since on a plateau the usual change is next to nothing


def find(curves: Batch) -> Array:
    """At each point, by how much the readings have just jumped. It is 0 nearly everywhere."""
    jumps = np.zeros(len(curves.water))
    for curve in np.flatnonzero(curves.counts >= DENSE).tolist():
        rows = slice(curves.starts[curve], curves.ends[curve] + 1)
        jumps[rows][1:] = _between_readings(curves.suction[rows], curves.water[rows])
    return jumps


def closed(curves: Batch, jumps: Array) -> Batch:
    """With the readings beyond each jump moved to meet those before it."""
    if not jumps.any():
        return curves
    shifts = np.concatenate([own.cumsum() for own in np.split(jumps, curves.starts[1:])])
    return replace(curves, water=curves.water - shifts)


def warnings(points: Batch, jumps: Array) -> Iterator[Message]:
    if jumps.any():
        largest = np.abs(jumps).argmax()
        yield Message("readings_jump", jump=float(abs(jumps[largest])), suction=float(points.suction[largest]))


@np.errstate(all="ignore")
def _between_readings(suction: Array, water: Array) -> Array:
    change = np.diff(water)
    size, width = np.abs(change), np.diff(np.log(suction))
    unusual_size = _OUT_OF_LINE * _median_nearby(size)
    is_large = size > np.maximum(unusual_size, _LEAST * np.ptp(water))
    # Where the points thin out, a change is larger for that alone. So its slope must be as far out of line.
    is_steep = size * _median_nearby(width) >= unusual_size * width
    return np.where(is_large & is_steep & (width < _ABRUPT), change, 0)


def _median_nearby(values: Array) -> Array:
    padded = np.pad(values, _NEIGHBOURS, mode="reflect")
    return np.median(sliding_window_view(padded, 2 * _NEIGHBOURS + 1), axis=1)
