"""Find the global optimum without starting values: screen many candidates, then race the best of them."""

from functools import cache

import numpy as np

from ..generated._types import Array
from .batch import Batch, Indices
from .objective import Objective
from .solver import Solution, minimise
from .space import Axis

MOST_POINTS = 200  # a longer curve is searched in outline, and only polished in full
_BLOCK = 15_000  # points evaluated in one call

# By the number of free parameters besides the levels: starts, and the candidates screened for each.
_EFFORT = {1: (3, 6), 2: (3, 8), 3: (8, 8), 4: (16, 8)}
_MOST_EFFORT = (56, 6)
_CORNER_STARTS = 20
_EXTREMES = 32
_SHAPES = (0.1, 8.0)  # where shape parameters usually lie, measured from their lower bound
_MARGIN = 2.0  # how far outside the measured suctions a scale may start, in ln(psi)
_HOPS = np.array([-3, -2, -1, 0, 1, 2, 3])


def search(objective: Objective, batch: Batch) -> Solution:
    """The best fit of each curve.

    The sum of squares has a kink wherever a corner of the model passes a point, and may have a minimum in every gap
    between points. Within one gap it is smooth, so each start keeps its corners in their gaps.
    """
    axes = objective.space.axes
    if not axes:
        return minimise(objective, batch, np.empty((0, len(batch))))
    outline, corners = batch.thinned(MOST_POINTS), _corners(objective)
    starts, screened = _EFFORT.get(len(axes), _MOST_EFFORT)
    if corners and starts < _CORNER_STARTS:
        starts, screened = _CORNER_STARTS, 3
    best = race(objective, outline, _starts(objective, outline, starts, screened))
    long = np.flatnonzero(batch.counts > MOST_POINTS)
    if long.size:
        best.put(long, minimise(objective, batch.take(long), best.x[:, long]))
    # Only one corner's starts are sure to visit every gap, and only on a short curve.
    unvisited = np.flatnonzero((batch.counts >= starts) | (corners != [_banded(axes)]))
    for index in corners:
        _hop(objective, batch, best, index, unvisited)
    return best


def race(objective: Objective, batch: Batch, x: Array) -> Solution:
    """The best outcome of the starts `x[axis, curve, start]`."""
    count = x.shape[2]
    problems, x = batch.repeated(count), objective.space.feasible(x.reshape(len(x), -1))
    solution = minimise(objective, problems, x, box=between_points(objective, problems, x), rivals=count)
    return solution.take(solution.sse.reshape(-1, count).argmin(axis=1) + count * np.arange(len(batch)))


def refine_corners(objective: Objective, batch: Batch, x: Array) -> Solution:
    """Polish each curve's start, and let its corners move to other gaps."""
    best = race(objective, batch, x[:, :, None])
    for index in _corners(objective):
        _hop(objective, batch, best, index, np.arange(len(batch)))
    return best


def _corners(objective: Objective) -> list[int]:
    return [index for index, axis in enumerate(objective.space.axes) if axis.parameter.corner and axis.power]


def _banded(axes: tuple[Axis, ...]) -> int:
    """The axis along which the starts are spread: the first corner, or else the first scale."""
    return max(range(len(axes)), key=lambda index: (bool(axes[index].power), axes[index].parameter.corner))


def _starts(objective: Objective, batch: Batch, bands: int, screened: int) -> Array:
    """The best usual candidate in each band of suction, and the best of extreme shape, such as a sharp step."""
    space, usual = objective.space, bands * screened
    banded = _banded(space.axes)
    shape = next((index for index, axis in enumerate(space.axes) if not axis.power and axis.kind == "log"), None)
    counts = [usual] if shape is None else [usual, _EXTREMES]
    shares = np.concatenate([_evenly_spread(len(space.axes), count, banded) for count in counts], axis=1)
    if space.axes[banded].parameter.corner:
        shares[banded, :usual] = (
            np.floor(shares[banded, :usual] * bands) + 0.5
        ) / bands  # or a band could pass over a gap
    x = np.array([_place(axis, batch, row) for axis, row in zip(space.axes, shares, strict=True)])
    if shape is not None:
        x[shape, :, usual::2] = 0.93 * space.lower[shape] + 0.07 * space.upper[shape]
        x[shape, :, usual + 1 :: 2] = 0.07 * space.lower[shape] + 0.93 * space.upper[shape]

    sse = _screen(objective, batch, x)
    best = sse[:, :usual].reshape(len(batch), bands, screened).argmin(axis=2) + np.arange(0, usual, screened)
    if shape is not None:
        best = np.column_stack([best, usual + sse[:, usual:].argmin(axis=1)])
    return np.take_along_axis(x, best[None], axis=2)


