"""Fit a gravimetric curve with its breaks in every place, and profile the air entry."""

import itertools
from dataclasses import dataclass

import numpy as np

from ._catalogue import Evaluator
from ._fitting.batch import Batch
from ._fitting.objective import Objective
from ._fitting.search import between_points, refine_corners
from ._fitting.solver import Solution, minimise
from ._fitting.space import Range, Space, Values
from ._fitting.uncertainty import student
from .generated._types import Array

_MOST_GAPS = 28


@dataclass(frozen=True)
class BreakFit:
    evaluator: Evaluator
    parameters: dict[str, float]
    sse: float
    free: tuple[str, ...]
    interval: tuple[float, float]
    """Of s_ae, by profile likelihood."""


def fit_breaks(
    evaluator: Evaluator, curve: Batch, fixed: dict[str, float], bounds: dict[str, Range], start: dict[str, float]
) -> BreakFit:
    """`curve` has positive suctions. `start` is for a parameter that is usually fixed."""
    space = Space(evaluator.declared, False, fixed=fixed, bounds=bounds)
    objective = Objective(space, evaluator.module.water_content, evaluator.module.value_and_gradient)
    x = space.feasible(space.coordinates(_starts(curve.thinned(_MOST_GAPS), space) | start))
    copies = curve.thinned(4 * _MOST_GAPS).repeated(x.shape[1])
    local = minimise(objective, copies, x, 40, 1e-6, between_points(objective, copies, x))
    best = refine_corners(objective, curve, local.x[:, [local.sse.argmin()]])
    parameters = {name: float(np.ravel(value)[0]) for name, value in space.values(best.x).items()}
    return BreakFit(evaluator, parameters, float(best.sse[0]), space.free, _profile(objective, curve, best, local))


def _starts(curve: Batch, space: Space) -> Values:
    """A start for each gap, or pair of gaps, with the slopes of the chords between the breaks."""
    known, log_suction = space.fixed, np.log(curve.suction)
    middles = np.exp(np.unique((log_suction[1:] + log_suction[:-1]) / 2))
    first, last = curve.suction[0], curve.suction[-1]
    if "s_y" in space.free:
        yields, entries = np.transpose(list(itertools.combinations_with_replacement(middles, 2)))
    else:
        yields, entries = np.full(len(middles), known.get("s_y", first)), middles
    entries = np.maximum(entries, yields * 1.01)

    def water(suction: Array | float) -> Array:
        return np.maximum(np.interp(np.log(suction), log_suction, curve.water), 1e-3)

    def chord(low: Array | float, high: Array) -> Array:
        stress = np.log((high + known["p_net"]) / (low + known["p_net"]))
        return np.maximum(known["G_s"] * (water(low) - water(high)) / np.maximum(stress, 1e-3), 1e-3)

    two_slopes = "s_y" in space.free or "s_y" in known
    return {
        "w_0": water(first),
        "kappa": chord(first, yields if two_slopes else entries),
        "lambda": chord(yields, entries),
        "s_y": yields,
        "s_ae": entries,
        "lambda_p": np.maximum(np.log(water(entries) / water(last)) / np.maximum(np.log(last / entries), 0.1), 0.1),
    }


def _profile(objective: Objective, curve: Batch, best: Solution, local: Solution) -> tuple[float, float]:
    """The range of s_ae over which the sum of squares, with all else refitted, stays within its 95% limit."""
    space = objective.space
    row, degrees = space.free.index("s_ae"), len(curve.suction) - len(space.free)
    near = best.x[row, 0] + np.outer([-1, 1], np.geomspace(1e-3, 1, 25)).ravel()
    grid = np.concatenate([near, np.log(np.geomspace(curve.suction[0], curve.suction[-1], 60))])
    grid = np.unique(np.clip(grid, space.lower[row], space.upper[row]))
    # Each place starts from the optimum, and from the best local optimum near it.
    nearby = (np.log(local.sse + 1e-300) + 20 * np.abs(local.x[row] - grid[:, None])).argmin(axis=1)
    x = np.concatenate([best.x.repeat(len(grid), axis=1), local.x[:, nearby]], axis=1)
    lower, upper = (end[:, None].repeat(x.shape[1], axis=1) for end in (space.lower, space.upper))
    x[row] = lower[row] = upper[row] = np.tile(grid, 2)
    if "s_y" in space.free:
        upper[space.free.index("s_y")] = np.minimum(upper[space.free.index("s_y")], x[row] - 1e-4)
    outline = curve.thinned(500)
    found = minimise(objective, outline.repeated(x.shape[1]), x, 30, 1e-5, (lower, upper))
    sse = found.sse.reshape(2, -1).min(axis=0)
    least = min(sse.min(), objective.sum_of_squares(outline, best.x)[0])
    inside = np.append(grid[sse <= least + best.sse[0] * student(degrees) ** 2 / degrees], best.x[row, 0])
    # The true ends lie between the last places inside and the first outside.
    low, high = np.searchsorted(grid, inside.min()) - 1, np.searchsorted(grid, inside.max(), side="right")
    ends = (grid[max(low, 0)] + inside.min()) / 2, (grid[min(high, len(grid) - 1)] + inside.max()) / 2
    return float(np.exp(ends[0])), float(np.exp(ends[1]))
