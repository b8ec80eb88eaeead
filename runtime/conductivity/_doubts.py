"""The warnings and remarks that conductivity adds to those of the retention fit. docs/conductivity.md explains each."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from .._core.types import Array
from .._fitting.diagnostics import Findings
from .._fitting.engine import Solved
from ..generated._conductivity import TORTUOSITY
from ._law import K_S, USUAL_CUTOFF, Law
from ._measured import Measured, Points

DIVERGES = "the integral of the theory '{}' diverges at zero suction for this curve; give a cutoff above 0"
ALL_TOO_DRY = "every conductivity was measured below the fitted residual water content; use --joint, or fix residual=0"

_LOOKED_AT = np.geomspace(0.03, 1e6, 16)  # kPa, two a decade
_RISE = 0.01  # in log10 K
_FAR_ABOVE = 100  # times the largest measurement
_FASTEST = 1.0  # m/s, which only a clean gravel reaches
_POOR = 1.0  # an RMSE in log10 K


def about_data(findings: Findings, points: Sequence[Points | None], too_dry: Any, is_sparse: bool) -> None:
    left_out = [0 if own is None else own.left_out for own in points]
    findings.add(left_out, "{} conductivity value(s) of zero or less were left out", left_out)
    sentence = "{} conductivity value(s) lie below the fitted residual level and were left out; see --joint"
    findings.add(too_dry, sentence, too_dry)
    findings.remark([is_sparse] * len(points), "conductivity was measured in too few places to fit more than k_s")


def about_theory(findings: Findings, law: Law, solved: Solved, cutoff: Array, chosen: Any) -> None:
    """`chosen` says where the cut-off was not the user's."""
    findings.add(
        chosen,
        f"the integral of the theory '{law.name}' diverges for this curve, so a cutoff of 6 cm "
        f"({USUAL_CUTOFF:.3g} kPa) was used; K depends on it, and --cutoff sets another",
    )
    # Only a negative tortuosity, or a formula of the user's, can make K rise.
    tortuosity = solved.values.get(TORTUOSITY.name, np.zeros(len(cutoff)))
    suspects = np.flatnonzero((tortuosity < 0) | law.theory.is_own | law.evaluator.may_rise)
    if not suspects.size:
        return
    size = len(suspects) * len(_LOOKED_AT)
    grid = Measured(
        np.full(len(suspects), len(_LOOKED_AT)), "suction", np.resize(_LOOKED_AT, size), *np.ones((2, size))
    )
    values = {name: own[suspects] for name, own in solved.values.items()}
    with np.errstate(all="ignore"):
        logs = law.log10_relative(grid, cutoff[suspects], values, grid.spread(tortuosity[suspects]))
    logs = np.pad(logs.reshape(len(suspects), -1), ((0, 0), (1, 0)))  # K/Ks starts at 1
    has_risen = logs - np.fmin.accumulate(logs, axis=1) > _RISE
    rises_by = np.zeros(len(cutoff))
    rises_by[suspects] = has_risen.any(axis=1) * _LOOKED_AT[has_risen.argmax(axis=1) - 1]
    sentence = "the fitted conductivity rises with suction, near {:.3g} kPa, which no soil does; bound the tortuosity"
    findings.add(rises_by, sentence, rises_by)


def about_prediction(findings: Findings, held: Mapping[str, float], given: Collection[str], joint: bool) -> None:
    every = np.ones(len(findings.warnings), dtype=bool)
    usual = ", ".join(f"{name} {value:g}" for name, value in held.items() if name not in (*given, K_S.name))
    sentence = "no conductivity was measured, so it is predicted from the curve alone"
    sentence += f", with the assumed {usual}" if usual else ""
    sentence += "" if K_S.name in given else "; it is relative to saturation, and --ks scales it"
    (findings.add if joint else findings.remark)(every, sentence)


def about_scale(findings: Findings, solved: Solved, measured: Measured | None, rmse: Array, is_absolute: bool) -> None:
    k_s = solved.values[K_S.name]
    is_far_above = np.zeros(len(k_s), dtype=bool)
    if measured is not None:
        times = k_s / measured.greatest(measured.k)
        is_far_above = (times > _FAR_ABOVE) & (K_S.name in solved.space.free)
        sentence = (
            "k_s is {:.2g} times the wettest measurement of conductivity, so it is extrapolated and is not the soil's "
            "saturated conductivity; give a measured one with --ks, or tame the curve near saturation with --cutoff"
        )
        findings.add(is_far_above, sentence, times)
        findings.add(rmse > _POOR, "the fit misses the measured conductivity by {:.2g} orders of magnitude", rmse)
    sentence = "k_s is {:.3g} m/s, more than a clean gravel conducts; check the unit of conductivity"
    findings.add(is_absolute & (k_s > _FASTEST) & ~is_far_above, sentence, k_s)
