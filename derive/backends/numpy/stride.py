"""Choose how boldly a module may march to its numerical inflection, by trying that against the fine grid."""

from types import ModuleType

import numpy as np

from ...symbolic.derivation import Derivation
from .support import _marching, _steepest

_STRIDES = (2.0, 1.0, 0.5)
_SAMPLES = 300
_BLENDS = 20  # parameter sets made of each sample, with values taken from the others
_SAME = 1e-9


def longest_safe(derivation: Derivation, module: ModuleType) -> float:
    """Or 0 if every march passes a steepest point that the grid finds."""
    columns = _parameter_sets(derivation, module)
    on_grid = _steepest.of_smooth(module._steepness, module._landmarks, None, *columns)
    for stride in _STRIDES:
        marched = _marching.first_steepest(module._steepness, module._landmarks, stride, *columns)
        if np.all((marched <= on_grid * (1 + _SAME)) | (np.isnan(marched) & np.isnan(on_grid))):
            return stride
    return 0.0


def _parameter_sets(derivation: Derivation, module: ModuleType) -> list[np.ndarray]:
    domain, chance = derivation.spec.domain, np.random.RandomState(0)
    points = domain.samples(_SAMPLES, seed=3)
    values = {
        symbol.name: chance.choice([float(point[symbol]) for point in points], _SAMPLES * _BLENDS)
        for symbol in domain.symbols
    }
    in_order = np.ones(_SAMPLES * _BLENDS, dtype=bool)
    for parameter in module.MODEL.parameters:
        if parameter.above:
            in_order &= values[parameter.name] > parameter.floor_at(values)
    return [column[in_order] for column in values.values()]
