"""Drying and wetting curves, and the wetting curve predicted from the drying one.

After Satyanaga, Kim, Moon and Wijaya, "Exponential functions for modelling hysteresis of soil-water characteristic
curves". docs/hysteresis.md has a worked example.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._catalogue import DEFAULT_MODEL, LEVELS, ModelLike, find
from ._errors import FitError, InputError
from ._fit import fit, fit_many
from ._fitting.samples import check_one
from ._output.tables import Record, cell, labelled, table
from ._presentation import Presentable
from ._reading.data import Sample
from ._result import Failure, FitResult
from ._units import canonical, from_kilopascals, to_kilopascals
from .generated import satyanaga_drying, satyanaga_wetting
from .generated._types import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["SOILS", "Hysteresis", "Prediction", "analyse", "predict_wetting", "scale", "scaling_factors"]

_Curve = tuple[ArrayLike, ArrayLike] | Sample
_CLEAR = 10  # a difference in AICc


class _Soil(NamedTuple):
    distance: float
    slope_ratio: float
    chi_aev: tuple[float, float, float]
    chi_r: tuple[float, float, float]


SOILS = {
    "sand": _Soil(0.20, 2.0, (0.10, 0.20, 0.30), (0.40, 0.60, 0.80)),
    "silty_sand": _Soil(0.20, 2.0, (0.20, 0.35, 0.50), (0.60, 0.70, 0.80)),
    "loam": _Soil(0.50, 1.5, (0.20, 0.30, 0.40), (0.40, 0.55, 0.70)),
    "compacted_silt": _Soil(0.35, 1.0, (0.40, 0.50, 0.60), (0.40, 0.50, 0.60)),
}
"""D_SL and R_SL from Table 4, and the lowest, typical and highest factors of Table 6."""


@dataclass(frozen=True)
class Prediction:
    """A wetting curve that was predicted from the drying curve alone."""

    factors: dict[str, float]
    """What it rests on: chi_aev and chi_r, or D_SL and R_SL."""
    _water: Callable[[Array], Any] = field(repr=False)

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        return self._water(to_kilopascals(suction, unit))


@dataclass(frozen=True, repr=False)
class Hysteresis(Presentable):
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
    _wetting_points: tuple[Array, Array] | None

    @property
    def factors(self) -> tuple[float, float] | None:
        """chi_aev and chi_r as fitted (Eqs. 6 and 7)."""
        if not (self.drying and self.wetting):
            return None
        dry, wet = self.drying.parameters, self.wetting.parameters
        return wet["psi_bw"] / dry["psi_aev"], wet["psi_w"] / dry["psi_r"]

    def to_dict(self, unit: str = "kPa") -> Record:
        chi_aev, chi_r = self.factors or (None, None)
        return {
            "unit": canonical(unit),
            "air_entry_value": from_kilopascals(self.drying and self.drying.air_entry_value, unit),
            "psi_aev": from_kilopascals(self.drying and self.drying.parameters["psi_aev"], unit),
            "chi_aev": chi_aev,
            "chi_r": chi_r,
            **{name: one and _without_sample(one.to_dict(unit)) for name, one in self._branches().items()},
            "predictions": {
                method: one.factors | {"r_squared": self.r_squared.get(method)}
                for method, one in self.predictions.items()
            },
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw both branches, the predictions and Table 6's band."""
        from ._output import method_plots

        return method_plots.draw_hysteresis(self, ax, unit)

    def _branches(self) -> dict[str, FitResult | None]:
        return {"drying": self.drying, "wetting": self.wetting}

    def _describe(self, unit: str) -> str:
        record = self.to_dict(unit)
        lines = [
            f"{name}: tangent AEV {cell(one['air_entry_value'])} {record['unit']}, R2 {one['r_squared']:.4f}; "
            + ", ".join(f"{label} {cell(value)}" for label, value in labelled(one).items())
            for name in self._branches()
            if (one := record[name])
        ]
        lines += (
            [f"fitted chi_aev {cell(self.factors[0], 3)}, chi_r {cell(self.factors[1], 3)}"] if self.factors else []
        )
        rows = [
            {
                "prediction": method,
                "from": ", ".join(f"{name} {cell(value, 3)}" for name, value in one.factors.items()),
                "R2": self.r_squared.get(method),
            }
            for method, one in self.predictions.items()
        ]
        return "\n".join([*lines, table(rows)] if rows else lines)


