"""Shear strength against suction."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import InputError
from .._core.estimate import Estimate
from .._core.types import Array, PathLike
from .._core.units import floats, linear
from .._messages.message import Message, placed
from .._output import pictures
from .._output.chart import BLUE, GREEN, INK, ORANGE, PINK, Axis, Chart
from .._output.description import Background, Block, Describable, Table
from .._output.quantities import Quantities, Quantity, Units, decimals, digits
from ..generated._properties import ENVELOPE, STRENGTH, Definition
from . import charts
from .curves import Spread
from .soil import Lacking
from .source import Result, Source, find

if TYPE_CHECKING:
    from matplotlib.axes import Axes

USUAL_METHOD = "vanapalli"

_COLOURS = dict(zip(STRENGTH, (BLUE, PINK, ORANGE, GREEN), strict=False))
_NEARLY_ZERO = 1e-6  # kPa
_PLOTTED = 161  # suctions


@dataclass(frozen=True, eq=False, repr=False)
class Strength(Describable, Estimate):
    """The shear strength in kPa by one method. Each number is an array where the suction was one."""

    value: Any
    interval: tuple[Any, Any]
    suction: Any
    method: str
    chi: Estimate
    """The share of the suction that acts as an effective stress."""
    suction_stress: Estimate
    """-chi*suction, in kPa."""
    extrapolated: Any
    """Whether it reads the curve beyond the measured suctions."""
    warnings: list[Message]
    """Those of the result from which it came."""
    _source: Source = field(kw_only=True)
    _definition: Definition = field(kw_only=True)

    @property
    def title(self) -> str:
        """Of the method."""
        return self._definition.title

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw every method that can be used, with its band, up to the highest suction.

        The arguments are those of `FitResult.plot`.
        """
        return pictures.plot(self._charts(Units(unit)), ax)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        yield units.named
        yield Quantity("strength", lines([self], units))
        yield Quantity("warnings", self.warnings)
        yield Quantity("remarks", self._source.remarks)

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        yield from layout(own.strength.value, [self._definition])

    def _charts(self, units: Units) -> list[Chart]:
        methods = STRENGTH | {self.method: self._definition}
        return [chart_of(self._source, methods.values(), float(np.max(self.suction)), units)]


def strength(
    result: Result,
    suction: ArrayLike,
    *,
    cohesion: float,
    friction_angle: float,
    net_stress: float = 0,
    method: PathLike = USUAL_METHOD,
    **inputs: Any,
) -> Strength:
    """The shear strength of an unsaturated soil: c' + (net_stress + chi*suction)*tan(phi').

    Args:
        result: A fit, a comparison or a `curve`.
        suction: One suction in kPa, or an array of them.
        cohesion: c', in kPa.
        friction_angle: phi', in degrees.
        net_stress: On the plane of shear, in kPa.
        method: "bishop", "vanapalli", "khalili" or "fredlund", or a YAML file that defines chi.
        inputs: What a method needs besides. "fredlund" needs `plasticity_index` or `kappa`.

    Returns:
        The strength in kPa, with chi and the suction stress. Their intervals allow for the doubt in the curve, and not
        for that in c', phi' or the method.

    Raises:
        InputError: If an argument is unusable, or the method needs a degree of saturation and the curve is gravimetric.

    Example:
        >>> loam = {"alpha": 0.1, "n": 1.6, "saturated": 0.45, "residual": 0.07}
        >>> soil = airentry.curve("van_genuchten_mualem", loam)
        >>> tau = airentry.strength(soil, 100, cohesion=5, friction_angle=30, net_stress=50)
        >>> round(tau.value, 1), round(tau.chi.value, 3)
        (48.2, 0.249)
    """
    definition = find(method, "STRENGTH")
    inputs |= {"cohesion": cohesion, "friction_angle": friction_angle, "net_stress": net_stress}
    source = Source(result, inputs, [definition])
    try:
        return by_method(source, definition, checked_suction(suction))
    except Lacking as lack:
        raise InputError(placed(lack.message, f"strength by {definition.title}")) from None


def checked_suction(suction: ArrayLike) -> Array:
    try:
        values = floats(suction)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    if not (values.size and np.isfinite(values).all() and (values >= 0).all()):
        raise InputError.of("unusable_suction_for_strength")
    return values


