"""Find the tables of a sheet, which may lie side by side or one under another. Every cell goes to exactly one."""

import itertools
from collections.abc import Iterator

import numpy as np

from ..cells.grid import Grid, text_of
from ..cells.numbers import is_missing, is_number
from ..cells.series import is_a_reading
from ..headers.meaning import MEASURED, interpret
from .appearance import could_be_water
from .crosswise import is_crosswise

_NEAR = 4  # rows from a header to its first numbers, which leaves room for units, names and a blank row
_SHORT = 300  # rows, in which every cell can be looked at with no delay that one would notice


def tables(grid: Grid) -> list[Grid]:
    """A header that is merely repeated, as on each page of a long table, starts no new one."""
    parts = _side_by_side(grid)
    if len(parts) == 1:
        parts = _cut(grid, [start for start, is_repeat in _starts(grid) if not is_repeat] or _end_of_water(grid))
    return parts if len(parts) == 1 else [table for part in parts for table in tables(part)]


def at_every_header(grid: Grid) -> list[Grid]:
    return _cut(grid, [start for start, _ in _starts(grid)])


def _cut(grid: Grid, starts: list[int]) -> list[Grid]:
    if not starts:
        return [grid]
    return [grid.with_rows(start, end) for start, end in itertools.pairwise([0, *starts, len(grid.rows)])]


def _starts(grid: Grid) -> Iterator[tuple[int, bool]]:
    """Where each table after the first begins, with its titles, and whether it only repeats the header before it."""
    previous: list[str] = []
    last = -1
    for row in _headers(grid):
        texts = grid.texts(row)
        numbers_above = next((above for above in range(row - 1, last, -1) if _is_data(grid, above)), None)
        if numbers_above is not None and _starts_a_table(grid, row, numbers_above):
            start = row
            while start - 1 > numbers_above and _is_title(grid.texts(start - 1)):
                start -= 1
            has_title = any(any(grid.texts(above)) for above in range(start, row))
            yield start, texts == previous and not has_title
            previous, last = texts, row
        elif numbers_above is None and (not previous or any(interpret(text).role == "suction" for text in texts)):
            previous, last = texts, row


def _end_of_water(grid: Grid) -> list[int]:
    """Where a blank line, and no header, parts water contents from something else, such as conductivities."""
    if len(grid.rows) > _SHORT:
        return []
    runs = itertools.groupby(range(len(grid.rows)), key=lambda row: any(grid.texts(row)))
    blocks = [[row for row in rows if _is_data(grid, row)] for is_filled, rows in runs if is_filled]
    blocks = [rows for rows in blocks if len(rows) >= 3 and _numeric(grid, rows[0]) == {0, 1}]
    suction, values = abs(grid.floats(0)), grid.floats(1)
    for before, after in itertools.pairwise(blocks):
        starts_again = np.fmin.reduce(suction[after]) < np.median(suction[before])
        if starts_again and could_be_water(values[before]) and not could_be_water(values[after]):
            return [after[0]]
    return []


def _headers(grid: Grid) -> Iterator[int]:
    """Rows of labels that have numbers below them. Only after a suction or a name may a label be a number."""
    for row in range(len(grid.rows)) if len(grid.rows) < 20 * _SHORT else grid.unusual:
        texts = [text for text in grid.texts(row) if not is_missing(text)]
        if len(texts) < 2 or is_number(texts[0]):
            continue
        has_numbers = any(map(is_number, texts))
        if has_numbers and (interpret(texts[0]).role != "suction" or any(map(str.isdigit, texts[0]))):
            continue
        following = range(row + 1, min(row + 1 + _NEAR, len(grid.rows)))
        if any(_is_data(grid, below) for below in following) and (not has_numbers or _heads_numbers(grid, row)):
            yield row


def _heads_numbers(grid: Grid, row: int) -> bool:
    """Tell a header whose samples have numbers for names from a row of data whose sample is called H1 or Head."""
    if is_a_reading(grid.texts(row), [grid.texts(near) for near in range(len(grid.rows))[max(row - 9, 0) : row + 10]]):
        return False
    place = next(place for place, text in enumerate(grid.texts(row)) if text)
    return is_number(grid.column(place)[row + 1]) or bool(interpret(grid.texts(row)[place]).unit)


