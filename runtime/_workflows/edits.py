"""What a user asks to have changed in the readings. The files themselves are never touched."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from .._core import omissions
from .._core.errors import InputError
from .._core.ledger import Ledger
from .._core.omissions import Point
from .._core.samples import Conductivity, Sample
from .._core.types import Array, Flags
from ..hysteresis._time_record import TimeRecord

Change = TypeVar("Change")
BySample = Sequence[tuple[str | None, Change]]
"""Each after its sample, which need not be named where there is only one."""


@dataclass(frozen=True)
class Edits:
    omit: BySample[Point] = ()
    """A corrected point is named by its new values."""
    omit_k: BySample[Point] = ()
    correct: BySample[tuple[Point, Point]] = ()
    add: BySample[Point] = ()
    use_branch: str | None = None
    """Of each record that dries and wets."""

    def ledgers(self, samples: Mapping[str, Sample], chosen: Collection[str]) -> dict[str, Ledger]:
        """For the samples that are changed."""
        correct = _by_sample(self.correct, samples, chosen)
        add, omit, omit_k = (_by_sample(points, samples, chosen) for points in (self.add, self.omit, self.omit_k))
        names = dict.fromkeys([*correct, *add, *omit, *omit_k, *(chosen if self.use_branch else ())])
        found = {}
        for name in names:
            sample, origins = _corrected(samples[name], name, correct.get(name, ()))
            sample, is_on_other_branch = _on_one_branch(sample, name, self.use_branch)
            added = add.get(name, [])
            origins |= dict.fromkeys(range(len(sample.suction), len(sample.suction) + len(added)))
            sample = _without_k(_with_rows(sample, added), name, omit_k.get(name, ()))
            is_omitted = omissions.matching(omissions.points_of(sample), name, omit.get(name, ()))
            is_on_other_branch = np.append(is_on_other_branch, np.zeros(len(added), dtype=bool))
            found[name] = Ledger(sample, sample, is_omitted, is_on_other_branch, origins, tuple(omit_k.get(name, ())))
        return found


def no_such_sample(name: str, known: Collection[str]) -> InputError:
    return InputError.of("no_such_sample", name=name, known=list(islice(known, 5)))


def points_of_k(conductivity: Conductivity | None) -> list[Point]:
    """Each as (suction in kPa, K), or as (water content, K) where no suction was measured."""
    if conductivity is None:
        return []
    along = conductivity.water if conductivity.suction is None else conductivity.suction
    return list(map(Point, np.asarray(along).tolist(), conductivity.k.tolist()))


def _by_sample(
    changes: BySample[Change], samples: Mapping[str, Sample], chosen: Collection[str]
) -> dict[str, list[Change]]:
    found: dict[str, list[Change]] = {}
    for name, change in changes:
        if name is None and len(chosen) > 1:
            written = str(change) if isinstance(change, Point) else "KPA,WATER:KPA,WATER"
            raise InputError.of("omit_needs_sample", sample=next(iter(chosen)), point=written)
        name = next(iter(chosen)) if name is None else name
        if name not in samples:
            raise no_such_sample(name, samples)
        found.setdefault(name, []).append(change)
    return found


def _corrected(
    sample: Sample, name: str, corrections: Sequence[tuple[Point, Point]]
) -> tuple[Sample, dict[int, Point | None]]:
    """Of rows that are alike, each correction takes the first that is left."""
    points, origins = omissions.points_of(sample), dict[int, Point | None]()
    suction, water = sample.suction.copy(), sample.water.copy()
    for old, new in corrections:
        rows = np.flatnonzero(omissions.matching(points, name, [old])).tolist()
        row = next((own for own in rows if own not in origins), rows[-1])
        origins[row] = points[row]
        suction[row], water[row] = _checked(new)
    return replace(sample, suction=suction, water=water), origins


def _with_rows(sample: Sample, added: Sequence[Point]) -> Sample:
    """An added reading has the usual weight, and no value in any other column."""
    if not added:
        return sample
    suction, water = np.transpose(list(map(_checked, added)))

    def longer(column: Array, filler: float = np.nan) -> Array:
        return np.append(column, np.full(len(added), filler))

    return replace(
        sample,
        suction=np.append(sample.suction, suction),
        water=np.append(sample.water, water),
        weights=None if sample.weights is None else longer(sample.weights, float(np.median(sample.weights))),
        void_ratio=None if sample.void_ratio is None else longer(sample.void_ratio),
        measured={name: longer(column) for name, column in sample.measured.items()},
    )


def _checked(point: Point) -> Point:
    if not (np.isfinite(point).all() and point.suction >= 0):
        raise InputError.of("not_a_point", text=str(point))
    return point


def _on_one_branch(sample: Sample, name: str, branch: str | None) -> tuple[Sample, Flags]:
    """With the rows that are not on it. A curve that never turns is kept whole."""
    is_other = np.zeros(len(sample.suction), dtype=bool)
    record = branch and TimeRecord.of(replace(sample, weights=None), "kPa")
    if not (branch and record):
        return sample, is_other
    if not (rows := record.rows_on(branch)):
        raise InputError.of("record_lacks_branch", place=name, branch=branch)
    is_other[:] = True
    is_other[rows] = False
    return replace(sample, branch=branch), is_other


def _without_k(sample: Sample, name: str, omitted: Sequence[Point]) -> Sample:
    if not omitted:
        return sample
    kept = ~omissions.matching(points_of_k(sample.conductivity), name, omitted)
    assert sample.conductivity  # or no point would have matched
    fields = vars(sample.conductivity)
    columns: dict[str, Any] = {key: own[kept] for key, own in fields.items() if isinstance(own, np.ndarray)}
    return replace(sample, conductivity=replace(sample.conductivity, **columns) if kept.any() else None)
