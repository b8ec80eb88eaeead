"""Lay panels out as the bytes of a PNG, an SVG or a PDF."""

import io
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from .._core.omissions import Point
from .plots import PANEL, show_omitted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

SUFFIXES = (".png", ".svg", ".pdf")
MOST_DRAWINGS = 12  # in one picture; a PDF has a page for each instead

Drawing = Sequence[Callable[["Axes"], Any]]
"""The panels of one sample, side by side."""


def with_omissions(drawing: Drawing, points: Sequence[Point], unit: str) -> Drawing:
    """The first panel shows what was left out."""
    if not (drawing and points):
        return drawing
    first, *others = drawing

    def annotated(ax: "Axes") -> None:
        first(ax)
        show_omitted(ax, points, unit)

    return [annotated, *others]


def picture(drawings: Sequence[Drawing], suffix: str) -> bytes:
    """A PDF with a page for each drawing, or a PNG or SVG of the first few. They hold no date, so runs repeat."""
    import matplotlib

    # A user's usetex would need LaTeX, and would run the names of samples through it.
    with matplotlib.rc_context({"text.usetex": False}):
        return _drawn(drawings, suffix)


def _drawn(drawings: Sequence[Drawing], suffix: str) -> bytes:
    content = io.BytesIO()
    if suffix == ".pdf":
        from matplotlib.backends.backend_pdf import PdfPages

        with PdfPages(content, metadata={"CreationDate": None}) as pages:
            for drawing in drawings:
                pages.savefig(_figure(drawing, columns=len(drawing)))
        return content.getvalue()

    panels = [panel for drawing in drawings[:MOST_DRAWINGS] for panel in drawing]
    nearly_square = math.ceil(math.sqrt(len(panels) * 0.7))  # a panel is wider than it is high
    figure = _figure(panels, columns=len(drawings[0]) if len(drawings[0]) > 1 else nearly_square)
    dots_per_inch = 200 if len(panels) <= 2 else 100
    figure.savefig(content, format=suffix[1:], dpi=dots_per_inch, metadata={"Date": None} if suffix == ".svg" else None)
    return content.getvalue()


def _figure(panels: Drawing, columns: int) -> "Figure":
    from matplotlib.figure import Figure

    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(PANEL[0] * columns, PANEL[1] * rows), layout="constrained")
    for number, panel in enumerate(panels, 1):
        panel(figure.add_subplot(rows, columns, number))
    return figure
