"""Saved results as an outcome, with the numbers that they stored."""

from collections.abc import Sequence
from pathlib import Path, PurePath
from typing import BinaryIO

from .._core.results import Failure
from .._core.samples import Dataset
from .._documents.dossier import curves_in
from .._output import storage
from .._output.quantities import Units
from .._properties.source import Result
from .._reading import name_of
from .job import Inputs, chosen
from .outcome import Outcome


def is_named_so(file: str | BinaryIO) -> bool:
    return name_of(file).lower().endswith(".json")


def has_curves(own: Outcome) -> bool:
    """Whether properties can follow from its results."""
    return all(isinstance(result, Failure | Result) for result in own.results.values())


def outcome(file: str | BinaryIO, only: Sequence[str], units: Units) -> Outcome:
    name = name_of(file)
    stored = storage.read(Path(file)) if isinstance(file, str) else storage.loads(file.read(), name)
    named = {PurePath(name).stem if key is None else str(key): result for key, result in stored.outcomes.items()}
    results = chosen(named, only)
    readings = {key: {key + part: sample for part, _, sample in curves_in(own)} for key, own in results.items()}
    data = Dataset({key: sample for own in readings.values() for key, sample in own.items()})
    inputs = Inputs(data, [], [], parts={key: list(own) for key, own in readings.items()})
    return Outcome.of("Saved results", results, inputs, units)
