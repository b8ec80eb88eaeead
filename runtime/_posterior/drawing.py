"""Equally likely whole curves from weighed particles: for each its stray, then its levels, and then its departure."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from .._core.types import Array, Indices
from . import chance, weighing
from .curves import bumps
from .errors import Errors
from .levels import LevelPrior, Levels
from .library import OFFSETS, Library, Table
from .weighing import Rows, Stray, Weighed

_FINE = 0.1  # in ln(suction): a step over which a bump is as good as straight
_BUMP_REACH = 4  # widths, beyond which a bump has died away
_LEAST_CHANCE = 1e-300  # whose normal quantile is still finite
_LEAST_SPAN = 1e-6  # by which the saturated level stays above the residual
_BESIDES_BUMPS = 3  # normal numbers for each curve: its stray's offset and its two levels


@dataclass(frozen=True)
class Draws:
    """An entry for each curve. Water is a share of the wettest reading."""

    shape: Indices
    log_entry: Array
    """Of the shape alone. The departure moves the curve's own."""
    stray: Indices
    """The reading that is astray, or -1."""
    saturated: Array
    residual: Array
    heights: Array
    """Of the departure's bumps, with a row for each curve."""

    def take(self, rows: np.ndarray) -> "Draws":
        return Draws(**{name: values[rows] for name, values in vars(self).items()})

    def water(self, library: Library, errors: Errors, log_suction: Array) -> Array:
        """A row for each curve, and a column for each suction."""
        saturation = library.saturation(self.shape[:, None], log_suction - self.log_entry[:, None])
        departure = self.heights @ bumps(log_suction, errors.centres, errors.width).T
        return self.residual[:, None] + (self.saturated - self.residual)[:, None] * saturation + departure

    def tabulated(self, library: Library, errors: Errors) -> Table:
        """A row for each curve, with its water at the library's OFFSETS from its `log_entry`."""
        water = library.table[self.shape]
        water *= (self.saturated - self.residual).astype(np.float32)[:, None]
        water += self.residual.astype(np.float32)[:, None]

        # The departures are found on one fine grid for all, and each curve looks its own up there.
        reach = _BUMP_REACH * errors.width
        grid = np.arange(errors.centres[0] - reach, errors.centres[-1] + reach, _FINE)
        on_grid = self.heights.astype(np.float32) @ bumps(grid, errors.centres, errors.width).T.astype(np.float32)
        place = ((self.log_entry - grid[0]) / _FINE).astype(np.float32)[:, None] + (OFFSETS / _FINE).astype(np.float32)
        np.clip(place, 0, len(grid) - 2, out=place)
        column = np.floor(place)
        flat = column.astype(np.intp) + len(grid) * np.arange(len(water))[:, None]
        before = on_grid.take(flat)
        water += before + (place - column) * (on_grid.ravel()[1:].take(flat) - before)
        return water


def draw(weighed: Weighed, errors: Errors, prior: LevelPrior, count: int) -> Draws:
    chosen = chance.resample(weighed.pair_weights.ravel(), count)
    hypothesis, particle = np.unravel_index(chosen, weighed.pair_weights.shape)
    normal = chance.normal(_BESIDES_BUMPS + len(errors.centres), count)
    saturation = weighed.saturation.T[particle]
    levels = Levels(*(field[hypothesis, particle] for field in weighed.levels))

    totals = weighed.weights[hypothesis, :, particle].cumsum(axis=1)
    stray = np.count_nonzero(totals < chance.evenly(count)[:, None] * totals[:, -1:], axis=1) - 1
    curve = np.flatnonzero(stray >= 0)
    water = np.tile(errors.readings.water, (count, 1))
    found = _stray(weighed.precisions[hypothesis[curve], stray[curve]], stray, curve, saturation, water, levels)
    offset = found.mean + np.sqrt(found.variance) * normal[0, curve]
    water[curve, stray[curve]] -= offset
    levels.saturated[curve] -= found.on_saturated * offset
    levels.residual[curve] -= found.on_residual * offset

    saturated, residual = _levels(levels, normal[1], normal[2])
    if prior.usual is not None:
        saturated = np.minimum(saturated, prior.usual.most)
    residual = np.minimum(residual, saturated - _LEAST_SPAN)

    misfit = water - residual[:, None] - (saturated - residual)[:, None] * saturation
    heights = _heights(weighed, errors, hypothesis, misfit, normal[_BESIDES_BUMPS:].T)
    particles = weighed.particles
    return Draws(particles.shape[particle], particles.log_entry[particle], stray, saturated, residual, heights)


def _stray(precision: Array, stray: Indices, curve: Indices, saturation: Array, water: Array, levels: Levels) -> Stray:
    """For each `curve` that has one. `precision` has that reading's row of the inverse covariance."""
    rows = Rows(
        by_wet=np.sum(precision * saturation[curve], axis=1),
        by_one=precision.sum(axis=1),
        by_water=np.sum(precision * water[curve], axis=1),
        diagonal=precision[np.arange(len(curve)), stray[curve]],
    )
    return weighing.stray(Levels(*(field[curve] for field in levels)), rows)


def _heights(weighed: Weighed, errors: Errors, hypothesis: Indices, misfit: Array, normal: Array) -> Array:
    """The bumps' heights, from their normal posterior given each curve's misfit."""
    sizes = weighed.hypotheses.departure[:, None, None]
    gains = sizes * errors.basis.T @ weighed.precisions
    roots = np.linalg.cholesky(np.eye(len(errors.centres)) - sizes * gains @ errors.basis)
    from_misfit, from_chance = sizes * errors.mixing @ gains, sizes * errors.mixing @ roots

    heights = np.empty(normal.shape)
    starts = np.searchsorted(hypothesis, np.arange(len(sizes) + 1))  # the curves come in the order of the hypotheses
    for row, (start, end) in enumerate(pairwise(starts)):
        heights[start:end] = misfit[start:end] @ from_misfit[row].T + normal[start:end] @ from_chance[row].T
    return heights


def _levels(levels: Levels, for_residual: Array, for_saturated: Array) -> tuple[Array, Array]:
    """The residual from its normal distribution cut off at zero, and then the saturated level given that."""
    share = special.ndtr(for_residual) * special.ndtr(levels.above_zero)
    change = -np.sqrt(levels.residual_variance) * special.ndtri(np.maximum(share, _LEAST_CHANCE))
    residual = np.maximum(levels.residual + change, 0)

    following = levels.covariance / levels.residual_variance
    variance = np.maximum(levels.saturated_variance - following * levels.covariance, 0)
    saturated = levels.saturated + following * (residual - levels.residual) + np.sqrt(variance) * for_saturated
    return np.maximum(saturated, _LEAST_SPAN), residual
