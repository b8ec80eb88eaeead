"""The values that parameters may take: signs that follow from their bounds, and seeded samples."""

import contextlib
import math
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI, Power, factored, parts
from ..maths.constants import Constant
from ..maths.precise import Point
from ..maths.special import Special
from .model import Parameter

SUCTIONS = (1e-6, 1e7)  # kPa, where evaluators are checked

_SIGN_TRIALS = 16
_WIDE = 10  # a shape's range, of which only the part near zero is ordinary
_ORDINARY = (0.4, 4.0)  # sizes at which no power or exponential is extreme
_AT_AN_END = 0.3  # the chance that a sample which is not ordinary takes an end of its range
_LEFT_FOR_OTHERS = 1 / 16  # of its range, where a parameter was drawn so high that none could be above it
_LARGEST_LOG = 690.0  # of a value that is still a float


@dataclass(frozen=True)
class Variable:
    """A parameter as sympy sees it. Its bounds and its power of kPa may be formulas in other parameters."""

    parameter: Parameter
    symbol: sp.Symbol
    lower: Expr | None
    upper: Expr | None
    power: Expr

    @property
    def name(self) -> str:
        return self.parameter.name

    @property
    def needs(self) -> set[Expr]:
        """The symbols on which its bounds and its unit depend."""
        formulas = [formula for formula in (self.lower, self.upper, self.power) if formula is not None]
        return set().union(*(formula.free_symbols for formula in formulas))


SUCTION = Variable(Parameter("psi", SUCTIONS, lower=0, unit="kPa", power=1), PSI, sp.S.Zero, None, sp.S.One)
"""Suction, to be sampled like a parameter."""


@dataclass(frozen=True)
class Domain:
    """Variables in the order of their declaration."""

    variables: tuple[Variable, ...]

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return tuple(variable.symbol for variable in self.variables)

    @property
    def by_name(self) -> dict[str, Expr]:
        return {variable.name: variable.symbol for variable in self.variables}

    @cached_property
    def unbounded(self) -> dict[Expr, Expr]:
        """Each parameter in terms of symbols that are merely positive: n above 1 is 1 + p."""
        change: dict[Expr, Expr] = {}
        for variable in self.variables:
            lower, upper = variable.lower, variable.upper
            free = sp.Symbol(f"_{variable.name}", positive=True)
            if lower is not None and upper is not None:
                change[variable.symbol] = (lower + (upper - lower) / (1 + free)).xreplace(change)
            elif lower is not None:
                change[variable.symbol] = lower.xreplace(change) + free
            elif upper is not None:
                change[variable.symbol] = upper.xreplace(change) - free
        return change

    def sign(self, expression: Expr) -> int | None:
        """1, 0 or -1 where the sign is the same throughout the interior of the domain, else None."""
        for variable in self.variables:
            if variable.lower is None or variable.upper is None:
                continue
            # The substitution loses these where both bounds are given and one of them is a parameter.
            for gap in (variable.symbol - variable.lower, variable.upper - variable.symbol):
                if expression in (gap, -gap):
                    return 1 if expression == gap else -1
        return _sign(expression.xreplace(self.unbounded))

    def samples(self, count: int, seed: int = 0, vary_constants: bool = False) -> list[Point]:
        """Points with short decimals: a third ordinary, the others across the fit ranges and at their ends.

        A parameter that has a default stays at it, unless constants are to vary.
        """
        chance = random.Random(seed)
        return [self._sample(chance, number < count / 3, vary_constants) for number in range(count)]

    def ordinary_samples(self, count: int = 4, vary_constants: bool = False) -> list[Point]:
        return self.samples(3 * count, vary_constants=vary_constants)[:count]

    @property
    def has_constants(self) -> bool:
        return any(variable.parameter.default is not None for variable in self.variables)

    def room_for(self, variable: Variable) -> float:
        """What it must stay below, for the parameters that are above it to have a value."""
        followers = [other for other in self.variables if other.parameter.above == variable.name]
        ceilings = (
            min(other.parameter.upper, self.room_for(other)) / other.parameter.above_times for other in followers
        )
        return min(ceilings, default=math.inf)

    def _sample(self, chance: random.Random, ordinary: bool, vary_constants: bool) -> Point:
        point: Point = {}
        waiting = list(self.variables)
        while waiting:
            # A unit such as kPa**(-n) needs n first.
            ready = next(variable for variable in waiting if variable.needs <= point.keys())
            waiting.remove(ready)
            default = None if vary_constants else _usable_default(ready, point)
            value = _draw(ready, point, chance, ordinary) if default is None else default
            if value >= (room := self.room_for(ready)):
                floor = _bound(ready.lower, point)
                value = room - (room - floor if floor is not None else abs(room) or 1) * _LEFT_FOR_OTHERS
            point[ready.symbol] = precise.number(value)
        return point


def _usable_default(variable: Variable, point: Point) -> float | None:
    """None if it has no default, or must be above another parameter that was drawn beyond it."""
    default, floor = variable.parameter.default, _bound(variable.lower, point)
    is_passed = variable.parameter.above and default is not None and floor is not None and default <= floor
    return None if is_passed else default


