"""The plots of one mixture, of a series' curves, and of its trend."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.polynomial import Polynomial

from .._core.results import Fit
from .._core.types import Array
from .._output.fit_plots import fit_axis
from .._output.plots import BLUE, GREEN, INK, WATER_LABELS, SuctionAxis, finish, new_axes
from ._control_points import START, ControlPoints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DARK_END = 0.85  # of viridis, whose last part is too pale on white


def draw_area(fit: Fit, points: ControlPoints, touch: float, log_area: float, ax: "Axes | None", unit: str) -> "Axes":
    """`touch` is where the second tangent touches."""
    axis = fit_axis(fit, ax, unit, 3 * START, touch)  # the axis's own margin then takes it to START
    grid = np.geomspace(START, fit.inflection, 300)
    label = f"area, {log_area:.4g} % × decade"
    axis.ax.fill_between(axis.x(grid), fit.predict(grid), color=BLUE, alpha=0.12, lw=0, label=label)

    suctions = [fit.inflection, points.residual_suction, touch]
    waters = [fit.predict(fit.inflection), points.residual_water, fit.predict(touch)]
    axis.line(suctions, waters, color=GREEN, lw=0.9, ls="--")
    label = f"residual point, {axis.text(points.residual_suction)}"
    axis.mark(points.residual_suction, points.residual_water, label, GREEN, "s")
    return axis.finish(WATER_LABELS[fit.kind])


def draw_chart(
    measured: Sequence[tuple[float, Fit]], curves: Mapping[float, Callable[[Array], Any]], ax: "Axes | None", unit: str
) -> "Axes":
    """Both are by clay content."""
    from matplotlib import colormaps

    axis = SuctionAxis(ax, unit, np.concatenate([fit.suction for _, fit in measured]))
    clays = sorted(curves, reverse=True)  # the order in which the curves lie
    colours = {clay: colormaps["viridis"](_DARK_END * rank / len(clays)) for rank, clay in enumerate(clays)}
    for clay, fit in measured:
        axis.points(fit.suction, fit.water, None, colours[clay])
    tested = {clay for clay, _ in measured}
    for clay in clays:
        label, dashes = (f"{clay:g}% clay", "-") if clay in tested else (f"{clay:g}% clay, untested", "--")
        axis.curve(curves[clay], color=colours[clay], ls=dashes, label=label)
    axis.ax.set_ylim(bottom=0)
    _, any_fit = measured[0]
    return axis.finish(WATER_LABELS[any_fit.kind], "Predicted curves over the measured points")


def draw_trend(
    used: Sequence[tuple[float, float]],
    left_out: Sequence[tuple[float, float]],
    trend: Polynomial,
    area_unit: str,
    ax: "Axes | None",
) -> "Axes":
    """The mixtures are pairs of clay content and area."""
    ax = new_axes(ax)
    for pairs, marker, label in ((used, "o", "mixture"), (left_out, "x", "left out")):
        if pairs:
            clays, areas = np.transpose(pairs)
            ax.plot(clays, areas, marker, color=INK, mfc="white", zorder=3, label=label)
    ax.plot(*trend.linspace(), color=BLUE, label="second-order trend")
    ax.set_xlabel("Clay content (%)")
    return finish(ax, f"Area to the inflection (% × {area_unit})", "Trend of the area")
