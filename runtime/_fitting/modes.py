"""Where two modes can trade places, let the one that drains first be the first."""

import numpy as np

from .._core.types import Array
from ..generated._model import Mirror
from .axes import Gap
from .space import Space


def coarse_first(mirror: Mirror | None, space: Space, x: Array) -> Array:
    """The same array if there is nothing to exchange."""
    if mirror is None or not _is_symmetric(mirror, space):
        return x
    first, second = (space.free.index(name) for name in mirror.swapped[0])
    drains_later = (x[first] - x[second]) * space.axes[first].power > 0

    values = space.values(x)
    mirrored = {name: 1 - values[name] for name in mirror.complemented}
    for one, other in mirror.swapped:
        mirrored |= {one: values[other], other: values[one]}
    return np.where(drains_later, space.coordinates(values | mirrored), x)


def _is_symmetric(mirror: Mirror, space: Space) -> bool:
    """A user who fixes, bounds or orders the parameters of the modes has said which mode is which."""
    unordered = (axis for axis in space.axes if not isinstance(axis, Gap))
    untouched = {axis.name for axis in unordered if (axis.low, axis.high) == axis.parameter.fit}
    return untouched.issuperset([*mirror.complemented, *(name for pair in mirror.swapped for name in pair)])
