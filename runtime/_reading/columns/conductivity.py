"""Read measured conductivity, and find the sample to which each curve belongs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import Conductivity, LeftOut, Sample
from ..._core.types import Array
from ..._core.units import RELATIVE, metres_per_second
from ..headers.meaning import Header, bare_name, interpret
from ..options import Options
from ..tables.table import Table
from . import sweeps
from .grouping import Groups
from .pairs import own_suctions, the_suction
from .values import Values


class Series(NamedTuple):
    """A column of conductivity, and the columns against which it was measured."""

    k: int
    suction: int | None
    water: int | None

    @property
    def columns(self) -> list[int]:
        return [column for column in (self.suction, self.water, self.k) if column is not None]


@dataclass(frozen=True)
class Curve:
    """One sample's conductivity, on its way to that sample."""

    conductivity: Conductivity
    where: str
    rows: LeftOut
    """What is lost if no sample takes it."""
    name: str | None
    """The sample's, where the table says."""
    hints: tuple[str, ...] = ()
    """Otherwise, names that may be the sample's: a title, a sheet, a file."""


def series(table: Table, options: Options) -> list[Series]:
    suctions, waters = (
        [column for column in table.with_role(role) if table.is_numeric(column)] for role in ("suction", "water")
    )
    if options.suction_column is not None and len(suctions) != 1:
        chosen = table.find_if_there(options.suction_column)
        suctions = suctions if chosen is None else sorted({*suctions, chosen})
    found = []
    for k in filter(table.is_numeric, table.with_role("conductivity")):
        if k - 1 in table.with_role("water_of_k"):
            found.append(Series(k, None, k - 1))
        elif suctions:
            suction = the_suction(table, own_suctions(table, k, suctions))
            beside = [water for water in waters if suction in own_suctions(table, water, suctions)]
            found.append(Series(k, suction, beside[0] if len(beside) == 1 else None))
        elif waters:
            found.append(Series(k, None, min(waters, key=lambda water: (water > k, abs(water - k)))))
    return sorted(found, key=lambda one: table.headers[one.k].unit == RELATIVE)  # an absolute one says more


def stated_unit(text: str) -> Header:
    """For --k-unit, which takes what a header would say: "cm/d", "log10 cm/d" or "relative"."""
    words = text.strip().split(maxsplit=1) if isinstance(text, str) else [""]
    logarithm, unit = words if len(words) == 2 and words[0] in ("log", "log10", "ln") else ("", str(text))
    header = interpret(f"{logarithm} Kr" if unit == RELATIVE else f"{logarithm} K ({unit})")
    if header.role != "conductivity" or header.unit is None:
        raise InputError(f"{text!r} is not a unit of conductivity, such as m/s, cm/d, 'log10 cm/d' or relative")
    return header


class Reader:
    """One series of a table."""

    def __init__(self, values: Values, one: Series, groups: Groups, weights: Array | None) -> None:
        self._groups, self._weights = groups, weights
        self._k, self._unit, written = _in_metres_per_second(values, one.k)
        self._suction = None if one.suction is None else values.suction(one.suction)[0]
        self._water = None if one.water is None else values.water(one.water, groups)[0]
        along = next(column for column in (self._suction, self._water) if column is not None)
        self.is_complete = ~np.isnan(self._k + along)
        against = values.table.label(one.columns[0])
        self.note = f"conductivity from {values.table.label(one.k)} {written}, against {against}"

    def by_group(self) -> Iterator[tuple[int, Conductivity]]:
        for number in range(len(self._groups.names)):
            own = self._groups.rows(number)
            if (rows := own[self.is_complete[own]]).size:
                suction = None if self._suction is None else sweeps.as_suctions(self._suction[rows])[0]
                water = None if self._water is None else self._water[rows]
                weights = None if self._weights is None else np.nan_to_num(self._weights[rows], nan=1.0)
                yield number, Conductivity(self._k[rows], self._unit, suction, water, weights)


def _in_metres_per_second(values: Values, column: int) -> tuple[Array, str | None, str]:
    """The values, their unit, and how they were written."""
    header, label = values.table.headers[column], values.table.label(column)
    unit, logarithm = header.unit, header.logarithm
    if values.options.k_unit:
        given = stated_unit(values.options.k_unit)
        if unit not in (None, given.unit):
            values.warnings.append(f"the header {label} says {unit}, but --k-unit {given.unit} was used")
        unit, logarithm = given.unit, given.logarithm or logarithm
    k = values.without_sentinels(values.numbers(column), column)
    if logarithm:
        with np.errstate(over="ignore"):
            k = np.exp(k) if logarithm == "ln" else 10.0**k
    elif np.count_nonzero(k < 0) > np.count_nonzero(~np.isnan(k)) / 2:
        raise values.grid.error(
            f"{label} is mostly negative; if it is a logarithm, give --k-unit 'log10 {unit or 'cm/d'}'"
        )
    written = f"as {logarithm} " if logarithm else ""
    if unit is None:
        return k, None, f"{written}in a unit that is not stated (see --k-unit)"
    if unit == RELATIVE:
        return k, unit, f"{written}relative to saturation"
    return k * metres_per_second(unit), "m/s", f"{written}in {unit}"


def attach(samples: dict[str, Sample], curves: Iterable[Curve]) -> list[Curve]:
    """Give each curve to its sample, in place, and return those that find none that is free."""
    curves = sorted(curves, key=lambda curve: curve.conductivity.suction is None)
    if not curves:
        return []
    owners = _owners(samples)
    is_one_soil = len({sample.specimen for sample in samples.values()}) == 1
    has_one_name = len({curve.name for curve in curves}) == 1
    left = []
    for curve in curves:
        names = [curve.name] if curve.name else list(curve.hints)
        keys = [*names, *(name.casefold() for name in names), *(f"bare {bare_name(name)}" for name in names)]
        owner = next((owners[key] for key in keys if owners.get(key)), None)
        if owner is None and is_one_soil and has_one_name and not curve.name:
            owner = owners[next(iter(samples.values())).specimen]
        if owner is None or samples[owner].conductivity is not None:
            left.append(curve)
        else:
            samples[owner] = replace(samples[owner], conductivity=curve.conductivity)
    return left


def _owners(samples: dict[str, Sample]) -> dict[str, str | None]:
    """By each way of writing its name, the sample, or None where several share it. A soil's name means its drying."""
    soils: dict[str, str] = {}
    for name, sample in sorted(samples.items(), key=lambda item: item[1].branch == "wetting"):
        soils.setdefault(sample.specimen, name)
    owners: dict[str, str | None] = {}
    for soil, name in soils.items():
        for key in {soil.casefold(), f"bare {bare_name(soil)}"} - {"bare "}:
            owners[key] = None if key in owners else name
    return owners | soils | {name: name for name in samples}
