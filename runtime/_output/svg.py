"""Draw a chart as an HTML figure, for the report. It is a few kilobytes, so that hundreds stay quick."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from .._core.types import Array
from .chart import DASHES, GRID, INK, Axis, Chart, Series
from .pictures import steps_in_decade

_WIDTH, _TOP, _BOTTOM = 520, 10, 296  # in the SVG's own units, which are pixels on a narrow screen
_AXIS_ROOM, _LINE, _LETTER = 58, 16, 6  # likewise: for ticks and their label, for a line of text, for one letter
_LAST_LABEL = 28  # half the width of the longest label of a tick, which may stand at the very end
_CURVE_POINTS = 90  # five units apart
_MOST_POINTS = 1000  # of a series; more could not be told apart
_MOST_TICKS, _DIGIT = 9, 8  # and the width of a digit, by which long labels are thinned further
_OUTLINES: dict[str, list[tuple[float, float]]] = {  # of a marker whose radius is 1
    "diamond": [(0, -1.4), (1.4, 0), (0, 1.4), (-1.4, 0)],
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "cross": [(-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1), (0, 0)],
    "left": [(-1, 0), (1, -1), (1, 1)],
    "right": [(1, 0), (-1, -1), (-1, 1)],
    "up": [(0, -1), (1, 1), (-1, 1)],
    "down": [(0, 1), (1, -1), (-1, -1)],
}


@dataclass(frozen=True)
class _Scale:
    """From the values along an axis, whose ends are known, to places between `start` and `end`."""

    axis: Axis
    start: float
    end: float

    def place(self, values: Any) -> Array:
        values, ends = np.asarray(values, dtype=float), np.array([self.axis.low, self.axis.high], dtype=float)
        if self.axis.is_log:
            values, ends = np.log(np.where(values <= 0, ends[0], values)), np.log(ends)
        share = np.clip((values - ends[0]) / (ends[1] - ends[0]), -9, 9)  # far outside is brought nearer, but not in
        return np.round(self.start + (self.end - self.start) * share, 1)

    def ticks(self) -> list[tuple[float, str]]:
        from matplotlib.ticker import MaxNLocator

        axis = self.axis
        if axis.names:
            return list(zip(self.place(range(len(axis.names))), axis.names, strict=True))
        low, high = axis.shown([axis.low, axis.high])
        if axis.is_shown_on_log_scale:
            decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
            values = [step * 10.0**decade for decade in decades for step in steps_in_decade(low, high)]
        else:
            values = list(MaxNLocator(_MOST_TICKS - 2, steps=[1, 2, 5, 10]).tick_values(low, high))
        values = [value for value in values if low <= value <= high]
        is_across = self.start < self.end
        widest = _DIGIT * (max((len(_written(value)) for value in values), default=0) + 1)
        most = min(_MOST_TICKS, int((self.end - self.start) / widest)) if is_across else _MOST_TICKS
        values = values[:: (len(values) - 1) // most + 1]
        as_shown = replace(self, axis=Axis("", low, high, axis.is_shown_on_log_scale))
        return [(as_shown.place(value).item(), _written(value)) for value in values]


def figure(chart: Chart) -> Element:
    series = list(chart.sampled(_CURVE_POINTS))
    left = _AXIS_ROOM + _LETTER * max((len(name) - 4 for name in chart.y.names), default=0)
    x = _Scale(closed(chart.x, [own.x for own in series]), left, _WIDTH - (_AXIS_ROOM if chart.right else _LAST_LABEL))
    heights = {
        is_right: _Scale(closed(axis, [own.y for own in series if own.is_on_right_axis == is_right]), _BOTTOM, _TOP)
        for is_right, axis in ((False, chart.y), (True, chart.right))
        if axis
    }
    inside = {"x": x.start, "y": _TOP, "width": x.end - x.start, "height": _BOTTOM - _TOP}
    # An inner svg clips what it holds to the frame. Measurements stay outside it, so that one on the edge is whole.
    clipped = _element("svg", {"class": "drawn", **inside, "viewBox": " ".join(map(str, inside.values()))})
    measured = _element("g", {"class": "points"})
    for own in series:
        y = heights[own.is_on_right_axis]
        is_measured = own.shape == "markers" and (own.is_hollow or own.role == "omitted")
        (measured if is_measured else clipped).append(_drawn(own, x, y))

    height = _BOTTOM + _LINE * (chart.x.label.count("\n") + 3)
    about = {"viewBox": f"0 0 {_WIDTH} {height}", "role": "group", "aria-label": f"Plot of {chart.y.label}"}
    frame = _element("rect", {"class": "frame", **inside, "fill": "none", "stroke": INK})
    plot = _element("svg", about, *_axes(x, heights), frame, measured, clipped)
    return _element("figure", {}, plot, _element("figcaption", {}, *(_key(own) for own in series if own.label)))


def _written(value: float) -> str:
    return f"{value + 0.0:.6g}".replace("e+0", "e").replace("e-0", "e-").replace("e+", "e")


def _element(tag: str, attributes: dict[str, Any], *children: Element, text: str | None = None) -> Element:
    element = Element(tag, {name: str(value) for name, value in attributes.items() if value != ""})
    element.text = text
    element.extend(children)
    return element


def closed(axis: Axis, values: list[Any]) -> Axis:
    """An end that was left open comes a twentieth of the range beyond the data."""
    known = np.concatenate([np.ravel(own) for own in values if own is not None]).astype(float)
    known = known[np.isfinite(known) & ((known > 0) | (not axis.is_log))]
    ends = np.array([known.min(), known.max()]) if known.size else np.ones(2)
    ends = np.log(ends) if axis.is_log else ends
    ends += (np.ptp(ends) or 1) * np.array([-0.05, 0.05])
    low, high = np.exp(ends) if axis.is_log else ends
    return replace(axis, low=low if axis.low is None else axis.low, high=high if axis.high is None else axis.high)


def _axes(x: _Scale, heights: dict[bool, _Scale]) -> Iterator[Element]:
    for at, label in x.ticks():
        yield _element("path", {"stroke": GRID, "d": f"M{at} {_TOP}V{_BOTTOM}"})
        yield _element("text", {"x": at, "y": _BOTTOM + _LINE, "text-anchor": "middle"}, text=label)
    for number, line in enumerate(x.axis.label.split("\n")):
        middle = min((x.start + x.end) / 2, _WIDTH - len(line) * _LETTER * 0.55)  # so that a long one is not cut
        place = {"x": round(middle, 1), "y": _BOTTOM + _LINE * (number + 2.4)}
        yield _element("text", place | {"text-anchor": "middle"}, text=line)
    for is_right, y in heights.items():
        beside, anchor = (x.end + 5, "start") if is_right else (x.start - 5, "end")
        for at, label in y.ticks():
            if not is_right:
                yield _element("path", {"stroke": GRID, "d": f"M{x.start} {at}H{x.end}"})
            yield _element("text", {"x": beside, "y": at, "dy": 4, "text-anchor": anchor}, text=label)
        upright = f"translate({_WIDTH - 4 if is_right else 12} {(_TOP + _BOTTOM) / 2}) rotate(-90)"
        yield _element("text", {"transform": upright, "text-anchor": "middle"}, text=y.axis.label)


def _drawn(series: Series, x: _Scale, y: _Scale) -> Element:
    across = x.place(series.x)
    match series.shape:
        case "rule":
            return _shape(series, [(across[0], _TOP), (across[0], _BOTTOM)])
        case "span":
            return _shape(series, [(across[0], _TOP), (across[1], _TOP), (across[1], _BOTTOM), (across[0], _BOTTOM)])
        case "band":
            low, high = y.place(series.y)
            return _shape(series, [*zip(across, low, strict=True), *zip(across[::-1], high[::-1], strict=True)])
    return _shape(series, _thinned(list(zip(across, y.place(series.y), strict=True))))


def _thinned(items: list[Any]) -> list[Any]:
    return items[:: len(items) // _MOST_POINTS + 1]


def _shape(series: Series, places: list[Any]) -> Element:
    places = [place for place in places if not np.isnan(place).any()]
    look = {"class": series.role, "opacity": "" if series.opacity == 1 else series.opacity}
    if series.shape in ("band", "span"):
        return _element("polygon", look | {"fill": series.colour, "points": _path(places)})
    if series.shape == "markers":
        look |= {"stroke": series.colour, "fill": "white" if series.is_hollow else series.colour}
        return _element("g", look, *(_marker(series, *place) for place in places))
    dashes = " ".join(f"{length * series.width:.2g}" for length in DASHES[series.dashes])
    look |= {"fill": "none", "stroke": series.colour, "stroke-width": series.width, "stroke-dasharray": dashes}
    return _element("polyline", look | {"points": _path(places)})


def _marker(series: Series, x: float, y: float) -> Element:
    radius = round(series.size * 2 / 3, 1)  # its size is a diameter in points, which are 4/3 of a unit
    if series.marker == "circle":
        return _element("circle", {"cx": f"{x:g}", "cy": f"{y:g}", "r": radius})
    return _element("polygon", {"points": _path(np.add((x, y), np.multiply(radius, _OUTLINES[series.marker])))})


def _path(places: Any) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in places)


def _key(series: Series) -> Element:
    patch, stroke = [(0, 0), (22, 0), (22, 12), (0, 12)], [(0, 6), (22, 6)]
    places = {"markers": [(11, 6)], "band": patch, "span": patch}.get(series.shape, stroke)
    swatch = _element("svg", {"viewBox": "0 0 22 12", "aria-hidden": "true"}, _shape(replace(series, role=""), places))
    swatch.tail = series.label
    return _element("span", {}, swatch)
