"""Run a new module against mpmath before it is handed over. No set of rewriting rules is complete."""

from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...language.domain import SUCTIONS
from ...maths import precise
from ...maths.algebra import PSI
from ...maths.precise import Number, Point, mp
from ...symbolic import survey
from ...symbolic.derivation import SATURATION, Derivation, tangent_intercept

TOLERANCE = 1e-11
_SAMPLES = 9
_SMALLEST, _LARGEST = 1e-308, 1.7976931348623157e308


class Fault(NamedTuple):
    evaluator: str
    where: Point
    error: float


def _error(got: float, exact: Number) -> float:
    error = abs(got / exact - 1) if exact else 1
    return float(error) if error < 1 else 1.0


def load(name: str, text: str) -> ModuleType:
    """The module whose text `emit.module` returned, without writing it anywhere."""
    module = ModuleType(name)
    module.__package__ = f"{__package__}.support"
    exec(compile(text, f"<generated {name}>", "exec"), module.__dict__)
    return module


def doubts(derivation: Derivation, module: ModuleType) -> list[str]:
    """One sentence for each evaluator that misses the tolerance at a sampled point."""
    worst: dict[str, Fault] = {}
    for point in derivation.spec.domain.samples(_SAMPLES, seed=1):
        for fault in (*_along_curve(derivation, module, point), *_roots(derivation, module, point)):
            worst[fault.evaluator] = max(worst.get(fault.evaluator, fault), fault, key=lambda one: one.error)
    return [
        f"{one.evaluator} differs from mpmath by {'100% or more' if one.error >= 1 else f'a relative {one.error:.0e}'} "
        f"at {survey.describe(one.where)}"
        for one in worst.values()
    ]


def _along_curve(derivation: Derivation, module: ModuleType, point: Point) -> Iterator[Fault]:
    grid = [psi for psi in survey.suctions(derivation.curve, derivation.landmarks, point) if 1e-6 < psi < 1e7]
    suctions = [
        SUCTIONS[0],
        SUCTIONS[1] * 0.9997,
        *(float(f"{float(psi):.3g}") * 1.0003 for psi in grid[:: len(grid) // 10 + 1]),
    ]
    curve = derivation.curve
    formulas = {
        "derivatives": [curve.value, curve.first, curve.second],
        "log_derivatives": [curve.slope, curve.curvature],
        "parameter_gradient": list(derivation.gradient),
    }
    expected = [(evaluator, formula) for evaluator, own in formulas.items() for formula in own]
    arguments = _floats(derivation, point)
    got = [output for evaluator in formulas for output in getattr(module, evaluator)(suctions, *arguments)]
    for index, psi in enumerate(suctions):
        here = {PSI: precise.number(psi), **point}
        exact = precise.values([expression for _, expression in expected], here)
        for (evaluator, expression), value, output in zip(expected, exact, got, strict=True):
            if not _close(output[index], value) and not _excused(output[index], expression, here):
                yield Fault(evaluator, here, _error(output[index], value))


def _roots(derivation: Derivation, module: ModuleType, point: Point) -> Iterator[Fault]:
    curve, arguments = derivation.curve, _floats(derivation, point)
    steepest = survey.first_steepest(curve, derivation.landmarks, point) if derivation.spec.tangent else None
    if steepest is not None:
        value, slope = sp.symbols("_value _slope")
        here = {**point, PSI: steepest}
        here[value], here[slope] = precise.values([curve.value, curve.slope], here)
        exact = precise.value(tangent_intercept(PSI, value, slope, derivation.level), here)
        # exp turns the absolute error of its argument into a relative one.
        if not _close(got := module.air_entry_value(*arguments), exact, max(1, abs(mp.log(exact / steepest)) / 10)):
            yield Fault("air_entry_value", point, _error(got, exact))
    for saturation in (0.001, 0.5, 0.999) if derivation.spec.gives == "effective_saturation" else ():
        psi = precise.number(min(max(module.suction(saturation, *arguments), _SMALLEST), _LARGEST))
        wetter, drier = (precise.value(curve.value, {**point, PSI: psi * (1 + side * TOLERANCE)}) for side in (-1, 1))
        reached = psi == _LARGEST or drier - 1e-15 <= saturation
        not_passed = psi == _SMALLEST or wetter == 0 or saturation <= wetter + 1e-15
        if not (reached and not_passed):
            yield Fault("suction", {SATURATION: saturation, **point}, _error(saturation, wetter))


def _floats(derivation: Derivation, point: Point) -> list[float]:
    return [float(point[symbol]) for symbol in derivation.spec.domain.symbols]


def _close(got: float, exact: Number, condition: Number = 1) -> bool:
    if abs(exact) > _LARGEST:
        return bool(got == float(exact))
    return bool(abs(got - exact) <= TOLERANCE * condition * abs(exact) + _SMALLEST)


def _excused(got: float, expression: Expr, point: Point) -> bool:
    """Near a zero, the rounding of the arguments is magnified by the condition number."""
    exact = precise.value(expression, point)
    if exact == 0 or mp.isnan(exact):  # NaN: beyond even mpmath's range
        return bool(got == 0)
    step = mp.mpf("1e-20")
    moved = (precise.value(expression, {**point, symbol: value * (1 + step)}) for symbol, value in point.items())
    return _close(got, exact, sum(abs(other / exact - 1) for other in moved) / step / 100)
