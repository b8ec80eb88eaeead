"""What residuals that run in waves do to the errors of a fit.

The mean errors of chained runs are taken as a first-order autoregression: each is the one before times a correlation,
plus a new *shock*. Lone runs, such as a few dew-point readings, have a variance of their own. So has the noise of the
points about their run's mean.
"""

import numpy as np

from .._core.types import Array
from .runs import Runs

# The trials close up towards 1, where a small change in the correlation makes a large one in the errors.
_TRIALS = np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.85, 0.9, 0.93, 0.955, 0.975, 0.99])
_STILL_LIKELY = 1.4  # in deviance. Chosen by trial: with 0, the benchmark's 95% intervals cover 85%.
_RIDGE = 1e-9  # keeps a direction that the data leave open from making a determinant zero


def of(runs: Runs, columns: Array, normal: Array, plain_variance: Array) -> tuple[Array, Array, Array, Array]:
    """`columns` are the Jacobian J and then the residuals, and `normal` is J'J. The unknowns are a `Scatter`'s.

    `plain_variance` is that of one point, if all were independent. Returns the first four fields of a `Scatter`.
    """
    lengths, is_chained = runs.points.counts, runs.is_chained
    every = runs.points.total(columns)
    chained, lone = every * is_chained, every * ~is_chained / np.sqrt(lengths)
    jacobian, residuals = chained[:-1], chained[-1]

    # The trace of a part of J'J is the number of unknowns that those rows determine.
    of_lone = runs.products(lone[:-1], lone[:-1])
    spare_lone = runs.count(~is_chained) - np.linalg.trace(of_lone)
    spare_chained = runs.count(is_chained) - np.linalg.trace(normal - of_lone)
    correlation, by_likelihood = _most_likely(runs, chained / lengths, spare_chained)

    # J'CJ, where C holds the correlation of each two runs. Both triangles of C include its diagonal.
    triangle = runs.products(jacobian, runs.carried(jacobian, correlation))
    of_waves = triangle + triangle.mT - runs.products(jacobian, jacobian)
    within_runs = normal - of_lone - runs.products(jacobian, jacobian / lengths)

    # A smooth misfit takes smaller steps than an autoregression of its size. So its size is also taken as it stands.
    spare_points = runs.curves.total(lengths * is_chained) - np.linalg.trace(of_waves)
    by_size = runs.curves.total(residuals**2 / lengths) / np.maximum(spare_points, 1)
    variance = np.maximum(by_likelihood, by_size)
    of_lone_alone = runs.curves.total(lone[-1] ** 2) / np.maximum(spare_lone, 1)
    lone_variance = np.maximum(of_lone_alone, variance)  # they are too few to show that they are any better

    noise = of_waves * variance[:, None, None]
    noise += of_lone * lone_variance[:, None, None]
    noise += within_runs * plain_variance[:, None, None]
    degrees = spare_chained * (1 - correlation / 2)  # a rule of thumb: runs that follow each other tell less
    return noise, variance, correlation, degrees


def _most_likely(runs: Runs, means: Array, spare: Array) -> tuple[Array, Array]:
    """The correlation and the variance of each curve, by restricted maximum likelihood.

    That allows for the part of each wave which the fit itself has taken up. Arrays here are by trial and then by curve.
    """
    # Fit the shocks of the residuals by those of the Jacobian, which is generalised least squares.
    products = _products_of_shocks(runs, means)
    normal = products[..., :-1, :-1] + _RIDGE * np.eye(len(means) - 1)
    target, squares = products[..., :-1, -1:], products[..., -1, -1]
    explained = (np.linalg.solve(normal, target) * target).sum(axis=(-2, -1))
    variance = np.maximum(squares - explained, 1e-300) / spare

    links = runs.count(runs.is_linked & runs.is_chained)
    log_determinants = links * np.log(1 - _TRIALS[:, None] ** 2) + np.linalg.slogdet(normal)[1]
    deviance = log_determinants + spare * np.log(variance)

    # To take a correlation too low costs far more than to take it too high, so it is the highest that is still likely.
    is_ruled_out = deviance > deviance.min(axis=0) + _STILL_LIKELY
    correlation = np.where(is_ruled_out, 0, _TRIALS[:, None]).max(axis=0)
    trial = np.searchsorted(_TRIALS, correlation)
    return correlation, variance[trial, np.arange(len(trial))]


def _products_of_shocks(runs: Runs, means: Array) -> Array:
    """With a correlation c, a linked run's shock is (own - c*before)/sqrt(1 - c**2). Any other's is its own mean.

    The product is multiplied out, so that the sums over the runs are taken once for all the trials.
    """
    first, own = means * ~runs.is_linked, means * runs.is_linked
    before = np.roll(means, 1, axis=1) * runs.is_linked
    mixed = runs.products(own, before)
    c = _TRIALS[:, None, None, None]
    of_linked = runs.products(own, own) - c * (mixed + mixed.mT) + c**2 * runs.products(before, before)
    return runs.products(first, first) + of_linked / (1 - c**2)
