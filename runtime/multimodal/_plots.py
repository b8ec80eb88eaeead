"""The layers of the plot in the log-log plane, and the plot of pore sizes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._core.types import Array
from .._output import plots
from .._output.plots import BLUE, GREEN, GREY, ORANGE, RED, SuctionAxis
from ..generated import _method_multimodal as formulas
from ._curve import Curve
from ._segments import Segment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEAST_SHOWN = 3e-3  # in Se; below it there is only scatter


def curves(
    curve: Curve, refined: Curve | None, suction: Array, water: Array, ax: "Axes | None", unit: str
) -> SuctionAxis:
    def effective(water: Array) -> Array:
        return (water - curve.residual) / (curve.saturated - curve.residual)

    axis = SuctionAxis(ax, unit, suction, curve.air_entry_value)
    axis.points(suction, effective(water))
    axis.curve(curve.effective_saturation, color=BLUE, label=f"from straight segments, {len(curve.modes)} mode(s)")
    if refined:
        axis.line(
            axis.grid, effective(refined.predict(axis.grid)), color=GREEN, ls="--", label="refined by least squares"
        )
    plots.use_log_water_axis(axis.ax, max(effective(water).min(), _LEAST_SHOWN) / 1.3, 1.2)
    return axis


def segments(axis: SuctionAxis, lines: Sequence[Segment], delimiters: Sequence[float]) -> None:
    unused_labels = {RED: "segment of a mode", ORANGE: "other segment"}
    for segment in lines:
        ends = np.array([segment.start, segment.end])
        colour = RED if segment.role == "mode" else ORANGE
        label = unused_labels.pop(colour, None)
        axis.line(ends, segment.saturation(ends), color=colour, lw=4, alpha=0.55, solid_capstyle="butt", label=label)
    for number, delimiter in enumerate(delimiters):
        axis.ax.axvline(axis.x(delimiter), color=GREY, ls=":", label=None if number else "delimiting suction")


def finish(axis: SuctionAxis, curve: Curve) -> "Axes":
    axis.mark(curve.air_entry_value, 1, f"air-entry value, {axis.text(curve.air_entry_value)}")
    return axis.finish("Effective saturation (-)", loc="lower left")


def pore_sizes(curve: Curve, refined: Curve | None, suction: Array, ax: "Axes | None") -> "Axes":
    ax = plots.new_axes(ax)
    radius = formulas.pore_radius(psi=np.geomspace(*plots.span(suction, curve.air_entry_value), 600))
    ax.semilogx(radius, curve.pore_size_distribution(radius), color=BLUE, label="from straight segments")
    if refined:
        ax.semilogx(
            radius, refined.pore_size_distribution(radius), color=GREEN, ls="--", label="refined by least squares"
        )
    ax.set_xlabel("Equivalent pore radius (µm)")
    ax.set_ylim(bottom=0)
    return plots.finish(ax, "Pore-size density, dSe/dlog₁₀r (-)")
