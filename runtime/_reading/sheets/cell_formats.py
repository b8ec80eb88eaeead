"""What a workbook shows and its values do not: which cells are percentages, and which rows are hidden."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

_BUILT_IN_PERCENT = ("9", "10")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')  # a % in these is only shown, and scales nothing
_CELL_NAME = re.compile(r"([A-Z]+)(\d+)")


@dataclass
class Formats:
    """Of one sheet. Rows and columns count from 0."""

    percent: list[tuple[int, int]] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)


class Zipped:
    """An xlsx or ods workbook."""

    def __init__(self, raw: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(raw))

    def of(self, sheet: str, height: int, width: int) -> Formats:
        if "content.xml" in self._archive.namelist():
            return self._of_ods(sheet, height, width)
        return self._of_xlsx(sheet) if "xl/workbook.xml" in self._archive.namelist() else Formats()

    def _of_xlsx(self, sheet: str) -> Formats:
        formats, row = Formats(), -1
        if not self._percent_styles and b"hidden=" not in self._archive.read(self._members[sheet]):
            return formats
        for element in self._each(self._members[sheet], "row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            if element.get("hidden") in ("1", "true"):
                formats.hidden_rows.append(row)
            for cell in element:
                name = _CELL_NAME.fullmatch(cell.get("r", ""))
                column = column_number(name[1]) - 1 if name else column + 1
                if cell.get("s", "0") in self._percent_styles:
                    formats.percent.append((row, column))
        return formats

    @cached_property
    def _members(self) -> dict[str, str]:
        """The file of each sheet."""
        links = {
            link.get("Id"): link.get("Target") for link in self._each("xl/_rels/workbook.xml.rels", "Relationship")
        }
        targets = {
            sheet.get("name"): links[_attribute(sheet, "id")] for sheet in self._each("xl/workbook.xml", "sheet")
        }
        return {name: posixpath.normpath(posixpath.join("/xl", target))[1:] for name, target in targets.items()}

    @cached_property
    def _percent_styles(self) -> set[str]:
        if "xl/styles.xml" not in self._archive.namelist():
            return set()
        styles = ElementTree.fromstring(self._archive.read("xl/styles.xml"))
        codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/*")}
        codes = dict.fromkeys(_BUILT_IN_PERCENT, "0%") | codes
        used = enumerate(styles.iterfind("{*}cellXfs/*"))
        return {str(number) for number, style in used if _is_percent(codes.get(style.get("numFmtId"), ""))}

    def _of_ods(self, sheet: str, height: int, width: int) -> Formats:
        formats = Formats()
        for table in self._each("content.xml", "table"):
            if _attribute(table, "name") != sheet:
                continue
            for rows, row in _repeated(table.iterfind(".//{*}table-row"), "number-rows-repeated", height):
                formats.hidden_rows += rows if _attribute(row, "visibility") in ("collapse", "filter") else []
                for columns, cell in _repeated(iter(row), "number-columns-repeated", width):
                    if _attribute(cell, "value-type") == "percentage":
                        formats.percent += [(place, column) for place in rows for column in columns]
        return formats

    def _each(self, member: str, tag: str) -> Iterator[Any]:
        with self._archive.open(member) as file:
            for _, element in ElementTree.iterparse(file):
                if element.tag.rpartition("}")[2] == tag:
                    yield element
                    element.clear()


class Compound:
    """An xls workbook."""

    def __init__(self, raw: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=raw,
            formatting_info=True,
            on_demand=True,
            logfile=io.StringIO(),
            ignore_workbook_corruption=True,
        )

    def of(self, sheet: str, height: int, width: int) -> Formats:
        book, cells = self._book, self._book.sheet_by_name(sheet)
        codes = {key: form.format_str or "" for key, form in book.format_map.items()}
        styles = {style.xf_index for style in book.xf_list if _is_percent(codes.get(style.format_key, ""))}
        places = ((row, column) for row in range(min(cells.nrows, height)) for column in range(min(cells.ncols, width)))
        return Formats(
            percent=[place for place in places if cells.cell_xf_index(*place) in styles],
            hidden_rows=[row for row, about in cells.rowinfo_map.items() if about.hidden],
        )


def column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _is_percent(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


def _attribute(element: Any, name: str) -> Any:
    """In whichever namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), None)


def _repeated(elements: Iterator[Any], attribute: str, limit: int) -> Iterator[tuple[range, Any]]:
    """Each with the places that it stands for, as far as the sheet has values."""
    start = 0
    for element in elements:
        end = start + int(_attribute(element, attribute) or 1)
        yield range(start, min(end, limit)), element
        start = end
