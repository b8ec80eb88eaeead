"""What the order and the signs of one sample's suctions show."""

import itertools
import math

import numpy as np

from ..._core.types import Array

_OFFSET = 1.0  # in kPa: what a tensiometer can read on the wrong side of zero, in a saturated soil
_OFFSET_SHARE = 0.02  # of the largest suction, since in a coarse sand 1 kPa is no offset but much of the curve
_SHORTEST_LEG = 3  # steps of drying or wetting; one stray reading makes two
_LEAST_RETREAT = math.log(1.15)  # a judgement: less is taken for a repeated reading, and not for a turn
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
    rank = rank[np.diff(rank, prepend=-1) != 0]  # a repeated suction counts once
    is_rising = np.diff(rank) > 0
    ends = np.concatenate([[0], np.flatnonzero(np.diff(is_rising)) + 1, [len(rank) - 1]])
    steps, reach = np.diff(ends), np.abs(np.diff(rank[ends]))
    is_sweep = (steps >= _SHORTEST_LEG) & (reach > 0.6 * rank.max())
    return bool(is_sweep.sum() >= 2 and steps[is_sweep].sum() > 0.7 * len(rank))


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
    is_brief = np.diff(starts, append=len(steps)) < _SHORTEST_LEG
    sizes = np.pad(np.abs(np.add.reduceat(steps, starts)), 1, constant_values=np.inf)
    retraced = np.minimum.reduce([sizes[:-2], sizes[1:-1], sizes[2:]])  # by the moves before and after each
    return float(retraced[is_brief].max(initial=0))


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
