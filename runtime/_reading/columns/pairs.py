"""Decide which suction each column of water content goes with, and what the series is called."""

import re
from dataclasses import dataclass

from ..._core.units import recognise
from ..._messages import Message
from ..headers.vocabulary import says
from ..options import Options
from ..tables import appearance
from ..tables.table import Table
from . import candidates, orientation
from .along import best, informative, own_suctions, suction_columns, the_suction

_Couple = tuple[int, int]
"""A column of suction, and one of water content."""


@dataclass(frozen=True)
class Pair:
    """The columns of one series. In a wide table it has a name."""

    suction: int
    water: int
    kind: str | None
    name: str | None = None


def choose_pairs(table: Table, options: Options, warnings: list[Message]) -> list[Pair]:
    waters = list(dict.fromkeys(candidates.chosen(table, wanted, warnings) for wanted in options.water_column))
    named = [*(options.sample_column or ()), options.weight_column, options.void_ratio_column]
    spoken_for = waters + [table.find(wanted) for wanted in named if wanted is not None]
    numeric = [column for column in range(len(table.headers)) if column not in spoken_for and table.is_numeric(column)]

    chosen = list(dict.fromkeys(table.find(wanted, "chosen_suction_column") for wanted in options.suction_column))
    suctions = (
        sorted({*chosen, *best(table, numeric, "suction")}) if chosen else suction_columns(table, numeric, waters)
    )
    others = [column for column in numeric if column not in suctions]
    if not (chosen or waters) and len(suctions) == 1:
        possible = best(table, others, "water") or informative(table, others, 1)
        if len(possible) == 1:
            orientation.require_suction_first(table, suctions[0], possible[0], options, warnings)
    waters = waters or candidates.found(table, others, suctions, options, warnings)

    own = {water: own_suctions(table, water, suctions) for water in waters}
    couples = _as_chosen(table, own, chosen, bool(options.water_column)) if chosen else _as_laid_out(table, own)
    waters = list(dict.fromkeys(water for _, water in couples))
    # Among names such as SR and NB, the first does not mean the degree of saturation.
    are_names = len(waters) > 1 and any(table.headers[water].kind is None for water in waters)
    pairs = []
    for (suction, water), name in zip(couples, _names(table, couples), strict=True):
        header = table.headers[water]
        pairs.append(Pair(suction, water, None if are_names and header.kind_is_by_symbol else header.kind, name))
    return pairs


def _as_chosen(table: Table, own: dict[int, list[int]], chosen: list[int], has_chosen_water: bool) -> list[_Couple]:
    """Every chosen suction is used. The water of another block stays with the suction of that block."""
    waters = [water for water in own if has_chosen_water or set(own[water]) & set(chosen)] or list(own)
    if len(chosen) == 1 or len(waters) == 1:
        return [(suction, water) for suction in chosen for water in waters]
    couples = [(suction, water) for water in waters for suction in own[water] if suction in chosen]
    if [water for _, water in couples] == waters and {suction for suction, _ in couples} == set(chosen):
        return couples
    if has_chosen_water and len(chosen) == len(waters):
        return list(zip(chosen, waters, strict=True))
    raise table.grid.error(Message("suctions_not_paired", suctions=table.listing(chosen), waters=table.listing(waters)))


def _as_laid_out(table: Table, own: dict[int, list[int]]) -> list[_Couple]:
    [(water, possible), *others] = own.items()
    if not others and _are_of_samples(table, possible, water):
        return [(suction, water) for suction in possible]
    return [(the_suction(table, possible), water) for water, possible in own.items()]


def _are_of_samples(table: Table, suctions: list[int], water: int) -> bool:
    """Whether each has its own sample's name and makes a curve, as where cores share a column of saturation."""
    names = _own_words(table, suctions)
    if len(suctions) < 2 or not all(names) or len(set(names)) < len(names) or table.same_suctions(suctions):
        return False
    if any(table.headers[suction].reading for suction in suctions):
        return False
    if any(says(name, word) for name in names for word in ("aspect", "total", "matric", "suction", "mercury")):
        return False
    return all(appearance.falls(table, water, [suction]) for suction in suctions)


def _own_words(table: Table, columns: list[int]) -> list[str]:
    """What each header has beside its unit that not all have: A, for "Pressure A (kPa)". Or else the text over it."""
    texts = [re.sub(r"[(\[].*", "", table.headers[column].text) for column in columns]
    words = [[word for word in re.split(r"[\s_,]+", text) if word and not recognise(word)] for text in texts]
    shared = set.intersection(*map(set, words))
    names = [" ".join(word for word in own if word not in shared) for own in words]
    return names if any(names) else ["".join(table.beside[column : column + 1]) for column in columns]


def _names(table: Table, couples: list[_Couple]) -> list[str | None]:
    suctions, waters = (list(columns) for columns in zip(*couples, strict=True))
    if len(couples) == 1:
        return [None]
    if len(set(waters)) > 1:
        return [_series_name(table, suction, water, waters) for suction, water in couples]
    names = _own_words(table, suctions)
    if all(names) and len(set(names)) == len(names):
        return list(names)
    return [f"{table.headers[suction].text or 'column'} {table.number(suction)}" for suction in suctions]


def _series_name(table: Table, suction: int, water: int, waters: list[int]) -> str:
    texts = [table.headers[column].text for column in waters]
    text = table.headers[water].text
    if texts.count(text) == 1:
        bare = [one.rpartition("(")[0].strip() if table.headers[water].water_unit else "" for one in texts]
        return bare[waters.index(water)] if all(bare) and len(set(bare)) == len(bare) else text
    beside = [table.beside[one] for one in (water, suction) if one < len(table.beside) and table.beside[one]]
    return beside[0] if beside else f"{text} {waters.index(water) + 1}"
