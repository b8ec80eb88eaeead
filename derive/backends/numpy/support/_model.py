"""What a generated module says about its model, for people and for fitting code."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Parameter:
    """One parameter: its domain, its unit and the range in which a fit looks for it."""

    name: str
    fit: tuple[float, float]
    """In the parameter's unit. Where `power` is a function, it is the range of value**(1/power), in kPa."""
    lower: float = -np.inf
    upper: float = np.inf
    closed: tuple[bool, bool] = (False, False)
    """Whether the lower and the upper bound belong to the domain."""
    above: str | None = None
    """An earlier parameter that this one must exceed."""
    unit: str = ""
    power: float | Callable[[Mapping[str, Any]], Any] = 0.0
    """The unit as a power of kPa."""
    default: float | None = None
    """A known constant of the test, such as a specific gravity, which a fit leaves alone."""
    corner: bool = False
    """Whether it moves a corner of the curve."""
    description: str = ""

    def power_at(self, values: Mapping[str, Any]) -> Any:
        """The unit's power of kPa, given the other parameters."""
        return self.power(values) if callable(self.power) else self.power

    def excludes(self, value: Any) -> Any:
        """Tell which values lie outside the fixed bounds. NaN is a gap, not a mistake."""
        too_low = value < self.lower if self.closed[0] else value <= self.lower
        too_high = value > self.upper if self.closed[1] else value >= self.upper
        return too_low | too_high

    @property
    def domain(self) -> str:
        """The bounds in words."""
        words = []
        if self.above:
            words.append(f"above {self.above}")
        if self.lower > -np.inf and not self.above:
            words.append(f"{'at least' if self.closed[0] else 'above'} {self.lower:g}")
        if self.upper < np.inf:
            words.append(f"{'at most' if self.closed[1] else 'below'} {self.upper:g}")
        return " and ".join(words) or "finite"


@dataclass(frozen=True)
class Mirror:
    """A renaming of two modes that leaves the curve unchanged."""

    swapped: tuple[tuple[str, str], ...]
    complemented: tuple[str, ...]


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
