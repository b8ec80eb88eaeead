"""Walk along a curve in high precision: is it a retention curve, and where is it steepest?"""

import math
from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from ..language.spec import Spec
from ..maths import precise
from ..maths.algebra import PSI, tidy
from ..maths.precise import Number, Point, mp
from .branches import Curve
from .solve import isolate

_OFFSETS = (-16, -8, -6, *(step / 2 for step in range(-8, 9)), 5, 6, 8, 16)
_BACKGROUND = (-700, -200, -60, -30, -14, -9, -5, -2, 0, 2, 5, 7, 9, 12, 14, 16, 30, 60, 200, 700)


@dataclass(frozen=True)
class Landmark:
    """A suction round which the formula changes, over this width in ln(psi). Their signs do not count."""

    place: Expr
    width: Expr


def landmarks(curve: Curve) -> tuple[Landmark, ...]:
    """Read the landmarks off the parts of the formula that are powers, logarithms or lines in suction."""
    found: list[Landmark] = []

    def mark(node: Expr, target: Expr, rate: Expr) -> None:
        place = isolate(node, target)
        if place is not None and place != 0 and not place.has(sp.zoo, sp.nan):
            found.append(Landmark(tidy(place), tidy(1 / rate)))

    def visit(node: Expr, level: Expr) -> None:
        if not node.has(PSI):
            return
        slope = tidy(node.diff(PSI)) if node.count(PSI) == 1 else PSI**2
        if not (power := PSI * slope / node).has(PSI):
            mark(-node if node.could_extract_minus_sign() else node, level, power)
        elif not (rate := PSI * slope).has(PSI) and not node.is_Add:
            mark(node, sp.S.Zero, rate)
        elif not slope.has(PSI) and (zero := isolate(node, sp.S.Zero)) is not None and node.is_Mul:
            found.append(Landmark(tidy(zero), sp.Min(1, sp.Abs(tidy(1 / (slope * zero)), evaluate=False))))
            found.append(Landmark(tidy(1 / slope), sp.S.One))
        else:
            constant = node.as_independent(PSI)[0] if node.is_Add else sp.S.Zero
            constant = -constant if constant.could_extract_minus_sign() else constant
            # A bare power of suction in a product sets no scale.
            for argument in (
                one for one in node.args if not (node.is_Mul and one.free_symbols == {PSI} and not one.is_Function)
            ):
                visit(argument, constant if constant.free_symbols else sp.S.One)

    for branch in curve.branches:
        visit(branch.value, sp.S.One)
    return tuple(dict.fromkeys(found)) or (Landmark(sp.S.One, sp.Integer(2)), Landmark(sp.Integer(1000), sp.S.One))


def suctions(curve: Curve, marks: tuple[Landmark, ...], point: Point) -> list[Number]:
    """Ascending suctions that resolve every feature of the curve, with a pair astride each corner."""
    grid = _background()
    for mark in marks:
        place, width = map(abs, precise.values([mark.place, mark.width], point))
        grid += [place * mp.exp(width * offset + 1e-7) for offset in _OFFSETS if abs(width * offset) < 700]
    grid += [
        corner * (1 + side * _nudge()) for corner in precise.values(list(curve.corners), point) for side in (-1, 1)
    ]
    return sorted(psi for psi in set(grid) if 0 < psi < mp.inf)


def first_steepest(curve: Curve, marks: tuple[Landmark, ...], point: Point) -> Number | None:
    """The first suction at which the log-axis slope stops growing. At a corner, on its steeper side."""
    quantities = [curve.growth, curve.slope]

    def steepness(psi: Number) -> tuple[Number, Number]:
        growth, slope = precise.values(quantities, {**point, PSI: psi})
        return growth, -slope

    grid = suctions(curve, marks, point)
    # Start just before the first feature: far on the wet side no precision is enough.
    start = next((index for index, psi in enumerate(grid) if psi not in _background()), 0)
    growth, size = steepness(grid[start])
    while growth < 0:
        if start == 0:
            return None
        start -= 1
        growth, size = steepness(grid[start])
    for index in range(start + 1, len(grid)):
        before, (growth, size) = size * (1 - 1e-12), steepness(grid[index])
        if growth < 0 or size < before:
            break
    else:
        return None
    low, high = grid[index - 1 : index + 1]

    def still_growing(x: Number) -> Number:
        growth, size = steepness(mp.exp(x))
        return growth if size >= before or growth < 0 else -1

    if high / low > 1 + 4 * _nudge():
        root = mp.exp(precise.bisect(still_growing, mp.log(low), mp.log(high)))
        low, high = root * (1 - _nudge()), root * (1 + _nudge())
    return max(high, low, key=lambda psi: steepness(psi)[1])


def require_retention_curve(spec: Spec, curve: Curve, marks: tuple[Landmark, ...], points: list[Point]) -> None:
    """Refuse a curve that is undefined, rises, or as an effective saturation leaves 0 to 1."""
    value, slope = curve.value, curve.slope
    for point in points:
        previous = mp.inf
        for psi in suctions(curve, marks, point):
            if not 1e-7 < psi <= 1e7:
                continue
            here, change = precise.values([value, slope], {**point, PSI: psi})
            if spec.gives == "water_content" and here < 0:
                break  # these parameters describe no soil from here on
            fault = None
            if mp.isnan(here) and previous < 1e-300:
                break  # beyond even mpmath's range
            if not mp.isfinite(here):
                fault = "is not a real number"
            elif spec.gives == "effective_saturation" and not -1e-12 <= here <= 1 + 1e-12:
                fault = f"leaves 0 to 1 (for a water content, say 'gives: water_content'): it is {mp.nstr(here, 10)}"
            elif change > 1e-25 or here > previous + 1e-12:
                fault = "rises with suction"
            if fault:
                where = describe({PSI: psi, **point})
                raise spec.place.error(f"the curve {fault} at {where}; check the formula and the parameters' bounds")
            previous = here


def describe(point: Point) -> str:
    return ", ".join(f"{symbol} = {float(value):.6g}" for symbol, value in point.items())


def _background() -> list[Number]:
    return [precise.number(math.exp(x)) for x in _BACKGROUND]


def _nudge() -> Number:
    return mp.eps * 1e15
