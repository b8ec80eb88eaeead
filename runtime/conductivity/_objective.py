"""The misfit in water content, in a space that also has the parameters of conductivity."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core.types import Array, Range
from .._fitting.objective import Objective
from .._fitting.ranges import added_levels
from .._fitting.space import Space
from ..generated._conductivity import TORTUOSITY
from ..generated._model import RESIDUAL, SATURATED
from ._law import K_S, Law
from ._measured import Group


def objective_for(
    law: Law, group: Group, gravimetric: bool, fixed: dict[str, float], bounds: Mapping[str, Range]
) -> Objective:
    """Against water content, K depends on the two levels. They can then not be solved exactly, and get axes."""
    evaluator, size = law.evaluator, len(law.evaluator.declared)
    added = [replace(parameter, default=None) for parameter in law.added]
    has_level_axes = evaluator.scaled and group.against == "water"
    levels = []
    if has_level_axes:
        saturated, residual = (replace(level, fit=(0, 1)) for level in added_levels(gravimetric))
        levels = [residual, replace(saturated, above=RESIDUAL)]
    assumed = {name: value for name, value in _assumed(law, group, bounds).items() if name not in fixed}
    space = Space(
        [*evaluator.declared, *levels, *added],
        scaled=evaluator.scaled and not has_level_axes,
        gravimetric=gravimetric,
        fixed=assumed | fixed,
        bounds={name: pair for name, pair in bounds.items() if name not in assumed},
        evenly=[TORTUOSITY.name],
    )

    def value_and_gradient(psi: Array, *parameters: Any) -> list[Any]:
        value, *changes = evaluator.module.value_and_gradient(psi, *parameters[:size])
        if has_level_axes:
            residual, saturated = parameters[size : size + 2]
            by_shapes = [(saturated - residual) * change for change in changes]
            changes = [*by_shapes, 1 - value, value]
            value = evaluator.to_water(value, {RESIDUAL: residual, SATURATED: saturated})
        by_added = [0.0] * len(added)  # they play no part in the water content
        return [value, *changes, *by_added]

    return Objective(space, lambda *arguments: value_and_gradient(*arguments)[0], value_and_gradient)


def _assumed(law: Law, group: Group, bounds: Mapping[str, Range]) -> dict[str, float]:
    """What the measurements cannot tell keeps its usual value, or the nearest that its bounds allow."""
    assumed = {}
    if group.against is None or group.is_sparse:
        for name, usual in law.usual.items():
            if name != K_S.name:
                low, high = bounds.get(name, (None, None))
                assumed[name] = float(np.clip(usual, -np.inf if low is None else low, high))
    if not group.has_scale:
        assumed[K_S.name] = 1.0
    return assumed
