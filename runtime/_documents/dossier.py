"""All that is known of each sample, from which a report, a workbook, a figure or the page takes what it shows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import InputError
from .._core.inverse import Invertible
from .._core.ledger import Ledger
from .._core.samples import Sample
from .._core.types import Array
from .._messages.message import Message, Reader
from .._output.description import Description, Row, describe
from .._output.quantities import Quantity, Units, digits
from .._properties.table import properties
from .._retention.results import FitResult
from .._retention.verdict import Comparison, points_of
from ..area import Area
from ..hysteresis import Hysteresis
from ..shrinkage import Shrinkage
from . import verdict
from .details import Details

MOST_WITH_PROPERTIES = 100  # samples, which take about half a minute
KEY_PROPERTIES = ("field_capacity", "wilting_point", "available_water")


class _Recipient(Reader):
    """Whoever is sent a document has no options to set, so a remedy that needs one is left out."""

    def has(self, name: str) -> bool:
        return False

    def option(self, name: str, value: str) -> str:
        return f"the {name.replace('_', ' ')}"

    def command(self, name: str, value: str) -> str:
        return f"airentry's method “{name}”"


RECIPIENT = _Recipient("document")


class Curve(NamedTuple):
    label: str
    readings: Sample
    predict: Callable[[Array], Array] | None
    """None for a family of curves."""


class Reading(NamedTuple):
    sample: str
    suction: float
    water: float
    fitted: float
    measured: Mapping[str, float]
    """What else was read with it, for a model that takes that."""
    is_used: bool
    note: str
    """What was done to it, and why."""


@dataclass(frozen=True)
class Entry:
    description: Description
    result: Any
    """None for what is only described, such as a prediction."""
    ledgers: Mapping[str, Ledger]
    dossier: "Dossier"

    @property
    def name(self) -> str:
        return str(self.description.sample)

    def detail(self, key: str) -> str:
        """That of a loop may have been given for one of its branches."""
        texts = (self.dossier.details.of_sample(name, key) for name in (self.name, *self.ledgers))
        return next(filter(None, texts), "")

    @cached_property
    def verdict(self) -> verdict.Verdict | None:
        return verdict.of(self.description, self.dossier.reader)

    @cached_property
    def parameters(self) -> Description:
        """What has the equation and its parameters. For a comparison, that is the best model's own fit."""
        if isinstance(self.result, Comparison) and self.result.results:
            return describe(self.result.results[0], self.dossier.units)
        if isinstance(self.result, FitResult):
            return describe(self.result, self.dossier.units)
        return self.description

    @cached_property
    def properties(self) -> Description | None:
        """By the usual conventions. None where they cannot be given, or where the description has its own."""
        return self._properties(None)

    def property_quantities(self, names: Sequence[str] | None = None) -> list[Quantity]:
        """The description's own, or else those that are named, or all."""
        described = self.description if "properties" in self.description.quantities else None
        described = described or (self._properties(names) if names else self.properties)
        return list(described.quantities.properties.value) if described else []

    @cached_property
    def curves(self) -> list[Curve]:
        return [
            Curve(f"{self.name}{part}", readings, _predictor(own)) for part, own, readings in curves_in(self.result)
        ]

    def readings(self) -> Iterator[Reading]:
        for name, ledger in self.ledgers.items():
            sample = ledger.sample
            columns = zip(sample.suction.tolist(), sample.water.tolist(), self._fitted(sample).tolist(), strict=True)
            for row, (values, is_used) in enumerate(zip(columns, ledger.is_used.tolist(), strict=True)):
                measured = {key: float(column[row]) for key, column in sample.measured.items()}
                yield Reading(name, *values, measured, is_used, self._note(name, ledger, row))

    def row(self, is_wide: bool = False) -> Row:
        """Its line among all the samples. A wide one also has the parameters and scores."""
        own = self.description.quantities
        cells = [Quantity("sample", self.name, "sample")]
        if self.dossier.has_depths:
            cells.append(Quantity("depth", self.detail("depth"), "depth"))
        if self.description.error is not None:
            return [cells[0], own.error]
        if self.verdict:
            rank = verdict.WORDS.index(self.verdict.word)
            cells += [own.air_entry_value._replace(show=digits(3)), own.air_entry_interval]
            cells.append(
                Quantity("verdict", rank, "verdict", show=lambda _: (self.verdict and self.verdict.title) or "")
            )
        found = self.property_quantities(KEY_PROPERTIES)
        cells += [_in_one_cell(own) for own in found if is_wide or own.key in KEY_PROPERTIES]
        shown = {"support", *(own.key for own in (*cells, *found))}
        return [*cells, *(cell for cell in self.description.row() if is_wide and cell.key not in shown)]

    def _properties(self, names: Sequence[str] | None) -> Description | None:
        has_own = "properties" in self.description.quantities
        if has_own or not self.dossier.has_properties or not isinstance(self.result, FitResult | Comparison):
            return None
        try:
            return describe(properties(self.result, names), self.dossier.units)
        except InputError:  # a family of curves
            return None

    def _fitted(self, sample: Sample) -> Array:
        if isinstance(self.result, FitResult) and self.result.measured and sample.measured:
            return self.result.predict(sample.suction, measured=sample.measured)
        alike = [own for own in self.curves if own.predict and own.readings.kind == (sample.kind or "volumetric")]
        on_branch = [own for own in alike if len(alike) == 1 or own.readings.branch == sample.branch]
        if not on_branch or not on_branch[0].predict:
            return np.full(len(sample.suction), np.nan)
        return on_branch[0].predict(sample.suction)

    def _note(self, name: str, ledger: Ledger, row: int) -> str:
        notes = []
        if row in ledger.origins:
            origin = ledger.origins[row]
            notes.append(f"corrected from {origin.in_words}" if origin else "added to the file's readings")
        if ledger.is_omitted[row]:
            notes.append(
                f"left out: {self.dossier.details.reasons.get((name, str(ledger.point(row)))) or 'by request'}"
            )
        elif ledger.is_on_other_branch[row]:
            notes.append(f"left out: not on the main {ledger.sample.branch} curve")
        return "; ".join(notes)


