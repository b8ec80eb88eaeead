"""What `analyse` returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._core.inverse import Invertible
from .._core.types import Array
from .._messages import Message
from .._output import pictures
from .._output.chart import Chart
from .._output.description import Background, Block, Described, Row, Table, describe
from .._output.quantities import Quantities, Quantity, Units, shown_only
from .._output.tables import cell
from .._retention.results import FitResult
from . import _charts, _reading
from ._histories import CLEAR
from ._reading import Reading, breaks_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BASIS = "Where air enters, as distinct from where the soil only begins to shrink faster."
_GLOSSARY = (
    "lambda is the slope of the normal compression line, kappa that of unloading and reloading, and lambda_p the "
    "pore-size distribution index. A lower BIC means a better reading."
)


@dataclass(frozen=True, repr=False)
class Deformable(Invertible, Described, stored_as="deformable"):
    """The readings of one gravimetric curve. Suctions and pressures are in kPa."""

    reading: Reading
    """The one that the data favour."""
    alternatives: list[Reading]
    """Those that the data cannot tell from it."""
    conventional: FitResult | None
    """Fredlund-Xing on the same data, whose horizontal tangent ignores shrinkage."""
    saturation: FitResult | None
    """Brooks-Corey on the degree of saturation, where void ratios were given."""
    suction: Array
    water: Array
    warnings: list[Message]

    @property
    def air_entry_value(self) -> float:
        return self.reading.air_entry_value

    @property
    def air_entry_interval(self) -> tuple[float, float]:
        """95%. It spans the intervals of all the readings that the data cannot tell apart."""
        plausible = [own for own in (self.reading, *self.alternatives) if own.bic - self.reading.bic < CLEAR]
        lows, highs = zip(*(own.air_entry_interval for own in plausible), strict=True)
        return min(lows), max(highs)

    @property
    def preconsolidation(self) -> float | None:
        return self.reading.preconsolidation

    @property
    def case(self) -> str:
        return self.reading.case

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The water content by `reading`. The arguments and the result are those of `FitResult.predict`."""
        return self.reading.predict(suction, unit)

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw water content on a linear and on a logarithmic scale. The arguments are those of `FitResult.plot`."""
        return pictures.plot(describe(self, Units(unit)).charts(), ax)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        yield units.named
        yield from _reading.quantities(self.reading, units)
        yield from units.air_entry(self.air_entry_value, self.air_entry_interval)  # in place of the best reading's
        yield Quantity("n_points", len(self.suction))
        yield units.of_suction(
            "conventional_air_entry_value", _air_entry(self.conventional), "AEV by the conventional horizontal tangent"
        )
        yield units.of_suction(
            "saturation_air_entry_value", _air_entry(self.saturation), "AEV from the degree of saturation"
        )
        yield Quantity("alternatives", [_reading.quantities(reading, units) for reading in self.alternatives])
        yield Quantity("warnings", self.warnings)
        yield shown_only("basis", _BASIS)
        yield _reading.equation(self.reading, units)

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        best = _reading_row("best", _reading.quantities(self.reading, units))
        yield Table([best, *(_reading_row("or", reading) for reading in own.alternatives.value)])
        if self.alternatives:
            yield f"95% interval of the AEV, whichever the history: {own.air_entry_interval} {own.unit}"
        checks = (own.conventional_air_entry_value, own.saturation_air_entry_value)
        for check, fit in zip(checks, (self.conventional, self.saturation), strict=True):
            if fit:
                ratio = cell(fit.air_entry_value / self.air_entry_value, 2)
                yield f"{check.label}: {check} {check.unit}, {ratio} times the best reading's"
        yield Background(_GLOSSARY)

    def _charts(self, units: Units) -> list[Chart]:
        conventional = _air_entry(self.conventional)
        return [_charts.of_reading(self.reading, self.suction, self.water, conventional, units.suction)]

    def _air_entries(self) -> list[tuple[float, float]]:
        return [(reading.air_entry_value, breaks_of(reading)[-1]) for reading in (self.reading, *self.alternatives)]


def _air_entry(fit: FitResult | None) -> float | None:
    return None if fit is None else fit.air_entry_value


def _reading_row(standing: str, own: Quantities) -> Row:
    answer = (own.case, own.air_entry_value, own.air_entry_interval, own.preconsolidation)
    indices = (own.kappa, getattr(own, "lambda"), own.lambda_p)
    corners = Quantity("corners", f"rounded, width {own.width:2}" if own.width.value else "sharp", "corners")
    return [Quantity("reading", standing, "reading"), *answer, *indices, corners, own.bic]
