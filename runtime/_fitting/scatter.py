"""How a curve's residuals scatter: each by itself, or in long waves, as those of a dense record do.

Waves leave the best parameters nearly as they were, but make them far less certain. Residuals count as independent
unless those of neighbouring `runs` clearly follow each other, and then `waves` works out the errors.
"""

from typing import NamedTuple

import numpy as np

from .._core.types import Array, Indices
from .._solver.covariance import by_problem
from .._solver.problems import Block
from .._solver.ragged import Ragged
from . import waves
from .runs import Runs, run_length

_CLEAR = 2.5  # standard errors: independent noise shows as much correlation about once in a hundred curves
_FEWEST_LINKS = 19  # as twenty runs have. Even then a correlation has a standard error of 1/sqrt(19), or 0.23.
_NONE_TO_SPARE = 0.01  # degrees of freedom. A block's share of the unknowns is a fraction, so they are seldom just 0.
_EXACT = 1e-12  # a residual that is rounding error, whose waves mean nothing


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
        return self.correlation ** (1 / run_length(curves))


def of(block: Block, suction: Array, root: Array, gram: Array, is_whole_fit: bool) -> Scatter:
    """`root` is that of the whole fit's `covariance.spread`, and `gram` is the block's own."""
    curves, residuals, sse = block.runs, block.columns[-1], gram[-1, -1]
    normal = root.transpose(0, 2, 1) @ by_problem(gram[:-1, :-1]) @ root
    # How many of the unknowns this block determines.
    fitted = float(root.shape[1]) if is_whole_fit else np.trace(normal, axis1=1, axis2=2)
    degrees = curves.counts - fitted
    has_spare = degrees > _NONE_TO_SPARE
    variance = np.where(has_spare, sse / degrees, np.inf)
    noise = normal * np.where(has_spare, variance, 0)[:, None, None]

    runs = Runs.of(curves, suction, residuals)
    waviness = _waviness(runs, residuals, fitted)
    if run_length(curves).max() > 1:  # short waves show only between single readings
        readings = Runs.of(curves, suction, residuals, averaged=False)
        waviness = np.fmax(waviness, _waviness(readings, residuals, fitted))
    waviness = np.where(variance > _EXACT**2, waviness, 0)

    correlation = np.zeros(len(curves))
    wavy = np.flatnonzero((waviness > _CLEAR) & (runs.links >= _FEWEST_LINKS) & np.isfinite(sse))
    if wavy.size:
        own_runs, columns = _of_curves(wavy, block, suction, root)
        found = waves.of(own_runs, columns, normal[wavy], variance[wavy])
        noise[wavy], variance[wavy], correlation[wavy], degrees[wavy] = found
    return Scatter(noise, variance, correlation, degrees, waviness)


def resampled(runs: Runs, residuals: Array, scatter: Scatter, count: int, chance: np.random.Generator) -> Array:
    """`count` rows of errors for one curve: new waves like its own, with its residuals about the runs' means."""
    [correlation], [variance] = scatter.correlation, scatter.variance
    shock_size = np.sqrt(variance * (1 - correlation**2 * runs.is_linked))
    shocks = chance.normal(size=(count, len(runs.points))) * shock_size
    new_waves = runs.points.spread(runs.carried(shocks, scatter.correlation))

    old_waves = runs.points.spread(runs.points.total(residuals) / runs.points.counts * runs.is_chained)
    signs = runs.points.spread(chance.choice([-1.0, 1.0], shocks.shape))
    return new_waves + signs * (residuals - old_waves)


def _waviness(runs: Runs, residuals: Array, fitted: Array | float) -> Array:
    """The correlation of neighbouring runs, in its standard errors. Each fitted unknown lowers it by about 1/links."""
    return (runs.correlation(residuals) + fitted / (runs.links + 1)) * np.sqrt(runs.links)


def _of_curves(chosen: Indices, block: Block, suction: Array, root: Array) -> tuple[Runs, Array]:
    """The runs and the columns of these curves alone, with J @ root in place of the Jacobian J."""
    curves, rows = Ragged(block.runs.counts[chosen]), block.runs.rows_of(chosen)
    *jacobian, residuals = block.columns[:, rows]
    terms = (column * curves.spread(root[chosen, unknown].T) for unknown, column in enumerate(jacobian))
    return Runs.of(curves, suction[rows], residuals), np.vstack([sum(terms), residuals])