class Dossier:
    def __init__(
        self,
        title: str,
        samples: Sequence[tuple[Description, Any, Mapping[str, Ledger]]],
        notes: Sequence[Message],
        details: Details,
        units: Units,
        reader: Reader,
    ) -> None:
        """`notes` say what was read from the files."""
        self.title, self.notes, self.details, self.units, self.reader = title, notes, details, units, reader
        self.entries = [Entry(*sample, self) for sample in samples]
        self.has_properties = len(samples) <= MOST_WITH_PROPERTIES
        self.has_depths = any(entry.detail("depth") for entry in self.entries)


def curves_in(result: Any) -> list[tuple[str, Any, Sample]]:
    """Each retention curve of a result, after what tells it from the others, and with its readings."""
    if isinstance(result, Hysteresis):
        branches = {"drying": result.drying, "wetting": result.wetting}
        return [
            (f", {name}", fit, Sample(fit.suction, fit.water, fit.kind, branch=name))
            for name, fit in branches.items()
            if fit
        ]
    if isinstance(result, Shrinkage):
        return curves_in(result.saturation)
    if not isinstance(result, Invertible):
        return []
    points: Any = (
        points_of(result) if isinstance(result, Comparison) else result.fit if isinstance(result, Area) else result
    )
    kind = getattr(points, "kind", "gravimetric")  # a shrinking soil's result has no other
    return [("", result, Sample(points.suction, points.water, kind, measured=getattr(points, "measured", {})))]


def _predictor(curve: Invertible) -> Callable[[Array], Array] | None:
    try:
        curve.predict(1.0)
    except InputError:
        return None
    return curve.predict


def _in_one_cell(quantity: Quantity) -> Quantity:
    """A star marks a value that is extrapolated."""
    parts = quantity.value
    text = f"{parts.value}" + "*" * parts.extrapolated.value
    return Quantity(quantity.key, parts.value.value, quantity.label, quantity.unit, show=lambda _: text)
