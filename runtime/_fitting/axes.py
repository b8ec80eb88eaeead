"""The coordinate along which the solver moves one parameter, chosen so that a unit step means the same for all."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._core.evaluator import Parameters
from .._core.types import Array, Range
from ..generated._model import LEVELS, Parameter
from .ranges import just_above

_STEPS_ACROSS = 4.0  # unit steps in a linear range. Half or twice as many find the same optima on UNSODA.
_WIDEST_LINEAR = 10  # for a shape. In a wider range, one step would pass over all of its usual values.
_USUAL_SHAPES = _SMALLEST_SHAPE, _LARGEST_SHAPE = (0.1, 8.0)  # those of measured soils, counted from their bound
_LARGEST_LOG = 700  # exp overflows at 709
_NARROWEST_GAP = 1e-9  # of the lowest value in the range: the difference then still has seven digits


@dataclass(frozen=True)
class Axis(ABC):
    """One free parameter, from `low` to `high`. `others` are the values of the parameters that come before it."""

    parameter: Parameter
    low: float
    high: float

    @abstractmethod
    def coordinate(self, value: Any, others: Parameters) -> Any: ...

    @abstractmethod
    def value(self, x: Array, others: Parameters) -> Array: ...

    @abstractmethod
    def rate(self, x: Array, values: Parameters) -> Any:
        """The derivative of the parameter along the axis."""

    @cached_property
    def name(self) -> str:
        return self.parameter.name

    @cached_property
    def ends(self) -> Range:
        """The lowest and the highest coordinate."""
        return self.coordinate(self.low, {}), self.coordinate(self.high, {})

    @property
    def usual(self) -> Range:
        """The coordinates between which a shape is likely to lie."""
        return self.ends

    @cached_property
    def power(self) -> float:
        """The coordinate as a multiple of the logarithm of a suction, or 0 for a shape."""
        return 0.0

    def log_suction(self, x: Any) -> Any:
        """Where on the curve a scale acts. For a corner it is exact, so that the corner can be kept between points."""
        return x / self.power + math.log(self.parameter.corner_times)

    def at_log_suction(self, log_suction: Any) -> Any:
        """The coordinate that puts it there."""
        return (log_suction - math.log(self.parameter.corner_times)) * self.power

    @property
    def is_corner(self) -> bool:
        return self.parameter.corner and self.power != 0

    def _within(self, value: Array) -> Array:
        """Rounding must not leave the domain."""
        return np.minimum(np.maximum(value, self.low), self.high)

    def _if_wide_enough(self, part: Any) -> Range:
        low, high = np.clip(part, *self.ends)
        return (low, high) if high - low > 1 else self.ends


class Linear(Axis):
    @cached_property
    def _width(self) -> float:
        return (self.high - self.low) / _STEPS_ACROSS

    def coordinate(self, value: Any, others: Parameters) -> Any:
        return value / self._width

    def value(self, x: Array, others: Parameters) -> Array:
        return self._within(x * self._width)

    def rate(self, x: Array, values: Parameters) -> Any:
        return self._width


class Logarithmic(Axis):
    """floor + exp(x), for a scale or for a shape that is bounded from below."""

    @cached_property
    def floor(self) -> float:
        return _floor(self.parameter)

    @cached_property
    def power(self) -> float:
        return self.parameter.power_at({})

    @property
    def usual(self) -> Range:
        return self._if_wide_enough(np.log(_USUAL_SHAPES))

    def coordinate(self, value: Any, others: Parameters) -> Any:
        return _log(value - self.floor)

    def value(self, x: Array, others: Parameters) -> Array:
        return self._within(self.floor + np.exp(x))

    def rate(self, x: Array, values: Parameters) -> Any:
        return values[self.name] - self.floor


class Negative(Axis):
    """ceiling - exp(-x), for a shape that is bounded from above only."""

    @property
    def usual(self) -> Range:
        return self._if_wide_enough(-np.log(_USUAL_SHAPES)[::-1])

    def coordinate(self, value: Any, others: Parameters) -> Any:
        return -_log(_ceiling(self.parameter) - value)

    def value(self, x: Array, others: Parameters) -> Array:
        return self._within(_ceiling(self.parameter) - np.exp(-x))

    def rate(self, x: Array, values: Parameters) -> Any:
        return _ceiling(self.parameter) - values[self.name]


class ThroughZero(Axis):
    """sinh(x), for a wide range that holds zero: linear below the usual shapes, and logarithmic among them."""

    @property
    def usual(self) -> Range:
        largest = self.coordinate(_LARGEST_SHAPE, {})
        return self._if_wide_enough((-largest, largest))

    def coordinate(self, value: Any, others: Parameters) -> Any:
        return np.arcsinh(value / _SMALLEST_SHAPE)

    def value(self, x: Array, others: Parameters) -> Array:
        return self._within(_SMALLEST_SHAPE * np.sinh(x))

    def rate(self, x: Array, values: Parameters) -> Any:
        return _SMALLEST_SHAPE * np.cosh(x)


class OfSuction(Axis):
    """exp(x * power), for a unit such as kPa**(-n). `low` and `high` are of the suction exp(x)."""

    @cached_property
    def power(self) -> float:
        return 1.0

    @cached_property
    def ends(self) -> Range:
        return math.log(self.low), math.log(self.high)

    def coordinate(self, value: Any, others: Parameters) -> Any:
        return np.log(value) / self.parameter.power_at(others)

    def value(self, x: Array, others: Parameters) -> Array:
        return np.exp(np.clip(x * self.parameter.power_at(others), -_LARGEST_LOG, _LARGEST_LOG))

    def rate(self, x: Array, values: Parameters) -> Any:
        return values[self.name] * self.parameter.power_at(values)


class Gap(Axis):
    """For a parameter above another: exp(x) is its share of the way from there to `high`.

    A curve may depend on their difference, as on psi_0 - psi_c, and that can be tiny beside both.
    """

    @cached_property
    def ends(self) -> Range:
        return math.log(_NARROWEST_GAP * self.low / self.high), 0.0

    def coordinate(self, value: Any, others: Parameters) -> Any:
        base = self._base(others)
        return _log((value - base) / (self.high - base))

    def value(self, x: Array, others: Parameters) -> Array:
        base = self._base(others)
        return np.minimum(base + (self.high - base) * np.exp(x), self.high)

    def rate(self, x: Array, values: Parameters) -> Any:
        return (self.high - self._base(values)) * np.exp(x)

    def pull(self, x: Array, values: Parameters) -> Any:
        """The derivative of the parameter with respect to the one that it is above."""
        return -np.expm1(x) * self.parameter.above_times * (self._base(values) > self.low)

    def _base(self, others: Parameters) -> Any:
        return np.maximum(just_above(self.parameter.floor_at(others)), self.low)


def axis_for(parameter: Parameter, limits: Range, bounded_by_user: bool, follows: bool) -> Axis:
    """`follows` says that the parameter is above another one that is free."""
    if callable(parameter.power):
        if not bounded_by_user:
            return OfSuction(parameter, *limits)
        parameter = replace(parameter, power=0.0)  # the user's bounds are of the value, not of a suction
    low, high = limits
    is_open_ended = parameter.power != 0 or parameter.upper == math.inf
    if parameter.role in LEVELS:
        return Linear(parameter, low, high)
    if low > _floor(parameter) and is_open_ended:
        # A corner must keep its own coordinate, to be held between two points.
        has_gap = follows and low > 0 and not parameter.corner
        return (Gap if has_gap else Logarithmic)(parameter, low, high)
    if high < _ceiling(parameter) and parameter.lower == -math.inf and not parameter.above:
        return Negative(parameter, low, high)
    is_wide = high - low > _WIDEST_LINEAR and low <= 0 <= high and not parameter.role
    return (ThroughZero if is_wide else Linear)(parameter, low, high)


def _floor(parameter: Parameter) -> float:
    return parameter.lower if parameter.lower > -math.inf else 0.0


def _ceiling(parameter: Parameter) -> float:
    return parameter.upper if parameter.upper < math.inf else 0.0


def _log(distance: Any) -> Any:
    return np.log(np.maximum(distance, 1e-300))
