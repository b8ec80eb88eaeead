"""Draw charts with matplotlib: on a user's Axes, or as the bytes of a PNG, an SVG or a PDF."""

import io
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .chart import DASHES, GRID, Axis, Chart, Series
from .tables import cell

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SUFFIXES = (".png", ".svg", ".pdf")
MOST_SAMPLES = 12  # in one picture, which then has three panels across; a PDF has a page for each instead

_WIDTH, _HEIGHT = 6.4, 4.4  # of a panel, in inches
_CURVE_POINTS = 600  # two dots apart in a PNG
_MOST_VECTOR_POINTS = 5000  # more would make an SVG or a PDF slow to open
_LONGEST_TITLE = 70  # characters, which fill a panel
_MARKERS = {
    "circle": "o",
    "diamond": "D",
    "square": "s",
    "cross": "x",
    "left": "<",
    "right": ">",
    "up": "^",
    "down": "v",
}
SETTINGS: Any = {
    "text.usetex": False,  # a user's setting would need LaTeX, and would run the names of samples through it
    "svg.hashsalt": "airentry",  # or the names inside an SVG are random
}


def plot(charts: Sequence[Chart], ax: "Axes | None", main: int = 0) -> "Axes":
    """The `main` chart on the given Axes. On new ones, the other charts are drawn beside it."""
    if ax is not None:
        return draw(charts[main], ax)
    from matplotlib import pyplot

    return _laid_out(pyplot.figure(layout="constrained"), charts, len(charts))[main]


def picture(samples: Sequence[Sequence[Chart]], suffix: str) -> bytes:
    """A PDF with a page for each sample, or a PNG or SVG of the first few. The same charts give the same bytes."""
    import matplotlib
    from matplotlib.backends.backend_pdf import PdfPages

    content = io.BytesIO()
    with matplotlib.rc_context(SETTINGS):
        if suffix == ".pdf":
            with PdfPages(content, metadata={"CreationDate": None}) as pages:
                for charts in samples:
                    pages.savefig(_figure(charts, columns=len(charts)))
        else:
            panels = [chart for charts in samples[:MOST_SAMPLES] for chart in charts]
            nearly_square = math.ceil(math.sqrt(len(panels) * _HEIGHT / _WIDTH))
            figure = _figure(panels, columns=len(samples[0]) if len(samples[0]) > 1 else nearly_square)
            undated = {"Date": None} if suffix == ".svg" else None
            figure.savefig(content, format=suffix[1:], dpi=200 if len(panels) <= 2 else 100, metadata=undated)
    return content.getvalue()


def draw(chart: Chart, ax: "Axes") -> "Axes":
    right: Any = ax.twinx() if chart.right else None
    drawn = [_drawn(own, chart.x, right if own.is_on_right_axis else ax) for own in chart.sampled(_CURVE_POINTS)]
    ax.set(xlabel=chart.x.label, xscale="log" if chart.x.is_shown_on_log_scale else "linear")
    ax.set_xlim(*(None if end is None else chart.x.shown(end) for end in (chart.x.low, chart.x.high)))
    _scale_y(ax, chart.y)
    if chart.right:
        _scale_y(right, chart.right)
    ax.grid(color=GRID, linewidth=0.6)
    ax.set_axisbelow(True)

    named = [artist for artist, series in zip(drawn, chart.series, strict=True) if series.label]
    if named:
        labels = [series.label for series in chart.series if series.label]  # or one that starts with _ is dropped
        look: dict[str, Any] = {"fontsize": "small", "edgecolor": "none", "framealpha": 0.85}
        if chart.legend_at == "below":
            legend = _legend_below(ax, named, labels, look)
        else:
            legend = ax.legend(named, labels, loc=chart.legend_at, **look)
        for text in legend.get_texts():
            text.set_parse_math(False)  # a dollar sign in a user's text is not TeX
    if chart.title is not None:
        ax.set_title(cell(chart.title)[:_LONGEST_TITLE], fontsize=10, loc="left", parse_math=False)
    return ax


def _legend_below(ax: "Axes", artists: list[Any], labels: list[Any], look: dict[str, Any]) -> Any:
    """In as many columns as the figure has room for. It then hides no curve, however small the figure is."""
    import matplotlib

    figure: Any = ax.figure
    widest = matplotlib.rcParams["font.size"] * (0.5 * max(map(len, labels)) + 4.5)  # in points, with its key
    count = max(int(72 * figure.get_figwidth() / widest), 1)
    return figure.legend(artists, labels, loc="outside lower center", ncols=count, handlelength=3, **look)


def _figure(charts: Sequence[Chart], columns: int) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(layout="constrained")
    _laid_out(figure, charts, columns)
    return figure


def _laid_out(figure: "Figure", charts: Sequence[Chart], columns: int) -> list["Axes"]:
    rows = math.ceil(len(charts) / columns)
    figure.set_size_inches(_WIDTH * columns, _HEIGHT * rows)
    return [draw(chart, figure.add_subplot(rows, columns, number)) for number, chart in enumerate(charts, 1)]


def _drawn(series: Series, axis: Axis, ax: "Axes") -> Any:
    is_at_edge = axis.is_log and not np.any(series.x)
    x = axis.shown(np.full(len(series.x), axis.low) if is_at_edge else series.x)
    look: dict[str, Any] = {"color": series.colour, "alpha": series.opacity, "label": series.label}
    stroke: dict[str, Any] = {"lw": series.width, "ls": (0, DASHES[series.dashes]) if DASHES[series.dashes] else "-"}
    match series.shape:
        case "line":
            in_key: dict[str, Any] = _marker(series) | {"markevery": []} if series.is_marked_in_key else {}
            return ax.plot(x, series.y, solid_capstyle="butt", **stroke, **look, **in_key)[0]
        case "rule":
            return ax.axvline(x[0], **stroke, **look)
        case "band":
            return ax.fill_between(x, *series.y, lw=0, **look)
        case "span":
            return ax.axvspan(*x, lw=0, **look)
    look |= _marker(series)
    is_arrowhead = series.marker in ("left", "right")
    return ax.plot(x, series.y, ls="", clip_on=not is_arrowhead, rasterized=len(x) > _MOST_VECTOR_POINTS, **look)[0]


def _marker(series: Series) -> dict[str, Any]:
    return {"marker": _MARKERS[series.marker], "ms": series.size, "mfc": "white" if series.is_hollow else None}


def _scale_y(ax: "Axes", axis: Axis) -> None:
    from matplotlib import ticker

    ax.set(ylabel=axis.label, yscale="log" if axis.is_log else "linear")
    ax.set_ylim(axis.low, axis.high)
    if axis.names:
        ax.set_yticks(range(len(axis.names)), axis.names, fontsize=8, parse_math=False)
    if axis.is_log and (steps := steps_in_decade(*ax.get_ylim())) != [1]:
        ax.yaxis.set_major_locator(ticker.LogLocator(subs=steps))
        ax.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
        ax.yaxis.set_minor_formatter(ticker.NullFormatter())


def steps_in_decade(low: float, high: float) -> list[int]:
    """Where a logarithmic axis has its ticks, so that it gets about three to nine of them."""
    return [1] if high > 1000 * low else [1, 2, 5] if high > 5 * low else list(range(1, 10))
