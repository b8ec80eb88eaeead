"""The saturated and the residual level. They enter linearly, so they are integrated out exactly.

With the saturation f of a shape at the readings, water = saturated * f + residual * (1 - f) + error. Under normal
priors and errors, the levels have a normal posterior and the shape has a likelihood in closed form. The true priors are
not normal, so wide normal ones stand in for them, and each shape's likelihood is then corrected by the ratio.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .._core.types import Array, Flags
from ..generated import _priors as priors
from ..generated._model import RESIDUAL, SATURATED

_HELD = 1e-10  # the variance of a level that is fixed
_BELOW_ZERO = 1e-4  # by which a residual may be negative, so that one that is held at zero is not cut in half
_DEGREES = 4  # of the Student's t for ln(saturated), whose tails leave room for rocks and peats
_ABOVE_MOST = 0.02  # of the wettest reading: the scale on which the prior falls off above the most that a soil can hold
_RISING = -1e3  # the log weight of a curve that rises. It is finite, so that even rising readings get an answer.


class Products(NamedTuple):
    """a'Qb for the saturations f, a vector of ones and the water y. Q is the inverse of the errors' covariance."""

    f_f: Array
    f_one: Array
    f_y: Array
    one_one: float | Array
    one_y: float | Array
    y_y: float | Array


class Levels(NamedTuple):
    """Their normal posterior, for each shape."""

    saturated: Array
    residual: Array
    saturated_variance: Array
    covariance: Array
    residual_variance: Array
    misfit: Array
    """The least chi-square, of the readings and the priors together."""
    log_volume: Array
    """The log likelihood is this, less half the misfit, and up to a constant that is the same for every shape."""

    @property
    def above_zero(self) -> Array:
        """By how many standard deviations the residual is positive."""
        return (self.residual + _BELOW_ZERO) / np.sqrt(self.residual_variance)


@dataclass(frozen=True)
class LevelPrior:
    """In shares of the wettest reading. The residual's mean and variance are numbers, or arrays over shapes."""

    saturated_mean: float
    saturated_variance: float
    residual_mean: Any
    residual_variance: Any
    usual: priors.Saturated | None
    """The true prior of the saturated level, unless that is fixed."""

    @classmethod
    def of(cls, kind: str, fixed: Mapping[str, float], wettest: float) -> "LevelPrior":
        declared = priors.SATURATED[kind]
        usual = priors.Saturated(declared.median / wettest, declared.spread, max(declared.most / wettest, 1))
        size = max(usual.median, 1)
        prior = cls(1.0, size**2, priors.RESIDUAL.mean, (priors.RESIDUAL.deviation * size) ** 2, usual)
        if SATURATED in fixed:
            prior = replace(prior, saturated_mean=fixed[SATURATED] / wettest, saturated_variance=_HELD, usual=None)
        if RESIDUAL in fixed:
            prior = replace(prior, residual_mean=fixed[RESIDUAL] / wettest, residual_variance=_HELD)
        return prior

    def for_shapes(self, takes_residual: Flags, dtype: type = float) -> "LevelPrior":
        """The residual is held at zero for the shapes that take none."""
        if takes_residual.all():
            return self
        mean: Array = np.where(takes_residual, self.residual_mean, 0).astype(dtype)
        variance: Array = np.where(takes_residual, self.residual_variance, _HELD).astype(dtype)
        return replace(self, residual_mean=mean, residual_variance=variance)

    def solve(self, products: Products) -> Levels:
        f_f, f_one, f_y, one_one, one_y, y_y = products
        # The same products for r, the misfit with both levels at their prior means.
        base, span = self.residual_mean, self.saturated_mean - self.residual_mean
        f_r = f_y - base * f_one - span * f_f
        one_r = one_y - base * one_one - span * f_one
        r_r = y_y - base * one_y - span * f_y - base * one_r - span * f_r
        drained_r = one_r - f_r

        # The normal equations, in which `shared` couples the two levels.
        shared = f_one - f_f
        wet = f_f + 1 / self.saturated_variance
        dry = np.maximum(one_one - f_one - shared, 0) + 1 / self.residual_variance
        least = 1 / (self.saturated_variance * self.residual_variance)  # which rounding must not undercut
        determinant = np.maximum(wet * dry - shared * shared, least)
        saturated_variance, covariance, residual_variance = dry / determinant, -shared / determinant, wet / determinant
        saturated_change = saturated_variance * f_r + covariance * drained_r
        residual_change = covariance * f_r + residual_variance * drained_r

        return Levels(
            saturated=self.saturated_mean + saturated_change,
            residual=base + residual_change,
            saturated_variance=saturated_variance,
            covariance=covariance,
            residual_variance=residual_variance,
            misfit=r_r - saturated_change * f_r - residual_change * drained_r,
            log_volume=np.log(least / determinant) / 2,
        )

    def log_correction(self, levels: Levels) -> Array:
        """The true prior of the saturated level over its stand-in. A shape leaves that level little room to vary."""
        rising = _RISING * (levels.saturated <= levels.residual).astype(levels.saturated.dtype)
        if self.usual is None:
            return rising
        saturated = np.maximum(levels.saturated, _BELOW_ZERO)
        log_ratio = np.log(saturated / self.usual.median)
        true = -(_DEGREES + 1) / 2 * np.log1p(log_ratio**2 / (_DEGREES * self.usual.spread**2)) - log_ratio
        too_wet = np.maximum(saturated - self.usual.most, 0) / _ABOVE_MOST
        # Further out than this, the stand-in no longer lets the level move freely, and the ratio would overshoot.
        stand_in = -np.minimum((saturated - self.saturated_mean) ** 2 / self.saturated_variance, 3**2) / 2
        return true - too_wet**2 / 2 - stand_in + rising
