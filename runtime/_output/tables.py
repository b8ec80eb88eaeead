"""Numbers and rows as text."""

import html
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

_LARGEST_IN_FULL = 1e7  # a number below this is written without an exponent
_NEVER_WRAPS = 1_000_000  # columns


def cell(value: Any, digits: int = 4) -> str:
    """A number to so many significant digits, an interval as "low to high", and anything undefined as a dash."""
    if isinstance(value, list | tuple):
        return " to ".join(cell(end, 3) for end in value)
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    if not isinstance(value, float):
        return printable(str(value))
    rounded = f"{value:.{digits}g}"
    return f"{float(rounded):.0f}" if 10 ** (digits - 1) <= abs(value) < _LARGEST_IN_FULL else rounded


def printable(text: str) -> str:
    """A user's text, without the characters that would steer a terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def preformatted(text: str) -> str:
    """For a notebook."""
    return f"<pre>{html.escape(text)}</pre>"


def headings(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Every key, in order. Those of failed rows, which have few, come last."""
    failed_last = sorted(rows, key=lambda row: "error" in row)
    return list(dict.fromkeys(key for row in failed_last for key in row))


def table(rows: Sequence[Mapping[str, Any]]) -> str:
    """The rows under their keys, with text to the left and numbers to the right. A row's `error` runs on after it."""
    from rich.cells import cell_len
    from rich.console import Console
    from rich.segment import Segment, Segments
    from rich.table import Table

    layout = Table(box=None, pad_edge=False, show_header=False)
    columns = []
    for key in (key for key in headings(rows) if key != "error"):
        texts = [key, *(cell(row[key]) if key in row else "" for row in rows)]
        width = max(map(cell_len, texts))
        if not any(isinstance(row.get(key), str) for row in rows):
            texts = [text.rjust(width) for text in texts]
        layout.add_column(width=width)
        # A whole column as one cell of plain segments: a user's text is never markup, and a long table is quick.
        columns.append(Segments(map(Segment, texts), new_lines=True))
    layout.add_row(*columns)

    page = io.StringIO()
    Console(file=page, width=_NEVER_WRAPS, color_system=None, force_jupyter=False, legacy_windows=False).print(layout)
    heading, *lines = (line.rstrip() for line in page.getvalue().splitlines() or [""])
    for number, row in enumerate(rows):
        if "error" in row:
            lines[number] += f"  failed: {printable(row['error'])}"
    return "\n".join([heading, *lines])
