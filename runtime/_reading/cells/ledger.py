"""The account of what was not used."""

from collections.abc import Sequence

import numpy as np

from ..._core.samples import LeftOut
from .grid import Grid

_MOST_RUNS = 8  # in a message; `Dataset.left_out` has them all


def left_out(grid: Grid, rows: Sequence[int], reason: str) -> list[LeftOut]:
    """An entry for these rows, if there are any."""
    lines = tuple(dict.fromkeys(grid.lines[row] for row in rows))
    return [LeftOut(grid.source, grid.sheet, lines, reason)] if lines else []


def numbered(grid: Grid, rows: Sequence[int]) -> str:
    return in_words(grid, [grid.lines[row] for row in rows])


def in_words(grid: Grid, lines: Sequence[int]) -> str:
    """Such as "line 2, 5-9"."""
    distinct = np.unique(lines)
    runs = np.split(distinct, np.flatnonzero(np.diff(distinct) != 1)[:_MOST_RUNS] + 1)
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs[:_MOST_RUNS]]
    return f"{grid.row_word} {', '.join(texts)}{', ...' if len(runs) > _MOST_RUNS else ''}"
