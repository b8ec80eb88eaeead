"""Floats with an unbounded exponent, on which a formula is run again when a step leaves the range of the floats."""

from .floats import LARGEST, clipped, expm1, is_finite, log1p, maximum, same
from .primitives import (
    Wide,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    binary_exponent,
    erf,
    exp,
    log,
    pair,
    rounded,
    scaled,
    sin,
    sqrt,
    tan,
    tanh,
)
from .special import ROOT_PI, erfcx

_LN2 = 0.6931471805599453
_OF_ZERO = -1e308  # the exponent of zero, below every other
_FAR = 1000  # an exponent beyond which a function is the first term of its series


def normalised(value: float, twos: float) -> Wide:
    """value * 2**twos"""
    if not 0 < abs(value) <= LARGEST:
        return pair(value, _OF_ZERO if same(value, 0) else 0.0)
    shift = binary_exponent(value)
    return pair(scaled(value, -shift), clipped(twos + shift, -1e307, 1e307))


def widen(value: float) -> Wide:
    return normalised(value, 0)


def shifted(value: float, twos: float) -> float:
    return scaled(value, int(clipped(twos, -2000, 2000)))


def narrow(a: Wide) -> float:
    """The nearest float, which may be zero or infinite."""
    return shifted(a.fraction, a.twos)


def sign_of(a: Wide) -> float:
    """A float that compares with zero as the number does."""
    return a.fraction


def wide_negative(a: Wide) -> Wide:
    return pair(-a.fraction, a.twos)


def wide_abs(a: Wide) -> Wide:
    return pair(abs(a.fraction), a.twos)


def wide_sum(a: Wide, b: Wide) -> Wide:
    top = maximum(a.twos, b.twos)
    return normalised(shifted(a.fraction, a.twos - top) + shifted(b.fraction, b.twos - top), top)


def wide_difference(a: Wide, b: Wide) -> Wide:
    return a + -b


def wide_product(a: Wide, b: Wide) -> Wide:
    return normalised(a.fraction * b.fraction, a.twos + b.twos)


def wide_quotient(a: Wide, b: Wide) -> Wide:
    return normalised(a.fraction / b.fraction, a.twos - b.twos)


def wide_exp(a: Wide) -> Wide:
    if abs(narrow(a)) < 708 or not is_finite(a.fraction):
        return exp(narrow(a))
    # Beyond this, only the size counts. A finite size lets two such exponentials cancel.
    x = clipped(narrow(a), -1e300, 1e300)
    twos = rounded(x / _LN2)
    return normalised(exp(x - twos * _LN2) if abs(twos) < 1e15 else 1.0, twos)


def wide_log(a: Wide) -> Wide:
    if abs(a.twos) < 1022 or same(a.fraction, 0):
        return log(narrow(a))
    return log(a.fraction) + a.twos * _LN2


def wide_log1p(a: Wide) -> Wide:
    if a.twos > _FAR:
        return log(a)
    return a if a.twos < -_FAR else log1p(narrow(a))


def wide_expm1(a: Wide) -> Wide:
    if narrow(a) > 709:
        return exp(a)
    return a if a.twos < -_FAR else expm1(narrow(a))


def wide_sqrt(a: Wide) -> Wide:
    half = rounded(a.twos / 2)
    return normalised(sqrt(shifted(a.fraction, a.twos - 2 * half)), half)


def wide_erfc(a: Wide) -> Wide:
    tail = exp(-a * a) * erfcx(abs(narrow(a)))
    return 2 - tail if a < 0 else tail


def wide_erf(a: Wide) -> Wide:
    return a * (2 / ROOT_PI) if a.twos < -_FAR else erf(narrow(a))


def wide_sin(a: Wide) -> Wide:
    return a if a.twos < -_FAR else sin(narrow(a))


def wide_tan(a: Wide) -> Wide:
    return a if a.twos < -_FAR else tan(narrow(a))


def wide_tanh(a: Wide) -> Wide:
    return a if a.twos < -_FAR else tanh(narrow(a))


def wide_asin(a: Wide) -> Wide:
    return a if a.twos < -_FAR else asin(narrow(a))


def wide_atan(a: Wide) -> Wide:
    return a if a.twos < -_FAR else atan(narrow(a))


def wide_atanh(a: Wide) -> Wide:
    return a if a.twos < -_FAR else atanh(narrow(a))


def wide_atan2(a: Wide, b: Wide) -> Wide:
    return a / b if b.twos > _FAR and b.fraction > 0 else atan2(narrow(a), narrow(b))


def wide_asinh(a: Wide) -> Wide:
    if a.twos > _FAR:
        return log(2 * a) if a.fraction > 0 else -log(-2 * a)
    return a if a.twos < -_FAR else asinh(narrow(a))


def wide_acosh(a: Wide) -> Wide:
    return log(2 * a) if a.twos > _FAR else acosh(narrow(a))
