"""The sum of squares and its Gauss-Newton terms, for many problems at once.

The two levels enter linearly, so they are solved exactly at every trial (variable projection).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..generated._model import Array
from .batch import Batch
from .space import Range, Space, Values

_LEAST_SPAN = 1e-9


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
        span = levels[0] - levels[1] if space.levels else 1.0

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

        gram = np.empty((size, size, len(batch)))
        for row in range(size):
            gram[row, row:] = gram[row:, row] = batch.total(batch.weighted(columns[row]) * columns[row:])
        gram[-1, -1, ~np.isfinite(gram.sum(axis=(0, 1)))] = np.inf
        return gram, levels

    def _arguments(self, batch: Batch, values: Values) -> list[Any]:
        return [batch.spread(values[one.name]) for one in self.space.declared]

    def _misfit(self, batch: Batch, value: Array) -> tuple[Array, Array]:
        if self.space.levels is None:
            return value - batch.water, np.empty((0, len(batch)))
        saturated, residual = levels = _best_levels(batch, value, *self.space.levels)
        return batch.spread(residual) + batch.spread(saturated - residual) * value - batch.water, levels


def _best_levels(batch: Batch, wet: Array, saturated_range: Range, residual_range: Range) -> Array:
    """Bounded least squares for water = saturated * wet + residual * dry, with saturated above residual."""
    dry = 1 - wet
    weighted_wet, weighted_dry = batch.weighted(wet), batch.weighted(dry)
    ww, wd, dd = batch.total(weighted_wet * wet) + 1e-200, batch.total(weighted_wet * dry), batch.total(weighted_dry * dry) + 1e-200
    wy, dy = batch.total(weighted_wet * batch.water), batch.total(weighted_dry * batch.water)

    def within(value: Array, limits: Range) -> Array:
        return np.minimum(np.maximum(value, limits[0]), limits[1])

    # The optimum lies on one of the two edges of the box that face the free solution.
    determinant = np.maximum(ww * dd - wd * wd, 1e-14 * ww * dd + 1e-300)
    s1 = within((wy * dd - dy * wd) / determinant, saturated_range)
    r1 = within((dy - s1 * wd) / dd, residual_range)
    r2 = within((dy * ww - wy * wd) / determinant, residual_range)
    s2 = within((wy - r2 * wd) / ww, saturated_range)
    first = s1 * (s1 * ww + 2 * (r1 * wd - wy)) + r1 * (r1 * dd - 2 * dy) < s2 * (s2 * ww + 2 * (r2 * wd - wy)) + r2 * (r2 * dd - 2 * dy)
    levels = np.where(first, [s1, r1], [s2, r2])

    rising = levels[0] < levels[1] + _LEAST_SPAN
    if rising.any():
        shared = (max(saturated_range[0], residual_range[0] + _LEAST_SPAN), min(saturated_range[1], residual_range[1] + _LEAST_SPAN))
        flat = within((wy + dy) / (ww + 2 * wd + dd), shared)
        levels = np.where(rising, [flat, within(flat - _LEAST_SPAN, residual_range)], levels)
    return levels
