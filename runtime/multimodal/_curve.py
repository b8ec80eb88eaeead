"""A curve made of modes, and what follows from it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._core.catalogue import DEFAULT_MODEL, ModelLike, as_model, find
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.inverse import Invertible
from .._core.tangents import Tangent
from .._core.types import Array, Record
from .._core.units import to_kilopascals
from .._output import equations
from .._output.quantities import Quantities, Quantity, Units, parameters
from .._output.tables import cell
from ..generated import _method_multimodal as formulas
from ..generated._model import RESIDUAL, SATURATED
from . import _sums

# Each mode is looked at where it has these saturations, so the grid is fine wherever any mode is steep.
_SATURATIONS = special.expit(np.linspace(12, -12, 241))
_DECIMALS = 5  # of ln(psi); between nearer suctions, rounding could pass for a turn of the slope
_ACROSS, _ZOOMS = np.linspace(0, 1, 201), 4  # each zoom narrows a bracket a hundredfold, from about 0.1 in ln(psi)


@dataclass(frozen=True)
class Mode:
    """One pore family.

    Args:
        share: R, its share of the pores.
        parameters: Those of its model, in kPa.
    """

    share: float
    parameters: Mapping[str, float]


@dataclass(frozen=True)
class Curve(Invertible):
    """Any number of modes of one unimodal model. Suctions are in kPa.

    Args:
        modes: In the order in which they drain. Their shares add up to 1.
        model: Of each mode: a name, a YAML file or a generated module.
        saturated, residual: The levels between which `predict` runs.

    Example:
        >>> from airentry.multimodal import Curve, Mode
        >>> curve = Curve([Mode(0.3, {"alpha": 2, "n": 0.5}), Mode(0.7, {"alpha": 300, "n": 1})], "kosugi")
        >>> print(f"{curve.effective_saturation(10):.3f} {curve.air_entry_value:.3f} {len(curve.inflections)}")
        0.700 1.069 3
    """

    modes: Sequence[Mode]
    model: ModelLike = DEFAULT_MODEL
    saturated: float = 1.0
    residual: float = 0.0

    def __post_init__(self) -> None:
        names = {parameter.name for parameter in self._evaluator.declared}
        if any(set(mode.parameters) != names for mode in self.modes):
            raise InputError.of("wrong_mode_parameters", names=sorted(names))
        if not abs(sum(self._shares) - 1) < 1e-6 or min(self._shares) < 0:
            raise InputError.of("impossible_shares")

    def __reduce__(self) -> tuple[Any, ...]:
        """A module does not pickle, but its evaluator does."""
        return _unpickled, (self.modes, self._evaluator, self.saturated, self.residual)

    def effective_saturation(self, suction: ArrayLike) -> Array:
        """The continuous model (Eq. 23) at one suction in kPa, or at an array of them."""
        return _sums.tails(self._effective_shares[:-1], self._of_each_mode("effective_saturation", suction))[0]

    def discrete(self, suction: ArrayLike, delimiters: Sequence[float]) -> Array:
        """The discrete model (Eq. 16): between two delimiting suctions, one mode drains and the later ones are full.

        Args:
            suction: In kPa.
            delimiters: The suctions between the modes, in kPa and ascending.

        Returns:
            The effective saturation at each suction. It jumps at the delimiters.
        """
        if len(delimiters) != len(self.modes) - 1 or (np.diff(delimiters) <= 0).any():
            raise InputError.of("wrong_discrete_delimiters")
        draining = np.searchsorted(delimiters, np.asarray(suction, dtype=float), side="right")
        saturations = np.array(self._of_each_mode("effective_saturation", suction))
        return formulas.discrete(
            R=self._shares[draining],
            R_later=_sums.later_shares(self._shares)[draining],
            mode=np.take_along_axis(saturations, draining[None], axis=0)[0],
        )

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The water content (Eq. 24). The arguments and the result are those of `FitResult.predict`."""
        levels = {SATURATED: self.saturated, RESIDUAL: self.residual}
        return self._evaluator.to_water(self.effective_saturation(to_kilopascals(suction, unit)), levels)

    def pore_size_distribution(self, radius: ArrayLike) -> Array:
        """How the pore volume is spread over pore sizes.

        Args:
            radius: Equivalent pore radii in µm, for water at 20 °C.

        Returns:
            dSe/dlog10(radius) at each. Its integral over log10(radius) is 1.
        """
        if np.any(np.less_equal(radius, 0)):
            raise InputError.of("impossible_pore_radius")
        suction = formulas.draining_suction(radius=np.asarray(radius, dtype=float))
        return formulas.pore_size_density(whole_slope=self._slope(suction))

    @cached_property
    def inflections(self) -> list[float]:
        """Every inflection on the log axis: the steepest points, with the flattest point between each two."""
        grid = self._log_grid()
        steepens = np.diff(self._slope(np.exp(grid))) < 0
        turns = np.flatnonzero(np.diff(steepens))
        if turns.size and not steepens[turns[0]]:
            turns = turns[1:]  # the end of a level start, before a corner, is no flattest point
        if not turns.size:
            return []

        # These are extremes and not roots of the curvature, since a corner is a turn too. Each bracket is zoomed into.
        signs = np.where(steepens[turns], 1.0, -1.0)[:, None]
        low, high = grid[turns], grid[turns + 2]
        each = np.arange(len(turns))
        for _ in range(_ZOOMS):
            places = low[:, None] + (high - low)[:, None] * _ACROSS
            best = (signs * self._slope(np.exp(places))).argmin(axis=1)
            low, high = places[each, np.maximum(best - 1, 0)], places[each, np.minimum(best + 1, len(_ACROSS) - 1)]
        return np.exp(places[each, best]).tolist()

    @cached_property
    def air_entry_value(self) -> float:
        """Of the whole curve: the tangent at its first steepest point, extended to saturation."""
        if not self.inflections:
            return np.nan
        steepest = self.inflections[0]
        return Tangent(steepest, float(self.effective_saturation(steepest)), self._slope(steepest)).suction_at(1.0)

    @property
    def air_entry_values(self) -> list[float]:
        """Of each mode by itself."""
        return [float(value) for value in self._of_each_mode("air_entry_value")]

    def to_dict(self, unit: str = "kPa") -> Record:
        """The curve and each of its modes as plain data, with every suction and parameter in `unit`."""
        return Quantities(quantities(self, Units(unit))).record()

    @cached_property
    def _evaluator(self) -> Evaluator:
        return unimodal(self.model)

    @property
    def _shares(self) -> Array:
        return np.array([mode.share for mode in self.modes], dtype=float)

    @cached_property
    def _effective_shares(self) -> list[float]:
        return _sums.effective_shares(self._shares).tolist()

    def _of_each_mode(self, function: str, *leading: Any) -> list[Any]:
        return [self._evaluator.call(function, mode.parameters, *leading) for mode in self.modes]

    def _slope(self, suction: ArrayLike) -> Any:
        slopes = [slope for slope, _ in self._of_each_mode("log_derivatives", suction)]
        return _sums.slope(self._effective_shares[:-1], slopes)

    def _log_grid(self) -> Array:
        suctions = np.concatenate(self._of_each_mode("suction", _SATURATIONS))
        suctions = suctions[(suctions > 1e-300) & (suctions < 1e300)]
        grid = np.unique(np.round(np.log(suctions), _DECIMALS))
        return np.concatenate([[grid[0] - 1], grid])  # a corner may be steepest from its very start


