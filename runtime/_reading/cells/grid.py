"""A sheet or a part of one as rows of cells, before any of them has a meaning."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._core.errors import InputError
from ..._core.types import Array, Flags, Indices
from . import numbers
from .unquoted_rows import UnquotedRows

MAX_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ROWS = 5_000_000
MAX_CELLS = 50_000_000

_INVISIBLE = dict.fromkeys((0x200B, 0xFEFF))
_SAMPLED = 200  # rows, from which the columns of numbers are known


class Percent(float):
    """A fraction that its workbook shows as a percentage."""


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
    is_hidden: bool = False
    hidden_lines: frozenset[int] = frozenset()
    first_column: int = 0
    """How many columns of the sheet lie to its left."""
    is_transposed: bool = False
    _columns: dict[Any, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def where(self) -> str:
        return self.source if self.sheet is None else f"{self.source}, sheet '{self.sheet}'"

    @property
    def row_word(self) -> str:
        return "column" if self.is_transposed else "line" if self.delimiter else "row"

    def error(self, cause: str, row: int | None = None, kind: type[InputError] = InputError) -> InputError:
        return kind(f"{self.where}{'' if row is None else f', {self.row_word} {self.lines[row]}'}: {cause}")

    def cause_of(self, error: InputError) -> str:
        """The message of one of its errors, without the file and the sheet."""
        return str(error).removeprefix(self.where).lstrip(":, ")

    def texts(self, row: int) -> list[str]:
        return [text_of(cell) for cell in self.rows[row]]

    def with_rows(self, start: int, end: int | None) -> "Grid":
        return replace(self, rows=self.rows[start:end], lines=self.lines[start:end])

    def with_columns(self, start: int, end: int | None) -> "Grid":
        return replace(self, rows=[row[start:end] for row in self.rows], first_column=self.first_column + start)

    @cached_property
    def widths(self) -> Indices:
        if isinstance(self.rows, UnquotedRows):
            return self.rows.widths
        return np.fromiter(map(len, self.rows), np.intp, len(self.rows))

    def column(self, place: int) -> list[Any]:
        if place not in self._columns:
            rows = self.rows
            self._columns[place] = (
                rows.column(place) if isinstance(rows, UnquotedRows) else [_at(row, place) for row in rows]
            )
        return self._columns[place]

    def floats(self, place: int, mark: str = ".") -> Array:
        """The column's plainly written numbers, and NaN for every cell that needs a closer look."""
        if (place, mark) not in self._columns:
            self._columns[place, mark] = numbers.plain(self.column(place), mark, self._may_have_underscores)
        return self._columns[place, mark]

    @property
    def _may_have_underscores(self) -> bool:
        return not isinstance(self.rows, UnquotedRows) or self.rows.has_underscores

    @cached_property
    def is_plain(self) -> Flags:
        """Which rows are seen at once to hold two numbers. A long file is quick because only the others are studied."""
        sample = self.rows[:: len(self.rows) // _SAMPLED + 1]
        counts, found = np.zeros(len(self.rows), dtype=np.intp), 0
        for place in reversed(range(max(map(len, sample), default=0))):  # numbers that name samples come first
            cells = [_at(row, place) for row in sample]
            shares = {mark: np.isfinite(numbers.plain(cells, mark)).mean() for mark in ".,"}
            mark = max(shares, key=shares.__getitem__)
            if shares[mark] > 0.5 and found < 2:
                counts += np.isfinite(self.floats(place, mark))
                found += 1
        return counts >= 2

    @cached_property
    def unusual(self) -> list[int]:
        return np.flatnonzero(~self.is_plain).tolist()

    def filled(self) -> Sequence[int]:
        """The rows that are not blank."""
        return self._plain_and([row for row in self.unusual if any(self.texts(row))])

    def with_numbers(self) -> Sequence[int]:
        """The rows that hold at least one number."""
        return self._plain_and([row for row in self.unusual if any(map(numbers.is_number, self.rows[row]))])

    def _plain_and(self, others: list[int]) -> Sequence[int]:
        chosen = self.is_plain.copy()
        chosen[others] = True
        rows = np.flatnonzero(chosen)
        return range(rows[0], rows[-1] + 1) if is_unbroken(rows) else rows.tolist()


def text_of(cell: Any) -> str:
    """A cell as a spreadsheet shows it."""
    if isinstance(cell, str):
        if cell.isascii() and cell.isalnum():  # the usual name, which has to be quick
            return cell
        return " ".join((cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE)).split())
    if cell is None or cell != cell:
        return ""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def is_unbroken(rows: Sequence[int] | Indices) -> bool:
    """Whether ascending rows follow one another with no gap."""
    return len(rows) > 0 and bool(rows[-1] - rows[0] + 1 == len(rows))


def as_array(rows: Sequence[int]) -> Indices:
    """For rows in ascending order, which mostly follow one another."""
    return np.arange(rows[0], rows[-1] + 1) if is_unbroken(rows) else np.array(rows)


def runs(cells: list[Any]) -> tuple[list[Any], Indices]:
    """The first cell of each run of equal ones, and its length. A name is then looked at once, not on every row."""
    array = np.fromiter(cells, object, len(cells))
    try:
        starts = np.flatnonzero(np.append(True, array[1:] != array[:-1]))
    except (TypeError, ValueError):  # an array in a cell of a DataFrame
        starts = np.arange(len(cells))
    return array[starts].tolist(), np.diff(starts, append=len(cells))


def carried_on(texts: Sequence[str]) -> list[str]:
    """Fill each blank with the text before it, as a merged cell shows."""
    last = ""
    return [last := text or last for text in texts]


def require_size(source: str, rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise InputError(f"{source}: the table is larger than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")


def _at(row: Sequence[Any], place: int) -> Any:
    return row[place] if place < len(row) else None
