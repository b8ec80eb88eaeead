"""One curve as cells to paste into a spreadsheet, or into a program such as SEEP/W or PLAXIS."""

import numpy as np

from .._core.errors import InputError
from .._core.units import RELATIVE, from_kilopascals
from .._documents.dossier import Entry
from .._output.chart import WATER_LABELS
from ..conductivity import ConductivityResult

_SUCTIONS = np.geomspace(0.01, 1e6, 41)  # kPa: from 1 mm of water to oven-dry, five a decade


def table(entry: Entry) -> str:
    """Tabs part the cells."""
    curve = next(iter(entry.curves), None)
    if curve is None or curve.predict is None:
        raise InputError.of("nothing_to_download")
    units = entry.dossier.units
    water = np.minimum.accumulate(curve.predict(_SUCTIONS))  # a posterior's median can rise in its last digits
    columns = {
        f"Suction ({units.suction})": np.array(from_kilopascals(_SUCTIONS, units.suction)),
        WATER_LABELS[curve.readings.kind or "volumetric"]: water,
    }
    if isinstance(fit := entry.result, ConductivityResult):
        columns["K/Ks (-)"] = fit.conductivity(_SUCTIONS, k_unit=RELATIVE)
        if RELATIVE not in (fit.k_unit, units.conductivity):
            columns[f"K ({units.conductivity})"] = fit.conductivity(_SUCTIONS, k_unit=units.conductivity)
    rows = ("\t".join(f"{value:.6g}" for value in row) for row in zip(*columns.values(), strict=True))
    return "\n".join(["\t".join(columns), *rows, ""])
