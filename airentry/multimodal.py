"""Curves with several pore families.

After Yan, Birle and Cudmani (2021), "A new framework to determine general multimodal soil water characteristic
curves". docs/multimodal.md has a worked example.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _calibration, _segments
from ._catalogue import DEFAULT_MODEL, Evaluator, ModelLike, find
from ._errors import FitError, InputError
from ._fitting.batch import Batch
from ._fitting.diagnostics import GRAVIMETRIC
from ._fitting.samples import check_one
from ._mixture import effective_shares
from ._output.tables import Record, cell, labelled, table
from ._presentation import Presentable
from ._segments import Segment
from ._units import canonical, from_kilopascals, to_kilopascals
from .generated._types import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Curve", "Mode", "Multimodal", "Segment", "analyse"]

_CAPILLARY = 145.6  # pore radius times suction, in µm kPa: twice the surface tension of water at 20 °C
_POOR = 0.02  # RMSE in Se


@dataclass(frozen=True)
class Mode:
    """One pore family: its share R of the pores, and its model's parameters in kPa."""

    share: float
    parameters: Mapping[str, float]


@dataclass(frozen=True)
class Curve:
    """Any number of modes of one unimodal model. Suctions are in kPa."""

    modes: Sequence[Mode]
    model: ModelLike = DEFAULT_MODEL
    saturated: float = 1.0
    residual: float = 0.0

    def __post_init__(self) -> None:
        names = {one.name for one in _unimodal(self.model).declared}
        if any(set(mode.parameters) != names for mode in self.modes):
            raise InputError(f"each mode needs the parameters {', '.join(sorted(names))}")
        if not abs(sum(mode.share for mode in self.modes) - 1) < 1e-6 or min(mode.share for mode in self.modes) < 0:
            raise InputError("the modes' shares must not be negative, and must add up to 1")

    def effective_saturation(self, suction: ArrayLike) -> Any:
        """The continuous model, Eq. 23."""
        return sum(self._weighted("effective_saturation", suction))

    def discrete(self, suction: ArrayLike, delimiters: Sequence[float]) -> Any:
        """The discrete model, Eq. 16: between two delimiting suctions, one mode drains and the later ones are full."""
        if len(delimiters) != len(self.modes) - 1 or (np.diff(delimiters) <= 0).any():
            raise InputError("the discrete model needs ascending delimiting suctions, one fewer than there are modes")
        draining = np.searchsorted(delimiters, np.asarray(suction, dtype=float), side="right")
        later = 1 - np.cumsum([mode.share for mode in self.modes])
        parts = np.array(self._weighted("effective_saturation", suction))
        return np.maximum(later, 0)[draining] + np.take_along_axis(parts, draining[None], axis=0)[0]

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        """The water content, Eq. 24."""
        levels = {"saturated": self.saturated, "residual": self.residual}
        return self._evaluator.to_water(self.effective_saturation(to_kilopascals(suction, unit)), levels)

    def pore_size_distribution(self, radius: ArrayLike) -> Any:
        """dSe/dlog10(r), at equivalent pore radii in µm."""
        if np.any(np.less_equal(radius, 0)):
            raise InputError("a pore radius must be positive")
        return -np.log(10) * self._slope(_CAPILLARY / np.asarray(radius, dtype=float))

    @cached_property
    def inflections(self) -> list[float]:
        """Every inflection on the log axis: the steepest points, with the flattest point between each two."""
        saturations = 1 / (1 + np.exp(np.linspace(-12, 12, 241)))
        grid = np.concatenate([self._evaluator.call("suction", mode.parameters, saturations) for mode in self.modes])
        grid = np.unique(np.round(np.log(grid[(grid > 1e-300) & (grid < 1e300)]), 5))
        grid = np.concatenate([[grid[0] - 1], grid])
        steepening = np.diff(self._slope(np.exp(grid))) < 0
        turns = np.flatnonzero(np.diff(steepening))
        return [_extreme(self._slope, steepening[turn], grid[turn], grid[turn + 2]) for turn in turns]

    @property
    def air_entry_value(self) -> float:
        """Of the whole curve: the tangent at its first steepest point, extended to saturation."""
        if not self.inflections:
            return np.nan
        psi = self.inflections[0]
        return float(psi * np.exp((1 - self.effective_saturation(psi)) / self._slope(psi)))

    @property
    def air_entry_values(self) -> list[float]:
        """Of each mode by itself."""
        return [float(self._evaluator.call("air_entry_value", mode.parameters)) for mode in self.modes]

    def to_dict(self, unit: str = "kPa") -> Record:
        shares = zip(
            self.modes,
            effective_shares([mode.share for mode in self.modes]).tolist(),
            self.air_entry_values,
            strict=True,
        )
        return {
            "model": self._evaluator.name,
            "air_entry_value": from_kilopascals(self.air_entry_value, unit),
            "saturated": self.saturated,
            "residual": self.residual,
            "modes": [
                {
                    "share": mode.share,
                    "effective_share": effective,
                    "air_entry_value": from_kilopascals(air_entry, unit),
                    **self._evaluator.converted({**mode.parameters, **self._evaluator.solved(mode.parameters)}, unit),
                }
                for mode, effective, air_entry in shares
            ],
            "inflections": from_kilopascals(self.inflections, unit),
        }

    @cached_property
    def _evaluator(self) -> Evaluator:
        return find(self.model)

    def _weighted(self, function: str, suction: ArrayLike) -> list[Any]:
        return [
            mode.share * np.asarray(self._evaluator.call(function, mode.parameters, suction)) for mode in self.modes
        ]

    def _slope(self, suction: ArrayLike) -> Any:
        return sum(slope for slope, _ in self._weighted("log_derivatives", suction))


