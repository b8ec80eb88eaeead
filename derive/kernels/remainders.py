"""Sums whose terms cancel towards an end of the curve, such as exp(-x)*(1 + x) - 1, or the difference of two modes.

Each term is split into its Taylor polynomial and a remainder that is computed without subtracting. Where the
polynomials add up to nothing, the sum is the sum of the remainders. That is an identity, whatever the suction, but far
from that end it is the remainders that cancel. So both forms are computed, and each is taken on its own side.
"""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI
from ..maths.precise import Point, mp
from ..symbolic.ends import End
from .functions import IfLess, Size
from .taylor import NoSeries, Remainder, Splitter

_HIGHEST_ORDER = 3  # the second derivative of (1 - exp(-x))/x cancels to order 2, and that of atan(x)/x to order 3
_DEPTH = 60  # the size of ln(psi) at which a sum is tried for cancellation
_CANCELS = 1e-8  # of its largest term

Stabilise = Callable[[Expr], Expr]


def without_cancellation(terms: Sequence[Expr], stabilise: Stabilise, points: Sequence[Point]) -> Expr | None:
    """The stabilised sum of the terms, if they cancel at either end."""
    for end in End:
        if not all(_cancels(terms, point, end) for point in points):
            continue
        remainder = _of_highest_order(terms, stabilise, points, end)
        if remainder is None:
            continue
        if not remainder.steps:
            return remainder.value
        distance = sp.Add(*map(Size, remainder.steps))
        return IfLess(distance, 1, remainder.value, sp.Add(*map(stabilise, terms)))
    return None


def _cancels(terms: Sequence[Expr], point: Point, end: End) -> bool:
    values = precise.values(terms, {**point, PSI: mp.exp(end * _DEPTH)})
    return bool(abs(mp.fsum(values)) < _CANCELS * max(map(abs, values)))


def _of_highest_order(
    terms: Sequence[Expr], stabilise: Stabilise, points: Sequence[Point], end: End
) -> Remainder | None:
    highest = None
    for order in range(_HIGHEST_ORDER + 1):
        try:
            highest = Splitter(stabilise, points, end, order).remainder(terms)
        except NoSeries:
            break
    return highest
