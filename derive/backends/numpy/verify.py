"""Run a new module against mpmath before it is handed over. No set of rewriting rules is complete."""

from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

from sympy import Expr

from ...language.domain import SUCTIONS
from ...maths import operations, precise
from ...maths.algebra import PSI
from ...maths.precise import Number, Point, mp
from ...symbolic import inverses, survey
from ...symbolic.derivation import Derivation

TOLERANCE = 1e-9  # relative. Most evaluators are right to 1e-11, but no use of a retention curve needs that.
NEGLIGIBLE = 1e-12  # of an output's size where the curve is steep: an error below this matters nowhere

_ROUNDING = 1e-15  # of the water content, for a relative change of a parameter
_STEEP = 0.3  # of the steepest slope
_SAMPLES = 9
_SUCTIONS = 10  # for each sample, besides the two ends
_OFF_CENTRE = 1.0003  # keeps a suction off a corner
_SHARES = (0.001, 0.5, 0.999)  # of the way from the dry end to the wet one, at which the inverse is tried
_SMALLEST, _LARGEST = 1e-308, 1.7976931348623157e308


class _Fault(NamedTuple):
    evaluator: str
    where: Point
    error: float
    """Relative, and 1 for anything larger."""


def doubts(derivation: Derivation, module: ModuleType) -> list[str]:
    """One sentence for each evaluator that has an error that matters, at a sampled point."""
    worst: dict[str, _Fault] = {}
    for point in derivation.spec.domain.samples(_SAMPLES, seed=1):
        arguments = [float(point[symbol]) for symbol in derivation.spec.domain.symbols]
        for fault in (
            *_along_curve(derivation, module, point, arguments),
            *_inverse(derivation, module, point, arguments),
        ):
            if fault.evaluator not in worst or fault.error > worst[fault.evaluator].error:
                worst[fault.evaluator] = fault
    return [_sentence(fault) for fault in worst.values()]


def _sentence(fault: _Fault) -> str:
    size = "100% or more" if fault.error >= 1 else f"a relative {fault.error:.0e}"
    return f"{fault.evaluator} differs from mpmath by {size} at {survey.describe(fault.where)}"


def _along_curve(derivation: Derivation, module: ModuleType, point: Point, arguments: list[float]) -> Iterator[_Fault]:
    curve = derivation.curve
    formulas = {
        "derivatives": [curve.value, curve.first, curve.second],
        "log_derivatives": [curve.slope, curve.curvature],
        "parameter_gradient": list(derivation.gradient),
    }
    suctions = _suctions(derivation, point)
    places = [{PSI: precise.number(psi), **point} for psi in suctions]
    every = [formula for own in formulas.values() for formula in own]
    rows = [dict(zip(every, precise.values(every, place), strict=True)) for place in places]
    slopes = [abs(row[curve.slope]) if mp.isfinite(row[curve.slope]) else 0 for row in rows]
    steep = [row for row, slope in zip(rows, slopes, strict=True) if slope >= _STEEP * max(slopes)]
    # A gradient can be zero all along, as that of a share between two equal modes is.
    water = max(abs(row[curve.value]) for row in steep)
    sizes = [abs(point[symbol]) or 1 for symbol in derivation.spec.domain.symbols]
    rounding = {change: _ROUNDING * water / size for change, size in zip(derivation.gradient, sizes, strict=True)}

    share = max(NEGLIGIBLE, operations.noise(curve.value))  # the error of mpmath's own integrals
    for evaluator, own in formulas.items():
        for formula, output in zip(own, getattr(module, evaluator)(suctions, *arguments), strict=True):
            negligible = share * max(abs(row[formula]) for row in steep) + rounding.get(formula, _SMALLEST)
            for got, place, row in zip(output.tolist(), places, rows, strict=True):
                if derivation.unended and 0 < row[curve.value] < _SMALLEST:
                    continue  # floats cannot tell whether the curve has ended
                exact = row[formula]
                exact = 0 if mp.isnan(exact) else exact  # beyond even mpmath's range
                if not _is_close(got, exact, negligible) and not _is_excused(got, formula, place):
                    yield _Fault(evaluator, place, _error(got, exact))


def _suctions(derivation: Derivation, point: Point) -> list[float]:
    low, high = SUCTIONS
    grid = [psi for psi in survey.suctions(derivation.curve, derivation.landmarks, point) if low < psi < high]
    chosen = grid[:: len(grid) // _SUCTIONS + 1]
    return [low, high / _OFF_CENTRE, *(float(f"{float(psi):.3g}") * _OFF_CENTRE for psi in chosen)]


def _inverse(derivation: Derivation, module: ModuleType, point: Point, arguments: list[float]) -> Iterator[_Fault]:
    """The curve must pass the value within the tolerance of the suction, unless that is at an end of the floats."""
    curve = derivation.curve
    wettest, driest = (float(precise.value(curve.value, {**point, PSI: precise.number(psi)})) for psi in SUCTIONS)
    driest = max(driest, 0)
    if curve.may_rise or not wettest - driest > NEGLIGIBLE * wettest:
        return
    for value in (driest + share * (wettest - driest) for share in _SHARES):
        psi = precise.number(min(max(module.suction(value, *arguments), _SMALLEST), _LARGEST))
        wetter, drier = (precise.value(curve.value, {**point, PSI: psi * (1 + side * TOLERANCE)}) for side in (-1, 1))
        is_reached = psi == _LARGEST or drier - NEGLIGIBLE * wettest <= value
        is_not_passed = psi == _SMALLEST or wetter == 0 or value <= wetter + NEGLIGIBLE * wettest
        if not (is_reached and is_not_passed):
            yield _Fault("suction", {inverses.target(derivation.spec): value, **point}, _error(value, wetter))


def _error(got: float, exact: Number) -> float:
    error = abs(got / exact - 1) if exact else 1
    return float(error) if error < 1 else 1.0


def _is_close(got: float, exact: Number, negligible: Number, condition: Number = 1) -> bool:
    if abs(exact) > _LARGEST:
        return bool(got == float(exact))
    return bool(abs(got - exact) <= TOLERANCE * condition * abs(exact) + negligible)


def _is_excused(got: float, formula: Expr, point: Point) -> bool:
    """Near a zero, the rounding of the arguments is magnified by the condition number."""
    exact = precise.value(formula, point)
    if exact == 0 or mp.isnan(exact):  # NaN: beyond even mpmath's range
        return bool(got == 0)
    step = mp.mpf("1e-20")
    moved = (precise.value(formula, {**point, symbol: value * (1 + step)}) for symbol, value in point.items())
    condition = sum(abs(other / exact - 1) for other in moved) / step
    return _is_close(got, exact, _SMALLEST, condition * 1e-13 / TOLERANCE)
