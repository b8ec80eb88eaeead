"""Give each column its role: by its header, and where that leaves doubt, by its neighbours and its values."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..cells.grid import carried_on
from ..cells.numbers import is_number
from ..headers.meaning import MEASURED, Header, bare_name, branch_in, interpret
from ..headers.vocabulary import pattern, plain, says
from ..options import Options
from ..tables.appearance import are_alike, counts_rows, falls, is_like_water
from ..tables.table import Table
from . import further

_Changes = Iterator[tuple[int, Header]]
"""Columns, and the header that each is to have."""


def settled(table: Table, options: Options) -> Table:
    """A header means different things in different company."""
    rules = (
        partial(further.marked, options=options),
        _under_a_model,
        _only_worked_out,
        _s_as_suction,
        _sat_as_saturation,
        _pc_as_a_name,
        _humidity_of_air,
        partial(_chosen_reading, options=options),
        partial(_suctions_in_turn, options=options),
        _readings_beside_suction,
        _k_as_a_name,
        _water_of_k,
        _gravimetric_by_company,
        partial(_chosen_k, options=options),
    )
    for rule in rules:
        if changed := dict(rule(table)):
            table = replace(table, headers=[changed.get(column, own) for column, own in enumerate(table.headers)])
    return table


def _under_a_model(table: Table) -> _Changes:
    """The row over the header may say "Measured" for some columns and "Fitted" for others."""
    captions = carried_on([*table.beside, *[""] * len(table.headers)])
    if sum(map(bool, table.beside)) > 1 and len({interpret(text).role == "modelled" for text in captions}) > 1:
        for column, header in enumerate(table.headers):
            if interpret(captions[column]).role == "modelled":
                yield column, replace(header, role="modelled")


def _only_worked_out(table: Table) -> _Changes:
    for column in table.with_role("modelled"):
        text = table.headers[column].text
        plainer = interpret(pattern("worked_out").sub("", plain(text)).strip())
        if plainer.role in MEASURED and not table.with_role(plainer.role):
            yield column, replace(plainer, text=text)


def _s_as_suction(table: Table) -> _Changes:
    """As it is beside Sr or theta."""
    if not table.with_role("suction") and len(waters := table.with_role("water")) == 2:
        for column in waters:
            if table.headers[column].text == "s":
                yield column, Header("s", "suction", weak=True)


def _sat_as_saturation(table: Table) -> _Changes:
    """Beside a water content it may mean "saturated", but alone it is a core's saturation."""
    for column in table.with_role(None) if not table.with_role("water") else ():
        if re.match(r"satn?(\b|_)", plain(table.headers[column].text)):
            yield (
                column,
                replace(table.headers[column], role="water", weak=True, kind="saturation", kind_is_by_symbol=True),
            )


def _pc_as_a_name(table: Table) -> _Changes:
    """As it is where its values fall with another suction."""
    suctions = {column: table.headers[column] for column in table.with_role("suction")}
    doubtful = [column for column, header in suctions.items() if not header.unit and header.text.lower()[:2] == "pc"]
    others = [column for column in suctions if column not in doubtful]
    for column in doubtful if others else ():
        if falls(table, column, others):
            yield column, replace(suctions[column], role=None, weak=False)


def _humidity_of_air(table: Table) -> _Changes:
    """A plain "humidity" may be the soil's, but not where the soil's has another column and there is no suction."""
    for column in table.with_role(None) if table.with_role("water") and not table.with_role("suction") else ():
        if "humidity" in plain(table.headers[column].text):
            yield column, replace(table.headers[column], role="suction", weak=True, reading="humidity")


def _chosen_reading(table: Table, options: Options) -> _Changes:
    if options.suction_from is None:
        return
    chosen = [column for column in map(table.find_if_there, options.suction_column) if column is not None]
    named = [column for column, header in enumerate(table.headers) if header.reading == options.suction_from]
    unknown = [
        column for column in table.with_role(None) if table.is_numeric(column) and not counts_rows(table, column)
    ]
    columns = chosen or named or table.with_role("suction") or unknown[:1]
    for column in table.with_role("suction"):
        yield column, Header(table.headers[column].text, "other")
    for column in columns:
        yield column, Header(table.headers[column].text, "suction", reading=options.suction_from)


