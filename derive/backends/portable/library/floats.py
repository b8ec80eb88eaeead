"""What not every language has for its floats."""

from .primitives import Real, exp, from_bits, log

LARGEST = 1.7976931348623157e308
MODERATE = 1e75


def infinity() -> float:
    return from_bits(0x7FF0000000000000)


def nan() -> float:
    return from_bits(0x7FF8000000000000)


def is_nan(x: Real) -> bool:
    return not (x < 1 or x > 0)


def is_finite(x: float) -> bool:
    return abs(x) <= LARGEST


def same(a: float, b: float) -> bool:
    return a <= b <= a


def is_moderate(x: float) -> bool:
    """Four such numbers can be multiplied without leaving the range of the floats."""
    return 1 / MODERATE < abs(x) < MODERATE


def is_tame(x: float) -> bool:
    return is_moderate(x) or same(x, 0)


def minimum(a: Real, b: Real) -> Real:
    return b if a > b or is_nan(b) else a


def maximum(a: Real, b: Real) -> Real:
    return b if a < b or is_nan(b) else a


def clipped(x: float, low: float, high: float) -> float:
    return minimum(maximum(x, low), high)


def squared(x: Real) -> Real:
    return x * x


def whole_power(x: Real, exponent: int) -> Real:
    product: Real = 1.0
    for _ in range(exponent):
        product *= x
    return product


def expm1(x: float) -> float:
    """Kahan's way: the rounding of exp(x) cancels in the quotient."""
    power = exp(x)
    if same(power, 1):
        return x
    return (power - 1) * x / log(power) if abs(x) < 1 else power - 1


def log1p(x: float) -> float:
    """Kahan's way: the rounding of 1 + x cancels in the quotient."""
    total = 1 + x
    if same(total, 1):
        return x
    return log(total) * x / (total - 1) if abs(x) < 0.5 else log(total)
