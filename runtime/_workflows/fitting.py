"""Fit one model to every sample of some files, with or without its conductivity, or compare several."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import measured
from .._core.errors import InputError
from .._core.samples import Sample
from .._core.units import RELATIVE, conductivity_unit, metres_per_second
from .._fitting.engine import Settings
from .._messages import Message
from .._reading import stated_unit
from .._retention import comparison, fitting
from .._retention.results import FitResult, with_residual_point
from ..conductivity import _analysis
from . import second_opinion
from .job import Inputs, Job, chosen, processes
from .listener import Listener
from .outcome import Outcome

WithUnit = tuple[float, str]
"""A number and its unit, which may be empty."""


def fit(job: Job, *, residual_point: bool, residual_tangent: float | None, **options: Any) -> Outcome:
    """`options` are those of `airentry.fit`."""
    settings = fitting.settings_for(**options, takes_measured=True)
    inputs = _with_measured(job, settings)
    outcome = _fitted(job, inputs, settings, residual_point, residual_tangent)
    if settings.measured:  # the soil has no one curve to compare with
        return outcome
    return second_opinion.of_soil(outcome, job.memory, options["fixed"], options["suction_error"])


def _with_measured(job: Job, settings: Settings) -> Inputs:
    """The samples, with the columns of the model's measured parameters."""
    model, named = settings.evaluator, dict(job.reading.measured_columns)
    measured.check_names(model, named)
    if held := [name for name in named if name not in settings.measured]:
        raise InputError.of("measured_and_fixed", name=held[0])
    sought = tuple(model.measured[name] for name in settings.measured)
    inputs = replace(job, reading=replace(job.reading, sought=sought)).read(uses_weights=True)

    samples = chosen(inputs.data, job.only).values()
    columns = [column for sample in samples for column in sample.measured.values()]
    if len(samples) > 1 and columns and not any(map(np.ptp, columns)):
        job.listener.warn(Message("measured_per_sample", names=list(settings.measured)))
    if not sought and any(sample.void_ratio is not None for sample in samples):
        job.listener.note(Message("void_ratio_unused"))
    return inputs


def conductivity(
    job: Job,
    *,
    ks: WithUnit | None,
    joint_weight: float | None,
    report_k_unit: str,
    residual_point: bool,
    residual_tangent: float | None,
    **options: Any,
) -> Outcome:
    """`options` are those of `conductivity.analyse`."""
    if joint_weight is not None and not options["joint"]:
        raise InputError.of("weight_without_joint")
    options["joint_weight"] = _analysis.USUAL_WEIGHT if joint_weight is None else joint_weight
    options["ks"] = saturated_conductivity(ks, job.reading.k_unit, job.listener)
    job = replace(job, units=replace(job.units, conductivity=report_k_unit))
    job = replace(job, conversion=replace(job.conversion, usual_kind="volumetric"))  # which flow codes need
    inputs = job.read(uses_weights=True)
    samples = chosen(inputs.data, job.only).values()
    if all(sample.conductivity and sample.conductivity.unit is None for sample in samples):
        raise InputError.of("file_lacks_k_unit")
    return _fitted(job, inputs, _analysis.settings_for(**options), residual_point, residual_tangent)


def compare(job: Job, **options: Any) -> Outcome:
    """`options` are those of `airentry.compare`."""
    return second_opinion.of_one_curve(compared(job, **options), job.memory, options["fixed"])


def compared(job: Job, **options: Any) -> Outcome:
    inputs = job.read(uses_weights=True)
    samples = chosen(inputs.data, job.only)
    entrants = comparison.entrants(unit="kPa", kind="volumetric", **options)

    def work(new: Mapping[str, Sample]) -> Mapping[Any, Any]:
        with processes(job.jobs) as executor:
            return comparison.compare_all(entrants, new, executor, job.listener.progress)

    outcomes = job.memory.results(("compare", options), samples, work)
    return Outcome.of("Air-entry values", outcomes, inputs, job.units)


def saturated_conductivity(given: WithUnit | None, k_unit: str | None, listener: Listener) -> float | None:
    """In m/s. A bare number is in `k_unit`, or else in m/s. That is said, since a wrong unit would go unseen."""
    if given is None:
        return None
    value, unit = given
    if not unit:
        of_file = stated_unit(k_unit).unit if k_unit else None
        unit = of_file if of_file and of_file != RELATIVE else "m/s"
        listener.note(Message("ks_taken_as", value=value, unit=unit))
    return value * metres_per_second(conductivity_unit(unit))


def _fitted(job: Job, inputs: Inputs, settings: Settings, residual_point: bool, tangent_at: float | None) -> Outcome:
    def work(new: Mapping[str, Sample]) -> Mapping[Any, Any]:
        with processes(job.jobs) as executor, job.listener.progress(len(new), "curves fitted") as advance:
            return fitting.fit_all(settings, new, executor, advance)

    results = job.memory.results(settings, chosen(inputs.data, job.only), work)
    outcome = replace(Outcome.of("Soil-water characteristic curves", results, inputs, job.units), as_rows=True)
    if not residual_point and tangent_at is None:
        return outcome
    described = [
        with_residual_point(sample, result, tangent_at, job.units) if isinstance(result, FitResult) else sample
        for sample, result in zip(outcome.samples, results.values(), strict=True)
    ]
    return replace(outcome, samples=described)
