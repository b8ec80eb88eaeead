"""Where to start: screen a fixed set of candidates, and keep the best in each band of suction."""

from typing import NamedTuple

import numpy as np

from .._core.evaluator import Parameters
from .._core.types import Array
from .._solver.sampling import evenly_spread
from ..generated._model import RESIDUAL, SATURATED
from .axes import Axis, Gap, Logarithmic, Negative
from .batch import Batch
from .objective import Objective
from .space import Space


class Effort(NamedTuple):
    starts: int
    screened: int
    """Candidates for each start."""


# By the number of axes. With half these starts, Kosugi and Durner lose optima in the fitting benchmark.
_EFFORT = {1: Effort(3, 6), 2: Effort(3, 8), 3: Effort(8, 8), 4: Effort(16, 8)}
_MOST_EFFORT = Effort(56, 6)
_WITH_A_CORNER = Effort(20, 3)  # a start for every gap of a usual laboratory curve
_FEW = Effort(2, 6)  # one in the wet half of the suctions, and one in the dry

# Further candidates have their first shape near an end of its range, as for a sharp step.
_EXTREMES = 28  # with half as many, two of 1,825 fits to UNSODA miss their optimum
_NEAR_AN_END = 0.07  # of that range. Half or twice it does as well there.
_JUST_PAST = 1e-6  # in ln(psi), so that a corner lies in one gap for certain
_MARGIN = 2.0  # how far outside the measured suctions a scale may start, in ln(psi). 1 or 4 does as well on UNSODA.
_SHAPE_SPAN = 3.0  # how far above another a shape may start, in its logarithm: most of the usual shapes' range
_RESIDUAL_STARTS = (0.5, 1.2)  # times the driest reading, which may lie well above the level or just below it
_BLOCK = 15_000  # points screened in one call, so that its arrays stay in the processor's cache


def effort_for(space: Space) -> Effort:
    effort = _EFFORT.get(len(space.axes), _MOST_EFFORT)
    has_corner = any(axis.is_corner for axis in space.axes)
    return _WITH_A_CORNER if has_corner and effort.starts < _WITH_A_CORNER.starts else effort


def banded_axis(space: Space) -> int:
    """The axis along which the starts are spread: the first corner, or else the first scale."""
    ranks = [(axis.power != 0, axis.is_corner) for axis in space.axes]
    return ranks.index(max(ranks))


def best_candidates(objective: Objective, batch: Batch) -> Array:
    """`x[axis, curve, start]`: the best usual candidate of each band, and the best of the extreme ones."""
    effort = effort_for(objective.space)
    usual = _usual(objective.space, batch, effort)
    extreme = _extreme(objective.space, batch)
    candidates = np.concatenate([usual, extreme], axis=2)
    sse = _screen(objective, batch, candidates)

    count = usual.shape[2]
    by_band = sse[:, :count].reshape(len(batch), effort.starts, effort.screened)
    best = by_band.argmin(axis=2) + np.arange(0, count, effort.screened)
    if extreme.size:
        best = np.column_stack([best, count + sse[:, count:].argmin(axis=1)])
    return np.take_along_axis(candidates, best[None], axis=2)


def few_candidates(objective: Objective, batch: Batch) -> list[Array]:
    """The best usual candidate in each half of the suctions, for a search that has a good start already."""
    candidates = _usual(objective.space, batch, _FEW)
    best = _screen(objective, batch, candidates).reshape(len(batch), _FEW.starts, -1).argmin(axis=2)
    chosen = np.take_along_axis(candidates, (best + _FEW.screened * np.arange(_FEW.starts))[None], axis=2)
    return [objective.space.feasible(chosen[:, :, start]) for start in range(_FEW.starts)]


def _usual(space: Space, batch: Batch, effort: Effort) -> Array:
    banded = banded_axis(space)
    shares = evenly_spread(len(space.axes), effort.starts * effort.screened, banded).copy()
    if space.axes[banded].parameter.corner:
        # A band's candidates all take its middle, or the best ones of two bands could pass over a gap.
        shares[banded] = (np.floor(shares[banded] * effort.starts) + 0.5) / effort.starts
    return _placed(space, batch, shares)


