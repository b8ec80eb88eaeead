"""The confidence level, and the information criteria by which fits are compared."""

from typing import Any

import numpy as np
from scipy import special

CONFIDENCE = 0.95


def student(degrees: Any) -> Any:
    """The multiple of a standard error that spans the confidence interval."""
    return special.stdtrit(degrees, (1 + CONFIDENCE) / 2)


def aicc(sse: Any, points: Any, parameters: int) -> Any:
    """Akaike's criterion, corrected for small samples. It is infinite unless there are two points to spare."""
    spare = points - parameters - 1
    penalty = np.where(spare > 0, 2 * parameters * points / np.maximum(spare, 1), np.inf)
    return _deviance(sse, points) + penalty


def bic(sse: Any, points: Any, parameters: Any) -> Any:
    """Schwarz's criterion, which charges more than Akaike's for each parameter."""
    return _deviance(sse, points) + parameters * np.log(points)


def _deviance(sse: Any, points: Any) -> Any:
    """-2 ln(likelihood) for normal errors, less a constant. It stays finite for an exact fit."""
    return points * np.log(np.maximum(sse, 1e-300) / points)
