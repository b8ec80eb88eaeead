"""One air-entry value and one interval from several models' fits of a curve.

Each model gives a normal distribution of ln(AEV), and these are mixed by the models' weights. No model is the truth, so
the textbook weights and quantiles do not hold. The constants here were calibrated on curves of other shapes than the
catalogue's, until the interval held their true value about 95% of the time; `python -m benchmarks.trust` measures it.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from .._core import evidence, statistics
from .._core.results import Fit, model_of
from .._core.types import Array, Flags, Range

_SOFTENING = 1.5  # differences in BIC are divided by this
_FEWEST_EFFECTIVE = 30  # points: what a dense record is worth, however closely its residuals follow each other
_SECOND_MODE_SHOWS = 6.0  # in BIC, which Kass and Raftery (1995) call strong evidence
_SECOND_MODE_COSTS = 4.0  # likewise, beyond its parameters: a mode can sit on a single point
_UNKNOWN_SHAPE = 0.1  # in ln(AEV): the standard deviation between shapes that the data cannot tell apart
_TAIL = 0.08  # of the mixture on each side. Each model's own interval already takes its misfit for noise.
_SAME = 1e-5  # relative, in the sum of squares and in the air-entry value
_NORMAL_REACH = float(special.ndtri((1 + statistics.CONFIDENCE) / 2))
_HALVINGS = 30


def has_air_entry(fits: Sequence[Fit]) -> Flags:
    return np.array([0 < fit.air_entry_value < math.inf for fit in fits])


def copies(fits: Sequence[Fit]) -> Array:
    """For each fit, how many are the same curve written in another way. They share one weight."""
    marks = np.array([(len(fit.free), fit.sse, fit.air_entry_value) for fit in fits])
    return np.maximum(np.isclose(marks[:, None], marks, rtol=_SAME, atol=0).all(axis=2).sum(axis=1), 1)


def scores(fits: Sequence[Fit]) -> Array:
    """BIC for the number of points that the curve is worth. It is infinite for a fit that cannot be judged."""
    points, sizes = fits[0].n_points, np.array([len(fit.free) for fit in fits])
    is_judged = has_air_entry(fits) & (points > sizes + 1)
    if not is_judged.any():
        return np.where(has_air_entry(fits), 0.0, np.inf)
    correlation = min(fits, key=lambda fit: fit.sse).residual_correlation
    effective = min(points, max(points * (1 - correlation) / (1 + correlation), _FEWEST_EFFECTIVE))
    return np.where(is_judged, statistics.bic(np.array([fit.sse for fit in fits]), effective, sizes), np.inf)


def shows_second_mode(fits: Sequence[Fit]) -> Flags:
    """For each fit, whether it has several modes and is clearly better than all that have one."""
    found, has_more = scores(fits), _has_more_modes(fits)
    return has_more & (found < found[~has_more].min(initial=np.inf) - _SECOND_MODE_SHOWS)


def weights(fits: Sequence[Fit]) -> Array:
    shares = special.softmax(-(scores(fits) + _SECOND_MODE_COSTS * _has_more_modes(fits)) / (2 * _SOFTENING))
    shares /= copies(fits)
    return shares / shares.sum()


def air_entry(fits: Sequence[Fit], shares: Array) -> tuple[float, Range]:
    """The mixture's median, and its interval."""
    counted = [fit for fit, share in zip(fits, shares, strict=True) if share > 0]
    low, centre, high = np.log(
        [(fit.air_entry_interval[0], fit.air_entry_value, fit.air_entry_interval[1]) for fit in counted]
    ).T
    deviation = np.hypot(np.maximum(high - centre, centre - low) / _NORMAL_REACH, _UNKNOWN_SHAPE)

    wanted, shares = np.array([_TAIL, 0.5, 1 - _TAIL]), shares[shares > 0]
    lowest, width = (centre - 2 * deviation).min(), np.ptp([centre - 2 * deviation, centre + 2 * deviation])
    quantiles = np.full(3, lowest)
    for _ in range(_HALVINGS):  # all three by bisection
        width /= 2
        quantiles += width * (special.ndtr((quantiles[:, None] + width - centre) / deviation) @ shares < wanted)
    with np.errstate(over="ignore", under="ignore"):
        low, value, high = np.exp(quantiles).tolist()
    return value, evidence.within_reason(low, value, high)


def _has_more_modes(fits: Sequence[Fit]) -> Flags:
    return np.array([model_of(fit).model.modes > 1 for fit in fits])
