"""integral(f, x, from, to) in a spec."""

from collections.abc import Iterator
from typing import Any

import sympy as sp
from sympy import Expr

from ..maths import operations, precise
from ..maths.algebra import PSI, Power, all_terms, tidy
from ..maths.isolating import isolate
from ..maths.operations import SUCTION, Operation
from . import formula
from .domain import Domain

_SAMPLES = 12


class Integrals(formula.Binder):
    """Builds those of one spec, and numbers them for the generated code."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        self._names: dict[Expr, str] = {}

    def __call__(self, integrand: Expr, variable: Expr, low: Expr, high: Expr) -> Expr:
        if any(part.has(Operation) for part in (integrand, low, high)):
            raise ValueError("an integral cannot hold another")
        if any(limit.has(formula.INFINITY) and abs(limit) != formula.INFINITY for limit in (low, high)):
            raise ValueError("an infinite limit is inf or -inf, with no arithmetic")
        low, high = (limit.xreplace({formula.INFINITY: sp.oo}) for limit in (low, high))
        if variable != PSI:
            integrand = integrand.xreplace({PSI: SUCTION})
        if self._may_be_negative(low) or self._may_be_negative(high):
            # An operation's variable is positive, so x becomes the logarithm of that.
            integrand = integrand.xreplace({variable: sp.log(PSI)}) / PSI
            low, high = (sp.exp(limit) if limit.is_infinite else Power(sp.E, limit) for limit in (low, high))
        else:
            integrand = integrand.xreplace({variable: PSI})
        return sp.Add(*(self._of(term, low, high) for term in _apart_from_suction(integrand)))

    def _may_be_negative(self, limit: Expr) -> bool:
        return not (limit.is_extended_nonnegative or self._domain.sign(limit) == 1)

    def _of(self, integrand: Expr, low: Expr, high: Expr) -> Expr:
        """An integrand in pieces makes an integral for each."""
        integrand = integrand.replace(lambda node: isinstance(node, sp.Min | sp.Max | sp.Abs), _as_pieces)
        if relations := integrand.atoms(sp.Rel):
            return self._on_both_sides(min(relations, key=sp.count_ops), integrand, low, high)
        shape = integrand.as_independent(PSI, as_Add=False)[1]
        name = self._names.setdefault(shape, f"integral_{len(self._names) + 1}" if self._names else "integral")
        return operations.integral(name, integrand, low, high)

    def _on_both_sides(self, relation: Any, integrand: Expr, low: Expr, high: Expr) -> Expr:
        if_so, if_not = (integrand.xreplace({relation: holds}) for holds in (sp.true, sp.false))
        if not relation.has(PSI):
            condition = relation.xreplace({SUCTION: PSI})
            return sp.Piecewise((self._of(if_so, low, high), condition), (self._of(if_not, low, high), True))
        corner, holds_below = self._corner(relation)
        below, above = (if_so, if_not) if holds_below else (if_not, if_so)
        sides = [self._ordered(limit, corner) for limit in (low, high)]
        return self._of(below, sides[0][0], sides[1][0]) + self._of(above, sides[0][1], sides[1][1])

    def _corner(self, relation: Any) -> tuple[Expr, bool]:
        """Where the comparison changes, and whether it holds before that."""
        corner = isolate(relation.lhs - relation.rhs, sp.S.Zero)
        if corner is not None and self._domain.sign(corner) == 1:
            points = [{**point, SUCTION: precise.mp.one} for point in self._domain.samples(_SAMPLES)]
            sides = {
                tuple(precise.value(relation, {**point, PSI: precise.value(corner, point) * step}) for step in (0.5, 2))
                for point in points
            }
            if sides in ({(True, False)}, {(False, True)}):
                return tidy(corner).xreplace({SUCTION: PSI}), (True, False) in sides
        raise ValueError("no formula was found for where the integrand's pieces meet; write the condition as x < ...")

    def _ordered(self, limit: Expr, corner: Expr) -> tuple[Expr, Expr]:
        """The lesser and the greater."""
        sign = 1 if limit == sp.oo else None if limit.has(sp.Min, sp.Max) else self._domain.sign(limit - corner)
        if sign is None:
            return sp.Min(limit, corner), sp.Max(limit, corner)
        return (corner, limit) if sign == 1 else (limit, corner)


def _as_pieces(node: Expr) -> Expr:
    first, *rest = node.args
    if isinstance(node, sp.Abs):
        return sp.Piecewise((first, first > 0), (-first, True))
    other = rest[0] if len(rest) == 1 else _as_pieces(node.func(*rest, evaluate=False))
    return sp.Piecewise((first, first < other if isinstance(node, sp.Min) else first > other), (other, True))


def _apart_from_suction(integrand: Expr) -> Iterator[Expr]:
    """As terms in which suction is only a factor, if there are such. Those are integrated once for a whole curve."""
    if integrand.has(SUCTION):
        terms = all_terms(sp.expand_mul(integrand, deep=False))
        if not any(term.as_independent(PSI, as_Add=False)[1].has(SUCTION) for term in terms):
            yield from terms
            return
    yield integrand
