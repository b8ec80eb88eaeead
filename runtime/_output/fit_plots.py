"""The plot of one fit with its tangent construction."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._core import tangents
from .._core.results import Fit
from .._core.types import Range
from ..generated._model import SATURATED
from .plots import BLUE, RED, WATER_LABELS, SuctionAxis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TANGENT_ENDS_AT = 0.2  # of the curve's value at the inflection
_FAR_OFF_THE_PLOT = 1e3  # matplotlib cannot fill an area that reaches to infinity


class Construction(NamedTuple):
    """Three points of the tangent: at air entry, at the inflection, and well beyond."""

    suction: list[float]
    water: list[float]


def construction(fit: Fit) -> Construction | None:
    if not 0 < fit.air_entry_value < math.inf:
        return None
    tangent = tangents.steepest(fit._evaluator, fit.parameters)
    suction = np.array([fit.air_entry_value, tangent.touch, tangent.suction_at(_TANGENT_ENDS_AT * tangent.value)])
    water = fit._evaluator.to_water(tangent.at(suction), fit.parameters)
    return Construction(suction.tolist(), water.tolist())


def water_limits(fit: Fit) -> Range:
    """Room for the points, and for the saturated level unless that is far above them."""
    wettest = fit.water.max()
    levels = fit._evaluator.levels
    saturated = fit.parameters[levels[SATURATED]] if SATURATED in levels else 0
    return min(0, 1.2 * fit.water.min()), 1.1 * max(wettest, min(saturated, 2 * wettest))


def draw_tangent(axis: SuctionAxis, drawn: Construction, label: str) -> None:
    """With the saturated level, from the edge of the plot to where the tangent meets it."""
    suction, water = drawn
    axis.line([axis.low, *suction], [water[0], *water], color=RED, lw=1.1, ls="--", zorder=5, label=label)


def fit_axis(fit: Fit, ax: "Axes | None", unit: str, *also: float) -> SuctionAxis:
    """The points, the curve and the tangent, on an axis that also shows the suctions `also`."""
    axis = SuctionAxis(ax, unit, fit.suction, fit.air_entry_value, fit.inflection, *also)
    axis.points(fit.suction, fit.water)
    axis.curve(fit.predict, color=BLUE, zorder=4, label=f"{fit._evaluator.model.title}, R² {fit.r_squared:.4f}")
    if drawn := construction(fit):
        draw_tangent(axis, drawn, "tangent construction")
        suction, water = drawn
        axis.line(suction[1], water[1], color=RED, marker="X", mec="white", ms=9, ls="", zorder=6, label="inflection")
        axis.mark(suction[0], water[0], f"air-entry value, {axis.text(suction[0])}")
    axis.ax.set_ylim(*water_limits(fit))
    return axis


def draw_fit(fit: Fit, ax: "Axes | None", unit: str) -> "Axes":
    axis = fit_axis(fit, ax, unit)
    low, high = np.clip(fit.confidence_band(axis.grid), -_FAR_OFF_THE_PLOT, _FAR_OFF_THE_PLOT)
    axis.ax.fill_between(axis.x(axis.grid), low, high, color=BLUE, alpha=0.15, lw=0, label="95% confidence band")
    return axis.finish(WATER_LABELS[fit.kind], fit.sample)
