"""A curve over whose fall a theory of conductivity integrates."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ._types import Array, Kernel, Outputs


class Tail(NamedTuple):
    """The closed form of the integral of x**-power * -dF/dx, up to infinity."""

    log_from_suction: Kernel
    log_from_zero: Kernel
    needs: Kernel | None = None
    """Gives what must be positive for the other two to hold."""


@dataclass(frozen=True)
class Falling:
    value: Kernel
    first: Kernel
    wet_end: Kernel
    """Gives the value at zero suction, and the power of suction with which the curve leaves it. NaN is unknown."""
    landmarks: Kernel
    corners: Kernel | None = None
    tails: Mapping[float, Tail] = field(default_factory=dict)
    """By power."""

    def divided_by(self, span: Kernel) -> "Falling":
        """For a water content. Its `wet_end` and `tails` are those of the saturation already."""

        def divided(kernel: Kernel) -> Kernel:
            return lambda psi, *parameters: (kernel(psi, *parameters)[0] / span(*parameters)[0],)

        return replace(self, value=divided(self.value), first=divided(self.first))

    def raised_to(self, exponent: int) -> "Falling":
        def value(psi: Array, *parameters: Array) -> Outputs:
            return (self.value(psi, *parameters)[0] ** exponent,)

        def first(psi: Array, *parameters: Array) -> Outputs:
            return (exponent * self.value(psi, *parameters)[0] ** (exponent - 1) * self.first(psi, *parameters)[0],)

        def wet_end(*parameters: Array) -> Outputs:
            level, order = self.wet_end(*parameters)
            return level**exponent, order

        return self if exponent == 1 else Falling(value, first, wet_end, self.landmarks, self.corners)
