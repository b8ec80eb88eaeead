"""The control points and areas of each sample in some files, and their series where the clay contents are known."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .._core.errors import FitError, InputError
from .._core.samples import Dataset, Sample
from .._output import sheet
from .._output.pictures import Drawing, with_omissions
from .._output.sheet import Section
from .._output.tables import table
from ..area import Area, Series, _control_points, analyse, series
from ..area._series import FEWEST_CLAYS
from .job import Job
from .outcome import Outcome, of_method, saved, sections_of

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
        return of_method(_TITLE, results, job.unit, inputs)

    if _SERIES in results:
        raise InputError(f"a sample is named '{_SERIES}', and so is the result of them all; rename the sample")
    try:
        trends = series(mixtures, leave_out=_names(leave_out, mixtures), basis=basis)
    except FitError as error:
        if len(set(clays.values())) < FEWEST_CLAYS:
            raise InputError(f"{error}; give them in a column headed 'clay (%)', or with --clay") from None
        return of_method(_TITLE, {**results, _SERIES: error}, job.unit, inputs)
    outcome = of_method(_TITLE, results, job.unit, inputs)
    whole, of_series = _with_series(outcome, trends, clays, predict, job.unit)
    omitted = [point for name in mixtures for point in inputs.omitted.get(name, ())]
    return replace(
        whole,
        drawings=[with_omissions(drawing, omitted, job.unit) for drawing in whole.drawings],
        report=lambda: sheet.page(_TITLE, [of_series, *sections_of(results, job.unit, inputs)], inputs.notes),
        saved=partial(saved, {**results, _SERIES: trends}),
    )


def _analysed(options: dict[str, Any], sample: Sample) -> Area:
    return analyse(sample.suction, sample.water, kind=sample.kind or "volumetric", **options)


def _clay_contents(data: Dataset, given: Mapping[str, float]) -> dict[str, float]:
    if unknown := [name for name in given if name not in data]:
        raise InputError(f"--clay: there is no sample '{unknown[0]}'; they are {', '.join(list(data)[:12])}")
    return {name: sample.clay for name, sample in data.items() if sample.clay is not None} | dict(given)


def _names(wanted: Sequence[str], mixtures: Mapping[str, tuple[float, Area]]) -> list[str]:
    """A mixture may also be named by its clay content."""
    names = []
    for text in wanted:
        by_clay = [name for name, (clay, _) in mixtures.items() if f"{clay:g}" == text.rstrip("%")]
        names += by_clay if by_clay and text not in mixtures else [text]
    return names


def _with_series(
    outcome: Outcome, trends: Series, clays: Mapping[str, float], untested: Sequence[float], unit: str
) -> tuple[Outcome, Section]:
    predictions = [(f"predicted for {clay:g}% clay", trends.predict(clay)) for clay in untested]
    records = [
        *(record | {"clay": clays.get(record["sample"])} for record in outcome.records),
        {"sample": _SERIES, **trends.to_dict()},
        *({"sample": name, **prediction.to_dict(unit)} for name, prediction in predictions),
    ]

    rows = [{"curve": name, **_control_points.cells(prediction.points, unit)} for name, prediction in predictions]
    text = "\n\n".join([trends._describe(unit), *([table(rows)] if rows else [])])
    drawing: Drawing = [partial(trends.plot, unit=unit, clays=untested), trends.plot_trend]
    warnings = [*trends.warnings, *(warning for _, prediction in predictions for warning in prediction.warnings)]
    whole = replace(outcome, records=records, text=lambda: f"{outcome.text()}\n\n{text}", drawings=[drawing])
    return whole, Section("The series", text, drawing, warnings)
