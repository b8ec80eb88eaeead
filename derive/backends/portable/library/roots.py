"""Bracketed roots on the log-suction axis. Each `function` takes a log suction and the parameters, and falls."""

from .floats import LARGEST, clipped, infinity, is_finite, is_nan, maximum, minimum, same
from .primitives import Curve, Floats, Function, exp, log

LOG_RANGE = 709.78


def beside(corner: float) -> float:
    """A few rounding steps in the log suction, which put it on one side of a corner."""
    return 2e-14 * (1 + abs(corner))


def invert(curve: Curve, value: float, marks: Floats, p: Floats) -> float:
    """The suction at which the curve has the value.

    `marks` has the log suction and the width of each landmark in turn, and then the log suction of each corner.
    """
    wettest = curve.level(p)
    if value > wettest:
        return 0.0
    if same(value, wettest) or same(value, 0):
        # The ends of the range are reached at a corner or in the limit.
        psi = 0.0 if value > 0 else infinity()
        for index in range(curve.corners):
            corner = marks[2 * curve.landmarks + index]
            if value > 0 and same(curve.log_value(corner - beside(corner), p), log(wettest)):
                psi = maximum(psi, exp(corner))
            if not value > 0 and curve.log_value(corner + beside(corner), p) < -LARGEST:
                psi = minimum(psi, exp(corner))
        return psi
    start = marks[0] if is_finite(marks[0]) else 0.0
    return exp(root_near(curve.log_value, log(value), start, p))


def is_below(function: Function, target: float, x: float, p: Floats) -> bool:
    return function(x, p) < target


def root_near(function: Function, target: float, start: float, p: Floats) -> float:
    """Step outward until the function passes the target. The result is infinite if it never does."""
    starts_below = is_below(function, target, start, p)
    step = -0.5 if starts_below else 0.5
    far = start
    while abs(step) < 8 * LOG_RANGE:
        near = far
        far = clipped(far + step, -LOG_RANGE, LOG_RANGE)
        if is_below(function, target, far, p) != starts_below:
            return root_between(function, target, near, far, p)
        step *= 2
    return step * infinity()


def root_between(function: Function, target: float, one_end: float, other_end: float, p: Floats) -> float:
    """Chandrupatla's method (1997): inverse quadratic interpolation where it is safe, and otherwise bisection."""
    a = one_end
    b = other_end
    at_a = function(a, p) - target
    at_b = function(b, p) - target
    share = 0.5
    for _ in range(200):
        x = a + share * (b - a)
        at_x = function(x, p) - target
        c = a
        at_c = at_a
        if (at_x < 0) != (at_a < 0):
            c = b
            at_c = at_b
            b = a
            at_b = at_a
        a = x
        at_a = at_x
        least = 4e-16 * (1 + abs(a)) / abs(b - a)
        if not least < 0.5 or same(at_a, 0):
            break
        xi = (a - b) / (c - b)
        phi = (at_a - at_b) / (at_c - at_b)
        share = 0.5
        if phi * phi < xi and (1 - phi) * (1 - phi) < 1 - xi:
            share = at_a / (at_b - at_a) * at_c / (at_b - at_c)
            share += (c - a) / (b - a) * at_a / (at_c - at_a) * at_b / (at_c - at_b)
        share = clipped(share, least, 1 - least)
    return a if abs(at_a) < abs(at_b) or is_nan(at_b) else b
