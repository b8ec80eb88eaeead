"""Derive everything about a model from its formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from ..language.model import Mirror, Parameter
from ..language.spec import Spec
from ..maths.algebra import PSI
from ..maths.budget import for_one_model
from ..maths.operations import Inverse
from ..maths.precise import Point
from . import branches, conductivity, ending, implicit, inverses, landmarks, limits, roles, survey, tangents, validity
from .branches import Curve
from .conductivity import Conduction
from .landmarks import Landmark
from .limits import WetEnd
from .solve import solve_equations
from .tangents import Tangent

_SAMPLES = 12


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
    """In the symbol `inverses.target(spec)`, or None where it is solved numerically."""
    inflection: Tangent | None
    """None where it is solved numerically, or the spec has no tangent."""
    approximation: Tangent | None
    solved: Mapping[Expr, Expr]
    """The unknowns of the spec's relations."""
    lacks_inflection_at: Point | None
    conduction: Conduction | None = None
    """None for a curve that has no saturated level."""
    unended: Curve | None = None
    """The formula as it was typed, if that goes on after the water has run out. `spec` and `curve` end there."""
    searches_everywhere: bool = False
    """Whether a numerical inflection is looked for along the whole curve, and not only round its landmarks."""
    stride: float | None = None
    """With which the search may march to it. 0 is for a fine grid instead, and None is not yet chosen."""

    @property
    def may_march(self) -> bool:
        """To choose a stride takes millions of evaluations, which is too many if each is a root."""
        is_plain = len(self.curve.branches) == 1 and not self.curve.value.has(Inverse)
        return self.has_numerical_inflection and is_plain and self.stride is None

    @property
    def has_numerical_inflection(self) -> bool:
        return self.spec.tangent and self.inflection is None

    @property
    def notes(self) -> list[str]:
        """Where a slower or less exact method had to stand in."""
        notes = []
        if self.curve.may_rise:
            notes.append("the curve can rise with suction, so a fit warns if it does")
        if self.unended:
            notes.append("the curve can reach zero at a finite suction, and it stays at zero from there on")
        if self.wet_end.series is None:
            notes.append("the limits at zero suction have no symbolic form, so they follow the numerical trend")
        if self.lacks_inflection_at:
            where = survey.describe(self.lacks_inflection_at)
            notes.append(f"there is no inflection at {where}, where the air-entry value is NaN")
        if self.has_numerical_inflection:
            search = ", searched for along the whole curve" if self.searches_everywhere else ""
            notes.append(f"the inflection has no closed form that was found, so it is a numerical root{search}")
        if self.curve.value.has(Inverse):
            notes.append("the saturation has no closed form that was found, so it is a numerical root")
        if self.inverse is None:
            notes.append("the inverse has no closed form that was found, so it is a numerical root")
        return notes

    def with_a_surer_inflection(self) -> "Derivation | None":
        """The next slower way to find the inflection, if there is one."""
        if self.inflection is not None:
            return replace(self, inflection=None)
        if self.stride:
            return replace(self, stride=0)
        return None if self.searches_everywhere else replace(self, searches_everywhere=True)


def derive(spec: Spec) -> Derivation:
    if not spec.tangent:
        return _retention(spec)
    with for_one_model():
        ended = replace(spec, formula=ending.ended(spec.formula, spec.domain))
        unended = None if ended.formula == spec.formula else branches.split(spec)
    derivation = _retention(ended, unended)
    with for_one_model():
        conduction = conductivity.derive(ended, derivation.curve, derivation.wet_end, derivation.level)
    return replace(derivation, conduction=conduction)


@for_one_model()
def _retention(spec: Spec, unended: Curve | None = None) -> Derivation:
    curve = branches.split(spec if spec.suction is None else replace(spec, formula=implicit.curve(spec)))
    marks = landmarks.of(curve)
    usual = spec.domain.samples(_SAMPLES)
    curve = replace(curve, may_rise=validity.may_rise(spec, curve, marks, usual))
    # A formula must be right with its constants at their defaults. What is derived must hold for other values too.
    varied = valid_samples(spec, curve, marks, _SAMPLES) if spec.domain.has_constants else []
    points = usual + varied

    wet_end = limits.wet_end(curve, spec.domain, varied or usual)
    level = sp.S.One if spec.gives == "effective_saturation" or not spec.tangent else wet_end.value
    if level is None:
        raise spec.place.error("the curve has no saturated level at zero suction; say 'tangent: false' if it slopes")

    inflection, lacking = None, None
    if spec.tangent:
        steepest = [survey.first_steepest(curve, marks, point) for point in points]
        if all(psi is None for psi in steepest):
            raise spec.place.error("the curve has no inflection on the log-suction axis, so it has no air-entry value")
        # At the ends of the ranges it may just be beyond the floats, so only ordinary samples count.
        lacking = next(
            (point for point, psi in zip(usual[: _SAMPLES // 3], steepest, strict=False) if psi is None), None
        )
        inflection = tangents.at_inflection(curve, level, points, steepest)

    approximation = None
    if spec.approximate_at is not None:
        approximation = tangents.at(curve.value, curve.slope, level, {PSI: spec.approximate_at})

    if spec.suction is None:
        inverse = inverses.closed_form(spec, curve, wet_end, usual[:4] + varied[:2])
    else:
        inverse = implicit.inverse(spec, inverses.target(spec))

    relations = spec.relations
    return Derivation(
        spec=spec,
        parameters=roles.described(spec, unended or curve, wet_end.value),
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
        lacks_inflection_at=lacking,
        unended=unended,
    )


def valid_samples(spec: Spec, curve: Curve, marks: Sequence[Landmark], count: int, seed: int = 0) -> list[Point]:
    """Of so many samples in which the constants vary too, those that give a retention curve."""
    samples = spec.domain.samples(count, seed, vary_constants=True)
    return [point for point in samples if validity.worst_fault(spec, curve, marks, point) is None]
