"""Reasons to doubt a reading: from the curve itself, and from void ratios where they were measured."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError
from .._fitting.batch import Batch
from .._messages import Message
from .._retention.fitting import fit
from .._retention.results import FitResult
from ..generated import _method_deformable as formulas
from ..generated import brooks_corey
from ._histories import CLEAR, FEWEST_BESIDE_A_BREAK
from ._reading import NORMAL, STIFF, Reading

_WIDE_INTERVAL = 4  # its upper end over its lower: a factor of two either way
_POOR_R_SQUARED = 0.98  # a misfit of a seventh of the readings' own spread, which is far beyond weighing error
_SATURATED = (0.9, 1.05)  # what a saturated specimen's degree of saturation comes to, with the usual errors
_UNDRAINED = 0.95  # of the wettest degree of saturation: a smaller fall is within those errors
_AGREEING = 2  # the factor within which two air-entry values tell one story


def about_readings(best: Reading, alternatives: Sequence[Reading], curve: Batch) -> Iterator[Message]:
    if alternatives:
        yield _why_several(best, alternatives)
    wetter = np.sum(curve.suction < best.air_entry_value)
    drier = np.sum(curve.suction > best.air_entry_value)
    if min(wetter, drier) < FEWEST_BESIDE_A_BREAK:
        yield Message("few_points_beside_air_entry")
    low, high = best.air_entry_interval
    if high > _WIDE_INTERVAL * low:
        yield Message("wide_air_entry_interval", factor=_WIDE_INTERVAL)
    if 1 - best.sse / len(curve.water) / curve.water.var() < _POOR_R_SQUARED:
        yield Message("poor_fit_of_shrinking_soil", least=_POOR_R_SQUARED)


def _why_several(best: Reading, alternatives: Sequence[Reading]) -> Message:
    if {NORMAL.name, STIFF.name} <= {reading.case for reading in (best, *alternatives)}:
        return Message("stress_history_unknown")
    if alternatives[0].bic - best.bic >= CLEAR:
        return Message("yield_near_air_entry")
    return Message("rival_stress_history", case=alternatives[0].case)


def cross_check(
    suction: ArrayLike, water: ArrayLike, void_ratio: ArrayLike, gravity: float, unit: str, air_entry: float
) -> tuple[FitResult | None, list[Message]]:
    """Fit the degree of saturation, and say where it tells another story."""
    voids = np.asarray(void_ratio, dtype=float)
    if voids.shape != np.shape(water) or (voids <= 0).any():
        return None, [Message("saturation_not_fitted", cause=Message("unusable_void_ratios"))]
    saturation = formulas.degree_of_saturation(G_s=gravity, void_ratio=voids, w=np.asarray(water, dtype=float))
    try:
        result = fit(suction, saturation, brooks_corey, unit, kind="saturation")
    except FitError as error:
        return None, [Message("saturation_not_fitted", cause=error.message)]

    found: list[Message] = []
    if not _SATURATED[0] < result.water.max() < _SATURATED[1]:
        found.append(Message("saturation_starts_off_one", saturation=float(result.water.max())))
    wettest, driest = result.predict(result.suction[[0, -1]])
    if driest > _UNDRAINED * wettest:
        return None, [*found, Message("no_air_entered")]
    if not 1 / _AGREEING < result.air_entry_value / air_entry < _AGREEING:
        found.append(Message("saturation_disagrees", factor=_AGREEING))
    return result, found
