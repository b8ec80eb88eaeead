"""Importance sampling of shapes and air-entry values: screen the library, and then weigh a sample of it exactly."""

from dataclasses import dataclass

import numpy as np

from .._core.types import Array
from ..generated._priors import STRAYS
from .errors import HYPOTHESES, Errors, Hypotheses
from .levels import LevelPrior
from .library import Library
from .screening import Particles, Screen
from .weighing import Weighed, weigh

_FIRST_GUESS = (0.01, 0.012)  # of the noise and the departure: the middle of their priors
_PARTICLES = 600  # which settle three curves in five
_ENOUGH = 80  # effective particles, which leaves two beyond each end of the interval
_MORE_PARTICLES = 1500  # for the others
_RULED_OUT = 1e-4  # the chance of a hypothesis that is not weighed again
_LEAST_FALL = 0.01  # of the saturation over all the readings, which is about their noise
_FOR_SLOPES = 0.5  # in ln(suction): the reach of a rough slope


@dataclass(frozen=True)
class Sampler:
    library: Library
    errors: Errors
    prior: LevelPrior
    suction_error: float

    def sample(self) -> Weighed:
        """If few particles carry the weight, screen again with what they have shown of the errors, and take more."""
        points = self.errors.readings
        screen = Screen(self.library, points, self.prior)
        of_suction = (self.suction_error * points.slope_around(points.log_suction, _FOR_SLOPES)) ** 2 / points.count
        covariance = self.errors.covariance(*_FIRST_GUESS, of_suction)
        cells = screen.cells(covariance)
        chances = screen.chances(cells, covariance)
        weighed = self._weighed(screen.particles(cells, chances, _PARTICLES), HYPOTHESES)
        if weighed.effective_count >= _ENOUGH:
            return weighed

        of_strays = weighed.stray_chances * STRAYS.size**2
        chances = screen.sharpened(cells, chances, self.errors.covariance(*weighed.typical(), of_suction + of_strays))
        still_open = HYPOTHESES.take(weighed.hypothesis_chances > _RULED_OUT)
        return self._weighed(screen.particles(cells, chances, _MORE_PARTICLES), still_open)

    def _weighed(self, particles: Particles, hypotheses: Hypotheses) -> Weighed:
        offset = self.errors.readings.log_suction[:, None] - particles.log_entry
        saturation = self.library.saturation(particles.shape, offset)
        further = self._from_suction(particles, offset, saturation)
        prior = self.prior.for_shapes(self.library.takes_residual[particles.shape])
        return weigh(self.errors, hypotheses, prior, particles, saturation, further)

    def _from_suction(self, particles: Particles, offset: Array, saturation: Array) -> Array:
        """The effective variance: the mean square of the change in water that the error in suction would make."""
        points = self.errors.readings
        if not self.suction_error:
            return np.zeros(len(points))
        wetter = self.library.saturation(particles.shape, offset - self.suction_error)
        drier = self.library.saturation(particles.shape, offset + self.suction_error)
        # The span between the levels follows from the fall of the readings, unless the shapes are level there.
        span = np.ptp(points.water) / max(np.ptp(saturation, axis=0).mean(), _LEAST_FALL)
        return np.mean((span * (wetter - drier) / 2) ** 2, axis=1) / points.count
