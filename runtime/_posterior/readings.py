"""The readings of one curve as the likelihood takes them: in order, to a common scale, and pooled where dense."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._core.types import Array, Flags, Indices

AT_ZERO = -100.0
"""The logarithm that stands for zero suction. Every shape is saturated there."""

_KEPT_BITS = 30  # of a float's 53. A change of unit leaves its rounding error in the others.
_FURTHEST = (1e-8, 1e9)  # kPa. A suction beyond these says no more, and would only lengthen the departure.
_LEAST_WETTEST = 1e-3  # Errors are shares of the wettest reading, and no balance does better on one below this.
_MOST_UNPOOLED = 24  # readings. The work grows with the square of their number.
# A pool ends once it spans this much of ln(suction) or of the water. A curve is nearly straight within that.
_POOL_WIDTH = 0.4
_POOL_DROP = 0.05
_NEIGHBOURS = 2  # on each side of a reading, whose median it is compared with
_FEWEST_TO_OUTVOTE = 3  # readings in a pool
_LEAST_SPIKE = 0.05  # of the wettest reading. A smaller one hardly moves the mean of its pool.
_SPIKE_OVER_SCATTER = 4  # times the 90th percentile of the deviations, which normal noise never reaches


@dataclass(frozen=True)
class Readings:
    """Each array but the last two has an entry for each pool, from wet to dry. A sparse curve has pools of one."""

    log_suction: Array
    water: Array
    """As a share of `wettest`."""
    weight: Array
    """How many ordinary readings the pool is worth."""
    count: Indices
    wettest: float
    pool: Indices
    """For each of the caller's readings, its pool."""
    is_spike: Flags
    """For each of the caller's readings, whether its close neighbours contradict it. It is then left out."""

    def __len__(self) -> int:
        return len(self.water)

    @property
    def log_range(self) -> tuple[float, float]:
        """Of the positive suctions."""
        positive = self.log_suction[self.log_suction > AT_ZERO]
        return float(positive[0]), float(positive[-1])

    @property
    def starts_at_zero(self) -> bool:
        return bool(self.log_suction[0] == AT_ZERO)

    def slope_around(self, log_suction: Array, reach: float) -> Array:
        """Roughly how fast the water falls with ln(suction), within `reach` on each side. It needs no model."""
        falling = np.sort(self.water)[::-1]
        before = np.interp(log_suction - reach, self.log_suction, falling)
        after = np.interp(log_suction + reach, self.log_suction, falling)
        return (before - after) / (2 * reach)


def prepared(suction: Array, water: Array, weights: Array | None) -> Readings:
    suction, water = _shortened(suction), _shortened(water)
    weights = np.ones(len(water)) if weights is None else _shortened(weights / np.median(weights))
    order = np.lexsort((weights, -water, suction))
    suction, water, weights = suction[order], water[order], weights[order]
    log_suction = np.where(suction > 0, np.log(np.clip(suction, *_FURTHEST)), AT_ZERO)

    pool = _pools(log_suction, water / water.max())
    is_spike = _spikes(water / water.max(), pool)
    weights = np.where(is_spike, 0, weights)
    total = np.bincount(pool, weights).astype(float)
    mean_water = np.bincount(pool, weights * water) / total
    mean_log_suction = AT_ZERO + np.bincount(pool, weights * (log_suction - AT_ZERO)) / total

    wettest = max(float(water[~is_spike].max()), _LEAST_WETTEST)
    as_given = order.argsort()
    return Readings(
        mean_log_suction, mean_water / wettest, total, np.bincount(pool), wettest, pool[as_given], is_spike[as_given]
    )


def _shortened(values: Array) -> Array:
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.rint(fraction * 2.0**_KEPT_BITS), exponent - _KEPT_BITS)


def _pools(log_suction: Array, water: Array) -> Indices:
    """Cut the curve into pieces of equal length. Replicates stay together."""
    if len(water) <= _MOST_UNPOOLED:
        return np.arange(len(water))
    falling = np.sort(water)[::-1]
    distance = np.cumsum(np.hypot(np.diff(log_suction) / _POOL_WIDTH, np.diff(falling) / _POOL_DROP))
    first_replicate = np.searchsorted(log_suction, log_suction)
    along = np.concatenate([[0], distance])[first_replicate]

    starts = [0]
    while (start := int(np.searchsorted(along, along[starts[-1]] + 1))) < len(along):
        starts.append(start)
    return np.searchsorted(starts, np.arange(len(along)), side="right") - 1


def _spikes(water: Array, pool: Indices) -> Flags:
    """A running median leaves any falling curve as it is, however steep, so what it changes is an error."""
    is_in_crowd = np.bincount(pool)[pool] >= _FEWEST_TO_OUTVOTE
    if not is_in_crowd.any():
        return is_in_crowd
    windows = sliding_window_view(np.pad(water, _NEIGHBOURS, mode="reflect"), 2 * _NEIGHBOURS + 1)
    deviation = np.abs(water - np.median(windows, axis=1))
    limit = max(_LEAST_SPIKE, _SPIKE_OVER_SCATTER * float(np.quantile(deviation, 0.9)))
    is_spike = is_in_crowd & (deviation > limit)
    has_others = np.bincount(pool, ~is_spike) > 0
    return is_spike & has_others[pool]
