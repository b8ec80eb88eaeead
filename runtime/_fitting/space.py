"""A model's parameters in one fit, each fixed or free, and the way between them and the solver's coordinates."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from .._core.errors import InputError
from .._core.evaluator import Parameters
from .._core.types import Array, Range
from .._solver.minimise import Box
from .._solver.solution import Solution
from ..generated._model import LEVELS, RESIDUAL, SATURATED, Parameter
from .axes import Gap, Linear, OfSuction, axis_for
from .ranges import added_levels, checked_choices, just_above, leave_room, ranges_of

_COMPLEX_STEP = 1e-30  # so small that its square is lost in rounding


class Space:
    """Coordinates x have a row for each of the `axes`, and a column for each problem.

    A model that is `scaled` gets the two levels as well. They have no axes, since they are solved exactly.
    The parameters named in `evenly` move by even steps, whatever their range. Those in `at_points` are measured,
    and come with the data. Any other measured one must be held.
    """

    def __init__(
        self,
        declared: Sequence[Parameter],
        *,
        scaled: bool,
        gravimetric: bool = False,
        fixed: Mapping[str, float] | None = None,
        bounds: Mapping[str, Range] | None = None,
        evenly: Collection[str] = (),
        at_points: Collection[str] = (),
    ) -> None:
        self.declared = tuple(declared)
        parameters = [*declared, *(added_levels(gravimetric) if scaled else ())]
        choices = checked_choices(parameters, fixed or {}, bounds or {})
        ranges = ranges_of(parameters, choices, gravimetric)
        for parameter in reversed(declared):  # so that the first of a chain leaves room for all the rest
            if parameter.above:
                leave_room(ranges, parameter.name, parameter.above, parameter.above_times)
        if scaled:
            leave_room(ranges, SATURATED, RESIDUAL)

        self.fixed = choices.fixed
        known = {*self.fixed, *at_points}
        moving = {parameter.name: parameter for parameter in declared if parameter.name not in known}
        if unknown := [name for name, parameter in moving.items() if parameter.measured]:
            raise InputError.of("measured_only_in_fit", name=unknown[0])
        leaders = {name for name, parameter in moving.items() if not callable(parameter.power)}
        self.axes = tuple(
            Linear(parameter, *ranges[name])
            if name in evenly
            else axis_for(parameter, ranges[name], name in choices.bounds, follows=parameter.above in leaders)
            for name, parameter in moving.items()
        )
        self.lower, self.upper = np.array([axis.ends for axis in self.axes], dtype=float).reshape(-1, 2).T

        self.level_ranges = np.array([ranges[name] for name in LEVELS], dtype=float) if scaled else None
        self.free_levels = tuple(name for name in LEVELS if scaled and name not in self.fixed)
        self.is_level_free = np.array([name in self.free_levels for name in LEVELS])
        self.free_level_ranges = np.array([ranges[name] for name in self.free_levels], dtype=float).reshape(-1, 2)
        self.free = (*(axis.name for axis in self.axes), *self.free_levels)
        """In the order of the solver's unknowns."""

        rows = list(enumerate(self.axes))
        # A unit such as kPa**(-n) needs n first.
        self._in_order = sorted(rows, key=lambda row: isinstance(row[1], OfSuction))
        self._with_varying_unit = [(row, axis) for row, axis in rows if isinstance(axis, OfSuction)]
        self._gaps = [(row, axis) for row, axis in rows if isinstance(axis, Gap)]
        self._to_be_raised = [(row, axis) for row, axis in rows if axis.parameter.above and not isinstance(axis, Gap)]

    def values(self, x: Array) -> dict[str, Any]:
        """Every declared parameter, and any fixed level."""
        values: dict[str, Any] = dict(self.fixed)
        for row, axis in self._in_order:
            values[axis.name] = axis.value(x[row], values)
        return values

    def solved(self, solution: Solution) -> dict[str, Array]:
        """Every parameter, the levels too, as an array over the problems."""
        values = self.values(solution.x) | dict(zip(self.free_levels, solution.linear, strict=True))
        return {name: np.broadcast_to(value, solution.sse.shape) for name, value in values.items()}

    def coordinates(self, values: Parameters) -> Array:
        """The inverse of `values`, within the bounds."""
        if not self.axes:
            return np.empty((0, 1))
        rows = [axis.coordinate(np.atleast_1d(values[axis.name]), values) for axis in self.axes]
        return self._clipped(np.array(np.broadcast_arrays(*rows)))

    def box(self, count: int) -> Box:
        """The bounds for each of `count` problems, as new arrays that the caller may narrow."""
        return self.lower[:, None].repeat(count, axis=1), self.upper[:, None].repeat(count, axis=1)

    def feasible(self, x: Array) -> Array:
        return self.ordered(self._clipped(x))

    def ordered(self, x: Array) -> Array:
        """Raise each parameter that must be above another and is not."""
        for row, axis in self._to_be_raised:
            x, values = x.copy(), self.values(x)
            x[row] = np.maximum(x[row], axis.coordinate(just_above(axis.parameter.floor_at(values)), values))
        return x

    def chain(self, x: Array, values: Parameters) -> list[dict[str, Any]]:
        """For each axis, the derivative along it of each parameter that it moves."""
        rates = [{axis.name: axis.rate(x[row], values)} for row, axis in enumerate(self.axes)]
        for row, gap in self._gaps:
            for moved in (moved for moved in rates if gap.parameter.above in moved):
                moved[gap.name] = gap.pull(x[row], values) * moved[str(gap.parameter.above)]
        for row, axis in self._with_varying_unit:
            # Its value is exp(x * power), so it also moves with whatever moves the power.
            for moved in (moved for other, moved in zip(self.axes, rates, strict=True) if other is not axis):
                slope = sum(_slope_of_power(axis.parameter, values, name) * rate for name, rate in moved.items())
                moved[axis.name] = values[axis.name] * x[row] * slope
        return rates

    def _clipped(self, x: Array) -> Array:
        return np.clip(x, self.lower[:, None], self.upper[:, None])


def _slope_of_power(parameter: Parameter, values: Parameters, by: str) -> Any:
    """The power is a rational function, so a complex step gives its derivative exactly."""
    moved = {**values, by: values[by] + 1j * _COMPLEX_STEP}
    return np.imag(parameter.power_at(moved)) / _COMPLEX_STEP
