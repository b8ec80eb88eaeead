"""The plot of one fit with its tangent construction."""

import math
from collections.abc import Sequence

import numpy as np

from .._core import tangents
from .._core.results import Fit, model_of
from .._core.types import Array
from .._output.chart import BLUE, GREEN, GREY, ORANGE, PINK, RED, Chart, suction_axis
from . import family
from .soil import Readings

OF_CURVES = (BLUE, GREEN, ORANGE, PINK, GREY)
"""The colours of a family's curves, and so the most that are drawn."""
_TANGENT_ENDS_AT = 0.2  # of the curve's value at the inflection, which is far enough to show where it leaves the curve
_USUAL_SUCTIONS = np.array([0.3, 3e4])  # kPa, for a curve that has no points
_USUAL_LEVEL = 0.6  # up to which a saturated level is shown, however dry the readings are
_FAR_OFF_THE_PLOT = 1e3  # matplotlib cannot fill an area that reaches to infinity


def with_room_for(points: Fit | Readings, saturated: float, unit: str, *also: float) -> Chart:
    """For the points and the suctions `also`, and for the saturated level unless that is far above them."""
    if not len(points.suction):
        return Chart.of_water(suction_axis(unit, _USUAL_SUCTIONS, *also), points.kind, 0, 1.1 * saturated)
    wettest = points.water.max()
    low, high = min(0, 1.2 * points.water.min()), 1.1 * max(wettest, min(saturated, max(2 * wettest, _USUAL_LEVEL)))
    return Chart.of_water(suction_axis(unit, points.suction, *also), points.kind, low, high, title=points.sample)


def of_fit(fit: Fit, unit: str, *also: float, has_band: bool = True) -> Chart:
    """The points, the curve and the tangent."""
    saturated = model_of(fit).saturated_water(fit.parameters)
    chart = with_room_for(fit, saturated, unit, fit.air_entry_value, fit.inflection, *also)
    chart.corners = [fit.inflection]
    if has_band and fit.n_points:

        def edges(suction: np.ndarray) -> np.ndarray:
            return np.clip(fit.confidence_band(suction), -_FAR_OFF_THE_PLOT, _FAR_OFF_THE_PLOT)

        chart.band(None, edges, "95% confidence band", colour=BLUE, role="band")
    name = model_of(fit).model.title
    if fit.n_points:
        chart.points(fit.suction, fit.water, role="readings")
        name += f", R² {fit.r_squared:.4f}"
    chart.curve(fit.predict, name, colour=BLUE, role="curve")
    if 0 < fit.air_entry_value < math.inf:
        tangent = _steepest(fit)
        draw_tangent(chart, tangent, fit.air_entry_value, "tangent construction")
        chart.mark(tangent.touch, tangent.value, "inflection", marker="circle", size=4.5, role="inflection")
        label = f"air-entry value, {chart.text(fit.air_entry_value)}"
        chart.mark(fit.air_entry_value, tangent.at(fit.air_entry_value), label, role="entry")
    return chart


def of_family(curves: Sequence[Fit], fitted: Array, unit: str) -> Chart:
    """Some curves of one fit, with their air-entry values. A point that is on none has its `fitted` value beside it."""
    fit, entries = curves[0], [curve.air_entry_value for curve in curves]
    saturated = [model_of(curve).saturated_water(curve.parameters) for curve in curves]
    chart = with_room_for(fit, max(saturated), unit, *entries)
    chart.corners = [curve.inflection for curve in curves]
    chart.points(fit.suction, fit.water, role="readings")
    is_elsewhere = np.ones(fit.n_points, dtype=bool)
    for curve, level, colour in zip(curves, saturated, OF_CURVES, strict=False):
        state = family.own_state(curve)
        is_elsewhere &= ~family.is_in(state, fit)
        has_entry = 0 < curve.air_entry_value < math.inf
        entry = f": air-entry value {chart.text(curve.air_entry_value)}" if has_entry else ""
        chart.curve(curve.predict, family.in_words(state) + entry, colour=colour, role="curve")
        if has_entry:
            chart.mark(curve.air_entry_value, level, colour=colour, role="entry")
    if (shown := is_elsewhere & (fit.suction > 0)).any():
        label = f"fitted, at the point's own {', '.join(fit.measured)}"
        chart.mark(fit.suction[shown], fitted[shown], label, marker="cross", size=4)
    return chart


def draw_tangent(chart: Chart, tangent: tangents.Tangent, air_entry: float, label: str) -> None:
    """With the saturated level, from the edge of the plot to where the tangent meets it."""
    suction = np.array([air_entry, tangent.touch, tangent.suction_at(_TANGENT_ENDS_AT * tangent.value)])
    water = tangent.at(suction)
    style = {"colour": RED, "width": 1.1, "dashes": "dashed", "role": "tangent"}
    chart.line([chart.x.low, *suction], [water[0], *water], label, **style)


def draw_residual_point(chart: Chart, fit: Fit, point: tangents.ResidualPoint) -> None:
    """With the two tangents that cross there."""
    chart.reach_to(point.tangent_at)
    first = _steepest(fit)
    suction = [first.touch, point.suction, point.tangent_at]
    water = [first.value, point.water, float(fit.predict(point.tangent_at))]
    chart.line(suction, water, colour=GREEN, width=1.1, dashes="dotted")
    label = f"residual point, {chart.text(point.suction)}"
    chart.mark(point.suction, point.water, label, colour=GREEN, marker="square", role="residual")


def _steepest(fit: Fit) -> tangents.Tangent:
    """In water content."""
    model = model_of(fit)
    touch, value, slope = model.call("inflection_point", fit.parameters)
    return tangents.Tangent(touch, model.to_water(value, fit.parameters), model.span(fit.parameters) * slope)
