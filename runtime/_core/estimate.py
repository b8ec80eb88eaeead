"""A number with its uncertainty."""

from dataclasses import dataclass

from .types import Range


@dataclass(frozen=True)
class Estimate:
    """A value and its 95% interval, as (low, high)."""

    value: float
    interval: Range