@dataclass(frozen=True, repr=False)
class Multimodal(Presentable):
    curve: Curve
    """By the paper's procedure."""
    sse: float
    refined: Curve | None
    """By full least squares, if that was asked for."""
    refined_sse: float | None
    segments: tuple[Segment, ...]
    delimiters: tuple[float, ...]
    suction: Array
    water: Array
    kind: str
    warnings: list[str]

    def to_dict(self, unit: str = "kPa") -> Record:
        def scored(curve: Curve, sse: float) -> Record:
            return curve.to_dict(unit) | {"sse": sse, "rmse": float(np.sqrt(sse / len(self.suction)))}

        radius = np.geomspace(1e-3, 1e4, 71)
        return {
            "unit": canonical(unit),
            **scored(self.curve, self.sse),
            "n_points": len(self.suction),
            "delimiters": from_kilopascals(self.delimiters, unit),
            "segments": [
                {
                    "role": one.role,
                    "start": from_kilopascals(one.start, unit),
                    "end": from_kilopascals(one.end, unit),
                    "slope": one.slope,
                }
                for one in self.segments
            ],
            "refined": self.refined and scored(self.refined, self.refined_sse or 0.0),
            "pore_size_distribution": {
                "radius_um": radius.tolist(),
                "density": self.curve.pore_size_distribution(radius).tolist(),
            },
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the segments and the fitted curve in the log-log plane."""
        from ._output import method_plots

        return method_plots.draw_segments(self, ax, unit)

    def plot_pore_sizes(self, ax: "Axes | None" = None) -> "Axes":
        from ._output import method_plots

        return method_plots.draw_pore_sizes(self, ax)

    def _describe(self, unit: str) -> str:
        record, lines = self.to_dict(unit), []
        unit = record["unit"]
        for title, one in (("by the paper's procedure", record), ("refined by least squares", record["refined"])):
            if one:
                rows = [
                    {
                        "mode": number,
                        "R": mode["share"],
                        "R_eff": mode["effective_share"],
                        **labelled(mode),
                        f"AEV ({unit})": mode["air_entry_value"],
                    }
                    for number, mode in enumerate(one["modes"], 1)
                ]
                lines += [
                    f"{len(rows)} mode(s) {title}: AEV {cell(one['air_entry_value'])} {unit}, "
                    f"RMSE {cell(one['rmse'], 2)}, saturated {cell(one['saturated'])}, "
                    f"residual {cell(one['residual'])}",
                    table(rows),
                    f"inflections ({unit}): {', '.join(map(cell, one['inflections']))}",
                ]
        return "\n".join(lines)


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    unit: str = "kPa",
    *,
    modes: int | None = None,
    delimiters: Sequence[float] | None = None,
    threshold: float = 0.1,
    refine: bool = False,
    residual: float = 0.0,
    model: ModelLike = DEFAULT_MODEL,
    kind: str = "volumetric",
) -> Multimodal:
    """Calibrate the continuous model by section 3.2.5. The same data always give the same parameters.

    The number of `modes` comes from the data unless it is given, or follows from `delimiters` in kPa. A segment with
    a share below `threshold` is a transition between modes (section 3.4). The paper takes `residual` as 0.
    """
    evaluator = _unimodal(model)
    delimiters = None if delimiters is None else np.atleast_1d(delimiters).tolist()
    if delimiters is not None and (not len(delimiters) or not (np.diff([0, *delimiters, np.inf]) > 0).all()):
        raise InputError("the delimiting suctions must be positive and ascending")
    if modes is not None and not (1 <= modes <= 8 and (delimiters is None or modes == len(delimiters) + 1)):
        raise InputError("there can be 1 to 8 modes, one more than there are delimiting suctions")
    if not (0 <= threshold < 0.5 and residual >= 0):
        raise InputError("the threshold must be at least 0 and below 0.5, and the residual water content at least 0")
    psi, theta = check_one((suction, water), unit, kind, free=4)
    if residual >= theta.max():
        raise FitError("the residual water content is not below the largest measured one")
    curve, levels = Batch.of(psi, theta), {"saturated": float(theta.max()), "residual": residual}
    plane = _segments.Plane(psi, (theta - residual) / (theta.max() - residual))

    if delimiters is not None:
        candidates = [_segments.divide(plane.delimited(delimiters), range(len(delimiters) + 1), threshold)]
    elif modes is not None:
        candidates = list(_calibration.divisions(plane, modes, threshold, forced=True))
    else:
        counts = range(_calibration.supported_modes(evaluator, curve, threshold), 0, -1)
        options = (list(_calibration.divisions(plane, count, threshold, forced=count == 1)) for count in counts)
        candidates = next(filter(None, options), [])
    division, found = _calibration.by_segments(evaluator, curve, levels, candidates)

    warnings, best = [], None
    if refine and len(psi) > len(found.modes) * (len(evaluator.declared) + 1) + 1:
        best = _calibration.least_squares(evaluator, curve, len(found.modes), found)
    elif refine:
        warnings.append("there are too few points to refine every parameter")
    result, refined = _curve(evaluator, found), _curve(evaluator, best, by_air_entry=True) if best else None
    rmse = np.sqrt(found.sse / len(psi)) / (found.saturated - found.residual)
    if rmse > _POOR:
        warnings.append(f"the paper's procedure fits poorly, with an RMSE of {rmse:.2g} in Se")
    warnings += _doubts(result, curve, threshold)
    warnings += [f"after refinement, {doubt}" for doubt in _doubts(refined, curve, threshold)] if refined else []
    warnings += [GRAVIMETRIC] if kind == "gravimetric" else []
    return Multimodal(
        result,
        found.sse,
        refined,
        best.sse if best else None,
        division.segments,
        division.delimiters,
        psi,
        theta,
        kind,
        warnings,
    )


def _unimodal(model: ModelLike) -> Evaluator:
    evaluator = find(model)
    if not (evaluator.scaled and evaluator.has_tangent and evaluator.model.modes == 1):
        raise InputError(f"{evaluator.name} cannot be a mode: that takes a unimodal model of effective saturation")
    return evaluator


def _curve(evaluator: Evaluator, found: _calibration.Calibrated, by_air_entry: bool = False) -> Curve:
    modes = [Mode(*pair) for pair in zip(found.shares, found.modes, strict=True)]
    if by_air_entry:
        modes.sort(key=lambda mode: evaluator.call("air_entry_value", mode.parameters))
    return Curve(modes, evaluator.name if evaluator.built_in else evaluator.module, found.saturated, found.residual)


def _doubts(result: Curve, curve: Batch, threshold: float) -> list[str]:
    doubts = []
    for number, mode in enumerate(result.modes, 1):
        if mode.share < threshold:
            sets = ", yet it sets the air-entry value" if number == 1 else ""
            doubts.append(f"mode {number} holds only {mode.share:.2g} of the pores{sets}")
        doubts += [
            f"{one.name} of mode {number} ended on its bound, {mode.parameters[one.name]:.4g}"
            for one in result._evaluator.declared
            if np.isclose(mode.parameters[one.name], one.fit, rtol=1e-5, atol=0).any()
        ]
    if not curve.least_positive[0] <= result.air_entry_value <= curve.suction[-1]:
        doubts.append("the air-entry value is extrapolated: it lies outside the measured suctions")
    return doubts


def _extreme(function: Callable[[Array], Array], least: bool, low: float, high: float) -> float:
    """The suction between two log suctions at which the function is least, or greatest. It may be a corner."""
    for _ in range(6):
        grid = np.linspace(low, high, 65)
        index = int((function(np.exp(grid)) * (1 if least else -1)).argmin())
        low, high = grid[max(index - 1, 0)], grid[min(index + 1, 64)]
    return float(np.exp(grid[index]))
