"""Where two modes can trade places, let the one that drains first be the first."""

from dataclasses import replace

import numpy as np

from .._solver.solution import Solution
from ..generated._model import Mirror
from .axes import Gap
from .batch import Batch
from .objective import Objective
from .space import Space


def coarse_first(mirror: Mirror | None, objective: Objective, batch: Batch, solution: Solution) -> Solution:
    space = objective.space
    if mirror is None or not _is_symmetric(mirror, space):
        return solution
    first, second = (space.free.index(name) for name in mirror.swapped[0])
    drains_later = (solution.x[first] - solution.x[second]) * space.axes[first].power > 0

    values = space.values(solution.x)
    mirrored = {name: 1 - values[name] for name in mirror.complemented}
    for one, other in mirror.swapped:
        mirrored |= {one: values[other], other: values[one]}
    x = np.where(drains_later, space.coordinates(values | mirrored), solution.x)
    return replace(objective.evaluate(batch, x), stop=solution.stop)


def _is_symmetric(mirror: Mirror, space: Space) -> bool:
    """A user who fixes, bounds or orders the parameters of the modes has said which mode is which."""
    unordered = (axis for axis in space.axes if not isinstance(axis, Gap))
    untouched = {axis.name for axis in unordered if (axis.low, axis.high) == axis.parameter.fit}
    return untouched.issuperset([*mirror.complemented, *(name for pair in mirror.swapped for name in pair)])
