"""The misfits in water content and in log10 K together, as problems for the solver."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core.types import Array, Indices, Range
from .._fitting.objective import Curves, Objective
from .._fitting.ranges import added_levels
from .._fitting.space import Space
from .._solver.problems import Block
from ..generated._conductivity import TORTUOSITY
from ..generated._model import RESIDUAL, SATURATED
from ._law import K_S, PER_LOG, Law
from ._measured import Against, Measured

_STEP = 1e-6  # of a difference, in the solver's coordinates. Quadrature is good to about 1e-13.


def objective_for(
    law: Law, against: Against | None, gravimetric: bool, fixed: Mapping[str, float], bounds: Mapping[str, Range]
) -> Objective:
    """The misfit in water content, in a space that also has the parameters of conductivity.

    Against water content, K depends on the two levels. They can then not be solved exactly, and get axes like the rest.
    """
    evaluator, size = law.evaluator, len(law.evaluator.declared)
    added = [replace(parameter, default=None) for parameter in law.added]
    has_level_axes = evaluator.scaled and against == "water"
    levels = []
    if has_level_axes:
        saturated, residual = (replace(level, fit=(0, 1)) for level in added_levels(gravimetric))
        levels = [residual, replace(saturated, above=RESIDUAL)]
    space = Space(
        [*evaluator.declared, *levels, *added],
        scaled=evaluator.scaled and not has_level_axes,
        gravimetric=gravimetric,
        fixed=fixed,
        bounds=bounds,
        evenly=[TORTUOSITY.name],
    )

    def value_and_gradient(psi: Array, *parameters: Any) -> list[Any]:
        value, *changes = evaluator.module.value_and_gradient(psi, *parameters[:size])
        if has_level_axes:
            residual, saturated = parameters[size : size + 2]
            changes = [*((saturated - residual) * change for change in changes), 1 - value, value]
            value = evaluator.to_water(value, {RESIDUAL: residual, SATURATED: saturated})
        return [value, *changes, *[0.0] * len(added)]

    return Objective(space, lambda *arguments: value_and_gradient(*arguments)[0], value_and_gradient)


@dataclass(frozen=True)
class Both:
    """One problem for each sample. The derivatives of log K are differences, which serve any theory and either axis."""

    law: Law
    water: Curves
    measured: Measured
    cutoff: Array
    weight: float
    holds_curve: bool = False
    """Whether the caller keeps the retention curve still, so that K's derivatives along it are not needed."""

    @property
    def space(self) -> Space:
        return self.water.objective.space

    @property
    def linear_bounds(self) -> Array:
        return self.water.linear_bounds

    def take(self, chosen: Indices) -> "Both":
        return replace(
            self, water=self.water.take(chosen), measured=self.measured.take(chosen), cutoff=self.cutoff[chosen]
        )

    def allowed(self, x: Array) -> Array:
        return self.water.allowed(x)

    def linearise(self, x: Array) -> tuple[list[Block], Array]:
        blocks, linear = self.water.linearise(x)
        return [*blocks, self._of_conductivity(x)], linear

    def _of_conductivity(self, x: Array) -> Block:
        space, measured = self.space, self.measured
        rows = {axis.name: row for row, axis in enumerate(space.axes)}
        shaping = {*self.law.shapes, *(self.law.evaluator.names if measured.against == "water" else ())}
        if self.holds_curve:
            shaping -= set(self.law.evaluator.names)
        stepped = [row for name, row in rows.items() if name in shaping]

        # x itself, and then a copy for each axis with a step along it, all in one call.
        steps = np.where(x + _STEP > space.upper[:, None], -_STEP, _STEP)
        copies = np.tile(x[:, None], (1, 1 + len(stepped), 1))
        copies[stepped, 1 + np.arange(len(stepped))] += steps[stepped]
        every = np.tile(np.arange(len(measured)), 1 + len(stepped))
        values, repeated = space.values(copies.reshape(len(x), -1)), measured.take(every)
        tortuosity = repeated.spread(values.get(TORTUOSITY.name, 0.0)) + np.array([[0], [_STEP]])
        logs = self.law.log10_relative(repeated, self.cutoff[every], values, tortuosity)
        (here, *moved), (twisted, *_) = logs.reshape(2, 1 + len(stepped), -1)

        columns = np.zeros((len(space.free) + 1, len(here)))
        for row, there in zip(stepped, moved, strict=True):
            columns[row] = (there - here) / measured.spread(steps[row])
        if (row := rows.get(TORTUOSITY.name, -1)) >= 0:
            columns[row] = (twisted - here) / _STEP * space.axes[row].rate(x[row], values)
        if (row := rows.get(K_S.name, -1)) >= 0:
            columns[row] = PER_LOG
        k_s = np.broadcast_to(values[K_S.name], every.shape)[: len(measured)]
        columns[-1] = here + np.log10(measured.spread(k_s) / measured.k)
        return Block(measured, columns * np.sqrt(self.weight * measured.weight))
