"""Say how closely a table follows the curves, as its flow code will read it."""

from typing import NamedTuple

import numpy as np

from .._core.types import Array
from .._core.units import from_kilopascals
from .._messages.message import Message, placed
from . import spacing
from .conversion import FIELD_RANGE
from .soil import Tell
from .spacing import K_TOLERANCE, WATER_TOLERANCE, Curves, Reading

_NEAR_SATURATION = (spacing.WETTEST / 1000, FIELD_RANGE[0])


class Table(NamedTuple):
    curves: Curves
    suction: Array
    """Of each row, from zero up."""
    tabled: Array
    """The water content and K in each."""
    read: Reading = spacing.along_suction


def tell(name: str, table: Table, rows: int, note: Tell, warn: Tell) -> None:
    """`rows` is how many the file has. It is a warning if the table misses its tolerances in the field range."""
    field, wet = spacing.errors(*table), spacing.errors(*table, _NEAR_SATURATION)
    figures = {"water": field.water, "k_percent": 100 * field.k, "wet_water": wet.water, "wet_k_percent": 100 * wet.k}
    accuracy = Message("hydrus_table_accuracy", rows=rows, **figures)
    if field.k <= K_TOLERANCE and field.water <= WATER_TOLERANCE:
        note(placed(accuracy, name))
        return
    saturated, at_limit = table.curves(np.array([0, field.k_holds_to]))[1]
    limit = {"head_in_cm": from_kilopascals(field.k_holds_to, "cm"), "relative_k": float(at_limit / saturated)}
    warn(Message("hydrus_table_too_steep", place=name, accuracy=accuracy, tolerance=K_TOLERANCE, **limit))
