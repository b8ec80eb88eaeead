"""A whole curve from predicted control points."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._core.inverse import Invertible
from .._core.tangents import DRIEST
from .._core.types import Array, Record
from .._core.units import to_kilopascals
from .._messages import Message
from .._output.quantities import Quantities, Quantity, Units
from . import _control_points
from ._control_points import START, ControlPoints
from ._result import Area

_TABULATED = np.geomspace(START, DRIEST, 41)  # five a decade


@dataclass(frozen=True)
class Prediction(Invertible):
    """The curve expected at one clay content."""

    clay: float
    area: float
    """On the series' basis."""
    points: ControlPoints
    warnings: list[Message]
    _neighbours: list[tuple[float, Area]] = field(repr=False)
    """The mixtures on either side in area, with their weights."""

    def predict(self, suction: ArrayLike, unit: str = "kPa") -> Array:
        """The fitted curves on either side, each stretched onto these control points, and then blended.

        The arguments and the result are those of `FitResult.predict`.
        """
        with np.errstate(divide="ignore"):
            log_suction = np.log(to_kilopascals(suction, unit))
        parts = [weight * _stretched(mixture, self.points, log_suction) for weight, mixture in self._neighbours]
        return np.sum(parts, axis=0)

    def to_dict(self, unit: str = "kPa") -> Record:
        """The control points and a table of the curve, with every suction in `unit`."""
        return Quantities(quantities(self, Units(unit))).record()


def quantities(prediction: Prediction, units: Units) -> Iterator[Quantity]:
    yield units.named
    yield Quantity("clay", prediction.clay)
    yield from _control_points.quantities(prediction.points, units)
    curve = [units.of_suction("suction", _TABULATED), Quantity("water", prediction.predict(_TABULATED).tolist())]
    yield Quantity("curve", Quantities(curve))
    yield Quantity("warnings", prediction.warnings)


class _Anchors(NamedTuple):
    """Both strictly ascending, as interpolation needs them."""

    log_suction: Array
    """Of air entry, the residual point and dryness."""
    water: list[float]
    """At dryness, the residual point and saturation."""

    @classmethod
    def of(cls, points: ControlPoints) -> "_Anchors":
        residual = max(points.residual_suction, 1.001 * points.air_entry_value)
        suctions = [points.air_entry_value, residual, max(DRIEST, 1.01 * residual)]
        return cls(np.log(suctions), [0.0, max(points.residual_water, 1e-9), points.saturated_water])


def _stretched(mixture: Area, points: ControlPoints, log_suction: Array) -> Any:
    """The mixture's curve, with both axes stretched piece by piece so that its control points fall on `points`."""
    own, theirs = _Anchors.of(points), _Anchors.of(mixture.points)
    # Before air entry, the stretch is that between air entry and the residual point.
    stretch = np.diff(theirs.log_suction)[0] / np.diff(own.log_suction)[0]
    before_entry = theirs.log_suction[0] + (log_suction - own.log_suction[0]) * stretch
    after_entry = np.interp(log_suction, own.log_suction, theirs.log_suction)
    their_suction = np.exp(np.where(log_suction < own.log_suction[0], before_entry, after_entry))
    return np.interp(mixture.fit.predict(their_suction), theirs.water, own.water)
