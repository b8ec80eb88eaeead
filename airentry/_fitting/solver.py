"""Bounded Levenberg-Marquardt on many problems at once. Each takes its own steps and stops by itself."""

from dataclasses import dataclass

import numpy as np

from ..generated._types import Array
from .batch import Batch, Indices
from .objective import Objective

_HEAD_START = 3  # steps before any start gives up
_PATIENCE = 30  # steps, at the pace of the next one


@dataclass(frozen=True)
class Solution:
    """The last axis of every array runs over the problems."""

    x: Array
    levels: Array
    gram: Array

    @property
    def sse(self) -> Array:
        return self.gram[-1, -1]

    def take(self, problems: Indices) -> "Solution":
        return Solution(self.x[:, problems], self.levels[:, problems], self.gram[:, :, problems])

    def put(self, problems: Indices, other: "Solution") -> None:
        self.x[:, problems], self.levels[:, problems], self.gram[:, :, problems] = other.x, other.levels, other.gram


def minimise(
    objective: Objective,
    batch: Batch,
    start: Array,
    iterations: int = 300,
    tolerance: float = 1e-10,
    box: tuple[Array, Array] | None = None,
    rivals: int = 1,
) -> Solution:
    """Fit each curve of the batch from its column of `start`, until a step promises less than `tolerance` of the sum.

    `box` has narrower bounds for each problem. Each run of `rivals` problems is one curve from several starts, of
    which only the best matters: a start gives up once its pace will not take it past the leader.
    """
    space = objective.space
    lower, upper = box or (np.broadcast_to(end[:, None], start.shape) for end in (space.lower, space.upper))
    with np.errstate(all="ignore"):
        x = space.ordered(np.clip(start, lower, upper))
        gram, levels = objective.normal_equations(batch, x)
        result = Solution(x, levels, gram)
        active = np.arange(len(batch))
        # The damping is a multiple of the sum of squares, which keeps a step below 1/(2*sqrt(caution)).
        caution = np.full(len(batch), 0.2)
        current = result.take(active)
        for iteration in range(iterations if space.axes else 0):
            step, promised = _step(objective, current, caution, lower, upper)
            going = (promised > tolerance * current.sse) & (current.sse > 1e-29) & (caution < 1e12)
            if rivals > 1 and iteration >= _HEAD_START:
                result.sse[active] = current.sse
                leader = result.sse.reshape(-1, rivals).min(axis=1)[active // rivals]
                going &= (current.sse == leader) | (current.sse - _PATIENCE * promised < leader * (1 - 1e-4))
            if not going.all():
                result.put(active, current)
                kept = np.flatnonzero(going)
                active, current, batch = active[kept], current.take(kept), batch.take(kept)
                step, promised, caution, lower, upper = (
                    step[:, kept],
                    promised[kept],
                    caution[kept],
                    lower[:, kept],
                    upper[:, kept],
                )
                if not kept.size:
                    break
            x = space.ordered(np.minimum(np.maximum(current.x + step, lower), upper))
            gram, levels = objective.normal_equations(batch, x)
            gain = (current.sse - gram[-1, -1]) / promised
            better = gain > 0
            current = Solution(
                np.where(better, x, current.x),
                np.where(better, levels, current.levels),
                np.where(better, gram, current.gram),
            )
            caution = caution * np.where(gain > 0.6, 0.2, np.where(gain > 0.25, 1, np.where(better, 3, 10)))
        result.put(active, current)
    return result


def _step(objective: Objective, at: Solution, caution: Array, lower: Array, upper: Array) -> tuple[Array, Array]:
    """The damped step, with whatever presses against a bound held there, and the reduction that it promises."""
    space, moving = objective.space, len(at.x)
    size = len(space.free)
    gradient = at.gram[:size, size]
    free = np.empty(gradient.shape)
    free[:moving] = ~np.where(gradient[:moving] > 0, at.x <= lower, at.x >= upper)
    if space.levels is not None:
        inside = (at.levels > space.levels[:, :1]) & (at.levels < space.levels[:, 1:])
        free[moving:] = inside[space.levels[:, 0] < space.levels[:, 1]]

    damping = caution * at.sse
    system = at.gram[:size] * free[:, None]
    system[:, :size] *= free
    diagonal = np.einsum("iip->ip", system[:, :size])  # a view
    diagonal += 1e-13 * diagonal + 1e-300
    diagonal[:moving] += damping
    # Gauss-Jordan elimination needs no pivoting, since the matrix is positive definite.
    for pivot in range(size):
        row = system[pivot, pivot + 1 :] / system[pivot, pivot]
        system[:, pivot + 1 :] -= system[:, pivot, None] * row
        system[pivot, pivot + 1 :] = row
    step = -system[:, size]
    # Python's sum adds the rows in order, however many problems there are; numpy's need not.
    return step[:moving], damping * sum(step[:moving] ** 2) - sum(step * gradient)
