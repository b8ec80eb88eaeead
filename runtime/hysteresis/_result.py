"""What `analyse` returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError, InputError
from .._core.types import Record
from .._core.units import canonical, from_kilopascals, to_kilopascals
from .._fitting.batch import Batch
from .._output.presentable import Presentable
from .._output.records import labelled
from .._output.summaries import interval
from .._output.tables import cell, table
from .._retention.results import FitResult
from . import _accuracy, _kool_parker, _plots
from ._predictions import Prediction, fitted_factors, rmse
from ._scanning import MainCurves
from ._time_record import Scan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVELS = {
    "together": "both were fitted to both branches",
    "trapped": "the residual was fitted to both branches, and wetting ends lower because air is trapped",
    "shared": "wetting keeps those of the drying branch",
    "separate": "each branch has its own",
}


class KoolAndParkerForm(NamedTuple):
    """A loop as two of van Genuchten's curves with one n. Without a drying branch it has neither."""

    drying: FitResult | None
    wetting: Prediction | None
    """As near to any wetting points as this form comes."""
    wetting_points: Batch | None
    wetting_rmse: float | None


@dataclass(frozen=True, repr=False)
class Hysteresis(Presentable, stored_as="hysteresis"):
    """Each fit's `air_entry_value` is the tangent one; the model's own is its parameter psi_aev or psi_bw."""

    drying: FitResult | None
    wetting: FitResult | None
    predictions: dict[str, Prediction]
    """By method: "proposed", "soil_type", "scaling", "kool_parker" and "calibrated"."""
    r_squared: dict[str, float]
    """Of each prediction, against the measured wetting points."""
    band: tuple[Prediction, Prediction] | None
    """The ends of the soil type's range."""
    warnings: list[str]
    _wetting_points: Batch | None
    levels: str | None = None
    """How the branches share their levels, where both were fitted. It is one of the choices of `analyse`."""
    scans: list[Scan] = field(default_factory=list)
    """The scanning curves of a record in time order."""
    _baseline: FitResult | None = None
    """The drying curve in the form that Kool and Parker need."""

    @property
    def factors(self) -> tuple[float, float] | None:
        """chi_aev and chi_r as fitted (Eqs. 6 and 7), where both branches were."""
        return fitted_factors(self.drying, self.wetting) if self.drying and self.wetting else None

    def scan(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        """The water content along a path of suction that starts from saturation.

        Without a fitted wetting branch it rests on the calibrated prediction, or else on Kool and Parker's.

        Args:
            suction: In the order of time. It changes steadily from each value to the next.
            unit: That of `suction`.

        Returns:
            The water content at each, as a fraction.

        Raises:
            FitError: If there is no drying branch.
            InputError: If the path is not a flat sequence of suctions.

        Example:
            >>> loop = airentry.hysteresis.analyse(*airentry.read("examples/hysteresis.csv").values())
            >>> loop.scan([0, 20, 5, 20]).round(3)
            array([0.428, 0.139, 0.313, 0.139])
        """
        try:
            path = to_kilopascals(suction, unit)
        except InputError as error:
            raise InputError.of("unreadable_suction_path", cause=error.message) from None
        except (TypeError, ValueError) as error:
            raise InputError.of("unreadable_suction_path", cause=str(error)) from None
        if np.ndim(path) > 1 or not np.all((path >= 0) & (path < np.inf)):
            raise InputError.of("impossible_suction_path")
        return self._main_curves.scan(np.ravel(path)).reshape(np.shape(path))[()]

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
            "levels": self.levels,
            "predictions": {method: own.factors | self._errors(method) for method, own in self.predictions.items()},
            "scans": [scan.to_dict(unit) for scan in self.scans],
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the branches, the scans and the predictions. The arguments are those of `FitResult.plot`."""
        axis = _plots.branches(self._fits, self._wetting_points, ax, unit)
        _plots.predictions(axis, self.predictions, self.r_squared, self.band)
        _plots.scans(axis, self.scans)
        return _plots.finish(axis, self._fits)

    @property
    def _fits(self) -> dict[str, FitResult]:
        return {name: fit for name, fit in (("drying", self.drying), ("wetting", self.wetting)) if fit}

    @property
    def _main_curves(self) -> MainCurves:
        if self.drying is None or self._baseline is None:
            raise FitError.of("scan_without_drying")
        driest = float(self.drying.suction[-1])
        if self.wetting:
            return MainCurves(self.drying.predict, self.wetting.predict, driest)
        wetting = self.predictions.get("calibrated") or self.predictions["kool_parker"]
        return MainCurves(self._baseline.predict, wetting.predict, driest)

    def _kool_and_parker_form(self) -> KoolAndParkerForm:
        drying, points = self._baseline, self._wetting_points
        if drying is None or points is None:
            return KoolAndParkerForm(drying, self.predictions.get("kool_parker"), points, None)
        wetting = self.predictions.get("calibrated") or _kool_parker.calibrated(drying, points)
        return KoolAndParkerForm(drying, wetting, points, rmse(wetting, points))

    @property
    def _in_kool_and_parkers_form(self) -> Any:
        return self._kool_and_parker_form().wetting

    def _errors(self, method: str) -> Record:
        """Of a prediction: against this soil's wetting points, and as it was found on others."""
        points = self._wetting_points
        assert self.drying is not None
        usual = _accuracy.usual(method, len(points.water) if points else 0)
        return {
            "r_squared": self.r_squared.get(method),
            "rmse": rmse(self.predictions[method], points) if points and method != "calibrated" else None,
            "usual_r_squared": usual.r_squared,
            "usual_rmse": usual.relative_rmse * float(np.ptp(self.drying.water)),
        }

    def _describe(self, unit: str) -> str:
        lines = []
        for name, fit in self._fits.items():
            record = fit.to_dict(unit)
            parameters = ", ".join(f"{label} {cell(value)}" for label, value in labelled(record).items())
            air_entry = f"{cell(record['air_entry_value'])} {record['unit']} (95% interval {interval(record)})"
            lines.append(f"{name}: tangent AEV {air_entry}, R2 {fit.r_squared:.4f}; {parameters}")
        if self.levels:
            lines.append(f"levels: {_LEVELS[self.levels]}")
        if self.factors:
            lines.append(f"fitted chi_aev {cell(self.factors[0], 3)}, chi_r {cell(self.factors[1], 3)}")
        if self.predictions:
            lines += [table(list(map(self._prediction_row, self.predictions))), _accuracy.EXPLANATION]
        for scan in (scan.to_dict(unit) for scan in self.scans):
            lines.append(
                f"{scan['direction']} scan from {cell(scan['start'])} to {cell(scan['end'])} {canonical(unit)}, "
                f"{scan['n_points']} points: predicted with an RMSE of {cell(scan['rmse'], 2)}"
            )
        return "\n".join(lines)

    def _prediction_row(self, method: str) -> Record:
        errors = self._errors(method)
        factors = self.predictions[method].factors
        return {
            "prediction": method,
            "from": ", ".join(f"{name} {cell(round(value, 6), 3)}" for name, value in factors.items()),
            "R2": errors["r_squared"],
            "RMSE": errors["rmse"] and round(errors["rmse"], 3),
            "usual R2": errors["usual_r_squared"],
            "usual RMSE": round(errors["usual_rmse"], 3),
        }


def kool_and_parker_form(loop: Hysteresis) -> KoolAndParkerForm:
    """For the exporter. It is no attribute, since every attribute of a result is promised to users."""
    return loop._kool_and_parker_form()


def _branch_record(fit: FitResult | None, unit: str) -> Record | None:
    return None if fit is None else {key: value for key, value in fit.to_dict(unit).items() if key != "sample"}
