"""Decide which columns hold water content, and which suction each goes with."""

from dataclasses import dataclass

from ..._messages import Message
from ..headers.meaning import Header, bare_name
from ..options import Options
from ..tables.appearance import are_alike, falls, is_like_water
from ..tables.table import Table

_NEVER_WATER = {
    "conductivity": "column_is_conductivity",
    "modelled": "column_is_modelled",
    "mass": "column_is_mass",
    "weights": "column_is_weights",
}


@dataclass(frozen=True)
class Pair:
    """The columns of one series. In a wide table it has a name."""

    suction: int
    water: int
    kind: str | None
    name: str | None = None


def choose_pairs(table: Table, options: Options, warnings: list[Message]) -> list[Pair]:
    waters = [_as_water(table, wanted) for wanted in options.water_column]
    named = [*(options.sample_column or ()), options.weight_column, options.void_ratio_column]
    spoken_for = waters + [table.find(wanted) for wanted in named if wanted is not None]
    numeric = [column for column in range(len(table.headers)) if column not in spoken_for and table.is_numeric(column)]

    if options.suction_column is None:
        chosen, suctions = None, _suctions(table, numeric, waters)
    else:
        chosen = table.find(options.suction_column, "chosen_suction_column")
        suctions = sorted({chosen, *_best(table, numeric, "suction")})
    candidates = [column for column in numeric if column not in suctions]
    waters = waters or _waters(table, candidates, suctions, options, warnings)

    own = {water: own_suctions(table, water, suctions) for water in waters}
    if chosen is not None:
        # The water of another block stays with the suction of that block.
        kept = [water for water in waters if chosen in own[water] or options.water_column]
        own = {water: [chosen] for water in kept or waters}
    suction_of = {water: the_suction(table, possible) for water, possible in own.items()}

    # Among names such as SR and NB, the first does not mean the degree of saturation.
    are_names = len(own) > 1 and any(table.headers[water].kind is None for water in own)
    pairs = []
    for water, suction in suction_of.items():
        header = table.headers[water]
        name = _series_name(table, suction, water, list(own)) if len(own) > 1 else None
        pairs.append(Pair(suction, water, None if are_names and header.kind_is_by_symbol else header.kind, name))
    return pairs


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
    return namesakes or block


def the_suction(table: Table, possible: list[int]) -> int:
    if len(possible) > 1 and not table.same_suctions(possible):
        raise table.grid.error(Message("several_suction_columns", columns=table.listing(possible)))
    return min(possible, key=lambda column: table.headers[column].unit == "pF")


def _as_water(table: Table, wanted: str | int) -> int:
    column = table.find(wanted, "chosen_water_column")
    header = table.headers[column]
    if header.role == "conductivity" and not (header.weak and is_like_water(table, column)):
        raise table.grid.error(Message("water_column_is_conductivity", column=table.label(column)))
    return column


def _best(table: Table, columns: list[int], role: str) -> list[int]:
    """Those that have the role for certain, or else those that may."""
    found = [column for column in columns if table.headers[column].role == role]
    if all(table.headers[column].weak for column in found):
        return found
    waters = set(table.with_role("water"))
    # Between two water contents, even a bare h is the suction of one of them.
    return [column for column in found if not table.headers[column].weak or {column - 1, column + 1} <= waters]


def _suctions(table: Table, numeric: list[int], waters: list[int]) -> list[int]:
    every = list(range(len(table.headers)))
    found = _best(table, numeric, "suction")
    plain = [column for column in numeric if table.headers[column].role is None]
    if not found and len(plain) + len(waters or _best(table, numeric, "water")) == 2:
        found = plain[:1]
    # A suction column of text, such as "10 kPa", gets its own message when it is read.
    found = found or _best(table, every, "suction")[:1]
    if not found:
        raise table.grid.error(Message("no_suction_column", columns=table.listing(every)))
    return found


