"""Propose what a spec must declare of a formula that comes bare: its levels, and the bounds within which it falls.

It is only a proposal, from trials at a few dozen values. The compiler checks the finished spec as it does any other.
"""

import itertools
import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
import sympy as sp

from ..language import formula
from ..language.files import SpecError
from ..maths.algebra import PSI, native

Bounds = tuple[float, float]

_USUAL: Bounds = (0, math.inf)
_NARROWER: tuple[Bounds, ...] = ((1, math.inf), (0, 1), (2, math.inf))
_MOST_NARROWED = 2  # parameters at once
_TRIALS = 40
_SUCTIONS = np.geomspace(1e-3, 1e6, 46)
_WETTEST, _DRIEST = 1e-200, 1e200


class Proposal(NamedTuple):
    gives_water: bool = False
    saturated: str | None = None
    residual: str | None = None
    narrowed: Mapping[str, Bounds] = {}
    """For the parameters that need more than to be positive."""


def propose(text: str, where: Mapping[str, str], given: Mapping[str, Bounds | None]) -> Proposal:
    """`given` has the bounds that the user chose for each parameter, or None where they are open to a proposal."""
    names = {"psi": PSI} | {name: sp.Symbol(name, real=True) for name in given}
    arguments = list(names.values())
    try:
        for name, part in where.items():
            names[name] = formula.parse(part, names)
        curve = sp.lambdify(arguments, native(formula.parse(text, names)), ["scipy", "numpy"], dummify=True)
        with np.errstate(all="ignore"):
            return _Trials(curve, given).proposal()
    except (formula.FormulaError, SpecError, NameError, TypeError, NotImplementedError):
        return Proposal()  # the compiler will say what is wrong, or will manage without


class _Trials:
    def __init__(self, curve: Callable[..., np.ndarray], given: Mapping[str, Bounds | None]) -> None:
        self._curve, self._given = curve, given
        self._shares = dict(zip(given, np.random.default_rng(0).uniform(size=(len(given), _TRIALS, 1)), strict=True))

    def proposal(self) -> Proposal:
        usual = {name: bounds or _USUAL for name, bounds in self._given.items()}
        at_zero = self._at(_WETTEST, self._values(usual))
        gives_water = not self._mostly(at_zero, 1)
        levels = self._levels(usual) if gives_water else (None, None)
        ordered = {name: bounds for name, bounds in zip(levels, ((0.3, 0.6), (0, 0.2)), strict=True) if name}
        open_names = [name for name, bounds in self._given.items() if bounds is None and name not in ordered]
        for count in range(_MOST_NARROWED + 1):
            for names in itertools.combinations(open_names, count):
                for bounds in itertools.product(_NARROWER, repeat=count):
                    narrowed = dict(zip(names, bounds, strict=True))
                    if self._always_falls(usual | ordered | narrowed):
                        return Proposal(gives_water and bool(levels[0]), *levels, narrowed)
        return Proposal(gives_water and bool(levels[0]), *levels)

    def _levels(self, bounds: Mapping[str, Bounds]) -> tuple[str | None, str | None]:
        """The parameters that the curve equals at its two ends."""
        values = self._values(bounds)
        ends = (self._at(suction, values) for suction in (_WETTEST, _DRIEST))
        wet, dry = (next((name for name in values if self._mostly(end, values[name])), None) for end in ends)
        return wet, dry if dry != wet else None

    def _always_falls(self, bounds: Mapping[str, Bounds]) -> bool:
        curves = self._at(_SUCTIONS, self._values(bounds))
        curves = curves[np.isfinite(curves).all(axis=1)]  # an overflow says nothing against the formula
        never_rises = (np.diff(curves, axis=1) <= 1e-9).all()
        return bool(len(curves) > _TRIALS / 2 and never_rises and (curves >= -1e-9).all())

    def _values(self, bounds: Mapping[str, Bounds]) -> dict[str, np.ndarray]:
        """Evenly between two bounds, or from 0.1 to 10 above a lower one."""
        return {
            name: low + (high - low) * self._shares[name]
            if high < math.inf
            else low + 10 ** (2 * self._shares[name] - 1)
            for name, (low, high) in bounds.items()
        }

    def _at(self, suction: float | np.ndarray, values: Mapping[str, np.ndarray]) -> np.ndarray:
        found = self._curve(np.atleast_2d(suction), *(values[name] for name in self._given))
        return np.broadcast_to(found, (_TRIALS, np.size(suction))).astype(float)

    @staticmethod
    def _mostly(found: np.ndarray, expected: float | np.ndarray) -> bool:
        """In a fair share of the trials, since the others may lie outside the bounds that are still to be found."""
        return bool(np.isclose(found, expected, rtol=1e-6).mean() > 0.25)
