"""Solve for suction by peeling and substitution. Callers check every root numerically before they use it."""

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr

from .algebra import PSI, Power, factored, parts, tidy
from .operations import Inverse

_INVERSES: dict[Any, Callable[[Expr], Expr]] = {
    sp.log: lambda y: Power(sp.E, y),
    sp.erf: sp.erfinv,
    sp.erfc: sp.erfcinv,
    sp.atan: sp.tan,
    sp.asin: sp.sin,
    sp.acos: sp.cos,
    sp.asinh: lambda y: (Power(sp.E, y) - 1 / Power(sp.E, y)) / 2,
    sp.sin: sp.asin,
    sp.cos: sp.acos,
    sp.tan: sp.atan,
}


def isolate(expression: Expr, target: Expr) -> Expr | None:
    """The suction at which `expression` equals `target`, found by undoing one operation after another."""
    if expression == PSI:
        return target
    if isinstance(expression, Inverse):
        return isolate(expression.args[-1], expression.at(target))
    varying = [argument for argument in expression.args if argument.has(PSI)]
    if len(varying) != 1:
        roots = roots_in_one_part(sp.together(expression - target).as_numer_denom()[0])
        return isolate(*roots[0]) if len(roots) == 1 and roots[0][0] != expression else None
    inner = varying[0]
    rest = [argument for argument in expression.args if argument is not inner]
    if expression.is_Add:
        return isolate(inner, target - sp.Add(*rest))
    if expression.is_Mul:
        return isolate(inner, target / sp.Mul(*rest))
    if expression.is_Pow or isinstance(expression, Power):
        base, exponent = expression.args
        return isolate(inner, Power(target, tidy(1 / exponent)) if inner is base else sp.log(target) / sp.log(base))
    return isolate(inner, _INVERSES[expression.func](target)) if expression.func in _INVERSES else None


def roots_in_one_part(polynomial: Expr) -> list[tuple[Expr, Expr]]:
    """Substitute for the one part that varies with suction, and solve if that leaves degree one or two."""
    varying = [part for part in parts(polynomial) if part.has(PSI)]
    if len(varying) != 1:
        return []
    unknown = sp.Symbol("_unknown")
    substituted = polynomial.xreplace({varying[0]: unknown})
    if not substituted.is_polynomial(unknown):
        return []
    match [tidy(coefficient) for coefficient in sp.Poly(substituted, unknown, domain="EX").all_coeffs()]:
        case [a, b]:
            roots = [-b / a]
        case [a, b, c]:
            radical = square_root(b * b - 4 * a * c)
            roots = [(-b + radical) / (2 * a), (-b - radical) / (2 * a)]
        case _:
            roots = []
    return [(varying[0], tidy(root)) for root in roots]


def square_root(expression: Expr) -> Expr:
    """One of the two roots, with square factors taken out."""
    number, product = factored(expression).as_coeff_Mul()
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(product)]
    halves = [(base, exponent // 2 if exponent.is_Integer else 0) for base, exponent in powers]
    outside = sp.Mul(*(base**half for base, half in halves)) * sp.sqrt(abs(number))
    return outside * Power(number * product / outside**2, sp.S.Half)
