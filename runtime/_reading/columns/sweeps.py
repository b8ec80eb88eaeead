"""What the order and the signs of one sample's suctions show."""

import itertools
import math

import numpy as np

from ..._core.types import Array

_OFFSET = 1.0  # in kPa: what a tensiometer can read on the wrong side of zero, in a saturated soil
_OFFSET_SHARE = 0.02  # of the largest suction
_SHORTEST_LEG = 3  # steps of drying or wetting
_LEAST_RETREAT = math.log(1.15)
_CLEAR_OF_JITTER = 2.5  # times the jitter; a brief step back is seldom the whole of its range


def as_suctions(signed: Array) -> tuple[Array, int]:
    """Positive values, and how many small ones of the other sign became zero. Truly mixed signs stay as they are."""
    if not (signed > 0).any():
        return np.abs(signed), 0
    suction = signed if signed.max() > -signed.min() else -signed
    if -suction.min() > min(_OFFSET, _OFFSET_SHARE * suction.max()):
        return signed, 0
    return np.abs(np.maximum(suction, 0)), int(np.count_nonzero(suction < 0))


def restarts(suction: Array) -> bool:
    """Whether the rows are two or more steady sweeps over most of the suctions, as stacked curves would be."""
    if len(suction) < 8 or (suction[1:] >= suction[:-1]).all():
        return False
    rank = np.unique(suction, return_inverse=True)[1]
    rank = rank[np.flatnonzero(np.diff(rank, prepend=-1))]
    turns = np.concatenate([[0], np.flatnonzero(np.diff(np.diff(rank) > 0)) + 1, [len(rank) - 1]])
    sweeps = (np.diff(turns) >= 3) & (np.abs(np.diff(rank[turns])) > 0.6 * rank.max())
    return bool(sweeps.sum() >= 2 and np.diff(turns)[sweeps].sum() > 0.7 * len(rank))


def reversals(suction: Array, water: Array) -> list[int]:
    """The rows at which a record in time order turns between drying and wetting. Rows in any other order have none."""
    if len(suction) <= 2 * _SHORTEST_LEG or (suction[1:] >= suction[:-1]).all():
        return []
    # Near zero a tensiometer's jitter is large beside the reading itself.
    x = np.log(suction + min(_OFFSET, _OFFSET_SHARE * suction.max()))
    turns = _turns(x, max(_LEAST_RETREAT, _CLEAR_OF_JITTER * _jitter(x)))
    ends = [0, *turns, len(x) - 1]
    for start, end in itertools.pairwise(ends):
        water_follows = (water[end] - water[start]) * (x[end] - x[start]) < 0
        if end - start < _SHORTEST_LEG or not water_follows:
            return []
    # A second instrument's readings, listed from its driest, also turn. But they go over no suctions again.
    for before, turn, after in zip(ends, ends[1:], ends[2:], strict=False):
        low, high = sorted((x[turn], x[after]))
        if not np.any((low <= x[before:turn]) & (x[before:turn] <= high)):
            return []
    return turns


def _jitter(x: Array) -> float:
    """The largest step back that is too brief to be a leg. In unsorted rows that is most of their range."""
    steps = np.diff(x)
    steps = steps[steps != 0]
    starts = np.flatnonzero(np.diff(steps > 0, prepend=steps[:1] < 0))
    sizes = np.pad(np.abs(np.add.reduceat(steps, starts)), 1, constant_values=np.inf)
    retraced = np.minimum(sizes[1:-1], np.minimum(sizes[:-2], sizes[2:]))
    return float(retraced[np.diff(starts, append=len(steps)) < _SHORTEST_LEG].max(initial=0))


def _turns(x: Array, least: float) -> list[int]:
    """The extremes from which x retreats by more than `least`."""
    turns, direction, extreme = [], 0.0, 0
    values = x.tolist()
    for row, value in enumerate(values):
        advance = value - values[extreme]
        if not direction:
            direction, extreme = (math.copysign(1, advance), row) if abs(advance) > least else (0.0, 0)
        elif advance * direction > 0:
            extreme = row
        elif -advance * direction > least:
            turns.append(extreme)
            direction, extreme = -direction, row
    return turns
