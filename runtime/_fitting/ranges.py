"""The range of each parameter in one fit: the spec's, the user's, and what their order leaves."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import InputError
from .._core.types import Range
from ..generated._model import LEVELS, Parameter

_GAP = 1e-6  # relative, of a parameter over the one that it must be above: their difference keeps ten digits
_LEAST_GAP = 1e-12  # absolute, since a relative gap above zero is none
_WETTEST_GRAVIMETRIC = 100.0  # as a fraction. No soil comes near it; the solver just needs a finite range.
_ANY_POSITIVE = (1e-300, 1e300)  # nearly all that a float holds


class Choices(NamedTuple):
    """What the user holds or bounds, under the parameters' declared names."""

    fixed: dict[str, float]
    bounds: dict[str, Range]


def added_levels(gravimetric: bool) -> list[Parameter]:
    """The two parameters that turn an effective saturation into a water content."""
    wettest = math.inf if gravimetric else 1.0
    return [Parameter(role, (0, wettest), lower=0, upper=wettest, closed=(True, True), role=role) for role in LEVELS]


def checked_choices(parameters: Sequence[Parameter], fixed: Mapping[str, Any], bounds: Mapping[str, Any]) -> Choices:
    """A parameter with a default is held at it, unless it is bounded. A missing or infinite bound keeps the spec's."""
    held = {}
    for name, value in fixed.items():
        parameter = named(name, parameters)
        held[parameter.name] = _inside(parameter, value)
    ranges = {}
    for name, pair in bounds.items():
        parameter = named(name, parameters)
        if parameter.measured:
            raise InputError.of("measured_has_no_bounds", name=name)
        if np.shape(pair) != (2,) or parameter.name in held:
            raise InputError.of("unusable_bounds", name=name)
        ranges[parameter.name] = _bounded(parameter, *pair)
    defaults = {
        parameter.name: parameter.default
        for parameter in parameters
        if parameter.default is not None and parameter.name not in ranges
    }
    return Choices(defaults | held, ranges)


def ranges_of(parameters: Sequence[Parameter], choices: Choices, gravimetric: bool) -> dict[str, Range]:
    """Both ends are equal for a fixed parameter."""
    ranges = {}
    for parameter in parameters:
        name = parameter.name
        if name in choices.fixed:
            ranges[name] = (choices.fixed[name], choices.fixed[name])
        elif name in choices.bounds:
            ranges[name] = choices.bounds[name]
        elif gravimetric and parameter.role:
            ranges[name] = _for_gravimetric_water(parameter)
        else:
            ranges[name] = parameter.fit
    return ranges


def leave_room(ranges: dict[str, Range], upper: str, lower: str, times: float = 1.0) -> None:
    """Narrow the range of `lower`, so that `upper` has room above `times` it whatever value it takes."""
    least, most = ranges[lower]
    top = ranges[upper][1] / times
    if top <= least:
        raise InputError.of("parameters_out_of_order", upper=upper, lower=lower)
    if least < most:
        just_below_top = top - 2 * _GAP * abs(top) - 2 * _LEAST_GAP if math.isfinite(top) else top
        halfway = (least + min(most, top)) / 2  # for a range that is narrower than the gap
        ranges[lower] = (least, max(min(most, just_below_top), halfway))


def just_above(value: Any) -> Any:
    return value + _GAP * np.abs(value) + _LEAST_GAP


def named(name: str, parameters: Sequence[Parameter]) -> Parameter:
    """By its name, which in Python may have an underscore after it, or as the saturated or the residual level."""
    by_role = {parameter.role: parameter for parameter in parameters if parameter.role in LEVELS}
    by_name = {parameter.name: parameter for parameter in parameters}
    found = by_name.get(str(name).removesuffix("_")) or by_role.get(name)
    if found is None:
        raise InputError.of("unknown_parameter", name=str(name), names=list(by_name))
    return found


def _inside(parameter: Parameter, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if math.isnan(number) or parameter.excludes(number):
        raise InputError.of("parameter_outside_domain", name=parameter.name, domain=parameter.domain, value=number)
    return number


def _bounded(parameter: Parameter, low: Any, high: Any) -> Range:
    # For a unit such as kPa**(-n), the spec's range is of a suction and the user's is of the parameter itself.
    usual_low, usual_high = _ANY_POSITIVE if callable(parameter.power) else parameter.fit
    is_open = (None, math.inf, -math.inf)
    low = usual_low if low in (*is_open, parameter.lower) else _inside(parameter, low)
    high = usual_high if high in (*is_open, parameter.upper) else _inside(parameter, high)
    if low >= high:
        raise InputError.of("empty_bounds", name=parameter.name, low=float(low), high=float(high))
    return low, high


def _for_gravimetric_water(parameter: Parameter) -> Range:
    """A spec's ranges are meant for volumes. A gram of clay or peat can hold several of water."""
    low, high = parameter.fit
    edge = parameter.upper if parameter.closed[1] else parameter.upper * (1 - _GAP)
    return low, max(high, min(_WETTEST_GRAVIMETRIC, edge))
