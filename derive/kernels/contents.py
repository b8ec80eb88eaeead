"""Choose what is computed for a model or a method: its kernels, and the outputs of each."""

from collections.abc import Iterator
from functools import partial

import sympy as sp
from sympy import Expr

from ..language.methods import Method
from ..maths.algebra import PSI, derivative, inert
from ..symbolic import inverses, methods, tangents
from ..symbolic.branches import Branch
from ..symbolic.derivation import Derivation
from ..symbolic.tangents import Tangent
from .build import Builder, Output
from .tree import Kernel

Plan = Iterator[tuple[str, Expr | None, list[Output]]]
"""Each kernel's name, the argument that comes before the parameters, and its outputs."""

_NOT_TO_THE_ENDS = ("tangent", "air_entry", "air_entry_gradient", "log_value")
_ON_A_BOUNDARY = sp.Rational(1, 10**10)  # in ln(psi); the root finder ends within 1e-12 of a corner
_VERTICAL = 10**8  # a growth of the slope that, so near a corner, shows it to be infinite there


def of_model(derivation: Derivation) -> dict[str, Kernel]:
    """Every kernel of the model, by name."""
    spec = derivation.spec
    anywhere = Builder(spec.domain, spec.definitions, curve=derivation.curve.value, to_the_ends=True)
    where_steep = Builder(spec.domain, spec.definitions, curve=derivation.curve.value)
    of_inverse = Builder(spec.domain, {}, inverses.target(spec))
    built = {}
    for name, leading, outputs in _plan(derivation):
        of_suction = where_steep if leading is None or name in _NOT_TO_THE_ENDS else anywhere
        builder = of_suction if leading in (None, PSI) else of_inverse
        arguments = spec.domain.symbols if leading is None else (leading, *spec.domain.symbols)
        built[name] = builder.kernel(name, arguments, outputs)

    domain = spec.domain_with_given
    for unknown, solution in derivation.solved.items():
        name = f"solve_{unknown}"
        needed = [symbol for symbol in domain.symbols if solution.has(symbol)]
        built[name] = Builder(domain, {}).kernel(name, needed, [Output("solution", solution)])
    return built


def of_method(method: Method) -> list[Kernel]:
    """A kernel for each formula of a method, which takes the inputs that the formula needs."""
    builder = Builder(method.inputs, {})
    kernels = []
    for name, formula in methods.derive(method).items():
        needed = sorted(formula.free_symbols, key=lambda symbol: list(method.meanings).index(symbol.name))
        kernels.append(builder.kernel(name, needed, [Output(name, formula)]))
    return kernels


def _plan(derivation: Derivation) -> Plan:
    yield from _along_curve(derivation)
    yield from _at_zero(derivation)
    yield from _inverse(derivation)
    if derivation.inflection is not None:
        yield from _closed_tangent(derivation, derivation.inflection)
    if derivation.has_numerical_inflection:
        yield from _numerical_tangent(derivation)
    if derivation.spec.tangent or derivation.inverse is None:
        yield from _where_to_search(derivation)
    if derivation.approximation is not None:
        yield "approximate_air_entry", None, [Output("air_entry", derivation.approximation.air_entry)]


def _by_parameter(derivation: Derivation, changes: list[Expr] | tuple[Expr, ...]) -> list[Output]:
    symbols = derivation.spec.domain.symbols
    return [Output(f"by_{symbol}", change) for symbol, change in zip(symbols, changes, strict=True)]


def _along_curve(derivation: Derivation) -> Plan:
    curve = derivation.curve
    value = Output("value", curve.value)
    first = Output("first", curve.first)
    yield "value", PSI, [value]
    yield "first", PSI, [first]
    yield "derivatives", PSI, [value, first, Output("second", curve.second)]
    yield "log_derivatives", PSI, [Output("slope", curve.slope), Output("curvature", curve.curvature)]
    yield "gradient", PSI, [value, *_by_parameter(derivation, derivation.gradient)]