def _screen(objective: Objective, batch: Batch, candidates: Array) -> Array:
    """The sum of squares of each of `candidates[axis, curve, candidate]`."""
    count = candidates.shape[2]
    x = objective.space.feasible(candidates.reshape(len(candidates), -1))
    curves = np.arange(len(batch)).repeat(count)
    step = max(1, _BLOCK * len(batch) // len(batch.suction))
    pieces = [slice(start, start + step) for start in range(0, len(curves), step)]
    with np.errstate(all="ignore"):
        sse = [objective.sum_of_squares(batch.take(curves[piece]), x[:, piece]) for piece in pieces]
    return np.concatenate(sse).reshape(len(batch), count)


@cache
def _evenly_spread(dimensions: int, count: int, ascending: int) -> Array:
    """Points of the unit cube with low discrepancy (Roberts' additive sequence), one coordinate in order."""
    ratio = 2.0
    for _ in range(30):
        ratio = (1 + ratio) ** (1 / max(dimensions, 2))
    index = np.arange(count)
    rows = [(0.5 + index / ratio**power) % 1 for power in range(1, dimensions)]
    rows.insert(ascending, (index + 0.5) / count)
    return np.array(rows)


def _place(axis: Axis, batch: Batch, share: Array) -> Array:
    """Candidate coordinates, a row for each curve: scales across its suctions, and shapes across their usual range."""
    low, high = axis.coordinate(axis.low), axis.coordinate(axis.high)
    if axis.power:
        return axis.power * _among_points(batch, share)
    if axis.parameter.name in ("saturated", "residual"):
        extreme = np.maximum if axis.parameter.name == "saturated" else np.minimum
        reach = 1.0 if extreme is np.maximum else 0.5 + 0.7 * share
        return axis.coordinate(extreme.reduceat(batch.water, batch.starts)[:, None] * reach + 0 * share)
    usual = np.clip(np.log(_SHAPES), low, high)
    if axis.kind == "log" and usual[1] - usual[0] > 1:
        low, high = usual
    return np.broadcast_to(low + (high - low) * share, (len(batch), len(share)))


def _among_points(batch: Batch, share: Array) -> Array:
    """Log suctions that give every gap between positive suctions, and the margins outside them, an equal share."""
    first = (batch.starts + batch.total((batch.suction == 0).astype(np.intp)))[:, None]
    last = batch.ends[:, None]
    whole, part = np.divmod(share * (last - first + 2), 1)
    beyond = first + whole.astype(np.intp)
    low, high = np.log(batch.suction[np.maximum(beyond - 1, first)]), np.log(batch.suction[np.minimum(beyond, last)])
    low, high = low - _MARGIN * (beyond == first), high + _MARGIN * (beyond > last)
    return low + (high - low) * part


def _hop(objective: Objective, batch: Batch, best: Solution, index: int, curves: Indices) -> None:
    """Try a corner in the neighbouring gaps, and move it for as long as that helps."""
    power = objective.space.axes[index].power
    for _ in range(40):
        if not curves.size:
            break
        problems, hops = batch.take(curves.repeat(len(_HOPS))), np.tile(_HOPS, len(curves))
        x = best.x[:, curves].repeat(len(_HOPS), axis=1)
        low, high = _gap_ends(problems, _gap(problems, x[index] / power), hops)
        middle = np.where(np.isinf(low), high - 0.5, np.where(np.isinf(high), low + 0.5, (low + high) / 2))
        x[index] = np.where(hops == 0, x[index], middle * power)
        found = race(objective, batch.take(curves), x.reshape(len(x), len(curves), -1))
        better = np.flatnonzero(found.sse < best.sse[curves] * (1 - 1e-9))
        curves = curves[better]
        best.put(curves, found.take(better))


def _gap(batch: Batch, log_suction: Array) -> Indices:
    """The place in the batch of the first point beyond each curve's `log_suction`."""
    below = batch.suction <= batch.spread(np.exp(log_suction))
    return batch.starts + np.add.reduceat(below.astype(np.intp), batch.starts)


def _gap_ends(batch: Batch, beyond: Indices, hops: Indices | int) -> tuple[Array, Array]:
    """The log suctions on each side of the gap that lies `hops` distinct suctions from the one before `beyond`."""
    is_new = np.diff(batch.suction, prepend=-1.0) != 0
    is_new[batch.starts] = True
    rank = np.cumsum(is_new) - 1
    with np.errstate(divide="ignore"):
        distinct = np.log(batch.suction[is_new])
    first, last = rank[batch.starts] + (batch.suction[batch.starts] == 0), rank[batch.ends]
    upper = np.clip(
        np.where(beyond > batch.ends, last + 1, rank[np.minimum(beyond, batch.ends)]) + hops, first, last + 1
    )
    return np.where(upper > first, distinct[upper - 1], -np.inf), np.where(
        upper <= last, distinct[np.minimum(upper, last)], np.inf
    )


def between_points(objective: Objective, batch: Batch, x: Array) -> tuple[Array, Array]:
    """Bounds that keep each corner strictly within the gap where it lies."""
    space = objective.space
    lower, upper = (np.repeat(end[:, None], len(batch), axis=1) for end in (space.lower, space.upper))
    for index in _corners(objective):
        power = space.axes[index].power
        low, high = _gap_ends(batch, _gap(batch, x[index] / power), 0)
        ends = np.sort([(low + 1e-10) * power, (high - 1e-10) * power], axis=0)
        lower[index], upper[index] = np.clip(ends, space.lower[index], space.upper[index])
    return lower, upper
