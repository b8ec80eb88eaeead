"""What was read from the files, and what can be chosen where they do not say."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from .._core.errors import InputError
from .._core.omissions import points_of
from .._core.samples import Sample
from .._core.types import Record
from .._messages import Message
from .._output.chart import WATER_LABELS
from .._output.progress import silent
from .._output.quantities import Units
from .._reading import Options, Preview, preview_of
from .._workflows import saved
from .._workflows.edits import points_of_k
from .._workflows.job import Job
from .._workflows.listener import Level, Listener
from ..conductivity import ConductivityResult
from ..hysteresis._time_record import TimeRecord
from . import edits, wording
from .choices import Choices
from .uploads import Upload

_MOST_POINTS = 2000  # that are listed
_BY_MASS = ("shrinkage", "deformable")  # the views that only gravimetric water content has


class Read(NamedTuple):
    preview: Preview
    samples: Mapping[str, Sample | None]
    """A saved result may have no one curve."""
    said: list[tuple[Level, str]]
    error: InputError | None = None
    views_of_saved: Sequence[str] = ()

    def is_a_record(self, name: str) -> bool:
        """Whether the sample dries and wets."""
        sample = self.samples.get(name)
        return sample is not None and TimeRecord.of(replace(sample, weights=None), "kPa") is not None


def is_saved(uploads: Sequence[Upload]) -> bool:
    return len(uploads) == 1 and saved.is_named_so(uploads[0].name)


def of(choices: Choices, listener: Listener) -> Record:
    if not choices.uploads:
        raise InputError.of("file_needed")
    found = read(choices.uploads, choices.reading)
    for level, message in found.said:
        listener.hear(level, message)
    if found.error:
        return found.preview._asdict() | {"error": wording.of_error(found.error)}
    if lost := edits.count_lost(choices, found.samples):
        listener.warn(Message("edits_lost", count=lost))
    drying = (name for name, own in found.samples.items() if not own or own.branch != "wetting")
    name = str(choices.sample) if choices.sample in found.samples else next(drying, next(iter(found.samples)))
    about: Record = {"samples": list(found.samples), "sample": name, "only_views": found.views_of_saved}
    about |= _about(found, name)
    if choices.sample is None and any(own and own.kind == "gravimetric" for own in found.samples.values()):
        about |= {"is_gravimetric": True, "hidden_views": []}  # of all the samples, some are
    return found.preview._asdict() | about


@lru_cache(maxsize=1)
def read(uploads: tuple[Upload, ...], options: Options) -> Read:
    """The page asks again after every change."""
    said: list[tuple[Level, str]] = []
    seen = Preview([], [], [])
    try:
        if is_saved(uploads):
            return _saved(uploads[0], seen)
        seen = preview_of([upload.opened() for upload in uploads], options)
        job = Job([upload.opened() for upload in uploads], options, Listener(lambda *heard: said.append(heard), silent))
        return Read(seen, job.read(uses_weights=True, expects_loops=True).data, said)
    except InputError as error:
        return Read(seen, {}, said, error)


def _saved(upload: Upload, seen: Preview) -> Read:
    outcome = saved.outcome(upload.opened(), (), Units())
    if not outcome.results:
        raise InputError.of("damaged_results", place=upload.name)
    has_k = any(isinstance(result, ConductivityResult) for result in outcome.results.values())
    views = ["conductivity" if has_k else "fit", *(["properties"] if saved.has_curves(outcome) else [])]
    note = Message("saved_results_shown", place=upload.name)
    return Read(seen, {name: outcome.inputs.data.get(name) for name in outcome.results}, [("note", note)], None, views)


def _about(found: Read, name: str) -> Record:
    if (sample := found.samples[name]) is None:
        return {"points": [], "points_of_k": [], "views_with_data": [], "hidden_views": []}
    record = TimeRecord.of(replace(sample, weights=None), "kPa")
    has_data = {
        "conductivity": sample.conductivity is not None,
        "hysteresis": record is not None or sample.branch is not None,
        "shrinkage": sample.void_ratio is not None,
        "area": sample.clay is not None,
    }
    conductivity = sample.conductivity
    return {
        "water_heading": WATER_LABELS[sample.kind or "volumetric"],
        "is_gravimetric": sample.kind == "gravimetric",
        "points": [list(point) for point in points_of(sample)[:_MOST_POINTS]],
        "point_count": len(sample.suction),
        "points_of_k": [list(point) for point in points_of_k(conductivity)[:_MOST_POINTS]],
        "k_is_against_water": bool(conductivity and conductivity.suction is None),
        "k_unit": conductivity and conductivity.unit,
        "branches": record and {branch: record.rows_on(branch) for branch in ("drying", "wetting")},
        "views_with_data": [view for view, has in has_data.items() if has],
        "hidden_views": [] if sample.kind == "gravimetric" else list(_BY_MASS),
    }
