"""Kool and Parker's (1987) wetting curve: van Genuchten's drying curve with a larger alpha. It needs no soil type."""

import numpy as np

from .._core.results import Fit, model_of
from .._core.types import Array
from .._fitting.batch import Batch
from ..generated import _method_hysteresis as formulas
from ..generated._model import RESIDUAL, SATURATED
from ._predictions import Prediction


def predicted(drying: Fit, alpha_ratio: float = formulas.USUAL_ALPHA_RATIO, trapped: float = 0.0) -> Prediction:
    """`drying` is a fit of van_genuchten_mualem. `trapped` is the share of the pores that wetting leaves to air."""
    known = drying.parameters
    wetting = {
        "alpha": formulas.wetting_alpha(alpha=known["alpha"], alpha_ratio=alpha_ratio),
        SATURATED: formulas.with_trapped_air(saturated=known[SATURATED], residual=known[RESIDUAL], trapped=trapped),
    }
    parameters = known | {name: float(value) for name, value in wetting.items()}
    return Prediction({"alpha_ratio": alpha_ratio, "trapped": trapped}, model_of(drying), parameters)


def calibrated(drying: Fit, wetting: Batch) -> Prediction:
    """With the ratio and the trapped air that suit the wetting points, of which one is enough."""
    from scipy import optimize

    def curve(unknowns: Array) -> Prediction:
        return predicted(drying, float(np.exp(unknowns[0])), float(unknowns[1]))

    def misfits(unknowns: Array) -> Array:
        of_points = (curve(unknowns).predict(wetting.suction) - wetting.water) / expected_misfit
        return np.concatenate([of_points, (unknowns - usual) / (formulas.RATIO_SPREAD, formulas.TRAPPED_SPREAD)])

    expected_misfit = formulas.MISFIT * np.ptp(drying.water)
    usual = np.array([np.log(formulas.USUAL_ALPHA_RATIO), 0.0])
    highest = np.array([np.log(formulas.LARGEST_RATIO), formulas.MOST_TRAPPED])
    # On a steep curve a point can lie where neither unknown moves it, so the ratio is first found roughly.
    log_ratios = np.linspace(0.05, highest[0] - 0.05, 24)
    starts = [np.array([log_ratio, formulas.TRAPPED_SPREAD / 2]) for log_ratio in log_ratios]
    start = min(starts, key=lambda unknowns: np.sum(misfits(unknowns) ** 2))
    return curve(optimize.least_squares(misfits, start, bounds=(0, highest)).x)
