"""What `analyse` returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.results import Fit
from .._core.types import Array, Record
from .._core.units import KILOPASCALS, RELATIVE, conductivity_unit, linear, metres_per_second, to_kilopascals
from .._output import pictures
from .._output.chart import BLUE, Axis, Chart, suction_axis
from .._output.description import Block, Row, Table, describe, record
from .._output.quantities import Quantities, Quantity, Units, parameters
from .._retention.results import FitResult
from ._law import K_S, Law

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DECADES = 12  # drawn below saturation, unless the measurements go lower; no instrument spans as many
_SATURATION = "S is the effective saturation"
_PORES = "pores(S, q, from, to) is the integral of -dS/dx / max(x, cutoff)**q over the suctions x"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ConductivityResult(FitResult, stored_as="conductivity"):
    """A fitted retention curve with its conductivity. Its `parameters` include k_s and those of the theory."""

    theory: str
    cutoff: float
    """In kPa, or 0 for none."""
    k_unit: str
    """Of k_s and of `k`: "m/s", or "relative" where Ks is not known, and k_s is 1."""
    joint_weight: float | None
    """Of the squared misfits in log10 K in a joint fit, and otherwise None."""
    sse_log10_k: float
    rmse_log10_k: float
    """NaN where no conductivity was measured."""
    k: Array | None = None
    """The measurements that were used, at `k_suction` or else at `k_water`."""
    k_suction: Array | None = None
    k_water: Array | None = None
    k_weights: Array | None = None

    @classmethod
    def of(cls, fit: Fit, **fields: Any) -> "ConductivityResult":
        """A plain fit with the further fields."""
        result = cls.__new__(cls)
        vars(result).update(vars(fit), **fields)
        return result

    @property
    def objective(self) -> float:
        """What a joint fit makes least: `sse`, and its weight times `sse_log10_k`. It is NaN for any other."""
        return np.nan if self.joint_weight is None else self.sse + self.joint_weight * self.sse_log10_k

    def conductivity(self, suction: ArrayLike, unit: str = "kPa", k_unit: str = "m/s") -> Array:
        """The fitted conductivity.

        Args:
            suction: One suction or an array of them.
            unit: That of `suction`.
            k_unit: That of the result, such as "cm/d", or "relative" for K/Ks.

        Returns:
            The conductivity at each. Where Ks is not known it is K/Ks, whatever the `k_unit`.

        Example:
            >>> result = airentry.conductivity.analyse(*airentry.read("examples/loam.csv")["loam"], ks=1e-6)
            >>> print(f"{result.conductivity(100, unit='cm', k_unit='cm/d'):.2f}")
            0.74
        """
        relative = self._law.relative(to_kilopascals(suction, unit), self.cutoff, self.parameters)
        if conductivity_unit(k_unit) == RELATIVE:
            return relative
        return relative * self.parameters[K_S.name] * self._per_metre_per_second(k_unit)

    def to_dict(self, unit: str = "kPa", k_unit: str = "m/s") -> Record:
        """The record that `airentry conductivity --json` prints, with suctions in `unit` and k_s in `k_unit`."""
        return record(describe(self, Units(unit, k_unit)).quantities)

    def plot_conductivity(self, ax: "Axes | None" = None, unit: str = "kPa", k_unit: str = "m/s") -> "Axes":
        """Draw the conductivity with its measurements, in `k_unit`. The other arguments are those of `plot`."""
        return pictures.plot(describe(self, Units(unit, k_unit)).charts()[1:], ax)

    @property
    def _law(self) -> Law:
        return Law(self._evaluator, self.theory)

    def _per_metre_per_second(self, k_unit: str) -> float:
        return 1.0 if self._shown_unit(k_unit) == RELATIVE else 1 / metres_per_second(self._shown_unit(k_unit))

    def _shown_unit(self, k_unit: str) -> str:
        return RELATIVE if RELATIVE in (self.k_unit, conductivity_unit(k_unit)) else conductivity_unit(k_unit)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        plain = Quantities(super()._quantities(units))
        k_unit, factor = self._shown_unit(units.conductivity), self._per_metre_per_second(units.conductivity)
        converted = self._evaluator.converted(self.parameters, units.suction)
        converted["parameters"][K_S.name] *= factor
        converted["parameter_units"][K_S.name] = k_unit
        plain.standard_errors.value[K_S.name] *= factor
        for own in self._law.theory.parameters:
            if own.unit:
                per_unit = KILOPASCALS[linear(units.suction)] ** -own.power_at(self.parameters)
                converted["parameters"][own.name] *= per_unit
                converted["parameter_units"][own.name] = own.unit.replace("kPa", linear(units.suction))
                plain.standard_errors.value[own.name] *= per_unit

        yield from (own for own in plain if own.key not in ("warnings", "remarks"))
        yield from parameters(converted)  # in place of the plain ones
        yield Quantity("theory", self.theory)
        yield units.of_suction("cutoff", self.cutoff or None)
        yield Quantity("k_unit", k_unit)
        yield Quantity("n_conductivity_points", 0 if self.k is None else len(self.k))
        yield Quantity("rmse_log10_k", self.rmse_log10_k, "RMSE in log10 K")
        yield Quantity("joint_weight", self.joint_weight)
        yield Quantity("objective", self.objective)
        yield from (plain.warnings, plain.remarks)

    def _equations(self) -> list[str]:
        theory = self._law.theory
        relative = getattr(theory, "formula", f"that of {theory.title}")  # which is all that release 2 generated
        lines = [f"K = {K_S.name}*K_r", *f"K_r = {relative}".split("\n"), _SATURATION]
        return [*super()._equations(), *lines, *([_PORES] if "pores(" in relative else [])]

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        cutoff = f", cutoff {own.cutoff:3} {own.unit}" if self.cutoff else ""
        how = "in a second step" if self.joint_weight is None else f"jointly (weight {self.joint_weight:g})"
        fitted = f"{own.n_conductivity_points} points fitted {how}, RMSE {own.rmse_log10_k:2} in log10 K"
        source = "predicted" if self.k is None else fitted
        row = [
            Quantity("theory", self._law.theory.title + cutoff, "theory"),
            Quantity("source", source, "conductivity"),
        ]
        for block in super()._layout(own, units):
            if isinstance(block, Table) and block.role == "parameters":
                yield Table([row], in_lines=[f"conductivity (theory {own.theory}{cutoff}): {source}"])
            yield block

    def _row(self, own: Quantities) -> Row:
        *leading, r_squared, points = super()._row(own)
        return [*leading, own.rmse_log10_k, r_squared, points]

    def _charts(self, units: Units) -> list[Chart]:
        return [*super()._charts(units), self._conductivity_chart(units.suction, self._shown_unit(units.conductivity))]

    def _conductivity_chart(self, unit: str, k_unit: str) -> Chart:
        """Points that were measured against water content stand at the suction that the curve gives them."""
        suction, k = np.empty(0), np.empty(0)
        if self.k is not None:
            suction = np.asarray(
                self.k_suction if self.k_water is None else self._law.suction_at(self.k_water, self.parameters)
            )
            k = self.k * (1 / self.parameters[K_S.name] if k_unit == RELATIVE else self._per_metre_per_second(k_unit))

        def curve(psi: ArrayLike) -> Array:
            values = self.conductivity(psi, k_unit=k_unit)
            return np.where(values > 0, values, np.nan)

        x = suction_axis(unit, np.append(self.suction, suction[np.isfinite(suction)]), self.air_entry_value)
        wettest, driest = curve(np.array([0, x.high]))
        highest = k.max(initial=wettest)
        lowest = k.min(initial=np.fmax(driest, highest / 10**_MOST_DECADES))
        label = "Relative conductivity, K/Ks (-)" if k_unit == RELATIVE else f"Hydraulic conductivity ({k_unit})"
        chart = Chart(x, Axis(label, lowest / 3, highest * 3, is_log=True), self.sample)
        if k.size:
            chart.points(suction, k, "measured" if self.k_water is None else "measured against water content")
        score = "predicted" if self.k is None else f"RMSE {self.rmse_log10_k:.2g} in log₁₀ K"
        chart.curve(curve, f"by {self._law.theory.title}, {score}", colour=BLUE)
        if 0 < self.air_entry_value < np.inf:
            chart.rule(self.air_entry_value, f"air-entry value, {chart.text(self.air_entry_value)}")
        return chart

    def _verify(self) -> None:
        super()._verify()
        if not 0 < self.parameters[K_S.name] < np.inf or self.k_unit not in ("m/s", RELATIVE):
            raise ValueError
        self._conductivity_chart("kPa", self.k_unit)
