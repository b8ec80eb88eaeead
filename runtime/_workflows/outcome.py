"""What every workflow on measured curves ends with, and the files that are made from it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._core.errors import FitError
from .._core.results import Failure
from .._core.types import Record
from .._messages.message import PYTHON, Reader, worded
from .._output import files, pictures, plots, sheet, storage
from .._output.pictures import Drawing
from .._output.presentable import Presentable
from .._output.sheet import Section
from .._output.tables import cell
from .destinations import Destinations, write
from .job import Inputs
from .listener import Listener

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Panel = Callable[[Any, "Axes"], "Axes"]
"""Draws one view of a result."""

_MOST_WARNINGS = 25  # about a screenful; more are summed up by kind
_NUMBER = re.compile(r"(?<![\w.])-?\d[\d.e+-]*")


@dataclass(frozen=True)
class Outcome:
    """Whatever costs time is a function, so that it is made only if it is asked for."""

    results: Mapping[Any, Any]
    """By sample: a result, or why there is none."""
    records: list[Record]
    text: Callable[[], str]
    drawings: Sequence[Drawing]
    unreadable: list[Record]
    report: Callable[[], str]
    saved: Callable[[], str]
    messages_of: list[Record] | None = None
    """The records whose warnings and remarks are shown, where that is not all of them."""

    @property
    def all_records(self) -> list[Record]:
        return self.records + self.unreadable

    @property
    def samples(self) -> set[Any]:
        return {record["sample"] for record in self.records}

    @property
    def failed_samples(self) -> set[Any]:
        """In a comparison, a sample has failed only if every model has."""
        return self.samples - {record["sample"] for record in self.records if "error" not in record}

    def messages(self, kind: str, most: int = _MOST_WARNINGS, reader: Reader = PYTHON) -> list[str]:
        """A line for each "warning" or "remark". Of many, those that differ only in their numbers are counted."""
        records = self.records if self.messages_of is None else self.messages_of
        found = [
            (record["sample"], worded(message, reader)) for record in records for message in record.get(f"{kind}s", ())
        ]
        if len(found) <= most:
            return [f"{kind}: {owner}: {message}" for owner, message in found]

        kinds: dict[str, list[str]] = {}
        for owner, message in found:
            kinds.setdefault(_NUMBER.sub("", message), []).append(f"{kind}: {owner}: {message}")
        lines = [first + (f" (and likewise {len(rest)} more)" if rest else "") for first, *rest in kinds.values()]
        return [*lines, f"--json and --out list every {kind}"] if len(lines) < len(found) else lines

    def write(self, destinations: Destinations, listener: Listener) -> None:
        if destinations.save:
            write(destinations.save, self.saved(), listener)
        if destinations.report:
            write(destinations.report, self.report(), listener)
        if destinations.out:
            write(destinations.out, files.table_file(self.all_records, destinations.out.suffix.lower()), listener)
        if destinations.plot:
            self._write_plot(destinations.plot, listener)

    def _write_plot(self, path: Path, listener: Listener) -> None:
        if self.drawings:
            write(path, self.picture(path.suffix.lower(), listener), listener)
        else:
            listener.say("warning: there is nothing to plot")

    def picture(self, suffix: str, listener: Listener) -> bytes:
        most = pictures.MOST_DRAWINGS
        if suffix != ".pdf" and len(self.drawings) > most:
            listener.say(f"warning: the plot shows the first {most} samples; use a .pdf for all, or --only")
        return pictures.picture(self.drawings, suffix)


def of_method(
    title: str, results: Mapping[str, Presentable | FitError], unit: str, inputs: Inputs, *more_panels: Panel
) -> Outcome:
    """From a method's result for each sample. Each is drawn by its `plot`, and by any more panels."""
    inputs.record_omissions(results)
    sections = partial(sections_of, results, unit, inputs, *more_panels)

    def text() -> str:
        return "\n\n".join(f"sample {cell(name)}{_body(result, unit)}" for name, result in results.items())

    return Outcome(
        results=results,
        records=[
            {"sample": name} | ({"error": str(result)} if isinstance(result, FitError) else result.to_dict(unit))
            for name, result in results.items()
        ],
        text=text,
        drawings=[drawing for name in results if (drawing := _drawing(name, results[name], unit, inputs, more_panels))],
        unreadable=inputs.unreadable,
        report=lambda: sheet.page(title, sections(), inputs.notes),
        saved=partial(saved, results),
    )


def sections_of(
    results: Mapping[str, Presentable | FitError], unit: str, inputs: Inputs, *more_panels: Panel
) -> list[Section]:
    return [
        Section(
            name,
            _body(result, unit).strip(),
            _drawing(name, result, unit, inputs, more_panels),
            getattr(result, "warnings", ()),
        )
        for name, result in results.items()
    ]


def saved(results: Mapping[str, Presentable | FitError]) -> str:
    outcomes = {
        name: Failure(name, "", str(result)) if isinstance(result, FitError) else result
        for name, result in results.items()
    }
    return storage.dumps(outcomes, single=False)


def _body(result: Presentable | FitError, unit: str) -> str:
    return f" failed: {result}" if isinstance(result, FitError) else f"\n{result._describe(unit)}"


def _drawing(name: str, result: Any, unit: str, inputs: Inputs, more_panels: Sequence[Panel]) -> Drawing:
    def draw(panel: Panel, ax: "Axes") -> None:
        plots.set_title(panel(result, ax), name)

    panels: list[Panel] = [lambda result, ax: result.plot(ax, unit), *more_panels]
    drawing = [] if isinstance(result, FitError) else [partial(draw, panel) for panel in panels]
    return inputs.with_omissions(name, drawing, unit)
