"""What a claim may do to a formula, beyond arithmetic. Each takes (expression, variable, ...)."""

from collections.abc import Callable

import sympy as sp

from ..language import formula
from ..maths import precise
from ..maths.precise import Number, Point, mp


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
    """limit(expression, variable, 0 or inf)"""

    def precise(self, point: Point) -> Number:
        return self.function(point)(mp.exp({sp.oo: 10**7, 0: -(10**7)}.get(self.args[2], mp.nan)))


class integral(Operator):
    """integral(expression, variable, from, to), for positive ends"""

    def precise(self, point: Point) -> Number:
        function, (low, high) = self.function(point), map(mp.log, self.ends(point))
        return mp.quad(lambda x: function(mp.exp(x)) * mp.exp(x), mp.linspace(low, high, 5))


class maximum(Operator):
    """maximum(expression, variable, from, to), for positive ends"""

    def precise(self, point: Point) -> Number:
        function, (low, high) = self.function(point), map(mp.log, self.ends(point))
        best, count = mp.nan, 60
        # The value at a smooth maximum is twice as accurate as its place.
        for _ in range(mp.prec // 5):
            grid = mp.linspace(low, high, count)
            best, index = max((function(mp.exp(x)), index) for index, x in enumerate(grid))
            low, high, count = grid[max(index - 1, 0)], grid[min(index + 1, count - 1)], 9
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
