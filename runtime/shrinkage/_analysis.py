"""The air-entry value of a shrinking soil, by mass, by volume and by degree of saturation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError
from .._core.evidence import within_reason, word
from .._core.samples import Sample
from .._core.types import Array, Range
from .._messages import Message
from .._output import pictures
from .._output.chart import BLUE, GREY, WATER_LABELS, Axis, Chart
from .._output.description import Answer, Background, Block, Described, Row, Table, describe
from .._output.quantities import Quantities, Quantity, Units, digits, shown_only
from .._retention.comparison import compare
from .._retention.soil import Inference, Soil
from .._retention.verdict import Comparison, points_of
from . import _conversion, _curve
from ._conversion import VoidRatio, converted
from ._curve import Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MEANINGS = {
    "gravimetric": ("gravimetric water content", "the soil begins to lose water"),
    "volumetric": ("volumetric water content", "shrinkage and air entry are mixed"),
    "saturation": ("degree of saturation", "air enters"),
}
_BASIS = "On the degree of saturation. A clay loses water long before that, by shrinking."
_METHOD = (
    "The degree of saturation is w*Gs/e, and the volumetric water content w*Gs/(1 + e). A shrinkage test is fitted "
    "by e = a*((w/b)**c + 1)**(1/c): Fredlund, Wilson and Fredlund (2002)."
)


@dataclass(frozen=True, eq=False, repr=False)
class Shrinkage(Described, stored_as="shrinkage"):
    """One soil's readings as three curves. Only that of `saturation` shows where air enters."""

    gravimetric: Comparison
    volumetric: Comparison
    saturation: Comparison
    air_entry_interval: tuple[float, float]
    """95%, in kPa. It is that of `saturation`, widened by the doubt in a fitted shrinkage curve."""
    specific_gravity: float
    curve: Curve | None
    """The shrinkage curve, where that gave the void ratios."""
    warnings: list[Message]
    _water: Array
    _void_ratios: Array
    """At each of those gravimetric water contents."""
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def air_entry_value(self) -> float:
        """In kPa: that of `saturation`."""
        return self.saturation.air_entry_value

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the degree of saturation, and on new Axes the other curves too. The arguments are as for a fit."""
        return pictures.plot(describe(self, Units(unit)).charts(), ax)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        support = word(self.air_entry_value, self.air_entry_interval, points_of(self.saturation).suction)
        yield units.named
        yield from units.air_entry(self.air_entry_value, self.air_entry_interval)
        yield Quantity("support", support, "support")
        for kind in ("gravimetric", "volumetric"):
            own = getattr(self, kind)
            yield Quantity(kind, Quantities(units.air_entry(own.air_entry_value, own.air_entry_interval)))
        yield Quantity("specific_gravity", self.specific_gravity)
        if self.curve:
            parameters = (Quantity(name, getattr(self.curve, name), show=digits(3)) for name in "abc")
            yield Quantity("shrinkage_curve", Quantities(parameters))
        yield Quantity("warnings", self.warnings)
        yield shown_only("basis", _BASIS)

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        value = f"{own.air_entry_value:3} {own.unit} (95% interval {own.air_entry_interval})"
        yield Answer(f"air-entry value {value}, on the degree of saturation; support: {own.support}")
        rows = []
        for entry, (name, meaning) in zip(
            (own.gravimetric.value, own.volumetric.value, own), _MEANINGS.values(), strict=True
        ):
            tangent = entry.air_entry_value._replace(label="tangent value", show=digits(3))
            rows.append(
                [
                    Quantity("curve", name, "curve"),
                    tangent,
                    entry.air_entry_interval,
                    Quantity("meaning", meaning, "what happens there"),
                ]
            )
        yield Table(rows)
        if self.curve:
            fitted = own.shrinkage_curve.value
            yield f"shrinkage curve: e = a*((w/b)**c + 1)**(1/c), with a {fitted.a}, b {fitted.b}, c {fitted.c}"
        yield Background(_METHOD)

    def _row(self, own: Quantities) -> Row:
        others = [
            getattr(own, kind).value.air_entry_value._replace(label=label)
            for kind, label in (("gravimetric", "on w"), ("volumetric", "on theta"))
        ]
        return [own.air_entry_value, own.air_entry_interval, own.support, *others]

    def _charts(self, units: Units) -> list[Chart]:
        charts = [describe(getattr(self, kind), units).charts()[0] for kind in reversed(_MEANINGS)]
        for chart in charts:
            chart.shows_water = chart is charts[-1]  # only that has the readings as they were measured
        for chart in charts[1:]:  # whose tangents do not show air entry
            chart.series = [
                replace(own, label=own.label and own.label.replace("air-entry value", "tangent value"))
                for own in chart.series
            ]
        return [*charts, self._shrinkage_chart()]

    def _shrinkage_chart(self) -> Chart:
        wettest = 1.1 * max(self._water.max(), self.curve.water.max(initial=0) if self.curve else 0)
        grid = np.linspace(0, wettest, 200)
        chart = Chart(Axis(WATER_LABELS["gravimetric"], 0, wettest), Axis("Void ratio (-)", 0))
        chart.line(grid, grid * self.specific_gravity, "saturated", colour=GREY, dashes="dashed", width=1)
        if self.curve is None:
            chart.points(self._water, self._void_ratios)
            return chart
        chart.line(grid, self.curve.void_ratio(grid), "shrinkage curve", colour=BLUE)
        if len(self.curve.water):
            chart.points(self.curve.water, self.curve.void_ratios, "shrinkage test")
        return chart

    def _format_version(self) -> int:
        return 3


def analyse(
    suction: ArrayLike, water: ArrayLike, specific_gravity: float, void_ratio: VoidRatio, unit: str = "kPa"
) -> Shrinkage:
    """Find where air enters a shrinking soil, beside what its gravimetric and its volumetric curve would suggest.

    Args:
        suction, water, specific_gravity, void_ratio, unit: As for `convert`.

    Returns:
        The air-entry value, and a comparison on each of the three kinds of water content.

    Raises:
        FitError: If the data cannot give a result.
        InputError: If another argument is unusable.

    Example:
        >>> clay = airentry.read("examples/clay.csv")["clay"]
        >>> soil = airentry.shrinkage.analyse(*clay, 2.7, clay.void_ratio)
        >>> round(soil.gravimetric.air_entry_value, -2), round(soil.air_entry_value, -2)
        (100.0, 900.0)
    """
    return of_sample(_conversion.as_sample(suction, water, unit), specific_gravity, void_ratio)


def of_sample(sample: Sample, specific_gravity: float, void_ratio: VoidRatio) -> Shrinkage:
    samples = {kind: converted(sample, specific_gravity, void_ratio, kind) for kind in _conversion.TARGETS}
    comparisons = {
        kind: compare(*own, weights=sample.weights, kind=kind)
        for kind, own in (samples | {"gravimetric": sample}).items()
    }
    curve = void_ratio if isinstance(void_ratio, Curve) else None
    has_void_ratio = ~np.isnan(samples["saturation"].water)
    return Shrinkage(
        **comparisons,
        air_entry_interval=_widened(comparisons["saturation"], sample, specific_gravity, curve),
        specific_gravity=float(specific_gravity),
        curve=curve,
        warnings=[*_conversion.doubts(sample, specific_gravity, void_ratio), *comparisons["saturation"].warnings],
        _water=sample.water[has_void_ratio],
        _void_ratios=np.asarray(samples["saturation"].void_ratio)[has_void_ratio],
    )


def _widened(answer: Comparison, sample: Sample, specific_gravity: float, curve: Curve | None) -> Range:
    """The doubt in the readings and that along each axis of the shrinkage curve add in quadrature, on each side."""
    middle = math.log(answer.air_entry_value)
    reaches = [abs(np.log(answer.air_entry_interval) - middle)]
    for ends in _curve.extremes(curve) if curve else ():
        shifts = [_log_air_entry(sample, specific_gravity, end) - middle for end in ends]
        reaches.append(abs(np.array([np.nanmin([*shifts, 0]), np.nanmax([*shifts, 0])])))
    below, above = np.linalg.norm(reaches, axis=0)
    return within_reason(math.exp(middle - below), answer.air_entry_value, math.exp(middle + above))


def _log_air_entry(sample: Sample, specific_gravity: float, curve: Curve) -> float:
    """NaN for a shrinkage curve that the readings rule out."""
    try:
        own = converted(sample, specific_gravity, curve, "saturation")
    except FitError:
        return math.nan
    [soil] = Inference(None, "kPa", "saturation", {}, 0.0).fit([None], [own])
    return math.log(soil.posterior.air_entry.value) if isinstance(soil, Soil) else math.nan
