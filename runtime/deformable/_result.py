"""What `analyse` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._core.types import Array, Record
from .._core.units import canonical, from_kilopascals
from .._output.presentable import Presentable
from .._output.summaries import interval
from .._output.tables import cell, table
from .._retention.results import FitResult
from . import _plots
from ._histories import CLEAR, breaks_of
from ._reading import INDICES, Reading

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Deformable(Presentable, stored_as="deformable"):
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
    warnings: list[str]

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

    def to_dict(self, unit: str = "kPa") -> Record:
        """The record that `airentry deformable --json` prints, with every suction and pressure in `unit`."""
        return {
            "unit": canonical(unit),
            **self.reading.to_dict(unit),
            "air_entry_interval": from_kilopascals(self.air_entry_interval, unit),
            "n_points": len(self.suction),
            "conventional_air_entry_value": from_kilopascals(_air_entry(self.conventional), unit),
            "saturation_air_entry_value": from_kilopascals(_air_entry(self.saturation), unit),
            "alternatives": [reading.to_dict(unit) for reading in self.alternatives],
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw water content on a linear and on a logarithmic scale. The arguments are those of `FitResult.plot`."""
        return _plots.draw(self.reading, self.suction, self.water, _air_entry(self.conventional), ax, unit)

    def _air_entries(self) -> list[tuple[float, float]]:
        return [(reading.air_entry_value, breaks_of(reading)[-1]) for reading in (self.reading, *self.alternatives)]

    def _describe(self, unit: str) -> str:
        unit = canonical(unit)
        rows = [_row("best", self.reading, unit), *(_row("or", reading, unit) for reading in self.alternatives)]
        lines = [table(rows)]
        if self.alternatives:
            lines.append(f"95% interval of the AEV, whichever the history: {interval(self.to_dict(unit))} {unit}")
        others = {
            "by the conventional horizontal tangent": self.conventional,
            "from the degree of saturation": self.saturation,
        }
        for how, fit in others.items():
            if fit:
                value = cell(from_kilopascals(fit.air_entry_value, unit))
                ratio = cell(fit.air_entry_value / self.air_entry_value, 2)
                lines.append(f"AEV {how}: {value} {unit}, {ratio} times the best reading's")
        return "\n".join(lines)


def _air_entry(fit: FitResult | None) -> float | None:
    return None if fit is None else fit.air_entry_value


def _row(standing: str, reading: Reading, unit: str) -> Record:
    record = reading.to_dict(unit)
    return {
        "reading": standing,
        "case": reading.case,
        f"AEV ({unit})": record["air_entry_value"],
        "95% interval": record["air_entry_interval"],
        f"preconsolidation ({unit})": record["preconsolidation"],
        **{name: None if record[name] is None else float(f"{record[name]:.3g}") for name in INDICES},
        "corners": f"rounded, width {reading.width:.2g}" if reading.width else "sharp",
        "BIC": round(reading.bic, 1),
    }
