"""What every workflow on measured curves starts from: the files, how to read them, and which samples to use."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import BinaryIO, TypeVar

import numpy as np

from .._core import omissions
from .._core.errors import FitError, InputError
from .._core.ledger import Ledger
from .._core.omissions import Point
from .._core.results import Failure
from .._core.samples import Dataset, Sample
from .._messages.message import Message
from .._output.description import Description, describe
from .._output.quantities import Units
from .._reading import FileSamples, Options, combine, expanded, name_of, read_one
from . import destinations
from .conversion import Conversion
from .edits import Edits, no_such_sample
from .listener import Listener
from .memory import Memory

Item = TypeVar("Item")
Result = TypeVar("Result")

PROJECT_SUFFIX = ".airentry"

_MOST_PROCESSES = 1024  # more is a slip of the keyboard


@dataclass(frozen=True)
class Inputs:
    data: Dataset
    """The samples of all the files."""
    by_file: list[tuple[str, Mapping[str, Sample]]]
    """Of the files that hold samples."""
    unreadable: list[Description]
    """The failure of each file that could not be read."""
    ledgers: Mapping[str, Ledger] = field(default_factory=dict)
    """Of the samples that were edited or converted."""
    parts: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The samples behind each result that is made of several, as a loop is."""

    def ledgers_of(self, result: str) -> dict[str, Ledger]:
        names = [name for name in self.parts.get(result, [result]) if name in self.data]
        return {name: self.ledgers.get(name) or Ledger.untouched(self.data[name]) for name in names}

    def omitted(self, result: str) -> list[Point]:
        """The points that were left out by request."""
        edited = [self.ledgers[name] for name in self.parts.get(result, [result]) if name in self.ledgers]
        return [
            point for own in edited for point in omissions.points_of(omissions.only_rows(own.sample, own.is_omitted))
        ]

    def remarks(self, result: str) -> list[Message]:
        edited = [self.ledgers[name] for name in self.parts.get(result, [result]) if name in self.ledgers]
        return [remark for own in edited for remark in own.remarks]


@dataclass(frozen=True)
class Job:
    files: Sequence[str | BinaryIO]
    """Paths, or streams with a `name`."""
    reading: Options
    listener: Listener
    only: Sequence[str] = ()
    """The samples to use, or none for all."""
    units: Units = field(default_factory=Units)
    destinations: Mapping[str, Path] = field(default_factory=dict)
    """The files to write, by the option that asks for each."""
    jobs: int = 1
    """How many processes to use, or 0 for one a core."""
    edits: Edits = field(default_factory=Edits)
    conversion: Conversion = field(default_factory=Conversion)
    memory: Memory = field(default_factory=Memory)

    def read(
        self, expected_kind: str | None = None, *, uses_weights: bool = False, expects_loops: bool = False
    ) -> Inputs:
        """One unreadable file does not stop the others. The destinations are checked first."""
        files = expanded(self.files)
        destinations.check(self.destinations, files)
        if projects := [name for name in map(name_of, files) if name.lower().endswith(PROJECT_SUFFIX)]:
            raise InputError.of("project_given", place=projects[0])
        expected_kind = "gravimetric" if self.conversion else expected_kind
        expects_loops |= self.edits.use_branch is not None
        options = replace(self.reading, expected_kind=expected_kind, expects_loops=expects_loops)
        sources, unreadable = [], []
        for file in files:
            try:
                sources.append(read_one(file, options))
            except InputError as error:
                if len(files) == 1:
                    raise
                self.listener.hear("error", error.message)
                unreadable.append(describe(Failure(name_of(file), "", error.message), self.units))
        if not sources:
            raise InputError.of("no_readable_file")
        for source in sources if not uses_weights else ():
            _without_weights(source)
        data = combine(sources)
        for note in data.notes:
            self.listener.note(note)
        for warning in data.warnings:
            self.listener.warn(warning)
        ledgers = self._ledgers(data)
        data = replace(data, _samples={**data, **{name: ledger.used for name, ledger in ledgers.items()}})
        return Inputs(data, _by_file(sources, data), unreadable, ledgers)

    def _ledgers(self, data: Dataset) -> dict[str, Ledger]:
        names = [name for name in self.only if name in data] or list(data)  # another name may be that of a loop
        ledgers = self.edits.ledgers(data, names)
        if self.conversion:
            whole = {name: ledgers.get(name) or Ledger.untouched(data[name]) for name in names}
            ledgers |= self.conversion.of(whole, self.listener)
        return ledgers

    def each(self, items: Mapping[str, Item], analyse: Callable[[Item], Result]) -> dict[str, Result | Failure]:
        """Analyse the chosen samples. One's failure does not stop the rest. `analyse` must pickle."""

        def work(new: Mapping[str, Item]) -> dict[str, Result | Failure]:
            results: dict[str, Result | Failure] = {}
            with processes(self.jobs) as executor, self.listener.progress(len(new), "samples done") as advance:
                outcomes = (executor.map if executor else map)(partial(_attempt, analyse), new, new.values())
                for name, outcome in zip(new, outcomes, strict=True):
                    results[name] = outcome
                    advance(1)
            return results

        return self.memory.results(analyse, chosen(items, self.only), work)


def chosen(items: Mapping[str, Item], only: Sequence[str]) -> Mapping[str, Item]:
    if missing := [name for name in only if name not in items]:
        raise no_such_sample(missing[0], items)
    return {name: items[name] for name in only} if only else items


def _by_file(sources: Sequence[FileSamples], data: Dataset) -> list[tuple[str, Mapping[str, Sample]]]:
    """`data` has the files' samples in order, some under longer names."""
    items = iter(data.items())
    return [(source.source, dict(islice(items, len(source.samples)))) for source in sources if source.samples]


def _attempt(analyse: Callable[[Item], Result], name: str, item: Item) -> Result | Failure:
    try:
        return analyse(item)
    except FitError as error:
        return Failure(name, "", error.message)


def _without_weights(source: FileSamples) -> None:
    """For a method that counts every point alike. A point of weight 0 must still stay out."""
    dropped, is_weighted = 0, False
    for name, sample in source.samples.items():
        if sample.weights is not None:
            kept = sample.weights != 0
            dropped += int(np.count_nonzero(~kept))
            is_weighted |= len(np.unique(sample.weights[kept])) > 1
            source.samples[name] = omissions.only_rows(replace(sample, weights=None), kept)
    if dropped:
        source.notes.append(Message("rows_of_no_weight", place=str(source.source), count=dropped))
    if is_weighted:
        source.warnings.append(Message("unweighted", place=str(source.source)))


def check_jobs(count: int) -> None:
    if not 0 <= count <= _MOST_PROCESSES:
        raise InputError.of("unusable_jobs")


@contextlib.contextmanager
def processes(count: int) -> Iterator[Executor | None]:
    """A pool of so many processes, or of one a core for 0. One process needs no pool."""
    check_jobs(count)
    if count == 1:
        yield None
        return
    from ..derive import workers

    with workers.pool(count) as executor:
        yield executor
