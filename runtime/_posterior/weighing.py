"""The exact likelihood of each particle, under each hypothesis on the errors, with any one reading astray or none.

Let P be the inverse covariance of the readings once the levels are integrated out, and g = P times their misfit. A
stray reading i has the further variance w. By the Sherman-Morrison formula, its offset has the posterior variance
v = w/(1 + w P_ii) and the mean v g_i, and it multiplies the likelihood by sqrt(v/w) exp(v g_i**2/2).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from .._core.types import Array
from ..generated._priors import STRAYS
from . import chance
from .errors import Errors, Hypotheses
from .levels import LevelPrior, Levels, Products
from .screening import Particles


class Rows(NamedTuple):
    """Entries of Q times the saturations, times ones and times the water, and of Q's diagonal.

    Q is the inverse of the errors' covariance. There is an entry for each reading that may be astray.
    """

    by_wet: Array
    by_one: Array
    by_water: Array
    diagonal: Array


class Stray(NamedTuple):
    """The normal posterior of a reading's offset, if it is astray."""

    mean: Array
    variance: Array
    on_saturated: Array
    """By how much the saturated level follows that reading."""
    on_residual: Array


@dataclass(frozen=True)
class Weighed:
    hypotheses: Hypotheses
    particles: Particles
    saturation: Array
    """By reading and particle."""
    precisions: Array
    """The inverse covariance of the readings, by hypothesis."""
    levels: Levels
    """With no reading astray, by hypothesis and particle."""
    weights: Array
    """By hypothesis, stray and particle. The stray 0 is none, and i + 1 is the reading i."""

    @cached_property
    def pair_weights(self) -> Array:
        """By hypothesis and particle."""
        return self.weights.sum(axis=1).astype(float)

    @property
    def hypothesis_chances(self) -> Array:
        return self.pair_weights.sum(axis=1)

    @property
    def stray_chances(self) -> Array:
        return self.weights.sum(axis=(0, 2))[1:]

    @property
    def effective_count(self) -> float:
        """How many equally weighted particles these are worth (Kish's formula)."""
        return float(1 / np.sum(self.pair_weights.sum(axis=0) ** 2))

    def typical(self) -> tuple[float, float]:
        """The posterior's geometric mean of the noise, and of the departure."""
        sizes = np.log([self.hypotheses.noise, self.hypotheses.departure])
        noise, departure = np.exp(sizes @ self.hypothesis_chances)
        return noise, departure


def weigh(
    errors: Errors, hypotheses: Hypotheses, prior: LevelPrior, particles: Particles, saturation: Array, further: Array
) -> Weighed:
    """`further` is each reading's variance from the error in its suction."""
    water = errors.readings.water
    covariances = errors.covariance(hypotheses.noise[:, None, None], hypotheses.departure[:, None, None], further)
    precisions = np.linalg.inv(covariances).astype(float, copy=False)
    by_wet, by_one, by_water = precisions @ saturation, precisions.sum(axis=2), precisions @ water
    levels = prior.solve(
        Products(
            f_f=np.einsum("hip,ip->hp", by_wet, saturation),
            f_one=by_one @ saturation,
            f_y=by_water @ saturation,
            one_one=by_one.sum(axis=1, keepdims=True),
            one_y=by_water.sum(axis=1, keepdims=True),
            y_y=(by_water @ water)[:, None],
        )
    )

    of_hypothesis = np.log(hypotheses.chance) - np.linalg.slogdet(covariances).logabsdet / 2
    of_levels = prior.log_correction(levels) + special.log_ndtr(levels.above_zero)
    with_none = of_hypothesis[:, None] + particles.log_weight + levels.log_volume - levels.misfit / 2 + of_levels
    with_none -= with_none.max()

    # A pool is astray less often than a single reading, since its readings must err together.
    log_odds = np.log(STRAYS.chance / errors.readings.count / STRAYS.size).astype(np.float32)[:, None]
    log_weights = np.zeros((len(precisions), len(water) + 1, saturation.shape[1]), dtype=np.float32)
    rough_levels = np.array(levels, dtype=np.float32)  # this is most of the work, and needs few digits
    rough_rows = np.array([by_one, by_water, precisions.diagonal(axis1=1, axis2=2)], dtype=np.float32)[..., None]
    for own in range(len(precisions)):
        found = stray(Levels(*rough_levels[:, own]), Rows(by_wet[own].astype(np.float32), *rough_rows[:, own]))
        log_weights[own, 1:] = log_odds + (np.log(found.variance) + found.mean**2 / found.variance) / 2
    log_weights += with_none.astype(np.float32)[:, None]
    return Weighed(hypotheses, particles, saturation, precisions, levels, chance.from_logs(log_weights))


def stray(levels: Levels, rows: Rows) -> Stray:
    by_dry = rows.by_one - rows.by_wet
    on_saturated = levels.saturated_variance * rows.by_wet + levels.covariance * by_dry
    on_residual = levels.covariance * rows.by_wet + levels.residual_variance * by_dry
    precision = rows.diagonal - on_saturated * rows.by_wet - on_residual * by_dry
    pull = rows.by_water - levels.saturated * rows.by_wet - levels.residual * by_dry
    variance = 1 / (STRAYS.size**-2 + np.maximum(precision, 0))
    return Stray(variance * pull, variance, on_saturated, on_residual)
