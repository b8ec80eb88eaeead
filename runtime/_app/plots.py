"""A chart as plain data, in the units that are shown. The page draws it."""

from typing import Any

import numpy as np

from .._core.omissions import Point
from .._core.types import Record
from .._output.chart import DASHES, Axis, Chart, Series
from .._output.svg import closed

_CURVE_POINTS = 300  # enough to stay smooth when the page zooms in
_MOST_POINTS = 2000  # of a series; more could not be told apart


def of(chart: Chart, has_switches: bool = False) -> Record:
    """With `has_switches`, each reading comes with its name, by which the page leaves it out."""
    series = list(chart.sampled(_CURVE_POINTS))

    def heights(is_right: bool) -> list[Any]:
        return [own.y for own in series if own.is_on_right_axis == is_right]

    return {
        "title": None if chart.title is None else str(chart.title),
        "x": _axis(closed(chart.x, [own.x for own in series])),
        "y": _axis(closed(chart.y, heights(False))),
        "right": chart.right and _axis(closed(chart.right, heights(True))),
        "series": [_series(own, chart.x, has_switches) for own in series],
    }


def _axis(axis: Axis) -> Record:
    ends = axis.shown([axis.low, axis.high]).tolist()
    return {"label": axis.label, "ends": ends, "is_log": axis.is_shown_on_log_scale, "names": list(axis.names)}


def _series(series: Series, axis: Axis, has_switches: bool) -> Record:
    """An x of None stands for zero on a logarithmic axis."""
    x = np.asarray(series.x, dtype=float)
    kept = slice(None, None, len(x) // _MOST_POINTS + 1)
    x, y = x[kept], None if series.y is None else np.asarray(series.y, dtype=float)[..., kept]
    found = vars(series) | {
        "x": np.where((x <= 0) & axis.is_log, np.nan, axis.shown(x)).tolist(),
        "y": None if y is None else y.tolist(),
        "dashes": [length * series.width for length in DASHES[series.dashes]],
    }
    if has_switches and y is not None and series.role in ("readings", "omitted"):
        found["names"] = [str(Point(*point)) for point in zip(x.tolist(), y.tolist(), strict=True)]
    return found
