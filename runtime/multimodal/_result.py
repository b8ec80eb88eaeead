"""What `analyse` returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from .._core.types import Array, Record
from .._core.units import canonical, from_kilopascals
from .._output.presentable import Presentable
from .._output.records import labelled
from .._output.summaries import interval
from .._output.tables import cell, table
from . import _plots
from ._curve import Curve
from ._segments import Segment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RADII = np.geomspace(1e-3, 1e4, 71)  # µm, ten a decade, from the layers of a clay to the pores of a gravel


@dataclass(frozen=True, repr=False)
class Multimodal(Presentable, stored_as="multimodal"):
    """A curve split into pore families. Suctions are in kPa."""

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
    air_entry_interval: tuple[float, float] = (np.nan, np.nan)
    """95%, for this number of modes. It is that of least squares, stretched to hold the value from the segments."""
    error: None = field(default=None, init=False)
    """None here, and the reason in a Failure."""

    @property
    def air_entry_value(self) -> float:
        """That of `curve`."""
        return self.curve.air_entry_value

    def to_dict(self, unit: str = "kPa") -> Record:
        """The record that `airentry multimodal --json` prints, with every suction and parameter in `unit`."""
        return {
            "unit": canonical(unit),
            **self._scored(self.curve, self.sse, unit),
            "air_entry_interval": from_kilopascals(self.air_entry_interval, unit),
            "n_points": len(self.suction),
            "delimiters": from_kilopascals(self.delimiters, unit),
            "segments": [_segment_record(segment, unit) for segment in self.segments],
            "refined": self._scored(self.refined, self.refined_sse or 0.0, unit) if self.refined else None,
            "pore_size_distribution": {
                "radius_um": _RADII.tolist(),
                "density": self.curve.pore_size_distribution(_RADII).tolist(),
            },
            "warnings": list(self.warnings),
        }

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the segments and the curves in the log-log plane. The arguments are those of `FitResult.plot`."""
        axis = _plots.curves(self.curve, self.refined, self.suction, self.water, ax, unit)
        _plots.segments(axis, self.segments, self.delimiters)
        return _plots.finish(axis, self.curve)

    def plot_pore_sizes(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the pore-size distribution on the given matplotlib Axes, or on new ones, and return them."""
        return _plots.pore_sizes(self.curve, self.refined, self.suction, ax)

    def _verify(self) -> None:
        """The air-entry value is not stored, so a changed parameter shows only in the misfit."""
        for curve, sse in ((self.curve, self.sse), (self.refined, self.refined_sse)):
            if curve and not np.isclose(np.sum((curve.predict(self.suction) - self.water) ** 2), sse or 0, 1e-3, 1e-12):
                raise ValueError
        super()._verify()

    def _scored(self, curve: Curve, sse: float, unit: str) -> Record:
        return curve.to_dict(unit) | {"sse": sse, "rmse": float(np.sqrt(sse / len(self.suction)))}

    def _describe(self, unit: str) -> str:
        record = self.to_dict(unit)
        parts = [_described("from straight segments", record, record["unit"])]
        if record["refined"]:
            parts.append(_described("refined by least squares", record["refined"], record["unit"]))
        return "\n".join([*parts, f"95% interval of the AEV: {interval(record)} {record['unit']}"])


def _segment_record(segment: Segment, unit: str) -> Record:
    start, end = from_kilopascals([segment.start, segment.end], unit)
    return {"role": segment.role, "start": start, "end": end, "slope": segment.slope}


def _described(how: str, curve: Record, unit: str) -> str:
    rows = [
        {
            "mode": number,
            "R": mode["share"],
            "R_eff": mode["effective_share"],
            **labelled(mode),
            f"AEV ({unit})": mode["air_entry_value"],
        }
        for number, mode in enumerate(curve["modes"], 1)
    ]
    headline = (
        f"{len(rows)} mode(s) {how}: AEV {cell(curve['air_entry_value'])} {unit}, RMSE {cell(curve['rmse'], 2)}, "
        f"saturated {cell(curve['saturated'])}, residual {cell(curve['residual'])}"
    )
    return "\n".join([headline, table(rows), f"inflections ({unit}): {', '.join(map(cell, curve['inflections']))}"])
