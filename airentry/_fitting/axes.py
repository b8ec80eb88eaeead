"""The coordinate along which the solver moves one parameter, chosen so that a unit step means the same for all."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from .._core.evaluator import Parameters
from .._core.types import Array, Range
from ..generated._model import LEVELS, Parameter

_STEPS_ACROSS = 4.0  # a range that is not logarithmic is this many unit steps wide
_LARGEST_LOG = 700  # of a value that is still a float


@dataclass(frozen=True)
class Axis:
    """One free parameter, from `low` to `high`."""

    parameter: Parameter
    kind: Literal["log", "linear", "suction"]
    """log: floor + exp(x). linear: x * width. suction: exp(x * power), for a unit such as kPa**(-n)."""
    low: float
    high: float

    @classmethod
    def of(cls, parameter: Parameter, limits: Range, bounded_by_user: bool) -> "Axis":
        if callable(parameter.power):
            if not bounded_by_user:
                return cls(parameter, "suction", *limits)
            parameter = replace(parameter, power=0.0)  # the user's bounds are of the value, not of a suction
        is_scale_or_open_ended = parameter.power != 0 or parameter.upper == math.inf
        is_logarithmic = limits[0] > _floor(parameter) and is_scale_or_open_ended and parameter.role not in LEVELS
        return cls(parameter, "log" if is_logarithmic else "linear", *limits)

    @cached_property
    def name(self) -> str:
        return self.parameter.name

    @cached_property
    def floor(self) -> float:
        return _floor(self.parameter)

    @cached_property
    def width(self) -> float:
        return (self.high - self.low) / _STEPS_ACROSS

    @cached_property
    def power(self) -> float:
        """The coordinate as a multiple of the logarithm of a suction, or 0 for a shape."""
        if self.kind == "log":
            return self.parameter.power_at({})
        return 1.0 if self.kind == "suction" else 0.0

    @property
    def is_corner(self) -> bool:
        return self.parameter.corner and self.power != 0

    def coordinate(self, value: Any) -> Any:
        """For the kind `suction`, the value is that suction."""
        if self.kind == "linear":
            return value / self.width
        distance = value - self.floor if self.kind == "log" else value
        return np.log(np.maximum(distance, 1e-300))

    def value(self, x: Array, others: Parameters) -> Array:
        if self.kind == "suction":
            return np.exp(np.clip(x * self.parameter.power_at(others), -_LARGEST_LOG, _LARGEST_LOG))
        value = x * self.width if self.kind == "linear" else self.floor + np.exp(x)
        return np.minimum(np.maximum(value, self.low), self.high)  # rounding must not leave the domain

    def rate(self, values: Parameters) -> Any:
        """The derivative of the parameter along the axis."""
        if self.kind == "suction":
            return values[self.name] * self.parameter.power_at(values)
        return self.width if self.kind == "linear" else values[self.name] - self.floor


def _floor(parameter: Parameter) -> float:
    return parameter.lower if parameter.lower > -math.inf else 0.0
