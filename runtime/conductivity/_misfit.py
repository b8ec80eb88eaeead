"""The misfits in water content and in log10 K together, as problems for the solver."""

from dataclasses import dataclass, replace

import numpy as np

from .._core.types import Array, Indices
from .._fitting.objective import Curves
from .._fitting.space import Space
from .._solver.problems import Block
from ..generated._conductivity import TORTUOSITY
from ._law import K_S, PER_LOG, Law
from ._measured import Measured

_STEP = 1e-6  # of a difference, in the solver's coordinates. Quadrature is good to about 1e-13, so seven digits stay.


@dataclass(frozen=True)
class Both:
    """One problem for each sample. The derivatives of log K are differences, which serve any theory and either axis."""

    law: Law
    water: Curves
    measured: Measured
    cutoff: Array
    weight: float = 1.0
    """Of the squared misfits in log10 K, beside those in water content."""
    holds_curve: bool = False
    """Whether the retention curve is kept still, so that K's derivatives along it are not needed."""

    @property
    def space(self) -> Space:
        return self.water.objective.space

    @property
    def linear_bounds(self) -> Array:
        return self.water.linear_bounds

    def take(self, chosen: Indices) -> "Both":
        water, measured = self.water.take(chosen), self.measured.take(chosen)
        return replace(self, water=water, measured=measured, cutoff=self.cutoff[chosen])

    def allowed(self, x: Array) -> Array:
        return self.water.allowed(x)

    def linearise(self, x: Array) -> tuple[list[Block], Array]:
        blocks, linear = self.water.linearise(x)
        return [*blocks, self._of_conductivity(x)], linear

    def sse_log10_k(self, x: Array) -> Array:
        """Each sample's sum of squares, with the weights of its points alone."""
        [relative], _ = self._log10_relative([x])
        return self.measured.total(self.measured.weight * self._misfit(x, relative) ** 2)

    def _of_conductivity(self, x: Array) -> Block:
        """log10 K = log10 Ks + log10(K/Ks), where the second term depends on the shape and on the tortuosity."""
        space, measured = self.space, self.measured
        shaping = [row for row, axis in enumerate(space.axes) if self._is_moving_shape(axis.name)]
        steps = np.where(x + _STEP > space.upper[:, None], -_STEP, _STEP)  # backwards from an upper bound
        stepped = [_with_step(x, row, steps[row]) for row in shaping]
        relative, more_tortuous = self._log10_relative([x, *stepped])
        here = relative[0]

        columns = np.zeros((len(space.free) + 1, len(here)))
        for row, there in zip(shaping, relative[1:], strict=True):
            columns[row] = (there - here) / measured.spread(steps[row])
        for row, axis in enumerate(space.axes):
            if axis.name == TORTUOSITY.name:
                columns[row] = (more_tortuous[0] - here) / _STEP * axis.rate(x[row], {})
            elif axis.name == K_S.name:
                columns[row] = PER_LOG  # its coordinate is ln(Ks)
        columns[-1] = self._misfit(x, here)
        return Block(measured, columns * np.sqrt(self.weight * measured.weight))

    def _is_moving_shape(self, name: str) -> bool:
        if self.holds_curve and name in self.law.evaluator.names:
            return False
        return name in self.law.needed(self.measured.against)

    def _log10_relative(self, places: list[Array]) -> tuple[Array, Array]:
        """log10(K/Ks) with a row for each of these coordinates, and the same with one step more of tortuosity.

        The places are laid end to end like further samples, since one call of the theory is much faster than many.
        """
        samples = np.tile(np.arange(len(self.measured)), len(places))
        measured, values = self.measured.take(samples), self.space.values(np.hstack(places))
        tortuosities = measured.spread(values.get(TORTUOSITY.name, 0.0)) + np.array([[0], [_STEP]])
        as_given, more_tortuous = self.law.log10_relative(measured, self.cutoff[samples], values, tortuosities)
        return as_given.reshape(len(places), -1), more_tortuous.reshape(len(places), -1)

    def _misfit(self, x: Array, log10_relative: Array) -> Array:
        k_s = self.measured.spread(self.space.values(x)[K_S.name])
        return log10_relative + np.log10(k_s / self.measured.k)


def _with_step(x: Array, row: int, step: Array) -> Array:
    moved = x.copy()
    moved[row] += step
    return moved
