"""The first steepest point of a curve on the log axis: walk in small steps until the slope stops growing.

`marks` are those of `roots.invert`. All places are log suctions.
"""

from .floats import clipped, is_finite, maximum, minimum, nan, same
from .primitives import Curve, Floats, exp
from .roots import LOG_RANGE, beside, root_between, root_near

# In widths from a landmark.
_REACH = 24.0
_NEAR = 8.0
_SHORTEST = 0.2
# In the log suction, from a corner. A curve that starts or ends at one can be steepest at any distance from it.
_CORNER_REACH = 16.0
_NEAREST = 1e-11
_MOST_CORNERS = 32
_CORNERS_AND_BLURS = 64  # the second half has how far from each corner its two sides are
_BLUR = 2e-15  # a few roundings of a curve's value
_WIDEST_BLUR = 0.02
_LEVEL = 1e-13  # where the slope is less, no corner counts
_STRAIGHT = 1e-13  # of the growth. Along a straight part it can have either sign, and the slope may yet grow.
_UNSEEN = 1e-8  # of the curve's whole drop


def first_steepest(curve: Curve, marks: Floats, p: Floats) -> float:
    """The suction, or NaN."""
    corners = [0.0] * _CORNERS_AND_BLURS
    count = 0
    for index in range(curve.corners):
        if is_finite(marks[2 * curve.landmarks + index]) and count < _MOST_CORNERS:
            corners[count] = marks[2 * curve.landmarks + index]
            corners[_MOST_CORNERS + count] = beside(corners[count])
            count += 1
    if curve.is_in_pieces:  # some corners have no formula
        x = -700.0
        while x < 700 and count < _MOST_CORNERS:
            further = minimum(_next_place(curve, x, marks, corners, count), x + maximum(1.0, abs(x) / 4))
            if further - x > _NEAREST / 2 and not same(curve.piece(x, p), curve.piece(further, p)):
                corners[count] = _where_it_turns(curve, x, further, p)
                corners[_MOST_CORNERS + count] = _blur(curve, corners[count], p)
                further = corners[count] + corners[_MOST_CORNERS + count]
                count += 1
            x = further
    found = _walk(curve, marks, corners, count, p)
    return exp(found) if is_finite(found) else nan()


def _walk(curve: Curve, marks: Floats, corners: Floats, count: int, p: Floats) -> float:
    x = _outermost(curve, -1.0, marks, corners, count)
    last = _outermost(curve, 1.0, marks, corners, count)
    if curve.searches_everywhere:
        x = minimum(x, _where_drained(curve, _UNSEEN, p))
        last = maximum(last, _where_drained(curve, 1 - _UNSEEN, p))
    if curve.growth(x, p) < -_STRAIGHT:
        return _on_steeper_side(curve, root_near(curve.growth, 0, x, p), p)
    while x < last:
        before = x
        x = _next_place(curve, before, marks, corners, count)
        if curve.searches_everywhere:
            x = _after_a_small_drop(curve, before, x, p)
        has_stopped = curve.growth(x, p) < -_STRAIGHT
        if curve.is_in_pieces and not same(curve.piece(before, p), curve.piece(x, p)):
            if curve.size(before, p) > maximum(_LEVEL, curve.size(x, p) * (1 + 1e-8)):
                return before
            if has_stopped:
                return x
        if has_stopped:
            if curve.growth(before, p) < 0:
                return before  # every place on a straight part has the same tangent
            return _on_steeper_side(curve, root_between(curve.growth, 0, before, x, p), p)
    return _on_steeper_side(curve, root_near(curve.growth, 0, x, p), p)


def _outermost(curve: Curve, side: float, marks: Floats, corners: Floats, count: int) -> float:
    """How far the landmarks and the corners reach, on the wet side for -1 and on the dry side for 1."""
    reach = -LOG_RANGE
    for index in range(curve.landmarks):
        own = side * marks[2 * index] + _REACH * marks[2 * index + 1]
        reach = own if own > reach else reach
    for index in range(count):
        reach = maximum(reach, side * corners[index] + _CORNER_REACH)
    return side * clipped(reach, -LOG_RANGE, LOG_RANGE)


def _next_place(curve: Curve, x: float, marks: Floats, corners: Floats, count: int) -> float:
    """Steps shorten towards each landmark and corner, and land on each side of a corner."""
    place = LOG_RANGE
    for index in range(curve.landmarks):
        width = marks[2 * index + 1]
        own = x + maximum(_SHORTEST * width, (abs(x - marks[2 * index]) - _NEAR * width) / 4) + beside(x)
        place = own if own < place else place
    for index in range(count):
        place = minimum(place, x + maximum(abs(x - corners[index]) / 4, _NEAREST))
    for index in range(count):
        wet_side = corners[index] - corners[_MOST_CORNERS + index]
        dry_side = corners[index] + corners[_MOST_CORNERS + index]
        if x < dry_side and place > wet_side:
            place = wet_side if x < wet_side else dry_side
    return place


def _where_it_turns(curve: Curve, start: float, end: float, p: Floats) -> float:
    piece = curve.piece(start, p)
    low = start
    high = end
    while high - low > beside(low) / 16:
        middle = (low + high) / 2
        if same(curve.piece(middle, p), piece):
            low = middle
        else:
            high = middle
    return high


def _blur(curve: Curve, corner: float, p: Floats) -> float:
    """Pieces that are nearly level differ by less than rounding for a while, and seem to cross anywhere in that."""
    size = maximum(abs(curve.size(corner - 1e-9, p)), abs(curve.size(corner + 1e-9, p)))
    return maximum(beside(corner), _BLUR / size if size > _LEVEL else _WIDEST_BLUR)


def _on_steeper_side(curve: Curve, root: float, p: Floats) -> float:
    """A formula can turn within less than floats resolve, which makes a corner that it does not declare."""
    place = root
    if curve.is_in_pieces:
        steepest = curve.size(root, p) * (1 + 1e-8)
        for side in range(2):
            x = root + (2 * side - 1) * beside(root)
            if curve.size(x, p) > steepest or not steepest >= 0:
                steepest = curve.size(x, p)
                place = x
    return place


def _drained(curve: Curve, x: float, p: Floats) -> float:
    """The share of the curve's whole drop that lies before x."""
    wettest = curve.water(-700.0, p)
    return (wettest - curve.water(x, p)) / (wettest - curve.water(700.0, p))


def _where_drained(curve: Curve, share: float, p: Floats) -> float:
    wettest = curve.water(-700.0, p)
    return root_between(curve.water, wettest - share * (wettest - curve.water(700.0, p)), -700, 700, p)


def _after_a_small_drop(curve: Curve, x: float, further: float, p: Floats) -> float:
    """Where the landmarks are no sure guide, a step is also shortened wherever the curve drops."""
    share = _drained(curve, x, p)
    most = clipped(0.4 * minimum(share, 1 - share), _UNSEEN, 0.005)
    step = minimum(further - x, 0.125) if abs(x) < 30 and _UNSEEN < share < 1 - _UNSEEN else further - x
    while step > 1e-9 and _drained(curve, x + step, p) - share > most:
        step /= 2
    return further if step >= further - x else x + step
