"""The integrals and the numerical inverses within a formula. Both work on the logarithm of their own variable."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._flags import run
from ._quadrature import HIGHEST_TERMS, NODES, WEIGHTS, rows_of
from ._roots import refine
from ._special import on_floats
from ._types import Array, Kernel

_TOLERANCE = 1e-13  # for one panel, as a share of the integral up to there
_USABLE = 1e-10  # likewise, for one that can be halved no further
_ROUNDING = 1e-14
_HIDDEN = 10  # times higher at an edge than at any node
_WITH_ENDS = np.array([-1, *NODES, 1])
_NARROWEST = 1e-13
_MOST_PANELS = 200  # in one cell
_OFFSETS = np.array([-40.0, -20, -10, -5, -2, 0, 2, 5, 10, 20, 40])  # in widths from a landmark
_FIRST_REACH = 4.0  # of the panels that go out towards an infinite limit. Each is twice as wide as the last.
_FARTHEST = 1e15

Along = Callable[[Array, Any], Array]
"""Takes logarithms of the variable, and the rows of the parameters to which they belong."""


def inverse(log_formula: Kernel) -> Callable[..., Any]:
    """The function of the parameters and a level that tells where `log_formula`, which rises, reaches that level."""

    def solve(*columns: Array) -> Array:
        *parameters, level = columns
        formula = _along(log_formula, parameters)

        def shortfall(x: Array, rows: Any) -> Array:
            value = formula(x, rows)
            return level[rows] - np.where(np.isnan(value), np.copysign(np.inf, x), value)

        root = refine(shortfall, *_bracket(shortfall, np.isfinite(level + sum(parameters))))
        return np.where(np.isfinite(level), root, level)

    return on_floats(solve)


def _bracket(shortfall: Along, is_wanted: Any) -> tuple[Array, Array]:
    """Step outward from zero, ever faster. Both ends are infinite where the sign never changes."""
    near, far = np.full((2, len(is_wanted)), np.where(is_wanted, 0.0, np.nan))
    direction = np.where(shortfall(near, slice(None)) < 0, -1.0, 1.0)
    rows, reach = np.flatnonzero(is_wanted), 4.0
    while rows.size and reach < np.inf:
        near[rows], far[rows] = far[rows], direction[rows] * reach
        rows, reach = rows[(shortfall(far[rows], rows) < 0) == (direction[rows] < 0)], reach * reach
    near[rows] = far[rows] = direction[rows] * np.inf
    return np.minimum(near, far), np.maximum(near, far)


def integral(integrand: Kernel, landmarks: Kernel) -> Callable[..., Any]:
    """The function of the parameters, a start and an end that integrates. It is NaN where that does not converge.

    Elements that share their parameters and their start make a *row*. Its ends and the integrand's landmarks cut the
    axis into *cells*, which are summed from the start, so that a tiny integral is as accurate as a large one.
    """

    def integrate(*columns: Array) -> Array:
        *parameters, start, end = columns
        # The axis is turned round where the end lies below the start.
        direction = np.where(end < start, -1.0, 1.0)
        row, place, firsts = rows_of([start, direction, *parameters])
        own, sign = [column[firsts] for column in parameters], direction[firsts, None]

        first = sign * start[firsts, None]
        ends = np.repeat(first, place.max() + 1, axis=1)
        ends[row, place] = np.where(np.isnan(end), direction * start, direction * end)
        marks = np.clip(sign * _marks(landmarks, own, len(firsts)), first, ends.max(axis=1, keepdims=True))
        edges = np.concatenate([ends, marks, first], axis=1)
        order = edges.argsort(axis=1)

        formula = _along(integrand, own)
        cells = _cells(lambda x, rows: formula(sign[rows, 0] * x, rows), np.take_along_axis(edges, order, axis=1))
        integrals = np.empty(edges.shape)
        np.put_along_axis(integrals, order, cells.cumsum(axis=1), axis=1)
        return np.where(np.isnan(start) | np.isnan(end), np.nan, direction * integrals[row, place])

    return on_floats(integrate)


def _along(kernel: Kernel, parameters: Sequence[Array]) -> Along:
    def of_logarithm(x: Array, *columns: Array) -> Any:
        return kernel(np.exp(x), *columns)  # within `run`, since far out it takes wide numbers

    return lambda x, rows: np.broadcast_to(run(of_logarithm, x, *(column[rows] for column in parameters))[0], x.shape)


def _marks(landmarks: Kernel, parameters: Sequence[Array], count: int) -> Array:
    found = [np.broadcast_to(output, count)[:, None] for output in run(landmarks, *parameters)]
    marks = [place + abs(width) * _OFFSETS for place, width in zip(found[::2], found[1::2], strict=True)]
    return np.nan_to_num(np.concatenate(marks, axis=1), posinf=0, neginf=0)


def _cells(integrand: Along, edges: Array) -> Array:
    """The integral up to each edge from the one before. A cell is one panel of Gauss's rule, halved until smooth."""
    length = edges.shape[1]
    low, high = np.concatenate([edges[:, :1], edges[:, :-1]], axis=1).ravel(), edges.ravel()
    cell = np.flatnonzero(low < high)
    low, high = low[cell], high[cell]
    outward = np.isinf(high).astype(int) - np.isinf(low)
    low, high = np.where(outward < 0, high - _FIRST_REACH, low), np.where(outward > 0, low + _FIRST_REACH, high)

    integrals, sizes = np.zeros((2, edges.size))
    while cell.size:
        half = (high - low) / 2
        at_low, *inside, at_high = integrand(low + half * (1 + _WITH_ENDS[:, None]), cell // length)
        heights = np.array(inside)
        size = half * (WEIGHTS @ abs(heights))
        # Gauss's rule is exact to twice the degree of the highest terms, so its error goes with their square.
        roughness = half * abs(HIGHEST_TERMS @ heights).sum(axis=0)
        error = np.where(size > 0, roughness * (roughness / size), 0)
        # A narrow peak at an edge can lie outside all the nodes.
        at_edge = np.nan_to_num(np.fmax(abs(at_low), abs(at_high)), posinf=0)
        error = np.where(at_edge > _HIDDEN * abs(heights).max(axis=0), at_edge * half, error)
        # Over a very short way from the start, the rounding of the variable is all that can be had.
        error -= size * _ROUNDING * (1 + abs(low)) / (high - edges[cell // length, 0])
        whole = (sizes + np.bincount(cell, size, edges.size)).reshape(edges.shape).cumsum(axis=1).ravel()[cell]
        whole = np.maximum(whole, np.finfo(float).tiny / _TOLERANCE)

        can_be_halved = (half > _NARROWEST * (1 + abs(low))) & (np.bincount(cell)[cell] < _MOST_PANELS)
        is_rough = (error > _TOLERANCE * whole) & can_be_halved
        outermost = abs(np.where(outward < 0, heights[0], heights[-1]))
        is_open = (outward != 0) & (outermost * 2 * half > _TOLERANCE * whole)
        has_failed = ((error > _USABLE * whole) & ~can_be_halved) | (is_open & (half > _FARTHEST))
        found = np.where(has_failed, np.nan, np.where(is_rough, 0, half * (WEIGHTS @ heights)))
        integrals += np.bincount(cell, found, edges.size)
        sizes += np.bincount(cell, np.where(is_rough, 0, size), edges.size)

        middle, inner = low + half, np.zeros_like(outward)
        next_low = np.where(outward < 0, low - 4 * half, high)
        following = (
            np.array([cell, low, middle, inner])[:, is_rough],
            np.array([cell, middle, high, inner])[:, is_rough],
            np.array([cell, next_low, next_low + 4 * half, outward])[:, is_open & ~has_failed],
        )
        cell, low, high, outward = np.concatenate(following, axis=1)
        cell = cell.astype(int)
    return integrals.reshape(edges.shape)
