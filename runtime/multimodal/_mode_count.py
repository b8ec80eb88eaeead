"""How many modes the data support. Straight segments cannot tell: the rounded knee of one mode also takes several.

Sums of one, two and more modes are fitted, and a further mode is accepted where it lowers the BIC.
"""

from typing import NamedTuple

import numpy as np

from .._core import statistics
from .._core.types import Array, Flags, Indices
from .._fitting.objective import Curves
from .._fitting.runs import Runs
from ._jumps import DENSE
from ._least_squares import LeastSquares, Optima, free_parameters

_MOST_MODES = 4  # the paper's soils have up to three
_SPARE_POINTS = 3  # beyond the parameters: with fewer, any sum of modes passes through nearly every point

# A further mode must explain more than these, which are shares of the saturated water content.
_RESOLUTION = 0.003  # about what a balance resolves
_DRIFT = 0.007  # about how far a dense record strays: by drift, and by the offset between two instruments

# Our own rules for dense records. `python -m benchmarks.methods multimodal` shows how they do.
_WAVY = 0.5  # between neighbouring residuals: nearly three standard errors in the shortest dense record
_FEWEST_INDEPENDENT = 20  # a missing mode makes waves too, and must not argue away the readings that show it
_MOST_INDEPENDENT = 60  # with more, any slight flaw in the shape of a mode would earn another


class _Readings(NamedTuple):
    """What each curve's readings can show."""

    is_wavy: Flags
    independent: Array
    """How many independent readings they are worth."""
    floor: Array
    """The sum of squares that no mode need explain."""

    def bic(self, sse: Array | float, free: Array | int) -> Array:
        return statistics.bic(sse + self.floor, self.independent, free)


def supported(fits: LeastSquares, threshold: float) -> Indices:
    """The number of modes for each curve."""
    size = len(fits.curves)
    modes = np.ones(size, dtype=np.intp)
    best_sse, best_free = np.full(size, np.inf), np.zeros(size)
    undecided = np.arange(size)
    for count in range(1, _MOST_MODES + 1):
        free = free_parameters(fits.evaluator, count)
        undecided = undecided[fits.curves.counts[undecided] >= free + _SPARE_POINTS]
        if not undecided.size:
            break
        optima = fits.optima(count, undecided)
        readings = _judged(optima)
        bic = readings.bic(optima.solution.sse, free)
        bic_with_fewer = readings.bic(best_sse[undecided], best_free[undecided])

        is_better = bic < bic_with_fewer
        improved = undecided[is_better]
        modes[improved] = np.maximum(optima.count_without_slivers(threshold)[is_better], 1)
        best_sse[improved], best_free[improved] = optima.solution.sse[is_better], free

        # Two modes may suit a dense record of three no better than one does, so waves are a reason to go on too.
        is_promising = is_better | readings.is_wavy
        bic_if_next_is_exact = readings.bic(0.0, free_parameters(fits.evaluator, count + 1))
        can_improve = bic_if_next_is_exact < np.where(is_better, bic, bic_with_fewer)
        undecided = undecided[is_promising & can_improve]
    return modes


@np.errstate(all="ignore")
def _judged(optima: Optima) -> _Readings:
    """Readings whose residuals follow each other in waves say less than as many independent ones would."""
    curves = optima.curves
    [block], _ = Curves(optima.objective, curves).linearise(optima.solution.x)
    residuals = block.columns[-1]
    runs = Runs.of(curves, curves.suction, residuals, averaged=False)
    correlation = np.nan_to_num(runs.correlation(residuals))
    is_wavy = (runs.links >= DENSE) & (correlation > _WAVY)

    in_waves = curves.counts * (1 - correlation) / (1 + correlation)  # the effective size of an autoregression
    independent = np.where(is_wavy, np.maximum(in_waves, _FEWEST_INDEPENDENT), curves.counts)
    error = np.where(is_wavy, _DRIFT, _RESOLUTION) * curves.greatest(curves.water)
    return _Readings(is_wavy, np.minimum(independent, _MOST_INDEPENDENT), floor=curves.counts * error**2)
