"""Give each column its role: by its header, and where that leaves doubt, by its neighbours and its values."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._core.types import Array
from .grid import carried_on
from .headers import MEASURED, Header, bare_name, interpret
from .numbers import SENTINELS
from .options import Options
from .table import Table
from .vocabulary import pattern, plain

_DRIEST_SOIL = 0.005  # the least that a water content's largest value can be; a conductivity in m/s stays below it
_TINY = 1e-3  # of the largest value. One or two water contents may be less, but most conductivities are.
_ALIKE = 8  # the factor within which the water contents of two soils lie

_Changes = Iterator[tuple[int, Header]]
"""Columns, and the header that each is to have."""


def settled(table: Table, options: Options) -> Table:
    """A header means different things in different company."""
    for rule in (_under_a_model, _only_worked_out, _s_as_suction, _k_as_a_name, _water_of_k):
        table = _with_headers(table, rule(table))
    return _with_headers(table, _chosen_k(table, options))


def _with_headers(table: Table, changes: _Changes) -> Table:
    changed = dict(changes)
    return replace(table, headers=[changed.get(column, header) for column, header in enumerate(table.headers)])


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
        yield from (
            (column, Header("s", "suction", weak=True)) for column in waters if table.headers[column].text == "s"
        )


def _k_as_a_name(table: Table) -> _Changes:
    """As it is among samples called J and L."""
    unknown = [
        column for column, header in enumerate(table.headers) if header.role is None and table.is_numeric(column)
    ]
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


def falls(table: Table, column: int, suctions: list[int]) -> bool:
    """Whether the values mostly fall as the nearest suction column grows."""
    suction = table.glance(min(suctions, key=lambda other: (other > column, abs(other - column))))
    values = table.glance(column)
    both = ~np.isnan(suction + values)
    suction, values = suction[both], values[both]
    is_heads = np.count_nonzero(suction < 0) > np.count_nonzero(suction > 0)
    order = np.sign(np.subtract.outer(*[-suction if is_heads else suction] * 2))
    return bool(np.sum(order * np.sign(np.subtract.outer(values, values))) < -0.2 * np.abs(order).sum())


def is_like_water(table: Table, column: int) -> bool:
    return could_be_water(table.glance(column))


def could_be_water(values: Array) -> bool:
    """A conductivity falls with suction too, but through many powers of ten, or as a negative logarithm."""
    largest = np.fmax.reduce(values, initial=0)
    tiny = np.count_nonzero((values > 0) & (values < _TINY * largest))
    is_logarithm = np.fmin.reduce(values, initial=0) < -0.2 * largest and not np.isin(values, SENTINELS).any()
    return bool(largest > _DRIEST_SOIL and tiny < 2 and not is_logarithm)


def are_alike(table: Table, column: int, other: int | None) -> bool:
    """Whether two columns are of a size, as the water contents of two soils are."""
    if other is None:
        return False
    first, second = (np.fmax.reduce(table.glance(one), initial=0) for one in (column, other))
    return bool(first < _ALIKE * second and second < _ALIKE * first)
