"""The integral in every theory of conductivity: the pores that drain between two suctions, each weighted by its size.

It is taken in closed form where the curve has one that holds, and otherwise by quadrature. Results are logarithms,
which may lie beyond the range of the floats, and are infinite where the integral diverges.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._falling import Falling, Tail
from ._flags import run
from ._quadrature import integrate
from ._types import Floats

_BLURRED = 1e-5  # of the curve's value: a smaller drop has lost the digits that are needed to its subtraction
_LEAST_SHARE = 0.01  # of a tail. With less left of it, quadrature has more digits.


def log_pores(
    curve: Falling, power: float, starts: Sequence[Floats], end: Floats, cutoff: Floats, parameters: Sequence[Floats]
) -> list[Floats]:
    """For each start, ln of the integral of max(x, cutoff)**-power * -dF/dx from there to `end`."""
    if not np.any(cutoff):
        return _without_cutoff(curve, power, starts, end, parameters)
    cutoff = np.minimum(cutoff, end)
    beyond = _without_cutoff(curve, power, [np.maximum(start, cutoff) for start in starts], end, parameters)
    return [
        _with_wider_pores(curve, power, start, cutoff, log, parameters)
        for start, log in zip(starts, beyond, strict=True)
    ]


def diverges(curve: Falling, power: float, start: Floats, parameters: Sequence[Floats]) -> Any:
    """Where the formula shows that. Quadrature finds it out for a curve whose order is not known."""
    _, order = run(curve.wet_end, *parameters)
    return (start == 0) & (order <= power)


def value_of(curve: Falling, psi: Floats, parameters: Sequence[Floats]) -> Floats:
    """At zero suction too."""
    if np.all(psi > 0):
        return run(curve.value, psi, *parameters)[0]
    level, _ = run(curve.wet_end, *parameters)
    if np.isnan(level).any():
        [level] = run(curve.value, np.float64(1e-300), *parameters)
    return np.where(psi == 0, level, run(curve.value, psi + (psi == 0), *parameters)[0])


def _without_cutoff(
    curve: Falling, power: float, starts: Sequence[Floats], end: Floats, parameters: Sequence[Floats]
) -> list[Floats]:
    tail = curve.tails.get(power)
    holds = tail is not None and np.all(np.greater(run(tail.needs, *parameters), 0) if tail.needs else True)
    if tail is not None and holds:
        closed = [_closed_up_to(tail, start, end, parameters) for start in starts]
        if np.all(end == np.inf) or not any(np.isnan(log).any() for log in closed):
            return closed

    shape = np.broadcast_shapes(*map(np.shape, (*starts, end, *parameters)))
    end, *columns = (np.broadcast_to(column, shape).ravel() for column in (end, *parameters))
    each = np.array([np.broadcast_to(start, shape).ravel() for start in starts], dtype=float)
    is_infinite = diverges(curve, power, each, columns)
    logs = np.full(each.shape, np.nan)
    if tail is not None:
        needs = run(tail.needs, *columns) if tail.needs else (1,)
        has_form = np.all([np.broadcast_to(need, end.shape) > 0 for need in needs], axis=0)
        if has_form.any():
            own = [column[has_form] for column in columns]
            logs[:, has_form] = _closed_up_to(tail, each[:, has_form], end[has_form], own)

    if (rest := np.isnan(logs).any(axis=0)).any():
        finite = np.where(is_infinite, end, each)[:, rest]
        with np.errstate(all="ignore"):
            logs[:, rest] = np.log(integrate(curve, power, finite, end[rest], [column[rest] for column in columns]))
    return list(np.where(is_infinite, np.inf, logs).reshape(len(starts), *shape))


def _closed_up_to(tail: Tail, start: Floats, end: Floats, parameters: Sequence[Floats]) -> Floats:
    """The difference of two tails, or NaN where too little is left of them."""
    whole = _closed(tail, start, parameters)
    if np.all(end == np.inf):
        return whole
    with np.errstate(all="ignore"):
        beyond = np.where(end == np.inf, -np.inf, _closed(tail, np.where(end == np.inf, 1.0, end), parameters))
        share = -np.expm1(beyond - whole)
        return np.where(start >= end, -np.inf, np.where(share > _LEAST_SHARE, whole + np.log(share), np.nan))


def _closed(tail: Tail, start: Floats, parameters: Sequence[Floats]) -> Floats:
    if np.all(start > 0):
        return run(tail.log_from_suction, start, *parameters)[0]
    [whole] = run(tail.log_from_zero, *parameters)
    if not np.any(start):
        return whole
    return np.where(start == 0, whole, run(tail.log_from_suction, start + (start == 0), *parameters)[0])


def _with_wider_pores(
    curve: Falling, power: float, start: Floats, cutoff: Floats, log_beyond: Floats, parameters: Sequence[Floats]
) -> Floats:
    """The pores that drain below the cut-off all have its weight, so their integral is the curve's drop."""
    is_wider = start < cutoff
    if not np.any(is_wider):
        return log_beyond
    with np.errstate(all="ignore"):
        log_weight = -power * np.log(cutoff)
        beyond = np.exp(log_beyond - log_weight)
        wettest = value_of(curve, np.minimum(start, cutoff), parameters)
        drop = np.array(np.broadcast_arrays(wettest - value_of(curve, cutoff, parameters), beyond)[0])
        is_blurred = is_wider & (abs(drop + beyond) < _BLURRED * wettest)
        if np.any(is_blurred):
            starts, ends, *columns = (
                np.broadcast_to(one, drop.shape)[is_blurred] for one in (start, cutoff, *parameters)
            )
            [summed] = integrate(curve, 0, starts[None], ends, columns)
            drop[is_blurred] = np.where(np.isfinite(summed), summed, drop[is_blurred])
        return np.where(is_wider & (drop != 0), np.log(drop + beyond) + log_weight, log_beyond)
