"""Prove two expressions equal over a domain, by bringing their difference to a normal form.

Logarithms are split over positive irreducible factors, and exponentials over the terms of their arguments.
What is left is a rational function of symbols, which is zero only if its expanded numerator is.
Every step is an identity, so a proof is sound; failing to find one shows nothing.
"""

from functools import cache
from typing import Any

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths.algebra import Power, inert, native
from ..maths.budget import STEP, attempt
from ..maths.constants import written_out
from . import operators


def equal(left: Expr, right: Expr, domain: Domain) -> bool:
    def work() -> bool:
        apart = [written_out(side).replace(operators.limit, _with_own_variable) for side in (left, right)]
        sides = [_without_limits(_decided(side, domain).xreplace(domain.unbounded)) for side in apart]
        form = _NormalForm()
        if _is_zero(form.of(sides[0]) - form.of(sides[1])):
            return True
        positive = all(domain.sign(side) == 1 for side in (left, right))
        return positive and _is_zero(form.log(sides[0]) - form.log(sides[1]))

    return bool(attempt(work, 5 * STEP))


def _decided(expression: Expr, domain: Domain) -> Expr:
    """Choose the branch of each piecewise part, where the domain decides its conditions."""

    def decide(relation: Any) -> Any:
        sign = domain.sign(relation.lhs - relation.rhs)
        return relation if sign is None else relation.func(sign, 0)

    return expression.replace(lambda node: isinstance(node, sp.Rel), decide)


def _with_own_variable(inner: Expr, variable: Expr, target: Expr) -> Expr:
    """The bounds of the parameter of that name do not hold for it."""
    own = sp.Symbol(f"{variable}_", positive=True)
    return operators.limit(inner.xreplace({variable: own}), own, target)


def _without_limits(expression: Expr) -> Expr:
    return expression.replace(operators.limit, _limit)


@cache
def _limit(inner: Expr, variable: Expr, target: Expr) -> Expr:
    """Where sympy finds none, the limit stays as it is."""

    def in_the_end(relation: Any) -> Any:
        gap = sp.limit(native(relation.lhs - relation.rhs), variable, target)
        return relation.func(gap, 0) if gap.is_extended_nonzero else relation

    unknown = operators.limit(inner, variable, target)
    try:
        inner = inner.replace(lambda node: isinstance(node, sp.Rel) and node.has(variable), in_the_end)
        if inner.has(sp.Piecewise, operators.Operator):  # sympy would take a wrong piece without a word
            return unknown
        # It finds the limit of a sum of logarithms far sooner than that of the product within.
        found = sp.limit(sp.expand_log(native(inner)), variable, target)
    except (TypeError, ValueError, sp.PoleError):
        return unknown
    return unknown if found.has(sp.Limit, sp.AccumBounds, sp.nan, sp.zoo, sp.oo, -sp.oo) else inert(found)


def _is_zero(expression: Expr) -> bool:
    return bool(sp.expand(sp.together(expression).as_numer_denom()[0]) == 0)


class _NormalForm:
    def __init__(self) -> None:
        self.symbols: dict[tuple[Any, ...], Expr] = {}
        self.logs: dict[Expr, Expr] = {}  # symbol: its argument
        self.exponentials: dict[Expr, Expr] = {}

    def symbol(self, *key: Any, positive: bool | None = None) -> Expr:
        assumptions = {"positive": True} if positive else {"real": True}
        return self.symbols.setdefault(key, sp.Symbol(f"_g{len(self.symbols):03}", **assumptions))

    def of(self, node: Expr) -> Expr:
        if node.is_Rational or node.is_Symbol:
            return node
        if node == sp.pi:
            return self.symbol(node, positive=True)
        if node.is_Add or node.is_Mul:
            return node.func(*map(self.of, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return self.of(node.base) ** node.exp
        if node == sp.E or node.is_Pow or isinstance(node, Power | sp.exp):
            return self.exp(self.log(node))
        if isinstance(node, sp.log):
            return self.log(node.args[0])
        if isinstance(node, sp.erfc):
            return 1 - self.of(sp.erf(node.args[0]))
        if not node.is_Function or isinstance(node, sp.Piecewise | operators.Operator):
            return self.symbol(node)
        return self.symbol(node.func, *(sp.cancel(self.of(argument)) for argument in node.args))

    def log(self, node: Expr) -> Expr:
        if node == sp.E:
            return sp.S.One
        if isinstance(node, sp.exp):
            return self.of(node.args[0])
        if isinstance(node, Power) or (node.is_Pow and not node.exp.is_Integer):
            return self.of(node.args[1]) * self.log(node.args[0])
        number, product = sp.factor(sp.together(self.of(node))).as_coeff_Mul()
        powers = [factor.as_base_exp() for factor in sp.Mul.make_args(product) if factor != 1]
        positive = [(base, k) for base, k in powers if base.is_positive]
        unsure = sp.sign(number) * sp.Mul(*(base**k for base, k in powers if not base.is_positive))
        factors = [*sp.factorrat(abs(number), limit=1000).items(), *positive, (unsure, 1)]
        return sp.Add(*(k * self._log_of_irreducible(sp.S(base)) for base, k in factors if base != 1))

    def _log_of_irreducible(self, base: Expr) -> Expr:
        if base in self.exponentials:
            return self.exponentials[base]
        symbol = self.symbol(sp.log, base, positive=(base - 1).is_positive)
        self.logs[symbol] = base
        return symbol

    def exp(self, argument: Expr) -> Expr:
        result = sp.S.One
        for term in self._terms(argument):
            number, rest = term.as_coeff_Mul()
            if rest in self.logs and number.q <= 2:
                result *= self.logs[rest] ** number
            else:
                symbol = self.symbol(sp.exp, rest, positive=True)
                self.exponentials[symbol] = rest
                result *= (
                    symbol**number if number.q <= 12 and abs(number) < 100 else self.symbol(sp.exp, term, positive=True)
                )
        return result

    def _terms(self, argument: Expr) -> list[Expr]:
        """Additive terms that do not depend on how the argument was written."""
        numerator, denominator = sp.cancel(sp.together(argument)).as_numer_denom()
        terms = []
        for logs, part in sp.collect(sp.expand(numerator), list(self.logs), evaluate=False).items():
            top, bottom = sp.cancel(part / denominator).as_numer_denom()
            try:
                whole, remainder = sp.div(top, bottom, domain=sp.QQ)
            except sp.polys.polyerrors.BasePolynomialError:
                whole, remainder = sp.S.Zero, top
            content, bottom = bottom.as_content_primitive()
            terms += [logs * term for term in sp.Add.make_args(sp.expand(whole))]
            terms += [logs * term / content / bottom for term in sp.Add.make_args(sp.expand(remainder))]
        return [term for term in terms if term != 0]
