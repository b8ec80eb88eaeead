"""The paper's Figure 4: the saturated part is straight on a linear scale, and the drained part on a logarithmic one."""

from functools import partial

import numpy as np

from .._core.types import Array
from .._output.chart import BLUE, GREEN, ORANGE, Axis, Chart, suction_axis
from ..generated import _method_deformable as formulas
from ._reading import Reading, breaks_of


def of_reading(reading: Reading, suction: Array, water: Array, conventional: float | None, unit: str) -> Chart:
    """`conventional` is the air-entry value by the horizontal tangent."""
    net_stress = reading.parameters["p_net"]
    stress = partial(formulas.effective_stress, p_net=net_stress)
    *yields, entry = breaks_of(reading)
    grid = np.union1d(np.geomspace(suction[0], suction[-1], 300), [entry])

    x_label = "Suction + net stress, and suction" if net_stress else "Suction"
    x = suction_axis(unit, np.append(suction, stress(psi=suction)), label=x_label)
    chart = Chart.of_water(x, "gravimetric", high=1.1 * water.max(), legend_at="lower left")
    chart.right = Axis("The same on a logarithmic scale", max(water.min(), 1e-3) / 2, 1.25 * water.max(), is_log=True)

    label = "linear scale, against suction + net stress" if net_stress else "linear scale"
    chart.line(stress(psi=grid), reading.predict(grid), colour=BLUE)
    chart.points(stress(psi=suction), water, label, colour=BLUE)
    chart.mark(stress(psi=entry), reading.predict(entry), f"air entry, {chart.text(entry)}", size=6)
    for at in yields:
        label = f"yield, {chart.text(float(stress(psi=at)))}"
        chart.mark(stress(psi=at), reading.predict(at), label, colour=ORANGE, marker="square", size=6)
    if conventional is not None:
        chart.rule(conventional, f"horizontal-tangent AEV, {chart.text(conventional)}")

    label = "logarithmic scale, against suction" if net_stress else "logarithmic scale"
    chart.line(grid, reading.predict(grid), colour=GREEN, is_on_right_axis=True)
    chart.points(suction, water, label, colour=GREEN, is_on_right_axis=True)
    chart.mark(entry, reading.predict(entry), size=6, is_on_right_axis=True)
    return chart
