"""Evaluate a formula as it was typed, in floats or in mpmath. Only `drawing` uses it."""

import functools
import operator
from collections.abc import Callable, Mapping
from typing import Any

import mpmath
import numpy as np
from scipy import special
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI
from ..maths.operations import Integral, Operation
from . import sketches

mp = mpmath.mp.clone()
mp.dps = 60


class Calculator:
    """Evaluates a tree with the functions of one library, which it finds by name."""

    def __init__(self, functions: Mapping[str, Callable[..., Any]], values: Mapping[Expr, float]) -> None:
        self._functions = functions
        self._constants = {symbol: functions["number"](value, 1) for symbol, value in values.items()}

    def __call__(self, formula: Expr, varying: Mapping[Expr, Any] | None = None) -> Any:
        known = dict(varying or {})

        def walk(node: Expr) -> Any:
            if node not in known and node not in self._constants:
                if hasattr(node, "written_out"):
                    value = walk(node.written_out)
                elif isinstance(node, Operation):
                    value = self._operation(node, [walk(argument) for argument in node.args])
                elif node.is_Rational:
                    value = self._functions["number"](node.p, node.q)
                else:
                    value = self._apply(type(node).__name__, [walk(argument) for argument in node.args])
                varies = any(argument in known for argument in node.args)
                (known if varies else self._constants)[node] = value
            return known[node] if node in known else self._constants[node]

        return walk(formula)

    def _operation(self, node: Operation, arguments: list[Any]) -> Any:
        """In mpmath it is the compiler's own value, which shares nothing with the generated code."""
        if self._functions is IN_MPMATH:
            return mp.mpf(node.in_mpmath(precise.mp, *map(precise.mp.mpf, arguments)))
        values = dict(zip(node.symbols, arguments, strict=False))

        def function(x: Any) -> Any:
            return Calculator(IN_FLOATS, {})(node.formula, {PSI: x, **values})

        if not isinstance(node, Integral):
            return sketches.inverse(function, arguments[-1])
        low, high = map(np.float64, node.limits_with(arguments[len(values) :]))
        return sketches.integral(function, low, high, varies_along=any(map(np.ndim, values.values())))

    def _apply(self, name: str, arguments: list[Any]) -> Any:
        try:
            value = self._functions[name](*arguments)
        except (ZeroDivisionError, ValueError, OverflowError, TypeError, mp.NoConvergence):
            return mp.nan
        return mp.nan if isinstance(value, mp.mpc) else value


def _folded(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *arguments: functools.reduce(function, arguments)


def _exp(x: Any) -> Any:
    return mp.exp(max(min(x, 1e15), -1e15)) if x == x else x  # beyond that, mpmath takes minutes


def _lower_gamma(k: Any, x: Any) -> Any:
    """By Kummer's function, which is many times faster than mpmath's gammainc. Far out it is 1 to all our digits."""
    return x**k * mp.exp(-x) * mp.hyp1f1(1, k + 1, x) / mp.gamma(k + 1) if x < 3 * k + 200 else mp.one


def _first_that_applies(*pieces: tuple[Any, Any]) -> Any:
    chosen: Any = np.nan
    for value, applies in reversed(pieces):
        chosen = np.where(applies, value, chosen)
    return chosen


def _within(bound: float, function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments: function(*arguments[:-1], max(min(arguments[-1], bound), -bound))


_IN_BOTH: dict[str, Callable[..., Any]] = {
    "Add": _folded(operator.add),
    "Mul": _folded(operator.mul),
    "Pow": operator.pow,
    "Abs": abs,
    "StrictLessThan": operator.lt,
    "LessThan": operator.le,
    "StrictGreaterThan": operator.gt,
    "GreaterThan": operator.ge,
    "And": _folded(operator.and_),
    "Or": _folded(operator.or_),
    "BooleanTrue": lambda: True,
    "ExprCondPair": lambda value, condition: (value, condition),
}
IN_FLOATS: dict[str, Callable[..., Any]] = {
    **_IN_BOTH,
    **{name: getattr(np, name) for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, f"arc{name[1:]}") for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
    **{name: getattr(special, name) for name in ("erf", "erfc", "gammainc", "gammaincc", "betainc")},
    "number": lambda numerator, denominator: np.float64(numerator / denominator),
    "Exp1": lambda: np.float64(np.e),
    "Pi": lambda: np.float64(np.pi),
    "NaN": lambda: np.nan,
    "Power": np.power,
    "Min": _folded(np.minimum),
    "Max": _folded(np.maximum),
    "cot": lambda x: 1 / np.tan(x),
    "loggamma": special.gammaln,
    "Piecewise": _first_that_applies,
}
IN_MPMATH: dict[str, Callable[..., Any]] = {
    **_IN_BOTH,
    **{name: getattr(mp, name) for name in ("log", "asin", "acos", "atan", "asinh", "acosh", "atanh", "loggamma")},
    **{name: _within(1e15, getattr(mp, name)) for name in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")},
    **{name: _within(1e7, getattr(mp, name)) for name in ("erf", "erfc")},
    "number": lambda numerator, denominator: mp.mpf(numerator) / denominator,
    "Exp1": lambda: +mp.e,
    "Pi": lambda: +mp.pi,
    "NaN": lambda: mp.nan,
    "exp": _exp,
    "Power": lambda base, exponent: _exp(exponent * mp.log(base)) if base > 0 else base**exponent,
    "Min": min,
    "Max": max,
    "gammainc": _lower_gamma,
    "gammaincc": lambda k, x: 1 - _lower_gamma(k, x),
    "betainc": lambda a, b, x: mp.betainc(a, b, 0, x, regularized=True),
    "Piecewise": lambda *pieces: next((value for value, applies in pieces if applies is True), mp.nan),
}
