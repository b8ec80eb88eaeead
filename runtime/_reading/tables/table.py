"""A grid whose header is known, and the search for that header."""

import itertools
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..._core.errors import InputError
from ..._core.types import Array
from ..._core.units import UNITS, to_kilopascals
from ..._messages import Message
from ..cells.grid import ENOUGH_ROWS, Grid, carried_on, is_unbroken, shortened
from ..cells.numbers import has_two_numbers, is_missing, is_number, roughly
from ..cells.series import is_a_reading
from ..headers.meaning import Header, interpret
from ..headers.parts import is_unit
from ..options import Options

_PREAMBLE = 200  # rows that may stand above the header: room for an instrument's settings, yet quick to search
_MOST_LISTED = 12  # columns in a message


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

    def with_role(self, role: str | None) -> list[int]:
        return [column for column, header in enumerate(self.headers) if header.role == role]

    def is_numeric(self, column: int) -> bool:
        if column not in self._is_numeric:
            cells = self.grid.column(column)
            present = (cells[row] for row in self.body if not is_missing(cells[row]))
            first = list(itertools.islice(present, ENOUGH_ROWS))
            self._is_numeric[column] = sum(map(is_number, first)) > len(first) / 2
        return self._is_numeric[column]

    def first_numbers(self, column: int) -> Array:
        """The first rows' numbers, roughly: whatever cannot be read is NaN."""
        if column not in self._first_numbers:
            cells = [cell if is_number(cell) else None for cell in self.cells(column, self.body[:ENOUGH_ROWS])]
            self._first_numbers[column] = roughly(cells)
        return self._first_numbers[column]

    def same_suctions(self, columns: list[int]) -> bool:
        """Whether the columns are one quantity in several units, to within rounding."""
        units = [self.headers[column].unit for column in columns]
        if len(set(units).intersection(UNITS)) < len(columns) or any(self.headers[one].logarithm for one in columns):
            return False
        written = map(self.first_numbers, columns)
        first, *others = (np.abs(to_kilopascals(own, str(unit))) for own, unit in zip(written, units, strict=True))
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

    def label(self, column: int) -> Message:
        """A header that stands twice comes with its number, which is what chooses the column."""
        text, number = self.headers[column].text, self.number(column)
        if not text:
            return Message("column_by_number", number=number)
        is_repeated = sum(header.text == text for header in self.headers) > 1
        return Message("column_by_both" if is_repeated else "column_by_header", header=text, number=number)

    def number(self, column: int) -> int:
        return self.grid.first_column + column + 1

    @property
    def preamble(self) -> list[list[str]]:
        """The rows over the header, without their blank cells."""
        return [list(filter(None, self.grid.texts(row))) for row in range(self.start)[-_PREAMBLE:]]

    def listing(self, columns: Iterable[int]) -> list[str]:
        return shortened(list(map(self.label, itertools.islice(columns, _MOST_LISTED + 1))), _MOST_LISTED)

    def find(self, wanted: str | int, asked_as: str = "chosen_column") -> int:
        """A column by its header, with or without the unit, or by its number from 1. An error calls it `asked_as`."""
        names = [" ".join(header.text.casefold().split()) for header in self.headers]
        key = " ".join(str(wanted).casefold().split())
        place = int(key) - 1 - self.grid.first_column if key.isdecimal() else -1
        numbered = [place] if 0 <= place < len(names) else []
        exact = [] if isinstance(wanted, int) else [column for column, name in enumerate(names) if name == key]
        matches = exact or numbered or [column for column, name in enumerate(names) if _without_unit(name) == key]
        if len(matches) != 1:
            kind = "column_name_repeated" if matches else "no_such_column"
            cause = Message(
                kind, asked_as=Message(asked_as), wanted=str(wanted), columns=self.listing(range(len(names)))
            )
            raise self.grid.error(cause, kind=NoSuchColumn)
        return matches[0]

    def find_if_there(self, wanted: str | int) -> int | None:
        try:
            return self.find(wanted)
        except NoSuchColumn:
            return None


def locate(grid: Grid, options: Options) -> Table:
    filled = grid.filled()
    if not filled:
        raise grid.error(Message("empty_table"))
    top = [_unquoted(grid.texts(row)) for row in filled[:_PREAMBLE]]
    # Among those rows, the header is `at`, and the data start at `first`.
    scores = _header_scores(top, options)
    best = max(scores, key=scores.__getitem__, default=None)
    at, first = _above_first_numbers(grid, top) if best is None else (best, best + 1)
    widths = Counter(len(row) for row in top[first:] if _is_data(row))
    width = widths.most_common(1)[0][0] if widths else 0
    if at is None:
        return Table(grid, [Header("")] * max(widths), [], filled[first:], filled[first])

    names, beside = [top[at][0].lstrip("#%* "), *top[at][1:]], top[at - 1] if at else []
    if len(names) == width - 1 and [row[0] for row in top[first : first + 3]] == ["1", "2", "3"]:
        names = ["index", *names]  # R writes no header over its row names
    ends_in_a_note = len(names) > width and interpret(names[-1]).role == "other"
    if grid.delimiter == " " and len(names) != width and not ends_in_a_note:
        raise grid.error(Message("header_does_not_fit", count=width), filled[at])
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


