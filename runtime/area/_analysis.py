"""The control points and areas of one curve."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from .._core.catalogue import ModelLike, find
from .._core.errors import FitError, InputError
from .._core.results import Fit
from .._messages.message import Message, as_message
from .._retention.fitting import fit
from ..generated._model import RESIDUAL
from ._control_points import START, ControlPoints
from ._result import Area

DEFAULT_MODEL = "fredlund_xing_corrected"  # the paper's Eq. 1


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    unit: str = "kPa",
    *,
    model: ModelLike = DEFAULT_MODEL,
    fixed: Mapping[str, float] | None = None,
    residual_tangent: float | None = None,
    kind: str = "volumetric",
) -> Area:
    """Fit one mixture, and give its control points and areas.

    Args:
        suction, water, unit, model, kind: As for `airentry.fit`.
        fixed: Values at which to hold parameters. By default the residual level is 0, as in the paper's Eq. 1.
        residual_tangent: The suction in kPa at which the second tangent touches. `FitResult.residual_point` has
            the default.

    Returns:
        The fit, its control points and its two areas.

    Raises:
        FitError: If the data give no fit, no residual point or no area.
        InputError: If another argument is unusable.

    Example:
        >>> sample = airentry.read("examples/mixtures.csv")["M15"]
        >>> result = airentry.area.analyse(*sample, kind=sample.kind)
        >>> round(result.points.air_entry_value), round(result.log_area)
        (28, 75)
    """
    evaluator = find(model)
    if lacking := [name for name in evaluator.measured if name not in (fixed or {})]:
        raise InputError.of("measured_only_in_fit", name=lacking[0])
    if fixed is None:
        fixed = {RESIDUAL: 0} if RESIDUAL in evaluator.levels else {}
    result = fit(suction, water, evaluator.module, unit, fixed, kind=kind)
    residual = result.residual_point(residual_tangent)
    saturated = evaluator.saturated_water(result.parameters)
    points = ControlPoints(result.air_entry_value, saturated, residual.suction, residual.water)

    # The method is meant for gravimetric data.
    warnings = [warning for warning in result.warnings if as_message(warning).kind != "gravimetric_data"]
    if residual.suction > result.suction[-1]:
        warnings.append(Message("residual_point_extrapolated"))
    return Area(result, points, residual.tangent_at, *areas(result), warnings)


def areas(result: Fit, start: float = START, end: float | None = None) -> tuple[float, float]:
    """The areas under any fitted curve, with water content in percent.

    Args:
        result: What `airentry.fit` returned.
        start: The suction in kPa at which they start.
        end: That at which they end, by default the inflection.

    Returns:
        The area over d(psi) in percent times kPa, and that over d(log10 psi) in percent times decades.

    Example:
        >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
        >>> [round(area) for area in airentry.area.areas(result, start=1, end=10)]
        [357, 41]
    """
    from scipy.integrate import quad

    end = result.inflection if end is None else end
    if not 0 < start < end < np.inf:
        raise FitError.of("no_area", start=float(start), end=float(end))

    def over_log_suction(power: int) -> float:
        """The integral of percent * psi**power against ln(psi)."""

        def integrand(x: float) -> float:
            return 100 * result.predict(np.exp(x)) * np.exp(power * x)

        integral, *_ = quad(integrand, np.log(start), np.log(end), limit=200, full_output=True)
        return float(integral)

    return over_log_suction(1), over_log_suction(0) / float(np.log(10))
