"""A quicker way to the first steepest point of a smooth curve than the fine grid of `_steepest`.

Near a landmark of width w, the slope's growth rate g cannot fall much faster than 1/w². So where g is still large, a
step of about g*w² passes no steepest point. The compiler chooses the `stride`, the multiple of that step, as the
longest with which the march passes no steepest point that the grid finds.
"""

from collections.abc import Sequence

import numpy as np

from . import _steepest
from ._flags import run
from ._roots import LOG_RANGE, on_log_axis, refine
from ._types import Array, Kernel

# In widths of a landmark.
_APPROACH = 4.0  # further before it than this, its part of the slope only grows
_NEAR = 8.0  # within this distance the shortest step is the same, and beyond it that lengthens
_SHORTEST, _LONGEST = 0.2, 2.0
_MOST_STEPS = 60
_MOST_SECANT_STEPS = 12
_SETTLED = 1e-17  # for the product of the last two secant steps, which is about the error that is left


def first_steepest(steepness: Kernel, landmarks: Kernel, stride: float, *parameters: Array) -> Array:
    """The suction, or NaN. Curves on which the march finds none are searched on the grid."""
    columns = [np.ravel(column) for column in np.broadcast_arrays(*parameters)]
    with np.errstate(all="ignore"):
        psi = np.exp(_root(steepness, columns, _bracket(steepness, landmarks, stride, columns)))
    if (lost := np.flatnonzero(np.isnan(psi))).size:
        psi[lost] = _steepest.of_smooth(steepness, landmarks, None, *(column[lost] for column in columns))
    return psi


def _growth(steepness: Kernel, x: Array, columns: Sequence[Array]) -> Array:
    return np.broadcast_to(run(steepness, np.exp(x), *columns)[0], x.shape)


def _bracket(steepness: Kernel, landmarks: Kernel, stride: float, columns: Sequence[Array]) -> list[Array]:
    """The last log suction at which the slope grows and the first at which it falls, and the growth at each."""
    count = len(columns[0])
    marks = [np.broadcast_to(abs(mark), count) for mark in run(landmarks, *columns)]
    places, widths = np.log(marks[::2]), np.array(marks[1::2], dtype=float)
    found = [np.full(count, np.nan) for _ in range(4)]

    rows = np.arange(count)
    x = np.clip((places - _APPROACH * widths).min(axis=0), -LOG_RANGE, LOG_RANGE)
    last_x = last_growth = np.full(count, np.nan)
    for _ in range(_MOST_STEPS):
        growth = _growth(steepness, x, columns)
        if (ended := np.flatnonzero(growth < 0)).size:
            for result, values in zip(found, (last_x, x, last_growth, growth), strict=True):
                result[rows[ended]] = values[ended]
            going = np.flatnonzero(~(growth < 0))
            if not going.size:
                break
            rows, x, growth, columns = rows[going], x[going], growth[going], [column[going] for column in columns]
            places, widths = places.take(going, axis=1), widths.take(going, axis=1)
        step = _step(x - places, widths, stride * growth)
        last_x, last_growth, x = x, growth, np.minimum(x + step, LOG_RANGE)
    return found


def _step(past: Array, widths: Array, boldness: Array) -> Array:
    """The longest that no landmark objects to, but none shorter than those of the grid. Each landmark has a row."""
    safe = np.fmax(widths * np.minimum(boldness * widths, _LONGEST), -past - _APPROACH * widths)
    shortest = np.maximum(_SHORTEST * widths, (abs(past) - _NEAR * widths) / 4)
    return np.maximum(safe.min(axis=0), shortest.min(axis=0))


def _root(steepness: Kernel, columns: Sequence[Array], bracket: Sequence[Array]) -> Array:
    """By the secant method, which is cheap. Where that strays or is slow, the bracket is narrowed with care."""
    low, high, at_low, at_high = bracket
    root = np.full(len(low), np.nan)
    rows, own = np.arange(len(low)), columns
    is_low_nearer = at_low < -at_high
    x, last_step = np.where(is_low_nearer, low, high), np.where(is_low_nearer, low - high, high - low)
    growth, earlier_growth = np.where(is_low_nearer, at_low, at_high), np.where(is_low_nearer, at_high, at_low)
    for _ in range(_MOST_SECANT_STEPS):
        step = last_step * growth / (earlier_growth - growth)
        x = x + step
        is_going = abs(step * last_step) > _SETTLED * (high - low)[rows]
        if not is_going.all():
            root[rows] = x
            going = np.flatnonzero(is_going)
            if not going.size:
                break
            rows, x, step, growth = rows[going], x[going], step[going], growth[going]
            own = [column[going] for column in own]
        last_step, earlier_growth, growth = step, growth, _growth(steepness, x, own)
    else:
        root[rows] = np.nan

    strayed = np.flatnonzero(~((low <= root) & (root <= high)))
    if strayed.size:
        function = on_log_axis(steepness, [column[strayed] for column in columns])
        root[strayed] = refine(function, low[strayed], high[strayed])
    return root
