"""The errors of a fit whose residuals may drift, worked out for one curve with dense matrices."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy import linalg, signal

TRIALS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.85, 0.9, 0.93, 0.955, 0.975, 0.99)


class Expected(NamedTuple):
    covariance: np.ndarray
    variance: float
    correlation: float
    degrees: float
    waviness: float


def chains_of(suction, residuals, length):
    """Each chain is a list of runs, and each run a list of points. The suctions are positive and all differ."""
    gaps, steps = np.diff(np.log(suction)), np.abs(np.diff(residuals))
    breaks = (gaps > max(3 * gaps.sum() / len(suction), 0.4)) | (steps > 6 * steps.sum() / len(suction))
    pieces = np.split(np.arange(len(suction)), np.flatnonzero(breaks) + 1)
    return [[list(run) for _, run in itertools.groupby(piece, lambda point: point // length)] for piece in pieces]


def waviness_of(chains, residuals, unknowns):
    """The lag-one correlation of the runs in its standard errors, and the number of links."""
    scaled = [[residuals[run].sum() / math.sqrt(len(run)) for run in chain] for chain in chains]
    before, after = np.transpose([pair for chain in scaled for pair in itertools.pairwise(chain)])
    correlation = 2 * before @ after / (before @ before + after @ after)
    return (correlation + unknowns / (len(after) + 1)) * math.sqrt(len(after)), len(after)


def restricted_likelihood(design, means, correlations, spare):
    """The deviance and the variance, by generalised least squares."""
    inverse = np.linalg.inv(correlations)
    information = design.T @ inverse @ design
    left = means - design @ np.linalg.solve(information, design.T @ inverse @ means)
    variance = left @ inverse @ left / spare
    return np.linalg.slogdet(correlations)[1] + np.linalg.slogdet(information)[1] + spare * np.log(variance), variance


def by_dense_matrices(suction, jacobian, residuals):
    count, unknowns = jacobian.shape
    estimator = np.linalg.pinv(jacobian)
    hat = jacobian @ estimator
    plain = residuals @ residuals / (count - unknowns)
    chains = chains_of(suction, residuals, math.ceil(count / 48))
    waviness, links = waviness_of(chains, residuals, unknowns)
    waviness = max(waviness, waviness_of(chains_of(suction, residuals, 1), residuals, unknowns)[0])
    if waviness <= 2.5 or links < 19:
        return Expected(plain * estimator @ estimator.T, plain, 0, count - unknowns, waviness)

    def membership(chains):
        """A row for each run, with 1 for its points."""
        return np.array([np.isin(range(count), run) for chain in chains for run in chain], float).reshape(-1, count)

    long = [chain for chain in chains if len(chain) >= 3]
    chained, lone = membership(long), membership([chain for chain in chains if len(chain) < 3])
    averaging = np.linalg.pinv(chained.T)
    onto_chained, onto_lone = chained.T @ averaging, np.linalg.pinv(lone) @ lone
    fitted_by_lone = np.trace(onto_lone @ hat)
    spare = len(chained) - (unknowns - fitted_by_lone)

    matrices = {c: linalg.block_diag(*(linalg.toeplitz(c ** np.arange(len(chain))) for chain in long)) for c in TRIALS}
    tried = {c: restricted_likelihood(averaging @ jacobian, averaging @ residuals, matrices[c], spare) for c in TRIALS}
    least = min(deviance for deviance, _ in tried.values())
    correlation = max(c for c, (deviance, _) in tried.items() if deviance <= least + 1.4)

    waves = chained.T @ matrices[correlation] @ chained
    by_size = residuals @ onto_chained @ residuals / max(np.trace(waves - hat @ waves), 1)
    variance = max(tried[correlation][1], by_size)
    lone_variance = max(residuals @ onto_lone @ residuals / max(len(lone) - fitted_by_lone, 1), variance)
    errors = variance * waves + lone_variance * onto_lone + plain * (np.eye(count) - onto_chained - onto_lone)
    return Expected(estimator @ errors @ estimator.T, variance, correlation, spare * (1 - correlation / 2), waviness)


def drift(chance, count, correlation):
    return signal.lfilter([1], [1, -correlation], chance.normal(size=count))
