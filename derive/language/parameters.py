"""Read the parameters of a spec or a claim: their bounds, units, fit ranges and declared roles."""

import graphlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp
from sympy import Expr

from ..maths import precise
from . import formula, unit_text
from .document import Node, words
from .domain import Variable
from .model import LEVELS, Parameter

NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
SCALES = (1e-4, 1e7)
"""In kPa: where a fit looks for a parameter that has a unit, from gravel's air entry to beyond oven-dry."""

_NEAREST_SHAPE, _FARTHEST_SHAPE = 1e-3, 100
"""How far from its bound a fit looks for a parameter that has no unit."""
_LARGEST_POWER = 25  # of kPa, at which SCALES still gives floats
_BOUNDS = ("above", "at_least", "below", "at_most")
_USED_BY_GENERATED_CODE = ("psi", "np", "special", "partial", "Parameter", "effective_saturation")
_RESERVED = {*_USED_BY_GENERATED_CODE, *formula.RESERVED}


def check_name(name: str, node: Node, taken: Mapping[str, Expr]) -> None:
    if not NAME.fullmatch(name) or name.endswith("_"):
        raise node.at_key(f"{name!r} is not a usable name: start with a letter, then use a-z, 0-9 and inner _")
    if name in _RESERVED or name in taken:
        raise node.at_key(f"the name '{name}' already has a meaning; choose another")


def read_definitions(
    node: Node | None, names: Mapping[str, Expr], functions: formula.Functions = formula.FUNCTIONS
) -> dict[str, Expr]:
    """Named sub-expressions, each of which may use those before it."""
    definitions: dict[str, Expr] = {}
    for name, entry in node.mapping().items() if node else ():
        check_name(name, entry, names)
        definitions[name] = entry.expression({**names, **definitions}, functions)
    return definitions


def read_all(node: Node, outer: Mapping[str, Expr]) -> tuple[Variable, ...]:
    """Parameters, whose bounds may use `outer` names and earlier parameters."""
    symbols = {name: sp.Symbol(name, real=True) for name in node.mapping()}
    earlier = dict(outer)
    variables = []
    for name, entry in node.mapping().items():
        check_name(name, entry, earlier)
        variables.append(read_one(symbols[name], entry, earlier, symbols))
        earlier[name] = symbols[name]
    try:
        graphlib.TopologicalSorter({variable.symbol: variable.needs for variable in variables}).prepare()
    except graphlib.CycleError:
        raise node.at_key("the parameters' units and bounds depend on each other in a circle") from None
    _check_measured_stand_alone(variables, node)
    return tuple(variables)


def _check_measured_stand_alone(variables: Sequence[Variable], node: Node) -> None:
    """A measured parameter differs from point to point, so no bound or unit can tie it to a fitted one."""
    measured = {variable.symbol for variable in variables if variable.parameter.measured}
    for variable, entry in zip(variables, node.mapping().values(), strict=True):
        if variable.needs and (involved := measured & {variable.symbol, *variable.needs}):
            name = min(map(str, involved))
            raise entry.at_key(f"{name} is measured, so no bound or unit can tie it to another parameter; use numbers")


def read_one(symbol: sp.Symbol, node: Node, earlier: Mapping[str, Expr], every: Mapping[str, Expr]) -> Variable:
    """Its bounds may name `earlier` parameters, and its unit any of `every` one."""
    entries = node.mapping((), (*_BOUNDS, "unit", "fit", "default", "role", "description", "measured"))
    bounds = _read_bounds(node, earlier, every)
    lower = bounds.get("above", bounds.get("at_least"))
    upper = bounds.get("below", bounds.get("at_most"))
    is_measured = "measured" in entries and entries["measured"].truth()
    others = {name: other for name, other in every.items() if other != symbol}
    unit, power = unit_text.read(entries.get("unit"), others, is_measured)
    times, other = (lower or sp.S.Zero).as_coeff_Mul()
    names_another = other.is_Symbol and times >= 1

    parameter = Parameter(
        name=symbol.name,
        fit=SCALES,
        lower=_number_or(lower, -math.inf),
        upper=_number_or(upper, math.inf),
        closed=("at_least" in bounds, "at_most" in bounds),
        above=other.name if names_another else None,
        above_times=float(times) if names_another else 1.0,
        unit=unit,
        power=float(power) if power.is_number else partial(_power_at, power),
        role=entries["role"].choice(LEVELS) if "role" in entries else None,
        description=words(entries.get("description")),
        measured=is_measured,
    )
    if parameter.lower >= parameter.upper:
        raise node.at_key(f"the bounds of {symbol} leave no value")

    if "fit" in entries:
        fit = _read_range(entries["fit"], parameter)
    else:
        # Whatever bounds it from below is taken to be positive.
        fit = _default_range(parameter if lower is None or lower.is_number else replace(parameter, lower=0.0))
    default = _read_value(entries["default"], parameter) if "default" in entries else None
    return Variable(replace(parameter, fit=fit, default=default), symbol, lower, upper, power)


def _read_bounds(node: Node, earlier: Mapping[str, Expr], every: Mapping[str, Expr]) -> dict[str, Expr]:
    entries = {key: entry for key, entry in node.mapping().items() if key in _BOUNDS}
    for strict, loose in (("above", "at_least"), ("below", "at_most")):
        if strict in entries and loose in entries:
            raise node.at_key(f"give '{strict}' or '{loose}', not both")
    for entry in entries.values():
        if later := formula.names_in(entry.text()) & (every.keys() - earlier.keys()):
            raise entry.place.error(f"a bound can name only an earlier parameter; declare {min(later)} first")
    return {key: entry.expression(earlier) for key, entry in entries.items()}


def _number_or(bound: Expr | None, otherwise: float) -> float:
    return float(precise.value(bound, {})) if bound is not None and bound.is_number else otherwise


def _read_value(node: Node, parameter: Parameter) -> float:
    value = node.number()
    if parameter.excludes(value):
        raise node.place.error(f"{value:g} is outside the bounds of {parameter.name}")
    return value


def _read_range(node: Node, parameter: Parameter) -> tuple[float, float]:
    ends = [_read_value(end, parameter) for end in node.items()]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise node.place.error("a fit range is [lowest, highest]")
    return ends[0], ends[1]


def _default_range(parameter: Parameter) -> tuple[float, float]:
    if callable(parameter.power):
        return SCALES
    floor, ceiling = parameter.lower, parameter.upper
    if parameter.power != 0:
        power = max(-_LARGEST_POWER, min(_LARGEST_POWER, parameter.power))
        low, high = sorted(float(f"{scale**power:.3g}") for scale in SCALES)
        low = floor + low if floor >= low else low
        high = min(high, ceiling * (1 - 1e-6))
        if 0 < low < high:
            return low, high

    is_bounded = math.isfinite(floor) and math.isfinite(ceiling)
    margin = _NEAREST_SHAPE * (ceiling - floor) if is_bounded else _NEAREST_SHAPE
    lowest = floor if parameter.closed[0] else floor + margin
    highest = ceiling if parameter.closed[1] else ceiling - margin
    if is_bounded:
        return lowest, highest
    if math.isfinite(floor):
        return lowest, floor + _FARTHEST_SHAPE
    if math.isfinite(ceiling):
        return ceiling - _FARTHEST_SHAPE, highest
    return -_FARTHEST_SHAPE, _FARTHEST_SHAPE


def _power_at(power: Expr, values: Mapping[str, Any]) -> float:
    return float(precise.value(power, {symbol: values[symbol.name] for symbol in power.free_symbols}))
