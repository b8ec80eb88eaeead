"""Building blocks that keep their digits where the plain expression loses them. All accept wide numbers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import special

from ._wide import Wide, narrow, widen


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
    with np.errstate(all="ignore"):
        near, nearer = (kernel(Wide(1.0, twos), *map(widen, parameters)) for twos in (-2000.0, -4000.0))
        return tuple(
            np.where(
                abs(b - a) <= 1e-9 * abs(b), narrow(b), np.where(abs(b) < abs(a), 0.0, np.where(b > 0, np.inf, -np.inf))
            )
            for a, b in zip(near, nearer, strict=True)
        )
