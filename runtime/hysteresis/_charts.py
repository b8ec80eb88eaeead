"""The layers of the plot of a loop."""

from collections.abc import Mapping, Sequence

import numpy as np

from .._core.results import Fit
from .._fitting.batch import Batch
from .._output.chart import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, Chart, suction_axis
from ._predictions import Prediction
from ._time_record import Scan

_MOST_NAMED = 4  # scans in the legend, which with the branches and the predictions already covers half the height
_BRANCH_COLOURS = {"drying": RED, "wetting": BLUE}
_PREDICTION_STYLES = {
    "proposed": (GREEN, "dashed", "distance and slope"),
    "soil_type": (ORANGE, "dash-dot", "soil type"),
    "scaling": (PINK, "dotted", "scaling"),
    "kool_parker": (GREY, "dash-dots", "Kool and Parker"),
    "calibrated": (BLUE, "dashed", "calibration"),
}


def of_branches(fits: Mapping[str, Fit], wetting_points: Batch | None, unit: str) -> Chart:
    """The wetting points are shown even where they were too few to fit."""
    measured: dict[str, Fit | Batch] = {**fits, **({"wetting": wetting_points} if wetting_points else {})}
    x = suction_axis(unit, np.concatenate([points.suction for points in measured.values()]))
    chart = Chart.of_water(x, next(iter(fits.values())).kind)
    for name, points in measured.items():
        colour = _BRANCH_COLOURS[name]
        if name in fits:
            chart.curve(fits[name].predict, f"{name} fit, R² {fits[name].r_squared:.3f}", colour=colour)
        chart.points(points.suction, points.water, name, colour=colour)
    return chart


def add_predictions(chart: Chart, by_method: Mapping[str, Prediction], r_squared: Mapping[str, float]) -> None:
    for method, prediction in by_method.items():
        colour, dashes, name = _PREDICTION_STYLES[method]
        score = f", R² {r_squared[method]:.3f}" if method in r_squared else ""
        chart.curve(prediction.predict, f"predicted by {name}{score}", colour=colour, dashes=dashes, width=1.3)


def add_band(chart: Chart, ends: Sequence[Prediction]) -> None:
    chart.band(None, lambda suction: [end.predict(suction) for end in ends], "range for the soil type", colour=ORANGE)


def add_scans(chart: Chart, scans: Sequence[Scan]) -> None:
    for number, scan in enumerate(scans):
        colour, marker = (INK, "down") if scan.direction == "drying" else (GREEN, "up")
        label = f"{scan.direction} scan, RMSE {scan.rmse:.2g}" if number < _MOST_NAMED else None
        suction = np.maximum([scan.start, *scan.suction], chart.x.low or 0)
        chart.mark(suction[1:], scan.water, colour=colour, marker=marker, size=4)
        chart.line(suction, [scan.predicted_start, *scan.predicted], label, colour=colour, width=1.2)
