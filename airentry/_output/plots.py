"""The plot style, the suction axis, and the plots of a fit and of a comparison."""

import io
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._catalogue import Evaluator
from .._units import canonical, from_kilopascals
from ..generated._types import Array
from .tables import cell

if TYPE_CHECKING:
    from .._compare import Comparison
    from .._result import FitResult

# Okabe and Ito's colours, which colour-blind readers can tell apart
INK, BLUE, RED, GREEN, ORANGE, PINK, GREY = "#1c2330", "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#7a828e"
PANEL = (6.4, 4.4)  # inches
MOST_PANELS = 12  # in one picture; a PDF has a page for each sample instead
WATER_LABELS = {
    "volumetric": "Volumetric water content (m³/m³)",
    "saturation": "Degree of saturation (-)",
    "gravimetric": "Gravimetric water content (g/g)",
}

Drawing = Sequence[Callable[[Axes], Any]]
"""The panels of one sample, side by side."""


class SuctionAxis:
    """A logarithmic suction axis in the user's unit. It takes kPa, and shows zero suction at its left edge."""

    def __init__(self, ax: Axes | None, unit: str, suction: Array, *also: float, label: str = "Suction") -> None:
        self.ax, self.unit = new_axes(ax), canonical(unit)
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
        style: dict[str, Any] = {
            "color": colour,
            "mfc": "white",
            "ls": "",
            "ms": 4.5,
            "zorder": 3,
            "rasterized": len(water) > 5000,
        }
        self.ax.plot(self.x(suction[~zero]), water[~zero], marker="o", label=label, **style)
        if zero.any():
            label = label and f"{label}, at zero suction"
            style |= {"marker": "<", "ms": 7, "clip_on": False}
            self.line(np.full(zero.sum(), self.low), water[zero], label=label, **style)

    def line(self, suction: Any, water: Any, **style: Any) -> None:
        self.ax.plot(self.x(suction), water, **style)

    def mark(
        self, suction: float, water: Any, label: str | None, colour: str = RED, marker: str = "D", size: float = 5
    ) -> None:
        """One point of a construction."""
        self.line(suction, water, color=colour, marker=marker, ms=size, ls="", zorder=4, label=label)

    def curve(self, water: Callable[[Array], Any], **style: Any) -> None:
        self.line(self.grid, water(self.grid), **style)

    def finish(self, y_label: str, title: Any = None, **legend: Any) -> Axes:
        return finish(self.ax, y_label, title, **legend)


def span(suction: Array, *also: float) -> tuple[float, float]:
    """The measured suctions with a margin, and the others where they are within three decades of them."""
    low, high = suction[suction > 0].min(), suction.max()
    near = [value for value in also if low / 1e3 < value < high * 1e3]
    return min([low, *near]) / 3, max([high, *near]) * 3


def new_axes(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=PANEL, layout="constrained")[1]
    return ax


def finish(ax: Axes, y_label: str, title: Any = None, **legend: Any) -> Axes:
    ax.set_ylabel(y_label)
    ax.grid(color="#e6e9ee", linewidth=0.6)
    ax.set_axisbelow(True)
    if ax.get_legend_handles_labels()[0]:
        for text in ax.legend(
            **{"fontsize": 8, "loc": "best", "edgecolor": "none", "framealpha": 0.85} | legend
        ).get_texts():
            text.set_parse_math(False)
    if title is not None:
        set_title(ax, title)
    return ax


def set_title(ax: Axes, title: Any) -> None:
    ax.set_title(cell(title)[:70], fontsize=10, loc="left", parse_math=False)


def tangent_ends(
    evaluator: Evaluator, parameters: dict[str, float], air_entry: float
) -> tuple[list[float], list[float]]:
    """The tangent's suctions and water contents: at air entry, at the inflection, and as far again beyond."""
    psi, value, slope = evaluator.call("inflection_point", parameters)
    with np.errstate(all="ignore"):
        steps = np.array([np.log(air_entry / psi), 0, -0.8 * value / slope])
        return (psi * np.exp(steps)).tolist(), evaluator.to_water(value + slope * steps, parameters).tolist()


