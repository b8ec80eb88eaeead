"""The air-entry value and its gradient, for the kernels that `retention.py` lists.

With x = ln(psi) and slope = dF/dx, the tangent at psi meets the saturated level at

    ln(AEV) = x + reach,    where reach = (level - F)/slope.

Each `log_change` is d ln(AEV)/d parameter.
"""

import sympy as sp
from sympy import Expr

from ..maths.algebra import PSI, derivative, inert
from ..symbolic import tangents
from ..symbolic.branches import Branch, Curve

_ON_A_BOUNDARY = sp.Rational(1, 10**10)  # in ln(psi); the root finder ends within 1e-12 of a corner
_VERTICAL = 10**10
"""A growth of the slope that, so near a corner, shows it to be infinite there. One like 1 + distance**0.3 has 1e8."""


def log_change_of_closed_form(air_entry: Expr, parameter: Expr) -> Expr:
    """Factor by factor, since the logarithm of a product is a sum."""
    return sp.Add(*(inert(factor.diff(parameter)) / factor for factor in sp.Mul.make_args(air_entry)))


def at_root(curve: Curve, level: Expr) -> Expr:
    """The air-entry value, where psi is the steepest point as the root finder gives it."""

    def on(branch: Branch) -> Expr:
        intercept = tangents.intercept(PSI, branch.value, branch.slope, level)
        return _by_steepness(curve, branch, usual=intercept, vertical=PSI)

    return curve.each(on)


def log_change_at_root(curve: Curve, level: Expr, parameter: Expr) -> Expr:
    """A parameter changes the reach at a given psi, and it also moves the steepest point.

    The second effect is d ln(AEV)/dx = -reach * growth, times that movement. The growth of the slope is zero at a
    smooth inflection, so only the movement of a corner counts.
    """

    def on(branch: Branch) -> Expr:
        reach = (level - branch.value) / branch.slope
        value_change = derivative(branch.value, parameter)
        slope_change = inert(branch.slope.diff(parameter))
        reach_change = (level.diff(parameter) - value_change - reach * slope_change) / branch.slope
        movement = _corner_movement(curve, parameter)
        return _by_steepness(curve, branch, usual=reach_change - reach * branch.growth * movement, vertical=movement)

    return curve.each(on)


def _by_steepness(curve: Curve, branch: Branch, usual: Expr, vertical: Expr) -> Expr:
    """A flat tangent never meets the saturated level, and a vertical one meets it straight above its corner."""
    if branch.slope == 0:
        return sp.nan
    can_be_vertical = len(curve.branches) > 1 and not branch.growth.is_number
    if not can_be_vertical:
        return usual
    return sp.Piecewise((vertical, branch.growth**2 > _VERTICAL**2), (usual, True))


def _corner_movement(curve: Curve, parameter: Expr) -> Expr:
    """dx/d parameter along the boundary between branches on which psi lies, or zero where it lies on none."""
    movements = []
    for boundary in curve.boundaries:  # each is an expression that is zero there
        by_x = PSI * inert(boundary.diff(PSI))
        by_parameter = inert(boundary.diff(parameter))
        distance = boundary / by_x
        movements.append((-by_parameter / by_x, sp.Lt(distance**2, _ON_A_BOUNDARY**2)))
    return sp.Piecewise(*movements, (0, True))
