"""What a claim may do to a formula, beyond arithmetic. Each takes (expression, variable, ...)."""

import itertools
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import sympy as sp

from ..language import formula
from ..maths import precise
from ..maths.precise import Number, Point, mp

_FAR = 10**13  # the size of the variable's logarithm at which a limit is taken
_SETTLED = 1e-10
_GRID, _PEAKS = 200, 4
_LEVEL_TRIALS = 3
_OUTER = 20  # in the variable's logarithm: where a tail that reaches to an infinite end begins
_MOST_DOUBLINGS = 14  # which follow a tail that falls like x**-1.001
_MOST_HALVINGS = 150  # enough for a few corners, and a bound on the time that an integral can take
_REMEMBERED = 16  # integrals: a ratio of two often has the same one twice


class Operator(sp.Function):
    """Its variable is its own: to give the symbol of that name a value changes only the ends."""

    @classmethod
    def eval(cls, *arguments: sp.Expr) -> None:
        if not arguments[1].is_Symbol:
            raise ValueError(f"the second argument of {cls.__name__} names the variable")
        ends = arguments[2:]
        if cls is maximum and any(end.is_nonpositive or end.is_infinite or str(end) == "inf" for end in ends):
            raise ValueError("the ends of maximum must be positive and finite")
        if cls is integral and any(end.is_negative for end in ends):
            raise ValueError("the ends of integral cannot be negative")

    @property
    def free_symbols(self) -> set[sp.Expr]:
        inner, variable, *ends = self.args
        return set(inner.free_symbols - {variable}).union(*(end.free_symbols for end in ends))

    def _xreplace(self, rule: Mapping[sp.Expr, sp.Expr]) -> tuple[sp.Expr, bool]:
        if self in rule:
            return rule[self], True
        inner, variable, *ends = self.args
        within = {old: new for old, new in rule.items() if old != variable}
        replaced = self.func(inner.xreplace(within), variable, *(end.xreplace(rule) for end in ends))
        return replaced, replaced != self

    def function(self, point: Point) -> Callable[[Number], Number]:
        return lambda x: precise.value(self.args[0], {**point, self.args[1]: x})

    def ends(self, point: Point) -> list[Number]:
        return precise.values(list(self.args[2:]), point)


class limit(Operator):
    """limit(expression, variable, 0 or inf). NaN if it has not settled far out."""

    def precise(self, point: Point) -> Number:
        side = {sp.oo: 1, 0: -1}.get(self.args[2], mp.nan)
        near, far = (self.function(point)(mp.exp(side * depth)) for depth in (_FAR, 10 * _FAR))
        # The last step removes what an approach like 1/log(x) still lacks.
        return far + (far - near) / 9 if mp.almosteq(near, far, _SETTLED, _SETTLED) else mp.nan


class integral(Operator):
    """integral(expression, variable, from, to), from 0 or above. NaN if it diverges, or does not settle."""

    def precise(self, point: Point) -> Number:
        if not all(end >= 0 for end in self.ends(point)):
            return mp.nan
        low, high = map(mp.log, self.ends(point))
        fixed = tuple((symbol, point[symbol]) for symbol in self.args[0].free_symbols - {self.args[1]})
        if high < low:
            return -_area(self.args[0], self.args[1], fixed, high, low, mp.prec)
        return _area(self.args[0], self.args[1], fixed, low, high, mp.prec)


