"""What conductivity needs of a curve: its saturation from 1 to 0, how it starts, and its integrals."""

import statistics
from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr

from ..language import theories
from ..language.domain import Domain
from ..language.spec import Spec
from ..language.theories import SATURATION, Pores, Theory
from ..maths import precise
from ..maths.algebra import PSI, Power, all_terms, factored, tidy
from ..maths.precise import mp
from . import branches, integrals, limits
from .branches import Branch, Curve
from .ends import End, far_value
from .integrals import Tail
from .limits import WetEnd

_DRAINED = 0.02  # of its height: what a curve that falls like 1/log(psi) still holds at the furthest that is tried
_LEVEL = 1e-9  # of its height: a curve that drops by less is level
_SAMPLES = 12


@dataclass(frozen=True)
class Falling:
    """A curve over whose fall a theory integrates. It is `curve` divided by `span`."""

    curve: Curve
    span: Expr
    at_zero: Expr | None
    order: Expr | None
    """The power of suction with which it leaves that level. An integral from zero is finite for a lower power only."""
    tails: Mapping[Expr, Tail]
    """The closed forms of integrals to infinity, by their power of suction. Two of them give one that ends sooner."""


@dataclass(frozen=True)
class Conduction:
    default: str
    theories: Mapping[str, Theory]
    curves: Mapping[Expr, Falling]
    """By what stands for it in the theories. SATURATION comes first."""

    def without_closed_forms(self) -> "Conduction":
        return replace(self, curves={name: replace(curve, tails={}) for name, curve in self.curves.items()})


def derive(spec: Spec, curve: Curve, wet_end: WetEnd, level: Expr) -> Conduction:
    own = spec.conductivity.own
    known = theories.built_in() | ({own.name: own} if own else {})
    powers: dict[Expr, set[Expr]] = {SATURATION: set()}
    for theory in known.values():
        for pores in integrals_in(theory):
            base, exponent = base_of(pores)
            if base != SATURATION and (base.has(SATURATION) or not base.has(PSI)):
                raise theory.place.error("the curve in pores is S, a whole power of S, or a formula in psi without S")
            if base.has(*theory.parameters.symbols):
                raise theory.place.error(
                    "the curve in pores may use the spec's parameters, but not those of conductivity"
                )
            powers.setdefault(base, set()).update([pores.args[1]] if exponent == 1 else [])

    curves = {SATURATION: _saturation(spec, curve, wet_end, level, powers.pop(SATURATION))}
    for base, own_powers in powers.items():
        curves[base] = falling(replace(spec, formula=base), own_powers)
    return Conduction(spec.conductivity.default, known, curves)


def falling(spec: Spec, powers: set[Expr]) -> Falling:
    """For the spec's formula as it stands."""
    curve = branches.split(spec)
    wet_end = limits.wet_end(curve, spec.domain, spec.domain.samples(_SAMPLES))
    return Falling(curve, sp.S.One, wet_end.value, _order(wet_end, spec.domain), _tails(curve, powers, spec.domain))


def integrals_in(theory: Theory) -> list[Expr]:
    """Those that start at psi come first."""
    return sorted(theory.formula.atoms(Pores), key=lambda pores: (pores.args[2] != PSI, sp.default_sort_key(pores)))


def base_of(pores: Expr) -> tuple[Expr, Expr]:
    """The integral's curve, and the whole power to which it is raised. S**2 needs no formulas beside those of S."""
    base, exponent = pores.args[0].as_base_exp()
    return (base, exponent) if base == SATURATION and exponent.is_positive else (pores.args[0], sp.S.One)


def _saturation(spec: Spec, curve: Curve, wet_end: WetEnd, level: Expr, powers: set[Expr]) -> Falling:
    """A water content is measured from the level at which it ends."""
    span, at_zero = sp.S.One, wet_end.value
    if spec.gives == "water_content":
        dry = _dry_level(spec, curve)
        span, at_zero = level - dry, sp.S.One
        if dry != 0:
            curve = replace(curve, branches=tuple(_less(branch, dry) for branch in curve.branches))
    tails = {power: _divided(tail, span) for power, tail in _tails(curve, powers, spec.domain).items()}
    return Falling(curve, span, at_zero, _order(wet_end, spec.domain), tails)


