"""The best saturated and residual water content for a given shape. They enter linearly, so this is exact."""

import numpy as np

from .._core.types import Array
from .batch import Batch

_LEAST_SPAN = 1e-9  # of the saturated level over the residual: not 0, since Se divides by it, but far below any data
_WELL_POSED = 1e-6  # a smaller determinant, as a share of its first term, has lost digits


def best_levels(batch: Batch, wet: Array, ranges: Array) -> Array:
    """Bounded least squares for water = saturated * wet + residual * (1 - wet), for each curve.

    Row 0 of `ranges`, of the result and of the arrays here is for the saturated level, and row 1 for the residual.
    """
    basis = np.empty((2, len(wet)))
    basis[0] = wet
    np.subtract(1, wet, out=basis[1])
    weighted = batch.weighted(basis)
    # The normal equations are: own * level + shared * other level = target. The tiny terms keep them solvable.
    own = batch.total(weighted * basis) + 1e-200
    shared = batch.total(weighted[0] * basis[1])
    target = batch.total(weighted * batch.water)
    low, high = ranges[:, :1], ranges[:, 1:]

    product = own[0] * own[1]
    determinant = np.maximum(product - shared * shared, 1e-14 * product + 1e-300)
    levels = (target * _other(own) - _other(target) * shared) / determinant

    is_outside = ((levels < low) | (levels > high)).any(axis=0) | (determinant < _WELL_POSED * product)
    if np.count_nonzero(is_outside):
        levels = np.where(is_outside, _on_an_edge(_clip(levels, low, high), own, shared, target, ranges), levels)

    rises = levels[0] < levels[1] + _LEAST_SPAN
    if np.count_nonzero(rises):
        mean = (target[0] + target[1]) / (own[0] + own[1] + 2 * shared)
        levels = np.where(rises, _flat(mean, low, high), levels)
    return levels


def _on_an_edge(held: Array, own: Array, shared: Array, target: Array, ranges: Array) -> Array:
    """The optimum lies on one of the two edges of the box that face the unbounded solution.

    Each level in turn is `held` on its edge and the other is solved for. The cheaper pair wins.
    """
    partner = _other(_clip((target - _other(held) * shared) / own, ranges[:, :1], ranges[:, 1:]))
    cost = held * (held * own + 2 * (partner * shared - target))
    cost += partner * (partner * _other(own) - 2 * _other(target))
    return np.where(cost[0] < cost[1], (held[0], partner[0]), (partner[1], held[1]))


def _flat(mean: Array, low: Array, high: Array) -> Array:
    """The nearest that a falling curve comes to rising data."""
    saturated = _clip(mean, np.maximum(low[0], low[1] + _LEAST_SPAN), np.minimum(high[0], high[1] + _LEAST_SPAN))
    return np.array([saturated, _clip(saturated - _LEAST_SPAN, low[1], high[1])])


def _other(rows: Array) -> Array:
    return rows[::-1]


def _clip(values: Array, low: Array, high: Array) -> Array:
    return np.minimum(np.maximum(values, low), high)  # np.clip takes three times as long on small arrays
