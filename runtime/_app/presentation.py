"""An outcome as the page shows it. Its numbers are already text."""

from collections.abc import Sequence
from typing import Any

from .._core.omissions import points_of
from .._core.types import Record
from .._documents import figure, verdict
from .._documents.dossier import Dossier, Entry
from .._messages.message import Message, as_message, placed
from .._output.description import Answer, Background, Description, Row, Table, equations_of, grid, headings_of_words
from .._output.quantities import Quantity
from .._output.tables import sentence
from .._workflows.outcome import Outcome
from . import plots, wording
from .analysis import Analysis
from .wording import PAGE, WORDS, Page

_MOST_CHARTS = 6  # which fill about three screens
_MOST_ROWS = 2000  # which a browser still lays out at once
_MOST_ALIKE = 50  # messages that are listed under the first of their kind
_FIRST_OVERLAID = 8


def of(analysis: Analysis, outcome: Outcome, reader: Page) -> Record:
    dossier = outcome.dossier(reader)
    first, *others = dossier.entries
    if first.description.error is not None and not others:
        return {"error": wording.shown("error", first.description.error), "parameters": _parameters(analysis, ())}
    if not others:
        return _of_one(analysis, first, reader)
    found = {
        "doubts": _doubts(dossier.entries, reader),
        "parameters": _parameters(analysis, ()),
        "equations": equations_of(outcome.samples),
    }
    if analysis.command in ("area", "hysteresis"):  # whose samples make one story
        return found | _side_by_side(outcome)
    return found | _overview(dossier, analysis.choices.overlay)


def _of_one(analysis: Analysis, entry: Entry, reader: Page) -> Record:
    description, of_model = entry.description, entry.parameters
    blocks = description.blocks()
    tables = [block for block in of_model.blocks() if isinstance(block, Table) and block.role == "parameters"]
    is_borrowed = not description.equation and "model" in of_model.quantities
    shows_table = analysis.holds_parameters or is_borrowed
    charts = description.charts()[:_MOST_CHARTS]
    has_switches = not analysis.is_saved and len(entry.ledgers) == 1
    return {
        "headline": _headline(entry),
        "doubts": _doubts([entry], reader),
        "figures": [plots.of(chart, has_switches and chart.shows_water) for chart in charts],
        "aliases": _aliases(entry),
        "details": _details([own for own in blocks if not (shows_table and own in tables)]),
        "equations": equations_of([of_model]),
        "background": _background([*blocks, *of_model.blocks()]),
        "parameters": _parameters(analysis, tables[0].rows if tables and shows_table else ()),
        "parameters_of": f"The model that fits best is {of_model.quantities.model.in_full}." if is_borrowed else "",
    }


def _side_by_side(outcome: Outcome) -> Record:
    charts = [chart for own in outcome.charts() for chart in own]
    blocks = [block for sample in outcome.samples for block in _named_blocks(sample)]
    if len(charts) > _MOST_CHARTS:
        blocks.append(f"the first {_MOST_CHARTS} plots are shown, and the report has all")
    figures = list(map(plots.of, charts[:_MOST_CHARTS]))
    return {"figures": figures, "details": _details(blocks), "background": _background(blocks)}


def _overview(dossier: Dossier, overlay: Sequence[str] | None) -> Record:
    entries = dossier.entries[:_MOST_ROWS]
    drawn = entries[:_FIRST_OVERLAID] if overlay is None else [own for own in entries if own.name in overlay]
    chart = figure.overlay(drawn, dossier.units)
    rows = [entry.row(is_wide=True) for entry in entries]
    headings, cells = grid(rows, PAGE, in_full=True)
    orders = [{quantity.heading: _order(quantity) for quantity in row} for row in rows]
    notes = ["a * marks a value that rests on the curve beyond the measured suctions"] * any(
        "*" in cell for row in cells for cell in row[1:]
    )
    notes += ["the Excel workbook has the other samples"] * (len(dossier.entries) > _MOST_ROWS)
    notes += [f"the plot has room for {figure.MOST_CURVES} curves"] * (len(drawn) > figure.MOST_CURVES)
    return {
        "figures": [plots.of(chart)] if chart else [],
        "details": _details(notes),
        "overview": {
            "headings": list(map(_capitalised, headings)),
            "rows": [
                {"name": entry.name, "cells": own, "order": [order.get(heading) for heading in headings]}
                for entry, own, order in zip(entries, cells, orders, strict=True)
            ],
            "drawn": [entry.name for entry in drawn],
        },
    }


