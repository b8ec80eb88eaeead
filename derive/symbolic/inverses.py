"""The suction at which a curve has a given value, in closed form."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr

from ..language.spec import Spec
from ..maths import precise
from ..maths.algebra import PSI
from ..maths.budget import attempt
from ..maths.isolating import isolate
from ..maths.precise import Point, mp
from .branches import Curve
from .ends import End, far_value
from .limits import WetEnd

_SHARES = (1e-12, 0.1, 0.5, 0.9, 1 - 1e-12)  # of the way from the dry end to the wet one


def target(spec: Spec) -> sp.Symbol:
    """The inverse's argument, named after what the formula gives."""
    name = f"{spec.gives}_" if spec.gives in spec.domain.by_name else spec.gives
    return sp.Symbol(name, positive=True)


def closed_form(spec: Spec, curve: Curve, wet_end: WetEnd, points: Sequence[Point]) -> Expr | None:
    """It is 0 above the curve's value at zero suction, and NaN below the least value that the curve reaches."""
    given = target(spec)
    falling = [branch.value for branch in curve.branches if branch.value.has(PSI)]
    if len(falling) != 1 or wet_end.value is None:
        return None
    inverse = attempt(lambda: isolate(falling[0], given))
    if inverse is None or not all(_inverts(inverse, given, curve, point) for point in points):
        return None
    inverse = inverse.replace(lambda node: node.is_Add and node.has(1 / given), sp.together)
    if spec.gives == "effective_saturation" and wet_end.value == 1:
        return inverse
    return sp.Piecewise((0, given > wet_end.value), (sp.Max(inverse, 0, evaluate=False), True))


def _inverts(inverse: Expr, given: Expr, curve: Curve, point: Point) -> bool:
    wettest = far_value(curve.value, point, End.WET)
    driest = far_value(curve.value, point, End.DRY)
    driest = driest if driest > 1e-6 else 0  # which NaN is not
    if not mp.isfinite(wettest):
        return True  # there is nothing to try at these parameters
    for share in _SHARES:
        value = driest + (wettest - driest) * share
        psi = precise.value(inverse, {**point, given: value})
        if not (
            psi > 0 and (mp.isinf(psi) or mp.almosteq(precise.value(curve.value, {**point, PSI: psi}), value, 1e-15))
        ):
            return False
    return driest == 0 or bool(mp.isnan(precise.value(inverse, {**point, given: driest / 2})))
