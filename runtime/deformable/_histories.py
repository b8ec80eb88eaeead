"""Choose the stress history.

Each case is fitted by itself: with every parameter free, a fit can take air entry for yield.
"""

import math
from dataclasses import replace
from types import ModuleType
from typing import NamedTuple

import numpy as np

from .._core import statistics
from .._core.catalogue import find
from .._fitting.batch import Batch
from ..generated import _method_deformable as formulas
from ..generated import (
    khalili_normally_consolidated,
    khalili_normally_consolidated_rounded,
    khalili_overconsolidated,
    khalili_overconsolidated_rounded,
    khalili_yielding,
    khalili_yielding_rounded,
)
from ._breaks import WIDTH, BreakFit, break_names, fit_breaks
from ._reading import Reading


class Case(NamedTuple):
    name: str
    sharp: ModuleType
    rounded: ModuleType


NORMAL = Case("normally_consolidated", khalili_normally_consolidated, khalili_normally_consolidated_rounded)
YIELDING = Case("overconsolidated_yielding", khalili_yielding, khalili_yielding_rounded)
STIFF = Case("overconsolidated", khalili_overconsolidated, khalili_overconsolidated_rounded)

CLEAR = 6.0  # a difference in BIC that Kass and Raftery (1995) call strong evidence
FEWEST_BESIDE_A_BREAK = 3  # points, to show a line and its scatter

# Our own rules, from the usual sizes: kappa is a tenth to a fifth of lambda, and lambda 0.05 to 0.25.
_STEEPEST_RELOADING = 0.04  # a lone saturated slope below this is more likely kappa than lambda
_LARGEST_KAPPA = 0.6  # as a share of lambda: a smaller change of slope is not taken for yield
_FEWEST_TO_FIND_YIELD = 9  # distinct suctions: three for each part of the curve
_FEWEST_WITH_KNOWN_YIELD = 8
_MOST_RESIDUAL_SATURATION = 0.9
_FINEST_READING = 1e-5  # of the wettest one; exact data would otherwise be judged by their rounding


class Histories:
    """The readings of one curve. Each method gives those that the data cannot tell apart, best first."""

    def __init__(self, curve: Batch, gravity: float, net_stress: float, residual_saturation: float | None) -> None:
        self._curve = curve
        self._net_stress = net_stress
        self._fixed = {"G_s": gravity, "p_net": net_stress, "s_0": float(curve.suction[0])}
        self._bounds = {}
        if residual_saturation is None:
            self._bounds["S_res"] = (0.0, _MOST_RESIDUAL_SATURATION)
        else:
            self._fixed["S_res"] = residual_saturation

    def unknown(self) -> list[Reading]:
        # With one break these two are the same curve, under two names for its slope.
        normal, stiff = self._read(NORMAL), self._read(STIFF)
        single, twin = (stiff, normal) if stiff.parameters["kappa"] < _STEEPEST_RELOADING else (normal, stiff)
        if len(np.unique(self._curve.suction)) < _FEWEST_TO_FIND_YIELD:
            return [single, twin]

        double = self._read(YIELDING)
        yields = double.parameters["kappa"] < _LARGEST_KAPPA * double.parameters["lambda"]
        if yields and double.bic < single.bic:
            # With hardly a point between them, the two breaks may be one rounded air entry.
            is_doubtful = single.bic - double.bic < CLEAR or self._points_between(double) < FEWEST_BESIDE_A_BREAK
            return [double, single] if is_doubtful else [double]
        if yields and double.bic - single.bic < CLEAR:
            return [single, twin, double]
        # The one break may be yield, with air entry later and no break of its own (the paper's Figure 4).
        later = self._read(YIELDING, yield_at=single.air_entry_value)
        # That yield was searched for too, so it counts as any other break does.
        return [single, twin, replace(later, bic=later.bic + 2 * math.log(len(self._curve.suction)))]

    def known(self, preconsolidation: float) -> list[Reading]:
        suction = self._curve.suction
        yield_at = formulas.yield_suction(p_net=self._net_stress, p_c=preconsolidation)
        if yield_at <= suction[0]:
            return [self._read(NORMAL, preconsolidation)]
        readings = [self._read(STIFF, preconsolidation, entry_below=yield_at)]
        if yield_at < suction[-1] and len(suction) >= _FEWEST_WITH_KNOWN_YIELD:
            readings.append(self._read(YIELDING, yield_at=yield_at))
        readings.sort(key=lambda reading: reading.bic)
        return [reading for reading in readings if reading.bic - readings[0].bic < CLEAR]

    def _read(
        self,
        case: Case,
        preconsolidation: float | None = None,
        yield_at: float | None = None,
        entry_below: float = math.inf,
    ) -> Reading:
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
        air_entry_value, (low, high) = found.breaks[-1], found.interval
        return Reading(
            case=case.name,
            air_entry_value=air_entry_value,
            air_entry_interval=(min(low, air_entry_value), max(high, air_entry_value)),
            preconsolidation=preconsolidation,
            parameters={name: value for name, value in found.parameters.items() if name != WIDTH},
            sse=found.sse,
            bic=self._bic(found),
            _fit=found,
        )

    def _bic(self, found: BreakFit) -> float:
        points = len(self._curve.suction)
        floor = points * (_FINEST_READING * self._curve.water.max()) ** 2
        # A break counts twice: its place is searched for, which gains more than a smooth parameter does.
        return float(statistics.bic(found.sse + floor, points, found.size + found.searched))

    def _points_between(self, reading: Reading) -> int:
        yield_at, air_entry = reading._fit.breaks
        return int(np.sum((self._curve.suction > yield_at) & (self._curve.suction < air_entry)))
