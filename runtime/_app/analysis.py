"""From the choices to one run of a command, and to the command line that makes the same run."""

import os
import shlex
import subprocess
from collections.abc import Iterable, Iterator
from functools import cached_property

from .._core import catalogue
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._messages.message import Message, unplaced
from .._workflows import commands, export, options
from .._workflows.listener import Listener
from .._workflows.option import Option
from .._workflows.outcome import Outcome
from ..conductivity._law import K_S, Law
from ..generated._model import LEVELS
from . import controls, inspection
from .choices import FORMULA_FILE, Choices
from .controls import Mistake, Texts
from .views import EXPORT, EXPORTS, VIEWS

EXPORTED_FILES = {
    "hydrus-table": "Mater.in",
    "hydrus": "material.txt",
    "ogs": "media.xml",
    "ogs-table": "curves.xml",
    "swap": "layer.csv",
    "table": "curves.xlsx",
}
_SAVED_FILE = "soil.json"


class Analysis:
    def __init__(self, choices: Choices) -> None:
        if choices.view not in VIEWS:
            raise InputError.of("foreign_request")
        self.choices = choices
        self._entered = controls.texts(options.of(choices.view), choices.typed)
        self.has_own_formula = self._entered.get("model") == [options.OWN_FORMULA]
        self.is_comparison = choices.view == "fit" and "model" not in self._entered
        self.command = "compare" if self.is_comparison else choices.view
        self._options = options.of(self.command)
        self.holds_parameters = options.OPTIONS["fixed"] in self._options

    @cached_property
    def model(self) -> Evaluator | None:
        """None for a comparison, and for a view that has no choice of model."""
        if self.is_comparison or not self.holds_parameters:
            return None
        if not self.has_own_formula:
            return catalogue.built_in(*self._entered.get("model", [catalogue.DEFAULT_MODEL]))
        try:
            return catalogue.from_spec(self.choices.formula.spec, FORMULA_FILE)
        except InputError as error:
            raise Mistake("formula", unplaced(error.message)) from None

    @cached_property
    def can_hold(self) -> tuple[str, ...]:
        """The names of the parameters. The saturated conductivity has a control of its own."""
        if self.model is None:
            return tuple(LEVELS) if self.is_comparison else ()
        if options.OPTIONS["ks"] not in self._options:
            return self.model.names
        law = Law.of(self.model, *self._entered.get("theory", [None]))
        return (*self.model.names, *(parameter.name for parameter in law.added if parameter.name != K_S.name))

    @cached_property
    def _texts(self) -> Texts:
        """Also of the options that the page offers by other means than a control."""
        choices = self.choices
        held = {name: choices.held[name] for name in self.can_hold if name in choices.held}
        for name, value in held.items():
            if not isinstance(value, int | float):  # the page converts a number's unit, so what comes as text was none
                raise Mistake(f"hold-{name}", Message("not_a_number", text=str(value)))
        # A loop is made of several samples, and so takes the omissions of all.
        is_of_any = choices.sample is None or choices.view == "hysteresis"
        samples = inspection.read(choices.uploads, choices.reading).samples
        is_one_of_several = choices.sample is not None and len(samples) > 1
        further = {
            "only": [str(choices.sample)] if is_one_of_several else [],
            "fixed": [f"{name}={value!r}" for name, value in held.items()],
            "omit": [f"{name}={point}" for name, point in choices.omitted if is_of_any or name == choices.sample],
            "model": [FORMULA_FILE] if self.has_own_formula else [],
        }
        return self._entered | {name: texts for name, texts in further.items() if texts}

    def outcome(self, listener: Listener) -> Outcome:
        given = controls.given(self._options, self._texts)
        if given.get("predict") and self.choices.sample is not None:
            raise Mistake("predict", Message("all_samples_needed"))
        if self.model:
            given["model"] = self.model.module  # never the name of a file
        given["files"] = [upload.opened() for upload in self.choices.uploads]
        _, outcome = commands.run(self.command, given, listener)
        return outcome

    @cached_property
    def _export_texts(self) -> Texts:
        """Those that belong to the chosen target, which is the first where it is none of this view's."""
        if self.choices.view not in EXPORTS:
            raise InputError.of("nothing_to_download")
        first, *others = EXPORTS[self.choices.view]
        offered = list(first.control.choices if first.control else ())
        target = next((name for name in offered if name == self.choices.typed.get(first.name)), offered[0])
        wanted = [own for own in others if own.control and target in (own.control.targets or [target])]
        texts = {first.name: [target]} | controls.texts(wanted, self.choices.typed)
        if target == "table":
            texts |= {"length_unit": [self.choices.unit], "k_unit": self._entered.get("report_k_unit", ["m/s"])}
        return texts

    def export_request(self, listener: Listener) -> export.Request:
        return commands.export_request(controls.given(EXPORT, self._export_texts), listener)

    def command_line(self, *more: str) -> str:
        names = [f"./{own.name}" if own.name.startswith("-") else own.name for own in self.choices.uploads]
        return _line(self.command, *names, *_flags(self._options, self._texts), *more)

    def export_lines(self) -> str:
        [target] = self._export_texts["target"]
        exporting = _line("export", _SAVED_FILE, *_flags(EXPORT, self._export_texts), "--out", EXPORTED_FILES[target])
        return "\n".join([self.command_line("--save", _SAVED_FILE), exporting])


def _flags(declared: Iterable[Option], texts: Texts) -> Iterator[str]:
    for option in (option for option in declared if option.name in texts):
        if option.is_switch:
            yield option.flag
        for text in texts[option.name]:
            # A value that starts with a dash would be taken for another option.
            yield from [f"{option.flag}={text}"] if text.startswith("-") else [option.flag, text]


def _line(*arguments: str) -> str:
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)(["airentry", *arguments])
