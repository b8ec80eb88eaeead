"""All that `airentry properties` says of one soil."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from .._core.types import Array
from .._messages import Message
from .._output.chart import Chart
from .._output.description import Answer, Block, Describable, Row, describe
from .._output.quantities import Quantities, Quantity, Units
from ..generated._properties import Definition
from . import strength
from .pore_sizes import PoreSizes
from .source import Source
from .table import Properties

_OF_THE_RESULT = ("sample", "unit", "air_entry_value", "air_entry_interval", "support", "basis")
_SHEAR = "shear strength = c' + (net stress + chi*suction)*tan(phi'), with {stated}"


@dataclass(frozen=True, repr=False)
class Summary(Describable):
    source: Source
    definitions: Sequence[Definition]
    methods: Sequence[Definition]
    """Of strength. There are none where it was not asked for."""
    suction: Array
    lists_pore_sizes: bool

    @cached_property
    def _properties(self) -> Properties:
        return Properties(self.source, self.definitions)

    @cached_property
    def _pore_sizes(self) -> PoreSizes:
        return PoreSizes(self.source)

    @cached_property
    def _strengths(self) -> tuple[list[strength.Strength], list[Message]]:
        return strength.by_each(self.source, self.methods, self.suction)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        of_result = describe(self.source.result, units).quantities
        of_properties = describe(self._properties, units).quantities
        strengths, lacks = self._strengths
        yield from (getattr(of_result, key) for key in _OF_THE_RESULT)
        yield from of_properties
        yield Quantity("inputs", of_properties.inputs.value | self.source.inputs)
        yield Quantity("remarks", [*of_result.remarks.value, *of_properties.remarks.value, *lacks])
        yield describe(self._pore_sizes, units).quantities.pore_size_distribution
        if self.methods:
            yield Quantity("strength", strength.lines(strengths, units))

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        yield from (block for block in describe(self.source.result, units).blocks() if isinstance(block, Answer))
        yield from describe(self._properties, units).blocks()
        if self.lists_pore_sizes:
            yield ""
            yield from describe(self._pore_sizes, units).blocks()
        if self._strengths[0]:
            yield ""
            yield _SHEAR.format(stated=strength.stated(self.source))
            yield from strength.layout(own.strength.value, self.methods)

    def _row(self, own: Quantities) -> Row:
        of_properties = describe(self._properties, Units(own.unit.value))
        return [own.air_entry_value, own.air_entry_interval, *of_properties.make_row(of_properties.quantities)]

    def _charts(self, units: Units) -> list[Chart]:
        charts = [chart for part in (self._properties, self._pore_sizes) for chart in describe(part, units).charts()]
        if self.methods:
            charts.append(strength.chart_of(self.source, self.methods, float(self.suction.max()), units))
        return charts
