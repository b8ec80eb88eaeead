"""The pore families of each sample in some files."""

from typing import Any

from .._core.samples import Sample
from ..multimodal import Multimodal, analyse
from .job import Job
from .outcome import Outcome, of_method


def run(job: Job, **options: Any) -> Outcome:
    """`options` are those of `multimodal.analyse`."""
    inputs = job.read()

    def analyse_sample(sample: Sample) -> Multimodal:
        return analyse(sample.suction, sample.water, kind=sample.kind or "volumetric", **options)

    return of_method(job.each(inputs.data, analyse_sample), job.unit, inputs.unreadable, Multimodal.plot_pore_sizes)
