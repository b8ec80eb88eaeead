"""The warnings and remarks that conductivity adds to those of the retention fit. docs/conductivity.md explains each."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from .._fitting.findings import Findings
from .._messages.message import Message
from ..generated._conductivity import TORTUOSITY
from ._law import K_S, Law
from ._measured import Measured, Points
from ._solving import Fitted

_LOOKED_AT = np.geomspace(0.03, 1e6, 16)  # kPa, two a decade up to oven dryness
_RISE = 0.01  # in log10 K. That is 2%, which no measurement of K would show.
_FAR_ABOVE = 100  # times the largest measurement. A judgement: K does fall tenfold just below saturation in many soils.
_FASTEST = 1.0  # m/s, which only a clean gravel reaches
_POOR = 1.0  # an RMSE in log10 K, at which not even the order of magnitude is right


def about_data(found: Findings, points: Sequence[Points], measured: Measured | None) -> None:
    left_out = np.array([own.left_out for own in points])
    found.warn(left_out, "k_left_out", count=left_out)
    if measured is not None:
        too_dry = measured.total((measured.weight == 0).astype(int))
        found.warn(too_dry, "k_below_residual", count=too_dry)


def about_rise(found: Findings, law: Law, fitted: Fitted) -> None:
    """Only a negative tortuosity, or a formula of the user's, can make K rise."""
    count = len(fitted.cutoff)
    tortuosity = fitted.solved.values.get(TORTUOSITY.name, np.zeros(count))
    suspects = np.flatnonzero((tortuosity < 0) | law.theory.is_own | law.evaluator.may_rise)
    if not suspects.size:
        return
    suctions = np.tile(_LOOKED_AT, len(suspects))
    ones = np.ones(len(suctions))
    grid = Measured(np.full(len(suspects), len(_LOOKED_AT)), "suction", suctions, ones, ones)
    values = {name: own[suspects] for name, own in fitted.solved.values.items()}
    with np.errstate(all="ignore"):
        logs = law.log10_relative(grid, fitted.cutoff[suspects], values, grid.spread(tortuosity[suspects]))
    logs = logs.reshape(len(suspects), -1)
    lowest_so_far = np.fmin(np.fmin.accumulate(logs, axis=1), 0)  # K/Ks starts at 1
    has_risen = logs - lowest_so_far > _RISE
    first_rise = np.zeros(count)
    first_rise[suspects] = np.where(has_risen.any(axis=1), _LOOKED_AT[has_risen.argmax(axis=1)], 0)
    found.warn(first_rise, "k_rises", suction=first_rise)


def about_assumption(found: Findings, law: Law, assumed: Mapping[str, float], given: Collection[str]) -> None:
    """A built-in theory's own parameter owes nothing to the retention curve, so its default is only a guess."""
    for own in () if law.theory.is_own else law.theory.parameters:
        if own.name in assumed and own.name not in given:
            found.warn(True, "theory_parameter_guessed", name=own.name, value=assumed[own.name], unit=own.unit)


def about_prediction(found: Findings, law: Law, fitted: Fitted, given: Collection[str], joint: bool) -> None:
    """It is a warning where the user asked for a joint fit, and so expected measurements."""
    names = [name for name in law.usual if name not in (*given, K_S.name)]
    assumed = [Message("assumed_value", name=name, value=float(fitted.solved.values[name][0])) for name in names]
    assuming = Message("with_assumed", parameters=assumed) if assumed else None
    say = found.warn if joint else found.remark
    say(True, "k_predicted" if K_S.name in given else "k_predicted_relative", assuming=assuming)


def about_scale(found: Findings, fitted: Fitted, is_absolute: bool) -> None:
    k_s, measured = fitted.solved.values[K_S.name], fitted.measured
    is_far_above = np.zeros(len(k_s), dtype=bool)
    if measured is not None:
        times = k_s / measured.greatest(measured.k)
        is_far_above = (times > _FAR_ABOVE) & (K_S.name in fitted.solved.space.free)
        found.warn(is_far_above, "k_s_extrapolated", times=times)
        found.warn(fitted.rmse > _POOR, "k_poorly_fitted", rmse=fitted.rmse)
    found.warn(is_absolute & (k_s > _FASTEST) & ~is_far_above, "k_s_too_high", k_s=k_s)
