"""An Excel workbook for people: a summary first, and then the parameters, the data and the curves with a chart."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._core.types import Record
from .._core.units import from_kilopascals
from .._messages.message import worded
from .._output import files
from .._output.chart import WATER_LABELS
from .._output.records import rows
from .dossier import Dossier, Entry
from .figure import COLOURS, MOST_CURVES, overlay

_CURVE_POINTS = 61


def file(dossier: Dossier, records: Sequence[Record]) -> bytes:
    """`records` are those of `--out`, which become the last sheet."""
    entries = dossier.entries
    kinds = {ledger.sample.kind or "volumetric" for entry in entries for ledger in entry.ledgers.values()}
    water_heading = WATER_LABELS[kinds.pop()] if len(kinds) == 1 else "Measured"
    data = [line for entry in entries for line in _data(entry, water_heading)]
    curves = [line for entry in entries for line in _curves(entry)]
    sheets = {
        "Summary": [_summary(entry) for entry in entries],
        "Parameters": [line for entry in entries for line in _parameters(entry)],
        "Strength": [line for entry in entries for line in _strength(entry)],
        "Data": data,
        "Curves": curves,
    }
    content = io.BytesIO()
    with files.workbook(content) as book:
        written = {
            name: files.add_sheet(book, name, lines, is_for_people=True) for name, lines in sheets.items() if lines
        }
        if curves:
            written["Curves"].insert_chart(1, len(curves[0]) + 1, _chart(book, dossier, data, curves))
        files.add_sheet(book, "results", rows(records))
    return content.getvalue()


def _summary(entry: Entry) -> Record:
    own, unit, verdict = entry.description.quantities, entry.dossier.units.suction, entry.verdict
    low, high = own.air_entry_interval.value if verdict else (None, None)
    failure = entry.description.error and f"failed: {worded(entry.description.error, entry.dossier.reader)}"
    line = {
        "Sample": entry.name,
        f"AEV ({unit})": verdict and own.air_entry_value.value,
        f"95% from ({unit})": low,
        f"95% to ({unit})": high,
        "Verdict": verdict.title if verdict else failure,
        **({"Depth": entry.detail("depth")} if entry.dossier.has_depths else {}),
    }
    found = entry.property_quantities()
    for quantity in found:
        parts = quantity.value
        line[quantity.heading] = parts.value.value
        line[f"{quantity.label}, 95% from"], line[f"{quantity.label}, 95% to"] = parts.interval.value
    return line | {
        "Extrapolated": ", ".join(quantity.label for quantity in found if quantity.value.extrapolated.value),
        "Reason for the verdict": verdict and verdict.reason,
        "Next step": verdict and verdict.next_step,
        "Warnings": "; ".join(worded(entry.description.messages("warning"), entry.dossier.reader)),
    }


def _parameters(entry: Entry) -> Iterator[Record]:
    own = entry.parameters.quantities
    errors = own.standard_errors.value if "standard_errors" in own else {}
    for parameter in own.parameters.value if "parameters" in own else ():
        yield {
            "Sample": entry.name,
            "Model": own.model.value if "model" in own else None,
            "Parameter": parameter.key,
            "Value": parameter.value,
            "Unit": parameter.unit,
            "Standard error": errors.get(parameter.key),
            "Equation": own.equation.value if "equation" in own else None,
        }


def _strength(entry: Entry) -> Iterator[Record]:
    own = entry.description.quantities
    for line in own.strength.value if "strength" in own else ():
        low, high = line.shear_strength_interval.value
        yield {
            "Sample": entry.name,
            "Method": line.method.value,
            f"Suction ({line.suction.unit})": line.suction.value,
            "Shear strength (kPa)": line.shear_strength.value,
            "95% from (kPa)": low,
            "95% to (kPa)": high,
            "chi": line.chi.value,
            "Suction stress (kPa)": line.suction_stress.value,
            "Extrapolated": line.extrapolated.value,
        }


def _data(entry: Entry, water_heading: str) -> Iterator[Record]:
    """The readings that were used come first, so that a chart can take them as one range."""
    unit = entry.dossier.units.suction
    for reading in sorted(entry.readings(), key=lambda reading: (reading.sample, not reading.is_used, reading.suction)):
        yield {
            "Sample": reading.sample,
            f"Suction ({unit})": from_kilopascals(reading.suction, unit),
            water_heading: reading.water,
            "Fitted": reading.fitted,
            "Kind": entry.ledgers[reading.sample].sample.kind or "volumetric",
            "Used": reading.is_used,
            "Note": reading.note,
            **reading.measured,
        }


def _curves(entry: Entry) -> Iterator[Record]:
    unit = entry.dossier.units.suction
    chart = overlay([entry], entry.dossier.units)
    for curve in entry.curves:
        if chart and curve.predict:
            suction = np.geomspace(float(chart.x.low or 0), float(chart.x.high or 0), _CURVE_POINTS)
            for psi, water in zip(from_kilopascals(suction, unit), curve.predict(suction).tolist(), strict=True):
                yield {
                    "Sample": curve.label,
                    f"Suction ({unit})": psi,
                    "Fitted water content": water,
                    "Kind": curve.readings.kind,
                }


def _chart(book: Any, dossier: Dossier, data: Sequence[Record], curves: Sequence[Record]) -> Any:
    """Each series takes its name from a cell, so a sample's name is never read as a formula."""
    unit = dossier.units.suction
    chart = book.add_chart({"type": "scatter"})
    of_curves = list(_ranges(curves).items())[:MOST_CURVES]
    # A logarithmic axis cannot show zero suction, and Excel would complain of it at every opening.
    least = -np.inf if unit == "pF" else 0
    of_data = _ranges(data, lambda line: line["Used"] and line[f"Suction ({unit})"] > least)
    hidden = []
    for number, (name, (first, last)) in enumerate(of_curves):
        colour = COLOURS[number % len(COLOURS)]
        chart.add_series(_series("Curves", first, last) | {"marker": {"type": "none"}, "line": {"color": colour}})
        if name in of_data:
            marker = {"type": "circle", "size": 5, "border": {"color": colour}, "fill": {"color": colour}}
            chart.add_series(_series("Data", *of_data[name]) | {"marker": marker})
            hidden.append(len(chart.series) - 1)
    kinds = {line["Kind"] for line in curves}
    scale = {} if unit == "pF" else {"log_base": 10}
    chart.set_x_axis({"name": f"Suction ({unit})", "crossing": "min", "num_format": "General", **scale})
    chart.set_y_axis({"name": WATER_LABELS[kinds.pop()] if len(kinds) == 1 else "Water content", "min": 0})
    chart.set_legend({"delete_series": hidden})
    chart.set_title({"none": True})
    chart.set_size({"width": 760, "height": 460})
    return chart


def _series(sheet: str, first: int, last: int) -> Record:
    return {"name": [sheet, first, 0], "categories": [sheet, first, 1, last, 1], "values": [sheet, first, 2, last, 2]}


def _ranges(lines: Sequence[Record], is_wanted: Any = bool) -> dict[str, tuple[int, int]]:
    """The first and the last row of each sample, counting the heading as row 0."""
    found: dict[str, tuple[int, int]] = {}
    for row, line in enumerate(lines, 1):
        if is_wanted(line):
            found[line["Sample"]] = found.get(line["Sample"], (row, row))[0], row
    return found
