"""The air-entry value of a shrinking soil, from gravimetric water content alone.

After Khalili, Pasha and Khoshghalb, "On the interpretation of gravimetric soil water retention curve for deformable
porous media". docs/deformable.md has a worked example.
"""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._breaks import BreakFit, fit_breaks
from ._catalogue import find
from ._errors import FitError, InputError
from ._fit import fit
from ._fitting.batch import Batch
from ._fitting.samples import MOST_GRAVIMETRIC, check_one
from ._output.tables import Record, cell, table
from ._presentation import Presentable
from ._result import FitResult
from ._units import canonical, from_kilopascals, to_kilopascals
from .generated import (
    brooks_corey,
    fredlund_xing,
    khalili_normally_consolidated,
    khalili_overconsolidated,
    khalili_yielding,
)
from .generated._types import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Deformable", "Reading", "analyse"]

_NORMAL, _YIELDING, _STIFF = "normally_consolidated", "overconsolidated_yielding", "overconsolidated"
_CASES = {khalili_normally_consolidated: _NORMAL, khalili_yielding: _YIELDING, khalili_overconsolidated: _STIFF}

_STEEPEST_RELOADING = 0.04  # a lone saturated slope below this is more likely kappa than lambda
_LARGEST_KAPPA = 0.6  # as a share of lambda: a smaller change of slope is not taken for yield
_CLEAR = 6.0  # a difference in BIC that decides between two readings


@dataclass(frozen=True)
class Reading:
    """One interpretation of the curve. Suctions and pressures are in kPa."""

    case: str
    """normally_consolidated (Eq. 4), overconsolidated_yielding (Eq. 5) or overconsolidated (Eq. 6)."""
    air_entry_value: float
    air_entry_interval: tuple[float, float]
    preconsolidation: float | None
    """None unless it was given or the curve shows yield."""
    parameters: dict[str, float]
    """Those of the case's model, with kappa or lambda where the case has it."""
    sse: float
    bic: float
    _fit: BreakFit = field(repr=False)

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        return self._fit.evaluator.water(to_kilopascals(suction, unit), self.parameters)

    def to_dict(self, unit: str = "kPa") -> Record:
        suctions = ("air_entry_value", "air_entry_interval", "preconsolidation")
        return {
            "case": self.case,
            **{name: from_kilopascals(getattr(self, name), unit) for name in suctions},
            **{name: self.parameters.get(name) for name in ("kappa", "lambda", "lambda_p")},
            **self._fit.evaluator.converted(self.parameters, unit),
            "sse": self.sse,
            "bic": self.bic,
        }


