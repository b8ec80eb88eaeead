"""Building blocks that keep their digits where the plain expression loses them."""

from .floats import expm1, log1p, maximum, minimum, whole_power
from .primitives import Function, Real, atan, erf, erfc, exp, log, sqrt
from .special import ROOT_PI, erfcx

_NEAR_ZERO = 0.125  # beyond this, a tail of order 3 loses under four digits to its subtraction
_TAIL_TERMS = 17  # and up to it, the first term left out is below rounding


def logistic(x: Real) -> Real:
    return 1 / (1 + exp(-x))


def softplus(x: Real) -> Real:
    """log(1 + exp(x))"""
    return maximum(x, 0.0) + log1p(exp(-abs(x)))


def log1mexp(x: Real) -> Real:
    """log(1 - exp(x)) for negative x."""
    return log(-expm1(x)) if x > -0.7 else log1p(-exp(x))


def log1pmx(x: Real) -> Real:
    """log(1 + x) - x"""
    return log_tail(x, 1)


def log_ratio(a: Real, b: Real, difference: Real) -> Real:
    """log(a/b) for positive a and b, given a - b in a form that does not cancel."""
    size = log1p(abs(difference) / minimum(a, b))
    return -size if difference < 0 else size


def exp_difference(a: Real, b: Real) -> Real:
    """exp(a) - exp(b)"""
    gap = expm1(-abs(a - b))
    return exp(maximum(a, b)) * (-gap if a > b else gap)


def log_ndtr(x: Real) -> Real:
    """The logarithm of the normal distribution function."""
    z = x / sqrt(2.0)
    return log1p(-erfc(z) / 2) if x > 0 else log(erfcx(-z) / 2) - z * z


def exp_tail(x: Real, order: int) -> Real:
    return _tail(_of_exp, expm1(x), x, order)


def log_tail(x: Real, order: int) -> Real:
    return _tail(_of_log, log1p(x), x, order)


def atan_tail(x: Real, order: int) -> Real:
    return _tail(_of_atan, atan(x), x, order)


def erf_tail(x: Real, order: int) -> Real:
    return _tail(_of_erf, erf(x), x, order)


def _tail(coefficient: Function, whole: Real, x: Real, order: int) -> Real:
    """A function that is zero at 0, less its Taylor polynomial. Near 0 that is the rest of its series."""
    total: Real = 0.0
    if abs(x) < _NEAR_ZERO:
        for n in range(_TAIL_TERMS):
            total = total * x + coefficient(order + _TAIL_TERMS - n)
        return total * whole_power(x, order + 1)
    for n in range(1, order + 1):
        total += coefficient(n) * whole_power(x, n)
    return whole - total


def _of_exp(n: int) -> float:
    reciprocal = 1.0
    for factor in range(2, n + 1):
        reciprocal /= factor
    return reciprocal


def _of_log(n: int) -> float:
    return -whole_power(-1.0, n) / n


def _of_atan(n: int) -> float:
    return whole_power(-1.0, n // 2) / n if n > 2 * (n // 2) else 0.0


def _of_erf(n: int) -> float:
    return 2 / ROOT_PI * _of_atan(n) * _of_exp(n // 2)
