"""Check an air-entry value by drawing it: the formula as it was typed, on a fine grid, with slopes by differences.

This is the second opinion on every generated module. So it uses no derivative, landmark or root finder of the
compiler's, and not even its evaluator.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from sympy import Expr

from .calculator import IN_FLOATS, IN_MPMATH, Calculator, mp

_GRID = np.concatenate([np.arange(-700, -40, 20.0), np.arange(-40, 40, 0.1), np.arange(40, 701, 20.0)]) + 0.0123
"""ln(psi), clear of round suctions at which a formula may come to 0/0."""
_WINDOW = 40  # the part of it that is fine enough to judge by
_WET = -14  # a log suction at which the curves of all soils are still near their level
_LARGEST_DROP = 1 / 300  # of the curve's height, between two neighbours of the refined grid
_NARROWEST = 1e-8  # in ln(psi); a drop that is still larger over less is a jump, which has no slope
_MOST_DIVISIONS = 11  # into eight, which take the widest step of the grid down to that
_VISIBLE = 1e-6  # the least slope that counts, against ln(psi) and as a share of the height
_NO_SOIL = 1e-6  # a curve that drops by less describes no soil, and has nothing to draw
_FLATTER = 0.998  # a slope must fall to this share of itself, to have passed a steepest point for certain
_BESIDE = 1e-12  # in ln(psi): enough to be on one side of a corner that was given as a float
_NEARBY = (1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10)  # likewise
_CLIFF_HALVINGS = 140  # from there to the last of the calculator's digits
_AGREEMENT = 1e-7  # in ln(AEV)


class Drawing:
    """One curve. `values` has a number for each parameter."""

    def __init__(self, formula: Expr, values: Mapping[Expr, float]) -> None:
        [self._psi] = [symbol for symbol in formula.free_symbols if symbol.name == "psi"]
        self._formula = formula
        self._floats = Calculator(IN_FLOATS, values)
        self._exactly = Calculator(IN_MPMATH, values)

    def objection(self, inflection: float, air_entry: float, level: Expr) -> str | None:
        """Why these cannot be the first steepest point and the suction at which its tangent meets the `level`."""
        if not np.ptp(self._sampled(_GRID)[1].tolist() or [0]) > _NO_SOIL:
            return None
        before = math.log(inflection) if inflection > 0 else -math.inf if inflection == 0 else math.inf
        earlier = self.steep_place(before)
        # A curve that is already flattening where the grid begins may be steepest beyond the floats.
        if earlier is not None and not (math.isnan(inflection) and earlier < math.exp(1 - _WINDOW)):
            return f"the curve has a steepest point near {earlier:.4g} kPa, but the inflection is {inflection:.4g}"
        if not 1e-300 < inflection < 1e300:
            return None

        x = mp.log(inflection)
        if math.isclose(air_entry, inflection, rel_tol=_AGREEMENT) and self._is_a_cliff(x):
            return None
        side = max((-1, 1), key=lambda side: self._steepness(x + side * _BESIDE))
        touch = x + side * _BESIDE
        steepness = self._steepness(touch)
        if any(self._steepens(x, direction, steepness) for direction in (-1, 1)):
            return f"the curve is steeper beside its inflection, {inflection:.6g} kPa, than there"

        # A narrow peak just past a corner flattens as quickly, but it does so on both sides.
        is_corner = self._steepness(x - side * _BESIDE) < _FLATTER * steepness
        further = self._steepness(x + side * 1000 * _BESIDE)
        is_vertical = is_corner and steepness - further > 1e-4 * steepness
        # Beside a very narrow peak the slope is already less, so the tangent is drawn on the spot too.
        tangents = [(touch, 0 if is_vertical else self._reach(touch, level)), (x, self._reach(x, level))]
        drawn = [mp.exp(max(place - reach, -1000)) for place, reach in tangents if not mp.isnan(reach)] or [mp.nan]
        allowed = _AGREEMENT * max(1, abs(tangents[0][1]))
        if math.isnan(air_entry) or all(abs(air_entry - one) > allowed * one + 1e-300 for one in drawn):
            return f"the drawn tangent gives {float(drawn[0]):.8g} kPa, but the air-entry value is {air_entry:.8g}"
        return None

    def _steepens(self, x: Any, direction: int, steepness: Any) -> bool:
        """Whether the curve grows steeper that way, with no dip before. Past a corner, a dip can be very short."""
        if not self._steepness(x + direction * _NEARBY[0]) > steepness * (1 + 1e-9):
            return False
        start = self._steepness(x + direction * _BESIDE)
        dips = any(self._steepness(x + direction * step) < start * (1 - 1e-12) for step in _NEARBY[1:])
        return not (dips and start > _FLATTER * steepness)

    def _reach(self, x: Any, level: Expr) -> Any:
        """How far back the tangent there meets the level, in ln(psi)."""
        steepness = self._steepness(x)
        return (self._exactly(level) - self._value(x)) / steepness if steepness else mp.nan

    def steep_place(self, before: float = math.inf) -> float | None:
        """A suction near a steepest point, if the curve has flattened again by the log suction `before`."""
        for steep, flatter, least in self._suspects(before):
            steepness = self._steepness(mp.mpf(steep))
            if steepness > least and self._steepness(mp.mpf(flatter)) < _FLATTER * steepness:
                return math.exp(steep)
        return None

    def _is_a_cliff(self, x: Any) -> bool:
        """Whether the curve drops here without a jump, but within less than floats resolve."""
        low, high = x - _BESIDE, x + _BESIDE
        whole = self._value(low) - self._value(high)
        if not whole > _NARROWEST * abs(self._value(low)):
            return False
        for _ in range(_CLIFF_HALVINGS):
            middle = (low + high) / 2
            is_past = self._value(x - _BESIDE) - self._value(middle) > whole / 2
            low, high = (low, middle) if is_past else (middle, high)
            if self._value(low) - self._value(high) < whole / 2:
                return True
        return False

    def _suspects(self, before: float) -> Iterator[tuple[float, float, float]]:
        """Two log suctions, of which the later looks flatter, and the least slope that counts.

        In floats that may be rounding, or a jump.
        """
        x, value = self._refined()
        if len(x) < 2:
            return
        widths = np.diff(x)
        usable = (widths > _NARROWEST) & (x[1:] < before) & (abs(x[1:]) < _WINDOW)
        middles, steepness = (x[1:] - widths / 2)[usable], (-np.diff(value) / widths)[usable]
        steepest_yet = np.maximum.accumulate(steepness)
        wettest = value[x <= max(x[0], _WET)].max()  # the very first may have overflowed to zero
        least = _VISIBLE * min(np.ptp(value), wettest)
        is_past = (steepness < _FLATTER * steepest_yet) & (steepest_yet > least)
        peaks, firsts = np.unique(steepest_yet[is_past], return_index=True)
        for peak, first in list(zip(peaks, np.flatnonzero(is_past)[firsts], strict=True))[:5]:
            following = np.flatnonzero(steepest_yet == peak)
            yield middles[following[0]], middles[first], least
            yield middles[following[0]], middles[following[steepness[following].argmin()]], least

    def _refined(self) -> tuple[Any, Any]:
        """The grid, divided again and again where the curve drops fast. It ends where the water does."""
        x, value = self._sampled(_GRID)
        for _ in range(_MOST_DIVISIONS if len(x) else 0):
            widths = np.diff(x)
            coarse = (abs(np.diff(value)) > _LARGEST_DROP * np.ptp(value)) & (widths > _NARROWEST)
            if not coarse.any():
                break
            eighths = x[:-1][coarse, None] + widths[coarse, None] * np.arange(1, 8) / 8
            x, value = self._sampled(np.union1d(x, eighths))
        return x, value

    def _sampled(self, x: Any) -> tuple[Any, Any]:
        with np.errstate(all="ignore"):
            value = np.broadcast_to(self._floats(self._formula, {self._psi: np.exp(x)}), x.shape)
        usable = np.isfinite(value) & (value >= 0)
        return x[usable], value[usable]

    def _value(self, x: Any) -> Any:
        return self._exactly(self._formula, {self._psi: mp.exp(x)})

    def _steepness(self, x: Any) -> Any:
        step = mp.mpf(10) ** -22
        return (self._value(x) - self._value(x + step)) / step
