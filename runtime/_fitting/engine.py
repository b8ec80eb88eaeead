"""Fit one chunk of samples, from raw arrays to results. This is the task that an executor runs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core import evidence, statistics
from .._core.evaluator import Evaluator
from .._core.results import Failure, Fit
from .._core.types import Array, Range
from .._solver.solution import Solution
from ..generated._model import RESIDUAL
from . import bootstrap, checks, modes, uncertainty
from .batch import Batch
from .checks import Checked
from .diagnostics import Findings
from .objective import Curves, Objective
from .scatter import Scatter
from .search import search
from .space import Space
from .uncertainty import Uncertainty

_KEPT_BITS = 43  # of a float's 53. A change of unit leaves its rounding error in the others.
_REFITS_PER_FIT = 20  # a refit has one start and a good one, so this many cost about as much as a search
_WHOLLY_OPEN = 50.0  # a half-width in ln(AEV), at which the data do not determine it at all

Interval = tuple[str, Range]
"""The method, and the interval of the air-entry value."""


@dataclass(frozen=True)
class Settings:
    evaluator: Evaluator
    unit: str
    kind: str
    fixed: dict[str, float]
    bounds: dict[str, Range]
    bootstrap: int = 0
    seed: int = 0

    @property
    def cost(self) -> int:
        return 1 + self.bootstrap // _REFITS_PER_FIT

    def objective(self) -> Objective:
        gravimetric = self.kind == "gravimetric"
        return Objective.of(self.evaluator, gravimetric=gravimetric, fixed=self.fixed, bounds=self.bounds)

    def checked(self, space: Space, samples: Sequence[Any]) -> Checked:
        advice = ", or hold one with --fix residual=0" if self.evaluator.levels.get(RESIDUAL) in space.free else ""
        return checks.check(samples, self.unit, self.kind, len(space.free), advice)

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Fit | Failure]:
        objective = self.objective()
        checked = self.checked(objective.space, samples)
        fits: Iterable[Fit | Failure] = ()
        if checked.places.size:
            batch = rounded(checked.batch)
            solved = assessed(self, objective, batch, search(objective, batch))
            fits = results(self, checked.usable(names), checked, solved, findings(self, checked, solved))
        return checked.merged(names, self.evaluator.name, fits)


@dataclass(frozen=True)
class Solved:
    """The numbers of a whole batch. Each array has an entry for each curve."""

    space: Space
    solution: Solution
    values: dict[str, Array]
    scores: dict[str, Array]
    """The air-entry value, and the measures of the misfit in water content."""
    uncertainty: Uncertainty
    intervals: list[Interval]


def rounded(given: Batch) -> Batch:
    """So that a result does not depend on the unit of its input, even to the last digit."""

    def shortened(values: Array) -> Array:
        fraction, exponent = np.frexp(values)
        return np.ldexp(np.rint(fraction * 2.0**_KEPT_BITS), exponent - _KEPT_BITS)

    return replace(given, suction=shortened(given.suction), water=shortened(given.water))


@np.errstate(all="ignore")
def assessed(settings: Settings, objective: Objective, batch: Batch, found: Solution) -> Solved:
    """The optimum with its scores and its uncertainty."""
    evaluator, space = settings.evaluator, objective.space
    x = modes.coarse_first(evaluator.model.mirror, space, found.x)
    blocks, linear = Curves(objective, batch).linearise(x)
    solution = replace(found, x=x, linear=linear)
    values = space.solved(solution)
    unknowns, [water] = uncertainty.of_unknowns(blocks, [batch.suction])
    spread = uncertainty.of_parameters(evaluator, space, x, values, unknowns, water)
    own_scores = scores(evaluator, batch, values, solution.sse, len(space.free))
    solved = Solved(space, solution, values, own_scores, spread, linearised(own_scores, spread))
    if settings.bootstrap and evaluator.has_tangent:
        _bootstrap(settings, objective, batch, solved)
    return solved


def scores(evaluator: Evaluator, batch: Batch, values: dict[str, Array], sse: Array, size: int) -> dict[str, Array]:
    """`size` is the number of the curve's free parameters."""
    deviations = batch.water - batch.spread(batch.mean(batch.water))
    air_entry = evaluator.call("air_entry_value", values) if evaluator.has_tangent else np.full(len(batch), np.nan)
    return {
        "air_entry_value": air_entry,
        "sse": sse,
        "rmse": np.sqrt(sse / batch.total_weight),
        "r_squared": 1 - sse / batch.total(batch.weighted(deviations**2)),
        "aicc": statistics.aicc(sse, batch.counts, size),
        "bic": statistics.bic(sse, batch.counts, size),
    }


