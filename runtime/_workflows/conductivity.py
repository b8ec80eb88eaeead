"""Retention and conductivity for every sample of some files."""

from functools import partial
from typing import Any

from .._core.errors import InputError
from .._core.types import Record
from .._output.pictures import Drawing
from .._retention.fitting import fit_all
from ..conductivity import ConductivityResult
from ..conductivity._analysis import settings_for
from .fitting import add_residual_points, of_fits
from .job import Job, processes
from .outcome import Outcome


def run(
    job: Job, *, k_unit: str, residual_point: bool = False, residual_tangent: float | None = None, **options: Any
) -> Outcome:
    """`k_unit` is the one in which to report. `options` are those of `conductivity.analyse`, with `ks` in m/s."""
    inputs = job.read(uses_weights=True)
    samples = job.chosen(inputs.data)
    if all(sample.conductivity and sample.conductivity.unit is None for sample in samples.values()):
        raise InputError("the file does not state the unit of conductivity; give it with --k-unit, such as cm/d")
    settings = settings_for(**options)
    with processes(job.jobs) as executor, job.listener.progress(len(samples), "samples fitted") as advance:
        results = fit_all(settings, samples, executor, advance)

    inputs.record_omissions(results)
    fits = {name: result for name, result in results.items() if isinstance(result, ConductivityResult)}
    records: list[Record] = [
        fits[name].to_dict(job.unit, k_unit) if name in fits else result.to_dict() for name, result in results.items()
    ]
    add_residual_points(records, results.values(), residual_point, residual_tangent)
    pictures = {name: partial(fit._picture, k_unit) for name, fit in fits.items()}

    def drawing_of(fit: ConductivityResult) -> Drawing:
        return [partial(fit.plot, unit=job.unit), partial(fit.plot_conductivity, unit=job.unit, k_unit=k_unit)]

    return of_fits(results, records, inputs, job.unit, drawing_of, pictures)
