"""Space the rows of a table, so that straight lines between them follow the water content and the conductivity."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.types import Array
from .conversion import FIELD_RANGE

WATER_TOLERANCE, K_TOLERANCE = 0.001, 0.1  # the manual's promise; both are below the error of a measurement
_MOST_ROWS = 100  # HYDRUS reads no more
_AIM = 0.97  # of the tolerances: the rest is for rounding, and for what lies between the places of the grid

_WET, _DRY = FIELD_RANGE
WETTEST, _DRIEST = _WET / 1000, _DRY * 400  # 0.001 cm to about oven-dry, so that no simulation runs off the table
# These three are ladders, whose exact rungs matter little: the error that is reached is measured and reported.
_LOOSER_OUTSIDE = (3.0, 10.0, 100.0, 1e4)  # times the tolerances, outside the field range
_FEWEST_OUTSIDE = (WETTEST, *np.array([0.01, 0.1, 1]) * _WET / 3, *np.array([1, 3, 10, 50]) * _DRY * 2, _DRIEST)
_NEGLIGIBLE = (1e-30, 1e-20, 1e-16, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 1)  # of Ks, for a curve too steep to follow

_MOST_DENSE_ROWS = 900  # SWAP reads 1,000
_DENSE_SHARE = 0.03  # of the tolerances, at which a table with so many rows aims
_NEGLIGIBLE_IN_DENSE = 1e-20  # of Ks

Curves = Callable[[Array], Array]
"""From suctions to two rows: water content and conductivity."""
Reading = Callable[[Array, Array, Array], Array]
"""How a flow code reads a table: from suctions, those of the table's rows and the values in them, to two rows."""


class Errors(NamedTuple):
    """Of interpolation between the rows."""

    water: float
    k: float
    """Relative."""
    k_holds_to: float
    """The suction up to which that is within its tolerance."""


def row_suctions(curves: Curves) -> Array:
    """The field range comes first. The suctions outside it take what rows it can spare."""
    suction, values = _fine_grid(curves, _WET, _DRY)
    wettest_k = values[1, 0]
    for negligible in _NEGLIGIBLE:
        allowed = _allowed(values, negligible * wettest_k)
        if _fewest(suction, values, _AIM * allowed, _MOST_ROWS - len(_FEWEST_OUTSIDE)) is not None:
            break

    sides = _fine_grid(curves, WETTEST, _WET), _fine_grid(curves, _DRY, _DRIEST)
    outside = np.array(_FEWEST_OUTSIDE)
    for looser in _LOOSER_OUTSIDE:
        wet, dry = (_fewest(x, y, looser * _allowed(y, _NEGLIGIBLE[0] * wettest_k), _MOST_ROWS // 4) for x, y in sides)
        if wet is None or dry is None:
            continue
        candidate = np.concatenate([wet[:-1], dry[1:]])  # the field range has its own ends
        if _fewest(suction, values, _AIM * allowed, _MOST_ROWS - len(candidate)) is not None:
            outside = candidate
            break
    return np.union1d(outside, _closest(suction, values, allowed, _MOST_ROWS - len(outside)))


def dense_suctions(curves: Curves, read: Reading) -> Array:
    """For a code that takes hundreds of rows: zero, fifteen a decade, and more wherever it would read them wrongly."""
    rows = np.append(0, np.geomspace(WETTEST / 10, _DRIEST, 163))
    for _ in range(6):  # after which a gap is 0.24% wide, the least that SWAP's index of its table tells apart
        middles = np.sqrt(rows[1:-1] * rows[2:])
        tabled, true = curves(rows), curves(middles)
        allowed = _DENSE_SHARE * _allowed(true, _NEGLIGIBLE_IN_DENSE * tabled[1, 0])
        miss = (abs(read(middles, rows, tabled) - true) / allowed).max(axis=0)
        worst = np.argsort(-miss)[: min(np.count_nonzero(miss > 1), _MOST_DENSE_ROWS - len(rows))]
        rows = np.union1d(rows, middles[worst])
    return rows


def along_suction(suction: Array, rows: Array, tabled: Array) -> Array:
    """Both columns lie on straight lines between the rows."""
    return np.array([np.interp(suction, rows, column) for column in tabled])


def errors(
    curves: Curves, rows: Array, tabled: Array, read: Reading = along_suction, span: tuple[float, float] = FIELD_RANGE
) -> Errors:
    """`tabled` has the two values in each row, as they will be read."""
    suction, (water, k) = _fine_grid(curves, *span)
    found_water, found_k = read(suction, rows, tabled)
    in_water, in_k = abs(found_water - water), abs(found_k / k - 1)
    is_beyond = in_k > K_TOLERANCE
    holds_to = suction[max(is_beyond.argmax() - 1, 0)] if is_beyond.any() else suction[-1]
    return Errors(float(in_water.max()), float(in_k.max()), float(holds_to))


def _allowed(values: Array, negligible_k: float) -> Array:
    return np.array([np.full(values.shape[1], WATER_TOLERANCE), K_TOLERANCE * np.maximum(values[1], negligible_k)])


def _fine_grid(curves: Curves, low: float, high: float) -> tuple[Array, Array]:
    """Even on the log axis, and finer wherever a line between neighbours would miss by 1% of what is allowed."""
    suction = np.geomspace(low, high, round(250 * np.log10(high / low)))  # steps of under 1%
    values = curves(suction)
    for _ in range(14):  # so many halvings bring a step near to what single precision can tell apart
        share = (suction[1:-1] - suction[:-2]) / (suction[2:] - suction[:-2])
        before, here, after = values[:, :-2], values[:, 1:-1], values[:, 2:]
        miss = abs(before + share * (after - before) - here)
        is_bent = (miss > _allowed(here, _NEGLIGIBLE[0] * values[1, 0]) / 100).any(axis=0)
        is_coarse = np.pad(is_bent, (0, 1)) | np.pad(is_bent, (1, 0))  # the steps on both sides of a bend
        if not is_coarse.any():
            break
        suction = np.union1d(suction, np.sqrt(suction[:-1] * suction[1:])[is_coarse])
        values = curves(suction)
    return suction, values


def _closest(suction: Array, values: Array, allowed: Array, budget: int) -> Array:
    """The rows for the smallest share of the tolerances that the budget permits, by bisection of its logarithm."""
    low, high = np.log([1e-3, _AIM])
    while (best := _fewest(suction, values, np.exp(high) * allowed, budget)) is None:
        low, high = high, high + 1
    for _ in range(8):  # which finds the share to 3%
        middle = (low + high) / 2
        found = _fewest(suction, values, np.exp(middle) * allowed, budget)
        low, high, best = (middle, high, best) if found is None else (low, middle, found)
    return best


def _fewest(suction: Array, values: Array, allowed: Array, budget: int) -> Array | None:
    """From each row, go as far as a line can while it passes every place before within what is allowed."""
    rows = [0]
    while (start := rows[-1]) < len(suction) - 1:
        if len(rows) == budget:
            return None
        run = suction[start + 1 :] - suction[start]
        slope, slack = (values[:, start + 1 :] - values[:, start, None]) / run, allowed[:, start + 1 :] / run
        least, most = np.maximum.accumulate(slope - slack, axis=1), np.minimum.accumulate(slope + slack, axis=1)
        is_in_reach = ((least <= slope) & (slope <= most)).all(axis=0)
        rows.append(start + 1 + np.flatnonzero(is_in_reach)[-1])
    return suction[rows]
