"""Evaluate an expression tree with mpmath. Nothing is printed as code or passed to `eval`."""

import operator
from collections.abc import Callable
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr

from .algebra import Power

mp = mpmath.mp.clone()  # the precision of a user's own mpmath stays theirs
mp.dps = 45

Number = Any
Point = dict[Expr, Number]

_SPARE_BITS = 40  # callers ask for this many more than they need
_MOST_BITS = 3000
_HUGE = 1e18  # beyond this argument mpmath's exp and sin take minutes


def number(value: float) -> Number:
    """The float, exactly."""
    return mp.mpf(value)


def value(expression: Expr, point: Point) -> Number:
    """The value at `point`, or NaN where the expression is not real."""
    return values([expression], point)[0]


def values(expressions: list[Expr], point: Point) -> list[Number]:
    """The values of several expressions, computed again with more digits where digits cancel."""
    extra = 0
    while True:
        with mp.extraprec(extra):
            results, lost = _evaluate(expressions, point)
        if lost <= extra + _SPARE_BITS or extra >= _MOST_BITS:
            return results
        extra = min(2 * lost, _MOST_BITS)


def _evaluate(expressions: list[Expr], point: Point) -> tuple[list[Number], int]:
    """The values, with shared parts computed once, and the most bits that one step lost."""
    known = dict(point)
    lost = 0

    def walk(node: Expr) -> Number:
        if node not in known:
            try:
                result = compute(node)
            except (ZeroDivisionError, ValueError, OverflowError):
                result = mp.nan
            known[node] = mp.nan if isinstance(result, mp.mpc) else result
        return known[node]

    def compute(node: Expr) -> Number:
        nonlocal lost
        if node.is_Rational:
            return mp.mpf(node.p) / node.q
        if node in _CONSTANTS:
            return _CONSTANTS[node]()
        if isinstance(node, sp.Piecewise):
            return next((walk(piece) for piece, condition in node.args if walk(condition)), mp.nan)
        if hasattr(node, "precise"):
            return node.precise(point)
        arguments = [walk(argument) for argument in node.args]
        result = _FUNCTIONS[node.func](*arguments)
        if node.func in (sp.Add, sp.log) and any(arguments) and mp.isfinite(result):
            largest = max(map(mp.mag, arguments)) if node.is_Add else 0
            lost = max(lost, min(largest - mp.mag(result), mp.prec))
        return result

    return [walk(expression) for expression in expressions], lost


def bisect(function: Callable[[Number], Number], low: Number, high: Number) -> Number:
    """Where the function changes sign, to the working precision. A jump counts, unlike for mpmath's solvers."""
    negative_at_low = function(low) < 0
    for step in range(mp.prec):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) < 0) == negative_at_low else (low, middle)
        if step == 12:
            # A smooth root needs only a few secant steps from here.
            root = mp.findroot(function, (low, high), solver="anderson", verify=False, maxsteps=14)
            if low <= root <= high and abs(function(root)) <= abs(function(middle)) * mp.eps * 1e16:
                return root
    return (low + high) / 2


def _exp(x: Number) -> Number:
    if abs(x) > _HUGE:
        # Only the size matters here, and a finite size lets tanh's two exponentials cancel.
        return mp.ldexp(1, int(x / mp.ln2)) if mp.mag(x) < 10_000 else mp.inf if x > 0 else mp.zero
    return mp.exp(x)


def _power(base: Number, exponent: Number) -> Number:
    if base < 0:
        return mp.nan
    return base**exponent if base == 0 else _exp(exponent * mp.log(base))


def _bounded(function: Callable[[Number], Number]) -> Callable[[Number], Number]:
    return lambda x: function(x) if abs(x) < 1e8 else function(mp.inf * x)


_CONSTANTS: dict[Any, Callable[[], Any]] = {
    sp.pi: lambda: +mp.pi,
    sp.E: lambda: +mp.e,
    sp.oo: lambda: mp.inf,
    -sp.oo: lambda: -mp.inf,
    **dict.fromkeys((sp.nan, sp.zoo, sp.I), lambda: mp.nan),
    sp.true: lambda: True,
    sp.false: lambda: False,
}
_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    sp.Add: lambda *terms: mp.fsum(terms),
    sp.Mul: lambda *factors: mp.fprod(factors),
    sp.Pow: operator.pow,
    Power: _power,
    sp.exp: _exp,
    sp.Abs: abs,
    sp.Min: min,
    sp.Max: max,
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.And: lambda *conditions: all(conditions),
    sp.Or: lambda *conditions: any(conditions),
    sp.erfcinv: lambda x: mp.erfinv(1 - x),
    **{
        getattr(sp, name): getattr(mp, name)
        for name in ("log", "asin", "acos", "atan", "acot", "asinh", "acosh", "atanh", "erfinv")
    },
    **{
        getattr(sp, name): _bounded(getattr(mp, name))
        for name in ("erf", "erfc", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh")
    },
}
