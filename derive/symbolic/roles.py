"""Read off a formula what its parameters are for, so that nothing downstream goes by their names."""

import itertools
import math
import string
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sympy import Expr

from ..language.domain import Variable
from ..language.model import RESIDUAL, SATURATED, WATER, Mirror, Parameter
from ..language.spec import Spec
from ..maths import precise
from ..maths.algebra import PSI, Power
from ..maths.precise import Point, mp
from . import ties
from .branches import Curve

_PROBES = (0.13, 1.1, 3.7, 41.0, 970.0)  # kPa, on both sides of the scales of ordinary samples
_DRY = 1e5  # kPa: the pores of an ordinary sample have drained, and a correction factor has not yet reached zero
_STILL_HELD = 0.05  # of a residual level at that suction; the usual correction factors leave 0.1 to 0.2
_MOST_PAIRINGS = 2000  # two modes of five like parameters each need about 9000, and those of any paper under 100


def described(spec: Spec, curve: Curve, at_zero: Expr | None) -> tuple[Parameter, ...]:
    """The spec's parameters, with the corners and water contents among them marked."""
    roles = _water_roles(spec, curve, at_zero) if spec.gives == "water_content" else {}
    declared = {variable.parameter.role for variable in spec.domain.variables} - {None}
    moving = curve.corners or curve.boundaries
    tied = ties.tied_to_kilopascals(spec)
    parameters = []
    for variable in spec.domain.variables:
        derived = roles.get(variable.symbol)
        role = variable.parameter.role or (WATER if derived in declared else derived)
        corner = variable.power != 0 and any(place.has(variable.symbol) for place in moving)
        marked = replace(variable.parameter, role=role, corner=corner, tied_to_kilopascals=variable.symbol in tied)
        parameters.append(replace(marked, corner_times=_corner_times(variable, spec, curve)) if corner else marked)
    return tuple(parameters)


def _corner_times(variable: Variable, spec: Spec, curve: Curve) -> float:
    """Of the first corner that is a fixed multiple of the parameter's suction. It is 1 where there is none."""
    suction = Power(variable.symbol, 1 / variable.power)
    for corner in (corner for corner in curve.corners if corner.has(variable.symbol)):
        first, *others = (float(precise.value(corner / suction, point)) for point in spec.domain.ordinary_samples())
        if first > 0 and all(math.isclose(other, first) for other in others):
            return first
    return 1.0


def _water_roles(spec: Spec, curve: Curve, at_zero: Expr | None) -> dict[Expr, str]:
    """The saturated level is the curve's value at zero suction, and the residual is what a dry soil still holds."""
    amounts = _amounts_of_water(spec, curve)
    if at_zero not in amounts and not spec.tangent:
        return {}  # a curve that slopes from the start has no levels, and its coefficients keep their ranges
    dry = [{**point, PSI: precise.number(_DRY)} for point in spec.domain.ordinary_samples()]
    lasting = [
        symbol
        for symbol in amounts
        if symbol != at_zero and all(precise.value(curve.partial(symbol), point) > _STILL_HELD for point in dry)
    ]
    roles = dict.fromkeys(amounts, WATER)
    if at_zero in amounts:
        roles[at_zero] = SATURATED
    if len(lasting) == 1:
        roles[lasting[0]] = RESIDUAL
    return roles


def _amounts_of_water(spec: Spec, curve: Curve) -> tuple[Expr, ...]:
    """The fewest parameters such that doubling them all doubles the curve.

    By Euler's theorem on homogeneous functions, they are those whose terms p * dF/dp add up to F.
    """
    fitted = [variable for variable in spec.domain.variables if not variable.parameter.measured]
    candidates = [variable.symbol for variable in fitted if variable.power == 0]
    quantities = [curve.value, *(symbol * curve.partial(symbol) for symbol in candidates)]
    rows = []
    for point in _probes(spec):
        value, *terms = map(float, precise.values(quantities, point))
        if math.isfinite(value + sum(terms)) and value != 0:
            rows.append((value, dict(zip(candidates, terms, strict=True))))
    for count in range(1, len(candidates) + 1) if rows else ():
        for chosen in itertools.combinations(candidates, count):
            if all(math.isclose(sum(terms[symbol] for symbol in chosen), value) for value, terms in rows):
                return chosen
    return ()


def mirror(spec: Spec) -> Mirror | None:
    """Find an exchange of like parameters, with shares going to 1 minus themselves, that gives the same curve."""
    variables = spec.domain.variables
    probes = [(point, precise.value(spec.formula, point)) for point in _probes(spec)]

    def is_same(change: dict[Expr, Expr]) -> bool:
        changed = spec.formula.xreplace(change)
        return all(mp.almosteq(precise.value(changed, point), value, 1e-30, 0) for point, value in probes)

    for pairs in itertools.islice(_pairings(variables), _MOST_PAIRINGS):
        if not any(first.power != 0 for first, _ in pairs):
            continue
        swap = {a.symbol: b.symbol for first, second in pairs for a, b in ((first, second), (second, first))}
        shares = [v.symbol for v in variables if v.symbol not in swap and (v.lower, v.upper) == (0, 1)]
        for count in range(len(shares) + 1):
            for complemented in itertools.combinations(shares, count):
                if is_same(swap | {share: 1 - share for share in complemented}):
                    scales_first = sorted(pairs, key=lambda pair: pair[0].power == 0)
                    swapped = tuple(_in_order(first.name, second.name) for first, second in scales_first)
                    return Mirror(swapped, tuple(share.name for share in complemented))
    return None


def _pairings(variables: Sequence[Variable]) -> Iterator[list[tuple[Variable, Variable]]]:
    """Every way to pair some of the variables with later ones that are declared alike. Fuller ways come first."""
    if not variables:
        yield []
        return
    first, *later = variables
    for partner in later:
        if _likeness(partner) == _likeness(first):
            for pairs in _pairings([variable for variable in later if variable is not partner]):
                yield [(first, partner), *pairs]
    yield from _pairings(later)


def _likeness(variable: Variable) -> tuple[object, ...]:
    power = variable.power if variable.power.is_number else None
    return power, variable.lower, variable.upper, variable.parameter.fit, variable.parameter.default


def _in_order(earlier: str, later: str) -> tuple[str, str]:
    """The first mode is the one declared first, unless the two names are numbered the other way."""
    are_numbered = earlier.rstrip(string.digits) == later.rstrip(string.digits)
    return (later, earlier) if are_numbered and later < earlier else (earlier, later)


def _probes(spec: Spec) -> list[Point]:
    return [{**point, PSI: precise.number(psi)} for point in spec.domain.ordinary_samples() for psi in _PROBES]
