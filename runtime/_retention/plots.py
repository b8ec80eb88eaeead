"""The two plots of a comparison."""

import itertools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._core.results import Fit
from .._core.types import Range
from .._output.fit_plots import construction, draw_tangent, water_limits
from .._output.plots import BLUE, GREEN, GREY, ORANGE, PINK, RED, WATER_LABELS, SuctionAxis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NEGLIGIBLE = 0.01  # a weight below which a model is drawn in grey
_COLOURS = (BLUE, GREEN, ORANGE, PINK)  # of the weightiest curves; the others are grey
_LONGEST_NAME = 44  # characters


class Answer(NamedTuple):
    value: float
    interval: Range


def draw_curves(
    fits: Sequence[Fit], weights: Mapping[str, float], answer: Answer, ax: "Axes | None", unit: str
) -> "Axes":
    """`fits` has the weightiest first. Each curve's air-entry value is marked at its saturated level."""
    best = fits[0]
    axis = SuctionAxis(ax, unit, best.suction, answer.value)
    axis.points(best.suction, best.water, label=None)  # the legend is long enough
    for place, (fit, colour) in enumerate(zip(fits, itertools.chain(_COLOURS, itertools.repeat(GREY)), strict=False)):
        is_named = place < len(_COLOURS)
        label = _name(fit, weights) if is_named else "other plausible models" if place == len(_COLOURS) else None
        axis.curve(fit.predict, color=colour, lw=1.3 if is_named else 0.6, zorder=4 if is_named else 2, label=label)
        axis.mark(fit.air_entry_value, fit._evaluator.saturated_water(fit.parameters), None, colour, size=4)
    if drawn := construction(best):
        draw_tangent(axis, drawn, "tangent of the first model")
    _draw_answer(axis, answer)
    axis.ax.set_ylim(*water_limits(best))
    return axis.finish(WATER_LABELS[best.kind], best.sample, fontsize=7)


def draw_air_entries(
    fits: Sequence[Fit], weights: Mapping[str, float], answer: Answer, ax: "Axes | None", unit: str
) -> "Axes":
    """A row for each model. A value that lies off the axis is an arrowhead at its edge."""
    entries = [fit.air_entry_value for fit in fits]
    axis = SuctionAxis(ax, unit, np.array([answer.value]), *entries, label="Air-entry value with its 95% interval")
    for row, fit in enumerate(fits):
        colour = BLUE if weights[fit.model] >= _NEGLIGIBLE else GREY
        axis.line(np.clip(fit.air_entry_interval, axis.low, axis.high), [row, row], color=colour, lw=1.2)
        shown = np.clip(fit.air_entry_value, axis.low, axis.high)
        marker = {-1: "<", 1: ">"}.get(np.sign(fit.air_entry_value - shown), "o")
        axis.line(shown, row, color=colour, marker=marker, ms=5, clip_on=False)
    _draw_answer(axis, answer)
    axis.ax.set_yticks(range(len(fits)), [_name(fit, weights) for fit in fits], fontsize=8, parse_math=False)
    axis.ax.set_ylim(len(fits) - 0.4, -1 - len(fits) / 8)  # best at the top, under room for the legend
    return axis.finish("Model (weight), in order of AICc", fits[0].sample, loc="upper right")


def _draw_answer(axis: SuctionAxis, answer: Answer) -> None:
    axis.ax.axvline(axis.x(answer.value), color=RED, lw=1, ls=":", label=f"air-entry value, {axis.text(answer.value)}")
    ends = axis.x(np.clip(answer.interval, axis.low, axis.high))
    axis.ax.axvspan(*ends, color=RED, alpha=0.12, lw=0, label="its 95% interval")


def _name(fit: Fit, weights: Mapping[str, float]) -> str:
    title = fit._evaluator.model.title
    return f"{title if len(title) <= _LONGEST_NAME else title[: _LONGEST_NAME - 1] + '…'} ({weights[fit.model]:.2f})"
