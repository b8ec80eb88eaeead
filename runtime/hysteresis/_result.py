"""What `analyse` returns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError, InputError
from .._core.types import Array
from .._core.units import to_kilopascals
from .._fitting.batch import Batch
from .._messages import Message
from .._output import equations, pictures
from .._output.chart import Chart
from .._output.description import Background, Block, Described, Row, Table, describe
from .._output.quantities import Quantities, Quantity, Units, decimals, digits, shown_only
from .._output.tables import cell
from .._retention.results import FitResult
from ..generated._method_hysteresis import USUAL_ACCURACY
from . import _charts, _kool_parker
from ._predictions import Prediction, fitted_factors, rmse
from ._scanning import MainCurves
from ._time_record import Scan, scan_quantities

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVELS = {
    "together": "both were fitted to both branches",
    "trapped": "the residual was fitted to both branches, and wetting ends lower because air is trapped",
    "shared": "wetting keeps those of the drying branch",
    "separate": "each branch has its own",
}
_TITLES = {
    "proposed": "the paper's own",
    "soil_type": "by soil type",
    "scaling": "by scaling",
    "kool_parker": "Kool and Parker",
    "calibrated": "calibrated on wetting points",
}
_USUAL = '"usual" is the median on 13 measured soils of UNSODA, with the RMSE scaled to this soil'
_GLOSSARY = (
    "The drying curve starts to fall at psi_aev and levels off at psi_r. The wetting curve does so at psi_bw and "
    "psi_w. Each chi is a wetting suction over the drying one. Kool and Parker's prediction multiplies van "
    "Genuchten's alpha by alpha_ratio."
)


class KoolAndParkerForm(NamedTuple):
    """A loop as two of van Genuchten's curves with one n. Without a drying branch it has neither."""

    drying: FitResult | None
    wetting: Prediction | None
    """As near to any wetting points as this form comes."""
    wetting_points: Batch | None
    wetting_rmse: float | None


@dataclass(frozen=True, repr=False)
class Hysteresis(Described, stored_as="hysteresis"):
    """Each fit's `air_entry_value` is the tangent one; the model's own is its parameter psi_aev or psi_bw."""

    drying: FitResult | None
    wetting: FitResult | None
    predictions: dict[str, Prediction]
    """By method: "proposed", "soil_type", "scaling", "kool_parker" and "calibrated"."""
    r_squared: dict[str, float]
    """Of each prediction, against the measured wetting points."""
    band: tuple[Prediction, Prediction] | None
    """The ends of the soil type's range."""
    warnings: list[Message]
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

    def scan(self, suction: ArrayLike, unit: str = "kPa") -> Array:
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

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the branches, the scans and the predictions. The arguments are those of `FitResult.plot`."""
        return pictures.plot(describe(self, Units(unit)).charts(), ax)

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

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        drying = self.drying
        chi_aev, chi_r = self.factors or (None, None)
        yield units.named
        if drying:
            yield from units.air_entry(drying.air_entry_value, drying.air_entry_interval)
        else:
            yield from units.air_entry(None, None)
        yield units.of_suction("psi_aev", drying.parameters["psi_aev"] if drying else None)
        yield Quantity("chi_aev", chi_aev, show=digits(3))
        yield Quantity("chi_r", chi_r, show=digits(3))
        yield Quantity("drying", _of_branch(drying, units))
        yield Quantity("wetting", _of_branch(self.wetting, units))
        yield Quantity("levels", self.levels)
        yield Quantity("predictions", {method: Quantities(self._of_prediction(method)) for method in self.predictions})
        yield Quantity("scans", [Quantities(scan_quantities(scan, units)) for scan in self.scans])
        yield Quantity("warnings", self.warnings)
        yield shown_only("basis", "Of the drying branch.")
        equation = {name: describe(fit, units).equation.split("\n") for name, fit in self._fits.items()}
        yield equations.quantity(f"{name}: {line}" for name, lines in equation.items() for line in lines)

    def _of_prediction(self, method: str) -> Iterator[Quantity]:
        """Its factors, its errors against this soil's wetting points, and those that it had on other soils."""
        prediction, points = self.predictions[method], self._wetting_points
        assert self.drying is not None
        yield from (Quantity(name, value) for name, value in prediction.factors.items())
        yield Quantity("r_squared", self.r_squared.get(method), "R2")
        error = rmse(prediction, points) if points and method != "calibrated" else None
        yield Quantity("rmse", error, "RMSE", show=decimals(3))
        calibration = "one point" if points and len(points.water) == 1 else "two points"
        usual = USUAL_ACCURACY[calibration if method == "calibrated" else method]
        yield Quantity("usual_r_squared", usual.r_squared, "usual R2")
        span = float(np.ptp(self.drying.water))
        yield Quantity("usual_rmse", usual.relative_rmse * span, "usual RMSE", show=decimals(3))

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        yield from (_of_fit(name, getattr(own, name).value) for name in self._fits)
        if self.levels:
            yield f"levels: {_LEVELS[self.levels]}"
        if self.factors:
            row = [own.chi_aev._replace(label="factor of air entry"), own.chi_r._replace(label="of residual suction")]
            yield Table([row], in_lines=[f"fitted chi_aev {own.chi_aev}, chi_r {own.chi_r}"])
        if self.predictions:
            yield Table([self._prediction_row(*entry) for entry in own.predictions.value.items()])
            yield _USUAL
        for scan in own.scans.value:
            path = f"{scan.direction} scan from {scan.start} to {scan.end} {own.unit}"
            yield f"{path}, {scan.n_points} points: predicted with an RMSE of {scan.rmse}"
        yield Background(_GLOSSARY)

    def _prediction_row(self, method: str, own: Quantities) -> Row:
        factors = self.predictions[method].factors.items()
        source = ", ".join(f"{name} {cell(round(value, 6), 3)}" for name, value in factors)
        errors = (own.r_squared, own.rmse, own.usual_r_squared, own.usual_rmse)
        name = Quantity("prediction", method, "prediction", in_full=_TITLES[method])
        return [name, Quantity("from", source, "from"), *errors]

    def _charts(self, units: Units) -> list[Chart]:
        chart = _charts.of_branches(self._fits, self._wetting_points, units.suction)
        _charts.add_predictions(chart, self.predictions, self.r_squared)
        if self.band:
            _charts.add_band(chart, self.band)
        _charts.add_scans(chart, self.scans)
        return [chart]


def kool_and_parker_form(loop: Hysteresis) -> KoolAndParkerForm:
    """For the exporter. It is no attribute, since every attribute of a result is promised to users."""
    return loop._kool_and_parker_form()  # noqa: SLF001


def _of_fit(name: str, fit: Quantities) -> Table:
    values = ", ".join(f"{parameter.heading} {parameter}" for parameter in fit.parameters.value)
    air_entry = f"{fit.air_entry_value} {fit.unit} (95% interval {fit.air_entry_interval})"
    answer = (fit.air_entry_value, fit.air_entry_interval, fit.r_squared)
    row = [Quantity("branch", name, "branch"), *answer, *fit.parameters.value]
    return Table([row], in_lines=[f"{name}: tangent AEV {air_entry}, R2 {fit.r_squared}; {values}"])


def _of_branch(fit: FitResult | None, units: Units) -> Quantities | None:
    return Quantities(own for own in describe(fit, units).quantities if own.key != "sample") if fit else None
