"""The command `shrinkage`."""

from functools import partial
from typing import Any

from .._core.errors import InputError
from .._core.samples import Sample
from ..shrinkage import Shrinkage
from ..shrinkage._analysis import of_sample
from .conversion import Conversion, VoidRatios
from .job import Job
from .outcome import Outcome


def run(job: Job, **options: Any) -> Outcome:
    void_ratios = Conversion(**options).void_ratios(job.listener)
    inputs = job.read(expected_kind="gravimetric", uses_weights=True)
    if other := {sample.kind for sample in inputs.data.values()} - {"gravimetric"}:
        raise InputError.of("nothing_to_convert", stated=other.pop())
    analyse = partial(_analysed, options["specific_gravity"], void_ratios)
    return Outcome.of("Shrinking soils", job.each(inputs.data, analyse), inputs, job.units)


def _analysed(specific_gravity: float, void_ratios: VoidRatios, sample: Sample) -> Shrinkage:
    return of_sample(sample, specific_gravity, void_ratios.of(sample))
