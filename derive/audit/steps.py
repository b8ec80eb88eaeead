"""A derivation as steps that a person can follow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..language.theories import CUTOFF, SATURATION, TORTUOSITY, Pores
from ..maths.algebra import native, tidy
from ..maths.constants import Constant, written_out
from ..symbolic import inverses, textbook
from ..symbolic.conductivity import Conduction, Falling
from ..symbolic.derivation import Derivation
from ..symbolic.tangents import Tangent

_LONG = 600  # characters; a longer formula tells a reader nothing
_SHOWN = {SATURATION: sp.Symbol("S"), TORTUOSITY: sp.Symbol("tortuosity"), CUTOFF: sp.Symbol("cutoff")}
_POWERS = {sp.S.One: "Mualem", sp.Integer(2): "Burdine"}


@dataclass(frozen=True)
class Step:
    title: str
    name: str
    expression: Expr | None
    remark: str = ""
    parts: Mapping[str, Expr] = field(default_factory=dict)
    """The spec's `where` names that it may use."""

    @cached_property
    def named(self) -> Expr | None:
        return None if self.expression is None else textbook.with_most_names(self.expression, self.parts)

    @cached_property
    def text(self) -> str | None:
        return None if self.named is None else textbook.text(self.named)

    @property
    def is_long(self) -> bool:
        if self.expression is None:
            return False
        return textbook.short(self.expression, self.parts, 3 * _LONG) is None or len(self.text or "") > _LONG

    def to_dict(self) -> dict[str, Any]:
        """`expression` is written out in the parameters, for sympy. `text` is for people."""
        expression = None if self.expression is None else for_sympy(self.expression)
        return {
            "title": self.title,
            "name": self.name,
            "expression": expression,
            "remark": self.remark,
            "text": self.text,
        }


def for_sympy(expression: Expr) -> str:
    return str(sp.sstr(native(written_out(expression)), full_prec=False))


def of(derivation: Derivation) -> list[Step]:
    spec = derivation.spec
    definitions = list(spec.definitions.items())
    where = [
        Step("Where", name, part.written_out if isinstance(part, Constant) else part, parts=dict(definitions[:number]))
        for number, (name, part) in enumerate(definitions)
    ]
    curve = Step(spec.gives.replace("_", " ").capitalize(), "F", spec.formula, parts=spec.definitions)
    return [curve, *where, *(replace(step, parts=spec.definitions) for step in _derived(derivation))]


def _derived(derivation: Derivation) -> list[Step]:
    steps = [*_along_curve(derivation), *_inverse(derivation)]
    if derivation.inflection:
        steps += _closed_tangent(derivation, derivation.inflection)
    if derivation.has_numerical_inflection:
        steps += _numerical_tangent(derivation)
    if approximation := derivation.approximation:
        remark = f"the tangent at psi = {textbook.text(approximation.suction)} instead"
        steps.append(Step("Approximate air-entry value", "AEV*", approximation.air_entry, remark))
    steps += [Step("From the relations", str(name), solution) for name, solution in derivation.solved.items()]
    return [*steps, *(_conductivity(derivation.conduction, derivation) if derivation.conduction else ())]


def _along_curve(derivation: Derivation) -> Iterator[Step]:
    spec, curve = derivation.spec, derivation.curve
    yield Step("First derivative", "dF/dpsi", curve.first)
    yield Step("Second derivative", "d2F/dpsi2", curve.second)
    yield Step("Slope on the log axis", "dF/dln(psi)", curve.slope)
    yield Step("Curvature on the log axis", "d2F/dln(psi)2", curve.curvature)
    for symbol, change in zip(spec.domain.symbols, derivation.gradient, strict=True):
        yield Step("Parameter gradient", f"dF/d{symbol}", change)
    at_zero = derivation.wet_end.value
    yield Step("At zero suction", "F(0)", at_zero, "numerical" if at_zero is None else "")


def _inverse(derivation: Derivation) -> Iterator[Step]:
    if derivation.inverse is not None:
        yield Step("Inverse", "psi", derivation.inverse.xreplace({inverses.target(derivation.spec): sp.Symbol("F")}))
    else:
        yield Step("Inverse", "psi", None, "a bracketed numerical root")


def _closed_tangent(derivation: Derivation, tangent: Tangent) -> Iterator[Step]:
    is_corner = tangent.suction in derivation.curve.corners
    yield Step(
        "Inflection", "psi_1", tangent.suction, "a corner of the curve" if is_corner else "where the curvature is zero"
    )
    yield Step("Value there", "F(psi_1)", tangent.value)
    yield Step("Slope there", "dF/dln(psi)", tangent.slope)
    yield Step("Air-entry value", "AEV", tangent.air_entry, "the tangent at psi_1, extended to the saturated level")


def _numerical_tangent(derivation: Derivation) -> Iterator[Step]:
    curve = derivation.curve
    remark = "no closed form: psi_1 is the first root of this ratio of curvature to slope"
    if len(curve.branches) == 1:
        yield Step("Inflection", "0", tidy(curve.growth), remark)
    else:
        yield Step("Inflection", "0", curve.growth, f"{remark}, or the first corner at which the slope peaks")
    value, slope, there = sp.symbols("F_1 slope_1 psi_1")
    air_entry = there * sp.exp((derivation.level - value) / slope)
    yield Step("Air-entry value", "AEV", air_entry, "with F and its log-axis slope taken at psi_1")


def _conductivity(conduction: Conduction, derivation: Derivation) -> Iterator[Step]:
    domain = derivation.spec.domain
    theory, saturation = conduction.theories[conduction.default], conduction.curves[SATURATION]
    usual = "" if theory.tortuosity is None else f", with a usual tortuosity of {theory.tortuosity:g}"
    relative = theory.formula.replace(Pores, sp.Function("pores")).xreplace(_SHOWN)
    yield Step("Relative conductivity", "K/Ks", relative, f"by {theory.title}{usual}")
    shown = saturation.curve.value / saturation.span
    yield Step("Saturation for conductivity", "S", shown.xreplace({derivation.curve.value: sp.Symbol("F")}))
    for power, author in _POWERS.items():
        tail = saturation.tails.get(power)
        ratio = sp.piecewise_fold(tail.from_suction / tail.whole) if tail else None
        how = "in closed form" if tail else "by quadrature"
        name = f"pores(S, {power}, psi, inf)/pores(S, {power}, 0, inf)"
        yield Step(f"{author}'s integral", name, ratio, f"{how}; {_convergence(saturation, power, domain)}")


def _convergence(saturation: Falling, power: Expr, domain: Domain) -> str:
    if saturation.order is None:
        return "numbers decide whether it needs a cut-off"
    orders = saturation.order.args if isinstance(saturation.order, sp.Min) else [saturation.order]
    orders = [order.args[0].expr if isinstance(order, sp.Piecewise) else order for order in orders]
    if any(order.is_number and order <= power for order in orders):
        return "it needs a cut-off"
    conditions = [
        f"{textbook.text(order)} > {power}" for order in orders if order != sp.oo and domain.sign(order - power) != 1
    ]
    return f"it needs a cut-off unless {' and '.join(conditions)}" if conditions else "it needs no cut-off"
