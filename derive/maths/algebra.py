"""Formulas as rational functions of their transcendental parts.

With each power, logarithm or special function taken as one symbol, polynomial algebra cancels exactly
what would cancel inexactly in floating point. It also always gives the same answer, unlike `simplify`.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import sympy as sp
from sympy import Expr

from . import factoring

PSI = sp.Symbol("psi", positive=True)
_LARGEST_WHOLE_POWER = 16
_MOST_TERMS = 100  # a longer polynomial is slow to factor, and would not come out shorter
_MOST_BITS = 200  # of a coefficient. Factoring needs a larger prime, and the search for one makes no calls to count.


class Power(sp.Function):
    """base**exponent for a positive base, which sympy neither splits nor merges. exp(x) is Power(E, x)."""

    is_positive = True

    @classmethod
    def eval(cls, base: Expr, exponent: Expr) -> Expr | None:
        if base == 1 or (exponent.is_Integer and abs(exponent) <= _LARGEST_WHOLE_POWER):
            return base**exponent
        if base.is_number and exponent in (sp.S.Half, -sp.S.Half):
            return base**exponent
        if base == 0 and exponent.is_positive:
            return base
        if isinstance(base, Power):
            return Power(base.args[0], base.args[1] * exponent)
        if base == sp.E:
            logs = [factor for factor in sp.Mul.make_args(exponent) if factor.has(PSI)] or [exponent]
            if len(logs) == 1 and isinstance(logs[0], sp.log):
                return Power(logs[0].args[0], exponent / logs[0])
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        base, exponent = self.args
        return self * exponent / base if argindex == 1 else self * sp.log(base)


def inert(expression: Expr) -> Expr:
    """Write sympy's own powers and exponentials as `Power`."""
    return expression.replace(
        lambda node: not node.is_number and (isinstance(node, sp.exp) or (node.is_Pow and not node.exp.is_Integer)),
        lambda node: Power(*node.as_base_exp()),
    )


def native(expression: Expr) -> Expr:
    """Write each `Power` as sympy's own, for printing and for sympy's limits."""

    def power(base: Expr, exponent: Expr) -> Expr:
        # sympy takes exact roots of the base's digits, which never ends for an exponent such as 0.76691234.
        awkward = {
            number: sp.Float(number) for number in exponent.atoms(sp.Rational) if max(abs(number.p), number.q) > 64
        }
        return base ** exponent.xreplace(awkward)

    return expression.replace(Power, power)


def parts(expression: Expr) -> list[Expr]:
    """The symbols and transcendental parts of which `expression` is a rational function."""
    if expression.is_Add or expression.is_Mul:
        found = {part for argument in expression.args for part in parts(argument)}
        return sorted(found, key=sp.default_sort_key)
    if expression.is_Pow and expression.exp.is_Integer:
        return parts(expression.base)
    return [] if expression.is_Rational else [expression]


def all_terms(total: Expr) -> list[Expr]:
    """Those of a sum, with factors that do not vary with suction multiplied in."""
    terms = []
    for term in sp.Add.make_args(total):
        constant, varying = term.as_independent(PSI, as_Add=False)
        terms += [constant * inner for inner in all_terms(varying)] if varying.is_Add else [term]
    return terms


def as_rational(expression: Expr, operation: Callable[[Expr, list[Expr]], Any]) -> Any:
    """Apply `operation` with a symbol for each part. It also receives the symbols that vary with suction."""
    found = [part for part in parts(expression) if not _is_whole_power_of_e(part)]
    hidden = {part: sp.Symbol(f"_{number:03}") for number, part in enumerate([sp.E, *found])}
    shown = {symbol: part for part, symbol in hidden.items()}
    hidden |= {part: hidden[sp.E] ** part.args[0] for part in parts(expression) if _is_whole_power_of_e(part)}
    varying = [symbol for symbol, part in shown.items() if part.has(PSI)]
    return operation(expression.xreplace(hidden), varying).xreplace(shown)


def _is_whole_power_of_e(part: Expr) -> bool:
    return isinstance(part, sp.exp) and part.args[0].is_Integer