def _starts_a_table(grid: Grid, row: int, numbers_above: int) -> bool:
    """A remark amid the data does not."""
    texts = grid.texts(row)
    roles = [interpret(text).role for text in texts if text]
    if sum(role in MEASURED for role in roles) >= 2 or is_crosswise(texts):
        return True
    below = next(below for below in range(row + 1, len(grid.rows)) if _is_data(grid, below))
    labelled = {column for column, text in enumerate(texts) if not is_missing(text)}
    if texts[0].startswith("#") or len(labelled & _numeric(grid, below)) < 2:
        return False
    is_set_off = row - 1 > numbers_above
    has_new_shape = _numeric(grid, below) != _numeric(grid, numbers_above)
    return is_set_off or has_new_shape or any(role not in (None, "name", "branch") for role in roles)


def _numeric(grid: Grid, row: int) -> set[int]:
    return {column for column, cell in enumerate(grid.rows[row]) if is_number(cell)}


def _is_data(grid: Grid, row: int) -> bool:
    is_comment = text_of(next(iter(grid.rows[row]), "")).startswith("# ")
    return not is_comment and len(_numeric(grid, row)) >= 2


def _is_title(texts: list[str]) -> bool:
    filled = [text for text in texts if text]
    return not any(map(is_number, filled)) or (len(filled) <= 2 and not is_number(filled[0]))


def _side_by_side(grid: Grid) -> list[Grid]:
    """Cut at those blank columns that are more than a margin within one table."""
    gaps = _blank_columns(grid)
    edges = [0, *(gap + 1 for gap in gaps if gap + 1 not in gaps)]
    if len(edges) == 1:
        return [grid]
    blocks = [_Block(grid.with_columns(start, end)) for start, end in zip(edges, [*edges[1:], None], strict=True)]
    headed = [(start, block) for start, block in zip(edges, blocks, strict=True) if block.headers]
    cuts = [start for (_, left), (start, right) in itertools.pairwise(headed) if right.stands_apart_from(left)]
    if not cuts:
        return [grid]
    return [grid.with_columns(start, end) for start, end in zip([0, *cuts], [*cuts, None], strict=True)]


class _Block:
    """The columns between two blank ones."""

    def __init__(self, grid: Grid) -> None:
        rows = list(_headers(grid))
        self.headers = [row for row in rows if row - 1 not in rows]  # a row of units belongs to the header above it
        self.texts = grid.texts(self.headers[0]) if rows else []
        self.roles = [interpret(text).role for text in self.texts]
        self._below = next((row for row in grid.rows[rows[0] + 1 :] if any(map(is_number, row))), []) if rows else []

    def stands_apart_from(self, left: "_Block") -> bool:
        """Pairs of columns under one row of headers are one wide table, unless each has its own names."""
        if self.headers != left.headers or len(self.headers) > 1:
            return True
        if is_crosswise(self.texts) or is_crosswise(left.texts):
            return True
        is_k_by_water = {"water", "conductivity"} <= set(self.roles) and "suction" not in self.roles
        return "suction" in left.roles and (is_k_by_water or ("suction" in self.roles and self._has_names()))

    def _has_names(self) -> bool:
        cells = zip(self.roles, self._below, strict=False)
        return any(
            role in ("name", "branch") or (role is None and not is_missing(cell) and not is_number(cell))
            for role, cell in cells
        )


def _blank_columns(grid: Grid) -> list[int]:
    """A title, alone in its row, may stand in one."""

    def is_blank(place: int, rows: range) -> bool:
        cells = ((row, grid.rows[row][place]) for row in rows if place < len(grid.rows[row]))
        return not any(cell != "" and text_of(cell) and sum(map(bool, grid.texts(row))) > 1 for row, cell in cells)

    every = range(len(grid.rows))
    width = max(map(len, grid.rows[:_SHORT]), default=0)
    return [place for place in range(width - 1) if is_blank(place, every[:_SHORT]) and is_blank(place, every)]
