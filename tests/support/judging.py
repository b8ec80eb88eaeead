"""Hold the module of a random curve to plain mpmath. Only `judged` calls anything of ours."""

import itertools
import math
import traceback
import warnings
from typing import NamedTuple

import mpmath
from mpmath import mpf
from scipy import integrate

import airentry

from .random_curves import random_curve


def _bounded(function):
    """Further out, mpmath takes minutes."""
    return lambda x: function(max(min(x, 1e7), -1e7))


_FUNCTIONS = {
    **{name: getattr(mpmath, name) for name in ("log", "ln", "log10", "sqrt", "tan", "atan", "asinh", "e", "pi")},
    **{name: _bounded(getattr(mpmath, name)) for name in ("exp", "erf", "erfc", "tanh", "cosh")},
    "gammaincc": lambda k, x: (
        1 - x**k * mpmath.exp(-x) * mpmath.hyp1f1(1, k + 1, x) / mpmath.gamma(k + 1) if x < 150 else 0
    ),
}
_DIGITS = 90
_STEP = mpf(10) ** -25
_CUTOFF = 0.05  # kPa
_CLOSE, _CLOSE_BY_QUADRATURE = 1e-8, 1e-6


class Verdict(NamedTuple):
    outcome: str
    """right, warned (right, but with a doubt), refused, wrong or crashed"""
    detail: str = ""


def judged(seed):
    curve = random_curve(seed)
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            module = airentry.define(curve.spec)
            with mpmath.workdps(_DIGITS):
                misses = list(_misses(module, _Exact(curve)))
    except airentry.InputError as error:
        return Verdict("refused", str(error))
    except Exception:
        return Verdict("crashed", traceback.format_exc(limit=-3))
    if misses:
        return Verdict("wrong", "; ".join(misses))
    return Verdict("warned", str(doubts[0].message)) if doubts else Verdict("right")


class _Exact:
    """The curve as a path. Its place t is ln(psi), or for a formula that gives suction ln((1 - S)/S)."""

    def __init__(self, curve):
        self.values = curve.values
        self.is_implicit = curve.gives == "suction"
        self.wet, self.dry = (curve.values.get(*level) for level in (("theta_s", 1), ("theta_r", 0)))
        parts = {**curve.where, **curve.closed_forms, "result": curve.formula}
        self._code = compile("\n".join(f"{name} = {part}" for name, part in parts.items()), "formula", "exec")

    def formula(self, variable, **changed):
        names = _FUNCTIONS | {name: mpf(value) for name, value in self.values.items()} | changed
        names |= {"psi": variable, "S": variable}
        exec(self._code, names)
        return max(mpmath.re(names["result"]), mpf(0))

    def point(self, t, **changed):
        """Suction, and the curve's value."""
        if not self.is_implicit:
            return mpmath.exp(t), self.formula(mpmath.exp(t), **changed)
        saturation = 1 / (1 + mpmath.exp(t))
        return self.formula(saturation, **changed), saturation

    def steepness(self, t):
        with mpmath.workdps(_DIGITS + int(2 * abs(t)) * self.is_implicit):
            (wetter, more), (drier, less) = self.point(t - _STEP), self.point(t + _STEP)
            return (more - less) / mpmath.log(drier / wetter)

    def derivatives(self, t):
        """The first two by suction, and then one by each parameter."""
        (x0, y0), (x1, y1), (x2, y2) = (self.point(t + step) for step in (-_STEP, 0, _STEP))
        first = (y2 - y0) / (x2 - x0)
        second = 2 * ((y2 - y1) / (x2 - x1) - (y1 - y0) / (x1 - x0)) / (x2 - x0)
        moved = (self.point(t, **{name: value + _STEP}) for name, value in self.values.items())
        return first, second, *((y - y1 - first * (x - x1)) / _STEP for x, y in moved)

    def tangent(self):
        """The first steepest point, and the air-entry value."""
        ends = [600, 200, 60] if self.is_implicit else []
        places = [
            *(-end for end in ends),
            *(mpf(step) / 16 + 0.001 for step in range(-320, 480 if self.is_implicit else 1200)),
            *ends[::-1],
        ]
        t, *later = map(mpf, places)
        width, steepest = mpf(1) / 16, self.steepness(t)
        for place in later:
            steepness = self.steepness(place)
            if steepness < steepest * (1 - 1e-20) and (self.is_implicit or steepest > 1e-40):
                break
            t, steepest = place, steepness
        while width > 1e-13:
            width /= 2
            t = max((t, t - width, t + width), key=self.steepness)
        with mpmath.workdps(_DIGITS + int(2 * abs(t))):
            psi, value = self.point(t)
            return psi, psi * mpmath.exp((value - self.wet) / self.steepness(t))

    def pores(self, start):
        """Mualem's integral from that place on."""
        if self.is_implicit:

            def integrand(t):
                psi, saturation = self.point(mpf(t))
                return float(saturation * (1 - saturation) / max(psi, _CUTOFF))

        else:  # by parts
            level = self.point(start)[1] if start > -math.inf else self.wet
            start = max(start, math.log(_CUTOFF))

            def integrand(t):
                return float((level - self.point(mpf(t))[1]) * math.exp(-t))

        edges = [float(max(start, edge)) for edge in (-40, -10, -4, *range(-2, 15, 2), 20, 50)]
        with mpmath.workdps(30):
            cells = (ends for ends in itertools.pairwise(edges) if ends[0] < ends[1])
            return sum(
                integrate.quad(integrand, *ends, epsabs=1e-14, epsrel=1e-9, full_output=True)[0] for ends in cells
            )


