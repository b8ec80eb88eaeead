"""The descriptions of an outcome as the page shows them. Their numbers are already text."""

import math
from collections.abc import Sequence
from typing import Any

from .._core.evidence import WIDEST
from .._core.types import Record
from .._output import svg
from .._output.description import Answer, Background, Description, Row, Table, equations_of, grid
from .._output.quantities import Quantities
from .._workflows.outcome import Outcome
from . import wording
from .analysis import Analysis
from .wording import PAGE, WORDS

_MOST_CHARTS = 6  # which fill about three screens
_MOST_ROWS = 2000  # which a browser still lays out at once


def of(analysis: Analysis, outcome: Outcome) -> Record:
    first, *others = outcome.samples
    if first.error is not None and not others:
        return {"error": wording.shown("error", first.error), "parameters": _parameters(analysis, ())}
    if analysis.choices.sample is None and analysis.holds_parameters:
        rows = [sample.row() for sample in outcome.samples[:_MOST_ROWS]]
        more = ["The Excel table has the rest."] if len(outcome.samples) > _MOST_ROWS else []
        details = [_table(Table(rows, "samples")), *more]
        return {"details": details, "equations": equations_of(outcome.samples), "parameters": _parameters(analysis, ())}

    charts = [chart for own in outcome.charts() for chart in own]
    blocks = [block for sample in outcome.samples for block in _blocks(sample, is_named=bool(others))]
    tables = [block for block in blocks if isinstance(block, Table)]
    # A fit's few lines stand beside its plot. A method's go with its tables, under the plots.
    beside = [block for block in blocks if isinstance(block, str) and analysis.holds_parameters]
    if len(charts) > _MOST_CHARTS:
        beside.append(f"The first {_MOST_CHARTS} plots are shown. The PDF and the report have all.")
    return {
        "headline": None if others else _headline(first.quantities),
        "figures": [svg.as_lists(svg.figure(chart, analysis.holds_parameters)) for chart in charts[:_MOST_CHARTS]],
        "quality": beside,
        "details": [
            _table(block) if isinstance(block, Table) else block for block in blocks if _is_detail(block, beside)
        ],
        "equations": equations_of(outcome.samples),
        "background": list(dict.fromkeys(block.text for block in blocks if isinstance(block, Background))),
        "parameters": _parameters(analysis, next((table.rows for table in tables if table.role == "parameters"), ())),
    }


def _blocks(sample: Description, is_named: bool) -> list[Any]:
    if sample.error is not None:
        return [sample.text(PAGE)]
    blocks = sample.blocks()
    if not (is_named and blocks):
        return blocks
    # Several samples have no headline, so each keeps its own line with the answer.
    return [f"sample {sample.sample}", *(block.text if isinstance(block, Answer) else block for block in blocks)]


def _is_detail(block: Any, beside: list[str]) -> bool:
    if isinstance(block, Table):
        return block.role not in ("parameters", "data")
    return isinstance(block, str) and block not in beside


def _headline(own: Quantities) -> Record | None:
    if "air_entry_value" not in own or own.air_entry_value.value is None or math.isnan(own.air_entry_value.value):
        return None
    shown = {"value": f"{own.air_entry_value:3}", "unit": own.unit.value, "interval": f"{own.air_entry_interval}"}
    if "support" in own:
        advice = "" if own.next_suction.value is None else f"{own.next_suction}"
        meaning = WORDS["support"][own.support.value].format_map(WIDEST)
        shown["support"] = {"word": own.support.value, "meaning": meaning, "advice": advice}
    return shown | {"basis": own.basis.value}


def _table(table: Table) -> Record:
    """The first cell of a row chooses its model or its sample."""
    headings, rows = grid(table.rows, PAGE, in_full=True)
    choice = {"caption": caption, "chooses": table.role} if (caption := WORDS["captions"].get(table.role)) else {}
    return {"headings": headings, "rows": rows, "keys": [row[0].value for row in table.rows], **choice}


def _parameters(analysis: Analysis, rows: Sequence[Row]) -> list[Record]:
    """Also where there is no fit, so that a value which spoilt it can be let go."""
    cells = {row[0].key: [f"{quantity}" for quantity in row] for row in rows}
    cells |= {name: [name, "", ""] for name in analysis.can_hold if name not in cells}
    return [
        {"name": name, "cells": own} | (_entry(analysis, name) if name in analysis.can_hold else {})
        for name, own in cells.items()
    ]


def _entry(analysis: Analysis, name: str) -> Record:
    """The unit in which a held value is typed, and its `factor` from kPa. It must not depend on another parameter."""
    model = analysis.model
    declared: Any = next((parameter for parameter in model.declared if parameter.name == name), None) if model else None
    if model is None or declared is None:
        return {"factor": 1, "unit": ""}
    if callable(declared.power) or name in model.not_convertible(analysis.choices.unit):
        return {"factor": 1, "unit": "for suction in kPa"}
    ones = dict.fromkeys(model.names, 1.0)
    converted = model.converted(ones, analysis.choices.unit)
    return {"factor": converted["parameters"][name], "unit": converted["parameter_units"].get(name, "")}
