"""ln(K/Ks) as a cubic spline in ln(psi), for a conductivity that is too slow to work out in a solver's inner loop.

Each knot has the exact height and slope, so the spline and its derivative are continuous. A gap is halved until the
cubic also has the right height and slope in its middle. Where K falls from one knot to the next, so does the spline.
"""

from .floats import clipped, is_finite, maximum, minimum
from .primitives import Floats, Function, Record, exp

_ROOM = 1000  # knots. An ordinary soil takes a third of them.
_ERROR = 2e-7  # in ln K
_SHARE_OF_FALL = 3e-5  # and of its fall across a gap, which keeps the slope right where K hardly changes
_NOISE = 2e-11  # of quadrature, below which no error can be told
_NEARLY_SATURATED = 1e-7  # in ln K. Nearer to saturation, a power of suction makes up the rest.
_WETTEST = -690.0  # ln(psi), at the end of the floats
_DRIEST = 18.5  # a hundred times oven-dry
_NARROWEST_GAP = 1e-9  # which is what is left of a corner or a jump
_STEEPEST = 1e4  # a slope that means that K is about to vanish, which no spline in ln K can follow
LEAST_HEIGHT = -667.0  # K/Ks of 1e-290


class Knot(Record):
    """ln(psi), ln(K/Ks), and the derivative of the second by the first."""

    place: float
    height: float
    slope: float


class Table(Record):
    """Knots from wet to dry, and ln(K/Ks) at zero suction."""

    knots: int
    level: float
    places: Floats = [0.0] * _ROOM
    heights: Floats = [0.0] * _ROOM
    slopes: Floats = [0.0] * _ROOM


def interpolated(table: Table, x: float) -> Knot:
    """For a log suction that is not beyond the last knot."""
    if x <= table.places[0]:
        return _near_saturation(table, x)
    low = 0
    gaps = table.knots - 1
    while gaps > 1:
        half = gaps // 2
        low = low + half if table.places[low + half] < x else low
        gaps -= half
    wet = _knot_of(table, low)
    dry = _knot_of(table, low + 1)
    return _on_cubic(wet, dry, x)


def tabulated(exact: Function, level: float, p: Floats) -> Table:
    """`exact` gives the knot at a log suction. The table ends early where K vanishes, or if its room runs out."""
    table = Table()
    table.level = level
    wet = exact(_first_place(exact, level, p), p)
    width = 0.1
    while table.knots < _ROOM:
        dry = exact(wet.place + width, p)
        is_last = not (wet.place < _DRIEST and wet.height > LEAST_HEIGHT and abs(wet.slope) < _STEEPEST)
        while not is_last and width > _NARROWEST_GAP and not _is_followed(exact, wet, dry, p):
            width /= 2
            dry = exact(wet.place + width, p)
        is_last = is_last or not (is_finite(dry.height) and is_finite(dry.slope))
        if wet.slope <= 0 and dry.slope <= 0 and not is_last:
            # Fritsch and Carlson (1980): a cubic is monotone if neither slope is above three times that of its chord.
            dry.height = minimum(dry.height, wet.height) if dry.height < wet.height + _NOISE else dry.height
            steepest = 3 * minimum(dry.height - wet.height, 0.0) / (dry.place - wet.place)
            wet.slope = maximum(wet.slope, steepest)
            dry.slope = maximum(dry.slope, steepest)
        table.places[table.knots] = wet.place
        table.heights[table.knots] = wet.height
        table.slopes[table.knots] = wet.slope
        table.knots = table.knots + 1
        if is_last:
            break
        wet = dry
        width *= 1.2
    return table


def _first_place(exact: Function, level: float, p: Floats) -> float:
    """The log suction at which K leaves its saturated value."""
    low = 0.0
    high = _DRIEST
    while low > _WETTEST and not _is_saturated(exact, level, low, p):
        high = low
        low = maximum(2 * low - 4, _WETTEST)
    while high - low > _NARROWEST_GAP:
        middle = (low + high) / 2
        if _is_saturated(exact, level, middle, p):
            low = middle
        else:
            high = middle
    return low


def _is_saturated(exact: Function, level: float, x: float, p: Floats) -> bool:
    knot = exact(x, p)
    return abs(knot.height - level) < _NEARLY_SATURATED


def _is_followed(exact: Function, wet: Knot, dry: Knot, p: Floats) -> bool:
    """An error that is odd about the middle shows there only in the slope."""
    wanted = exact((wet.place + dry.place) / 2, p)
    found = _on_cubic(wet, dry, wanted.place)
    error = abs(found.height - wanted.height) + abs(found.slope - wanted.slope) * (dry.place - wet.place) / 4
    return error < clipped(_SHARE_OF_FALL * abs(dry.height - wet.height), _NOISE, _ERROR)


def _knot_of(table: Table, index: int) -> Knot:
    return Knot(table.places[index], table.heights[index], table.slopes[index])


def _on_cubic(wet: Knot, dry: Knot, x: float) -> Knot:
    """Hermite's, which has the height and the slope of both knots."""
    per_width = 1 / (dry.place - wet.place)
    chord = (dry.height - wet.height) * per_width
    square = 3 * chord - 2 * wet.slope - dry.slope
    cube = wet.slope + dry.slope - 2 * chord
    share = (x - wet.place) * per_width
    height = wet.height + (x - wet.place) * (wet.slope + share * (square + share * cube))
    return Knot(x, height, wet.slope + share * (2 * square + 3 * share * cube))


def _near_saturation(table: Table, x: float) -> Knot:
    """What ln K has lost goes as a power of suction, which meets the first knot smoothly."""
    lost = table.heights[0] - table.level
    if not lost * table.slopes[0] > 0:
        return Knot(x, table.level, 0.0)
    power = table.slopes[0] / lost
    lost *= exp(power * (x - table.places[0]))
    return Knot(x, table.level + lost, power * lost)
