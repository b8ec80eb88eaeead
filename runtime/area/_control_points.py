"""The control points of a curve, and the lines along which they follow its area."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.types import Record
from .._output.quantities import Quantities, Quantity, Units

START = 0.01  # kPa, from which the paper's Eq. 2 takes the area

# The physical range, within which predicted points are held. The curve is stretched between them, so they must stay in
# order and apart. The margins are round numbers that do that, and only a trend that has gone astray meets them.
_LOG10_AIR_ENTRY = (-4, 5.5)
_LOG10_LAST_RESIDUAL = 5.9  # short of 6, where every soil is dry
_LEAST_RESIDUAL_SUCTION = 1.01  # times the air-entry value
_LEAST_SATURATED, _LEAST_RESIDUAL = 1e-3, 1e-6
_MOST_RESIDUAL = 0.95  # times the saturated water content


@dataclass(frozen=True)
class ControlPoints:
    """Those of the paper's Table 4, in kPa and as fractions."""

    air_entry_value: float
    saturated_water: float
    residual_suction: float
    residual_water: float

    def to_dict(self, unit: str = "kPa") -> Record:
        """The four numbers by name, with the two suctions in `unit`."""
        return Quantities(quantities(self, Units(unit))).record()


def quantities(points: ControlPoints, units: Units) -> Iterator[Quantity]:
    yield units.of_suction("air_entry_value", points.air_entry_value, "AEV")
    yield Quantity("saturated_water", points.saturated_water, "saturated")
    yield units.of_suction("residual_suction", points.residual_suction, "residual suction")
    yield Quantity("residual_water", points.residual_water, "residual water")


def cells(own: Quantities) -> list[Quantity]:
    """Those quantities, for a row of a table."""
    return [own.air_entry_value, own.saturated_water, own.residual_water, own.residual_suction]


@dataclass(frozen=True)
class Line:
    """A control point against the area or its logarithm. Either way it cannot turn back."""

    intercept: float
    slope: float
    logarithmic: bool

    def __call__(self, area: ArrayLike) -> Any:
        return self.intercept + self.slope * _abscissa(area, self.logarithmic)

    @classmethod
    def through(cls, areas: Sequence[float], values: Sequence[float]) -> "Line":
        """The better of the two least-squares lines. The plain one wins where they differ only by rounding."""
        lines = []
        for logarithmic in (False, True):
            x = _abscissa(areas, logarithmic)
            slope = float(np.cov(x, values)[0, 1] / x.var(ddof=1)) if np.ptp(x) else 0.0
            lines.append(cls(float(np.mean(values) - slope * x.mean()), slope, logarithmic))
        return min(lines, key=lambda line: round(float(np.sum((line(areas) - values) ** 2)), 12))


def regressed(points: ControlPoints) -> dict[str, float]:
    """The points as the lines give them: suctions as logarithms."""
    return {
        "log10_air_entry_value": float(np.log10(points.air_entry_value)),
        "saturated_water": points.saturated_water,
        "log10_residual_suction": float(np.log10(points.residual_suction)),
        "residual_water": points.residual_water,
    }


def physical(values: Mapping[str, float], wettest: float) -> ControlPoints:
    """The inverse of `regressed`, with the residual point held beyond air entry and below saturation."""
    air_entry = 10 ** float(np.clip(values["log10_air_entry_value"], *_LOG10_AIR_ENTRY))
    residual_suction = 10 ** min(values["log10_residual_suction"], _LOG10_LAST_RESIDUAL)
    saturated = float(np.clip(values["saturated_water"], _LEAST_SATURATED, wettest))
    return ControlPoints(
        air_entry_value=air_entry,
        saturated_water=saturated,
        residual_suction=max(residual_suction, _LEAST_RESIDUAL_SUCTION * air_entry),
        residual_water=float(np.clip(values["residual_water"], _LEAST_RESIDUAL, _MOST_RESIDUAL * saturated)),
    )


def _abscissa(area: ArrayLike, logarithmic: bool) -> Any:
    return np.log(np.maximum(area, 1e-9)) if logarithmic else np.asarray(area)  # a trend can pass through zero
