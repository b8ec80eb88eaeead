"""The page's control for an option, and what a user has entered in it as the text that the command line would take."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from .._core.errors import InputError
from .._core.types import Record
from .._messages import Message
from .._workflows.option import Control, Option, number

Texts = dict[str, list[str]]
"""By the name of each option that is set. A switch has none."""


class Mistake(InputError):
    """An error whose cause is known to be one control."""

    def __init__(self, control: str, message: Message) -> None:
        super().__init__(message)
        self.control = control


def described(options: Iterable[Option]) -> list[Record]:
    """For the page to build. A number with a unit is two controls."""
    found = []
    for option in options:
        if control := option.control:
            label = f"{control.label} ({option.unit})" if option.unit else control.label
            found.append(_described(option.name, label, control))
            if control.units:
                found.append(
                    _described(
                        f"{option.name}_unit",
                        "Its unit",
                        replace(control, blank="choose one", offered=control.units, kind="choice"),
                    )
                )
    return found


def _described(name: str, label: str, control: Control) -> Record:
    return {
        "name": name,
        "label": label,
        "kind": control.kind,
        "blank": control.blank,
        "choices": list(control.choices.items()),
        "targets": list(control.targets),
        "is_of_sample": control.is_of_sample,
        "is_folded": control.is_folded,
        "needs_model": control.needs_model,
    }


def texts(options: Iterable[Option], typed: Mapping[str, Any]) -> Texts:
    found = {}
    for option in options:
        if option.control and typed.get(option.name) not in (None, "", [], False):
            found[option.name] = _texts(option.name, option.control, option.default, typed)
            if option.gather and option.control.kind == "text":  # a list in one box
                found[option.name] = found[option.name][0].replace(";", " ").replace(", ", " ").split()
        elif option.control and option.is_required:
            raise Mistake(option.name, Message("value_needed", label=option.control.label.lower()))
    return found


def _texts(name: str, control: Control, default: Any, typed: Mapping[str, Any]) -> list[str]:
    """A choice must be one that was offered, so it cannot name a file."""
    match control.kind, typed[name]:
        case "switch", True:
            return []
        case "number", str(text) if control.units:
            given([Option(name, read=number)], {name: [text]})  # or the end of "1,5" would be read as part of the unit
            if typed.get(f"{name}_unit") not in list(control.units):
                raise Mistake(f"{name}_unit", Message("unit_needed", label=control.label.lower()))
            return [f"{text} {typed[f'{name}_unit']}"]
        case "number" | "text" | "sheet" | "column" | "attachment", str(text):
            return [text]
        case "choice", str(text) if text in control.choices or text == control.blank == default:
            return [text]
        case "columns", list(columns) if all(isinstance(column, str) for column in columns):
            return columns
    raise Mistake(name, Message("not_a_choice"))


def given(options: Iterable[Option], entered: Texts) -> dict[str, Any]:
    """What the command line's parser would make of them."""
    found: dict[str, Any] = {}
    for option in (option for option in options if option.name in entered):
        try:
            values = [option.read(text) for text in entered[option.name]]
        except InputError as error:
            raise Mistake(option.name, error.message) from None
        found[option.name] = option.is_switch or (values if option.gather else values[0])
    return found
