"""Records as text tables, flat rows and strict JSON. A record is a result as plain data."""

import html
import json
import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._errors import InputError

if TYPE_CHECKING:
    import pandas

Record = dict[str, Any]

_TABLES = ("correlations", "parameter_units", "pore_size_distribution", "curve", "segments")  # too much for a row


def cell(value: Any, digits: int = 4) -> str:
    if isinstance(value, list | tuple):
        return " to ".join(cell(end, 3) for end in value)
    if not isinstance(value, float):
        return "-" if value is None else printable(str(value))
    if math.isnan(value):
        return "-"
    return f"{float(f'{value:.{digits}g}'):.0f}" if 10 ** (digits - 1) <= abs(value) < 1e7 else f"{value:.{digits}g}"


def printable(text: str) -> str:
    """A user's text, without the characters that would steer a terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


def table(rows: Sequence[Mapping[str, Any]]) -> str:
    """Align the rows under their keys. A row's `error` runs on after its other cells."""
    columns = list(
        dict.fromkeys(key for row in sorted(rows, key=lambda row: "error" in row) for key in row if key != "error")
    )
    cells = [[cell(row[key]) if key in row else "" for key in columns] for row in rows]
    widths = [max(len(key), *(len(line[index]) for line in cells)) for index, key in enumerate(columns)]
    is_text = [any(isinstance(row.get(key), str) for row in rows) for key in columns]

    def aligned(line: Sequence[str]) -> str:
        parts = zip(line, widths, is_text, strict=True)
        return "  ".join(text.ljust(width) if left else text.rjust(width) for text, width, left in parts).rstrip()

    lines = [
        aligned(line) + (f"  failed: {printable(row['error'])}" if "error" in row else "")
        for line, row in zip(cells, rows, strict=True)
    ]
    return "\n".join([aligned(columns), *lines])


def labelled(record: Record, key: str = "parameters") -> Record:
    """The parameters, each under its name and unit."""
    units = record.get("parameter_units", {})
    return {f"{name} ({units[name]})" if name in units else name: value for name, value in record[key].items()}


def fits(records: Sequence[Record]) -> str:
    def row(record: Record) -> Record:
        if "error" in record:
            return {"sample": record["sample"], "error": record["error"]}
        unit = record["unit"]
        residual = record.get("residual_point")
        return {
            "sample": record["sample"],
            f"AEV ({unit})": record["air_entry_value"],
            "95% interval": record["air_entry_interval"],
            **labelled(record),
            **({f"residual point ({unit})": residual["suction"], "its water": residual["water"]} if residual else {}),
            "R2": f"{record['r_squared']:.4f}",
            "points": record["n_points"],
            "warnings": len(record["warnings"]),
        }

    return table([row(record) for record in records])


def summary(record: Record, with_warnings: bool = True) -> str:
    """One fit at length."""
    unit = record["unit"]
    errors = labelled(record, "standard_errors").values()
    rows = [
        {
            "parameter": label,
            "value": value,
            "standard error": cell(error, 2) if name in record["correlations"] else "fixed",
        }
        for name, (label, value), error in zip(record["parameters"], labelled(record).items(), errors, strict=True)
    ]
    lines = [
        f"{record['model']}{'' if record['sample'] is None else ', sample ' + cell(record['sample'])}: "
        f"{record['n_points']} points, R2 {record['r_squared']:.4f}, "
        f"RMSE {cell(record['rmse'], 2)}, AICc {record['aicc']:.1f}",
        f"air-entry value {cell(record['air_entry_value'])} {unit} (95% interval {cell(record['air_entry_interval'])})",
    ]
    if math.isnan(record["air_entry_value"]):
        lines[1] = "this curve has no tangent air-entry value"
    if "approximate_air_entry_value" in record:
        lines.append(
            f"approximation with the tangent off the inflection: {cell(record['approximate_air_entry_value'])} {unit}"
        )
    if point := record.get("residual_point"):
        lines.append(
            f"residual point {cell(point['suction'])} {unit} at water content {cell(point['water'])}, "
            f"with the second tangent at {cell(point['tangent_at'])} {unit}"
        )
    return "\n".join([*lines, table(rows), *(f"warning: {warning}" for warning in record["warnings"] if with_warnings)])


def ranking(records: Sequence[Record]) -> str:
    """The models of one comparison."""
    best = records[0]
    if "error" in best:
        return f"sample {cell(best['sample'])} failed: {best['error']}"
    unit = best["unit"]
    rows = [
        {"model": record["model"], "error": record["error"]}
        if "error" in record
        else {
            "model": record["model"],
            f"AEV ({unit})": record["air_entry_value"],
            "95% interval": record["air_entry_interval"],
            "AICc": round(record["aicc"], 1),
            "weight": f"{record['akaike_weight']:.3f}",
            "R2": f"{record['r_squared']:.4f}",
            "warnings": len(record["warnings"]),
        }
        for record in records
    ]
    name = "" if best["sample"] is None else f"sample {cell(best['sample'])}: "
    return (
        f"{name}Akaike-weighted AEV {cell(best['weighted_air_entry_value'])} {unit}; "
        f"the plausible models spread over a factor of {cell(best['air_entry_spread'], 3)}\n{table(rows)}"
    )


def flat(record: Record) -> Record:
    """One row of a spreadsheet."""
    row: Record = {}
    for key, value in record.items():
        if key in _TABLES:
            continue
        if key == "parameters":
            row |= {f"parameter {name}" if name in record else name: item for name, item in labelled(record).items()}
        elif key == "standard_errors":
            row |= {f"{name}_standard_error": item for name, item in value.items()}
        elif key == "warnings":
            row[key] = "; ".join(value)
        elif isinstance(value, dict):
            row |= {f"{key}_{name}": item for name, item in flat(value).items()}
        elif isinstance(value, list) and key.endswith("interval"):
            row |= {f"{key}_low": value[0], f"{key}_high": value[1]}
        elif isinstance(value, list):
            row |= flat({f"{key}_{number}": item for number, item in enumerate(value, 1)})
        else:
            row[key] = value
    return row


def strict_json(records: Sequence[Record]) -> str:
    """JSON that every parser reads: what is infinite or undefined is null."""

    def finite(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: finite(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [finite(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return "[\n" + ",\n".join(json.dumps(finite(record), allow_nan=False) for record in records) + "\n]"


def dataframe(records: Sequence[Record]) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise InputError("a DataFrame needs pandas: pip install pandas") from None
    return pandas.DataFrame([flat(record) for record in records])


def preformatted(text: str) -> str:
    return f"<pre>{html.escape(text)}</pre>"
