"""The paper's Figure 7 without the chart: a mode's shape from the slope of its segment (Eq. 41)."""

import numpy as np

from .._core.evaluator import Evaluator
from .._core.types import Array
from ..generated import _method_multimodal as formulas

# A mode's steepest log-log slope is looked for at these saturations. It may lie far into the tail.
_SATURATIONS = np.concatenate([np.linspace(1 - 1e-9, 0.05, 300), np.geomspace(0.049, 1e-6, 60)])
_STRIDE = 12  # a first look takes every so many, and a second those between, which is a seventh of the work
# A slope that has a limit has reached it by Se = 3e-5. One that grows by another 1% from there on has none.
_TAIL, _STILL_GROWING = _SATURATIONS[[-20, -1]], 1.01
_TOLERANCES = {"xatol": 1e-7, "xrtol": 0.0}  # in the logarithm of the shape, so it is relative already
_USUAL_SHAPE = 1.5  # above its lower bound. It is only a start, of the size that n and lambda have in a sand.


def from_slopes(evaluator: Evaluator, slope: Array, effective_share: Array) -> dict[str, Array]:
    """The shape parameter at which a mode's steepest log-log slope is `slope`, or else the nearer end of its range.

    Empty where that fixes no parameter: the model has several shapes or none, or its slope grows without limit.
    """
    from scipy.optimize import elementwise

    shapes = [parameter for parameter in evaluator.declared if parameter.power == 0]
    if len(shapes) != 1 or len(evaluator.declared) != 2:
        return {}
    [shape] = shapes
    floor = shape.lower if np.isfinite(shape.lower) else shape.fit[0] - 1
    any_scale = {parameter.name: 1.0 for parameter in evaluator.declared}

    def slopes(log_shape: Array, share: Array, saturations: Array) -> Array:
        """A row for each mode."""
        parameters = any_scale | {shape.name: floor + np.exp(log_shape)[:, None]}
        psi = np.clip(evaluator.call("suction", parameters, saturations), 1e-300, 1e300)
        mode_slope, _ = evaluator.call("log_derivatives", parameters, psi)
        return formulas.log_log_slope(
            R=share[:, None], R_later=1 - share[:, None], mode=evaluator.value(psi, parameters), mode_slope=mode_slope
        )

    def excess(log_shape: Array, share: Array, wanted: Array) -> Array:
        roughly = _STRIDE * slopes(log_shape, share, _SATURATIONS[::_STRIDE]).argmax(axis=1)
        nearby = np.clip(roughly[:, None] + np.arange(1 - _STRIDE, _STRIDE), 0, len(_SATURATIONS) - 1)
        return slopes(log_shape, share, _SATURATIONS[nearby]).max(axis=1) - wanted

    low, high = (np.full(len(slope), np.log(end - floor)) for end in shape.fit)
    typical = slopes((low + high) / 2, effective_share, _TAIL)
    if (typical[:, 1] > _STILL_GROWING * typical[:, 0]).any():
        return {}
    found = elementwise.find_root(excess, (low, high), args=(effective_share, slope), tolerances=_TOLERANCES)
    at_low, at_high = np.abs(found.f_bracket)
    log_shape = np.where(found.success, found.x, np.where(at_low < at_high, low, high))
    return {shape.name: floor + np.exp(log_shape)}


def typical(evaluator: Evaluator, start: Array) -> dict[str, Array]:
    """Step 7's first guess: each scale at the suction where the segment starts, and each shape ordinary."""
    shapes = {
        parameter.name: np.full(len(start), np.clip(max(parameter.lower, 0) + _USUAL_SHAPE, *parameter.fit))
        for parameter in evaluator.declared
        if parameter.power == 0
    }
    scales = [parameter for parameter in evaluator.declared if parameter.power != 0]
    return shapes | {parameter.name: start ** parameter.power_at(shapes) for parameter in scales}
