"""A table's columns as numbers, in the rows that are data."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core.types import Array, Flags
from ..._messages import Message
from ..cells import numbers
from ..cells.grid import as_array
from ..options import Options
from ..tables.table import Table

_EVIDENCE = 5000  # plain cells searched for a decimal mark; with no limit, a column of whole numbers is slow


class Values:
    def __init__(
        self, table: Table, rows: Sequence[int], measured: list[int], options: Options, warnings: list[Message]
    ) -> None:
        self.table, self.grid, self.options, self.warnings = table, table.grid, options, warnings
        self.rows, self.measured = rows, measured
        self._places = as_array(rows)
        evidence = next(filter(None, map(self._own_mark, measured)), None)
        self.mark = options.decimal or evidence or ("." if self.grid.delimiter in (",", None) else None)

    def numbers(self, column: int) -> Array:
        mark = self.options.decimal or self._own_mark(column) or self.mark
        values = self.grid.floats(column, mark)[self._places] if mark else np.full(len(self.rows), np.nan)
        doubtful = np.flatnonzero(np.isnan(values))
        rows = self._places[doubtful].tolist()
        try:
            values[doubtful] = numbers.parse(self.table.cells(column, rows), mark)
        except numbers.NumberError as error:
            kind, cell, place = error.args
            raise self.grid.error(Message(kind, column=self.table.label(column), cell=cell), rows[place]) from None
        return values

    def _own_mark(self, column: int) -> str | None:
        rows = itertools.chain(self.rows[:_EVIDENCE], self.not_plain(column))
        return numbers.decimal_mark(map(self.grid.column(column).__getitem__, rows))

    def not_plain(self, column: int) -> list[int]:
        """The rows whose cell needs a closer look."""
        return self.rows_where(np.isnan(self.grid.floats(column)[self._places]))

    def rows_where(self, flags: Flags) -> list[int]:
        return self._places[flags].tolist()

    def without_sentinels(self, values: Array, column: int) -> Array:
        if (coded := np.isin(values, numbers.SENTINELS)).any():
            code = float(values[coded][0])
            self.warnings.append(Message("code_for_missing_value", value=code, column=self.table.label(column)))
        return np.where(coded, np.nan, values)

    def refuse(self, is_wrong: Flags, kind: str, column: int, written: Array, **further: Any) -> None:
        """Raise an error of this kind for the first wrong row, if there is one."""
        if is_wrong.any():
            place = int(is_wrong.argmax())
            cause = Message(kind, value=float(written[place]), column=self.table.label(column), **further)
            raise self.grid.error(cause, self.rows[place])
