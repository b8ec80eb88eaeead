"""Turn a table into samples in kPa and fractions, and say what was read."""

import itertools
from pathlib import PurePath
from typing import Any

import numpy as np

from .._fitting.samples import MOST_FRACTION
from .._units import canonical, to_kilopascals
from ..generated._model import Array
from . import columns, grouping, numbers
from .data import Dataset, Sample
from .grid import Grid, text_of
from .headers import interpret
from .options import Options
from .table import Table, locate
from .workbooks import HYPROP_SHEET

_SENTINELS = (-99, -999, -9999, -99.9, -999.9)
_MOST_GRAVIMETRIC = 10  # as a fraction: 1000%


def extract(grid: Grid, options: Options) -> Dataset:
    return _Extraction(locate(grid, options), options).dataset()


class _Extraction:
    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.grid, self.options = table, table.grid, options
        self.pairs = columns.choose(table, options)
        self.measured = list(dict.fromkeys(column for pair in self.pairs for column in (pair.suction, pair.water)))
        self.warnings: list[str] = []
        self.skipped: list[int] = []
        self.rows = [row for row in table.body if self._is_data(row)]
        if not self.rows:
            raise self.grid.error("no row has a suction and a water content")
        evidence = (cell for column in self.measured for cell in table.cells(column, self.rows))
        self.mark = numbers.decimal_mark(evidence) or ("." if self.grid.delimiter in (",", None) else None)

    def dataset(self) -> Dataset:
        table, options = self.table, self.options
        extras = self._extra_columns()
        suctions = {pair.suction: self._suction(pair.suction) for pair in self.pairs}
        used = {*self.measured, *(column for role, column in extras.items() if role != "clay")}
        first = suctions[self.pairs[0].suction][0]
        groups, naming = grouping.group(table, self.rows, first, used, options, self.warnings)
        if not naming:
            self._require_one_block()
        extra = {role: self._numbers(column) for role, column in extras.items()}

        samples: dict[str, Sample] = {}
        incomplete = np.zeros(len(self.rows), dtype=bool)
        described = []
        for pair in self.pairs:
            suction, (water, kind, description) = suctions[pair.suction][0], self._water(pair.water, groups)
            described.append(description)
            complete = ~np.isnan(suction + water)
            incomplete |= ~complete
            for group in groups:
                rows = group.rows[complete[group.rows]]
                specimen = (
                    "/".join([*group.name, *([pair.name] if pair.name else [])]) or PurePath(self.grid.source).stem
                )
                name = f"{specimen}/{group.branch}" if group.branch else specimen
                while name in samples:
                    name += "'"
                samples[name] = self._sample(suction[rows], water[rows], kind, rows, extra, group.branch, specimen)
        self._require_one_sign(samples)
        pooled = [name for name, one in samples.items() if grouping.restarts(one.suction)]
        if pooled and options.sample_columns is None:
            self.warnings.append(
                f"in {len(pooled)} sample(s), such as {pooled[0]}, the suctions run through their range more than "
                "once; the rows were pooled, so if they are several curves, add a sample or branch column"
            )

        points = sum(len(one.water) for one in samples.values())
        units = ", ".join(dict.fromkeys(unit for _, unit in suctions.values()))
        waters = table.listing([pair.water for pair in self.pairs])
        parts = [
            f"read {points} points in {len(samples)} sample(s){f' named by {table.listing(naming)}' if naming else ''}",
            f"suction from {table.listing(list(suctions))} in {units}",
            f"water content from {waters} as {', '.join(dict.fromkeys(described))}",
            *(f"{role.replace('_', ' ')} from {table.label(column)}" for role, column in extras.items()),
            "decimal commas" if self.mark == "," else "",
            f"text taken as {self.grid.encoding} (see --encoding)" if self.grid.encoding else "",
            self._left_out([row for row, gap in zip(self.rows, incomplete, strict=True) if gap]),
        ]
        note = f"{self.grid.where}: {'; '.join(filter(None, parts))}"
        return Dataset(samples, [note], [f"{self.grid.where}: {warning}" for warning in self.warnings])

    def _is_data(self, row: int) -> bool:
        """Leave out comments and rows of text, and refuse a row whose cells may have shifted."""
        cells, width = self.grid.rows[row], len(self.table.headers)
        first = cells[0].lstrip() if isinstance(cells[0], str) else ""
        # A sample may be called #1.
        is_comment = (
            first.startswith("#")
            and (0 in self.measured or first[1:2] in ("", " ", "#"))
            and not numbers.is_missing(first)
        )
        present = [
            cells[column] for column in self.measured if column < len(cells) and not numbers.is_missing(cells[column])
        ]
        is_text = bool(present) and not any(map(numbers.is_number, present))
        is_summary = first.lower().rstrip(":") in ("total", "sum", "mean", "average")
        if is_comment or is_text or is_summary or (not present and sum(map(bool, map(text_of, cells))) < 2):
            self.skipped.append(row)
            return False
        if self.grid.delimiter == " " and len(cells) < width:
            self.skipped.append(row)  # which of its cells is missing cannot be told
            return False
        if len(cells) > width and self.grid.delimiter in (",", " ") and any(map(numbers.is_number, cells[width:])):
            raise self.grid.error(
                f"the row has {len(cells)} cells and the table {width} columns; put quotes round a number that has a "
                "comma or a name that has the delimiter",
                row,
            )
        return True

    def _require_one_block(self) -> None:
        for row in (row for row in self.skipped if self.rows[0] < row < self.rows[-1]):
            texts = [text_of(cell) for cell in self.grid.rows[row]]
            if (
                not texts[0].startswith("#")
                and not any(map(numbers.is_number, texts))
                and not all(map(numbers.is_missing, texts))
            ):
                self.warnings.append(
                    f"the rows above and below the text on {self.grid.row_word} {self.grid.lines[row]} were pooled"
                )
            if sum(interpret(text).role in ("suction", "water") for text in texts) >= 2:
                raise self.grid.error(
                    "a second table starts here; add a column that names the samples, or split the file", row
                )

    def _extra_columns(self) -> dict[str, int]:
        table, options = self.table, self.options
        found = {role: columns.with_role(table, role) for role in ("void_ratio", "clay")}
        if (self.grid.sheet or "").startswith(HYPROP_SHEET):
            found["weights"] = next(
                (n for n, header in enumerate(table.headers) if header.text.startswith("Weight")), None
            )
        extras = {
            role: column
            for role, column in found.items()
            if column is not None and column not in self.measured and table.is_numeric(column)
        }
        for role, wanted in (("weights", options.weight_column), ("void_ratio", options.void_ratio_column)):
            if wanted is not None:
                extras[role] = table.find(wanted, "the column")
        return extras

    def _numbers(self, column: int) -> Array:
        cells = self.table.cells(column, self.rows)
        try:
            return numbers.parse(cells, self.options.decimal or numbers.decimal_mark(cells) or self.mark)
        except numbers.NumberError as error:
            raise self.grid.error(f"in {self.table.label(column)}, {error}", self.rows[error.index]) from None

    def _suction(self, column: int) -> tuple[Array, str]:
        stated, label = self.table.headers[column].unit, self.table.label(column)
        unit = canonical(self.options.unit) if self.options.unit else stated
        if stated == "log" and unit != "pF":
            raise self.grid.error(f"{label} seems to be a logarithm; if it is log10 of centimetres, give --unit pF")
        if unit is None:
            raise self.grid.error(
                f"the unit of the suction in {label} is not stated; give it with --unit, such as --unit kPa"
            )
        if stated not in (None, "log", unit):
            self.warnings.append(f"the header {label} says {stated}, but --unit {unit} was used")
        for row in self.skipped:
            [cell] = self.table.cells(column, [row])
            header = interpret(text_of(cell))
            if (
                row < self.rows[-1]
                and header.role == "suction"
                and header.unit not in (None, stated)
                and not header.text.startswith("#")
            ):
                raise self.grid.error("a second header changes the unit of suction; split the file", row)
        return to_kilopascals(self._numbers(column), unit), unit

    def _water(self, column: int, groups: list[grouping.Group]) -> tuple[Array, str | None, str]:
        header, label, options = self.table.headers[column], self.table.label(column), self.options
        values = self._numbers(column)
        if (coded := np.isin(values, _SENTINELS)).any():
            self.warnings.append(f"{values[coded][0]:g} in {label} was taken to mean a missing value")
            values[coded] = np.nan
        signs = (
            {
                cell.rstrip().endswith("%")
                for cell in self.table.cells(column, self.rows)
                if isinstance(cell, str) and numbers.is_number(cell)
            }
            if self._has_percent_signs(column)
            else set()
        )
        stated = "percent" if signs == {True} else header.water_unit
        unit, kind = options.water_unit or stated, options.kind or header.kind or options.expected_kind
        largest = np.fmax.reduce(values, initial=-np.inf)
        typical = np.median([np.fmax.reduce(values[group.rows], initial=0) for group in groups])
        if len(signs) > 1 and unit != "percent":
            raise self.grid.error(f"some values in {label} have a % sign and some do not")
        if unit == "percent":
            if 0 < largest <= 1 and not options.water_unit and not signs:
                raise self.grid.error(
                    f"{label} says percent, but no value is above 1; give --water-unit fraction or percent"
                )
            values = values / 100
            kind = kind or ("gravimetric" if typical > 100 * MOST_FRACTION else None)
        elif typical > (_MOST_GRAVIMETRIC if kind == "gravimetric" else MOST_FRACTION) and not options.water_unit:
            raise self.grid.error(
                f"{label} reaches {largest:g}, too much for a fraction; give --water-unit percent, or --water-kind "
                "gravimetric if it is the mass of water over that of dry soil",
                self.rows[int(np.nanargmax(values))],
            )
        elif unit is None and largest > MOST_FRACTION and kind == "gravimetric":
            self.warnings.append(f"{label} reaches {largest:g} and was read as a fraction; see --water-unit")
        if (values < 0).any():
            line = self.grid.lines[self.rows[int(np.nanargmin(values))]]
            self.warnings.append(f"{label} is negative on {self.grid.row_word} {line}; it was kept")
        return values, kind, f"{kind or 'volumetric (assumed)'}, {'in percent' if unit == 'percent' else 'a fraction'}"

    def _has_percent_signs(self, column: int) -> bool:
        return any(isinstance(cell, str) and "%" in cell for cell in self.table.cells(column, self.rows))

    def _sample(
        self,
        suction: Array,
        water: Array,
        kind: str | None,
        rows: Any,
        extra: dict[str, Array],
        branch: str | None,
        specimen: str,
    ) -> Sample:
        clays = np.unique(extra["clay"][rows][~np.isnan(extra["clay"][rows])]) if "clay" in extra else np.empty(0)
        return Sample(
            suction=suction if (suction > 0).any() else np.abs(suction),
            water=water,
            kind=kind,
            weights=np.nan_to_num(extra["weights"][rows], nan=1.0) if "weights" in extra else None,
            void_ratio=extra["void_ratio"][rows] if "void_ratio" in extra else None,
            branch=branch,
            specimen=specimen,
            clay=float(clays[0]) if len(clays) == 1 else None,
        )

    def _require_one_sign(self, samples: dict[str, Sample]) -> None:
        """Among good samples, one with mixed signs keeps them, so that it alone fails."""
        mixed = [name for name, sample in samples.items() if (sample.suction < 0).any()]
        cause = "the suctions have mixed signs; write them all as suctions or all as negative heads"
        if len(mixed) == len(samples):
            values = self._numbers(self.pairs[0].suction)
            odd = values < 0 if (values < 0).sum() <= (values > 0).sum() else values > 0
            raise self.grid.error(f"{cause}, or give --unit pF if they are", self.rows[int(odd.argmax())])
        self.warnings += [f"in sample {name}, {cause}" for name in mixed]

    def _left_out(self, incomplete: list[int]) -> str:
        parts = []
        for rows, reason in ((incomplete, "with a missing value"), (self.skipped, "of text, comment or too few cells")):
            lines = ", ".join(str(self.grid.lines[row]) for row in itertools.islice(rows, 8)) + (
                ", ..." if len(rows) > 8 else ""
            )
            parts += [f"{len(rows)} row(s) {reason} ({self.grid.row_word} {lines})"] if rows else []
        return f"left out {' and '.join(parts)}" if parts else "no row left out"
