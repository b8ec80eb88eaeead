"""YAML read as text that knows its file and line, so that every mistake can be placed."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from sympy import Expr

from ..maths import precise
from . import formula
from .files import MAX_BYTES, Place, SpecError

FORMAT = 1
MAX_DEPTH = 12
MAX_VALUES = 20_000  # with aliases written out


@dataclass(frozen=True)
class Node:
    """A scalar's text, a list of nodes or a mapping to nodes. Tags and YAML's own types play no part."""

    content: Any
    place: Place
    key_place: Place | None = None
    count: int = 1

    def text(self) -> str:
        if not isinstance(self.content, str):
            raise self.place.error("expected text here, not a list or mapping; put quotes round text that has : [ or {")
        return self.content.strip()

    def choice(self, choices: Collection[str]) -> str:
        if self.text() not in choices:
            raise self.place.error(f"'{self.text()}' is not known here; {formula.suggestion(self.text(), choices)}")
        return self.text()

    def truth(self) -> bool:
        return self.choice(("true", "false", "True", "False")).lower() == "true"

    def items(self) -> list["Node"]:
        if not isinstance(self.content, list):
            raise self.place.error("expected a list here")
        return self.content

    def mapping(self, required: Collection[str] = (), optional: Collection[str] | None = None) -> dict[str, "Node"]:
        """The entries. Given `optional`, any key outside it and `required` is a mistake."""
        entries = {} if self.content in ("", "null", "~") else self.content
        if not isinstance(entries, dict):
            raise self.place.error("expected 'key: value' pairs here")
        for key, node in entries.items():
            if optional is not None and key not in (valid := {*required, *optional}):
                raise node.at_key(f"unknown key '{key}'; {formula.suggestion(key, valid)}")
        for key in required:
            if key not in entries:
                raise self.place.error(f"the key '{key}' is missing")
        return entries

    def expression(self, names: Mapping[str, Expr], functions: formula.Functions = formula.FUNCTIONS) -> Expr:
        try:
            return formula.parse(self.text(), names, functions)
        except formula.FormulaError as error:
            line = self.place.line + self.text()[: error.offset].count("\n")
            raise Place(self.place.file, line).error(str(error)) from None

    def number(self) -> float:
        return float(precise.value(self.expression({}), {}))

    def at_key(self, cause: str) -> SpecError:
        return (self.key_place or self.place).error(cause)


def words(node: Node | None) -> str:
    """Text for people, on one line. It is empty where the key was left out."""
    return " ".join(node.text().split()) if node else ""


def load(text: str, file: str, required: Collection[str], optional: Collection[str]) -> dict[str, Node]:
    """The top-level entries of a document."""
    return root(text, file).mapping(required, [*optional, "format"])


def root(text: str, file: str) -> Node:
    if len(text) > MAX_BYTES:
        raise SpecError(f"{file}: the text is larger than the limit of {MAX_BYTES} bytes")
    try:
        whole = _Builder(text, file).document()
    except MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise Place(file, line).error(f"not valid YAML: {error.problem}") from None
    except YAMLError as error:
        raise SpecError(f"{file}: not valid YAML: {str(error).splitlines()[0]}") from None
    version = whole.mapping().get("format")
    if version and version.number() > FORMAT:
        raise version.place.error(f"format {version.text()} needs a newer airentry; this one reads format {FORMAT}")
    return whole


def dump(entries: Mapping[str, Any]) -> str:
    """YAML for nested dicts, with a line for each key of the first two levels."""

    def inline(value: Any, depth: int = 0) -> str:
        if depth > MAX_DEPTH:
            raise SpecError(f"the dict is nested more than {MAX_DEPTH} deep")
        if isinstance(value, Mapping):
            return "{" + ", ".join(f"{inline(key)}: {inline(item, depth + 1)}" for key, item in value.items()) + "}"
        if isinstance(value, Iterable) and not isinstance(value, str):
            return "[" + ", ".join(inline(item, depth + 1) for item in value) + "]"
        text = str(value).lower() if isinstance(value, bool) else str(value)
        return text if re.fullmatch(r"-?\w[\w.+-]*", text, re.ASCII) else json.dumps(text, ensure_ascii=False)

    lines = []
    for key, value in entries.items():
        if isinstance(value, Mapping) and value:
            lines += [f"{inline(key)}:", *(f"  {inline(name)}: {inline(item)}" for name, item in value.items())]
        elif value is not None:
            lines.append(f"{inline(key)}: {inline(value)}")
    return "\n".join([*lines, ""])


class _Builder:
    """Build nodes from the parser's events, so that a limit stops the work as soon as it is passed."""

    def __init__(self, text: str, file: str) -> None:
        self.events = iter(YAML(typ="safe", pure=True).parse(text))
        self.file = file
        self.anchors: dict[str, Node] = {}

    def document(self) -> Node:
        documents = [
            self.node(next(self.events), 0) for event in self.events if isinstance(event, events.DocumentStartEvent)
        ]
        documents = [document for document in documents if document.content != ""]
        if len(documents) > 1:
            raise documents[1].place.error("a file holds one document; put this one in a file of its own")
        if not documents:
            raise Place(self.file, 1).error("the file is empty")
        return documents[0]

    def node(self, event: Any, depth: int) -> Node:
        # A block of text starts on the line after its | or >.
        place = Place(self.file, event.start_mark.line + 1 + (getattr(event, "style", None) in ("|", ">")))
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise place.error(f"the alias *{event.anchor} has no finished anchor before it")
            return self.anchors[event.anchor]
        if depth > MAX_DEPTH:
            raise place.error(f"the file is nested more than {MAX_DEPTH} deep")
        node = (
            Node(event.value, place) if isinstance(event, events.ScalarEvent) else self.collection(event, place, depth)
        )
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def collection(self, start: Any, place: Place, depth: int) -> Node:
        children: list[Node] = []
        count = 1
        while not isinstance(event := next(self.events), events.CollectionEndEvent):
            children.append(self.node(event, depth + 1))
            count += children[-1].count
            if count > MAX_VALUES:
                raise place.error(f"the file has more than {MAX_VALUES} values once its aliases are written out")
        if isinstance(start, events.SequenceStartEvent):
            return Node(children, place, count=count)
        entries: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for key, child in zip(children[::2], children[1::2], strict=True):
            if key.text() == "<<":
                merged |= child.mapping()
            elif key.text() in entries:
                raise key.place.error(f"duplicate key '{key.text()}'")
            else:
                entries[key.text()] = Node(child.content, child.place, key.place, child.count)
        return Node(merged | entries, place, count=count)
