"""The paper's Figure 4: the saturated part is straight on a linear scale, and the drained part on a logarithmic one."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.types import Array
from .._output.plots import BLUE, GREEN, GREY, ORANGE, WATER_LABELS, SuctionAxis, use_log_water_axis
from ..generated import _method_deformable as formulas
from ._histories import breaks_of
from ._reading import Reading

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(
    reading: Reading, suction: Array, water: Array, conventional: float | None, ax: "Axes | None", unit: str
) -> "Axes":
    """`conventional` is the air-entry value by the horizontal tangent."""
    net_stress = reading.parameters["p_net"]

    def stress(psi: Any) -> Any:
        return formulas.effective_stress(psi=psi, p_net=net_stress)

    shown = np.concatenate([suction, stress(suction)])
    label = "Suction + net stress, and suction" if net_stress else "Suction"
    *yields, entry = breaks_of(reading)
    grid = np.union1d(np.geomspace(suction[0], suction[-1], 300), [entry])

    linear = SuctionAxis(ax, unit, shown, label=label)
    linear.points(
        stress(suction), water, "linear scale" + (", against suction + net stress" if net_stress else ""), BLUE
    )
    linear.line(stress(grid), reading.predict(grid), color=BLUE)
    linear.mark(stress(entry), reading.predict(entry), f"air entry, {linear.text(entry)}", size=6)
    for at in yields:
        linear.mark(stress(at), reading.predict(at), f"yield, {linear.text(stress(at))}", ORANGE, "s", 6)
    if conventional is not None:
        text = f"horizontal-tangent AEV, {linear.text(conventional)}"
        linear.ax.axvline(linear.x(conventional), color=GREY, ls=":", label=text)
    linear.ax.set_ylim(0, 1.1 * water.max())

    logarithmic = SuctionAxis(linear.ax.twinx(), unit, shown, label=label)
    logarithmic.points(suction, water, None, GREEN)
    logarithmic.line(grid, reading.predict(grid), color=GREEN)
    logarithmic.mark(entry, reading.predict(entry), None, size=6)
    logarithmic.ax.set_ylabel("The same on a logarithmic scale", color=GREEN)
    use_log_water_axis(logarithmic.ax, max(water.min(), 1e-3) / 2, 1.25 * water.max())

    # The legend belongs to the first axes, so an empty line stands in for the second.
    text = "logarithmic scale" + (", against suction" if net_stress else "")
    linear.ax.plot([], [], color=GREEN, marker="o", mfc="white", ms=4.5, label=text)
    return linear.finish(WATER_LABELS["gravimetric"], loc="lower left")
