"""Vectorised, bracketed roots on the log-suction axis, for equations that have no closed form."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._evaluate import BLOCK, run
from ._types import Array, Kernel, Outputs

_LOG_RANGE = 709.78
_NUDGE = 1e-15  # relative step that puts a suction on one side of a corner

# Where to look, in widths from a landmark. Several landmarks can hide a shallow peak between them.
_COARSE = np.array([-4.0, -1, 0, 1, 2, 4, 8, 16])
_FINE = np.concatenate([[-24.0, -16, -12, -10], np.arange(-8, 8, 0.25), [8, 10, 12, 16, 24]])

Function = Callable[[Array, Any], Array]
"""Takes log suctions and the rows of the parameters to which they belong."""


def first_steepest(steepness: Kernel, landmarks: Kernel, corners: Kernel | None, *parameters: Array) -> Array:
    """The first suction at which the slope on the log axis stops growing, or NaN.

    `steepness(psi, ...)` gives the growth rate of the slope's size, and for a curve in pieces that size too.
    `landmarks(...)` gives the suction and the log-axis width of each place where the formula changes, in turn.
    At a corner the result lies one rounding step to its steeper side.
    """
    columns = [np.ravel(column) for column in np.broadcast_arrays(*parameters)]
    count = len(columns[0])
    growth = _on_log_axis(steepness, columns)
    breaks = [np.broadcast_to(corner, count) for corner in run(corners, *columns)] if corners else []
    with np.errstate(all="ignore"):
        grid = _grid(run(landmarks, *columns), breaks, count)
        psi = np.exp(_refine(growth, *_first_sign_change(growth, grid)))
        if corners is None:
            return psi
        candidates = [(psi, 1e-12), *((corner, _NUDGE) for corner in breaks)]
        for number, (place, nudge) in enumerate(candidates):
            left, right = place * (1 - nudge), place * (1 + nudge)
            (_, size_left), (growth_right, size_right) = run(steepness, left, *columns), run(steepness, right, *columns)
            jumps = np.abs(size_right - size_left) > 1e-8 * np.maximum(size_left, size_right)
            side = np.where(size_right >= size_left, right, left)
            if number == 0:
                psi = np.where(jumps, side, psi)
            else:
                peaks = (growth_right < 0) | (jumps & (size_right < size_left))
                psi = np.where(peaks & (place > 0) & ~(psi < place * (1 - 1e-8)), side, psi)
        return psi


def invert(log_value: Kernel, landmarks: Kernel, corners: Kernel | None, saturation: Array, *rest: Array) -> Outputs:
    """The suction at which a falling curve, given by its logarithm, takes the value `saturation`."""
    saturation, *columns = (np.ravel(column) for column in np.broadcast_arrays(saturation, *rest))
    curve = _on_log_axis(log_value, columns)
    with np.errstate(all="ignore"):
        target = np.log(np.where((saturation > 0) & (saturation < 1), saturation, 0.5))

        def excess(x: Array, rows: Any) -> Array:
            # Where a formula has gone below zero, its logarithm is NaN.
            return np.fmax(curve(x, rows), -np.inf) - target[rows]

        start = np.nan_to_num(np.log(np.abs(np.broadcast_to(run(landmarks, *columns)[0], target.shape))))
        psi = np.exp(_refine(excess, *_expand(excess, np.clip(start, -_LOG_RANGE, _LOG_RANGE))))
        # The ends of the range are reached at a corner or in the limit.
        wet, dry = np.zeros_like(psi), np.full_like(psi, np.inf)
        for corner in run(corners, *columns) if corners else ():
            wet = np.where(run(log_value, corner * (1 - _NUDGE), *columns)[0] == 0, np.fmax(wet, corner), wet)
            dry = np.where(run(log_value, corner * (1 + _NUDGE), *columns)[0] == -np.inf, np.fmin(dry, corner), dry)
        return (np.where(saturation == 1, wet, np.where(saturation == 0, dry, psi)),)


def _on_log_axis(kernel: Kernel, columns: Sequence[Array]) -> Function:
    def function(x: Array, rows: Any) -> Array:
        return np.broadcast_to(run(kernel, np.exp(x), *(column[rows] for column in columns))[0], x.shape)

    return function


def _grid(landmarks: Sequence[Any], corners: Sequence[Array], count: int) -> Array:
    """Ascending log suctions, a column for each parameter set."""
    offsets = (_COARSE if len(landmarks) == 2 else _FINE)[:, None]
    parts = [
        np.log(np.abs(place)) + np.abs(width) * offsets
        for place, width in zip(landmarks[::2], landmarks[1::2], strict=True)
    ]
    parts += [np.log(corner) + np.array([[-1e-9], [1e-9]]) for corner in corners]
    grid = np.concatenate([np.broadcast_to(part, (len(part), count)) for part in parts])
    grid = np.clip(np.nan_to_num(grid), -_LOG_RANGE, _LOG_RANGE)
    return np.sort(grid, axis=0) if len(parts) > 1 else grid


def _first_sign_change(function: Function, grid: Array) -> tuple[Array, Array]:
    """Bracket the first place where the function turns negative, looking beyond the grid if need be."""
    length, count = grid.shape
    first = np.full(count, length)
    rows, done = np.arange(count), 0
    while rows.size and done < length:
        step = max(1, BLOCK // rows.size)
        negative = function(grid[done : done + step, rows], rows) < 0
        found = negative.any(axis=0)
        first[rows[found]] = done + negative.argmax(axis=0)[found]
        rows, done = rows[~found], done + step
    every = np.arange(count)
    low, high = grid[np.maximum(first - 1, 0), every], grid[np.minimum(first, length - 1), every]
    outside = np.flatnonzero((first == 0) | (first == length))
    if outside.size:
        low[outside], high[outside] = _expand(lambda x, rows: function(x, outside[rows]), low[outside])
        low[np.isinf(high)] = high[np.isinf(high)] = np.nan
    return low, high


def _expand(function: Function, start: Array) -> tuple[Array, Array]:
    """Step outward until the function changes sign. Both ends are infinite where it never does."""
    direction = np.where(function(start, slice(None)) < 0, -1.0, 1.0)
    near, far = start.copy(), start.copy()
    rows, step = np.arange(len(start)), 0.5
    while rows.size and step < 8 * _LOG_RANGE:
        near[rows] = far[rows]
        far[rows] = np.clip(far[rows] + direction[rows] * step, -_LOG_RANGE, _LOG_RANGE)
        rows, step = rows[(function(far[rows], rows) < 0) == (direction[rows] < 0)], 2 * step
    near[rows] = far[rows] = direction[rows] * np.inf
    return np.minimum(near, far), np.maximum(near, far)


def _refine(function: Function, low: Array, high: Array) -> Array:
    """Chandrupatla's method (1997): inverse quadratic interpolation where it is safe, else bisection."""
    root = low.copy()
    rows = np.flatnonzero(low < high)
    a, b = low[rows], high[rows]
    if not rows.size:
        return root
    fa, fb = function(a, rows), function(b, rows)
    share = np.full(rows.size, 0.5)
    for _ in range(200):
        x = a + share * (b - a)
        fx = function(x, rows)
        same_side = (fx < 0) == (fa < 0)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
        root[rows] = np.where(np.abs(fa) < np.abs(fb), a, b)
        least = 4e-16 * (1 + np.abs(a)) / np.abs(b - a)
        going = (least < 0.5) & (fa != 0)
        if not going.all():
            rows, a, b, c, fa, fb, fc, least = (value[going] for value in (rows, a, b, c, fa, fb, fc, least))
            if not rows.size:
                break
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        share = np.clip(np.where((phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5), least, 1 - least)
    return root
