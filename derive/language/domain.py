"""The values that parameters may take: signs that follow from their bounds, and seeded samples."""

import math
import random
from dataclasses import dataclass
from functools import cache, cached_property

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI, Power, factored, parts

SUCTIONS = (1e-6, 1e7)  # kPa, where evaluators are checked
SCALES = (1e-4, 1e7)  # kPa, where a fit looks for a parameter that has a unit


@dataclass(frozen=True)
class Parameter:
    """A declared parameter. A bound is a number or a formula in earlier parameters."""

    symbol: sp.Symbol
    fit: tuple[float, float]
    lower: Expr | None = None
    upper: Expr | None = None
    closed: tuple[bool, bool] = (False, False)
    unit: str = ""
    power: Expr = sp.S.Zero
    default: float | None = None
    description: str = ""

    @property
    def name(self) -> str:
        return str(self.symbol.name)

    @property
    def needs(self) -> set[Expr]:
        """The parameters on which its bounds and its unit depend."""
        return set().union(*(one.free_symbols for one in (self.lower, self.upper, self.power) if one is not None))

    @property
    def bounds(self) -> str:
        """The bounds in words."""
        words = (("above", "at least")[self.closed[0]], ("below", "at most")[self.closed[1]])
        return " and ".join(
            f"{word} {end}" for word, end in zip(words, (self.lower, self.upper), strict=True) if end is not None
        )


@dataclass(frozen=True)
class Domain:
    """Parameters in the order of their declaration."""

    parameters: tuple[Parameter, ...]

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return tuple(parameter.symbol for parameter in self.parameters)

    @cached_property
    def unbounded(self) -> dict[Expr, Expr]:
        """Each parameter in terms of symbols that are merely positive: n above 1 is 1 + p."""
        change: dict[Expr, Expr] = {}
        for one in self.parameters:
            free = sp.Symbol(f"_{one.name}", positive=True)
            if one.lower is not None and one.upper is not None:
                change[one.symbol] = (one.lower + (one.upper - one.lower) / (1 + free)).xreplace(change)
            elif one.lower is not None:
                change[one.symbol] = one.lower.xreplace(change) + free
            elif one.upper is not None:
                change[one.symbol] = one.upper.xreplace(change) - free
        return change

    def sign(self, expression: Expr) -> int | None:
        """1, 0 or -1 where the sign is the same throughout the interior of the domain, else None."""
        for one in self.parameters:
            # The substitution loses these where both bounds are given and one of them is a parameter.
            for gap in (one.symbol - one.lower, one.upper - one.symbol) if None not in (one.lower, one.upper) else ():
                if expression in (gap, -gap):
                    return 1 if expression == gap else -1
        return _sign(expression.xreplace(self.unbounded))

    def samples(self, count: int, seed: int = 0) -> list[precise.Point]:
        """Points with short decimals: a third ordinary, the others across the fit ranges and at their ends."""
        chance = random.Random(seed)
        return [self._sample(chance, ordinary=number < count / 3) for number in range(count)]

    def _sample(self, chance: random.Random, ordinary: bool) -> precise.Point:
        point: precise.Point = {}
        waiting = list(self.parameters)
        while waiting:
            # A unit such as kPa**(-n) needs n first.
            one = next(one for one in waiting if one.needs <= point.keys())
            waiting.remove(one)
            point[one.symbol] = precise.number(_draw(one, point, chance, ordinary))
        return point


def _draw(one: Parameter, point: precise.Point, chance: random.Random, ordinary: bool) -> float:
    floor, ceiling = (_bound(bound, point) for bound in (one.lower, one.upper))
    share = chance.random() if ordinary or chance.random() < 0.7 else chance.choice([0.0, 1.0])
    low, high = one.fit
    origin = 0.0 if not one.power.is_number or floor is None or floor >= low else floor
    if low > origin and (one.power != 0 or (floor is not None and ceiling is None)):
        low, high = low - origin, high - origin
        if ordinary and low < 0.4 and high > 4:
            low, high = 0.4, 4.0
        value = origin + float(f"{low * (high / low) ** share:.3g}")
    else:
        value = float(f"{low + (high - low) * (0.25 + share / 2 if ordinary else share):.6g}")
    if not one.power.is_number:
        value = math.exp(max(-690.0, min(690.0, math.log(value) * float(precise.value(one.power, point)))))
    value = float(f"{value:.12g}")

    # Rounding, or a bound that names another parameter, can cut into the fit range.
    too_low = floor is not None and (value < floor or (value == floor and not one.closed[0]))
    too_high = ceiling is not None and (value > ceiling or (value == ceiling and not one.closed[1]))
    if not (too_low or too_high):
        return value
    if floor is not None and ceiling is not None:
        return floor + (ceiling - floor) * (0.01 + 0.98 * share)
    edge = floor if floor is not None else ceiling or 0.0
    return edge + (1 if too_low else -1) * (abs(edge) or 1) * (0.01 + 3 * share)


def _bound(bound: Expr | None, point: precise.Point) -> float | None:
    return None if bound is None else float(precise.value(bound, point))


def suction_parameter() -> Parameter:
    """Suction, to be sampled like a parameter."""
    return Parameter(PSI, SUCTIONS, lower=sp.S.Zero, unit="kPa", power=sp.S.One)


@cache
def _sign(expression: Expr) -> int | None:
    signed = {part: sp.Symbol(f"_s{number}", positive=True) for number, part in enumerate(parts(expression))}
    signed = {part: symbol * sign for part, symbol in signed.items() if (sign := _sign_of_part(part))}
    # A growing exponential is more than positive, which decides the sign of exp(x) - 1.
    signed |= {part: 1 + symbol for part, symbol in signed.items() if isinstance(part, Power) and _exceeds_one(part)}
    plain = expression.xreplace(signed)
    for form in (lambda: plain, lambda: factored(plain)):
        candidate = form()
        if candidate == 0:
            return 0
        if candidate.is_positive or candidate.is_negative:
            return 1 if candidate.is_positive else -1
    return None


def _exceeds_one(power: Power) -> bool:
    return power.args[0] == sp.E and _sign(power.args[1]) == 1


def _sign_of_part(part: Expr) -> int | None:
    if part.is_number or part.is_Symbol:
        return None  # sympy knows these
    if isinstance(part, Power | sp.erfc):
        return 1
    if isinstance(part, sp.log):
        return _sign(part.args[0] - 1)
    if isinstance(part, sp.erf | sp.atan | sp.asinh):
        return _sign(part.args[0])
    return None
