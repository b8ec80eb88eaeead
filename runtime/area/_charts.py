"""The plots of one mixture, of a series' curves, and of its trend."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.polynomial import Polynomial

from .._core.results import Fit
from .._output.chart import BLUE, GREEN, INK, Axis, Chart, Curve, suction_axis
from .._retention.charts import of_fit
from ._control_points import START, ControlPoints

_DARK_END = 0.85  # of viridis, whose last part is too pale on white

Areas = Sequence[tuple[float, float]]
"""Pairs of clay content and area."""


def of_mixture(fit: Fit, points: ControlPoints, touch: float, log_area: float, unit: str) -> Chart:
    """`touch` is where the second tangent touches."""
    chart = of_fit(fit, unit, 3 * START, touch, has_band=False)  # the axis's own margin then takes it to START
    chart.series = [replace(own, role="") for own in chart.series]  # the page offers its clicks only on a plain fit
    grid = np.geomspace(START, fit.inflection, 300)
    edges = (np.zeros_like(grid), fit.predict(grid))
    chart.band(grid, edges, f"area, {log_area:.4g} % × decade", opacity=0.12, colour=BLUE)

    suctions = [fit.inflection, points.residual_suction, touch]
    waters = [fit.predict(fit.inflection), points.residual_water, fit.predict(touch)]
    chart.line(suctions, waters, colour=GREEN, width=0.9, dashes="dashed")
    label = f"residual point, {chart.text(points.residual_suction)}"
    chart.mark(points.residual_suction, points.residual_water, label, colour=GREEN, marker="square")
    return chart


def of_curves(measured: Sequence[tuple[float, Fit]], curves: Mapping[float, Curve], unit: str) -> Chart:
    """Both are by clay content."""
    from matplotlib import colormaps, colors

    _, any_fit = measured[0]
    x = suction_axis(unit, np.concatenate([fit.suction for _, fit in measured]))
    chart = Chart.of_water(x, any_fit.kind, title="Predicted curves over the measured points")
    clays = sorted(curves, reverse=True)  # the order in which the curves lie
    shades = colormaps["viridis"](np.linspace(0, _DARK_END, len(clays), endpoint=False))
    colours = dict(zip(clays, map(colors.to_hex, shades), strict=True))
    tested = {clay for clay, _ in measured}
    for clay in clays:
        label, dashes = (f"{clay:g}% clay", "solid") if clay in tested else (f"{clay:g}% clay, untested", "dashed")
        chart.curve(curves[clay], label, colour=colours[clay], dashes=dashes)
    for clay, fit in measured:
        chart.points(fit.suction, fit.water, None, colour=colours[clay])
    return chart


def of_trend(used: Areas, left_out: Areas, trend: Polynomial, area_unit: str) -> Chart:
    chart = Chart(Axis("Clay content (%)"), Axis(f"Area to the inflection (% × {area_unit})"), "Trend of the area")
    chart.line(*trend.linspace(), label="second-order trend", colour=BLUE)
    for pairs, marker, label in ((used, "circle", "mixture"), (left_out, "cross", "left out")):
        if pairs:
            clays, areas = np.transpose(pairs)
            chart.points(clays, areas, label, colour=INK, marker=marker, size=6)
    return chart
