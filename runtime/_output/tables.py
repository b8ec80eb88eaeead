"""Numbers and rows as text."""

import html
import math
import re
from collections.abc import Collection, Sequence
from typing import Any

_LARGEST_IN_FULL = 1e7  # a number below this is written without an exponent
_OPENINGS = re.compile(
    r"(an?|add|air-entry|approximation|area|check|choose|conductivity|converted|do|drying|every|fixing|for|give|hold"
    r"|i[fnt]|inflections|left|levels:|measure|no|one|only|quote|read|residual|see|shear|shrinkage|some|step|that|the"
    r"|there|these|this|type|wetting|with) "
)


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
    if text.isprintable():  # the usual case, which has to be quick for a long table
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def sentence(text: str) -> str:
    """With a full stop, and a capital unless it starts with what may be the name of a file or of a parameter."""
    opened = text[:1].upper() + text[1:] if _OPENINGS.match(text) else text
    return opened if opened.endswith((".", "?")) or not opened else f"{opened}."


def preformatted(text: str) -> str:
    """For a notebook."""
    return f"<pre>{html.escape(text)}</pre>"


def columns(headings: Sequence[str], rows: Sequence[Sequence[str]], on_the_left: Collection[str]) -> str:
    """Columns are aligned to the right, but for those `on_the_left`. A row of fewer cells runs across them."""
    from rich.cells import cell_len

    def is_whole(row: Sequence[str]) -> bool:
        return len(row) == len(headings)

    def aligned(text: str, heading: str, width: int) -> str:
        room = " " * (width - cell_len(text))
        return text + room if heading in on_the_left else room + text

    widths = [max(map(cell_len, column)) for column in zip(headings, *filter(is_whole, rows), strict=True)]
    lines = (map(aligned, row, headings, widths) if is_whole(row) else row for row in (headings, *rows))
    return "\n".join("  ".join(line).rstrip() for line in lines)
