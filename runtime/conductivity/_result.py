"""What `analyse` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.results import Fit
from .._core.types import Array, Record
from .._core.units import RELATIVE, conductivity_unit, from_kilopascals, metres_per_second, to_kilopascals
from .._output import conductivity_plots, plots
from .._retention.results import FitResult
from ._law import K_S, Law

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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

    def conductivity(self, suction: ArrayLike, unit: str = "kPa", k_unit: str = "m/s") -> Any:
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
        record, factor = super().to_dict(unit), self._per_metre_per_second(k_unit)
        k_unit = self.k_unit if self.k_unit == RELATIVE else conductivity_unit(k_unit)
        record["parameters"][K_S.name] *= factor
        record["standard_errors"][K_S.name] *= factor
        record["parameter_units"][K_S.name] = k_unit
        messages = {key: record.pop(key) for key in ("warnings", "remarks")}
        return record | {
            "theory": self.theory,
            "cutoff": from_kilopascals(self.cutoff, unit) if self.cutoff else None,
            "k_unit": k_unit,
            "n_conductivity_points": 0 if self.k is None else len(self.k),
            "rmse_log10_k": self.rmse_log10_k,
            "joint_weight": self.joint_weight,
            "objective": self.objective,
            **messages,
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the retention curve as `FitResult.plot` does. On new Axes, the conductivity is drawn beside it."""
        if ax is None:
            ax, beside = plots.new_pair()
            self.plot_conductivity(beside, unit)
        return super().plot(ax, unit)

    def plot_conductivity(self, ax: "Axes | None" = None, unit: str = "kPa", k_unit: str = "m/s") -> "Axes":
        """Draw the conductivity with its measurements, in `k_unit`. The other arguments are those of `plot`."""
        return conductivity_plots.draw(self._picture(k_unit), ax, unit)

    @property
    def _law(self) -> Law:
        return Law(self._evaluator, self.theory)

    def _per_metre_per_second(self, k_unit: str) -> float:
        return (
            1.0
            if RELATIVE in (self.k_unit, conductivity_unit(k_unit))
            else 1 / metres_per_second(conductivity_unit(k_unit))
        )

    def _picture(self, k_unit: str) -> conductivity_plots.Picture:
        """Points that were measured against water content stand at the suction that the curve gives them."""
        k_suction = self.k_suction if self.k_water is None else self._law.suction_at(self.k_water, self.parameters)
        k_unit = self.k_unit if self.k_unit == RELATIVE else conductivity_unit(k_unit)
        scale = 1 / self.parameters[K_S.name] if k_unit == RELATIVE else self._per_metre_per_second(k_unit)
        score = "predicted" if self.k is None else f"RMSE {self.rmse_log10_k:.2g} in log₁₀ K"
        return conductivity_plots.Picture(
            fit=self,
            curve=lambda psi: self.conductivity(psi, k_unit=k_unit),
            label=f"by {self._law.theory.title}, {score}",
            k_unit=k_unit,
            suction=np.empty(0) if k_suction is None else k_suction,
            k=np.empty(0) if self.k is None else self.k * scale,
            points_label="measured" if self.k_water is None else "measured against water content",
        )

    def _verify(self) -> None:
        super()._verify()
        if not 0 < self.parameters[K_S.name] < np.inf or self.k_unit not in ("m/s", RELATIVE):
            raise ValueError
        self._picture("m/s").curve(1.0)
