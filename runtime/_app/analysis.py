"""From the choices to one run of a command, and to the command line that makes the same run."""

import os
import shlex
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from .._core import catalogue
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._messages.message import Message, unplaced
from .._output.quantities import Units
from .._workflows import commands, export, options, saved
from .._workflows.listener import Listener
from .._workflows.memory import Memory
from .._workflows.option import Option
from .._workflows.outcome import Outcome
from ..conductivity._law import K_S, Law
from ..generated._model import LEVELS
from . import controls, edits, formula, inspection
from .choices import Choices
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
_OF_STRENGTH = ("cohesion", "friction_angle", "net_stress", "suction")
_MEMORY = Memory(500)  # results, which take up to 100 MB


class Analysis:
    def __init__(self, choices: Choices, only: Sequence[str] = (), like: str | None = None) -> None:
        """For the samples `only`, or for all. They have the values of the sample `like`, or else of the first."""
        if choices.view not in VIEWS:
            raise InputError.of("foreign_request")
        self.choices, self.only = choices, only
        self._like = like or next(iter(only), None)
        self._typed = choices.typed(self._like)
        self.is_saved = inspection.is_saved(choices.uploads)
        model = self._typed.get("model") if "model" in _with_controls(options.of(choices.view)) else None
        self.has_own_formula = model == options.OWN_FORMULA
        self.command = "compare" if choices.view == "fit" and not model else choices.view
        self.is_comparison = self.command in ("compare", "properties")
        self._options = options.of(self.command)
        self.holds_parameters = options.OPTIONS["fixed"] in self._options and not self.is_saved

    @cached_property
    def model(self) -> Evaluator | None:
        """None for a comparison, and for a view that has no choice of model."""
        if self.is_comparison or not self.holds_parameters:
            return None
        if not self.has_own_formula:
            return catalogue.built_in(*self._entered.get("model", [catalogue.DEFAULT_MODEL]))
        try:
            return catalogue.from_spec(self.choices.formula.spec, formula.FILE)
        except InputError as error:
            raise Mistake("formula", unplaced(error.message)) from None

    @cached_property
    def can_hold(self) -> tuple[str, ...]:
        """The names of the parameters. The saturated conductivity has a control of its own."""
        if self.model is None:
            return tuple(LEVELS) if self.holds_parameters else ()
        if options.OPTIONS["ks"] not in self._options:
            return self.model.names
        law = Law.of(self.model, *self._entered.get("theory", [None]))
        return (*self.model.names, *(parameter.name for parameter in law.added if parameter.name != K_S.name))

    @property
    def particulars(self) -> list[Any]:
        """All that was entered which bears on this run, before any of it is read."""
        typed = [
            self._typed.get(f"{name}{part}") or "" for name in _with_controls(self._options) for part in ("", "_unit")
        ]
        return [typed, sorted(self.choices.held(self._like).items())]

    def outcome(self, listener: Listener) -> Outcome:
        files = [upload.opened() for upload in self.choices.uploads]
        if self.is_saved and self.command != "properties":
            [k_unit] = controls.texts([options.OPTIONS["report_k_unit"]], self._typed).get("report_k_unit", ["m/s"])
            return saved.outcome(files[0], self._texts.get("only", ()), Units(self.choices.unit, k_unit))
        given = controls.given(self._options, self._texts)
        if given.get("predict") and self.choices.sample is not None:
            raise Mistake("predict", Message("all_samples_needed"))
        if self.command == "properties" and "cohesion" not in given:
            listener.note(Message("strength_waits"))
        # None of these is ever the name of a file on this computer.
        given["files"] = files
        if self.model:
            given["model"] = self.model.module
        if "shrinkage" in given:
            given["shrinkage"] = self._attachment("shrinkage")
        _, outcome = commands.run(self.command, given, listener, _MEMORY)
        return outcome

    def export_request(self, listener: Listener) -> export.Request:
        return commands.export_request(controls.given(EXPORT, self._export_texts), listener)

    def command_line(self, *more: str) -> str:
        names = [f"./{own.name}" if own.name.startswith("-") else own.name for own in self.choices.uploads]
        command = "run" if self.is_saved and self.command != "properties" else self.command
        return _line(command, *names, *_flags(options.of(command), self._texts), *more)

    def export_lines(self) -> str:
        [target] = self._export_texts["target"]
        exporting = _line("export", _SAVED_FILE, *_flags(EXPORT, self._export_texts), "--out", EXPORTED_FILES[target])
        return "\n".join([self.command_line("--save", _SAVED_FILE), exporting])

    @property
    def _is_converted(self) -> bool:
        """Only where that was chosen, and some sample is gravimetric."""
        if not self._typed.get("convert_to"):
            return False
        samples = inspection.read(self.choices.uploads, self.choices.reading).samples
        chosen = (samples.get(name) for name in self.only or samples)
        return any(sample and sample.kind == "gravimetric" for sample in chosen)

    @cached_property
    def _entered(self) -> Texts:
        """From the controls that are on show."""
        hidden: list[str] = []
        if "convert_to" in _with_controls(self._options) and not self._is_converted:
            hidden += [option.name for option in self._options if option.section == "conversion"]
        if self.command == "properties" and not all(self._typed.get(name) for name in _OF_STRENGTH[:2]):
            hidden += _OF_STRENGTH
        shown = [option for option in self._options if option.name not in hidden and option.section != "figure"]
        if self.is_saved:
            of_comparing = ("suction_error", "use_branch")
            shown = [own for own in shown if own.section in ("", "output") and own.name not in of_comparing]
        return controls.texts(shown, self._typed)

    @cached_property
    def _texts(self) -> Texts:
        """Also of the options that the page offers by other means than a control."""
        read = inspection.read(self.choices.uploads, self.choices.reading)
        held = {name: value for name, value in self.choices.held(self._like).items() if name in self.can_hold}
        for name, value in held.items():
            if not isinstance(value, int | float):  # the page converts a number's unit, so what comes as text was none
                raise Mistake(f"hold-{name}", Message("not_a_number", text=str(value)))
        chosen = self.only or list(read.samples)
        # A loop is made of several samples, and so takes the changes of all.
        edited = read.samples if self.command == "hysteresis" else set(chosen)
        [branch] = self._entered.get("use_branch", ["drying"])
        is_split = branch != "both" and not self.is_saved and any(map(read.is_a_record, chosen))
        further = {
            "only": list(self.only) if len(read.samples) > 1 else [],
            "fixed": [f"{name}={value!r}" for name, value in held.items()],
            "model": [formula.FILE] if self.has_own_formula else self._entered.get("model", []),
            "use_branch": [branch] if is_split else [],
            **({} if self.is_saved else edits.texts(self.choices, read.samples, edited)),
        }
        kept = {name: texts for name, texts in self._entered.items() if name not in further}
        return kept | {name: texts for name, texts in further.items() if texts}

    @cached_property
    def _export_texts(self) -> Texts:
        """Those that belong to the chosen target, which is the first where it is none of this view's."""
        if self.choices.view not in EXPORTS:
            raise InputError.of("nothing_to_download")
        first, *others = EXPORTS[self.choices.view]
        offered = list(first.control.choices if first.control else ())
        target = next((name for name in offered if name == self._typed.get(first.name)), offered[0])
        wanted = [own for own in others if own.control and target in (own.control.targets or [target])]
        texts = controls.texts(wanted, self._typed)
        if self.choices.sample is None:
            for name in inspection.read(self.choices.uploads, self.choices.reading).samples if self.choices.own else ():
                if controls.texts(wanted, self.choices.typed(name)) != texts:
                    raise InputError.of("export_one_by_one")
        if target == "table":
            texts |= {"length_unit": [self.choices.unit], "k_unit": self._entered.get("report_k_unit", ["m/s"])}
        return {first.name: [target]} | texts

    def _attachment(self, option: str) -> Any:
        for upload in self.choices.attachments:
            if upload.name == self._typed[option]:
                return upload.opened()
        raise Mistake(option, Message("not_a_choice"))


def _with_controls(declared: Iterable[Option]) -> list[str]:
    return [option.name for option in declared if option.control]


def _flags(declared: Iterable[Option], texts: Texts) -> Iterator[str]:
    for option in (option for option in declared if option.name in texts):
        if option.is_switch:
            yield option.flag
        for text in texts[option.name]:
            # A value that starts with a dash would be taken for another option.
            yield from [f"{option.flag}={text}"] if text.startswith("-") else [option.flag, text]


def _line(*arguments: str) -> str:
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)(["airentry", *arguments])
