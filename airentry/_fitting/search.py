"""Find the global optimum without starting values: screen many candidates, race the best, and polish the winner."""

import numpy as np

from ..generated._model import Array
from .batch import Batch, Indices
from .objective import Objective
from .solver import Solution, minimise
from .space import Axis

MOST_POINTS = 200  # a longer curve is searched in outline, and only polished in full
_BLOCK = 60_000  # points evaluated in one call

# By the number of free parameters besides the levels: starts, and the candidates screened for each.
_EFFORT = {1: (3, 6), 2: (3, 8), 3: (6, 10), 4: (12, 10)}
_MOST_EFFORT = (32, 12)
_SHAPES = (0.1, 8.0)  # where shape parameters usually lie, measured from their lower bound
_HOPS = np.array([-3, -2, -1, 0, 1, 2, 3])


def search(objective: Objective, batch: Batch) -> Solution:
    """The best fit of each curve."""
    axes = objective.space.axes
    if not axes:
        return minimise(objective, batch, np.empty((0, len(batch))))
    outline = batch.thinned(MOST_POINTS)
    cornered = [index for index, axis in enumerate(axes) if axis.parameter.corner and axis.power]
    starts, screened = _EFFORT.get(len(axes), _MOST_EFFORT)
    starts = max(starts, 8) if cornered else starts
    x = _screen(objective, outline, starts, screened)
    best = race(objective, outline, x)
    if not cornered:
        return minimise(objective, batch, best.x)
    for index in cornered:
        best = hop(objective, outline, best, index)
    if outline is not batch:
        best = minimise(objective, batch, best.x, tolerance=1e-6)
    return minimise(objective, batch, best.x, box=_between_points(objective, batch, best.x, cornered))


def race(objective: Objective, batch: Batch, x: Array) -> Solution:
    """Run the starts `x[axis, curve, start]` of each curve, and drop the worse half after every few steps."""
    while True:
        count = x.shape[2]
        last = count <= 4
        problems = batch.take(np.repeat(np.arange(len(batch)), count))
        solution = minimise(objective, problems, x.reshape(len(x), -1), 40 if last else 8, 1e-5)
        order = np.argsort(solution.sse.reshape(-1, count), axis=1, kind="stable") + count * np.arange(len(batch))[:, None]
        if last:
            return solution.take(order[:, 0])
        x = solution.x[:, order[:, : max(count // 2, 4)]]


def _screen(objective: Objective, batch: Batch, starts: int, screened: int) -> Array:
    """The best candidate in each of `starts` bands of the first scale parameter."""
    space = objective.space
    first_scale = next((index for index, axis in enumerate(space.axes) if axis.power), 0)
    shares = _evenly_spread(len(space.axes), starts * screened, first_scale)
    x = np.array([_place(axis, batch, share) for axis, share in zip(space.axes, shares, strict=True)])
    x = space.ordered(np.clip(x.reshape(len(x), -1), space.lower[:, None], space.upper[:, None]))
    curves = np.repeat(np.arange(len(batch)), starts * screened)
    pieces = np.array_split(np.arange(len(curves)), 1 + len(batch.suction) * starts * screened // _BLOCK)
    with np.errstate(all="ignore"):
        sse = np.concatenate([objective.sum_of_squares(batch.take(curves[piece]), x[:, piece]) for piece in pieces])
    best = sse.reshape(-1, screened).argmin(axis=1) + screened * np.arange(len(batch) * starts)
    return x[:, best].reshape(len(x), len(batch), starts)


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
        wettest, driest = np.log(batch.least_positive) - 1.5, np.log(batch.suction[batch.ends]) + 1
        return axis.power * (wettest[:, None] + (driest - wettest)[:, None] * share)
    if axis.parameter.name in ("saturated", "residual"):
        extreme = np.maximum if axis.parameter.name == "saturated" else np.minimum
        reach = 1.0 if extreme is np.maximum else 0.5 + 0.7 * share
        return axis.coordinate(extreme.reduceat(batch.water, batch.starts)[:, None] * reach + 0 * share)
    usual = np.clip(np.log(_SHAPES), low, high)
    if axis.kind == "log" and usual[1] - usual[0] > 1:
        low, high = usual
    return np.broadcast_to(low + (high - low) * share, (len(batch), len(share)))


def hop(objective: Objective, batch: Batch, best: Solution, index: int) -> Solution:
    """Try a corner in the neighbouring gaps between points, for as long as that helps.

    The sum of squares has a kink wherever a corner passes a point, and may have a minimum in every gap.
    Within one gap it is smooth.
    """
    axes = objective.space.axes
    cornered = [other for other, axis in enumerate(axes) if axis.parameter.corner and axis.power]
    curves = np.arange(len(batch))
    for _ in range(12):
        problems = batch.take(np.repeat(curves, len(_HOPS)))
        x = np.repeat(best.x[:, curves], len(_HOPS), axis=1)
        here, hops = _gap(problems, x[index] / axes[index].power), np.tile(_HOPS, len(curves))
        low, high = _gap_ends(problems, here, hops)
        middle = np.where(np.isinf(low), high - 0.5, np.where(np.isinf(high), low + 0.5, (low + high) / 2))
        x[index] = np.where(hops == 0, x[index], middle * axes[index].power)
        x = objective.space.ordered(np.clip(x, objective.space.lower[:, None], objective.space.upper[:, None]))
        found = minimise(objective, problems, x, 30, 1e-5, _between_points(objective, problems, x, cornered))
        choice = found.sse.reshape(len(curves), -1).argmin(axis=1)
        winners = found.take(choice + len(_HOPS) * np.arange(len(curves)))
        moved = (_HOPS[choice] != 0) & (winners.sse < best.sse[curves] * (1 - 1e-4))
        better = np.flatnonzero(winners.sse <= best.sse[curves])
        best.put(curves[better], winners.take(better))
        curves = curves[moved]
        if not curves.size:
            break
    return best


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
    upper = np.clip(np.where(beyond > batch.ends, last + 1, rank[np.minimum(beyond, batch.ends)]) + hops, first, last + 1)
    return np.where(upper > first, distinct[upper - 1], -np.inf), np.where(upper <= last, distinct[np.minimum(upper, last)], np.inf)


def _between_points(objective: Objective, batch: Batch, x: Array, cornered: list[int]) -> tuple[Array, Array]:
    """Bounds that keep each corner strictly within the gap where it lies."""
    space = objective.space
    lower, upper = (np.repeat(end[:, None], len(batch), axis=1) for end in (space.lower, space.upper))
    for index in cornered:
        power = space.axes[index].power
        low, high = _gap_ends(batch, _gap(batch, x[index] / power), 0)
        ends = np.sort([(low + 1e-10) * power, (high - 1e-10) * power], axis=0)
        lower[index], upper[index] = np.clip(ends, space.lower[index], space.upper[index])
    return lower, upper
