"""A record in time order: its main curves, and the scanning curves between them."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._core.errors import FitError
from .._core.samples import Sample
from .._core.types import Array, Indices, Record
from .._core.units import to_kilopascals
from .._fitting.checks import columns_of
from .._messages import Message
from .._output.quantities import Quantities, Quantity, Units, digits
from .._reading import reversals
from ._branches import Measured

# Wetting from within this share of the range of water content from the driest reading is the main curve. It is our own
# allowance for a test that stops just short of its driest point before it wets.
_NEARLY_DRIEST = 0.1


@dataclass(frozen=True)
class Scan:
    """A measured scanning curve, beside its prediction from the main curves. Suctions are in kPa."""

    direction: str
    """Either "drying" or "wetting"."""
    suction: Array
    water: Array
    predicted: Array
    start: float
    """The suction at which it left the curve before."""
    predicted_start: float

    @property
    def rmse(self) -> float:
        return float(np.sqrt(np.mean((self.predicted - self.water) ** 2)))

    def to_dict(self, unit: str = "kPa") -> Record:
        """The scan as plain data, with every suction in `unit`."""
        return Quantities(scan_quantities(self, Units(unit))).record()


def scan_quantities(scan: Scan, units: Units) -> Iterator[Quantity]:
    yield Quantity("direction", scan.direction)
    yield units.of_suction("start", scan.start)
    yield units.of_suction("end", scan.suction[-1])
    yield Quantity("n_points", len(scan.water))
    yield Quantity("rmse", scan.rmse, show=digits(2))


class Parts(NamedTuple):
    """The rows of a record, by what they lie on."""

    main: dict[str, list[int]]
    scans: list[tuple[str, Indices]]


@dataclass(frozen=True)
class TimeRecord:
    suction: Array
    """In kPa."""
    water: Array
    turns: list[int]
    """The rows at which suction reverses."""
    has_main_wetting: bool
    """If the main wetting curve was measured apart, all the wetting in this record is scanning."""
    weights: Array | None = None
    kind: str | None = None

    @classmethod
    def of(cls, curve: Measured, unit: str, has_main_wetting: bool = True) -> "TimeRecord | None":
        """None for one branch. Whatever is wrong with the data is left for its fit to say."""
        kind = None
        if isinstance(curve, Sample):
            if curve.branch:
                return None
            unit, kind = "kPa", curve.kind
        try:
            suction, water, *further = columns_of(curve)
        except FitError:
            return None
        suction = to_kilopascals(suction, unit)
        is_usable = np.isfinite(suction) & np.isfinite(water)
        weights = further[0] if further else None
        if weights is not None:
            is_usable &= weights != 0
            weights = weights[is_usable]
        suction, water = suction[is_usable], water[is_usable]
        if (suction < 0).any() and (suction > 0).any():
            return None
        if not (turns := reversals(np.abs(suction), water)):
            return None
        return cls(np.abs(suction), water, turns, has_main_wetting, weights, kind)

    @property
    def note(self) -> Message:
        return Message("record_split", turns=self.suction[self.turns].tolist())

    def rows_on(self, direction: str) -> list[int]:
        """Those of the main drying or the main wetting curve."""
        return self._parts().main[direction]

    def main_curve(self, direction: str) -> Sample | None:
        rows = self.rows_on(direction)
        weights = None if self.weights is None else self.weights[rows]
        return Sample(self.suction[rows], self.water[rows], self.kind, weights, branch=direction) if rows else None

    def scans(self, water_along: Callable[[Array], Array]) -> list[Scan]:
        """`water_along` predicts a path of suction that starts from saturation."""
        # A record that starts by wetting comes from the main wetting curve, and so from the dry end.
        lead_in = [] if self._dries_first else [self.suction.max()]
        predicted = water_along(np.concatenate([lead_in, self.suction]))[len(lead_in) :]
        return [
            Scan(
                direction=direction,
                suction=self.suction[rows],
                water=self.water[rows],
                predicted=predicted[rows],
                start=float(self.suction[max(rows[0] - 1, 0)]),
                predicted_start=float(predicted[max(rows[0] - 1, 0)]),
            )
            for direction, rows in self._parts().scans
        ]

    @property
    def _dries_first(self) -> bool:
        return bool(self.suction[self.turns[0]] > self.suction[0])

    def _parts(self) -> Parts:
        """A main curve is made of the rows that go further in its direction than any before them."""
        parts = Parts({"drying": [], "wetting": []}, [])
        is_nearly_driest = self.water <= self.water.min() + _NEARLY_DRIEST * np.ptp(self.water)
        driest_so_far, wettest_so_far = -np.inf, np.inf
        has_been_dry = not self._dries_first
        is_drying = self._dries_first
        for before, last in itertools.pairwise([-1, *self.turns, len(self.suction) - 1]):
            rows = np.arange(before + 1, last + 1)
            suction, direction = self.suction[rows], "drying" if is_drying else "wetting"
            if is_drying:
                is_main = suction > driest_so_far
                driest_so_far = max(driest_so_far, suction.max())
                has_been_dry |= bool(is_nearly_driest[last])
            else:
                is_main = (suction < wettest_so_far) & (has_been_dry and self.has_main_wetting)
                wettest_so_far = min(wettest_so_far, suction.min()) if has_been_dry else np.inf
            parts.main[direction].extend(rows[is_main].tolist())
            if not is_main.all():
                parts.scans.append((direction, rows[~is_main]))
            is_drying = not is_drying
        return parts
