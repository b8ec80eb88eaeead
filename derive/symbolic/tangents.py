"""The tangent construction in closed form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI, Power, size, tidy
from ..maths.precise import Number, Point, mp
from .branches import Branch, Curve
from .solve import zeros

_BEYOND_FLOATS = 700  # in ln(psi)


@dataclass(frozen=True)
class Tangent:
    """A point of the curve, its slope dF/dln(psi), and where its tangent meets the saturated level."""

    suction: Expr
    value: Expr
    slope: Expr
    air_entry: Expr


def intercept(psi: Expr, value: Expr, slope: Expr, level: Expr) -> Expr:
    """Eq. 5 of Soltani et al. (2021): the tangent on the log axis, extended to the saturated level."""
    return psi * Power(sp.E, (level - value) / slope)


def at(value: Expr, slope: Expr, level: Expr, substitution: Mapping[Expr, Expr]) -> Tangent:
    """`substitution` gives suction, and perhaps a part of the formula that is simpler there."""
    psi, value, slope = substitution[PSI], _substituted(value, substitution), _substituted(slope, substitution)
    exponents = [(level - value) / slope]
    if value != 0:
        # Most slopes have the value as a factor, and dividing it out gives the form that papers print.
        exponents.insert(0, tidy(value / slope) * (level / value - 1))
    exponents.append(tidy(exponents[-1]))
    exponent = min(exponents, key=size)
    return Tangent(psi, value, slope, psi * Power(sp.E, sp.expand(exponent) if exponent.is_number else exponent))


def at_inflection(curve: Curve, level: Expr, points: Sequence[Point], steepest: Sequence[Number]) -> Tangent | None:
    """At the corner, or the zero of the curvature, that is the first steepest point for every sample."""

    def is_steepest(branch: Branch, psi: Expr, point: Point, expected: Number) -> bool:
        found = precise.value(psi, point)
        if expected is None:
            return bool(abs(mp.log(abs(found))) > _BEYOND_FLOATS)
        return curve.branch_at({**point, PSI: expected}) is branch and bool(mp.almosteq(found / expected, 1, 1e-15))

    for branch in curve.branches:
        for place in [*({PSI: corner} for corner in curve.corners), *zeros(branch.curvature)]:
            if all(is_steepest(branch, place[PSI], *sample) for sample in zip(points, steepest, strict=True)):
                tangent = at(branch.value, branch.slope, level, place)
                # An infinite or 0/0 slope at a corner is left to the solver, which steps just beside it.
                is_regular = all(0 < abs(precise.value(tangent.slope, point)) < mp.inf for point in points[:2])
                return tangent if is_regular and not tangent.slope.has(sp.zoo, sp.nan) else None
    return None


def _substituted(expression: Expr, substitution: Mapping[Expr, Expr]) -> Expr:
    substituted = expression.xreplace(substitution)
    return tidy(substituted.replace(lambda node: node.is_Function, lambda node: node.func(*map(tidy, node.args))))
