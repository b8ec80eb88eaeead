"""The rows of a text with no quotes, kept as one list of cells. A list for each row would take most of the time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._core.types import Indices


@dataclass(frozen=True)
class UnquotedRows(Sequence[Any]):
    cells: list[str]
    starts: Indices
    """Of each row among the cells, and then the end of the last."""
    has_underscores: bool

    @classmethod
    def of(cls, text: str, delimiter: str) -> "UnquotedRows":
        """The delimiter is one of ASCII's."""
        others = bytes(set(range(256)) - {ord(delimiter), ord("\n")})
        breaks = np.frombuffer(text.encode(errors="replace").translate(None, others), dtype=np.uint8)
        starts = np.concatenate([[0], np.flatnonzero(breaks == ord("\n")) + 1, [len(breaks) + 1]])
        return cls(text.replace("\n", delimiter).split(delimiter), starts, "_" in text)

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
