"""What the order and the signs of one sample's suctions show."""

import numpy as np

from .._core.types import Array

_OFFSET = 1.0  # in kPa: what a tensiometer can read on the wrong side of zero, in a saturated soil
_OFFSET_SHARE = 0.02  # of the largest suction


def as_suctions(signed: Array) -> tuple[Array, int]:
    """Positive values, and how many small ones of the other sign became zero. Truly mixed signs stay as they are."""
    if not (signed > 0).any():
        return np.abs(signed), 0
    suction = signed if signed.max() > -signed.min() else -signed
    if -suction.min() > min(_OFFSET, _OFFSET_SHARE * suction.max()):
        return signed, 0
    return np.abs(np.maximum(suction, 0)), int(np.count_nonzero(suction < 0))


def restarts(suction: Array) -> bool:
    """Whether the rows are two or more steady sweeps over most of the suctions, as stacked curves would be."""
    if len(suction) < 8 or (suction[1:] >= suction[:-1]).all():
        return False
    rank = np.unique(suction, return_inverse=True)[1]
    rank = rank[np.flatnonzero(np.diff(rank, prepend=-1))]
    turns = np.concatenate([[0], np.flatnonzero(np.diff(np.diff(rank) > 0)) + 1, [len(rank) - 1]])
    sweeps = (np.diff(turns) >= 3) & (np.abs(np.diff(rank[turns])) > 0.6 * rank.max())
    return bool(sweeps.sum() >= 2 and np.diff(turns)[sweeps].sum() > 0.7 * len(rank))


def turn(suction: Array) -> int | None:
    """The number of rows before the way back, if the suctions go steadily one way and then steadily back."""
    steps = np.sign(np.diff(suction))
    moving = np.flatnonzero(steps)
    changes = np.flatnonzero(np.diff(steps[moving]))
    if len(changes) != 1 or not 3 <= changes[0] + 1 <= len(moving) - 3:
        return None
    return int(moving[changes[0]]) + 2
