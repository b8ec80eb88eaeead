"""The posterior of one soil, by importance sampling: screen the library, weigh a sample of it exactly, and draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.types import Array
from ..generated._model import RESIDUAL, SATURATED
from ..generated._priors import STRAYS
from . import drawing, readings
from .errors import HYPOTHESES, Errors, Hypotheses
from .levels import LevelPrior
from .library import Library, library_of
from .result import Posterior
from .screening import Particles, Screen
from .summary import Summary
from .weighing import Weighed, weigh

_FIRST_GUESS = (0.01, 0.012)  # of the noise and the departure: the middle of their priors
_PARTICLES = 600
_ENOUGH = 80  # effective particles, with which the ends of the interval are within about a tenth of its width
_MORE_PARTICLES = 1500
_RULED_OUT = 1e-4  # the chance of a hypothesis that is not weighed again
_DRAWS = 1000
_FOR_SLOPES = 0.5  # in ln(suction): the reach of a rough slope


def infer(
    suction: Array,
    water: Array,
    weights: Array | None = None,
    *,
    kind: str = "volumetric",
    models: Sequence[Evaluator] | None = None,
    fixed: Mapping[str, float] | None = None,
    suction_error: float = 0.0,
) -> Posterior:
    """Average over all the curves that the readings allow.

    Args:
        suction, water, weights: One checked curve in any order: finite, with suctions in kPa of which one is positive,
            a positive water content, and positive weights.
        kind: Of the water content, which sets the prior of the saturated level.
        models: Whose shapes make the prior. By default it is the one in models_spec/priors/.
        fixed: Values for `saturated` or `residual`.
        suction_error: The standard deviation of ln(suction).

    Raises:
        InputError: If none of the models has an air-entry value, or the fixed levels leave no curve.
    """
    fixed = {name: float(value) for name, value in (fixed or {}).items()}
    if fixed.get(SATURATED, np.inf) <= fixed.get(RESIDUAL, 0):
        raise InputError.of("parameters_out_of_order", upper=SATURATED, lower=RESIDUAL)
    points = readings.prepared(suction, water, weights)
    library = _library(models, fixed, points.wettest)
    errors = Errors.of(points)
    prior = LevelPrior.of(kind, fixed, points.wettest)

    weighed = _Sampler(library, errors, prior, suction_error).sample()
    draws = drawing.draw(weighed, errors, prior, _DRAWS)
    return Summary(library, errors, draws).posterior(fixed, float(np.hypot(*weighed.typical())))


def _library(models: Sequence[Evaluator] | None, fixed: Mapping[str, float], wettest: float) -> Library:
    if models is None:
        return library_of(None, None)
    residual_share = None
    if RESIDUAL in fixed and any(RESIDUAL in model.levels and not model.scaled for model in models):
        residual_share = fixed[RESIDUAL] / fixed.get(SATURATED, wettest)
    return library_of(tuple(sorted(models, key=lambda model: model.name)), residual_share)


@dataclass(frozen=True)
class _Sampler:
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
        span = min(np.ptp(points.water) / np.ptp(saturation, axis=0).mean(), 1 / saturation[0].mean())
        return np.mean((span * (wetter - drier) / 2) ** 2, axis=1) / points.count
