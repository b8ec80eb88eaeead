"""The command `shrinkage`."""

from functools import partial
from typing import Any

from .._core.errors import FitError
from .._core.samples import Sample
from ..shrinkage import Shrinkage
from ..shrinkage._analysis import of_sample
from .conversion import Conversion, VoidRatios, gravimetric
from .job import Job, chosen
from .outcome import Outcome


def run(job: Job, **options: Any) -> Outcome:
    void_ratios = Conversion(**options).void_ratios(job.listener)
    inputs = job.read(expected_kind="gravimetric", uses_weights=True)
    gravimetric(chosen(inputs.data, job.only))
    analyse = partial(_analysed, options["specific_gravity"], void_ratios)
    return Outcome.of("Shrinking soils", job.each(inputs.data, analyse), inputs, job.units)


def _analysed(specific_gravity: float, void_ratios: VoidRatios, sample: Sample) -> Shrinkage:
    if sample.kind != "gravimetric":
        raise FitError.of("nothing_to_convert", stated=sample.kind)
    return of_sample(sample, specific_gravity, void_ratios.of(sample))
