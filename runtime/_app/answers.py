"""The things that the page asks for. They run in the runner's process, and each answers with plain data."""

import base64
import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from .._core import modules
from .._core.errors import FitError, InputError
from .._core.types import Progress, Record
from .._messages.message import Message, as_message, named_in, unplaced
from .._workflows import export
from .._workflows.job import PROJECT_SUFFIX
from .._workflows.listener import Level, Listener
from .._workflows.options import WORKFLOWS
from . import formula, inspection, pasteable, presentation, project, runs, wording
from .analysis import EXPORTED_FILES, Analysis
from .choices import Choices
from .controls import Mistake
from .wording import PAGE, Page

_PICTURES = (".png", ".svg", ".pdf")
_FILES = {
    **{suffix: ("plot", suffix) for suffix in _PICTURES},
    **{f"figure{suffix}": ("figure", suffix) for suffix in _PICTURES},
    ".xlsx": ("out", ".xlsx"),
    "workbook": ("workbook", ".xlsx"),
    ".html": ("report", ".html"),
    ".json": ("save", ".json"),
}
"""By what the page asks for: the option that writes it, and its suffix."""


def answer(kind: str, choices: Choices, progress: Progress) -> Record:
    """With the `messages` that were said on the way, and an `error` if it failed."""
    said: list[tuple[Level, str]] = []
    reader = _reader(choices)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: said.append(("warning", str(message)))
        try:
            found = KINDS[kind](choices, Listener(lambda *heard: said.append(heard), progress, reader))
        except (InputError, FitError) as error:
            found = {"error": wording.of_error(error)}
    return found | {"messages": [wording.shown(level, text, reader) for level, text in dict.fromkeys(said)]}


def _reader(choices: Choices) -> Page:
    return Page(can_compare=choices.view in ("fit", "conductivity"))


def _analysis(choices: Choices, listener: Listener) -> Record:
    analyses = runs.analyses(choices)
    shown_with_data = [text for _, text in inspection.read(choices.uploads, choices.reading).said]

    def hear(level: Level, text: str) -> None:
        """One that points to another command bears on the result, and is repeated."""
        if text not in shown_with_data or WORKFLOWS.keys() & named_in(as_message(text), PAGE):
            listener.hear(level, text)

    outcome = runs.outcome(choices, replace(listener, hear=hear))
    model = analyses[0].model
    if model and not model.built_in:
        for doubt in modules.derived(model.model.spec, formula.FILE).doubts:
            listener.warn(Message("doubt_in_spec", place=formula.FILE, doubt=doubt))
    shown = presentation.of(analyses[0], outcome, _reader(choices))
    return shown | {"command": _commands(analyses), "has_derivation": model is not None}


def _commands(analyses: list[Analysis]) -> str:
    lines = []
    for analysis in analyses:
        try:
            lines.append(analysis.command_line())
        except InputError:  # its samples are listed as failed, with the cause
            continue
    return "\n".join(lines)


def _formula(choices: Choices, listener: Listener) -> Record:
    try:
        return {"parameters": choices.formula.proposed(listener)}
    except InputError as error:
        raise Mistake("formula", unplaced(error.message)) from None


def _derivation(choices: Choices, listener: Listener) -> Record:
    from .._workflows import derivations

    if (model := Analysis(choices).model) is None:
        raise InputError.of("model_needed")
    return {"html": derivations.typeset(model.model.spec, formula.FILE)}


def _download(choices: Choices, listener: Listener) -> Record:
    what = choices.download
    if not choices.uploads:
        raise InputError.of("file_needed")
    if what == "project":  # which must be saved even where nothing can be fitted
        return _file(f"{_stem(choices)}{PROJECT_SUFFIX}", project.dumps(choices))
    choices = runs.with_properties(choices) if what in (".html", "workbook") else choices
    analysis, *others = runs.analyses(choices)
    if what == ".yaml" and analysis.has_own_formula:
        return _file(formula.FILE, choices.formula.spec.encode())

    only = choices.overlay or () if what.startswith("figure") else ()
    known = inspection.read(choices.uploads, choices.reading).samples
    quiet = replace(listener, hear=lambda *_: None)  # the page shows its messages already
    outcome = runs.outcome(choices, quiet, [name for name in only if name in known])
    if what == "table":
        return {"text": pasteable.table(outcome.dossier(PAGE).entries[0])}
    if what == "export":
        request = analysis.export_request(listener)
        name = EXPORTED_FILES[request.target]
        content = export.content(outcome.results, choices.uploads[0].name, request, PurePath(name).suffix, listener)
        return _file(name, content) | ({} if others else {"command": analysis.export_lines()})
    if what in _FILES:
        option, suffix = _FILES[what]
        if made := (runs.in_style(outcome, choices) if option == "figure" else outcome).content(
            option, suffix, listener
        ):
            label = option if option in ("report", "workbook", "figure") else analysis.command
            return _file(f"{_stem(choices)}-{label}{suffix}", made)
    raise InputError.of("nothing_to_download")


def _stem(choices: Choices) -> str:
    """The project's name, as far as every file system takes it, or else that of the first file."""
    name = re.sub(r"[^\w.-]+", "-", choices.details.of_project("project")).strip(".-")[:60]
    return name or PurePath(choices.uploads[0].name).stem


def _file(name: str, content: bytes) -> Record:
    return {"name": name, "content": base64.b64encode(content).decode()}


KINDS: dict[str, Callable[[Choices, Listener], Record]] = {
    "reading": inspection.of,
    "analysis": _analysis,
    "formula": _formula,
    "derivation": _derivation,
    "download": _download,
}
