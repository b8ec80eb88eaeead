"""How readings differ from a shape. All but a stray reading is normal, so each hypothesis is a covariance matrix.

    reading = shape + departure + drift + noise + slope * error in ln(suction)

The departure belongs to the soil, and so it moves the tangent. The rest belongs to the measurement.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._core.types import Array, Flags
from ..generated._priors import DEPARTURE, DRIFT, NOISE
from .curves import bumps
from .readings import Readings

_WIDTH = 0.8  # of a bump, in spacings. Narrower ones would ripple, and wider ones could not bend as sharply.
_REACH = 1.0  # in ln(suction): how far to each side the slope is averaged that sets a bump's size


class Hypotheses(NamedTuple):
    """Each is a standard deviation of the noise and one of the departure."""

    noise: Array
    departure: Array
    chance: Array

    def take(self, rows: Flags) -> "Hypotheses":
        return Hypotheses(*(field[rows] for field in self))


HYPOTHESES = Hypotheses(
    noise=np.repeat(NOISE.sizes, len(DEPARTURE.sizes)),
    departure=np.tile(DEPARTURE.sizes, len(NOISE.sizes)),
    chance=np.outer(NOISE.shares, DEPARTURE.shares).ravel(),
)


@dataclass(frozen=True)
class Errors:
    readings: Readings
    centres: Array
    """Of the departure's bumps, in ln(suction)."""
    width: float
    mixing: Array
    """Turns independent standard normal numbers into the bumps' heights, for a departure of size 1."""

    @classmethod
    def of(cls, readings: Readings) -> "Errors":
        wettest, driest = readings.log_range
        centres = np.arange(wettest - DEPARTURE.margin, driest + DEPARTURE.margin, DEPARTURE.spacing)[1:]
        width = _WIDTH * DEPARTURE.spacing

        places = np.arange(len(centres))
        correlation = DEPARTURE.correlation ** np.abs(places[:, None] - places)
        at_middle = bumps(centres[len(centres) // 2], centres, width)
        steepness = readings.slope_around(centres, _REACH) / DEPARTURE.usual_slope
        variance = DEPARTURE.level_share + (1 - DEPARTURE.level_share) * steepness
        deviation = np.sqrt(variance / (at_middle @ correlation @ at_middle))
        return cls(readings, centres, width, deviation[:, None] * np.linalg.cholesky(correlation))

    @cached_property
    def basis(self) -> Array:
        """Turns those same numbers into the departure at the readings."""
        return bumps(self.readings.log_suction, self.centres, self.width) @ self.mixing

    @cached_property
    def _of_departure(self) -> Array:
        return self.basis @ self.basis.T

    @cached_property
    def _of_drift(self) -> Array:
        apart = np.abs(self.readings.log_suction[:, None] - self.readings.log_suction)
        return DRIFT.size**2 * np.exp(-apart / DRIFT.length)

    def covariance(self, noise: float | Array, departure: float | Array, further: Array) -> Array:
        """`further` is a variance of each reading's own, such as that from the error in its suction."""
        independent = noise**2 * np.diag(1 / self.readings.weight) + np.diag(further)
        return independent + self._of_drift + departure**2 * self._of_departure
