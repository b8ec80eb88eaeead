"""The first steepest point of a curve on the log axis, where it has no closed form.

A grid brackets the first place where the slope stops growing, and a root finder narrows that down. The grid is fine
round the formula's landmarks and towards its corners. It holds log suctions, with a column for each set of parameters.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._evaluate import BLOCK
from ._flags import run
from ._roots import BESIDE, LOG_RANGE, Function, expand, on_log_axis, refine
from ._types import Array, Kernel

# In widths from a landmark. Several landmarks can hide a shallow peak between them.
_COARSE = np.array([-4.0, -1, 0, 1, 2, 4, 8, 16])[:, None]
_FINE = np.concatenate([[-24.0, -16, -12, -10], np.arange(-8, 8, 0.25), [8, 10, 12, 16, 24]])[:, None]
# In ln(psi) from a corner. A curve that starts or ends at one can be steepest at any distance from it.
_APPROACH = np.concatenate([np.geomspace(1e-11, 0.005, 22), np.geomspace(0.01, 16, 33)])[:, None]
_BLUR, _WIDEST_BLUR = 2e-15, 0.02  # a few roundings of a curve's value, and in ln(psi) the most that they span
_ASTRIDE = 1e-9
_LEVEL = _BLUR / _WIDEST_BLUR  # where the slope is less, no corner counts
_STRAIGHT = 1e-13  # of the growth. Along a straight part it can have either sign, and the slope may yet grow.

_BACKGROUND = np.concatenate([[-700, -200, -60], np.arange(-30, 30, 0.125), [60, 200, 700]])[:, None]
_TAIL = np.geomspace(1e-8, 0.008, 40)
_DRAINED = np.concatenate([_TAIL, np.arange(0.01, 0.995, 0.005), 1 - _TAIL[::-1]])  # shares of the curve's whole drop
_COLUMNS = 128  # searched at once where the grid is long


def of_smooth(steepness: Kernel, landmarks: Kernel, value: Kernel | None, *parameters: Array) -> Array:
    """The suction, or NaN. `steepness(psi, ...)` gives the growth rate of the slope's size.

    `landmarks(...)` gives the suction and the log-axis width of each place where the formula changes, in turn.
    Given the curve's `value`, the grid is also fine wherever that drops.
    """
    found = []
    with np.errstate(all="ignore"):
        for columns in _in_groups(parameters, _COLUMNS if value else BLOCK):
            growth = on_log_axis(steepness, columns)
            grid = _grid(landmarks, value, columns, is_in_pieces=False)
            found.append(refine(growth, *_bracket(growth, grid, _first_fall(growth, grid))))
        return np.exp(np.concatenate(found))


def of_pieces(steepness: Kernel, landmarks: Kernel, value: Kernel | None, corners: Kernel, *parameters: Array) -> Array:
    """The same for a curve in pieces. At a corner, the result lies just on its steeper side.

    `steepness` also gives the slope's size and the number of the piece, and `corners(...)` those that have a formula.
    """
    with np.errstate(all="ignore"):
        groups = _in_groups(parameters, _COLUMNS)
        return np.exp(np.concatenate([_along_pieces(steepness, landmarks, value, corners, own) for own in groups]))


def _along_pieces(
    steepness: Kernel, landmarks: Kernel, value: Kernel | None, corners: Kernel, columns: Sequence[Array]
) -> Array:
    grid = _grid(landmarks, value, columns, is_in_pieces=True)
    every = np.arange(grid.shape[1])
    grid = _with_corners(grid, [np.log(corner) for corner in run(corners, *columns)])
    if others := _other_corners(on_log_axis(steepness, columns, output=2), grid):
        # Pieces that are nearly level differ by less than rounding for a while, and seem to cross anywhere in that.
        size_at = on_log_axis(steepness, columns, output=1)
        sizes = [np.fmax(*size_at(other + np.array([[-_ASTRIDE], [_ASTRIDE]]), slice(None))) for other in others]
        blurs = np.where(np.isnan(others), 0, np.fmin(_BLUR / np.abs(sizes), _WIDEST_BLUR))
        grid = _with_corners(grid, others, list(blurs))

    growth, size, piece = np.broadcast_arrays(*run(steepness, np.exp(grid), *columns))
    has_turned = np.diff(piece, axis=0, prepend=piece[:1]) != 0
    has_flattened = has_turned & (size < np.roll(size, 1, axis=0) * (1 - 1e-8)) & (np.roll(size, 1, axis=0) > _LEVEL)
    first = _first(_falls(growth) | has_flattened)

    last = np.minimum(first, len(grid) - 1)
    is_corner = has_turned[last, every] & (first == last)
    steeper_side = grid[last - has_flattened[last, every], every]
    growth_at = on_log_axis(steepness, columns)
    low, high = _bracket(growth_at, grid, first)
    root = refine(growth_at, np.where(is_corner, steeper_side, low), np.where(is_corner, steeper_side, high))
    return np.where(is_corner, root, _on_steeper_side(on_log_axis(steepness, columns, output=1), root))


def _falls(growth: Array) -> NDArray[np.bool_]:
    """Where the growth is negative, unless only by rounding before it is positive again."""
    is_plain = (growth > 0) | (growth < -_STRAIGHT)
    rows = np.arange(len(growth))[:, None]
    next_plain = np.minimum.accumulate(np.where(is_plain, rows, len(growth) - 1)[::-1])[::-1]
    return (growth < 0) & ~(np.take_along_axis(growth, next_plain, axis=0) > 0)


def _on_steeper_side(size: Function, root: Array) -> Array:
    """A smooth formula can turn within less than floats resolve, which makes a corner that it does not declare."""
    places = root + BESIDE * (1 + abs(root)) * np.array([[0], [-1], [1]])
    sizes = np.nan_to_num(size(places, slice(None)))
    sizes[0] *= 1 + 1e-8
    return places[sizes.argmax(axis=0), np.arange(len(root))]


def _in_groups(parameters: Sequence[Array], size: int) -> list[list[Array]]:
    columns = [np.ravel(column) for column in np.broadcast_arrays(*parameters)]
    return [[column[start : start + size] for column in columns] for start in range(0, len(columns[0]), size)]


def _grid(landmarks: Kernel, value: Kernel | None, columns: Sequence[Array], is_in_pieces: bool) -> Array:
    marks = run(landmarks, *columns)
    offsets = _FINE if len(marks) > 2 or is_in_pieces else _COARSE
    parts = [np.log(abs(place)) + abs(width) * offsets for place, width in zip(marks[::2], marks[1::2], strict=True)]
    grid = _merged(parts, len(columns[0]))
    return _merged([grid, _where_it_drops(on_log_axis(value, columns), grid)], grid.shape[1]) if value else grid


def _merged(parts: Sequence[Array], count: int) -> Array:
    grid = np.concatenate([np.broadcast_to(part, (len(part), count)) for part in parts])
    grid = np.clip(np.nan_to_num(grid), -LOG_RANGE, LOG_RANGE)
    return np.sort(grid, axis=0) if len(parts) > 1 else grid


def _where_it_drops(curve: Function, grid: Array) -> Array:
    """Places between which the curve drops by small steps, with an even background between the first and the last."""
    grid = _merged([grid, _BACKGROUND], grid.shape[1])
    for _ in range(4):  # each round finds the places more exactly, from those of the round before
        values = np.maximum(curve(grid, slice(None)), 0)
        drops = np.nan_to_num(np.fmax.reduce(values) - np.fmin.accumulate(values))
        places = np.transpose(
            [np.interp(_DRAINED * drop[-1], drop, x) for drop, x in zip(drops.T, grid.T, strict=True)]
        )
        grid = _merged([grid, places], grid.shape[1])
    return np.concatenate([places, np.clip(_BACKGROUND, places[0], places[-1])])


def _with_corners(grid: Array, corners: Sequence[Array], blurs: Sequence[Array] = ()) -> Array:
    approaches = []
    for corner, blur in itertools.zip_longest(corners, blurs, fillvalue=0):
        corner = np.where(np.isfinite(corner), corner, grid[0] + _APPROACH[-1])  # where there is none
        beside = np.fmax(BESIDE * (1 + abs(corner)), blur) + np.concatenate([[[0]], _APPROACH])
        approaches += [corner - beside, corner + beside]
        grid = np.where(abs(grid - corner) < beside[0], corner - beside[0], grid)  # on it, a formula may come to 0/0
    return _merged([grid, *approaches], grid.shape[1])


def _other_corners(piece: Function, grid: Array) -> list[Array]:
    """Where the piece changes between two places that are not side by side. NaN for a column that has no more."""
    grid = _merged([grid, _BACKGROUND[::8], _BACKGROUND[-3:]], grid.shape[1])
    pieces = piece(grid, slice(None))
    is_unplaced = (np.diff(pieces, axis=0) != 0) & (np.diff(grid, axis=0) > _APPROACH[0] / 2)
    every, corners = np.arange(grid.shape[1]), []
    while is_unplaced.any():
        before = is_unplaced.argmax(axis=0)
        low = np.where(is_unplaced.any(axis=0), grid[before, every], np.nan)

        def is_still_before(x: Array, rows: Any, left: Array = pieces[before, every]) -> Array:
            return np.where(piece(x, rows) == left[rows], 1.0, -1.0)

        corners.append(refine(is_still_before, low, grid[before + 1, every]))
        is_unplaced[before, every] = False
    return corners


def _first(is_found: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The first such row of each column, or the number of rows."""
    return np.where(is_found.any(axis=0), is_found.argmax(axis=0), len(is_found))


