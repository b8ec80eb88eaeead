"""Fit the measured branches, with the levels that they share."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._core import statistics
from .._core.catalogue import ModelLike
from .._core.errors import FitError
from .._core.results import Failure
from .._core.samples import Sample
from .._fitting import checks
from .._messages.message import Message, placed
from .._retention.fitting import fit_many, settings_for
from .._retention.results import FitResult
from ..generated import satyanaga_drying, satyanaga_wetting
from ..generated._model import LEVELS, RESIDUAL, SATURATED
from ._together import Branch, fit_together

Measured = tuple[ArrayLike, ArrayLike] | Sample

LEVEL_CHOICES = ("auto", "together", "trapped", "shared", "separate")
_SHARED_LEVELS = {"together": LEVELS, "trapped": (RESIDUAL,)}
# Gains in AICc. Beyond 4 the worse model has much less support, and beyond 10 none (Burnham and Anderson).
_BETTER, _CLEARLY_BETTER = 4, 10
_FINEST_READING = 1e-5  # in water content; exact data would otherwise be judged by their rounding


@dataclass(frozen=True)
class Branches:
    drying: FitResult | None
    wetting: FitResult | None
    levels: str | None
    warnings: list[Message]


class _Pair(NamedTuple):
    levels: str
    drying: FitResult
    wetting: FitResult | Failure

    @property
    def aicc(self) -> float:
        if isinstance(self.wetting, Failure):
            return np.inf
        points = self.drying.n_points + self.wetting.n_points
        size = len(self.drying.free) + len(self.wetting.free) - len(_SHARED_LEVELS.get(self.levels, ()))
        return float(statistics.aicc(self.drying.sse + self.wetting.sse + points * _FINEST_READING**2, points, size))


def fit_branches(drying: Measured | None, wetting: Measured | None, unit: str, levels: str, kind: str) -> Branches:
    """One branch that fails leaves the other."""
    outcomes = {} if drying is None else {"drying": _attempt(drying, satyanaga_drying, unit, kind)}
    alone = outcomes.get("drying")
    if wetting is None:
        return _gathered(outcomes, None, [])
    if drying is None or not isinstance(alone, FitResult):
        return _gathered(outcomes | {"wetting": _attempt(wetting, satyanaga_wetting, unit, kind)}, None, [])

    pairs = _Pairs(drying, wetting, alone, unit, kind)
    pair, warnings = pairs.best() if levels == "auto" else (pairs.with_levels(levels), [])
    return _gathered({"drying": pair.drying, "wetting": pair.wetting}, pair.levels, warnings)


@dataclass(frozen=True)
class _Pairs:
    """The ways to fit both branches."""

    drying: Measured
    wetting: Measured
    drying_alone: FitResult
    unit: str
    kind: str

    def best(self) -> tuple[_Pair, list[Message]]:
        """A branch gets a level of its own only where the data ask for it."""
        together, trapped, separate = map(self.with_levels, ("together", "trapped", "separate"))
        best = trapped if trapped.aicc < together.aicc - _BETTER else together
        if separate.aicc < best.aicc - _CLEARLY_BETTER:
            best = separate
        if isinstance(separate.wetting, Failure) and self._spoils_drying(best):
            best = self.with_levels("shared")
        if best.levels != "separate" or isinstance(together.wetting, Failure):
            return best, []
        return best, [Message("wetting_has_own_levels", r_squared=float(together.wetting.r_squared))]

    def with_levels(self, levels: str) -> _Pair:
        alone = self.drying_alone
        if levels not in _SHARED_LEVELS:
            fixed = {name: alone.parameters[name] for name in LEVELS} if levels == "shared" else None
            return _Pair(levels, alone, _attempt(self.wetting, satyanaga_wetting, self.unit, self.kind, fixed))

        shared = _SHARED_LEVELS[levels]
        drying, wetting = (
            self._branch(self.drying, satyanaga_drying, 0),
            self._branch(self.wetting, satyanaga_wetting, len(shared)),
        )
        if wetting.checked.errors:
            return _Pair(levels, alone, Failure(None, satyanaga_wetting.MODEL.name, wetting.checked.errors[0]))
        dry, wet = fit_together(drying, wetting, shared, alone.parameters)
        if wet.parameters[SATURATED] > dry.parameters[SATURATED]:  # trapped air can only lower it
            return self.with_levels("together")
        return _Pair(levels, dry, wet)

    def _branch(self, curve: Measured, model: ModelLike, borrowed: int) -> Branch:
        """`borrowed` is how many of its parameters the other branch can settle."""
        is_read = isinstance(curve, Sample)
        settings = settings_for(model, "kPa" if is_read else self.unit, self.drying_alone.kind)
        free = len(settings.objective().space.free) - borrowed
        return Branch(settings, checks.check([curve], settings.unit, settings.kind, free))

    def _spoils_drying(self, pair: _Pair) -> bool:
        """Wetting points that are too few for their own levels must not drag the drying curve off its points."""
        floor = self.drying_alone.n_points * _FINEST_READING**2
        ratio = (pair.drying.sse + floor) / (self.drying_alone.sse + floor)
        return bool(self.drying_alone.n_points * np.log(ratio) > _CLEARLY_BETTER)


def _attempt(
    curve: Measured, model: ModelLike, unit: str, kind: str, fixed: dict[str, float] | None = None
) -> FitResult | Failure:
    return fit_many({None: curve}, model, unit, fixed, kind=kind, progress=False)[None]


def _gathered(outcomes: dict[str, FitResult | Failure], levels: str | None, warnings: list[Message]) -> Branches:
    fits = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, FitResult)}
    for name, outcome in outcomes.items():
        if isinstance(outcome, Failure):
            warnings.append(Message("branch_not_fitted", branch=name, cause=outcome.error))
    if not fits:
        raise FitError.of("no_branch_fitted", causes=warnings)
    warnings += [placed(warning, name) for name, fit in fits.items() for warning in fit.warnings]

    drying, wetting = fits.get("drying"), fits.get("wetting")
    if drying and wetting and np.mean(wetting.water - drying.predict(wetting.suction)) > drying.rmse:
        warnings.insert(0, Message("branches_swapped"))
    return Branches(drying, wetting, levels if drying and wetting else None, warnings)
