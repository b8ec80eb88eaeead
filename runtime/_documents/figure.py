"""Several samples in one plot, which stays legible in greyscale."""

import io
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core.errors import InputError
from .._output import pictures
from .._output.chart import BLUE, DASHES, GREEN, INK, ORANGE, PINK, RED, WATER_LABELS, Axis, Chart, Marker, suction_axis
from .._output.quantities import Units
from .dossier import Entry

_MARKERS: tuple[Marker, ...] = ("circle", "square", "up", "diamond", "down", "right")
COLOURS = (BLUE, RED, GREEN, INK, PINK, ORANGE)
MOST_CURVES = 2 * len(_MARKERS)
"""Each marker serves once hollow and once filled."""

_SIZES = (40, 1000)  # mm
_FONT_SIZES = (4, 40)  # points
_MILLIMETRES_PER_INCH, _DOTS_PER_INCH = 25.4, 600
_LONGEST_LABEL = 40


@dataclass(frozen=True)
class Style:
    figure_size: tuple[float, float] = (120, 90)
    """In mm."""
    font: str | None = None
    font_size: float = 9

    def __post_init__(self) -> None:
        if not all(_SIZES[0] <= length <= _SIZES[1] for length in self.figure_size):
            raise InputError.of("unusable_figure_size", least=_SIZES[0], most=_SIZES[1])
        if not _FONT_SIZES[0] <= self.font_size <= _FONT_SIZES[1]:
            raise InputError.of("unusable_font_size", least=_FONT_SIZES[0], most=_FONT_SIZES[1])
        if self.font is not None and self.font not in (known := fonts()):
            alike = [name for name in known if self.font.casefold()[:4] in name.casefold()]
            raise InputError.of("unknown_font", font=self.font, fonts=(alike or known)[:12])


def fonts() -> list[str]:
    from matplotlib import font_manager

    return ["serif", "sans-serif", *sorted(font_manager.get_font_names())]


def overlay(entries: Sequence[Entry], units: Units) -> Chart | None:
    """The first few curves, each with its own marker and dashes."""
    curves = [(entry, curve) for entry in entries for curve in entry.curves][:MOST_CURVES]
    if not curves:
        return None
    suction = np.concatenate([curve.readings.suction for _, curve in curves])
    kinds = {curve.readings.kind or "volumetric" for _, curve in curves}
    label = WATER_LABELS[min(kinds)] if len(kinds) == 1 else "Water content (-)"
    chart = Chart(suction_axis(units.suction, suction if suction.any() else np.array([0.3, 3e4])), Axis(label, 0))
    looks = zip(itertools.cycle(_MARKERS), itertools.cycle(COLOURS), itertools.cycle(DASHES))
    for number, ((entry, curve), (marker, colour, dashes)) in enumerate(zip(curves, looks, strict=False)):
        look: dict[str, Any] = {"colour": colour, "marker": marker, "is_hollow": number < len(_MARKERS)}
        name = _label(entry, curve.label) + (f" ({curve.readings.kind})" if len(kinds) > 1 else "")
        if curve.predict:
            chart.curve(curve.predict, name, dashes=dashes, width=1.1, size=4, is_marked_in_key=True, **look)
        chart.points(curve.readings.suction, curve.readings.water, None if curve.predict else name, **look)
    return chart


def file(entries: Sequence[Entry], units: Units, style: Style, suffix: str) -> bytes | None:
    """One sample is drawn with its construction."""
    import matplotlib
    from matplotlib.figure import Figure

    own = entries[0].description.charts() if len(entries) == 1 else ()
    chart = replace(own[0], title=None) if own else overlay(entries, units)
    if chart is None:
        return None
    settings = {
        "font.size": style.font_size,
        "font.family": style.font or "sans-serif",
        "mathtext.default": "regular",  # so that the powers of ten are in that font too
        "pdf.fonttype": 42,  # TrueType, since journals refuse Type 3
        "svg.fonttype": "none",  # which leaves text as text, to be edited
    }
    content = io.BytesIO()
    with matplotlib.rc_context(pictures.SETTINGS | settings):
        width, height = (length / _MILLIMETRES_PER_INCH for length in style.figure_size)
        figure = Figure((width, height), layout="constrained")
        pictures.draw(replace(chart, legend_at="below"), figure.add_subplot())
        undated = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}.get(suffix)
        figure.savefig(content, format=suffix[1:], dpi=_DOTS_PER_INCH, metadata=undated)
    return content.getvalue()


def _label(entry: Entry, name: str) -> str:
    name = name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"
    if entry.verdict is None or len(entry.curves) > 1:
        return name
    value = entry.description.quantities.air_entry_value
    return f"{name}, AEV " + (f"pF {value:3}" if value.unit == "pF" else f"{value:3} {value.unit}")
