"""One offline HTML page of fits. Its plots are a few kilobytes of SVG each, so that hundreds stay quick."""

import math
from collections.abc import Sequence
from typing import Any

import jinja2
import numpy as np
from matplotlib.ticker import MaxNLocator

from .._result import Failure, FitResult
from .._units import from_kilopascals, linear
from . import plots, tables

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 508, 10, 296  # the frame, in the SVG's units
_MOST_POINTS = 1000


def page(
    results: Sequence[FitResult | Failure], records: Sequence[tables.Record], notes: Sequence[str], unit: str
) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(str(__package__), ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cell": tables.cell, "labelled": tables.labelled}
    fitted = next((result for result in results if isinstance(result, FitResult)), None)
    samples = [
        {"record": record, "plot": _plot(result, unit) if isinstance(result, FitResult) else None}
        for result, record in zip(results, records, strict=True)
    ]
    return environment.get_template("report.html.jinja").render(
        samples=samples,
        notes=notes,
        unit=unit,
        evaluator=fitted and fitted._evaluator,
        frame=(_LEFT, _RIGHT, _TOP, _BOTTOM),
    )


def _plot(result: FitResult, unit: str) -> dict[str, Any]:
    low, high = plots.span(result.suction, result.air_entry_value, result.inflection)
    bottom, top = plots.water_limits(result)

    def x(suction: Any) -> Any:
        share = np.log(np.clip(suction, low * 1e-9, high * 1e9) / low) / math.log(high / low)
        return np.round(_LEFT + (_RIGHT - _LEFT) * np.where(np.equal(suction, 0), 0, share), 1)

    def y(water: Any) -> Any:
        return np.round(
            _BOTTOM - (_BOTTOM - _TOP) * np.clip((np.nan_to_num(water) - bottom) / (top - bottom), -9, 9), 1
        )

    def path(suction: Any, water: Any) -> str:
        return " ".join(f"{a:g},{b:g}" for a, b in zip(x(suction), y(water), strict=True))

    grid = np.union1d(np.geomspace(low, high, 90), np.clip(np.nan_to_num([result.inflection]), low, high))
    under, over = result.confidence_band(grid)
    shown = slice(None, None, result.n_points // _MOST_POINTS + 1)
    suction, water = result.suction[shown], result.water[shown]
    scale = from_kilopascals(1.0, linear(unit))
    decades = range(math.ceil(math.log10(low * scale)), math.floor(math.log10(high * scale)) + 1)
    drawing: dict[str, Any] = {
        "curve": path(grid, result.predict(grid)),
        "band": path(np.concatenate([grid, grid[::-1]]), np.concatenate([under, over[::-1]])),
        "points": list(zip(x(suction), y(water), suction == 0, strict=True)),
        "rows": list(
            zip(from_kilopascals(suction, unit), water.tolist(), result.predict(suction).tolist(), strict=True)
        ),
        "x_ticks": [
            (x(10.0**decade / scale), str(decade) if unit == "pF" else f"{10.0**decade:g}")
            for decade in decades[:: len(decades) // 9 + 1]
        ],
        "y_ticks": [
            (y(tick), f"{tick:.3g}") for tick in MaxNLocator(6).tick_values(bottom, top) if bottom <= tick <= top
        ],
        "y_label": plots.WATER_LABELS[result.kind],
        "tangent": None,
    }
    if 0 < result.air_entry_value < math.inf:
        ends, levels = plots.tangent_ends(result._evaluator, result.parameters, result.air_entry_value)
        drawing |= {
            "tangent": path(np.array([low, *ends]), np.array([levels[0], *levels])),
            "entry": (x(ends[0]), y(levels[0])),
        }
    return drawing
