"""One interpretation of a curve."""

from dataclasses import dataclass, field
from typing import NamedTuple

from numpy.typing import ArrayLike

from .._core.catalogue import find
from .._core.evaluator import Evaluator
from .._core.inverse import Invertible
from .._core.types import Array, Record
from .._core.units import to_kilopascals
from .._output import equations
from .._output.quantities import Quantities, Quantity, Units, decimals, digits, parameters
from ._breaks import WIDTH, BreakFit, break_names


class Case(NamedTuple):
    name: str
    sharp: str
    rounded: str


NORMAL = Case("normally_consolidated", "khalili_normally_consolidated", "khalili_normally_consolidated_rounded")
YIELDING = Case("overconsolidated_yielding", "khalili_yielding", "khalili_yielding_rounded")
STIFF = Case("overconsolidated", "khalili_overconsolidated", "khalili_overconsolidated_rounded")


@dataclass(frozen=True)
class Reading(Invertible):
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

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The gravimetric water content. The arguments and the result are those of `FitResult.predict`."""
        return self._fit.evaluator.water(to_kilopascals(suction, unit), self._fit.parameters)

    def to_dict(self, unit: str = "kPa") -> Record:
        """The reading as plain data, with every suction and pressure in `unit`."""
        return quantities(self, Units(unit)).record()


def breaks_of(reading: Reading) -> list[float]:
    """The suctions of yield, where the case has it, and of air entry."""
    return [reading.parameters[name] for name in break_names(_sharp_model(reading))]


def quantities(reading: Reading, units: Units) -> Quantities:
    indices = ("kappa", "lambda", "lambda_p")
    return Quantities(
        [
            Quantity("case", reading.case, "case", in_full=reading.case.replace("_", " ")),
            *units.air_entry(reading.air_entry_value, reading.air_entry_interval),
            units.of_suction("preconsolidation", reading.preconsolidation, "preconsolidation"),
            *(Quantity(name, reading.parameters.get(name), name, show=digits(3)) for name in indices),
            Quantity("width", reading.width),
            *parameters(_sharp_model(reading).converted(reading.parameters, units.suction)),
            Quantity("sse", reading.sse),
            Quantity("bic", reading.bic, "BIC", show=decimals(1)),
        ]
    )


def equation(reading: Reading, units: Units) -> Quantity:
    model, values = reading._fit.evaluator, reading._fit.parameters  # noqa: SLF001
    return equations.quantity([*equations.of_water(model), equations.on_unit(model, values, units.suction)])


def _sharp_model(reading: Reading) -> Evaluator:
    [case] = [case for case in (NORMAL, YIELDING, STIFF) if case.name == reading.case]
    return find(case.sharp)
