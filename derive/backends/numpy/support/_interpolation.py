"""Give a slow, positive function of suction at very many points, from its values at a few.

The log-suction axis is cut into even panels, and the function's logarithm becomes a Chebyshev series on each. Where a
series has not converged, as at a corner, the function itself is used.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from ._types import Array

_WIDTH = 0.25  # of a panel, in ln(psi)
_NODES = chebyshev.chebpts2(10)  # they include both ends, so that no corner can hide
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
_CONVERGED = 1e-11  # the size of the two highest terms


def at_many(function: Callable[[Array], Array], psi: Array) -> Array:
    """`function` takes a flat array of suctions in ascending order."""
    values = np.full(psi.shape, np.nan)
    is_inside = (psi > 0) & (psi < np.inf)
    if is_inside.any():
        values[is_inside] = _interpolated(function, np.log(psi[is_inside]))
    if (is_left := np.isnan(values)).any():
        distinct, places = np.unique(psi[is_left], return_inverse=True)
        values[is_left] = function(distinct)[places]
    return values


def _interpolated(function: Callable[[Array], Array], x: Array) -> Array:
    """NaN where that is not accurate, or would save nothing."""
    whole, share = np.divmod(x / _WIDTH, 1)
    panel = (whole - whole.min()).astype(int)
    is_crowded = np.bincount(panel) > 2 * len(_NODES)
    series = np.full((len(_NODES), len(is_crowded)), np.nan)
    if is_crowded.any():
        starts = whole.min() + np.flatnonzero(is_crowded)
        nodes = np.exp(_WIDTH * (starts[:, None] + (1 + _NODES) / 2))
        found = _TO_SERIES @ np.log(function(nodes.ravel())).reshape(nodes.shape).T
        series[:, is_crowded] = np.where(abs(found[-2:]).sum(axis=0) < _CONVERGED, found, np.nan)
    return np.exp(chebyshev.chebval(2 * share - 1, series.take(panel, axis=1), tensor=False))
