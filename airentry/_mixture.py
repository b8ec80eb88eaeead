"""A sum of any number of modes of one generated model, for the fitting engine."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ._catalogue import Evaluator
from ._fitting.objective import Objective
from ._fitting.space import Space
from .generated._model import Parameter
from .generated._types import Array

_LEAST_SHARE = 1e-6


class Mixture:
    """Its parameters are those of each mode with a suffix, and then R_eff (Eq. 38 of Yan et al. 2021).

    R_eff is a mode's share of what the earlier modes leave, so each lies in 0 to 1 whatever the others are.
    """

    def __init__(self, evaluator: Evaluator, count: int) -> None:
        self.evaluator, self.count = evaluator, count
        own = [_numbered(one, number) for number in range(count) for one in evaluator.declared]
        shares = [Parameter(f"R_eff {number}", (_LEAST_SHARE, 1 - _LEAST_SHARE), 0, 1) for number in range(count - 1)]
        self.declared = (*own, *shares)

    def objective(self, wettest: float, fixed: Mapping[str, float]) -> Objective:
        return Objective(Space(self.declared, True, wettest, fixed), self.value, self.value_and_gradient)

    def value(self, psi: Array, *parameters: Any) -> Any:
        modes, effective = self._split(parameters)
        curve = self.evaluator.module.effective_saturation
        return sum(share * curve(psi, *mode) for share, mode in zip(_shares(effective), modes, strict=True))

    def value_and_gradient(self, psi: Array, *parameters: Any) -> list[Any]:
        modes, effective = self._split(parameters)
        parts, shares = [self.evaluator.module.value_and_gradient(psi, *mode) for mode in modes], _shares(effective)
        by_share: list[Any] = []
        rest = parts[-1][0]  # the curve of the modes after this one, taken as a whole
        for index in reversed(range(self.count - 1)):
            by_share.insert(0, sum(shares[index:]) * (parts[index][0] - rest))
            rest = effective[index] * parts[index][0] + (1 - effective[index]) * rest
        return [
            rest,
            *(share * change for share, part in zip(shares, parts, strict=True) for change in part[1:]),
            *by_share,
        ]

    def pack(self, shares: Any, modes: list[dict[str, Any]]) -> dict[str, Any]:
        values = {f"{name} {number}": value for number, mode in enumerate(modes) for name, value in mode.items()}
        return values | {f"R_eff {number}": share for number, share in enumerate(effective_shares(shares)[:-1])}

    def unpack(self, values: Mapping[str, Any]) -> tuple[list[float], list[dict[str, float]]]:
        modes, effective = self._split(tuple(float(np.ravel(values[one.name])[0]) for one in self.declared))
        names = [one.name for one in self.evaluator.declared]
        return _shares(effective), [dict(zip(names, mode, strict=True)) for mode in modes]

    def _split(self, parameters: tuple[Any, ...]) -> tuple[list[tuple[Any, ...]], tuple[Any, ...]]:
        size = len(self.evaluator.declared)
        return [parameters[size * number : size * (number + 1)] for number in range(self.count)], parameters[
            size * self.count :
        ]


def effective_shares(shares: Any) -> Array:
    return np.asarray(shares) / np.maximum(np.cumsum(shares[::-1], axis=0)[::-1], 1e-300)


def _shares(effective: tuple[Any, ...]) -> list[Any]:
    shares, left = [], 1.0
    for share in (*effective, 1.0):
        shares.append(left * share)
        left = left * (1 - share)
    return shares


def _numbered(one: Parameter, number: int) -> Parameter:
    suffix = f" {number}"

    def own_power(values: Mapping[str, Any]) -> Any:
        return one.power_at({name.removesuffix(suffix): value for name, value in values.items()})

    return replace(
        one,
        name=one.name + suffix,
        above=one.above and one.above + suffix,
        power=own_power if callable(one.power) else one.power,
    )
