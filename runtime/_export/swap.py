"""SWAP 4.2: the table of one soil layer, for SWSOPHY = 1. It is in cm and days."""

from collections.abc import Sequence

import numpy as np

from .._core.errors import InputError
from .._core.types import Array
from .._core.units import KILOPASCALS
from .._messages import Message
from . import accuracy, spacing
from .soil import Soil, Tell

TITLE = "SWAP"
_HIGHEST_K = 10_000  # cm/d
# SWAP refuses a column that does not rise from row to row, so a level stretch is tilted by these steps.
_WATER_STEP = 2e-8
_LOG_K_STEP = 1e-8
_K_STEP = 2e-20  # cm/d, twice what it asks for
_LEAST_K = 1e-16  # cm/d, above which that step is lost in the table's own error


def layer(soils: Sequence[Soil], note: Tell, warn: Tell) -> str:
    if len(soils) > 1:
        raise InputError.of("swap_takes_one_soil", count=len(soils))
    [soil] = soils
    soil.check_volumetric(TITLE)
    k_s = soil.k_s_in("cm/d")
    if k_s > _HIGHEST_K:
        raise InputError.of("swap_k_too_high", place=soil.name, ks=k_s, highest=_HIGHEST_K)

    curves = soil.curves(k_s, _LEAST_K)
    suction = spacing.dense_suctions(curves, spacing.along_suction)
    water, k = curves(suction)
    soil.check_falls(water, k, TITLE)
    if np.any(k > (1 + spacing.K_TOLERANCE) * np.minimum.accumulate(k)):
        raise InputError.of("swap_k_rises", place=soil.name)
    water = _strictly_falling(water, _WATER_STEP, 0)
    k = k[0] * np.exp(_strictly_falling(np.log(k / k[0]), _LOG_K_STEP, -np.inf))
    k = _strictly_falling(k, _K_STEP, 0)

    note(Message("swap_settings", least=_LEAST_K))
    accuracy.tell(soil.name, accuracy.Table(curves, suction, np.array([water, k])), len(suction), note, warn)
    head = 0.0 - suction / KILOPASCALS["cm"]
    rows = [",".join(f"{number:.11e}" for number in row) for row in zip(head, water, k, strict=True)]
    comment = [f"* {soil.omitted}"] if soil.omitted else []
    return "\n".join([*comment, "headtab,thetatab,conductab", *reversed(rows), ""])


def _strictly_falling(values: Array, step: float, floor: float) -> Array:
    """The same, except that each is at least a step below the last, and none is below the floor."""
    steps = step * np.arange(len(values))
    lowered = np.minimum.accumulate(values + steps) - steps
    return np.maximum(lowered, floor + steps[::-1])
