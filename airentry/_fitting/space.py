"""The coordinates in which the solver moves: logarithms for scales and shapes, so that a unit step means the same."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._catalogue import LEVELS
from .._errors import InputError
from ..generated._model import Parameter
from ..generated._types import Array

Range = tuple[float, float]
Values = dict[str, Any]

_STEPS_ACROSS = 4.0  # a range that is not logarithmic is this many unit steps wide
_GAP = 1e-6  # by which a parameter exceeds the one that it must be above


@dataclass(frozen=True)
class Axis:
    """One free parameter."""

    parameter: Parameter
    kind: str
    """log: floor + exp(x). linear: x * width. suction: exp(x * power), where the unit's power varies."""
    low: float
    high: float

    @property
    def floor(self) -> float:
        return self.parameter.lower if self.parameter.lower > -math.inf else 0.0

    @property
    def width(self) -> float:
        return (self.high - self.low) / _STEPS_ACROSS

    def coordinate(self, value: Any) -> Any:
        """For the kind `suction`, the value is that suction."""
        if self.kind == "linear":
            return value / self.width
        return np.log(np.maximum(value - (self.floor if self.kind == "log" else 0), 1e-300))

    def value(self, x: Array, others: Values) -> Array:
        if self.kind == "suction":
            return np.exp(np.clip(x * self.parameter.power_at(others), -700, 700))
        value = x * self.width if self.kind == "linear" else self.floor + np.exp(x)
        return np.minimum(np.maximum(value, self.low), self.high)  # rounding must not leave the domain

    @property
    def power(self) -> float:
        """The coordinate as a multiple of the logarithm of a suction, or 0 for a shape."""
        return 1.0 if self.kind == "suction" else self.parameter.power_at({}) if self.kind == "log" else 0.0


class Space:
    """A model's parameters, each fixed or free within bounds.

    `levels` has the ranges of the two levels, if the fit adds them.
    """

    def __init__(
        self,
        declared: Sequence[Parameter],
        scaled: bool,
        wettest: float = 1.0,
        fixed: Mapping[str, float] | None = None,
        bounds: Mapping[str, Range] | None = None,
    ) -> None:
        self.declared = tuple(declared)
        levels = [Parameter(name, (0, wettest), 0, wettest, (True, True)) for name in LEVELS] if scaled else []
        every = {one.name: one for one in (*declared, *levels)}
        fixed, bounds = _checked(every, fixed or {}, bounds or {})
        defaults = {one.name: one.default for one in declared if one.default is not None and one.name not in bounds}
        self.fixed: dict[str, float] = defaults | fixed
        ranges = {
            name: (self.fixed[name],) * 2 if name in self.fixed else bounds.get(name, one.fit)
            for name, one in every.items()
        }
        if not scaled and wettest > 1:
            ranges |= {
                name: (ranges[name][0], 100.0)
                for name in LEVELS
                if name in every.keys() - self.fixed.keys() - bounds.keys()
            }
        pairs = [(one.name, one.above) for one in declared if one.above] + ([LEVELS] if scaled else [])
        for upper, lower in pairs:
            _keep_ordered(ranges, upper, lower)

        self.axes = tuple(
            _axis(one, ranges[one.name], one.name in bounds) for one in declared if one.name not in self.fixed
        )
        self.levels = np.array([ranges[name] for name in LEVELS], dtype=float) if scaled else None
        self.free_levels = tuple(name for name in LEVELS if scaled and name not in self.fixed)
        self.free = (*(axis.parameter.name for axis in self.axes), *self.free_levels)
        self.lower, self.upper = (
            np.array([axis.coordinate(getattr(axis, end)) for axis in self.axes], dtype=float)
            for end in ("low", "high")
        )

    def values(self, x: Array) -> Values:
        """Every declared parameter, at coordinates with a row for each axis."""
        values: Values = dict(self.fixed)
        for index in sorted(range(len(self.axes)), key=lambda index: self.axes[index].kind == "suction"):
            values[self.axes[index].parameter.name] = self.axes[index].value(x[index], values)
        return values

    def coordinates(self, values: Mapping[str, Any]) -> Array:
        """The inverse of `values`, within the bounds."""
        rows = []
        for axis in self.axes:
            value, power = values[axis.parameter.name], axis.parameter.power_at
            rows.append(np.log(value) / power(values) if axis.kind == "suction" else axis.coordinate(value))
        return np.clip(
            np.atleast_2d(np.array(np.broadcast_arrays(*map(np.atleast_1d, rows)))),
            self.lower[:, None],
            self.upper[:, None],
        )

    def feasible(self, x: Array) -> Array:
        return self.ordered(np.clip(x, self.lower[:, None], self.upper[:, None]))

    def ordered(self, x: Array) -> Array:
        """Raise each parameter that must be above another and is not."""
        for index, axis in enumerate(self.axes):
            if axis.parameter.above:
                x = x.copy()
                x[index] = np.maximum(x[index], axis.coordinate(_just_above(self.values(x)[axis.parameter.above])))
        return x

    def chain(self, x: Array, values: Values) -> list[dict[str, Any]]:
        """For each axis, the derivative along it of each parameter that it moves."""
        rates: list[dict[str, Any]] = []
        for axis in self.axes:
            name, power = axis.parameter.name, axis.parameter.power_at
            if axis.kind == "suction":
                rates.append({name: values[name] * power(values)})
            else:
                rates.append({name: axis.width if axis.kind == "linear" else values[name] - axis.floor})
        for index, axis in enumerate(self.axes):
            for other, rate in zip(self.axes, rates, strict=True) if axis.kind == "suction" else ():
                if other is not axis:
                    # The power is a rational function, so a complex step gives its derivative exactly.
                    name = other.parameter.name
                    slope = np.imag(axis.parameter.power_at(values | {name: values[name] + 1e-30j})) * 1e30
                    rate[axis.parameter.name] = values[axis.parameter.name] * x[index] * slope * rate[name]
        return rates


