"""The trends of a series of mixtures: area against clay content, and each control point against area."""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.polynomial import Polynomial

from .._core.errors import FitError, InputError
from .._messages import Message
from .._output import pictures
from .._output.chart import Chart
from .._output.description import Block, Described, Row, Table
from .._output.quantities import Quantities, Quantity, Units
from . import _charts, _control_points
from ._control_points import Line
from ._prediction import Prediction
from ._result import Area

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Mixtures = dict[Hashable, tuple[float, Area]]
"""By name, the clay content in percent and what `analyse` returned."""

BASES = {"log": "decade", "linear": "kPa"}
"""What the area is taken over, and its unit along the suction axis."""
FEWEST_CLAYS = 3  # for the paper's second-order trend


@dataclass(frozen=True, repr=False)
class Series(Described, stored_as="series"):
    """The trends of some mixtures, from which curves for other clay contents follow."""

    mixtures: Mixtures
    """Those that the trend uses, with their clay contents in percent."""
    left_out: Mixtures
    basis: str
    trend: Polynomial
    """The area against clay content."""
    control: dict[str, Line]
    """Each control point against the area; a suction as its logarithm in kPa."""
    errors: dict[Hashable, float]
    """The RMSE in water content of each mixture's points, when it is predicted from the others."""
    warnings: list[Message]

    def predict(self, clay: float) -> Prediction:
        """The curve of an untested mixture.

        Args:
            clay: Its clay content in percent.

        Returns:
            Its control points and its curve, with a warning if they are extrapolated.
        """
        _check_clay(clay)
        warnings: list[Message] = []
        tested = [float(content) for content, _ in self.mixtures.values()]
        if not min(tested) <= clay <= max(tested):
            warnings.append(Message("clay_content_extrapolated", clay=float(clay), least=min(tested), most=max(tested)))

        area = float(self.trend(clay))
        values = {name: float(line(area)) for name, line in self.control.items()}
        is_by_mass = any(mixture.fit.kind == "gravimetric" for _, mixture in self.mixtures.values())
        points = _control_points.physical(values, wettest=np.inf if is_by_mass else 1.0)
        was_held = not np.allclose(list(values.values()), list(_control_points.regressed(points).values()))
        if area <= 0 or was_held:
            warnings.append(Message("prediction_held_in_range", clay=float(clay)))
        return Prediction(clay, area, points, warnings, self._neighbours(area))

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa", clays: Sequence[float] | None = None) -> "Axes":
        """Draw the predicted curves over the mixtures' measured points.

        Args:
            ax, unit: As for `FitResult.plot`.
            clays: Untested clay contents to draw as well, in percent.

        Returns:
            The Axes.
        """
        return pictures.plot([chart_of_curves(self, unit, clays or ())], ax)

    def plot_trend(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the area against clay content on the given matplotlib Axes, or on new ones, and return them."""
        return pictures.plot([chart_of_trend(self)], ax)

    def _neighbours(self, area: float) -> list[tuple[float, Area]]:
        """The two mixtures on either side of the area with their weights, or else the nearest alone."""
        ordered = sorted((mixture for _, mixture in self.mixtures.values()), key=lambda one: _area_of(one, self.basis))
        known = [_area_of(mixture, self.basis) for mixture in ordered]
        weights = [float(np.interp(area, known, only_this)) for only_this in np.eye(len(ordered))]
        return [(weight, mixture) for weight, mixture in zip(weights, ordered, strict=True) if weight > 0]

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        """Coefficients start with the constant, and are for kPa whatever the units."""
        yield Quantity("basis", self.basis)
        yield Quantity("trend", self.trend.convert().coef.tolist())
        yield Quantity("control", {name: vars(line) for name, line in self.control.items()})
        yield Quantity("leave_one_out_rmse", {str(name): error for name, error in self.errors.items()})
        yield Quantity("left_out", [str(name) for name in self.left_out])
        yield Quantity("warnings", self.warnings)

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        terms = zip(own.trend.value, ("", " clay", " clay^2"), strict=False)
        formula = " ".join(f"{coefficient:+.4g}{power}" for coefficient, power in terms).removeprefix("+")
        yield f"area (% x {BASES[self.basis]}) = {formula}"
        yield Table([self._mixture_row(name, clay) for name, (clay, _) in (self.mixtures | self.left_out).items()])

    def _mixture_row(self, name: Hashable, clay: float) -> Row:
        return [
            Quantity("mixture", name, "mixture"),
            Quantity("clay", clay, "clay", "%"),
            Quantity("in_trend", "yes" if name in self.mixtures else "no", "in trend"),
            Quantity("rmse", self.errors.get(name), "RMSE when left out"),
        ]

    def _charts(self, units: Units) -> list[Chart]:
        return [chart_of_curves(self, units.suction), chart_of_trend(self)]


def chart_of_curves(trends: Series, unit: str, untested: Sequence[float] = ()) -> Chart:
    measured = [(clay, mixture.fit) for clay, mixture in (trends.mixtures | trends.left_out).values()]
    drawn = {*(clay for clay, _ in measured), *untested}
    return _charts.of_curves(measured, {clay: trends.predict(clay).predict for clay in drawn}, unit)


def chart_of_trend(trends: Series) -> Chart:
    used, left_out = (
        [(clay, _area_of(mixture, trends.basis)) for clay, mixture in mixtures.values()]
        for mixtures in (trends.mixtures, trends.left_out)
    )
    return _charts.of_trend(used, left_out, trends.trend, BASES[trends.basis])


def series(
    mixtures: Mapping[Any, tuple[float, Area]], *, leave_out: Collection[Hashable] = (), basis: str = "log"
) -> Series:
    """Fit the trends of a series of mixtures.

    Args:
        mixtures: By name, the clay content in percent and what `analyse` returned.
        leave_out: Names to keep out of the trends. They are still predicted and scored.
        basis: The area that the trends go by: "log" over d(log10 psi), or "linear" over d(psi).

    Returns:
        The trends, with the error of each mixture when it is predicted from the others.

    Raises:
        FitError: If there are fewer than three different clay contents, or several kinds of water content.
        InputError: If another argument is unusable.

    Example:
        >>> data = airentry.read("examples/mixtures.csv")
        >>> mixtures = {name: (one.clay, airentry.area.analyse(*one, kind=one.kind)) for name, one in data.items()}
        >>> round(airentry.area.series(mixtures).predict(22).points.air_entry_value)
        34
    """
    if basis not in BASES:
        raise InputError.of("unknown_basis", basis=str(basis))
    if unknown := [name for name in leave_out if name not in mixtures]:
        raise InputError.of("unknown_mixture", name=str(unknown[0]))
    for clay, _ in mixtures.values():
        _check_clay(clay)
    if len({mixture.fit.kind for _, mixture in mixtures.values()}) > 1:
        raise FitError.of("mixtures_differ_in_kind")
    used = {name: entry for name, entry in mixtures.items() if name not in leave_out}
    if len({clay for clay, _ in used.values()}) < FEWEST_CLAYS:
        raise FitError.of("too_few_clay_contents")

    whole = _trends(used, basis)
    return replace(
        whole,
        left_out={name: mixtures[name] for name in leave_out},
        errors={name: _error_when_left_out(name, *entry, used, basis) for name, entry in mixtures.items()},
        warnings=_doubts(whole),
    )


def _check_clay(clay: float) -> None:
    if not 0 <= clay <= 100:
        raise InputError.of("impossible_clay_content", clay=float(clay))


def _area_of(mixture: Area, basis: str) -> float:
    return mixture.log_area if basis == "log" else mixture.area


def _trends(mixtures: Mixtures, basis: str) -> Series:
    clays = [clay for clay, _ in mixtures.values()]
    areas = [_area_of(mixture, basis) for _, mixture in mixtures.values()]
    rows = [_control_points.regressed(mixture.points) for _, mixture in mixtures.values()]
    trend = Polynomial.fit(clays, areas, deg=min(2, len(set(clays)) - 1))
    control = {name: Line.through(areas, [row[name] for row in rows]) for name in rows[0]}
    return Series(mixtures, left_out={}, basis=basis, trend=trend, control=control, errors={}, warnings=[])


def _error_when_left_out(name: Hashable, clay: float, mixture: Area, used: Mixtures, basis: str) -> float:
    others = _trends({other: entry for other, entry in used.items() if other != name}, basis)
    misfit = others.predict(clay).predict(mixture.fit.suction) - mixture.fit.water
    return float(np.sqrt(np.mean(misfit**2)))


def _doubts(whole: Series) -> list[Message]:
    doubts: list[Message] = []
    clays = {clay for clay, _ in whole.mixtures.values()}
    slope = whole.trend.deriv()
    if slope(min(clays)) * slope(max(clays)) < 0:
        doubts.append(Message("trend_turns", clay=float(slope.roots()[0])))
    if len(clays) == FEWEST_CLAYS:
        doubts.append(Message("trend_is_exact"))
    return doubts
