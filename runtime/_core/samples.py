"""Measured curves, as the reader returns them and the fits take them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from .._messages import Message
from .types import Array

KINDS = ("volumetric", "saturation", "gravimetric")
"""Of water content."""
MOST_FRACTION = 1.2  # readings a little above 1 are noise; far above, they are percentages
MOST_GRAVIMETRIC = 10  # as a fraction: 1000%, which only peat exceeds


@dataclass(frozen=True, eq=False)
class Conductivity:
    """Measured hydraulic conductivity, against suction, water content or both."""

    k: Array
    """Never a logarithm. Values of zero or less are as the file has them."""
    unit: str | None
    """Either "m/s", or "relative" for K/Ks. None where nothing states it, and `k` is then as written."""
    suction: Array | None = None
    """In kPa."""
    water: Array | None = None
    """As a fraction."""
    weights: Array | None = None


@dataclass(frozen=True)
class LeftOut:
    """Rows of a source that were not used, or of which some cell was not."""

    source: str
    sheet: str | None
    lines: tuple[int, ...]
    """Counted from 1. Empty for a whole sheet that was not opened."""
    reason: Message


@dataclass(frozen=True, eq=False)
class Sample:
    """One curve, with its rows in the order of the file. It unpacks as `suction, water`."""

    suction: Array
    """In kPa. Negative heads have become suctions."""
    water: Array
    """As a fraction."""
    kind: str | None = None
    """One of "volumetric", "saturation" or "gravimetric", or None where the file does not say."""
    weights: Array | None = None
    void_ratio: Array | None = None
    branch: str | None = None
    """Either "drying" or "wetting", where the file says."""
    specimen: str = ""
    """The sample's name without its branch."""
    clay: float | None = None
    """Clay content in percent."""
    conductivity: Conductivity | None = None
    measured: Mapping[str, Array] = field(default_factory=dict)
    """Further readings at each point, by the name of the model's parameter that takes them."""
    suction_error: float = 0.0
    """The standard deviation of ln(suction) that goes with the way it was measured, as by filter paper."""

    def __iter__(self) -> Iterator[Array]:
        return iter((self.suction, self.water))


Samples = Mapping[Any, Sample | Sequence[ArrayLike | None]]
"""By any name: what `read` gives, or a sample's columns, such as (suction, water)."""


@dataclass(frozen=True, eq=False, repr=False)
class Dataset(Mapping[str, Sample]):
    """Samples by name."""

    _samples: dict[str, Sample]
    notes: list[Message] = field(default_factory=list)
    """What was read: the sheet, columns, units and rows left out."""
    warnings: list[Message] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    """Every row with a number is either used or here."""

    def __getitem__(self, name: str) -> Sample:
        return self._samples[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._samples)

    def __len__(self) -> int:
        return len(self._samples)

    def __repr__(self) -> str:
        return "\n".join([*self.notes, *(f"warning: {warning}" for warning in self.warnings)])
