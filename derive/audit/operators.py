"""What a claim may do to a formula, beyond arithmetic. Each takes (expression, variable, ...)."""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import sympy as sp

from ..language import formula
from ..maths import precise
from ..maths.precise import Number, Point, mp

_FAR = 10**13  # the size of the variable's logarithm at which a limit is taken
_SETTLED = 1e-10
_GRID, _PEAKS = 200, 4
_LEVEL_TRIALS = 3
_OUTER = 20  # in the variable's logarithm: where a piece that reaches to an infinite end begins


class Operator(sp.Function):
    @classmethod
    def eval(cls, *arguments: sp.Expr) -> None:
        if not arguments[1].is_Symbol:
            raise ValueError(f"the second argument of {cls.__name__} names the variable")
        if cls in (integral, maximum) and any(
            end.is_nonpositive or end.is_infinite or str(end) == "inf" for end in arguments[2:]
        ):
            raise ValueError(f"the ends of {cls.__name__} must be positive and finite")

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
    """integral(expression, variable, from, to), for positive ends. NaN if it does not converge."""

    def precise(self, point: Point) -> Number:
        function, (low, high) = self.function(point), map(mp.log, self.ends(point))

        def piece(start: Number, end: Number) -> _Piece:
            area, error = mp.quad(lambda x: function(mp.exp(x)) * mp.exp(x), [start, end], error=True, maxdegree=4)
            return _Piece(error, area, start, end)

        inner = mp.linspace(low if mp.isfinite(low) else -_OUTER, high if mp.isfinite(high) else _OUTER, 9)
        pieces = [piece(*ends) for ends in itertools.pairwise([low, *inner, high]) if ends[0] != ends[1]]
        # The worst piece is halved each time, which closes in on a corner.
        for _ in range(2 * mp.prec):
            error, size = mp.fsum(one.error for one in pieces), mp.fsum(abs(one.area) for one in pieces)
            if not error > size * mp.eps**0.75:
                return mp.fsum(one.area for one in pieces)
            pieces.sort()
            worst = pieces.pop()
            middle = worst.middle
            pieces += [piece(worst.start, middle), piece(middle, worst.end)]
        return mp.nan


class improper_integral(integral):
    """The same from 0 or to infinity, for an integrand that is known to allow that. No claim can name it."""


class _Piece(NamedTuple):
    error: Number
    area: Number
    start: Number
    end: Number

    @property
    def middle(self) -> Number:
        if mp.isinf(self.start) or mp.isinf(self.end):
            return 2 * min(self.start, self.end, key=abs)
        return (self.start + self.end) / 2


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
