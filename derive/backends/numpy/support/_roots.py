"""Vectorised, bracketed roots on the log-suction axis, for equations that have no closed form."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._flags import run
from ._types import Array, Kernel, Outputs

BESIDE = 2e-14  # times 1 + |ln(psi)|: a few rounding steps to one side of a corner
LOG_RANGE = 709.78
_NUDGE = 1e-15  # relative step that puts a suction on one side of a corner

Function = Callable[[Array, Any], Array]
"""Takes log suctions and the rows of the parameters to which they belong."""


def invert(
    log_value: Kernel, level: Kernel | None, landmarks: Kernel, corners: Kernel | None, value: Array, *parameters: Array
) -> Outputs:
    """The suction at which a falling curve, given by its logarithm, takes the `value`. It starts from its `level`."""
    value, *columns = (np.ravel(column) for column in np.broadcast_arrays(value, *parameters))
    curve = on_log_axis(log_value, columns)
    [wettest] = run(level, *columns) if level else (np.inf,)
    with np.errstate(all="ignore"):
        target = np.log(np.where(value > 0, value, 0.5))

        def excess(x: Array, rows: Any) -> Array:
            # Where a formula has gone below zero, its logarithm is NaN.
            return np.fmax(curve(x, rows), -np.inf) - target[rows]

        first_landmark = np.broadcast_to(run(landmarks, *columns)[0], target.shape)
        start = np.clip(np.nan_to_num(np.log(np.abs(first_landmark))), -LOG_RANGE, LOG_RANGE)
        psi = np.exp(refine(excess, *expand(excess, start)))

        # The ends of the range are reached at a corner or in the limit.
        wet, dry = np.zeros_like(psi), np.full_like(psi, np.inf)
        for corner in run(corners, *columns) if corners else ():
            [before], [after] = (run(log_value, corner * (1 + step), *columns) for step in (-_NUDGE, _NUDGE))
            wet = np.where(before == np.log(wettest), np.fmax(wet, corner), wet)
            dry = np.where(after == -np.inf, np.fmin(dry, corner), dry)
        return (np.select([value > wettest, value == wettest, value == 0], [0.0, wet, dry], psi),)


def on_log_axis(kernel: Kernel, columns: Sequence[Array], output: int = 0) -> Function:
    def function(x: Array, rows: Any) -> Array:
        return np.broadcast_to(run(kernel, np.exp(x), *(column[rows] for column in columns))[output], x.shape)

    return function


def expand(function: Function, start: Array) -> tuple[Array, Array]:
    """Step outward until the function changes sign. Both ends are infinite where it never does."""
    direction = np.where(function(start, slice(None)) < 0, -1.0, 1.0)
    near, far = start.copy(), start.copy()
    rows, step = np.arange(len(start)), 0.5
    while rows.size and step < 8 * LOG_RANGE:
        near[rows] = far[rows]
        far[rows] = np.clip(far[rows] + direction[rows] * step, -LOG_RANGE, LOG_RANGE)
        rows, step = rows[(function(far[rows], rows) < 0) == (direction[rows] < 0)], 2 * step
    near[rows] = far[rows] = direction[rows] * np.inf
    return np.minimum(near, far), np.maximum(near, far)


def refine(function: Function, low: Array, high: Array) -> Array:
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