def by_method(source: Source, definition: Definition, suction: Array) -> Strength:
    """Strength rises with chi, so the ends of chi's interval give those of the others."""
    row = suction.reshape(1, -1)
    try:
        chi, is_extrapolated, _ = source.work_out(definition, row)
    except Lacking:  # a mean from zero to psi, for one, has only a limit at zero suction
        chi, is_extrapolated, _ = source.work_out(definition, np.maximum(row, _NEARLY_ZERO))
    shear = source.follow(ENVELOPE["shear_strength"], row, np.array(chi))
    value, highest, lowest = source.follow(ENVELOPE["suction_stress"], row, np.array(chi))

    def shaped(values: Any) -> Any:
        return values.reshape(suction.shape) if suction.ndim else values.item()

    def estimate(value: Array, low: Array, high: Array) -> Estimate:
        return Estimate(shaped(value), (shaped(low), shaped(high)))

    return Strength(
        **vars(estimate(*shear)),
        suction=shaped(suction),
        method=definition.parameter.name,
        chi=estimate(*chi),
        suction_stress=estimate(value, lowest, highest),
        extrapolated=shaped(is_extrapolated & (row[0] > 0)),  # without suction, the curve plays no part
        warnings=list(source.result.warnings),
        _source=source,
        _definition=definition,
    )


def by_each(source: Source, methods: Iterable[Definition], suction: Array) -> tuple[list[Strength], list[Message]]:
    """The strengths by the methods that can be used, and why each of the others cannot."""
    found = []
    titles: dict[Message, list[str]] = {}  # by cause, so that each is said once
    for definition in methods:
        try:
            found.append(by_method(source, definition, suction))
        except Lacking as lack:
            titles.setdefault(lack.message, []).append(definition.title)
    return found, [placed(cause, f"strength by {', '.join(own)}") for cause, own in titles.items()]


def lines(strengths: Iterable[Strength], units: Units) -> list[Quantities]:
    """One for each method at each suction."""
    return [_line(own, place, units) for own in strengths for place in range(np.size(own.suction))]


def _line(own: Strength, place: int, units: Units) -> Quantities:
    """Stresses stay in kPa, whatever the unit of suction."""

    def at(values: Any) -> Any:
        return np.ravel(values)[place].item()

    low, high = map(at, own.interval)
    interval, mark = charts.interval_and_mark("shear_strength", low, high, at(own.extrapolated))
    return Quantities(
        [
            units.of_suction("suction", at(own.suction), "suction"),
            Quantity("method", own.method, "method", in_full=own.title),
            Quantity("shear_strength", at(own.value), "shear strength", "kPa", show=digits(3)),
            interval,
            Quantity("chi", at(own.chi.value), "chi", show=decimals(3)),
            Quantity("chi_interval", list(map(at, own.chi.interval))),
            Quantity("suction_stress", at(own.suction_stress.value), "suction stress", "kPa", show=digits(3)),
            Quantity("suction_stress_interval", list(map(at, own.suction_stress.interval))),
            mark,
        ]
    )


def layout(own: list[Quantities], methods: Iterable[Definition]) -> Iterator[Block]:
    by_suction = sorted(own, key=lambda line: line.suction.value)
    yield Table([[quantity for quantity in line if quantity.label] for line in by_suction])
    yield from (Background(f"Strength by {method.title}: {method.reference}", is_reference=True) for method in methods)


def stated(source: Source) -> str:
    cohesion, angle, stress = (source.inputs.get(name, 0) for name in ("cohesion", "friction_angle", "net_stress"))
    return f"c' {cohesion:g} kPa, phi' {angle:g} degrees, net stress {stress:g} kPa"


def chart_of(source: Source, methods: Iterable[Definition], highest: float, units: Units) -> Chart:
    highest = highest or 100.0
    suction = highest * np.linspace(0, 1, _PLOTTED) ** 2  # closer where the envelope bends
    unit = linear(units.suction)
    chart = Chart(
        Axis(f"Suction ({unit})\n{stated(source)}", 0, highest, unit=unit),
        Axis("Shear strength (kPa)", 0),
        source.points.sample,
    )
    strengths, _ = by_each(source, methods, suction)
    for own in strengths:
        is_extrapolated = own.extrapolated.copy()
        is_extrapolated[0] = is_extrapolated[1]
        spread = Spread(own.value, *own.interval)
        charts.draw(chart, suction, spread, is_extrapolated, own.title, _COLOURS.get(own.method, INK))
    has_band = any(not np.isnan(own.interval[0]).all() for own in strengths)
    charts.explain(chart, has_band, has_dashes=any(own.extrapolated.any() for own in strengths))
    return chart
