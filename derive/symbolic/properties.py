"""Put a property in terms of the curve as it was measured, and carry out its slopes and solutions."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.files import Place
from ..language.properties import KINDS, Definition, Input, Integral, LogSlope, Solve, terms
from ..maths.algebra import PSI, inert
from .solve import solve_equations

Slope = sp.Function("slope")
"""slope(x) is that of the water content against ln(psi), at the suction x."""
STEEPEST_SLOPE = sp.Symbol("steepest_slope", real=True)
"""That at the inflection. It has a name of its own, since a corner has a slope on each side."""
RUNNING = sp.Symbol("suction", positive=True)
"""The variable of an integral."""

ByKind = dict[str, Expr]
"""A formula for each kind of water content that has one."""


@dataclass(frozen=True)
class DerivedInput:
    declared: Input
    defaults: list[ByKind]


@dataclass(frozen=True)
class Derived:
    definition: Definition
    formulas: ByKind
    inputs: list[DerivedInput]
    """Those that it uses, directly or through a default or a bound."""


def derive(definition: Definition, varies: bool) -> Derived:
    """`varies` says whether it is a function of suction."""
    formulas = _by_kind(definition.expression, definition.place)
    if not varies and any(formula.has(PSI) for formula in formulas.values()):
        raise definition.place.error("a property is one number, so psi can stand only in a slope, integral or solution")
    return Derived(definition, formulas, _used(formulas, definition.inputs))


def derive_parts(definition: Definition) -> dict[str, Expr]:
    """Those of its `where` that are the same for every kind of curve."""
    by_kind = {name: _by_kind(part, definition.place) for name, part in definition.parts.items()}
    return {name: own[KINDS[0]] for name, own in by_kind.items() if holds_for_any_kind(own)}


def holds_for_any_kind(formulas: ByKind) -> bool:
    return len(formulas) == len(KINDS) and len(set(formulas.values())) == 1


def derive_input(declared: Input) -> DerivedInput:
    defaults = [_by_kind(default, declared.place) for default in declared.defaults]
    if any(formula.has(PSI) for default in defaults for formula in default.values()):
        raise declared.place.error("a default cannot vary with suction")
    return DerivedInput(declared, defaults)


def _used(formulas: ByKind, inputs: Mapping[str, Input]) -> list[DerivedInput]:
    names = _names_in(formulas)
    used = []
    for name, declared in reversed(list(inputs.items())):  # each needs only those before it
        if name in names:
            used.append(derive_input(declared))
            names = names.union(*map(_names_in, used[-1].defaults), [declared.parameter.above or name])
    return used[::-1]


def _names_in(formulas: ByKind) -> set[str]:
    return {symbol.name for formula in formulas.values() for symbol in formula.free_symbols}


def _by_kind(expression: Expr, place: Place) -> ByKind:
    shared = {sp.Function(name): formulas for name, formulas in terms().functions.items()}
    called = {function: formulas for function, formulas in shared.items() if expression.has(function)}
    derived = {}
    for kind in KINDS:
        if all(kind in formulas for formulas in called.values()):
            written_out = expression
            for function, formulas in called.items():
                written_out = written_out.replace(function, sp.Lambda(PSI, formulas[kind]))
            derived[kind] = _carried_out(written_out, place)
    return derived


def _carried_out(expression: Expr, place: Place) -> Expr:
    def operate(node: Expr) -> Expr:
        if node.func == LogSlope:
            return _log_slope(node.args[0], node.args[1], place)
        first, second, *rest = node.args
        if (rest[0] if node.func == Solve else second) != PSI:
            raise place.error(f"the variable of {node.func} must be psi")
        if node.func == Solve:
            return _solution(first - second, place)
        if first.has(Integral):
            raise place.error("an integral cannot hold another")
        return Integral(first.xreplace({PSI: RUNNING}), RUNNING, *rest)

    return expression.replace(lambda node: node.func in (LogSlope, Solve, Integral), operate)


def _log_slope(formula: Expr, suction: Expr, place: Place) -> Expr:
    """By the chain rule, through each place at which the formula reads the curve."""
    readings = {call: sp.Dummy(real=True) for call in _calls(formula) if call.has(PSI)}
    if any(call.func.__name__ != "water" or _calls(call.args[0]) & readings.keys() for call in readings):
        raise place.error("log_slope can pass only through the water content, and not through another use of the curve")
    plain = formula.xreplace(readings)
    slope = PSI * plain.diff(PSI)
    for call, symbol in readings.items():
        [at] = call.args
        slope += plain.diff(symbol) * Slope(at) * sp.cancel(PSI * at.diff(PSI) / at)
    restored = inert(slope).xreplace({symbol: call for call, symbol in readings.items()})
    return restored.xreplace({PSI: suction}).xreplace({Slope(sp.Symbol("inflection", real=True)): STEEPEST_SLOPE})


def _solution(difference: Expr, place: Place) -> Expr:
    """In closed form, with each reading of the curve as a known number."""
    known = {
        call: sp.Symbol(f"known_{number}", real=True) for number, call in enumerate(sp.ordered(_calls(difference)))
    }
    if any(call.has(PSI) for call in known):
        raise place.error("solve needs a closed form, so the curve cannot be read at the unknown psi")
    root = solve_equations([difference.xreplace(known)], [PSI], place)[PSI]
    return root.xreplace({symbol: call for call, symbol in known.items()})


def _calls(expression: Expr) -> set[Expr]:
    return expression.atoms(sp.core.function.AppliedUndef)
