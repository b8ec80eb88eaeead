"""Tell the rows of data from comments, titles and footers."""

import bisect
import itertools
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.errors import InputError
from ..._core.types import Array, Flags, Indices
from ..._messages import Message
from ..cells.grid import ENOUGH_ROWS, Grid, as_array, runs, text_of
from ..cells.numbers import is_missing, is_number
from ..headers.meaning import MEASURED, interpret
from .table import Table

_LONG = 1000  # rows; a shorter table is quick enough without sorting out its plain rows first
_THOUSANDS = re.compile(r"-?\d{1,3},\d{3}")
_NUMBERED = re.compile(r"# \w{0,3}\d\w{0,3}")
_SUMMARY = re.compile(r"(total|sum|mean|average|median|min(imum)?|max(imum)?|sd|st\w*\.? ?dev\w*|std)[.:]?", re.I)


@dataclass(frozen=True)
class Rows:
    """Places in the grid."""

    data: Sequence[int]
    skipped: list[int]


class SecondTable(InputError):
    """A repeated header starts another sample, since no column names the samples."""


def select(table: Table, suction: int, measured: list[int], warnings: list[Message]) -> Rows:
    grid, body = table.grid, table.body
    from_the_end = body[: -min(len(body), _LONG) : -1]
    skipped = list(itertools.takewhile(lambda row: _is_footer(text_of(grid.column(suction)[row])), from_the_end))
    body = body[: -len(skipped)] if skipped else body
    width = len(table.headers)
    least_width = max((column + 1 for column in range(width) if table.is_numeric(column)), default=0)
    usual = statistics.mode(sum(map(is_number, grid.rows[row])) for row in body[:ENOUGH_ROWS])

    names_with_hash = _hashed_names(table, measured)
    short = []
    for place in _doubtful(table, body, suction, measured):
        row, cells = body[place], grid.rows[body[place]]
        neighbours = [_first(grid, body[other]) for other in (place - 1, place + 1) if 0 <= other < len(body)]
        is_aside = row not in names_with_hash and _is_aside(_first(grid, row), neighbours, 0 in measured)
        if is_aside or _is_text(cells, measured) or _is_of_no_sample(table, cells):
            skipped.append(row)
        elif grid.delimiter == " " and len(cells) < least_width:
            short.append(row)
        elif grid.delimiter in (",", " ") and (_has_spare_number(cells, width) or _is_split(cells, suction, usual)):
            raise grid.error(Message("row_too_long"), row)
    if short:
        warnings.append(Message("rows_too_short", rows=grid.numbered(short)))
    unused = {*skipped, *short}
    data = [row for row in body if row not in unused] if unused else body
    if not data:
        raise grid.error(Message("no_complete_row"))
    rows = Rows(data, sorted(unused))
    _require_same_headers(table, rows, measured)
    return rows


def is_summary(text: str) -> bool:
    return bool(_SUMMARY.fullmatch(text))


def _doubtful(table: Table, body: Sequence[int], suction: int, measured: list[int]) -> list[int]:
    """The places in `body` of all but the rows that plainly are data."""
    grid = table.grid
    if len(body) < _LONG:
        return list(range(len(body)))
    marks = "." if grid.delimiter == "," else ".,"
    has_numbers = [np.isfinite(grid.floats(measured[0], mark)) for mark in marks]
    is_plain = np.any(has_numbers, axis=0) & (grid.widths == len(table.headers))
    if grid.delimiter == "," and max(measured) < len(table.headers) - 1:  # a split 1,500 could spill into it
        is_plain &= ~(abs(grid.floats(suction + 1)) >= 100) & (grid.floats(suction + 1) != 0)
    if 0 not in measured:
        firsts, lengths = runs(grid.column(0))
        # A summary stands alone, and a comment may have neighbours.
        pairs = zip(firsts, lengths.tolist(), strict=True)
        is_aside = [
            isinstance(cell, str) and ("#" in cell or (length == 1 and is_summary(cell.strip())))
            for cell, length in pairs
        ]
        is_plain &= ~np.repeat(is_aside, lengths)
    return np.flatnonzero(~is_plain[as_array(body)]).tolist()


def _first(grid: Grid, row: int) -> str:
    cell = grid.rows[row][0]
    return cell.strip() if isinstance(cell, str) else ""


def _is_footer(in_suction_column: str) -> bool:
    """Under the table, a label there starts a row such as "Porosity, 0.46"."""
    return bool(re.match(r"[^\W\d]{2}", in_suction_column)) and not is_missing(in_suction_column)


def _has_spare_number(cells: Sequence[Any], width: int) -> bool:
    is_commented = any(isinstance(cell, str) and " # " in cell for cell in cells[width - 1 : width])
    return not is_commented and any(map(is_number, cells[width:]))


