"""What was read from the files, and what can be chosen where they do not say."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from .._core.errors import InputError
from .._core.omissions import points_of
from .._core.samples import Sample
from .._core.types import Record
from .._core.units import from_kilopascals
from .._output.chart import WATER_LABELS
from .._output.progress import silent
from .._output.tables import cell
from .._reading import Options, Preview, preview_of
from .._workflows.job import Job
from .._workflows.listener import Level, Listener
from ..hysteresis._time_record import TimeRecord
from . import wording
from .choices import Choices
from .uploads import Upload

_MOST_POINTS = 2000  # that are listed


class Read(NamedTuple):
    preview: Preview
    samples: Mapping[str, Sample]
    said: list[tuple[Level, str]]
    error: InputError | None = None


def of(choices: Choices, listener: Listener) -> Record:
    if not choices.uploads:
        raise InputError.of("file_needed")
    found = read(choices.uploads, choices.reading)
    for level, message in found.said:
        listener.hear(level, message)
    if found.error:
        return found.preview._asdict() | {"error": wording.of_error(found.error)}
    name = str(choices.sample) if choices.sample in found.samples else next(iter(found.samples))
    about = _about(found.samples[name], choices.unit)
    return found.preview._asdict() | {"samples": list(found.samples), "sample": name} | about


@lru_cache(maxsize=1)
def read(uploads: tuple[Upload, ...], options: Options) -> Read:
    """The page asks again after every change."""
    said: list[tuple[Level, str]] = []
    seen = preview_of([upload.opened() for upload in uploads], options)
    listener = Listener(lambda *heard: said.append(heard), silent)
    job = Job([upload.opened() for upload in uploads], options, listener)
    try:
        return Read(seen, job.read(uses_weights=True).data, said)
    except InputError as error:
        return Read(seen, {}, said, error)


def _about(sample: Sample, unit: str) -> Record:
    points = points_of(sample)[:_MOST_POINTS]
    suctions = from_kilopascals(sample.suction[:_MOST_POINTS], unit)
    is_a_record = TimeRecord.of(sample, "kPa") is not None
    has_loop = is_a_record or sample.branch is not None
    measured = {
        "conductivity": sample.conductivity is not None,
        "hysteresis": has_loop,
        "area": sample.clay is not None,
    }
    return {
        "headings": [f"Suction ({unit})", WATER_LABELS[sample.kind or "volumetric"]],
        "points": [
            {"name": str(point), "cells": [cell(suction), cell(point.water)]}
            for point, suction in zip(points, suctions, strict=True)
        ],
        "point_count": len(sample.suction),
        "views_with_data": [view for view, has_data in measured.items() if has_data],
        "first_view": "hysteresis" if is_a_record else "fit",  # any other would fit a loop as one curve
        "hidden_views": [] if sample.kind == "gravimetric" else ["deformable"],
    }
