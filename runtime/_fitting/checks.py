"""Check the caller's arrays, all at once, and lay the usable ones out as a batch."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._core import measured as readings
from .._core.errors import FitError, InputError
from .._core.results import Failure
from .._core.samples import KINDS, MOST_FRACTION, Sample
from .._core.types import Array, Indices
from .._core.units import canonical, floats, to_kilopascals
from .._messages.message import Message
from ..generated._arguments import warn_if_labels_differ
from ..generated._model import Parameter
from .batch import Batch

_ABSURD_WATER = 1e6  # whose square would swamp every sum

_Faults = Iterator[tuple[int, Message]]
"""The place of a sample, and a reason to refuse it. The first reason is the one that is given."""


@dataclass(frozen=True)
class Checked:
    batch: Batch
    """The usable samples, in their order."""
    places: Indices
    """Where each of those stood among all the samples."""
    left_out: Indices
    """For each of those, how many points had a gap or no weight."""
    positions: Indices
    """For each point of the batch, where it stood in its sample."""
    errors: dict[int, Message]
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
    position: Indices
    measured: Array
    """A column for each measured parameter."""

    def take(self, rows: Any) -> "_Points":
        return _Points(*(column[rows] for column in self))


def check(
    samples: Sequence[Any],
    unit: str,
    kind: str,
    free: int,
    can_hold_residual: bool = False,
    measured: Sequence[Parameter] = (),
) -> Checked:
    """`samples` holds (suction, water) or (suction, water, weights). Each needs more points than `free`.

    Only a `Sample` can have the `measured` parameters.
    """
    if kind not in KINDS:
        raise InputError.of("unknown_water_kind", kinds=list(KINDS), given=str(kind))
    errors: dict[int, Message] = {}
    tables, further = [], [np.empty((0, len(measured)))]
    for place, sample in enumerate(samples):
        try:
            columns = columns_of(sample)
            if measured:
                further.append(np.transpose([readings.of_sample(sample, parameter) for parameter in measured]))
        except FitError as error:
            errors[place] = error.message
            columns = [np.empty(0), np.empty(0)]
        tables.append(columns)

    lengths = np.array([len(columns[0]) for columns in tables])
    points = _gathered(tables, lengths, unit)
    points = _usable_in_order(points._replace(measured=np.concatenate(further)) if measured else points)
    counts = np.bincount(points.owner, minlength=len(samples))
    for place, cause in _faults(points, counts, kind, free, can_hold_residual):
        errors.setdefault(place, cause)

    is_good = np.ones(len(samples), dtype=bool)
    is_good[list(errors)] = False
    points = points.take(is_good[points.owner])
    is_weighted = any(len(columns) == 3 for columns in tables)
    weight = points.weight if is_weighted else None
    by_name = {parameter.name: column for parameter, column in zip(measured, points.measured.T.copy(), strict=True)}
    batch = Batch(counts[is_good], np.abs(points.suction), points.water, weight, by_name)
    return Checked(batch, np.flatnonzero(is_good), (lengths - counts)[is_good], points.position, errors)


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
        raise FitError.of("no_complete_point")
    for _, cause in _faults_of_points(points, kind):
        raise FitError(cause)
    return Batch.of(np.abs(points.suction), points.water)


def columns_of(sample: Any) -> list[Array]:
    if isinstance(sample, Sample):
        sample = (sample.suction, sample.water, sample.weights)
    try:
        parts = [part for part in sample if part is not None]
        columns = list(map(floats, parts))
    except (TypeError, ValueError):
        raise FitError.of("sample_not_numbers") from None
    if len(columns) not in (2, 3) or any(column.ndim != 1 for column in columns):
        raise FitError.of("sample_misshapen")
    if any(len(column) != len(columns[0]) for column in columns):
        raise FitError.of("lengths_differ", lengths=[len(column) for column in columns])
    warn_if_labels_differ(parts)
    return columns


def _gathered(tables: list[list[Array]], lengths: Indices, unit: str) -> _Points:
    weights = [columns[2] if len(columns) == 3 else np.ones(len(columns[0])) for columns in tables]
    return _Points(
        owner=np.repeat(np.arange(len(tables)), lengths),
        suction=to_kilopascals(np.concatenate([columns[0] for columns in tables]), unit),
        water=np.concatenate([columns[1] for columns in tables]),
        weight=np.concatenate(weights),
        position=np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths),
        measured=np.empty((lengths.sum(), 0)),
    )


def _usable_in_order(points: _Points) -> _Points:
    """Ties are put in order too, so that the order of the caller's rows leaves no trace in any sum."""
    has_gap = np.isnan(points.suction) | np.isnan(points.water) | np.isnan(points.measured).any(axis=1)
    points = points.take(~has_gap & (points.weight != 0))
    return points.take(
        np.lexsort((*points.measured.T, points.weight, -points.water, np.abs(points.suction), points.owner))
    )


def _faults(points: _Points, counts: Indices, kind: str, free: int, can_hold_residual: bool) -> _Faults:
    owner = points.owner

    def without(owners: Indices) -> Indices:
        return np.flatnonzero(np.bincount(owners, minlength=len(counts)) == 0)

    def constant_in(values: Array) -> Indices:
        changes = (owner[1:] == owner[:-1]) & (values[1:] != values[:-1])
        return without(owner[1:][changes])

    yield from _faults_of_points(points, kind)
    for place in np.flatnonzero(counts <= free).tolist():
        count = int(counts[place])
        alternative = Message("or_hold_residual") if can_hold_residual and count == free else None
        yield place, Message("too_few_points", count=count, free=free, needed=free + 1, alternative=alternative)
    yield from _each(constant_in(points.water), "flat_data")
    yield from _each(constant_in(points.suction), "single_suction")
    yield from _each(without(owner[points.water > 0]), "no_positive_water")


def _faults_of_points(points: _Points, kind: str) -> _Faults:
    owner, suction, water, weight, *_ = points
    yield from _each(owner[np.isinf(suction) | (np.abs(water) > _ABSURD_WATER)], "absurd_point")
    yield from _each(owner[~(np.isfinite(weight) & (weight > 0))], "unusable_weights")
    yield from _each(owner[(suction < 0) & np.isin(owner, owner[suction > 0])], "mixed_signs")
    if kind != "gravimetric":
        yield from _each(owner[water > MOST_FRACTION], "water_far_above_one")


def _each(places: Indices, kind: str) -> _Faults:
    return ((place, Message(kind)) for place in set(places.tolist()))