def scaling_factors(
    air_entry: ArrayLike, residual_suction: ArrayLike, distance: ArrayLike, slope_ratio: ArrayLike, *, cap: bool = True
) -> tuple[Any, Any]:
    """(chi_aev, chi_r) by Eqs. 19 and 20, from the drying curve's psi_aev and psi_r, D_SL and R_SL.

    chi_r is capped at 1, as in the paper's Table 4, unless `cap` is false.
    """
    arguments = (air_entry, residual_suction, distance, slope_ratio)
    try:
        chi_aev, chi_r = satyanaga_drying.solve_chi_aev(*arguments), satyanaga_drying.solve_chi_r(*arguments)
    except ValueError as error:
        raise InputError(str(error)) from None
    return chi_aev, np.minimum(chi_r, 1.0) if cap else chi_r


def predict_wetting(drying: FitResult, chi_aev: float, chi_r: float) -> Prediction:
    """Eqs. 5 to 7, from a fit of satyanaga_drying."""
    if drying.model != satyanaga_drying.MODEL.name:
        raise InputError(f"this prediction needs a fit of {satyanaga_drying.MODEL.name}; `scale` takes any model")
    known = drying.parameters
    psi_bw = chi_aev * known["psi_aev"]
    # On a near-vertical drying curve the factors could reverse the two suctions; the limit is a step.
    parameters = known | {"psi_bw": psi_bw, "psi_w": max(chi_r * known["psi_r"], psi_bw * (1 + 1e-6))}
    return Prediction(
        {"chi_aev": float(chi_aev), "chi_r": float(chi_r)}, lambda psi: find(satyanaga_wetting).water(psi, parameters)
    )


def scale(drying: FitResult, distance: float, slope_ratio: float) -> Prediction:
    """The scaling method of Pham et al. (2005), for any model of effective saturation.

    The wetting curve's midpoint lies `distance` decades lower, and its log-axis slope is `slope_ratio` times smaller.
    """
    if not (drying._evaluator.scaled and np.isfinite(distance) and 0 < slope_ratio < np.inf):
        raise InputError(
            "the scaling method needs a model of effective saturation, a distance and a positive slope ratio"
        )
    middle = drying._evaluator.call("suction", drying.parameters, 0.5)

    def water(psi: Array) -> Any:
        with np.errstate(over="ignore", invalid="ignore"):
            return drying.predict(np.minimum(middle * (psi * 10**distance / middle) ** (1 / slope_ratio), 1e300))

    return Prediction({"D_SL": distance, "R_SL": slope_ratio}, water)


