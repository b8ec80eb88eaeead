"""Points that a user has asked to leave out. A point is known by its values, which survive any sorting of a file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._messages.message import Message, as_message
from .errors import InputError
from .samples import Sample
from .types import Flags


class Point(NamedTuple):
    suction: float
    """In kPa."""
    water: float
    """As a fraction."""

    def __str__(self) -> str:
        """As the command line takes it. Points that agree to these digits count as one."""
        return f"{self.suction + 0.0:.6g},{self.water + 0.0:.6g}"

    @property
    def in_words(self) -> Message:
        return Message("point", suction=self.suction, water=self.water)

    @classmethod
    def parse(cls, text: str) -> "Point":
        try:
            suction, water = map(float, text.split(","))
        except ValueError:
            raise InputError.of("not_a_point", text=text) from None
        return cls(suction, water)


def points_of(sample: Sample) -> list[Point]:
    return list(map(Point, sample.suction.tolist(), sample.water.tolist()))


def matching(points: Sequence[Point], name: str, named: Sequence[Point]) -> Flags:
    """Which of a sample's points are among those that a user has named. Each of those must be there."""
    present = list(map(str, points)) if named else [""] * len(points)
    for point in named:
        if str(point) not in present:
            nearest = min(points, key=lambda own: (abs(own.suction - point.suction), own.water), default="")
            raise InputError.of("no_such_point", sample=name, point=str(point), nearest=str(nearest))
    return np.isin(present, list(map(str, named)))


def only_rows(sample: Sample, kept: Flags) -> Sample:
    columns = {name: getattr(sample, name) for name in ("suction", "water", "weights", "void_ratio")}
    sample = replace(sample, measured={name: column[kept] for name, column in sample.measured.items()})
    return replace(sample, **{name: column[kept] for name, column in columns.items() if column is not None})


def message(points: Iterable[Point]) -> Message:
    return Message("omitted", points=[point.in_words for point in points])


def record(result: Any, points: Sequence[Point], further: Sequence[Message] = ()) -> None:
    """Among the result's own messages, which go with it into every table, report and saved file."""
    kind = "remarks" if hasattr(result, "remarks") else "warnings"
    if hasattr(result, kind):
        vars(result)[kind] = [*getattr(result, kind), *([message(points)] if points else []), *further]


def points_in(messages: Iterable[str]) -> list[Point]:
    omissions = [own for own in map(as_message, messages) if own.kind == "omitted"]
    points = [point.values for own in omissions for point in own.values["points"]]
    return [Point(float(point["suction"]), float(point["water"])) for point in points]


def recorded(result: Any) -> str:
    """For one line of a flow code's input. It is worded anew from the numbers, since a saved file can hold any text."""
    points = points_in([*getattr(result, "remarks", ()), *result.warnings])
    return message(points) if points else ""
