"""Is it a retention curve? It must be real, must not rise, and as an effective saturation must stay within 0 to 1."""

from collections.abc import Sequence
from typing import NamedTuple

from ..language.domain import SUCTIONS
from ..language.spec import Spec
from ..maths import operations, precise
from ..maths.algebra import PSI
from ..maths.precise import Number, Point, mp
from . import survey
from .branches import Curve
from .landmarks import Landmark

_ROUNDING = 1e-12
_OVEN_DRY = 1e6  # kPa. A curve with no saturated level is not ended, and may be negative beyond.
_A_BUMP = 0.1  # of the curve's height. A curve that always rises by more is a mistake, whatever its spec says.
_UNMEASURABLE = 0.005  # of the curve's height. Formulas that blend two curves often overshoot by less.
_HOLD_A_BASE = "; if the base of a power passes zero there, write max(0, ...) round that base"
_NO_INTEGRAL = "; an integral must converge, and its integrand may be infinite only where its variable is 0"


class Fault(NamedTuple):
    cause: str
    where: Point
    overshoot: Number | None = None
    """As a share of the curve's height, for a curve that rises or passes 1."""
    hint: str = ""


def may_rise(spec: Spec, curve: Curve, marks: Sequence[Landmark], points: Sequence[Point]) -> bool:
    """Whether the curve overshoots at any of the points. Raises the spec's error for any worse fault."""
    faults = [fault for point in points if (fault := worst_fault(spec, curve, marks, point))]
    mainly_falls = len(faults) < len(points) or any((fault.overshoot or 1) < _A_BUMP for fault in faults)
    for fault in faults:
        if fault.overshoot is None:
            advice = "check the formula and the parameters' bounds"
        elif fault.overshoot <= _UNMEASURABLE or (spec.may_rise and mainly_falls):
            continue
        elif mainly_falls:
            advice = "check the parameters' bounds, or say 'may_rise: true' if the formula is known to do so"
        else:
            advice = "check the formula and the parameters' bounds"
        raise spec.place.error(f"the curve {fault.cause} at {survey.describe(fault.where)}", advice + fault.hint)
    return spec.may_rise or bool(faults)


def worst_fault(spec: Spec, curve: Curve, marks: Sequence[Landmark], point: Point) -> Fault | None:
    is_saturation = spec.gives == "effective_saturation"
    lowest, height = mp.inf, mp.one
    rounding = max(_ROUNDING, operations.noise(curve.value))
    faults = []
    for psi in survey.suctions(curve, marks, point):
        if not SUCTIONS[0] / 10 < psi <= SUCTIONS[1]:
            continue
        where = {PSI: precise.number(float(f"{float(psi):.6g}")), **point}
        value = precise.value(curve.value, {**point, PSI: psi})
        if value < 0 and (not is_saturation or psi > _OVEN_DRY):
            break  # these parameters describe no soil from here on
        if mp.isnan(value) and lowest < 1e-300:
            break  # beyond even mpmath's range
        if not mp.isfinite(value):
            hint = _NO_INTEGRAL if curve.value.has(operations.Integral) else _HOLD_A_BASE
            return Fault("is not a real number", where, hint=hint)
        if is_saturation and value < -rounding:
            return Fault(f"leaves 0 to 1: it is {mp.nstr(value, 3)}", where)
        if not is_saturation and lowest == mp.inf:
            height = value or mp.one
        if is_saturation and value > 1 + rounding:
            cause = f"leaves 0 to 1: it is 1 + {mp.nstr(value - 1, 3)}"
            faults.append(Fault(cause, where, value - 1, hint="; for a water content, say 'gives: water_content'"))
        elif value > lowest + rounding:
            faults.append(Fault("rises with suction", where, (value - lowest) / height))
        lowest = min(lowest, value)
    return max(faults, key=lambda fault: fault.overshoot or 0, default=None)
