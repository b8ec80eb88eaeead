"""The four things that the page asks for. They run in the runner's process, and each answers with plain data."""

import base64
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from .._core import modules
from .._core.errors import FitError, InputError
from .._core.types import Progress, Record
from .._messages.message import Message, as_message, named_in
from .._workflows import export
from .._workflows.listener import Level, Listener
from .._workflows.options import WORKFLOWS
from . import inspection, presentation, wording
from .analysis import EXPORTED_FILES, Analysis
from .choices import FORMULA_FILE, Choices
from .wording import PAGE, Page

_MOST_MESSAGES = 4  # of a level, which keeps the plot in view; beyond that, those that are alike are counted
_MADE_BY = {".png": "plot", ".svg": "plot", ".pdf": "plot", ".xlsx": "out", ".html": "report", ".json": "save"}


def answer(kind: str, choices: Choices, progress: Progress) -> Record:
    """With the `messages` that were said on the way, and an `error` if it failed."""
    said: list[tuple[Level, str]] = []
    reader = Page(can_compare=choices.view in ("fit", "conductivity"))
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: said.append(("warning", str(message)))
        try:
            found = KINDS[kind](choices, Listener(lambda *heard: said.append(heard), progress, reader))
        except (InputError, FitError) as error:
            found = {"error": wording.of_error(error)}
    return found | {"messages": [wording.shown(level, text, reader) for level, text in dict.fromkeys(said)]}


def _analysis(choices: Choices, listener: Listener) -> Record:
    analysis = Analysis(choices)
    shown_with_data = [text for _, text in inspection.read(choices.uploads, choices.reading).said]

    def hear(level: Level, text: str) -> None:
        """One that points to another command bears on the result, and is repeated."""
        if text not in shown_with_data or WORKFLOWS.keys() & named_in(as_message(text), PAGE):
            listener.hear(level, text)

    outcome = analysis.outcome(replace(listener, hear=hear))
    levels: tuple[Level, ...] = ("warning", "remark")
    for level in levels:
        is_alone = len(outcome.samples) == 1
        for message in outcome.samples[0].messages(level) if is_alone else outcome.messages(level, _MOST_MESSAGES):
            listener.hear(level, message)
    if analysis.model and not analysis.model.built_in:
        for doubt in modules.derived(analysis.model.model.spec, FORMULA_FILE).doubts:
            listener.warn(Message("doubt_in_spec", place=FORMULA_FILE, doubt=doubt))
    shown = presentation.of(analysis, outcome)
    return shown | {"command": analysis.command_line(), "has_derivation": analysis.model is not None}


def _derivation(choices: Choices, listener: Listener) -> Record:
    from .._workflows import derivations

    if (model := Analysis(choices).model) is None:
        raise InputError.of("model_needed")
    return {"html": derivations.typeset(model.model.spec, FORMULA_FILE)}


def _download(choices: Choices, listener: Listener) -> Record:
    analysis, what = Analysis(choices), choices.download
    if what == ".yaml" and analysis.has_own_formula:
        return _file(FORMULA_FILE, choices.formula.spec.encode())
    outcome = analysis.outcome(replace(listener, hear=lambda *_: None))  # the page shows its messages already
    source = choices.uploads[0].name
    if what == "export":
        request = analysis.export_request(listener)
        name = EXPORTED_FILES[request.target]
        content = export.content(outcome.results, source, request, PurePath(name).suffix, listener)
        return _file(name, content) | {"command": analysis.export_lines()}
    if what in _MADE_BY and (made := outcome.content(_MADE_BY[what], what, listener)):
        return _file(f"{PurePath(source).stem}-{analysis.command}{what}", made)
    raise InputError.of("nothing_to_download")


def _file(name: str, content: bytes) -> Record:
    return {"name": name, "content": base64.b64encode(content).decode()}


KINDS: dict[str, Callable[[Choices, Listener], Record]] = {
    "reading": inspection.of,
    "analysis": _analysis,
    "derivation": _derivation,
    "download": _download,
}
