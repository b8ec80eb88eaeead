"""A workflow's outcome as the page shows it. Its numbers are already text."""

import base64
import math
from collections.abc import Sequence
from typing import Any

from .._core import catalogue
from .._core.evidence import WIDEST
from .._core.omissions import Point
from .._core.types import Record
from .._core.units import from_kilopascals
from .._output import charts, pictures, summaries
from .._output.tables import cell, headings
from .._retention.results import FitResult
from .._retention.verdict import Comparison
from .._workflows.outcome import Outcome
from ..conductivity import ConductivityResult
from . import wording
from .study import Study

_SUPPORT = {
    "good": f"The interval spans less than a factor of {WIDEST['good']}.",
    "fair": f"The interval spans a factor of {WIDEST['good']} to {WIDEST['fair']}.",
    "weak": "The interval is wide, or the value lies outside the measured suctions.",
    "none": "These data do not settle the value.",
}
_MOST_DRAWINGS = 6
_MOST_ROWS = 2000


def of(study: Study, outcome: Outcome) -> Record:
    if study.choices.sample is None:
        return _of_many(study, outcome) | {"parameters": _parameters(study, None)}
    [result], record = outcome.results.values(), outcome.records[0]
    if "error" in record:
        return {"error": wording.message(record["error"]), "parameters": _parameters(study, None)}
    omitted = [point for _, point in study.omitted]
    if isinstance(result, Comparison):
        return _of_comparison(study, result, omitted)
    if isinstance(result, FitResult):
        return _of_fit(study, result, record, omitted)
    return _of_method(outcome) | {"headline": _headline(record, study.view.basis)}


def _of_fit(study: Study, fit: FitResult, record: Record, omitted: Sequence[Point]) -> Record:
    unit, title = study.choices.unit, fit._evaluator.model.title
    drawn = [_clickable(charts.of_fit(fit, unit, omitted, fit.air_entry_interval), unit) | {"title": title}]
    quality = [f"{record['n_points']} points, R² {record['r_squared']:.4f}, RMSE {cell(record['rmse'], 2)}"]
    if isinstance(fit, ConductivityResult):
        picture = fit._picture(study.values.get("report-k-unit", "m/s"))
        drawn.append(charts.of_conductivity(picture, unit) | {"title": f"Conductivity {picture.label}"})
        quality.append(summaries.conductivity(record))
    return {
        "headline": _headline(record, f"From one model: {title}. The interval holds only if that model is right."),
        "charts": drawn,
        "quality": quality,
        "parameters": _parameters(study, record),
    }


def _of_comparison(study: Study, comparison: Comparison, omitted: Sequence[Point]) -> Record:
    unit, leader = study.choices.unit, comparison._counting[0]
    chart = charts.of_fit(leader, unit, omitted, comparison.air_entry_interval, others=comparison._counting[1:])
    title = f"{leader._evaluator.model.title}, the model with the most weight"
    basis = f"From {len(comparison.results)} models weighed together. The interval allows for the choice of model."
    by_weight = sorted(comparison.to_records(unit), key=lambda record: -record.get("weight", -1))
    rows = [summaries.ranking_row(record) | {"model": _title(record["model"])} for record in by_weight]
    table = _table("The models. Choose one to see its parameters.", rows)
    return {
        "headline": _headline(comparison.to_dict(unit), basis),
        "charts": [_clickable(chart, unit) | {"title": title}],
        "quality": ["Where you know the saturated or the residual water content, hold it for all the models."],
        "table": table | {"chooses": "model", "keys": [record["model"] for record in by_weight]},
        "parameters": _parameters(study, None),
    }


def _of_many(study: Study, outcome: Outcome) -> Record:
    if study.is_comparison:
        records = [result.to_dict(study.choices.unit) for result in outcome.results.values()]
    elif study.model:
        records = outcome.records
    else:
        return _of_method(outcome)
    more = " The Excel table has the rest." if len(records) > _MOST_ROWS else ""
    records = records[:_MOST_ROWS]
    rows = list(map(summaries.fit_row, records))
    rows = [row | {"best model": _title(row["best model"])} if "best model" in row else row for row in rows]
    table = _table(f"The samples. Choose one to see its curve.{more}", rows)
    return {"table": table | {"chooses": "sample", "keys": [record["sample"] for record in records]}}


def _of_method(outcome: Outcome) -> Record:
    panels = [panel for drawing in outcome.drawings[:_MOST_DRAWINGS] for panel in drawing]
    more = [f"The first {_MOST_DRAWINGS} samples are drawn. The PDF and the report have all."]
    return {
        "pictures": [base64.b64encode(pictures.picture([[panel]], ".svg")).decode() for panel in panels],
        "quality": more if len(outcome.drawings) > _MOST_DRAWINGS else [],
        "text": outcome.text(),
    }


def _clickable(chart: Record, unit: str) -> Record:
    """A point's name is what leaves it out."""
    for mark in (*chart["points"], *chart["omitted"]):
        point = mark["point"]
        mark["name"] = str(point)
        mark["label"] = f"{cell(point.water)} at {cell(from_kilopascals(point.suction, unit))} {unit}"
    return chart


def _title(model: str) -> str:
    return catalogue.built_in(model).model.title


def _headline(record: Record, basis: str) -> Record | None:
    value = record.get("air_entry_value")
    if value is None or math.isnan(value):
        return None
    support = record.get("support")
    return {
        "value": cell(value, 3),
        "unit": record["unit"],
        "interval": summaries.interval(record),
        "basis": basis,
        "support": support and {"word": support, "meaning": _SUPPORT[support], "advice": summaries.advice(record)},
    }


def _table(caption: str, rows: Sequence[Record]) -> Record:
    def shown(row: Record, key: str) -> str:
        value = row.get(key, "")
        return wording.message(value)["text"] if key == "error" else cell(value)

    keys = headings(rows)
    return {"caption": caption, "headings": keys, "rows": [[shown(row, key) for key in keys] for row in rows]}


def _parameters(study: Study, record: Record | None) -> list[Record]:
    """Also where there is no fit, so that a value which spoilt it can be let go."""
    rows = dict(zip(record["parameters"], summaries.parameter_rows(record), strict=True)) if record else {}
    found = []
    for name in dict.fromkeys([*rows, *study.can_hold]):
        row = rows.get(name, {"parameter": name, "value": "", "standard error": ""})
        cells = [row["parameter"], cell(row["value"]), row["standard error"]]
        found.append({"name": name, "cells": cells} | (_entry(study, name) if name in study.can_hold else {}))
    return found


def _entry(study: Study, name: str) -> Record:
    """The unit in which a held value is typed, and its `factor` from kPa. It must not depend on another parameter."""
    model = study.model
    declared: Any = next((parameter for parameter in model.declared if parameter.name == name), None) if model else None
    if model is None or declared is None:
        return {"factor": 1, "unit": ""}
    if callable(declared.power) or name in model.not_convertible(study.choices.unit):
        return {"factor": 1, "unit": "for suction in kPa"}
    ones = dict.fromkeys(model.names, 1.0)
    converted = model.converted(ones, study.choices.unit)
    return {"factor": converted["parameters"][name], "unit": converted["parameter_units"].get(name, "")}
