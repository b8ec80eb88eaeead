"""What stands in for chance. All of it is fixed, so that every run gives the same numbers."""

from functools import cache

import numpy as np
from scipy import special

from .._core.types import Array, Indices

_GOLDEN = (5**0.5 - 1) / 2
_NEGLIGIBLE = -50  # a log weight. Far lower ones would be subnormal in single precision, which is slow.


def evenly(count: int) -> Array:
    """Numbers between 0 and 1, of which any run is evenly spread."""
    return (0.5 + _GOLDEN * np.arange(count)) % 1


@cache
def evenly_normal(count: int) -> Array:
    """The quantiles of a standard normal distribution, in an order in which any run is evenly spread."""
    ranks = evenly(count).argsort().argsort()
    return special.ndtri((ranks + 0.5) / count)


@cache
def normal(rows: int, count: int) -> Array:
    """Independent standard normal numbers. Each is followed by its opposite, so that their means vanish."""
    half = np.random.default_rng(0).standard_normal((rows, (count + 1) // 2))
    return np.stack([half, -half], axis=2).reshape(rows, -1)[:, :count]


def resample(weights: Array, count: int) -> Indices:
    """Positions in ascending order, each as often as its weight deserves, to within one."""
    totals = np.cumsum(weights, dtype=float)
    return np.searchsorted(totals, (np.arange(count) + 0.5) / count * totals[-1])


def from_logs(log_weights: np.ndarray) -> np.ndarray:
    """Weights that add up to 1, in the same precision."""
    weights = np.exp(np.maximum(log_weights - log_weights.max(), _NEGLIGIBLE))
    return weights / weights.sum()
