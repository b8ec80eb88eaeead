"""Gravimetric readings as volumes."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError, InputError
from .._core.samples import MOST_FRACTION, Sample
from .._core.types import Array
from .._core.units import floats, to_kilopascals
from .._messages import Message
from ..generated import _method_shrinkage as formulas
from . import _curve
from ._curve import Curve

TARGETS = ("saturation", "volumetric")
VoidRatio = ArrayLike | Curve

_SPECIFIC_GRAVITY = (1, 6)  # from peat to iron ore
_OVERFULL = 1.05  # a degree of saturation that the errors of weighing and of measuring a specimen do not explain


def convert(
    suction: ArrayLike,
    water: ArrayLike,
    specific_gravity: float,
    void_ratio: VoidRatio,
    to: str = "saturation",
    unit: str = "kPa",
) -> Sample:
    """Turn gravimetric readings into degrees of saturation, or into volumetric water contents.

    Args:
        suction, unit: As for `airentry.fit`.
        water: The gravimetric water content at each suction, as a fraction.
        specific_gravity: Of the solids.
        void_ratio: One for each reading; or a shrinkage `Curve`; or one number, for a soil that keeps its volume.
        to: "saturation" or "volumetric".

    Returns:
        The readings in kPa, with their `kind`. They are ready for `compare`, `fit` or `conductivity.analyse`.

    Raises:
        FitError: If the pores could not hold so much water.
        InputError: If an argument is unusable.

    Example:
        >>> clay = airentry.read("examples/clay.csv")["clay"]
        >>> sample = airentry.shrinkage.convert(*clay, 2.7, clay.void_ratio)
        >>> round(airentry.compare(*sample, kind=sample.kind).air_entry_value, -2)
        900.0
    """
    if to not in TARGETS:
        raise InputError.of("unknown_water_kind", given=to, kinds=TARGETS)
    return converted(as_sample(suction, water, unit), specific_gravity, void_ratio, to)


def as_sample(suction: ArrayLike, water: ArrayLike, unit: str) -> Sample:
    try:
        return Sample(to_kilopascals(suction, unit), floats(water), "gravimetric")
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError.of("readings_not_numbers") from None


def converted(
    sample: Sample, specific_gravity: float, void_ratio: VoidRatio, to: str, is_checked: bool = True
) -> Sample:
    check_specific_gravity(specific_gravity)
    void_ratios = _at_each_reading(sample.water, void_ratio)
    known = {"w": sample.water, "G_s": specific_gravity, "void_ratio": void_ratios}
    saturation = formulas.saturation(**known)
    if is_checked and (fullest := np.nanmax(saturation, initial=0)) > MOST_FRACTION:
        raise FitError.of("pores_cannot_hold_it", saturation=float(fullest))
    water = saturation if to == "saturation" else formulas.volumetric(**known)
    conductivity = sample.conductivity
    if conductivity and conductivity.water is not None:  # which was read by mass too
        conductivity = None if conductivity.suction is None else replace(conductivity, water=None)
    return replace(sample, water=water, kind=to, void_ratio=void_ratios, conductivity=conductivity)


def doubts(sample: Sample, specific_gravity: float, void_ratio: VoidRatio) -> list[Message]:
    saturation = converted(sample, specific_gravity, void_ratio, "saturation").water
    found = _curve.doubts(void_ratio, sample.water) if isinstance(void_ratio, Curve) else []
    if (fullest := np.nanmax(saturation, initial=0)) > _OVERFULL:
        found.append(Message("pores_overfull", saturation=float(fullest)))
    if lacking := int(np.count_nonzero(np.isnan(saturation) & ~np.isnan(sample.water))):
        found.append(Message("readings_lack_void_ratio", count=lacking))
    return found


def check_specific_gravity(value: float) -> None:
    low, high = _SPECIFIC_GRAVITY
    if not (isinstance(value, int | float | np.number) and low < value < high):
        raise InputError.of("unusable_specific_gravity", low=low, high=high)


def _at_each_reading(water: Array, void_ratio: VoidRatio) -> Array:
    if isinstance(void_ratio, Curve):
        return void_ratio.void_ratio(water)
    try:
        values = floats(void_ratio)
    except (TypeError, ValueError):
        raise InputError.of("unpaired_void_ratios") from None
    if void_ratio is None or values.shape not in ((), water.shape):
        raise InputError.of("unpaired_void_ratios")
    if (values <= 0).any() or np.isinf(values).any():
        raise InputError.of("void_ratio_not_positive")
    return np.broadcast_to(values, water.shape).copy()
