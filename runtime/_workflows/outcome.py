"""What every workflow on measured curves ends with, and the files that are made from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from .._core import omissions
from .._core.types import Record
from .._documents import figure, report, workbook
from .._documents.details import Details
from .._documents.dossier import RECIPIENT, Dossier
from .._messages.message import Message, Reader, placed
from .._output import files, pictures, storage
from .._output.chart import Chart
from .._output.description import Description, describe, text_of
from .._output.quantities import Units
from .destinations import write
from .job import Inputs
from .listener import Listener


@dataclass(frozen=True)
class Outcome:
    title: str
    results: Mapping[Any, Any]
    """By sample: a result, or a Failure."""
    samples: Sequence[Description]
    inputs: Inputs
    as_rows: bool = False
    """Whether several samples are printed as one table."""
    plotted: Sequence[Description] | None = None
    """Those that a plot shows, where that is not all of them."""
    units: Units = field(default_factory=Units)
    details: Details = field(default_factory=Details)
    style: figure.Style = field(default_factory=figure.Style)

    @classmethod
    def of(cls, title: str, results: Mapping[Any, Any], inputs: Inputs, units: Units) -> Self:
        for name, result in results.items() if inputs.ledgers else ():
            omissions.record(result, inputs.omitted(name), inputs.remarks(name))
        samples = [describe(result, units, name) for name, result in results.items()]
        return cls(title, results, samples, inputs, units=units)

    def dossier(self, reader: Reader) -> Dossier:
        samples = [
            (sample, self.results.get(sample.sample), self.inputs.ledgers_of(str(sample.sample)))
            for sample in self.samples
        ]
        notes = [*self.inputs.data.notes, *self.inputs.data.warnings]
        return Dossier(self.title, samples, notes, self.details, self.units, reader)

    def records(self, reader: Reader) -> list[Record]:
        return [record for sample in (*self.samples, *self.inputs.unreadable) for record in sample.records(reader)]

    def text(self, reader: Reader) -> str:
        return text_of(self.samples, self.as_rows and len(self.samples) > 1, reader)

    def messages(self, level: str, most: int) -> list[Message]:
        """Each "warning" or "remark", after its sample. Of more than `most`, those that are alike are counted."""
        found = [placed(text, str(sample.sample)) for sample in self.samples for text in sample.messages(level)]
        alike: dict[tuple[Any, ...], list[Message]] = {}
        for message in found:
            alike.setdefault(_apart_from_numbers(message), []).append(message)
        if len(found) <= most or len(alike) == len(found):
            return found
        counted = [
            Message("and_likewise", first=first, more=len(rest)) if rest else first for first, *rest in alike.values()
        ]
        return [*counted, Message("listed_elsewhere", level=level)]

    def charts(self) -> list[Sequence[Chart]]:
        return [charts for sample in self.plotted or self.samples if (charts := sample.charts())]

    def content(self, what: str, suffix: str, listener: Listener) -> bytes | None:
        """That of the file which the option `what` asks for, or None where there is nothing to plot."""
        match what:
            case "save":
                return storage.dumps(self.results, single=False).encode()
            case "report":
                return report.page(self.dossier(RECIPIENT)).encode()
            case "workbook":
                return workbook.file(self.dossier(RECIPIENT), self.records(listener.reader))
            case "figure":
                return self._figure(suffix, listener)
            case "out":
                return files.table_file(self.records(listener.reader), suffix)
        if not (charts := self.charts()):
            listener.warn(Message("nothing_to_plot"))
            return None
        if suffix != ".pdf" and len(charts) > pictures.MOST_SAMPLES:
            listener.warn(Message("plot_shows_first", count=pictures.MOST_SAMPLES))
        return pictures.picture(charts, suffix)

    def _figure(self, suffix: str, listener: Listener) -> bytes | None:
        entries = self.dossier(listener.reader).entries
        if sum(len(entry.curves) for entry in entries) > figure.MOST_CURVES:
            listener.warn(Message("figure_shows_first", count=figure.MOST_CURVES))
        if (content := figure.file(entries, self.units, self.style, suffix)) is None:
            listener.warn(Message("nothing_to_plot"))
        return content

    def write(self, destinations: Mapping[str, Path], listener: Listener) -> None:
        for what, path in destinations.items():
            if (content := self.content(what, path.suffix.lower(), listener)) is not None:
                write(path, content, listener)


def _apart_from_numbers(message: Message) -> tuple[Any, ...]:
    names = [str(value) for key, value in message.values.items() if key != "place" and _is_naming(value)]
    within_sample = getattr(message.values["place"], "values", {}).get("inner")  # such as a branch
    return message.kind, within_sample, *names


def _is_naming(value: Any) -> bool:
    """Whether it is a name, such as a parameter's, or a list of them."""
    return all(map(_is_naming, value)) if isinstance(value, list) else type(value) is str
