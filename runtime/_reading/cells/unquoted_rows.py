"""The rows of a text with no quotes, kept as one list of cells. A list for each row would take most of the time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._core.types import Array, Indices
from .decimals import Bytes, decimals


@dataclass(frozen=True)
class UnquotedRows(Sequence[Any]):
    cells: list[str]
    starts: Indices
    """Of each row among the cells, and then the end of the last."""
    text: Bytes
    edges: Indices
    """Among those bytes, the place before each cell, and then the end of the last."""

    @classmethod
    def of(cls, text: str, delimiter: str) -> "UnquotedRows":
        """The delimiter is one of ASCII's."""
        raw = np.frombuffer(f"\n{text}\n".encode(errors="replace"), dtype=np.uint8)
        edges = np.flatnonzero((raw == ord(delimiter)) | (raw == ord("\n")))
        starts = np.flatnonzero(raw[edges] == ord("\n"))
        return cls(text.replace("\n", delimiter).split(delimiter), starts, raw, edges)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, place: Any) -> Any:
        rows = range(len(self))[place]
        if isinstance(rows, int):
            return self.cells[self.starts[rows] : self.starts[rows + 1]]
        if rows.step == 1:
            return replace(self, starts=self.starts[rows.start : max(rows.start, rows.stop) + 1])
        return [self[row] for row in rows]

    @cached_property
    def widths(self) -> Indices:
        return np.diff(self.starts)

    def column(self, place: int) -> list[Any]:
        widths = self.widths
        if len(widths) and widths.min() == widths.max() > place:
            return self.cells[self.starts[0] + place : self.starts[-1] : widths[0]]
        cells, places = self.cells, np.where(widths > place, self.starts[:-1] + place, -1)
        return [cells[at] if at >= 0 else None for at in places.tolist()]

    def decimals(self, place: int, mark: str) -> Array:
        """The column's simplest numbers, and NaN for every other cell."""
        is_there = self.widths > place
        cells = np.where(is_there, self.starts[:-1] + place, 0)
        return np.where(is_there, decimals(self.text, self.edges[cells] + 1, self.edges[cells + 1], mark), np.nan)
