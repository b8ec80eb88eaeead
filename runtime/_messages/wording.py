"""From a kind and its values to a sentence.

Each kind has a `text`, and may have a `remedy`, in one of this folder's TOML files. Both are format strings:

    {first:.3g}               a value. None gives nothing, and a message is worded for the same reader.
    {names} {names!r}         a list, with commas. `{names:or}` and `{names:;}` join it so, and `{names:is|are}` agrees
                              with its length.
    {option.unit}             an option by its name in Python: `unit`, --unit or “Suction unit”. It may take a value, as
                              in {option.unit:pF} or {option.fixed:{level}=0}.
    {give.unit:pF}            the order to set it: give --unit pF, or choose “Suction unit: pF”.
    {using.sheet}             with --sheet, or under “Sheet”.
    {command.compare}         a function, a command or a tab.

Where that is not enough, `text_for_page`, `remedy_for_python` and the like replace the words for one reader.
"""

import tomllib
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import resources
from string import Formatter
from typing import Any

from .readers import Reader

UNFIT = (LookupError, ValueError, TypeError)
"""Raised where a kind is unknown, or its values do not fill its words."""

_FORMS = ("option", "give", "using", "command")
_JOINTS = {"or": " or ", "and": " and ", ";": "; "}


@cache
def catalogue() -> dict[str, dict[str, str]]:
    files = [file for file in resources.files(__package__).iterdir() if file.name.endswith(".toml")]
    return {kind: words for file in files for kind, words in tomllib.loads(file.read_text("utf-8")).items()}


def sentence(kind: str, values: Mapping[str, Any], reader: Reader) -> str:
    text, advice = templates(kind, reader)
    place = "" if values.get("place") is None else "{place}: "
    ending = "" if values.get("without_remedy") or not advice else filled(advice, values, reader)
    return filled(place + text, values, reader) + (f"; {ending}" if ending else "")


def names_in(template: str, forms: Sequence[str] = _FORMS) -> list[str]:
    """Of the options and commands."""
    fields = [(field or "").partition(".") for _, field, _, _ in Formatter().parse(template)]
    return [name for form, _, name in fields if form in forms]


@cache
def templates(kind: str, reader: Reader) -> tuple[str, str]:
    words = catalogue()[kind]
    text = words.get(f"text_for_{reader.medium}", words["text"])
    advice = words.get(f"remedy_for_{reader.medium}", words.get("remedy", ""))
    return text, advice if all(map(reader.has, names_in(advice))) else ""


def filled(template: str, values: Mapping[str, Any], reader: Reader) -> str:
    shown = {name: _shown(value) for name, value in values.items()}
    return template.format_map(shown | _phrases(reader))


def _shown(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return _Listed(map(_shown, value))
    return "" if value is None else value


@cache
def _phrases(reader: Reader) -> dict[str, "_Phrase"]:
    return {form: _Phrase(getattr(reader, form)) for form in _FORMS}


class _Phrase:
    """What `give` stands for in `{give.unit:pF}`."""

    def __init__(self, word: Callable[[str, str], str], name: str = "") -> None:
        self._word, self._name = word, name

    def __getattr__(self, name: str) -> "_Phrase":
        return _Phrase(self._word, name)

    def __format__(self, value: str) -> str:
        return self._word(self._name, value)


class _Listed(list[Any]):
    def __format__(self, style: str) -> str:
        if "|" in style:
            one, several = style.split("|")
            return one if len(self) == 1 else several
        if style in _JOINTS:
            return _JOINTS[style].join(map(str, self))
        return ", ".join(format(item, style) for item in self)

    def __repr__(self) -> str:
        return ", ".join(map(repr, self))
