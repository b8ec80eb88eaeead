"""xlsx, xls and ods workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from ..._core.errors import InputError
from ..._messages import Message
from ..cells.grid import MAX_UNPACKED_BYTES, Grid, Percent, require_size
from . import cell_formats

HYPROP_SHEET = "Evaluation-Retention"  # the measured points; the Fitting-* sheets have the same headers
_HYPROP_MEASURED = (HYPROP_SHEET, "Evaluation-Conductivity K(pF")

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br=["\']([A-Z]{1,3})(\d+)["\'][^>]*(?<!/)>')


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _COMPOUND))


class Workbook:
    def __init__(self, raw: bytes, source: str) -> None:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        self._raw, self._source = raw, source
        self.warnings: list[Message] = []
        with _damage_explained("damaged_workbook", source):
            if raw.startswith(_ZIP):
                _require_small(raw, source)
            self._values = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        self.names = self._values.sheet_names
        self._hidden = {one.name for one in self._values.sheets_metadata if one.visible != SheetVisibleEnum.Visible}

    def chosen(self, wanted: str | int | None) -> list[str]:
        """The wanted sheet, or else a HYPROP workbook's measurements, or else every sheet."""
        if wanted is None:
            is_hyprop = any(name.startswith(HYPROP_SHEET) for name in self.names)
            return [name for name in self.names if not is_hyprop or name.startswith(_HYPROP_MEASURED)]
        chosen = [name for name in self.names if name.casefold() == str(wanted).casefold()]
        chosen = chosen or [name for number, name in enumerate(self.names, 1) if str(number) == str(wanted)]
        if not chosen:
            raise InputError.of("no_such_sheet", place=self._source, wanted=str(wanted), sheets=self.names)
        return chosen

    def sheet(self, name: str) -> Grid:
        place = Message("sheet_of_file", file=self._source, sheet=name)
        with _damage_explained("unreadable_cell", place):
            sheet = self._values.get_sheet_by_name(name)
            require_size(self._source, sheet.height, sheet.height * sheet.width)
            rows: list[list] = sheet.to_python(skip_empty_area=False)
        shown = self._shown(name, rows, place) if rows else cell_formats.Formats()
        for row, column in shown.percent:
            if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) in (int, float):
                rows[row][column] = Percent(rows[row][column])
        hidden_lines = frozenset(row + 1 for row in shown.hidden_rows)
        lines = range(1, len(rows) + 1)
        return Grid(self._source, rows, lines, sheet=name, is_hidden=name in self._hidden, hidden_lines=hidden_lines)

    def _shown(self, name: str, rows: list[list], place: Message) -> cell_formats.Formats:
        """The values are still of use where their formats cannot be read."""
        try:
            with _damage_explained("unreadable_cell_formats", place):
                return self._formats.of(name, len(rows), len(rows[0]))
        except InputError as error:
            self.warnings.append(error.message)
            return cell_formats.Formats()

    @cached_property
    def _formats(self) -> cell_formats.Zipped | cell_formats.Compound:
        return cell_formats.Zipped(self._raw) if self._raw.startswith(_ZIP) else cell_formats.Compound(self._raw)


@contextmanager
def _damage_explained(kind: str, place: str) -> Iterator[None]:
    """The libraries fail in many ways of their own, and a panic in Rust is not even an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise InputError.of(kind, place=place, detail=str(error)[:200] or type(error).__name__) from None


def _require_small(raw: bytes, source: str) -> None:
    """The parser allocates a sheet's whole rectangle, so one far-off cell in a tiny file could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError.of("workbook_too_large", place=source, megabytes=MAX_UNPACKED_BYTES // 10**6)
        for name in (name for name in archive.namelist() if name.endswith(".xml")):
            height, letters, tail = 0, b"A", b""
            with archive.open(name) as member:
                while piece := member.read(1 << 22):
                    cells, tail = _FILLED_CELL.findall(tail + piece), piece[-200:]
                    height = max(height, max((int(row) for _, row in cells), default=0))
                    letters = max({letters, *(column for column, _ in cells)}, key=lambda column: (len(column), column))
            require_size(source, height, height * cell_formats.column_number(letters.decode()))