def draw_tangent(axis: SuctionAxis, result: "FitResult") -> None:
    if not 0 < result.air_entry_value < math.inf:
        return
    suction, water = tangent_ends(result._evaluator, result.parameters, result.air_entry_value)
    axis.line([axis.low, *suction], [water[0], *water], color=RED, lw=0.9, ls="--", label="tangent construction")
    axis.line(suction[1], water[1], color=RED, marker="x", ls="", label="inflection")
    axis.mark(suction[0], water[0], f"air-entry value, {axis.text(suction[0])}")


def fit_axis(result: "FitResult", ax: Axes | None, unit: str, *also: float) -> SuctionAxis:
    axis = SuctionAxis(ax, unit, result.suction, result.air_entry_value, result.inflection, *also)
    axis.points(result.suction, result.water)
    axis.curve(result.predict, color=BLUE, label=f"{result.model}, R² {result.r_squared:.4f}")
    draw_tangent(axis, result)
    axis.ax.set_ylim(*water_limits(result))
    return axis


def water_limits(result: "FitResult") -> tuple[float, float]:
    wettest = result.water.max()
    return min(0, result.water.min() * 1.2), 1.1 * max(wettest, min(result.parameters.get("saturated", 0), 2 * wettest))


def draw_fit(result: "FitResult", ax: Axes | None, unit: str) -> Axes:
    axis = fit_axis(result, ax, unit)
    band = np.clip(result.confidence_band(axis.grid), -1e3, 1e3)
    axis.ax.fill_between(axis.x(axis.grid), *band, color=BLUE, alpha=0.15, lw=0, label="95% confidence band")
    return axis.finish(WATER_LABELS[result.kind], result.sample)


def draw_comparison(comparison: "Comparison", ax: Axes | None, unit: str) -> Axes:
    results = comparison.results
    entries = np.array([one.air_entry_value for one in results])
    centre = comparison.air_entry_value
    axis = SuctionAxis(ax, unit, np.array([centre]), *entries, label="Air-entry value with its 95% interval")
    for row, one in enumerate(results):
        colour = BLUE if comparison.weights[one.model] >= 0.01 else GREY
        axis.line(np.clip(one.air_entry_interval, axis.low, axis.high), [row, row], color=colour, lw=1.2)
        inside = axis.low <= one.air_entry_value <= axis.high
        marker = "o" if inside else "<" if one.air_entry_value < axis.low else ">"
        axis.line(
            np.clip(one.air_entry_value, axis.low, axis.high), row, color=colour, marker=marker, ms=5, clip_on=False
        )
    axis.ax.axvline(axis.x(centre), color=RED, lw=1, ls="--", label=f"Akaike-weighted, {axis.text(centre)}")
    axis.ax.set_yticks(
        range(len(results)), [f"{one.model} ({comparison.weights[one.model]:.2f})" for one in results], fontsize=8
    )
    axis.ax.set_ylim(len(results) - 0.4, -1.6)
    return axis.finish("Model (Akaike weight), best first", results[0].sample, loc="upper right")


def picture(drawings: Sequence[Drawing], suffix: str) -> bytes:
    """A PDF with a page for each drawing, or a PNG or SVG of the first few."""
    content = io.BytesIO()
    if suffix == ".pdf":
        from matplotlib.backends.backend_pdf import PdfPages

        with PdfPages(content, metadata={"CreationDate": None}) as pages:
            for drawing in drawings:
                pages.savefig(_figure(drawing, len(drawing)))
    else:
        panels = [panel for drawing in drawings[:MOST_PANELS] for panel in drawing]
        columns = len(drawings[0]) if len(drawings[0]) > 1 else math.ceil(math.sqrt(len(panels) * 0.7))
        metadata = {"Date": None} if suffix == ".svg" else None
        _figure(panels, columns).savefig(
            content, format=suffix[1:], dpi=200 if len(panels) < 3 else 100, metadata=metadata
        )
    return content.getvalue()


def _figure(panels: Drawing, columns: int) -> Figure:
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(PANEL[0] * columns, PANEL[1] * rows), layout="constrained")
    for number, panel in enumerate(panels, 1):
        panel(figure.add_subplot(rows, columns, number))
    return figure
