"""A plain table of the curves, to paste into any other program."""

from collections.abc import Sequence

import numpy as np

from .._core.results import model_of
from .._core.types import Record
from .._core.units import KILOPASCALS, RELATIVE, from_kilopascals, linear, metres_per_second
from .soil import Soil

_SUCTIONS = np.geomspace(0.01, 1e6, 161)  # kPa: from 1 mm of water to oven-dry, twenty a decade


def records(soils: Sequence[Soil], unit: str, k_unit: str) -> list[Record]:
    """A row for each suction of each soil."""
    table = []
    suction = _SUCTIONS if unit == "pF" else np.append(0, _SUCTIONS)  # zero has no pF
    for soil in soils:
        result = soil.result
        kind = "volumetric" if soil.porosity else result.kind
        saturated = model_of(result).saturated_water(result.parameters)
        columns = {
            f"suction ({unit})": from_kilopascals(suction, unit),
            "degree of saturation" if kind == "saturation" else f"{kind} water content": soil.water(suction),
            "saturation (water over saturated)": result.predict(suction) / saturated,
            f"capacity (1/{linear(unit)})": soil.scale * soil.fitted_capacity(suction) * KILOPASCALS[linear(unit)],
        }
        if soil.k_s is None or k_unit == RELATIVE:
            columns["relative K"] = soil.relative_k(suction)
        else:
            columns[f"K ({k_unit})"] = soil.relative_k(suction) * soil.k_s / metres_per_second(k_unit)
        sample = {"sample": soil.name} if len(soils) > 1 else {}
        rows = [sample | dict(zip(columns, row, strict=True)) for row in np.transpose(list(columns.values())).tolist()]
        if soil.omitted:
            rows[0]["note"] = soil.omitted
        table += rows
    return table
