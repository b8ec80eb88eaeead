"""Fixed points that fill a cube evenly, for starts. Nothing is random, so every run repeats exactly."""

from functools import cache

import numpy as np

from .._core.types import Array


@cache
def evenly_spread(dimensions: int, count: int, ascending: int) -> Array:
    """`count` points of the unit cube, a row for each dimension. The row `ascending` is in order.

    The others are Roberts' (2018) additive sequence, which steps by powers of a generalised golden ratio.
    """
    ratio = 2.0
    for _ in range(30):  # to the root of ratio**dimensions = ratio + 1
        ratio = (1 + ratio) ** (1 / max(dimensions, 2))
    index = np.arange(count)
    rows = [(0.5 + index / ratio**power) % 1 for power in range(1, dimensions)]
    rows.insert(ascending, (index + 0.5) / count)
    return np.array(rows)
