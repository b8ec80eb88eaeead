"""Any number of modes, from the declared formula for one mode and all those after it.

A mode's *effective share* is its share of what the earlier modes leave. The last mode's is 1, so it is not passed.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._core.types import Array
from ..generated import _method_multimodal as formulas


def later_shares(shares: Any) -> Array:
    """For each mode, along the first axis, what all the modes after it hold."""
    from_here_on = np.cumsum(shares[::-1], axis=0)[::-1]
    return np.concatenate([from_here_on[1:], np.zeros_like(from_here_on[:1])])


def effective_shares(shares: Any) -> Array:
    """Of every mode, the last one too. It is 0 for an empty mode with only empty ones after it."""
    return np.nan_to_num(formulas.effective_share(R=np.asarray(shares, dtype=float), R_later=later_shares(shares)))


def tails(effective: Sequence[Any], modes: Sequence[Any]) -> list[Any]:
    """For each mode, the saturation of it and all after it as one curve. The first of these is the whole curve."""
    curves = [modes[-1]]
    for share, mode in reversed(list(zip(effective, modes[:-1], strict=True))):
        curves.insert(0, formulas.continuous(R_eff=share, mode=mode, later=curves[0]))
    return curves


def slope(effective: Sequence[Any], slopes: Sequence[Any]) -> Any:
    """Of the whole curve against ln(psi), from that of each mode."""
    whole = slopes[-1]
    for share, own in reversed(list(zip(effective, slopes[:-1], strict=True))):
        whole = formulas.continuous_slope(R_eff=share, mode_slope=own, later_slope=whole)
    return whole


def by_tail(effective: Sequence[Any]) -> list[Any]:
    """The derivative of the whole curve with respect to each of its `tails`, by the chain rule."""
    changes = [1.0]
    for share in effective:
        changes.append(changes[-1] * formulas.continuous_by_later(R_eff=share))
    return changes


def by_mode(effective: Sequence[Any]) -> list[Any]:
    """The derivative of the whole curve with respect to each mode, which is that mode's share of all the pores."""
    *earlier, last = by_tail(effective)
    shares = [tail * formulas.continuous_by_mode(R_eff=share) for tail, share in zip(earlier, effective, strict=True)]
    return [*shares, last]


def by_share(effective: Sequence[Any], modes: Sequence[Any], curves: Sequence[Any]) -> list[Any]:
    """The derivative of the whole curve with respect to each effective share, given the modes and their `tails`."""
    return [
        tail * formulas.continuous_by_share(mode=mode, later=later)
        for tail, mode, later in zip(by_tail(effective), modes, curves[1:], strict=False)
    ]
