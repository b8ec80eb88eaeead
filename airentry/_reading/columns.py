"""Decide which columns hold the measurements."""

from dataclasses import dataclass

from .options import Options
from .table import Table


@dataclass(frozen=True)
class Pair:
    """The columns of one series. In a wide table it has a name."""

    suction: int
    water: int
    name: str | None = None


def choose(table: Table, options: Options) -> list[Pair]:
    numeric = [column for column in range(len(table.headers)) if table.is_numeric(column)]
    waters = [table.find(wanted, "--water-column") for wanted in options.water_columns]
    named = [*(options.sample_columns or ()), options.weight_column, options.void_ratio_column]
    spoken_for = waters + [table.find(wanted, "the column") for wanted in named if wanted is not None]
    numeric = [column for column in numeric if column not in spoken_for]

    if options.suction_column is not None:
        suctions = [table.find(options.suction_column, "--suction-column")]
    else:
        suctions = _with_role(table, numeric, "suction")
        plain = [column for column in numeric if table.headers[column].role is None]
        if not suctions and len(plain) + len(waters or _with_role(table, numeric, "water")) == 2:
            suctions = plain[:1]
        # A suction column of text, such as "10 kPa", gets its own message when it is read.
        suctions = suctions or _with_role(table, list(range(len(table.headers))), "suction")[:1]
    if not suctions:
        raise table.grid.error(
            f"no header names the suction; give --suction-column and --water-column, from {table.listing()}"
        )
    waters = waters or _waters(table, [column for column in numeric if column not in suctions], options, len(suctions))

    if len(suctions) == len(waters) > 1 and sorted(suctions + waters)[::2] in (suctions, waters):
        pairs = list(zip(suctions, waters, strict=True))
    elif len(suctions) == 1 or _one_quantity_in_several_units(table, suctions):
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


def _waters(table: Table, columns: list[int], options: Options, suctions: int) -> list[int]:
    headers = table.headers
    found = [column for column in columns if headers[column].role == "water"]
    unknown = [column for column in columns if headers[column].role is None]
    # Samples called A to E, or Sand and Clay, are no more than names.
    if all(headers[column].weak for column in found) and (len(unknown) > 1 or not found):
        if found and not all(len(headers[column].text) == 1 for column in found + unknown):
            return _of_one_kind(table, found, options)
        found = [
            column
            for column in columns
            if headers[column].role is None or headers[column].weak or _names_a_series(table, column)
        ]
        if len(found) > suctions and not all(headers[column].text for column in found):
            raise table.grid.error(f"there is no header to tell {table.listing(found)} apart; give --water-column")
        if found:
            return found
    if not found:
        raise table.grid.error(f"no header names the water content; give --water-column, from {table.listing()}")
    return _of_one_kind(table, found, options)


def _names_a_series(table: Table, column: int) -> bool:
    """Tell "Soil A", over water contents, from "soil", over repeated identifiers."""
    values = table.cells(column, table.body[:50])
    text = table.headers[column].text
    return table.headers[column].role == "name" and not text.isalpha() and len(set(values)) > len(values) / 2


def _of_one_kind(table: Table, columns: list[int], options: Options) -> list[int]:
    preferred = [
        column for column in columns if table.headers[column].kind == (options.kind or options.expected_kind or "")
    ]
    columns = preferred or columns
    if len({table.headers[column].kind for column in columns}) > 1:
        raise table.grid.error(f"{table.listing(columns)} could each be the water content; choose with --water-column")
    return columns


def _one_quantity_in_several_units(table: Table, columns: list[int]) -> bool:
    """As in "h (cm), pF": not "matric suction (kPa), total suction (MPa)"."""
    headers = [table.headers[column] for column in columns]
    labels = {
        header.text.partition("(")[0].partition("[")[0].strip().casefold() for header in headers if header.unit != "pF"
    }
    return len(labels) == 1 and len({header.unit for header in headers} - {None, "log"}) == len(headers)


def _series_name(table: Table, suction: int, water: int, waters: list[int]) -> str:
    texts = [table.headers[column].text for column in waters]
    text = table.headers[water].text
    if texts.count(text) == 1:
        bare = [one.rpartition("(")[0].strip() if table.headers[water].water_unit else "" for one in texts]
        return bare[waters.index(water)] if all(bare) and len(set(bare)) == len(bare) else text
    above = [table.above[column] for column in (water, suction) if column < len(table.above) and table.above[column]]
    return above[0] if above else f"{text} {waters.index(water) + 1}"
