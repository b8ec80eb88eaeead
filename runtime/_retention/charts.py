"""The plot of one fit with its tangent construction, and the two plots of a comparison."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from .._core import tangents
from .._core.results import Fit, model_of
from .._core.types import Range
from .._output.chart import BLUE, GREEN, GREY, ORANGE, PINK, RED, Axis, Chart, suction_axis

_TANGENT_ENDS_AT = 0.2  # of the curve's value at the inflection, which is far enough to show where it leaves the curve
_FAR_OFF_THE_PLOT = 1e3  # matplotlib cannot fill an area that reaches to infinity
_NEGLIGIBLE = 0.01  # a weight below which a model is drawn in grey
_COLOURS = (BLUE, GREEN, ORANGE, PINK)  # of the weightiest curves; the others are grey
_LONGEST_NAME = 44  # characters, which fill half a panel


def empty(fit: Fit, unit: str, *also: float) -> Chart:
    """With room for the points and the suctions `also`, and for the saturated level unless that is far above them."""
    wettest, saturated = fit.water.max(), model_of(fit).saturated_water(fit.parameters)
    low, high = min(0, 1.2 * fit.water.min()), 1.1 * max(wettest, min(saturated, 2 * wettest))
    x = suction_axis(unit, fit.suction, *also)
    return Chart.of_water(x, fit.kind, low, high, title=fit.sample, corners=[fit.inflection])


def of_fit(fit: Fit, unit: str, *also: float, has_band: bool = True) -> Chart:
    """The points, the curve and the tangent."""
    chart = empty(fit, unit, fit.air_entry_value, fit.inflection, *also)
    if has_band:

        def edges(suction: np.ndarray) -> np.ndarray:
            return np.clip(fit.confidence_band(suction), -_FAR_OFF_THE_PLOT, _FAR_OFF_THE_PLOT)

        chart.band(None, edges, "95% confidence band", colour=BLUE, role="band")
    chart.points(fit.suction, fit.water, role="readings")
    chart.curve(fit.predict, f"{model_of(fit).model.title}, R² {fit.r_squared:.4f}", colour=BLUE, role="curve")
    if 0 < fit.air_entry_value < math.inf:
        tangent = _steepest(fit)
        draw_tangent(chart, tangent, fit.air_entry_value, "tangent construction")
        chart.mark(tangent.touch, tangent.value, "inflection", marker="circle", size=4.5, role="inflection")
        label = f"air-entry value, {chart.text(fit.air_entry_value)}"
        chart.mark(fit.air_entry_value, tangent.at(fit.air_entry_value), label, role="entry")
    return chart


def draw_tangent(chart: Chart, tangent: tangents.Tangent, air_entry: float, label: str) -> None:
    """With the saturated level, from the edge of the plot to where the tangent meets it."""
    suction = np.array([air_entry, tangent.touch, tangent.suction_at(_TANGENT_ENDS_AT * tangent.value)])
    water = tangent.at(suction)
    style = {"colour": RED, "width": 1.1, "dashes": "dashed", "role": "tangent"}
    chart.line([chart.x.low, *suction], [water[0], *water], label, **style)


def _steepest(fit: Fit) -> tangents.Tangent:
    """In water content."""
    model = model_of(fit)
    touch, value, slope = model.call("inflection_point", fit.parameters)
    return tangents.Tangent(touch, model.to_water(value, fit.parameters), model.span(fit.parameters) * slope)


def of_curves(fits: Sequence[Fit], weights: Mapping[str, float], value: float, interval: Range, unit: str) -> Chart:
    """`fits` has the weightiest first. Each curve's air-entry value is marked at its saturated level."""
    best = fits[0]
    chart = empty(best, unit, value)
    chart.points(best.suction, best.water, role="readings")
    for place, fit in enumerate(fits):
        if place < len(_COLOURS):
            chart.curve(fit.predict, _name(fit, weights), colour=_COLOURS[place], width=1.3)
        else:
            chart.curve(fit.predict, "other models" if place == len(_COLOURS) else None, colour=GREY, width=0.6)
        level = model_of(fit).saturated_water(fit.parameters)
        chart.mark(fit.air_entry_value, level, colour=chart.series[-1].colour, size=4)
    draw_tangent(chart, _steepest(best), best.air_entry_value, "tangent of the first model")
    _draw_answer(chart, value, interval)
    return chart


def of_air_entries(
    fits: Sequence[Fit], weights: Mapping[str, float], value: float, interval: Range, unit: str
) -> Chart:
    """A row for each model. A value that lies off the axis is an arrowhead at its edge."""
    entries = [fit.air_entry_value for fit in fits]
    x = suction_axis(unit, np.array([value]), *entries, label="Air-entry value with its 95% interval")
    y = Axis("Model (weight), in order of AICc", names=[_name(fit, weights) for fit in fits])
    y = replace(y, low=len(fits) - 0.4, high=-1 - len(fits) / 8)  # best at the top, under room for the legend
    chart = Chart(x, y, fits[0].sample, legend_at="upper right")
    for row, fit in enumerate(fits):
        colour = BLUE if weights[fit.model] >= _NEGLIGIBLE else GREY
        chart.line(np.clip(fit.air_entry_interval, x.low, x.high), [row, row], colour=colour, width=1.2)
        shown = np.clip(fit.air_entry_value, x.low, x.high)
        marker = {-1: "left", 1: "right"}.get(np.sign(fit.air_entry_value - shown), "circle")
        chart.mark(shown, row, colour=colour, marker=marker)
    _draw_answer(chart, value, interval)
    return chart


def _draw_answer(chart: Chart, value: float, interval: Range) -> None:
    chart.rule(value, f"air-entry value, {chart.text(value)}", RED)
    chart.span(interval, "its 95% interval")


def _name(fit: Fit, weights: Mapping[str, float]) -> str:
    title = model_of(fit).model.title
    return f"{title if len(title) <= _LONGEST_NAME else title[: _LONGEST_NAME - 1] + '…'} ({weights[fit.model]:.2f})"