def _dry_level(spec: Spec, curve: Curve) -> Expr:
    """The part of the formula that does not vary, or else a parameter, if the curve ends there. Otherwise zero.

    Where that part can be negative, the curve has ended at zero before.
    """
    ends = [
        (point, far_value(curve.value, point, End.WET), far_value(curve.value, point, End.DRY))
        for point in (*spec.domain.ordinary_samples(), *spec.domain.samples(2 * _SAMPLES, seed=1))
    ]
    ends = [(point, wet, dry) for point, wet, dry in ends if wet - dry > _LEVEL * wet]
    driest = dict.fromkeys(curve.branch_at({**point, PSI: mp.exp(1000)}).value for point, _, _ in ends)
    constants = [sp.Add(*(term for term in all_terms(value) if not term.has(PSI))) for value in driest]
    for candidate in (*constants, *spec.domain.symbols):
        levels = [max(precise.value(candidate, point), 0) for point, _, _ in ends]
        left = [(dry - level) / (wet - dry) for (_, wet, dry), level in zip(ends, levels, strict=True)]
        if any(levels) and min(left) >= -_LEVEL and statistics.median(left) < _DRAINED:
            return tidy(candidate) if spec.domain.sign(candidate) == 1 else sp.Max(0, candidate, evaluate=False)
    return sp.S.Zero


def _less(branch: Branch, level: Expr) -> Branch:
    """With the subtraction done as algebra, so that the digits of the dry tail are kept."""
    terms = all_terms(branch.value)
    constant = sp.Add(*(term for term in terms if not term.has(PSI)))
    if isinstance(level, sp.Max) and constant in level.args:
        varying = sp.Add(*(term for term in terms if term.has(PSI)))
        return Branch(varying + sp.Min(0, constant, evaluate=False), branch.condition)
    constant = tidy(constant - level)
    varying = sp.Add(*(term for term in terms if term.has(PSI)))
    return Branch(varying if constant == 0 else factored(branch.value - level), branch.condition)


def _order(wet_end: WetEnd, domain: Domain) -> Expr | None:
    """The series leaves out the terms that are certain to be of an order above 2, and then this is infinite."""
    if wet_end.series is None:
        return None
    exponents = [exponent for _, exponent in wet_end.series]
    can_be_zero = [variable.symbol for variable in domain.variables if any(variable.parameter.closed)]
    orders = []
    for coefficient, exponent in wet_end.series:
        is_certain = domain.sign(coefficient) and not coefficient.has(*can_be_zero)
        if not any(domain.sign(exponent - other) == 1 for other in exponents):
            # The size of a power or an exponential is no matter here, and it could underflow.
            weight = sp.Mul(*(factor for factor in sp.Mul.make_args(coefficient) if not isinstance(factor, Power)))
            orders.append(exponent if is_certain else sp.Piecewise((exponent, weight**2 > 0), (sp.oo, True)))
    return sp.Min(*orders, evaluate=False) if len(orders) > 1 else orders[0] if orders else sp.oo


def _tails(curve: Curve, powers: set[Expr], domain: Domain) -> dict[Expr, Tail]:
    """For a smooth curve, and for one that is level up to a corner and smooth from there on."""
    points = domain.ordinary_samples(vary_constants=True)
    last = curve.branch_at({**points[0], PSI: mp.exp(1000)})
    corner = None
    if len(curve.branches) > 1:
        level, *others = (branch for branch in curve.branches if branch is not last)
        if others or len(curve.corners) != 1 or level.value.has(PSI):
            return {}
        [corner] = curve.corners
        jump = last.value.xreplace({PSI: corner}) - level.value
        if not all(abs(precise.value(jump, point)) < 1e-30 for point in points):
            return {}

    tails = {}
    for power in sorted(powers):
        tail = integrals.closed_form(last.value, power, domain)
        if tail is not None and corner is not None:
            whole = tail.from_suction.xreplace({PSI: corner})
            tail = Tail(sp.Piecewise((whole, corner > PSI), (tail.from_suction, True)), whole, tail.needs)
        if tail is not None and not tail.whole.has(sp.oo, -sp.oo, sp.nan):
            tails[power] = tail
    return tails


def _divided(tail: Tail, span: Expr) -> Tail:
    return Tail(sp.piecewise_fold(tail.from_suction / span), tail.whole / span, tail.needs) if span != 1 else tail
