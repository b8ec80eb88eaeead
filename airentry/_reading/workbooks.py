"""xlsx, xls and ods workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from .._core.errors import InputError
from .grid import MAX_UNPACKED_BYTES, Grid, require_size

HYPROP_SHEET = "Evaluation-Retention"  # the measured points; the Fitting-* sheets have the same headers

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PERCENT_FORMAT = re.compile(rb'<xf [^>]*numFmtId="(9|10)"[^>]*xfId|formatCode="[^"]*[0#] ?%"|value-type="percentage"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br=["\']([A-Z]{1,3})(\d+)["\'][^>]*(?<!/)>')


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _COMPOUND))


def read_sheets(raw: bytes, source: str, wanted: str | int | None) -> Iterator[Grid]:
    """The wanted sheet, or else a HYPROP workbook's measured points, or else every sheet."""
    from python_calamine import CalamineWorkbook

    with _damage_explained(source):
        if raw.startswith(_ZIP):
            _require_small(raw, source)
        percent_format = raw.startswith(_ZIP) and _shows_percentages(raw)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    names = workbook.sheet_names
    if wanted is None:
        chosen = [name for name in names if name.startswith(HYPROP_SHEET)] or names
    else:
        chosen = [name for name in names if name.casefold() == str(wanted).casefold()]
        chosen = chosen or [name for number, name in enumerate(names, 1) if str(number) == str(wanted)]
    if not chosen:
        raise InputError(f"{source}: there is no sheet '{wanted}'; --sheet takes one of {', '.join(names)}")
    for name in chosen:
        with _damage_explained(source):
            sheet = workbook.get_sheet_by_name(name)
            require_size(source, sheet.height, sheet.height * sheet.width)
            rows = sheet.to_python(skip_empty_area=False)
        yield Grid(source, rows, range(1, len(rows) + 1), sheet=name, percent_format=percent_format)


@contextmanager
def _damage_explained(source: str) -> Iterator[None]:
    from python_calamine import CalamineError

    try:
        yield
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise InputError(
            f"{source}: the workbook is damaged, protected by a password or of another kind ({error})"
        ) from None


def _shows_percentages(raw: bytes) -> bool:
    """The parser does not give the cells' formats, so look in the workbook's styles."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        for name in {"xl/styles.xml", "content.xml"}.intersection(archive.namelist()):
            with archive.open(name) as member:
                if _PERCENT_FORMAT.search(member.read(1 << 22)):
                    return True
    return False


def _require_small(raw: bytes, source: str) -> None:
    """The parser allocates a sheet's whole rectangle, so one far-off cell in a tiny file could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{source}: the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB"
            )
        for name in (name for name in archive.namelist() if name.endswith(".xml")):
            height, letters, tail = 0, b"A", b""
            with archive.open(name) as member:
                while piece := member.read(1 << 22):
                    cells, tail = _FILLED_CELL.findall(tail + piece), piece[-200:]
                    height = max(height, max((int(row) for _, row in cells), default=0))
                    letters = max({letters, *(column for column, _ in cells)}, key=lambda column: (len(column), column))
            width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
            require_size(source, height, height * width)
