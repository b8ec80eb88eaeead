"""Decide which columns hold water content, by their headers and by their numbers."""

from ..._core.errors import InputError
from ..._messages import Message
from ..headers.meaning import Header
from ..headers.parts import is_only, temperature_scale
from ..headers.vocabulary import says
from ..options import Options
from ..tables import appearance
from ..tables.appearance import are_alike, falls, is_like_water
from ..tables.table import Table
from .questions import NON_WETTING, Answer, question

_NEVER_WATER = {
    "conductivity": "column_is_conductivity",
    "modelled": "column_is_modelled",
    "mass": "column_is_mass",
    "weights": "column_is_weights",
    "derived": "column_is_derived",
    "intruded": "column_is_intruded",
    "humidity": "column_is_humidity",
    "filter_paper": "column_is_of_paper",
}
_SET_ASIDE_BY_A_WORD = ("mass", "derived", "intruded")
_MOST_REASONS = 6


def chosen(table: Table, wanted: str | int, warnings: list[Message]) -> int:
    """The column that the user has named."""
    column = table.find(wanted, "chosen_water_column")
    header, label = table.headers[column], table.label(column)
    if header.role == "conductivity" and not (header.weak and is_like_water(table, column)):
        raise table.grid.error(Message("water_column_is_conductivity", column=label))
    if header.role in _SET_ASIDE_BY_A_WORD:
        warnings.append(Message("chosen_as_water", reason=Message(_NEVER_WATER[header.role], column=label)))
    return column


def found(
    table: Table, columns: list[int], suctions: list[int], options: Options, warnings: list[Message]
) -> list[int]:
    """Those of the `columns` that hold water content."""
    headers = table.headers
    by_a_word = [column for column in columns if headers[column].role in _SET_ASIDE_BY_A_WORD]
    columns = [column for column in columns if headers[column].role not in (*_NEVER_WATER, "water_of_k")]
    if options.non_wetting and (rising := _of_other_fluid(table, columns, suctions)):
        return rising
    named = [column for column in columns if _is_named_water(table, column, suctions)]
    named = [column for column in named if falls(table, column, suctions)] or named  # not theta_s beside theta
    possible = [column for column in columns if _may_be_water(table, column, suctions)]
    curves = [column for column in possible if falls(table, column, suctions)]
    unknown = [column for column in curves if headers[column].is_unknown]

    if not all(headers[column].weak for column in named):
        if alike := [column for column in unknown if are_alike(table, column, named[0])]:
            warnings.append(Message("columns_like_water_unused", columns=table.listing(alike)))
        return _of_one_kind(table, named, options)
    if named and named[0] in curves and not any(are_alike(table, column, named[0]) for column in unknown):
        return _of_one_kind(table, named, options)

    # No header says what it holds, so they are the names of samples, whatever words they have.
    plain = [column for column in possible if headers[column].is_unknown]
    anchor = next(iter(unknown or named or curves), None)
    series = sorted(column for column in {*curves, *plain} if column in unknown or are_alike(table, column, anchor))
    if not unknown and len(series) < 2:
        series = named or _too_short_to_judge(table, columns, plain, suctions)
    if not series:
        raise _no_water(table, columns, suctions)
    if len(series) > len(suctions) and not all(headers[column].text for column in series):
        raise table.grid.error(Message("water_columns_without_header", columns=table.listing(series)))
    unused = [column for column in columns if column not in series and temperature_scale(headers[column].text) is None]
    if len(series) == 1:  # the others matter only where they could be meant for samples too
        unused = [column for column in unused if headers[column].is_unknown and are_alike(table, column, series[0])]
    unused += [column for column in by_a_word if are_alike(table, column, series[0]) and falls(table, column, suctions)]
    if unused and (len(series) > 1 or headers[series[0]].is_unknown):
        warnings.append(Message("columns_beside_samples_unused", columns=table.listing(unused)))
    return series


def _is_named_water(table: Table, column: int, suctions: list[int]) -> bool:
    """A mere symbol, or "Water" with no unit, does not outweigh numbers that count the rows or are masses."""
    header = table.headers[column]
    is_vague = (header.weak or header.text.lower() == "water") and not header.water_unit
    if header.role != "water" or not is_vague:
        return header.role == "water"
    flaw = appearance.flaw(table, column, suctions)
    return flaw != "column_counts_rows" and (flaw != "column_is_too_large" or header.kind == "gravimetric")


def _may_be_water(table: Table, column: int, suctions: list[int]) -> bool:
    """A sample may be called "Low density", but not "Density"."""
    if is_only(table.headers[column].text, "measure") or not is_like_water(table, column):
        return False
    return appearance.flaw(table, column, suctions) is None


def _too_short_to_judge(table: Table, columns: list[int], plain: list[int], suctions: list[int]) -> list[int]:
    """The only other column, where there are too few rows to see it fall."""
    if len(columns) > 1 or any(header.role in _NEVER_WATER for header in table.headers):
        return []
    return [one for one in plain if len(set(appearance.points(table, one, suctions)[0])) < appearance.FEWEST_TO_JUDGE]


def _of_other_fluid(table: Table, columns: list[int], suctions: list[int]) -> list[int]:
    rising = [column for column in columns if appearance.flaw(table, column, suctions) == "column_rises"]
    named = [column for column in rising if table.headers[column].role == "water"]
    return named or [column for column in rising if table.headers[column].is_unknown]


def _no_water(table: Table, columns: list[int], suctions: list[int]) -> InputError:
    """It says why each column is none, and asks about those whose header leaves room for doubt."""
    headers = table.headers
    kinds = {column: _NEVER_WATER.get(header.role or "") for column, header in enumerate(headers)}
    unsure = [column for column in columns if headers[column].is_unknown or headers[column].role == "water"]
    kinds |= {column: appearance.flaw(table, column, suctions) for column in unsure}
    reasons = [Message(kind, column=table.label(column)) for column, kind in kinds.items() if kind][:_MOST_REASONS]
    if "column_is_mass" in kinds.values():
        reasons.append(Message("water_from_masses"))

    answers = [NON_WETTING] if any(says(headers[column].text, "non_wetting") for column in columns) else []
    for column in columns:
        has_a_word = any(says(headers[column].text, word) for word in ("water", "volumetric", "gravimetric", "name"))
        if has_a_word and _may_be_water(table, column, suctions) and falls(table, column, suctions):
            words = Message("answer_water_column", column=table.label(column), number=table.number(column))
            answers.append(Answer({"water_column": table.number(column)}, words))
    because = Message("because_of_columns", reasons=reasons) if reasons else None
    return question(table.grid, Message("no_water_column", because=because, advice=None), answers)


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
