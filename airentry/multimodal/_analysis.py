"""The paper's procedure from the measured points to a calibrated curve, and the doubts about that curve."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._core.catalogue import DEFAULT_MODEL, ModelLike, as_model
from .._core.errors import FitError, InputError
from .._core.evaluator import Evaluator
from .._fitting.batch import Batch
from .._fitting.checks import check_one
from .._fitting.diagnostics import GRAVIMETRIC, STEP_LIMIT
from ..generated._model import RESIDUAL, SATURATED
from . import _calibration, _divisions
from ._calibration import Calibrated
from ._curve import Curve, Mode, unimodal
from ._divisions import Division
from ._result import Multimodal
from ._segments import Plane

_MOST_MODES = 8  # the ways to choose them among the segments grow fast
_FREE_IN_ONE_MODE = 4
_POOR = 0.02  # an RMSE in Se, about twice the largest on the paper's own curves


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    unit: str = "kPa",
    *,
    modes: int | None = None,
    delimiters: Sequence[float] | None = None,
    threshold: float = 0.1,
    refine: bool = False,
    residual: float = 0.0,
    model: ModelLike = DEFAULT_MODEL,
    kind: str = "volumetric",
) -> Multimodal:
    """Split a curve into pore families by the paper's section 3.2.5. The same data always give the same parameters.

    Args:
        suction, water, unit, kind: As for `airentry.fit`.
        modes: How many there are. By default that is chosen from the data.
        delimiters: The suctions between the modes, in kPa, if you have chosen them.
        threshold: The least share of a mode. A smaller segment is a transition between two modes (section 3.4).
        refine: Whether also to fit every parameter by least squares.
        residual: The residual water content, which the paper takes as 0.
        model: Of each mode: any model of effective saturation that has one mode itself.

    Returns:
        The calibrated curve, the segments that it came from, and the refined curve if that was asked for.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> result = airentry.multimodal.analyse(*airentry.read("examples/bimodal.csv")["bimodal"])
        >>> [round(mode.share, 2) for mode in result.curve.modes], round(result.curve.air_entry_value, 2)
        ([0.79, 0.21], 1.02)
    """
    evaluator = unimodal(model)
    delimiters = None if delimiters is None else np.atleast_1d(delimiters).tolist()
    _check_arguments(modes, delimiters, threshold, residual)
    points = check_one((suction, water), unit, kind, _FREE_IN_ONE_MODE)
    saturated = float(points.water.max())
    if residual >= saturated:
        raise FitError("the residual water content is not below the largest measured one")

    plane = Plane(points.suction, (points.water - residual) / (saturated - residual))
    if delimiters is not None:
        candidates = [_divisions.divide(plane.delimited(delimiters), range(len(delimiters) + 1), threshold)]
    elif modes is not None:
        candidates = list(_divisions.candidates(plane, modes, threshold, forced=True))
    else:
        candidates = _most_modes_possible(plane, _calibration.supported_modes(evaluator, points, threshold), threshold)
    levels = {SATURATED: saturated, RESIDUAL: residual}
    division, found = _calibration.by_segments(evaluator, points, levels, candidates)
    curve = _curve(evaluator, found)

    warnings = []
    best, refined = None, None
    if refine and len(points.suction) > _calibration.free_parameters(evaluator, len(found.modes)):
        best = _calibration.least_squares(evaluator, points, len(found.modes), found)
        refined = _curve(evaluator, best, by_air_entry=True)
    elif refine:
        warnings.append("there are too few points to refine every parameter")

    rmse = np.sqrt(found.sse / len(points.suction)) / (saturated - residual)
    if rmse > _POOR:
        warnings.append(f"the curve from straight segments fits poorly, with an RMSE of {rmse:.2g} in Se")
    warnings += _doubts(curve, found, points, threshold)
    if best and refined:
        warnings += [f"after refinement, {doubt}" for doubt in _doubts(refined, best, points, threshold)]
    if kind == "gravimetric":
        warnings.append(GRAVIMETRIC)

    return Multimodal(
        curve=curve,
        sse=found.sse,
        refined=refined,
        refined_sse=best.sse if best else None,
        segments=division.segments,
        delimiters=division.delimiters,
        suction=points.suction,
        water=points.water,
        kind=kind,
        warnings=warnings,
    )


def _check_arguments(modes: int | None, delimiters: Sequence[float] | None, threshold: float, residual: float) -> None:
    if delimiters is not None and not (delimiters and (np.diff([0, *delimiters, np.inf]) > 0).all()):
        raise InputError("the delimiting suctions must be positive and ascending")
    if modes is not None:
        agrees = delimiters is None or modes == len(delimiters) + 1
        if not (1 <= modes <= _MOST_MODES and agrees):
            raise InputError(f"there can be 1 to {_MOST_MODES} modes, one more than there are delimiting suctions")
    if not (0 <= threshold < 0.5 and residual >= 0):
        raise InputError("the threshold must be at least 0 and below 0.5, and the residual water content at least 0")


def _most_modes_possible(plane: Plane, supported: int, threshold: float) -> list[Division]:
    """The divisions into as many of the supported modes as the segments allow."""
    for count in range(supported, 0, -1):
        if found := list(_divisions.candidates(plane, count, threshold, forced=count == 1)):
            return found
    return []


def _curve(evaluator: Evaluator, found: Calibrated, by_air_entry: bool = False) -> Curve:
    modes = list(map(Mode, found.shares, found.modes))
    if by_air_entry:
        modes.sort(key=lambda mode: evaluator.call("air_entry_value", mode.parameters))
    return Curve(modes, as_model(evaluator), found.saturated, found.residual)


def _doubts(curve: Curve, found: Calibrated, points: Batch, threshold: float) -> list[str]:
    doubts = []
    for number, mode in enumerate(curve.modes, 1):
        if mode.share < threshold:
            consequence = ", yet it sets the air-entry value" if number == 1 else ""
            doubts.append(f"mode {number} holds only {mode.share:.2g} of the pores{consequence}")
        for parameter in curve._evaluator.declared:
            value = mode.parameters[parameter.name]
            if np.isclose(value, parameter.fit, rtol=1e-5, atol=0).any():
                doubts.append(f"{parameter.name} of mode {number} ended on its bound, {value:.4g}")
    if not points.least_positive[0] <= curve.air_entry_value <= points.suction[-1]:
        doubts.append("the air-entry value is extrapolated: it lies outside the measured suctions")
    if not found.is_finished:
        doubts.append(STEP_LIMIT)
    return doubts
