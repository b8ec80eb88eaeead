"""Fit the branches, predict wetting from drying, and score the predictions."""

from dataclasses import replace

import numpy as np

from .._core.catalogue import DEFAULT_MODEL, ModelLike
from .._core.errors import FitError, InputError
from .._core.results import Fit
from .._core.samples import Sample
from .._core.tangents import DRIEST
from .._fitting.batch import Batch
from .._fitting.checks import check_points
from .._messages import Message
from .._retention.fitting import fit
from ..generated import van_genuchten_mualem
from ..generated._method_hysteresis import SOILS
from . import _kool_parker
from ._branches import LEVEL_CHOICES, Measured, fit_branches
from ._predictions import Prediction, predict_wetting, rmse, scale, scaling_factors
from ._result import Hysteresis
from ._time_record import TimeRecord

_CHECKED_SUCTIONS = np.geomspace(1e-3, DRIEST, 541)  # 60 a decade, which places a crossing within 4%
_VISIBLY_ABOVE = 1e-4  # in water content: less than a balance resolves, and more than rounding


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
        drying, wetting: Each is (suction, water), or a sample from `airentry.read`. One or two wetting points are
            enough to calibrate a prediction. `drying` may be a whole record in time order, which is split
            where its suction reverses.
        unit, kind: As for `airentry.fit`.
        soil: A type from `SOILS`, for the predictions.
        distance: D_SL, between the curves in decades. It overrides the soil's, or stands in for a soil type.
        slope_ratio: R_SL, the drying slope over the wetting slope. Likewise.
        model: The one that the scaling method scales.
        levels: How the branches share the saturated and the residual water content. "together" fits both levels to
            both branches, "trapped" lets wetting end lower, and "separate" shares neither. "shared" is the paper's
            way: wetting keeps what drying alone gave. "auto" takes the simplest that the data allow.

    Returns:
        The fit of each branch, the predictions with their R² against the wetting points, and any measured scans.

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
        raise InputError.of("unknown_levels", levels=str(levels), choices=list(LEVEL_CHOICES))
    if drying is None and wetting is None:
        raise InputError.of("no_branch_given")
    offset = _offset(soil, distance, slope_ratio)

    record = None if drying is None else TimeRecord.of(drying, unit, has_main_wetting=wetting is None)
    if record:
        drying = record.main_curve("drying")
        wetting = record.main_curve("wetting") if wetting is None else wetting

    branches = fit_branches(drying, wetting, unit, levels, kind)
    dry = branches.drying
    warnings = [record.note, *branches.warnings] if record else branches.warnings
    points = _usable_points(wetting, unit, kind)
    if dry is None:
        warnings += [Message("prediction_without_drying")] if offset else []
        return Hysteresis(None, branches.wetting, {}, {}, None, warnings, points)

    predictions, band = _by_the_paper(dry, soil, offset, model, warnings) if offset else ({}, None)
    baseline = fit(dry.suction, dry.water, van_genuchten_mualem, kind=dry.kind)
    predictions["kool_parker"] = _kool_parker.predicted(baseline)
    if points and not branches.wetting:
        predictions["calibrated"] = _kool_parker.calibrated(baseline, points)

    # A calibrated curve has seen the points, so they cannot judge it.
    scores = {}
    if points is not None and np.ptp(points.water) > 0:
        scores = {method: _r_squared(own, points) for method, own in predictions.items() if method != "calibrated"}
    loop = Hysteresis(
        dry, branches.wetting, predictions, scores, band, warnings, points, branches.levels, _baseline=baseline
    )
    return replace(loop, scans=record.scans(loop.scan)) if record else loop


def _by_the_paper(
    drying: Fit, soil: str | None, offset: tuple[float, float], model: ModelLike, warnings: list[Message]
) -> tuple[dict[str, Prediction], tuple[Prediction, Prediction] | None]:
    """Its predictions, and the ends of the soil type's range. It adds to the `warnings`."""
    factors = scaling_factors(drying.parameters["psi_aev"], drying.parameters["psi_r"], *offset)
    predictions, band = {"proposed": predict_wetting(drying, *factors)}, None
    if soil is not None:
        low, predictions["soil_type"], high = _by_soil_type(drying, soil)
        band = (low, high)
    for method, prediction in predictions.items():
        warnings += _above_drying(method, prediction, drying)
    scaled = fit(drying.suction, drying.water, model, kind=drying.kind)
    predictions["scaling"] = scale(scaled, *offset)
    warnings += _above_drying("scaling", predictions["scaling"], scaled)
    return predictions, band


def _offset(soil: str | None, distance: float | None, slope_ratio: float | None) -> tuple[float, float] | None:
    """D_SL and R_SL, or None if no prediction was asked for."""
    if soil is not None:
        if soil not in SOILS:
            raise InputError.of("unknown_soil_type", soil=str(soil), choices=list(SOILS))
        distance = SOILS[soil].distance if distance is None else distance
        slope_ratio = SOILS[soil].slope_ratio if slope_ratio is None else slope_ratio
    if distance is None and slope_ratio is None:
        return None
    if distance is None or slope_ratio is None or not np.isfinite([distance, slope_ratio]).all():
        raise InputError.of("incomplete_wetting_offset")
    return distance, slope_ratio


def _by_soil_type(drying: Fit, soil: str) -> list[Prediction]:
    """With the lowest, the typical and the highest factors."""
    factors = zip(SOILS[soil].chi_aev, SOILS[soil].chi_r, strict=True)
    return [predict_wetting(drying, chi_aev, chi_r) for chi_aev, chi_r in factors]


def _above_drying(method: str, wetting: Prediction, drying: Fit) -> list[Message]:
    excess = wetting.predict(_CHECKED_SUCTIONS) - drying.predict(_CHECKED_SUCTIONS)
    above = _CHECKED_SUCTIONS[excess > _VISIBLY_ABOVE].tolist()
    if not above:
        return []
    return [
        Message("prediction_above_drying", method=method, start=above[0], end=above[-1], excess=float(excess.max()))
    ]


def _usable_points(wetting: Measured | None, unit: str, kind: str) -> Batch | None:
    """One or two wetting points are too few to fit, but enough to calibrate a prediction."""
    if wetting is None:
        return None
    try:
        return check_points(wetting, "kPa" if isinstance(wetting, Sample) else unit, kind)
    except FitError:
        return None  # the branch's own warning has the reason


def _r_squared(prediction: Prediction, points: Batch) -> float:
    return float(1 - rmse(prediction, points) ** 2 / points.water.var())
