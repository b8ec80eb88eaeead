"""Give each column its role: by its header, and where that leaves doubt, by its neighbours and its values."""

from dataclasses import replace

import numpy as np

from .headers import MEASURED, Header, interpret
from .options import Options
from .table import Table
from .vocabulary import pattern, plain

_DRIEST_SOIL = 0.005  # the least that a water content's largest value can be; a conductivity in m/s stays below it
_TINY = 1e-3  # of the largest value. One or two water contents may be less, but most conductivities are.
_ALIKE = 8  # the factor within which the water contents of two soils lie


def settled(table: Table, options: Options) -> Table:
    """A symbol means different things in different company."""
    headers = list(table.headers)
    for column in table.with_role("modelled"):
        plainer = interpret(pattern("worked_out").sub("", plain(headers[column].text)).strip())
        if plainer.role in MEASURED and not table.with_role(plainer.role):
            headers[column] = replace(plainer, text=headers[column].text)

    suctions, waters = table.with_role("suction"), table.with_role("water")
    if not suctions and len(waters) == 2:
        for column in (column for column in waters if headers[column].text == "s"):  # beside Sr or theta
            headers[column] = Header("s", "suction", weak=True)

    unknown = [column for column, header in enumerate(headers) if header.role is None and table.is_numeric(column)]
    for column in table.with_role("conductivity"):
        among_soils = not waters and any(are_alike(table, column, other) for other in unknown)
        if headers[column].weak and among_soils and is_like_water(table, column):
            headers[column] = Header(headers[column].text)  # a sample that is called K

    if options.k_column is not None and (chosen := table.find_if_there(options.k_column)) is not None:
        for column in table.with_role("conductivity"):
            headers[column] = replace(headers[column], role="other")
        known = table.headers[chosen]
        headers[chosen] = known if known.role == "conductivity" else Header(known.text, "conductivity")
    return replace(table, headers=headers)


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
    """A conductivity falls with suction too, but through many powers of ten, or as a negative logarithm."""
    values = table.glance(column)
    largest = np.fmax.reduce(values, initial=0)
    tiny = np.count_nonzero((values > 0) & (values < _TINY * largest))
    is_logarithm = np.fmin.reduce(values, initial=0) < -0.2 * largest and not np.isin(values, (-99, -999, -9999)).any()
    return bool(largest > _DRIEST_SOIL and tiny < 2 and not is_logarithm)


def are_alike(table: Table, column: int, other: int | None) -> bool:
    """Whether two columns are of a size, as the water contents of two soils are."""
    if other is None:
        return False
    first, second = (np.fmax.reduce(table.glance(one), initial=0) for one in (column, other))
    return bool(first < _ALIKE * second and second < _ALIKE * first)
