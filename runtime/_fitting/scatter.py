"""How a curve's residuals scatter: each by itself, or in long waves, as those of a dense record do.

Waves leave the best parameters nearly as they were, but make them far less certain. Neighbouring points are averaged
in *runs*. If the runs' residuals follow each other, they are taken as a first-order autoregression, whose correlation
is found by restricted maximum likelihood. That allows for the part of each wave which the fit itself has taken up.
A wide gap in suction or a jump in the residuals breaks the chain, since the points beyond it come from another
instrument. Points that are then left alone, such as a few dew-point readings, have a scatter of their own.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._core.types import Array, Flags, Indices
from .._solver.covariance import by_problem
from .._solver.problems import Block
from .._solver.ragged import Ragged

_MOST_RUNS = 48  # longer runs average away the noise of single readings, which would hide the waves
_FEWEST_LINKS = 19  # between runs, from which a correlation can be estimated
_CLEAR = 2.5  # standard errors: independent noise shows as much correlation about once in a hundred curves
_WIDE_GAP = 3.0  # times the mean gap in ln(psi)
_LEAST_WIDE_GAP = 0.4
_JUMP = 6.0  # times the mean step between neighbouring residuals, which normal noise all but never takes
_SHORTEST_CHAIN = 3  # runs
_CORRELATIONS = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.85, 0.9, 0.93, 0.955, 0.975, 0.99])
_STILL_LIKELY = 1.4  # in deviance. With 0, the benchmark's intervals cover 85%.
_RIDGE = 1e-9  # keeps a direction that the data leave open from making a determinant zero
_EXACT = 1e-12  # a residual that is rounding error, whose waves mean nothing


@dataclass(frozen=True)
class Runs:
    points: Ragged
    """The points of each run."""
    curves: Ragged
    """The runs of each curve."""
    is_linked: Flags
    """Whether each run follows on from the one before."""

    @classmethod
    def of(cls, curves: Ragged, suction: Array, residuals: Array, averaged: bool = True) -> "Runs":
        """`suction` ascends along each curve. Readings at one suction stay together, since they have no order."""
        with np.errstate(all="ignore"):
            gaps = np.nan_to_num(np.diff(np.log(suction), prepend=0), posinf=0)
        gaps[curves.starts] = 0
        is_new = np.diff(suction, prepend=-1.0) != 0
        mean_gap = curves.total(gaps) / curves.total(is_new.astype(float)).clip(1)
        is_first = gaps > curves.spread(np.maximum(_WIDE_GAP * mean_gap, _LEAST_WIDE_GAP))
        steps = abs(np.diff(residuals, prepend=0)) * is_new
        steps[curves.starts] = 0
        is_first |= steps > curves.spread(_JUMP * curves.total(steps) / curves.total(is_new.astype(float)).clip(1))
        is_first[curves.starts] = True

        rank = np.arange(len(suction)) - curves.spread(curves.starts)
        rank = rank[np.maximum.accumulate(np.where(is_new | is_first, np.arange(len(rank)), 0))]
        part = rank // curves.spread(_run_length(curves)) if averaged else rank
        opens = is_first | (np.diff(part, prepend=-1) != 0)
        firsts = np.flatnonzero(opens)
        points = Ragged(np.diff(firsts, append=len(suction)))
        return cls(points, Ragged(curves.total(opens.astype(np.intp))), ~is_first[firsts])

    @property
    def links(self) -> Indices:
        return self.curves.total(self.is_linked.astype(np.intp))

    @property
    def is_chained(self) -> Flags:
        chain = np.cumsum(~self.is_linked)
        return np.bincount(chain)[chain] >= _SHORTEST_CHAIN

    def correlation(self, residuals: Array) -> Array:
        """For each curve, between the residuals of linked runs."""
        own = self.points.total(residuals) / np.sqrt(self.points.counts)
        before = np.roll(own, 1)
        together = self.curves.total(np.where(self.is_linked, own * before, 0))
        apart = self.curves.total(np.where(self.is_linked, own**2 + before**2, 0)) / 2
        return together / apart

    def carried(self, values: Array, correlation: Array) -> Array:
        """For each run, its own value and those before it, which fade by the correlation at each link."""
        fading = self.curves.spread(correlation) * self.is_linked
        values, reach = values.copy(), 1
        while reach < self.curves.counts.max():
            values[..., reach:] += fading[reach:] * values[..., :-reach]
            fading[reach:] *= fading[:-reach].copy()
            reach *= 2
        return values


class Scatter(NamedTuple):
    """Each has an entry for each curve."""

    noise: Array
    """The covariance of J'r, for unknowns in which the whole fit's J'J is the identity."""
    variance: Array
    """Of one point's error, or for correlated residuals of one run's."""
    correlation: Array
    """From one run to the next, or 0 where the residuals were taken as independent."""
    degrees: Array
    """Of freedom, with which the variance is known."""
    waviness: Array
    """How clearly the residuals follow each other, in standard errors, even if they are too few to say how closely."""

    def per_point(self, curves: Ragged) -> Array:
        """The correlation from one point to the next, if a run's points were those of an autoregression."""
        return self.correlation ** (1 / _run_length(curves))


