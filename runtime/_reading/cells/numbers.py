"""Cells as numbers, in whichever way the file writes them."""

import itertools
import numbers
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ..._core.types import Array

_SIGNS_FOR_NOTHING = "- -- --- – — . ? *"
_WORDS_FOR_NOTHING = "na n/a n.a. n.a nan nd n.d. n/d null none missing <na> k.a."
_SPREADSHEET_ERRORS = "#n/a #nv #div/0! #value! #num! #ref!"
MISSING = {"", *f"{_SIGNS_FOR_NOTHING} {_WORDS_FOR_NOTHING} {_SPREADSHEET_ERRORS}".split()}
SENTINELS = (-99, -999, -9999, -99.9, -999.9)
"""Numbers that stand for a missing value."""

_FULL_WIDTH = {chr(ord(sign) + 0xFEE0): sign for sign in "0123456789.,+-%eE"}
_SPACES = dict.fromkeys("\xa0\u202f\u2009’'", " ")
_TIDY = str.maketrans(_FULL_WIDTH | _SPACES | {"−": "-", "–": "-", "\u200b": None})
_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_WRITTEN_WITH = {
    mark: re.compile(rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+){_EXPONENT}")
    for mark, group in (".,", ",.")
}


class NumberError(ValueError):
    """Its arguments are the kind of the message, the cell's text, and the cell's place among those given."""


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(_marks(_tidy(cell)))
    return isinstance(cell, numbers.Real) and not isinstance(cell, bool) and cell == cell


def has_two_numbers(cells: Iterable[Any]) -> bool:
    """As a row of data has."""
    return sum(map(is_number, cells)) >= 2


def has_percent_sign(cell: Any) -> bool:
    return isinstance(cell, str) and "%" in cell.translate(_TIDY).partition("#")[0]


def is_missing(cell: Any) -> bool:
    return cell.strip().lower() in MISSING if isinstance(cell, str) else cell is None or cell != cell


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The mark of the first number that can be read only one way. 1,500 can be read in two."""
    for cell in cells:
        may_have_mark = isinstance(cell, str) and ("." in cell or "," in cell or not cell.isascii())
        if may_have_mark and len(marks := _marks(_tidy(cell))) == 1:
            return marks[0]
    return None


def plain(cells: Sequence[Any], mark: str) -> Array:
    """Quickly, those that are floats or are written as Python writes one, but with this `mark`. NaN for the rest."""
    if mark == "." and len(cells) > 1:
        with suppress(TypeError, ValueError):
            if "_" not in "".join(cells[1:]):  # Python reads 1_0 as ten
                first = _plain_one(cells[0], mark)  # a header, perhaps
                rest = map(float, itertools.islice(cells, 1, None))
                return _finite(np.fromiter(itertools.chain([first], rest), float, len(cells)))
    return _finite(np.array([_plain_one(cell, mark) for cell in cells], dtype=float))


def _plain_one(cell: Any, mark: str) -> float:
    try:
        if not isinstance(cell, str):
            return float(cell) if isinstance(cell, float) or type(cell) is int else np.nan
        if "_" in cell or (mark == "," and "." in cell):
            return np.nan
        return float(cell if mark == "." else cell.replace(",", "."))
    except (ValueError, OverflowError):
        return np.nan


def _finite(values: Array) -> Array:
    return np.where(np.isinf(values), np.nan, values)


def parse(cells: Sequence[Any], mark: str | None) -> Array:
    """The cells as floats, with NaN for a missing value. `mark` decides where a number can be read in two ways."""
    return np.array([_parse_one(cell, mark, index) for index, cell in enumerate(cells)], dtype=float)


def roughly(cells: Sequence[Any]) -> Array:
    """For a first look, with the decimal mark guessed. All are NaN if one cannot be read."""
    try:
        return parse(cells, decimal_mark(cells) or ".")
    except NumberError:
        return np.full(len(cells), np.nan)


def _parse_one(cell: Any, mark: str | None, index: int) -> float:
    if is_missing(cell):
        return np.nan
    if not is_number(cell):
        raise NumberError("cell_not_a_number", str(cell)[:40], index)
    if isinstance(cell, str):
        text = _tidy(cell)
        marks = _marks(text)
        if len(marks) == 1:
            mark = marks[0]
        elif mark is None and ("." in text or "," in text):
            raise NumberError("unclear_decimal_mark", str(cell), index)
        text = text.replace(".", "").replace(",", ".") if mark == "," else text.replace(",", "")
        cell = text.replace(" ", "").lower().replace("d", "e")
    if np.isinf(value := float(cell)):
        raise NumberError("cell_infinite", str(cell), index)
    return value


def _tidy(text: str) -> str:
    """Without a percent sign, or a comment after it."""
    return text.translate(_TIDY).partition(" # ")[0].partition(" !")[0].strip().removesuffix("%").rstrip()


def _marks(text: str) -> list[str]:
    """The decimal marks under which the text is a number."""
    return [mark for mark, pattern in _WRITTEN_WITH.items() if len(text) < 400 and pattern.fullmatch(text)]
