"""Steps in a dense record, where one instrument takes over from another. A mode on one would be a false pore family."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._core.types import Array
from .._fitting.batch import Batch

_FEWEST_POINTS = 30
_ABRUPT = 0.1  # in ln(psi): no soil drains a whole family of pores within 10% of one suction
_NEIGHBOURS = 4  # gaps on each side, which show the usual change
_OUT_OF_LINE = 8  # times that
_LEAST = 0.02  # of the range of water content


def jumps(curves: Batch) -> Array:
    """At each point, by how much the readings have just stepped. It is 0 nearly everywhere."""
    found = np.zeros(len(curves.water))
    for curve in np.flatnonzero(curves.counts >= _FEWEST_POINTS).tolist():
        rows = slice(curves.starts[curve], curves.ends[curve] + 1)
        found[rows][1:] = _of_one(curves.suction[rows], curves.water[rows])
    return found


def closed(curves: Batch, steps: Array) -> Batch:
    """With the readings beyond each step moved to meet those before it."""
    if not steps.any():
        return curves
    shifts = np.concatenate([own.cumsum() for own in np.split(steps, curves.starts[1:])])
    return replace(curves, water=curves.water - shifts)


def warnings(points: Batch, steps: Array) -> list[str]:
    if not steps.any():
        return []
    largest = np.abs(steps).argmax()
    return [
        f"the readings jump by {abs(steps[largest]):.2g} at {points.suction[largest]:.3g} kPa, as they do between two "
        "instruments; no mode was spent on that, so check the points beyond it"
    ]


@np.errstate(all="ignore")
def _of_one(suction: Array, water: Array) -> Array:
    changes = np.diff(water)
    around = sliding_window_view(np.pad(np.abs(changes), _NEIGHBOURS, mode="reflect"), 2 * _NEIGHBOURS + 1)
    is_large = np.abs(changes) > np.maximum(_OUT_OF_LINE * np.median(around, axis=1), _LEAST * np.ptp(water))
    # Where the points thin out, a change is larger for that alone.
    widths = np.diff(np.log(suction))
    usual_widths = np.median(sliding_window_view(np.pad(widths, _NEIGHBOURS, mode="reflect"), around.shape[1]), axis=1)
    is_steep = np.abs(changes) * usual_widths >= _OUT_OF_LINE * np.median(around, axis=1) * widths
    return np.where(is_large & is_steep & (widths < _ABRUPT), changes, 0)
