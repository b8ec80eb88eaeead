"""A result and the user's inputs, from which any definition is worked out."""

import difflib
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._core import catalogue, modules
from .._core.errors import InputError
from .._core.types import Array, Flags, PathLike
from .._messages import Message
from .._retention.comparison import compare
from .._retention.results import FitResult
from .._retention.verdict import Comparison, points_of, posterior_of
from ..generated import _properties as built_in
from ..generated._properties import Definition
from .curves import Curves, Drawn, NearFit, Spread
from .soil import Lacking, Soil, outside_bounds

Result = FitResult | Comparison


class WorkedOut(NamedTuple):
    """Each array has an entry for each suction, or just one."""

    spread: Spread
    is_extrapolated: Flags
    inputs: dict[str, float]


class Source:
    def __init__(self, result: Result, inputs: Mapping[str, Any], definitions: Iterable[Definition]) -> None:
        """`inputs` may be any of the shared ones, or of those that the `definitions` declare."""
        if not isinstance(result, FitResult | Comparison):
            raise InputError.of("no_curve_to_work_on", type=type(result).__name__)
        self.result = result
        self.points = result if isinstance(result, FitResult) else points_of(result)
        self.inputs = checked(inputs, definitions)
        self.remarks: list[Message] = []
        self.curves = self._possible_curves()

    def work_out(self, definition: Definition, *arguments: Array) -> WorkedOut:
        """Raises Lacking where that cannot be done."""
        soil = Soil(self.curves, self.points.kind, self.points.suction, definition.inputs, self.inputs)
        with np.errstate(all="ignore"):
            values = soil.work_out(definition.formulas, *arguments)
            shape = np.broadcast_shapes(self.curves.saturated.shape, *(own.shape for own in arguments))
            spread = self.curves.spread(np.broadcast_to(values, shape).astype(float), definition.parameter)
        if not np.isfinite(spread.value).all():
            raise Lacking.of("no_finite_value")
        if np.any(definition.parameter.excludes(spread.value)):
            outside = spread.value[definition.parameter.excludes(spread.value)]
            raise Lacking.of("value_outside_bounds", domain=definition.parameter.domain, value=float(outside[0]))
        return WorkedOut(spread, np.broadcast_to(soil.is_extrapolated, spread.value.shape), soil.used)

    def follow(self, definition: Definition, suction: Array, chi: Array) -> Array:
        """A formula of the envelope. It does not read the curve, so it takes any values of chi."""
        soil = Soil(self.curves, self.points.kind, self.points.suction, definition.inputs, self.inputs)
        return soil.work_out(definition.formulas, suction, chi) + 0.0  # never -0

    def _possible_curves(self) -> Curves:
        if isinstance(self.result, FitResult):
            return NearFit(self.result)
        if posterior := posterior_of(self.result):
            return Drawn(posterior)
        self.remarks.append(Message("compared_again"))
        fit = self.result.results[0]
        self.result = compare(fit.suction, fit.water, weights=fit.weights, kind=fit.kind)
        return self._possible_curves()


def find(name: PathLike, table: str) -> Definition:
    """A built-in definition of the table PROPERTIES or STRENGTH, or that of a user's YAML file."""
    known: dict[str, Definition] = getattr(built_in, table)
    text = os.fspath(name) if isinstance(name, str | os.PathLike) else repr(name)
    if catalogue.is_spec_file(text):
        own = getattr(modules.definition(Path(text)), table)
        if not own:
            raise InputError.of("not_a_property" if table == "PROPERTIES" else "not_a_chi", place=text)
        return own[Path(text).stem]
    if text not in known:
        raise InputError.of("unknown_definition", name=text, names=list(known))
    return known[text]


def checked(inputs: Mapping[str, Any], definitions: Iterable[Definition]) -> dict[str, float]:
    """None stands for an input that was not given."""
    declared = built_in.INPUTS | {name: own for definition in definitions for name, own in definition.inputs.items()}
    numbers = {}
    for name, value in inputs.items():
        if name not in declared:
            nearest = difflib.get_close_matches(name, declared, n=1)
            raise InputError.of("unknown_input", name=name, names=nearest or list(declared))
        if value is not None:
            numbers[name] = _number(name, value)
    for name, number in numbers.items():
        if declared[name].parameter.excludes(number):
            raise InputError(outside_bounds(declared[name].parameter, number))
    return numbers


def _number(name: str, value: Any) -> float:
    try:
        number = float(value) if np.ndim(value) == 0 else math.nan
    except (TypeError, ValueError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError.of("not_a_number", place=name, text=str(value))
    return number
