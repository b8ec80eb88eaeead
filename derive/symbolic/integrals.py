"""The integral of a curve's fall against a power of suction, in closed form.

On the log axis the integrand is taken apart into a power of suction and one other factor. The weight psi**-q only
changes that power. A substitution then leaves the density of a beta, gamma or normal distribution, or a bare power,
whose tail is known. A sum is integrated term by term.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import precise, special
from ..maths.algebra import PSI, Power, all_terms, derivative, factored, inert, tidy
from ..maths.budget import attempt
from ..maths.isolating import isolate, square_root
from ..maths.precise import Point, mp
from .ends import End, far_value

_MOST_TERMS = 6
_PROBES = (0.13, 1.1, 3.7, 41.0)  # kPa, on both sides of the scales of ordinary samples


@dataclass(frozen=True)
class Tail:
    """The integral of x**-q * -dF/dx."""

    from_suction: Expr
    """From psi to infinity."""
    whole: Expr
    """From zero. It is infinite for a bare power."""
    needs: tuple[Expr, ...] = ()
    """What must be positive for these forms to hold."""

    def times(self, factor: Expr) -> "Tail":
        return Tail(factor * self.from_suction, factor * self.whole, self.needs)


def closed_form(value: Expr, power: Expr, domain: Domain) -> Tail | None:
    """For a smooth curve that falls all the way to infinite suction."""
    terms = [term for term in all_terms(value) if term.has(PSI)]
    if len(terms) > _MOST_TERMS:
        return None
    tail = attempt(lambda: _of_terms(terms, power, domain) or _of_terms([value], power, domain))
    if tail is None or any(domain.sign(need) in (0, -1) for need in tail.needs):
        return None
    tail = Tail(tail.from_suction, tail.whole, tuple(need for need in tail.needs if domain.sign(need) != 1))
    points = [point for point in domain.ordinary_samples(8, vary_constants=True) if holds(tail, point)]
    return tail if points and _is_the_integral(tail, value, power, points[:3]) else None


def holds(tail: Tail, point: Point) -> bool:
    return all(need > 0 for need in precise.values(tail.needs, point))


def _of_terms(terms: Sequence[Expr], power: Expr, domain: Domain) -> Tail | None:
    tails = []
    for term in terms:
        weight, shape = term.as_independent(PSI, as_Add=False)
        tail = _of_product(factored(-PSI * derivative(shape, PSI)) * Power(PSI, -power), domain)
        if tail is None:
            return None
        tails.append(tail.times(weight))
    needs = dict.fromkeys(need for tail in tails for need in tail.needs)
    return Tail(sp.Add(*(tail.from_suction for tail in tails)), sp.Add(*(tail.whole for tail in tails)), tuple(needs))


def _of_product(integrand: Expr, domain: Domain) -> Tail | None:
    """Of `integrand` against ln(psi)."""
    monomial = sp.S.One
    others: dict[Expr, Expr] = {}
    for base, exponent in _powers(integrand, sp.S.One):
        if _rate(factor := Power(base, exponent)) is not None:
            monomial *= factor
        else:
            others[base] = tidy(others.get(base, 0) + exponent)
    rate = _rate(monomial)
    match [(base, exponent) for base, exponent in others.items() if exponent != 0]:
        case []:
            return Tail(-monomial / rate, sp.oo, (-rate,)) if rate else None
        case [(sp.E, exponent)] if _rate(exponent) is not None:
            return _gamma(monomial, -exponent, domain)
        case [(sp.E, exponent)]:
            return _normal(monomial, exponent, domain)
        case [(base, exponent)] if base.is_Add and not exponent.has(PSI):
            constant, rest = base.as_independent(PSI)
            return _beta(monomial * Power(constant, exponent), rest / constant, -exponent, domain) if constant else None
    return None


def _powers(product: Expr, exponent: Expr) -> Iterator[tuple[Expr, Expr]]:
    """The bases of a product, each with its exponent. A power of suction stays whole."""
    for factor in sp.Mul.make_args(product):
        if not (factor.is_Pow or isinstance(factor, Power)) or _rate(factor) is not None:
            yield factor, exponent
        elif factor.args[0].has(PSI):
            yield from _powers(factor.args[0], exponent * factor.args[1])
        else:
            yield sp.E, exponent * factor.args[1] * sp.log(factor.args[0])


def _log_slope(expression: Expr) -> Expr:
    return tidy(PSI * inert(expression.diff(PSI)))


def _rate(expression: Expr) -> Expr | None:
    """The n of c*psi**n, or None if the expression is no such power."""
    rate = sp.Add(*(tidy(_log_slope(factor) / factor) for factor in sp.Mul.make_args(expression)))
    return None if rate.has(PSI) else factored(rate)


def _substituted(monomial: Expr, u: Expr, domain: Domain) -> tuple[Expr, Expr, bool] | None:
    """With u a power of suction, monomial * dln(psi) is scale * u**a * |dln(u)|. Returns scale, a, and if u grows."""
    steepness = _rate(u)
    sign = None if steepness is None else domain.sign(steepness)
    unit = isolate(u, sp.S.One)
    if steepness is None or not sign or unit is None or domain.sign(u) != 1:
        return None
    scale = _at(monomial, unit) / (sign * steepness)
    return scale, factored(_rate(monomial) / steepness), sign == 1


def _beta(monomial: Expr, u: Expr, b: Expr, domain: Domain) -> Tail | None:
    """u**a/(1 + u)**b. If u falls with suction, that is the same form in 1/u."""
    if (found := _substituted(monomial, u, domain)) is None:
        return None
    scale, wet, grows = found
    dry = factored(b - wet)
    if not grows:
        u, wet, dry = 1 / u, dry, wet
    if dry == 1:
        return Tail(1 - Power(1 + 1 / u, -wet), sp.S.One, (wet,)).times(tidy(scale / wet))
    if wet == 1:
        return Tail(Power(1 + u, -dry), sp.S.One, (dry,)).times(tidy(scale / dry))
    complete = Power(sp.E, special.loggamma(wet) + special.loggamma(dry) - special.loggamma(tidy(b)))
    return Tail(special.betainc(dry, wet, 1 / (1 + u)), sp.S.One, (wet, dry)).times(tidy(scale) * complete)


def _gamma(monomial: Expr, u: Expr, domain: Domain) -> Tail | None:
    """u**a * exp(-u)"""
    if (found := _substituted(monomial, u, domain)) is None:
        return None
    scale, a, grows = found
    if a == 1:
        return Tail(Power(sp.E, -u) if grows else 1 - Power(sp.E, -u), sp.S.One).times(tidy(scale))
    share = special.gammaincc(a, u) if grows else special.gammainc(a, u)
    return Tail(share, sp.S.One, (a,)).times(tidy(scale) * special.gamma(a))


def _normal(monomial: Expr, exponent: Expr, domain: Domain) -> Tail | None:
    """exp(-(z*ln(psi/centre))**2). The power of suction beside it shifts the centre."""
    bend = _log_slope(_log_slope(exponent))
    centre = None if bend.has(PSI) else isolate(_log_slope(exponent), sp.S.Zero)
    if centre is None or domain.sign(bend) != -1:
        return None
    z = square_root(-bend / 2)
    z *= domain.sign(z) or sp.nan
    shift = tidy(_rate(monomial) / (2 * z))
    height = _at(monomial, centre) * Power(sp.E, tidy(_at(exponent, centre) + shift**2))
    share = sp.erfc(z * sp.log(PSI / tidy(centre)) - shift, evaluate=False) / 2
    return Tail(share, sp.S.One).times(tidy(height * sp.sqrt(sp.pi) / z))


def _at(expression: Expr, suction: Expr) -> Expr:
    return expression.xreplace({PSI: tidy(suction)})


def _is_the_integral(tail: Tail, value: Expr, power: Expr, points: Sequence[Point]) -> bool:
    """Its derivative is minus the integrand, and it comes to nothing at the dry end."""
    sides = [inert(tail.from_suction.diff(PSI)), inert(value.diff(PSI)) * Power(PSI, -power), tail.from_suction]
    for point in points:
        for psi in _PROBES:
            found, wanted, size = precise.values(sides, {**point, PSI: precise.number(psi)})
            if not mp.almosteq(found, wanted, 1e-25, 0):
                return False
        if not abs(far_value(tail.from_suction, point, End.DRY)) <= 1e-20 * abs(size):
            return False
    return True