@lru_cache(_REMEMBERED)
def _area(integrand: sp.Expr, variable: sp.Expr, fixed: Any, low: Number, high: Number, precision: int) -> Number:
    """Over the variable's logarithm, from `low` to `high`."""

    def height(x: Number) -> Number:
        return precise.value(integrand, {**dict(fixed), variable: mp.exp(x)}) * mp.exp(x)

    def piece(start: Number, end: Number) -> _Piece:
        area, error = mp.quad(height, [start, end], error=True, maxdegree=4)
        return _Piece(error, area, start, end)

    if low == high:
        return mp.zero
    inner = [x for x in mp.linspace(-_OUTER, _OUTER, 9) if low < x < high]
    edges = [x for x in (low, *inner, high) if mp.isfinite(x)]
    pieces = [piece(*ends) for ends in itertools.pairwise(edges)]
    for end, edge in ((low, edges[0]), (high, edges[-1])):
        if mp.isinf(end):
            pieces += _tail(piece, height, edge, int(mp.sign(end)), mp.fsum(abs(one.area) for one in pieces))

    # The worst piece is halved each time, which closes in on a corner.
    for _ in range(_MOST_HALVINGS):
        error, size = mp.fsum(one.error for one in pieces), mp.fsum(abs(one.area) for one in pieces)
        if not error > size * mp.eps**0.75:
            return mp.fsum(one.area for one in pieces)
        pieces.sort()
        worst = pieces.pop()
        middle = (worst.start + worst.end) / 2
        pieces += [piece(worst.start, middle), piece(middle, worst.end)]
    return mp.nan


def _tail(
    piece: Callable[[Number, Number], "_Piece"],
    height: Callable[[Number], Number],
    edge: Number,
    side: int,
    size: Number,
) -> list["_Piece"]:
    """Pieces of doubling width, out to where nothing is left. Where that never comes, one piece that is NaN."""
    edges = [edge + side * _OUTER * (2**step - 1) for step in range(_MOST_DOUBLINGS)]
    for count, x in enumerate(edges):
        left = abs(height(x)) * (1 + abs(x))
        size = max(size, left) if count == 0 else size
        if left <= size * mp.eps and abs(height(x + side * _OUTER)) <= abs(height(x)):
            return [piece(*sorted(ends)) for ends in itertools.pairwise(edges[: count + 1])]
    return [_Piece(mp.nan, mp.nan, edge, edge)]


class _Piece(NamedTuple):
    error: Number
    area: Number
    start: Number
    end: Number


class maximum(Operator):
    """maximum(expression, variable, from, to), for positive ends"""

    def precise(self, point: Point) -> Number:
        function, (low, high) = self.function(point), map(mp.log, self.ends(point))

        def height(x: Number) -> Number:
            return function(mp.exp(x))

        grid = mp.linspace(low, high, _GRID)
        heights = [-mp.inf, *map(height, grid), -mp.inf]
        peaks = [index for index in range(_GRID) if heights[index] <= heights[index + 1] >= heights[index + 2]]
        # The highest on the grid need not be the highest between its points.
        highest = sorted(peaks, key=lambda index: heights[index + 1])[-_PEAKS:]
        tops = (_top(height, grid[max(index - 1, 0)], grid[min(index + 1, _GRID - 1)]) for index in highest)
        return max(tops, default=mp.nan)


def _top(height: Callable[[Number], Number], low: Number, high: Number) -> Number:
    """Golden-section search, carried far enough for a peak that is a corner."""
    share = (3 - mp.sqrt(5)) / 2
    inner = low + share * (high - low)
    best, level_trials = height(inner), 0
    for _ in range(int(1.1 * mp.prec)):
        if abs(inner - low) > abs(high - inner):
            low, high = high, low  # so that the longer side is towards `high`
        trial = inner + share * (high - inner)
        value = height(trial)
        level_trials = level_trials + 1 if abs(value - best) < abs(best) * mp.eps**0.8 else 0
        if level_trials == _LEVEL_TRIALS:  # a smooth peak is flat long before its place is known
            break
        if value > best:
            low, inner, best = inner, trial, value
        else:
            high = trial
    return best


class root(Operator):
    """root(expression, variable, from, to), where the expression changes sign once"""

    def precise(self, point: Point) -> Number:
        function, (low, high) = self.function(point), self.ends(point)
        return precise.bisect(function, low, high) if function(low) * function(high) < 0 else mp.nan


FUNCTIONS: formula.Functions = {
    "limit": (limit, 3),
    "integral": (integral, 4),
    "maximum": (maximum, 4),
    "root": (root, 4),
}
