"""The layers of the plot of a loop."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._core.results import Fit
from .._fitting.batch import Batch
from .._output.plots import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, WATER_LABELS, SuctionAxis
from ._predictions import Prediction
from ._time_record import Scan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED = 4  # scans in the legend
_BRANCH_COLOURS = {"drying": RED, "wetting": BLUE}
_PREDICTION_STYLES = {
    "proposed": (GREEN, "--", "distance and slope"),
    "soil_type": (ORANGE, "-.", "soil type"),
    "scaling": (PINK, ":", "scaling"),
    "kool_parker": (GREY, (0, (5, 2, 1, 2, 1, 2)), "Kool and Parker"),
    "calibrated": (BLUE, "--", "calibration"),
}


def branches(fits: Mapping[str, Fit], wetting_points: Batch | None, ax: "Axes | None", unit: str) -> SuctionAxis:
    """The wetting points are shown even where they were too few to fit."""
    measured: dict[str, Fit | Batch] = {**fits, **({"wetting": wetting_points} if wetting_points else {})}
    axis = SuctionAxis(ax, unit, np.concatenate([points.suction for points in measured.values()]))
    for name, points in measured.items():
        colour = _BRANCH_COLOURS[name]
        axis.points(points.suction, points.water, name, colour)
        if name in fits:
            axis.curve(fits[name].predict, color=colour, label=f"{name} fit, R² {fits[name].r_squared:.3f}")
    return axis


def predictions(
    axis: SuctionAxis,
    by_method: Mapping[str, Prediction],
    r_squared: Mapping[str, float],
    band: tuple[Prediction, Prediction] | None,
) -> None:
    for method, prediction in by_method.items():
        colour, dashes, name = _PREDICTION_STYLES[method]
        score = f", R² {r_squared[method]:.3f}" if method in r_squared else ""
        axis.curve(prediction.predict, color=colour, ls=dashes, lw=1.3, label=f"predicted by {name}{score}")
    if band:
        low, high = (end.predict(axis.grid) for end in band)
        axis.ax.fill_between(
            axis.x(axis.grid), low, high, color=ORANGE, alpha=0.18, lw=0, label="range for the soil type"
        )


def scans(axis: SuctionAxis, measured: Sequence[Scan]) -> None:
    for number, scan in enumerate(measured):
        is_drying = scan.direction == "drying"
        style = {"color": INK if is_drying else GREEN, "zorder": 4}
        label = f"{scan.direction} scan, RMSE {scan.rmse:.2g}" if number < _MOST_NAMED else None
        suction = np.maximum([scan.start, *scan.suction], axis.low)
        axis.line(suction[1:], scan.water, marker="v" if is_drying else "^", ms=4, ls="", **style)
        axis.line(suction, [scan.predicted_start, *scan.predicted], lw=1.2, label=label, **style)


def finish(axis: SuctionAxis, fits: Mapping[str, Fit]) -> "Axes":
    axis.ax.set_ylim(bottom=0)
    return axis.finish(WATER_LABELS[next(iter(fits.values())).kind])
