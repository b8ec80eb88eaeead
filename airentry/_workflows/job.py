"""What every workflow on measured curves starts from: the files, how to read them, and which samples to use."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from .._core.errors import FitError, InputError
from .._core.samples import Dataset, Sample
from .._core.types import Record
from .._reading.contents import Contents
from .._reading.options import Options
from .._reading.sources import combine, expanded, printable, read_one
from .destinations import Destinations
from .listener import Listener

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_PROCESSES = 1024  # more is a slip of the keyboard


@dataclass(frozen=True)
class Inputs:
    data: Dataset
    """The samples of all the files."""
    by_file: list[tuple[str, Mapping[str, Sample]]]
    """Of the files that hold samples."""
    unreadable: list[Record]
    """A record of the error for each file that could not be read."""

    @property
    def notes(self) -> list[str]:
        """What a report says of the files."""
        return self.data.notes + self.data.warnings


@dataclass(frozen=True)
class Job:
    files: Sequence[str]
    reading: Options
    only: Sequence[str]
    """The samples to use, or none for all."""
    unit: str
    """In which to report."""
    destinations: Destinations
    listener: Listener
    jobs: int = 1
    """How many processes to use, or 0 for one a core."""

    def read(
        self, expected_kind: str | None = None, *, uses_weights: bool = False, splits_loops: bool = False
    ) -> Inputs:
        """One unreadable file does not stop the others. The destinations are checked first."""
        files = expanded(self.files)
        self.destinations.check(files)
        options = replace(self.reading, expected_kind=expected_kind, splits_loops=splits_loops)
        sources, unreadable = [], []
        for file in files:
            try:
                sources.append(read_one(file, options))
            except InputError as error:
                if len(files) == 1:
                    raise
                self.listener.say(f"error: {error}")
                unreadable.append({"sample": printable(file), "error": str(error)})
        if not sources:
            raise InputError("no file could be read")
        for source in sources if not uses_weights else ():
            _without_weights(source)
        data = combine(sources)
        for line in (*data.notes, *(f"warning: {warning}" for warning in data.warnings)):
            self.listener.say(line)
        return Inputs(data, [(source.source, source.samples) for source in sources if source.samples], unreadable)

    def chosen(self, items: Mapping[str, Item]) -> Mapping[str, Item]:
        if missing := [name for name in self.only if name not in items]:
            raise InputError(f"--only: there is no sample '{missing[0]}'; they begin {', '.join(list(items)[:5])}")
        return {name: items[name] for name in self.only} if self.only else items

    def each(self, items: Mapping[str, Item], analyse: Callable[[Item], Result]) -> dict[str, Result | FitError]:
        """Analyse the chosen samples. One's failure does not stop the rest. With --jobs, `analyse` must pickle."""
        items = self.chosen(items)
        results: dict[str, Result | FitError] = {}
        with processes(self.jobs) as executor, self.listener.progress(len(items), "samples done") as advance:
            outcomes = (executor.map if executor else map)(partial(_attempt, analyse), items.values())
            for name, outcome in zip(items, outcomes, strict=True):
                results[name] = outcome
                advance(1)
        return results


def _attempt(analyse: Callable[[Item], Result], item: Item) -> Result | FitError:
    try:
        return analyse(item)
    except FitError as error:
        return error


def _without_weights(source: Contents) -> None:
    """For a method that counts every point alike. A point of weight 0 must still stay out."""
    dropped, is_weighted = 0, False
    for name, sample in source.samples.items():
        if sample.weights is not None:
            kept = sample.weights != 0
            dropped += int(np.count_nonzero(~kept))
            is_weighted |= len(np.unique(sample.weights[kept])) > 1
            void_ratio = None if sample.void_ratio is None else sample.void_ratio[kept]
            source.samples[name] = replace(
                sample, suction=sample.suction[kept], water=sample.water[kept], void_ratio=void_ratio, weights=None
            )
    if dropped:
        source.notes.append(f"{source.source}: left out {dropped} row(s) of weight 0")
    if is_weighted:
        source.warnings.append(
            f"{source.source}: this method does not use weights other than 0; all points count alike"
        )


def check_jobs(count: int) -> None:
    if not 0 <= count <= _MOST_PROCESSES:
        raise InputError("--jobs is a number of processes, or 0 for every core")


@contextlib.contextmanager
def processes(count: int) -> Iterator[Executor | None]:
    """A pool of so many processes, or of one a core for 0. One process needs no pool."""
    check_jobs(count)
    if count == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(count or None, multiprocessing.get_context("spawn")) as executor:
        yield executor