def linearised(scores: dict[str, Array], spread: Uncertainty) -> list[Interval]:
    air_entry = scores["air_entry_value"]
    ends = np.transpose([air_entry * np.exp(side * spread.reach) if side else air_entry for side in (-1, 0, 1)])
    return [("linearised", evidence.within_reason(*own)) for own in ends.tolist()]


def _bootstrap(settings: Settings, objective: Objective, batch: Batch, solved: Solved) -> None:
    """Refits would not move along a direction that the data leave open, so such a curve keeps its interval."""
    for curve in np.flatnonzero((solved.uncertainty.reach < _WHOLLY_OPEN) & np.isfinite(solved.solution.sse)).tolist():
        points = batch.take(np.array([curve]))
        parameters = {name: float(values[curve]) for name, values in solved.values.items()}
        own = Scatter(*(field[curve : curve + 1] for field in solved.uncertainty.water))
        low, high = bootstrap.interval(
            settings.evaluator, objective, points, parameters, own, settings.bootstrap, settings.seed
        )
        value = float(solved.scores["air_entry_value"][curve])
        solved.intervals[curve] = ("bootstrap", evidence.within_reason(low, value, high))


@np.errstate(all="ignore")
def findings(settings: Settings, checked: Checked, solved: Solved) -> Findings:
    evaluator, space, batch = settings.evaluator, solved.space, checked.batch
    found = Findings(len(batch))
    found.about_wet_end(evaluator, space, batch, solved.values)
    found.about_data(batch, checked.left_out, settings.kind)
    found.about_solver(solved.solution)
    if settings.kind == "gravimetric":
        found.about_capped_water(space, batch)
    found.about_curve(evaluator, batch, solved.values)
    found.about_misfit(batch, solved.scores["rmse"], solved.uncertainty.water)
    if evaluator.has_tangent:
        found.about_air_entry(batch, solved.scores["air_entry_value"], solved.uncertainty)
    found.about_parameters(space, solved.solution, solved.values, solved.uncertainty)
    return found


def results(
    settings: Settings, names: list[Hashable], checked: Checked, solved: Solved, found: Findings
) -> Iterator[Fit | Failure]:
    evaluator, given, spread = settings.evaluator, checked.batch, solved.uncertainty
    every = dict.fromkeys([*evaluator.names, *solved.values])
    errors = dict.fromkeys(every, np.zeros(len(given)))
    errors |= dict(zip(solved.space.free, spread.standard_errors.T, strict=True))

    parameters = by_curve({name: solved.values[name] for name in every})
    standard_errors = by_curve(errors)
    of_scatter = {"residual_correlation": spread.water.per_point(given), "_degrees": spread.water.degrees}
    numbers = by_curve(solved.scores | of_scatter)

    for curve, (name, start, count) in enumerate(zip(names, given.starts.tolist(), given.counts.tolist(), strict=True)):
        if not np.isfinite(solved.solution.sse[curve]):
            yield Failure(name, evaluator.name, "the model is not finite at these suctions")
            continue
        points = slice(start, start + count)
        is_weighted = given.weight is not None and (given.weight[points] != 1).any()
        method, interval = solved.intervals[curve]
        yield Fit(
            sample=name,
            model=evaluator.name,
            parameters=parameters[curve],
            standard_errors=standard_errors[curve],
            air_entry_interval=interval,
            interval_method=method,
            warnings=found.warnings[curve],
            remarks=found.remarks[curve],
            free=solved.space.free,
            covariance=spread.covariance[curve],
            suction=given.suction[points],
            water=given.water[points],
            weights=given.weight[points] if given.weight is not None and is_weighted else None,
            kind=settings.kind,
            _evaluator=evaluator,
            **numbers[curve],
        )


def by_curve(columns: dict[str, Array]) -> list[dict[str, Any]]:
    """A dictionary of plain floats for each curve."""
    return [dict(zip(columns, row, strict=True)) for row in np.transpose(list(columns.values())).tolist()]
