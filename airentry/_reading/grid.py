"""A table as rows of cells, before any of them has a meaning."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .._core.errors import InputError

MAX_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ROWS = 5_000_000
MAX_CELLS = 50_000_000

_INVISIBLE = dict.fromkeys((0x200B, 0xFEFF))


@dataclass(frozen=True)
class Grid:
    source: str
    rows: Sequence[Sequence[Any]]
    """Each cell is text, a number, a date or None. Rows may differ in length."""
    lines: Sequence[int]
    """The number by which the user knows each row."""
    sheet: str | None = None
    delimiter: str | None = None
    """A space stands for any white space. None where the source is not text."""
    encoding: str | None = None
    """Given where it was a guess."""
    percent_format: bool = False
    """Whether the workbook shows any cell as a percentage."""

    @property
    def where(self) -> str:
        return self.source if self.sheet is None else f"{self.source}, sheet '{self.sheet}'"

    @property
    def row_word(self) -> str:
        return "line" if self.delimiter else "row"

    def error(self, cause: str, row: int | None = None) -> InputError:
        return InputError(f"{self.where}{'' if row is None else f', {self.row_word} {self.lines[row]}'}: {cause}")


def text_of(cell: Any) -> str:
    """A cell as a spreadsheet shows it."""
    if isinstance(cell, str):
        return " ".join((cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE)).split())
    if cell is None or cell != cell:
        return ""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def carried_on(texts: Sequence[str]) -> list[str]:
    """Fill each blank with the text before it, as a merged cell shows."""
    last = ""
    return [last := text or last for text in texts]


def require_size(source: str, rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise InputError(f"{source}: the table is larger than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
