"""Check the caller's arrays, all at once, and lay the usable ones out as a batch."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import FitError, InputError
from .._core.results import Failure
from .._core.samples import KINDS, MOST_FRACTION, Sample
from .._core.types import Array, Indices
from .._core.units import canonical, to_kilopascals
from ..generated._arguments import warn_if_labels_differ
from .batch import Batch

_ABSURD_WATER = 1e6  # whose square would swamp every sum


@dataclass(frozen=True)
class Checked:
    batch: Batch
    """The usable samples, in their order."""
    places: Indices
    """Where each of those stood among all the samples."""
    left_out: Indices
    """For each of those, how many points had a gap or no weight."""
    errors: dict[int, str]
    """Why each of the others is unusable, by its place."""

    def merged(self, names: Sequence[Hashable], model: str, results: Iterable[Any]) -> list[Any]:
        """In the order of all the `names`: a result for each usable sample, and a Failure for each other."""
        outcomes = {place: Failure(names[place], model, cause) for place, cause in self.errors.items()}
        outcomes.update(zip(self.places.tolist(), results, strict=True))
        return [outcomes[place] for place in range(len(names))]

    def usable(self, items: Sequence[Any]) -> list[Any]:
        return [items[place] for place in self.places.tolist()]


class _Points(NamedTuple):
    """The points of all the samples."""

    owner: Indices
    suction: Array
    water: Array
    weight: Array

    def take(self, rows: Any) -> "_Points":
        return _Points(self.owner[rows], self.suction[rows], self.water[rows], self.weight[rows])


def check(samples: Sequence[Any], unit: str, kind: str, free: int, advice: str = "") -> Checked:
    """`samples` holds (suction, water) or (suction, water, weights). Each needs more points than `free`.

    `advice` is for a sample that is one point short.
    """
    if kind not in KINDS:
        raise InputError(f"the kind of water content is one of {', '.join(KINDS)}, not {kind!r}")
    errors: dict[int, str] = {}
    tables = []
    for place, sample in enumerate(samples):
        try:
            tables.append(columns_of(sample))
        except FitError as error:
            errors[place] = str(error)
            tables.append([np.empty(0), np.empty(0)])

    lengths = np.array([len(columns[0]) for columns in tables])
    points = _usable_in_order(_gathered(tables, lengths, unit))
    counts = np.bincount(points.owner, minlength=len(samples))
    for is_refused, cause in _faults(points, counts, kind, free, advice):
        for place in np.flatnonzero(is_refused).tolist():
            errors.setdefault(place, cause.format(count=counts[place]))

    is_good = np.ones(len(samples), dtype=bool)
    is_good[list(errors)] = False
    points = points.take(is_good[points.owner])
    is_weighted = any(len(columns) == 3 for columns in tables)
    batch = Batch(counts[is_good], np.abs(points.suction), points.water, points.weight if is_weighted else None)
    return Checked(batch, np.flatnonzero(is_good), (lengths - counts)[is_good], errors)


def check_one(sample: Any, unit: str, kind: str, free: int) -> Batch:
    """One sample in kPa and in order of suction, or a FitError."""
    checked = check([sample], canonical(unit), kind, free)
    if checked.errors:
        raise FitError(checked.errors[0])
    return checked.batch


def check_points(sample: Any, unit: str, kind: str) -> Batch:
    """As `check_one`, for points that need not make a curve. One is enough."""
    columns = columns_of(sample)
    points = _usable_in_order(_gathered([columns], np.array([len(columns[0])]), canonical(unit)))
    if not len(points.owner):
        raise FitError("there is no point with both a suction and a water content")
    for [is_refused], cause in _faults_of_points(points, 1, kind):
        if is_refused:
            raise FitError(cause)
    return Batch.of(np.abs(points.suction), points.water)


def columns_of(sample: Any) -> list[Array]:
    if isinstance(sample, Sample):
        sample = (sample.suction, sample.water, sample.weights)
    try:
        parts = [part for part in sample if part is not None]
        columns = list(map(floats, parts))
    except (TypeError, ValueError):
        raise FitError("suction and water content must be sequences of numbers") from None
    if len(columns) not in (2, 3) or any(column.ndim != 1 for column in columns):
        raise FitError("a sample is (suction, water) or (suction, water, weights), each a flat sequence")
    if any(len(column) != len(columns[0]) for column in columns):
        raise FitError(f"the sequences differ in length: {', '.join(str(len(column)) for column in columns)}")
    warn_if_labels_differ(parts)
    return columns


def floats(values: Any) -> Array:
    if isinstance(values, np.ma.MaskedArray):
        return np.ma.filled(values.astype(float), np.nan)
    return np.asarray(values, dtype=float)


def _gathered(tables: list[list[Array]], lengths: Indices, unit: str) -> _Points:
    weights = [columns[2] if len(columns) == 3 else np.ones(len(columns[0])) for columns in tables]
    return _Points(
        owner=np.repeat(np.arange(len(tables)), lengths),
        suction=to_kilopascals(np.concatenate([columns[0] for columns in tables]), unit),
        water=np.concatenate([columns[1] for columns in tables]),
        weight=np.concatenate(weights),
    )


def _usable_in_order(points: _Points) -> _Points:
    """Ties are put in order too, so that the order of the caller's rows leaves no trace in any sum."""
    points = points.take(~np.isnan(points.suction) & ~np.isnan(points.water) & (points.weight != 0))
    return points.take(np.lexsort((points.weight, -points.water, np.abs(points.suction), points.owner)))


def _faults(points: _Points, counts: Indices, kind: str, free: int, advice: str) -> Iterator[tuple[Any, str]]:
    """Which samples have each fault, and the fault in words. A sample is refused for the first that it has."""
    owner = points.owner

    def varies(values: Array) -> Any:
        changes = (owner[1:] == owner[:-1]) & (values[1:] != values[:-1])
        return np.bincount(owner[1:][changes], minlength=len(counts)) > 0

    yield from _faults_of_points(points, len(counts), kind)
    too_few = f"too few points: {{count}} cannot determine {free} free parameters; at least {free + 1} are needed"
    yield counts == free, too_few + advice
    yield counts < free, too_few
    yield ~varies(points.water), "the curve is flat: the water content never changes"
    yield ~varies(points.suction), "every point has the same suction"
    yield np.bincount(owner[points.water > 0], minlength=len(counts)) == 0, "no water content is positive"


def _faults_of_points(points: _Points, samples: int, kind: str) -> Iterator[tuple[Any, str]]:
    owner, suction, water, weight = points

    def has(flagged: Any) -> Any:
        return np.bincount(owner[flagged], minlength=samples) > 0

    is_absurd = np.isinf(suction) | (np.abs(water) > _ABSURD_WATER)
    yield has(is_absurd), "a suction or water content is infinite or absurdly large"
    yield has(~(np.isfinite(weight) & (weight > 0))), "weights must be finite and not negative"
    is_mixed = has(suction < 0) & has(suction > 0)
    yield is_mixed, "the suctions have mixed signs; give them all as suctions or all as negative heads"
    if kind != "gravimetric":
        far_above = "the water content is far above 1; give it as a fraction, or say that it is gravimetric"
        yield has(water > MOST_FRACTION), far_above