def block_titles(table: Table, rows: Rows, suction: Array) -> dict[int, str]:
    """The title of each block by its first place among the data, if every block has one and starts its curve anew."""
    lone = {row: texts[0] for row in rows.skipped if len(texts := list(filter(None, table.grid.texts(row)))) == 1}
    titles = {bisect.bisect(rows.data, row): text.lstrip("#% ") for row, text in lone.items() if row < rows.data[-1]}
    if 0 not in titles or len(set(titles.values())) < max(2, len(titles)):
        return {}
    blocks = np.split(np.abs(suction), list(titles)[1:])
    ranges = [(np.fmin.reduce(block), np.fmax.reduce(block)) for block in blocks]
    # Titles such as "Tensiometer" and "Pressure plate" head the parts of one curve.
    shares = (np.mean((block >= low) & (block <= high)) for block, (low, high) in zip(blocks[1:], ranges, strict=False))
    return titles if all(share > 0.5 for share in shares) else {}


def spacers(table: Table, rows: Rows, measured: list[int], lacks_suction: Flags) -> Indices:
    """The places among the data before which a row has no reading at all, though it may have a number or a remark."""
    data = as_array(rows.data)

    def is_empty(row: int) -> bool:
        return all(is_missing(table.grid.column(column)[row]) for column in measured)

    after_gaps = np.flatnonzero(np.diff(data) > 1) + 1
    places = [place for place in after_gaps if any(map(is_empty, range(data[place - 1] + 1, data[place])))]
    places += [place for place in np.flatnonzero(lacks_suction) if is_empty(data[place])]
    return np.array(places, dtype=np.intp)


def require_one_block(table: Table, rows: Rows, warnings: list[Message]) -> None:
    """With no column to name samples, text amid the data may be the start of another."""
    for row in _amid(rows):
        texts = table.grid.texts(row)
        if sum(interpret(text).role in MEASURED for text in texts) >= 2:
            raise table.grid.error(Message("second_table"), row, SecondTable)
        if not any(map(is_number, texts)) and not all(map(is_missing, texts)):
            warnings.append(Message("pooled_across_text", rows=table.grid.numbered([row])))


def _amid(rows: Rows) -> list[int]:
    return [row for row in rows.skipped if rows.data[0] < row < rows.data[-1]]


def _hashed_names(table: Table, measured: list[int]) -> set[int]:
    """The rows that start with a sample's name such as "# 1", which anywhere else would start a comment."""
    if 0 in measured or table.headers[0].role not in ("name", None):
        return set()

    def with_readings(rows: Sequence[int]) -> list[int]:
        return [row for row in rows if any(is_number(table.grid.column(column)[row]) for column in measured)]

    if not any(_first(table.grid, row).startswith("# ") for row in with_readings(table.body[:ENOUGH_ROWS])):
        return set()  # and a long file need not be looked through
    rows = with_readings(table.body)
    texts = [_first(table.grid, row) for row in rows]
    has_no_other_name = all(text.startswith("#") for text in texts if text) and bool(texts[0])
    return {
        row
        for row, text, following in zip(rows, texts, [*texts[1:], ""], strict=True)
        if (has_no_other_name and table.headers[0].role and text.strip("# "))
        or (_NUMBERED.fullmatch(text) and (has_no_other_name or not following))
    }


def _is_aside(first: str, neighbours: list[str], is_measured: bool) -> bool:
    """A comment or a summary. A sample may be called #1 or Mean, and then its neighbours are too."""
    if first.startswith("#"):
        return not is_missing(first) and (is_measured or first[1:2] in ("", " ", "#") or first[1:] in neighbours)
    return first not in neighbours and is_summary(first)


def _is_split(cells: Sequence[Any], suction: int, usual: int) -> bool:
    """Whether 1,500 has become two cells, and pushed the rest into a spare column."""
    pair = ",".join(map(str, cells[suction : suction + 2]))
    return bool(_THOUSANDS.fullmatch(pair)) and sum(map(is_number, cells)) > usual


def _is_text(cells: Sequence[Any], measured: list[int]) -> bool:
    """A cell that starts like a number, such as 3000*, makes the row data, and so gets its own message."""
    present = [cells[column] for column in measured if column < len(cells) and not is_missing(cells[column])]
    if not present:
        is_a_rule = set("".join(map(text_of, cells))) <= {"-"}  # as in a row of units that has none to give
        return is_a_rule or all(map(is_missing, cells)) or sum(map(bool, map(text_of, cells))) < 2
    starts_like_a_number = len(present) > 1 and any(isinstance(cell, str) and cell[:1].isdigit() for cell in present)
    return not starts_like_a_number and not any(map(is_number, present))


def _is_of_no_sample(table: Table, cells: Sequence[Any]) -> bool:
    """It has neither a name nor a number, as a spacer with a remark has."""
    names = [cells[column] for column in table.with_role("name") if column < len(cells)]
    return bool(names) and all(map(is_missing, names)) and not any(map(is_number, cells))


def _require_same_headers(table: Table, rows: Rows, measured: list[int]) -> None:
    for row, column in itertools.product(_amid(rows), measured):
        old, new = table.headers[column], interpret(text_of(table.cells(column, [row])[0]))
        changed = any(getattr(new, name) not in (None, getattr(old, name)) for name in ("unit", "water_unit", "kind"))
        if new.role == old.role and changed and not text_of(table.grid.rows[row][0]).startswith("#"):
            raise table.grid.error(Message("second_header_differs"), row)
