"""From the choices to one call of a workflow, and to the command that makes the same call."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from .._core import catalogue
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.omissions import Point
from .._workflows import export
from .._workflows.destinations import Destinations
from .._workflows.job import Job
from .._workflows.listener import Listener
from .._workflows.outcome import Outcome
from ..conductivity._law import K_S, Law
from ..generated._model import LEVELS
from . import fields, inspection, views
from .choices import FORMULA_FILE, Choices
from .fields import Mistake

EXPORTED_FILES = {"hydrus-table": "Mater.in", "hydrus": "material.txt", "ogs": "media.xml", "table": "curves.xlsx"}
_SAVED_FILE = "soil.json"


class Study:
    def __init__(self, choices: Choices) -> None:
        if choices.view not in views.VIEWS:
            raise InputError("there is no such view")
        self.choices, self.view = choices, views.VIEWS[choices.view]
        self.values = choices.values(self.view.fields)

    @property
    def is_comparison(self) -> bool:
        return fields.ANY_MODEL in self.view.fields and "model" not in self.values

    @cached_property
    def model(self) -> Evaluator | None:
        """None for a comparison, and for a view that has no choice of model."""
        name = self.values.get("model", catalogue.DEFAULT_MODEL if fields.ONE_MODEL in self.view.fields else None)
        if name != fields.OWN_FORMULA:
            return catalogue.built_in(name) if name else None
        try:
            return catalogue.from_spec(self.choices.formula.spec, FORMULA_FILE)
        except InputError as error:
            raise Mistake("formula", str(error)) from None

    @cached_property
    def can_hold(self) -> tuple[str, ...]:
        """The names of the parameters. The saturated conductivity has a control of its own."""
        if self.model is None:
            return tuple(LEVELS) if self.is_comparison else ()
        if fields.ONE_MODEL not in self.view.fields:
            return self.model.names
        law = Law.of(self.model, self.values.get("theory"))
        return (*self.model.names, *(parameter.name for parameter in law.added if parameter.name != K_S.name))

    @cached_property
    def fixed(self) -> dict[str, float]:
        held = self.choices.held
        values = {name: held[name] for name in self.can_hold if name in held}
        # The page converts a number's unit, so what comes as text was none, even where Python could read it.
        return {
            name: fields.number(f"hold-{name}", None if isinstance(own, str) else own) for name, own in values.items()
        }

    @property
    def omitted(self) -> list[tuple[str, Point]]:
        """A loop is made of several samples, and so takes the omissions of all."""
        is_of_any = self.choices.sample is None or self.view.command == "hysteresis"
        return [(name, point) for name, point in self.choices.omitted if is_of_any or name == self.choices.sample]

    def outcome(self, listener: Listener) -> Outcome:
        choices = self.choices
        streams = [upload.opened() for upload in choices.uploads]
        only = [] if choices.sample is None else [choices.sample]
        job = Job(streams, choices.reading, only, choices.unit, Destinations(), listener, omit=self.omitted)
        return self.view.run(job, views.Settings(self.values, self.model.module if self.model else None, self.fixed))

    @cached_property
    def export_values(self) -> dict[str, Any]:
        """Those that belong to the chosen target, which is the first where it is none of this view's."""
        if not self.view.export:
            raise InputError("this view has no export")
        first, *others = self.view.export
        chosen = self.choices.typed.get(first.name)
        target = next((name for name in first.choices if name == chosen), next(iter(first.choices)))
        values = self.choices.values([field for field in others if target in field.targets or not field.targets])
        if target == "table":
            values |= {"unit": self.choices.unit, "k-unit": self.values.get("report-k-unit", "m/s")}
        return {"to": target, **values}

    @property
    def export_request(self) -> export.Request:
        values = self.export_values
        return export.Request(
            target=values["to"],
            model=values.get("as"),
            ks=views.saturated_conductivity(values),
            porosity=values.get("porosity"),
            unit=values.get("length-unit", values.get("unit")),
            time_unit=values.get("time-unit"),
            k_unit=values.get("k-unit"),
        )

    def command(self, *more: str) -> str:
        choices = self.choices
        is_one_of_several = choices.sample is not None and len(inspection.samples(choices)) > 1
        values = choices.values([*fields.READING, fields.REPORT_UNIT]) | self.values
        if values.get("model") == fields.OWN_FORMULA:
            values["model"] = FORMULA_FILE
        values["only"] = (choices.sample,) if is_one_of_several else ()
        values["fix"] = tuple(f"{name}={value!r}" for name, value in self.fixed.items())
        values["omit"] = tuple(f"{name}={point}" for name, point in self.omitted)
        names = [f"./{upload.name}" if upload.name.startswith("-") else upload.name for upload in choices.uploads]
        return _line("compare" if self.is_comparison else self.view.command, *names, *_options(values), *more)

    def export_commands(self) -> str:
        values = self.export_values | {"out": EXPORTED_FILES[self.export_values["to"]]}
        return "\n".join([self.command("--save", _SAVED_FILE), _line("export", _SAVED_FILE, *_options(values))])


def _options(values: Mapping[str, Any]) -> Iterator[str]:
    values = dict(values)
    ks_unit = values.pop(fields.KS_UNIT.name, None)
    if "ks" in values:
        values["ks"] = f"{values['ks']!r} {ks_unit}"
    for name, given in values.items():
        for value in given if isinstance(given, tuple) else [given]:
            if value is True:
                yield f"--{name}"
            elif str(value).startswith("-"):  # which would be taken for another option
                yield f"--{name}={value}"
            else:
                yield from (f"--{name}", str(value))


def _line(*arguments: str) -> str:
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)(["airentry", *arguments])
