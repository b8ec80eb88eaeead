"""A result describes itself once. The terminal, tables, Excel, the report and the page are all drawn from that."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

from .._core import omissions
from .._core.results import Failure
from .._core.types import Record
from .._messages.message import PYTHON, Reader, as_record, worded
from .chart import Chart
from .quantities import Quantities, Quantity, Units
from .records import dataframe
from .storage import Storable
from .tables import cell, columns, preformatted

if TYPE_CHECKING:
    import pandas

Row = Sequence[Quantity]


class Table(NamedTuple):
    rows: Sequence[Row]
    """Each quantity stands under its heading. One whose key is "error" runs on to the end of its row."""
    role: Literal["", "parameters", "models"] = ""
    """The page lets a user hold parameters, and or choose a model."""
    in_lines: Sequence[str] = ()
    """What a terminal prints in its place, where that is shorter."""


class Answer(NamedTuple):
    """The line that gives the air-entry value. The page has its own headline for that."""

    text: str


class Background(NamedTuple):
    """What is the same for every sample, such as a glossary. The terminal leaves it out, and a report has it once."""

    text: str
    is_reference: bool = False
    """Whether it only names a source, and is no part of the paragraph on the method."""


Block = str | Table | Answer | Background


class Describable(ABC):
    """What users hold. It says what it has in `_quantities`, and how that is set out in the hooks below it."""

    @abstractmethod
    def _quantities(self, units: Units) -> Iterable[Quantity]:
        """In the order of its record, with its `warnings` and any `remarks`."""

    @abstractmethod
    def _layout(self, own: Quantities, units: Units) -> Iterable[Block]:
        """The result at length, without its messages."""

    @abstractmethod
    def _charts(self, units: Units) -> Sequence[Chart]: ...

    def _row(self, own: Quantities) -> Row:
        """The result in a table of many samples. It is empty for one that takes more than a row."""
        return ()

    def _records(self, own: Quantities, units: Units) -> Sequence[Quantities]:
        """What it adds to a table of records."""
        return [own]

    def _description(self, units: Units) -> "Description":
        return Description(
            Quantities(self._quantities(units)),
            layout=lambda own: self._layout(own, units),
            make_charts=lambda: self._charts(units),
            make_row=self._row,
            make_records=lambda own: self._records(own, units),
        )

    def to_dict(self, unit: str = "kPa") -> Record:
        """The result as plain data.

        Args:
            unit: For every suction and parameter. With "pF", parameters are in cm.

        Returns:
            The record that its command prints with `--json`.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> result.to_dict("cm")["parameter_units"]
            {'alpha': '1/cm'}
        """
        return record(Quantities(self._quantities(Units(unit))))

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        """The result as a table. It needs pandas.

        Args:
            unit: For every suction and parameter.

        Returns:
            The rows that `--out` writes: one, or for a comparison one for each model.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> "alpha (1/cm)" in result.to_dataframe("cm")
            True
        """
        return dataframe(describe(self, Units(unit)).records())

    def __repr__(self) -> str:
        description = describe(self, Units())
        messages = (f"{level}: {text}" for level in ("remark", "warning") for text in description.messages(level))
        return "\n".join([text_of([description], as_rows=False), *messages])

    def _repr_html_(self) -> str:
        return preformatted(repr(self))


class Described(Describable, Storable):
    """A result, which can be saved too."""


@dataclass(frozen=True)
class Description:
    """Whatever costs time is a function, so that it is made only if it is asked for."""

    quantities: Quantities
    layout: Callable[[Quantities], Iterable[Block]] = lambda own: ()
    make_charts: Callable[[], Sequence[Chart]] = tuple
    make_row: Callable[[Quantities], Row] = lambda own: ()
    make_records: Callable[[Quantities], Sequence[Quantities]] = lambda own: [own]
    sample: Hashable = None
    """The name under which it is listed among others."""

    @property
    def error(self) -> str | None:
        return self.quantities.error.value if "error" in self.quantities else None

    @property
    def equation(self) -> str:
        """That of its parameters, if it shows any."""
        return self.quantities.equation.in_full if "equation" in self.quantities else ""

    def adding(self, *quantities: Quantity) -> Self:
        """One whose key is already there takes its place."""
        return replace(self, quantities=Quantities([*self.quantities, *quantities]))

    def messages(self, level: str) -> list[str]:
        """Each "warning" or "remark"."""
        return _messages(self.quantities, level)

    def blocks(self) -> list[Block]:
        standing_alone = (own for own in self.quantities if own.stands_alone and own.value is not None)
        alone = [f"{own.label} {own} {own.unit}".rstrip() for own in standing_alone]
        blocks = list(self.layout(self.quantities))
        tables = (place for place, block in enumerate(blocks) if isinstance(block, Table) and not block.in_lines)
        first_table = next(tables, len(blocks))
        return [*blocks[:first_table], *alone, *blocks[first_table:]]

    def row(self) -> Row:
        name = Quantity("sample", self.sample, "sample")
        if self.error is not None:
            return [name, self.quantities.error]
        if not (cells := self.make_row(self.quantities)):
            return ()
        return [name, *cells, Quantity("warnings", len(self.messages("warning")), "warnings")]

    def charts(self) -> Sequence[Chart]:
        """The first shows the points that were left out."""
        charts = self.make_charts()
        omitted = omissions.points_in([*self.messages("remark"), *self.messages("warning")])
        if charts and omitted:
            charts[0].show_omitted(omitted)
        for chart in charts:
            chart.title = self.sample if chart.title is None else chart.title
        return charts

    def records(self, reader: Reader = PYTHON) -> list[Record]:
        named = {} if self.sample is None else {"sample": self.sample}
        return [named | record(own, reader) for own in self.make_records(self.quantities)]

    def text(self, reader: Reader = PYTHON) -> str:
        """As a terminal shows it. A result that does not know its sample's name is given it in front."""
        if self.error is not None:
            return f"sample {cell(self.sample)} failed: {worded(self.error, reader)}"
        is_nameless = self.sample is not None and "sample" not in self.quantities
        lines = [f"sample {cell(self.sample)}"] if is_nameless else []
        for block in self.blocks():
            if isinstance(block, str | Answer):
                lines.append(block if isinstance(block, str) else block.text)
            elif isinstance(block, Table):
                lines += block.in_lines or [table_text(block.rows, reader)]
        return "\n".join(lines)


