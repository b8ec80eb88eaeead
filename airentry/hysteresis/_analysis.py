"""Fit the branches, predict wetting from drying, and score the predictions."""

import numpy as np

from .._core.catalogue import DEFAULT_MODEL, ModelLike
from .._core.errors import FitError, InputError
from .._core.results import Fit
from .._core.samples import Sample
from .._core.tangents import DRIEST
from .._fitting.batch import Batch
from .._fitting.checks import check_one
from .._retention.fitting import fit
from ._branches import LEVEL_CHOICES, Measured, fit_branches
from ._predictions import Prediction, predict_wetting, scale, scaling_factors
from ._result import Hysteresis
from ._soils import SOILS

_CHECKED_SUCTIONS = np.geomspace(1e-3, DRIEST, 541)  # 60 a decade
_VISIBLY_ABOVE = 1e-4  # in water content


def analyse(
    drying: Measured | None = None,
    wetting: Measured | None = None,
    unit: str = "kPa",
    *,
    soil: str | None = None,
    distance: float | None = None,
    slope_ratio: float | None = None,
    model: ModelLike = DEFAULT_MODEL,
    levels: str = "auto",
    kind: str = "volumetric",
) -> Hysteresis:
    """Fit either branch or both, and predict wetting from drying.

    Args:
        drying, wetting: Each is (suction, water), or a sample from `airentry.read`.
        unit, kind: As for `airentry.fit`.
        soil: A type from `SOILS`, for the predictions.
        distance: D_SL, between the curves in decades. It overrides the soil's, or stands in for a soil type.
        slope_ratio: R_SL, the drying slope over the wetting slope. Likewise.
        model: The one that the scaling method scales.
        levels: With "shared", as in the paper, wetting keeps the drying branch's saturated and residual water
            content. With "separate" it has its own, and with "auto" only where they fit clearly better.

    Returns:
        The fit of each branch, and the predictions with their R² against the wetting points.

    Raises:
        FitError: If neither branch can be fitted.
        InputError: If an argument other than the data is unusable.

    Example:
        >>> data = airentry.read("examples/hysteresis.csv")
        >>> loop = airentry.hysteresis.analyse(*data.values(), soil="silty_sand")
        >>> round(loop.drying.air_entry_value, 1), round(loop.r_squared["soil_type"], 3)
        (5.6, 0.998)
    """
    if levels not in LEVEL_CHOICES:
        raise InputError(f"levels is 'auto', 'shared' or 'separate', not {levels!r}")
    if drying is None and wetting is None:
        raise InputError("give a drying curve, a wetting curve or both")
    offset = _offset(soil, distance, slope_ratio)

    branches = fit_branches(drying, wetting, unit, levels, kind)
    dry, warnings = branches.drying, list(branches.warnings)
    predictions: dict[str, Prediction] = {}
    band = None
    if dry and offset:
        factors = scaling_factors(dry.parameters["psi_aev"], dry.parameters["psi_r"], *offset)
        predictions["proposed"] = predict_wetting(dry, *factors)
        if soil is not None:
            low, predictions["soil_type"], high = _by_soil_type(dry, soil)
            band = (low, high)
        for method, prediction in predictions.items():
            warnings += _above_drying(method, prediction, dry)
        baseline = fit(dry.suction, dry.water, model, kind=kind)
        predictions["scaling"] = scale(baseline, *offset)
        warnings += _above_drying("scaling", predictions["scaling"], baseline)
    elif offset:
        warnings.append("a prediction needs the drying branch")

    points = _usable_points(wetting, unit, kind)
    scores = {method: _r_squared(prediction, points) for method, prediction in predictions.items() if points}
    return Hysteresis(dry, branches.wetting, predictions, scores, band, warnings, points)


def _offset(soil: str | None, distance: float | None, slope_ratio: float | None) -> tuple[float, float] | None:
    """D_SL and R_SL, or None if no prediction was asked for."""
    if soil is not None:
        if soil not in SOILS:
            raise InputError(f"the soil type is one of {', '.join(SOILS)}, not {soil!r}")
        distance = SOILS[soil].distance if distance is None else distance
        slope_ratio = SOILS[soil].slope_ratio if slope_ratio is None else slope_ratio
    if distance is None and slope_ratio is None:
        return None
    if distance is None or slope_ratio is None or not np.isfinite([distance, slope_ratio]).all():
        raise InputError("give both the distance D_SL and the slope ratio R_SL as numbers, or a soil type")
    return distance, slope_ratio


def _by_soil_type(drying: Fit, soil: str) -> list[Prediction]:
    """With the lowest, the typical and the highest factors."""
    factors = zip(SOILS[soil].chi_aev, SOILS[soil].chi_r, strict=True)
    return [predict_wetting(drying, chi_aev, chi_r) for chi_aev, chi_r in factors]


def _above_drying(method: str, wetting: Prediction, drying: Fit) -> list[str]:
    excess = wetting.predict(_CHECKED_SUCTIONS) - drying.predict(_CHECKED_SUCTIONS)
    above = _CHECKED_SUCTIONS[excess > _VISIBLY_ABOVE]
    if not above.size:
        return []
    return [
        f"the wetting curve predicted by the {method} method lies above the drying curve from {above[0]:.3g} to "
        f"{above[-1]:.3g} kPa, by up to {excess.max():.2g}"
    ]


def _usable_points(wetting: Measured | None, unit: str, kind: str) -> Batch | None:
    """Two wetting points are too few to fit, but enough to score a prediction."""
    if wetting is None:
        return None
    try:
        return check_one(wetting, "kPa" if isinstance(wetting, Sample) else unit, kind, free=1)
    except FitError:
        return None  # the branch's own warning has the reason


def _r_squared(prediction: Prediction, points: Batch) -> float:
    misfit = prediction.predict(points.suction) - points.water
    return float(1 - np.mean(misfit**2) / points.water.var())
