"""The integral of x**-power * -d(F**exponent)/dx, by Gauss's rule on panels of the log-suction axis.

A panel is halved until it passes two tests. Its highest Legendre terms must be small. And the same rule without the
power must give the curve's own drop across it, which no corner, jump or narrow mode escapes.
"""

from .floats import LARGEST, infinity, is_finite, maximum, minimum, nan, whole_power
from .primitives import Curve, Floats, Real, exp, log
from .roots import beside
from .wide import narrow, widen

_TOLERANCE = 2e-11  # for one panel, as a share of the integral
_NEGLIGIBLE = 1e-12  # likewise, for all that lies beyond the outermost panel
_ROUNDING = 1e-12  # of the curve's value
_NARROWEST = 1e-7  # across less, the power is all but constant, and the drop itself is the integral
_MOST_HALVINGS = 400  # between two marks. More are asked for only by a formula that has lost its digits.
_WIDEST_LANDMARK = 1.5
_FIRST_REACH = 4.0  # of the panels that go out towards an infinite end. Each is twice as wide as the last.
_FARTHEST = 1e7  # an integral that has not settled by then diverges
_IN_FLOATS = 60  # a log suction beyond this needs wide numbers

# Gauss's rule with twelve points, and weights that give the sizes of the two highest terms that its nodes can show.
_NODES = [
    -0.9815606342467192, -0.9041172563704748, -0.7699026741943047, -0.5873179542866175, -0.3678314989981802,
    -0.1252334085114689, 0.1252334085114689, 0.3678314989981802, 0.5873179542866175, 0.7699026741943047,
    0.9041172563704748, 0.9815606342467192,
]  # fmt: skip
_WEIGHTS = [
    0.04717533638651141, 0.10693932599531907, 0.16007832854334642, 0.20316742672306573, 0.2334925365383546,
    0.2491470458134027, 0.2491470458134027, 0.2334925365383546, 0.20316742672306573, 0.16007832854334642,
    0.10693932599531907, 0.04717533638651141,
]  # fmt: skip
_TENTH = [
    0.210881996783, -0.653730500445, 1.017233781633, -1.108736299701, 0.85527611245, -0.320925090721, -0.320925090721,
    0.85527611245, -1.108736299701, 1.017233781633, -0.653730500445, 0.210881996783,
]  # fmt: skip
_ELEVENTH = [
    -0.112537111271, 0.378745411311, -0.692083247169, 0.988845358699, -1.217953803327, 1.342322475665,
    -1.342322475665, 1.217953803327, -0.988845358699, 0.692083247169, -0.378745411311, 0.112537111271,
]  # fmt: skip


def integrate(curve: Curve, power: float, exponent: int, start: float, end: float, marks: Floats, p: Floats) -> float:
    """From one suction to another, which may be 0 and infinity. `marks` are those of `roots.invert`."""
    if not start < end:
        return 0.0 if start >= end else nan()
    high = log(end)
    low = log(start) if start > 0 else minimum(_next_mark(curve, -LARGEST, marks), minimum(high, 0.0))
    least = _lower_bound(curve, power, exponent, low, high, marks, p)

    total = 0.0
    x = low
    while x < high and is_finite(minimum(_next_mark(curve, x, marks), high)):
        mark = minimum(_next_mark(curve, x, marks), high)
        total += _across(curve, power, exponent, x, mark, maximum(least, abs(total)), p)
        x = mark
    reach = _FIRST_REACH
    while x < high and abs(_height(curve, exponent, x, p)) * exp(-power * x) > _NEGLIGIBLE * abs(total):
        if reach > _FARTHEST:
            return infinity()
        total += _across(curve, power, exponent, x, x + reach, maximum(least, abs(total)), p)
        x += reach
        reach *= 2
    return total if start > 0 else _with_wet_end(curve, power, exponent, low, total, p)


def _with_wet_end(curve: Curve, power: float, exponent: int, start: float, drier: float, p: Floats) -> float:
    total = drier
    x = start
    reach = _FIRST_REACH
    level = whole_power(curve.level(p), exponent)
    while reach <= 2 * _FARTHEST and is_finite(total):
        total += _across(curve, power, exponent, x - reach, x, abs(total), p)
        x -= reach
        beyond = abs(_fall(curve, power, exponent, x, p)) * reach
        drained = level - _height(curve, exponent, x, p)
        if drained > _ROUNDING * level:
            beyond = maximum(beyond, drained * exp(-power * x))
        if not beyond > _NEGLIGIBLE * abs(total):
            return total
        reach *= 2
    return infinity()


