"""A report that a laboratory can issue: one offline HTML file, which prints on A4 and on Letter."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple
from xml.etree.ElementTree import tostring

from .._core.version import VERSION
from .._messages.message import as_message, worded
from .._output import svg
from .._output.chart import WATER_LABELS
from .._output.description import Answer, Background, Block, Row, Table, grid, headings_of_words
from .._output.quantities import Quantity
from .._output.tables import sentence
from .._retention.verdict import Comparison
from .details import OF_PROJECT, OF_SAMPLE
from .dossier import MOST_WITH_PROPERTIES, Dossier, Entry, Reading

_MOST_LISTED = 1000  # readings; of more, every second or third is listed
_ROWS_OF_A_COLUMN, _COLUMNS = 30, 3  # of the table of readings, which fill the width of a page
_AMONG_THE_CHANGES = ("omitted", "corrected", "added", "one_branch_used")  # remarks that their table has already


class Section(NamedTuple):
    entry: Entry
    blocks: list[Block]
    of_best_fit: list[Block]
    of_properties: list[Block]
    data: list[list[Row]]
    """In parts that stand side by side."""
    data_caption: str
    changes: list[Row]
    remarks: list[str]


def page(dossier: Dossier) -> str:
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(str(__package__), ""),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "worded": partial(worded, reader=dossier.reader),
        "sentence": sentence,
        "of_words": headings_of_words,
        "grid": partial(grid, reader=dossier.reader, in_full=True),
        "figure": lambda chart: tostring(svg.figure(chart), encoding="unicode", method="html"),
    }
    environment.tests |= {"answer": lambda own: isinstance(own, Answer), "table": lambda own: isinstance(own, Table)}
    sections = list(map(_section, dossier.entries))
    of_method = [block for own in sections for block in (*own.blocks, *own.of_best_fit, *own.of_properties)]
    return environment.get_template("report.html.jinja").render(
        dossier=dossier,
        overview=[(number, row) for number, entry in enumerate(dossier.entries, 1) if len(row := entry.row()) > 1],
        sections=sections,
        background=dict.fromkeys(block for block in of_method if isinstance(block, Background)),
        of_project=OF_PROJECT,
        of_sample=OF_SAMPLE,
        most_with_properties=MOST_WITH_PROPERTIES,
        version=VERSION,
    )


def _section(entry: Entry) -> Section:
    readings = list(entry.readings())
    step = len(readings) // _MOST_LISTED + 1
    rows = [_row(entry, reading) for reading in readings[::step]]
    length = min(_ROWS_OF_A_COLUMN, max(math.ceil(len(rows) / _COLUMNS), 1))
    kinds = dict.fromkeys(WATER_LABELS[own.sample.kind or "volumetric"] for own in entry.ledgers.values())
    remarks, has_changes = entry.description.messages("remark"), any(reading.note for reading in readings)
    thinned = f" One reading in {step} is listed." if step > 1 else ""
    return Section(
        entry,
        entry.description.blocks(),
        list(_of_best_fit(entry)),
        entry.properties.blocks() if entry.properties else [],
        [rows[start : start + length] for start in range(0, len(rows), length)],
        f"{', '.join(kinds)}.{thinned}",
        [[*_row(entry, own)[:-1], Quantity("note", own.note, "What was done")] for own in readings if own.note],
        [own for own in remarks if not (has_changes and as_message(own).kind in _AMONG_THE_CHANGES)],
    )


def _of_best_fit(entry: Entry) -> Iterator[Block]:
    """For a result that has no parameters of its own, though its reader will want an equation."""
    if entry.parameters.equation and not entry.description.equation:
        own = entry.parameters.quantities
        best = "the model that fits best" if isinstance(entry.result, Comparison) else "the fitted model"
        value = f"{own.air_entry_value:3} {own.unit}"
        yield f"{best} is {own.model.in_full}; by itself it gives an air-entry value of {value}"
        for block in entry.parameters.blocks():
            if isinstance(block, Background) or (isinstance(block, Table) and block.role == "parameters"):
                yield block


def _row(entry: Entry, reading: Reading) -> Row:
    cells: list[Any] = [Quantity("sample", reading.sample, "Sample")] if len(entry.ledgers) > 1 else []
    mark = "" if reading.is_used else "×"
    return [
        *cells,
        entry.dossier.units.of_suction("suction", reading.suction, "Suction"),
        *(Quantity(name, value, name) for name, value in reading.measured.items()),
        Quantity("water", reading.water, "Measured", show=lambda value: f"{mark} {value:.4g}".strip()),
        Quantity("fitted", reading.fitted, "Fitted"),
    ]
