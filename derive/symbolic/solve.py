"""Closed-form roots by peeling and substitution. Callers check every root numerically before they use it."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy as sp
from sympy import Expr

from ..language.files import Place
from ..maths.algebra import PSI, Power, factored, inert, parts, tidy
from ..maths.budget import attempt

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


def zeros(expression: Expr) -> list[dict[Expr, Expr]]:
    """Each closed-form zero of a factor, as the substitution for suction and for the part that was solved for."""

    def search() -> list[dict[Expr, Expr]]:
        powers = (factor.as_base_exp() for factor in sp.Mul.make_args(factored(expression)))
        roots = [root for base, power in powers if power.is_positive for root in roots_in_one_part(base)]
        found = [(part, root, isolate(part, root)) for part, root in roots if root != 0 or not part.is_positive]
        return [
            {part: root, PSI: tidy(psi)} for part, root, psi in found if psi is not None and not psi.has(sp.zoo, sp.nan)
        ]

    return attempt(search) or []


def solve_equations(equations: Sequence[Expr], unknowns: Sequence[Expr], place: Place) -> dict[Expr, Expr]:
    """The values at which every equation is zero.

    Unknowns that appear only inside logarithms are solved for as logarithms, in which products and powers are linear.
    """
    logs = {unknown: sp.Symbol(f"_log_{unknown}", real=True) for unknown in unknowns}

    def split(argument: Expr) -> Expr:
        rest, unknown = argument.as_independent(*logs, as_Add=False)
        return sp.log(rest) + sp.expand_log(sp.log(unknown)).xreplace({sp.log(key): log for key, log in logs.items()})

    in_logs = [equation.replace(sp.log, split) for equation in equations]
    if any(equation.has(*unknowns) for equation in in_logs):
        values = _only_solution(equations, unknowns, place)
        return {unknown: tidy(values[unknown]) for unknown in unknowns}
    values = _only_solution(in_logs, list(logs.values()), place)
    return {unknown: Power(sp.E, factored(values[log])) for unknown, log in logs.items()}


def _only_solution(equations: Sequence[Expr], unknowns: Sequence[Expr], place: Place) -> dict[Expr, Expr]:
    solutions = attempt(lambda: sp.solve(list(equations), list(unknowns), dict=True, simplify=False, check=False))
    if not solutions or len(solutions) != 1 or len(solutions[0]) != len(unknowns):
        raise place.error("sympy finds no single closed-form solution of these equations")
    return {unknown: inert(value) for unknown, value in solutions[0].items()}
