"""Rough values of an integral or an inverse along a whole curve, in floats. They only tell a drawing where to look."""

from collections.abc import Callable
from typing import Any

import numpy as np

Function = Callable[[Any], Any]

_LOG_GRID = np.concatenate([np.arange(-700, -40, 4.0), np.arange(-40, 40, 0.05), np.arange(40, 701, 4.0)]) + 0.0045
_COARSE = np.arange(-40, 40, 0.4)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_SECANT_STEPS = 3


def inverse(function: Function, level: Any) -> Any:
    """Where a rising function of a positive variable reaches each level: from a table, and then by false position."""
    table = np.fmax.accumulate(np.nan_to_num(function(np.exp(_LOG_GRID)), nan=-np.inf))
    above = np.searchsorted(table, level)
    place = np.clip(above, 1, len(table) - 1)
    low, high = _LOG_GRID[place - 1], _LOG_GRID[place]
    at_low, at_high = table[place - 1] - level, table[place] - level
    for _ in range(_SECANT_STEPS):
        x = low + (high - low) * np.clip(np.nan_to_num(at_low / (at_low - at_high)), 0, 1)
        excess = function(np.exp(x)) - level
        low, at_low, high, at_high = np.where(excess < 0, (x, excess, high, at_high), (low, at_low, x, excess))
    return np.select([above == 0, above == len(table)], [0, np.inf], np.exp(x))


def integral(function: Function, low: Any, high: Any, varies_along: bool) -> Any:
    """Of a function of a positive variable. If it `varies_along` the curve, it gives a column for each suction."""
    grid = _COARSE if varies_along else _LOG_GRID
    low, high = (np.clip(np.log(limit), grid[0], grid[-1]) for limit in (low, high))
    if varies_along:
        sign, low, high = np.sign(high - low), np.minimum(low, high), np.maximum(low, high)
        return sign * _panels(function, np.clip(grid[:, None], low, high)).sum(axis=0)
    edges = np.union1d(grid, np.append(low, high))
    totals = np.append(0, _panels(function, edges).cumsum())
    return np.interp(high, edges, totals) - np.interp(low, edges, totals)


def _panels(function: Function, edges: Any) -> Any:
    half = np.diff(edges, axis=0) / 2
    places = (np.exp(edges[:-1] + half * (1 + node)) for node in _NODES)
    heights = (np.nan_to_num(x * function(x), posinf=0, neginf=0) for x in places)
    return half * sum(weight * height for weight, height in zip(_WEIGHTS, heights, strict=True))
