"""HYDRUS-1D: the material rows of SELECTOR.IN, or the table Mater.in."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from .._core.errors import InputError
from .._core.results import model_of
from .._core.types import Array
from .._core.units import KILOPASCALS, from_kilopascals, metres_per_second
from .._messages.message import Message, placed
from .._output.tables import printable
from ..conductivity._law import K_S
from ..generated._exports import HYDRUS
from ..generated._model import RESIDUAL, SATURATED
from . import spacing
from .soil import Soil, Tell

_LEAST_SINGLE = 1e-37  # about the smallest number that HYDRUS's single precision holds


def material_rows(soils: Sequence[Soil], length: str, time: str, note: Tell) -> str:
    rows, numbers = [], set()
    for soil in soils:
        soil.check_volumetric(HYDRUS)
        form = soil.form_in(HYDRUS, "hydrus-table")
        row = form.values(soil.parameters_in(length, soil.scale) | {K_S.name: _k_s(soil, length, time)})
        rows.append(row | _wetting_columns(soil, row))
        numbers.add(form.number)
    if len(numbers) > 1:
        raise InputError.of("hydrus_mixed_models")
    if len({len(row) for row in rows}) > 1:
        raise InputError.of("hydrus_mixed_hysteresis")
    settings = "hydrus_loop_settings" if soils[0].wetting else "hydrus_settings"
    note(Message(settings, number=numbers.pop(), length=length, time=time))
    # HYDRUS skips the heading, so that can carry a comment.
    comments = [f"  (material {number}, {soil.omitted})" for number, soil in enumerate(soils, 1) if soil.omitted]
    return "\n".join([_heading(rows[0]) + "".join(comments), *(_line(row.values()) for row in rows), ""])


def material_tables(soils: Sequence[Soil], length: str, time: str, note: Tell, warn: Tell) -> str:
    lines = [f"Capacity is given. Written by airentry, in {length} and {time}", "1"]
    for soil in soils:
        lines += _table(soil, length, time, note, warn)
    return "\n".join([*lines, ""])


def _table(soil: Soil, length: str, time: str, note: Tell, warn: Tell) -> list[str]:
    soil.check_volumetric(HYDRUS)
    k_s = _k_s(soil, length, time)

    def curves(suction: Array) -> Array:
        return np.array([soil.water(suction), np.maximum(k_s * soil.relative_k(suction), _LEAST_SINGLE)])

    suction = spacing.row_suctions(curves)
    water, k = tabled = curves(suction)
    rises = np.any(np.diff(water) > spacing.WATER_TOLERANCE / 10)  # a smaller rise is lost in the table's own error
    if rises or not np.isfinite(tabled).all():
        raise InputError.of("hydrus_rising_curve", place=soil.name)
    head = -suction / KILOPASCALS[length]
    capacity = np.maximum(soil.scale * KILOPASCALS[length] * soil.fitted_capacity(suction), _LEAST_SINGLE)

    residual, saturated = float(water[-1]), float(soil.water(0))
    note(Message("hydrus_table_settings", place=soil.name, residual=residual, saturated=saturated, ks=float(k_s)))
    _tell_accuracy(soil, len(suction), spacing.errors(curves, suction, tabled.astype(np.float32)), note, warn)
    name = printable(soil.name).encode("ascii", "replace").decode()
    return [
        f"Number of rows for {name}" + (f" ({soil.omitted})" if soil.omitted else ""),
        str(len(suction)),
        _heading(["theta", "h", "K", "C"]),
        *map(_line, zip(water, head, k, capacity, strict=True)),
    ]


def _tell_accuracy(soil: Soil, rows: int, errors: spacing.Errors, note: Tell, warn: Tell) -> None:
    accuracy = Message("hydrus_table_accuracy", rows=rows, water=errors.water, k_percent=100 * errors.k)
    if errors.k <= spacing.K_TOLERANCE and errors.water <= spacing.WATER_TOLERANCE:
        note(placed(accuracy, soil.name))
        return
    limit = {"head_in_cm": from_kilopascals(errors.k_holds_to, "cm"), "tolerance": spacing.K_TOLERANCE}
    relative_k = float(soil.relative_k(errors.k_holds_to))
    warn(Message("hydrus_table_too_steep", place=soil.name, accuracy=accuracy, relative_k=relative_k, **limit))


def _k_s(soil: Soil, length: str, time: str) -> float:
    if soil.k_s is None:
        raise InputError.of("export_needs_ks", place=soil.name)
    return soil.k_s / metres_per_second(f"{length}/{time}")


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
