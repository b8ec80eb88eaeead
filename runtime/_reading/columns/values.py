"""A table's columns as suctions in kPa and water contents as fractions."""

import itertools
from collections.abc import Sequence

import numpy as np

from ..._core.samples import MOST_FRACTION, MOST_GRAVIMETRIC
from ..._core.types import Array
from ..._core.units import UNITS, canonical, to_kilopascals
from ..cells import numbers
from ..cells.grid import Percent, as_array
from ..cells.ledger import numbered
from ..options import Options
from ..tables.table import Table
from .grouping import Groups

_EVIDENCE = 5000  # cells of a column in which a decimal mark is looked for, besides those that are not plain


class Values:
    def __init__(
        self, table: Table, rows: Sequence[int], measured: list[int], options: Options, warnings: list[str]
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
            raise self.grid.error(f"in {self.table.label(column)}, {error}", rows[error.index]) from None
        return values

    def _own_mark(self, column: int) -> str | None:
        rows = itertools.chain(self.rows[:_EVIDENCE], self._not_plain(column))
        return numbers.decimal_mark(map(self.grid.column(column).__getitem__, rows))

    def _not_plain(self, column: int) -> list[int]:
        return self._places[np.isnan(self.grid.floats(column)[self._places])].tolist()

    def suction(self, column: int) -> tuple[Array, str]:
        """The values with their signs, and the unit that they were in."""
        if column not in self._suctions:
            self._suctions[column] = self._suction(column)
        return self._suctions[column]

    def _suction(self, column: int) -> tuple[Array, str]:
        stated, label = self.table.headers[column].unit, self.table.label(column)
        unit = canonical(self.options.unit) if self.options.unit else stated
        if stated == "log" and unit != "pF":
            raise self.grid.error(f"{label} seems to be a logarithm; if it is log10 of centimetres, give --unit pF")
        if unit == "scaled":
            raise self.grid.error(f"{label} seems to have a scale factor; give the resulting unit with --unit")
        if unit is None:
            raise self.grid.error(
                f"the unit of the suction in {label} is not stated, or is none of {', '.join(UNITS)}; if it is one "
                "of those, give it with --unit, such as --unit kPa"
            )
        if stated not in (None, "log", "scaled", unit):
            self.warnings.append(f"the header {label} says {stated}, but --unit {unit} was used")
        values = self.numbers(column)
        can_be_heads = np.count_nonzero(values < 0) > np.count_nonzero(values > 0)
        suction = to_kilopascals(values if can_be_heads else self.without_sentinels(values, column), unit)
        if (is_infinite := np.isinf(suction)).any():
            place = int(is_infinite.argmax())
            raise self.grid.error(f"{values[place]:g} in {label} is too large for {unit}; see --unit", self.rows[place])
        return suction, unit

    def water(self, column: int, groups: Groups, kind: str | None = None) -> tuple[Array, str | None, str]:
        """The values, their kind and both in words. `kind` is what the header says."""
        values = self.without_sentinels(self.numbers(column), column)
        kind = self.options.kind or kind or self.options.expected_kind
        is_shown = self._shown_as_percent(column, values)
        plain = np.where(is_shown, np.nan, values)
        unit = self.options.water_unit or self._water_unit(column, plain, _typical(plain, groups), kind)
        if is_shown.any() and _typical(values, groups) > MOST_FRACTION and kind in ("volumetric", "saturation"):
            if self.options.water_unit is None:
                raise self.grid.error(
                    f"{self.table.label(column)} is shown as up to {np.nanmax(values):.0%}; if {np.nanmax(values):g}% "
                    "is meant, give --water-unit percent"
                )
            is_shown[:] = False
        values = np.where(is_shown | (unit != "percent"), values, values / 100)
        is_percent = unit == "percent" or is_shown.any()
        if is_percent and _typical(values, groups) > MOST_FRACTION:
            kind = kind or "gravimetric"
        return values, kind, f"{kind or 'volumetric (assumed)'}, {'in percent' if is_percent else 'a fraction'}"

    def warn_if_negative(self, column: int, water: Array) -> None:
        if (water < 0).any():
            place = numbered(self.grid, [self.rows[int(np.nanargmin(water))]])
            self.warnings.append(f"{self.table.label(column)} is negative on {place}; it was kept")

    def _shown_as_percent(self, column: int, values: Array) -> np.ndarray:
        """A spreadsheet stores the cell that it shows as 41% as 0.41."""
        if self.grid.sheet is None:
            return np.zeros(len(values), dtype=bool)
        return np.array([isinstance(cell, Percent) for cell in self.table.cells(column, self.rows)])

    def _water_unit(self, column: int, values: Array, typical: float, kind: str | None) -> str:
        stated, label = self.table.headers[column].water_unit, self.table.label(column)
        texts = (cell for cell in self.table.cells(column, self._not_plain(column)) if isinstance(cell, str))
        with_sign = sum("%" in text.partition("#")[0] for text in texts)
        signs = {True, with_sign >= np.count_nonzero(~np.isnan(values))} if with_sign else set()
        largest = np.fmax.reduce(values, initial=0)
        if len(signs) > 1 and stated != "percent":
            raise self.grid.error(f"some values in {label} have a % sign and some do not; give --water-unit")
        if signs:
            return "percent"
        if stated == "per mille":
            raise self.grid.error(f"{label} is in thousandths; convert it to a fraction or to percent")
        if stated == "percent":
            if 0 < largest <= MOST_FRACTION:
                raise self.grid.error(
                    f"{label} says percent, but reaches only {largest:g}; give --water-unit fraction or percent"
                )
            return stated
        if typical > (MOST_GRAVIMETRIC if kind == "gravimetric" else MOST_FRACTION):
            raise self.grid.error(
                f"{label} was taken for water content, and {largest:g} is too much for a fraction; give --water-unit "
                "percent, --water-kind gravimetric or another --water-column",
                self.rows[int(np.nanargmax(values))],
            )
        if stated is None and largest > MOST_FRACTION and kind == "gravimetric":
            self.warnings.append(f"{label} reaches {largest:g} and was read as a fraction; see --water-unit")
        return "fraction"

    def without_sentinels(self, values: Array, column: int) -> Array:
        if (coded := np.isin(values, numbers.SENTINELS)).any():
            self.warnings.append(
                f"{values[coded][0]:g} in {self.table.label(column)} was taken to mean a missing value"
            )
        return np.where(coded, np.nan, values)


def _typical(values: Array, groups: Groups) -> float:
    """The median of the samples' largest values. One sample in the wrong unit then fails by itself, in the fit."""
    some = range(0, len(groups.names), len(groups.names) // 500 + 1)
    return float(np.median([np.fmax.reduce(values[groups.rows(number)], initial=0) for number in some]))
