"""The plots of a comparison: the soil itself, and what each model makes of it."""

from collections.abc import Mapping, Sequence

import numpy as np

from .._core.estimate import Estimate
from .._core.results import Fit, model_of
from .._output.chart import BLUE, GREEN, GREY, ORANGE, PINK, RED, Axis, Chart, suction_axis
from .._posterior import Posterior
from .charts import draw_tangent, with_room_for
from .pooled import Pooled
from .soil import Readings

_NEGLIGIBLE = 0.01  # a weight below which a model is drawn in grey, or not at all
_COLOURS = (BLUE, GREEN, ORANGE, PINK)  # of the weightiest curves; the others are grey
_LONGEST_NAME = 44  # characters, which fill half a panel
_HEIGHT_OF_DENSITY = 0.2  # of the plot, which is empty that low where a soil is still wet


def of_soil(readings: Readings, curves: Posterior | Pooled, answer: Estimate, unit: str) -> Chart:
    saturated = curves.saturated if isinstance(curves, Posterior) else 0.0
    chart = with_room_for(readings, saturated, unit, answer.value, *answer.interval)
    chart.band(None, curves.band, "95% band of the soil's curve", colour=BLUE, role="band")
    chart.points(readings.suction, readings.water, role="readings")
    chart.curve(curves.predict, "median curve", colour=BLUE, role="curve")
    if isinstance(curves, Pooled):
        _draw_answer(chart, answer)
        return chart

    chart.span(answer.interval, "95% interval of the air-entry value")
    height = curves.density / curves.density.max() * _HEIGHT_OF_DENSITY * chart.y.high
    chart.band(curves.density_suctions, [0 * height, height], "its distribution", 0.45, colour=RED, role="density")
    draw_tangent(chart, curves.tangent, answer.value, "tangent construction")
    chart.mark(answer.value, curves.saturated, f"air-entry value, {chart.text(answer.value)}", role="entry")
    if decisive := list(curves.decisive):
        ring = {"colour": ORANGE, "marker": "square", "size": 10, "is_hollow": True, "role": "decisive"}
        chart.mark(readings.suction[decisive], readings.water[decisive], "decisive reading", **ring)
        chart.series.insert(1, chart.series.pop())  # under the reading itself
    return chart


def of_fits(
    readings: Readings, fits: Sequence[Fit], weights: Mapping[str, float], answer: Estimate, unit: str
) -> Chart:
    """Each curve's air-entry value is marked at its saturated level."""
    plausible = [fit for fit in fits if weights[fit.model] >= _NEGLIGIBLE]
    levels = [model_of(fit).saturated_water(fit.parameters) for fit in plausible]
    chart = with_room_for(readings, max(levels, default=0.0), unit, answer.value)
    chart.points(readings.suction, readings.water)
    for place, (fit, level) in enumerate(zip(plausible, levels, strict=True)):
        if place < len(_COLOURS):
            chart.curve(fit.predict, _name(fit, weights), colour=_COLOURS[place], width=1.3)
        else:
            chart.curve(fit.predict, "other models" if place == len(_COLOURS) else None, colour=GREY, width=0.6)
        chart.mark(fit.air_entry_value, level, colour=chart.series[-1].colour, size=4)
    _draw_answer(chart, answer)
    return chart


def of_air_entries(fits: Sequence[Fit], weights: Mapping[str, float], answer: Estimate, unit: str) -> Chart:
    """A row for each model. A value that lies off the axis is an arrowhead at its edge."""
    entries = [fit.air_entry_value for fit in fits]
    label = "Each model's own air-entry value, with its 95% interval"
    x = suction_axis(unit, np.array([answer.value]), *answer.interval, *entries, label=label)
    bottom, top = len(fits) - 0.4, -1 - len(fits) / 8  # the best is at the top, under room for the legend
    y = Axis("Model (weight), best first", bottom, top, names=[_name(fit, weights) for fit in fits])
    chart = Chart(x, y, fits[0].sample, legend_at="upper right")
    for row, fit in enumerate(fits):
        colour = BLUE if weights[fit.model] >= _NEGLIGIBLE else GREY
        chart.line(np.clip(fit.air_entry_interval, x.low, x.high), [row, row], colour=colour, width=1.2)
        shown = np.clip(fit.air_entry_value, x.low, x.high)
        marker = {-1: "left", 1: "right"}.get(np.sign(fit.air_entry_value - shown), "circle")
        chart.mark(shown, row, colour=colour, marker=marker)
    _draw_answer(chart, answer)
    return chart


def _draw_answer(chart: Chart, answer: Estimate) -> None:
    chart.rule(answer.value, f"air-entry value of the soil, {chart.text(answer.value)}", RED)
    chart.span(answer.interval, "its 95% interval")


def _name(fit: Fit, weights: Mapping[str, float]) -> str:
    title = model_of(fit).model.title
    return f"{title if len(title) <= _LONGEST_NAME else title[: _LONGEST_NAME - 1] + '…'} ({weights[fit.model]:.2f})"
