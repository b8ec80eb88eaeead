"""The water content along any path of suction, between a main drying and a main wetting curve.

After Parker and Lenhard (1987). The soil remembers each reversal until the loop that began there has closed. A scanning
curve is the main curve of its direction, stretched to pass through the last two reversals. So loops close and cycles do
not drift. We also hold it between the main curves, which stretching alone does not ensure.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._core.types import Array
from ..generated import _method_hysteresis as formulas

MainCurve = Callable[[Any], Any]


class _Point(NamedTuple):
    suction: float
    drying: float
    wetting: float
    """What the main curves hold at this suction."""
    water: float = np.nan


@dataclass(frozen=True)
class MainCurves:
    drying: MainCurve
    wetting: MainCurve
    driest: float
    """The suction from which the main wetting curve was reached. A soil that dries less traps less air."""

    def scan(self, path: Array) -> Array:
        """The path starts from saturation."""
        saturated = self._points(np.zeros(1))[0]
        here = saturated._replace(water=saturated.drying)
        reversals: list[_Point] = []  # where rewetting would end, and then the reversals that are still open
        water = []
        for point in self._points(path):
            was_drying = not reversals or len(reversals) % 2 == 1
            if point.suction != here.suction and (point.suction > here.suction) != was_drying:
                reversals += [here] if reversals else [self._rewetted(saturated, here), here]
            _forget_closed_loops(reversals, point.suction)
            here = point._replace(water=_on_scanning_curve(point, *reversals[-2:]) if reversals else point.drying)
            water.append(here.water)
        return np.array(water)

    def _points(self, suction: Array) -> list[_Point]:
        return list(map(_Point, suction.tolist(), self.drying(suction).tolist(), self.wetting(suction).tolist()))

    def _rewetted(self, saturated: _Point, turn: _Point) -> _Point:
        driest_water = min(self.drying(self.driest), turn.water)
        if driest_water >= saturated.drying:
            return saturated._replace(water=saturated.drying)
        water = formulas.rewetted(
            saturated=saturated.drying,
            wetting_saturated=min(saturated.wetting, saturated.drying),
            reached=turn.water,
            driest=driest_water,
        )
        return saturated._replace(water=max(water, turn.water))


def _forget_closed_loops(reversals: list[_Point], suction: float) -> None:
    """A loop closes when the path passes the reversal before the last."""
    while len(reversals) > 2:
        goal, start = reversals[-2:]
        if (suction - goal.suction) * (goal.suction - start.suction) <= 0:
            break
        del reversals[-2:]
    if len(reversals) == 1:  # back on the main drying curve
        reversals.clear()


def _on_scanning_curve(point: _Point, goal: _Point, start: _Point) -> float:
    main = [own.drying if goal.suction > start.suction else own.wetting for own in (point, start, goal)]
    if main[1] == main[2]:  # a level main curve gives no shape
        main = [point.suction, start.suction, goal.suction]
    if main[1] == main[2]:
        return start.water
    water = formulas.scanning(
        start=start.water, goal=goal.water, main=main[0], main_at_start=main[1], main_at_goal=main[2]
    )
    return float(min(max(water, point.wetting), point.drying))