def _first_fall(growth: Function, grid: Array) -> NDArray[np.intp]:
    """The first of `_falls` in each column. Only where a sign is in doubt is the whole grid looked at."""
    first = _first_negative(growth, grid)
    rows = np.flatnonzero(first < len(grid))
    in_doubt = rows[growth(grid[first[rows], rows], rows) >= -_STRAIGHT] if rows.size else rows
    if in_doubt.size:
        first[in_doubt] = _first(_falls(growth(grid[:, in_doubt], in_doubt)))
    return first


def _first_negative(function: Function, grid: Array) -> NDArray[np.intp]:
    """The first row at which each column is negative, or the number of rows. It looks no further than it must."""
    length, count = grid.shape
    first = np.full(count, length)
    rows, done = np.arange(count), 0
    while rows.size and done < length:
        step = max(1, BLOCK // rows.size)
        negative = function(grid[done : done + step, rows], rows) < 0
        found = negative.any(axis=0)
        first[rows[found]] = done + negative.argmax(axis=0)[found]
        rows, done = rows[~found], done + step
    return first


def _bracket(function: Function, grid: Array, first: NDArray[np.intp]) -> tuple[Array, Array]:
    """The places before and at the row `first`, looking beyond the grid if need be."""
    length, count = grid.shape
    every = np.arange(count)
    low, high = grid[np.maximum(first - 1, 0), every], grid[np.minimum(first, length - 1), every]
    outside = np.flatnonzero((first == 0) | (first == length))
    if outside.size:
        low[outside], high[outside] = expand(lambda x, rows: function(x, outside[rows]), low[outside])
        low[np.isinf(high)] = high[np.isinf(high)] = np.nan
    return low, high
