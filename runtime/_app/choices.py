"""What a user has chosen on the page. It is all that a project holds, besides the files."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.omissions import Point
from .._core.types import Record
from .._documents.details import Details
from .._reading import Options
from .._workflows.commands import reading_of
from .._workflows.options import OPTIONS, READING
from . import controls
from .formula import Formula
from .uploads import Upload, Uploads


class Entries(NamedTuple):
    """What was entered for one sample, or for all."""

    values: Mapping[str, Any] = {}
    """By the name of each option. They are read when needed, so that a slip in one view does not stop another."""
    held: Mapping[str, Any] = {}
    """The values of fixed parameters, in kPa."""
    details: Mapping[str, str] = {}


class Omission(NamedTuple):
    sample: str
    point: Point
    reason: str = ""


@dataclass(frozen=True)
class Choices:
    uploads: tuple[Upload, ...]
    attachments: tuple[Upload, ...] = ()
    """Files that an option names, such as a shrinkage test."""
    view: str = ""
    sample: str | None = None
    """None for all of them."""
    overlay: Sequence[str] | None = None
    """The samples that are drawn together, or None for the first few."""
    shared: Entries = field(default_factory=Entries)
    own: Mapping[str, Entries] = field(default_factory=dict)
    """By sample. Each takes the place of a shared one, even where it is empty."""
    formula: Formula = field(default_factory=Formula)
    omitted: Sequence[Omission] = ()
    omitted_k: Sequence[Omission] = ()
    corrected: Sequence[tuple[str, Point, Point]] = ()
    added: Sequence[tuple[str, Point]] = ()
    download: str = ""

    def typed(self, sample: str | None) -> dict[str, Any]:
        return {**self.shared.values, **self._own(sample).values}

    def held(self, sample: str | None) -> dict[str, Any]:
        return {name: value for name, value in {**self.shared.held, **self._own(sample).held}.items() if value != ""}

    @property
    def reading(self) -> Options:
        return reading_of(controls.given(READING, controls.texts(READING, self.shared.values)))

    @property
    def unit(self) -> str:
        option = OPTIONS["report_unit"]
        [unit] = controls.texts([option], self.shared.values).get(option.name, [option.default])
        return unit

    @property
    def details(self) -> Details:
        entries = [(None, self.shared), *self.own.items()]
        texts = {(sample, key): text for sample, own in entries for key, text in own.details.items()}
        return Details(texts, {(own.sample, str(own.point)): own.reason for own in self.omitted})

    def _own(self, sample: str | None) -> Entries:
        return Entries() if sample is None else self.own.get(sample, Entries())


def parse(body: bytes, uploads: Uploads) -> Choices:
    """A request of the page."""
    try:
        return from_state(json.loads(body), lambda file: uploads[file["key"]])
    except InputError:
        raise
    except MISSHAPEN:
        raise InputError.of("foreign_request") from None


MISSHAPEN = (ValueError, TypeError, LookupError, AttributeError, RecursionError)


def from_state(state: Record, upload_of: Callable[[Record], Upload]) -> Choices:
    """Raises one of MISSHAPEN if it is no such thing."""
    formula, overlay = state.get("formula") or {}, state.get("overlay")
    parameters = [{"name": str(own["name"])} | _texts(own) for own in formula.get("parameters", ())]
    return Choices(
        uploads=tuple(map(upload_of, state["files"])),
        attachments=tuple(map(upload_of, state.get("attachments", ()))),
        view=str(state.get("view", "")),
        sample=None if state.get("sample") is None else str(state["sample"]),
        overlay=None if overlay is None else list(map(str, overlay)),
        shared=_entries(state),
        own={str(own["sample"]): _entries(own) for own in state.get("own", ())},
        formula=Formula(str(formula.get("text", "")), parameters),
        omitted=[_omission(*own) for own in state.get("omitted", ())],
        omitted_k=[_omission(*own) for own in state.get("omitted_k", ())],
        corrected=[(str(name), Point.parse(old), Point.parse(new)) for name, old, new in state.get("corrected", ())],
        added=[(str(name), Point.parse(point)) for name, point in state.get("added", ())],
        download=str(state.get("download", "")),
    )


def as_state(choices: Choices, file_of: Callable[[Upload], Record]) -> Record:
    """The inverse of `from_state`."""
    return {
        "view": choices.view,
        "sample": choices.sample,
        "overlay": choices.overlay,
        **choices.shared._asdict(),
        "own": [{"sample": sample, **own._asdict()} for sample, own in choices.own.items()],
        "formula": {"text": choices.formula.text, "parameters": choices.formula.parameters},
        "omitted": [[sample, str(point), reason] for sample, point, reason in choices.omitted],
        "omitted_k": [[sample, str(point), reason] for sample, point, reason in choices.omitted_k],
        "corrected": [[sample, str(old), str(new)] for sample, old, new in choices.corrected],
        "added": [[sample, str(point)] for sample, point in choices.added],
        "files": list(map(file_of, choices.uploads)),
        "attachments": list(map(file_of, choices.attachments)),
    }


def _entries(state: Record) -> Entries:
    return Entries(dict(state.get("values", {})), dict(state.get("held", {})), _texts(state.get("details", {})))


def _texts(entries: Record) -> dict[str, str]:
    return {key: str(value or "") for key, value in entries.items()}


def _omission(sample: Any, point: str, reason: Any = "") -> Omission:
    return Omission(str(sample), Point.parse(point), str(reason))
