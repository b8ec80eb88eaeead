"""Find the columns of suction, and the one along which another column was measured."""

import re

import numpy as np

from ..._messages import Message
from ..headers.meaning import bare_name
from ..headers.vocabulary import plain
from ..tables import appearance
from ..tables.table import Table


def suction_columns(table: Table, numeric: list[int], waters: list[int]) -> list[int]:
    """By their headers, or else the first of two."""
    every = list(range(len(table.headers)))
    found = best(table, numeric, "suction")
    wanted = 2 - len(waters or best(table, numeric, "water"))
    if not found and len(unknown := informative(table, numeric, wanted)) == wanted:
        found = unknown[:1]
    # A suction column of text, such as "10 kPa", gets its own message when it is read.
    found = found or best(table, every, "suction")[:1]
    if not found:
        raise table.grid.error(Message("no_suction_column", columns=table.listing(every)))
    return found


def best(table: Table, columns: list[int], role: str) -> list[int]:
    """Those that have the role for certain, or else those that may."""
    found = [column for column in columns if table.headers[column].role == role]
    if all(table.headers[column].weak for column in found):
        return found
    waters = set(table.with_role("water"))
    # Between two water contents, even a bare h is the suction of one of them.
    return [column for column in found if not table.headers[column].weak or {column - 1, column + 1} <= waters]


def informative(table: Table, numeric: list[int], wanted: int) -> list[int]:
    """The columns under no known header. If they are more than `wanted`, bare row numbers and constants go."""
    columns = [column for column in numeric if table.headers[column].role is None]
    for column in [own for own in columns if not table.headers[own].text]:
        if len(columns) > wanted and (appearance.counts_rows(table, column) or appearance.is_constant(table, column)):
            columns.remove(column)
    return columns


def own_suctions(table: Table, column: int, suctions: list[int]) -> list[int]:
    """The suction columns of the block in which a column stands. A block may have its suction first or last."""
    series = [
        other
        for other, header in enumerate(table.headers)
        if other not in suctions and (other == column or header.role in ("water", "modelled", "conductivity", None))
        if table.is_numeric(other)
    ]
    runs: list[list[int]] = []
    for suction in suctions:
        if runs and not any(runs[-1][-1] < other < suction for other in series):
            runs[-1].append(suction)
        else:
            runs.append([suction])
    if len(runs) > 1 and max(series) > suctions[-1]:
        block = next((run for run in reversed(runs) if run[0] < column), runs[0])
    elif len(runs) > 1 and min(series) < suctions[0]:
        block = next(run for run in runs if run[0] > column)
    else:
        block = suctions
    name = bare_name(table.headers[column].text)
    namesakes = [suction for suction in block if name and bare_name(table.headers[suction].text) == name]
    return _without_side_tables(table, namesakes or block, column)


def _without_side_tables(table: Table, suctions: list[int], column: int) -> list[int]:
    """A few suctions beyond a blank column, such as those of field capacity and wilting point, are of no curve."""

    def count(own: int) -> int:
        return int(np.count_nonzero(~np.isnan(table.first_numbers(own))))

    def is_aside(suction: int) -> bool:
        between = range(min(suction, column) + 1, max(suction, column))
        has_margin = any(not table.headers[other].text and not count(other) for other in between)
        return has_margin and 2 * count(suction) <= count(column)

    if len(suctions) == 1:
        return suctions
    return [suction for suction in suctions if not is_aside(suction)] or suctions


def the_suction(table: Table, possible: list[int]) -> int:
    if len(possible) > 1 and not table.same_suctions(possible):
        kind = "suction_is_difference" if _are_of_air_and_water(table, possible) else "several_suction_columns"
        raise table.grid.error(Message(kind, columns=table.listing(possible)))
    return min(possible, key=lambda column: table.headers[column].unit == "pF")


def _are_of_air_and_water(table: Table, columns: list[int]) -> bool:
    """As an axis-translation test has them. But "air-water Pc" is a suction already."""
    texts = " ".join(plain(table.headers[column].text) for column in columns)
    has_both = re.search(r"\b(air|u_?a)\b", texts) and re.search(r"\b(water|u_?w)\b", texts)
    return len(columns) == 2 and bool(has_both) and not re.search("suction|pc|capillary|-", texts)
