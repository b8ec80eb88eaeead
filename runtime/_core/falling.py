"""How closely readings follow a curve that falls as suction rises, whatever its shape."""

import numpy as np

from .types import Array

FOLLOWED = 0.75
"""The share of the variance that a curve explains where its misfit is half the spread of the readings."""
_MOST_STEPS = 200  # enough to follow any retention curve, so that a long record costs little more than a short one
_CAN_SPARE_ONE = 5  # readings: of fewer, what is left follows some curve or other


def is_followed(suction: Array, water: Array) -> bool:
    """Whether some falling curve follows the readings. One may be a slip of the pen."""
    misfit = _misfit(suction, water)
    if _share_explained(water, misfit) >= FOLLOWED:
        return True
    others = np.arange(len(water)) != np.abs(misfit).argmax()
    return len(water) >= _CAN_SPARE_ONE and share_explained(suction[others], water[others]) >= FOLLOWED


def share_explained(suction: Array, water: Array) -> float:
    """The R² of the best falling curve. It is 0 where the water never changes."""
    return _share_explained(water, _misfit(suction, water))


def _share_explained(water: Array, misfit: Array) -> float:
    return float(1 - np.mean(misfit**2) / water.var()) if np.ptp(water) else 0.0


def _misfit(suction: Array, water: Array) -> Array:
    """Readings at one suction share one value of the curve."""
    distinct, rank = np.unique(suction, return_inverse=True)
    step = rank * min(len(distinct), _MOST_STEPS) // len(distinct)
    curve = _best_falling(np.bincount(step, water).tolist(), np.bincount(step).tolist())
    return np.subtract(water, curve[step])


def _best_falling(sums: list[float], counts: list[int]) -> Array:
    """Isotonic regression: neighbours that rise are pooled until none do. scipy's is slow to import."""
    pools: list[tuple[float, int, int]] = []
    for total, count in zip(sums, counts, strict=True):
        steps = 1
        while pools and pools[-1][0] / pools[-1][1] < total / count:
            earlier_total, earlier_count, earlier_steps = pools.pop()
            total, count, steps = total + earlier_total, count + earlier_count, steps + earlier_steps
        pools.append((total, count, steps))
    return np.repeat([total / count for total, count, _ in pools], [steps for _, _, steps in pools])
