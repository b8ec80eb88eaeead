"""A branch near zero suction, as a series in the powers of suction that its formula holds.

The formula is first written in three sorts of symbol, in which it has no singular step:

- *small* ones for powers such as psi and psi**n;
- *flat* ones for what vanishes faster than any power, such as exp(-1/psi) or the tail of erfc(log(psi));
- one for log(psi), which should cancel, as it does in log(1 + 1/psi) + log(psi).
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths import special
from ..maths.algebra import PSI, Power, factored, inert, native, tidy
from ..maths.operations import Integral, Inverse, Operation
from ..maths.precise import Point
from .ends import End, trend

UNDEFINED = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds, sp.Limit)
LOG = sp.Symbol("_log_psi", negative=True)

_SCALE = sp.Symbol("_scale", positive=True)
_HIGHEST_ORDER = 6  # at which to look for the first term that is not zero

Term = tuple[Expr, Expr]
"""coefficient * psi**exponent"""


class Expansion(NamedTuple):
    constant: Expr
    """It may still hold LOG."""
    terms: tuple[Term, ...] | None
    """Those that decide the first two derivatives, or None if there is no such series."""


def expand(value: Expr, domain: Domain, points: Sequence[Point]) -> Expansion | None:
    expansion = _expanded(value, domain, points)
    if expansion is None or expansion.terms is None:
        return expansion
    return expansion._replace(terms=tuple(term for term in expansion.terms if domain.sign(term[1] - 2) != 1))


def _expanded(value: Expr, domain: Domain, points: Sequence[Point]) -> Expansion | None:
    """With its terms of any exponent."""
    regular = _Regulariser(domain, points)
    term = regular(value)
    if _has_negative_powers(term, [*regular.smalls, *regular.flats]):
        term = factored(term)
    term = term.xreplace(dict.fromkeys(regular.flats, 0))
    term = term.xreplace({small: _SCALE * small for small in regular.smalls})
    if _at_zero(term).has(*UNDEFINED, *regular.smalls):
        term = _taylor_polynomial(term)  # for a removable singularity, such as that of (1 - exp(-x))/x
    constant = _at_zero(term)
    if constant.has(*UNDEFINED, *regular.smalls):
        return None
    constant = tidy(inert(constant))
    return Expansion(constant, None if constant.has(LOG) else _terms(term, regular.smalls))


class _Regulariser:
    """Call it on an expression in suction. It raises NotImplementedError where a sign cannot be told."""

    def __init__(self, domain: Domain, points: Sequence[Point]) -> None:
        self._domain, self._points = domain, points
        self.smalls: dict[Expr, Expr] = {}
        """Each symbol's power of suction."""
        self.flats: dict[Expr, Expr] = {}
        """Each symbol's logarithm."""

    def __call__(self, node: Expr) -> Expr:
        if node == PSI:
            return self._power_of_suction(sp.S.One)
        if not node.has(PSI):
            return node
        if isinstance(node, Power):
            base, exponent = node.args
            return self._exp(node, exponent * sp.log(base)) if exponent.has(PSI) else self._power(node)
        if isinstance(node, sp.log):
            return self._log(node.args[0])
        limit = trend(node.args[-1], self._points, End.WET) if node.is_Function else None
        is_regular = isinstance(node, Inverse) and limit == 0 and trend(node, self._points, End.WET) != 0
        if limit is not None and isinstance(node, Operation) and not is_regular:
            return self(self._near_zero(node, limit))
        if limit is not None and (special_case := self._at_the_end_of_its_range(node, limit)) is not None:
            return special_case
        return node.func(*map(self, node.args))

    def _near_zero(self, node: Operation, limit: Expr) -> Expr:
        """An integral term by term, or an inverse to its second order, where its last argument goes to zero."""
        is_integral = isinstance(node, Integral)
        if limit != 0 or any(argument.has(PSI) for argument in node.args[:-1]) or (is_integral and node.anchor != 0):
            raise NotImplementedError
        expansion = _expanded(PSI * node.formula if is_integral else node.formula, self._domain, self._points)
        if expansion is None or expansion.constant != 0 or not expansion.terms:
            raise NotImplementedError
        x = node.args[-1]
        terms = [(node.at(x, coefficient), node.at(x, exponent)) for coefficient, exponent in expansion.terms]
        if is_integral:
            return sp.Add(*(coefficient / exponent * Power(x, exponent) for coefficient, exponent in terms))

        (size, order), *later = terms
        if any(self._domain.sign(exponent - order) != 1 for _, exponent in later):
            raise NotImplementedError
        first = Power(x / size, 1 / order)
        shares = (coefficient / size * Power(first, tidy(exponent - order)) for coefficient, exponent in later)
        return first * (1 - sp.Add(*shares) / order)

    def _at_the_end_of_its_range(self, node: Expr, limit: Expr) -> Expr | None:
        """A function whose last argument goes to `limit`."""
        x = node.args[-1]
        if limit == 0 and isinstance(node, special.gammainc | special.gammaincc):
            k = node.args[0]
            lower = (
                self(Power(x, k)) / special.gamma(k + 1) * (1 - k * self(x) / (k + 1) + k * self(x) ** 2 / (2 * k + 4))
            )
            return lower if isinstance(node, special.gammainc) else 1 - lower
        if limit == 0:
            return None
        if isinstance(node, sp.atan):
            return sp.sign(limit) * sp.pi / 2 - sp.atan(factored(1 / self(x)))
        levels = {sp.erf: sp.sign(limit), sp.erfc: 1 - sp.sign(limit), special.gammainc: 1, special.gammaincc: 0}
        if node.func in levels:
            # An exponential of a logarithm is only a power, and then the tail is one too.
            is_flat = isinstance(node, sp.erf | sp.erfc) or not self(x).has(LOG)
            return levels[node.func] + self._flat(sp.Dummy()) if is_flat else None
        return None

    def _power_of_suction(self, exponent: Expr) -> Expr:
        sign = self._domain.sign(exponent)
        if sign is None:
            sign = {sp.S.Zero: 1, sp.oo: -1}.get(trend(Power(PSI, exponent), self._points, End.WET))
        if sign is None:
            raise NotImplementedError
        if sign == 0:
            return sp.S.One
        exponent = tidy(sign * exponent)
        known = next((small for small, own in self.smalls.items() if own == exponent), None)
        small = known or sp.Symbol(f"_small{len(self.smalls)}", positive=True)
        self.smalls[small] = exponent
        return small**sign

    def _flat(self, logarithm: Expr) -> Expr:
        known = next((flat for flat, own in self.flats.items() if own == logarithm), None)
        flat = known or sp.Symbol(f"_flat{len(self.flats)}", positive=True)
        self.flats[flat] = logarithm
        return flat

    def _split(self, positive: Expr) -> tuple[Expr, Expr, Expr]:
        """Its power of suction, the logarithm of its flat factors, and the rest."""
        exponent, flat_log, rest = sp.S.Zero, sp.S.Zero, sp.S.One
        for base, power in self._factors(factored(self(positive))):
            if base in self.smalls:
                exponent += power * self.smalls[base]
            elif base in self.flats:
                flat_log += power * self.flats[base]
            else:
                rest *= base**power
        return exponent, flat_log, rest

    def _factors(self, product: Expr) -> Iterator[tuple[Expr, Expr]]:
        """Bases and powers. One that vanishes, as 1 - exp(-x) does, gives way to the factors of its series."""
        vanishing = [*self.smalls, *self.flats]
        for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(product)):
            scaled = base.xreplace({symbol: _SCALE * symbol for symbol in vanishing})
            if base in vanishing or _at_zero(scaled) != 0:
                yield base, power
                continue
            for factor in sp.Mul.make_args(factored(_first_terms(scaled))):
                inner, inner_power = factor.as_base_exp()
                if inner not in vanishing and inner.xreplace(dict.fromkeys(vanishing, 0)) == 0:
                    raise NotImplementedError  # a sum of two powers of suction, of which either may lead
                yield inner, inner_power * power

    def _log(self, positive: Expr) -> Expr:
        exponent, flat_log, rest = self._split(positive)
        return exponent * LOG + flat_log + sp.log(rest)

    def _power(self, node: Expr) -> Expr:
        base, power = node.args
        exponent, flat_log, rest = self._split(base)
        flat = self._vanishing_or_growing(node, power * flat_log) if flat_log != 0 else 1
        return Power(rest, power) * self._power_of_suction(tidy(power * exponent)) * flat

    def _exp(self, node: Expr, logarithm: Expr) -> Expr:
        exponent = self(logarithm)
        rate = tidy(exponent.diff(LOG))
        is_a_power_in_disguise = not rate.has(LOG, *self.smalls, *self.flats)
        rest = exponent.xreplace({LOG: 0}) if is_a_power_in_disguise else exponent
        at_zero = factored(rest).xreplace(dict.fromkeys([*self.smalls, *self.flats], 0))
        if is_a_power_in_disguise and not at_zero.has(*UNDEFINED):
            return Power(sp.E, tidy(rest)) * self._power_of_suction(rate)
        return self._vanishing_or_growing(node, exponent)

    def _vanishing_or_growing(self, node: Expr, logarithm: Expr) -> Expr:
        limit = trend(node, self._points, End.WET)
        if limit is None:
            raise NotImplementedError
        return self._flat(logarithm) if limit == 0 else 1 / self._flat(-logarithm)


