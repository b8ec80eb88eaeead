"""The plot of a comparison."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._core.results import Fit
from .._output.plots import BLUE, GREY, RED, SuctionAxis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NEGLIGIBLE = 0.01  # an Akaike weight below which a model is drawn in grey


def draw_air_entries(
    fits: Sequence[Fit], weights: Mapping[str, float], centre: float, ax: "Axes | None", unit: str
) -> "Axes":
    """A row for each model. A value that lies off the axis is an arrowhead at its edge."""
    entries = [fit.air_entry_value for fit in fits]
    axis = SuctionAxis(ax, unit, np.array([centre]), *entries, label="Air-entry value with its 95% interval")
    for row, fit in enumerate(fits):
        colour = BLUE if weights[fit.model] >= _NEGLIGIBLE else GREY
        axis.line(np.clip(fit.air_entry_interval, axis.low, axis.high), [row, row], color=colour, lw=1.2)
        shown = np.clip(fit.air_entry_value, axis.low, axis.high)
        marker = {-1: "<", 1: ">"}.get(np.sign(fit.air_entry_value - shown), "o")
        axis.line(shown, row, color=colour, marker=marker, ms=5, clip_on=False)
    axis.ax.axvline(axis.x(centre), color=RED, lw=1, ls="--", label=f"Akaike-weighted, {axis.text(centre)}")
    axis.ax.set_yticks(range(len(fits)), [f"{fit.model} ({weights[fit.model]:.2f})" for fit in fits], fontsize=8)
    axis.ax.set_ylim(len(fits) - 0.4, -1.6)  # best at the top, under room for the legend
    return axis.finish("Model (Akaike weight), best first", fits[0].sample, loc="upper right")
