"""A sheet or a part of one as rows of cells, before any of them has a meaning."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import LeftOut
from ..._core.types import Array, Flags, Indices
from ..._messages.message import Message, placed
from . import numbers
from .unquoted_rows import UnquotedRows

# Round limits far above any laboratory's file, so that a wrong file gets a message before it fills the memory.
MAX_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_ROWS = 5_000_000
MAX_CELLS = 50_000_000

ENOUGH_ROWS = 200  # to judge a column by: a single curve seldom has more, and a long file then costs no more

_INVISIBLE = dict.fromkeys((0x200B, 0xFEFF))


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

    @cached_property
    def where(self) -> str:
        return self.source if self.sheet is None else Message("sheet_of_file", file=self.source, sheet=self.sheet)

    @property
    def row_word(self) -> str:
        return "column" if self.is_transposed else "line" if self.delimiter else "row"

    def numbered(self, rows: Sequence[int]) -> Message:
        return self.in_words([self.lines[row] for row in rows])

    def in_words(self, lines: Sequence[int]) -> Message:
        """Such as "line 2, 5-9"."""
        distinct = np.unique(lines)
        gaps = np.flatnonzero(np.diff(distinct) != 1) + 1
        most = 8  # runs; `Dataset.left_out` has them all
        parts = np.split(distinct, gaps[: most + 1])
        texts = [f"{part[0]}-{part[-1]}" if len(part) > 2 else ", ".join(map(str, part)) for part in parts]
        return Message("numbered_rows", noun=self.row_word, runs=shortened(texts, most))

    def error(self, cause: Message, row: int | None = None, kind: type[InputError] = InputError) -> InputError:
        place = self.where if row is None else Message("part_of_sheet", whole=self.where, part=self.numbered([row]))
        return kind(placed(cause, place))

    def cause_of(self, error: InputError) -> Message:
        """The message of one of its errors, with the row but without the file and the sheet."""
        place = error.message.values.get("place")
        row = place.values.get("part") if isinstance(place, Message) else None
        return Message(error.message.kind, **error.message.values | {"place": row})

    def left_out(self, rows: Sequence[int], reason: Message) -> list[LeftOut]:
        """An entry for these rows, if there are any."""
        lines = tuple(dict.fromkeys(self.lines[row] for row in rows))
        return [LeftOut(self.source, self.sheet, lines, reason)] if lines else []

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
            self._columns[place, mark] = self._floats(place, mark)
        return self._columns[place, mark]

    def _floats(self, place: int, mark: str) -> Array:
        if not isinstance(self.rows, UnquotedRows) or len(self.rows) <= ENOUGH_ROWS:
            return numbers.plain(self.column(place), mark)
        values = self.rows.decimals(place, mark)
        others, cells = np.flatnonzero(np.isnan(values)), self.column(place)
        values[others] = numbers.plain([cells[row] for row in others.tolist()], mark)
        return values

    @cached_property
    def is_plain(self) -> Flags:
        """Which rows are seen at once to hold two numbers. A long file is quick because only the others are studied."""
        sample = self.rows[:: len(self.rows) // ENOUGH_ROWS + 1]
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
        raise InputError.of("table_too_large", place=source, rows=MAX_ROWS, cells=MAX_CELLS)


def shortened(items: Sequence[str], most: int) -> list[str]:
    """For a list in a message."""
    return [*items[:most], "..."] if len(items) > most else list(items)


def _at(row: Sequence[Any], place: int) -> Any:
    return row[place] if place < len(row) else None
