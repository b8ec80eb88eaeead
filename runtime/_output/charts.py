"""The geometry of a fit's plots in an SVG's units, for the report and the page. Each is a few kilobytes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.omissions import Point
from .._core.results import Fit
from .._core.types import Array, Range, Record
from .._core.units import from_kilopascals, linear
from . import fit_plots, plots
from .conductivity_plots import Picture

FRAME = _LEFT, _RIGHT, _TOP, _BOTTOM = 58, 508, 10, 296
_CURVE_POINTS = 90  # five units of the frame apart
_MOST_POINTS = 1000
_MOST_DECADES = 9  # whose labels fit side by side


@dataclass(frozen=True)
class _Frame:
    """From suction and water content to the SVG's units. What lies far outside is brought nearer, but not in."""

    suction: Range
    water: Range

    def x(self, suction: Any) -> Any:
        low, high = self.suction
        share = np.log(np.clip(suction, low * 1e-9, high * 1e9) / low) / math.log(high / low)
        return np.round(_LEFT + (_RIGHT - _LEFT) * np.where(np.equal(suction, 0), 0, share), 1)

    def y(self, water: Any) -> Any:
        bottom, top = self.water
        share = np.clip((np.nan_to_num(water) - bottom) / (top - bottom), -9, 9)
        return np.round(_BOTTOM - (_BOTTOM - _TOP) * share, 1)

    def path(self, suction: Any, water: Any) -> str:
        return " ".join(f"{x:g},{y:g}" for x, y in zip(self.x(suction), self.y(water), strict=True))

    def marks(self, suction: Array, water: Array) -> list[Record]:
        columns = (self.x(suction).tolist(), self.y(water).tolist(), map(Point, suction.tolist(), water.tolist()))
        return [
            {"x": x, "y": y, "at_zero": point.suction == 0, "point": point}
            for x, y, point in zip(*columns, strict=True)
        ]

    def x_ticks(self, unit: str) -> list[tuple[float, str]]:
        per_kilopascal = from_kilopascals(1.0, linear(unit))
        low, high = (math.log10(end * per_kilopascal) for end in self.suction)
        decades = range(math.ceil(low), math.floor(high) + 1)
        return [
            (self.x(10.0**decade / per_kilopascal), str(decade) if unit == "pF" else f"{10.0**decade:g}")
            for decade in decades[:: len(decades) // _MOST_DECADES + 1]
        ]

    def y_ticks(self) -> list[tuple[float, str]]:
        from matplotlib.ticker import MaxNLocator

        bottom, top = self.water
        ticks = MaxNLocator(7, steps=[1, 2, 5, 10]).tick_values(bottom, top)
        return [(self.y(tick), f"{tick:.3g}") for tick in ticks if bottom <= tick <= top]


def of_fit(
    fit: Fit, unit: str, omitted: Sequence[Point] = (), interval: Range | None = None, others: Sequence[Fit] = ()
) -> Record:
    """`interval` is that of the air-entry value, where it is to be shown. `others` are drawn as curves alone."""
    frame = _frame_of(fit, omitted)
    low, high = frame.suction
    corner = np.clip(np.nan_to_num([fit.inflection]), low, high)  # which a coarse grid would cut off
    grid = np.union1d(np.geomspace(low, high, _CURVE_POINTS), corner)
    under, over = fit.confidence_band(grid)
    shown = slice(None, None, fit.n_points // _MOST_POINTS + 1)
    suction, water = fit.suction[shown], fit.water[shown]
    omitted_suction, omitted_water = np.reshape(omitted, (-1, 2)).T

    chart: Record = {
        "curve": frame.path(grid, fit.predict(grid)),
        "others": [frame.path(grid, other.predict(grid)) for other in others],
        "band": frame.path(np.concatenate([grid, grid[::-1]]), np.concatenate([under, over[::-1]])),
        "points": frame.marks(suction, water),
        "omitted": frame.marks(omitted_suction, omitted_water),
        "rows": list(zip(from_kilopascals(suction, unit), water.tolist(), fit.predict(suction).tolist(), strict=True)),
        "x_ticks": frame.x_ticks(unit),
        "y_ticks": frame.y_ticks(),
        "y_label": plots.WATER_LABELS[fit.kind],
        "tangent": None,
        "interval": frame.x(interval).tolist() if interval and np.isfinite(interval).all() else None,
    }
    if tangent := fit_plots.construction(fit):
        chart["tangent"] = frame.path([low, *tangent.suction], [tangent.water[0], *tangent.water])
        x, y = frame.x(tangent.suction).tolist(), frame.y(tangent.water).tolist()
        chart["entry"], chart["inflection"] = (x[0], y[0]), (x[1], y[1])
    return chart


def _frame_of(fit: Fit, omitted: Sequence[Point]) -> _Frame:
    """With room for the points that were left out."""
    suctions = np.append(fit.suction, [point.suction for point in omitted])
    waters = [*fit_plots.water_limits(fit), *(1.05 * point.water for point in omitted)]
    return _Frame(plots.span(suctions, fit.air_entry_value, fit.inflection), (min(waters), max(waters)))


def of_conductivity(picture: Picture, unit: str) -> Record:
    low, high = plots.span(picture.suctions, picture.fit.air_entry_value)
    grid = np.geomspace(low, high, _CURVE_POINTS)
    curve = picture.curve(grid)
    bottom, top = np.log10(picture.limits(curve))
    frame = _Frame((low, high), (bottom, top))
    decades = range(math.ceil(bottom), math.floor(top) + 1)
    shown = slice(None, None, len(picture.k) // _MOST_POINTS + 1)
    suction, k = picture.suction[shown], picture.k[shown]
    return {
        "curve": frame.path(grid, np.log10(np.maximum(curve, 1e-300))),
        "others": [],
        "band": "",
        "points": frame.marks(suction, np.log10(k)),
        "omitted": [],
        "x_ticks": frame.x_ticks(unit),
        "y_ticks": [(frame.y(decade), f"1e{decade}") for decade in decades[:: len(decades) // _MOST_DECADES + 1]],
        "y_label": picture.y_label,
        "tangent": None,
        "interval": None,
    }
