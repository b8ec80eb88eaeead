"""The public calls of the fitting engine."""

import dataclasses
from collections import deque
from collections.abc import Hashable, Iterator, Mapping
from concurrent.futures import Executor
from typing import Any

from numpy.typing import ArrayLike

from ._catalogue import DEFAULT_MODEL, ModelLike, find
from ._errors import FitError, InputError
from ._fitting.engine import Settings, fit_chunk
from ._fitting.space import Range
from ._progress import Progress
from ._reading.data import Dataset, Sample
from ._result import Failure, FitResult, Results
from ._units import canonical

_CHUNK_POINTS = 6000  # bounds the working memory, and keeps it near the processor's cache
_IN_FLIGHT = 256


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
) -> FitResult:
    """Fit water = residual + (saturated - residual) * F(suction) at the global optimum.

    `model` is a name, a YAML file or a generated module. `unit` is that of `suction`; `water` is a fraction, of the
    `kind` "volumetric", "saturation" or "gravimetric". `fixed` values and (lowest, highest) `bounds` are in kPa,
    like the result. `weights` multiply the squared misfits. With `bootstrap`, that many seeded refits give the
    interval of the air-entry value.

    Raises FitError if the data cannot give a result, and InputError for any other argument.
    """
    settings = _settings(model, unit, kind, fixed, bounds, bootstrap, seed)
    [result] = fit_chunk(settings, [None], [(suction, water, weights)])
    if isinstance(result, Failure):
        raise FitError(result.error)
    return result


def fit_many(
    samples: Mapping[Any, Any],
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
) -> Results:
    """Fit each sample exactly as `fit` would. One that cannot be fitted gets a Failure, and the rest go on.

    `samples` maps a name to (suction, water) or (suction, water, weights), or is what `read` returns, which knows
    its own unit and kind. Chunks of samples run on the `executor`, if one is given.
    """
    if not isinstance(samples, Mapping):
        raise InputError("samples must map each name to (suction, water)")
    settings = _settings(model, unit, kind, fixed, bounds, bootstrap, seed)
    if isinstance(samples, Dataset) and settings.unit != "kPa":
        raise InputError("what `read` returns is already in kPa; give the unit to `read` alone")
    results: dict[Hashable, FitResult | Failure] = {}
    counter = Progress(len(samples), "curves fitted", progress)

    def collect(outcomes: list[FitResult | Failure]) -> None:
        results.update((outcome.sample, outcome) for outcome in outcomes)
        counter.advance(len(outcomes))

    waiting: deque[Any] = deque()
    for task in _chunks(settings, samples):
        if executor is None:
            collect(fit_chunk(*task))
        else:
            waiting.append(executor.submit(fit_chunk, *task))
        if len(waiting) > _IN_FLIGHT:
            collect(waiting.popleft().result())
    while waiting:
        collect(waiting.popleft().result())
    return Results(results)


def _settings(model: ModelLike, unit: str, kind: str, fixed: Any, bounds: Any, bootstrap: int, seed: int) -> Settings:
    if bootstrap < 0 or 0 < bootstrap < 40 or seed < 0:
        raise InputError("a bootstrap needs at least 40 resamples, and a seed that is not negative")
    settings = Settings(find(model), canonical(unit), kind, dict(fixed or {}), dict(bounds or {}), bootstrap, seed)
    settings.objective()  # refuse bad bounds before any work is sent out
    return settings


def _chunks(settings: Settings, samples: Mapping[Any, Any]) -> Iterator[tuple[Settings, list[Hashable], list[Any]]]:
    names: list[Hashable] = []
    data: list[Any] = []
    current, points = settings, 0
    for name, sample in samples.items():
        wanted = settings
        if isinstance(sample, Sample):
            own = ("kPa", sample.kind or settings.kind)
            wanted = (
                current
                if own == (current.unit, current.kind)
                else dataclasses.replace(settings, unit=own[0], kind=own[1])
            )
            sample = (sample.suction, sample.water, sample.weights)
        try:
            length = len(sample[0]) * (1 + settings.bootstrap // 20)
        except (TypeError, LookupError):
            length = 1  # the engine says what is wrong with it
        if names and (wanted is not current or points + length > _CHUNK_POINTS):
            yield current, names, data
            names, data, points = [], [], 0
        current, points = wanted, points + max(length, 4)
        names.append(name)
        data.append(sample)
    if names:
        yield current, names, data
