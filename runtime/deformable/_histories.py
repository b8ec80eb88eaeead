"""Choose the stress history.

Each case is fitted by itself: with every parameter free, a fit can take air entry for yield.
"""

import math
from typing import NamedTuple

import numpy as np

from .._core import statistics
from .._core.catalogue import find
from .._fitting.batch import Batch
from ..generated import _method_deformable as formulas
from ._breaks import WIDTH, BreakFit, break_names, fit_breaks
from ._reading import NORMAL, STIFF, YIELDING, Case, Reading

CLEAR = 6.0  # a difference in BIC that Kass and Raftery (1995) call strong evidence
FEWEST_BESIDE_A_BREAK = 3  # points, to show a line and its scatter
_FEWEST_FOR_TWO_BREAKS = 3 * FEWEST_BESIDE_A_BREAK  # they make three lines

# Our own rules, from the usual sizes: kappa is a tenth to a fifth of lambda, and lambda 0.05 to 0.25.
_STEEPEST_RELOADING = 0.04  # a lone saturated slope below this is more likely kappa than lambda
_LARGEST_KAPPA = 0.6  # as a share of lambda: a smaller change of slope is not taken for yield
_MOST_RESIDUAL_SATURATION = 0.9  # at 1 nothing would drain, and air entry could lie anywhere
_FINEST_READING = 1e-5  # of the wettest one; exact data would otherwise be judged by their rounding


class History(NamedTuple):
    """A case, fitted."""

    case: Case
    fit: BreakFit
    bic: float
    preconsolidation: float | None

    def reading(self) -> Reading:
        air_entry = self.fit.breaks[-1]
        low, high = self.fit.interval
        return Reading(
            case=self.case.name,
            air_entry_value=air_entry,
            air_entry_interval=(min(low, air_entry), max(high, air_entry)),
            preconsolidation=self.preconsolidation,
            parameters={name: value for name, value in self.fit.parameters.items() if name != WIDTH},
            sse=self.fit.sse,
            bic=self.bic,
            _fit=self.fit,
        )


class Histories:
    """The stress histories of one curve. Each method gives those that the data cannot tell apart, best first."""

    def __init__(self, curve: Batch, gravity: float, net_stress: float, residual_saturation: float | None) -> None:
        self._curve = curve
        self._net_stress = net_stress
        self._fixed = {"G_s": gravity, "p_net": net_stress, "s_0": float(curve.suction[0])}
        self._bounds = {}
        if residual_saturation is None:
            self._bounds["S_res"] = (0.0, _MOST_RESIDUAL_SATURATION)
        else:
            self._fixed["S_res"] = residual_saturation

    def unknown(self) -> list[History]:
        one_break, renamed = self._with_one_break()
        if len(np.unique(self._curve.suction)) < _FEWEST_FOR_TWO_BREAKS:
            return [one_break, renamed]

        two_breaks = self._fitted(YIELDING)
        slopes = two_breaks.fit.parameters
        shows_yield = slopes["kappa"] < _LARGEST_KAPPA * slopes["lambda"]
        gain = one_break.bic - two_breaks.bic
        if not shows_yield or gain <= -CLEAR:
            return [one_break, renamed, self._with_break_as_yield(one_break)]
        if gain <= 0:
            return [one_break, renamed, two_breaks]
        # With hardly a point between them, the two breaks may be one rounded air entry.
        if gain < CLEAR or self._points_between(*two_breaks.fit.breaks) < FEWEST_BESIDE_A_BREAK:
            return [two_breaks, one_break]
        return [two_breaks]

    def known(self, preconsolidation: float) -> list[History]:
        suction = self._curve.suction
        yield_at = formulas.yield_suction(p_net=self._net_stress, p_c=preconsolidation)
        if yield_at <= suction[0]:
            return [self._fitted(NORMAL, preconsolidation)]
        histories = [self._fitted(STIFF, preconsolidation, entry_below=yield_at)]
        # The place of yield is given, which saves a point.
        if yield_at < suction[-1] and len(suction) >= _FEWEST_FOR_TWO_BREAKS - 1:
            histories.append(self._fitted(YIELDING, yield_at=yield_at))
        histories.sort(key=lambda history: history.bic)
        return [history for history in histories if history.bic - histories[0].bic < CLEAR]

    def _with_one_break(self) -> tuple[History, History]:
        """One curve, whose saturated slope is called either lambda or kappa. The likelier name comes first."""
        normal, stiff = self._fitted(NORMAL), self._fitted(STIFF)
        is_reloading = stiff.fit.parameters["kappa"] < _STEEPEST_RELOADING
        return (stiff, normal) if is_reloading else (normal, stiff)

    def _with_break_as_yield(self, one_break: History) -> History:
        """Air then enters later, and shows no break of its own (the paper's Figure 4)."""
        history = self._fitted(YIELDING, yield_at=one_break.fit.breaks[-1])
        # This fit held the yield, but its place was searched for, so it counts twice as any other break does.
        return history._replace(bic=history.bic + 2 * math.log(len(self._curve.suction)))

    def _fitted(
        self,
        case: Case,
        preconsolidation: float | None = None,
        yield_at: float | None = None,
        entry_below: float = math.inf,
    ) -> History:
        *earlier, air_entry = break_names(find(case.sharp))
        first, last = self._curve.suction[[0, -1]]
        fixed, bounds = dict(self._fixed), dict(self._bounds)
        # Air entry lies among the points, but its range is never left empty.
        if yield_at is None:
            bounds[air_entry] = (min(first, entry_below / 2), min(last, entry_below))
            bounds |= dict.fromkeys(earlier, (first, last))
        else:
            bounds[air_entry] = (yield_at, max(last, 2 * yield_at))
            fixed |= dict.fromkeys(earlier, yield_at)

        sharp, rounded = fit_breaks(find(case.sharp), find(case.rounded), self._curve, fixed, bounds)
        can_round = rounded.size < len(self._curve.suction) - 1 and rounded.breaks == sorted(rounded.breaks)
        found = rounded if can_round and self._bic(rounded) < self._bic(sharp) else sharp
        if earlier:
            preconsolidation = formulas.effective_stress(psi=found.breaks[0], p_net=self._net_stress)
        return History(case, found, self._bic(found), preconsolidation)

    def _bic(self, found: BreakFit) -> float:
        points = len(self._curve.suction)
        floor = points * (_FINEST_READING * self._curve.water.max()) ** 2
        # A break counts twice: its place is searched for, which gains more than a smooth parameter does.
        return float(statistics.bic(found.sse + floor, points, found.size + found.searched))

    def _points_between(self, yield_at: float, air_entry: float) -> int:
        return int(np.sum((self._curve.suction > yield_at) & (self._curve.suction < air_entry)))
