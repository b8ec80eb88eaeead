"""Quadrature and inversion in mpmath. Each remembers its work, since a walk along a curve asks much the same again."""

import bisect
import heapq
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .precise import Number, mp

Function = Callable[[Number], Number]

# Lobatto's rule. Its nodes include the ends of a panel, so a steep flank there is not overlooked.
_DEGREE = 12
_NODES = np.array([-1, *legendre.Legendre.basis(_DEGREE).deriv().roots(), 1])
_WEIGHTS = 2 / (_DEGREE * (_DEGREE + 1) * legendre.Legendre.basis(_DEGREE)(_NODES) ** 2)
_HIGHEST_TERMS = np.linalg.inv(legendre.legvander(_NODES, _DEGREE))[-2:]

_DIGITS = 45  # far more than the rule gives, so that a difference between two integrals is as accurate as each
_TOLERANCE = 1e-12
_USABLE = 1e-10  # an error that is left when the halvings run out
_MOST_HALVINGS = 150
_BELOW_FLOATS = 1e-300  # of so small an integral only the size counts
_FEW_HALVINGS = 4
_EDGES = (-32, -16, -8, -4, 0, 4, 8, 16, 32)  # beyond these, each panel is twice as wide as the last
_FARTHEST = 1e15

_MOST_STEPS = 300
_FAR = 100  # beyond this, a function that has become infinite has only lost its digits


def rounded(numbers: Sequence[Number]) -> tuple[Number, ...]:
    """To the digits with which an `Area` works."""
    with mp.workdps(_DIGITS):
        return tuple(+number for number in numbers)


class _Panel(NamedTuple):
    soundness: Number
    """Minus its error, so that the worst comes first."""
    low: Number
    high: Number
    integral: Number
    size: Number
    highest_at: Number | None
    """The end at which the function is highest, if it is at one."""


