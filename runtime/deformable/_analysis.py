"""From the measured points to the readings, with the conventional fit and a cross-check beside them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError, InputError
from .._core.samples import MOST_GRAVIMETRIC
from .._fitting.batch import Batch
from .._fitting.checks import check_one
from .._retention.fitting import fit
from ..generated import fredlund_xing
from ..generated._model import RESIDUAL
from . import _checks
from ._histories import Histories
from ._result import Deformable

_GRAVITIES = (1, 6)  # from peat to iron ore
_MOST_FREE = 5  # parameters of a curve with one break


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    specific_gravity: float,
    unit: str = "kPa",
    *,
    net_stress: float = 0.0,
    preconsolidation: float | None = None,
    residual_saturation: float | None = 0.0,
    void_ratio: ArrayLike | None = None,
) -> Deformable:
    """Choose the stress history, and give the air-entry value with the compression and pore-size indices.

    Args:
        suction, unit: As for `airentry.fit`.
        water: Gravimetric, as a fraction.
        specific_gravity: Of the solids.
        net_stress: The net mean stress during the test, in kPa.
        preconsolidation: The preconsolidation pressure in kPa, where it is known.
        residual_saturation: The residual degree of saturation, or None to fit it.
        void_ratio: At each point, for a cross-check by the degree of saturation.

    Returns:
        The reading that the data favour, and any that they cannot tell from it.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> suction, water = airentry.read("examples/clay.csv")["clay"]
        >>> result = airentry.deformable.analyse(suction, water, specific_gravity=2.7)
        >>> result.case, round(result.air_entry_value), round(result.preconsolidation)
        ('overconsolidated_yielding', 915, 78)
    """
    if not (_GRAVITIES[0] < specific_gravity < _GRAVITIES[1] and 0 <= net_stress < math.inf):
        raise InputError("the specific gravity must lie between 1 and 6, and the net stress must not be negative")
    if preconsolidation is not None and not net_stress <= preconsolidation < math.inf:
        raise InputError(f"the preconsolidation pressure cannot be below the net stress, {net_stress:g} kPa")
    measured = check_one((suction, water), unit, "gravimetric", _MOST_FREE)
    curve = _at_positive_suction(measured)
    warnings = []
    if len(curve.suction) < len(measured.suction):
        warnings.append("points at zero suction were left out, since the model is logarithmic in stress")

    histories = Histories(curve, specific_gravity, net_stress, residual_saturation)
    best, *alternatives = histories.unknown() if preconsolidation is None else histories.known(preconsolidation)
    warnings += _checks.doubts(best, alternatives, curve)

    conventional = fit(measured.suction, measured.water, fredlund_xing, fixed={RESIDUAL: 0}, kind="gravimetric")
    saturation = None
    if void_ratio is not None:
        saturation, doubts = _checks.cross_check(
            suction, water, void_ratio, specific_gravity, unit, best.air_entry_value
        )
        warnings += doubts
    return Deformable(best, alternatives, conventional, saturation, curve.suction, curve.water, warnings)


def _at_positive_suction(measured: Batch) -> Batch:
    if measured.water.max() > MOST_GRAVIMETRIC:
        raise FitError(f"the water content reaches {measured.water.max():g}; give it as a fraction, not in percent")
    positive = measured.suction > 0
    if len(np.unique(measured.suction[positive])) <= _MOST_FREE:
        raise FitError(f"too few points: at least {_MOST_FREE + 1} different positive suctions are needed")
    return Batch.of(measured.suction[positive], measured.water[positive])
