"""The suction at which one more reading is expected to narrow the air-entry value most."""

import numpy as np

from .._core.evidence import MEASURABLE
from .._core.types import Array
from ..generated._priors import CONSTRUCTION
from . import chance

_FURTHEST = 30  # times the highest likely AEV. A drier reading says next to nothing of the step at which air enters.
_OUTCOMES = 10  # equally likely classes of the new reading
_SMOOTHING = np.array([0.25, 0.5, 0.25])  # over neighbouring candidates, against the noise of a finite sample


def candidates(highest_entry: float) -> Array:
    """Suctions in kPa, six a decade."""
    measurable = MEASURABLE[::2]
    return measurable[measurable <= max(_FURTHEST * highest_entry, measurable[0])]


def most_telling(suctions: Array, water: Array, log_entry: Array, noise: float) -> float:
    """`water` has a row for each posterior curve, whose ln(AEV) is `log_entry`, and a column for each suction.

    Each curve foretells a reading. Curves that foretell about the same one would be left together, so the spread of
    ln(AEV) within such a class is what would remain. The candidate with the least mean spread wins.
    """
    count = len(log_entry) - len(log_entry) % _OUTCOMES
    foretold = water[:count] + noise * chance.evenly_normal(count)[:, None]
    classes = log_entry[foretold.argsort(axis=0)].reshape(_OUTCOMES, -1, len(suctions))
    remaining = np.hypot(classes.std(axis=1), CONSTRUCTION.spread).mean(axis=0)
    smoothed = np.convolve(np.pad(remaining, 1, mode="edge"), _SMOOTHING, mode="valid")
    return float(f"{suctions[smoothed.argmin()]:.2g}")
