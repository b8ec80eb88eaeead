"""From the measured points to the readings, with the conventional fit and a cross-check beside them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError, InputError
from .._core.samples import MOST_GRAVIMETRIC
from .._fitting.batch import Batch
from .._fitting.checks import check_one
from .._messages import Message
from .._retention.fitting import fit
from ..generated import fredlund_xing
from ..generated._model import RESIDUAL
from . import _doubts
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
    lightest, heaviest = _GRAVITIES
    if not (lightest < specific_gravity < heaviest and 0 <= net_stress < math.inf):
        raise InputError.of("impossible_gravity_or_stress", least=lightest, most=heaviest)
    if preconsolidation is not None and not net_stress <= preconsolidation < math.inf:
        raise InputError.of("preconsolidation_too_low", net_stress=float(net_stress))
    measured = check_one((suction, water), unit, "gravimetric", _MOST_FREE)
    curve = _at_positive_suction(measured)
    warnings: list[Message] = []
    if len(curve.suction) < len(measured.suction):
        warnings.append(Message("zero_suction_left_out"))

    histories = Histories(curve, specific_gravity, net_stress, residual_saturation)
    plausible = histories.unknown() if preconsolidation is None else histories.known(preconsolidation)
    best, *alternatives = (history.reading() for history in plausible)
    warnings += _doubts.about_readings(best, alternatives, curve)
    if not plausible[0].fit.is_finished:
        warnings.append(Message("step_limit"))

    conventional = fit(measured.suction, measured.water, fredlund_xing, fixed={RESIDUAL: 0}, kind="gravimetric")
    saturation = None
    if void_ratio is not None:
        saturation, doubts = _doubts.cross_check(
            suction, water, void_ratio, specific_gravity, unit, best.air_entry_value
        )
        warnings += doubts
    return Deformable(best, alternatives, conventional, saturation, curve.suction, curve.water, warnings)


def _at_positive_suction(measured: Batch) -> Batch:
    if measured.water.max() > MOST_GRAVIMETRIC:
        raise FitError.of("gravimetric_in_percent", wettest=float(measured.water.max()))
    positive = measured.suction > 0
    if len(np.unique(measured.suction[positive])) <= _MOST_FREE:
        raise FitError.of("too_few_positive_suctions", needed=_MOST_FREE + 1)
    return Batch.of(measured.suction[positive], measured.water[positive])
