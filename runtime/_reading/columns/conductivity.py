"""The columns of measured conductivity, what each was measured against, and its values in m/s."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import Conductivity
from ..._core.types import Array
from ..._core.units import RELATIVE, metres_per_second
from ..._messages import Message
from ..headers.meaning import Header, interpret
from ..options import Options
from ..tables.table import Table
from . import sweeps, water
from .along import own_suctions, the_suction
from .grouping import Groups
from .suction import Suctions
from .values import Values


class Series(NamedTuple):
    """A column of conductivity, and the columns against which it was measured."""

    k: int
    suction: int | None
    water: int | None

    @property
    def columns(self) -> list[int]:
        return [column for column in (self.suction, self.water, self.k) if column is not None]


def series(table: Table, options: Options) -> list[Series]:
    suctions = list(filter(table.is_numeric, table.with_role("suction")))
    waters = list(filter(table.is_numeric, table.with_role("water")))
    if len(suctions) != 1:
        chosen = map(table.find_if_there, options.suction_column)
        suctions = sorted({*suctions, *(column for column in chosen if column is not None)})
    found = []
    for k in filter(table.is_numeric, table.with_role("conductivity")):
        if own_water := [column for column in table.with_role("water_of_k") if abs(column - k) == 1]:
            found.append(Series(k, None, own_water[0]))
        elif suctions:
            suction = the_suction(table, own_suctions(table, k, suctions))
            beside = [column for column in waters if suction in own_suctions(table, column, suctions)]
            found.append(Series(k, suction, beside[0] if len(beside) == 1 else None))
        elif waters:
            found.append(Series(k, None, min(waters, key=lambda column: (column > k, abs(column - k)))))
    return sorted(found, key=lambda one: table.headers[one.k].unit == RELATIVE)  # an absolute one says more


def stated_unit(text: str) -> Header:
    """For the option `k_unit`, which takes what a header would say: "cm/d", "log10 cm/d" or "relative"."""
    words = text.strip().split(maxsplit=1) if isinstance(text, str) else [""]
    logarithm, unit = words if len(words) == 2 and words[0] in ("log", "log10", "ln") else ("", str(text))
    header = interpret(f"{logarithm} Kr" if unit == RELATIVE else f"{logarithm} K ({unit})")
    if header.role != "conductivity" or header.unit is None:
        raise InputError.of("unknown_k_column_unit", unit=text)
    return header


class Measurements:
    """The values of one series."""

    def __init__(self, suctions: Suctions, one: Series, groups: Groups, weights: Array | None) -> None:
        values = suctions.values
        self._groups, self._weights = groups, weights
        self._k, self._unit, written = _in_metres_per_second(values, one.k)
        self._suction = None if one.suction is None else suctions[one.suction].kilopascals
        self._water = None if one.water is None else water.read(values, one.water, groups).fractions
        along = next(column for column in (self._suction, self._water) if column is not None)
        self.is_complete = ~np.isnan(self._k + along)
        against = values.table.label(one.columns[0])
        self.note = Message("k_read", column=values.table.label(one.k), written=written, against=against)

    def by_group(self) -> Iterator[tuple[int, Conductivity]]:
        for number in range(len(self._groups.names)):
            own = self._groups.rows(number)
            if (rows := own[self.is_complete[own]]).size:
                suction = None if self._suction is None else sweeps.as_suctions(self._suction[rows])[0]
                content = None if self._water is None else self._water[rows]
                weights = None if self._weights is None else np.nan_to_num(self._weights[rows], nan=1.0)
                yield number, Conductivity(self._k[rows], self._unit, suction, content, weights)


def _in_metres_per_second(values: Values, column: int) -> tuple[Array, str | None, Message]:
    """The values, their unit, and how they were written."""
    header, label = values.table.headers[column], values.table.label(column)
    unit, logarithm = header.unit, header.logarithm
    if values.options.k_unit:
        given = stated_unit(values.options.k_unit)
        if unit not in (None, given.unit):
            values.warnings.append(Message("k_unit_overruled", column=label, stated=unit, unit=given.unit))
        unit, logarithm = given.unit, given.logarithm or logarithm
    k = values.without_sentinels(values.numbers(column), column)
    if logarithm:
        with np.errstate(over="ignore"):
            k = np.exp(k) if logarithm == "ln" else 10.0**k
    elif np.count_nonzero(k < 0) > np.count_nonzero(~np.isnan(k)) / 2:
        raise values.grid.error(Message("k_mostly_negative", column=label, unit=unit or "cm/d"))
    if unit is None or unit == RELATIVE:
        written = Message("k_relative_to_saturation" if unit else "k_in_unstated_unit")
    else:
        k, unit, written = k * metres_per_second(unit), "m/s", Message("k_in_unit", unit=unit)
    return k, unit, Message("k_as_logarithm", logarithm=logarithm, unit=written) if logarithm else written