def _at_zero(derivation: Derivation) -> Plan:
    wet_end = derivation.wet_end
    if wet_end.value is None:
        return
    value = Output("value", wet_end.value)
    changes = [derivative(wet_end.value, symbol) for symbol in derivation.spec.domain.symbols]
    yield "value_at_zero", None, [value]
    yield "gradient_at_zero", None, [value, *_by_parameter(derivation, changes)]
    if wet_end.series is not None:
        outputs = [value]
        for coefficient, exponent in wet_end.series:
            outputs += [Output("coefficient", coefficient), Output("exponent", exponent)]
        yield "series", None, outputs


def _inverse(derivation: Derivation) -> Plan:
    if derivation.inverse is not None:
        yield "suction", inverses.target(derivation.spec), [Output("psi", derivation.inverse)]
    else:
        yield "log_value", PSI, [Output("log_value", sp.log(derivation.curve.value, evaluate=False))]


def _where_to_search(derivation: Derivation) -> Plan:
    outputs = []
    for mark in derivation.landmarks:
        outputs += [Output("place", mark.place), Output("width", mark.width)]
    yield "landmarks", None, outputs
    if len(derivation.curve.branches) > 1:
        yield "corners", None, [Output("corner", corner) for corner in derivation.curve.corners]


def _closed_tangent(derivation: Derivation, tangent: Tangent) -> Plan:
    point = [Output("psi", tangent.suction), Output("value", tangent.value), Output("slope", tangent.slope)]
    changes = [_log_change(tangent.air_entry, symbol) for symbol in derivation.spec.domain.symbols]
    yield "tangent", None, point
    yield "air_entry", None, [Output("air_entry", tangent.air_entry)]
    yield "air_entry_gradient", None, _by_parameter(derivation, changes)


def _log_change(product: Expr, symbol: Expr) -> Expr:
    return sp.Add(*(inert(factor.diff(symbol)) / factor for factor in sp.Mul.make_args(product)))


def _numerical_tangent(derivation: Derivation) -> Plan:
    """These take the suction that the root finder gives."""
    curve, level = derivation.curve, derivation.level
    is_in_pieces = len(curve.branches) > 1
    steepness = [Output("growth", curve.growth)]
    if is_in_pieces:
        numbers = {branch: sp.Integer(number) for number, branch in enumerate(curve.branches)}
        steepness += [Output("size", -curve.slope), Output("piece", curve.each(numbers.__getitem__))]
    yield "steepness", PSI, steepness
    yield "tangent", PSI, [Output("psi", PSI), Output("value", curve.value), Output("slope", curve.slope)]

    def unless_vertical(usual: Expr, vertical: Expr, branch: Branch) -> Expr:
        """A vertical tangent meets the saturated level straight above its corner."""
        if branch.slope == 0:
            return sp.nan
        if not is_in_pieces or branch.growth.is_number:
            return usual
        return sp.Piecewise((vertical, branch.growth**2 > _VERTICAL**2), (usual, True))

    def air_entry(branch: Branch) -> Expr:
        return unless_vertical(tangents.intercept(PSI, branch.value, branch.slope, level), PSI, branch)

    def log_change(symbol: Expr, branch: Branch) -> Expr:
        # ln(AEV) = ln(psi) + reach is stationary in psi at a smooth inflection, so only a corner's movement counts.
        reach = (level - branch.value) / branch.slope
        value_change = derivative(branch.value, symbol)
        direct = (level.diff(symbol) - value_change - reach * inert(branch.slope.diff(symbol))) / branch.slope
        movement = _corner_movement(curve.boundaries, symbol)
        return unless_vertical(direct - reach * branch.growth * movement, movement, branch)

    changes = [curve.each(partial(log_change, symbol)) for symbol in derivation.spec.domain.symbols]
    yield "air_entry", PSI, [Output("air_entry", curve.each(air_entry))]
    yield "air_entry_gradient", PSI, _by_parameter(derivation, changes)


def _corner_movement(boundaries: list[Expr], symbol: Expr) -> Expr:
    """d ln(psi)/d symbol along the boundary on which psi lies, or zero."""
    moves = []
    for boundary in boundaries:
        rate = PSI * inert(boundary.diff(PSI))
        is_on_it = sp.Lt((boundary / rate) ** 2, _ON_A_BOUNDARY**2)
        moves.append((-inert(boundary.diff(symbol)) / rate, is_on_it))
    return sp.Piecewise(*moves, (0, True))
