"""Derive everything about a model from its formula."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.model import Mirror, Parameter
from ..language.spec import Spec
from ..maths import precise
from ..maths.algebra import PSI, Power, size, tidy
from ..maths.budget import attempt, for_one_model
from ..maths.precise import Point, mp
from . import branches, limits, roles, survey
from .branches import Branch, Curve
from .limits import WetEnd
from .solve import isolate, solve_equations, zeros
from .survey import Landmark

SATURATION = sp.Symbol("effective_saturation", positive=True)
_SAMPLES = 12


@dataclass(frozen=True)
class Tangent:
    """A point of the curve, its slope dF/dln(psi), and where its tangent meets the saturated level."""

    suction: Expr
    value: Expr
    slope: Expr
    air_entry: Expr


@dataclass(frozen=True)
class Derivation:
    spec: Spec
    parameters: tuple[Parameter, ...]
    """As declared, with what the formula shows each to be for."""
    mirror: Mirror | None
    curve: Curve
    landmarks: tuple[Landmark, ...]
    wet_end: WetEnd
    level: Expr
    """The saturated level."""
    gradient: tuple[Expr, ...]
    inverse: Expr | None
    """None where it is solved numerically, or the curve is not an effective saturation."""
    inflection: Tangent | None
    """None where it is solved numerically, or the spec has no tangent."""
    approximation: Tangent | None
    solved: Mapping[Expr, Expr]
    """The unknowns of the spec's relations."""
    notes: tuple[str, ...]

    @property
    def has_numerical_inflection(self) -> bool:
        return self.spec.tangent and self.inflection is None

    @property
    def has_numerical_inverse(self) -> bool:
        return self.spec.gives == "effective_saturation" and self.inverse is None


@for_one_model()
def derive(spec: Spec) -> Derivation:
    points = spec.domain.samples(_SAMPLES)
    curve = branches.split(spec)
    marks = survey.landmarks(curve)
    survey.require_retention_curve(spec, curve, marks, points)
    wet_end = limits.wet_end(curve, spec.domain, points)
    notes = []
    if wet_end.series is None and wet_end.derivatives is None:
        notes.append("the limits at zero suction have no symbolic form, so they follow the numerical trend")

    level = sp.S.One if spec.gives == "effective_saturation" or not spec.tangent else wet_end.value
    if level is None:
        raise spec.place.error("the curve has no saturated level at zero suction; say 'tangent: false' if it slopes")

    inflection = None
    if spec.tangent:
        steepest = [survey.first_steepest(curve, marks, point) for point in points]
        if all(psi is None for psi in steepest):
            raise spec.place.error("the curve has no inflection on the log-suction axis, so it has no air-entry value")
        if None in steepest[: _SAMPLES // 3]:  # at the ends of the ranges it may just be beyond the floats
            where = survey.describe(points[steepest.index(None)])
            notes.append(f"there is no inflection at {where}, where the air-entry value is NaN")
        inflection = _closed_inflection(curve, level, points, steepest)
        if inflection is None:
            notes.append("the inflection has no closed form that was found, so it is a numerical root")

    inverse = None
    if spec.gives == "effective_saturation":
        inverse = _closed_inverse(curve, wet_end, points)
        if inverse is None:
            notes.append("the inverse has no closed form that was found, so it is a numerical root")

    approximation = None
    if spec.approximate_at is not None:
        approximation = _tangent(curve.value, curve.slope, level, {PSI: spec.approximate_at})

    relations = spec.relations
    return Derivation(
        spec=spec,
        parameters=roles.described(spec, curve, wet_end.value),
        mirror=roles.mirror(spec),
        curve=curve,
        landmarks=marks,
        wet_end=wet_end,
        level=level,
        gradient=tuple(curve.partial(symbol) for symbol in spec.domain.symbols),
        inverse=inverse,
        inflection=inflection,
        approximation=approximation,
        solved=solve_equations(relations.equations, relations.unknowns, relations.place) if relations else {},
        notes=tuple(notes),
    )


def tangent_intercept(psi: Expr, value: Expr, slope: Expr, level: Expr) -> Expr:
    """Eq. 5 of Soltani et al. (2021): the tangent on the log axis, extended to the saturated level."""
    return psi * Power(sp.E, (level - value) / slope)


def _tangent(value: Expr, slope: Expr, level: Expr, substitution: Mapping[Expr, Expr]) -> Tangent:
    psi, value, slope = substitution[PSI], _at(value, substitution), _at(slope, substitution)
    # Most slopes have the value as a factor, and dividing it out gives the form that papers print.
    exponent = (level - value) / slope
    if value != 0:
        exponent = min(tidy(value / slope) * (level / value - 1), exponent, key=size)
    return Tangent(psi, value, slope, psi * Power(sp.E, sp.expand(exponent) if exponent.is_number else exponent))


def _at(expression: Expr, substitution: Mapping[Expr, Expr]) -> Expr:
    substituted = expression.xreplace(substitution)
    return tidy(substituted.replace(lambda node: node.is_Function, lambda node: node.func(*map(tidy, node.args))))


def _closed_inflection(
    curve: Curve, level: Expr, points: list[Point], steepest: list[precise.Number]
) -> Tangent | None:
    """The zero of the curvature, or the corner, that is the first steepest point for every sample."""

    def candidates(branch: Branch) -> list[dict[Expr, Expr]]:
        return [*({PSI: corner} for corner in curve.corners), *zeros(branch.curvature)]

    def is_steepest(branch: Branch, psi: Expr, point: Point, expected: precise.Number) -> bool:
        if expected is None:
            return bool(abs(mp.log(abs(precise.value(psi, point)))) > 700)
        here = {**point, PSI: expected}
        applies = next(one for one in curve.branches if precise.value(one.condition, here))
        return applies is branch and bool(mp.almosteq(precise.value(psi, point) / expected, 1, 1e-15))

    for branch in curve.branches:
        for zero in candidates(branch):
            if all(is_steepest(branch, zero[PSI], *sample) for sample in zip(points, steepest, strict=True)):
                tangent = _tangent(branch.value, branch.slope, level, zero)
                # An infinite or 0/0 slope at a corner is left to the solver, which steps just beside it.
                return None if tangent.slope.has(sp.zoo, sp.nan, sp.oo, -sp.oo) or tangent.slope == 0 else tangent
    return None


def _closed_inverse(curve: Curve, wet_end: WetEnd, points: list[Point]) -> Expr | None:
    falling = [branch.value for branch in curve.branches if branch.value.has(PSI)]
    inverse = attempt(lambda: isolate(falling[0], SATURATION)) if len(falling) == 1 else None
    if inverse is None:
        return None
    for point in points[:4]:
        for saturation in map(precise.number, (1e-12, 0.1, 0.5, 0.9, 1 - 1e-12)):
            psi = precise.value(inverse, {**point, SATURATION: saturation})
            wetter_than_the_curve = psi < 0 and wet_end.value != 1 and saturation >= 0.5
            if not wetter_than_the_curve and not (
                psi > 0
                and (mp.isinf(psi) or mp.almosteq(precise.value(curve.value, {**point, PSI: psi}), saturation, 1e-15))
            ):
                return None
    inverse = inverse.replace(lambda node: node.is_Add and node.has(1 / SATURATION), sp.together)
    return inverse if wet_end.value == 1 else sp.Max(inverse, 0, evaluate=False)
