"""The pore-size distribution that a retention curve implies."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.estimate import Estimate
from .._core.types import Array
from .._output import pictures
from .._output.chart import BLUE, Axis, Chart
from .._output.description import Block, Describable, Table
from .._output.quantities import Quantities, Quantity, Units, digits
from ..generated._properties import PORE_SIZES
from . import charts
from .source import Source

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_A_DECADE, _EVERY = 40, 20  # suctions in the plot, and how many of those make a row of the table


class PoreSizes(Describable):
    """How a soil's water is spread over pores of each size, from the widest to the narrowest.

    Attributes:
        suction: In kPa, two to a decade.
        radius: In µm, of the pores that drain at each.
        density: The change in water content with ln(radius), with its 95% band.
        extrapolated: Where the suction is beyond the measured ones.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        least, most = np.log10(charts.suctions_shown(source))
        exponents = np.arange(np.floor(least) * _A_DECADE, np.ceil(most) * _A_DECADE + 1) / _A_DECADE
        suction = 10.0 ** exponents[None]
        self._radius = source.work_out(PORE_SIZES["radius"], suction).spread.value
        self._density, self._is_extrapolated, _ = source.work_out(PORE_SIZES["density"], suction)

        listed = slice(None, None, _EVERY)
        ends: Any = (self._density.low[listed], self._density.high[listed])
        value: Any = self._density.value[listed]
        self.suction: Array = suction[0, listed]
        self.radius: Array = self._radius[listed]
        self.density = Estimate(value, ends)
        self.extrapolated = self._is_extrapolated[listed]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the distribution with its band on the given matplotlib Axes, or on new ones, and return them."""
        return pictures.plot(self._charts(Units()), ax)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        yield units.named
        yield Quantity("pore_size_distribution", self._lines(units))
        yield Quantity("warnings", [])

    def _records(self, own: Quantities, units: Units) -> list[Quantities]:
        return own.pore_size_distribution.value

    def _lines(self, units: Units) -> list[Quantities]:
        unit = charts.unit_of(PORE_SIZES["density"], self._source.points.kind)
        columns: Any = (self.suction, self.radius, self.density.value, *self.density.interval, self.extrapolated)
        return [
            Quantities(
                [
                    Quantity("radius", radius, "pore radius", "µm", show=digits(3)),
                    units.of_suction("suction", suction, "drains at", show=digits(3)),
                    Quantity("density", density, "water per ln(radius)", unit, show=digits(2)),
                    *charts.interval_and_mark("density", low, high, is_extrapolated),
                ]
            )
            for suction, radius, density, low, high, is_extrapolated in zip(
                *(column.tolist() for column in columns), strict=True
            )
        ]

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        yield Table([list(line) for line in own.pore_size_distribution.value])

    def _charts(self, units: Units) -> list[Chart]:
        radius, density = PORE_SIZES["radius"], PORE_SIZES["density"]
        x = Axis(f"{radius.title} ({radius.parameter.unit})", self._radius.min(), self._radius.max(), is_log=True)
        y = Axis(f"Water per unit of ln(radius) ({charts.unit_of(density, self._source.points.kind)})", 0)
        chart = Chart(x, y, self._source.points.sample)
        charts.draw(chart, self._radius, self._density, self._is_extrapolated, density.title.lower(), BLUE)
        charts.explain(chart, has_band=not np.isnan(self._density.low).all(), has_dashes=any(self._is_extrapolated))
        return [chart]
