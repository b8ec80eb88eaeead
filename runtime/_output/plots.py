"""The style of all plots, and the suction axis on which they are drawn."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.omissions import Point
from .._core.types import Array, Range
from .._core.units import canonical, from_kilopascals
from .tables import cell

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colours, which colour-blind readers can tell apart
BLUE, RED, GREEN, ORANGE, PINK = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7"
INK, GREY = "#1c2330", "#7a828e"
PANEL = (6.4, 4.4)  # inches
WATER_LABELS = {
    "volumetric": "Volumetric water content (m³/m³)",
    "saturation": "Degree of saturation (-)",
    "gravimetric": "Gravimetric water content (g/g)",
}

_MARGIN = 3  # the factor by which the axis passes the suctions that it shows
_FARTHEST = 1e3  # the factor beyond the data at which a mark is no longer worth widening the axis for
_MOST_VECTOR_POINTS = 5000  # more would make an SVG or a PDF slow to open
_SPARSE = 50  # points; more are drawn smaller
_MOST_LISTED = 6  # suctions, which fill a line
_LONGEST_TITLE = 70  # characters, which fill a panel


class SuctionAxis:
    """A logarithmic suction axis in the user's unit. It takes kPa, and shows zero suction at its left edge."""

    def __init__(self, ax: "Axes | None", unit: str, suction: Array, *also: float, label: str = "Suction") -> None:
        self.ax = new_axes(ax)
        self.unit = canonical(unit)
        self.low, self.high = span(suction, *also)
        self.grid = np.geomspace(self.low, self.high, 600)
        self.ax.set_xscale("linear" if self.unit == "pF" else "log")
        self.ax.set_xlim(*self.x([self.low, self.high]))
        self.ax.set_xlabel(f"{label} ({self.unit})")

    def x(self, suction: Any) -> Any:
        return from_kilopascals(suction, self.unit)

    def text(self, suction: float) -> str:
        return f"pF {self.x(suction):.2f}" if self.unit == "pF" else f"{cell(self.x(suction), 3)} {self.unit}"

    def points(self, suction: Array, water: Array, label: str | None = "measured", colour: Any = INK) -> None:
        zero = suction == 0
        style = {"color": colour, "mfc": "white", "ls": "", "zorder": 3, "rasterized": len(water) > _MOST_VECTOR_POINTS}
        self.line(
            suction[~zero], water[~zero], marker="o", ms=4.5 if len(water) <= _SPARSE else 3, label=label, **style
        )
        if zero.any():
            at_edge = np.full(zero.sum(), self.low)
            label = label and f"{label}, at zero suction"
            self.line(at_edge, water[zero], marker="<", ms=7, clip_on=False, label=label, **style)

    def line(self, suction: Any, water: Any, **style: Any) -> None:
        self.ax.plot(self.x(suction), water, **style)

    def mark(
        self, suction: float, water: Any, label: str | None, colour: str = RED, marker: str = "D", size: float = 5
    ) -> None:
        """One point of a construction."""
        self.line(suction, water, color=colour, marker=marker, ms=size, ls="", zorder=6, label=label)

    def curve(self, water: Callable[[Array], Any], **style: Any) -> None:
        self.line(self.grid, water(self.grid), **style)

    def finish(self, y_label: str, title: Any = None, **legend: Any) -> "Axes":
        return finish(self.ax, y_label, title, **legend)


def span(suction: Array, *also: float) -> Range:
    """The measured suctions with a margin, and the others where they are near enough."""
    low, high = suction[suction > 0].min(), suction.max()
    near = [value for value in also if low / _FARTHEST < value < high * _FARTHEST]
    return min([low, *near]) / _MARGIN, max([high, *near]) * _MARGIN


def new_axes(ax: "Axes | None") -> "Axes":
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=PANEL, layout="constrained")
    return ax


def new_pair() -> "tuple[Axes, Axes]":
    from matplotlib import pyplot

    _, (left, right) = pyplot.subplots(1, 2, figsize=(2 * PANEL[0], PANEL[1]), layout="constrained")
    return left, right


def finish(ax: "Axes", y_label: str, title: Any = None, **legend: Any) -> "Axes":
    ax.set_ylabel(y_label)
    ax.grid(color="#e6e9ee", linewidth=0.6)
    ax.set_axisbelow(True)
    handles, _ = ax.get_legend_handles_labels()
    if handles:
        style: dict[str, Any] = {"fontsize": 8, "loc": "best", "edgecolor": "none", "framealpha": 0.85}
        for text in ax.legend(**style | legend).get_texts():
            text.set_parse_math(False)  # a dollar sign in a user's text is not TeX
    if title is not None:
        set_title(ax, title)
    return ax


def set_title(ax: "Axes", title: Any) -> None:
    ax.set_title(cell(title)[:_LONGEST_TITLE], fontsize=10, loc="left", parse_math=False)


def show_omitted(ax: "Axes", points: Sequence[Point], unit: str) -> None:
    """List them under the axis, and draw them where the plot is of plain water content."""
    suction, water = np.transpose(points)
    listed = ", ".join(cell(value, 3) for value in from_kilopascals(suction[:_MOST_LISTED], unit))
    more = f" and {len(points) - _MOST_LISTED} more" if len(points) > _MOST_LISTED else ""
    is_drawn = ax.get_ylabel() in WATER_LABELS.values()
    ax.set_xlabel(f"{ax.get_xlabel()}\nPoints left out{' (grey ×)' if is_drawn else ''}: at {listed} {unit}{more}")
    if is_drawn:
        x = np.clip(from_kilopascals(suction, unit), *ax.get_xlim())
        ax.plot(x, np.clip(water, *ax.get_ylim()), "x", color=GREY, clip_on=False, zorder=3)


def use_log_water_axis(ax: "Axes", low: float, high: float) -> None:
    """With ticks such as 0.2 and 0.5, since water content seldom spans a power of ten."""
    from matplotlib import ticker

    ax.set_yscale("log")
    ax.set_ylim(low, high)
    ax.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high > 5 * low else range(1, 10)))
    ax.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
    ax.yaxis.set_minor_formatter(ticker.NullFormatter())
