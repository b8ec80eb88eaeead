"""Tell the rows of data from comments, titles and footers."""

import itertools
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .grid import text_of
from .headers import interpret
from .numbers import is_missing, is_number
from .table import Table

_THOUSANDS = re.compile(r"-?\d{1,3},\d{3}")
_SUMMARY = re.compile(
    r"(total|sum|mean|average|median|min(imum)?|max(imum)?|sd|st\w*\.? ?dev\w*|std)[.:]?", re.IGNORECASE
)


@dataclass(frozen=True)
class Rows:
    """Places in the grid."""

    data: list[int]
    skipped: list[int]


def select(table: Table, suction: int, measured: list[int], warnings: list[str]) -> Rows:
    grid, body = table.grid, list(table.body)
    skipped = []
    # Under the table, a label in the suction column starts a footer such as "Porosity, 0.46".
    while (
        len(body) > 1
        and re.match(r"[^\W\d]{2}", text := text_of(table.cells(suction, body[-1:])[0]))
        and not is_missing(text)
    ):
        skipped.append(body.pop())
    firsts = ["", *(cell.strip() if isinstance(cell, str) else "" for cell in table.cells(0, body)), ""]
    optional = sum(
        1 for _ in itertools.takewhile(lambda column: not table.is_numeric(column), range(len(table.headers))[::-1])
    )

    usual = statistics.mode(sum(map(is_number, grid.rows[row])) for row in body[:200])

    data, short = [], []
    for row, before, first, after in zip(body, firsts, firsts[1:], firsts[2:], strict=False):
        cells = grid.rows[row]
        if _is_aside(first, (before, after), 0 in measured) or _is_text(cells, measured):
            skipped.append(row)
        elif grid.delimiter == " " and len(cells) < len(table.headers) - optional:
            short.append(row)
        elif grid.delimiter in (",", " ") and (
            any(map(is_number, cells[len(table.headers) :])) or _is_split(cells, suction, usual)
        ):
            raise grid.error(
                "the row has more numbers than the others; put quotes round a number that has a comma, or a name "
                "that has the delimiter",
                row,
            )
        else:
            data.append(row)
    if short:
        warnings.append(
            f"rows with too few cells were left out, since the gap cannot be placed: {numbered(table, short)}"
        )
    if not data:
        raise grid.error("no row has a suction and a water content")
    rows = Rows(data, sorted(skipped + short))
    _require_same_headers(table, rows, measured)
    return rows


def numbered(table: Table, rows: list[int]) -> str:
    lines = ", ".join(str(table.grid.lines[row]) for row in rows[:8])
    return f"{table.grid.row_word} {lines}{', ...' if len(rows) > 8 else ''}"


def require_one_block(table: Table, rows: Rows, warnings: list[str]) -> None:
    """With no column to name samples, text amid the data may be the start of another."""
    for row in _amid(rows):
        texts = [text_of(cell) for cell in table.grid.rows[row]]
        if sum(interpret(text).role in ("suction", "water") for text in texts) >= 2:
            raise table.grid.error(
                "a second table starts here; add a column that names the samples, or split the file", row
            )
        if not any(map(is_number, texts)) and not all(map(is_missing, texts)):
            warnings.append(f"the rows above and below the text on {numbered(table, [row])} were pooled")


def _amid(rows: Rows) -> list[int]:
    return [row for row in rows.skipped if rows.data[0] < row < rows.data[-1]]


def _is_aside(first: str, neighbours: tuple[str, str], is_measured: bool) -> bool:
    """A comment or a summary. A sample may be called #1 or Mean, and then its neighbours are too."""
    if first.startswith("#"):
        return not is_missing(first) and (is_measured or first[1:2] in ("", " ", "#") or first[1:] in neighbours)
    return first not in neighbours and bool(_SUMMARY.fullmatch(first))


def _is_split(cells: Sequence[Any], suction: int, usual: int) -> bool:
    """Whether 1,500 has become two cells, and pushed the rest into a spare column."""
    pair = ",".join(cells[suction : suction + 2])
    return bool(_THOUSANDS.fullmatch(pair)) and sum(map(is_number, cells)) > usual


def _is_text(cells: Sequence[Any], measured: list[int]) -> bool:
    """A cell that starts like a number, such as 3000*, makes the row data, and so gets its own message."""
    if (
        len(cells) > measured[0]
        and isinstance(first := cells[measured[0]], str)
        and first.replace(".", "", 1).isdecimal()
    ):
        return False  # the usual row, which has to be quick
    present = [cells[column] for column in measured if column < len(cells) and not is_missing(cells[column])]
    if not present:
        return sum(map(bool, map(text_of, cells))) < 2
    return not any(isinstance(cell, str) and cell[:1].isdigit() and len(present) > 1 for cell in present) and not any(
        map(is_number, present)
    )


def _require_same_headers(table: Table, rows: Rows, measured: list[int]) -> None:
    for row, column in itertools.product(_amid(rows), measured):
        old, new = table.headers[column], interpret(text_of(table.cells(column, [row])[0]))
        changed = any(getattr(new, name) not in (None, getattr(old, name)) for name in ("unit", "water_unit", "kind"))
        if new.role == old.role and changed and not text_of(table.grid.rows[row][0]).startswith("#"):
            raise table.grid.error("a second header changes the unit or the kind of a column; split the file", row)