def quantities(curve: Curve, units: Units) -> Iterator[Quantity]:
    model = unimodal(curve.model)
    effective_shares = _sums.effective_shares([mode.share for mode in curve.modes]).tolist()

    def of_mode(mode: Mode, effective_share: float, air_entry: float) -> Iterator[Quantity]:
        yield Quantity("share", mode.share, "R")
        yield Quantity("effective_share", effective_share, "R_eff")
        yield units.of_suction("air_entry_value", air_entry, "AEV")
        yield from parameters(model.converted({**mode.parameters, **model.solved(mode.parameters)}, units.suction))

    modes = map(of_mode, curve.modes, effective_shares, curve.air_entry_values)
    yield Quantity("model", model.name)
    yield units.of_suction("air_entry_value", curve.air_entry_value, "AEV")
    yield Quantity("saturated", curve.saturated)
    yield Quantity("residual", curve.residual)
    yield Quantity("modes", [Quantities(mode) for mode in modes])
    yield units.of_suction("inflections", curve.inflections, "inflections", show=lambda own: ", ".join(map(cell, own)))


def equation(curve: Curve, units: Units) -> Quantity:
    model = unimodal(curve.model)
    whole = "water = residual + (saturated - residual)*(the sum of R*F over the modes)"
    on_unit = equations.on_unit(model, curve.modes[0].parameters, units.suction)
    return equations.quantity([whole, *equations.of_formula(model, "F"), on_unit])


def _unpickled(modes: Sequence[Mode], evaluator: Evaluator, saturated: float, residual: float) -> Curve:
    return Curve(modes, as_model(evaluator), saturated, residual)


def unimodal(model: ModelLike) -> Evaluator:
    evaluator = find(model)
    if not (evaluator.scaled and evaluator.has_tangent and evaluator.model.modes == 1) or evaluator.measured:
        raise InputError.of("model_is_no_mode", model=evaluator.name)
    return evaluator
