"""The sum of squares and its Gauss-Newton terms, for many problems at once.

The two levels enter linearly, so they are solved exactly at every trial (variable projection).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..generated._types import Array
from .batch import Batch
from .space import Space, Values

_LEAST_SPAN = 1e-9
_FEW_POINTS = 300  # below this, one call costs less than using the symmetry saves


@dataclass(frozen=True)
class Objective:
    space: Space
    value: Callable[..., Any]
    value_and_gradient: Callable[..., Any]
    """Both take suction and then the declared parameters, as a generated module's functions do."""

    def sum_of_squares(self, batch: Batch, x: Array) -> Array:
        value = self.value(batch.suction, *self._arguments(batch, self.space.values(x)))
        misfit, _ = self._misfit(batch, value)
        return np.nan_to_num(batch.total(batch.weighted(misfit * misfit)), nan=np.inf)

    def normal_equations(self, batch: Batch, x: Array) -> tuple[Array, Array]:
        """The Gram matrix of the Jacobian's columns followed by the misfit, and the levels.

        Its last entry is the sum of squares. The problems run along the last axis.
        """
        space = self.space
        values = space.values(x)
        value, *changes = self.value_and_gradient(batch.suction, *self._arguments(batch, values))
        by_name = {one.name: change for one, change in zip(space.declared, changes, strict=True)}
        misfit, levels = self._misfit(batch, value)
        span = levels[0] - levels[1] if space.levels is not None else 1.0

        size = len(space.free) + 1
        columns = np.empty((size, len(misfit)))
        for column, rates in zip(columns, space.chain(x, values), strict=False):
            (name, rate), *others = rates.items()
            np.multiply(by_name[name], batch.spread(rate * span), out=column)
            for name, rate in others:
                column += by_name[name] * batch.spread(rate * span)
        for column, name in zip(columns[len(space.axes) :], space.free_levels, strict=False):
            column[:] = value if name == "saturated" else 1 - value
        columns[-1] = misfit
        if batch.weight is not None:
            columns *= np.sqrt(batch.weight)

        if len(misfit) < _FEW_POINTS:
            gram = batch.total(columns[:, None] * columns)
        else:
            gram = np.empty((size, size, len(batch)))
            for row in range(size):
                gram[row, row:] = gram[row:, row] = batch.total(columns[row] * columns[row:])
        gram[-1, -1, ~np.isfinite(gram.sum(axis=(0, 1)))] = np.inf
        return gram, levels

    def _arguments(self, batch: Batch, values: Values) -> list[Any]:
        return [batch.spread(values[one.name]) for one in self.space.declared]

    def _misfit(self, batch: Batch, value: Array) -> tuple[Array, Array]:
        if self.space.levels is None:
            return value - batch.water, np.empty((0, len(batch)))
        saturated, residual = levels = _best_levels(batch, value, self.space.levels)
        return batch.spread(residual) + batch.spread(saturated - residual) * value - batch.water, levels


def _best_levels(batch: Batch, wet: Array, ranges: Array) -> Array:
    """Bounded least squares for water = saturated * wet + residual * (1 - wet), with saturated above residual."""
    # Row 0 belongs to the saturated level and row 1 to the residual, so [::-1] is "the other level".
    basis = np.array([wet, 1 - wet])
    weighted = batch.weighted(basis)
    own, shared, target = (
        batch.total(weighted * basis) + 1e-200,
        batch.total(weighted[0] * basis[1]),
        batch.total(weighted * batch.water),
    )
    low, high = ranges[:, :1], ranges[:, 1:]

    # The optimum lies on one of the two edges of the box that face the free solution.
    # Hold each level in turn on its edge, and solve for the other.
    product = own[0] * own[1]
    free = (target * own[::-1] - target[::-1] * shared) / np.maximum(
        product - shared * shared, 1e-14 * product + 1e-300
    )
    held = np.minimum(np.maximum(free, low), high)
    solved = np.minimum(np.maximum((target - held[::-1] * shared) / own, low), high)[::-1]
    cost = held * (held * own + 2 * (solved * shared - target)) + solved * (solved * own[::-1] - 2 * target[::-1])
    levels = np.where(cost[0] < cost[1], (held[0], solved[0]), (solved[1], held[1]))

    rising = levels[0] < levels[1] + _LEAST_SPAN
    if rising.any():
        mean = (target[0] + target[1]) / (own[0] + own[1] + 2 * shared)
        flat = np.minimum(np.maximum(mean, max(low[0], low[1] + _LEAST_SPAN)), min(high[0], high[1] + _LEAST_SPAN))
        levels = np.where(rising, (flat, np.minimum(np.maximum(flat - _LEAST_SPAN, low[1]), high[1])), levels)
    return levels
