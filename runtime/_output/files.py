"""Write files whole or not at all, with a user's text kept as text."""

import csv
import io
import os
import shutil
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.types import Record
from .records import finite, rows, strict_json

TABLE_SUFFIXES = (".csv", ".xlsx", ".json")

_MOST_ROWS = 2**20  # of a sheet
_FEW_DIGITS = "[>=10]0.0;[>=0.001]0.000#;0.00E+00"


def write_atomically(path: Path, content: bytes) -> None:
    path = path.resolve()
    scratch = path.with_name(f".{path.name}.{os.urandom(4).hex()}.part")
    try:
        with scratch.open("xb") as file:
            file.write(content)
        if path.exists():
            shutil.copymode(path, scratch)
        os.replace(scratch, path)
    except OSError as error:
        raise InputError.of("cannot_write", place=str(path), cause=error.strerror) from None
    finally:
        if scratch.exists():
            scratch.unlink()


def table_file(records: Sequence[Record], suffix: str) -> bytes:
    """A row for each record."""
    if suffix == ".json":
        return f"{strict_json(records)}\n".encode()
    lines = rows(records)
    if suffix != ".xlsx":
        return _csv(_grid(lines))
    with workbook(content := io.BytesIO()) as book:
        add_sheet(book, "results", lines)
    return content.getvalue()


def _grid(lines: Sequence[Record]) -> list[list[Any]]:
    failed_last = sorted(lines, key=lambda line: "error" in line)  # which have few keys
    columns = list(dict.fromkeys(key for line in failed_last for key in line))
    return [columns, *([finite(line.get(key)) for key in columns] for line in lines)]


def _csv(grid: list[list[Any]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([_never_a_formula(value) for value in row] for row in grid)
    text = stream.getvalue()
    # Excel needs the byte-order mark to read UTF-8, and some programs trip on it, so only use it where it matters.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _never_a_formula(value: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula. The apostrophe marks it as text."""
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def workbook(content: io.BytesIO) -> Any:
    import xlsxwriter

    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": datetime(1980, 1, 1)})  # as the parts of its zip are dated, so that runs repeat
    return book


def add_sheet(book: Any, name: str, lines: Sequence[Record], is_for_people: bool = False) -> Any:
    """A sheet for people shows few digits, though it holds them all, and its columns can be sorted."""
    headings, *grid = _grid(lines)
    if len(grid) >= _MOST_ROWS:
        raise InputError.of("too_many_rows_for_excel", rows=len(grid))
    sheet = book.add_worksheet(name)
    bold = book.add_format({"bold": True, "text_wrap": is_for_people, "valign": "bottom"})
    indented = book.add_format({"indent": 1}) if is_for_people else None  # or it touches the number before it
    rounded = book.add_format({"num_format": _FEW_DIGITS}) if is_for_people else None
    for row, values in enumerate([headings, *grid]):
        for column, value in enumerate(values):
            if isinstance(value, str):
                sheet.write_string(row, column, value, bold if row == 0 else indented)
            else:
                sheet.write(row, column, value, rounded if isinstance(value, float) and value else None)
    for column, heading in enumerate(headings):
        texts = [len(line[column]) for line in grid[:100] if isinstance(line[column], str)]
        width = min(max([12, *texts]), 50) if is_for_people else len(heading)
        sheet.set_column(column, column, max(12, width + 2))
    if is_for_people:
        sheet.set_row(0, 46)  # points, for three lines of a heading
        sheet.autofilter(0, 0, len(grid), len(headings) - 1)
    sheet.freeze_panes(1, 1)
    return sheet
