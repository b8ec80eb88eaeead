"""Fit one chunk of samples, from raw arrays to results. This is the task that an executor runs."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core.evaluator import Evaluator
from .._core.results import Failure, Fit
from .._core.types import Array, Range
from .._messages.message import Message
from ..generated._model import RESIDUAL
from . import assessment, bootstrap, checks, suction_error
from .assessment import Solved
from .batch import Batch
from .checks import Checked
from .diagnostics import diagnosed
from .objective import Curves, Objective
from .search import search

_REFITS_PER_FIT = 20  # a refit has one start and a good one, so this many cost about as much as a search


@dataclass(frozen=True)
class Settings:
    evaluator: Evaluator
    unit: str
    kind: str
    fixed: dict[str, float]
    bounds: dict[str, Range]
    bootstrap: int = 0
    seed: int = 0
    suction_error: float | None = 0.0
    """None leaves it to each sample."""
    measured: tuple[str, ...] = ()
    """The parameters that are taken from each sample's points."""

    @property
    def cost(self) -> int:
        return 1 + self.bootstrap // _REFITS_PER_FIT

    def objective(self) -> Objective:
        gravimetric = self.kind == "gravimetric"
        choices = {"fixed": self.fixed, "bounds": self.bounds, "at_points": self.measured}
        return Objective.of(self.evaluator, gravimetric=gravimetric, **choices)

    def checked(self, objective: Objective, samples: Sequence[Any]) -> Checked:
        free = objective.space.free
        can_hold_residual = self.evaluator.levels.get(RESIDUAL) in free
        measured = [self.evaluator.measured[name] for name in self.measured]
        return checks.check(samples, self.unit, self.kind, len(free), can_hold_residual, measured)

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Fit | Failure]:
        objective = self.objective()
        checked = self.checked(objective, samples)
        fits: Iterable[Fit | Failure] = ()
        if checked.places.size:
            if self.suction_error:
                weight = suction_error.weights(self.evaluator, objective, checked.batch.rounded(), self.suction_error)
                checked = replace(checked, batch=replace(checked.batch, weight=weight))
            solved = self.solved(objective, checked.batch.rounded())
            fits = results(self, checked.usable(names), checked, solved)
        return checked.merged(names, self.evaluator.name, fits)

    def solved(self, objective: Objective, batch: Batch) -> Solved:
        """The best retention curves, assessed."""
        curves = Curves(objective, batch)
        solved = assessment.of_optimum(self.evaluator, curves, search(objective, batch))
        if self.bootstrap and self.evaluator.has_tangent:
            return bootstrap.with_intervals(self.evaluator, curves, solved, self.bootstrap, self.seed)
        return solved


def results(settings: Settings, names: list[Hashable], checked: Checked, solved: Solved) -> Iterator[Fit | Failure]:
    """A result for each usable sample, with its warnings and remarks."""
    evaluator, given, spread = settings.evaluator, checked.batch, solved.uncertainty
    found = diagnosed(evaluator, checked, solved, settings.kind)
    found.remark(bool(settings.suction_error), "suction_error_allowed_for", share=settings.suction_error)
    every = dict.fromkeys([*evaluator.names, *solved.values])
    errors = dict.fromkeys(every, np.zeros(len(given)))
    errors |= dict(zip(solved.space.free, spread.standard_errors.T, strict=True))

    parameters = by_curve({name: solved.values[name] for name in every})
    standard_errors = by_curve(errors)
    of_scatter = {"residual_correlation": spread.water.per_point(given), "_degrees": spread.water.degrees}
    numbers = by_curve(solved.scores | of_scatter)

    for curve, (name, start, count) in enumerate(zip(names, given.starts.tolist(), given.counts.tolist(), strict=True)):
        if not np.isfinite(solved.solution.sse[curve]):
            yield Failure(name, evaluator.name, Message("model_not_finite"))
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
            measured={name: column[points] for name, column in given.measured.items()},
            _evaluator=evaluator,
            **numbers[curve],
        )


def by_curve(columns: dict[str, Array]) -> list[dict[str, Any]]:
    """A dictionary of plain floats for each curve."""
    return [dict(zip(columns, row, strict=True)) for row in np.transpose(list(columns.values())).tolist()]
