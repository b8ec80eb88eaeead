"""Find the header and the rows of data in a grid."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .grid import Grid, text_of
from .headers import Header, interpret, is_unit
from .numbers import is_missing, is_number
from .options import Options

_PREAMBLE = 200  # rows above the header
_GLANCE = 200  # rows from which a column's type is judged


@dataclass(frozen=True)
class Table:
    grid: Grid
    headers: list[Header]
    """Their text is empty where the file has no header."""
    above: list[str]
    """The row over the header, which may name the samples of a wide table."""
    body: list[int]
    """The places in the grid of the rows that are not blank."""

    def cells(self, column: int, rows: list[int]) -> list[Any]:
        grid = self.grid.rows
        return [grid[row][column] if column < len(grid[row]) else None for row in rows]

    def is_numeric(self, column: int) -> bool:
        present = (cell for row in self.body for cell in self.cells(column, [row]) if not is_missing(cell))
        glance = list(itertools.islice(present, _GLANCE))
        return sum(map(is_number, glance)) > len(glance) / 2

    def label(self, column: int) -> str:
        return f"'{self.headers[column].text}'" if self.headers[column].text else f"column {column + 1}"

    def find(self, wanted: str | int, option: str) -> int:
        """A column by its header, with or without the unit, or by its number from 1."""
        names = [" ".join(header.text.casefold().split()) for header in self.headers]
        key = " ".join(str(wanted).casefold().split())
        numbered = [int(key) - 1] if key.isdecimal() and 1 <= int(key) <= len(names) else []
        exact = [] if isinstance(wanted, int) else [column for column, name in enumerate(names) if name == key]
        matches = exact or numbered or [column for column, name in enumerate(names) if _without_unit(name) == key]
        if len(matches) != 1:
            cause = "names several columns; give its number" if matches else "is not a column"
            raise self.grid.error(f"{option} '{wanted}' {cause}; the columns are {self.listing()}")
        return matches[0]

    def listing(self, columns: list[int] | None = None) -> str:
        chosen = columns or list(range(len(self.headers)))
        return ", ".join(map(self.label, chosen[:12])) + (", ..." if len(chosen) > 12 else "")


def locate(grid: Grid, options: Options) -> Table:
    filled = [place for place, row in enumerate(grid.rows) if any(map(text_of, row))]
    if not filled:
        raise grid.error("there are no data")
    top = [[text_of(cell) for cell in grid.rows[place]] for place in filled[:_PREAMBLE]]
    candidates = (found for lenient in (False, True) for found in _header_candidates(top, options, lenient))
    at, units, first = next(candidates, None) or _above_first_numbers(grid, top)

    body = filled[first:]
    widths = Counter(
        len(grid.rows[place]) for place in body[:_GLANCE] if not text_of(grid.rows[place][0]).startswith("#")
    )
    names = [] if at is None else [top[at][0].lstrip("# "), *top[at][1:]]
    if grid.delimiter == " " and widths and len(names) != (width := widths.most_common(1)[0][0]):
        names = [""] * width  # the words of the header cannot be matched to the columns
    names = names or [""] * max(widths, default=0)
    if units is not None:
        row = [top[units][0].lstrip("# "), *top[units][1:]]
        row = [""] * (len(names) - len(row)) + row if grid.delimiter == " " else row
        pairs = itertools.zip_longest(names, row, fillvalue="")
        names = [f"{name} ({unit.strip('()[]')})".strip() if unit else name for name, unit in pairs]
    return Table(grid, [interpret(" ".join(name.split())) for name in names], top[at - 1] if at else [], body)


def _header_candidates(
    top: list[list[str]], options: Options, lenient: bool
) -> Iterator[tuple[int | None, int | None, int]]:
    """Rows that name a suction column with numbers under it: the row, its row of units and the first of data."""
    wanted = str(options.suction_column).casefold()
    for at, row in enumerate(top[:-1]):
        units = at + 1 if _is_units_row(top[at + 1]) else None
        first = (units or at) + 1
        for column, text in enumerate(row if sum(map(bool, row)) >= 2 else ()):
            unit = top[units][column] if units and column < len(top[units]) else ""
            named = not is_number(text) and wanted in (text.casefold(), _without_unit(text.casefold()))
            if named or (text and interpret(f"{text} ({unit})" if unit else text).role == "suction"):
                below = (line for line in top[first:] if column < len(line) and not _is_remark(line))
                line = next((line for line in below if not is_missing(line[column])), [])
                # A mistyped first suction must not hide the header.
                if line and (is_number(line[column]) or (lenient and len(line) == len(row) and _looks_like_data(line))):
                    yield at, units, first
        if at >= 2 and all(
            sum(map(is_number, line)) >= 2 and not line[0].startswith("#") for line in top[at - 2 : at + 1]
        ):
            return  # the data have begun


def _above_first_numbers(grid: Grid, top: list[list[str]]) -> tuple[int | None, int | None, int]:
    first = next(
        (at for at, row in enumerate(top) if sum(map(is_number, row)) >= 2 and not row[0].startswith("#")), None
    )
    if first is None:
        raise grid.error("no row has two numbers; a table needs a column of suction and one of water content")
    has_header = first > 0 and sum(map(bool, top[first - 1])) >= 2 and not any(map(is_number, top[first - 1]))
    if has_header and first > 1 and _is_units_row(top[first - 1]) and sum(map(bool, top[first - 2])) >= 2:
        return first - 2, first - 1, first
    return (first - 1, None, first) if has_header else (None, None, first)


def _is_units_row(row: list[str]) -> bool:
    cells = [cell.lstrip("# ") for cell in row if cell]
    units = [cell for cell in cells if is_unit(cell)]
    is_header = any(interpret(cell).role in ("suction", "water") for cell in cells if cell not in units)
    return (
        2 * len(units) >= len(cells) and bool(set(units) - {"-"}) and not is_header and not any(map(is_number, cells))
    )


def _looks_like_data(row: list[str]) -> bool:
    measured = any(interpret(cell).role == "suction" and not cell[:1].isdigit() for cell in row)
    return any(map(is_number, row[1:])) and not measured and not row[0].endswith(":")


def _is_remark(row: list[str]) -> bool:
    """A comment that is not a header, or a rule such as ------."""
    is_rule = not "".join(row).strip("-=:|_ ")
    return is_rule or (row[0].startswith("# ") and not any(interpret(cell).role == "suction" for cell in row))


def _without_unit(name: str) -> str:
    return name.partition("(")[0].partition("[")[0].strip()