def of(block: Block, suction: Array, root: Array, gram: Array, fitted: Any = None) -> Scatter:
    """`root` is that of the whole fit's `covariance.spread`, and `gram` is the block's own.

    `fitted` is how many unknowns this block determines, where that is not to be worked out.
    """
    curves = block.runs
    seen = root.transpose(0, 2, 1) @ by_problem(gram[:-1, :-1]) @ root
    fitted = np.trace(seen, axis1=1, axis2=2) if fitted is None else float(fitted)
    degrees = curves.counts - fitted
    variance = np.where(degrees > 0.01, gram[-1, -1] / degrees, np.inf)
    noise = seen * np.where(degrees > 0.01, variance, 0)[:, None, None]

    runs = Runs.of(curves, suction, block.columns[-1])
    waviness = _waviness(runs, block.columns[-1], fitted)
    if curves.counts.max() > _MOST_RUNS:  # short waves show only between single readings
        waviness = np.fmax(
            waviness, _waviness(Runs.of(curves, suction, block.columns[-1], averaged=False), block.columns[-1], fitted)
        )
    found = Scatter(noise, variance, np.zeros(len(curves)), degrees, np.where(variance > _EXACT**2, waviness, 0))

    wavy = np.flatnonzero((found.waviness > _CLEAR) & (runs.links >= _FEWEST_LINKS) & np.isfinite(gram[-1, -1]))
    if wavy.size:
        rows, own = curves.rows_of(wavy), Ragged(curves.counts[wavy])
        jacobian = sum(
            own.spread(root[wavy, index].T) * column for index, column in enumerate(block.columns[:-1, rows])
        )
        columns = np.vstack([jacobian, block.columns[-1, rows]])
        correlated = _correlated(Runs.of(own, suction[rows], columns[-1]), columns, seen[wavy], variance[wavy])
        for whole, part in zip(found, correlated, strict=False):
            whole[wavy] = part
    return found


def resampled(runs: Runs, residuals: Array, scatter: Scatter, count: int, chance: np.random.Generator) -> Array:
    """`count` rows of errors for one curve: new waves like its own, with its residuals about the runs' means."""
    [correlation], [variance] = scatter.correlation, scatter.variance
    shocks = chance.normal(size=(count, len(runs.points))) * np.sqrt(variance * (1 - correlation**2 * runs.is_linked))
    about_mean = residuals - runs.points.spread(runs.points.total(residuals) / runs.points.counts * runs.is_chained)
    signs = chance.choice([-1.0, 1.0], shocks.shape)
    return runs.points.spread(runs.carried(shocks, scatter.correlation)) + runs.points.spread(signs) * about_mean


