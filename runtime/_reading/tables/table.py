"""Find the header and the rows of data in a grid."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..._core.errors import InputError
from ..._core.types import Array
from ..._core.units import UNITS, to_kilopascals
from ..cells.grid import Grid, carried_on, is_unbroken, text_of
from ..cells.numbers import NumberError, decimal_mark, is_missing, is_number, parse
from ..headers.meaning import Header, interpret, is_unit
from ..options import Options

_PREAMBLE = 200  # rows above the header
_GLANCE = 200  # rows from which a column's type is judged


class NoSuchColumn(InputError):
    """An option names a column that this table lacks, though another table of the file may have it."""


@dataclass(frozen=True)
class Table:
    grid: Grid
    headers: list[Header]
    """Their text is empty where the file has no header."""
    beside: list[str]
    """The row over or under the header, which may name the samples of a wide table."""
    body: Sequence[int]
    """The places in the grid of the rows that are not blank."""
    start: int
    """The place of its first row, which is its header if it has one."""
    _first_numbers: dict[int, Array] = field(default_factory=dict, repr=False)
    _is_numeric: dict[int, bool] = field(default_factory=dict, repr=False)

    def cells(self, column: int, rows: Sequence[int]) -> list[Any]:
        """For rows in ascending order."""
        cells = self.grid.column(column)
        return cells[rows[0] : rows[-1] + 1] if is_unbroken(rows) else [cells[row] for row in rows]

    def with_role(self, role: str) -> list[int]:
        return [column for column, header in enumerate(self.headers) if header.role == role]

    def is_numeric(self, column: int) -> bool:
        if column not in self._is_numeric:
            cells = self.grid.column(column)
            present = (cells[row] for row in self.body if not is_missing(cells[row]))
            glance = list(itertools.islice(present, _GLANCE))
            self._is_numeric[column] = sum(map(is_number, glance)) > len(glance) / 2
        return self._is_numeric[column]

    def first_numbers(self, column: int) -> Array:
        """The first rows' numbers, roughly: whatever cannot be read is NaN."""
        if column not in self._first_numbers:
            cells = [cell if is_number(cell) else None for cell in self.cells(column, self.body[:_GLANCE])]
            try:
                self._first_numbers[column] = parse(cells, decimal_mark(cells) or ".")
            except NumberError:
                self._first_numbers[column] = np.full(len(cells), np.nan)
        return self._first_numbers[column]

    def same_suctions(self, columns: list[int]) -> bool:
        """Whether the columns are one quantity in several units, to within rounding."""
        units = [self.headers[column].unit for column in columns]
        if len(set(units).intersection(UNITS)) < len(columns):
            return False
        first, *others = (
            np.abs(to_kilopascals(self.first_numbers(column), str(unit)))
            for column, unit in zip(columns, units, strict=True)
        )
        return all(not (np.abs(other - first) > 0.15 * first + 0.11).any() for other in others)

    @property
    def title(self) -> str:
        """The text over the header, without a lead such as "Sample:"."""
        for row in reversed(range(self.start)):
            first, *rest = [text for text in self.grid.texts(row) if text] or [""]
            lead, colon, name = first.lstrip("#%* ").partition(":")
            if interpret(lead).role == "name" and (len(rest) == 1 or (colon and name and not rest)):
                return rest[0] if rest else name.strip()
            if lead and not rest and row >= self.start - 2:
                return first.lstrip("#%* ")
        return ""

    def label(self, column: int) -> str:
        return (
            f"'{self.headers[column].text}'"
            if self.headers[column].text
            else f"column {self.grid.first_column + column + 1}"
        )

    def find(self, wanted: str | int, option: str) -> int:
        """A column by its header, with or without the unit, or by its number from 1."""
        names = [" ".join(header.text.casefold().split()) for header in self.headers]
        key = " ".join(str(wanted).casefold().split())
        place = int(key) - 1 - self.grid.first_column if key.isdecimal() else -1
        numbered = [place] if 0 <= place < len(names) else []
        exact = [] if isinstance(wanted, int) else [column for column, name in enumerate(names) if name == key]
        matches = exact or numbered or [column for column, name in enumerate(names) if _without_unit(name) == key]
        if len(matches) != 1:
            cause = "names several columns; give its number" if matches else "is not a column"
            raise self.grid.error(f"{option} '{wanted}' {cause}; the columns are {self.listing()}", kind=NoSuchColumn)
        return matches[0]

    def find_if_there(self, wanted: str | int) -> int | None:
        try:
            return self.find(wanted, "the column")
        except NoSuchColumn:
            return None

    def listing(self, columns: list[int] | None = None) -> str:
        chosen = columns or list(range(len(self.headers)))
        return ", ".join(map(self.label, chosen[:12])) + (", ..." if len(chosen) > 12 else "")


