"""Evaluate an expression tree with mpmath. Nothing is printed as code or passed to `eval`."""

import operator
from collections.abc import Callable, Hashable, Sequence
from functools import cache, lru_cache, reduce
from typing import Any

import mpmath
import sympy as sp
from sympy import Expr

from .algebra import PSI, Power
from .constants import Constant
from .special import BETA_FUNCTIONS, Special

mp = mpmath.mp.clone()  # the precision of a user's own mpmath stays theirs
mp.dps = 45

Number = Any
Point = dict[Expr, Number]

_SPARE_BITS = 40  # callers ask for this many more than they need
_MOST_BITS = 3000
_HUGE_BITS = 60  # beyond an argument of 1e18, mpmath's exp takes minutes
_STEEP_AT_ONE = (sp.asin, sp.acos, sp.acosh, sp.atanh, sp.erfinv, *BETA_FUNCTIONS)
"""For these, what counts in a last argument near 1 is its distance from 1."""
_REMEMBERED_POINTS = 64
_SECANT_AFTER = (3, 12)  # halvings, by when most smooth functions are nearly straight, and by when all are


def number(value: float) -> Number:
    """The float, exactly."""
    return mp.mpf(value)


def value(expression: Expr, point: Point) -> Number:
    """The value at `point`, or NaN where the expression is not real."""
    return values([expression], point)[0]


def values(expressions: Sequence[Expr], point: Point) -> list[Number]:
    """The values of several expressions, computed again with more digits where digits cancel."""
    return _values(expressions, point)[0]


def value_and_soundness(expression: Expr, point: Point) -> tuple[Number, bool]:
    """It is unsound if more digits cancel than can be had. Then a part that is merely tiny was taken for zero."""
    [result], is_sound = _values([expression], point)
    return result, is_sound


def _values(expressions: Sequence[Expr], point: Point) -> tuple[list[Number], bool]:
    extra = 0
    while True:
        with mp.extraprec(extra):
            evaluation = _Evaluation(point)
            results = [evaluation.of(_step(expression)) for expression in expressions]
        is_sound = evaluation.lost <= extra + _SPARE_BITS
        if is_sound or extra >= _MOST_BITS:
            return results, is_sound
        extra = min(2 * evaluation.lost, _MOST_BITS)


def bisect(function: Callable[[Number], Number], low: Number, high: Number) -> Number:
    """Where the function changes sign, to three quarters of the working digits. A jump counts too."""
    negative_at_low = function(low) < 0
    precision = max(abs(low), abs(high)) * mp.eps**0.75

    def is_before_root(x: Number) -> bool:
        return bool((function(x) < 0) == negative_at_low)

    for step in range(mp.prec):
        if high - low <= precision:
            break
        middle = (low + high) / 2
        low, high = (middle, high) if is_before_root(middle) else (low, middle)
        if step in _SECANT_AFTER:
            # A smooth root needs only a few secant steps from here. It counts only if the sign does change there.
            root = mp.findroot(function, (low, high), solver="anderson", verify=False, maxsteps=14)
            if low <= root <= high and is_before_root(root - precision) and not is_before_root(root + precision):
                return root
    return (low + high) / 2


class _Step:
    """One node, with all that need be looked up only once."""

    def __init__(self, node: Expr) -> None:
        self.node = node
        self.is_opaque = hasattr(node, "precise")
        operands = (node.written_out,) if isinstance(node, Constant) else () if self.is_opaque else node.args
        self.operands = [_step(operand) for operand in operands]
        self.varies: bool = self.is_opaque or node == PSI or any(operand.varies for operand in self.operands)
        self.function = _FUNCTIONS.get(node.func)


_step = cache(_Step)


@lru_cache(_REMEMBERED_POINTS)
def _steady_results(precision: int, parameters: Hashable) -> dict[_Step, tuple[Number, Number]]:
    """What does not vary with suction, and the bits that it lost. A walk along a curve computes each only once."""
    return {}


class _Evaluation:
    """Computes each shared part once, and keeps the most bits that one step has `lost`."""

    def __init__(self, point: Point) -> None:
        self._point = point
        self._known = {_step(symbol): value for symbol, value in point.items()}
        parameters = [(step, getattr(value, "_mpf_", value)) for step, value in self._known.items() if not step.varies]
        self._steady = _steady_results(mp.prec, tuple(parameters))
        self.lost = 0

    def of(self, step: _Step) -> Number:
        if step in self._known:
            return self._known[step]
        if step.varies:
            result = self._known[step] = self._attempted(step)
            return result
        lost_elsewhere = self.lost
        if step not in self._steady:
            self.lost = 0
            self._steady[step] = self._attempted(step), self.lost
        result, lost = self._steady[step]
        self.lost = max(lost, lost_elsewhere)
        return result

    def _attempted(self, step: _Step) -> Number:
        try:
            result = self._compute(step) if step.function else self._compute_by_kind(step)
        except (ZeroDivisionError, ValueError, OverflowError, mp.NoConvergence):
            return mp.nan
        return mp.nan if isinstance(result, mp.mpc) else result

    def _compute_by_kind(self, step: _Step) -> Number:
        node = step.node
        if node.is_Rational:
            return mp.mpf(node.p) / node.q
        if node in _CONSTANTS:
            return _CONSTANTS[node]()
        if isinstance(node, sp.Piecewise):
            pieces = (pair.operands for pair in step.operands)
            return next((self.of(piece) for piece, condition in pieces if self.of(condition)), mp.nan)
        if isinstance(node, Constant):
            return self.of(*step.operands)
        return node.precise(self._point) if step.is_opaque else self._compute(step)

    def _compute(self, step: _Step) -> Number:
        node, arguments = step.node, [self.of(operand) for operand in step.operands]
        if step.function:
            result = step.function(*arguments)
        elif isinstance(node, Special):
            result = node.in_mpmath(mp, *arguments) if all(map(mp.isfinite, arguments)) else mp.nan
        else:
            raise KeyError(node)
        if node.is_Mul or node.is_Pow:
            return result
        if node.is_Add and any(arguments) and mp.isfinite(result):
            self._lose(max(map(mp.mag, arguments)) - mp.mag(result))
        elif node.func == sp.log and mp.isfinite(result):
            self._lose(-mp.mag(result))
        elif node.func in (sp.sin, sp.cos, sp.tan) and mp.isfinite(result) and abs(arguments[0]) > 1:
            self._lose(abs(mp.mag(result)))
        elif node.func in _STEEP_AT_ONE and mp.isfinite(arguments[-1]):
            self._lose(-mp.mag(1 - abs(arguments[-1])))
        return result

    def _lose(self, bits: Number) -> None:
        self.lost = max(self.lost, min(bits, mp.prec))


def _exp(x: Number) -> Number:
    if mp.mag(x) > _HUGE_BITS:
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
    sp.Mul: lambda *factors: reduce(operator.mul, factors),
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