def _run_length(curves: Ragged) -> Indices:
    return -(-curves.counts // _MOST_RUNS)


def _waviness(runs: Runs, residuals: Array, fitted: Array) -> Array:
    """The correlation of neighbouring runs, in its standard errors. Each fitted unknown lowers it by about 1/links."""
    return (runs.correlation(residuals) + fitted / (runs.links + 1)) * np.sqrt(runs.links)


def _correlated(runs: Runs, columns: Array, seen: Array, plain_variance: Array) -> tuple[Array, Array, Array, Array]:
    """The first four fields of a `Scatter`. The residuals are the last of the `columns`."""
    every, is_chained = runs.points.total(columns), runs.is_chained
    sums = every * is_chained
    means, lone = sums / runs.points.counts, (every - sums) / np.sqrt(runs.points.counts)
    of_lone = _products(runs, lone, lone)
    fitted_by_lone = np.trace(of_lone[:, :-1, :-1], axis1=1, axis2=2)
    spare = runs.curves.total(is_chained.astype(float)) - np.trace(seen, axis1=1, axis2=2) + fitted_by_lone
    correlation, by_likelihood = _most_likely(runs, means, spare)

    waves = _products(runs, sums[:-1], runs.carried(sums[:-1], correlation))
    waves = waves + waves.transpose(0, 2, 1) - _products(runs, sums[:-1], sums[:-1])
    # A smooth misfit takes smaller steps than an autoregression of its size. So its size is also taken as it stands.
    left_over = runs.curves.total(runs.points.counts * is_chained) - np.trace(waves, axis1=1, axis2=2)
    by_size = runs.curves.total(sums[-1] * means[-1]) / np.maximum(left_over, 1)
    variance = np.maximum(by_likelihood, by_size)

    lone_spare = runs.curves.total((~is_chained).astype(float)) - fitted_by_lone
    lone_variance = np.maximum(of_lone[:, -1, -1] / np.maximum(lone_spare, 1), variance)
    within_runs = seen - _products(runs, sums[:-1], means[:-1]) - of_lone[:, :-1, :-1]
    parts = ((waves, variance), (of_lone[:, :-1, :-1], lone_variance), (within_runs, plain_variance))
    noise = np.sum([part * size[:, None, None] for part, size in parts], axis=0)
    return noise, variance, correlation, spare * (1 - correlation / 2)


def _most_likely(runs: Runs, means: Array, spare: Array) -> tuple[Array, Array]:
    """The correlation and the variance. For each trial, the products of the shocks follow from four sums."""
    linked, before = means * runs.is_linked, np.roll(means, 1, axis=1) * runs.is_linked
    starts = _products(runs, means - linked, means - linked)
    own, mixed, earlier = (_products(runs, *pair) for pair in ((linked, linked), (linked, before), (before, before)))
    links = runs.curves.total((runs.is_linked & runs.is_chained).astype(float))
    trial = _CORRELATIONS[:, None, None, None]
    shocks = starts + (own - trial * (mixed + mixed.transpose(0, 2, 1)) + trial**2 * earlier) / (1 - trial**2)

    normal = shocks[..., :-1, :-1] + _RIDGE * np.eye(len(means) - 1)
    explained = np.linalg.solve(normal, shocks[..., :-1, -1:])[..., 0] * shocks[..., :-1, -1]
    variance = np.maximum(shocks[..., -1, -1] - explained.sum(axis=-1), 1e-300) / spare
    deviance = links * np.log(1 - _CORRELATIONS[:, None] ** 2) + np.linalg.slogdet(normal)[1] + spare * np.log(variance)
    # To take a correlation too low costs far more than to take it too high, so it is the highest that is still likely.
    best = len(_CORRELATIONS) - 1 - (deviance <= deviance.min(axis=0) + _STILL_LIKELY)[::-1].argmax(axis=0)
    return _CORRELATIONS[best], variance[best, np.arange(len(best))]


def _products(runs: Runs, left: Any, right: Any) -> Array:
    """For each curve, the sums over its runs of each row of `left` times each row of `right`."""
    return by_problem(runs.curves.total(left[:, None] * right))
