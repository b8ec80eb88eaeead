"""Reasons to doubt a reading: from the curve itself, and from void ratios where they were measured."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError
from .._fitting.batch import Batch
from .._messages.message import Message
from .._retention.fitting import fit
from .._retention.results import FitResult
from ..generated import _method_deformable as formulas
from ..generated import brooks_corey
from ._histories import CLEAR, FEWEST_BESIDE_A_BREAK, NORMAL, STIFF
from ._reading import Reading

_WIDE_INTERVAL = 4  # its upper end over its lower: a factor of two either way
_POOR_R_SQUARED = 0.98
_SATURATED = (0.9, 1.05)  # what a saturated specimen's degree of saturation comes to, with the usual errors
_UNDRAINED = 0.95  # of the wettest degree of saturation
_AGREEING = 2  # the factor within which two air-entry values tell one story


def doubts(best: Reading, alternatives: Sequence[Reading], curve: Batch) -> list[str]:
    found = _about_alternatives(best, alternatives)
    wetter = np.sum(curve.suction < best.air_entry_value)
    drier = np.sum(curve.suction > best.air_entry_value)
    if min(wetter, drier) < FEWEST_BESIDE_A_BREAK:
        found.append(
            "fewer than three points lie on one side of the air entry, which may be outside the measured suctions"
        )
    low, high = best.air_entry_interval
    if high > _WIDE_INTERVAL * low:
        found.append(
            f"the air-entry value is poorly determined: its interval spans more than a factor of {_WIDE_INTERVAL}"
        )
    if 1 - best.sse / len(curve.water) / curve.water.var() < _POOR_R_SQUARED:
        found.append(f"the model fits these data poorly (R2 below {_POOR_R_SQUARED})")
    if not best._fit.is_finished:
        found.append(Message("step_limit"))
    return found


def _about_alternatives(best: Reading, alternatives: Sequence[Reading]) -> list[str]:
    if not alternatives:
        return []
    if {NORMAL.name, STIFF.name} <= {reading.case for reading in (best, *alternatives)}:
        return [
            "the curve has one break and the stress history is unknown: the saturated slope may be kappa or lambda, "
            "and the break may be yield, with air entry later; give the preconsolidation pressure to settle it"
        ]
    if alternatives[0].bic - best.bic >= CLEAR:
        return ["so few points lie between yield and air entry that the two may be one rounded air entry"]
    return [f"the data cannot tell this reading from that of case {alternatives[0].case}; both are given"]


def cross_check(
    suction: ArrayLike, water: ArrayLike, void_ratio: ArrayLike, gravity: float, unit: str, air_entry: float
) -> tuple[FitResult | None, list[str]]:
    """Fit the degree of saturation, and say where it tells another story."""
    voids = np.asarray(void_ratio, dtype=float)
    if voids.shape != np.shape(water) or (voids <= 0).any():
        return None, ["the degree of saturation was not fitted: each point needs a positive void ratio"]
    saturation = formulas.degree_of_saturation(G_s=gravity, void_ratio=voids, w=np.asarray(water, dtype=float))
    try:
        result = fit(suction, saturation, brooks_corey, unit, kind="saturation")
    except FitError as error:
        return None, [f"the degree of saturation was not fitted: {error}"]

    found = []
    if not _SATURATED[0] < result.water.max() < _SATURATED[1]:
        found.append(f"the degree of saturation starts at {result.water.max():.2f}; check the specific gravity")
    wettest, driest = result.predict(result.suction[[0, -1]])
    if driest > _UNDRAINED * wettest:
        found.append("the void ratios show that no air has entered: a break is yield, and the AEV lies beyond the data")
        return None, found
    if not 1 / _AGREEING < result.air_entry_value / air_entry < _AGREEING:
        found.append(
            f"the degree of saturation gives an air-entry value more than a factor of {_AGREEING} away; trust that one"
        )
    return result, found
