"""Slide every shape along ln(suction) under one rough error model, to learn where the posterior is worth sampling."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._core.types import Array, Indices
from . import chance, entry_prior
from .levels import LevelPrior, Products
from .library import Library, located
from .readings import Readings

_SCOUTS = 16  # one shape in so many finds the range of AEVs that is worth a closer look
_SCOUTING_STEP = 0.5  # in ln(AEV)
_LEFT_OUT = 0.002  # of the scouts' rough posterior on each side. That is much wider than the true one.
_CELLS = 16  # into which that range is cut
_PAIRS_AT_ONCE = 8000  # of a shape and an AEV, so that the arrays stay in the processor's cache
_RESCREENED = 800  # shapes
_DEFENSIVE = 0.25  # the share of the second proposal that stays with the first, in case the new guess is wrong
_DEGREES = 3  # of the Student's t that stands in for all the sizes that the errors may have
_TEMPER = 0.6  # a power of the likelihood, since a proposal must be wider than what it samples


class Particles(NamedTuple):
    """Shapes of the library, each slid to an air-entry value."""

    shape: Indices
    log_entry: Array
    log_weight: Array
    """The prior over the chance with which each was proposed."""


@dataclass(frozen=True)
class Screen:
    library: Library
    readings: Readings
    prior: LevelPrior

    def cells(self, covariance: Array) -> Array:
        """The middles of equal cells in ln(AEV). They are tied to the readings, and so move with their suctions."""
        wettest, _ = self.readings.log_range
        lowest, highest = entry_prior.LOG_PLAUSIBLE
        first = lowest + (wettest - lowest) % _SCOUTING_STEP
        tried = np.arange(first, highest, _SCOUTING_STEP)

        totals = np.cumsum(self.chances(tried, covariance, slice(None, None, _SCOUTS)).sum(axis=1))
        low, high = tried[np.searchsorted(totals, [_LEFT_OUT, 1 - _LEFT_OUT])]
        edges = np.linspace(low - _SCOUTING_STEP, high + _SCOUTING_STEP, _CELLS + 1)
        return (edges[:-1] + edges[1:]) / 2

    def chances(self, log_entry: Array, covariance: Array, shapes: slice | Indices = slice(None)) -> Array:
        """A rough posterior, with a row for each AEV and a column for each of the `shapes`."""
        table = np.ascontiguousarray(self.library.by_offset[:, shapes])
        prior = self.prior.for_shapes(self.library.takes_residual[shapes], np.float32)
        whitening = np.linalg.inv(np.linalg.cholesky(covariance))

        log_chances = np.empty((len(log_entry), table.shape[1]), dtype=np.float32)
        at_once = _PAIRS_AT_ONCE // table.shape[1]
        for start in range(0, len(log_entry), at_once):
            own = slice(start, start + at_once)
            products = self._products(table, log_entry[own], whitening)
            log_chances[own] = _TEMPER * self._log_likelihood(prior, products)
        log_chances += entry_prior.log_density(log_entry, self.readings)[:, None]
        return chance.from_logs(log_chances)

    def sharpened(self, cells: Array, chances: Array, covariance: Array) -> Array:
        """Those chances, with the likeliest shapes screened again under a better guess at the errors."""
        likeliest = np.sort(chances.sum(axis=0).argsort(kind="stable")[-_RESCREENED:])
        mixed = _DEFENSIVE * chances
        mixed[:, likeliest] += (1 - _DEFENSIVE) * self.chances(cells, covariance, likeliest)
        return mixed

    def particles(self, cells: Array, chances: Array, count: int) -> Particles:
        """Each is placed anywhere within its cell."""
        chosen = chance.resample(chances.ravel(), count)
        cell, shape = np.divmod(chosen, len(self.library))
        log_entry = cells[cell] + (cells[1] - cells[0]) * (chance.evenly(count) - 0.5)
        log_prior = entry_prior.log_density(log_entry, self.readings)
        return Particles(shape, log_entry, log_prior - np.log(chances[cell, shape]))

    def _products(self, table: np.ndarray, log_entry: Array, whitening: Array) -> Products:
        one, y = whitening.sum(axis=1), whitening @ self.readings.water
        both = np.array([one, y], dtype=np.float32)
        column, part = located(self.readings.log_suction - log_entry[:, None])
        # Interpolating between two rows of the table and whitening are both linear, so one matrix does both.
        columns = np.concatenate([column, column + 1], axis=1)
        parts = np.concatenate([1 - part, part], axis=1)
        matrices = (np.tile(whitening, 2) * parts[:, None, :]).astype(np.float32)

        f = matrices @ table[columns]
        f_one, f_y = (both @ f).transpose(1, 0, 2)
        return Products(np.einsum("eis,eis->es", f, f), f_one, f_y, float(one @ one), float(one @ y), float(y @ y))

    def _log_likelihood(self, prior: LevelPrior, products: Products) -> Array:
        levels = prior.solve(products)
        freedom = max(len(self.readings) - 2, 1)
        heavy_tailed = -(freedom + _DEGREES) / 2 * np.log1p(np.maximum(levels.misfit, 0) / _DEGREES)
        negative_residual = -(np.minimum(levels.above_zero, 0) ** 2) / 2
        return heavy_tailed + levels.log_volume + negative_residual + prior.log_correction(levels)
