"""Check declared units against the formula: a curve cannot depend on the unit in which suction is written."""

import itertools
from collections.abc import Iterator, Mapping

import sympy as sp
from sympy import Expr

from ..maths import operations, precise
from ..maths.algebra import PSI
from .domain import Domain
from .model import Parameter

Powers = Mapping[sp.Symbol, Expr]
"""Of kPa, by parameter."""

_PROBES = (0.13, 1.1, 3.7, 41.0)  # kPa, on both sides of the scales of ordinary samples
_OTHER_UNIT = 3  # times smaller than kPa; any number but 1 would do
_SLIGHT = 1e-14
_CANCELLED = 1e-8


def corrections(formula: Expr, domain: Domain) -> Powers:
    """The fewest changes to the parameters' powers of kPa that make the formula free of the unit.

    Empty if it already is, or if no change helps, as when the formula holds a constant such as 1e6 kPa. What the user
    supplies, or gives a unit of its own, never becomes a suction: in psi/(462*T), the number is what holds the kPa.
    """
    exempt = {variable.symbol for variable in domain.variables if _is_no_suction(variable.parameter)}
    tried_in_order = sorted(domain.variables, key=lambda variable: variable.symbol in exempt)
    declared = {variable.symbol: variable.power for variable in tried_in_order}
    points = [
        {**point, PSI: precise.number(psi)}
        for point in domain.ordinary_samples(2, vary_constants=True)
        for psi in _PROBES
    ]
    expected = [(point, value) for point in points if precise.mp.isfinite(value := precise.value(formula, point))]

    if not expected:
        return {}
    probe = expected[len(expected) // 2][0]
    changes_by = {symbol: _log_derivative(formula, probe, symbol) for symbol in probe}

    def is_free_of_the_unit(changes: Powers) -> bool:
        powers = {**declared, **changes, PSI: sp.S.One}
        # For a slight change of unit, the effects must cancel. That rules most out, without evaluating the formula.
        effects = [changes_by[symbol] * precise.value(powers[symbol], probe) for symbol in probe]
        if abs(sum(effects)) > _CANCELLED * (1 + sum(map(abs, effects))):
            return False
        for point, value in expected:
            converted = {
                symbol: point[symbol] * _OTHER_UNIT ** precise.value(powers[symbol], point) for symbol in point
            }
            if not precise.mp.almosteq(precise.value(formula, converted), value, 1e-20, operations.noise(formula)):
                return False
        return True

    changes = next(filter(is_free_of_the_unit, _possible_changes(declared)), {})
    return {symbol: power for symbol, power in changes.items() if symbol not in exempt}


def _is_no_suction(parameter: Parameter) -> bool:
    return parameter.power == 0 and (bool(parameter.unit) or parameter.measured or parameter.default is not None)


def _log_derivative(formula: Expr, point: precise.Point, symbol: Expr) -> precise.Number:
    moved = {**point, symbol: point[symbol] * (1 + precise.number(_SLIGHT))}
    return (precise.value(formula, moved) - precise.value(formula, point)) / _SLIGHT


def _possible_changes(declared: Powers) -> Iterator[Powers]:
    """No change, then any usual unit for one parameter, and then kPa or 1/kPa for two or three."""
    yield {}
    whole = (sp.S.One, -sp.S.One)
    for symbol in declared:
        shapes = [other for other, power in declared.items() if other != symbol and power == 0]
        for power in (*whole, sp.S.Zero, *(sign * shape for shape in shapes for sign in whole)):
            yield {symbol: power}
    most = 3 if len(declared) <= 9 else 2  # which keeps the trials under a thousand
    for count in range(2, most + 1):
        for symbols in itertools.combinations(declared, count):
            for powers in itertools.product(whole, repeat=count):
                yield dict(zip(symbols, powers, strict=True))
