"""From an optimum to its scores, its uncertainty and its interval. Every kind of fit is assessed here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._core import evidence, statistics
from .._core.evaluator import Evaluator
from .._core.types import Array, Range
from .._solver.covariance import Spread
from .._solver.problems import Problems
from .._solver.solution import Solution
from . import modes, uncertainty
from .batch import Batch
from .objective import Curves
from .scatter import Scatter
from .space import Space
from .uncertainty import Uncertainty


@dataclass(frozen=True)
class Solved:
    """The numbers of a whole batch. Each array has an entry for each curve."""

    space: Space
    solution: Solution
    values: dict[str, Array]
    scores: dict[str, Array]
    """The air-entry value, and the measures of the misfit in water content."""
    uncertainty: Uncertainty
    intervals: list[tuple[str, Range]]
    """The method, and the interval of the air-entry value."""


@np.errstate(all="ignore")
def of_optimum(
    evaluator: Evaluator, curves: Curves, found: Solution, whole: Problems | None = None, orders: Sequence[Array] = ()
) -> Solved:
    """Where more was fitted, `whole` has the residuals of the `curves` first, and each further kind has an order."""
    x = modes.coarse_first(evaluator.model.mirror, curves.objective.space, found.x)
    blocks, linear = (whole or curves).linearise(x)
    unknowns, scatters = uncertainty.of_unknowns(blocks, [curves.batch.suction, *orders])
    sse = found.sse if whole is None else curves.batch.total(blocks[0].columns[-1] ** 2)
    return assessed(evaluator, curves, replace(found, x=x, linear=linear), sse, unknowns, scatters[0])


@np.errstate(all="ignore")
def assessed(
    evaluator: Evaluator, curves: Curves, solution: Solution, sse: Array, unknowns: Spread, water: Scatter
) -> Solved:
    """`sse` and `water` are of the misfit in water content, and `unknowns` is the spread of the solver's unknowns."""
    space, batch = curves.objective.space, curves.batch
    values = space.solved(solution) | batch.measured_at_wettest
    errors = uncertainty.of_parameters(evaluator, space, solution.x, values, unknowns, water)
    air_entry = evaluator.call("air_entry_value", values) if evaluator.has_tangent else np.full(len(batch), np.nan)
    free_in_curve = sum(name in evaluator.names for name in space.free)
    scores = {"air_entry_value": air_entry, **_measures_of_misfit(batch, sse, free_in_curve)}

    ends = np.transpose([air_entry * np.exp(-errors.reach), air_entry, air_entry * np.exp(errors.reach)])
    intervals = [("linearised", evidence.within_reason(*own)) for own in ends.tolist()]
    return Solved(space, solution, values, scores, errors, intervals)


def _measures_of_misfit(batch: Batch, sse: Array, free: int) -> dict[str, Array]:
    deviations = batch.water - batch.spread(batch.mean(batch.water))
    return {
        "sse": sse,
        "rmse": np.sqrt(sse / batch.total_weight),
        "r_squared": 1 - sse / batch.total(batch.weighted(deviations**2)),
        "aicc": statistics.aicc(sse, batch.counts, free),
        "bic": statistics.bic(sse, batch.counts, free),
    }
