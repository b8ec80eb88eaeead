"""The air-entry value of each shrinking soil in some files."""

from functools import partial
from typing import Any

from .._core.errors import InputError
from .._core.samples import Sample
from ..deformable import Deformable, analyse
from .job import Job
from .outcome import Outcome, of_method


def run(job: Job, **options: Any) -> Outcome:
    """`options` are those of `deformable.analyse`."""
    inputs = job.read(expected_kind="gravimetric")
    if other := {sample.kind for sample in inputs.data.values()} - {"gravimetric"}:
        raise InputError(
            f"this method needs gravimetric water content, and the header says {other.pop()}; "
            "if it is wrong, give --water-kind gravimetric"
        )
    return of_method("Shrinking soils", job.each(inputs.data, partial(_analysed, options)), job.unit, inputs)


def _analysed(options: dict[str, Any], sample: Sample) -> Deformable:
    return analyse(sample.suction, sample.water, void_ratio=sample.void_ratio, **options)
