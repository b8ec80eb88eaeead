"""Fit one chunk of samples from raw arrays to results. This is the task that an executor runs."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._catalogue import LEVELS, Evaluator
from .._result import Failure, FitResult
from ..generated._types import Array
from . import samples, uncertainty
from .batch import Batch
from .diagnostics import Warnings
from .objective import Objective
from .search import search
from .solver import Solution, minimise
from .space import Range, Space, Values

_OPEN = 50.0  # an interval of ln(AEV) so wide that the data do not determine it at all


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
        evaluator = self.evaluator
        space = Space(
            evaluator.declared, evaluator.scaled, np.inf if self.kind == "gravimetric" else 1.0, self.fixed, self.bounds
        )
        return Objective(space, getattr(evaluator.module, evaluator.model.gives), evaluator.module.value_and_gradient)


def fit_chunk(settings: Settings, names: Sequence[Hashable], data: Sequence[Any]) -> list[FitResult | Failure]:
    objective = settings.objective()
    checked = samples.check(data, settings.unit, settings.kind, len(objective.space.free))
    good = [index for index in range(len(names)) if index not in checked.errors]
    fitted = iter(
        _fit(settings, objective, checked.batch, [(names[index], checked.left_out[index]) for index in good])
        if good
        else ()
    )
    return [
        Failure(name, settings.evaluator.name, checked.errors[index]) if index in checked.errors else next(fitted)
        for index, name in enumerate(names)
    ]


def _fit(
    settings: Settings, objective: Objective, given: Batch, labels: list[tuple[Hashable, int]]
) -> list[FitResult | Failure]:
    evaluator, space = settings.evaluator, objective.space
    batch = Batch(_rounded(given.suction), _rounded(given.water), given.weight, given.counts)
    solution = _coarse_mode_first(evaluator, objective, batch, search(objective, batch))
    values = _values(space, solution)
    counts, size, sse = batch.counts, len(space.free), solution.sse

    with np.errstate(all="ignore"):
        spread = uncertainty.linearised(evaluator, space, solution, counts, values)
        air_entry = evaluator.call("air_entry_value", values) if evaluator.has_tangent else np.full(len(batch), np.nan)
        reach = uncertainty.student(counts - size) * spread.log_air_entry_error
        likelihood = counts * np.log(np.maximum(sse, 1e-300) / counts)
        scores = {
            "air_entry_value": air_entry,
            "sse": sse,
            "rmse": np.sqrt(sse / batch.total(batch.weighted(np.ones_like(batch.water)))),
            "r_squared": 1
            - sse / batch.total(batch.weighted((batch.water - batch.spread(batch.mean(batch.water))) ** 2)),
            "aicc": np.where(counts > size + 1, likelihood + 2 * size * counts / (counts - size - 1), np.inf),
            "bic": likelihood + size * np.log(counts),
        }
        intervals = list(zip((air_entry * np.exp(-reach)).tolist(), (air_entry * np.exp(reach)).tolist(), strict=True))
    warnings = Warnings(len(batch))
    warnings.about_data(given, np.array([left_out for _, left_out in labels]), settings.kind)
    warnings.about_parameters(space, solution, values, spread)
    if evaluator.has_tangent:
        warnings.about_air_entry(given, air_entry, reach)

    results: list[FitResult | Failure] = []
    errors = np.zeros((len(batch), len(values)))
    errors[:, [list(values).index(name) for name in space.free]] = spread.standard_errors
    rows = zip(
        *(np.transpose(table).tolist() for table in (list(values.values()), errors.T, list(scores.values()))),
        strict=True,
    )
    for index, (parameter_row, error_row, score_row) in enumerate(rows):
        if not np.isfinite(sse[index]):
            results.append(Failure(labels[index][0], evaluator.name, "the model is not finite at these suctions"))
            continue
        points = slice(given.starts[index], given.ends[index] + 1)
        parameters = dict(zip(values, parameter_row, strict=True))
        # Refits would not move along a direction that the data leave open, and so would hide it.
        resample = settings.bootstrap > 0 and evaluator.has_tangent and reach[index] < _OPEN
        if resample:
            curve = batch.take(np.array([index]))
            intervals[index] = uncertainty.bootstrap(
                evaluator, objective, curve, parameters, settings.bootstrap, settings.seed
            )
        results.append(
            FitResult(
                sample=labels[index][0],
                model=evaluator.name,
                parameters=parameters,
                standard_errors=dict(zip(values, error_row, strict=True)),
                air_entry_interval=intervals[index],
                interval_method="bootstrap" if resample else "linearised",
                warnings=warnings.by_curve[index],
                free=space.free,
                covariance=spread.covariance[index],
                suction=given.suction[points],
                water=given.water[points],
                weights=None if given.weight is None or (given.weight[points] == 1).all() else given.weight[points],
                kind=settings.kind,
                _evaluator=evaluator,
                **dict(zip(scores, score_row, strict=True)),
            )
        )
    return results


def _values(space: Space, solution: Solution) -> Values:
    """Every parameter as an array over the curves, in the order in which results list them."""
    values = space.values(solution.x) | dict(zip(LEVELS, solution.levels, strict=False))
    names = [*(name for name in LEVELS if name in values), *(one.name for one in space.declared)]
    return {name: np.broadcast_to(values[name], solution.sse.shape) for name in names}


def _rounded(values: Array) -> Array:
    """Drop the last ten bits, in which a change of unit leaves its rounding error."""
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.rint(fraction * 2.0**43), exponent - 43)


def _coarse_mode_first(evaluator: Evaluator, objective: Objective, batch: Batch, solution: Solution) -> Solution:
    """Where two modes can trade names, let the one that drains first be mode 1."""
    mirror, space = evaluator.model.mirror, objective.space
    by_name = {axis.parameter.name: axis for axis in space.axes}
    if mirror is None or any(
        one.name not in by_name or (by_name[one.name].low, by_name[one.name].high) != one.fit for one in space.declared
    ):
        return solution
    values, (first, second) = space.values(solution.x), mirror.swapped[0]
    swap = (values[first] - values[second]) * by_name[first].power > 0
    mirrored = {a: values[b] for pair in mirror.swapped for a, b in (pair, pair[::-1])}
    mirrored |= {name: 1 - values[name] for name in mirror.complemented}
    return minimise(objective, batch, np.where(swap, space.coordinates(values | mirrored), solution.x), iterations=0)
