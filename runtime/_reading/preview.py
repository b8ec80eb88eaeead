"""What can be seen of some files even where their curves cannot be read: enough to answer the reader's questions."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .._core.errors import InputError
from .cells.grid import Grid
from .options import Options
from .samples.of_table import opened
from .sheets.sources import bytes_of, name_of
from .sheets.text import read_text
from .sheets.workbooks import Workbook, is_workbook
from .tables import layout
from .tables.table import Table

_ROWS, _COLUMNS, _LETTERS = 8, 12, 40  # of the corner that is shown: enough to know a table by, in a panel
_MOST_COLUMNS = 500  # nobody chooses from a longer list


class Preview(NamedTuple):
    sheets: list[str]
    columns: list[tuple[str, str]]
    """What chooses each, and what to call it."""
    corner: list[list[str]]
    """The first cells of the longest table."""


def preview_of(sources: Sequence[Any], options: Options) -> Preview:
    sheets: list[str] = []
    grids: list[Grid] = []
    for source in sources:
        with contextlib.suppress(InputError):  # reading it in earnest says why
            name = name_of(source)
            raw = bytes_of(source, name)
            if is_workbook(raw):
                workbook = Workbook(raw, name)
                sheets += workbook.names
                grids += map(workbook.sheet, workbook.chosen(options.sheet))
            else:
                grids.append(read_text(raw, name, options.encoding))
    tables = sorted(_tables(grids), key=lambda table: -len(table.body))
    columns = dict(column for table in tables for column in _columns(table))
    beginnings = [*((table.grid, table.start) for table in tables), *((grid, 0) for grid in grids)]
    corner = _corner(*beginnings[0]) if beginnings else []
    return Preview(list(dict.fromkeys(sheets)), list(columns.items())[:_MOST_COLUMNS], corner)


def _tables(sheets: Sequence[Grid]) -> Iterator[Table]:
    for grid in (grid for sheet in sheets for grid in layout.tables(sheet)):
        with contextlib.suppress(InputError):
            yield opened(grid, Options())[0]


def _columns(table: Table) -> Iterator[tuple[str, str]]:
    texts = [header.text for header in table.headers]
    for number, text in enumerate(texts, table.grid.first_column + 1):
        yield (text, text) if text and texts.count(text) == 1 else (str(number), f"column {number} {text}".strip())


def _corner(grid: Grid, start: int) -> list[list[str]]:
    rows = range(start, min(start + _ROWS, len(grid.rows)))
    return [[text[:_LETTERS] for text in grid.texts(row)[:_COLUMNS]] for row in rows]
