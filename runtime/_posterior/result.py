"""What the readings of one soil leave possible, as plain data."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._core.estimate import Estimate
from .._core.statistics import CONFIDENCE
from .._core.tangents import Tangent
from .._core.types import Array
from .curves import Curves


@dataclass(frozen=True)
class Posterior:
    """Suctions are in kPa, and water is of the kind that was measured."""

    air_entry: Estimate
    """The median, and the central 95%."""
    density_suctions: Array
    density: Array
    """Of ln(AEV) at those suctions, which are evenly spaced in their logarithm."""
    steps: tuple[Estimate, ...]
    """The AEV of each step that most curves have, from wet to dry. `air_entry` is one of them."""
    decisive: tuple[int, ...]
    """The positions of the readings that the others contradict, or on whose truth the answer hangs."""
    prior_share: float
    """The interval's width in ln(AEV) over the prior's: near 0 if the data set the AEV, and 1 if they say nothing."""
    is_set_by_prior: bool
    next_suction: float
    """Where one more reading is expected to narrow the interval most."""
    saturated: float
    tangent: Tangent
    """In water content. It is typical of the curves near the median, and meets `saturated` at the median."""
    curves: Curves

    def predict(self, suction: ArrayLike) -> Array:
        """The median water content."""
        return np.median(self.curves.water(suction), axis=0)

    def band(self, suction: ArrayLike, level: float = CONFIDENCE) -> tuple[Array, Array]:
        """The lower and the upper end of the interval of the soil's water content, without the noise of a reading."""
        # With this method, one more curve falls inside with just the chance `level`, however few there are.
        ends = [(1 - level) / 2, (1 + level) / 2]
        low, high = np.quantile(self.curves.water(suction), ends, axis=0, method="weibull")
        return low, high
