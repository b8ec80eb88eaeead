"""A shrinkage test: a column of gravimetric water content beside one of void ratio, with no suction."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import InputError
from .._core.types import Array
from .._messages import Message
from .cells import numbers
from .cells.grid import ENOUGH_ROWS, Grid, Percent
from .headers.meaning import Header, interpret
from .sheets.sources import bytes_of, name_of
from .sheets.text import read_text
from .sheets.workbooks import Workbook, is_workbook


class ShrinkageTest(NamedTuple):
    water: Array
    """As a fraction."""
    void_ratio: Array
    note: Message
    """What was read."""


def read_shrinkage_test(source: Any) -> ShrinkageTest:
    name = name_of(source)
    found = [test for grid in _grids(bytes_of(source, name), name) for test in _tests_in(grid)]
    if len(found) != 1:
        raise InputError.of("several_shrinkage_tests" if found else "no_shrinkage_test", place=name)
    return found[0]


def _grids(raw: bytes, name: str) -> list[Grid]:
    if not is_workbook(raw):
        return [read_text(raw, name, None)]
    workbook = Workbook(raw, name)
    return [workbook.sheet(sheet) for sheet in workbook.chosen(None)]


def _tests_in(grid: Grid) -> Iterator[ShrinkageTest]:
    """One for each pair of such headers in a row. A volumetric column is passed over."""
    for row in range(min(len(grid.rows), ENOUGH_ROWS)):
        headers = list(map(interpret, grid.texts(row)))
        of_water = [
            place for place, own in enumerate(headers) if own.role == "water" and own.kind in (None, "gravimetric")
        ]
        of_voids = [place for place, own in enumerate(headers) if own.role == "void_ratio"]
        for water in of_water:
            for voids in of_voids:
                yield _below(grid, row, headers, water, voids)


def _below(grid: Grid, row: int, headers: list[Header], of_water: int, of_voids: int) -> ShrinkageTest:
    cells = {place: grid.column(place) for place in (of_water, of_voids)}
    rows = [
        own
        for own in range(row + 1, len(grid.rows))
        if any(numbers.is_number(column[own]) for column in cells.values())
    ]
    water, void_ratio = (_numbers(grid, rows, [column[own] for own in rows]) for column in cells.values())

    stated = headers[of_water].water_unit
    is_stored_as_fraction = any(isinstance(cell, Percent) for cell in cells[of_water])
    # Where no unit is stated, physics decides: as a fraction, w is below e even when the pores are full.
    is_percent = stated == "percent" if stated else bool(np.any(water > void_ratio))
    is_percent &= not is_stored_as_fraction
    note = Message(
        "shrinkage_test_read",
        place=grid.where,
        count=int(np.count_nonzero(~np.isnan(water + void_ratio))),
        water=headers[of_water].text,
        unit="percent" if is_percent else "a fraction",
        void_ratio=headers[of_voids].text,
    )
    return ShrinkageTest(water / 100 if is_percent else water, void_ratio, note)


def _numbers(grid: Grid, rows: list[int], cells: list[Any]) -> Array:
    try:
        return numbers.parse(cells, numbers.decimal_mark(cells) or ".")
    except numbers.NumberError as error:
        _, text, place = error.args
        raise grid.error(Message("shrinkage_cell_unreadable", text=text), rows[place]) from None
