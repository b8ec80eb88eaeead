"""Check the caller's arrays, all at once, and lay the usable ones out as a batch."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import FitError, InputError
from .._units import canonical, to_kilopascals
from ..generated._types import Array
from .batch import Batch

KINDS = ("volumetric", "saturation", "gravimetric")
MOST_GRAVIMETRIC = 10  # as a fraction: 1000%
MOST_FRACTION = 1.2  # readings a little above 1 are noise; far above, they are percentages


@dataclass(frozen=True)
class Checked:
    batch: Batch
    """The usable samples, in their order."""
    errors: dict[int, str]
    left_out: list[int]
    """For every sample, the points that had a gap or no weight."""


def check(samples: Sequence[Any], unit: str, kind: str, free: int) -> Checked:
    """`samples` holds (suction, water) or (suction, water, weights). Each needs more points than `free`."""
    if kind not in KINDS:
        raise InputError(f"the kind of water content is one of {', '.join(KINDS)}, not {kind!r}")
    errors: dict[int, str] = {}
    columns = []
    for index, sample in enumerate(samples):
        try:
            columns.append(_columns(sample))
        except FitError as error:
            errors[index] = str(error)
            columns.append([np.empty(0)] * 2)
    lengths = np.array([len(one[0]) for one in columns])
    owner = np.repeat(np.arange(len(columns)), lengths)
    suction, water = (
        to_kilopascals(np.concatenate([one[0] for one in columns]), unit),
        np.concatenate([one[1] for one in columns]),
    )
    weighted = any(len(one) == 3 for one in columns)
    weight = (
        np.concatenate([one[2] if len(one) == 3 else np.ones(len(one[0])) for one in columns])
        if weighted
        else np.ones(len(water))
    )

    def count(points: Any) -> Any:
        return np.bincount(owner[points], minlength=len(columns))

    def refuse(refused: Any, cause: str) -> None:
        for index in np.flatnonzero(refused):
            errors.setdefault(int(index), cause.format(count=counts[index]))

    usable = ~np.isnan(suction) & ~np.isnan(water) & (weight != 0)
    order = np.flatnonzero(usable)
    order = order[np.lexsort((weight[order], -water[order], np.abs(suction[order]), owner[order]))]
    owner, suction, water, weight = owner[order], suction[order], water[order], weight[order]
    counts = count(slice(None))
    follows = np.diff(owner, prepend=-1) == 0
    refuse(
        count(np.isinf(suction) | np.isinf(water) | (np.abs(water) > 1e6)),
        "a suction or water content is infinite or absurdly large",
    )
    refuse(count(~(np.isfinite(weight) & (weight > 0))), "weights must be finite and not negative")
    refuse(
        count(suction < 0) * count(suction > 0),
        "the suctions have mixed signs; give them all as suctions or all as negative heads",
    )
    refuse(
        counts <= free,
        f"too few points: {{count}} cannot determine {free} free parameters; at least {free + 1} are needed",
    )
    if kind != "gravimetric":
        refuse(
            count(water > MOST_FRACTION),
            "the water content is far above 1; give it as a fraction, or say that it is gravimetric",
        )
    refuse(count(follows & (water != np.roll(water, 1))) == 0, "the curve is flat: the water content never changes")
    refuse(count(follows & (suction != np.roll(suction, 1))) == 0, "every point has the same suction")
    refuse(count(water > 0) == 0, "no water content is positive")

    good = np.ones(len(columns), dtype=bool)
    good[list(errors)] = False
    kept = good[owner]
    batch = Batch(np.abs(suction[kept]), water[kept], weight[kept] if weighted else None, counts[good])
    return Checked(batch, errors, (lengths - counts).tolist())


def check_one(sample: Any, unit: str, kind: str, free: int) -> tuple[Array, Array]:
    """One sample in kPa and in order of suction, or a FitError."""
    checked = check([sample], canonical(unit), kind, free)
    if checked.errors:
        raise FitError(checked.errors[0])
    return checked.batch.suction, checked.batch.water


def _columns(sample: Any) -> list[Array]:
    try:
        columns = [
            np.ma.filled(part.astype(float), np.nan)
            if isinstance(part, np.ma.MaskedArray)
            else np.asarray(part, dtype=float)
            for part in sample
            if part is not None
        ]
    except (TypeError, ValueError):
        raise FitError("suction and water content must be sequences of numbers") from None
    if len(columns) not in (2, 3) or any(column.ndim != 1 for column in columns):
        raise FitError("a sample is (suction, water) or (suction, water, weights), each a flat sequence")
    if any(len(column) != len(columns[0]) for column in columns):
        raise FitError(f"the sequences differ in length: {', '.join(str(len(column)) for column in columns)}")
    return columns