@cache
def factored(expression: Expr) -> Expr:
    """Factor over the parts, and within each factor gather what does not vary with suction."""

    def operation(rational: Expr, varying: list[Expr]) -> Expr:
        whole = sp.Mul.make_args(sp.together(rational))
        bits = max((number.p * number.q).bit_length() for number in (sp.S.One, *rational.atoms(sp.Rational)))
        if max(map(_terms_when_expanded, whole)) > _MOST_TERMS or bits > _MOST_BITS:
            return rational
        product = factoring.factor(whole)
        if product is None:
            return rational
        factors = (factor.as_base_exp() for factor in sp.Mul.make_args(product))
        return sp.Mul(*(_gathered(base, varying) ** power for base, power in factors))

    return as_rational(expression, operation)


def _terms_when_expanded(node: Expr) -> int:
    if node.is_Pow:
        return math.comb(_terms_when_expanded(node.base) + abs(node.exp) - 1, abs(node.exp))
    counts = [_terms_when_expanded(argument) for argument in node.args]
    return sum(counts) if node.is_Add else math.prod(counts)


def _gathered(polynomial: Expr, varying: list[Expr]) -> Expr:
    """n*u - n + 1 becomes n*u - (n - 1), in which n - 1 is exact."""
    if not polynomial.is_Add:
        return polynomial
    groups: dict[Expr, list[Expr]] = {}
    for term in polynomial.args:
        coefficient, monomial = term.as_independent(*varying, as_Add=False)
        groups.setdefault(monomial, []).append(coefficient)
    if len(groups) == 1:
        return polynomial
    return sp.Add(*(sp.factor_terms(sp.Add(*terms)) * monomial for monomial, terms in groups.items()))


@cache
def tidy(expression: Expr) -> Expr:
    """The factored form, unless that is much the longer, as for a sum of unrelated terms."""
    if not expression.args:
        return expression
    plain = as_rational(expression, lambda rational, _: sp.factor_terms(rational))
    whole = factored(expression)
    if size(whole) <= size(plain) + 2:
        return whole
    if plain.is_Add or plain.is_Mul:
        plain = plain.func(*map(tidy, plain.args))
    return min(whole, plain, key=size)


def size(expression: Expr) -> int:
    """The arithmetic operations that join the parts."""
    if expression.is_Add or expression.is_Mul:
        return len(expression.args) - 1 + sum(map(size, expression.args)) - (expression.args[0] == -1)
    if expression.is_Pow and expression.exp.is_Integer:
        return size(expression.base) + (expression.exp != -1)
    return 0


@cache
def derivative(expression: Expr, variable: Expr) -> Expr:
    """The tidy derivative. Sums of unrelated terms, such as modes, are taken term by term."""
    if expression.is_Add and unrelated(expression.args):
        return sp.Add(*(derivative(term, variable) for term in expression.args))
    constant, varying = expression.as_independent(variable, as_Add=False)
    if variable != PSI and constant.has(PSI):
        return constant * derivative(varying, variable)  # a parameter leaves the other factors as they were written
    if (
        variable == PSI
        and varying.is_Add
        and sum(term.has(PSI) for term in varying.args) > 1
        and unrelated(varying.args)
    ):
        return constant * derivative(varying, variable)
    plain = inert(expression.diff(variable))
    # A root that differentiation brings in, such as sqrt(1 - 1/(1 + u)**2), is to cancel with the rest.
    roots = {
        root: Power(factored(root.args[0]), root.args[1])
        for root in plain.atoms(Power) - expression.atoms(Power)
        if root.args[0].is_Add
    }
    return tidy(plain.xreplace(roots))


def unrelated(terms: Sequence[Expr]) -> bool:
    """Whether each has its own functions of suction, so that nothing can cancel between them."""
    shapes = [term.as_independent(PSI)[1] for term in terms if term.has(PSI)]
    owned = [{part for part in shape.atoms(sp.Function) if part.has(PSI)} for shape in shapes]
    return all(owned) and sum(map(len, owned)) == len(set().union(*owned))