def _draw(variable: Variable, point: Point, chance: random.Random, ordinary: bool) -> float:
    is_inside = ordinary or chance.random() < 1 - _AT_AN_END
    share = chance.random() if is_inside else chance.choice([0.0, 1.0])
    floor, ceiling = (_bound(bound, point) for bound in (variable.lower, variable.upper))
    value = _along_fit_range(variable, share, floor, ceiling, ordinary)
    if not variable.power.is_number:
        # The range is that of a suction, of which the parameter is a power.
        logarithm = math.log(value) * float(precise.value(variable.power, point))
        value = math.exp(max(-_LARGEST_LOG, min(_LARGEST_LOG, logarithm)))
    value = float(f"{value:.12g}")

    # Rounding, or a bound that names another parameter, can cut into the fit range.
    closed = variable.parameter.closed
    too_low = floor is not None and (value < floor or (value == floor and not closed[0]))
    too_high = ceiling is not None and (value > ceiling or (value == ceiling and not closed[1]))
    if not (too_low or too_high):
        return value
    if floor is not None and ceiling is not None:
        return floor + (ceiling - floor) * (0.01 + 0.98 * share)
    edge = floor if floor is not None else ceiling or 0.0
    distance = (abs(edge) or 1) * (0.01 + 3 * share)
    return edge + distance if too_low else edge - distance


def _along_fit_range(
    variable: Variable, share: float, floor: float | None, ceiling: float | None, ordinary: bool
) -> float:
    """Scales and open-ended shapes are spread by their logarithm, measured from their bound, and the rest evenly."""
    low, high = variable.parameter.fit
    origin = floor if variable.power.is_number and floor is not None and floor < low else 0.0
    is_open_ended = floor is not None and ceiling is None
    if low <= origin or not (variable.power != 0 or is_open_ended):
        share = 0.25 + share / 2 if ordinary else share
        if ordinary and variable.power == 0 and high - low > _WIDE and low < _ORDINARY[1] and high > -_ORDINARY[1]:
            low, high = max(low, -_ORDINARY[1]), min(high, _ORDINARY[1])
        return float(f"{low + (high - low) * share:.6g}")
    low, high = low - origin, high - origin
    if ordinary and low < _ORDINARY[0] and high > _ORDINARY[1]:
        low, high = _ORDINARY
    return origin + float(f"{low * (high / low) ** share:.3g}")


def _bound(bound: Expr | None, point: Point) -> float | None:
    return None if bound is None else float(precise.value(bound, point))


@cache
def _sign(expression: Expr) -> int | None:
    signed = {part: sp.Symbol(f"_s{number}", positive=True) for number, part in enumerate(parts(expression))}
    signed = {part: symbol * sign for part, symbol in signed.items() if (sign := _sign_of_part(part))}
    # A growing exponential is more than positive, which decides the sign of exp(x) - 1.
    signed |= {part: 1 + symbol for part, symbol in signed.items() if isinstance(part, Power) and _exceeds_one(part)}
    plain = expression.xreplace(signed)
    if _takes_both_signs(plain):
        return None
    for form in (lambda: plain, lambda: factored(plain)):
        candidate = form()
        if candidate == 0:
            return 0
        if candidate.is_positive or candidate.is_negative:
            return 1 if candidate.is_positive else -1
    return None


def _takes_both_signs(rational: Expr) -> bool:
    """A few trials in exact fractions, which cost far less than a proof that fails."""
    chance = random.Random(0)
    unknowns = parts(rational)
    if not all(part.is_Symbol and part.is_positive for part in unknowns):
        return False

    def value(node: Expr, point: dict[Expr, Fraction]) -> Fraction:
        if not node.args:
            return Fraction(node.p, node.q) if node.is_Rational else point[node]
        if node.is_Pow:
            return value(node.base, point) ** int(node.exp)
        operands = [value(operand, point) for operand in node.args]
        return sum(operands, Fraction()) if node.is_Add else math.prod(operands, start=Fraction(1))

    signs = set()
    for _ in range(_SIGN_TRIALS):
        with contextlib.suppress(ZeroDivisionError):
            found = value(rational, {part: Fraction(3) ** chance.randint(-6, 6) for part in unknowns})
            signs |= {found > 0} if found else set()
        if len(signs) > 1:
            return True
    return False


def _exceeds_one(power: Power) -> bool:
    return power.args[0] == sp.E and _sign(power.args[1]) == 1


def _sign_of_part(part: Expr) -> int | None:
    if part.is_number or part.is_Symbol:
        return None  # sympy knows these
    if isinstance(part, Power | sp.erfc) or (isinstance(part, Special | Constant) and part.is_positive):
        return 1
    if isinstance(part, sp.log):
        return _sign(part.args[0] - 1)
    if isinstance(part, sp.erf | sp.atan | sp.asinh):
        return _sign(part.args[0])
    return None
