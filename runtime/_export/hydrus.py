"""HYDRUS-1D: the material rows of SELECTOR.IN, or the table Mater.in."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from .._core.errors import InputError
from .._core.results import model_of
from .._core.units import KILOPASCALS, from_kilopascals
from .._messages.message import Message
from .._output.tables import printable
from ..conductivity._law import K_S, USUAL_CUTOFF
from ..generated._exports import HYDRUS
from ..generated._model import RESIDUAL, SATURATED
from . import accuracy, spacing
from .soil import Soil, Tell

_LEAST_SINGLE = 1e-37  # about the smallest number that HYDRUS's single precision holds
_MOST_MATERIALS = 20
_STARTS_DRYING = ("iKappa (-1 to start on the drying curve, 1 on the wetting curve)", "-1")


def material_rows(soils: Sequence[Soil], length: str, time: str, note: Tell, warn: Tell) -> str:
    """What follows the line of iModel."""
    _check_count(soils)
    rows, numbers = [], set()
    for soil in soils:
        soil.check_volumetric(HYDRUS.title)
        form = soil.form_in(HYDRUS, "hydrus-table")
        row = form.values(soil.parameters_in(length, soil.scale) | {K_S.name: soil.k_s_in(f"{length}/{time}")})
        rows.append(row | _wetting_columns(soil, row))
        numbers.add(form.number)
    if len(numbers) > 1:
        raise InputError.of("hydrus_mixed_models")
    if len({len(row) for row in rows}) > 1:
        raise InputError.of("hydrus_mixed_hysteresis")
    settings = "hydrus_loop_settings" if soils[0].wetting else "hydrus_settings"
    note(Message(settings, number=numbers.pop(), length=length, time=time))
    for soil in soils:
        _warn_of_ponding(soil, warn)
    # HYDRUS skips the heading, so that can carry a comment.
    comments = [f"  (material {number}, {soil.omitted})" for number, soil in enumerate(soils, 1) if soil.omitted]
    lines = [_heading(rows[0]) + "".join(comments), *(_line(row.values()) for row in rows), ""]
    return "\n".join([*_STARTS_DRYING, *lines] if soils[0].wetting else lines)


def material_tables(soils: Sequence[Soil], length: str, time: str, note: Tell, warn: Tell) -> str:
    _check_count(soils)
    lines = [f"Capacity is given. Written by airentry, in {length} and {time}", "1"]
    for soil in soils:
        lines += _table(soil, length, time, note, warn)
        _warn_of_ponding(soil, warn)
    could_be_rows = all(soil.is_known_to(HYDRUS) for soil in soils) and len({own.result.model for own in soils}) == 1
    warn(Message("hydrus_table_needless" if could_be_rows else "hydrus_table_traps", traps=Message("hydrus_traps")))
    return "\n".join([*lines, ""])


def _check_count(soils: Sequence[Soil]) -> None:
    if len(soils) > _MOST_MATERIALS:
        raise InputError.of("hydrus_too_many_materials", count=len(soils), most=_MOST_MATERIALS)


def _warn_of_ponding(soil: Soil, warn: Tell) -> None:
    """Where K has dropped before even the wettest row of a table, HYDRUS's iteration has no slope to follow."""
    lost = 1 - float(soil.relative_k(spacing.WETTEST))
    if lost > spacing.K_TOLERANCE:
        head = from_kilopascals(spacing.WETTEST, "cm")
        warn(Message("hydrus_steep_at_saturation", place=soil.name, lost=lost, head_in_cm=head, cutoff=USUAL_CUTOFF))


def _table(soil: Soil, length: str, time: str, note: Tell, warn: Tell) -> list[str]:
    soil.check_volumetric(HYDRUS.title)
    k_s = soil.k_s_in(f"{length}/{time}")
    curves = soil.curves(k_s, _LEAST_SINGLE)
    suction = spacing.row_suctions(curves)
    water, k = curves(suction)
    soil.check_falls(water, k, HYDRUS.title)
    head = -suction / KILOPASCALS[length]
    capacity = np.maximum(soil.scale * KILOPASCALS[length] * soil.fitted_capacity(suction), _LEAST_SINGLE)

    residual, saturated = float(water[-1]), float(soil.water(0))
    note(Message("hydrus_table_settings", place=soil.name, residual=residual, saturated=saturated, ks=float(k_s)))
    from_zero = np.append(0, suction)  # the row in SELECTOR.IN gives the values at saturation
    table = accuracy.Table(curves, from_zero, curves(from_zero).astype(np.float32))
    accuracy.tell(soil.name, table, len(suction), note, warn)
    name = printable(soil.name).encode("ascii", "replace").decode()
    return [
        f"Number of rows for {name}" + (f" ({soil.omitted})" if soil.omitted else ""),
        str(len(suction)),
        _heading(["theta", "h", "K", "C"]),
        *map(_line, zip(water, head, k, capacity, strict=True)),
    ]


def _wetting_columns(soil: Soil, drying: Mapping[str, float]) -> dict[str, float]:
    """At the end of wetting, K is what the drying curve has at that water content."""
    if soil.wetting is None:
        return {}
    parameters = soil.result.parameters
    saturation = np.interp(soil.wetting.saturated, [parameters[RESIDUAL], parameters[SATURATED]], [0, 1])
    suction = model_of(soil.result).call("suction", parameters, saturation)
    return {
        "thm": drying["ths"],
        "thsW": soil.scale * soil.wetting.saturated,
        "AlfaW": soil.wetting.alpha_ratio * drying["Alfa"],
        "KsW": drying["Ks"] * float(soil.relative_k(suction)),
    }


def _heading(names: Iterable[str]) -> str:
    return " ".join(f"{name:>14}" for name in names)


def _line(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:14.8g}" for number in numbers)
