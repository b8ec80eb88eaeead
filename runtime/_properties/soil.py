"""What a generated formula reads: the curve and the inputs."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._core import tangents
from .._core.errors import InputError
from .._core.types import Array
from .._messages import Message
from ..generated._model import Parameter
from ..generated._properties import INPUTS, ByKind, Input
from .curves import Curves

_FARTHEST = math.asinh(33)  # an integral reaches 33 in ln(suction) to each side of the inflection
_PANELS, _NODES = (
    24,
    6,
)  # of Gauss and Legendre on each side. They are narrowest at the inflection, which may be a corner.
_NEGLIGIBLE = 1e-5  # the share of an integral in its last panel, above which it has not converged
_ROUNDING = 1 + 1e-9


class Lacking(InputError):
    """A formula cannot be worked out for this curve with these inputs. Others may be."""


class Soil:
    """It serves one formula, and notes whether that reads the curve beyond the `measured` suctions."""

    def __init__(
        self, curves: Curves, kind: str, measured: Array, declared: Mapping[str, Input], given: Mapping[str, float]
    ) -> None:
        self._curves, self._kind, self._measured = curves, kind, measured
        self._declared, self._given = declared, given
        self._inputs: dict[str, Any] = {}
        self.used: dict[str, float] = {}
        """The inputs that the formula has read."""
        self.is_extrapolated: Any = np.False_

    def work_out(self, formulas: ByKind, *arguments: Any) -> Any:
        if self._kind not in formulas:
            raise Lacking.of("needs_degree_of_saturation")
        return formulas[self._kind](self, *arguments)

    def input(self, name: str) -> Any:
        value = self._value_of(name)
        self.used[name] = self._typical(value).item()
        return value

    @property
    def saturated(self) -> Array:
        self._note(0)
        return self._curves.saturated

    @property
    def residual(self) -> Array:
        if self._curves.residual is None:
            raise Lacking.of("no_residual_level")
        return self._curves.residual

    @property
    def air_entry(self) -> Array:
        self._note_landmark(self._curves.air_entry)
        return self._curves.air_entry

    @property
    def inflection(self) -> Array:
        self._note_landmark(self._curves.inflection)
        return self._curves.inflection

    @property
    def steepest_slope(self) -> Array:
        self._note_landmark(self._curves.inflection)
        return self._curves.steepest_slope

    def water(self, suction: Any) -> Array:
        return self._curves.water(self._read_at(suction))

    def slope(self, suction: Any) -> Array:
        return self._curves.slope(self._read_at(suction))

    def relative_conductivity(self, suction: Any) -> Array:
        return self._curves.relative_conductivity(self._read_at(suction))

    def flattened(self, share: Any) -> Array:
        return tangents.where_flattened(self._curves.slope, self.inflection, self.steepest_slope, share)

    def integral(self, integrand: Callable[[Array], Any], start: Any, end: Any) -> Array:
        """Over suction. It counts as reading the curve where half of it has accrued."""
        if np.broadcast_shapes(np.shape(start), np.shape(end), (1,))[-1] > 1:  # limits that vary with suction
            starts, ends = np.broadcast_arrays(np.atleast_2d(start), np.atleast_2d(end))
            each = zip(starts.T[..., None], ends.T[..., None], strict=True)
            return np.hstack([self.integral(integrand, *limits) for limits in each])
        suction, widths = _nodes(self._curves.inflection, start, end)
        noted = self.is_extrapolated
        parts = integrand(suction) * widths
        self.is_extrapolated = noted

        accrued = np.cumsum(abs(parts), axis=1)
        halfway = (accrued >= accrued[:, -1:] / 2).argmax(axis=1, keepdims=True)
        self._note(np.take_along_axis(suction, halfway, axis=1))
        total = parts.sum(axis=1, keepdims=True)
        in_first, in_last = (abs(parts[:, own]).sum(1, keepdims=True) for own in (slice(_NODES), slice(-_NODES, None)))
        outermost = np.equal(start, 0) * in_first + np.isinf(end) * in_last
        return np.where(outermost > _NEGLIGIBLE * accrued[:, -1:], np.sign(total) * np.inf, total)

    def _value_of(self, name: str) -> Array:
        if name not in self._inputs:
            value = self._given[name] if name in self._given else self._default(name)
            self._check(name, self._typical(value).item())
            self._inputs[name] = np.asarray(value, dtype=float)
        return self._inputs[name]

    def _default(self, name: str) -> Any:
        """Where every default lacks something, the user may give either that or this input itself."""
        further: list[str] = []
        for default in self._declared[name].defaults:
            try:
                return self.work_out(default)
            except Lacking as lack:
                further += lack.message.values.get("names", [])
        names = [*further, name]
        raise Lacking.of("needs_input", names=names, options=list(map(_as_option, names)))

    def _check(self, name: str, value: float) -> None:
        parameter = self._declared[name].parameter
        floor = -math.inf
        if parameter.above:
            floor = parameter.floor_at({parameter.above: self._typical(self._value_of(parameter.above))})
        if parameter.excludes(value) or value <= floor:
            refusal = InputError if name in self._given else Lacking
            raise refusal(outside_bounds(parameter, value))

    def _typical(self, values: Any) -> Array:
        values = np.atleast_2d(values)
        return values[0] if len(values) == 1 else self._curves.typical(values)

    def _read_at(self, suction: Any) -> Array:
        suction = np.atleast_2d(np.asarray(suction, dtype=float))
        if (suction < 0).any():
            raise Lacking.of("read_at_negative_suction", suction=float(suction.min()))
        self._note(suction)
        return suction

    def _note(self, suction: Any) -> None:
        """The saturated level counts as measured where some reading comes before the air entry."""
        if len(self._measured):
            typical = self._typical(suction)
            typical = np.where(typical == 0, self._typical(self._curves.air_entry), typical)
            self._note_outside(typical, self._measured.min())

    def _note_landmark(self, suction: Array) -> None:
        """A reading at zero suction does not help to place one."""
        if len(self._measured):
            self._note_outside(self._typical(suction), self._measured[self._measured > 0].min())

    def _note_outside(self, suction: Array, least: float) -> None:
        is_outside = (suction * _ROUNDING < least) | (suction > self._measured.max() * _ROUNDING)
        self.is_extrapolated = self.is_extrapolated | is_outside


def outside_bounds(parameter: Parameter, value: float) -> Message:
    return Message("input_outside_bounds", option_name=_as_option(parameter.name), domain=parameter.domain, value=value)


def _as_option(name: str) -> Message:
    """The command line has a flag for each shared input, and one more for all others."""
    kind = "shared_input" if name in INPUTS else "own_input"
    return Message(kind, name=name, flag=name.replace("_", "-"), words=name.replace("_", " "))


def _nodes(centre: Array, start: Any, end: Any) -> tuple[Array, Array]:
    """Suctions in ascending order, and the width of suction that each stands for."""
    first, last = (np.clip(np.arcsinh(np.log(limit / centre)), -_FARTHEST, _FARTHEST) for limit in (start, end))
    middle = np.clip(0, np.minimum(first, last), np.maximum(first, last))
    places, weights = np.polynomial.legendre.leggauss(_NODES)
    shares = ((np.arange(_PANELS)[:, None] + (places + 1) / 2) / _PANELS).ravel()
    weights = np.tile(weights / 2 / _PANELS, _PANELS)

    sides = ((first, middle - first), (middle, last - middle))
    graded = np.hstack([begin + length * shares for begin, length in sides])
    suction = centre * np.exp(np.sinh(graded))
    return suction, suction * np.cosh(graded) * np.hstack([length * weights for _, length in sides])
