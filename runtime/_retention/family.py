"""A fit whose points differ in a measured parameter, such as the void ratio, has a curve for each of its values."""

from collections.abc import Mapping, Sequence

import numpy as np

from .._core import evidence
from .._core.results import Fit
from .._core.types import Flags
from .._messages.message import Message, as_message
from .._output.tables import cell

State = dict[str, float]
"""A value of each measured parameter, which picks one curve."""

_ABOUT_ONE_CURVE = ("extrapolated_below", "extrapolated_above", "undetermined_air_entry", "measured_extrapolated")


def states(fit: Fit, most: int) -> list[State]:
    """Those of the points, in ascending order. Of more than `most`, so many are chosen evenly."""
    distinct = np.unique(np.transpose(list(fit.measured.values())), axis=0)
    chosen = np.linspace(0, len(distinct) - 1, min(most, len(distinct))).round().astype(int)
    return [dict(zip(fit.measured, row, strict=True)) for row in distinct[chosen].tolist()]


def own_state(fit: Fit) -> State:
    return {name: fit.parameters[name] for name in fit.measured}


def is_in(state: State, fit: Fit) -> Flags:
    """For each point."""
    return np.all([fit.measured[name] == value for name, value in state.items()], axis=0)


def in_words(state: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {cell(value)}" for name, value in state.items())


def warnings_for(curve: Fit, earlier: Sequence[Message]) -> list[Message]:
    """Those of the whole fit, with the ones about its air-entry value made anew for this curve."""
    warnings = [warning for warning in earlier if as_message(warning).kind not in _ABOUT_ONE_CURVE]
    for name, column in curve.measured.items():
        value, least, most = curve.parameters[name], float(column.min()), float(column.max())
        if not least <= value <= most:
            warnings.append(Message("measured_extrapolated", name=name, value=value, least=least, most=most))
    if not curve.n_points:
        return warnings
    first, last = float(curve.suction[curve.suction > 0].min()), float(curve.suction.max())
    if curve.air_entry_value < first:
        warnings.append(Message("extrapolated_below", first=first, besides=None))
    if curve.air_entry_value > last:
        warnings.append(Message("extrapolated_above", last=last, besides=None))
    if curve.air_entry_interval[1] > evidence.WIDEST["weak"] * curve.air_entry_interval[0]:
        warnings.append(Message("undetermined_air_entry"))
    return warnings
