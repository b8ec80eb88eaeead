"""The residual point by intersecting tangents on the log-suction axis (Vanapalli et al. 1998)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ._catalogue import Evaluator
from ._errors import FitError

DRIEST = 1e6  # kPa, at which any soil is dry
_FLATTENED = 0.1  # of the steepest slope


@dataclass(frozen=True)
class ResidualPoint:
    suction: float
    """In kPa."""
    water: float
    tangent_at: float
    """The suction in kPa at which the second tangent touches the curve."""


def intersect(evaluator: Evaluator, parameters: Mapping[str, float], tangent_at: float | None) -> ResidualPoint:
    if not evaluator.has_tangent:
        raise FitError(f"{evaluator.name} has no tangent construction")
    steepest, value, slope = evaluator.call("inflection_point", parameters)
    if tangent_at is None and steepest < 0.99 * DRIEST:
        tangent_at = _flattened(evaluator, parameters, steepest, slope)
    if tangent_at is None or not steepest < tangent_at < np.inf:
        raise FitError(f"the residual tangent must touch the curve beyond its inflection, at {steepest:.4g} kPa")
    tail = evaluator.call(evaluator.model.gives, parameters, tangent_at)
    tail_slope, _ = evaluator.call("log_derivatives", parameters, tangent_at)
    distance = np.log(tangent_at / steepest)
    along = (tail - tail_slope * distance - value) / (slope - tail_slope) if slope < tail_slope * (1 + 1e-6) else np.nan
    if not -1e-9 <= along <= distance:
        raise FitError(
            f"the tangent at {tangent_at:.4g} kPa does not meet the steepest one between the two; draw it elsewhere"
        )
    water = evaluator.to_water(value + slope * along, parameters)
    return ResidualPoint(float(steepest * np.exp(along)), float(water), float(tangent_at))


def _flattened(evaluator: Evaluator, parameters: Mapping[str, float], steepest: float, slope: float) -> float:
    low, high = steepest * (1 + 1e-9), DRIEST * (1 - 1e-9)
    for _ in range(5):
        grid = np.geomspace(low, high, 200)
        share = evaluator.call("log_derivatives", parameters, grid)[0] / slope
        index = int(np.argmax(share <= _FLATTENED) if share.min() <= _FLATTENED else share.argmin())
        low, high = grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)]
    return float(grid[index])
