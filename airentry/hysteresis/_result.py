"""What `analyse` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._core.types import Record
from .._core.units import canonical, from_kilopascals
from .._fitting.batch import Batch
from .._output.presentable import Presentable
from .._output.records import labelled
from .._output.summaries import interval
from .._output.tables import cell, table
from .._retention.results import FitResult
from . import _plots
from ._predictions import Prediction, fitted_factors

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Hysteresis(Presentable, stored_as="hysteresis"):
    """Each fit's `air_entry_value` is the tangent one; the model's own is its parameter psi_aev or psi_bw."""

    drying: FitResult | None
    wetting: FitResult | None
    predictions: dict[str, Prediction]
    """By method: "proposed" (Eqs. 19 and 20), "soil_type" (Table 6) and "scaling" (the baseline)."""
    r_squared: dict[str, float]
    """Of each prediction, against the measured wetting points."""
    band: tuple[Prediction, Prediction] | None
    """The ends of Table 6's ranges."""
    warnings: list[str]
    _wetting_points: Batch | None

    @property
    def factors(self) -> tuple[float, float] | None:
        """chi_aev and chi_r as fitted (Eqs. 6 and 7), where both branches were."""
        return fitted_factors(self.drying, self.wetting) if self.drying and self.wetting else None

    def to_dict(self, unit: str = "kPa") -> Record:
        """The record that `airentry hysteresis --json` prints, with every suction and parameter in `unit`."""
        chi_aev, chi_r = self.factors or (None, None)
        return {
            "unit": canonical(unit),
            "air_entry_value": from_kilopascals(self.drying.air_entry_value, unit) if self.drying else None,
            "air_entry_interval": from_kilopascals(self.drying.air_entry_interval, unit) if self.drying else None,
            "psi_aev": from_kilopascals(self.drying.parameters["psi_aev"], unit) if self.drying else None,
            "chi_aev": chi_aev,
            "chi_r": chi_r,
            "drying": _branch_record(self.drying, unit),
            "wetting": _branch_record(self.wetting, unit),
            "predictions": {
                method: prediction.factors | {"r_squared": self.r_squared.get(method)}
                for method, prediction in self.predictions.items()
            },
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the branches, the scans and the predictions. The arguments are those of `FitResult.plot`."""
        axis = _plots.branches(self._fits, self._wetting_points, ax, unit)
        _plots.predictions(axis, self.predictions, self.r_squared, self.band)
        return _plots.finish(axis, self._fits)

    @property
    def _fits(self) -> dict[str, FitResult]:
        return {name: fit for name, fit in (("drying", self.drying), ("wetting", self.wetting)) if fit}

    def _air_entries(self) -> list[tuple[float, float]]:
        return [pair for fit in self._fits.values() for pair in fit._air_entries()]

    def _describe(self, unit: str) -> str:
        lines = []
        for name, fit in self._fits.items():
            record = fit.to_dict(unit)
            parameters = ", ".join(f"{label} {cell(value)}" for label, value in labelled(record).items())
            air_entry = f"{cell(record['air_entry_value'])} {record['unit']} (95% interval {interval(record)})"
            lines.append(f"{name}: tangent AEV {air_entry}, R2 {fit.r_squared:.4f}; {parameters}")
        if self.factors:
            lines.append(f"fitted chi_aev {cell(self.factors[0], 3)}, chi_r {cell(self.factors[1], 3)}")
        rows = [
            {
                "prediction": method,
                "from": ", ".join(f"{name} {cell(value, 3)}" for name, value in prediction.factors.items()),
                "R2": self.r_squared.get(method),
            }
            for method, prediction in self.predictions.items()
        ]
        return "\n".join([*lines, table(rows)] if rows else lines)


def _branch_record(fit: FitResult | None, unit: str) -> Record | None:
    return None if fit is None else {key: value for key, value in fit.to_dict(unit).items() if key != "sample"}
