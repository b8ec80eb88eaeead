"""From drawn curves to the answer."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._core.estimate import Estimate
from .._core.statistics import CONFIDENCE
from .._core.tangents import Tangent
from .._core.types import Array, Indices
from ..generated._model import RESIDUAL, SATURATED
from ..generated._priors import CONSTRUCTION
from . import advice, chance, entry_prior, steps
from .curves import Curves, Family, for_storing
from .drawing import Draws
from .errors import Errors
from .library import OFFSETS, Library, Table
from .result import Posterior

_MIDDLE_AND_ENDS = (0.5, (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2)
_KEPT = 200  # curves in the result: five beyond each end of a band, in about 50 kB of JSON
_FOR_ADVICE = 300  # curves, which is 30 for each class of the new reading
_FOR_STEPS = 120  # curves, from which the steps other than the main one are found
_RULINGS = 8  # of each curve, each with its own error of construction
_DECIMALS = 5  # of a stored height, in water content
_BINS = 48  # of the density
_UNPLOTTED = 0.002  # of the distribution on each side
_NEAR_THE_MEDIAN = 0.2  # the share of the curves from which the tangent is taken
_PROBABLY, _POSSIBLY = 0.5, 0.1  # chances that a reading is astray
_SET_BY_PRIOR = 0.25  # as a share of the prior's width. The interval then spans a factor of about 25.


@dataclass(frozen=True)
class Summary:
    library: Library
    errors: Errors
    draws: Draws

    def posterior(self, fixed: Mapping[str, float], noise: float) -> Posterior:
        """`noise` is that of one more reading."""
        readings = self.errors.readings
        ruled = _ruled(self._log_entry)
        air_entry = _estimate(ruled)
        log_suctions, density = _density(ruled)
        low, high = air_entry.interval
        prior_share = min(math.log(high / low) / entry_prior.width(readings), 1.0)
        saturated, tangent = self._tangent(air_entry.value)
        return Posterior(
            air_entry=air_entry,
            density_suctions=for_storing(np.exp(log_suctions)),
            density=for_storing(density),
            steps=self._steps(air_entry),
            decisive=self._decisive(),
            prior_share=prior_share,
            is_set_by_prior=prior_share > _SET_BY_PRIOR,
            next_suction=self._next_suction(noise, high),
            saturated=fixed.get(SATURATED, saturated),
            tangent=tangent,
            curves=self._curves(fixed),
        )

    @cached_property
    def _water(self) -> Table:
        return self.draws.tabulated(self.library, self.errors)

    @cached_property
    def _main(self) -> steps.Step:
        return steps.main_step(OFFSETS, self._water, self.draws.saturated)

    @cached_property
    def _log_entry(self) -> Array:
        """Of each whole curve."""
        return np.clip(self.draws.log_entry + self._main.log_entry, *entry_prior.LOG_PLAUSIBLE)

    @cached_property
    def _ascending(self) -> Indices:
        return self._log_entry.argsort()

    def _some(self, count: int) -> Indices:
        """Curves that are evenly spread over the AEV's distribution."""
        ranks = ((np.arange(count) + 0.5) / count * len(self._ascending)).astype(np.intp)
        return np.sort(self._ascending[ranks])

    def _steps(self, air_entry: Estimate) -> tuple[Estimate, ...]:
        rows = self._some(_FOR_STEPS)
        main = self._main.take(rows)
        before, after = steps.other_steps(OFFSETS, self._water[rows], self.draws.saturated[rows], main)

        def estimates(offsets: list[Array]) -> list[Estimate]:
            log_entries = [self.draws.log_entry[rows] + own for own in offsets]
            return [_estimate(_ruled(own[~np.isnan(own)])) for own in log_entries]

        wetter = [step for step in estimates(before) if step.value < air_entry.value]
        drier = [step for step in estimates(after) if step.value > air_entry.value]
        return tuple(sorted([*wetter, air_entry, *drier], key=lambda step: step.value))

    def _decisive(self) -> tuple[int, ...]:
        """Readings that are probably astray, and those that may be, if the AEV would then leave its interval."""
        readings = self.errors.readings
        chances = np.bincount(self.draws.stray + 1)[1:] / len(self.draws.stray)
        pools = [
            pool
            for pool in np.flatnonzero(chances > _POSSIBLY).tolist()
            if chances[pool] > _PROBABLY or self._hangs_on(pool)
        ]
        return tuple(np.flatnonzero(readings.is_spike | np.isin(readings.pool, pools)).tolist())

    def _hangs_on(self, pool: int) -> bool:
        is_astray = self.draws.stray == pool
        low, high = _estimate(_ruled(self._log_entry[~is_astray])).interval
        return not low <= np.exp(np.median(self._log_entry[is_astray])) <= high

    def _next_suction(self, noise: float, highest_entry: float) -> float:
        rows = self._some(_FOR_ADVICE)
        candidates = advice.candidates(highest_entry)
        water = self.draws.take(rows).water(self.library, self.errors, np.log(candidates))
        return advice.most_telling(candidates, water, self._log_entry[rows], noise)

    def _tangent(self, air_entry: float) -> tuple[float, Tangent]:
        """The saturated level too."""
        distance = np.abs(self._log_entry - np.log(air_entry))
        rows = distance.argsort()[: round(_NEAR_THE_MEDIAN * len(distance))]
        wettest = self.errors.readings.wettest
        saturated = wettest * float(np.median(self.draws.saturated[rows]))
        slope = wettest * float(np.median(self._main.slope[rows]))
        log_touch = self.draws.log_entry[rows] + OFFSETS[self._main.touch[rows]]
        run = float(np.median(log_touch - self._log_entry[rows]))
        return saturated, Tangent(air_entry * float(np.exp(run)), saturated - slope * run, -slope)

    def _curves(self, fixed: Mapping[str, float]) -> Curves:
        rows = self._some(_KEPT)
        rows = rows[self.draws.shape[rows].argsort(kind="stable")]
        kept, wettest = self.draws.take(rows), self.errors.readings.wettest
        stretch = for_storing(np.exp(kept.log_entry - self.library.log_entry[kept.shape]))
        saturated = np.full(len(rows), fixed.get(SATURATED, for_storing(wettest * kept.saturated)))
        residual = np.full(len(rows), fixed.get(RESIDUAL, for_storing(wettest * kept.residual)))
        residual[~self.library.takes_residual[kept.shape]] = 0

        families, first = [], 0
        for shapes in self.library.families:
            own = (first <= kept.shape) & (kept.shape < first + len(shapes))
            if own.any():
                parameters = shapes.take(kept.shape[own] - first).parameters
                families.append(Family(shapes.evaluator, parameters, stretch[own], saturated[own], residual[own]))
            first += len(shapes)
        heights = (wettest * kept.heights.T).round(_DECIMALS)
        air_entry = for_storing(np.exp(self._log_entry[rows]))
        return Curves(families, air_entry, self.errors.centres, self.errors.width, list(heights))


