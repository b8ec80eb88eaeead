"""The parts of every theory of conductivity. The logarithm of an integral that diverges is infinite."""

from .floats import LARGEST, expm1, infinity, is_finite, is_nan, maximum, minimum, same, whole_power
from .primitives import Curve, Floats, Real, exp, log
from .quadrature import raised_slope
from .wide import narrow, widen

_BLURRED = 1e-5  # of the curve's value: a smaller drop has lost the digits that are needed to its subtraction
_LEAST_SHARE = 0.01  # of a tail. With less left of it, quadrature has more digits.
_TINY = 1e-290  # a smaller saturation is near to losing digits as a float


def log_saturation(curve: Curve, psi: float, p: Floats) -> float:
    saturation = _value_at(curve, psi, p)
    if saturation >= _TINY or is_nan(saturation):
        return log(saturation)
    beyond_floats = curve.value(widen(psi), p)
    return narrow(log(beyond_floats)) if beyond_floats > 0 else -infinity()


def log_pores(curve: Curve, power: float, exponent: int, start: float, end: float, cutoff: float, p: Floats) -> float:
    """Of the integral of max(x, cutoff)**-power * -d(F**exponent)/dx."""
    widest = minimum(cutoff, end)
    log_beyond = _without_cutoff(curve, power, exponent, maximum(start, widest), end, p)
    if not start < widest:
        return log_beyond

    # The pores that drain below the cut-off all have its weight, so their integral is the curve's drop.
    log_weight = -power * log(widest)
    beyond = exp(log_beyond - log_weight)
    wettest = whole_power(_value_at(curve, start, p), exponent)
    drop = wettest - whole_power(_value_at(curve, widest, p), exponent)
    if abs(drop + beyond) < _BLURRED * wettest:
        summed = curve.integral(0.0, exponent, start, widest, p)
        drop = summed if is_finite(summed) else drop
    return log_beyond if same(drop, 0) else log(drop + beyond) + log_weight


def pores_slope(curve: Curve, power: float, exponent: int, psi: Real, end: float, cutoff: float, p: Floats) -> Real:
    """The derivative of an integral that starts at psi."""
    if not psi < end:
        return 0.0
    return raised_slope(curve, exponent, psi, p) * exp(-power * log(maximum(psi, cutoff)))


def _without_cutoff(curve: Curve, power: float, exponent: int, start: float, end: float, p: Floats) -> float:
    if curve.has_tails and exponent == 1 and curve.is_closed(power, p):
        whole = curve.log_tail(power, start, p)
        if end > LARGEST:
            return whole
        share = -expm1(curve.log_tail(power, end, p) - whole)
        if share > _LEAST_SHARE:
            return whole + log(share)
    if same(start, 0) and curve.order(p) <= power:
        return infinity()
    return log(curve.integral(power, exponent, start, end, p))


def _value_at(curve: Curve, psi: float, p: Floats) -> float:
    if psi > 0:
        return curve.value(psi, p)
    return curve.value(1e-300, p) if is_nan(curve.level(p)) else curve.level(p)
