"""The misfit in water content, as problems for the solver."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.evaluator import Evaluator, Parameters
from .._core.types import Array, Indices
from .._solver import minimise as solver
from .._solver.minimise import Box
from .._solver.problems import Block
from .._solver.solution import Solution
from ..generated._model import SATURATED
from .batch import Batch
from .levels import best_levels
from .space import Space


@dataclass(frozen=True)
class Objective:
    space: Space
    value: Callable[..., Any]
    value_and_gradient: Callable[..., Any]
    """Both take suction and then the declared parameters, as a generated module's functions do."""

    @classmethod
    def of(cls, evaluator: Evaluator, **choices: Any) -> "Objective":
        """`choices` are those of a `Space`."""
        space = Space(evaluator.declared, scaled=evaluator.scaled, **choices)
        return cls(space, getattr(evaluator.module, evaluator.model.gives), evaluator.module.value_and_gradient)

    def minimise(self, batch: Batch, start: Array, box: Box | None = None, **options: Any) -> Solution:
        """Fit each curve from its column of `start`. `box` has narrower bounds, and `options` go to the solver."""
        return solver.minimise(Curves(self, batch), start, box or self.space.box(len(batch)), **options)

    def evaluate(self, batch: Batch, x: Array) -> Solution:
        return solver.evaluate(Curves(self, batch), x)

    def sum_of_squares(self, batch: Batch, x: Array) -> Array:
        """Cheaper than `evaluate`, since it needs no gradient."""
        value = self.value(batch.suction, *self.arguments(batch, self.space.values(x)))
        misfit, _ = self.misfit(batch, value)
        return np.nan_to_num(batch.total(batch.weighted(misfit * misfit)), nan=np.inf)

    def arguments(self, batch: Batch, values: Parameters) -> list[Any]:
        names = (parameter.name for parameter in self.space.declared)
        return [batch.measured[name] if name in batch.measured else batch.spread(values[name]) for name in names]

    def misfit(self, batch: Batch, value: Array) -> tuple[Array, Array | None]:
        """At each point, given the formula's value there; and the best levels, if the fit adds them."""
        if self.space.level_ranges is None:
            return value - batch.water, None
        saturated, residual = levels = best_levels(batch, value, self.space.level_ranges)
        return batch.spread(residual) + batch.spread(saturated - residual) * value - batch.water, levels


@dataclass(frozen=True)
class Curves:
    """The solver's `Problems`: one for each curve of the batch, with the free levels as its linear unknowns."""

    objective: Objective
    batch: Batch

    @property
    def linear_bounds(self) -> Array:
        return self.objective.space.free_level_ranges

    def take(self, chosen: Indices) -> "Curves":
        return Curves(self.objective, self.batch.take(chosen))

    def allowed(self, x: Array) -> Array:
        return self.objective.space.ordered(x)

    def linearise(self, x: Array) -> tuple[list[Block], Array]:
        objective, space, batch = self.objective, self.objective.space, self.batch
        values = space.values(x)
        value, *changes = objective.value_and_gradient(batch.suction, *objective.arguments(batch, values))
        by_name = {parameter.name: change for parameter, change in zip(space.declared, changes, strict=True)}
        misfit, levels = objective.misfit(batch, value)
        span = 1.0 if levels is None else levels[0] - levels[1]

        columns = np.empty((len(space.free) + 1, len(misfit)))
        for column, rates in zip(columns, space.chain(x, values), strict=False):
            (name, rate), *others = rates.items()
            np.multiply(by_name[name], batch.spread(rate * span), out=column)
            for name, rate in others:
                column += by_name[name] * batch.spread(rate * span)

        for column, level in zip(columns[len(space.axes) :], space.free_levels, strict=False):
            column[:] = value if level == SATURATED else 1 - value
        columns[-1] = misfit
        if batch.weight is not None:
            columns *= np.sqrt(batch.weight)

        linear = np.empty((0, len(batch))) if levels is None else levels.compress(space.is_level_free, axis=0)
        return [Block(batch, columns)], linear