def _suctions_in_turn(table: Table, options: Options) -> _Changes:
    """Where each instrument has its own column and no row has two suctions, they are parts of one curve."""
    columns, waters = list(filter(table.is_numeric, table.with_role("suction"))), table.with_role("water")
    if options.suction_column or len(columns) < 2 or len(waters) != 1:
        return
    headers = [table.headers[column] for column in columns]
    are_instruments = any(one.reading or says(one.text, "total") or says(one.text, "matric") for one in headers)
    if any(branch_in(one.text) for one in headers) or not (
        are_instruments or len({bare_name(one.text) for one in headers}) == 1
    ):
        return
    if np.sum([~np.isnan(table.first_numbers(column)) for column in columns], axis=0).max() > 1:
        return  # and a long file need not be looked through
    has_water, *has_suction = (
        [is_number(cell) for cell in table.cells(own, table.body)] for own in (*waters, *columns)
    )
    if np.sum(has_suction, axis=0).max() == 1 and np.logical_and(has_suction, has_water).any(axis=1).all():
        yield columns[0], replace(headers[0], weak=False, continued_in=tuple(columns[1:]))
        yield from ((column, replace(table.headers[column], role="rest_of_suction")) for column in columns[1:])


def _readings_beside_suction(table: Table) -> _Changes:
    """A suction that the laboratory has worked out comes before ours. Among samples, one may be called RH."""
    suctions = {column: table.headers[column] for column in table.with_role("suction")}
    if not any(header.reading is None and table.is_numeric(column) for column, header in suctions.items()):
        return
    unknown = list(filter(table.is_numeric, table.with_role(None))) if not table.with_role("water") else []
    for column, header in suctions.items():
        if header.reading and not header.continued_in:
            is_name = not says(header.text, "humidity") and any(are_alike(table, column, other) for other in unknown)
            yield column, replace(header, role=None, reading=None) if is_name else replace(header, role=header.reading)


def _k_as_a_name(table: Table) -> _Changes:
    """As it is among samples called J and L."""
    unknown = list(filter(table.is_numeric, table.with_role(None)))
    for column in table.with_role("conductivity") if not table.with_role("water") else ():
        is_among_soils = any(are_alike(table, column, other) for other in unknown)
        if table.headers[column].weak and is_among_soils and is_like_water(table, column):
            yield column, Header(table.headers[column].text)


def _water_of_k(table: Table) -> _Changes:
    """In "h, theta, theta_k, K", the second theta is no second sample. Nor is one in a model's table of K."""
    waters = table.with_role("water")
    if len(waters) < 2 or len(table.with_role("suction")) != 1:
        return
    first = table.headers[waters[0]]
    for column in waters[1:]:
        header, following = table.headers[column], _conductivity_in(table, column + 1)
        is_named_for_k = re.search(r"\bk\b", plain(header.text).replace("_", " "))
        is_repeated = header.kind == first.kind and bare_name(header.text) == bare_name(first.text)
        if is_named_for_k and "conductivity" in (following, _conductivity_in(table, column - 1)):
            yield column, replace(header, role="water_of_k")
        elif is_repeated and following not in (None, _conductivity_in(table, waters[0] + 1)):
            yield column, replace(header, role="water_of_k" if following == "conductivity" else "modelled")


def _conductivity_in(table: Table, column: int) -> str | None:
    """The role of a column of conductivity, which may be "modelled". None for any other column."""
    header = table.headers[column] if column < len(table.headers) else Header("")
    unmodelled = interpret(pattern("modelled").sub("", plain(header.text).replace("_", " ")).strip())
    return header.role if "conductivity" in (header.role, unmodelled.role) else None


def _gravimetric_by_company(table: Table) -> _Changes:
    """A geotechnical sheet gives a void ratio, a dry density or a specific gravity, and means water by mass."""
    waters = {column: table.headers[column] for column in table.with_role("water")}
    unsaid = [column for column, header in waters.items() if header.kind is None and not header.weak]
    if not unsaid or any(header.kind == "gravimetric" for header in waters.values()):
        return
    above = (text for row in table.preamble for text in row)
    for text in (*(header.text for header in table.headers), *above):
        if says(text, "phase_relation") or re.match(r"e_?0?($| ?[=:(\[])", text):
            yield from ((column, replace(waters[column], kind="gravimetric", kind_shown_by=text)) for column in unsaid)
            return


def _chosen_k(table: Table, options: Options) -> _Changes:
    if options.k_column is not None and (chosen := table.find_if_there(options.k_column)) is not None:
        yield from ((column, Header(table.headers[column].text, "other")) for column in table.with_role("conductivity"))
        header = table.headers[chosen]
        yield chosen, header if header.role == "conductivity" else Header(header.text, "conductivity")
