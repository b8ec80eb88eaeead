"""The kernels of a retention curve: which ones a model gets, and the outputs of each.

The backends' templates ask for them by name. `conduction.py` has those of conductivity.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI, derivative
from ..symbolic import inverses
from ..symbolic.derivation import Derivation
from ..symbolic.tangents import Tangent
from . import air_entry
from .build import Builder, Output
from .tree import Kernel


class Plan(NamedTuple):
    """A kernel that is still to be built."""

    name: str
    outputs: Sequence[Output]
    variable: Expr | None = None
    """The argument that comes before the parameters, if there is one."""
    to_the_ends: bool = False
    """Whether it must keep its digits far out on both sides of the curve, which can take much longer code."""


def of_model(derivation: Derivation) -> dict[str, Kernel]:
    """Every kernel of the model, by name."""
    spec = derivation.spec
    water = inverses.target(spec)
    careful = Builder(spec.domain, spec.definitions, curve=derivation.curve.value, to_the_ends=True)
    usual = Builder(spec.domain, spec.definitions, curve=derivation.curve.value)
    of_water = Builder(spec.domain, {}, water)

    kernels = {}
    for plan in _plans(derivation):
        of_suction = careful if plan.to_the_ends else usual
        builder = of_water if plan.variable == water else of_suction
        leading = () if plan.variable is None else (plan.variable,)
        kernels[plan.name] = builder.kernel(plan.name, (*leading, *spec.domain.symbols), plan.outputs)
    return kernels | _of_relations(derivation)


def _plans(derivation: Derivation) -> Iterator[Plan]:
    yield from _along_curve(derivation)
    yield from _at_zero_suction(derivation)
    yield _inverse(derivation)
    if derivation.inflection is not None:
        yield from _closed_tangent(derivation, derivation.inflection)
    if derivation.has_numerical_inflection:
        yield from _numerical_tangent(derivation)
    if derivation.spec.tangent or derivation.inverse is None:
        yield from _where_to_search(derivation)
    if derivation.approximation is not None:
        yield Plan("approximate_air_entry", [Output("air_entry", derivation.approximation.air_entry)])


def _along_curve(derivation: Derivation) -> Iterator[Plan]:
    curve = derivation.curve
    value = Output("value", curve.value)
    first = Output("first", curve.first)
    yield Plan("value", [value], PSI, to_the_ends=True)
    yield Plan("first", [first], PSI, to_the_ends=True)
    yield Plan("derivatives", [value, first, Output("second", curve.second)], PSI, to_the_ends=True)
    on_log_axis = [Output("slope", curve.slope), Output("curvature", curve.curvature)]
    yield Plan("log_derivatives", on_log_axis, PSI, to_the_ends=True)
    yield Plan("gradient", [value, *_by_parameter(derivation, derivation.gradient)], PSI, to_the_ends=True)


def _at_zero_suction(derivation: Derivation) -> Iterator[Plan]:
    """There the formula may be 0/0, so its limits stand in. The series gives those of its derivatives."""
    wet_end = derivation.wet_end
    if wet_end.value is None:
        return
    value = Output("value", wet_end.value)
    changes = [derivative(wet_end.value, parameter) for parameter in derivation.spec.domain.symbols]
    yield Plan("value_at_zero", [value])
    yield Plan("gradient_at_zero", [value, *_by_parameter(derivation, changes)])
    if wet_end.series is not None:
        outputs = [value]
        for coefficient, exponent in wet_end.series:
            outputs += [Output("coefficient", coefficient), Output("exponent", exponent)]
        yield Plan("series", outputs)


def _inverse(derivation: Derivation) -> Plan:
    """The closed form, or else the function on which the root finder works."""
    if derivation.inverse is not None:
        return Plan("suction", [Output("psi", derivation.inverse)], inverses.target(derivation.spec))
    return Plan("log_value", [Output("log_value", sp.log(derivation.curve.value, evaluate=False))], PSI)


def _closed_tangent(derivation: Derivation, tangent: Tangent) -> Iterator[Plan]:
    parameters = derivation.spec.domain.symbols
    point = [Output("psi", tangent.suction), Output("value", tangent.value), Output("slope", tangent.slope)]
    changes = [air_entry.log_change_of_closed_form(tangent.air_entry, parameter) for parameter in parameters]
    yield Plan("tangent", point)
    yield Plan("air_entry", [Output("air_entry", tangent.air_entry)])
    yield Plan("air_entry_gradient", _by_parameter(derivation, changes))


def _numerical_tangent(derivation: Derivation) -> Iterator[Plan]:
    """The root finder searches `steepness` for the steepest point, and the other kernels take the suction it finds."""
    curve, level = derivation.curve, derivation.level
    steepness = [Output("growth", curve.growth)]
    if len(curve.branches) > 1:  # the steepest point may be a corner, where the slope jumps
        piece = curve.each(lambda branch: sp.Integer(curve.branches.index(branch)))
        steepness += [Output("size", -curve.slope), Output("piece", piece)]
    yield Plan("steepness", steepness, PSI, to_the_ends=True)
    yield Plan("tangent", [Output("psi", PSI), Output("value", curve.value), Output("slope", curve.slope)], PSI)

    changes = [air_entry.log_change_at_root(curve, level, parameter) for parameter in derivation.spec.domain.symbols]
    yield Plan("air_entry", [Output("air_entry", air_entry.at_root(curve, level))], PSI)
    yield Plan("air_entry_gradient", _by_parameter(derivation, changes), PSI)


def _where_to_search(derivation: Derivation) -> Iterator[Plan]:
    """The places at which the formula changes, round which a root is bracketed."""
    outputs = []
    for mark in derivation.landmarks:
        outputs += [Output("place", mark.place), Output("width", mark.width)]
    yield Plan("landmarks", outputs)
    if len(derivation.curve.branches) > 1:
        yield Plan("corners", [Output("corner", corner) for corner in derivation.curve.corners])


def _of_relations(derivation: Derivation) -> dict[str, Kernel]:
    """A kernel for each unknown of the spec's relations. It takes only what its solution needs."""
    domain = derivation.spec.domain_with_given
    kernels = {}
    for unknown, solution in derivation.solved.items():
        name = f"solve_{unknown}"
        needed = [symbol for symbol in domain.symbols if solution.has(symbol)]
        kernels[name] = Builder(domain, {}).kernel(name, needed, [Output("solution", solution)])
    return kernels


def _by_parameter(derivation: Derivation, changes: Sequence[Expr]) -> list[Output]:
    parameters = derivation.spec.domain.symbols
    return [Output(f"by_{parameter}", change) for parameter, change in zip(parameters, changes, strict=True)]
