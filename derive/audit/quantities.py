"""The derived quantities that a claim can name."""

import itertools
import math
from collections.abc import Callable

import sympy as sp
from sympy import Expr

from ..language.spec import Spec
from ..language.theories import SATURATION
from ..maths import precise
from ..maths.algebra import PSI
from ..maths.precise import Number, Point
from ..symbolic import survey, tangents
from ..symbolic.derivation import Derivation
from ..symbolic.solve import zeros
from .drawing import Drawing

_ALONG_CURVE = ("first_derivative", "second_derivative", "log_slope", "log_curvature", "log_log_slope")
_OF_TANGENT = (
    *("tangent_intercept", "inflection", "arithmetic_inflection"),
    *("value_at_inflection", "first_derivative_at_inflection", "air_entry_value", "relative_conductivity"),
)


def symbols(spec: Spec) -> dict[str, Expr]:
    """A symbol for each quantity that the model has."""
    names = [spec.gives, *_ALONG_CURVE, *(_OF_TANGENT if spec.tangent else ()), *spec.definitions]
    names += ["S"] if spec.suction is not None else []
    names += ["approximate_air_entry_value"] if spec.approximate_at is not None else []
    names += [str(unknown) for unknown in spec.relations.unknowns] if spec.relations else []
    return {name: sp.Symbol(name) for name in names}


def closed_forms(derivation: Derivation, wanted: set[Expr]) -> dict[Expr, Expr]:
    """The derived form of each symbol. A root with no closed form stays a symbol: see `numerical`."""
    spec, tangent = derivation.spec, derivation.inflection
    curve = derivation.unended or derivation.curve  # a paper's formulas do not mention the end
    names = symbols(spec)
    first, slope = curve.first, curve.slope
    forms = {
        spec.gives: curve.value,
        "first_derivative": first,
        "second_derivative": curve.second,
        "log_slope": slope,
        "log_curvature": curve.curvature,
        "log_log_slope": -slope / curve.value,
        **{name: part.xreplace({SATURATION: curve.value}) for name, part in spec.definitions.items()},
        **({} if spec.suction is None else {"S": curve.value}),
        **{str(unknown): solution for unknown, solution in derivation.solved.items()},
    }
    if derivation.approximation:
        forms["approximate_air_entry_value"] = derivation.approximation.air_entry
    if spec.tangent:
        forms["tangent_intercept"] = tangents.intercept(PSI, curve.value, slope, derivation.level)
        there = {PSI: names["inflection"]}
        forms["inflection"] = tangent.suction if tangent else names["inflection"]
        forms["value_at_inflection"] = tangent.value if tangent else curve.value.xreplace(there)
        forms["first_derivative_at_inflection"] = tangent.slope / tangent.suction if tangent else first.xreplace(there)
        forms["air_entry_value"] = tangent.air_entry if tangent else forms["tangent_intercept"].xreplace(there)
        if names["arithmetic_inflection"] in wanted and len(curve.branches) == 1:
            positive = [zero[PSI] for zero in zeros(curve.branches[0].second) if spec.domain.sign(zero[PSI]) == 1]
            forms |= {"arithmetic_inflection": positive[0]} if len(positive) == 1 else {}
    return {names[name]: form for name, form in forms.items()}


def numerical(derivation: Derivation) -> dict[Expr, Callable[[Point], Number]]:
    """How to compute each root that may have no closed form. NaN where it does not exist."""
    curve, marks, names = derivation.curve, derivation.landmarks, symbols(derivation.spec)
    second = curve.second

    def inflection(point: Point) -> Number:
        # Landmarks can miss a steepest point that a drawing shows.
        seen = Drawing(derivation.spec.formula, {symbol: float(value) for symbol, value in point.items()}).steep_place()
        nearby = [seen * math.exp(step / 10) for step in range(-10, 11)] if seen else []
        return survey.first_steepest(curve, marks, point, nearby) or precise.mp.nan

    def arithmetic_inflection(point: Point) -> Number:
        def bend(psi: Number) -> Number:
            return precise.value(second, {**point, PSI: psi})

        brackets = itertools.pairwise(survey.suctions(curve, marks, point))
        bracket = next(((low, high) for low, high in brackets if bend(low) < 0 < bend(high)), None)
        return precise.bisect(bend, *bracket) if bracket else precise.mp.nan

    if not derivation.spec.tangent:
        return {}
    return {names["inflection"]: inflection, names["arithmetic_inflection"]: arithmetic_inflection}
