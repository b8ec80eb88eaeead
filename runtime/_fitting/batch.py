"""Curves of different lengths, laid end to end."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .._core.types import Array, Flags, Indices
from .._solver.ragged import Ragged

_KEPT_BITS = 43  # of a float's 53. A change of unit leaves its rounding error in the others.


@dataclass(frozen=True)
class Batch(Ragged):
    """Each curve is in order of suction, in kPa."""

    suction: Array
    water: Array
    weight: Array | None
    measured: Mapping[str, Array] = field(default_factory=dict)
    """The model's measured parameters at each point."""

    @classmethod
    def of(cls, suction: Array, water: Array, weight: Array | None = None) -> "Batch":
        """A batch of one curve."""
        return cls(np.array([len(suction)]), suction, water, weight)

    @cached_property
    def least_positive(self) -> Array:
        """Each curve's first suction above zero."""
        return self.least(np.where(self.suction > 0, self.suction, np.inf))

    @property
    def measured_at_wettest(self) -> dict[str, Array]:
        """At each curve's first point. The air-entry value of a whole fit is that of the curve through it."""
        return {name: column[self.starts] for name, column in self.measured.items()}

    @property
    def is_family(self) -> Flags:
        """Whether a measured parameter varies, so that the points of a "curve" lie on several."""
        varies = [self.least(column) < self.greatest(column) for column in self.measured.values()]
        return np.any([np.zeros(len(self), dtype=bool), *varies], axis=0)

    @property
    def total_weight(self) -> Array | Indices:
        return self.counts if self.weight is None else self.total(self.weight)

    def weighted(self, values: Array) -> Array:
        return values if self.weight is None else values * self.weight

    def mean(self, values: Array) -> Array:
        return self.total(self.weighted(values)) / self.total_weight

    def rounded(self) -> "Batch":
        """So that a result does not depend on the unit of its input, even to the last digit."""
        return replace(self, suction=_shortened(self.suction), water=_shortened(self.water))

    def take(self, curves: Indices) -> "Batch":
        """These curves, in this order and as often as they are named."""
        points = self.rows_of(curves)
        weight = None if self.weight is None else self.weight.take(points)
        measured = {name: column.take(points) for name, column in self.measured.items()}
        return Batch(self.counts.take(curves), self.suction.take(points), self.water.take(points), weight, measured)

    def repeated(self, count: int) -> "Batch":
        """Each curve `count` times in a row."""
        return self.take(np.arange(len(self)).repeat(count))

    def thinned(self, most: int) -> "Batch":
        """Replace runs of neighbours by their mean, so that no curve has more than `most` points."""
        if self.counts.max() <= most:
            return self
        thin = Ragged(np.minimum(self.counts, most))
        rank = np.arange(len(self.suction)) - self.spread(self.starts)
        new_place = self.spread(thin.starts) + rank * self.spread(thin.counts) // self.spread(self.counts)
        return self._merged(np.bincount(new_place), thin.counts)

    def outline(self, most: int) -> "Batch":
        """As `thinned`, but where points lie far apart, as the driest of a dense record do, they stay alone.

        A curve that would lose few of its points is left as it is. So are points with measured parameters, since
        neighbours in suction may then lie on different curves.
        """
        is_long = self.counts > 1.25 * most
        if self.measured or not is_long.any():
            return self
        rank = np.arange(len(self.suction)) - self.spread(self.starts)
        reach = np.log(np.maximum(self.suction / self.spread(self.least_positive), 1))
        share = (rank / self.spread(self.counts) + reach / self.spread(reach[self.ends] + 1e-9)) / 2
        run = np.where(self.spread(is_long), np.floor(share * most), rank)
        opens = (np.diff(run, prepend=-1) != 0) | (rank == 0)
        return self._merged(np.diff(np.flatnonzero(opens), append=len(run)), self.total(opens.astype(np.intp)))

    def _merged(self, lengths: Indices, counts: Indices) -> "Batch":
        """A point for each run of these `lengths`, of which each curve has its `counts`."""
        runs = Batch(lengths, self.suction, self.water, self.weight)
        # A point that stays alone keeps every bit, so that a short curve is the same beside a long one.
        water = np.where(runs.counts == 1, self.water[runs.starts], runs.mean(self.water))
        before, after = (self.suction[runs.starts + (runs.counts - side) // 2] for side in (1, 0))
        return Batch(counts, (before + after) / 2, water, runs.total_weight.astype(float))


def _shortened(values: Array) -> Array:
    fraction, exponent = np.frexp(values)
    return np.ldexp(np.rint(fraction * 2.0**_KEPT_BITS), exponent - _KEPT_BITS)