def describe(outcome: Describable | Failure, units: Units, sample: Hashable = None) -> Description:
    if isinstance(outcome, Failure):
        return Description(of_failure(outcome), sample=outcome.sample if sample is None else sample)
    return replace(outcome._description(units), sample=sample)  # noqa: SLF001


def text_of(samples: Sequence[Description], as_rows: bool, reader: Reader = PYTHON) -> str:
    """One after another, or in one table where that is wanted and each fits in a row. Equations come last."""
    if as_rows and all(rows := [sample.row() for sample in samples]):
        texts = [table_text(rows, reader)]
    else:
        texts = [sample.text(reader) for sample in samples]
    return "\n\n".join(filter(None, [*texts, *equations_of(samples)]))


def equations_of(samples: Iterable[Description]) -> list[str]:
    """Each once."""
    return list(dict.fromkeys(sample.equation for sample in samples if sample.equation))


def of_failure(failure: Failure) -> Quantities:
    model = Quantity("model", failure.model, "model", is_recorded=bool(failure.model))
    return Quantities([Quantity("sample", failure.sample), model, Quantity("error", failure.error, "error")])


def further(own: Quantities) -> list[Quantity]:
    """The columns of the quantities that stand alone."""
    alone = [quantity for quantity in own if quantity.stands_alone]
    parts = (quantity.value if isinstance(quantity.value, Quantities) else [quantity] for quantity in alone)
    return [part for group in parts for part in group if part.label and part.value is not None]


def record(own: Quantities, reader: Reader = PYTHON) -> Record:
    """`messages` has the kind and the values of each sentence among the warnings, the remarks and the error."""
    levels = ("error", "warning", "remark")
    messages = [as_record(level, text, reader) for level in levels for text in _messages(own, level)]
    return own.record(reader) | {"messages": messages}


def table_text(rows: Sequence[Row], reader: Reader = PYTHON) -> str:
    headings, cells = grid(rows, reader)
    cells = [["  ".join(line)] if _has_failed(row) else line for row, line in zip(rows, cells, strict=True)]
    return columns(headings, cells, on_the_left=headings_of_words(rows))


def headings_of_words(rows: Sequence[Row]) -> set[str]:
    """Those columns are aligned to the left, and numbers to the right."""
    return {own.heading for row in rows for own in row if isinstance(own.value, str | list | bool)}


def grid(rows: Sequence[Row], reader: Reader, in_full: bool = False) -> tuple[list[str], list[list[str]]]:
    """The headings, and the cells under them. A row that failed is short, and ends with why."""
    ordered = sorted(rows, key=_has_failed)
    headings = list(dict.fromkeys(own.heading for row in ordered for own in row if own.key != "error"))
    lines = []
    for row in rows:
        texts = {own.heading: (in_full and own.in_full) or f"{own}" for own in row if own.key != "error"}
        if _has_failed(row):
            lines.append([*texts.values(), f"failed: {cell(worded(row[-1].value, reader))}"])
        else:
            lines.append([texts.get(heading, "") for heading in headings])
    return headings, lines


def _has_failed(row: Row) -> bool:
    return row[-1].key == "error"


def _messages(own: Quantities, level: str) -> list[str]:
    if level == "error":
        return [own.error.value] if "error" in own else []
    return getattr(own, f"{level}s").value if f"{level}s" in own else []
