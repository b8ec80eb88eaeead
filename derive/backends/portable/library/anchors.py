"""Make many integrals of one curve cheap: each goes only to the next anchor, from where the rest is known.

The anchors are evenly spaced in ln(psi). The logarithm of the integral from each is kept in p, after the parameters.
"""

from .floats import clipped, is_nan, log1p, maximum, minimum
from .pores import log_pores
from .primitives import Curve, Floats, exp, log

_FIRST_ANCHOR = -30.0  # ln(psi)
_BETWEEN_ANCHORS = 0.5


def anchor(index: int) -> float:
    return exp(_FIRST_ANCHOR + index * _BETWEEN_ANCHORS)


def log_pores_by_anchors(
    curve: Curve, power: float, exponent: int, psi: float, end: float, cutoff: float, first: int, count: int, p: Floats
) -> float:
    """As `log_pores`. p has `count` anchors' integrals from the place `first` on. Only those beyond psi are read."""
    index = int(clipped((log(psi) - _FIRST_ANCHOR) / _BETWEEN_ANCHORS + 1.01, 0, count))
    if index < count and anchor(index) < end:
        # An integral that ends below the cut-off takes its end for that, so its weight is put right.
        too_heavy = power * log(maximum(minimum(cutoff, end) / anchor(index), 1.0))
        near = log_pores(curve, power, exponent, psi, anchor(index), cutoff, p) - too_heavy
        larger = maximum(near, p[first + index])
        smaller = minimum(near, p[first + index])
        total = larger + log1p(exp(smaller - larger)) if smaller < larger else larger + log(2.0)
        if not is_nan(total):  # where a curve rises, a part may be negative although the whole is not
            return total
    return log_pores(curve, power, exponent, psi, end, cutoff, p)
