"""The pore families of each sample in some files."""

from functools import partial
from typing import Any

from .._core.samples import Sample
from ..multimodal import Multimodal, analyse
from .job import Job
from .outcome import Outcome, of_method


def run(job: Job, **options: Any) -> Outcome:
    """`options` are those of `multimodal.analyse`."""
    inputs = job.read()
    results = job.each(inputs.data, partial(_analysed, options))
    return of_method("Pore families", results, job.unit, inputs, Multimodal.plot_pore_sizes)


def _analysed(options: dict[str, Any], sample: Sample) -> Multimodal:
    return analyse(sample.suction, sample.water, kind=sample.kind or "volumetric", **options)
