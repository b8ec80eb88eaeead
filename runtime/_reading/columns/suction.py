"""A table's columns as suctions in kPa."""

from typing import NamedTuple

import numpy as np

from ..._core.types import Array, Flags
from ..._core.units import UNITS, canonical, to_kilopascals
from ..._messages import Message
from ..cells.grid import runs, text_of
from ..headers.parts import stated_in_brackets
from ..headers.vocabulary import says
from . import conversions
from .questions import Answer, question
from .values import Values

_CONVERSIONS = {"humidity": conversions.from_humidity, "filter_paper": conversions.from_filter_paper}
_MOST_INSTRUMENTS = 12  # a column with more distinct words names something else
_LARGEST_LOGARITHM = 25  # e to this power is far beyond any suction, in any unit


class Suction(NamedTuple):
    kilopascals: Array
    """With their signs."""
    units: dict[int, str]
    """Of each column that was read as a suction."""
    notes: list[Message]
    """On what was converted."""
    is_total: Flags | None = None
    """Which rows are total suctions, where others are matric."""
    is_by_paper: Flags | None = None


class Suctions:
    """Each column is read once, though water and conductivity may both ask for it."""

    def __init__(self, values: Values) -> None:
        self.values, self._table = values, values.table
        self._read: dict[int, Suction] = {}

    def __getitem__(self, column: int) -> Suction:
        if column not in self._read:
            further = self._table.headers[column].continued_in
            self._read[column] = self._joined([column, *further]) if further else self._one(column)
        return self._read[column]

    def _joined(self, columns: list[int]) -> Suction:
        """Each row has its suction in just one of the columns."""
        parts = list(map(self._one, columns))
        stacked = np.array([_as_positive(part.kilopascals) for part in parts])
        source = np.argmax(~np.isnan(stacked), axis=0)
        headers = [self._table.headers[column] for column in columns]
        is_total = np.array([one.reading == "humidity" or says(one.text, "total") for one in headers])
        return Suction(
            kilopascals=np.choose(source, stacked),
            units={column: unit for part in parts for column, unit in part.units.items()},
            notes=list(dict.fromkeys(note for part in parts for note in part.notes)),
            is_total=is_total[source],
            is_by_paper=np.array([one.reading == "filter_paper" for one in headers])[source],
        )

    def _one(self, column: int) -> Suction:
        values, header = self.values, self._table.headers[column]
        if header.reading is None:
            unit = self._unit(column)
            suction, notes = conversions.for_air_and_water(values, column, self._in_kilopascals(column, unit))
            written = f"{header.logarithm} {unit}" if header.logarithm and unit != "pF" else unit
            return Suction(suction, {column: written}, notes, self._total_by_instrument())
        if values.options.fluid_tension is not None:
            raise values.grid.error(Message("reading_not_scaled", column=self._table.label(column)))
        if values.options.unit and not header.continued_in and header.role == "suction":
            values.warnings.append(Message("unit_of_reading_unused", column=self._table.label(column)))
        suction, note = _CONVERSIONS[header.reading](values, column)
        if header.reading == "humidity":
            return Suction(suction, {}, [note])
        return Suction(suction, {}, [note], self._total_by_instrument(), np.ones(len(suction), dtype=bool))

    def _unit(self, column: int) -> str:
        header, label, grid = self._table.headers[column], self._table.label(column), self.values.grid
        unit = canonical(self.values.options.unit) if self.values.options.unit else header.unit
        if header.unit == "log" and unit != "pF":
            answer = Answer({"unit": "pF"}, Message("answer_pf"))
            raise question(grid, Message("suction_is_logarithm", column=label, advice=None), [answer])
        if unit == "scaled":
            raise grid.error(Message("suction_is_scaled", column=label))
        if unit is None and (foreign := stated_in_brackets(header.text)):
            raise grid.error(Message("suction_unit_unknown", column=label, unit=foreign, units=list(UNITS)))
        if unit is None:
            answers = [Answer({"unit": one}, Message("answer_unit", unit=one)) for one in ("kPa", "pF")]
            cause = Message("suction_unit_not_stated", column=label, units=list(UNITS), advice=None)
            raise question(grid, cause, answers, joined_as="such_as")
        is_pf_already = (header.unit, header.logarithm, unit) == ("cm", "log10", "pF")
        if header.unit not in (None, "log", "scaled", unit) and not is_pf_already:
            self.values.warnings.append(Message("suction_unit_overruled", column=label, stated=header.unit, unit=unit))
        return unit

    def _in_kilopascals(self, column: int, unit: str) -> Array:
        written, logarithm = self.values.numbers(column), self._table.headers[column].logarithm
        can_be_heads = np.count_nonzero(written < 0) > np.count_nonzero(written > 0)
        numbers = written if can_be_heads else self.values.without_sentinels(written, column)
        if logarithm and unit != "pF":
            self.values.refuse(np.abs(numbers) > _LARGEST_LOGARITHM, "too_large_for_logarithm", column, written)
            numbers = np.exp(numbers) if logarithm == "ln" else 10.0**numbers
        suction = to_kilopascals(numbers, unit)
        self.values.refuse(np.isinf(suction), "suction_too_large_for_unit", column, written, unit=unit)
        return suction

    def _total_by_instrument(self) -> Flags | None:
        """From a column of words such as HYPROP and WP4C, or matric and total."""
        table, rows = self._table, self.values.rows
        for column, header in enumerate(table.headers):
            if header.role == "name" or table.is_numeric(column):
                continue
            if len(set(map(text_of, table.cells(column, rows[:: len(rows) // 500 + 1])))) > _MOST_INSTRUMENTS:
                continue
            firsts, lengths = runs(table.cells(column, rows))
            texts = list(map(text_of, firsts))
            total = {text for text in set(texts) if says(text, "total")}
            if total and any(says(text, "matric") for text in set(texts) - total):
                return np.repeat([text in total for text in texts], lengths)
        return None


def _as_positive(suction: Array) -> Array:
    """One instrument may give potentials and another suctions."""
    return -suction if np.count_nonzero(suction < 0) > np.count_nonzero(suction > 0) else suction
