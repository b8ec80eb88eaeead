"""The suction at which a curve has a given water content."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .types import Array
from .units import floats, from_kilopascals

LEAST_SUCTION, GREATEST_SUCTION = 1e-12, 1e18  # kPa, which stand for zero and for infinity in a search
_HALVINGS = 56  # of that range in ln(suction), which leave a width of 1e-15


class Invertible(ABC):
    """A retention curve."""

    @abstractmethod
    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array: ...

    def suction_at(self, water: ArrayLike, unit: str = "kPa") -> Array:
        """The inverse of `predict`.

        Args:
            water: One water content or an array of them, as fractions.
            unit: That of the result.

        Returns:
            The suction at each. It is NaN where the curve is never so wet or never so dry.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> result.suction_at([0.3, 0.2, 0.9]).round(1)
            array([18.2, 48.1,  nan])
        """
        return np.asarray(from_kilopascals(self._suction_at(floats(water)), unit))[()]

    def _suction_at(self, water: Array) -> Array:
        """In kPa. A curve that has an inverse of its own overrides this."""
        return by_bisection(self.predict, water)


def by_bisection(curve: Callable[[Array], Array], water: Array) -> Array:
    """The least suction at which a falling curve is no wetter than `water`. All are sought together."""
    at_zero, at_least, driest = (curve(np.full(water.shape, end)) for end in (0.0, LEAST_SUCTION, GREATEST_SUCTION))
    wettest = np.where(np.isfinite(at_zero), at_zero, at_least)  # a soil that is still consolidating has no level
    low = np.full(water.shape, math.log(LEAST_SUCTION))
    high = np.full(water.shape, math.log(GREATEST_SUCTION))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_wetter = curve(np.exp(middle)) > water
        low, high = np.where(is_wetter, middle, low), np.where(is_wetter, high, middle)
    suction = np.where(water == wettest, 0, np.exp(high))
    return np.where((driest <= water) & (water <= wettest), suction, np.nan)