def _waters(
    table: Table, columns: list[int], suctions: list[int], options: Options, warnings: list[Message]
) -> list[int]:
    headers = table.headers
    columns = [column for column in columns if headers[column].role not in (*_NEVER_WATER, "water_of_k")]
    curves = [column for column in columns if falls(table, column, suctions) and is_like_water(table, column)]
    found = [column for column in columns if headers[column].role == "water"]
    found = [column for column in found if falls(table, column, suctions)] or found  # not theta_s beside theta
    unknown = [column for column in curves if headers[column].is_unknown]

    if not all(headers[column].weak for column in found):
        if alike := [column for column in unknown if are_alike(table, column, found[0])]:
            warnings.append(Message("columns_like_water_unused", columns=table.listing(alike)))
        return _of_one_kind(table, found, options)
    if found and found[0] in curves and not any(are_alike(table, column, found[0]) for column in unknown):
        return _of_one_kind(table, found, options)

    # No header says what it holds, so they are the names of samples, whatever words they have.
    plain = [column for column in columns if headers[column].is_unknown and is_like_water(table, column)]
    anchor = next(iter(unknown or found or curves), None)
    series = [column for column in {*curves, *plain} if column in unknown or are_alike(table, column, anchor)]
    is_one_of_two = len(columns) == 1 and not any(header.role in _NEVER_WATER for header in headers)
    series = sorted(series) if unknown or len(series) > 1 else found or (plain if is_one_of_two else [])
    if not series:
        raise table.grid.error(_without_water(table, [one for one in columns if headers[one].role in (None, "other")]))
    if len(series) > len(suctions) and not all(headers[column].text for column in series):
        raise table.grid.error(Message("water_columns_without_header", columns=table.listing(series)))
    if len(series) > 1 and (unused := [column for column in columns if column not in series]):
        warnings.append(Message("columns_beside_samples_unused", columns=table.listing(unused)))
    return series


def _without_water(table: Table, candidates: list[int]) -> Message:
    never = [(column, header.role) for column, header in enumerate(table.headers) if header.role in _NEVER_WATER]
    hints = [Message(_NEVER_WATER[role], column=table.label(column)) for column, role in never[:6]]
    if candidates:
        hints.append(Message("water_may_be_among", columns=table.listing(candidates)))
    elif table.with_role("mass"):
        hints.append(Message("water_from_masses"))
    return Message("no_column_taken_for_water", hints=hints) if hints else Message("no_water_column")


def _of_one_kind(table: Table, columns: list[int], options: Options) -> list[int]:
    headers, wanted = table.headers, options.kind or options.expected_kind
    if _differ_only_in_a_name([headers[column] for column in columns]):
        return columns
    columns = [column for column in columns if wanted and headers[column].kind == wanted] or columns
    if len({headers[column].kind for column in columns}) > 1:
        raise table.grid.error(Message("several_water_columns", columns=table.listing(columns)))
    return columns


def _differ_only_in_a_name(headers: list[Header]) -> bool:
    """As SR_water and NB_water do, which are of one kind whatever the names spell."""
    endings = {" ".join(header.text.replace("_", " ").split()[1:]) for header in headers}
    kinds_are_unsure = all(header.kind is None or header.kind_is_by_symbol for header in headers)
    return len(endings) == 1 and endings != {""} and kinds_are_unsure and None in (header.kind for header in headers)


def _series_name(table: Table, suction: int, water: int, waters: list[int]) -> str:
    texts = [table.headers[column].text for column in waters]
    text = table.headers[water].text
    if texts.count(text) == 1:
        bare = [one.rpartition("(")[0].strip() if table.headers[water].water_unit else "" for one in texts]
        return bare[waters.index(water)] if all(bare) and len(set(bare)) == len(bare) else text
    beside = [table.beside[one] for one in (water, suction) if one < len(table.beside) and table.beside[one]]
    return beside[0] if beside else f"{text} {waters.index(water) + 1}"