def _next_mark(curve: Curve, x: float, marks: Floats) -> float:
    """The next of the places round the landmarks and astride the corners, or infinity."""
    offsets = [-6.0, -2.0, 0.0, 2.0, 6.0]
    nearest = infinity()
    for index in range(curve.landmarks):
        width = marks[2 * index + 1] if marks[2 * index + 1] < _WIDEST_LANDMARK else _WIDEST_LANDMARK
        for offset in range(5):
            place = marks[2 * index] + width * offsets[offset]
            nearest = place if x < place < nearest else nearest
    for index in range(curve.corners):
        corner = marks[2 * curve.landmarks + index]
        for side in range(2):
            place = corner + (2 * side - 1) * beside(corner)
            nearest = place if x < place < nearest else nearest
    return nearest


def _lower_bound(curve: Curve, power: float, exponent: int, low: float, high: float, marks: Floats, p: Floats) -> float:
    """The integral is at least the drop up to any mark, times the weight there."""
    wettest = _height(curve, exponent, low, p)
    bound = 0.0
    x = _next_mark(curve, low, marks)
    while x < high:
        drop = wettest - _height(curve, exponent, x, p) - _ROUNDING * abs(wettest)
        bound = drop * exp(-power * x) if drop * exp(-power * x) > bound else bound
        x = _next_mark(curve, x, marks)
    return bound


def _across(curve: Curve, power: float, exponent: int, start: float, end: float, size: float, p: Floats) -> float:
    """Between two log suctions, to a small share of the larger of `size` and itself."""
    nodes = _NODES
    weights = _WEIGHTS
    for_tenth = _TENTH
    for_eleventh = _ELEVENTH
    total = 0.0
    low = start
    width = end - start
    halvings = 0
    while low < end:
        high = minimum(low + width, end)
        half = (high - low) / 2
        integral = 0.0
        magnitude = 0.0
        drop = 0.0
        steepest = 0.0
        steepest_place = low + half
        tenth = 0.0
        eleventh = 0.0
        for index in range(12):
            weight = weights[index] * half
            x = low + half * (1 + nodes[index])
            weighted = _fall(curve, power, exponent, x, p)
            fall = weighted * exp(power * x) if abs(x) < _IN_FLOATS else _fall(curve, 0, exponent, x, p)
            integral += weight * weighted
            magnitude += weight * abs(weighted)
            drop += weight * fall
            if abs(fall) > steepest:
                steepest = abs(fall)
                steepest_place = x
            tenth += for_tenth[index] * half * weighted
            eleventh += for_eleventh[index] * half * weighted

        # The rule is exact to twice the degree of the highest terms, so its error goes with their square.
        roughness = abs(tenth) + abs(eleventh)
        error = roughness * (roughness / magnitude) if magnitude > 0 else 0.0
        wettest = _height(curve, exponent, low, p)
        missed = wettest - _height(curve, exponent, high, p) - drop
        if abs(missed) > _ROUNDING * abs(wettest) + 4e-16 * (1 + abs(low)) * steepest:
            error = maximum(error, abs(missed) * exp(-power * low))
            if high - low < _NARROWEST:
                integral += missed * exp(-power * steepest_place)

        is_rough = error > _TOLERANCE * maximum(size, abs(total + integral))
        if is_rough and high - low >= _NARROWEST and halvings < _MOST_HALVINGS:
            width = half
            halvings += 1
        else:
            total += integral
            low = high
            width *= 1.5
    return total


def _height(curve: Curve, exponent: int, x: float, p: Floats) -> float:
    if abs(x) < _IN_FLOATS:
        return whole_power(curve.value(exp(x), p), exponent)
    return narrow(whole_power(curve.value(exp(widen(x)), p), exponent))


def _fall(curve: Curve, power: float, exponent: int, x: float, p: Floats) -> float:
    """The integrand on the log axis."""
    if abs(x) < _IN_FLOATS:
        return -raised_slope(curve, exponent, exp(x), p) * exp((1 - power) * x)
    return -narrow(raised_slope(curve, exponent, exp(widen(x)), p) * exp(widen((1 - power) * x)))


def raised_slope(curve: Curve, exponent: int, psi: Real, p: Floats) -> Real:
    """d(F**exponent)/dpsi"""
    if exponent == 1:
        return curve.first(psi, p)
    return exponent * whole_power(curve.value(psi, p), exponent - 1) * curve.first(psi, p)
