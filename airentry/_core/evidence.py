"""How well the data support an air-entry value, and where one more measurement would help most."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .tangents import DRIEST
from .types import Array, Range

PLAUSIBLE = (1e-4, DRIEST)
"""In kPa. An interval that reaches either end says nothing on that side."""
MEASURABLE = np.geomspace(0.1, 1e5, 73)
"""The suctions in kPa from which the next measurement is chosen: twelve a decade."""

_WIDEST = {"good": 2, "fair": 4, "weak": 100}  # the interval's upper end over its lower
_DOUBTFUL = ("weak", "none")


def within_reason(low: float, value: float, high: float) -> Range:
    """A linearised interval can run to 1e-150. It ends where suctions do, but never short of the value."""
    if math.isnan(value):
        return math.nan, math.nan
    least, most = min(PLAUSIBLE[0], value), max(PLAUSIBLE[1], value)
    low = min(low, PLAUSIBLE[1]) if low > least else least  # NaN too
    high = max(high, PLAUSIBLE[0]) if high < most else most
    return low, high


def word(value: float, interval: Range, suction: Array) -> str:
    """good, fair, weak or none. A value outside the measured suctions is never better than weak."""
    low, high = interval
    if not PLAUSIBLE[0] < low <= high < PLAUSIBLE[1]:
        return "none"
    found = next((name for name, widest in _WIDEST.items() if high <= widest * low), "none")
    is_extrapolated = not suction[suction > 0].min() <= value <= suction.max()
    return "weak" if is_extrapolated and found not in _DOUBTFUL else found


def is_doubtful(support: str) -> bool:
    return support in _DOUBTFUL


class Expectation(NamedTuple):
    """What one model expects of ln(AEV), and of a measurement at each of the `MEASURABLE` suctions."""

    log_air_entry: float
    water: Array
    water_variance: Array
    """With the noise of the measurement."""
    covariance: Array


def most_telling(expectations: Sequence[Expectation], weights: Sequence[float]) -> float:
    """The suction whose measurement would take most from the variance of ln(AEV), within and between the models."""
    log_air_entry, water, variance, covariance = map(np.array, zip(*expectations, strict=True))
    weights = np.divide(weights, np.sum(weights))
    water_apart = water - weights @ water
    together = weights @ (covariance + water_apart * (log_air_entry - weights @ log_air_entry)[:, None])
    with np.errstate(all="ignore"):
        gain = np.nan_to_num(together**2 / (weights @ (variance + water_apart**2)))
    return float(f"{MEASURABLE[gain.argmax()]:.2g}")
