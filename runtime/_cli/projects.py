"""The command `run`: a project that the page saved, without the page."""

import argparse
from dataclasses import replace
from pathlib import Path

from .._app import edits, inspection, project, runs
from .._app.choices import Choices
from .._app.controls import Mistake
from .._app.uploads import Uploads
from .._core.errors import InputError
from .._messages.message import Message, placed
from .._workflows import destinations, saved
from .._workflows.edits import no_such_sample
from .._workflows.listener import Level
from .._workflows.options import FIGURE
from . import curves
from .terminal import LISTENER


def run(given: argparse.Namespace) -> int:
    try:
        return _run(given)
    except Mistake as error:  # which the page would show beside its control
        raise InputError(placed(error.message, f"{given.project}: {error.control}")) from None


def _run(given: argparse.Namespace) -> int:
    """The view in which the project was left, for every sample. An option takes the place of the project's own."""
    wanted = {option: path for option in destinations.SUFFIXES if (path := getattr(given, option))}
    destinations.check(wanted, [given.project])
    choices = _opened(given.project)
    typed = {option.name: _text(getattr(given, option.name)) for option in FIGURE if option.control}
    typed["report_unit"] = given.report_unit
    values = {**choices.shared.values, **{name: text for name, text in typed.items() if text is not None}}
    choices = replace(choices, sample=None, shared=choices.shared._replace(values=values))

    read = inspection.read(choices.uploads, choices.reading)
    if read.error:
        raise read.error
    if unknown := [name for name in given.only or () if name not in read.samples]:
        raise no_such_sample(unknown[0], read.samples)
    if lost := edits.count_lost(choices, read.samples):
        LISTENER.warn(Message("edits_lost", count=lost))
    if wanted.keys() & {"report", "workbook"}:
        choices = runs.with_properties(choices)
    heard: set[tuple[Level, str]] = set()

    def once(level: Level, text: str) -> None:
        """The files are read again for each group of samples."""
        if (level, text) not in heard:
            heard.add((level, text))
            LISTENER.hear(level, text)

    outcome = runs.outcome(choices, replace(LISTENER, hear=once), list(dict.fromkeys(given.only or ())))
    return curves.present(runs.in_style(outcome, choices) if given.figure else outcome, wanted, given.json)


def _opened(path: Path) -> Choices:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError.of("cannot_open", place=str(path), cause=error.strerror) from None
    uploads = Uploads()
    if saved.is_named_so(str(path)) and not project.is_project(path.name, content):
        return Choices((uploads.add(path.name, content),), view="fit")
    return project.loads(content, str(path), uploads)


def _text(value: object) -> str | None:
    """As it would be typed on the page."""
    return "x".join(map(str, value)) if isinstance(value, tuple) else None if value is None else str(value)
