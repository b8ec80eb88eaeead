"""A table's columns as suctions in kPa and water contents as fractions."""

import itertools
from collections.abc import Sequence

import numpy as np

from ..._core.samples import MOST_FRACTION, MOST_GRAVIMETRIC
from ..._core.types import Array
from ..._core.units import UNITS, canonical, to_kilopascals
from ..._messages import Message
from ..cells import numbers
from ..cells.grid import Percent, as_array
from ..options import Options
from ..tables.table import Table
from .grouping import Groups

_EVIDENCE = 5000  # plain cells searched for a decimal mark; with no limit, a column of whole numbers is slow


class Values:
    def __init__(
        self, table: Table, rows: Sequence[int], measured: list[int], options: Options, warnings: list[Message]
    ) -> None:
        self.table, self.grid, self.options, self.warnings = table, table.grid, options, warnings
        self.rows, self.measured = rows, measured
        self._places = as_array(rows)
        self._suctions: dict[int, tuple[Array, str]] = {}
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
        rows = itertools.chain(self.rows[:_EVIDENCE], self._not_plain(column))
        return numbers.decimal_mark(map(self.grid.column(column).__getitem__, rows))

    def _not_plain(self, column: int) -> list[int]:
        return self._places[np.isnan(self.grid.floats(column)[self._places])].tolist()

    def suction(self, column: int) -> tuple[Array, str]:
        """The values with their signs, and the unit that they were in."""
        if column in self._suctions:
            return self._suctions[column]
        stated, label = self.table.headers[column].unit, self.table.label(column)
        unit = canonical(self.options.unit) if self.options.unit else stated
        if stated == "log" and unit != "pF":
            raise self.grid.error(Message("suction_is_logarithm", column=label))
        if unit == "scaled":
            raise self.grid.error(Message("suction_is_scaled", column=label))
        if unit is None:
            raise self.grid.error(Message("suction_unit_not_stated", column=label, units=list(UNITS)))
        if stated not in (None, "log", "scaled", unit):
            self.warnings.append(Message("suction_unit_overruled", column=label, stated=stated, unit=unit))
        values = self.numbers(column)
        can_be_heads = np.count_nonzero(values < 0) > np.count_nonzero(values > 0)
        suction = to_kilopascals(values if can_be_heads else self.without_sentinels(values, column), unit)
        if (is_infinite := np.isinf(suction)).any():
            place = int(is_infinite.argmax())
            cause = Message("suction_too_large_for_unit", value=float(values[place]), column=label, unit=unit)
            raise self.grid.error(cause, self.rows[place])
        self._suctions[column] = suction, unit
        return suction, unit

    def water(self, column: int, groups: Groups, kind: str | None = None) -> tuple[Array, str | None, Message]:
        """The values, their kind and both in words. `kind` is what the header says."""
        values = self.without_sentinels(self.numbers(column), column)
        kind = self.options.kind or kind or self.options.expected_kind
        is_shown = self._shown_as_percent(column, values)
        plain = np.where(is_shown, np.nan, values)
        unit = self.options.water_unit or self._water_unit(column, plain, _typical(plain, groups), kind)
        if is_shown.any() and _typical(values, groups) > MOST_FRACTION and kind in ("volumetric", "saturation"):
            if self.options.water_unit is None:
                label, largest = self.table.label(column), float(np.nanmax(values))
                raise self.grid.error(Message("water_shown_too_large", column=label, largest=largest))
            is_shown[:] = False
        values = np.where(is_shown | (unit != "percent"), values, values / 100)
        is_percent = unit == "percent" or is_shown.any()
        if is_percent and _typical(values, groups) > MOST_FRACTION:
            kind = kind or "gravimetric"
        form = "water_as_percent" if is_percent else "water_as_fraction"
        return values, kind, Message(form, kind=kind or Message("assumed_volumetric"))

    def warn_if_negative(self, column: int, water: Array) -> None:
        if (water < 0).any():
            lowest = self.grid.numbered([self.rows[int(np.nanargmin(water))]])
            self.warnings.append(Message("negative_water_kept", column=self.table.label(column), rows=lowest))

    def _shown_as_percent(self, column: int, values: Array) -> np.ndarray:
        """A spreadsheet stores the cell that it shows as 41% as 0.41."""
        if self.grid.sheet is None:
            return np.zeros(len(values), dtype=bool)
        return np.array([isinstance(cell, Percent) for cell in self.table.cells(column, self.rows)])

    def _water_unit(self, column: int, values: Array, typical: float, kind: str | None) -> str:
        stated, label = self.table.headers[column].water_unit, self.table.label(column)
        texts = (cell for cell in self.table.cells(column, self._not_plain(column)) if isinstance(cell, str))
        with_sign = sum("%" in text.partition("#")[0] for text in texts)
        largest = float(np.fmax.reduce(values, initial=0))
        if 0 < with_sign < np.count_nonzero(~np.isnan(values)) and stated != "percent":
            raise self.grid.error(Message("some_percent_signs", column=label))
        if with_sign:
            return "percent"
        if stated == "per mille":
            raise self.grid.error(Message("water_in_thousandths", column=label))
        if stated == "percent":
            if 0 < largest <= MOST_FRACTION:
                raise self.grid.error(Message("too_small_for_percent", column=label, largest=largest))
            return stated
        if typical > (MOST_GRAVIMETRIC if kind == "gravimetric" else MOST_FRACTION):
            row = self.rows[int(np.nanargmax(values))]
            raise self.grid.error(Message("too_large_for_fraction", column=label, largest=largest), row)
        if stated is None and largest > MOST_FRACTION and kind == "gravimetric":
            self.warnings.append(Message("large_fraction_read", column=label, largest=largest))
        return "fraction"

    def without_sentinels(self, values: Array, column: int) -> Array:
        if (coded := np.isin(values, numbers.SENTINELS)).any():
            code = float(values[coded][0])
            self.warnings.append(Message("code_for_missing_value", value=code, column=self.table.label(column)))
        return np.where(coded, np.nan, values)


def _typical(values: Array, groups: Groups) -> float:
    """The median of the samples' largest values. One sample in the wrong unit then fails by itself, in the fit."""
    some = range(0, len(groups.names), len(groups.names) // 500 + 1)
    return float(np.median([np.fmax.reduce(values[groups.rows(number)], initial=0) for number in some]))
