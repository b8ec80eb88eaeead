"""By how much a printed formula differs from the derived one, where its parameters are those of usual soils."""

import itertools
import math
import random
import statistics
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from sympy import Expr

from ..language.domain import Domain, Variable
from ..maths import precise
from ..maths.precise import Point

Range = tuple[float, float]

_COARSEST_TO_FINEST = 250  # the factor on ordinary suctions, of 0.4 to 4 kPa, that reaches the 1000 kPa of a clay
_TRIALS = 10  # for each point that is wanted, since a claim's own ranges can cross a bound


def usual_points(domain: Domain, ranges: Mapping[Expr, Range], count: int) -> list[Point]:
    """Ordinary shapes, with all suctions scaled together from a sand's to a clay's. `ranges` override those."""
    chance = random.Random(0)

    even = [step / max(count - 1, 1) for step in range(count)]
    shares = {symbol: chance.sample(even, count) for symbol in ranges}  # both ends too, where errors are often greatest

    def trials() -> Iterator[Point]:
        for number, point in enumerate(domain.ordinary_samples(_TRIALS * count)):
            factor = _COARSEST_TO_FINEST ** chance.random()
            for symbol, ends in ranges.items():
                point[symbol] = precise.number(_within(*ends, shares[symbol][number % count]))
            for variable in domain.variables:
                if variable.parameter.default is None and variable.symbol not in ranges:
                    point[variable.symbol] *= factor ** precise.value(variable.power, point)
            yield point

    allowed = (point for point in trials() if all(_is_allowed(variable, point) for variable in domain.variables))
    return list(itertools.islice(allowed, count))


def _within(low: float, high: float, share: float) -> float:
    return low * (high / low) ** share if low > 0 else low + (high - low) * share


def _is_allowed(variable: Variable, point: Point) -> bool:
    value = point[variable.symbol]
    is_too_low = variable.lower is not None and value < precise.value(variable.lower, point)
    return not is_too_low and (variable.upper is None or value <= precise.value(variable.upper, point))


@dataclass(frozen=True)
class Size:
    """The least, the median and the greatest of printed over derived."""

    least: float
    median: float
    most: float
    ranges: Mapping[str, Range]
    """Of the parameters that varied."""
    is_difference: bool = False
    """Whether these are of printed minus derived instead, since one of the two can be zero."""

    def __str__(self) -> str:
        def shown(value: float) -> str:
            return (
                f"{value:+.2g}" if self.is_difference else f"{100 * (value - 1):+.2g}%" if is_near else f"{value:.3g}"
            )

        is_near = 0.5 < self.least <= self.most < 1.5
        spread = shown(self.median)
        if shown(self.least) != shown(self.most):
            spread = f"{shown(self.least)} to {shown(self.most)} (median {spread})"
        text = f"is off by {spread}" if is_near or self.is_difference else f"is {spread} times the derived one"
        ranges = ", ".join(f"{name} {low:.3g} to {high:.3g}" for name, (low, high) in self.ranges.items())
        return f"the printed value {text}" + (f", for {ranges}" if ranges else "")


def size_of(pairs: Sequence[tuple[float, float]], points: Sequence[Point], varied: Collection[Expr]) -> Size | None:
    """From the (printed, derived) pairs at those points."""
    pairs = [pair for pair in pairs if all(map(math.isfinite, pair))]
    if not pairs:
        return None
    is_difference = not all(printed and derived for printed, derived in pairs)
    values = [printed - derived if is_difference else printed / derived for printed, derived in pairs]
    columns = {str(symbol): [float(point[symbol]) for point in points] for symbol in varied}
    ranges = {name: (min(column), max(column)) for name, column in columns.items() if min(column) < max(column)}
    return Size(min(values), statistics.median(values), max(values), ranges, is_difference)
