"""What a curve and its derivatives do at zero suction, where their formulas give 0/0."""

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import precise
from ..maths.algebra import PSI, Power, factored, inert, native, parts, tidy
from ..maths.budget import attempt
from ..maths.precise import Point, mp
from .branches import Branch, Curve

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
    saturated = all(abs(precise.value(branch.value, {**point, PSI: mp.exp(-1e9)}) - 1) < 1e-6 for point in points)
    first = _limit(branch.first, domain, points) if saturated else None
    second = None if first is None else _limit(branch.second, domain, points)
    return WetEnd(sp.S.One if saturated else None, None, None if first is None or second is None else (first, second))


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
        if isinstance(node, Power) and node.args[0] == sp.E:
            logs = [part for part in parts(node.args[1]) if part.has(PSI)]
            if len(logs) == 1 and isinstance(logs[0], sp.log):
                constant, once, twice = (
                    tidy(node.args[1].xreplace({logs[0]: times})) for times in map(sp.Integer, range(3))
                )
                if (
                    not constant.has(*_UNDEFINED) and tidy(twice - 2 * once + constant) == 0
                ):  # a power of suction in disguise
                    return Power(sp.E, constant) * regular(Power(logs[0].args[0], tidy(once - constant)))
        if not isinstance(node, Power) or node.args[1].has(PSI):
            return node.func(*map(regular, node.args))
        factors = [factor.as_base_exp() for factor in sp.Mul.make_args(factored(regular(node.args[0])))]
        rest = Power(sp.Mul(*(base**power for base, power in factors if base not in exponents)), node.args[1])
        exponent = tidy(node.args[1] * sum(exponents[base] * power for base, power in factors if base in exponents))
        sign = domain.sign(exponent)
        if sign is None:
            raise NotImplementedError
        return rest * small(sign * exponent) ** sign if sign else rest

    scale = sp.Symbol("_scale", positive=True)
    term = regular(value)
    term = factored(term) if any(power.exp < 0 and power.base in exponents for power in term.atoms(sp.Pow)) else term
    term = term.xreplace({symbol: scale * symbol for symbol in exponents})
    constant = term.xreplace({scale: 0})
    if constant.has(*_UNDEFINED, *exponents):
        # A removable singularity such as (1 - exp(-x))/x, or a term such as exp(-1/x) that vanishes to all orders
        term = _taylor_polynomial(term, scale, domain)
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


def _taylor_polynomial(term: Expr, scale: Expr, domain: Domain) -> Expr:
    def vanishes(node: Expr) -> bool:
        if not (isinstance(node, Power) and node.args[0] == sp.E):
            return False
        above, below = sp.together(node.args[1]).as_numer_denom()
        return (
            below.xreplace({scale: 0}) == 0
            and domain.sign(above.xreplace({scale: 0}) / below.xreplace({scale: 1})) == -1
        )

    term = term.replace(vanishes, lambda _: sp.S.Zero)
    if not term.xreplace({scale: 0}).has(*_UNDEFINED):
        return term
    if any(log.args[0].xreplace({scale: 0}) in (0, sp.zoo) for log in term.atoms(sp.log)):
        return sp.nan  # no power series
    try:
        return inert(sp.series(native(term), scale, 0, 5).removeO())
    except Exception:  # the series code fails in many ways, and there is a fallback
        return sp.nan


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
    """sympy's limit, where the numbers tend to zero or to one infinity for every sample."""
    nears = [precise.value(expression, {**point, PSI: mp.exp(-1e7)}) for point in points]
    trends = {
        sp.S.Zero if abs(near) < 1e-100 else sp.oo * int(mp.sign(near)) if abs(near) > 1e100 else None for near in nears
    }
    if len(trends) > 1 or None in trends:
        return None
    try:
        limit = attempt(lambda: sp.limit(native(expression.xreplace(domain.unbounded)), PSI, 0, "+"))
    except Exception:  # the limit code fails in many ways, and there is a fallback
        return None
    return limit if limit in trends else None
