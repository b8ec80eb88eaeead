"""The numbers of a result, each with its key, its name, its unit and the way in which it is written."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from .._core.evidence import PLAUSIBLE
from .._core.types import Range, Record
from .._core.units import canonical, from_kilopascals
from .._messages.message import PYTHON, Reader, worded
from .tables import cell


class Quantity(NamedTuple):
    key: str
    """In records, and so in JSON and in spreadsheets."""
    value: Any
    """Plain data, further `Quantities`, or a list or a dict of either."""
    label: str = ""
    unit: str = ""
    show: Callable[[Any], str] = cell
    stands_alone: bool = False
    """Whether it gets a line in the text and a column in the table of many samples, without being placed."""
    is_recorded: bool = True
    in_full: str = ""
    """What a report or the page shows in place of a short name, such as a model's title."""

    def __format__(self, digits: str) -> str:
        """`{rmse}` is the value as it is usually shown, and `{rmse:2}` has two significant digits."""
        return cell(self.value, int(digits)) if digits else self.show(self.value)

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


class Quantities:
    """Some quantities in order. Each is an attribute under its key."""

    def __init__(self, quantities: Iterable[Quantity]) -> None:
        self._by_key = {quantity.key: quantity for quantity in quantities}

    def __getattr__(self, key: str) -> Quantity:
        if key.startswith("_") or key not in self._by_key:
            raise AttributeError(key)
        return self._by_key[key]

    def __iter__(self) -> Iterator[Quantity]:
        return iter(self._by_key.values())

    def __contains__(self, key: str) -> bool:
        return key in self._by_key

    def record(self, reader: Reader = PYTHON) -> Record:
        return {quantity.key: plain(quantity.value, reader) for quantity in self if quantity.is_recorded}


@dataclass(frozen=True)
class Units:
    """Those in which a result is reported."""

    suction: str = "kPa"
    conductivity: str = "m/s"

    def __post_init__(self) -> None:
        object.__setattr__(self, "suction", canonical(self.suction))

    @property
    def named(self) -> Quantity:
        return Quantity("unit", self.suction)

    def of_suction(self, key: str, kilopascals: Any, label: str = "", **more: Any) -> Quantity:
        return Quantity(key, from_kilopascals(kilopascals, self.suction), label, self.suction, **more)

    def air_entry(self, value: float | None, interval: Range | None) -> tuple[Quantity, Quantity]:
        """The two from which the page makes its headline."""
        ends = from_kilopascals(interval, self.suction)
        return (
            self.of_suction("air_entry_value", value, "AEV"),
            Quantity("air_entry_interval", ends, "95% interval", show=partial(_interval, self.suction)),
        )


def shown_only(key: str, value: Any, label: str = "", **more: Any) -> Quantity:
    """One that people see, but that is in no record."""
    return Quantity(key, value, label, is_recorded=False, **more)


def digits(count: int) -> Callable[[Any], str]:
    return partial(cell, digits=count)


def decimals(count: int) -> Callable[[Any], str]:
    return lambda value: "-" if value is None else f"{value:.{count}f}"


def parameters(converted: Mapping[str, Any]) -> tuple[Quantity, Quantity]:
    """From what `Evaluator.converted` gives."""
    units = converted["parameter_units"]
    each = (Quantity(name, value, name, units.get(name, "")) for name, value in converted["parameters"].items())
    return Quantity("parameters", Quantities(each)), Quantity("parameter_units", units)


def plain(value: Any, reader: Reader) -> Any:
    if isinstance(value, Quantities):
        return value.record(reader)
    if isinstance(value, dict):
        return {key: plain(item, reader) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, reader) for item in value]
    return worded(value, reader)


def _interval(unit: str, ends: Range | None) -> str:
    """An end at the limit of plausible suctions is no number, but says that the data leave that side open."""
    if ends is None or math.isnan(ends[0]):
        return "-"
    low, high = ends
    least, most = from_kilopascals([PLAUSIBLE[0] * 1.001, PLAUSIBLE[1] / 1.001], unit)
    if low < least:
        return "open at both ends" if high > most else f"below {cell(high, 3)}"
    return f"above {cell(low, 3)}" if high > most else cell([low, high])
