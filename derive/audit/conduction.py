"""Conductivity in claims: each theory as a function, written out for one model with its integrals."""

from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr

from ..language import formula, theories
from ..language.theories import CUTOFF, SATURATION, TORTUOSITY, Pores, Theory
from ..maths.algebra import PSI, Power, tidy
from ..symbolic import conductivity
from ..symbolic.derivation import Derivation
from .operators import integral

RELATIVE = sp.Symbol("relative_conductivity")
"""By the model's default theory, with its usual tortuosity and no cut-off."""

_CALLS = {sp.Function(name): theory for name, theory in theories.built_in().items()}
_VARIABLE = sp.Symbol("x_", positive=True)

FUNCTIONS: formula.Functions = {"pores": (Pores, 4), **{theory.name: (call, 2) for call, theory in _CALLS.items()}}
"""A theory takes the tortuosity and the cut-off."""


def is_used(expression: Expr) -> bool:
    return bool(expression.has(RELATIVE, Pores, *_CALLS))


def written_out(expression: Expr, derivation: Derivation) -> Expr:
    """With the derived form in place of each theory and each integral."""
    conduction = derivation.conduction
    if conduction is None or not is_used(expression):
        return expression
    if expression.has(RELATIVE):
        default = conduction.theories[conduction.default]
        expression = expression.xreplace(
            {RELATIVE: _applied(default, sp.nsimplify(default.tortuosity or 0), 0, derivation)}
        )
    for call, theory in _CALLS.items():
        expression = expression.replace(call, partial(_applied, theory, derivation=derivation))
    return _with_integrals(expression, sp.S.Zero, derivation)


def _applied(theory: Theory, tortuosity: Expr, cutoff: Expr, derivation: Derivation) -> Expr:
    if theory.starts_at_air_entry and cutoff == 0:
        cutoff = derivation.inflection.air_entry if derivation.inflection else sp.nan
    defaults = {own.symbol: sp.nsimplify(own.parameter.default) for own in theory.parameters.variables}
    given = theory.formula.xreplace({TORTUOSITY: tortuosity, CUTOFF: cutoff, **defaults})
    return _with_integrals(given, cutoff, derivation)


def _with_integrals(expression: Expr, cutoff: Expr, derivation: Derivation) -> Expr:
    assert derivation.conduction is not None
    curves = derivation.conduction.curves
    saturation = {SATURATION: curves[SATURATION].curve.value / curves[SATURATION].span}

    def of_pores(curve: Expr, power: Expr, start: Expr, end: Expr) -> Expr:
        value = curve.xreplace(saturation).replace(Power, lambda base, exponent: Power(base, tidy(exponent)))
        falling = curves.get(curve) or conductivity.falling(replace(derivation.spec, formula=value), {power})
        if power in falling.tails and cutoff == 0 and end == sp.oo:
            tail = falling.tails[power]
            return tail.whole if start == 0 else tail.from_suction.xreplace({PSI: start})
        integrand = -falling.curve.first / falling.span * Power(sp.Max(PSI, cutoff), -power)
        return integral(integrand.xreplace({PSI: _VARIABLE}), _VARIABLE, start, end)

    return expression.replace(Pores, of_pores).xreplace(saturation)
