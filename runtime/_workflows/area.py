"""The control points and areas of each sample in some files, and their series where the clay contents are known."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .._core.errors import FitError, InputError
from .._core.omissions import Point
from .._core.results import Failure
from .._core.samples import Dataset, Sample
from .._output.chart import Chart
from .._output.description import Description, Table, describe
from .._output.quantities import Quantities, Quantity, Units
from ..area import Area, Series, _control_points, _prediction, analyse, series
from ..area._series import FEWEST_CLAYS, chart_of_curves, chart_of_trend
from .edits import no_such_sample
from .job import Job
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
    predicted = [_predicted(trends, clay, job.units) for clay in predict]
    omitted = [point for name in mixtures for point in inputs.omitted(name)]
    whole = replace(
        _named(describe(trends, job.units), _SERIES),
        make_charts=partial(_charts, trends, predict, omitted, job.units),
    )
    if predicted:
        table = Table([[own.quantities.sample, *_control_points.cells(own.quantities)] for own in predicted])
        blocks = [*whole.blocks(), "", table]
        whole = replace(whole, layout=lambda own: blocks)
    samples = [*measured, whole, *predicted]
    return replace(outcome, results={**results, _SERIES: trends}, samples=samples, plotted=[whole])


def _predicted(trends: Series, clay: float, units: Units) -> Description:
    quantities = Quantities(_prediction.quantities(trends.predict(clay), units))
    return _named(Description(quantities), f"predicted for {clay:g}% clay")


def _named(description: Description, name: str) -> Description:
    """It then knows its name, and so its text is not headed as a sample's is."""
    return replace(description.adding(Quantity("sample", name, "curve")), sample=name)


def _charts(trends: Series, untested: Sequence[float], omitted: Sequence[Point], units: Units) -> list[Chart]:
    curves = chart_of_curves(trends, units.suction, untested)
    if omitted:
        curves.show_omitted(omitted)
    return [curves, chart_of_trend(trends)]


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
