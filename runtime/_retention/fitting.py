"""Fit one model to one curve, or to many."""

from collections.abc import Hashable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from .._core import measured as readings
from .._core.catalogue import DEFAULT_MODEL, ModelLike, find
from .._core.errors import FitError, InputError
from .._core.results import Failure
from .._core.samples import Dataset, Sample, Samples
from .._core.types import Advance, Range
from .._core.units import canonical, to_kilopascals
from .._fitting.bootstrap import LEAST_RESAMPLES
from .._fitting.checks import columns_of
from .._fitting.chunks import fit_in_chunks
from .._fitting.engine import Settings
from .._output.progress import bar, silent
from ..generated._arguments import warn_if_labels_differ
from .many import Results
from .results import FitResult, presented
from .soil import check_suction_error


def fit(
    suction: ArrayLike,
    water: ArrayLike,
    model: ModelLike = DEFAULT_MODEL,
    unit: str = "kPa",
    fixed: Mapping[str, float] | None = None,
    *,
    bounds: Mapping[str, Range] | None = None,
    weights: ArrayLike | None = None,
    kind: str = "volumetric",
    bootstrap: int = 0,
    seed: int = 0,
    suction_error: float = 0.0,
    measured: Mapping[str, ArrayLike] | None = None,
) -> FitResult:
    """Fit water = residual + (saturated - residual) * F(suction) by least squares. It needs no starting values.

    Args:
        suction: Suctions, or heads that are all negative, in any order. A NaN leaves its point out.
        water: The water content at each, as a fraction.
        model: A name from `models()`, the path of a YAML file, or a generated module.
        unit: That of `suction`, such as "kPa", "cm" or "pF".
        fixed: Values at which to hold parameters, in kPa.
        bounds: (lowest, highest) for parameters, in kPa. None keeps the model's own bound.
        weights: They multiply the squared misfits. A weight of 0 leaves its point out.
        kind: "volumetric", "saturation" or "gravimetric". Only the last may exceed 1.
        bootstrap: The number of refits from which to take the interval of the air-entry value, or 0 for none.
        seed: Of the bootstrap.
        suction_error: The standard deviation of ln(suction), such as 0.25 for filter paper. Points on the steep part of
            the curve then get less weight.
        measured: For each parameter that the model declares `measured`, such as the void ratio `e` of "gallipoli": its
            value at each point, in the unit that the spec gives it. `FitResult.at` then gives the curve at any value.

    Returns:
        The parameters, the air-entry value with its interval, and any warnings. They are in kPa whatever `unit` is.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> suction = [0, 10, 30, 100, 300, 1000, 15000]
        >>> water = [0.43, 0.42, 0.39, 0.30, 0.19, 0.13, 0.07]
        >>> result = airentry.fit(suction, water, "kosugi", unit="cm", fixed={"residual": 0.06})
        >>> round(result.air_entry_value, 1)
        2.2
    """
    settings = settings_for(model, unit, kind, fixed, bounds, bootstrap, seed, suction_error, takes_measured=True)
    sample: Any = (suction, water, weights)
    if measured is not None:
        sample = _with_measured(sample, measured, settings)
        settings = replace(settings, unit="kPa")
    [outcome] = settings.fit([None], [sample])
    result = presented(outcome)
    if isinstance(result, Failure):
        raise FitError(result.error)
    return result


def _with_measured(points: Any, measured: Mapping[str, ArrayLike], settings: Settings) -> Sample:
    suction, water, *weights = columns_of(points)
    given = readings.by_name(settings.evaluator, measured)
    if held := [name for name in given if name not in settings.measured]:
        raise InputError.of("measured_and_fixed", name=held[0])
    warn_if_labels_differ([points[0], *measured.values()])
    in_kilopascals = to_kilopascals(suction, settings.unit)
    return Sample(in_kilopascals, water, weights=weights[0] if weights else None, measured=given)


def fit_many(
    samples: Samples,
    model: ModelLike = DEFAULT_MODEL,
    unit: str = "kPa",
    fixed: Mapping[str, float] | None = None,
    *,
    bounds: Mapping[str, Range] | None = None,
    kind: str = "volumetric",
    bootstrap: int = 0,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = True,
    suction_error: float | None = None,
) -> Results[FitResult]:
    """Fit each sample exactly as `fit` would, but much faster. One that cannot be fitted does not stop the rest.

    Args:
        samples: By name, (suction, water) or (suction, water, weights). Or what `read` returns. A model with
            measured parameters needs each to be a `Sample` that has them.
        model, unit, fixed, bounds, kind, bootstrap, seed: As for `fit`.
        suction_error: As for `fit`. None takes that of each sample from `read`, which is 0 except for filter paper.
        executor: A `concurrent.futures` executor on which to run chunks of samples.
        progress: Whether to show a bar on a terminal, when the work takes a while.

    Returns:
        A FitResult or a Failure for each name.

    Raises:
        InputError: If an argument other than a sample is unusable.

    Example:
        >>> results = airentry.fit_many(airentry.read("examples/mixtures.csv"), "kosugi")
        >>> [name for name, result in results.items() if result.error is None]
        ['M0', 'M5', 'M10', 'M15', 'M30', 'M60']
    """
    settings = settings_for(model, unit, kind, fixed, bounds, bootstrap, seed, suction_error, takes_measured=True)
    return fit_mapping(settings, samples, executor, progress)


def fit_mapping(
    settings: Settings, samples: Mapping[Any, Any], executor: Executor | None, progress: bool
) -> Results[Any]:
    check_samples(samples, settings.unit)
    with (bar if progress else silent)(len(samples), "curves fitted") as advance:
        return fit_all(settings, samples, executor, advance)


def check_samples(samples: Any, unit: str) -> None:
    if not isinstance(samples, Mapping):
        raise InputError.of("samples_not_a_mapping")
    if isinstance(samples, Dataset) and unit != "kPa":
        raise InputError.of("unit_given_twice")


def check_bootstrap(resamples: int, seed: int) -> None:
    if resamples < 0 or 0 < resamples < LEAST_RESAMPLES or seed < 0:
        raise InputError.of("unusable_bootstrap", least=LEAST_RESAMPLES)


def settings_for(
    model: ModelLike,
    unit: str = "kPa",
    kind: str = "volumetric",
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    seed: int = 0,
    suction_error: float | None = 0.0,
    takes_measured: bool = False,
) -> Settings:
    """Unless the caller `takes_measured` parameters from the points, a model that has any is refused."""
    check_bootstrap(bootstrap, seed)
    fixed, bounds, suction_error = dict(fixed or {}), dict(bounds or {}), check_suction_error(suction_error)
    evaluator, held = find(model), {str(name).removesuffix("_") for name in fixed}
    measured = tuple(name for name in evaluator.measured if takes_measured and name not in held)
    settings = Settings(evaluator, canonical(unit), kind, fixed, bounds, bootstrap, seed, suction_error, measured)
    settings.objective()  # refuse bad bounds before any work is sent out
    return settings


def fit_all(
    settings: Settings, samples: Mapping[Any, Any], executor: Executor | None, advance: Advance
) -> Results[Any]:
    results: dict[Hashable, FitResult | Failure] = {}
    for outcomes in fit_in_chunks(settings, samples, executor):
        results.update((outcome.sample, presented(outcome)) for outcome in outcomes)
        advance(len(outcomes))
    return Results(results)
