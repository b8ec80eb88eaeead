"""Fit the measured branches."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._core.catalogue import ModelLike
from .._core.errors import FitError
from .._core.results import Failure
from .._core.samples import Sample
from .._retention.fitting import fit_many
from .._retention.results import FitResult
from ..generated import satyanaga_drying, satyanaga_wetting
from ..generated._model import LEVELS

Measured = tuple[ArrayLike, ArrayLike] | Sample

LEVEL_CHOICES = ("auto", "shared", "separate")
_CLEARLY_BETTER = 10  # in AICc, beyond which the worse model has essentially no support


@dataclass(frozen=True)
class Branches:
    drying: FitResult | None
    wetting: FitResult | None
    warnings: list[str]


def fit_branches(drying: Measured | None, wetting: Measured | None, unit: str, levels: str, kind: str) -> Branches:
    """Drying is fitted first, and wetting may then keep its levels. One branch that fails leaves the other."""

    def attempt(curve: Measured, model: ModelLike, fixed: dict[str, float] | None = None) -> FitResult | Failure:
        return fit_many({None: curve}, model, unit, fixed, kind=kind, progress=False)[None]

    warnings = []
    outcomes = {} if drying is None else {"drying": attempt(drying, satyanaga_drying)}
    dry = outcomes.get("drying")
    if wetting is not None and (levels == "separate" or not isinstance(dry, FitResult)):
        outcomes["wetting"] = attempt(wetting, satyanaga_wetting)
    elif wetting is not None and isinstance(dry, FitResult):
        outcomes["wetting"] = shared = attempt(
            wetting, satyanaga_wetting, {name: dry.parameters[name] for name in LEVELS}
        )
        own = attempt(wetting, satyanaga_wetting) if levels == "auto" else None
        if isinstance(shared, FitResult) and isinstance(own, FitResult) and own.aicc < shared.aicc - _CLEARLY_BETTER:
            outcomes["wetting"] = own
            warnings.append(
                "wetting was given its own saturated and residual water content: "
                f"at the drying branch's, R2 is {shared.r_squared:.3f}"
            )
    return _gathered(outcomes, warnings)


def _gathered(outcomes: dict[str, FitResult | Failure], warnings: list[str]) -> Branches:
    fits = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, FitResult)}
    warnings += [f"the {name} branch was not fitted: {outcomes[name].error}" for name in outcomes if name not in fits]
    if not fits:
        raise FitError("; ".join(warnings))
    warnings += [f"{name}: {warning}" for name, fit in fits.items() for warning in fit.warnings]

    drying, wetting = fits.get("drying"), fits.get("wetting")
    if drying and wetting and np.mean(wetting.water - drying.predict(wetting.suction)) > drying.rmse:
        warnings.insert(0, "the wetting points lie above the drying curve; check that the branches are not swapped")
    return Branches(drying, wetting, warnings)
