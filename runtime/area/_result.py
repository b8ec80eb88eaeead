"""What `analyse` returns for one mixture."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._core.types import Record
from .._core.units import KILOPASCALS, from_kilopascals, linear
from .._output.presentable import Presentable
from .._output.summaries import interval
from .._output.tables import table
from .._retention.results import FitResult
from . import _control_points, _plots
from ._control_points import ControlPoints

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FROM_THE_FIT = ("model", "unit", "air_entry_interval", "parameters", "parameter_units", "sse", "r_squared", "n_points")


@dataclass(frozen=True, repr=False)
class Area(Presentable, stored_as="area"):
    """One mixture's fit, its control points, and the areas under it from 0.01 kPa to the inflection."""

    fit: FitResult
    points: ControlPoints
    residual_tangent_at: float
    area: float
    """Over d(psi), which is the paper's number, in percent times kPa."""
    log_area: float
    """Over d(log10 psi), which is the area on the paper's plot, in percent times decades."""
    warnings: list[str]

    def to_dict(self, unit: str = "kPa") -> Record:
        """The record that `airentry area --json` prints, with every suction and parameter in `unit`."""
        fitted = self.fit.to_dict(unit)
        return {
            **{key: fitted[key] for key in _FROM_THE_FIT},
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
        """Draw the fit with the area shaded, and both tangents. The arguments are those of `FitResult.plot`."""
        return _plots.draw_area(self.fit, self.points, self.residual_tangent_at, self.log_area, ax, unit)

    def _air_entries(self) -> list[tuple[float, float]]:
        return [(self.points.air_entry_value, self.fit.air_entry_value)]

    def _describe(self, unit: str) -> str:
        record = self.to_dict(unit)
        row = _control_points.cells(self.points, unit) | {
            "95% interval of the AEV": interval(record),
            f"second tangent at ({record['unit']})": record["residual_tangent_at"],
            f"area ({record['area_unit']})": record["area"],
            f"area ({record['log_area_unit']})": record["log_area"],
            "R2": f"{record['r_squared']:.4f}",
        }
        return table([row])
