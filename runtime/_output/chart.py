"""A plot as data. `pictures` draws it with matplotlib, `svg` for the report, and the page for itself."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np

from .._core.omissions import Point
from .._core.types import Array
from .._core.units import canonical, from_kilopascals
from .tables import cell

# Okabe and Ito's colours, which colour-blind readers can tell apart
BLUE, RED, GREEN, ORANGE, PINK = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7"
INK, GREY, GRID = "#1c2330", "#7a828e", "#e6e9ee"
WATER_LABELS = {
    "volumetric": "Volumetric water content (m³/m³)",
    "saturation": "Degree of saturation (-)",
    "gravimetric": "Gravimetric water content (g/g)",
}
DASHES = {"solid": (), "dashed": (4, 2), "dotted": (1, 1.7), "dash-dot": (6, 2, 1, 2), "dash-dots": (5, 2, 1, 2, 1, 2)}
"""The lengths of the strokes and the gaps, in widths of the line."""

_MARGIN = 3  # the factor by which the axis passes the suctions that it shows: half a decade
_FARTHEST = 1e3  # the factor beyond the data at which a mark is no longer worth widening the axis for
_SPARSE = 50  # points; more would overlap, and are drawn smaller
_MOST_LISTED = 6  # suctions, which fill a line

Marker = Literal["circle", "diamond", "square", "cross", "left", "right", "up", "down"]
Curve = Callable[[Array], Any]


@dataclass(frozen=True)
class Axis:
    label: str
    low: float | None = None
    """Where an end is None, the axis ends a little beyond the data."""
    high: float | None = None
    is_log: bool = False
    unit: str | None = None
    """For suction, which is given in kPa and shown in this unit."""
    names: Sequence[str] = ()
    """Shown in place of the numbers 0, 1, 2 and so on."""

    def shown(self, values: Any) -> Any:
        return np.asarray(from_kilopascals(values, self.unit) if self.unit else values, dtype=float)

    @property
    def is_shown_on_log_scale(self) -> bool:
        return self.is_log and self.unit != "pF"  # which is a logarithm already


@dataclass(frozen=True)
class Series:
    """A `band` has a lower and an upper y. A `rule` at one x, and a `span` between two, have the chart's height."""

    shape: Literal["line", "markers", "band", "rule", "span"]
    x: Any
    """None for a curve, whose `y` is a function of x that is drawn across the chart."""
    y: Any
    label: str | None
    colour: str = INK
    width: float = 1.5
    dashes: str = "solid"
    marker: Marker = "circle"
    size: float = 5
    is_hollow: bool = False
    is_marked_in_key: bool = False
    """Whether the legend shows a line with the marker of the points that go with it."""
    opacity: float = 1.0
    is_on_right_axis: bool = False
    role: str = ""
    """Its class in an SVG. The roles "readings" and "omitted" are the points that the page lets a user click."""


