"""Building blocks that keep their digits where the plain expression loses them. All accept wide numbers."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import special

from ._wide import Wide, narrow, widen

_NEAR_ZERO = 1 / 8  # beyond this, a tail of order 3 loses under four digits to its subtraction
_TAIL_TERMS = 17  # and up to it, the first term left out is below rounding


class Decay:
    """exp(exponent), for an exponent that ordinary suctions drive far below the float range."""

    def __init__(self, exponent: Any) -> None:
        with np.errstate(under="ignore"):
            half = exponent * 0.5
        # numpy's exp is several times slower where it underflows, and the product is zero from here on anyway.
        self._half = np.exp(half if isinstance(half, Wide) else np.maximum(half, -707.5))

    def times(self, factor: Any) -> Any:
        """Multiply in two halves, so that the product is zero only where its true value underflows."""
        with np.errstate(under="ignore"):
            return (self._half if isinstance(factor, int) and factor == 1 else factor * self._half) * self._half


def logistic(x: Any) -> Any:
    """1/(1 + exp(-x)) as a final result, which may round to zero."""
    with np.errstate(under="ignore", over="ignore"):
        return 1 / (1 + np.exp(-x))


def erfc(x: Any) -> Any:
    """scipy's own takes twice as long as its scaled form, and is zero in the far tail even for wide numbers."""
    with np.errstate(under="ignore"):
        tail = np.exp(-x * x) * special.erfcx(abs(x))
    return np.where(x < 0, 2 - tail, tail)


def softplus(x: Any) -> Any:
    """log(1 + exp(x))."""
    with np.errstate(under="ignore"):
        return np.maximum(x, 0.0) + np.log1p(Decay(-abs(x)).times(1))


def log1mexp(x: Any) -> Any:
    """log(1 - exp(x)) for negative x."""
    with np.errstate(under="ignore"):
        return np.where(x > -0.7, np.log(-np.expm1(x)), np.log1p(-np.exp(np.minimum(x, -0.7))))


def log1pmx(x: Any) -> Any:
    """log(1 + x) - x."""
    direct = np.log1p(x) - x
    small = abs(x) < 2e-3
    if not np.any(small):
        return direct
    series = x * x * (-1 / 2 + x * (1 / 3 + x * (-1 / 4 + x * (1 / 5 - x / 6))))
    return np.where(small, series, direct)


def exp_tail(x: Any, order: int) -> Any:
    """exp(x) less its Taylor polynomial of that order."""
    return _tail(np.expm1(x), lambda n: 1 / math.factorial(n), x, order)


def log_tail(x: Any, order: int) -> Any:
    """log(1 + x) less its Taylor polynomial of that order."""
    return _tail(np.log1p(x), lambda n: (-1) ** (n + 1) / n, x, order)


def atan_tail(x: Any, order: int) -> Any:
    return _tail(np.arctan(x), lambda n: n % 2 * (-1) ** (n // 2) / n, x, order)


def erf_tail(x: Any, order: int) -> Any:
    def coefficient(n: int) -> float:
        return n % 2 * (-1) ** (n // 2) * 2 / (math.sqrt(math.pi) * n * math.factorial(n // 2))

    return _tail(special.erf(x), coefficient, x, order)


def _tail(whole: Any, coefficient: Callable[[int], float], x: Any, order: int) -> Any:
    """`whole` is zero at 0. Near there the tail is the rest of its series, and further out a difference."""
    difference = whole - sum(coefficient(n) * x**n for n in range(1, order + 1))
    near = np.where(abs(x) < _NEAR_ZERO, x, _NEAR_ZERO)
    series: Any = 0.0
    for n in range(order + _TAIL_TERMS, order, -1):
        series = series * near + coefficient(n)
    return np.where(abs(x) < _NEAR_ZERO, series * near ** (order + 1), difference)


def log_ratio(a: Any, b: Any, difference: Any) -> Any:
    """log(a/b) for positive a and b, given a - b in a form that does not cancel."""
    size = np.log1p(abs(difference) / np.minimum(a, b))
    return np.where(difference < 0, -size, size)


def exp_difference(a: Any, b: Any) -> Any:
    """exp(a) - exp(b)."""
    gap = np.expm1(-abs(a - b))
    with np.errstate(under="ignore"):
        return np.exp(np.maximum(a, b)) * np.where(a > b, -gap, gap)


def series_limits(kernel: Callable[..., tuple[Any, ...]], *parameters: Any) -> tuple[Any, ...]:
    """F and its two derivatives at psi = 0, from a kernel that gives F(0) and then each coefficient and exponent."""
    value, *terms = kernel(*parameters)
    series = list(zip(terms[::2], terms[1::2], strict=True))
    return value, _series_limit(1, series), _series_limit(2, series)


def _series_limit(order: int, series: Sequence[tuple[Any, Any]]) -> Any:
    """The limit at psi = 0 of a derivative of the sum of coefficient * psi**exponent."""
    limit: Any = 0.0
    lowest: Any = np.inf
    for _, exponent in series:
        total = sum(np.where(other == exponent, coefficient, 0.0) for coefficient, other in series)
        for step in range(order):
            total = total * (exponent - step)
        leads = (total != 0) & (exponent <= order) & (exponent < lowest)
        limit = np.where(leads, np.where(exponent == order, total, np.where(total > 0, np.inf, -np.inf)), limit)
        lowest = np.where(leads, exponent, lowest)
    return limit


def trend_limit(kernel: Callable[..., tuple[Any, ...]], *parameters: Any) -> tuple[Any, ...]:
    """The limits at psi = 0 of a kernel's outputs, from their trend far below the float range."""
    limits = []
    with np.errstate(all="ignore"):
        outputs = (kernel(Wide(1.0, twos), *map(widen, parameters)) for twos in (-2000.0, -4000.0))
        for near, nearer in zip(*outputs, strict=True):
            has_settled = abs(nearer - near) <= 1e-9 * abs(nearer)
            runaway = np.where(abs(nearer) < abs(near), 0.0, np.where(nearer > 0, np.inf, -np.inf))
            limits.append(np.where(has_settled, narrow(nearer), runaway))
    return tuple(limits)


def with_known_value(
    value: Callable[..., tuple[Any, ...]], kernel: Callable[..., Any], *parameters: Any
) -> tuple[Any, ...]:
    """The trend of a kernel whose first output has a known limit. That can be reached too slowly to read off."""
    return (*value(*parameters), *trend_limit(kernel, *parameters)[1:])
