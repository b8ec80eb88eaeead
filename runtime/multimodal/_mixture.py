"""A sum of any number of modes of one generated model, for the fitting engine."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._core.evaluator import Evaluator, Parameters
from .._core.types import Array
from .._fitting.objective import Objective
from .._fitting.space import Space
from ..generated._model import Parameter
from . import _sums

_LEAST_SHARE = 1e-6  # an empty mode's parameters would have no effect at all


class Mixture:
    """Its parameters are those of each mode, and then the effective shares.

    Those lie in 0 to 1 whatever the others are, so the solver needs only simple bounds.
    """

    def __init__(self, evaluator: Evaluator, count: int) -> None:
        self._evaluator = evaluator
        self.mode_names = [
            {parameter.name: f"{parameter.name} of mode {number}" for parameter in evaluator.declared}
            for number in range(1, count + 1)
        ]
        """For each mode, the mixture's name for each of the model's parameters."""
        self.share_names = [f"share of mode {number}" for number in range(1, count)]
        self._declared = (
            *(_renamed(parameter, names) for names in self.mode_names for parameter in evaluator.declared),
            *(Parameter(name, (_LEAST_SHARE, 1 - _LEAST_SHARE), lower=0, upper=1) for name in self.share_names),
        )

    def objective(self, gravimetric: bool, fixed: Mapping[str, float]) -> Objective:
        space = Space(self._declared, scaled=True, gravimetric=gravimetric, fixed=fixed)
        return Objective(space, self._value, self._value_and_gradient)

    def pack(self, shares: Any, modes: Sequence[Parameters]) -> dict[str, Any]:
        values = dict(zip(self.share_names, _sums.effective_shares(shares), strict=False))
        for names, mode in zip(self.mode_names, modes, strict=True):
            values |= {names[name]: value for name, value in mode.items()}
        return values

    def unpack(self, values: Mapping[str, float]) -> tuple[list[float], list[dict[str, float]]]:
        shares = _sums.by_mode([values[name] for name in self.share_names])
        return shares, [{own: values[name] for own, name in names.items()} for names in self.mode_names]

    def _value(self, psi: Array, *parameters: Any) -> Any:
        modes, effective = self._split(parameters)
        return _sums.tails(effective, [self._evaluator.module.effective_saturation(psi, *mode) for mode in modes])[0]

    def _value_and_gradient(self, psi: Array, *parameters: Any) -> list[Any]:
        modes, effective = self._split(parameters)
        saturations, by_parameter = [], []
        for mode, share in zip(modes, _sums.by_mode(effective), strict=True):
            saturation, *changes = self._evaluator.module.value_and_gradient(psi, *mode)
            saturations.append(saturation)
            by_parameter += [share * change for change in changes]
        tails = _sums.tails(effective, saturations)
        return [tails[0], *by_parameter, *_sums.by_share(effective, saturations, tails)]

    def _split(self, parameters: Sequence[Any]) -> tuple[list[Sequence[Any]], Sequence[Any]]:
        """The parameters of each mode, and the effective shares."""
        size = len(self._evaluator.declared)
        end = size * len(self.mode_names)
        return [parameters[start : start + size] for start in range(0, end, size)], parameters[end:]


def _renamed(parameter: Parameter, names: Mapping[str, str]) -> Parameter:
    def power(values: Parameters) -> Any:
        return parameter.power_at({own: values[name] for own, name in names.items() if name in values})

    return replace(
        parameter,
        name=names[parameter.name],
        above=names[parameter.above] if parameter.above else None,
        power=power if callable(parameter.power) else parameter.power,
    )