def _unquoted(row: list[str]) -> list[str]:
    """Some programs put single quotes round each header and each unit."""
    return [text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] == "'" else text for text in row]


def _interpreted(names: list[str], beside: list[str]) -> list[Header]:
    """The row over the header may say, for the columns from there on, what they hold."""
    headers = [interpret(name) for name in names]
    over = carried_on([*beside, *[""] * len(names)])
    for column, (header, text) in enumerate(zip(headers, over, strict=False)):
        if column and text != "".join(beside[:1]) and (group := interpret(text)).role == "water" and not group.weak:
            kind, water_unit = header.kind or group.kind, header.water_unit or group.water_unit
            headers[column] = replace(header, kind=kind, water_unit=water_unit)
    return headers


def _header_scores(top: list[list[str]], options: Options) -> dict[int, float]:
    """For each row that names a suction column, how much the rows under it look like data."""
    scores: dict[int, float] = {}
    for at, row in enumerate(top[:-1]):
        units = top[at + 1] if _is_units_row(top[at + 1]) else []
        following = top[at + 1 + bool(units) : at + 30]
        below = [line for line in following if not _is_remark(line) and not _is_sample_row(row, line)]
        for column, text in enumerate(row if sum(map(bool, row)) >= 2 else ()):
            unit = units[column] if column < len(units) else ""
            if _names_suction(text, unit, options) and not is_a_reading(row, following):
                score = _likeness_to_data(below, column)
                scores[at] = max(score, scores.get(at, 0))
        if at >= 8 and all(map(_is_data, top[at - 8 : at + 1])):
            break  # the data have begun
    return {at: score for at, score in scores.items() if score}


def _names_suction(text: str, unit: str, options: Options) -> bool:
    wanted = {str(column).casefold() for column in options.suction_column}
    if not is_number(text) and wanted & {text.casefold(), _without_unit(text.casefold())}:
        return True
    return bool(text) and not text[0].isdigit() and interpret(f"{text} ({unit})" if unit else text).role == "suction"


def _likeness_to_data(lines: list[list[str]], column: int) -> float:
    """0 for none. One mistyped number must not hide the header, but the rows of a preamble are no data."""
    first = [line for line in lines if column < len(line) and not is_missing(line[column])][:3]
    scores = [is_number(line[column]) + 0.4 * min(sum(map(is_number, line)), 2) for line in first]
    return round(sum(scores) / len(scores), 1) if scores and min(scores) > 0 and np.mean(scores) > 1.3 else 0


def _is_data(row: list[str]) -> bool:
    return has_two_numbers(row) and not row[0].startswith("#")


def _above_first_numbers(grid: Grid, top: list[list[str]]) -> tuple[int | None, int]:
    """The header, if there is one, and the row after it."""
    first = next((at for at, row in enumerate(top) if _is_data(row)), None)
    if first is None:
        raise grid.error(Message("no_row_of_numbers"))
    above = top[first - 1] if first else []
    if sum(map(bool, above)) < 2 or any(map(is_number, above)):
        return None, first
    if first > 1 and _is_units_row(above) and sum(map(bool, top[first - 2])) >= 2:
        return first - 2, first - 1
    has_known_word = any(interpret(word).role for word in above)
    is_prose = grid.delimiter == " " and not has_known_word and len(above) != len(top[first])
    return (None, first) if is_prose else (first - 1, first)


def _is_units_row(row: list[str]) -> bool:
    cells = [cell.lstrip("# ") for cell in row if cell]
    units = {cell for cell in cells if is_unit(cell)}
    others = [cell for cell in cells if cell not in units]
    last = others[-1] if others else ""
    is_a_remark = len(units - {"-"}) > 1 and interpret(last).role is None
    is_header = (len(last) > 5 and not is_a_remark) or (len(last) > 1 and interpret(last).role in ("suction", "water"))
    has_enough_units = bool(units - {"-"}) and len(others) <= len(cells) / 2 + 1
    return has_enough_units and not is_header and not any(map(is_number, cells))


def _is_sample_row(header: list[str], row: list[str]) -> bool:
    """Whether it names columns for which the header is blank."""
    named = sum(bool(cell) and not name for name, cell in itertools.zip_longest(header, row, fillvalue=""))
    return named > 0 and not row[0] and not any(map(is_number, row)) and not _is_units_row(row)


def _is_remark(row: list[str]) -> bool:
    """A comment that is not a header, a lone word, or a rule such as ------."""
    if not "".join(row).strip("-=:|_ ") or (sum(map(bool, row)) == 1 and not any(map(is_number, row))):
        return True
    is_commented = row[0].startswith("# ") and not has_two_numbers(row[1:])
    return is_commented and not any(interpret(cell).role == "suction" for cell in row)


def _without_unit(name: str) -> str:
    return name.partition("(")[0].partition("[")[0].strip()
