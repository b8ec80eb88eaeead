"""Tables whose suctions run along the header, as soil databases and pressure-plate sheets have them."""

import itertools
import re
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._core.types import Array
from ..._core.units import recognise, to_kilopascals
from ..cells.grid import ENOUGH_ROWS, Grid
from ..cells.numbers import has_two_numbers, is_missing, is_number, roughly
from ..cells.series import CLEAR_TREND, trend
from ..headers.meaning import interpret
from ..headers.parts import is_unit
from ..headers.vocabulary import plain
from .rows import is_summary

_FEWEST_SUCTIONS = 3  # two, such as field capacity and wilting point, make no curve
_TITLES = 30  # rows that may stand above the header: about a page, and few enough to search in every table
_NUMBER = r"(?P<number>-?\d+(?:[.,_]\d+)?(?:e[-+]?\d+)?|1/3|1/10)"
_UNIT = r"[khm]?pa|[cm]?bars?|atm|pf|psi[ag]?|[pk]sf|kgf?/cm2|(?:[cm]m|in) ?hg|[cm]?m|ft"
_LABELS = (
    re.compile(rf"(?<![a-z])(?P<unit>pf)[\s_=]*{_NUMBER}(?![\d/])"),
    re.compile(rf"(?<![\d.,/])(?<!\d-){_NUMBER}[\s_(\[]*(?P<unit>{_UNIT})(?![a-z\d/])"),
)


class _Label(NamedTuple):
    suction: float
    unit: str | None
    rest: str = ""
    """What else the header says, such as "theta (%)"."""


def _suction_labels(texts: list[str]) -> dict[int, _Label]:
    """The columns whose header is a suction with its unit, such as "33 kPa" or "theta_pF1.8"."""
    labels = {}
    for column, text in enumerate(map(plain, texts)):
        if found := next(filter(None, (spelling.search(text) for spelling in _LABELS)), None):
            above, _, below = re.sub("[,_]", ".", found["number"]).partition("/")
            rest = re.sub(r"[(\[]\s*[)\]]|^[)\]]", "", f"{text[: found.start()]}{text[found.end() :]}").strip(" _@")
            if interpret(rest).role in (None, "water", "suction"):
                labels[column] = _Label(float(above) / float(below or 1), recognise(found["unit"]), rest)
    return labels


def is_crosswise(header: list[str]) -> bool:
    return len(_suction_labels(header)) >= _FEWEST_SUCTIONS


def lengthwise(grid: Grid) -> tuple[Grid, int] | None:
    """The same table with its suctions down a column, and the row at which it starts. None for any other table."""
    for row in range(min(len(grid.rows) - 1, _TITLES)):
        texts = grid.texts(row)
        following = range(row + 1, len(grid.rows))[:3]
        below = next((grid.texts(later) for later in following if has_two_numbers(grid.rows[later])), [])
        if _has_suction_column(texts, below):
            return None
        for labels in (_suction_labels(texts), _labels_without_unit(texts)):
            if len(labels) >= _FEWEST_SUCTIONS and not _are_numbered_cores(grid, row, labels):
                return _long(grid, row, labels), row
        if has_two_numbers(texts):
            return _with_bare_numbers(grid, row, below)
    return None


def _are_numbered_cores(grid: Grid, at: int, labels: dict[int, _Label]) -> bool:
    """Under "Pc 1 (psi)" and "Pc 2 (psi)" stand pressures, which rise as a column of saturation falls."""
    headers = map(interpret, grid.texts(at))
    waters = [column for column, header in enumerate(headers) if header.role == "water" and column not in labels]
    if len(waters) != 1 or not all(interpret(label.rest).role == "suction" for label in labels.values()):
        return False

    def numbers(column: int) -> Array:
        return roughly([cell if is_number(cell) else None for cell in grid.column(column)[at + 1 :][:ENOUGH_ROWS]])

    return all(trend(numbers(column), numbers(waters[0])) < -CLEAR_TREND for column in labels)


def _labels_without_unit(texts: list[str]) -> dict[int, _Label]:
    """Such as theta_33. But theta_1, theta_2 and theta_3 are three samples."""
    labels = {}
    for column, text in enumerate(texts):
        found = re.fullmatch(rf"(?P<rest>\D+?)[\s_]*{_NUMBER}", plain(text))
        if found and "/" not in found["number"] and interpret(found["rest"]).role == "water":
            labels[column] = _Label(float(re.sub("[,_]", ".", found["number"])), None, found["rest"])
    steps = np.diff([abs(label.suction) for label in labels.values()])
    return labels if (steps > 0).all() and len(set(steps)) > 1 else {}


