"""Points that a user has asked to leave out. A point is known by its values, which survive any sorting of a file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError
from .samples import Sample
from .types import Flags

_OPENING = "left out by request: "
_SENTENCE = re.compile(_OPENING + r"(-?[\d.]+(e[-+]\d+)? at -?[\d.]+(e[-+]\d+)? kPa(, )?)+", re.ASCII)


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
            raise InputError(f"{text!r} is not a point: a suction in kPa, a comma and a water content") from None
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
            raise InputError(f"--omit: {name} has no point {point}; in kPa and as a fraction, the nearest is {nearest}")
    is_omitted = np.isin(present, list(map(str, omitted)))
    return only_rows(sample, ~is_omitted), list(compress(points, is_omitted))


def only_rows(sample: Sample, kept: Flags) -> Sample:
    columns = {name: getattr(sample, name) for name in ("suction", "water", "weights", "void_ratio")}
    return replace(sample, **{name: column[kept] for name, column in columns.items() if column is not None})


def sentence(points: Iterable[Point]) -> str:
    return _OPENING + ", ".join(f"{point.water:.6g} at {point.suction:.6g} kPa" for point in points)


def record(result: Any, points: Sequence[Point]) -> None:
    """Among the result's own messages, which go with it into every table, report and saved file."""
    kind = "remarks" if hasattr(result, "remarks") else "warnings"
    if points and hasattr(result, kind):
        vars(result)[kind] = [*getattr(result, kind), sentence(points)]


def recorded(result: Any) -> str:
    """What `record` wrote, or nothing."""
    messages = (*getattr(result, "remarks", ()), *result.warnings)
    # A saved file can hold any text, and this goes into one line of a flow code's input.
    return next(filter(_SENTENCE.fullmatch, messages), "")
