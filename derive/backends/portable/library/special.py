"""The special functions that neither language has. C's lgamma is among them, since it writes to a global."""

from .floats import LARGEST, infinity, is_nan, nan, same
from .primitives import erf, erfc, exp, log, sqrt

ROOT_PI = 1.772453850905516
_CONVERGED = 4e-16
_MOST_TERMS = 3000  # enough for shapes up to about 100,000. What needs more is NaN.
_ASYMPTOTIC = 10  # from where the series of the gamma function are exact to rounding


def erfcx(x: float) -> float:
    """exp(x**2) * erfc(x), for x of 0 or more."""
    if x < 12:
        return exp(x * x) * erfc(x)
    total = 1.0
    for n in range(14):
        total = 1 - total * (27 - 2 * n) / (2 * x * x)
    return total / (x * ROOT_PI)


def erfinv(y: float) -> float:
    if abs(y) < 0.5:
        return _small_erfinv(y)
    return _large_erfcinv(1 - y) if y > 0 else -_large_erfcinv(1 + y)


def erfcinv(y: float) -> float:
    return _large_erfcinv(y) if y < 0.5 else erfinv(1 - y)


def _small_erfinv(y: float) -> float:
    """By Newton's method."""
    x = y * ROOT_PI / 2
    for _ in range(6):
        x -= (erf(x) - y) * ROOT_PI / 2 * exp(x * x)
    return x


def _large_erfcinv(y: float) -> float:
    """By Newton's method on the logarithm, which is nearly a parabola."""
    if same(y, 0):
        return infinity()
    x = sqrt(-log(y))
    for _ in range(7):
        x += (log(erfcx(x)) - x * x - log(y)) * erfcx(x) * ROOT_PI / 2
    return x


def loggamma(x: float) -> float:
    """For positive x, by Stirling's series."""
    if not x > 0:
        return infinity() if same(x, 0) else nan()
    z = x
    product = 1.0
    while z < _ASYMPTOTIC:
        product *= z
        z += 1
    w = 1 / (z * z)
    series = 1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w * (1 / 1188 - w * (691 / 360360 - w / 156)))))
    return (z - 0.5) * log(z) - z + log(ROOT_PI * sqrt(2.0) / product) + series / z


def digamma(x: float) -> float:
    """For positive x."""
    if not x > 0:
        return nan()
    z = x
    total = 0.0
    while z < _ASYMPTOTIC:
        total -= 1 / z
        z += 1
    w = 1 / (z * z)
    series = 1 / 12 - w * (1 / 120 - w * (1 / 252 - w * (1 / 240 - w * (1 / 132 - w * (691 / 32760 - w / 12)))))
    return total + log(z) - 0.5 / z - w * series


def gammainc(k: float, x: float, log_x: float) -> float:
    return _lower_gamma(k, x, log_x) if x < k + 1 else 1 - _upper_gamma(k, x, log_x)


def gammaincc(k: float, x: float, log_x: float) -> float:
    return 1 - _lower_gamma(k, x, log_x) if x < k + 1 else _upper_gamma(k, x, log_x)


def _lower_gamma(k: float, x: float, log_x: float) -> float:
    """By its series, which is quick below k + 1."""
    term = 1.0
    total = 1.0
    for n in range(1, _MOST_TERMS):
        term *= x / (k + n)
        total += term
        if not term > _CONVERGED * total / 8:
            return total * exp(k * log_x - x - loggamma(k + 1))
    return nan()


def _upper_gamma(k: float, x: float, log_x: float) -> float:
    """By its continued fraction, with Lentz's method."""
    if x > LARGEST:
        return 0.0
    fraction = x - k + 1
    above = fraction
    below = 0.0
    for n in range(1, _MOST_TERMS):
        above = x - k + 2 * n + 1 + n * (k - n) / above
        below = 1 / (x - k + 2 * n + 1 + n * (k - n) * below)
        fraction *= above * below
        if not abs(above * below - 1) > _CONVERGED:
            return exp(k * log_x - x - loggamma(k)) / fraction
    return nan()


def betainc(a: float, b: float, log_x: float, log_rest: float) -> float:
    """`log_rest` is log(1 - x)."""
    if is_nan(a + b):
        return nan()
    if exp(log_x) < (a + 1) / (a + b + 2):
        return _beta_fraction(a, b, log_x, log_rest)
    return 1 - _beta_fraction(b, a, log_rest, log_x)


def _beta_fraction(a: float, b: float, log_x: float, log_rest: float) -> float:
    """By Lentz's method."""
    x = exp(log_x)
    fraction = 1.0
    above = 1.0
    below = 0.0
    for n in range(1, _MOST_TERMS):
        half = n // 2
        top = half * (b - half) if n == 2 * half else -(a + half) * (a + b + half)
        numerator = top * x / ((a + n - 1) * (a + n))
        above = 1 + numerator / above
        below = 1 / (1 + numerator * below)
        fraction *= above * below
        if n > 2 * half and not abs(above * below - 1) > _CONVERGED:
            return exp(a * log_x + b * log_rest + loggamma(a + b) - loggamma(a + 1) - loggamma(b)) / fraction
    return nan()
