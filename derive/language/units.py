"""Check declared units against the formula: a curve cannot depend on the unit in which suction is written."""

import itertools
from collections.abc import Mapping

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI
from .domain import Domain


def corrections(formula: Expr, domain: Domain) -> dict[sp.Symbol, Expr]:
    """The fewest changes to the parameters' powers of kPa that make the formula free of the unit.

    Empty if it already is, or if no change helps, as when the formula holds a constant such as 1e6 kPa.
    """
    declared = {one.symbol: one.power for one in domain.parameters}
    points = [{**point, PSI: precise.number(psi)} for point in domain.samples(6)[:2] for psi in (0.13, 1.1, 3.7, 41.0)]
    expected = [(point, value) for point in points if precise.mp.isfinite(value := precise.value(formula, point))]

    def is_free(powers: Mapping[sp.Symbol, Expr]) -> bool:
        every = {**declared, **powers, PSI: sp.S.One}
        for point, value in expected:
            scaled = {symbol: point[symbol] * 3 ** precise.value(power, point) for symbol, power in every.items()}
            if not precise.mp.almosteq(precise.value(formula, scaled), value, 1e-20, 0):
                return False
        return True

    if is_free({}):
        return {}
    plain = [sp.S.One, -sp.S.One, sp.S.Zero]
    options: list[dict[sp.Symbol, Expr]] = [
        {symbol: power}
        for symbol in declared
        for power in (
            *plain,
            *(sign * other for other in declared if other != symbol and declared[other] == 0 for sign in (1, -1)),
        )
    ]
    options += [
        dict(zip(symbols, powers, strict=True))
        for count in range(2, 4 if len(declared) <= 9 else 3)
        for symbols in itertools.combinations(declared, count)
        for powers in itertools.product(plain[:2], repeat=count)
    ]
    return next(filter(is_free, options), {})