def _extreme(space: Space, batch: Batch) -> Array:
    shapes = [
        row for row, axis in enumerate(space.axes) if axis.power == 0 and isinstance(axis, Logarithmic | Negative)
    ]
    if not shapes:
        return np.empty((len(space.axes), len(batch), 0))
    x = _placed(space, batch, evenly_spread(len(space.axes), _EXTREMES, banded_axis(space)))
    lower, upper = space.lower[shapes[0]], space.upper[shapes[0]]
    half = _EXTREMES // 2
    x[shapes[0], :, :half] = lower + _NEAR_AN_END * (upper - lower)
    x[shapes[0], :, half:] = upper - _NEAR_AN_END * (upper - lower)
    banded = space.axes[banded_axis(space)]
    if banded.power and not banded.parameter.above:
        # A step between two points has no slope to follow, so it starts right on one.
        x[banded_axis(space)] = banded.at_log_suction(np.tile(_on_points(batch, half), 2) + _JUST_PAST)
    return x


def _placed(space: Space, batch: Batch, shares: Array) -> Array:
    x = np.zeros((len(space.axes), len(batch), shares.shape[1]))
    for row, axis in enumerate(space.axes):
        if isinstance(axis, Gap | Logarithmic) and axis.parameter.above in space.free:
            values = space.values(x)
            x[row] = axis.coordinate(_above_another(space, axis, batch, shares[row], values), values)
        else:
            x[row] = _along(axis, batch, shares[row])
    return x


def _above_another(space: Space, axis: Axis, batch: Batch, share: Array, values: Parameters) -> Array:
    """Where it would start by itself if that is above the other, and otherwise some way above that."""
    floor = axis.parameter.floor_at(values)
    alone = Logarithmic(axis.parameter, axis.low, axis.high)
    own = alone.value(_along(alone, batch, share), values)
    span = np.log(batch.suction[batch.ends] / batch.least_positive)[:, None] + _MARGIN
    room = abs(alone.power) * span if alone.power else _SHAPE_SPAN
    links = sum(bool(other.parameter.above and other.parameter.power) for other in space.axes)
    if links > 1:  # a chain shares the suctions out, or its first link would use them up
        return floor * np.exp(room / np.sqrt(links) * share**2)
    return np.where(own > floor, own, floor * np.exp(room * share**2))  # some all but touch


def _along(axis: Axis, batch: Batch, share: Array) -> Array:
    """Candidate coordinates, a row for each curve: scales across its suctions, and shapes across their usual range."""
    if axis.power:
        return axis.at_log_suction(_among_points(batch, share))
    if axis.parameter.role == SATURATED:
        return axis.coordinate(batch.greatest(batch.water)[:, None], {})
    if axis.parameter.role == RESIDUAL:
        least, most = _RESIDUAL_STARTS
        return axis.coordinate(batch.least(batch.water)[:, None] * (least + (most - least) * share), {})
    low, high = axis.usual
    return low + (high - low) * share


def _among_points(batch: Batch, share: Array) -> Array:
    """Log suctions that give every gap between positive suctions, and the margins outside them, an equal share."""
    zeros = batch.total((batch.suction == 0).astype(np.intp))
    first, last = (batch.starts + zeros)[:, None], batch.ends[:, None]
    gap, part = np.divmod(share * (last - first + 2), 1)
    beyond = first + gap.astype(np.intp)
    low = np.log(batch.suction[np.maximum(beyond - 1, first)]) - _MARGIN * (beyond == first)
    high = np.log(batch.suction[np.minimum(beyond, last)]) + _MARGIN * (beyond > last)
    return low + (high - low) * part


def _on_points(batch: Batch, count: int) -> Array:
    """The log suctions of so many points, spread evenly through each curve."""
    ranks = (batch.counts[:, None] * (np.arange(count) + 0.5) / count).astype(np.intp)
    return np.log(np.maximum(batch.suction[batch.starts[:, None] + ranks], batch.least_positive[:, None]))


def _screen(objective: Objective, batch: Batch, candidates: Array) -> Array:
    """The sum of squares of each of `candidates[axis, curve, candidate]`."""
    count = candidates.shape[2]
    x = objective.space.feasible(candidates.reshape(len(candidates), -1))
    curves = np.arange(len(batch)).repeat(count)
    per_call = max(1, _BLOCK * len(batch) // len(batch.suction))
    pieces = [slice(start, start + per_call) for start in range(0, len(curves), per_call)]
    with np.errstate(all="ignore"):
        sse = [objective.sum_of_squares(batch.take(curves[piece]), x[:, piece]) for piece in pieces]
    return np.concatenate(sse).reshape(len(batch), count)