def _has_suction_column(texts: list[str], below: list[str]) -> bool:
    """Then labels such as "10 cm" or "50 kPa" name samples. A title over a row of suctions is no such column."""
    is_a_caption = len(set(filter(None, texts))) <= 2  # it is written once, or in each column
    is_title = is_a_caption and sum(map(is_number, below)) >= _FEWEST_SUCTIONS
    pairs = zip(texts, below, strict=False)
    return not is_title and any(
        is_number(cell) and interpret(text).role == "suction" and not _suction_labels([text]) for text, cell in pairs
    )


def _with_bare_numbers(grid: Grid, row: int, below: list[str]) -> tuple[Grid, int] | None:
    """A row of numbers is one of suctions if a label says so, or if they rise over rows of water that fall."""
    texts = grid.texts(row)
    columns = [column for column, text in enumerate(texts) if is_number(text)]
    above = grid.texts(row - 1) if row else []
    if len(columns) < _FEWEST_SUCTIONS or not columns[0] or len(set(filter(None, above[columns[0] :]))) > 1:
        return None
    corner = [interpret(text) for text in texts[: columns[0]]]
    if len(corner) == 1 and corner[0].role == "suction" and below and not is_number(below[0]):
        return _transposed(grid.with_rows(row, None)), row

    suctions = roughly([texts[column] for column in columns])
    water = roughly([below[column] for column in columns if column < len(below) and is_number(below[column])])
    named = [header for header in (*corner, *map(interpret, above)) if header.role == "suction"]
    is_a_curve = (np.diff(np.abs(suctions)) > 0).all() and len(water) >= 2 and water[0] > water[-1]
    if not is_a_curve or not (named or any(header.role == "name" for header in corner)):
        return None
    unit = next((header.unit for header in named if header.unit), None)
    labels = {column: _Label(suction, unit) for column, suction in zip(columns, suctions, strict=True)}
    return _long(grid, row, labels), row


def _transposed(grid: Grid) -> Grid:
    rows = list(itertools.zip_longest(*grid.rows))
    lines = range(grid.first_column + 1, grid.first_column + len(rows) + 1)
    return replace(grid, rows=rows, lines=lines, is_transposed=True, hidden_lines=frozenset(), first_column=0)


def _long(grid: Grid, at: int, labels: dict[int, _Label]) -> Grid:
    """A row for each measurement. The other columns are repeated, since they may name the samples."""
    texts = grid.texts(at)
    units = {label.unit for label in labels.values()}
    if len(units) > 1:
        labels = {
            column: _Label(abs(float(to_kilopascals(label.suction, str(label.unit)))), "kPa", label.rest)
            for column, label in labels.items()
        }
    unit = next(iter(labels.values())).unit
    others = [column for column, text in enumerate(texts) if column not in labels and _may_name_samples(text, column)]
    names = [texts[column] if interpret(texts[column]).role != "suction" else "" for column in others]
    header = [name or "sample" for name in names] or ["sample"]
    if all(interpret(name).role is None for name in header):
        header[0] = f"sample: {header[0]}"  # each row is a sample, whatever its first column is called

    rows: list[list[Any]] = [[*header, f"suction ({unit})" if unit else "suction", _water_header(grid, at, labels)]]
    lines = [grid.lines[at]]
    for row in range(at + 1, len(grid.rows)):
        line = grid.lines[row]
        name = [grid.column(column)[row] for column in others] or [f"{grid.row_word} {line}"]
        readings = {column: grid.column(column)[row] for column in labels}
        present = [[*name, labels[column].suction, cell] for column, cell in readings.items() if not is_missing(cell)]
        if not any(map(is_number, readings.values())) or any(map(is_summary, grid.texts(row)[:1])):
            present = [["# no curve"]] if any(grid.texts(row)) else []
        rows += present
        lines += [line] * len(present)
    return replace(grid, rows=rows, lines=lines, first_column=0)


def _may_name_samples(text: str, column: int) -> bool:
    role = interpret(text).role
    is_left = role is None and not _suction_labels([text]) and (bool(text) or column == 0)
    return is_left or role in ("name", "branch", "clay") or (role == "suction" and column == 0)


def _water_header(grid: Grid, at: int, labels: dict[int, _Label]) -> str:
    """From the labels, else from a title above them, and with the unit of a row of units below."""
    [(rest, _)] = Counter(label.rest for label in labels.values()).most_common(1)
    titles = [text for row in range(at) for text in grid.texts(row)] + grid.texts(at)[:1]
    named = (text for text in (rest, *reversed(titles)) if interpret(text).role == "water")
    header = next(named, "water content")
    under = "".join(grid.texts(at + 1)[min(labels) :][:1])
    unit = next((text for text in (rest, under) if text and not is_number(text) and is_unit(text)), "")
    if not unit and any(interpret(title).water_unit == "percent" for title in titles):
        unit = "%"  # as in "Water content (%) at a suction of (kPa)"
    return f"{header} ({unit.strip('()[]')})" if unit else header
