"""Choose the rows of a table, so that straight lines between them follow the water content and the conductivity."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.types import Array, Indices
from .conversion import FIELD_RANGE

WATER_TOLERANCE, K_TOLERANCE = 0.001, 0.1
MOST_ROWS = 100

_WHOLE_RANGE = (FIELD_RANGE[0] / 1000, FIELD_RANGE[1] * 400)  # kPa: 0.001 cm to about oven-dry
_PER_DECADE = 250
_FINEST_ROUNDS = 14  # of halving the grid's steps at a corner
_OUTSIDE = (3.0, 10.0, 100.0, 1e4)  # times the tolerances outside the field range, tried in turn
_FEWEST_OUTSIDE = (np.array([1, 0.1, 0.01]) * FIELD_RANGE[0] / 3, np.array([1, 3, 10, 50]) * FIELD_RANGE[1] * 2)
_NEGLIGIBLE = (1e-30, 1e-20, 1e-16, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 1)  # of Ks, for a curve too steep to follow
_AIM = 0.97  # of the tolerances: the rest is for rounding, and for what lies between the places of the grid

Curves = Callable[[Array], Array]
"""From suctions to two rows: water content and conductivity."""


class Errors(NamedTuple):
    """Of linear interpolation, over the field range."""

    water: float
    k: float
    """Relative."""
    k_holds_to: float
    """The suction up to which that is within its tolerance."""


def placed(curves: Curves) -> Array:
    """The suctions of at most MOST_ROWS rows. Those outside the field range take what rows it can spare."""
    suction, values = _fine_grid(curves, *FIELD_RANGE)
    fewest_outside = np.concatenate([_WHOLE_RANGE, *_FEWEST_OUTSIDE])
    budget = MOST_ROWS - len(fewest_outside)
    for negligible in _NEGLIGIBLE:
        allowed = _allowed(values, negligible * values[1, 0])
        if _fewest(suction, values, _AIM * allowed, budget) is not None:
            break
    sides = [
        _fine_grid(curves, *ends) for ends in ((_WHOLE_RANGE[0], FIELD_RANGE[0]), (FIELD_RANGE[1], _WHOLE_RANGE[1]))
    ]
    outside = fewest_outside
    for looser in _OUTSIDE:
        rows = [_fewest(x, y, looser * _allowed(y, 1e-30 * values[1, 0]), MOST_ROWS // 4) for x, y in sides]
        if rows[0] is None or rows[1] is None:
            continue
        candidate = np.concatenate([sides[0][0][rows[0][:-1]], sides[1][0][rows[1][1:]]])
        if _fewest(suction, values, _AIM * allowed, MOST_ROWS - len(candidate)) is not None:
            outside = candidate
            break
    return np.union1d(outside, suction[_closest(suction, values, allowed, MOST_ROWS - len(outside))])


def errors(curves: Curves, rows: Array, tabled: Array) -> Errors:
    """`tabled` has the two values in each row, as they will be read."""
    suction, (water, k) = _fine_grid(curves, *FIELD_RANGE)
    in_k = abs(np.interp(suction, rows, tabled[1]) / k - 1)
    is_beyond = in_k > K_TOLERANCE
    holds_to = suction[max(is_beyond.argmax() - 1, 0)] if is_beyond.any() else suction[-1]
    return Errors(float(abs(np.interp(suction, rows, tabled[0]) - water).max()), float(in_k.max()), float(holds_to))


def _allowed(values: Array, negligible: float) -> Array:
    return np.array([np.full(values.shape[1], WATER_TOLERANCE), K_TOLERANCE * np.maximum(values[1], negligible)])


def _fine_grid(curves: Curves, low: float, high: float) -> tuple[Array, Array]:
    """Even on the log axis, and finer wherever a line between neighbours would miss."""
    suction = np.geomspace(low, high, round(_PER_DECADE * np.log10(high / low)))
    values = curves(suction)
    for _ in range(_FINEST_ROUNDS):
        share = (suction[1:-1] - suction[:-2]) / (suction[2:] - suction[:-2])
        miss = abs(values[:, :-2] + share * (values[:, 2:] - values[:, :-2]) - values[:, 1:-1])
        is_bent = (miss > _allowed(values[:, 1:-1], 1e-30 * values[1, 0]) / 100).any(axis=0)
        is_coarse = np.pad(is_bent, (0, 1)) | np.pad(is_bent, (1, 0))
        if not is_coarse.any():
            break
        suction = np.union1d(suction, np.sqrt(suction[:-1] * suction[1:])[is_coarse])
        values = curves(suction)
    return suction, values


def _closest(suction: Array, values: Array, allowed: Array, budget: int) -> Indices:
    """The rows for the smallest share of the tolerances that the budget permits, by bisection."""
    low, high = np.log([1e-3, _AIM])
    while (best := _fewest(suction, values, np.exp(high) * allowed, budget)) is None:
        low, high = high, high + 1
    for _ in range(8):
        middle = (low + high) / 2
        found = _fewest(suction, values, np.exp(middle) * allowed, budget)
        low, high, best = (middle, high, best) if found is None else (low, middle, found)
    return best


def _fewest(suction: Array, values: Array, allowed: Array, budget: int) -> Indices | None:
    """From each row, go as far as a line can while it passes every place before within what is allowed."""
    rows = [0]
    while (start := rows[-1]) < len(suction) - 1:
        if len(rows) == budget:
            return None
        run = suction[start + 1 :] - suction[start]
        slope, slack = (values[:, start + 1 :] - values[:, start, None]) / run, allowed[:, start + 1 :] / run
        least, most = np.maximum.accumulate(slope - slack, axis=1), np.minimum.accumulate(slope + slack, axis=1)
        rows.append(start + 1 + np.flatnonzero(((least <= slope) & (slope <= most)).all(axis=0))[-1])
    return np.array(rows)
