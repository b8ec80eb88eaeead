"""Decide which columns hold the measurements: by their headers, and where those are only names, by their values."""

import re
from dataclasses import dataclass

import numpy as np

from .headers import branch_in
from .options import Options
from .table import Table


@dataclass(frozen=True)
class Pair:
    """The columns of one series. In a wide table it has a name."""

    suction: int
    water: int
    name: str | None = None

    @property
    def branch(self) -> str | None:
        return branch_in(self.name or "")


def choose(table: Table, options: Options, warnings: list[str]) -> list[Pair]:
    waters = [table.find(wanted, "--water-column") for wanted in options.water_columns]
    named = [*(options.sample_columns or ()), options.weight_column, options.void_ratio_column]
    spoken_for = waters + [table.find(wanted, "the column") for wanted in named if wanted is not None]
    numeric = [column for column in range(len(table.headers)) if column not in spoken_for and table.is_numeric(column)]

    if options.suction_column is not None:
        suctions = [table.find(options.suction_column, "--suction-column")]
    else:
        suctions = _suctions(table, numeric, waters)
    waters = waters or _waters(
        table, [column for column in numeric if column not in suctions], suctions, options, warnings
    )

    if len(suctions) == len(waters) > 1 and sorted(suctions + waters)[::2] in (suctions, waters):
        pairs = list(zip(suctions, waters, strict=True))
    elif len(suctions) == 1 or table.same_suctions(suctions):
        pairs = [(min(suctions, key=lambda column: table.headers[column].unit == "pF"), water) for water in waters]
    else:
        raise table.grid.error(f"{table.listing(suctions)} could each be the suction; choose with --suction-column")
    if len(pairs) == 1:
        return [Pair(*pairs[0])]
    return [Pair(suction, water, _series_name(table, suction, water, waters)) for suction, water in pairs]


def with_role(table: Table, role: str) -> int | None:
    """The column, if there is just one."""
    found = [column for column, header in enumerate(table.headers) if header.role == role]
    return found[0] if len(found) == 1 else None


def _with_role(table: Table, columns: list[int], role: str) -> list[int]:
    found = [column for column in columns if table.headers[column].role == role]
    return [column for column in found if not table.headers[column].weak] or found


def _suctions(table: Table, numeric: list[int], waters: list[int]) -> list[int]:
    if sum(
        bool(re.search(r"\d\s*(kpa|bar|cm)|^[\d.]+$|^pf\s*\d", one.text.lower())) for one in table.headers
    ) >= 4 and not any(one.role == "suction" and not re.search(r"\d", one.text) for one in table.headers):
        raise table.grid.error("the suctions run along the header; transpose the table, so that they run down a column")
    found = _with_role(table, numeric, "suction")
    plain = [column for column in numeric if table.headers[column].role is None]
    if not found and len(plain) + len(waters or _with_role(table, numeric, "water")) == 2:
        found = plain[:1]
    # A suction column of text, such as "10 kPa", gets its own message when it is read.
    found = found or _with_role(table, list(range(len(table.headers))), "suction")[:1]
    if not found:
        raise table.grid.error(
            f"no header names the suction; give --suction-column and --water-column, from {table.listing()}"
        )
    return found


def _waters(table: Table, columns: list[int], suctions: list[int], options: Options, warnings: list[str]) -> list[int]:
    headers = table.headers
    curves = [column for column in columns if _falls(table, column, suctions)]
    found = [column for column in columns if headers[column].role == "water"]
    found = [column for column in found if column in curves] or found  # not theta_s beside theta
    unknown = [column for column in curves if headers[column].role is None]

    if not all(headers[column].weak for column in found):
        if alike := [column for column in unknown if _alike(table, column, found[0])]:
            warnings.append(
                f"{table.listing(alike)} went unused; if water content is there too, give --water-column for each"
            )
        return _of_one_kind(table, found, options)
    if found and found[0] in curves and not any(_alike(table, column, found[0]) for column in unknown):
        return _of_one_kind(table, found, options)

    # No header says what it holds, so they are the names of samples, whatever words they have.
    plain = [column for column in columns if headers[column].role is None]
    anchor = next(iter(unknown or found or curves), None)
    series = [column for column in columns if column in unknown or (column in curves and _alike(table, column, anchor))]
    series += [column for column in plain if column not in series and series and _alike(table, column, anchor)]
    series = sorted(series) if unknown or len(series) > 1 else found or plain
    if not series:
        raise table.grid.error(
            f"no column of numbers is headed as water content; give --water-column, from {table.listing()}"
        )
    if len(series) > len(suctions) and not all(headers[column].text for column in series):
        raise table.grid.error(f"there is no header to tell {table.listing(series)} apart; give --water-column")
    if len(series) > 1 and (unused := [column for column in columns if column not in series]):
        warnings.append(f"{table.listing(unused)} went unused; to choose the samples, give --water-column for each")
    return series


def _falls(table: Table, column: int, suctions: list[int]) -> bool:
    """Whether the values mostly fall as the nearest suction column grows."""
    suction = table.glance(min(suctions, key=lambda other: (other > column, abs(other - column))))
    values = table.glance(column)
    both = ~np.isnan(suction + values)
    suction, values = suction[both], values[both]
    order = np.sign(np.subtract.outer(*[suction if (suction > 0).any() else -suction] * 2))
    return bool(np.sum(order * np.sign(np.subtract.outer(values, values))) < -0.2 * np.abs(order).sum())


def _alike(table: Table, column: int, other: int | None) -> bool:
    """Whether two columns are of a size, as the water contents of two soils are."""
    if other is None:
        return False
    first, second = (np.fmax.reduce(table.glance(one), initial=0) for one in (column, other))
    return bool(first < 8 * second and second < 8 * first)


def _of_one_kind(table: Table, columns: list[int], options: Options) -> list[int]:
    wanted = options.kind or options.expected_kind
    columns = [column for column in columns if wanted and table.headers[column].kind == wanted] or columns
    if len({table.headers[column].kind for column in columns}) > 1:
        raise table.grid.error(f"{table.listing(columns)} could each be the water content; choose with --water-column")
    return columns


def _series_name(table: Table, suction: int, water: int, waters: list[int]) -> str:
    texts = [table.headers[column].text for column in waters]
    text = table.headers[water].text
    if texts.count(text) == 1:
        bare = [one.rpartition("(")[0].strip() if table.headers[water].water_unit else "" for one in texts]
        return bare[waters.index(water)] if all(bare) and len(set(bare)) == len(bare) else text
    beside = [
        table.beside[column] for column in (water, suction) if column < len(table.beside) and table.beside[column]
    ]
    return beside[0] if beside else f"{text} {waters.index(water) + 1}"
