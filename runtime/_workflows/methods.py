"""The papers' methods that take each sample by itself. `options` are those of each one's `analyse`."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from .. import deformable
from .._core.errors import FitError, InputError
from .._core.samples import Sample
from ..multimodal._analysis import analyse_all
from ..multimodal._curve import unimodal
from ..multimodal._procedure import Settings
from . import second_opinion
from .job import Job, chosen, processes
from .outcome import Outcome


def shrinking_soils(job: Job, **options: Any) -> Outcome:
    inputs = job.read(expected_kind="gravimetric")
    kinds = [sample.kind for sample in chosen(inputs.data, job.only).values()]
    if "gravimetric" not in kinds:
        raise InputError.of("needs_gravimetric", stated=kinds[0])
    return Outcome.of("Shrinking soils", job.each(inputs.data, partial(_shrinking, options)), inputs, job.units)


def _shrinking(options: dict[str, Any], sample: Sample) -> deformable.Deformable:
    if sample.kind != "gravimetric":
        raise FitError.of("needs_gravimetric", stated=sample.kind)
    return deformable.analyse(sample.suction, sample.water, void_ratio=sample.void_ratio, **options)


def pore_families(job: Job, model: str, **options: Any) -> Outcome:
    inputs = job.read()
    samples = chosen(inputs.data, job.only)
    settings = Settings(unimodal(model), "kPa", "volumetric", **options)

    def work(new: Mapping[str, Sample]) -> Mapping[Any, Any]:
        with processes(job.jobs) as executor, job.listener.progress(len(new), "samples done") as advance:
            return analyse_all(settings, new, executor, advance)

    outcomes = job.memory.results(settings, samples, work)
    return second_opinion.of_soil(Outcome.of("Pore families", outcomes, inputs, job.units), job.memory, fixed={})