def _ruled(log_entry: Array) -> Array:
    """Each value several times, with the error of the construction itself, in ascending order."""
    errors = CONSTRUCTION.spread * chance.evenly_normal(_RULINGS * len(log_entry))
    return np.sort(np.clip(log_entry.repeat(_RULINGS) + errors, *entry_prior.LOG_PLAUSIBLE))


def _quantiles(ascending: Array, shares: Sequence[float]) -> Array:
    return ascending[(np.array(shares) * len(ascending)).astype(np.intp)]


def _estimate(log_values: Array) -> Estimate:
    value, low, high = np.exp(_quantiles(log_values, _MIDDLE_AND_ENDS)).tolist()
    return Estimate(value, (low, high))


def _density(log_values: Array) -> tuple[Array, Array]:
    """A histogram's middles and heights, lightly smoothed."""
    low, high = _quantiles(log_values, [_UNPLOTTED, 1 - _UNPLOTTED])
    margin = CONSTRUCTION.spread  # so that it comes down at both ends
    edges = np.linspace(low - margin, high + margin, _BINS + 1)
    counts = np.diff(np.searchsorted(log_values, edges))
    smoothed = np.convolve(counts, [0.25, 0.5, 0.25], mode="same")
    return (edges[:-1] + edges[1:]) / 2, smoothed / (len(log_values) * (edges[1] - edges[0]))
