"""The suctions round which a formula changes. Searches along the curve are fine there, and coarse elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI, Power, inert, tidy
from ..maths.isolating import isolate
from ..maths.operations import Inverse, Operation
from .branches import Curve


@dataclass(frozen=True)
class Landmark:
    """A suction, and the width in ln(psi) of the change there. Their signs do not count."""

    place: Expr
    width: Expr


_USUAL_ODDS = (sp.Rational(1, 50), sp.S.One, sp.Integer(50))
_USUAL_SUCTIONS = (Landmark(sp.S.One, sp.Integer(2)), Landmark(sp.Integer(1000), sp.S.One))


def of(curve: Curve) -> tuple[Landmark, ...]:
    return of_formulas([branch.value for branch in curve.branches])


def of_formulas(formulas: Sequence[Expr]) -> tuple[Landmark, ...]:
    """Read them off the parts that are powers, logarithms or lines in suction."""
    found = [mark for formula in formulas for mark in _within(formula, sp.S.One)]
    return tuple(dict.fromkeys(found)) or _USUAL_SUCTIONS


def _within(node: Expr, level: Expr) -> Iterator[Landmark]:
    """`level` is what the node is added to, and so the size at which it begins to matter."""
    if not node.has(PSI):
        return
    if isinstance(node, Operation):
        yield from _of_operation(node)
        return
    size = -node if node.could_extract_minus_sign() else node
    if node.count(PSI) == 1:
        slope = tidy(node.diff(PSI))
        if not (power := PSI * slope / node).has(PSI):  # (psi/a)**n
            yield from _where(size, level, rate=power)
            return
        if not (rate := PSI * slope).has(PSI) and not node.is_Add:  # n*log(psi/a)
            yield from _where(node, sp.S.Zero, rate)
            return
        if not slope.has(PSI) and node.is_Mul and (zero := isolate(node, sp.S.Zero)) is not None:  # (psi - a)/b
            yield Landmark(tidy(zero), sp.Min(1, sp.Abs(tidy(1 / (slope * zero)), evaluate=False)))
            yield Landmark(tidy(1 / slope), sp.S.One)
            return
        varying = node.as_independent(PSI, as_Add=False)[1]
        is_a_peak = node.is_Mul and level == 1 and varying.is_Pow and varying.exp > 1 and _passes_zero(varying.base)
        if is_a_peak:  # (psi - a)**2/b**2
            yield from _within(varying.base * Power(sp.Abs(node / varying), 1 / varying.exp), level)
        if node.is_Mul and isinstance(varying, Power) and _is_a_difference(varying.args[0]):  # k*(1/psi - 1/a)**n
            yield from _where(size, level, rate=varying.args[1])

    if isinstance(node, Power) and node.args[0] == sp.E and node.args[1].is_Add:
        for term in node.args[1].args:  # each is the exponent of a factor, whatever the others are
            yield from _within(term, sp.S.One)
    constant = node.as_independent(PSI)[0] if node.is_Add else sp.S.Zero
    constant = -constant if constant.could_extract_minus_sign() else constant
    for argument in node.args:
        is_bare_power = node.is_Mul and argument.free_symbols == {PSI} and not argument.is_Function
        if not is_bare_power:  # which sets no scale
            yield from _within(argument, constant if constant.free_symbols else sp.S.One)


def _of_operation(node: Operation) -> Iterator[Landmark]:
    """Those of an integrand at its limits, or the suctions at which an inverse has some usual values."""
    if not isinstance(node, Inverse):
        for limit in node.own_arguments:
            yield from _within(node.at(limit), sp.S.One)
            yield from _within(limit, sp.S.One)
        return
    by_variable = PSI * inert(node.formula.diff(PSI))
    for value in _USUAL_ODDS:
        yield Landmark(node.at(value), node.at(value, by_variable / node.formula))


def _passes_zero(node: Expr) -> bool:
    return isinstance(node, sp.log) or _is_a_difference(node)


def _is_a_difference(node: Expr) -> bool:
    return node.is_Add and node.has(PSI) and any(term.could_extract_minus_sign() for term in node.args)


def _where(node: Expr, target: Expr, rate: Expr) -> Iterator[Landmark]:
    place = isolate(node, target)
    if place is not None and place != 0 and not place.has(sp.zoo, sp.nan):
        yield Landmark(tidy(place), tidy(1 / rate))
