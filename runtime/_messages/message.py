"""What the program has to say, before it is known to whom."""

from collections.abc import Mapping
from typing import Any

from . import wording
from .readers import PYTHON, Reader

PLAIN = "text"
"""The kind of a sentence that is known only by its words, such as one that an earlier release saved."""


class Message(str):
    """A warning, a remark or the cause of an error. It is a string, worded for a Python user, that keeps its meaning.

    Attributes:
        kind: A name that a program can test for, such as "unknown_unit". The words may change, and this does not.
        values: The numbers and names in it. Suctions are in kPa.

    Example:
        >>> try:
        ...     airentry.fit([1, 10, 100], [0.4, 0.3, 0.2], model="kosugy")
        ... except airentry.InputError as error:
        ...     error.message.kind, error.message.values
        ('misspelt_model', {'name': 'kosugy', 'nearest': 'kosugi'})
    """

    kind: str
    values: dict[str, Any]

    def __new__(cls, kind: str, /, **values: Any) -> "Message":
        """The value `place`, where there is one, is shown in front of the text. `without_remedy` shortens it."""
        return restored(wording.sentence(kind, values, PYTHON), kind, values)

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, (str(self), self.kind, self.values)

    @property
    def remedy(self) -> str | None:
        """What to do about it, where there is anything. It is also the end of the text."""
        return remedy(self, PYTHON)


def as_message(text: str) -> Message:
    return text if isinstance(text, Message) else Message(PLAIN, text=text)


def placed(message: str, place: Any) -> Message:
    """The same message about a file, a line or a sample. A place that it already has comes after the new one."""
    own = as_message(message)
    inner = own.values.get("place")
    values = own.values | {"place": place if inner is None else Message("within", outer=place, inner=inner)}
    return restored(f"{place}: {own}", own.kind, values)


def unplaced(message: Message) -> Message:
    return Message(message.kind, **message.values | {"place": None})


def restored(text: str, kind: str, values: Mapping[str, Any]) -> Message:
    """A message whose words are already known, such as those with which it was saved."""
    message = str.__new__(Message, text)
    message.kind, message.values = kind, dict(values)
    return message


def worded(value: Any, reader: Reader) -> Any:
    """A message as plain text for this reader, and likewise each one in a list or a dict. Anything else stays."""
    if isinstance(value, dict):
        return {name: worded(item, reader) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [worded(item, reader) for item in value]
    if not isinstance(value, Message):
        return value
    try:
        return str(value) if reader is PYTHON else wording.sentence(value.kind, worded(value.values, reader), reader)
    except wording.UNFIT:  # a saved file can hold a kind or values that this release does not know
        return str(value)


def as_record(level: str, text: str, reader: Reader = PYTHON) -> dict[str, Any]:
    """What `--json` gives beside its words. The `level` is "error", "warning" or "remark"."""
    message = as_message(text)
    return {"level": level, "kind": message.kind, "values": _data(message.values), "remedy": remedy(message, reader)}


def _data(value: Any) -> Any:
    if isinstance(value, Message):
        return {"kind": value.kind, "values": _data(value.values)}
    if isinstance(value, dict):
        return {name: _data(item) for name, item in value.items()}
    return list(map(_data, value)) if isinstance(value, list | tuple) else value


def named_in(value: Any, reader: Reader) -> list[str]:
    """The options and commands that a message speaks of to this reader."""
    if isinstance(value, list | tuple):
        return [name for item in value for name in named_in(item, reader)]
    if not isinstance(value, Message) or value.kind not in wording.catalogue():
        return []
    own = wording.names_in(" ".join(wording.templates(value.kind, reader)))
    return [*own, *named_in(list(value.values.values()), reader)]


def remedy(message: Message, reader: Reader) -> str | None:
    try:
        _, advice = wording.templates(message.kind, reader)
        return wording.filled(advice, worded(message.values, reader), reader) or None
    except wording.UNFIT:
        return None
