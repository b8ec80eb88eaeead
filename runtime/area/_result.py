"""What `analyse` returns for one mixture."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._core.inverse import Invertible
from .._core.types import Array
from .._core.units import KILOPASCALS, linear
from .._messages import Message
from .._output import pictures
from .._output.chart import Chart
from .._output.description import Background, Block, Described, Table, describe
from .._output.quantities import Quantities, Quantity, Units, shown_only
from .._retention.results import FitResult
from . import _charts, _control_points
from ._control_points import ControlPoints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FROM_THE_FIT = (
    *("model", "unit", "air_entry_interval", "parameters", "parameter_units"),
    *("sse", "r_squared", "n_points", "equation"),
)
_GLOSSARY = (
    "The areas lie under the curve, from 0.01 kPa to its steepest point. The residual point is where the curve "
    "levels off."
)


@dataclass(frozen=True, repr=False)
class Area(Invertible, Described, stored_as="area"):
    """One mixture's fit, its control points, and the areas under it from 0.01 kPa to the inflection."""

    fit: FitResult
    points: ControlPoints
    residual_tangent_at: float
    area: float
    """Over d(psi), which is the paper's number, in percent times kPa."""
    log_area: float
    """Over d(log10 psi), which is the area on the paper's plot, in percent times decades."""
    warnings: list[Message]

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The water content by `fit`. The arguments and the result are those of `FitResult.predict`."""
        return self.fit.predict(suction, unit)

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the fit with the area shaded, and both tangents. The arguments are those of `FitResult.plot`."""
        return pictures.plot(describe(self, Units(unit)).charts(), ax)

    def _quantities(self, units: Units) -> Iterator[Quantity]:
        fitted = describe(self.fit, units).quantities
        yield from (getattr(fitted, key) for key in _FROM_THE_FIT)
        yield from _control_points.quantities(self.points, units)
        yield units.of_suction("residual_tangent_at", self.residual_tangent_at, "second tangent at")
        yield units.of_suction("inflection", self.fit.inflection)
        along = linear(units.suction)
        for key, area, unit in (("area", self.area / KILOPASCALS[along], along), ("log_area", self.log_area, "decade")):
            yield Quantity(key, area, "area", f"% x {unit}")
            yield Quantity(f"{key}_unit", f"% x {unit}")
        yield Quantity("warnings", self.warnings)
        yield shown_only("basis", "From the one curve that this method fits.")

    def _layout(self, own: Quantities, units: Units) -> Iterator[Block]:
        interval = own.air_entry_interval._replace(label="95% interval of the AEV")
        row = [*_control_points.cells(own), interval, own.residual_tangent_at, own.area, own.log_area, own.r_squared]
        yield Table([row])
        yield Background(_GLOSSARY)

    def _charts(self, units: Units) -> list[Chart]:
        return [_charts.of_mixture(self.fit, self.points, self.residual_tangent_at, self.log_area, units.suction)]

    def _air_entries(self) -> list[tuple[float, float]]:
        return [(self.points.air_entry_value, self.fit.air_entry_value)]
