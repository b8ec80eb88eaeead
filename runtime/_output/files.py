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
    failed_last = sorted(lines, key=lambda row: "error" in row)  # which have few keys
    columns = list(dict.fromkeys(key for row in failed_last for key in row))
    grid = [columns, *([finite(row.get(key)) for key in columns] for row in lines)]
    return _workbook(grid) if suffix == ".xlsx" else _csv(grid)


def _csv(grid: list[list[Any]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream).writerows([_never_a_formula(value) for value in row] for row in grid)
    text = stream.getvalue()
    # Excel needs the byte-order mark to read UTF-8, and some programs trip on it, so only use it where it matters.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _never_a_formula(value: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula. The apostrophe marks it as text."""
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def _workbook(grid: list[list[Any]]) -> bytes:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime(1980, 1, 1)})  # as the parts of its zip are dated, so runs repeat
        sheet, bold = workbook.add_worksheet("results"), workbook.add_format({"bold": True})
        for row, values in enumerate(grid):
            for column, value in enumerate(values):
                write = sheet.write_string if isinstance(value, str) else sheet.write
                write(row, column, value, bold if row == 0 else None)
        for column, name in enumerate(grid[0]):
            sheet.set_column(column, column, max(12, len(name) + 2))
        sheet.freeze_panes(1, 1)
    return content.getvalue()
