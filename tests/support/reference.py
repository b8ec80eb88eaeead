"""Expected values: sympy's plain derivatives in mpmath, with none of the project's tidying or rewriting."""

import math
import random

import mpmath
import sympy as sp

from airentry.derive.language import spec
from airentry.derive.maths.algebra import PSI, native
from airentry.derive.maths.constants import written_out

TOLERANCE = 1e-11
RUN_DRY = {"gitirana_fredlund_bimodal", "wijaya_leong"}
"""Their formulas can pass zero, and there their curves end."""
WITH_AN_INTEGRAL = {"brunswick"}
"""sympy has no plain formula for these. test_integrals.py holds them to mpmath's quadrature."""


def _exp(x):
    return mpmath.exp(max(min(x, 1e15), -1e15))


def _erfc(x):
    return mpmath.erfc(max(min(x, 1e7), -1e7))


class Reference:
    tolerance = TOLERANCE

    def __init__(self, module, has_gradient=True):
        self.module = module
        model = spec.read(module.MODEL.spec, "reference")
        formula, symbols = native(written_out(model.formula)).rewrite(sp.Piecewise), [PSI, *model.domain.symbols]
        if model.name in RUN_DRY:
            formula = sp.Piecewise((formula, sp.Gt(formula, 0, evaluate=False)), (0, True), evaluate=False)
        first, second = formula.diff(PSI), formula.diff(PSI, 2)
        outputs = [formula, first, second, PSI * first, PSI * first + PSI**2 * second]
        outputs += map(formula.diff, symbols[1:]) if has_gradient else []
        functions = [{"exp": _exp, "erfc": _erfc}, "mpmath"]
        self.exact = sp.lambdify(symbols, outputs, functions, dummify=True, cse=True)

    def computed(self, psi, parameters):
        """Each value after the place of its exact one."""
        module = self.module
        together = (module.derivatives, module.log_derivatives, module.parameter_gradient)
        alone = (getattr(module, module.MODEL.gives), module.first_derivative, module.second_derivative)
        values = [value for function in together for value in function(psi, *parameters)]
        return [*enumerate(values), *enumerate(function(psi, *parameters) for function in alone)]

    def misses(self, psi, parameters, water=0):
        """The outputs that are wrong by more than the tolerance, which near a zero grows with the condition number.

        An error also passes if, over a relative change of its variable, it comes to less than so much `water`.
        """
        sizes = [1, psi, psi**2, 1, 1, *(abs(value) or 1 for value in parameters)]
        got = self.computed(psi, parameters)
        wrong, slack = [], self.tolerance / TOLERANCE
        for digits in (60, 1300):  # a plain formula can cancel 1000 digits
            with mpmath.workdps(digits):
                point = [mpmath.mpf(value) for value in (psi, *parameters)]
                try:
                    exact = self.exact(*point)
                except ZeroDivisionError:
                    continue
                wrong = [
                    (index, psi, parameters, value, float(exact[index]))
                    for index, value in got
                    if not close(value, exact[index], slack)
                    and not abs(value - exact[index]) * sizes[index] < water
                    and (
                        digits == 60
                        or not close(value, exact[index], slack * self.condition(index, point, exact[index]))
                    )
                ]
            if not wrong:
                break
        return wrong

    def condition(self, index, point, true):
        step = mpmath.mpf(10) ** -30
        moved = (
            [value * (1 + step * (which == other)) for other, value in enumerate(point)] for which in range(len(point))
        )
        return sum(abs(self.exact(*there)[index] / true - 1) for there in moved) / step / 100 if true else 1


def close(value, true, condition=1):
    if math.isinf(float(true)):
        return value == float(true)
    return abs(value - true) <= TOLERANCE * condition * abs(true) + 1e-308


def _above(parameter, value, values):
    floor = parameter.floor_at(values) if parameter.above else -math.inf
    if value > floor:
        return value
    return min(value + 1.01 * floor, (floor + parameter.upper) / 2)


def points(module, count, seed):
    """Suctions from 1e-6 to 1e7 kPa, with parameters across their fit ranges and often at the ends."""
    chance = random.Random(seed)

    def across(low, high):
        share = chance.choice([0, 1, *(chance.random() for _ in range(5))])
        return low * (high / low) ** share if low > 0 else low + (high - low) * share

    for _ in range(count):
        values = {}
        for one in sorted(module.MODEL.parameters, key=lambda one: callable(one.power)):
            value = min(max(across(*one.fit), one.fit[0]), one.fit[1])
            value = value ** one.power(values) if callable(one.power) else value
            values[one.name] = _above(one, value, values)
        if any(
            one.above and not one.floor_at(values) < values[one.name] < one.upper for one in module.MODEL.parameters
        ):
            continue  # a chain of ordered parameters has run out of room
        yield across(1.0001e-6, 0.9999e7), [values[one.name] for one in module.MODEL.parameters]
