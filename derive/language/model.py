"""What is known about a model, as plain numbers and text. The compiler, generated modules and fits all share it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

SATURATED = "saturated"
RESIDUAL = "residual"
LEVELS = (SATURATED, RESIDUAL)
"""The roles of the wet and the dry level of a curve, and the names of the two that a fit adds."""
WATER = "water"
"""The role of any other amount of water, such as that held by one family of pores."""


@dataclass(frozen=True)
class Parameter:
    """One parameter: its domain, its unit, what it is for, and the range in which a fit looks for it."""

    name: str
    fit: tuple[float, float]
    """In the parameter's unit. Where `power` is a function, it is the range of value**(1/power), in kPa."""
    lower: float = -math.inf
    upper: float = math.inf
    closed: tuple[bool, bool] = (False, False)
    """Whether the lower and the upper bound belong to the domain."""
    above: str | None = None
    """An earlier parameter that this one must exceed."""
    above_times: float = 1.0
    """It must exceed this multiple of that one."""
    unit: str = ""
    power: float | Callable[[Mapping[str, Any]], Any] = 0.0
    """The power of kPa in the unit. It is 0 for a unit such as K, which is never converted."""
    default: float | None = None
    """A known constant of the test, such as a specific gravity, which a fit leaves alone."""
    corner: bool = False
    """Whether it moves a corner of the curve."""
    tied_to_kilopascals: bool = False
    """Whether its value holds only for suction in kPa, although it has no unit by which to convert it."""
    role: str | None = None
    """SATURATED, RESIDUAL or WATER, for a parameter that is a water content."""
    description: str = ""
    measured: bool = False
    """Whether it is read with each point, as a void ratio may be, and never fitted."""
    corner_times: float = 1.0
    """The corner that it moves lies at this multiple of the suction that it stands for, as 2/alpha does."""

    def power_at(self, values: Mapping[str, Any]) -> Any:
        """The unit's power of kPa, given the other parameters."""
        return self.power(values) if callable(self.power) else self.power

    def excludes(self, value: Any) -> Any:
        """Tell which values lie outside the fixed bounds. NaN is a gap, not a mistake."""
        too_low = value < self.lower if self.closed[0] else value <= self.lower
        too_high = value > self.upper if self.closed[1] else value >= self.upper
        return too_low | too_high

    def floor_at(self, values: Mapping[str, Any]) -> Any:
        """What it must exceed, given the parameter that it is `above`."""
        return self.above_times * values[str(self.above)]

    @property
    def bound_by_other(self) -> str:
        """That floor as a formula."""
        return str(self.above) if self.above_times == 1 else f"{self.above_times:g}*{self.above}"

    @property
    def domain(self) -> str:
        """The bounds in words."""
        words = []
        if self.above:
            words.append(f"above {self.bound_by_other}")
        elif self.lower > -math.inf:
            words.append(f"{'at least' if self.closed[0] else 'above'} {self.lower:g}")
        if self.upper < math.inf:
            words.append(f"{'at most' if self.closed[1] else 'below'} {self.upper:g}")
        return " and ".join(words) or "finite"


@dataclass(frozen=True)
class Mirror:
    """An exchange of two modes that leaves the curve unchanged."""

    swapped: tuple[tuple[str, str], ...]
    """Parameters that trade values. The first pair are the scales of the first and the second mode."""
    complemented: tuple[str, ...]
    """Shares, each of which becomes 1 minus itself."""


@dataclass(frozen=True)
class Relation:
    """A quantity that follows from the spec's relations, such as Mualem's m."""

    unknown: str
    needs: tuple[str, ...]
    solve: Callable[..., Any]
    """Takes the values that it `needs`, in that order."""


@dataclass(frozen=True)
class Model:
    """A model as its spec declares it."""

    name: str
    title: str
    reference: str
    gives: str
    """The name of the curve's function: `effective_saturation` or `water_content`."""
    formula: str
    parameters: tuple[Parameter, ...]
    spec: str
    """The YAML text, from which the module can be generated again."""
    modes: int = 1
    mirror: Mirror | None = None
    relations: tuple[Relation, ...] = ()
    may_rise: bool = False
    """Whether the curve rises with suction, or passes its saturated level, for some of its parameters."""
    format: int = 2
    """Of the generated package. Format 1 ended with `mirror`, and its parameters had no role and no tie."""
