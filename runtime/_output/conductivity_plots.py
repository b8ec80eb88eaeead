"""The plot of conductivity against suction."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._core.results import Fit
from .._core.types import Array, Range
from .._core.units import RELATIVE
from .plots import BLUE, GREY, SuctionAxis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DECADES = 12  # below saturation, unless the measurements go lower


class Picture(NamedTuple):
    fit: Fit
    curve: Callable[[Any], Any]
    label: str
    k_unit: str
    suction: Array
    k: Array
    points_label: str

    @property
    def y_label(self) -> str:
        return (
            "Relative conductivity, K/Ks (-)" if self.k_unit == RELATIVE else f"Hydraulic conductivity ({self.k_unit})"
        )

    @property
    def suctions(self) -> Array:
        """Those that the axis must show."""
        return np.concatenate([self.fit.suction, self.suction[np.isfinite(self.suction)]])

    def limits(self, curve: Array) -> Range:
        shown = np.concatenate([curve[np.isfinite(curve) & (curve > 0)], self.k, [float(self.curve(0.0))]])
        lowest = max(shown.min(), shown.max() / 10**_MOST_DECADES)
        return min(lowest, self.k.min(initial=np.inf)) / 3, shown.max() * 3


def draw(picture: Picture, ax: "Axes | None", unit: str) -> "Axes":
    air_entry = picture.fit.air_entry_value
    axis = SuctionAxis(ax, unit, picture.suctions, air_entry)
    curve = picture.curve(axis.grid)
    axis.ax.set_yscale("log")
    axis.ax.set_ylim(*picture.limits(curve))
    if picture.k.size:
        axis.points(picture.suction, picture.k, picture.points_label)
    axis.line(axis.grid, np.where(curve > 0, curve, np.nan), color=BLUE, label=picture.label, zorder=4)
    if axis.low < air_entry < axis.high:
        axis.ax.axvline(axis.x(air_entry), color=GREY, ls=":", label=f"air-entry value, {axis.text(air_entry)}")
    return axis.finish(picture.y_label, picture.fit.sample)