@dataclass(frozen=True, repr=False)
class Deformable(Presentable):
    reading: Reading
    """The one that the data favour."""
    alternatives: list[Reading]
    """Those that the data cannot tell from it."""
    conventional: FitResult | None
    """Fredlund-Xing on the same data, whose horizontal tangent ignores shrinkage."""
    saturation: FitResult | None
    """Brooks-Corey on the degree of saturation, where void ratios were given."""
    suction: Array
    water: Array
    warnings: list[str]

    @property
    def air_entry_value(self) -> float:
        return self.reading.air_entry_value

    @property
    def preconsolidation(self) -> float | None:
        return self.reading.preconsolidation

    @property
    def case(self) -> str:
        return self.reading.case

    def to_dict(self, unit: str = "kPa") -> Record:
        return {
            "unit": canonical(unit),
            **self.reading.to_dict(unit),
            "n_points": len(self.suction),
            "conventional_air_entry_value": from_kilopascals(
                self.conventional and self.conventional.air_entry_value, unit
            ),
            "saturation_air_entry_value": from_kilopascals(self.saturation and self.saturation.air_entry_value, unit),
            "alternatives": [reading.to_dict(unit) for reading in self.alternatives],
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """The paper's Figure 4: water content on a linear and on a logarithmic scale."""
        from ._output import method_plots

        return method_plots.draw_deformable(self, ax, unit)

    def _describe(self, unit: str) -> str:
        record = self.to_dict(unit)
        unit = record["unit"]
        rows = [
            {
                "reading": "or" if index else "best",
                "case": one["case"],
                f"AEV ({unit})": one["air_entry_value"],
                "95% interval": one["air_entry_interval"],
                f"preconsolidation ({unit})": one["preconsolidation"],
                **{name: one[name] and float(f"{one[name]:.3g}") for name in ("kappa", "lambda", "lambda_p")},
                "BIC": round(one["bic"], 1),
            }
            for index, one in enumerate([record, *record["alternatives"]])
        ]
        others = {
            "by the conventional horizontal tangent": self.conventional,
            "from the degree of saturation": self.saturation,
        }
        lines = [
            f"AEV {how}: {cell(from_kilopascals(one.air_entry_value, unit))} {unit}, "
            f"{cell(one.air_entry_value / self.air_entry_value, 2)} times the best reading's"
            for how, one in others.items()
            if one
        ]
        return "\n".join([table(rows), *lines])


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

    `water` is gravimetric, as a fraction. `net_stress` and a known `preconsolidation` pressure are in kPa.
    `residual_saturation=None` fits it.
    """
    if not (1 < specific_gravity < 6 and 0 <= net_stress < math.inf):
        raise InputError("the specific gravity must lie between 1 and 6, and the net stress must not be negative")
    if preconsolidation is not None and not net_stress <= preconsolidation < math.inf:
        raise InputError(f"the preconsolidation pressure cannot be below the net stress, {net_stress:g} kPa")
    psi, w = check_one((suction, water), unit, "gravimetric", free=5)
    if w.max() > MOST_GRAVIMETRIC:
        raise FitError(f"the water content reaches {w.max():g}; give it as a fraction, not in percent")
    positive = psi > 0
    if len(np.unique(psi[positive])) < 6:
        raise FitError("too few points: at least 6 different positive suctions are needed")
    warnings = (
        [] if positive.all() else ["points at zero suction were left out, since the model is logarithmic in stress"]
    )
    curve = Batch.of(psi[positive], w[positive])
    known = {"G_s": specific_gravity, "p_net": net_stress, "s_0": float(curve.suction[0])}
    readings = _Readings(curve, known, residual_saturation)

    best, *alternatives = (
        readings.unknown_history() if preconsolidation is None else readings.known_history(preconsolidation)
    )
    warnings += _doubts(best, alternatives, curve)
    conventional = fit(psi, w, fredlund_xing, fixed={"residual": 0}, kind="gravimetric")
    saturation = None
    if void_ratio is not None:
        saturation, doubts = _cross_check(suction, water, void_ratio, specific_gravity, unit, best.air_entry_value)
        warnings += doubts
    return Deformable(best, alternatives, conventional, saturation, curve.suction, curve.water, warnings)


class _Readings:
    """Each case is fitted by itself: with every parameter free, a fit can take air entry for yield."""

    def __init__(self, curve: Batch, known: dict[str, float], residual_saturation: float | None) -> None:
        self.curve, self.known = curve, known if residual_saturation is None else known | {"S_res": residual_saturation}
        self.can_yield = len(np.unique(curve.suction)) >= 9

    def of(
        self, module: Any, pressure: float | None = None, yield_at: float | None = None, below: float = math.inf
    ) -> Reading:
        first, last = self.curve.suction[[0, -1]]
        fixed = self.known | ({} if yield_at is None else {"s_y": yield_at})
        bounds = {"s_ae": (yield_at or min(first, below / 2), max(min(last, below), (yield_at or 0) * 2))}
        if module is khalili_yielding and yield_at is None:
            bounds["s_y"] = (first, last)
        if "S_res" not in fixed:
            bounds["S_res"] = (0, 0.9)
        found = fit_breaks(find(module), self.curve, fixed, bounds, {"S_res": 0.02})
        count = len(self.curve.suction)
        # A break counts twice: its place is searched for, which buys more fit than a smooth parameter does.
        size = len(found.free) + sum(name.startswith("s_") for name in found.free)
        floor = count * (1e-5 * self.curve.water.max()) ** 2  # exact data would be judged by their rounding
        bic = count * math.log((found.sse + floor) / count) + size * math.log(count)
        if module is khalili_yielding:
            pressure = found.parameters["s_y"] + self.known["p_net"]
        return Reading(
            _CASES[module], found.parameters["s_ae"], found.interval, pressure, found.parameters, found.sse, bic, found
        )

    def unknown_history(self) -> list[Reading]:
        normal, stiff = self.of(khalili_normally_consolidated), self.of(khalili_overconsolidated)
        single, twin = (stiff, normal) if stiff.parameters["kappa"] < _STEEPEST_RELOADING else (normal, stiff)
        if not self.can_yield:
            return [single, twin]
        double = self.of(khalili_yielding)
        yields = double.parameters["kappa"] < _LARGEST_KAPPA * double.parameters["lambda"]
        if yields and double.bic < single.bic:
            # With hardly a point between them, the two breaks may be one rounded air entry.
            between = np.sum(
                (self.curve.suction > double.parameters["s_y"]) & (self.curve.suction < double.air_entry_value)
            )
            return [double, single] if single.bic - double.bic < _CLEAR or between < 3 else [double]
        if not (yields and double.bic - single.bic < _CLEAR):
            # The one break may be yield, with air entry later and no break of its own (the paper's Figure 4).
            double = self.of(khalili_yielding, yield_at=single.air_entry_value)
        return [single, twin, double]

    def known_history(self, pressure: float) -> list[Reading]:
        yield_at = pressure - self.known["p_net"]
        if yield_at <= self.curve.suction[0]:
            return [self.of(khalili_normally_consolidated, pressure)]
        readings = [self.of(khalili_overconsolidated, pressure, below=yield_at)]
        if yield_at < self.curve.suction[-1] and len(self.curve.suction) > 7:
            readings.append(self.of(khalili_yielding, yield_at=yield_at))
        readings.sort(key=lambda reading: reading.bic)
        return [reading for reading in readings if reading.bic - readings[0].bic < _CLEAR]


def _doubts(best: Reading, alternatives: list[Reading], curve: Batch) -> list[str]:
    doubts = []
    if len({one.case for one in (best, *alternatives)} & {_NORMAL, _STIFF}) == 2:
        doubts.append(
            "the curve has one break and the stress history is unknown: the saturated slope may be kappa or lambda, "
            "and the break may be yield, with air entry later; give the preconsolidation pressure to settle it"
        )
    elif alternatives and alternatives[0].bic - best.bic >= _CLEAR:
        doubts.append("so few points lie between yield and air entry that the two may be one rounded air entry")
    elif alternatives:
        doubts.append(f"the data cannot tell this reading from that of case {alternatives[0].case}; both are given")
    if min(np.sum(curve.suction < best.air_entry_value), np.sum(curve.suction > best.air_entry_value)) < 3:
        doubts.append(
            "fewer than three points lie on one side of the air entry, which may be outside the measured suctions"
        )
    if best.air_entry_interval[1] > 4 * best.air_entry_interval[0]:
        doubts.append("the air-entry value is poorly determined: its interval spans more than a factor of 4")
    if best.sse > 0.02 * np.sum((curve.water - curve.water.mean()) ** 2):
        doubts.append("the model fits these data poorly (R2 below 0.98)")
    return doubts


def _cross_check(
    suction: ArrayLike, water: ArrayLike, void_ratio: ArrayLike, gravity: float, unit: str, air_entry: float
) -> tuple[FitResult | None, list[str]]:
    """Fit the degree of saturation, and say where it tells another story."""
    voids = np.asarray(void_ratio, dtype=float)
    if voids.shape != np.shape(water) or (voids <= 0).any():
        return None, ["the degree of saturation was not fitted: each point needs a positive void ratio"]
    try:
        result = fit(suction, np.asarray(water, dtype=float) * gravity / voids, brooks_corey, unit, kind="saturation")
    except FitError as error:
        return None, [f"the degree of saturation was not fitted: {error}"]
    wettest, driest = result.predict(result.suction[[0, -1]])
    doubts = []
    if not 0.9 < result.water.max() < 1.05:
        doubts.append(f"the degree of saturation starts at {result.water.max():.2f}; check the specific gravity")
    if driest > 0.95 * wettest:
        doubts.append(
            "the void ratios show that no air has entered: a break is yield, and the AEV lies beyond the data"
        )
        return None, doubts
    if not 0.5 < result.air_entry_value / air_entry < 2:
        doubts.append("the degree of saturation gives an air-entry value more than a factor of 2 away; trust that one")
    return result, doubts
