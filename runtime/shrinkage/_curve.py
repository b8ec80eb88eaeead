"""The shrinkage curve: void ratio against gravimetric water content."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .._core.errors import FitError, InputError
from .._core.statistics import student
from .._core.types import Array
from .._core.units import floats
from .._messages import Message
from ..generated import _method_shrinkage as formulas

_NAMES = ("a", "b", "c")
_SHARPNESS = (1.0, 100.0)  # Below 1 the soil would shrink fastest when driest. At 100 the turn is a corner.
_STARTS = (2.0, 10.0)  # of the sharpness
_MOST_REACH = math.log(10)  # Further than tenfold, a parameter is simply unknown.


@dataclass(frozen=True, eq=False)
class Curve:
    """The shrinkage curve of Fredlund, Wilson and Fredlund (2002): e = a*((w/b)**c + 1)**(1/c).

    Args:
        a: The void ratio when dry.
        b: About the shrinkage limit, as a fraction. It is a/Gs for a soil that starts saturated.
        c: How sharply the curve turns there.

    Example:
        >>> curve = airentry.shrinkage.Curve(a=0.27, b=0.1, c=10)
        >>> curve.void_ratio([0, 0.4]).round(2)
        array([0.27, 1.08])
    """

    a: float
    b: float
    c: float
    water: Array = field(default_factory=lambda: np.empty(0), kw_only=True, repr=False)
    """The readings to which it was fitted, if any, with their `void_ratios`."""
    void_ratios: Array = field(default_factory=lambda: np.empty(0), kw_only=True, repr=False)

    def __post_init__(self) -> None:
        for name in _NAMES:
            if not 0 < (value := getattr(self, name)) < math.inf:
                raise InputError.of("parameter_outside_domain", name=name, domain="above 0", value=value)

    def void_ratio(self, water: ArrayLike) -> Array:
        """The void ratio at one gravimetric water content, as a fraction, or at an array of them."""
        return formulas.shrinkage_curve(w=np.maximum(floats(water), 1e-300), a=self.a, b=self.b, c=self.c)


def fit(water: ArrayLike, void_ratio: ArrayLike) -> Curve:
    """Fit the shrinkage curve to a test, by least squares in ln(void ratio).

    Args:
        water: Gravimetric water contents, as fractions. A NaN leaves its reading out.
        void_ratio: The void ratio at each.

    Returns:
        The curve.

    Raises:
        FitError: If there are fewer than four readings, or one is impossible.

    Example:
        >>> curve = airentry.shrinkage.fit([0.4, 0.3, 0.2, 0.12, 0.08, 0], [1.08, 0.81, 0.54, 0.33, 0.273, 0.27])
        >>> round(curve.a, 2), round(curve.b, 2)
        (0.27, 0.1)
    """
    from scipy import optimize

    water, void_ratio = _usable(water, void_ratio)

    def misfits(logs: Array) -> Array:
        return np.log(Curve(*np.exp(logs)).void_ratio(water) / void_ratio)

    dry = void_ratio.min()
    limit = dry * water.max() / void_ratio[water.argmax()]
    # Both scales stay within a thousandfold of what the readings show.
    bounds = np.log([[dry / 1e3, limit / 1e3, _SHARPNESS[0]], [dry * 1e3, limit * 1e3, _SHARPNESS[1]]])
    optima = [optimize.least_squares(misfits, np.log([dry, limit, start]), bounds=bounds) for start in _STARTS]
    best = min(optima, key=lambda optimum: optimum.cost)
    return Curve(*np.exp(best.x).tolist(), water=water, void_ratios=void_ratio)


def extremes(curve: Curve) -> list[tuple[Curve, Curve]]:
    """The curves at the two ends of each axis of the 95% region. There are none for a curve that was only given."""
    if not len(curve.water):
        return []
    logs = np.log([curve.a, curve.b, curve.c])

    def fitted(at: Array) -> Array:
        return np.log(Curve(*np.exp(at)).void_ratio(curve.water))

    step, degrees = 1e-6, len(curve.water) - len(logs)
    jacobian = np.transpose([fitted(logs + step * unit) - fitted(logs - step * unit) for unit in np.eye(3)]) / (
        2 * step
    )
    scatter = math.sqrt(np.sum((fitted(logs) - np.log(curve.void_ratios)) ** 2) / degrees)
    _, firmness, axes = np.linalg.svd(jacobian, full_matrices=False)
    # An axis that changes no fitted value is as open as can be, however small the scatter.
    reaches = np.where(firmness > 1e-6, student(degrees) * scatter / np.maximum(firmness, 1e-6), np.inf)
    moves = np.minimum(reaches, _MOST_REACH)[:, None] * axes
    return [(_within_bounds(logs - move), _within_bounds(logs + move)) for move in moves]


def doubts(curve: Curve, water: Array) -> list[Message]:
    """About using it at these water contents."""
    if not len(curve.water):
        return []
    driest, lowest = float(curve.water.min()), float(np.nanmin(water))
    # Beyond the test, the curve is sure only if the test had already passed the shrinkage limit.
    if lowest < driest and curve.b < driest:
        return [Message("shrinkage_test_ends_early", test=driest, curve=lowest)]
    return []


def _within_bounds(logs: Array) -> Curve:
    a, b, c = np.exp(logs).tolist()
    return Curve(a, b, float(np.clip(c, *_SHARPNESS)))


def _usable(water: ArrayLike, void_ratio: ArrayLike) -> tuple[Array, Array]:
    try:
        pairs = np.array([floats(water), floats(void_ratio)])
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2:
        raise InputError.of("unpaired_void_ratios")
    w, e = pairs[:, ~np.isnan(pairs).any(axis=0)]
    if len(np.unique(w)) <= len(_NAMES):
        raise FitError.of("shrinkage_test_too_short", least=len(_NAMES) + 1)
    # Solids are heavier than water, so even full pores hold a w below e.
    if not (is_possible := (w >= 0) & (w < e) & np.isfinite(e)).all():
        first = int(is_possible.argmin())
        raise FitError.of("impossible_shrinkage_reading", water=float(w[first]), void_ratio=float(e[first]))
    return w, e
