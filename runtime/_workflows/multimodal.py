"""The pore families of each sample in some files."""

from typing import Any

from .._core.errors import FitError
from .._core.results import Failure
from ..multimodal import Multimodal
from ..multimodal._analysis import analyse_all, settings_for
from .job import Job, processes
from .outcome import Outcome, of_method


def run(job: Job, **options: Any) -> Outcome:
    """`options` are those of `multimodal.analyse`."""
    inputs = job.read()
    samples = job.chosen(inputs.data)
    settings = settings_for(**options)
    with processes(job.jobs) as executor, job.listener.progress(len(samples), "samples done") as advance:
        outcomes = analyse_all(settings, samples, executor, advance)
    results = {str(name): FitError(own.error) if isinstance(own, Failure) else own for name, own in outcomes.items()}
    return of_method("Pore families", results, job.unit, inputs, Multimodal.plot_pore_sizes)
