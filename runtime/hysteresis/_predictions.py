"""Wetting curves from a drying curve."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.catalogue import find
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.inverse import Invertible
from .._core.results import Fit, model_of
from .._core.types import Array
from .._core.units import to_kilopascals
from .._fitting.batch import Batch
from .._fitting.ranges import just_above
from ..generated import _method_hysteresis as formulas
from ..generated import satyanaga_drying, satyanaga_wetting
from ..generated._evaluate import check_suction

_LARGEST_SUCTION = 1e300  # a steep slope ratio can carry a suction past the floats


@dataclass(frozen=True)
class Prediction(Invertible):
    """A wetting curve that was predicted from the drying curve."""

    factors: dict[str, float]
    """What it rests on: chi_aev and chi_r; D_SL and R_SL; or alpha_ratio and trapped."""
    _evaluator: Evaluator = field(repr=False)
    _parameters: dict[str, float] = field(repr=False)
    _drying_middle: float | None = field(default=None, repr=False)
    """For the scaling method, whose curve is the drying one on another scale of suction."""

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The water content on wetting. The arguments and the result are those of `FitResult.predict`."""
        psi = to_kilopascals(suction, unit)
        if self._drying_middle is not None:
            check_suction(psi)
            equivalent = formulas.drying_suction(psi=psi, drying_middle=self._drying_middle, **self.factors)
            psi = np.minimum(equivalent, _LARGEST_SUCTION)
        return self._evaluator.water(psi, self._parameters)


def rmse(prediction: Prediction, points: Batch) -> float:
    return float(np.sqrt(np.mean((prediction.predict(points.suction) - points.water) ** 2)))


def scaling_factors(
    air_entry: ArrayLike, residual_suction: ArrayLike, distance: ArrayLike, slope_ratio: ArrayLike, *, cap: bool = True
) -> tuple[Any, Any]:
    """The factors between the drying and the wetting curve, by the paper's Eqs. 19 and 20.

    Args:
        air_entry: The drying curve's psi_aev.
        residual_suction: Its psi_r, in the same unit.
        distance: D_SL, between the two curves in decades of suction.
        slope_ratio: R_SL, the drying slope over the wetting slope.
        cap: Whether chi_r is at most 1, as in the paper's Table 4.

    Returns:
        chi_aev and chi_r.

    Example:
        >>> chi_aev, chi_r = airentry.hysteresis.scaling_factors(42, 617, distance=0.5, slope_ratio=1.5)
        >>> print(f"{chi_aev:.2f} {chi_r:.2f}")
        0.16 0.62
    """
    arguments = (air_entry, residual_suction, distance, slope_ratio)
    try:
        chi_aev = satyanaga_drying.solve_chi_aev(*arguments)
        chi_r = satyanaga_drying.solve_chi_r(*arguments)
    except ValueError as error:  # from a generated module, which has only words
        raise InputError.of("no_scaling_factors", cause=str(error)) from None
    return chi_aev, np.minimum(chi_r, 1.0) if cap else chi_r


def fitted_factors(drying: Fit, wetting: Fit) -> tuple[float, float]:
    dry, wet = drying.parameters, wetting.parameters
    return (
        formulas.fitted_chi_aev(psi_aev=dry["psi_aev"], psi_bw=wet["psi_bw"]),
        formulas.fitted_chi_r(psi_r=dry["psi_r"], psi_w=wet["psi_w"]),
    )


def predict_wetting(drying: Fit, chi_aev: float, chi_r: float) -> Prediction:
    """The paper's wetting curve (Eqs. 5 to 7), with the levels of the drying curve.

    Args:
        drying: A fit of the model `satyanaga_drying`.
        chi_aev: The wetting curve's saturation point over the drying curve's air entry.
        chi_r: Its water-entry value over the drying curve's residual suction.

    Returns:
        The predicted curve.

    Example:
        >>> sample = airentry.read("examples/hysteresis.csv")["hysteresis/drying"]
        >>> drying = airentry.fit(*sample, "satyanaga_drying")
        >>> print(f"{airentry.hysteresis.predict_wetting(drying, 0.35, 0.7).predict(10):.2f}")
        0.17
    """
    if drying.model != satyanaga_drying.MODEL.name:
        raise InputError.of("prediction_needs_other_model", model=satyanaga_drying.MODEL.name)
    known = drying.parameters
    psi_bw = formulas.saturation_point(psi_aev=known["psi_aev"], chi_aev=chi_aev)
    psi_w = formulas.water_entry(psi_r=known["psi_r"], chi_r=chi_r)
    # On a near-vertical drying curve the factors could reverse the two suctions; the limit is a step.
    parameters = known | {"psi_bw": psi_bw, "psi_w": max(psi_w, just_above(psi_bw))}
    return Prediction({"chi_aev": float(chi_aev), "chi_r": float(chi_r)}, find(satyanaga_wetting), parameters)


def scale(drying: Fit, distance: float, slope_ratio: float) -> Prediction:
    """The wetting curve by the scaling method of Pham et al. (2005).

    Args:
        drying: A fit of any model of effective saturation.
        distance: D_SL: by how many decades of suction the wetting curve's midpoint lies lower.
        slope_ratio: R_SL: how many times flatter the wetting curve is on the log axis.

    Returns:
        The predicted curve.

    Example:
        >>> drying = airentry.fit(*airentry.read("examples/hysteresis.csv")["hysteresis/drying"])
        >>> print(f"{airentry.hysteresis.scale(drying, distance=0.2, slope_ratio=2).predict(10):.2f}")
        0.21
    """
    model = model_of(drying)
    if not (model.scaled and np.isfinite(distance) and 0 < slope_ratio < np.inf):
        raise InputError.of("cannot_scale")
    middle = model.call("suction", drying.parameters, 0.5)
    return Prediction({"D_SL": distance, "R_SL": slope_ratio}, model, drying.parameters, float(middle))
