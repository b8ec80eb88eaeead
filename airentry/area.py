"""The area under the curve, and curves predicted from it for untested clay contents.

After Dafalla, Al-Mahbashi, Almajed and Al-Shamrani (2020), "Predicting soil-water characteristic curves of clayey
sand soils using area computation". docs/area.md has a worked example, and the steps that the paper leaves open.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from ._catalogue import ModelLike
from ._errors import FitError, InputError
from ._fit import fit
from ._fitting.diagnostics import GRAVIMETRIC
from ._output.tables import Record, table
from ._presentation import Presentable
from ._residual import DRIEST
from ._result import FitResult
from ._units import KILOPASCALS, canonical, from_kilopascals, linear, to_kilopascals

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Area", "ControlPoints", "Prediction", "Series", "analyse", "areas", "series"]

_START = 0.01  # kPa


@dataclass(frozen=True)
class ControlPoints:
    """Those of the paper's Table 4, in kPa and as fractions."""

    air_entry_value: float
    saturated_water: float
    residual_suction: float
    residual_water: float

    def to_dict(self, unit: str = "kPa") -> Record:
        return {
            name: value if name.endswith("water") else from_kilopascals(value, unit)
            for name, value in vars(self).items()
        }


@dataclass(frozen=True, repr=False)
class Area(Presentable):
    fit: FitResult
    points: ControlPoints
    residual_tangent_at: float
    area: float
    """Over d(psi), which is the paper's number, in percent times kPa."""
    log_area: float
    """Over d(log10 psi), which is the area on the paper's plot, in percent times decades."""
    warnings: list[str]

    def to_dict(self, unit: str = "kPa") -> Record:
        fitted = self.fit.to_dict(unit)
        return {
            **{
                key: fitted[key]
                for key in ("model", "unit", "parameters", "parameter_units", "sse", "r_squared", "n_points")
            },
            **self.points.to_dict(unit),
            "residual_tangent_at": from_kilopascals(self.residual_tangent_at, unit),
            "inflection": from_kilopascals(self.fit.inflection, unit),
            "area": self.area / KILOPASCALS[linear(unit)],
            "area_unit": f"% x {linear(unit)}",
            "log_area": self.log_area,
            "log_area_unit": "% x decade",
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the fit with the area shaded, and both tangent constructions."""
        from ._output import method_plots

        return method_plots.draw_area(self, ax, unit)

    def _size(self, basis: str) -> float:
        return self.log_area if basis == "log" else self.area

    def _describe(self, unit: str) -> str:
        record = self.to_dict(unit)
        more = {
            f"second tangent at ({record['unit']})": record["residual_tangent_at"],
            f"area ({record['area_unit']})": record["area"],
            f"area ({record['log_area_unit']})": record["log_area"],
            "R2": f"{record['r_squared']:.4f}",
        }
        return table([_control_cells(record, unit) | more])


@dataclass(frozen=True)
class Prediction:
    """The curve expected at one clay content."""

    clay: float
    area: float
    """On the series' basis."""
    points: ControlPoints
    warnings: list[str]
    _neighbours: list[tuple[float, Area]] = field(repr=False)

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        """The fitted curves on either side, each stretched onto these control points, and then blended."""
        with np.errstate(divide="ignore"):
            x = np.log(to_kilopascals(suction, unit))
        own_x, own_water = _anchors(self.points)
        water: Any = 0.0
        for weight, one in self._neighbours:
            their_x, their_water = _anchors(one.points)
            stretch = (their_x[1] - their_x[0]) / (own_x[1] - own_x[0])
            theirs = np.where(x < own_x[0], their_x[0] + (x - own_x[0]) * stretch, np.interp(x, own_x, their_x))
            water += weight * np.interp(one.fit.predict(np.exp(theirs)), their_water, own_water)
        return water

    def to_dict(self, unit: str = "kPa") -> Record:
        suction = np.geomspace(_START, DRIEST, 41)
        curve = {"suction": from_kilopascals(suction, unit), "water": self.predict(suction).tolist()}
        return {
            "unit": canonical(unit),
            "clay": self.clay,
            **self.points.to_dict(unit),
            "curve": curve,
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True)
class _Line:
    """A control point against the area or its logarithm. Either way it cannot turn back."""

    intercept: float
    slope: float
    logarithmic: bool

    def __call__(self, area: ArrayLike) -> Any:
        return self.intercept + self.slope * (np.log(np.maximum(area, 1e-9)) if self.logarithmic else np.asarray(area))

    @classmethod
    def through(cls, sizes: list[float], values: list[float]) -> "_Line":
        lines = []
        for logarithmic in (False, True):
            x = cls(0, 1, logarithmic)(sizes)
            slope = float(np.cov(x, values)[0, 1] / x.var(ddof=1)) if np.ptp(x) else 0.0
            lines.append(cls(float(np.mean(values) - slope * x.mean()), slope, logarithmic))
        return min(lines, key=lambda line: round(float(np.sum((line(sizes) - values) ** 2)), 12))


@dataclass(frozen=True, repr=False)
class Series(Presentable):
    mixtures: dict[Hashable, tuple[float, Area]]
    """Those that the trend uses, with their clay contents in percent."""
    left_out: dict[Hashable, tuple[float, Area]]
    basis: str
    trend: Polynomial
    """The area against clay content."""
    control: dict[str, _Line]
    """Each control point against the area; a suction as its logarithm in kPa."""
    errors: dict[Hashable, float]
    """The RMSE in water content of each mixture's points, when it is predicted from the others."""
    warnings: list[str]

    def predict(self, clay: float) -> Prediction:
        if not 0 <= clay <= 100:
            raise InputError(f"a clay content is 0 to 100 percent, not {clay:g}")
        members = sorted((one for _, one in self.mixtures.values()), key=lambda one: one._size(self.basis))
        known, clays = (
            [one._size(self.basis) for one in members],
            [content for content, _ in self.mixtures.values()],
        )
        area, warnings = float(self.trend(clay)), []
        if not min(clays) <= clay <= max(clays):
            warnings.append(f"{clay:g}% clay is extrapolated: the mixtures span {min(clays):g} to {max(clays):g}%")
        values = {name: float(line(area)) for name, line in self.control.items()}
        points = _physical(values, 1.0 if members[0].fit.kind != "gravimetric" else np.inf)
        if area <= 0 or not np.allclose(list(values.values()), list(_regressed(points).values())):
            warnings.append(
                f"at {clay:g}% clay the trends leave the physical range, so the prediction was held within it"
            )
        weights = (float(np.interp(area, known, row)) for row in np.eye(len(members)))
        return Prediction(
            clay, area, points, warnings, [pair for pair in zip(weights, members, strict=True) if pair[0] > 0]
        )

    def to_dict(self, unit: str = "kPa") -> Record:
        """Coefficients start with the constant, and are for kPa whatever the `unit`."""
        return {
            "basis": self.basis,
            "trend": self.trend.convert().coef.tolist(),
            "control": {name: dict(vars(line)) for name, line in self.control.items()},
            "leave_one_out_rmse": {str(name): error for name, error in self.errors.items()},
            "left_out": [str(name) for name in self.left_out],
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa", clays: Sequence[float] | None = None) -> "Axes":
        """The chart of predicted curves, over the mixtures' measured points."""
        from ._output import method_plots

        return method_plots.draw_chart(self, ax, unit, clays)

    def plot_trend(self, ax: "Axes | None" = None) -> "Axes":
        from ._output import method_plots

        return method_plots.draw_trend(self, ax)

    def _describe(self, unit: str) -> str:
        terms = zip(self.trend.convert().coef, ("", " clay", " clay^2"), strict=False)
        rows = [
            {
                "mixture": name,
                "clay (%)": clay,
                "in trend": "yes" if name in self.mixtures else "no",
                "RMSE when left out": self.errors.get(name),
            }
            for name, (clay, _) in (self.mixtures | self.left_out).items()
        ]
        formula = " ".join(f"{coefficient:+.4g}{power}" for coefficient, power in terms).removeprefix("+")
        return f"area (% x {'decade' if self.basis == 'log' else 'kPa'}) = {formula}\n{table(rows)}"


def areas(result: FitResult, start: float = _START, end: float | None = None) -> tuple[float, float]:
    """The areas under any fitted curve over d(psi) and over d(log10 psi), with water content in percent.

    They run from `start` to `end` in kPa, by default the inflection.
    """
    from scipy.integrate import quad

    end = result.inflection if end is None else end
    if not 0 < start < end < np.inf:
        raise FitError(f"the area would run from {start:g} to {end:.3g} kPa, so there is none")

    def integral(power: int) -> float:
        limits = np.log([start, end])
        return float(
            quad(lambda x: 100 * result.predict(np.exp(x)) * np.exp(power * x), *limits, limit=200, full_output=1)[0]
        )

    return integral(1), integral(0) / float(np.log(10))


def analyse(
    suction: ArrayLike,
    water: ArrayLike,
    unit: str = "kPa",
    *,
    model: ModelLike = "fredlund_xing_corrected",
    fixed: Mapping[str, float] | None = None,
    residual_tangent: float | None = None,
    kind: str = "volumetric",
) -> Area:
    """Fit one mixture, and give its control points and areas.

    Unless `fixed` is given, the residual term is fixed at 0, as in the paper's Eq. 1. `residual_tangent` is the
    suction in kPa at which the second tangent is drawn; see `FitResult.residual_point` for the default.
    """
    result = fit(suction, water, model, unit, {"residual": 0} if fixed is None else fixed, kind=kind)
    residual = result.residual_point(residual_tangent)
    points = ControlPoints(result.air_entry_value, result.parameters["saturated"], residual.suction, residual.water)
    warnings = [warning for warning in result.warnings if warning != GRAVIMETRIC]
    if residual.suction > result.suction[-1]:
        warnings.append("the residual point is extrapolated: it lies beyond the measured suctions")
    return Area(result, points, residual.tangent_at, *areas(result), warnings)


def series(
    mixtures: Mapping[Any, tuple[float, Area]], *, leave_out: Collection[Hashable] = (), basis: str = "log"
) -> Series:
    """The trends of mixtures given by name as (clay content in percent, what `analyse` returned).

    `basis` is the area that they go by: "log" over d(log10 psi), or "linear" over d(psi).
    """
    if basis not in ("log", "linear"):
        raise InputError(f"the basis is 'log' or 'linear', not {basis!r}")
    if unknown := [name for name in leave_out if name not in mixtures]:
        raise InputError(f"there is no mixture {unknown[0]!r} to leave out")
    if not all(0 <= clay <= 100 for clay, _ in mixtures.values()):
        raise InputError("a clay content is 0 to 100 percent")
    if len({one.fit.kind for _, one in mixtures.values()}) > 1:
        raise FitError("the mixtures have different kinds of water content")
    used = {name: one for name, one in mixtures.items() if name not in leave_out}
    clays = sorted({clay for clay, _ in used.values()})
    if len(clays) < 3:
        raise FitError("a second-order trend needs mixtures with at least three different clay contents")

    errors = {}
    for name, (clay, one) in mixtures.items():
        others = _trends({key: value for key, value in used.items() if key != name}, basis)
        errors[name] = float(np.sqrt(np.mean((others.predict(clay).predict(one.fit.suction) - one.fit.water) ** 2)))
    whole, warnings = _trends(used, basis), []
    if np.prod(whole.trend.deriv()(np.array([clays[0], clays[-1]]))) < 0:
        warnings.append(f"the trend of area is not monotone: it turns at {whole.trend.deriv().roots()[0]:.3g}% clay")
    if len(clays) == 3:
        warnings.append(
            "three clay contents fix the trend exactly, and the leave-one-out errors rest on straight lines"
        )
    return Series(
        used, {name: mixtures[name] for name in leave_out}, basis, whole.trend, whole.control, errors, warnings
    )


def _trends(mixtures: dict[Hashable, tuple[float, Area]], basis: str) -> Series:
    clays, members = [clay for clay, _ in mixtures.values()], [one for _, one in mixtures.values()]
    sizes, rows = [one._size(basis) for one in members], [_regressed(one.points) for one in members]
    trend = Polynomial.fit(clays, sizes, min(2, len(set(clays)) - 1))
    control = {name: _Line.through(sizes, [row[name] for row in rows]) for name in rows[0]}
    return Series(mixtures, {}, basis, trend, control, {}, [])


def _regressed(points: ControlPoints) -> dict[str, float]:
    return {
        "log10_air_entry_value": float(np.log10(points.air_entry_value)),
        "saturated_water": points.saturated_water,
        "log10_residual_suction": float(np.log10(points.residual_suction)),
        "residual_water": points.residual_water,
    }


def _physical(values: Mapping[str, float], wettest: float) -> ControlPoints:
    """Air entry before the residual point, that before 1e6 kPa, and less water at each than at the last."""
    air_entry = 10 ** float(np.clip(values["log10_air_entry_value"], -4, 5.5))
    residual = max(10 ** min(values["log10_residual_suction"], 5.9), 1.01 * air_entry)
    saturated = float(np.clip(values["saturated_water"], 1e-3, wettest))
    return ControlPoints(
        air_entry, saturated, residual, float(np.clip(values["residual_water"], 1e-6, 0.95 * saturated))
    )


def _anchors(points: ControlPoints) -> tuple[Any, Any]:
    residual = max(points.residual_suction, 1.001 * points.air_entry_value)
    return np.log([points.air_entry_value, residual, max(DRIEST, 1.01 * residual)]), [
        0.0,
        max(points.residual_water, 1e-9),
        points.saturated_water,
    ]


def _control_cells(record: Record, unit: str) -> Record:
    unit = canonical(unit)
    return {
        f"AEV ({unit})": record["air_entry_value"],
        "saturated": record["saturated_water"],
        "residual water": record["residual_water"],
        f"residual suction ({unit})": record["residual_suction"],
    }
