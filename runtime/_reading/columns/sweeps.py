"""What the order and the signs of one sample's suctions show."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ..._core.types import Array, Flags, Indices

_OFFSET = 1.0  # in kPa: what a tensiometer can read on the wrong side of zero, in a saturated soil
_OFFSET_SHARE = 0.02  # of the largest suction, since in a coarse sand 1 kPa is no offset but much of the curve
_SHORTEST_LEG = 3  # steps of drying or wetting; one stray reading makes two
_LEAST_RETREAT = math.log(1.15)  # a judgement: less is taken for a repeated reading, and not for a turn
_CLEAR_OF_JITTER = 2.5  # times the jitter; a brief step back is seldom the whole of its range
_JUMP = 3  # times a record's usual step: the mark of another instrument's range
_MOSTLY = 0.75
_WHOLE_WAY = 0.9  # of the water that was lost
# Shares of the range of water content: what noise leaves in a mean, and what two instruments may differ by
_OTHER_BRANCH, _OTHER_SOIL = 0.01, 0.1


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
    x = _logarithm(suction)
    turns = _turns(x, max(_LEAST_RETREAT, _CLEAR_OF_JITTER * _jitter(x)))
    ends = [0, *turns, len(x) - 1]
    for start, end in itertools.pairwise(ends):
        water_follows = (water[end] - water[start]) * (x[end] - x[start]) < 0
        if end - start < _SHORTEST_LEG or not water_follows:
            return []
    for before, turn, after in zip(ends, ends[1:], ends[2:], strict=False):
        low, high = sorted((x[turn], x[after]))
        if not np.any((low <= x[before:turn]) & (x[before:turn] <= high)):
            return []  # it goes over no suctions again
    return [] if len(turns) == 1 and _is_appended(x, water, turns[0]) else turns


def _is_appended(x: Array, water: Array, turn: int) -> bool:
    """A second instrument's readings, listed from its driest, also turn. But they fill a gap, or lie on the curve."""
    if abs(water[-1] - water[turn]) > _WHOLE_WAY * abs(water[0] - water[turn]):
        return False  # a soil that was wetted again, even if it shows no hysteresis
    earlier = np.sort(x[: turn + 1])
    steps = np.diff(earlier)
    widest = int(steps.argmax())
    in_gap = (earlier[widest] < x[turn + 1 :]) & (x[turn + 1 :] < earlier[widest + 1])
    fills_a_gap = steps[widest] > _JUMP * np.median(steps[steps > 0]) and in_gap.mean() > 0.5
    return fills_a_gap or not _lie_apart(_Sweep(x[: turn + 1], water[: turn + 1]), _Sweep(x[turn:], water[turn:]))


def fresh_starts(suction: Array, water: Array, spacers: Indices) -> list[int]:
    """Those of the `spacers`, which are places among the rows, at which another sample starts its curve."""
    is_complete = ~np.isnan(suction + water)
    rows = np.flatnonzero(is_complete)
    if len(rows) <= 2 * _SHORTEST_LEG:
        return []
    x, water = _logarithm(np.abs(suction[rows])), water[rows]
    steps = np.diff(x, prepend=x[0])
    direction = np.sign(np.sign(steps).sum())
    places = np.unique(rows.searchsorted(spacers[spacers <= rows[-1]]))
    cuts = places[steps[places] * direction < 0]  # only there does the suction go back
    parts = [_Sweep(direction * own, its) for own, its in zip(np.split(x, cuts), np.split(water, cuts), strict=True)]
    if not direction or not all(part.is_steady() for part in parts):
        return []
    return [int(rows[cut]) for cut, pair in zip(cuts, itertools.pairwise(parts), strict=True) if _is_another(*pair)]


class _Sweep(NamedTuple):
    x: Array
    """The logarithm of suction."""
    water: Array

    def is_steady(self) -> bool:
        return len(self.x) > _SHORTEST_LEG and bool(np.mean(np.diff(self.x) >= 0) >= _MOSTLY)

    def covers(self, other: "_Sweep") -> Flags:
        return (self.x.min() <= other.x) & (other.x <= self.x.max())

    def height_over(self, other: "_Sweep") -> float:
        """The mean, at those of the other's readings that it covers."""
        order = np.argsort(self.x)
        heights = (np.interp(other.x, self.x[order], self.water[order]) - other.water)[self.covers(other)]
        return float(heights.mean()) if heights.size else 0.0


def _is_another(earlier: _Sweep, later: _Sweep) -> bool:
    """A second instrument also goes back a little, but on the same curve and to reach further."""
    starts_afresh = np.mean(earlier.x >= later.x[0]) >= _MOSTLY
    if starts_afresh and min(earlier.covers(later).mean(), later.covers(earlier).mean()) > 0.5:
        return True
    return bool(later.x[0] < np.median(earlier.x)) and _lie_apart(earlier, later, _OTHER_SOIL)


def _lie_apart(one: _Sweep, other: _Sweep, share: float = _OTHER_BRANCH) -> bool:
    """By this share of their range. A chord misses a bend, but to opposite sides for the two, so both must agree."""
    heights = one.height_over(other), -other.height_over(one)
    least = share * np.ptp(np.concatenate([one.water, other.water]))
    return bool(min(heights) > least or max(heights) < -least)


def _logarithm(suction: Array) -> Array:
    """Near zero a tensiometer's jitter is large beside the reading itself."""
    return np.log(suction + (min(_OFFSET, _OFFSET_SHARE * suction.max()) or _OFFSET))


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
