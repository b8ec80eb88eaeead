"""How well the data support an air-entry value, and where one more measurement would help most."""

import math
from collections.abc import Sequence

import numpy as np

from .._messages.message import as_message
from .tangents import DRIEST
from .types import Array, Range

PLAUSIBLE = (1e-4, DRIEST)
"""In kPa. An interval that reaches either end says nothing on that side."""
MEASURABLE = np.geomspace(0.1, 1e5, 73)
"""The suctions in kPa from which the next measurement is chosen: twelve a decade."""

WIDEST = {"good": 2, "fair": 4, "weak": 100}  # the interval's upper end over its lower
_DOUBTFUL = ("weak", "none")
_NO_CURVE = ("no_falling_curve", "not_a_curve")  # kinds of warning
_SETTLED, _WHOLLY_OPEN = 0.01, 1e6  # variances of ln(AEV): one that leaves nothing to gain, and one for no knowledge


def within_reason(low: float, value: float, high: float) -> Range:
    """A linearised interval can run to 1e-150. It ends where suctions do, but never short of the value."""
    if math.isnan(value):
        return math.nan, math.nan
    least, most = min(PLAUSIBLE[0], value), max(PLAUSIBLE[1], value)
    low = min(low, PLAUSIBLE[1]) if low > least else least  # NaN too
    high = max(high, PLAUSIBLE[0]) if high < most else most
    return low, high


def word(value: float, interval: Range, suction: Array, warnings: Sequence[str] = ()) -> str:
    """good, fair, weak or none.

    A value outside the measured suctions is never better than weak. Nor is one whose `warnings` say that the readings
    make no curve, however narrow their number has made the interval.
    """
    low, high = interval
    if not PLAUSIBLE[0] < low <= high < PLAUSIBLE[1]:
        return "none"
    found = next((name for name, widest in WIDEST.items() if high <= widest * low), "none")
    is_extrapolated = not suction[suction > 0].min() <= value <= suction.max()
    is_no_curve = any(as_message(warning).kind in _NO_CURVE for warning in warnings)
    return "weak" if (is_extrapolated or is_no_curve) and found not in _DOUBTFUL else found


def is_doubtful(support: str) -> bool:
    return support in _DOUBTFUL


def most_telling(variances: Sequence[Array], weights: Sequence[float]) -> float:
    """The suction to measure, given each model's variance of ln(AEV) after a measurement at each of MEASURABLE.

    The models are averaged in the logarithm, or the one that knows least would decide alone.
    """
    left = np.log(np.maximum(np.nan_to_num(variances, nan=_WHOLLY_OPEN, posinf=_WHOLLY_OPEN), 0) + _SETTLED)
    return float(f"{MEASURABLE[(np.array(weights) @ left).argmin()]:.2g}")
