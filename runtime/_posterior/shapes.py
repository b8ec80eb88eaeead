"""Sets of parameters that fill the prior evenly: the declared ones, or those of any model by a general rule."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from .._core import catalogue
from .._core.evaluator import Evaluator
from .._core.types import Array
from .._fitting.axes import Axis, Gap, Linear, Logarithmic
from .._fitting.space import Space
from .._solver.sampling import evenly_spread
from ..generated import _priors as priors
from ..generated._model import RESIDUAL, SATURATED
from .curves import for_storing

_EDGE = 1e-4  # the least share of a distribution that is left beyond any point, so that none is infinite
_USUAL_RANGE = 3.5  # standard deviations, so that one shape in twelve lies outside its usual range
_NOMINAL_SATURATED = 0.5  # for a formula with its own level. The curve is rescaled, so any allowed value would do.


@dataclass(frozen=True)
class Shapes:
    """Curves of one model. Each parameter has an entry for each of them."""

    evaluator: Evaluator
    parameters: dict[str, Array]

    def __len__(self) -> int:
        return max(map(len, self.parameters.values()), default=1)

    def take(self, rows: np.ndarray) -> "Shapes":
        return Shapes(self.evaluator, {name: values[rows] for name, values in self.parameters.items()})

    def saturation(self, suction: Array) -> Array:
        """The formula's value over that at zero suction. `suction` has a row for each curve, or one for all."""
        columns = {name: values[:, None] for name, values in self.parameters.items()}
        return self.evaluator.value(suction, columns) / self.evaluator.value(0.0, columns)


def declared(count: int) -> list[Shapes]:
    """About `count` curves in all, of the families in models_spec/priors/."""
    return [_of_family(family, round(family.share * count)) for family in priors.SHAPES]


def _of_family(family: priors.Family, count: int) -> Shapes:
    varying = [name for name, own in family.parameters.items() if not isinstance(own, priors.Constant)]
    shares = dict(zip(varying, _shares(len(varying), count), strict=True))
    parameters = {}
    for name, own in family.parameters.items():
        if isinstance(own, priors.Constant):
            parameters[name] = np.full(count, own.value)
        elif isinstance(own, priors.Uniform):
            parameters[name] = own.low + (own.high - own.low) * shares[name]
        else:
            parameters[name] = own.floor + (own.median - own.floor) * np.exp(own.spread * special.ndtri(shares[name]))
    return Shapes(catalogue.built_in(family.model), {name: for_storing(own) for name, own in parameters.items()})


def of_any_model(evaluator: Evaluator, count: int, residual_share: float | None) -> Shapes:
    """From the units, the roles and the fit ranges that its spec declares.

    A formula with a residual level of its own holds it at `residual_share` of the saturated one, if that is given.
    """
    fixed = {}
    saturated = _NOMINAL_SATURATED
    for parameter in evaluator.declared:
        if parameter.role == SATURATED:
            saturated = fixed[parameter.name] = float(np.clip(saturated, *parameter.fit))
    for parameter in evaluator.declared:
        if parameter.role == RESIDUAL and residual_share is not None:
            fixed[parameter.name] = float(np.clip(residual_share * saturated, *parameter.fit))

    space = Space(evaluator.declared, scaled=False, fixed=fixed)
    x = np.zeros((len(space.axes), count))
    for row, (axis, share) in enumerate(zip(space.axes, _shares(len(space.axes), count), strict=True)):
        if isinstance(axis, Gap | Logarithmic) and axis.parameter.above in space.free:
            earlier = space.values(x)
            ratio = 1 + np.exp(priors.OTHER_MODELS.spread * (special.ndtri(share) + 1))
            x[row] = axis.coordinate(axis.parameter.floor_at(earlier) * ratio, earlier)
        else:
            x[row] = _coordinate(axis, share, saturated)
        x[row] = np.clip(x[row], *axis.ends)
    values = space.values(space.feasible(x))
    return Shapes(evaluator, {name: np.full(count, value, dtype=float) for name, value in values.items()})


def _coordinate(axis: Axis, share: Array, saturated: float) -> Array:
    """The quantiles `share` of the prior along one axis."""
    rule = priors.OTHER_MODELS
    if axis.power:
        return axis.power * (np.log(rule.scale) + rule.spread * special.ndtri(share))
    if axis.parameter.role == RESIDUAL:
        return axis.coordinate(rule.most_residual * saturated * share, {})
    low, high = axis.usual
    if isinstance(axis, Linear):
        return low + (high - low) * share
    return (low + high) / 2 + (high - low) / _USUAL_RANGE * special.ndtri(share)


def _shares(dimensions: int, count: int) -> Array:
    return np.clip(evenly_spread(dimensions, count, 0)[:dimensions], _EDGE, 1 - _EDGE)
