"""Factor polynomials in many symbols. The answer is sympy's, but the usual case takes far less time.

Nearly every polynomial here is linear in one of its symbols, as a*x + b. What a and b have in common is then the only
way to split it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp
from sympy import Expr

from .budget import attempt

Polynomial = Any
"""An element of one of sympy's sparse rings."""


class _TooHard(Exception):
    pass


def factor(powers: Sequence[Expr]) -> Expr | None:
    """The product of these whole powers of polynomials, in irreducible factors. None if that is too much work."""
    factors = []
    for base, exponent in (power.as_base_exp() for power in powers):
        if not base.is_Add:
            factors.append(base**exponent)
            continue
        ring, *_ = sp.ring(sorted(base.free_symbols, key=str), sp.QQ)
        denominator, whole = ring(base).clear_denoms()
        factors.append(sp.Integer(denominator) ** -exponent)
        try:
            factors += [part.as_expr() ** exponent for part in _split(whole.set_ring(ring.clone(domain=sp.ZZ)))]
        except _TooHard:
            return None
    number = sp.Mul(*(part for part in factors if part.is_number))
    rest = sp.Mul(*(part for part in factors if not part.is_number))
    # sympy would multiply a number into a lone sum.
    return sp.Mul(number, rest, evaluate=False) if rest.is_Add and abs(number) != 1 and number else number * rest


def _split(polynomial: Polynomial) -> Iterator[Polynomial]:
    """Numbers, symbols, and irreducible factors whose leading coefficient is positive."""
    ring = polynomial.ring
    if len(polynomial) <= 1:
        yield polynomial
        return
    lowest = tuple(map(min, zip(*polynomial.monoms(), strict=True)))
    common = ring({lowest: polynomial.content() * (1 if polynomial.LC > 0 else -1)})
    yield common
    polynomial = polynomial.quo_term(common.LT)

    linear = [symbol for symbol, degree in zip(ring.gens, polynomial.degrees(), strict=True) if degree == 1]
    if not linear:
        found = attempt(polynomial.factor_list)
        if found is None:
            raise _TooHard
        yield ring(found[0])
        yield from (part for part, count in found[1] for _ in range(count))
        return

    pairs = [sorted((polynomial.coeff_wrt(symbol, power) for power in (0, 1)), key=len) for symbol in linear]
    shorter, longer = min(pairs, key=lambda pair: len(pair[0]))
    # The shorter one is quick to factor, and the common factors must be among its own.
    for part in list(_split(shorter)):
        if len(part) > 1 and not longer % part:
            longer, polynomial = longer.exquo(part), polynomial.exquo(part)
            yield part
    yield polynomial
