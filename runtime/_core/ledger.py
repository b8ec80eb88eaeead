"""Every reading of one sample, with what the user did to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .._messages import Message
from .omissions import Point, only_rows
from .samples import Sample
from .types import Flags


@dataclass(frozen=True)
class Ledger:
    sample: Sample
    """With every row, as it is analysed: corrected, and converted if that was asked for."""
    unconverted: Sample
    """The same in the kind of water content that the file has. A user names a point by these values."""
    is_omitted: Flags
    is_on_other_branch: Flags
    origins: Mapping[int, Point | None] = field(default_factory=dict)
    """By row: what the file has for a corrected reading, or None for one that was added."""
    omitted_k: tuple[Point, ...] = ()

    @classmethod
    def untouched(cls, sample: Sample) -> "Ledger":
        none = np.zeros(len(sample.suction), dtype=bool)
        return cls(sample, sample, none, none)

    @property
    def is_used(self) -> Flags:
        return ~(self.is_omitted | self.is_on_other_branch)

    @property
    def used(self) -> Sample:
        return only_rows(self.sample, self.is_used)

    def point(self, row: int) -> Point:
        return Point(float(self.unconverted.suction[row]), float(self.unconverted.water[row]))

    @property
    def remarks(self) -> list[Message]:
        """What a result must say of this, besides the points that were left out."""
        found = []
        for row, origin in self.origins.items():
            now = self.point(row).in_words
            found.append(Message("corrected", was=origin.in_words, now=now) if origin else Message("added", point=now))
        if self.is_on_other_branch.any():
            found.append(
                Message("one_branch_used", branch=self.sample.branch, count=int(self.is_on_other_branch.sum()))
            )
        if self.omitted_k:
            found.append(Message("omitted_k", values=[point.water for point in self.omitted_k]))
        return found