def _axis(parameter: Parameter, limits: Range, chosen: bool) -> Axis:
    if callable(parameter.power):
        if not chosen:
            return Axis(parameter, "suction", *limits)
        parameter = Parameter(parameter.name, limits, parameter.lower, parameter.upper)
    floor = parameter.lower if parameter.lower > -math.inf else 0.0
    logarithmic = (
        limits[0] > floor and (parameter.upper == math.inf or parameter.power != 0) and parameter.name not in LEVELS
    )
    return Axis(parameter, "log" if logarithmic else "linear", *limits)


def _just_above(value: Any) -> Any:
    return value + _GAP * np.abs(value) + 1e-12


def _keep_ordered(ranges: dict[str, Range], upper: str, lower: str) -> None:
    """Leave `upper` room above `lower`, whatever value that takes."""
    (least, most), top = ranges[lower], ranges[upper][1]
    if top <= least:
        raise InputError(f"{upper} must be above {lower}, which the fixed values and bounds do not allow")
    if least < most:
        ranges[lower] = (least, max(min(most, top - 2 * _GAP * abs(top) - 2e-12), (least + min(most, top)) / 2))


def _checked(
    every: Mapping[str, Parameter], fixed: Mapping[str, float], bounds: Mapping[str, Range]
) -> tuple[dict[str, float], dict[str, Range]]:
    """The user's choices under their declared names. A missing or infinite bound keeps the default."""

    def named(name: str) -> Parameter:
        if str(name).removesuffix("_") not in every:
            raise InputError(f"the model has no parameter '{name}'; it has {', '.join(every)}")
        return every[name.removesuffix("_")]

    def inside(one: Parameter, value: Any) -> float:
        try:
            value = float(value)
        except (TypeError, ValueError):
            value = math.nan
        if math.isnan(value) or one.excludes(value):
            raise InputError(f"parameter {one.name} must be {one.domain}, not {value:g}")
        return value

    held = {named(name).name: inside(named(name), value) for name, value in fixed.items()}
    ranges = {}
    for name, pair in bounds.items():
        one = named(name)
        if np.shape(pair) != (2,) or one.name in held:
            raise InputError(f"the bounds of {name} must be (lowest, highest), and it cannot also be fixed")
        defaults = (1e-300, 1e300) if callable(one.power) else one.fit
        low, high = (
            default if end is None or end in (edge, math.inf, -math.inf) else inside(one, end)
            for end, edge, default in zip(pair, (one.lower, one.upper), defaults, strict=True)
        )
        if low >= high:
            raise InputError(f"the bounds of {name}, {low:g} to {high:g}, leave no range; fix it instead")
        ranges[one.name] = (low, high)
    return held, ranges
