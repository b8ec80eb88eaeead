"""The four things that the page asks for. They run in the runner's process, and each answers with plain data."""

import base64
import warnings
from collections.abc import Callable
from pathlib import PurePath

from .._core import modules
from .._core.errors import FitError, InputError
from .._core.types import Progress, Record
from .._output import files, pictures
from .._workflows import export
from .._workflows.listener import Listener
from . import fields, inspection, presentation, wording
from .choices import FORMULA_FILE, Choices
from .study import EXPORTED_FILES, Study

_MOST_MESSAGES = 4  # of a kind; beyond that, those that are alike are counted


def answer(kind: str, choices: Choices, progress: Progress) -> Record:
    """With the `messages` that were said on the way, and an `error` if it failed."""
    said: list[str] = []
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_: said.append(f"warning: {message}")
        try:
            found = KINDS[kind](choices, Listener(lambda _, text: said.append(text), progress))
        except (InputError, FitError) as error:
            found = {"error": wording.of_error(error)}
    return found | {"messages": [wording.message(line) for line in dict.fromkeys(said)]}


def _analysis(choices: Choices, listener: Listener) -> Record:
    study = Study(choices)
    # The page shows these with the data. One that points to another command bears on the result, and is repeated.
    of_reading = [line for line in inspection.messages(choices) if "`airentry" not in line]
    outcome = study.outcome(
        Listener(lambda _, line: None if line in of_reading else listener.say(line), listener.progress)
    )
    for line in (*outcome.messages("warning", _MOST_MESSAGES), *outcome.messages("remark", _MOST_MESSAGES)):
        if study.view.basis:  # a paper's method has no comparison to turn to
            line = line.partition("; `airentry compare`")[0]
        listener.say(line.replace(f": {choices.sample}: ", ": ", 1))
    if study.model and not study.model.built_in:
        for doubt in modules.derived(study.model.model.spec, FORMULA_FILE).doubts:
            listener.say(f"warning: {FORMULA_FILE}: {doubt}")
    return presentation.of(study, outcome) | {"command": study.command(), "has_derivation": study.model is not None}


def _derivation(choices: Choices, listener: Listener) -> Record:
    from .._workflows import derivations

    study = Study(choices)
    if study.model is None:
        raise InputError("choose one model to see its derivation")
    return {"html": derivations.typeset(study.model.model.spec, FORMULA_FILE)}


def _download(choices: Choices, listener: Listener) -> Record:
    study, what = Study(choices), choices.download
    if what == ".yaml" and study.values.get("model") == fields.OWN_FORMULA:
        return _file(FORMULA_FILE, choices.formula.spec)
    # The page shows the analysis's own messages already.
    outcome = study.outcome(Listener(lambda *_: None, listener.progress))
    if what == "export":
        request, source = study.export_request, choices.uploads[0].name
        name = EXPORTED_FILES[request.target]
        content = export.content(outcome.results, source, request, PurePath(name).suffix, listener)
        return _file(name, content) | {"command": study.export_commands()}

    name = f"{PurePath(choices.uploads[0].name).stem}-{'compare' if study.is_comparison else study.view.command}{what}"
    if what in pictures.SUFFIXES and outcome.drawings:
        return _file(name, outcome.picture(what, listener))
    if what == ".xlsx":
        return _file(name, files.table_file(outcome.all_records, what))
    if make := {".html": outcome.report, ".json": outcome.saved}.get(what):
        return _file(name, make())
    raise InputError("there is nothing of this kind to download")


def _file(name: str, content: bytes | str) -> Record:
    return {
        "name": name,
        "content": base64.b64encode(content.encode() if isinstance(content, str) else content).decode(),
    }


KINDS: dict[str, Callable[[Choices, Listener], Record]] = {
    "reading": inspection.of,
    "analysis": _analysis,
    "derivation": _derivation,
    "download": _download,
}
