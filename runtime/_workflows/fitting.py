"""Fit one model to every sample of some files, or compare several."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from .._core.catalogue import ModelLike
from .._core.errors import FitError
from .._core.results import Failure
from .._core.types import Record
from .._core.units import from_kilopascals
from .._output import report, sheet, storage, summaries
from .._output.conductivity_plots import Picture
from .._output.pictures import Drawing
from .._output.sheet import Section
from .._retention import comparison
from .._retention.fitting import fit_all, settings_for
from .._retention.results import FitResult, Results
from .job import Inputs, Job, processes
from .outcome import Outcome


def fit(
    job: Job,
    *,
    model: ModelLike,
    fixed: Mapping[str, float],
    bounds: Mapping[str, Any] | None = None,
    bootstrap: int = 0,
    seed: int = 0,
    residual_point: bool = False,
    residual_tangent: float | None = None,
) -> Outcome:
    inputs = job.read(uses_weights=True)
    samples = job.chosen(inputs.data)
    settings = settings_for(model, fixed=fixed, bounds=bounds, bootstrap=bootstrap, seed=seed)
    with processes(job.jobs) as executor, job.listener.progress(len(samples), "curves fitted") as advance:
        results = fit_all(settings, samples, executor, advance)

    inputs.record_omissions(results)
    records = [result.to_dict(job.unit) for result in results.values()]
    add_residual_points(records, results.values(), residual_point, residual_tangent)
    return of_fits(results, records, inputs, job.unit, lambda fit: [partial(fit.plot, unit=job.unit)])


def of_fits(
    results: Results,
    records: list[Record],
    inputs: Inputs,
    unit: str,
    drawing_of: Callable[[Any], Drawing],
    conductivities: Mapping[Any, Callable[[], Picture]] | None = None,
) -> Outcome:
    fits = {name: result for name, result in results.items() if isinstance(result, FitResult)}
    return Outcome(
        results=results,
        records=records,
        text=partial(summaries.fits, records),
        drawings=[inputs.with_omissions(name, drawing_of(fit), unit) for name, fit in fits.items()],
        unreadable=inputs.unreadable,
        report=partial(
            report.page, list(results.values()), records, inputs.notes, unit, inputs.omitted, conductivities
        ),
        saved=partial(storage.dumps, results, single=False),
    )


def compare(job: Job, *, models: Sequence[ModelLike] | None, fixed: Mapping[str, float]) -> Outcome:
    inputs = job.read(uses_weights=True)
    samples = job.chosen(inputs.data)
    entrants = comparison.entrants(models, "kPa", "volumetric", fixed)
    with processes(job.jobs) as executor:
        outcomes = comparison.compare_all(entrants, samples, executor, job.listener.progress)

    inputs.record_omissions(outcomes)
    found = [outcome for outcome in outcomes.values() if not isinstance(outcome, Failure)]
    groups = [
        [{"sample": sample, "error": outcome.error}] if isinstance(outcome, Failure) else outcome.to_records(job.unit)
        for sample, outcome in outcomes.items()
    ]
    panels = {own.sample: [partial(plot, unit=job.unit) for plot in (own.plot_curves, own.plot)] for own in found}
    drawings = {name: inputs.with_omissions(name, drawing, job.unit) for name, drawing in panels.items()}

    def page() -> str:
        sections = [
            Section(
                str(sample),
                summaries.ranking(group),
                drawings.get(sample, ()),
                getattr(outcome, "warnings", ()),
                getattr(outcome, "remarks", ()),
            )
            for (sample, outcome), group in zip(outcomes.items(), groups, strict=True)
        ]
        return sheet.page("Air-entry values from all the models", sections, inputs.notes)

    return Outcome(
        results=outcomes,
        records=[record for group in groups for record in group],
        text=lambda: "\n\n".join(map(summaries.ranking, groups)),
        drawings=list(drawings.values()),
        report=page,
        unreadable=inputs.unreadable,
        saved=partial(storage.dumps, outcomes, single=False),
        messages_of=[{"sample": own.sample, "warnings": own.warnings, "remarks": own.remarks} for own in found],
    )


def add_residual_points(
    records: Sequence[Record], results: Iterable[FitResult | Failure], is_wanted: bool, tangent_at: float | None
) -> None:
    if is_wanted or tangent_at is not None:
        for record, result in zip(records, results, strict=True):
            _add_residual_point(record, result, tangent_at)


def _add_residual_point(record: Record, result: FitResult | Failure, tangent_at: float | None) -> None:
    if isinstance(result, Failure):
        return
    try:
        point = result.residual_point(tangent_at)
    except FitError as error:
        record["residual_point"] = None
        record["warnings"].append(f"there is no residual point: {error}")
    else:
        suction, touch = from_kilopascals([point.suction, point.tangent_at], record["unit"])
        record["residual_point"] = {"suction": suction, "water": point.water, "tangent_at": touch}
