"""One model with one theory: the parameters that conductivity adds, and its logarithm at measured points."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._core.errors import InputError
from .._core.evaluator import Evaluator, Parameters
from .._core.types import Array, Range
from .._core.units import KILOPASCALS
from ..generated._conductivity import TORTUOSITY, Theory
from ..generated._model import RESIDUAL, SATURATED, Parameter
from ._measured import Against, Measured

K_S = Parameter("k_s", fit=(1e-30, 1e10), lower=0)
"""In m/s. As n nears 1, a fit can trade it against K/Ks without limit, so its range is far wider than any soil's."""
USUAL_CUTOFF = 6 * KILOPASCALS["cm"]  # as Hohenbrink et al. (2023) take it
PER_LOG = 1 / math.log(10)

_LEAST_LOG = -700.0  # of K/Ks. A curve that has run dry at a measured point gets a huge misfit, but a finite one.
_NUDGE = 1e-12  # avoids 0/0 where the data say nothing of the tortuosity, which then keeps its usual value


@dataclass(frozen=True)
class Law:
    evaluator: Evaluator
    name: str
    """Of the theory."""

    @classmethod
    def of(cls, evaluator: Evaluator, theory: str | None) -> "Law":
        try:
            law = cls(evaluator, evaluator.conductivity.theory(theory or evaluator.conductivity.default).name)
        except ValueError as error:
            raise InputError.of("unknown_theory", cause=str(error)) from None
        if taken := [parameter.name for parameter in law.added if parameter.name in evaluator.names]:
            raise InputError.of("name_taken_by_conductivity", name=taken[0], model=evaluator.name)
        return law

    @property
    def theory(self) -> Theory:
        return self.evaluator.conductivity.theory(self.name)

    @property
    def added(self) -> tuple[Parameter, ...]:
        return (K_S, *([] if self.theory.tortuosity is None else [TORTUOSITY]), *self.theory.parameters)

    @cached_property
    def usual(self) -> dict[str, float]:
        """What each added parameter is where nothing was measured."""
        values = {K_S.name: 1.0, TORTUOSITY.name: self.theory.tortuosity}
        return {own.name: float(values.get(own.name, own.default) or 0) for own in self.added}

    @cached_property
    def shapes(self) -> list[str]:
        """The parameters of K/Ks, apart from the tortuosity."""
        return [parameter.name for parameter in (*self.evaluator.declared, *self.theory.parameters)]

    def needed(self, against: Against) -> set[str]:
        """For K/Ks at a measured point. A water content is first turned into a suction, which takes the levels too."""
        return {*self.shapes, *(self.evaluator.names if against == "water" else ())}

    def diverges(self, values: Parameters) -> Any:
        return self.evaluator.conductivity.diverges(self.theory, *(values[name] for name in self.shapes))

    def cutoff(self, given: Any, values: Parameters) -> Any:
        return self.evaluator.conductivity.cutoff(self.theory, given, *(values[name] for name in self.shapes))

    def relative(self, psi: Any, cutoff: Any, values: Parameters) -> Any:
        """K/Ks, with every argument checked."""
        count = len(self.evaluator.declared)
        parameters = [values[name] for name in self.shapes]
        options = {"tortuosity": values.get(TORTUOSITY.name), "cutoff": cutoff, "further": parameters[count:]}
        return self.evaluator.conductivity.relative(psi, *parameters[:count], theory=self.name, **options)

    def suction_at(self, water: Any, values: Parameters) -> Any:
        """Zero above the saturated level, and infinite where the curve never gets so dry."""
        if self.evaluator.scaled:
            water = np.minimum((water - values[RESIDUAL]) / (values[SATURATED] - values[RESIDUAL]), 1)
        return self.evaluator.call("suction", values, np.maximum(water, 0))

    def log10_relative(self, measured: Measured, cutoff: Array, values: Parameters, tortuosity: Any) -> Array:
        """At each point. `values` and `cutoff` are by sample, and `tortuosity` is by point, with any further axes."""
        at_points = {name: measured.spread(_as_numpy(values[name])) for name in self.needed(measured.against)}
        psi = measured.along if measured.against == "suction" else self.suction_at(measured.along, at_points)
        log = self.evaluator.conductivity.log_relative(
            self.theory,
            np.minimum(psi, 1e300),
            tortuosity,
            measured.spread(self.cutoff(cutoff, values)),
            *(at_points[name] for name in self.shapes),
        )
        shape = np.broadcast_shapes(np.shape(tortuosity), measured.k.shape)  # an own formula may have no tortuosity
        return np.broadcast_to(PER_LOG * np.maximum(log, _LEAST_LOG), shape)

    def best_scale(
        self, measured: Measured, cutoff: Array, values: Parameters, ranges: dict[str, Range]
    ) -> dict[str, Array]:
        """Ks and the tortuosity for the curves as they are. That is exact if log K is linear in the tortuosity."""
        lowest, highest = ranges.get(TORTUOSITY.name, (0, 0))
        usual = np.clip(self.theory.tortuosity or 0, lowest, highest)
        at_usual, at_next = self.log10_relative(measured, cutoff, values, usual + np.array([[0.0], [1.0]]))
        slope, excess = at_next - at_usual, np.log10(measured.k) - at_usual

        def best_change(slope: Array, excess: Array) -> Array:
            change = measured.mean(slope * excess) / (measured.mean(slope**2) + _NUDGE)
            return np.clip(change, lowest - usual, highest - usual) * self.theory.is_linear

        change = best_change(slope - measured.spread(measured.mean(slope)), excess)
        log_k_s = np.clip(measured.mean(excess - measured.spread(change) * slope), *np.log10(ranges[K_S.name]))
        change = best_change(slope, excess - measured.spread(log_k_s))  # again, in case Ks has met a bound
        return {K_S.name: 10**log_k_s, TORTUOSITY.name: usual + change}


def _as_numpy(value: Any) -> Any:
    """Python's own floats would not heed numpy's error flags."""
    return value if isinstance(value, np.ndarray) else np.float64(value)
