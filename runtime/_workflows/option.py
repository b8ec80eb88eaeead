"""What an option is, and how its value is read from the text that a user types."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from .._core.errors import InputError
from .._core.omissions import Point
from .._core.units import RELATIVE, canonical, conductivity_unit
from .._documents.details import OF_PROJECT, OF_SAMPLE

_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)\s*(.*)")


@dataclass(frozen=True)
class Control:
    """How the page asks for an option."""

    label: str
    blank: str = ""
    """What it means to leave the control empty."""
    offered: Mapping[str, str] | Iterable[str] | Callable[[], Mapping[str, str]] = ()
    """The values of a choice, or what is shown for each: by default the option's `choices`. A file adds its own."""
    kind: Literal["choice", "number", "text", "switch", "sheet", "column", "columns", "attachment"] = "choice"
    units: Collection[str] = ()
    """Those from which a second control lets a number's unit be chosen."""
    targets: Collection[str] = ()
    """The exports that it belongs to, where that is not all."""
    is_of_sample: bool = False
    """Whether it says something of one soil, such as its density, and so must not follow the user to the next."""
    is_folded: bool = False
    """Whether it is seldom needed, and waits under "More settings"."""
    needs_model: bool = False
    """Whether it has a meaning only once one model is chosen."""

    @property
    def choices(self) -> Mapping[str, str]:
        offered = self.offered() if callable(self.offered) else self.offered
        if isinstance(offered, Mapping):
            return offered
        return {value: value.replace("_", " ") for value in offered if value != self.blank}


@dataclass(frozen=True)
class Option:
    name: str
    """That of the argument in Python. Messages name the option by it, and its workflow takes it so."""
    commands: Collection[str] = ()
    section: Literal["", "input", "edits", "conversion", "output", "figure"] = ""
    help: str = ""
    read: Callable[[str], Any] = str
    metavar: str | None = None
    default: Any = None
    choices: Collection[str] | None = None
    unit: str = ""
    flags: Sequence[str] = ()
    """Where the flag is not simply the name, or has other spellings after it."""
    gather: Callable[[list[Any]], Any] | None = None
    """For one that may be repeated: what makes one value of them all."""
    is_required: bool = False
    is_positional: bool = False
    count: Literal["?", "+", None] = None
    """Whether its value may be left out, or several may follow."""
    control: Control | None = None

    @property
    def flag(self) -> str:
        return self.flags[0] if self.flags else f"--{self.name.replace('_', '-')}"

    @property
    def is_switch(self) -> bool:
        return self.default is False

    def value(self, given: Any) -> Any:
        """From what `read` gave, or from the list of that for an option that may be repeated."""
        return self.gather(given) if self.gather and given is not None else given


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError.of("not_a_number", text=text)
    return value


def number_or_fit(text: str) -> float | None:
    return None if text == "fit" else number(text)


def assignment(text: str) -> tuple[str, float]:
    name, equals, value = text.rpartition("=")
    if not equals:
        raise InputError.of("not_an_assignment", text=text)
    return name.strip(), number(value)


def name_and_column(text: str) -> tuple[str, str]:
    name, equals, column = text.partition("=")
    if not (equals and name.strip() and column.strip()):
        raise InputError.of("not_a_measured_column", text=text)
    return name.strip(), column.strip()


def limits(text: str) -> tuple[str, tuple[float | None, float | None]]:
    name, _, pair = text.partition("=")
    if pair.count(":") != 1:
        raise InputError.of("not_limits", text=text)
    low, high = (number(end) if end.strip() else None for end in pair.split(":"))
    return name.strip(), (low, high)


def sample_and_point(text: str) -> tuple[str | None, Point]:
    name, equals, point = text.rpartition("=")
    return name if equals else None, Point.parse(point)


def sample_and_correction(text: str) -> tuple[str | None, tuple[Point, Point]]:
    name, equals, points = text.rpartition("=")
    old, _, new = points.partition(":")
    return name if equals else None, (Point.parse(old), Point.parse(new))


def detail(text: str) -> tuple[tuple[str | None, str], str]:
    """Its sample, if it is not of the whole project, its key, and its text."""
    place, equals, value = text.partition("=")
    sample, colon, key = place.rpartition(":")
    keys = OF_SAMPLE if colon else OF_PROJECT
    if not equals or key.strip() not in keys:
        raise InputError.of("not_a_detail", text=text, of_project=list(OF_PROJECT), of_sample=list(OF_SAMPLE))
    return (sample if colon else None, key.strip()), value


def size(text: str) -> tuple[float, float]:
    lengths = re.split(r"\s*[x×]\s*", text.lower().removesuffix("mm").strip())
    if len(lengths) != 2:
        raise InputError.of("not_a_size", text=text)
    return number(lengths[0]), number(lengths[1])


def conductivity(text: str) -> tuple[float, str]:
    """A positive number, and its unit where it has one."""
    found = _NUMBER_AND_UNIT.fullmatch(text)
    if not (found and number(found[1]) > 0) or (found[2] and conductivity_unit(found[2]) == RELATIVE):
        raise InputError.of("not_a_conductivity", text=text)
    return float(found[1]), found[2]


def by_name(entries: list[tuple[str, Any]]) -> dict[str, Any]:
    """As `dict`, which would keep the last of a name's values and drop the others without a word."""
    found: dict[str, Any] = {}
    for name, value in entries:
        if found.setdefault(name, value) != value:
            raise InputError.of("name_given_twice", name=name)
    return found


def columns_or_none(columns: list[str]) -> tuple[str, ...]:
    return () if columns == ["none"] else tuple(columns)


_OF_NUMBERS = (
    int,
    number,
    number_or_fit,
    assignment,
    limits,
    sample_and_point,
    sample_and_correction,
    size,
    conductivity,
)
_OF_NAMES = (Path, detail, canonical, conductivity_unit, name_and_column)
_OF_LISTS = (tuple, list, sorted, columns_or_none)
FUNCTIONS = {function.__name__: function for function in (*_OF_NUMBERS, *_OF_NAMES, *_OF_LISTS)} | {"dict": by_name}
"""Those that a declaration can name as its `read` or its `gather`."""
