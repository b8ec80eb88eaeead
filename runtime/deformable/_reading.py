"""One interpretation of a curve."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from .._core.types import Record
from .._core.units import from_kilopascals, to_kilopascals
from ._breaks import WIDTH, BreakFit

INDICES = ("kappa", "lambda", "lambda_p")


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
    """Those of the case's model with sharp corners, with kappa or lambda where the case has it."""
    sse: float
    bic: float
    _fit: BreakFit = field(repr=False)

    @property
    def width(self) -> float:
        """Of the corners, in ln(suction), as the case's `_rounded` model has it. It is 0 where they are sharp."""
        return self._fit.parameters.get(WIDTH, 0.0)

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Any:
        """The gravimetric water content. The arguments and the result are those of `FitResult.predict`."""
        return self._fit.evaluator.water(to_kilopascals(suction, unit), self._fit.parameters)

    def to_dict(self, unit: str = "kPa") -> Record:
        """The reading as plain data, with every suction and pressure in `unit`."""
        return {
            "case": self.case,
            "air_entry_value": from_kilopascals(self.air_entry_value, unit),
            "air_entry_interval": from_kilopascals(self.air_entry_interval, unit),
            "preconsolidation": from_kilopascals(self.preconsolidation, unit),
            **{name: self.parameters.get(name) for name in INDICES},
            "width": self.width,
            **self._fit.evaluator.converted(self.parameters, unit),
            "sse": self.sse,
            "bic": self.bic,
        }
