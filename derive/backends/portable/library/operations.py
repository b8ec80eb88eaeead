"""The integrals and the numerical inverses within a formula. Each `function` takes the logarithm of its variable."""

from .floats import LARGEST, infinity, is_finite, is_nan, maximum, minimum, nan
from .primitives import Floats, Function
from .quadrature import _ELEVENTH, _FIRST_REACH, _NODES, _TENTH, _WEIGHTS
from .roots import is_below, root_between

_PANEL_TOLERANCE = 1e-13  # as a share of the integral
_USABLE = 1e-10  # likewise, for a panel that can be halved no further
_NARROWEST_PANEL = 1e-13
_HIDDEN = 10  # times higher at an edge than at any node: a narrow peak lies between them
_ROUNDING_OF_X = 1e-14  # over a very short way, it is all that can be had
_MOST_PANELS = 2000
_FARTHEST_PANEL = 1e15


def inverse_at(function: Function, level: float, p: Floats) -> float:
    """Where the function, which rises, reaches the level. The result is infinite if it never does."""
    if not is_finite(level):
        return level
    starts_below = is_below(function, level, 0.0, p)
    direction = 1.0 if starts_below else -1.0
    near = 0.0
    reach = 4.0
    while reach < 1e150:
        if is_below(function, level, direction * reach, p) != starts_below:
            return root_between(function, level, near, direction * reach, p)
        near = direction * reach
        reach *= reach
    return direction * infinity()


def or_beyond(value: float, x: float) -> float:
    """What a rising function is taken to be, where it is too far out to be computed."""
    if is_nan(value):
        return -infinity() if x < 0 else infinity()
    return value


def integral_between(function: Function, start: float, end: float, count: int, marks: Floats, p: Floats) -> float:
    """NaN if it does not converge. `marks` has the place and the width of each of `count` landmarks in turn."""
    if not (start < end or start > end):
        return nan() if is_nan(start) or is_nan(end) else 0.0
    low = minimum(start, end)
    high = maximum(start, end)
    first = low if is_finite(low) else minimum(_next_edge(-LARGEST, count, marks), high)
    size = _rough_size(function, first, high, count, marks, p)

    total = 0.0
    x = first
    while x < high and is_finite(minimum(_next_edge(x, count, marks), high)):
        edge = minimum(_next_edge(x, count, marks), high)
        total += _cell(function, x, edge, size, p)
        x = edge
    if x < high:
        total += _to_infinity(function, x, _FIRST_REACH, size, p)
    if first > low:
        total += _to_infinity(function, first, -_FIRST_REACH, size, p)
    return total if start < end else -total


def _next_edge(x: float, count: int, marks: Floats) -> float:
    offsets = [-40.0, -20.0, -10.0, -5.0, -2.0, 0.0, 2.0, 5.0, 10.0, 20.0, 40.0]
    nearest = infinity()
    for index in range(count):
        for offset in range(11):
            place = marks[2 * index] + abs(marks[2 * index + 1]) * offsets[offset]
            if not is_finite(place):
                place = 0.0
            nearest = place if x < place < nearest else nearest
    return nearest


def _rough_size(function: Function, low: float, high: float, count: int, marks: Floats, p: Floats) -> float:
    """About the least that the integral of the function's size can be, from its values at the edges of the cells."""
    size = 0.0
    x = low
    height = abs(function(x, p))
    while x < high and is_finite(minimum(_next_edge(x, count, marks), high)):
        edge = minimum(_next_edge(x, count, marks), high)
        next_height = abs(function(edge, p))
        if is_finite(height + next_height):
            size += minimum(height, next_height) * (edge - x)
        x = edge
        height = next_height
    return size


def _to_infinity(function: Function, start: float, first_reach: float, size: float, p: Floats) -> float:
    total = 0.0
    x = start
    reach = first_reach
    while abs(reach) < _FARTHEST_PANEL:
        total += _cell(function, minimum(x, x + reach), maximum(x, x + reach), size + abs(total), p)
        x += reach
        if not abs(function(x, p) * reach) > _PANEL_TOLERANCE * (size + abs(total)):
            return total
        reach *= 2
    return nan()


def _cell(function: Function, start: float, end: float, size: float, p: Floats) -> float:
    """By Gauss's rule on panels, to a small share of the larger of `size` and itself."""
    nodes = _NODES
    weights = _WEIGHTS
    for_tenth = _TENTH
    for_eleventh = _ELEVENTH
    total = 0.0
    whole = maximum(size, 1e-295)
    low = start
    width = end - start
    for _ in range(_MOST_PANELS):
        high = minimum(low + width, end)
        half = (high - low) / 2
        integral = 0.0
        magnitude = 0.0
        tenth = 0.0
        eleventh = 0.0
        highest = 0.0
        for index in range(12):
            height = half * function(low + half * (1 + nodes[index]), p)
            integral += weights[index] * height
            highest = maximum(highest, abs(height))
            magnitude += weights[index] * abs(height)
            tenth += for_tenth[index] * height
            eleventh += for_eleventh[index] * height

        # The rule is exact to twice the degree of the highest terms, so its error goes with their square.
        roughness = abs(tenth) + abs(eleventh)
        error = roughness * (roughness / magnitude) if magnitude > 0 else 0.0
        at_edge = half * maximum(abs(function(low, p)), abs(function(high, p)))
        if _HIDDEN * highest < at_edge < LARGEST:
            error = at_edge
        error -= magnitude * _ROUNDING_OF_X * (1 + abs(low)) / (end - start)
        if error > _PANEL_TOLERANCE * (whole + magnitude) and half > _NARROWEST_PANEL * (1 + abs(low)):
            width = half
        else:
            if error > _USABLE * (whole + magnitude):
                return nan()
            total += integral
            whole += magnitude
            low = high
            width *= 1.5
            if not low < end:
                return total
    return nan()
