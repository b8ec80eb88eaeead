"""The incomplete gamma and beta functions, with their derivatives by shape, which scipy does not have.

Each also takes the logarithm of its argument, and the beta function that of the complement, since either may lie
below the floats while its power does not.

A derivative is that of the function's own series or continued fraction. It is taken by a complex step:
f(k + ih) = f(k) + ih f'(k), with no subtraction in which to lose digits.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from ._tape import recorded
from ._types import Array
from ._wide import Wide, narrow

_STEP = 1e-30j
_BELOW_FLOATS = -690.0  # in the logarithm; there the first term of a series is the whole function
_FEW_DIGITS_LOST = 0.01
_CONVERGED = 4e-16
_MOST_TERMS = 3000  # enough for shapes up to about 100,000


def on_floats(function: Callable[..., Array]) -> Callable[..., Any]:
    """Let a function of flat arrays take what kernels pass: scalars, wide numbers, or the slots of a tape."""

    def plain(*arguments: Any, out: Array | None = None) -> Any:
        arrays = np.broadcast_arrays(*(np.asarray(narrow(argument), dtype=float) for argument in arguments))
        with np.errstate(all="ignore"):
            result = function(*map(np.ravel, arrays)).reshape(arrays[0].shape)[()]
        if out is not None:
            out[:] = result
        return Wide(result) if any(isinstance(argument, Wide) for argument in arguments) else result

    return functools.wraps(function)(lambda *arguments: recorded(plain, arguments))


@on_floats
def gammainc(k: Array, x: Array, log_x: Array) -> Array:
    return np.where(log_x < _BELOW_FLOATS, np.exp(k * log_x - special.gammaln(k + 1)), special.gammainc(k, x))


@on_floats
def gammaincc(k: Array, x: Array, log_x: Array) -> Array:
    return np.where(log_x < _BELOW_FLOATS, -np.expm1(k * log_x - special.gammaln(k + 1)), special.gammaincc(k, x))


@on_floats
def gammainc_by_shape(k: Array, x: Array, log_x: Array) -> Array:
    """P and Q are each x**k * exp(-x)/gamma(k) times a fraction. That of P converges below k + 1, and Q's above."""
    change = np.zeros(len(x))
    low = x < k + 1
    high = ~low & (x < np.inf)

    def lower_terms(n: int, k: Array, x: Array) -> tuple[Any, Any]:
        numerator = n // 2 * x if n % 2 == 0 else -(k + n // 2) * x
        return numerator, k + n

    def upper_terms(n: int, k: Array, x: Array) -> tuple[Any, Any]:
        return n * (k - n), x - k + 2 * n + 1

    for rows, terms, size in ((low, lower_terms, gammainc), (high, upper_terms, gammaincc)):
        by_shape = log_x[rows] - special.digamma(k[rows]) - _log_slope(terms, k[rows] + _STEP, x[rows])
        change[rows] = size(k[rows], x[rows], log_x[rows]) * by_shape
    return np.where(np.isnan(x + k), np.nan, np.where(low, change, -change))


@on_floats
def betainc(a: Array, b: Array, log_x: Array, log_rest: Array) -> Array:
    """`log_rest` is log(1 - x)."""
    is_near_zero = log_x < log_rest
    a, b, log_x = np.where(is_near_zero, (a, b, log_x), (b, a, log_rest))
    smaller = special.betainc(a, b, np.exp(log_x))
    share = np.where(is_near_zero, smaller, 1 - smaller)
    # scipy's complement is many times slower, so it is asked for only where the subtraction has lost digits.
    cancels = ~is_near_zero & (share < _FEW_DIGITS_LOST)
    share[cancels] = special.betaincc(a[cancels], b[cancels], np.exp(log_x[cancels]))
    is_tiny = log_x < _BELOW_FLOATS
    first = _log_first_term(a[is_tiny], b[is_tiny], log_x[is_tiny])
    share[is_tiny] = np.where(is_near_zero[is_tiny], np.exp(first), -np.expm1(first))
    return share


@on_floats
def betainc_by_a(a: Array, b: Array, log_x: Array, log_rest: Array) -> Array:
    return _betainc_slope(a + _STEP, b + 0j, log_x, log_rest)


@on_floats
def betainc_by_b(a: Array, b: Array, log_x: Array, log_rest: Array) -> Array:
    return _betainc_slope(a + 0j, b + _STEP, log_x, log_rest)


def _log_first_term(a: Array, b: Array, log_x: Array) -> Array:
    return a * log_x - np.log(a) - special.betaln(a, b)


def _betainc_slope(a: Any, b: Any, log_x: Array, log_rest: Array) -> Array:
    """I is x**a * (1 - x)**b/(a*beta(a, b)) over a fraction. Where that is slow, I(a, b, x) = 1 - I(b, a, 1 - x)."""
    is_flipped = np.exp(log_x) > (a.real + 1) / (a.real + b.real + 2)
    a, b = np.where(is_flipped, (b, a), (a, b))
    log_x, log_rest = np.where(is_flipped, (log_rest, log_x), (log_x, log_rest))

    def terms(n: int, a: Any, b: Any, x: Array) -> tuple[Any, Any]:
        half = n // 2
        top = half * (b - half) if n % 2 == 0 else -(a + half) * (a + b + half)
        return top * x / ((a + n - 1) * (a + n)) if n else 0, np.ones_like(a)

    both = special.digamma(a.real + b.real)
    by_a = log_x + both - special.digamma(a.real + 1)
    by_b = log_rest + both - special.digamma(b.real)
    by_shape = np.where(a.imag != 0, by_a, by_b) - _log_slope(terms, a, b, np.exp(log_x))
    size = betainc(a.real, b.real, log_x, log_rest)
    return np.where(size == 0, 0.0, np.where(is_flipped, -size, size) * by_shape)


def _log_slope(terms: Callable[..., tuple[Any, Any]], *arguments: Any) -> Array:
    """The derivative of log(b0 + a1/(b1 + a2/(b2 + ...))), where terms(n) gives a_n and b_n, by Lentz's method.

    The fraction is a product of ratios, so the derivative of its logarithm is a sum. Each element stops by itself.
    """
    _, first = terms(0, *arguments)
    slope = first.imag / first.real
    above, below = first, np.zeros_like(first)
    rows = np.arange(len(first))
    for n in range(1, _MOST_TERMS):
        if not rows.size:
            break
        numerator, denominator = terms(n, *arguments)
        above, below = denominator + numerator / above, 1 / (denominator + numerator * below)
        ratio = above * below
        change = ratio.imag / ratio.real
        slope[rows] += change
        scale = np.abs(slope[rows]) + abs(_STEP) / np.abs(denominator)
        going = (np.abs(ratio.real - 1) > _CONVERGED) | (np.abs(change) > _CONVERGED * scale)
        if not going.all():
            rows, above, below = rows[going], above[going], below[going]
            arguments = tuple(argument[going] for argument in arguments)
    return slope / abs(_STEP)
