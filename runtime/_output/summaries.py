"""The records of fits and comparisons, as text for people."""

import math
from collections.abc import Sequence

from .._core.evidence import PLAUSIBLE
from .._core.types import Record
from .._core.units import from_kilopascals
from .records import labelled
from .tables import cell, table


def fits(records: Sequence[Record]) -> str:
    return one_fit(records[0]) if len(records) == 1 and "error" not in records[0] else many_fits(records)


def interval(record: Record, key: str = "air_entry_interval") -> str:
    """An end at the limit of plausible suctions is no number, but says that the data leave that side open."""
    low, high = record[key]
    if math.isnan(low):
        return "-"
    least, most = from_kilopascals([PLAUSIBLE[0] * 1.001, PLAUSIBLE[1] / 1.001], record["unit"])
    if low < least:
        return "open at both ends" if high > most else f"below {cell(high, 3)}"
    return f"above {cell(low, 3)}" if high > most else cell([low, high])


def advice(record: Record, key: str = "next_suction") -> str:
    """Empty where the support is good enough."""
    suction = record[key]
    return "" if suction is None else f"one more measurement would help most near {cell(suction, 2)} {record['unit']}"


def conductivity(record: Record) -> str:
    """How it was got. Empty for a plain fit."""
    if "theory" not in record:
        return ""
    cutoff = "" if record["cutoff"] is None else f", cutoff {cell(record['cutoff'], 3)} {record['unit']}"
    how = (
        "fitted in a second step"
        if record["joint_weight"] is None
        else f"fitted jointly (weight {record['joint_weight']:g})"
    )
    points = record["n_conductivity_points"]
    fitted = f"{points} points {how}, RMSE {cell(record['rmse_log10_k'], 2)} in log10 K"
    return f"conductivity (theory {record['theory']}{cutoff}): {fitted if points else 'predicted'}"


def one_fit(record: Record) -> str:
    """One fit at length, without its warnings."""
    unit = record["unit"]
    sample = "" if record["sample"] is None else f", sample {cell(record['sample'])}"
    lines = [
        f"{record['model']}{sample}: {record['n_points']} points, R2 {record['r_squared']:.4f}, "
        f"RMSE {cell(record['rmse'], 2)}, AICc {record['aicc']:.1f}"
    ]
    if math.isnan(record["air_entry_value"]):
        lines.append("this curve has no tangent air-entry value")
    else:
        value = f"{cell(record['air_entry_value'])} {unit}"
        lines.append(
            f"air-entry value {value} (95% interval {interval(record)}) for this model; support: {record['support']}"
        )
    lines += filter(None, [advice(record), conductivity(record)])
    if "approximate_air_entry_value" in record:
        approximation = cell(record["approximate_air_entry_value"])
        lines.append(f"approximation with the tangent off the inflection: {approximation} {unit}")
    if point := record.get("residual_point"):
        lines.append(
            f"residual point {cell(point['suction'])} {unit} at water content {cell(point['water'])}, "
            f"with the second tangent at {cell(point['tangent_at'])} {unit}"
        )
    return "\n".join([*lines, table(parameter_rows(record))])


def parameter_rows(record: Record) -> list[Record]:
    rows = []
    for name, (label, value) in zip(record["parameters"], labelled(record).items(), strict=True):
        is_free = name in record["correlations"]
        error = cell(record["standard_errors"][name], 2) if is_free else "fixed"
        rows.append({"parameter": label, "value": value, "standard error": error})
    return rows


def many_fits(records: Sequence[Record]) -> str:
    """A row for each sample."""
    return table([fit_row(record) for record in records])


def ranking(records: Sequence[Record]) -> str:
    """The models of one comparison, best first."""
    best = records[0]
    if "error" in best:
        return f"sample {cell(best['sample'])} failed: {best['error']}"
    sample = "" if best["sample"] is None else f"sample {cell(best['sample'])}: "
    headline = (
        f"{sample}air-entry value {cell(best['weighted_air_entry_value'], 3)} {best['unit']} "
        f"(95% interval {interval(best, 'weighted_air_entry_interval')}); support: {best['weighted_support']}"
    )
    lines = [headline, advice(best, "weighted_next_suction"), table([ranking_row(record) for record in records])]
    return "\n".join(filter(None, lines))


def fit_row(record: Record) -> Record:
    if "error" in record:
        return {"sample": record["sample"], "error": record["error"]}
    row = {"sample": record["sample"], **_air_entry_cells(record), "support": record["support"]}
    if "best_model" in record:
        return row | {"best model": record["best_model"], "warnings": len(record["warnings"])}
    row |= labelled(record)
    if point := record.get("residual_point"):
        row |= {f"residual point ({record['unit']})": point["suction"], "its water": point["water"]}
    if "theory" in record:
        row["RMSE in log10 K"] = record["rmse_log10_k"]
    return row | {"R2": f"{record['r_squared']:.4f}", "points": record["n_points"], "warnings": len(record["warnings"])}


def ranking_row(record: Record) -> Record:
    if "error" in record:
        return {"model": record["model"], "error": record["error"]}
    return {
        "model": record["model"],
        **_air_entry_cells(record),
        "AICc": round(record["aicc"], 1),
        "weight": f"{record['weight']:.3f}",
        "R2": f"{record['r_squared']:.4f}",
        "warnings": len(record["warnings"]),
    }


def _air_entry_cells(record: Record) -> Record:
    return {f"AEV ({record['unit']})": record["air_entry_value"], "95% interval": interval(record)}
