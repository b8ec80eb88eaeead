"""The control points and areas of each sample in some files, and their series where the clay contents are known."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .._core.errors import FitError, InputError
from .._core.results import Failure
from .._core.samples import Dataset, Sample
from .._output.description import Description, describe
from .._output.quantities import Quantities, Quantity
from ..area import Area, analyse, series
from ..area._series import FEWEST_CLAYS
from .job import Job, no_such_sample
from .outcome import Outcome

_TITLE = "Areas under the curves"
_SERIES = "series"


def run(
    job: Job,
    *,
    clays: Mapping[str, float] | None = None,
    predict: Sequence[float] = (),
    leave_out: Sequence[str] = (),
    basis: str = "log",
    **options: Any,
) -> Outcome:
    """`clays` has the contents that no column gives. `options` are those of `area.analyse`."""
    inputs = job.read()
    clays = _clay_contents(inputs.data, clays or {})
    results = job.each(inputs.data, partial(_analysed, options))
    mixtures = {
        name: (clays[name], result) for name, result in results.items() if name in clays and isinstance(result, Area)
    }
    is_a_series = len({clay for clay, _ in mixtures.values()}) >= FEWEST_CLAYS
    if not (is_a_series or predict or leave_out):
        return Outcome.of(_TITLE, results, inputs, job.units)

    if _SERIES in results:
        raise InputError.of("sample_named_series", name=_SERIES)
    try:
        trends = series(mixtures, leave_out=_names(leave_out, mixtures), basis=basis)
    except FitError as error:
        if len(set(clays.values())) < FEWEST_CLAYS:
            raise InputError.of("clay_contents_needed", cause=error.message) from None
        return Outcome.of(_TITLE, {**results, _SERIES: Failure(_SERIES, "", error.message)}, inputs, job.units)
    outcome = Outcome.of(_TITLE, results, inputs, job.units)
    measured = [sample.adding(Quantity("clay", clays.get(str(sample.sample)))) for sample in outcome.samples]
    whole = describe(trends, job.units, _SERIES)
    predicted = [
        Description(
            Quantities(Quantity(*item) for item in trends.predict(clay).to_dict(job.units.suction).items()),
            sample=f"predicted for {clay:g}% clay",
        )
        for clay in predict
    ]
    samples = [*measured, whole, *predicted]
    return replace(outcome, results={**results, _SERIES: trends}, samples=samples, plotted=[whole])


def _analysed(options: dict[str, Any], sample: Sample) -> Area:
    return analyse(sample.suction, sample.water, kind=sample.kind or "volumetric", **options)


def _clay_contents(data: Dataset, given: Mapping[str, float]) -> dict[str, float]:
    if unknown := [name for name in given if name not in data]:
        raise no_such_sample(unknown[0], data)
    return {name: sample.clay for name, sample in data.items() if sample.clay is not None} | dict(given)


def _names(wanted: Sequence[str], mixtures: Mapping[str, tuple[float, Area]]) -> list[str]:
    """A mixture may also be named by its clay content."""
    names = []
    for text in wanted:
        by_clay = [name for name, (clay, _) in mixtures.items() if f"{clay:g}" == text.rstrip("%")]
        names += by_clay if by_clay and text not in mixtures else [text]
    return names
