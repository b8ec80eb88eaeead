"""Give each column its role: by its header, and where that leaves doubt, by its neighbours and its values."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from ..cells.grid import carried_on
from ..headers.meaning import MEASURED, Header, bare_name, interpret
from ..headers.vocabulary import pattern, plain
from ..options import Options
from ..tables.appearance import are_alike, is_like_water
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
        _k_as_a_name,
        _water_of_k,
    )
    for rule in (*rules, lambda table: _chosen_k(table, options)):
        changed = dict(rule(table))
        table = replace(table, headers=[changed.get(column, header) for column, header in enumerate(table.headers)])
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


def _k_as_a_name(table: Table) -> _Changes:
    """As it is among samples called J and L."""
    unknown = list(filter(table.is_numeric, table.with_role(None)))
    for column in table.with_role("conductivity") if not table.with_role("water") else ():
        is_among_soils = any(are_alike(table, column, other) for other in unknown)
        if table.headers[column].weak and is_among_soils and is_like_water(table, column):
            yield column, Header(table.headers[column].text)


def _water_of_k(table: Table) -> _Changes:
    """In "h, theta, theta, K", the second theta is no second sample."""
    waters, conductivities = table.with_role("water"), table.with_role("conductivity")
    if len(waters) == 2 and len(table.with_role("suction")) == 1 and conductivities == [waters[1] + 1]:
        first, second = (table.headers[column] for column in waters)
        if first.kind == second.kind and bare_name(first.text) == bare_name(second.text):
            yield waters[1], replace(second, role="water_of_k")


def _chosen_k(table: Table, options: Options) -> _Changes:
    if options.k_column is not None and (chosen := table.find_if_there(options.k_column)) is not None:
        yield from ((column, Header(table.headers[column].text, "other")) for column in table.with_role("conductivity"))
        header = table.headers[chosen]
        yield chosen, header if header.role == "conductivity" else Header(header.text, "conductivity")
