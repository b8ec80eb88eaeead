"""The suctions round which a formula changes. Searches along the curve are fine there, and coarse elsewhere."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI, Power, tidy
from .branches import Curve
from .solve import isolate


@dataclass(frozen=True)
class Landmark:
    """A suction, and the width in ln(psi) of the change there. Their signs do not count."""

    place: Expr
    width: Expr


_USUAL_SUCTIONS = (Landmark(sp.S.One, sp.Integer(2)), Landmark(sp.Integer(1000), sp.S.One))


def of(curve: Curve) -> tuple[Landmark, ...]:
    """Read them off the parts of the formula that are powers, logarithms or lines in suction."""
    found = [mark for branch in curve.branches for mark in _within(branch.value, sp.S.One)]
    return tuple(dict.fromkeys(found)) or _USUAL_SUCTIONS


def _within(node: Expr, level: Expr) -> Iterator[Landmark]:
    """`level` is what the node is added to, and so the size at which it begins to matter."""
    if not node.has(PSI):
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


def _is_a_difference(node: Expr) -> bool:
    return node.is_Add and node.has(PSI) and any(term.could_extract_minus_sign() for term in node.args)


def _where(node: Expr, target: Expr, rate: Expr) -> Iterator[Landmark]:
    place = isolate(node, target)
    if place is not None and place != 0 and not place.has(sp.zoo, sp.nan):
        yield Landmark(tidy(place), tidy(1 / rate))
