"""The records of fits and comparisons, as text for people."""

import math

from .._core.evidence import PLAUSIBLE
from .._core.types import Record
from .._core.units import from_kilopascals
from .tables import cell


def interval(record: Record, key: str = "air_entry_interval") -> str:
    """An end at the limit of plausible suctions is no number, but says that the data leave that side open."""
    low, high = record[key]
    if math.isnan(low):
        return "-"
    least, most = from_kilopascals([PLAUSIBLE[0] * 1.001, PLAUSIBLE[1] / 1.001], record["unit"])
    if low < least:
        return "open at both ends" if high > most else f"below {cell(high, 3)}"
    return f"above {cell(low, 3)}" if high > most else cell([low, high])
