"""What `analyse` returns."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._core.inverse import Invertible
from .._core.types import Array
from .._messages import Message
from .._output import pictures
from .._output.chart import Chart
from .._output.description import Answer, Background, Block, Described, Table, describe
from .._output.quantities import Quantities, Quantity, Units, digits, shown_only
from . import _charts, _curve
from ._curve import Curve
from ._segments import Segment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RADII = np.geomspace(1e-3, 1e4, 71)  # µm, ten a decade, from the layers of a clay to the pores of a gravel
_BASIS = "Of the whole curve, at its first step. The table below gives that of each family by itself."
_GLOSSARY = (
    "A mode is one family of pores. R is its share of all the pores, and R_eff its share of those still full when it "
    "starts to drain. alpha, n and m are van Genuchten's parameters."
)


@dataclass(frozen=True, repr=False)
class Multimodal(Invertible, Described, stored_as="multimodal"):
    """A curve split into pore families. Suctions are in kPa."""

    curve: Curve
    """By the paper's procedure."""
    sse: float
    refined: Curve | None
    """By full least squares, if that was asked for."""
    refined_sse: float | None
    segments: tuple[Segment, ...]
    delimiters: tuple[float, ...]
    suction: Array
    water: Array
    kind: str
    warnings: list[Message]
    air_entry_interval: tuple[float, float] = (np.nan, np.nan)
    """95%, for this number of modes. It is that of least squares, stretched to hold the value from the segments."""
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def air_entry_value(self) -> float:
        """That of `curve`."""
        return self.curve.air_entry_value

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The water content by `curve`. The arguments and the result are those of `FitResult.predict`."""
        return self.curve.predict(suction, unit)

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the segments and the curves in the log-log plane. The arguments are those of `FitResult.plot`."""
        return pictures.plot(describe(self, Units(unit)).charts()[:1], ax)

    def plot_pore_sizes(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the pore-size distribution on the given matplotlib Axes, or on new ones, and return them."""
        return pictures.plot(self._charts(Units())[1:], ax)

    def _verify(self) -> None:
        """The air-entry value is not stored, so a changed parameter shows only in the misfit."""
        for curve, sse in ((self.curve, self.sse), (self.refined, self.refined_sse)):
            if curve and not np.isclose(np.sum((curve.predict(self.suction) - self.water) ** 2), sse or 0, 1e-3, 1e-12):
                raise ValueError
        super()._verify()

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        yield units.named
        yield from self._scored(self.curve, self.sse, units)
        yield from units.air_entry(self.air_entry_value, self.air_entry_interval)
        yield Quantity("n_points", len(self.suction))
        yield units.of_suction("delimiters", self.delimiters)
        yield Quantity("segments", [Quantities(_of_segment(segment, units)) for segment in self.segments])
        refined = Quantities(self._scored(self.refined, self.refined_sse or 0.0, units)) if self.refined else None
        yield Quantity("refined", refined)
        density = self.curve.pore_size_distribution(_RADII)
        yield Quantity("pore_size_distribution", {"radius_um": _RADII.tolist(), "density": density.tolist()})
        yield Quantity("warnings", self.warnings)
        yield shown_only("basis", _BASIS)
        yield _curve.equation(self.curve, units)

    def _scored(self, curve: Curve, sse: float, units: Units) -> Iterator[Quantity]:
        yield from _curve.quantities(curve, units)
        yield Quantity("sse", sse)
        yield Quantity("rmse", float(np.sqrt(sse / len(self.suction))), show=digits(2))

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        yield from _curve_layout("from straight segments", own)
        if self.refined:
            yield from _curve_layout("refined by least squares", own.refined.value)
        yield Answer(f"95% interval of the AEV: {own.air_entry_interval} {own.unit}")
        yield Background(_GLOSSARY)

    def _charts(self, units: Units) -> list[Chart]:
        plane = _charts.of_curves(self.curve, self.refined, self.suction, self.water, units.suction)
        _charts.add_segments(plane, self.segments, self.delimiters)
        return [plane, _charts.of_pore_sizes(self.curve, self.refined, self.suction)]


def _of_segment(segment: Segment, units: Units) -> Iterator[Quantity]:
    yield Quantity("role", segment.role)
    yield units.of_suction("start", segment.start)
    yield units.of_suction("end", segment.end)
    yield Quantity("slope", segment.slope)


def _curve_layout(how: str, curve: Quantities) -> Iterator[Block]:
    rows = [
        [Quantity("mode", number, "mode"), own.share, own.effective_share, *own.parameters.value, own.air_entry_value]
        for number, own in enumerate(curve.modes.value, 1)
    ]
    air_entry = f"AEV {curve.air_entry_value} {curve.air_entry_value.unit}"
    levels = f"saturated {curve.saturated}, residual {curve.residual}"
    numbers = (
        curve.rmse._replace(label="RMSE"),
        *(own._replace(label=own.key) for own in (curve.saturated, curve.residual)),
    )
    whole = [Quantity("how", how, "curve"), Quantity("modes", len(rows), "modes"), curve.air_entry_value, *numbers]
    yield Table([whole], in_lines=[f"{len(rows)} mode(s) {how}: {air_entry}, RMSE {curve.rmse}, {levels}"])
    yield Table(rows)
    yield f"{curve.inflections.heading}: {curve.inflections}"
