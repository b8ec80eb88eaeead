"""What a user has chosen on the page, checked and with its numbers read."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._core import modules
from .._core.errors import InputError
from .._core.omissions import Point
from .._core.types import Record
from .._messages import Message
from .._reading import Options
from .._workflows.commands import reading_of
from .._workflows.option import number
from .._workflows.options import OPTIONS, READING
from . import controls
from .controls import Mistake
from .uploads import Upload, Uploads

FORMULA_FILE = "my_formula.yaml"

LEFT_SIDE = re.compile(r"^\s*\w*(\(\w+\))?\s*=(?!=)")  # such as "S =" or a spreadsheet's "=", which a spec does without
WHOLE_SPEC = re.compile(r"^\s*formula\s*:", re.MULTILINE)


@dataclass(frozen=True)
class Formula:
    text: str
    parameters: Sequence[Record]
    """The name of each, with its unit and its limits as they were typed."""

    @property
    def spec(self) -> str:
        if WHOLE_SPEC.search(self.text):
            return self.text
        if not self.text.strip():
            raise Mistake("formula", Message("formula_needed"))
        left_side = LEFT_SIDE.match(self.text)
        formula = " ".join(self.text[left_side.end() if left_side else 0 :].split())
        parameters = {str(parameter.get("name")): _declared(parameter) for parameter in self.parameters}
        spec = {"name": "my_formula", "title": "Your formula", "formula": formula, "parameters": parameters}
        return modules.spec_text(spec)


def _declared(parameter: Record) -> Record:
    unit = {"unit": str(parameter["unit"])} if parameter.get("unit") else {}
    return unit | {end: number(str(parameter[end])) for end in ("above", "below") if parameter.get(end)}


@dataclass(frozen=True)
class Choices:
    uploads: tuple[Upload, ...]
    typed: Mapping[str, Any]
    """By the name of each option. They are read when needed, so that a slip in one view does not stop another."""
    view: str
    sample: str | None
    """None for all of them."""
    formula: Formula
    held: Mapping[str, Any]
    """The values of fixed parameters, in kPa."""
    omitted: Sequence[tuple[str, Point]]
    download: str

    @property
    def reading(self) -> Options:
        return reading_of(controls.given(READING, controls.texts(READING, self.typed)))

    @property
    def unit(self) -> str:
        option = OPTIONS["report_unit"]
        [unit] = controls.texts([option], self.typed).get(option.name, [option.default])
        return unit


def parse(body: bytes, uploads: Uploads) -> Choices:
    try:
        state = json.loads(body)
        formula = state.get("formula") or {}
        return Choices(
            uploads=tuple(uploads[file["key"]] for file in state["files"]),
            typed=dict(state.get("values", {})),
            view=str(state.get("view", "")),
            sample=None if state.get("sample") is None else str(state["sample"]),
            formula=Formula(str(formula.get("text", "")), list(map(dict, formula.get("parameters", ())))),
            held=dict(state.get("held", {})),
            omitted=[(str(sample), Point.parse(point)) for sample, point in state.get("omitted", ())],
            download=str(state.get("download", "")),
        )
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise InputError.of("foreign_request") from None
