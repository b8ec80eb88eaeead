"""Choose what a generated module computes: its kernels, each a few stabilised expressions."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.domain import Domain
from ..maths.algebra import PSI, derivative, inert
from ..symbolic.branches import Branch
from ..symbolic.derivation import SATURATION, Derivation, Tangent, partial, tangent_intercept
from . import printer
from .printer import Body
from .stabilise import Stabiliser

Outputs = Sequence[tuple[str, Expr]]


@dataclass(frozen=True)
class Kernel:
    """A private function of the generated module."""

    name: str
    arguments: tuple[str, ...]
    body: Body


def along_curve(derivation: Derivation) -> dict[str, Outputs]:
    """The evaluators that are functions of suction, by the name of their kernel."""
    curve, symbols = derivation.curve, derivation.spec.domain.symbols
    value = ("value", curve.value)
    first, second = ("first", curve.each(lambda one: one.first)), ("second", curve.each(lambda one: one.second))
    return {
        "value": [value],
        "first": [first],
        "derivatives": [value, first, second],
        "log_derivatives": [
            ("slope", curve.each(lambda one: one.slope)),
            ("curvature", curve.each(lambda one: one.curvature)),
        ],
        "gradient": [value, *((f"by_{symbol}", one) for symbol, one in zip(symbols, derivation.gradient, strict=True))],
    }


def build(derivation: Derivation) -> dict[str, Kernel]:
    """Every kernel of the module, by name."""
    spec, curve = derivation.spec, derivation.curve
    builder = _Builder(derivation)
    for name, outputs in along_curve(derivation).items():
        builder.add(name, outputs, PSI)
    _add_limits(builder, derivation)

    numerical_inverse = spec.gives == "effective_saturation" and derivation.inverse is None
    numerical_inflection = spec.tangent and derivation.inflection is None
    if derivation.inverse is not None:
        builder.add("suction", [("psi", derivation.inverse)], SATURATION)
    if numerical_inverse:
        builder.add("log_value", [("log_value", sp.log(curve.value, evaluate=False))], PSI)
    if numerical_inverse or numerical_inflection:
        marks = [pair for mark in derivation.landmarks for pair in (("place", mark.place), ("width", mark.width))]
        builder.add("landmarks", marks)
        if len(curve.branches) > 1:
            builder.add("corners", [("corner", corner) for corner in curve.corners])
    if derivation.inflection is not None:
        _add_closed_tangent(builder, derivation.inflection, spec.domain)
    if numerical_inflection:
        _add_numerical_tangent(builder, derivation)
    if derivation.approximation is not None:
        builder.add("approximate_air_entry", [("air_entry", derivation.approximation.air_entry)])
    for unknown, solution in derivation.solved.items():
        builder.add_relation(str(unknown), solution)
    return builder.kernels


class _Builder:
    def __init__(self, derivation: Derivation) -> None:
        self.spec = derivation.spec
        self.kernels: dict[str, Kernel] = {}
        self.stable = {variable: Stabiliser(self.spec.domain, variable) for variable in (PSI, SATURATION)}
        smooth = {
            name: part for name, part in self.spec.definitions.items() if not part.has(sp.Piecewise, sp.Min, sp.Max)
        }
        smooth["value"] = derivation.curve.value
        self.named = {self.stable[PSI](part): printer.python_name(name) for name, part in smooth.items() if part.args}

    def add(self, name: str, outputs: Outputs, variable: Expr | None = None) -> None:
        symbols = [variable, *self.spec.domain.symbols] if variable else self.spec.domain.symbols
        stable = self.stable[variable or PSI]
        rewrite = stable.alone if len(outputs) == 1 else stable
        self._store(name, symbols, [(label, rewrite(output)) for label, output in outputs], variable or PSI)

    def add_relation(self, name: str, solution: Expr) -> None:
        assert self.spec.relations
        domain = Domain((*self.spec.domain.parameters, *self.spec.relations.given))
        symbols = [symbol for symbol in domain.symbols if solution.has(symbol)]
        self._store(f"solve_{name}", symbols, [("solution", Stabiliser(domain)(solution))], PSI)

    def _store(self, name: str, symbols: Sequence[Expr], outputs: Outputs, variable: Expr) -> None:
        arguments = tuple(printer.python_name(symbol.name) for symbol in symbols)
        self.kernels[name] = Kernel(f"_{name}", arguments, printer.body(outputs, variable, self.named, arguments))


def _add_limits(builder: _Builder, derivation: Derivation) -> None:
    wet_end = derivation.wet_end
    if wet_end.value is not None:
        changes = [(f"by_{symbol}", derivative(wet_end.value, symbol)) for symbol in derivation.spec.domain.symbols]
        builder.add("value_at_zero", [("value", wet_end.value)])
        builder.add("gradient_at_zero", [("value", wet_end.value), *changes])
    if wet_end.value is not None and wet_end.series is not None:
        terms = [pair for term in wet_end.series for pair in zip(("coefficient", "exponent"), term, strict=True)]
        builder.add("series", [("value", wet_end.value), *terms])
    elif wet_end.value is not None and wet_end.derivatives is not None:
        builder.add(
            "derivatives_at_zero",
            [*zip(("value", "first", "second"), (wet_end.value, *wet_end.derivatives), strict=True)],
        )


def _add_closed_tangent(builder: _Builder, tangent: Tangent, domain: Domain) -> None:
    builder.add("tangent", [("psi", tangent.suction), ("value", tangent.value), ("slope", tangent.slope)])
    builder.add("air_entry", [("air_entry", tangent.air_entry)])
    builder.add(
        "air_entry_gradient", [(f"by_{symbol}", _log_change(tangent.air_entry, symbol)) for symbol in domain.symbols]
    )


def _log_change(product: Expr, symbol: Expr) -> Expr:
    return sp.Add(*(inert(factor.diff(symbol)) / factor for factor in sp.Mul.make_args(product)))


def _add_numerical_tangent(builder: _Builder, derivation: Derivation) -> None:
    curve, level = derivation.curve, derivation.level
    slope = curve.each(lambda branch: branch.slope)
    size = [("size", -slope)] if len(curve.branches) > 1 else []
    builder.add("steepness", [("growth", curve.each(lambda branch: branch.growth)), *size], PSI)
    builder.add("tangent", [("psi", PSI), ("value", curve.value), ("slope", slope)], PSI)

    def intercept(branch: Branch) -> Expr:
        return tangent_intercept(PSI, branch.value, branch.slope, level) if branch.slope != 0 else sp.nan

    builder.add("air_entry", [("air_entry", curve.each(intercept))], PSI)

    # ln(AEV) = ln(psi) + reach is stationary in psi at a smooth inflection, so only a corner's movement counts.
    reach = (level - curve.value) / slope
    growth = curve.each(lambda branch: branch.growth)
    changes = []
    for symbol in derivation.spec.domain.symbols:
        slope_change = inert(slope.diff(symbol))
        direct = (level.diff(symbol) - partial(curve, symbol) - reach * slope_change) / slope
        changes.append((f"by_{symbol}", direct - reach * growth * _corner_movement(curve.boundaries, symbol)))
    builder.add("air_entry_gradient", changes, PSI)


def _corner_movement(boundaries: list[Expr], symbol: Expr) -> Expr:
    """d ln(psi)/d symbol along the boundary on which psi lies, or zero."""
    moves = []
    for boundary in boundaries:
        rate = PSI * inert(boundary.diff(PSI))
        moves.append((-inert(boundary.diff(symbol)) / rate, sp.Lt((boundary / rate) ** 2, sp.Rational(1, 10**20))))
    return sp.Piecewise(*moves, (0, True))
