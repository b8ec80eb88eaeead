"""A number with its uncertainty."""

from dataclasses import dataclass

from .types import Range


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% interval, as (low, high). They are floats, or arrays where a whole curve is estimated."""

    value: float
    interval: Range