class Area:
    """Integrals of one function, to about twelve digits. They vary smoothly, so their differences are as good."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._panels: dict[tuple[Number, Number], _Panel] = {}
        self._known: dict[tuple[Number, Number], Number] = {}

    def between(self, low: Number, high: Number) -> Number:
        """NaN if it does not converge. Either limit may be infinite."""
        if low >= high:
            return mp.zero if low == high else -self.between(high, low)
        low, high = limits = rounded((low, high))
        if limits not in self._known:
            with mp.workdps(_DIGITS):
                self._known[limits] = self._between(low, high)
        return self._known[limits]

    def _between(self, low: Number, high: Number) -> Number:
        first, last = (min(max(mp.mpf(edge), low), high) for edge in (_EDGES[0], _EDGES[-1]))
        edges = [first, *(mp.mpf(edge) for edge in _EDGES if first < edge < last), last]
        panels = [self._panel(*ends) for ends in itertools.pairwise(edges) if ends[0] < ends[1]]
        for start, limit in ((first, low), (last, high)):
            for near, far in _outward(start, limit):
                if abs(far) > _FARTHEST > abs(start):
                    return mp.nan
                panels.append(panel := self._panel(min(near, far), max(near, far)))
                beyond = abs(self._height(far) * (far - near))
                if not beyond > _TOLERANCE * _size(panels) / 100 or mp.isnan(panel.integral):
                    break
        return self._refined(panels, (low, high))

    def _refined(self, panels: list[_Panel], limits: tuple[Number, Number]) -> Number:
        heapq.heapify(panels)
        for halvings in range(_MOST_HALVINGS):
            size, error = _size(panels), -mp.fsum(panel.soundness for panel in panels)
            # A tiny one that is not highest at a limit may be the far flank of a narrow peak.
            is_tiny_tail = size < _BELOW_FLOATS and panels[0].highest_at in limits
            if not error > _TOLERANCE * size or (is_tiny_tail and halvings >= _FEW_HALVINGS):
                break
            _, low, high, *_ = heapq.heappop(panels)
            middle = _roundest_between(low, high)
            for half in ((low, middle), (middle, high)):
                heapq.heappush(panels, self._panel(*half))
        else:
            if error > _USABLE * size:
                return mp.nan
        return mp.fsum(panel.integral for panel in panels)

    def _panel(self, low: Number, high: Number) -> _Panel:
        if (low, high) not in self._panels:
            half = (high - low) / 2
            inner = [self._function(low + half * (1 + mp.mpf(node))) for node in _NODES[1:-1]]
            heights = [self._height(low), *inner, self._height(high)]
            size = half * mp.fdot(_WEIGHTS.tolist(), map(abs, heights))
            roughness = 2 * half * sum(abs(mp.fdot(row, heights)) for row in _HIGHEST_TERMS.tolist())
            # The rule is exact to twice the degree of the highest terms, so its error goes with their square.
            error = roughness**2 / size if size else mp.zero
            integral = half * mp.fdot(_WEIGHTS.tolist(), heights)
            highest = max(range(len(heights)), key=lambda place: abs(heights[place]))
            self._panels[low, high] = _Panel(-error, low, high, integral, size, {0: low, _DEGREE: high}.get(highest))
        return self._panels[low, high]

    def _height(self, edge: Number) -> Number:
        """At a limit itself, a formula may come to 0/0."""
        if (edge, edge) not in self._known:
            height = self._function(edge)
            self._known[edge, edge] = height if mp.isfinite(height) else mp.zero
        return self._known[edge, edge]


def _size(panels: Sequence[_Panel]) -> Number:
    return mp.fsum(panel.size for panel in panels)


def _roundest_between(low: Number, high: Number) -> Number:
    """Integrals with other limits then come to the same panels."""
    step = mp.ldexp(1, mp.mag(high - low))
    while not (middle := (mp.floor(low / step) + 1) * step) < high:
        step /= 2
    return middle


def _outward(start: Number, limit: Number) -> Iterator[tuple[Number, Number]]:
    reach = 32
    while start != limit:
        near, start = start, min(start + reach, limit) if limit > start else max(start - reach, limit)
        yield near, start
        reach *= 2


class Rising:
    """A function that rises from minus infinity on. It may be level for a while, and it may jump."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._known: list[tuple[Number, Number]] = []
        """Its values and their places, in order."""

    def reaches(self, level: Number) -> Number:
        """Where it reaches the level. That is infinite if it never does, or only too far out to be found."""
        if not self._known:
            self._look_at(mp.zero)
        while not self._known[0][0] < level <= self._known[-1][0]:
            side = 1 if level > self._known[-1][0] else -1
            distance = abs(self._known[0 if side < 0 else -1][1])
            if distance > _FARTHEST:
                return side * mp.inf
            self._look_at(side * max(2, distance**2))

        place = bisect.bisect_left(self._known, (level, -mp.inf))
        (at_low, low), (at_high, high) = self._known[place - 1 : place + 1]
        if (mp.isinf(at_low) and high < -_FAR) or (mp.isinf(at_high) and low > _FAR):
            return mp.sign(low) * mp.inf
        root = self._narrowed(level, low, high, at_low - level, at_high - level)
        if low < root < high:
            self._known.insert(place, (level, root))
        return root

    def _look_at(self, x: Number) -> None:
        self._known.insert(len(self._known) if x > 0 else 0, (self._value(x), x))

    def _value(self, x: Number) -> Number:
        """Far out, even mpmath gives up."""
        value = self._function(x)
        return value if value == value else mp.inf if x > 0 else -mp.inf

    def _narrowed(self, level: Number, low: Number, high: Number, at_low: Number, at_high: Number) -> Number:
        """By the secant method, with a bisection wherever that strays or is slow."""
        (excess, x), (last_excess, last) = sorted([(at_low, low), (at_high, high)], key=lambda pair: abs(pair[0]))
        steps = [mp.inf, mp.inf]
        for _ in range(_MOST_STEPS):
            precision = 1000 * mp.eps * (1 + abs(x))
            if abs(excess) <= 100 * mp.eps * abs(level) or high - low < precision:
                break
            is_sloping = mp.isfinite(last_excess - excess) and last_excess != excess
            step = excess * (x - last) / (last_excess - excess) if is_sloping else mp.inf
            if abs(step) < precision and abs(x - last) < 1e-6 * (1 + abs(x)):
                return x + step
            if not (low < x + step < high and abs(step) < steps[-2] / 2):
                step = mp.sinh((mp.asinh(low) + mp.asinh(high)) / 2) - x
            steps.append(abs(step))
            last, last_excess, x = x, excess, x + step
            excess = self._value(x) - level
            low, high = (x, high) if excess < 0 else (low, x)
        return x
