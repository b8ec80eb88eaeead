"""Check a new module's conductivity: its closed forms against its quadrature, and the rest against mpmath."""

from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType
from typing import Any

import numpy as np

from ...language.theories import CUTOFF, SATURATION, TORTUOSITY, Theory
from ...maths import precise
from ...maths.algebra import PSI
from ...maths.precise import Point
from ...symbolic import survey
from ...symbolic.conductivity import Conduction, integrals_in
from ...symbolic.derivation import Derivation
from .support._pores import log_pores
from .verify import TOLERANCE

_SAMPLES = 12
_SUCTIONS = np.array([0, *np.geomspace(1.3e-3, 1.3e5, 9)])
_LEAST_LOG = -300.0  # an integral beyond this either way is near the end of the floats, where quadrature gives out
_LEAST = 1e-30  # of K/Ks or of the saturation, down to which the digits are promised
_CUTOFF = 0.6  # kPa, so that every integral converges


def closed_forms_hold(derivation: Derivation, module: ModuleType) -> bool:
    """The two routes share only the curve."""
    _, columns = _samples(derivation)
    infinity, none = np.float64(np.inf), np.float64(0)
    columns = [column[:, None] for column in columns]
    for curve in module._CONDUCTIVITY.curves:
        for power in curve.tails:
            [closed] = log_pores(curve, power, [_SUCTIONS], infinity, none, columns)
            [summed] = log_pores(replace(curve, tails={}), power, [_SUCTIONS], infinity, none, columns)
            counts = abs(summed) < -_LEAST_LOG
            if not np.all(abs(np.broadcast_to(closed, summed.shape)[counts] - summed[counts]) < TOLERANCE):
                return False
    return _is_usual_kernel_right(module._CONDUCTIVITY, columns)


def _is_usual_kernel_right(conductivity: Any, columns: list[Any]) -> bool:
    """It has the closed forms in another arrangement."""
    theory = conductivity.theory(conductivity.default)
    if conductivity.usual is None or not theory.integrals:
        return True
    further = [parameter.default for parameter in theory.parameters]
    options = {"theory": theory.name, "tortuosity": None, "cutoff": 0, "further": further}
    return all(
        np.isclose(
            conductivity.relative(psi, *point, **options),
            replace(conductivity, usual=None).relative(psi, *point, **options),
            rtol=TOLERANCE,
            atol=_LEAST,
            equal_nan=True,
        )
        for point in np.hstack(columns).tolist()
        for psi in _SUCTIONS[1:].tolist()
    )


def doubts(derivation: Derivation, module: ModuleType) -> list[str]:
    """At most one sentence on the saturation, and one on the spec's own formula."""
    conduction, own = derivation.conduction, derivation.spec.conductivity.own
    if conduction is None:
        return []
    checks = [_about_saturation(derivation, conduction, module)]
    if own:
        checks.append(_about_formula(derivation, own, module._CONDUCTIVITY))
    return [doubt for check in checks if (doubt := next(check, None))]


def _samples(derivation: Derivation) -> tuple[list[Point], list[Any]]:
    domain = derivation.spec.domain
    points = domain.samples(_SAMPLES, seed=1)
    return points, [np.array([float(point[symbol]) for point in points]) for symbol in domain.symbols]


def _about_saturation(derivation: Derivation, conduction: Conduction, module: ModuleType) -> Iterator[str]:
    """Only where it is not the model's own curve, which has been checked."""
    falling = conduction.curves[SATURATION]
    if falling.curve.value == derivation.curve.value:
        return
    points, columns = _samples(derivation)
    for psi in _SUCTIONS[1:]:
        [logs, *_] = module._CONDUCTIVITY.logs(module._CONDUCTIVITY.theories[0], psi, np.float64(_CUTOFF), columns)
        for point, found in zip(points, np.exp(logs), strict=True):
            place = {PSI: precise.number(psi), **point}
            exact = precise.value(falling.curve.value / falling.span, place)
            if exact > _LEAST and not abs(found / exact - 1) < TOLERANCE:
                yield f"the saturation that conductivity rests on differs from mpmath at {survey.describe(place)}"


def _about_formula(derivation: Derivation, own: Theory, conductivity: Any) -> Iterator[str]:
    """Given the module's integrals, the rest is arithmetic."""
    theory = conductivity.theory(own.name)
    parts = [SATURATION, *integrals_in(own)]
    further = own.parameters.samples(_SAMPLES, vary_constants=True)
    tortuosity, cutoff = np.float64(own.tortuosity or 0), np.float64(_CUTOFF)
    symbols = (*derivation.spec.domain.symbols, *own.parameters.symbols)
    for point, more in zip(_samples(derivation)[0], further, strict=True):
        point = point | more
        parameters = [np.float64(point[symbol]) for symbol in symbols]
        logs = np.transpose(np.broadcast_arrays(*conductivity.logs(theory, _SUCTIONS, cutoff, parameters), _SUCTIONS))
        found = np.exp(conductivity.log_relative(theory, _SUCTIONS, tortuosity, cutoff, *parameters))
        if not abs(found[0] - 1) < 0.01:
            yield f"K/Ks is {found[0]:.3g} at zero suction, and not 1, at {survey.describe(point)}"
        for (*own_logs, psi), value in zip(logs[1:], found[1:], strict=True):
            given = dict(zip(parts, map(precise.mp.exp, own_logs), strict=True))
            place = {PSI: precise.number(psi), **point}
            exact = precise.value(own.formula, place | given | {TORTUOSITY: tortuosity, CUTOFF: cutoff})
            if exact < 0:
                yield f"K/Ks is negative at {survey.describe(place)}"
            elif exact > _LEAST and not abs(value / exact - 1) < TOLERANCE:
                yield f"relative_conductivity differs from mpmath at {survey.describe(place)}"