@dataclass
class Chart:
    """Later series are drawn over earlier ones. The keywords of each method are the fields of `Series`."""

    x: Axis
    y: Axis
    title: Any = None
    right: Axis | None = None
    legend_at: Literal["best", "upper right", "lower left", "below"] = "best"
    shows_water: bool = False
    """Whether y is the water content as it was read, so that the points which were left out can be drawn."""
    corners: Sequence[float] = ()
    """Values of x through which every curve passes exactly, since a coarse grid would cut them off."""
    series: list[Series] = field(default_factory=list)

    @classmethod
    def of_water(cls, x: Axis, kind: str, low: float | None = 0, high: float | None = None, **more: Any) -> Self:
        return cls(x, Axis(WATER_LABELS[kind], low, high), shows_water=True, **more)

    def line(self, x: Any, y: Any, label: str | None = None, **style: Any) -> None:
        self.series.append(Series("line", x, y, label, **style))

    def curve(self, y: Curve, label: str | None = None, **style: Any) -> None:
        self.line(None, y, label, **style)

    def band(self, x: Any, edges: Any, label: str | None = None, opacity: float = 0.15, **style: Any) -> None:
        self.series.append(Series("band", x, edges, label, opacity=opacity, **style))

    def mark(self, x: Any, y: Any, label: str | None = None, **style: Any) -> None:
        """Points of a construction."""
        style = {"colour": RED, "marker": "diamond"} | style
        self.series.append(Series("markers", np.atleast_1d(x), np.atleast_1d(y), label, **style))

    def points(self, x: Any, y: Any, label: str | None = "measured", **style: Any) -> None:
        """Measurements. Zero has no place on a logarithmic axis, so it is an arrowhead at the left edge."""
        x, y = np.asarray(x), np.asarray(y)
        style = {"is_hollow": True, "size": 4.5 if len(y) <= _SPARSE else 3} | style
        is_zero = (x == 0) & self.x.is_log
        self.series.append(Series("markers", x[~is_zero], y[~is_zero], label, **style))
        if is_zero.any():
            style |= {"marker": "left", "size": 7}
            self.series.append(
                Series("markers", x[is_zero], y[is_zero], label and f"{label}, at zero suction", **style)
            )

    def rule(self, x: float, label: str | None = None, colour: str = GREY) -> None:
        self.series.append(Series("rule", [x], None, label, colour, width=1.2, dashes="dotted"))

    def span(self, ends: Any, label: str | None = None) -> None:
        self.series.append(Series("span", np.clip(ends, self.x.low, self.x.high), None, label, RED, opacity=0.12))

    def text(self, suction: float) -> str:
        """A suction with its unit, for a label."""
        shown = float(self.x.shown(suction))
        return f"pF {shown:.2f}" if self.x.unit == "pF" else f"{cell(shown, 3)} {self.x.unit}"

    def reach_to(self, suction: Any) -> None:
        """Widen the axis of suction, if need be."""
        ends = np.array([self.x.low, self.x.high], dtype=float) * [_MARGIN, 1 / _MARGIN]
        low, high = reach(np.append(ends, suction))
        self.x = replace(self.x, low=low, high=high)

    def show_omitted(self, points: Sequence[Point]) -> None:
        """List them under the axis, and draw them where they can be."""
        if any(series.role == "omitted" for series in self.series):  # it is another result's chart, which has them
            return
        suction, water = np.transpose(points)
        listed = ", ".join(cell(value, 3) for value in self.x.shown(suction[:_MOST_LISTED]).tolist())
        more = f" and {len(points) - _MOST_LISTED} more" if len(points) > _MOST_LISTED else ""
        self.x = replace(self.x, label=f"{self.x.label}\nPoints left out: at {listed} {self.x.unit}{more}")
        if self.shows_water:
            self.reach_to(suction)
            self.y = replace(self.y, high=self.y.high and max(self.y.high, 1.05 * water.max()))
            self.mark(suction, water, "left out", colour=GREY, marker="cross", size=6, role="omitted")

    def sampled(self, count: int) -> Iterator[Series]:
        """The series, with every curve worked out at `count` values of x."""
        for series in self.series:
            if series.x is None:
                low, high = np.array([self.x.low, self.x.high], dtype=float)
                corners = [corner for corner in self.corners if low < corner < high]
                grid = np.union1d(np.geomspace(low, high, count), corners)
                series = replace(series, x=grid, y=series.y(grid))
            yield series


def suction_axis(unit: str, suction: Array, *also: float, label: str = "Suction") -> Axis:
    unit = canonical(unit)
    return Axis(f"{label} ({unit})", *reach(suction, *also), is_log=True, unit=unit)


def reach(suction: Array, *also: float) -> tuple[float, float]:
    """The measured suctions with a margin, and the others where they are near enough."""
    low, high = suction[suction > 0].min(), suction.max()
    near = [value for value in also if low / _FARTHEST < value < high * _FARTHEST]
    return min([low, *near]) / _MARGIN, max([high, *near]) * _MARGIN
