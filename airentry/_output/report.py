"""One offline HTML page of fits. Its plots are a few kilobytes of SVG each, so that hundreds stay quick."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.results import Failure, Fit
from .._core.types import Range, Record
from .._core.units import from_kilopascals, linear
from . import fit_plots, plots, summaries, tables
from .conductivity_plots import Picture

if TYPE_CHECKING:
    import jinja2

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 508, 10, 296  # the frame, in the SVG's units
_CURVE_POINTS = 90  # five units of the frame apart
_MOST_POINTS = 1000
_MOST_DECADES = 9  # whose labels fit side by side


def environment() -> "jinja2.Environment":
    import jinja2

    made = jinja2.Environment(
        loader=jinja2.PackageLoader(str(__package__), ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    made.filters |= {"cell": tables.cell, "parameter_rows": summaries.parameter_rows}
    made.filters |= {
        "interval": summaries.interval,
        "advice": summaries.advice,
        "conductivity": summaries.conductivity,
    }
    return made


def page(
    outcomes: Sequence[Fit | Failure],
    records: Sequence[Record],
    notes: Sequence[str],
    unit: str,
    conductivities: Mapping[Any, Callable[[], Picture]] | None = None,
) -> str:
    """`conductivities` gives the second plot of each sample that has one."""
    pictures = conductivities or {}
    samples = [
        {
            "record": record,
            "plot": _plot(outcome, unit) if isinstance(outcome, Fit) else None,
            "k_plot": _conductivity_plot(pictures[outcome.sample](), unit) if outcome.sample in pictures else None,
        }
        for outcome, record in zip(outcomes, records, strict=True)
    ]
    return (
        environment()
        .get_template("report.html.jinja")
        .render(
            samples=samples,
            notes=notes,
            unit=unit,
            evaluator=next((outcome._evaluator for outcome in outcomes if isinstance(outcome, Fit)), None),
            frame=(_LEFT, _RIGHT, _TOP, _BOTTOM),
        )
    )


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
        ticks = MaxNLocator(6).tick_values(bottom, top)
        return [(self.y(tick), f"{tick:.3g}") for tick in ticks if bottom <= tick <= top]


def _plot(fit: Fit, unit: str) -> dict[str, Any]:
    low, high = plots.span(fit.suction, fit.air_entry_value, fit.inflection)
    frame = _Frame((low, high), fit_plots.water_limits(fit))
    corner = np.clip(np.nan_to_num([fit.inflection]), low, high)  # which a coarse grid would cut off
    grid = np.union1d(np.geomspace(low, high, _CURVE_POINTS), corner)
    under, over = fit.confidence_band(grid)
    shown = slice(None, None, fit.n_points // _MOST_POINTS + 1)
    suction, water = fit.suction[shown], fit.water[shown]

    drawing: dict[str, Any] = {
        "curve": frame.path(grid, fit.predict(grid)),
        "band": frame.path(np.concatenate([grid, grid[::-1]]), np.concatenate([under, over[::-1]])),
        "points": list(zip(frame.x(suction), frame.y(water), suction == 0, strict=True)),
        "rows": list(zip(from_kilopascals(suction, unit), water.tolist(), fit.predict(suction).tolist(), strict=True)),
        "x_ticks": frame.x_ticks(unit),
        "y_ticks": frame.y_ticks(),
        "y_label": plots.WATER_LABELS[fit.kind],
        "tangent": None,
    }
    if tangent := fit_plots.construction(fit):
        air_entry, level = tangent.suction[0], tangent.water[0]
        drawing["tangent"] = frame.path([low, *tangent.suction], [level, *tangent.water])
        drawing["entry"] = (frame.x(air_entry), frame.y(level))
    return drawing


def _conductivity_plot(picture: Picture, unit: str) -> dict[str, Any]:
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
        "band": "",
        "points": list(zip(frame.x(suction), frame.y(np.log10(k)), suction == 0, strict=True)),
        "x_ticks": frame.x_ticks(unit),
        "y_ticks": [(frame.y(decade), f"1e{decade}") for decade in decades[:: len(decades) // _MOST_DECADES + 1]],
        "y_label": picture.y_label,
        "tangent": None,
    }
