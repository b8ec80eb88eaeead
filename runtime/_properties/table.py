"""A soil's properties, as `properties` returns them."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.estimate import Estimate
from .._core.types import PathLike
from .._core.units import KILOPASCALS, linear
from .._messages.message import Message, placed
from .._output import pictures
from .._output.chart import Chart
from .._output.description import Background, Block, Describable, Row, Table
from .._output.quantities import Quantities, Quantity, Units, digits
from .._output.tables import cell
from ..generated._properties import PROPERTIES, Definition
from . import charts
from .charts import EXTRAPOLATED, interval_text
from .pore_sizes import PoreSizes
from .soil import Lacking
from .source import Result, Source, find

if TYPE_CHECKING:
    from matplotlib.axes import Axes

USUAL = tuple(dict.fromkeys(["field_capacity", "wilting_point", "available_water", "air_capacity", *PROPERTIES]))
"""Every built-in property, with the best known first."""


@dataclass(frozen=True)
class Property(Estimate):
    """One quantity of a soil's curve, with its 95% interval."""

    title: str
    unit: str
    extrapolated: bool
    """Whether it reads the curve beyond the measured suctions."""
    inputs: dict[str, float]
    """Those that it rests on, whether they were given or not."""


class Properties(Describable, Mapping[str, Property]):
    """The properties of one soil, by name.

    Attributes:
        missing: Why each of the others that were asked for has no value.
        warnings: Those of the result from which they came.
    """

    def __init__(self, source: Source, definitions: Iterable[Definition]) -> None:
        self._source = source
        self._definitions = {definition.parameter.name: definition for definition in definitions}
        self._found: dict[str, Property] = {}
        self.missing: dict[str, Message] = {}
        self.warnings = list(source.result.warnings)
        for name, definition in self._definitions.items():
            try:
                self._found[name] = self._worked_out(definition)
            except Lacking as lack:
                self.missing[name] = placed(lack.message, definition.title)

    def __getitem__(self, name: str) -> Property:
        if name in self.missing:
            raise KeyError(self.missing[name])
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    @property
    def pore_sizes(self) -> PoreSizes:
        """How the water is spread over pores of each size."""
        return PoreSizes(self._source)

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the curve with its field capacity and wilting point. The arguments are those of `FitResult.plot`."""
        return pictures.plot(self._charts(Units(unit)), ax)

    def _worked_out(self, definition: Definition) -> Property:
        spread, is_extrapolated, inputs = self._source.work_out(definition)
        value, low, high = (own.item() for own in spread)
        unit = charts.unit_of(definition, self._source.points.kind)
        return Property(value, (low, high), definition.title, unit, is_extrapolated.item(), inputs)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        yield units.named
        yield Quantity("kind", self._source.points.kind)
        yield Quantity("properties", Quantities(_in_units(name, own, units) for name, own in self.items()))
        yield Quantity("inputs", {name: value for own in self.values() for name, value in own.inputs.items()})
        yield Quantity("warnings", self.warnings)
        yield Quantity("remarks", [*self._source.remarks, *self.missing.values()])

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        if self:
            yield Table(
                [
                    _line(quantity, self[quantity.key], self._definitions[quantity.key])
                    for quantity in own.properties.value
                ]
            )
        for definition in map(self._definitions.__getitem__, self):
            yield Background(f"{definition.title}: {definition.reference}", is_reference=True)

    def _row(self, own: Quantities) -> Row:
        return [_marked(quantity) for quantity in own.properties.value]

    def _charts(self, units: Units) -> list[Chart]:
        return [charts.of_curve(self._source, self, units)]


def properties(result: Result, names: Iterable[PathLike] | None = None, **inputs: Any) -> Properties:
    """Field capacity and the other quantities that follow from a soil's curve. docs/properties.md lists them.

    Args:
        result: A fit, a comparison or a `curve`.
        names: Those to give, or YAML files that define others. By default, every built-in one.
        inputs: Conventions, such as `field_capacity_suction=10`, and what else is known, such as `dry_density=1.5`.

    Returns:
        A Property for each name. One that needs an input which was not given is in `missing` instead.

    Raises:
        InputError: If a name or an input is unusable.

    Example:
        >>> comparison = airentry.compare(*airentry.read("examples/loam.csv")["loam"])
        >>> found = airentry.properties(comparison, field_capacity_suction=10)
        >>> round(found["field_capacity"].value, 2), list(found.missing)
        (0.36, ['dexter_s'])
    """
    definitions = definitions_of(names)
    return Properties(Source(result, inputs, definitions), definitions)


def definitions_of(names: Iterable[PathLike] | None) -> list[Definition]:
    listed = USUAL if names is None else [names] if isinstance(names, str | os.PathLike) else names
    return [find(name, "PROPERTIES") for name in listed]


def _in_units(name: str, own: Property, units: Units) -> Quantity:
    """A length such as the capillary one has no pF, so it is then in cm."""
    unit = linear(units.suction) if own.unit == "kPa" else own.unit
    value, *interval = (np.array([own.value, *own.interval]) / (KILOPASCALS[unit] if own.unit == "kPa" else 1)).tolist()
    parts = [
        Quantity("value", value, "value", show=digits(3)),
        Quantity("interval", interval, "95% interval", show=interval_text),
        Quantity("unit", unit, "unit"),
        Quantity(EXTRAPOLATED, own.extrapolated),
    ]
    return Quantity(name, Quantities(parts), own.title, unit)


def _line(quantity: Quantity, own: Property, definition: Definition) -> Row:
    parts = quantity.value
    inputs = [(definition.inputs[name].parameter, value) for name, value in own.inputs.items()]
    basis = [
        f"{parameter.name.replace('_', ' ')} {cell(value)} {parameter.unit}".rstrip() for parameter, value in inputs
    ]
    note = "; ".join([EXTRAPOLATED] * own.extrapolated + basis)
    return [
        Quantity("title", own.title, "property"),
        parts.value,
        parts.interval,
        parts.unit,
        Quantity("note", note, "note"),
    ]


def _marked(quantity: Quantity) -> Quantity:
    parts = quantity.value
    text = f"{parts.value}" + (" (extrapolated)" if parts.extrapolated.value else "")
    return Quantity(quantity.key, text, quantity.label, quantity.unit)
