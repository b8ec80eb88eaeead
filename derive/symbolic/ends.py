"""What an expression tends to at the wet or the dry end, judged by numbers. That guides algebra, and proves nothing."""

from collections.abc import Sequence
from enum import IntEnum

import sympy as sp
from sympy import Expr

from ..maths import precise
from ..maths.algebra import PSI
from ..maths.precise import Number, Point, mp

# Sizes of ln(psi). At the first, psi**0.001 is negligible and 1/ln(psi) nearly so. Nested exponentials need the others.
_DEPTHS = (1e9, 1e4, 100, 10)
_SOUND_DEPTHS = (300, 60, 6)
_CLOSER = 1.001
_NEGLIGIBLE, _UNBOUNDED = 1e-30, 1e6


class End(IntEnum):
    """The sign of ln(psi) there."""

    WET = -1
    DRY = 1


def far_value(expression: Expr, point: Point, end: End) -> Number:
    """As far out as mpmath can follow it."""
    for depth in _DEPTHS:
        value, is_sound = precise.value_and_soundness(expression, {**point, PSI: mp.exp(end * depth)})
        if not mp.isnan(value):
            break
    if is_sound:
        return value
    # (1 - exp(-x))/x has then come to 0. So the value counts only if the sound ones on the way do approach it.
    nearer, further = sound_values(expression, point, end)
    if mp.isnan(further):
        return value
    if mp.isinf(value):
        return value if abs(further) > _CLOSER * abs(nearer) else further
    return value if _CLOSER * abs(further - value) <= abs(nearer - value) else further


def sound_values(expression: Expr, point: Point, end: End) -> tuple[Number, Number]:
    """Two, of which the second is twice as far out, and as far out as digits last. They are NaN if there are none."""
    for depth in _SOUND_DEPTHS:
        further, is_sound = precise.value_and_soundness(expression, {**point, PSI: mp.exp(end * depth)})
        if is_sound and not mp.isnan(further):
            return precise.value(expression, {**point, PSI: mp.exp(end * depth / 2)}), further
    return mp.nan, mp.nan


def trend(expression: Expr, points: Sequence[Point], end: End) -> Expr | None:
    """0, oo or -oo where the expression goes there for every point, and otherwise None."""
    trends = set()
    for point in points:
        value = far_value(expression, point, end)
        if abs(value) < _NEGLIGIBLE:
            trends.add(sp.S.Zero)
        elif abs(value) > _UNBOUNDED:
            trends.add(sp.oo if value > 0 else -sp.oo)
        else:
            return None
    return trends.pop() if len(trends) == 1 else None


def proposed_limit(expression: Expr, points: Sequence[Point], end: End) -> Expr:
    """The formula with each part that goes to 0, to 1 or to infinity put at its limit. It may be NaN, or wrong."""
    if not expression.has(PSI):
        return expression
    if (limit := trend(expression, points, end)) is not None:
        return limit
    if trend(expression - 1, points, end) == 0:
        return sp.S.One
    arguments = [proposed_limit(argument, points, end) for argument in expression.args]
    try:
        return expression.func(*arguments)
    except (TypeError, ValueError):  # such as the least of several, of which one is NaN
        return sp.nan
