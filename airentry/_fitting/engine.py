"""Fit one chunk of samples, from raw arrays to results. This is the task that an executor runs."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core import statistics
from .._core.evaluator import Evaluator
from .._core.results import Failure, Fit
from .._core.types import Array, Range
from .._solver.solution import Solution
from ..generated._model import RESIDUAL
from . import bootstrap, checks, modes, uncertainty
from .batch import Batch
from .checks import Checked
from .diagnostics import Warnings
from .objective import Objective
from .search import search
from .uncertainty import Uncertainty

_KEPT_BITS = 43  # of a float's 53. A change of unit leaves its rounding error in the others.
_WHOLLY_OPEN = 50.0  # a half-width in ln(AEV), at which the data do not determine it at all


@dataclass(frozen=True)
class Settings:
    evaluator: Evaluator
    unit: str
    kind: str
    fixed: dict[str, float]
    bounds: dict[str, Range]
    bootstrap: int = 0
    seed: int = 0

    def objective(self) -> Objective:
        gravimetric = self.kind == "gravimetric"
        return Objective.of(self.evaluator, gravimetric=gravimetric, fixed=self.fixed, bounds=self.bounds)


@dataclass(frozen=True)
class _Solved:
    """The numbers of a whole batch. Each array has an entry for each curve."""

    objective: Objective
    batch: Batch
    solution: Solution
    values: dict[str, Array]
    air_entry: Array
    uncertainty: Uncertainty


def fit_chunk(settings: Settings, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Fit | Failure]:
    objective = settings.objective()
    free = objective.space.free
    advice = ", or hold one with --fix residual=0" if settings.evaluator.levels.get(RESIDUAL) in free else ""
    checked = checks.check(samples, settings.unit, settings.kind, len(free), advice)
    outcomes: dict[int, Fit | Failure] = {
        place: Failure(names[place], settings.evaluator.name, cause) for place, cause in checked.errors.items()
    }
    if places := checked.places.tolist():
        solved = _solve(settings.evaluator, objective, checked.batch)
        fits = _results(settings, [names[place] for place in places], checked, solved)
        outcomes.update(zip(places, fits, strict=True))
    return [outcomes[place] for place in range(len(names))]


def _solve(evaluator: Evaluator, objective: Objective, given: Batch) -> _Solved:
    batch = replace(given, suction=_rounded(given.suction), water=_rounded(given.water))
    solution = modes.coarse_first(evaluator.model.mirror, objective, batch, search(objective, batch))
    values = objective.space.solved(solution)
    with np.errstate(all="ignore"):
        spread = uncertainty.linearised(evaluator, objective.space, solution, values, batch.counts)
        air_entry = evaluator.call("air_entry_value", values) if evaluator.has_tangent else np.full(len(batch), np.nan)
    return _Solved(objective, batch, solution, values, air_entry, spread)


def _rounded(values: Array) -> Array:
    """So that a result does not depend on the unit of its input, even to the last digit."""
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.rint(fraction * 2.0**_KEPT_BITS), exponent - _KEPT_BITS)


def _results(settings: Settings, names: list[Hashable], checked: Checked, solved: _Solved) -> Iterator[Fit | Failure]:
    evaluator, space, given = settings.evaluator, solved.objective.space, checked.batch
    errors = dict.fromkeys(evaluator.names, np.zeros(len(given)))
    errors |= dict(zip(space.free, solved.uncertainty.standard_errors.T, strict=True))

    parameters = _by_curve({name: solved.values[name] for name in evaluator.names})
    standard_errors = _by_curve(errors)
    scores = _by_curve(_scores(solved))
    intervals = _intervals(settings, solved, parameters)
    warnings = _warnings(settings, checked, solved)

    for curve, (name, start, count) in enumerate(zip(names, given.starts.tolist(), given.counts.tolist(), strict=True)):
        if not np.isfinite(scores[curve]["sse"]):
            yield Failure(name, evaluator.name, "the model is not finite at these suctions")
            continue
        points = slice(start, start + count)
        is_weighted = given.weight is not None and (given.weight[points] != 1).any()
        method, interval = intervals[curve]
        yield Fit(
            sample=name,
            model=evaluator.name,
            parameters=parameters[curve],
            standard_errors=standard_errors[curve],
            air_entry_interval=interval,
            interval_method=method,
            warnings=warnings[curve],
            free=space.free,
            covariance=solved.uncertainty.covariance[curve],
            suction=given.suction[points],
            water=given.water[points],
            weights=given.weight[points] if given.weight is not None and is_weighted else None,
            kind=settings.kind,
            _evaluator=evaluator,
            **scores[curve],
        )


def _by_curve(columns: dict[str, Array]) -> list[dict[str, Any]]:
    """A dictionary of plain floats for each curve."""
    return [dict(zip(columns, row, strict=True)) for row in np.transpose(list(columns.values())).tolist()]


def _scores(solved: _Solved) -> dict[str, Array]:
    batch, sse = solved.batch, solved.solution.sse
    size = len(solved.objective.space.free)
    deviations = batch.water - batch.spread(batch.mean(batch.water))
    with np.errstate(all="ignore"):
        return {
            "air_entry_value": solved.air_entry,
            "sse": sse,
            "rmse": np.sqrt(sse / batch.total_weight),
            "r_squared": 1 - sse / batch.total(batch.weighted(deviations**2)),
            "aicc": statistics.aicc(sse, batch.counts, size),
            "bic": statistics.bic(sse, batch.counts, size),
        }


def _intervals(settings: Settings, solved: _Solved, parameters: list[dict[str, float]]) -> list[tuple[str, Range]]:
    """For each curve, the method and the interval of the air-entry value."""
    reach = solved.uncertainty.reach
    with np.errstate(all="ignore"):
        lows, highs = solved.air_entry * np.exp(-reach), solved.air_entry * np.exp(reach)
    intervals = [("linearised", ends) for ends in zip(lows.tolist(), highs.tolist(), strict=True)]
    if settings.bootstrap and settings.evaluator.has_tangent:
        # Refits would not move along a direction that the data leave open, and so would hide it.
        for curve in np.flatnonzero((reach < _WHOLLY_OPEN) & np.isfinite(solved.solution.sse)).tolist():
            points = solved.batch.take(np.array([curve]))
            ends = bootstrap.interval(
                settings.evaluator, solved.objective, points, parameters[curve], settings.bootstrap, settings.seed
            )
            intervals[curve] = ("bootstrap", ends)
    return intervals


def _warnings(settings: Settings, checked: Checked, solved: _Solved) -> list[list[str]]:
    space = solved.objective.space
    warnings = Warnings(len(checked.batch))
    warnings.about_wet_end(settings.evaluator, space, checked.batch, solved.values)
    warnings.about_data(checked.batch, checked.left_out, settings.kind)
    warnings.about_solver(solved.solution)
    if settings.kind == "gravimetric":
        warnings.about_capped_water(space, checked.batch)
    warnings.about_parameters(space, solved.solution, solved.values, solved.uncertainty)
    warnings.about_curve(settings.evaluator, checked.batch, solved.values)
    if settings.evaluator.has_tangent:
        warnings.about_air_entry(checked.batch, solved.air_entry, solved.uncertainty)
    return warnings.by_curve