def analyse(
    drying: _Curve | None = None,
    wetting: _Curve | None = None,
    unit: str = "kPa",
    *,
    soil: str | None = None,
    distance: float | None = None,
    slope_ratio: float | None = None,
    model: ModelLike = DEFAULT_MODEL,
    levels: str = "auto",
    kind: str = "volumetric",
) -> Hysteresis:
    """Fit either branch or both, each given as (suction, water), and predict wetting from drying.

    With `levels` "shared", as in the paper, wetting keeps the drying branch's saturated and residual water content.
    With "separate" it has its own, and with "auto" only where they fit clearly better. Predictions need a `soil` of
    SOILS, or `distance` (D_SL) and `slope_ratio` (R_SL), which override the soil's. `model` is the one that the
    scaling method scales.
    """
    if levels not in ("auto", "shared", "separate"):
        raise InputError(f"levels is 'auto', 'shared' or 'separate', not {levels!r}")
    if drying is None and wetting is None:
        raise InputError("give a drying curve, a wetting curve or both")
    if soil is not None and soil not in SOILS:
        raise InputError(f"the soil type is one of {', '.join(SOILS)}, not {soil!r}")
    if soil is not None:
        distance = SOILS[soil].distance if distance is None else distance
        slope_ratio = SOILS[soil].slope_ratio if slope_ratio is None else slope_ratio
    if (distance is None) != (slope_ratio is None) or not np.isfinite([distance or 0, slope_ratio or 0]).all():
        raise InputError("give both the distance D_SL and the slope ratio R_SL as numbers, or a soil type")

    fits, warnings = _fit_branches(drying, wetting, unit, levels, kind)
    dry, predictions, band = fits.get("drying"), {}, None
    if dry and distance is not None and slope_ratio is not None:
        factors = scaling_factors(dry.parameters["psi_aev"], dry.parameters["psi_r"], distance, slope_ratio)
        predictions["proposed"] = predict_wetting(dry, *factors)
        if soil is not None:
            low, typical, high = (predict_wetting(dry, *pair) for pair in zip(*SOILS[soil][2:], strict=True))
            predictions["soil_type"], band = typical, (low, high)
        baseline = fit(dry.suction, dry.water, model, kind=kind)
        predictions["scaling"] = scale(baseline, distance, slope_ratio)
        for method, prediction in predictions.items():
            warnings += _above_drying(method, prediction, baseline if method == "scaling" else dry)
    elif distance is not None:
        warnings.append("a prediction needs the drying branch")

    try:
        points = (
            None
            if wetting is None
            else check_one(wetting, "kPa" if isinstance(wetting, Sample) else unit, kind, free=1)
        )
    except FitError:
        points = None  # the branch's own warning has the reason
    scores = {method: _r_squared(one, *points) for method, one in predictions.items() if points}
    return Hysteresis(dry, fits.get("wetting"), predictions, scores, band, warnings, points)


def _fit_branches(
    drying: _Curve | None, wetting: _Curve | None, unit: str, levels: str, kind: str
) -> tuple[dict[str, FitResult], list[str]]:
    def attempt(curve: _Curve, model: ModelLike, fixed: dict[str, float] | None = None) -> FitResult | Failure:
        return fit_many({None: curve}, model, unit, fixed, kind=kind)[None]

    outcomes = {} if drying is None else {"drying": attempt(drying, satyanaga_drying)}
    dry, warnings = outcomes.get("drying"), []
    if wetting is not None:
        kept = {name: dry.parameters[name] for name in LEVELS} if isinstance(dry, FitResult) else None
        outcomes["wetting"] = first = attempt(wetting, satyanaga_wetting, None if levels == "separate" else kept)
        if levels == "auto" and kept and isinstance(first, FitResult):
            own = attempt(wetting, satyanaga_wetting)
            if isinstance(own, FitResult) and own.aicc < first.aicc - _CLEAR:
                outcomes["wetting"] = own
                warnings.append(
                    "wetting was given its own saturated and residual water content: "
                    f"at the drying branch's, R2 is {first.r_squared:.3f}"
                )

    fits = {name: one for name, one in outcomes.items() if isinstance(one, FitResult)}
    warnings += [f"the {name} branch was not fitted: {one.error}" for name, one in outcomes.items() if one.error]
    if not fits:
        raise FitError("; ".join(warnings))
    warnings += [f"{name}: {warning}" for name, one in fits.items() for warning in one.warnings]
    if len(fits) == 2:
        gap = np.mean(fits["wetting"].water - fits["drying"].predict(fits["wetting"].suction))
        if gap > fits["drying"].rmse:
            warnings.insert(0, "the wetting points lie above the drying curve; check that the branches are not swapped")
    return fits, warnings


def _above_drying(method: str, wetting: Prediction, drying: FitResult) -> list[str]:
    grid = np.geomspace(1e-3, 1e6, 541)
    excess = wetting.predict(grid) - drying.predict(grid)
    above = grid[excess > 1e-4]
    if not above.size:
        return []
    return [
        f"the wetting curve predicted by the {method} method lies above the drying curve from {above[0]:.3g} to "
        f"{above[-1]:.3g} kPa, by up to {excess.max():.2g}"
    ]


def _r_squared(prediction: Prediction, suction: Array, water: Array) -> float:
    return float(1 - np.sum((prediction.predict(suction) - water) ** 2) / np.sum((water - water.mean()) ** 2))


def _without_sample(record: Record) -> Record:
    return {key: value for key, value in record.items() if key != "sample"}
