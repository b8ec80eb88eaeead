"""Hold a generated module's air-entry value against a drawing, across the fit ranges."""

from types import ModuleType
from typing import NamedTuple

import numpy as np

from ..maths.operations import Integral
from ..symbolic import survey
from ..symbolic.derivation import Derivation, valid_samples
from .drawing import Drawing

_SAMPLES = 90
_WITH_AN_INTEGRAL = 30  # each takes ten times as long
_WITH_OTHER_CONSTANTS = 9
_SEED = 2  # other samples than those on which the derivation rests


class Objection(NamedTuple):
    words: str
    is_at_defaults: bool
    """Whether the spec's constants have their own values there. Only then is the spec at fault."""


def objection(derivation: Derivation, module: ModuleType) -> Objection | None:
    """The first disagreement, or None."""
    spec = derivation.spec
    count = _WITH_AN_INTEGRAL if spec.formula.has(Integral) else _SAMPLES
    points = spec.domain.samples(count, _SEED)
    if spec.domain.has_constants:
        points += valid_samples(spec, derivation.curve, derivation.landmarks, _WITH_OTHER_CONSTANTS, _SEED)
    columns = np.array([[float(point[symbol]) for point in points] for symbol in spec.domain.symbols])
    claimed = zip(module.inflection(*columns).tolist(), module.air_entry_value(*columns).tolist(), strict=True)
    for number, (point, (inflection, air_entry)) in enumerate(zip(points, claimed, strict=True)):
        drawing = Drawing(spec.formula, {symbol: float(value) for symbol, value in point.items()})
        if found := drawing.objection(inflection, air_entry, derivation.level):
            return Objection(f"at {survey.describe(point)}, {found}", is_at_defaults=number < count)
    return None
