"""Messages in a saved file. Their words stay where every release has them, with their meaning in `messages` beside."""

import re
from typing import Any

from .._core import omissions
from .._messages.message import PLAIN, Message, as_message, restored
from . import codec

_KEYS = ("warnings", "remarks", "error")
_NUMBER = r"-?\d+(\.\d+)?(e[-+]\d+)?"
_OMITTED_IN_RELEASE_2 = re.compile(rf"left out by request: ({_NUMBER} at {_NUMBER} kPa(, )?)+", re.ASCII)


def with_meanings(entry: Any) -> Any:
    """An encoded result, and every result inside it."""
    if isinstance(entry, list):
        return list(map(with_meanings, entry))
    if not isinstance(entry, dict):
        return entry
    texts = [text for key in _KEYS for text in (entry[key] if isinstance(entry.get(key), list) else [entry.get(key)])]
    meanings = [_stored(text) for text in texts if isinstance(text, Message) and text.kind != PLAIN]
    return {key: with_meanings(item) for key, item in entry.items()} | ({"messages": meanings} if meanings else {})


def revived(entry: dict[str, Any]) -> Any:
    """For json's `object_hook`, which is given each object after those inside it."""
    if entry.keys() == {"text", "kind", "values"} and isinstance(entry["values"], dict):
        return restored(entry["text"], entry["kind"], entry["values"])
    known = {text: text for text in entry["messages"]} if isinstance(entry.get("messages"), list) else {}

    def message(text: Any) -> Any:
        return known.get(text) or _from_words(text) if isinstance(text, str) else text

    for key in entry.keys() & _KEYS:
        entry[key] = list(map(message, entry[key])) if isinstance(entry[key], list) else message(entry[key])
    return entry


def _stored(value: Any) -> Any:
    if isinstance(value, Message):
        values = {name: _stored(item) for name, item in value.values.items()}
        return {"text": str(value), "kind": value.kind, "values": values}
    if isinstance(value, list | tuple):
        return list(map(_stored, value))
    return codec.encode(value, str)


def _from_words(text: str) -> Message:
    """Release 2 kept the points that were left out only as a sentence."""
    if not _OMITTED_IN_RELEASE_2.fullmatch(text):
        return as_message(text)
    pairs = re.findall(r"(\S+) at (\S+) kPa", text)
    return omissions.message(omissions.Point(float(suction), float(water)) for water, suction in pairs)
