"""What a curve and its derivatives do at zero suction, where their formulas give 0/0."""

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from . import precise
from .algebra import PSI, Power, factored, inert, native, tidy
from .branches import Branch, Curve
from .budget import attempt
from .domain import Domain
from .precise import Point, mp

_UNDEFINED = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds, sp.Limit)

Term = tuple[Expr, Expr]
"""coefficient * psi**exponent"""


@dataclass(frozen=True)
class WetEnd:
    """Each field is None where no symbolic form was found; the evaluator then follows the numerical trend."""

    value: Expr | None
    series: tuple[Term, ...] | None = None
    """The terms after the constant, as far as they decide the first two derivatives."""
    derivatives: tuple[Expr, Expr] | None = None
    """For a curve with no such series."""


def wet_end(curve: Curve, domain: Domain, points: list[Point]) -> WetEnd:
    tiny = mp.exp(-5000)
    wettest = {
        next(branch for branch in curve.branches if precise.value(branch.condition, {**point, PSI: tiny}))
        for point in points
    }
    if len(wettest) > 1:
        return WetEnd(None)
    branch: Branch = wettest.pop()
    expansion = attempt(lambda: _expand(branch.value, domain))
    if expansion and _matches(branch.value, *expansion, points[:2]):
        return WetEnd(*expansion)
    value, first, second = (_limit(part, domain, points) for part in (branch.value, branch.first, branch.second))
    return WetEnd(value, None, None if first is None or second is None else (first, second))


def _expand(value: Expr, domain: Domain) -> tuple[Expr, tuple[Term, ...]] | None:
    """Taylor's series in psi and in each of its powers that the formula holds, such as psi**n."""
    exponents: dict[Expr, Expr] = {}

    def small(exponent: Expr) -> Expr:
        known = {exponent: symbol for symbol, exponent in exponents.items()}
        symbol = known.get(exponent, sp.Symbol(f"_small{len(exponents)}", positive=True))
        exponents[symbol] = exponent
        return symbol

    def regular(node: Expr) -> Expr:
        if node == PSI:
            return small(sp.S.One)
        if not node.has(PSI):
            return node
        if not isinstance(node, Power) or node.args[1].has(PSI):
            return node.func(*map(regular, node.args))
        factors = [factor.as_base_exp() for factor in sp.Mul.make_args(factored(regular(node.args[0])))]
        rest = Power(sp.Mul(*(base**power for base, power in factors if base not in exponents)), node.args[1])
        exponent = tidy(node.args[1] * sum(exponents[base] * power for base, power in factors if base in exponents))
        sign = domain.sign(exponent)
        if sign is None:
            raise NotImplementedError
        return rest * small(sign * exponent) ** sign if sign else rest

    scale = sp.Symbol("_scale")
    term = regular(value)
    term = factored(term) if any(power.exp < 0 and power.base in exponents for power in term.atoms(sp.Pow)) else term
    term = term.xreplace({symbol: scale * symbol for symbol in exponents})
    constant = term.xreplace({scale: 0})
    if constant.has(*_UNDEFINED, *exponents):
        return None
    series: dict[Expr, Expr] = {}
    order, last = 0, 6
    # Where the leading term's exponent is 1, the term of twice its order gives the second derivative.
    while order < last and exponents:
        order += 1
        term = term.diff(scale) / order
        homogeneous = term.xreplace({scale: 0})
        if homogeneous.has(*_UNDEFINED):
            return None
        for powers, coefficient in sp.Poly(homogeneous, *exponents, domain="EX").terms():
            if tidy(inert(coefficient)) != 0:
                exponent = sp.Add(*(power * one for power, one in zip(powers, exponents.values(), strict=True)))
                series[exponent] = tidy(series.get(exponent, 0) + inert(coefficient))
                last = min(last, 2 * order)
    kept = [(coefficient, exponent) for exponent, coefficient in series.items() if domain.sign(exponent - 2) != 1]
    return tidy(constant), tuple(kept)


def _matches(value: Expr, constant: Expr, series: tuple[Term, ...], points: list[Point]) -> bool:
    """What the series leaves out must be negligible beside its terms, or beside psi**2."""
    terms = sp.Add(*(coefficient * Power(PSI, exponent) for coefficient, exponent in series))
    with mp.workdps(300):
        psi = mp.mpf("1e-100")
        for point in points:
            whole, level, change = precise.values([value, constant, terms], {**point, PSI: psi})
            if not abs(whole - level - change) <= 1e-3 * max(abs(change), psi**2):
                return False
    return True


def _limit(expression: Expr, domain: Domain, points: list[Point]) -> Expr | None:
    """sympy's limit, if it is the same for all parameters and the numbers tend to it."""
    try:
        limit = attempt(lambda: sp.limit(native(expression.xreplace(domain.unbounded)), PSI, 0, "+"))
    except Exception:  # the limit code fails in many ways, and there is a fallback
        return None
    if limit is None or not limit.is_extended_real or not limit.is_number or limit.has(sp.AccumBounds, sp.Limit):
        return None
    target = precise.value(limit, {})
    for point in points:
        near = precise.value(expression, {**point, PSI: mp.exp(-1e7)})
        if not (near * mp.sign(target) > 1e100 if mp.isinf(target) else abs(near - target) < 1e-3):
            return None
    return limit
