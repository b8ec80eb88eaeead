"""A table's columns as suctions in kPa and water contents as fractions."""

import numpy as np

from .._core.samples import MOST_FRACTION, MOST_GRAVIMETRIC
from .._core.types import Array, Indices
from .._core.units import canonical, to_kilopascals
from . import numbers
from .options import Options
from .rows import numbered
from .table import Table

_SENTINELS = (-99, -999, -9999, -99.9, -999.9)


class Values:
    def __init__(
        self, table: Table, rows: list[int], measured: list[int], options: Options, warnings: list[str]
    ) -> None:
        self.table, self.grid, self.rows, self.options, self.warnings = table, table.grid, rows, options, warnings
        evidence = numbers.decimal_mark(cell for column in measured for cell in table.cells(column, rows))
        self.mark = options.decimal or evidence or ("." if self.grid.delimiter in (",", None) else None)

    def numbers(self, column: int) -> Array:
        cells = self.table.cells(column, self.rows)
        try:
            return numbers.parse(cells, self.options.decimal or numbers.decimal_mark(cells) or self.mark)
        except numbers.NumberError as error:
            raise self.grid.error(f"in {self.table.label(column)}, {error}", self.rows[error.index]) from None

    def suction(self, column: int) -> tuple[Array, str]:
        """The values with their signs, and the unit that they were in."""
        stated, label = self.table.headers[column].unit, self.table.label(column)
        unit = canonical(self.options.unit) if self.options.unit else stated
        if stated == "log" and unit != "pF":
            raise self.grid.error(f"{label} seems to be a logarithm; if it is log10 of centimetres, give --unit pF")
        if unit == "scaled":
            raise self.grid.error(f"{label} seems to have a scale factor; give the resulting unit with --unit")
        if unit is None:
            raise self.grid.error(
                f"the unit of the suction in {label} is not stated; give it with --unit, such as --unit kPa"
            )
        if stated not in (None, "log", "scaled", unit):
            self.warnings.append(f"the header {label} says {stated}, but --unit {unit} was used")
        values = self.numbers(column)
        return to_kilopascals(self._without_sentinels(values, column) if (values > 0).any() else values, unit), unit

    def water(self, column: int, samples: list[Indices]) -> tuple[Array, str | None, str]:
        """The values, their kind and both in words."""
        header, label, options = self.table.headers[column], self.table.label(column), self.options
        values = self._without_sentinels(self.numbers(column), column)
        kind = options.kind or header.kind or options.expected_kind
        # One sample in the wrong unit fails by itself, in the fit.
        typical = np.median([np.fmax.reduce(values[rows], initial=0) for rows in samples])
        unit = options.water_unit or self._water_unit(column, values, typical, kind)
        if unit == "percent":
            values = values / 100
            kind = kind or ("gravimetric" if typical > 100 * MOST_FRACTION else None)
        if (values < 0).any():
            self.warnings.append(
                f"{label} is negative on {numbered(self.table, [self.rows[int(np.nanargmin(values))]])}; it was kept"
            )
        return values, kind, f"{kind or 'volumetric (assumed)'}, {'in percent' if unit == 'percent' else 'a fraction'}"

    def _water_unit(self, column: int, values: Array, typical: float, kind: str | None) -> str:
        stated, label = self.table.headers[column].water_unit, self.table.label(column)
        texts = [cell for cell in self.table.cells(column, self.rows) if isinstance(cell, str)]
        signs = (
            {text.rstrip().endswith("%") for text in texts if numbers.is_number(text)}
            if "%" in "".join(texts)
            else set()
        )
        largest = np.fmax.reduce(values, initial=0)
        if len(signs) > 1 and stated != "percent":
            raise self.grid.error(f"some values in {label} have a % sign and some do not; give --water-unit")
        if signs:
            return "percent"
        if stated == "per mille":
            raise self.grid.error(f"{label} is in thousandths; convert it to a fraction or to percent")
        if stated == "percent":
            # A spreadsheet stores the cell that it shows as 41% as 0.41.
            if self.grid.percent_format and largest <= MOST_FRACTION:
                return "fraction"
            if 0 < largest <= (MOST_GRAVIMETRIC if self.grid.percent_format else MOST_FRACTION):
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

    def _without_sentinels(self, values: Array, column: int) -> Array:
        if (coded := np.isin(values, _SENTINELS)).any():
            self.warnings.append(
                f"{values[coded][0]:g} in {self.table.label(column)} was taken to mean a missing value"
            )
        return np.where(coded, np.nan, values)