def _order(quantity: Quantity) -> Any:
    """By which a column is sorted. An interval goes by its lower end."""
    value = quantity.value[0] if isinstance(quantity.value, list) else quantity.value
    return value if isinstance(value, int | float) else f"{quantity}"


def _headline(entry: Entry) -> Record | None:
    if (found := entry.verdict) is None:
        return None
    own = entry.description.quantities
    return {
        "value": f"{own.air_entry_value:3}",
        "unit": own.unit.value,
        "interval": f"{own.air_entry_interval}",
        "basis": own.basis.value if "basis" in own else "",
        "verdict": {
            "word": found.word,
            "title": found.title,
            "reason": sentence(found.reason),
            "next_step": sentence(found.next_step),
        },
    }


def _doubts(entries: Sequence[Entry], reader: Page) -> list[Record]:
    """Each kind once, with the others of that kind under it. One that leads a verdict is not said again."""
    alike: dict[tuple[str, str], list[Message]] = {}
    for level in ("warning", "remark"):
        for entry in entries:
            for message in map(as_message, entry.description.messages(level)):
                if len(entries) > 1:
                    alike.setdefault((level, message.kind), []).append(placed(message, entry.name))
                elif not (entry.verdict and entry.verdict.warning == message):
                    alike.setdefault((level, message.kind), []).append(message)
    groups = [(level, messages) for (level, _), messages in alike.items()]
    groups.sort(key=lambda group: verdict.gravity(group[1][0]))
    if len(entries) == 1:  # of one sample, two of a kind are mostly about different things
        groups = [(level, own) for level, messages in groups for own in _apart_if_few(messages)]
    return [
        wording.shown(level, first, reader)
        | {"alike": [wording.shown(level, other, reader)["text"] for other in rest[:_MOST_ALIKE]], "count": len(rest)}
        for level, (first, *rest) in groups
    ]


def _apart_if_few(messages: list[Message]) -> list[list[Message]]:
    return [messages] if len(messages) > 2 else [[message] for message in messages]


def _aliases(entry: Entry) -> dict[str, str]:
    """For converted readings: the name of each point in the plot, and that by which the user knows it."""
    converted = [own for own in entry.ledgers.values() if own.sample is not own.unconverted]
    pairs = (zip(points_of(own.sample), points_of(own.unconverted), strict=True) for own in converted)
    return {str(plotted): str(known) for own in pairs for plotted, known in own}


def _named_blocks(sample: Description) -> list[Any]:
    if sample.error is not None:
        return [{"heading": str(sample.sample)}, wording.shown("error", sample.error)["text"]]
    blocks = [block.text if isinstance(block, Answer) else block for block in sample.blocks()]
    return [{"heading": str(sample.sample)}, *blocks] if blocks else []


def _details(blocks: Sequence[Any]) -> list[Record]:
    """Sentences, tables and headings."""
    found = []
    for block in blocks:
        if isinstance(block, Table):
            found.append(_table(block))
        elif isinstance(block, dict):
            found.append(block)
        elif isinstance(block, str) and block:
            found.append({"text": sentence(block)})
    return found


def _background(blocks: Sequence[Any]) -> list[str]:
    return list(dict.fromkeys(sentence(block.text) for block in blocks if isinstance(block, Background)))


def _table(table: Table) -> Record:
    """In a table of models, the first cell of a row chooses its model."""
    headings, rows = grid(table.rows, PAGE, in_full=True)
    words = headings_of_words(table.rows)
    found = {
        "headings": list(map(_capitalised, headings)),
        "rows": rows,
        "of_words": [own in words for own in headings],
    }
    if table.role == "models":
        found |= {"caption": WORDS["captions"]["models"], "keys": [row[0].value for row in table.rows]}
    return found


def _capitalised(heading: str) -> str:
    """But for a symbol, such as a parameter's name."""
    first = heading.partition(" ")[0]
    return heading if first in WORDS["symbols"] or len(first) < 2 or "_" in first else heading[0].upper() + heading[1:]


def _parameters(analysis: Analysis, rows: Sequence[Row]) -> list[Record]:
    """Also where there is no fit, so that a value which spoilt it can be let go."""
    cells = {row[0].key: [*(f"{quantity}" for quantity in row), ""][:3] for row in rows}
    cells |= {name: [name] for name in analysis.can_hold if name not in cells}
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