def _misses(module, exact):
    values = list(exact.values.values())
    height = exact.wet - exact.dry

    def compared(name, found, expected, size=0.0, tolerance=_CLOSE):
        if not abs(found - expected) <= tolerance * (abs(expected) + size):
            yield f"{name} is {found:.10g}, not {float(expected):.10g}"

    curve = getattr(module, module.MODEL.gives)
    yield from compared("the value at zero", curve(0, *values), exact.wet)
    yield from compared("the value at zero, with its derivatives", module.derivatives(0, *values)[0], exact.wet)
    if not exact.is_implicit:
        yield from compared("the value far out", curve(1e30, *values), exact.point(mpmath.log(1e30))[1], 1e-4)

    path = [(t, *exact.point(t)) for t in (mpf(step) * 0.37 + 0.0123 for step in range(-22, 40))]
    draining = [point for point in path if 1e-3 < (point[2] - exact.dry) / height < 0.999]
    draining = [point for point in draining if exact.steepness(point[0]) < 1e3]
    whole = exact.pores(-math.inf)
    for number, (t, psi, value) in enumerate(draining[:: len(draining) // 4 + 1]):
        at = f"at {float(psi):.6g} kPa"
        found = [*module.derivatives(float(psi), *values), *module.parameter_gradient(float(psi), *values)]
        names = ["the value", "the first derivative", "the second", *(f"dF/d{name}" for name in exact.values)]
        scales = [1, psi, psi**2, *values]
        for name, ours, theirs, scale in zip(names, found, (value, *exact.derivatives(t)), scales, strict=True):
            yield from compared(f"{name} {at}", ours, theirs, 1e-4 / scale)
        if exact.steepness(t) > 1e-5:
            yield from compared(f"the inverse {at}", module.suction(float(value), *values), psi)
        if number % 2 == 0:
            relative = mpmath.sqrt((value - exact.dry) / height) * (exact.pores(t) / whole) ** 2
            found = module.relative_conductivity(float(psi), *values, cutoff=_CUTOFF)
            yield from compared(f"K/Ks {at}", found, relative, 1e-9, _CLOSE_BY_QUADRATURE)

    inflection, air_entry = exact.tangent()
    yield from compared(
        "the air-entry value", module.air_entry_value(*values), air_entry, tolerance=_CLOSE_BY_QUADRATURE
    )
    if not math.isclose(exact.steepness(mpmath.log(inflection) + 1e-3), exact.steepness(mpmath.log(inflection) + 2e-3)):
        yield from compared("the inflection", module.inflection(*values), inflection, tolerance=_CLOSE_BY_QUADRATURE)
