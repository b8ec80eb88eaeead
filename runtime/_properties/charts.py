"""What the plots and tables of properties, pore sizes and strength have in common."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core.types import Array, Flags
from .._output.chart import GREEN, GREY, ORANGE, Chart
from .._output.description import describe
from .._output.quantities import Quantity, Units
from .._output.tables import cell
from ..generated._properties import Definition
from .curves import Spread
from .source import Source

EXTRAPOLATED = "extrapolated"

_WATER_UNITS = {"volumetric": "m³/m³", "saturation": "of the pores", "gravimetric": "g/g"}
_MARKED = {"field_capacity": (GREEN, "down"), "wilting_point": (ORANGE, "up")}
_FAR_OFF_THE_PLOT = 1e6  # matplotlib cannot fill an area that reaches to infinity
_FARTHEST_BAND = 3  # times the highest value. A fit's band can be infinite, and must not set the axis.


def unit_of(definition: Definition, kind: str) -> str:
    """The unit "water" is that of the curve."""
    return _WATER_UNITS[kind] if definition.parameter.unit == "water" else definition.parameter.unit


def interval_text(ends: list[float]) -> str:
    return "-" if np.isnan(ends[0]) else cell(ends)


def interval_and_mark(key: str, low: float, high: float, is_extrapolated: bool) -> tuple[Quantity, Quantity]:
    return (
        Quantity(f"{key}_interval", [low, high], "95% interval", show=interval_text),
        Quantity(EXTRAPOLATED, is_extrapolated, "note", show=lambda is_marked: EXTRAPOLATED * is_marked),
    )


def suctions_shown(source: Source) -> tuple[float, float]:
    """From well before the air entry to well beyond it, and at least over the measured suctions."""
    air_entry = source.curves.typical(source.curves.air_entry).item()
    air_entry = air_entry if 0 < air_entry < np.inf else 10.0
    measured = source.points.suction[source.points.suction > 0]
    return max(measured.min(initial=air_entry / 3), 1e-3), min(measured.max(initial=air_entry * 300), 1e6)


def of_curve(source: Source, properties: Mapping[str, Any], units: Units) -> Chart:
    chart = describe(source.result, units).charts()[0]
    for name, (colour, marker) in _MARKED.items():
        if name in properties and len((own := properties[name]).inputs) == 1:
            [suction] = own.inputs.values()
            chart.reach_to(suction)
            chart.mark(
                suction, own.value, f"{own.title.lower()}, {own.value:.3f}", colour=colour, marker=marker, size=7
            )
    if "residual_suction" in properties:
        suction = properties["residual_suction"].value
        chart.rule(suction, f"residual suction, {chart.text(suction)}")
    return chart


def draw(chart: Chart, x: Array, spread: Spread, is_extrapolated: Flags, label: str, colour: str) -> None:
    """A line with its band. It is dashed where it is extrapolated."""
    if not np.isnan(spread.low).all():
        chart.band(x, np.minimum([spread.low, spread.high], _FAR_OFF_THE_PLOT), colour=colour)
    top = 1.05 * np.fmin(np.fmax(spread.high, spread.value), _FARTHEST_BAND * spread.value.max()).max()
    chart.y = replace(chart.y, high=max(chart.y.high or 0, float(top)) or None)
    edges = np.flatnonzero(np.diff(is_extrapolated)) + 1
    stretches = [slice(start, end + 1) for start, end in zip([0, *edges], [*edges, len(x)], strict=True)]
    for stretch in sorted(stretches, key=lambda own: is_extrapolated[own.start]):  # so that a solid one has the label
        dashes = "dashed" if is_extrapolated[stretch.start] else "solid"
        chart.line(x[stretch], spread.value[stretch], label or None, colour=colour, dashes=dashes)
        label = ""


def explain(chart: Chart, has_band: bool, has_dashes: bool) -> None:
    """Entries for the legend alone."""
    if has_band:
        chart.band([], [[], []], "95% band", opacity=0.25, colour=GREY)
    if has_dashes:
        chart.line([], [], EXTRAPOLATED, colour=GREY, dashes="dashed")