def locate(grid: Grid, options: Options) -> Table:
    filled = grid.filled()
    if not filled:
        raise grid.error("there are no data")
    top = [[text_of(cell) for cell in grid.rows[place]] for place in filled[:_PREAMBLE]]
    at = max(_header_candidates(top, options), default=(0, 0, None))[2]
    at, first = (at, at + 1) if at is not None else _above_first_numbers(grid, top)
    widths = Counter(len(row) for row in top[first:] if sum(map(is_number, row)) >= 2 and not row[0].startswith("#"))
    width = widths.most_common(1)[0][0] if widths else 0
    if at is None:
        return Table(grid, [Header("")] * max(widths), [], filled[first:], filled[first])

    names, beside = [top[at][0].lstrip("#%* "), *top[at][1:]], top[at - 1] if at else []
    if len(names) == width - 1 and [row[0] for row in top[first : first + 3]] == ["1", "2", "3"]:
        names = ["index", *names]  # R writes no header over its row names
    if (
        grid.delimiter == " "
        and len(names) != width
        and not (len(names) > width and interpret(names[-1]).role == "other")
    ):
        raise grid.error(
            f"the header's words do not match the {width} columns; part the columns by tabs or commas, or remove the "
            "header and give --unit",
            filled[at],
        )
    if first < len(top) and _is_sample_row(names, top[first]):
        # A header that is merged over the names of its samples
        beside, first = top[first], first + 1
        names += [""] * (len(beside) - len(names))
        names = carried_on(names)
    if first < len(top) and _is_units_row(top[first]):
        units, first = [top[first][0].lstrip("# "), *top[first][1:]], first + 1
        units = [""] * (len(names) - len(units)) + units if grid.delimiter == " " else units
        pairs = itertools.zip_longest(names, units, fillvalue="")
        names = [f"{name} ({unit.strip('()[]')})".strip() if unit else name for name, unit in pairs]
    return Table(grid, _interpreted(names, beside), beside, filled[first:], filled[at])


def _interpreted(names: list[str], beside: list[str]) -> list[Header]:
    """The row over the header may say, for the columns from there on, what they hold."""
    headers = [interpret(name) for name in names]
    over = carried_on([*beside, *[""] * len(names)])
    for column, (header, text) in enumerate(zip(headers, over, strict=False)):
        if column and text != "".join(beside[:1]) and (group := interpret(text)).role == "water" and not group.weak:
            headers[column] = replace(
                header, kind=header.kind or group.kind, water_unit=header.water_unit or group.water_unit
            )
    return headers


def _header_candidates(top: list[list[str]], options: Options) -> Iterator[tuple[float, int, int | None]]:
    """Rows that name a suction column, each with how much the rows under it look like data. The first wins a tie."""
    wanted = str(options.suction_column).casefold()
    for at, row in enumerate(top[:-1]):
        units = top[at + 1] if _is_units_row(top[at + 1]) else []
        below = [
            line
            for line in top[at + 1 + bool(units) : at + 30]
            if not _is_remark(line) and not _is_sample_row(row, line)
        ]
        for column, text in enumerate(row if sum(map(bool, row)) >= 2 else ()):
            unit = units[column] if column < len(units) else ""
            named = not is_number(text) and wanted in (text.casefold(), _without_unit(text.casefold()))
            if named or (
                text and not text[0].isdigit() and interpret(f"{text} ({unit})" if unit else text).role == "suction"
            ):
                lines = [
                    line for line in below if column < len(line) and not any(map(is_missing, line[column : column + 1]))
                ][:3]
                # One mistyped number must not hide the header, but the rows of a preamble are no data.
                scores = [is_number(line[column]) + 0.4 * min(sum(map(is_number, line)), 2) for line in lines]
                if scores and min(scores) > 0 and np.mean(scores) > 1.3:
                    yield round(sum(scores) / len(scores), 1), -at, at
        if at >= 8 and all(sum(map(is_number, line)) >= 2 and line[0][:1] != "#" for line in top[at - 8 : at + 1]):
            return  # the data have begun


def _above_first_numbers(grid: Grid, top: list[list[str]]) -> tuple[int | None, int]:
    """The header, if there is one, and the row after it."""
    first = next((at for at, row in enumerate(top) if sum(map(is_number, row)) >= 2 and row[0][:1] != "#"), None)
    if first is None:
        raise grid.error("no row has two numbers; a table needs a column of suction and one of water content")
    if first == 0 or sum(map(bool, top[first - 1])) < 2 or any(map(is_number, top[first - 1])):
        return None, first
    if first > 1 and _is_units_row(top[first - 1]) and sum(map(bool, top[first - 2])) >= 2:
        return first - 2, first - 1
    is_prose = (
        grid.delimiter == " "
        and not any(interpret(word).role for word in top[first - 1])
        and len(top[first - 1]) != len(top[first])
    )
    return (None, first) if is_prose else (first - 1, first)


def _is_units_row(row: list[str]) -> bool:
    cells = [cell.lstrip("# ") for cell in row if cell]
    units = {cell for cell in cells if is_unit(cell)}
    others = [cell for cell in cells if cell not in units]
    is_header = any(
        len(cell) > 5 or (interpret(cell).role in ("suction", "water") and len(cell) > 1) for cell in others[-1:]
    )
    return (
        bool(units - {"-"}) and len(others) <= len(cells) / 2 + 1 and not is_header and not any(map(is_number, cells))
    )


def _is_sample_row(header: list[str], row: list[str]) -> bool:
    """Whether it names columns for which the header is blank."""
    named = sum(bool(cell) and not name for name, cell in itertools.zip_longest(header, row, fillvalue=""))
    return named > 0 and not row[0] and not any(map(is_number, row)) and not _is_units_row(row)


def _is_remark(row: list[str]) -> bool:
    """A comment that is not a header, a lone word, or a rule such as ------."""
    if not "".join(row).strip("-=:|_ ") or (sum(map(bool, row)) == 1 and not any(map(is_number, row))):
        return True
    return row[0].startswith("# ") and not any(interpret(cell).role == "suction" for cell in row)


def _without_unit(name: str) -> str:
    return name.partition("(")[0].partition("[")[0].strip()
