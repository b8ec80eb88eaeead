"""Measured conductivity: checked sample by sample, and laid end to end."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from .._core.errors import FitError
from .._core.samples import MOST_FRACTION, MOST_GRAVIMETRIC, Conductivity, Sample
from .._core.types import Array, Indices
from .._core.units import RELATIVE, floats, metres_per_second, to_kilopascals
from .._solver.ragged import Ragged

Against = Literal["suction", "water"]

_FEWEST_FOR_A_SHAPE = 3  # different places. Ks and the tortuosity would fit two exactly, whatever their errors.


class _Arrays(NamedTuple):
    """One sample as a caller gives it."""

    suction: Any
    water: Any
    k_suction: Any = None
    k: Any = None
    k_water: Any = None
    weights: Any = None
    k_weights: Any = None


class Group(NamedTuple):
    """What the samples that are fitted together share."""

    against: Against | None
    """None where no conductivity was measured."""
    has_scale: bool = False
    """Whether the measurements can tell Ks, which relative ones cannot."""
    is_sparse: bool = False
    """Whether they can tell no more than that."""


class Points(NamedTuple):
    """One sample's usable measurements."""

    against: Against
    along: Array
    """The suction in kPa, or the water content."""
    k: Array
    weight: Array
    is_relative: bool = False
    left_out: int = 0
    """How many were zero or less."""

    @property
    def group(self) -> Group:
        if not self.k.size:
            return Group(None)
        places = len(set(self.along.tolist()))
        return Group(self.against, not self.is_relative, is_sparse=places < _FEWEST_FOR_A_SHAPE)

    def scaled(self, k_s: float | None) -> "Points":
        """A known Ks turns relative measurements into absolute ones."""
        if k_s is None or not self.is_relative:
            return self
        return self._replace(k=self.k * k_s, is_relative=False)


@dataclass(frozen=True)
class Measured(Ragged):
    """Each sample's points run from wet to dry."""

    against: Against
    along: Array
    k: Array
    weight: Array

    @classmethod
    def of(cls, samples: Sequence[Points]) -> "Measured":
        counts = np.array([len(points.k) for points in samples])
        along = np.concatenate([points.along for points in samples])
        k = np.concatenate([points.k for points in samples])
        weight = np.concatenate([points.weight for points in samples])
        against = samples[0].against
        dryness = along if against == "suction" else -along
        order = np.lexsort((weight, k, dryness, np.arange(len(counts)).repeat(counts)))
        return cls(counts, against, along[order], k[order], weight[order])

    @property
    def dryness(self) -> Array:
        """Like a suction, it is positive and ascends along each sample."""
        return self.along if self.against == "suction" else np.exp(-self.along)

    def mean(self, values: Array) -> Array:
        return self.total(self.weight * values) / self.total(self.weight)

    def take(self, samples: Indices) -> "Measured":
        rows = self.rows_of(samples)
        return Measured(self.counts.take(samples), self.against, self.along[rows], self.k[rows], self.weight[rows])

    def used_by(self, sample: int) -> dict[str, Array]:
        """One sample's points that have weight, under the names that they have in a result."""
        rows = slice(self.starts[sample], self.ends[sample] + 1)
        is_used = self.weight[rows] > 0
        fields = {"k": self.k, f"k_{self.against}": self.along, "k_weights": self.weight}
        return {name: values[rows][is_used] for name, values in fields.items()}


def split(sample: Any, unit: str, k_unit: str) -> tuple[Any, Conductivity | None]:
    """The retention curve as `fit` takes it, and the conductivity in kPa and m/s."""
    if isinstance(sample, Sample):
        return sample, sample.conductivity
    try:
        given = _Arrays(*sample)
        k_suction, k, k_water, k_weights = (
            None if own is None else floats(own) for own in (given.k_suction, given.k, given.k_water, given.k_weights)
        )
    except (TypeError, ValueError):
        raise FitError.of("k_sample_misshapen") from None
    if (k is None) != (k_suction is None and k_water is None):
        raise FitError.of("k_incomplete")
    curve = (given.suction, given.water, given.weights)
    if k is None:
        return curve, None
    in_kilopascals = None if k_suction is None else to_kilopascals(k_suction, unit)
    k, k_unit = (k, k_unit) if k_unit == RELATIVE else (k * metres_per_second(k_unit), "m/s")
    return curve, Conductivity(k, k_unit, in_kilopascals, k_water, k_weights)


def usable(given: Conductivity | None, kind: str) -> Points:
    """Against suction where there is a choice, since that does not pass through the fitted levels."""
    if given is None:
        return Points("suction", np.empty(0), np.empty(0), np.empty(0))
    if given.unit is None:
        raise FitError.of("k_unit_unstated")
    against: Against = "water" if given.suction is None else "suction"
    along = given.water if given.suction is None else given.suction
    k = given.k
    weight = np.ones(k.shape) if given.weights is None else given.weights
    if along is None or not (k.ndim == 1 and k.shape == along.shape == weight.shape):
        raise FitError.of("k_suctions_unmatched" if against == "suction" else "k_water_unmatched")

    kept = (k > 0) & (weight != 0) & ~np.isnan(along)
    left_out = int(np.count_nonzero(k <= 0))
    if np.count_nonzero(kept) < len(k):
        along, k, weight = along[kept], k[kept], weight[kept]
    if not k.size:
        return Points(against, along, k, weight, left_out=left_out)
    lowest, highest = along.min(), along.max()
    is_finite = np.isfinite([lowest, highest, k.max(), weight.max()]).all()
    if not is_finite or weight.min() < 0:
        raise FitError.of("k_not_finite")
    if against == "suction" and lowest < 0 < highest:
        raise FitError.of("k_mixed_signs")
    if against == "water" and highest > (MOST_GRAVIMETRIC if kind == "gravimetric" else MOST_FRACTION):
        raise FitError.of("k_water_far_above_one")
    along = np.abs(along) if against == "suction" else along
    return Points(against, along, k, weight, given.unit == RELATIVE, left_out)
