"""The plot in the log-log plane, and the plot of pore sizes."""

from collections.abc import Sequence

import numpy as np

from .._core.types import Array
from .._output.chart import BLUE, GREEN, ORANGE, RED, Axis, Chart, reach, suction_axis
from ..generated import _method_multimodal as formulas
from ._curve import Curve
from ._segments import Segment

_LEAST_SHOWN = 3e-3  # in Se; below it there is only scatter
_REFINED = "refined by least squares"


def of_curves(curve: Curve, refined: Curve | None, suction: Array, water: Array, unit: str) -> Chart:
    def effective(water: Array) -> Array:
        return (water - curve.residual) / (curve.saturated - curve.residual)

    y = Axis("Effective saturation (-)", max(effective(water).min(), _LEAST_SHOWN) / 1.3, 1.2, is_log=True)
    chart = Chart(suction_axis(unit, suction, curve.air_entry_value), y, legend_at="lower left")
    chart.curve(curve.effective_saturation, f"from straight segments, {len(curve.modes)} mode(s)", colour=BLUE)
    if refined:
        chart.curve(lambda psi: effective(refined.predict(psi)), _REFINED, colour=GREEN, dashes="dashed")
    chart.points(suction, effective(water))
    chart.mark(curve.air_entry_value, 1, f"air-entry value, {chart.text(curve.air_entry_value)}")
    return chart


def add_segments(chart: Chart, segments: Sequence[Segment], delimiters: Sequence[float]) -> None:
    unused_labels = {RED: "segment of a mode", ORANGE: "other segment"}
    for segment in segments:
        ends = np.array([segment.start, segment.end])
        colour = RED if segment.role == "mode" else ORANGE
        label = unused_labels.pop(colour, None)
        chart.line(ends, segment.saturation(ends), label, colour=colour, width=4, opacity=0.45)
    for number, delimiter in enumerate(delimiters):
        chart.rule(delimiter, None if number else "delimiting suction")


def of_pore_sizes(curve: Curve, refined: Curve | None, suction: Array) -> Chart:
    widest, narrowest = (float(formulas.pore_radius(psi=end)) for end in reach(suction, curve.air_entry_value))
    x = Axis("Equivalent pore radius (µm)", narrowest, widest, is_log=True)
    chart = Chart(x, Axis("Pore-size density, dSe/dlog₁₀r (-)", low=0))
    chart.curve(curve.pore_size_distribution, "from straight segments", colour=BLUE)
    if refined:
        chart.curve(refined.pore_size_distribution, _REFINED, colour=GREEN, dashes="dashed")
    return chart
