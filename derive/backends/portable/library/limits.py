"""Limits at zero suction."""

from .floats import infinity, same
from .primitives import Floats, Function, Wide
from .wide import narrow, normalised


def nearly_zero(nearness: int) -> Wide:
    """A suction far below the range of the floats."""
    return normalised(1, -2000.0 * nearness)


def trend(near: Wide, nearer: Wide) -> float:
    """The limit of a quantity, from its values at two such suctions."""
    if abs(nearer - near) <= 1e-9 * abs(nearer):
        return narrow(nearer)
    if abs(nearer) < abs(near):
        return 0.0
    return infinity() if nearer > 0 else -infinity()


def series_limit(series: Function, terms: int, order: int, p: Floats) -> float:
    """Of a derivative of a sum of powers of suction. After its constant, `series` has each coefficient and exponent."""
    limit = 0.0
    lowest = infinity()
    for term in range(terms):
        exponent = narrow(series(2 * term + 2, p))
        total: Wide = 0.0
        for other in range(terms):
            if same(narrow(series(2 * other + 2, p)), exponent):
                total += series(2 * other + 1, p)
        for step in range(order):
            total *= exponent - step
        if abs(total) > 0 and exponent <= order and exponent < lowest:
            limit = narrow(total) if same(exponent, order) else total.fraction * infinity()
            lowest = exponent
    return limit
