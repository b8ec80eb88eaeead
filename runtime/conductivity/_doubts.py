"""The warnings and remarks that conductivity adds to those of the retention fit. docs/conductivity.md explains each."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from .._core.types import Array
from .._fitting.assessment import Solved
from .._fitting.findings import Findings
from .._messages.message import Message
from ..generated._conductivity import TORTUOSITY
from ._law import K_S, USUAL_CUTOFF, Law
from ._measured import Measured, Points

_LOOKED_AT = np.geomspace(0.03, 1e6, 16)  # kPa, two a decade
_RISE = 0.01  # in log10 K
_FAR_ABOVE = 100  # times the largest measurement
_FASTEST = 1.0  # m/s, which only a clean gravel reaches
_POOR = 1.0  # an RMSE in log10 K


def about_data(findings: Findings, points: Sequence[Points | None], too_dry: Any, is_sparse: bool) -> None:
    left_out = np.array([0 if own is None else own.left_out for own in points])
    findings.warn(left_out, "k_left_out", count=left_out)
    findings.warn(too_dry, "k_below_residual", count=too_dry)
    findings.remark(is_sparse, "k_too_sparse")


def about_theory(findings: Findings, law: Law, solved: Solved, cutoff: Array, chosen: Any) -> None:
    """`chosen` says where the cut-off was not the user's."""
    findings.warn(chosen, "cutoff_assumed", theory=law.name, cutoff=USUAL_CUTOFF)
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
    findings.warn(rises_by, "k_rises", suction=rises_by)


def about_prediction(findings: Findings, held: Mapping[str, float], given: Collection[str], joint: bool) -> None:
    names = [name for name in held if name not in (*given, K_S.name)]
    assumed = [Message("assumed_value", name=name, value=held[name]) for name in names]
    assuming = Message("with_assumed", parameters=assumed) if assumed else None
    say = findings.warn if joint else findings.remark
    say(True, "k_predicted" if K_S.name in given else "k_predicted_relative", assuming=assuming)


def about_scale(findings: Findings, solved: Solved, measured: Measured | None, rmse: Array, is_absolute: bool) -> None:
    k_s = solved.values[K_S.name]
    is_far_above = np.zeros(len(k_s), dtype=bool)
    if measured is not None:
        times = k_s / measured.greatest(measured.k)
        is_far_above = (times > _FAR_ABOVE) & (K_S.name in solved.space.free)
        findings.warn(is_far_above, "k_s_extrapolated", times=times)
        findings.warn(rmse > _POOR, "k_poorly_fitted", rmse=rmse)
    findings.warn(is_absolute & (k_s > _FASTEST) & ~is_far_above, "k_s_too_high", k_s=k_s)
