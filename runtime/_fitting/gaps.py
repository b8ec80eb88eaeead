"""The gaps between a curve's points, in which its corners lie.

The sum of squares has a kink wherever a corner of the model passes a point, and may have a minimum in every gap.
Within one gap it is smooth, so the solver keeps each corner in its gap, and the search tries the others.
"""

import numpy as np

from .._core.types import Array, Indices
from .._solver.minimise import Box
from .batch import Batch
from .space import Space

_INSIDE = 1e-10  # in ln(psi): how far a corner stays from a point, so that rounding cannot put it on the other side
_ON_A_POINT = 2 * _INSIDE  # which allows for rounding
_BEYOND = 0.5  # in ln(psi): where a corner starts outside the data. Half or twice it does as well on UNSODA.


def corner_rows(space: Space) -> list[int]:
    return [row for row, axis in enumerate(space.axes) if axis.is_corner]


def within_gaps(space: Space, batch: Batch, x: Array) -> Box:
    """Bounds that keep each corner strictly within the gap where it lies."""
    lower, upper = space.box(len(batch))
    for row in corner_rows(space):
        axis = space.axes[row]
        low, high = _gap_ends(batch, axis.log_suction(x[row]), 0)
        ends = np.sort([axis.at_log_suction(low + _INSIDE), axis.at_log_suction(high - _INSIDE)], axis=0)
        lower[row], upper[row] = np.clip(ends, space.lower[row], space.upper[row])
    return lower, upper


def across_points(space: Space, batch: Batch, x: Array) -> Array:
    """The coordinates, with each corner that has ended on a point moved just to the other side of it."""
    x = x.copy()
    for row in corner_rows(space):
        axis = space.axes[row]
        at = axis.log_suction(x[row])
        low, high = _gap_ends(batch, at, 0)
        for point, side in ((low, -1), (high, 1)):
            is_on_it = np.abs(at - point) < _ON_A_POINT
            x[row] = np.where(is_on_it, axis.at_log_suction(point + side * _INSIDE), x[row])
    return x


def middle_of_gap(batch: Batch, log_suction: Array, hops: Indices) -> Array:
    """The log suction in the middle of the gap that lies `hops` gaps from each curve's `log_suction`."""
    low, high = _gap_ends(batch, log_suction, hops)
    return np.where(np.isinf(low), high - _BEYOND, np.where(np.isinf(high), low + _BEYOND, (low + high) / 2))


def _gap_ends(batch: Batch, log_suction: Array, hops: Indices | int) -> tuple[Array, Array]:
    """The log suctions on each side of that gap. Outside the positive suctions, one of them is infinite."""
    is_new = np.diff(batch.suction, prepend=-1.0) != 0
    is_new[batch.starts] = True
    with np.errstate(divide="ignore"):
        distinct = np.log(batch.suction[is_new])

    # Places in `distinct`: of each curve's first positive suction, its last, and the one that closes the gap.
    rank = np.cumsum(is_new) - 1
    first = rank[batch.starts] + (batch.suction[batch.starts] == 0)
    last = rank[batch.ends]
    is_passed = is_new & (batch.suction <= batch.spread(np.exp(log_suction)))
    closing = np.clip(rank[batch.starts] + batch.total(is_passed.astype(np.intp)) + hops, first, last + 1)

    low = np.where(closing > first, distinct[closing - 1], -np.inf)
    high = np.where(closing <= last, distinct[np.minimum(closing, last)], np.inf)
    return low, high
