"""Floats with an unbounded exponent, so that no step of a formula overflows or underflows.

numpy's functions accept a `Wide`, so the same formula serves both kinds of number. Within the float
range every operation gives exactly the float's result.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from scipy import special

_LN2 = np.log(2)
_OF_ZERO = -1e308  # the exponent of zero, below every other


class Wide(NDArrayOperatorsMixin):
    """The number fraction * 2**exponent, with 0.5 <= |fraction| < 1."""

    def __init__(self, value: Any, exponent: Any = 0.0) -> None:
        self.fraction, shift = np.frexp(np.asarray(value, dtype=float))
        self.exponent = np.where(self.fraction == 0, _OF_ZERO, np.clip(exponent + shift, -1e307, 1e307))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any) -> Any:
        numbers = [widen(value) for value in inputs]
        if ufunc in _COMPARISONS:
            return ufunc(_add(numbers[0], -numbers[1]).fraction, 0)
        if ufunc in _RULES:
            return _RULES[ufunc](*numbers)
        result = Wide(ufunc(*map(narrow, numbers)))
        if ufunc in _SLOPE_AT_ZERO:
            return _where(numbers[0].exponent < -1000, numbers[0] * _SLOPE_AT_ZERO[ufunc], result)
        return result

    def __array_function__(self, function: Callable[..., Any], types: Any, arguments: Any, keywords: Any) -> Any:
        return _where(*arguments) if function is np.where else NotImplemented


def narrow(number: Any) -> Any:
    """Round to the nearest float, which may be zero or infinite."""
    return _shifted(number.fraction, number.exponent) if isinstance(number, Wide) else number


def widen(value: Any) -> Wide:
    return value if isinstance(value, Wide) else Wide(value)


def _shifted(fraction: Any, exponent: Any) -> Any:
    return np.ldexp(fraction, np.fmax(np.minimum(exponent, 2000), -2000).astype(np.intc))


def _where(condition: Any, first: Any, second: Any) -> Wide:
    a, b = widen(first), widen(second)
    return Wide(np.where(condition, a.fraction, b.fraction), np.where(condition, a.exponent, b.exponent))


def _add(a: Wide, b: Wide) -> Wide:
    top = np.maximum(a.exponent, b.exponent)
    return Wide(_shifted(a.fraction, a.exponent - top) + _shifted(b.fraction, b.exponent - top), top)


def _exp(a: Wide) -> Wide:
    # Beyond this, only the size counts. A finite size lets two such exponentials cancel.
    x = np.clip(
        narrow(a), np.where(a.fraction == -np.inf, -np.inf, -1e300), np.where(a.fraction == np.inf, np.inf, 1e300)
    )
    twos = np.where((np.abs(x) < 708) | ~np.isfinite(x), 0, np.rint(x / _LN2))
    return Wide(np.exp(np.where(np.abs(twos) < 1e15, x - twos * _LN2, 0)), twos)


def _log(a: Wide) -> Wide:
    twos = np.where((np.abs(a.exponent) < 1022) | (a.fraction == 0), 0, a.exponent)
    return Wide(np.log(_shifted(a.fraction, a.exponent - twos)) + twos * _LN2)


def _log1p(a: Wide) -> Wide:
    return _where(a.exponent > 1023, _log(a), _where(a.exponent < -1000, a, np.log1p(narrow(a))))


def _expm1(a: Wide) -> Wide:
    return _where(narrow(a) > 709, _exp(a), _where(a.exponent < -1000, a, np.expm1(narrow(a))))


def _power(a: Wide, b: Wide) -> Wide:
    """Only whole powers occur: every other is written with exp and log."""
    whole = int(narrow(b))
    return Wide(a.fraction**whole, a.exponent * whole)


def _sqrt(a: Wide) -> Wide:
    half = np.floor(a.exponent / 2)
    return Wide(np.sqrt(_shifted(a.fraction, a.exponent - 2 * half)), half)


def _arctan2(a: Wide, b: Wide) -> Wide:
    return _where((b.exponent > 1000) & (b.fraction > 0), a / b, np.arctan2(narrow(a), narrow(b)))


def _like_log(function: np.ufunc) -> Callable[[Wide], Wide]:
    def rule(a: Wide) -> Wide:
        far = _log(2 * abs(a)) * np.sign(a.fraction)
        return _where(a.exponent > 1000, far, _where(a.exponent < -1000, a, function(narrow(a))))

    return rule


_COMPARISONS = {np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal}
_SLOPE_AT_ZERO: dict[Any, float] = {
    **dict.fromkeys((np.sin, np.tan, np.tanh, np.arcsin, np.arctan, np.arctanh), 1.0),
    special.erf: 2 / np.sqrt(np.pi),
}
_RULES: dict[Any, Callable[..., Wide]] = {
    np.add: _add,
    np.subtract: lambda a, b: _add(a, -b),
    np.multiply: lambda a, b: Wide(a.fraction * b.fraction, a.exponent + b.exponent),
    np.divide: lambda a, b: Wide(a.fraction / b.fraction, a.exponent - b.exponent),
    np.negative: lambda a: Wide(-a.fraction, a.exponent),
    np.absolute: lambda a: Wide(np.abs(a.fraction), a.exponent),
    np.maximum: lambda a, b: _where((a < b) | np.isnan(b.fraction), b, a),
    np.minimum: lambda a, b: _where((a > b) | np.isnan(b.fraction), b, a),
    np.power: _power,
    np.sqrt: _sqrt,
    np.exp: _exp,
    np.expm1: _expm1,
    np.log: _log,
    np.log1p: _log1p,
    np.arctan2: _arctan2,
    np.arcsinh: _like_log(np.arcsinh),
    np.arccosh: _like_log(np.arccosh),
}
