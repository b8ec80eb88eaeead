"""Points that a user has asked to leave out. A point is known by its values, which survive any sorting of a file."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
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

    @classmethod
    def parse(cls, text: str) -> "Point":
        try:
            suction, water = map(float, text.split(","))
        except ValueError:
            raise InputError.of("not_a_point", text=text) from None
        return cls(suction, water)


def points_of(sample: Sample) -> list[Point]:
    return list(map(Point, sample.suction.tolist(), sample.water.tolist()))


def without(sample: Sample, name: str, omitted: Sequence[Point]) -> tuple[Sample, list[Point]]:
    """The sample that is left, and each row that was taken from it."""
    points = points_of(sample)
    present = list(map(str, points))
    for point in omitted:
        if str(point) not in present:
            nearest = min(points, key=lambda own: (abs(own.suction - point.suction), own.water), default="")
            raise InputError.of("no_such_point", sample=name, point=str(point), nearest=str(nearest))
    is_omitted = np.isin(present, list(map(str, omitted)))
    return only_rows(sample, ~is_omitted), list(compress(points, is_omitted))


def only_rows(sample: Sample, kept: Flags) -> Sample:
    columns = {name: getattr(sample, name) for name in ("suction", "water", "weights", "void_ratio")}
    sample = replace(sample, measured={name: column[kept] for name, column in sample.measured.items()})
    return replace(sample, **{name: column[kept] for name, column in columns.items() if column is not None})


def message(points: Iterable[Point]) -> Message:
    return Message("omitted", points=list(map(named, points)))


def named(point: Point) -> Message:
    return Message("point", suction=point.suction, water=point.water)


def record(result: Any, points: Sequence[Point]) -> None:
    """Among the result's own messages, which go with it into every table, report and saved file."""
    kind = "remarks" if hasattr(result, "remarks") else "warnings"
    if points and hasattr(result, kind):
        vars(result)[kind] = [*getattr(result, kind), message(points)]


def points_in(messages: Iterable[str]) -> list[Point]:
    omissions = [own for own in map(as_message, messages) if own.kind == "omitted"]
    points = [point.values for own in omissions for point in own.values["points"]]
    return [Point(float(point["suction"]), float(point["water"])) for point in points]


def recorded(result: Any) -> str:
    """For one line of a flow code's input. It is worded anew from the numbers, since a saved file can hold any text."""
    points = points_in([*getattr(result, "remarks", ()), *result.warnings])
    return message(points) if points else ""
