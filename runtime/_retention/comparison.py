"""A soil's air-entry value that rests on no one model, with each model's own fit beside it."""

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
from .._fitting.chunks import fit_in_chunks
from .._fitting.engine import Settings
from .._output.progress import bar, silent
from ..generated._model import LEVELS
from . import ranking
from .fitting import check_samples, fit_all, settings_for
from .many import Results
from .results import FitResult
from .soil import Inference, Soil, check_suction_error
from .verdict import Comparison, comparison_of

_WITH_A_SECOND_MODE = ("durner",)


class Entrants(NamedTuple):
    always: list[Settings]
    if_shown: list[Settings]
    """These have a second mode, and are listed only where they fit clearly better."""
    inference: Inference


def compare(
    suction: ArrayLike,
    water: ArrayLike,
    models: Iterable[ModelLike] | None = None,
    unit: str = "kPa",
    fixed: Mapping[str, float] | None = None,
    *,
    weights: ArrayLike | None = None,
    kind: str = "volumetric",
    suction_error: float = 0.0,
) -> Comparison:
    """A soil's air-entry value and curve, averaged over all the curves that its readings allow.

    Three points are enough for an answer. docs/posterior.md explains the method.

    Args:
        suction, water, unit, weights, kind: As for `fit`.
        models: Names, YAML files or generated modules, to whose shapes the curves are then confined. By default they
            come from a prior of usual soils, and every built-in model of one mode is fitted beside.
        fixed: Values for `saturated` or `residual`.
        suction_error: The standard deviation of ln(suction), such as 0.25 for filter paper.

    Returns:
        The value, its interval and how well the data support it, with each model's own fit, best first.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"])
        >>> comparison.results[0].model, round(comparison.air_entry_value, 1), comparison.support
        ('van_genuchten_mualem', 5.5, 'good')
    """
    [outcome] = compare_all(
        entrants(models, unit, kind, fixed, suction_error), {None: (suction, water, weights)}, None, silent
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
    suction_error: float | None = None,
) -> Results[Comparison]:
    """Take each sample exactly as `compare` would, but faster.

    Args:
        samples, executor, progress: As for `fit_many`.
        models, unit, fixed, kind: As for `compare`.
        suction_error: As for `fit_many`.

    Returns:
        A Comparison or a Failure for each name.

    Raises:
        InputError: If an argument other than a sample is unusable.

    Example:
        >>> comparisons = airentry.compare_many(airentry.read("examples/mixtures.csv"))
        >>> comparisons["M15"].support
        'good'
    """
    chosen = entrants(models, unit, kind, fixed, suction_error)
    check_samples(samples, chosen.always[0].unit)
    return Results(compare_all(chosen, samples, executor, bar if progress else silent))


def entrants(
    models: Iterable[ModelLike] | None,
    unit: str,
    kind: str,
    fixed: Mapping[str, float] | None,
    suction_error: float | None,
) -> Entrants:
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
    always = [settings_for(evaluator.module, unit, kind, fixed) for evaluator in evaluators]
    shapes = None if models is None else evaluators
    return Entrants(
        always=always,
        if_shown=[settings_for(name, unit, kind, fixed) for name in _WITH_A_SECOND_MODE if models is None],
        inference=Inference(shapes, always[0].unit, kind, dict(fixed or {}), check_suction_error(suction_error)),
    )


def _is_compared_by_default(evaluator: Evaluator) -> bool:
    """One mode between two levels, and no constant that the user would have to agree with."""
    has_constant = any(parameter.default is not None or parameter.measured for parameter in evaluator.declared)
    return evaluator.scaled and evaluator.model.modes == 1 and not has_constant


def compare_all(
    chosen: Entrants, samples: Mapping[Any, Any], executor: Executor | None, progress: Progress
) -> dict[Hashable, Comparison | Failure]:
    groups = (chosen.always, chosen.if_shown)
    with progress(sum(map(len, groups)) * len(samples), "fits made") as advance:
        always, if_shown = ([fit_all(own, samples, executor, advance) for own in group] for group in groups)

    def beside_its_fits(soil: Soil) -> Comparison:
        usual, further = ([fits[soil.sample] for fits in group] for group in (always, if_shown))
        ranked = ranking.ranked(*([fit for fit in own if isinstance(fit, FitResult)] for own in (usual, further)))
        return comparison_of(soil, ranked, [fit for fit in usual if isinstance(fit, Failure)])

    outcomes: dict[Hashable, Comparison | Failure] = {}
    with progress(len(samples), "soils done") as advance:
        for soils in fit_in_chunks(chosen.inference, samples, executor):
            outcomes |= {own.sample: own if isinstance(own, Failure) else beside_its_fits(own) for own in soils}
            advance(len(soils))
    return outcomes