def _has_negative_powers(term: Expr, symbols: Sequence[Expr]) -> bool:
    return any(power.exp.is_negative and power.base in symbols for power in term.atoms(sp.Pow))


def _at_zero(term: Expr) -> Expr:
    return term.xreplace({_SCALE: 0})


def _first_terms(term: Expr) -> Expr:
    """The first that is not zero, and those of the next two orders."""
    found: list[Expr] = []
    for order in range(1, _HIGHEST_ORDER + 1):
        term = term.diff(_SCALE) / order
        homogeneous = factored(inert(_at_zero(term)))
        if homogeneous.has(*UNDEFINED):
            break
        if found or homogeneous != 0:
            found.append(homogeneous)
        if len(found) == 3:
            return sp.Add(*found)
    raise NotImplementedError


def _taylor_polynomial(term: Expr) -> Expr:
    if any(_at_zero(log.args[0]) in (0, sp.zoo) for log in term.atoms(sp.log)):
        return sp.nan  # no power series
    try:
        return inert(sp.series(native(term), _SCALE, 0, 5).removeO())
    except Exception:  # the series code fails in many ways, and there is a fallback
        return sp.nan


def _terms(term: Expr, smalls: dict[Expr, Expr]) -> tuple[Term, ...] | None:
    """Taylor's series in all the small symbols at once, an order at a time."""
    by_exponent: dict[Expr, Expr] = {}
    order, last = 0, _HIGHEST_ORDER
    while order < last and term.has(_SCALE):
        order += 1
        term = term.diff(_SCALE) / order
        homogeneous = _at_zero(term)
        if homogeneous.has(*UNDEFINED):
            return None
        for powers, coefficient in sp.Poly(homogeneous, *smalls, domain="EX").terms():
            coefficient = tidy(inert(coefficient))
            if coefficient.has(LOG):
                return None
            if coefficient != 0:
                exponent = sp.Add(*(power * own for power, own in zip(powers, smalls.values(), strict=True)))
                by_exponent[exponent] = tidy(by_exponent.get(exponent, 0) + coefficient)
                # Where the leading term's exponent is 1, the term of twice its order gives the second derivative.
                last = min(last, 2 * order)
    return tuple((coefficient, exponent) for exponent, coefficient in by_exponent.items())
