"""Equally likely curves of one soil, as plain data. They need no prior, so a stored one never changes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._core.evaluator import Evaluator
from .._core.types import Array

_DIGITS = 6  # far more than the readings have, and a third of what a float takes in a saved file


def for_storing(values: Array) -> Array:
    """To a few significant digits."""
    magnitude = np.floor(np.log10(np.abs(values), out=np.zeros(values.shape), where=values != 0))
    factor = 10.0 ** np.clip(_DIGITS - 1 - magnitude, 0, 20)  # which is exact, so the quotient prints short
    return np.rint(values * factor) / factor


def bumps(log_suction: ArrayLike, centres: Array, width: float) -> Array:
    """Bell curves of height 1, along a new last axis."""
    return np.exp(-(((np.asarray(log_suction)[..., None] - centres) / width) ** 2) / 2)


@dataclass(frozen=True)
class Family:
    """Curves of one model. Each array has an entry for each curve.

    Its shape is the formula at suction/stretch, as a share of the formula at zero suction. So any suction that the
    model gives for these parameters, such as its AEV, is multiplied by `stretch`.
    """

    evaluator: Evaluator
    parameters: dict[str, Array]
    """The formula's own."""
    stretch: Array
    saturated: Array
    residual: Array
    """Zero for a formula that gives water content, since its own residual is part of its shape."""

    def __len__(self) -> int:
        return len(self.stretch)

    def water(self, suction: Array) -> Array:
        """Without the departure. `suction` and the result have a row for each curve."""
        columns = {name: values[:, None] for name, values in self.parameters.items()}
        value = self.evaluator.value(suction / self.stretch[:, None], columns)
        shape = value / self.evaluator.value(0.0, columns)
        return self.residual[:, None] + (self.saturated - self.residual)[:, None] * shape


@dataclass(frozen=True)
class Curves:
    """Each is a model's curve plus a small smooth departure from it. They are in the order of their `families`."""

    families: list[Family]
    air_entry: Array
    """Each curve's own AEV in kPa."""
    centres: Array
    """Of the departure's bumps, in ln(suction/kPa)."""
    width: float
    heights: list[Array]
    """For each bump, its height in each curve."""

    def __len__(self) -> int:
        return len(self.air_entry)

    @property
    def saturated(self) -> Array:
        return np.concatenate([family.saturated for family in self.families])

    def water(self, suction: ArrayLike) -> Array:
        """The water content of every curve at these suctions in kPa, along a new first axis."""
        suction = np.asarray(suction, dtype=float)
        return self.water_of_each(suction.reshape(1, -1)).reshape(len(self), *suction.shape)

    def by_family(self, suction: Array) -> Iterator[tuple[Family, Array]]:
        """Each family with its rows of `suction`, which is as for `water_of_each`."""
        for_each = np.broadcast_to(suction, (len(self), suction.shape[1]))
        rows = np.split(for_each, np.cumsum([len(family) for family in self.families])[:-1])
        return zip(self.families, rows, strict=True)

    def water_of_each(self, suction: Array) -> Array:
        """`suction` has a row for each curve, or one row for all. No curve leaves the range from zero to saturated."""
        water = np.concatenate([family.water(own) for family, own in self.by_family(suction)])

        with np.errstate(divide="ignore"):  # at zero suction, where every bump is zero
            at_suctions = bumps(np.log(suction), self.centres, self.width)
        departure = np.einsum("csb,bc->cs", at_suctions, np.array(self.heights))
        return np.clip(water + departure, 0, self.saturated[:, None])
