"""A comparison that release 2 saved. It pooled the models' best fits, and so has no posterior.

It keeps the numbers that it stored. The rest follows from its own fits and weights, not from today's method.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._core import evidence
from .._core.results import Fit, variance_after_measuring
from .._core.types import Array

_COUNTS = 0.01  # the weight from which release 2 gave a model a say


@dataclass(frozen=True)
class Pooled:
    fits: Sequence[Fit]
    weights: Sequence[float]

    @classmethod
    def of(cls, fits: Sequence[Fit], weights: dict[str, float]) -> "Pooled":
        counting = [fit for fit in fits if weights[fit.model] >= _COUNTS]
        return cls(counting, [weights[fit.model] for fit in counting])

    @property
    def next_suction(self) -> float:
        return evidence.most_telling(list(map(variance_after_measuring, self.fits)), self.weights)

    def predict(self, suction: Array) -> Array:
        return np.average([fit.predict(suction) for fit in self.fits], axis=0, weights=self.weights)

    def band(self, suction: Array) -> tuple[Array, Array]:
        """It holds those of all the fits."""
        lows, highs = zip(*(fit.confidence_band(suction) for fit in self.fits), strict=True)
        return np.min(lows, axis=0), np.max(highs, axis=0)
