"""Integrate a curve's fall against a power of suction, from many starts at once.

Starts that share their parameters make a *row*. They and the formula's landmarks cut the log-suction axis into *cells*,
which are summed from the dry end, so that a tiny integral is as accurate as a large one.

A cell is one panel of Gauss's rule, halved until it passes two tests. Its highest Legendre terms must be small. And the
same rule without the power must give the curve's own drop across it, which no corner, jump or narrow mode escapes.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ._evaluate import BLOCK
from ._falling import Falling
from ._flags import run
from ._interpolation import at_many
from ._roots import BESIDE
from ._types import Array, Outputs

NODES, WEIGHTS = legendre.leggauss(12)
HIGHEST_TERMS = (legendre.legvander(NODES, 11) * WEIGHTS[:, None] * (2 * np.arange(12) + 1)).T[-2:]
"""Like the weights, but each row gives the size of one of the two highest terms that the nodes can show."""

_TOLERANCE = 2e-11  # for one panel, as a share of the integral
_NEGLIGIBLE = 1e-12  # likewise, for all that lies beyond the outermost panel
_ROUNDING = 1e-12  # of the curve's value
_NARROWEST = 1e-7  # in ln(psi). Across less, the power is all but constant, and the drop itself is the integral.
_MOST_PANELS = 400  # in one cell. More are asked for only by a formula that has lost its digits.

_OFFSETS = np.array([-6.0, -2, 0, 2, 6])  # in widths from a landmark
_WIDEST_LANDMARK = 1.5
_FIRST_REACH = 4.0  # of the panels that go out towards an infinite end. Each is twice as wide as the last.
_FARTHEST = 1e7  # an integral that has not settled by then diverges
_WITHIN_FLOATS = 300  # widths from a landmark, up to which a power of suction can still be squared
_LONGEST_ROW = 128
_MANY = 1000  # starts on one curve, from which it pays to interpolate between a few


class _Panels(NamedTuple):
    cell: Any
    low: Array
    high: Array
    outward: Any
    """-1 or 1 for the outermost panel towards an infinite end, and otherwise 0."""

    def take(self, chosen: Any) -> "_Panels":
        return _Panels(*(field[chosen] for field in self))


class _Estimate(NamedTuple):
    integral: Array
    error: Array
    beyond: Array
    """About how much lies outside an outermost panel."""
    wetter: Array
    """What lies wetter than the panel, if the curve has settled on its leading power of suction there."""
    doubt: Array
    """The error of that, from how far the curve is from that power."""


def integrate(curve: Falling, power: float, starts: Array, end: Array, parameters: Sequence[Array]) -> Array:
    """The integral of x**-power * -dF/dx from each of `starts[which, element]` to `end[element]`, or infinity."""
    if len(end) < _MANY or not all(np.all(column == column[0]) for column in (end, *parameters)):
        return _from_each(curve, power, starts, end, parameters)

    def from_these(few: Array) -> Array:
        own_end, *own = (np.full(len(few), column[0]) for column in (end, *parameters))
        return _from_each(curve, power, few[None], own_end, own)[0]

    with np.errstate(all="ignore"):
        return at_many(from_these, starts)


def _from_each(curve: Falling, power: float, starts: Array, end: Array, parameters: Sequence[Array]) -> Array:
    row, place, firsts = rows_of([end, *parameters])
    length = place.max() + 1
    if length * len(firsts) > 2 * len(row) + BLOCK // 4:
        # Every row is padded to the longest, so the long ones are taken apart from the rest.
        is_long = np.bincount(row)[row] > length // 2
        integrals = np.empty(starts.shape)
        for part in (is_long, ~is_long):
            own = [column[part] for column in parameters]
            integrals[:, part] = _from_each(curve, power, starts[:, part], end[part], own)
        return integrals

    columns = [column[firsts] for column in parameters]
    places = place + length * np.arange(len(starts))[:, None]

    with np.errstate(all="ignore"):
        last = np.log(end[firsts])[:, None]
        asked = np.repeat(last, length * len(starts), axis=1)
        asked[row, places] = np.log(np.minimum(starts, end))
        marks = np.clip(_marks(curve, columns), np.fmin.reduce(asked, axis=1, keepdims=True), last)
        edges = np.concatenate([asked, marks, last], axis=1)

        order = edges.argsort(axis=1, kind="stable")
        cells = _cells(curve, power, np.take_along_axis(edges, order, axis=1), order < asked.shape[1], columns)
        integrals = np.empty(edges.shape)
        np.put_along_axis(integrals, order, _from_the_dry_end(cells), axis=1)
    return np.where(np.isnan(starts), np.nan, integrals[row, places])


def rows_of(columns: Sequence[Array]) -> tuple[Any, Any, Any]:
    """Each element's row and its place in it, and each row's first element. Only neighbours share a row."""
    index = np.arange(len(columns[0]))
    is_new = np.any([column != np.roll(column, 1) for column in columns], axis=0)
    place = (index - np.maximum.accumulate(np.where(is_new, index, 0))) % _LONGEST_ROW
    return np.cumsum(place == 0) - 1, place, np.flatnonzero(place == 0)


def _marks(curve: Falling, columns: Sequence[Array]) -> Array:
    """Log suctions round the landmarks, and astride each corner, for each row."""
    landmarks = run(curve.landmarks, *columns)
    marks = [
        np.log(abs(place)) + np.fmin(abs(width), _WIDEST_LANDMARK) * offset
        for place, width in zip(landmarks[::2], landmarks[1::2], strict=True)
        for offset in _OFFSETS
    ]
    for corner in map(np.log, run(curve.corners, *columns) if curve.corners else ()):
        marks += [corner + side * BESIDE * (1 + abs(corner)) for side in (-1, 1)]
    return np.nan_to_num(np.transpose(np.broadcast_arrays(*marks, columns[0])[:-1]), posinf=0, neginf=0)


def _from_the_dry_end(cells: Array) -> Array:
    return np.cumsum(cells[:, ::-1], axis=1)[:, ::-1]


def _cells(curve: Falling, power: float, edges: Array, is_asked: Any, columns: Sequence[Array]) -> Array:
    """The integral from each edge to the next. After the last edge it is zero."""
    count, length = edges.shape
    low, high = edges.ravel(), np.concatenate([edges[:, 1:], edges[:, -1:]], axis=1).ravel()
    cell = np.flatnonzero(low < high)
    low, high = low[cell], high[cell]
    outward = np.isinf(high).astype(int) - np.isinf(low)
    low, high = np.where(outward < 0, high - _FIRST_REACH, low), np.where(outward > 0, low + _FIRST_REACH, high)
    panels = _Panels(cell, low, high, outward)

    # A cell need only be accurate beside the smallest integral that was asked for and holds it.
    smallest = np.maximum.accumulate(np.where(is_asked.ravel(), np.arange(edges.size), 0))
    settled = np.zeros(edges.size)
    while panels.cell.size:
        found = _estimate(curve, power, panels, [column[panels.cell // length] for column in columns])
        so_far = settled + np.bincount(panels.cell, found.integral, edges.size)
        size = _from_the_dry_end(abs(so_far).reshape(count, length)).ravel()[smallest[panels.cell]]

        is_rough = (found.error > _TOLERANCE * size) & (np.bincount(panels.cell)[panels.cell] < _MOST_PANELS)
        settled += np.bincount(panels.cell, np.where(is_rough, 0, found.integral), edges.size)
        is_open = (panels.outward != 0) & (found.beyond > _NEGLIGIBLE * size)
        is_closed = is_open & (panels.outward < 0) & (found.doubt < _TOLERANCE * size)
        settled += np.bincount(panels.cell, np.where(is_closed, found.wetter, 0), edges.size)
        is_open &= ~is_closed
        is_endless = is_open & (panels.high - panels.low > _FARTHEST)
        settled[panels.cell[is_endless]] = np.inf

        going = is_open & ~is_endless
        further = _further(panels.take(going), np.log(found.beyond / (_NEGLIGIBLE * size))[going] / power)
        panels = _Panels(*map(np.concatenate, zip(*_halves(panels.take(is_rough)), further, strict=True)))
    return settled.reshape(count, length)


def _halves(panels: _Panels) -> tuple[_Panels, _Panels]:
    cell, low, high, outward = panels
    middle, inner = (low + high) / 2, np.zeros_like(outward)
    return _Panels(cell, low, middle, inner), _Panels(cell, middle, high, inner)


def _further(panels: _Panels, enough: Array) -> _Panels:
    """The next panel out. On the dry side, the power alone makes the rest negligible after `enough` more."""
    cell, low, high, outward = panels
    reach = 2 * (high - low)
    is_wet = outward < 0
    dry_reach = np.fmin(reach, enough + 1)
    return _Panels(cell, np.where(is_wet, low - reach, high), np.where(is_wet, low, high + dry_reach), outward)


def _estimate(curve: Falling, power: float, panels: _Panels, columns: Sequence[Array]) -> _Estimate:
    """A block of panels at a time, which stays in the processor's cache.

    One panel that needs wide numbers slows its whole block tenfold, so those far from a landmark are kept apart.
    """
    landmarks = run(curve.landmarks, *columns)
    is_far = np.zeros(len(panels.cell), dtype=bool)
    for place, width in zip(landmarks[::2], landmarks[1::2], strict=True):
        centre = np.log(abs(place))
        is_far |= np.maximum(panels.high - centre, centre - panels.low) > _WITHIN_FLOATS * abs(width)

    found = np.empty((len(_Estimate._fields), len(is_far)))
    step = BLOCK // len(NODES)
    for group in (np.flatnonzero(~is_far), np.flatnonzero(is_far)):
        for block in (group[start : start + step] for start in range(0, len(group), step)):
            found[:, block] = _of_block(curve, power, panels.take(block), [column[block] for column in columns])
    return _Estimate(*found)


def _of_block(curve: Falling, power: float, panels: _Panels, columns: Sequence[Array]) -> _Estimate:
    def integrands(x: Array, *columns: Array) -> Outputs:
        psi = np.exp(x)  # in the kernel, since far on the wet side it takes wide numbers
        fall = -curve.first(psi, *columns)[0] * psi
        return fall, fall * np.exp(-power * x)

    _, low, high, outward = panels
    half = (high - low) / 2
    x = low + half * (1 + NODES[:, None])
    fall, weighted = run(integrands, x, *columns)
    integral, size = half * (WEIGHTS @ weighted), half * (WEIGHTS @ abs(weighted))
    # Gauss's rule is exact to twice the degree of the highest terms, so its error goes with their square.
    roughness = half * abs(HIGHEST_TERMS @ weighted).sum(axis=0)
    error = np.where(size > 0, roughness * (roughness / size), 0)

    [ends] = run(lambda x, *columns: curve.value(np.exp(x), *columns), np.array([low, high]), *columns)
    rounding = _ROUNDING * abs(ends[0]) + 4e-16 * (1 + abs(low)) * abs(fall).max(axis=0)
    missed = ends[0] - ends[1] - half * (WEIGHTS @ fall)
    is_missing = abs(missed) > rounding
    error = np.where(is_missing, np.maximum(error, abs(missed) * np.exp(-power * low)), error)

    is_narrow = high - low < _NARROWEST
    if np.any(is_narrow & is_missing):
        steepest = np.take_along_axis(x, abs(fall).argmax(axis=0)[None], axis=0)[0]
        integral = np.where(is_narrow & is_missing, integral + missed * np.exp(-power * steepest), integral)

    level, order = run(curve.wet_end, *columns)
    drained = level - ends[0]
    unseen = np.fmax(abs(weighted[0]) * 2 * half, np.where(drained > rounding, drained * np.exp(-power * low), 0))
    beyond = np.where(outward < 0, unseen, abs(ends[1]) * np.exp(-power * high))

    # Where the integral only just converges, panels would have to go on for thousands of decades.
    rates = order - power, np.log(weighted[2] / weighted[0]) / (x[2] - x[0])
    wetter, as_seen = (np.where(rate > 0, weighted[0] * np.exp(rate * (low - x[0])) / rate, np.nan) for rate in rates)
    return _Estimate(integral, np.where(is_narrow, 0, error), beyond, wetter, abs(wetter - as_seen))
