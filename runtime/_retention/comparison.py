"""Fit several models to each curve, for an air-entry value that does not rest on one of them."""

import os
from collections.abc import Hashable, Iterable, Mapping
from concurrent.futures import Executor
from types import ModuleType
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from .._core import catalogue
from .._core.catalogue import ModelLike
from .._core.errors import FitError, InputError
from .._core.evaluator import Evaluator
from .._core.results import Failure
from .._core.samples import Samples
from .._core.types import Progress
from .._fitting.engine import Settings
from .._output.progress import bar, silent
from ..generated._model import LEVELS
from .fitting import check_samples, fit_all, settings_for
from .many import Results
from .verdict import Comparison, rank

_WITH_A_SECOND_MODE = ("durner",)


class Entrants(NamedTuple):
    always: list[Settings]
    if_shown: list[Settings]
    """These have a second mode, and take part only where the data show one."""


def compare(
    suction: ArrayLike,
    water: ArrayLike,
    models: Iterable[ModelLike] | None = None,
    unit: str = "kPa",
    fixed: Mapping[str, float] | None = None,
    *,
    weights: ArrayLike | None = None,
    kind: str = "volumetric",
) -> Comparison:
    """A soil's air-entry value, with an interval that includes the choice of model.

    Args:
        suction, water, unit, weights, kind: As for `fit`.
        models: Names, YAML files or generated modules. By default, every built-in model of one mode, and Durner's
            where the data show a second.
        fixed: Values for `saturated` or `residual`, which all the models share.

    Returns:
        The value, its interval and how well the data support it, with each model's fit, best first.

    Raises:
        FitError: If no model gives a result.
        InputError: If an argument other than the data is unusable.

    Example:
        >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"])
        >>> comparison.results[0].model, round(comparison.air_entry_value, 1), comparison.support
        ('van_genuchten_mualem', 5.5, 'good')
    """
    [outcome] = compare_all(
        entrants(models, unit, kind, fixed), {None: (suction, water, weights)}, None, silent
    ).values()
    if isinstance(outcome, Failure):
        raise FitError(outcome.error)
    return outcome


def compare_many(
    samples: Samples,
    models: Iterable[ModelLike] | None = None,
    unit: str = "kPa",
    fixed: Mapping[str, float] | None = None,
    *,
    kind: str = "volumetric",
    executor: Executor | None = None,
    progress: bool = True,
) -> Results[Comparison]:
    """Compare the models on each sample exactly as `compare` would, but much faster.

    Args:
        samples, executor, progress: As for `fit_many`.
        models, unit, fixed, kind: As for `compare`.

    Returns:
        A Comparison or a Failure for each name.

    Raises:
        InputError: If an argument other than a sample is unusable.

    Example:
        >>> comparisons = airentry.compare_many(airentry.read("examples/mixtures.csv"))
        >>> comparisons["M15"].support
        'good'
    """
    chosen = entrants(models, unit, kind, fixed)
    check_samples(samples, chosen.always[0].unit)
    return Results(compare_all(chosen, samples, executor, bar if progress else silent))


def entrants(models: Iterable[ModelLike] | None, unit: str, kind: str, fixed: Mapping[str, float] | None) -> Entrants:
    if set(fixed or ()) - set(LEVELS):
        raise InputError.of("only_levels_can_be_fixed")
    if models is None:
        every = map(catalogue.find, catalogue.models())
        evaluators = [evaluator for evaluator in every if _is_compared_by_default(evaluator)]
    else:
        given = map(catalogue.find, [models] if isinstance(models, str | os.PathLike | ModuleType) else models)
        evaluators = list({evaluator.model.spec: evaluator for evaluator in given}.values())
    if not evaluators or len({evaluator.name for evaluator in evaluators}) < len(evaluators):
        raise InputError.of("unusable_models")
    return Entrants(
        always=[settings_for(evaluator.module, unit, kind, fixed) for evaluator in evaluators],
        if_shown=[settings_for(name, unit, kind, fixed) for name in _WITH_A_SECOND_MODE if models is None],
    )


def _is_compared_by_default(evaluator: Evaluator) -> bool:
    """One mode between two levels, and no constant that the user would have to agree with."""
    has_constant = any(parameter.default is not None for parameter in evaluator.declared)
    return evaluator.scaled and evaluator.model.modes == 1 and not has_constant


def compare_all(
    chosen: Entrants, samples: Mapping[Any, Any], executor: Executor | None, progress: Progress
) -> dict[Hashable, Comparison | Failure]:
    with progress(sum(map(len, chosen)) * len(samples), "fits made") as advance:
        always, if_shown = ([fit_all(own, samples, executor, advance) for own in group] for group in chosen)
    outcomes: dict[Hashable, Comparison | Failure] = {}
    for sample in samples:
        try:
            outcomes[sample] = rank([fits[sample] for fits in always], [fits[sample] for fits in if_shown])
        except FitError as error:
            outcomes[sample] = Failure(sample, "every model", error.message)
    return outcomes
