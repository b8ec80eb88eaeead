"""Walk along a curve in high precision, to find where it is steepest."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..maths import precise
from ..maths.algebra import PSI
from ..maths.precise import Number, Point, mp
from .branches import Curve
from .landmarks import Landmark

_OFFSETS = (-16, -8, -6, *(step / 2 for step in range(-8, 9)), 5, 6, 8, 16)  # in widths from a landmark
_OFF_CENTRE = 1e-7  # at a landmark itself, a formula may come to 0/0
_APPROACH = (1e-9, 1e-6, 1e-4, 0.003, 0.03, 0.1, 0.3, 0.6, 1, 1.5, 2, 3, 4, 6)  # in ln(psi) from a corner
_LOG_BACKGROUND = (-700, -200, -60, -30, -14, -9, -5, -2, 0, 2, 5, 7, 9, 12, 14, 16, 30, 60, 200, 700)
_BACKGROUND = [precise.number(math.exp(x)) for x in _LOG_BACKGROUND]
_LEVEL = 1 - 1e-12  # a slope that falls by less has not fallen


class _Steepness(NamedTuple):
    growth: Number
    size: Number


def suctions(curve: Curve, marks: Sequence[Landmark], point: Point) -> list[Number]:
    """Ascending suctions that resolve every feature of the curve, with a pair astride each corner."""
    grid = list(_BACKGROUND)
    for mark in marks:
        place, width = map(abs, precise.values([mark.place, mark.width], point))
        grid += [place * mp.exp(width * offset + _OFF_CENTRE) for offset in _OFFSETS if abs(width * offset) < 700]
    for corner in precise.values(curve.corners, point):
        grid += [corner * mp.exp(side * distance) for distance in (_nudge(), *_APPROACH) for side in (-1, 1)]
    return sorted(psi for psi in set(grid) if 0 < psi < mp.inf)


def first_steepest(curve: Curve, marks: Sequence[Landmark], point: Point, also: Sequence[float] = ()) -> Number | None:
    """The first suction at which the log-axis slope stops growing. At a corner, just on its steeper side.

    `also` has further suctions to look at.
    """
    quantities = [curve.growth, -curve.slope]

    def steepness(psi: Number) -> _Steepness:
        return _Steepness(*precise.values(quantities, {**point, PSI: psi}))

    grid = sorted({*suctions(curve, marks, point), *map(precise.number, also)})
    # Start just before the first feature: far on the wet side no precision is enough.
    start = next((index for index, psi in enumerate(grid) if psi not in _BACKGROUND), 0)
    while (here := steepness(grid[start])).growth < 0:
        if start == 0:
            return None
        start -= 1
    for index in range(start + 1, len(grid)):
        least, here = max(here.size * _LEVEL, 0) or -mp.inf, steepness(grid[index])
        if here.growth < 0 or here.size < least:
            break
    else:
        return None

    def still_growing(x: Number) -> Number:
        growth, size = steepness(mp.exp(x))
        return growth if size >= least or growth < 0 else -1

    low, high = grid[index - 1 : index + 1]
    if high / low > 1 + 4 * _nudge():
        root = mp.exp(precise.bisect(still_growing, mp.log(low), mp.log(high)))
        low, high = root * (1 - _nudge()), root * (1 + _nudge())
        if curve.branch_at({**point, PSI: low}) is curve.branch_at({**point, PSI: high}):
            return root
    return max(high, low, key=lambda psi: steepness(psi).size)


def describe(point: Point) -> str:
    return ", ".join(f"{symbol} = {float(value):.12g}" for symbol, value in point.items())


def _nudge() -> Number:
    """A relative step to one side of a corner: above the error of `precise.bisect`, and far below any digit shown."""
    return mp.eps ** (2 / 3)
