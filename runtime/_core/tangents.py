"""Tangents to a fitted curve on the log-suction axis, and the residual point where two of them cross."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..generated import _method_tangents as formulas
from .errors import FitError
from .evaluator import Evaluator, Parameters
from .types import Array

DRIEST = 1e6  # kPa, at which any soil is dry (Fredlund and Xing 1994)

_FLATTENED = 0.1  # of the steepest slope. The papers draw the second tangent by eye, and this is our rule for it.
_GRID = 200  # suctions at which to look for that slope: about 30 a decade
_ZOOMS, _ACROSS = 16, 9  # each narrows the place fourfold or more, which leaves 1e-10 in ln(suction)
_BESIDE = 1e-9  # a relative step to the far side of a corner


@dataclass(frozen=True)
class ResidualPoint:
    """Where the tangent at the inflection crosses a tangent to the curve's dry tail."""

    suction: float
    """In kPa."""
    water: float
    tangent_at: float
    """The suction in kPa at which the second tangent touches the curve."""


@dataclass(frozen=True)
class Tangent:
    """The line that touches a curve at the suction `touch`. `slope` is against ln(psi)."""

    touch: float
    value: float
    slope: float

    def at(self, suction: Any) -> Any:
        return formulas.tangent(psi=suction, touch=self.touch, value=self.value, slope=self.slope)

    def suction_at(self, level: float) -> float:
        slope = np.float64(self.slope)  # which may be zero
        return float(formulas.suction_at_level(touch=self.touch, value=self.value, slope=slope, level=level))

    def crossing(self, tail: "Tangent") -> float:
        """The suction at which it meets a flatter tangent, or NaN if that one is not flatter."""
        if not self.slope < tail.slope * (1 + 1e-6):
            return math.nan
        return float(
            formulas.crossing(
                touch=self.touch,
                value=self.value,
                slope=self.slope,
                tail_touch=tail.touch,
                tail_value=tail.value,
                tail_slope=tail.slope,
            )
        )


def residual_point(evaluator: Evaluator, parameters: Parameters, tangent_at: float | None) -> ResidualPoint:
    if not evaluator.has_tangent:
        raise FitError.of("no_tangent", model=evaluator.name)
    first = Tangent(*evaluator.call("inflection_point", parameters))  # in the formula's own values
    if tangent_at is None and first.touch < 0.99 * DRIEST:

        def slope_at(suction: Array) -> Array:
            return evaluator.call("log_derivatives", parameters, suction)[0]

        tangent_at = where_flattened(slope_at, np.array([[first.touch]]), first.slope, _FLATTENED).item()
    if tangent_at is None or not first.touch < tangent_at < math.inf:
        raise FitError.of("tangent_before_inflection", inflection=first.touch)

    slope, _ = evaluator.call("log_derivatives", parameters, tangent_at)
    suction = first.crossing(Tangent(tangent_at, evaluator.value(tangent_at, parameters), slope))
    if not first.touch * (1 - _BESIDE) <= suction <= tangent_at:
        raise FitError.of("tangents_do_not_meet", tangent_at=tangent_at)
    water = evaluator.to_water(first.at(suction), parameters)
    return ResidualPoint(suction, float(water), float(tangent_at))


def where_flattened(slope_at: Callable[[Array], Array], inflection: Array, steepest: Any, share: Any) -> Array:
    """The first suction at which the slope has fallen to this share of the steepest, or else where it is least.

    Every array has a row for each curve.
    """
    low = np.log(inflection) + _BESIDE
    high = np.maximum(low, math.log(DRIEST) - _BESIDE)
    for count in (_GRID, *[_ACROSS] * _ZOOMS):
        places = low + (high - low) * np.linspace(0, 1, count)
        excess = np.maximum(slope_at(np.exp(places)) / steepest - share, 0)
        best = excess.argmin(axis=1, keepdims=True)  # which is the first, of those that are flat enough
        around = np.clip(best + np.array([-1, 0, 1]), 0, count - 1)
        low, found, high = np.hsplit(np.take_along_axis(places, around, axis=1), 3)
    return np.exp(found)
