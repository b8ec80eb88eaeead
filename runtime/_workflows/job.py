"""What every workflow on measured curves starts from: the files, how to read them, and which samples to use."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any, BinaryIO, TypeVar

import numpy as np

from .._core import omissions
from .._core.errors import FitError, InputError
from .._core.omissions import Point
from .._core.samples import Dataset, Sample
from .._core.types import Record
from .._messages.message import Message
from .._output import pictures
from .._output.pictures import Drawing
from .._reading import FileSamples, Options, combine, expanded, name_of, read_one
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
    omitted: Mapping[str, Sequence[Point]]
    """By sample: the points that `data` no longer has."""

    @property
    def notes(self) -> list[str]:
        """What a report says of the files."""
        return self.data.notes + self.data.warnings

    def record_omissions(self, results: Mapping[Any, Any]) -> None:
        for name in self.omitted.keys() & results.keys():
            omissions.record(results[name], self.omitted[name])

    def with_omissions(self, name: Any, drawing: Drawing, unit: str) -> Drawing:
        return pictures.with_omissions(drawing, self.omitted.get(name, ()), unit)


@dataclass(frozen=True)
class Job:
    files: Sequence[str | BinaryIO]
    """Paths, or streams with a `name`."""
    reading: Options
    only: Sequence[str]
    """The samples to use, or none for all."""
    unit: str
    """In which to report."""
    destinations: Destinations
    listener: Listener
    jobs: int = 1
    """How many processes to use, or 0 for one a core."""
    omit: Sequence[tuple[str | None, Point]] = ()
    """Each point to leave out, after its sample. That need not be named where there is only one."""

    def read(
        self, expected_kind: str | None = None, *, uses_weights: bool = False, expects_loops: bool = False
    ) -> Inputs:
        """One unreadable file does not stop the others. The destinations are checked first."""
        files = expanded(self.files)
        self.destinations.check(files)
        options = replace(self.reading, expected_kind=expected_kind, expects_loops=expects_loops)
        sources, unreadable = [], []
        for file in files:
            try:
                sources.append(read_one(file, options))
            except InputError as error:
                if len(files) == 1:
                    raise
                self.listener.hear("error", error.message)
                unreadable.append({"sample": name_of(file), "error": str(error)})
        if not sources:
            raise InputError("no file could be read")
        for source in sources if not uses_weights else ():
            _without_weights(source)
        data = combine(sources)
        for note in data.notes:
            self.listener.note(note)
        for warning in data.warnings:
            self.listener.warn(warning)
        samples, omitted = dict(data), {}
        for name, points in self._omitted(data).items():
            samples[name], omitted[name] = omissions.without(data[name], name, points)
        data = replace(data, _samples=samples)
        return Inputs(data, _by_file(sources, data), unreadable, omitted)

    def _omitted(self, data: Dataset) -> dict[str, list[Point]]:
        omitted: dict[str, list[Point]] = {}
        candidates = list(self.only or data)
        for name, point in self.omit:
            if name is None and len(candidates) > 1:
                raise InputError(f"--omit: there are several samples, so name one: '{candidates[0]}={point}'")
            name = candidates[0] if name is None else name
            if name not in data:
                raise _no_such_sample("--omit", name, data)
            omitted.setdefault(name, []).append(point)
        return omitted

    def chosen(self, items: Mapping[str, Item]) -> Mapping[str, Item]:
        return chosen(items, self.only)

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


def chosen(items: Mapping[str, Item], only: Sequence[str]) -> Mapping[str, Item]:
    if missing := [name for name in only if name not in items]:
        raise _no_such_sample("--only", missing[0], items)
    return {name: items[name] for name in only} if only else items


def _no_such_sample(option: str, name: str, known: Iterable[str]) -> InputError:
    return InputError(f"{option}: there is no sample '{name}'; they begin {', '.join(list(known)[:5])}")


def _by_file(sources: Sequence[FileSamples], data: Dataset) -> list[tuple[str, Mapping[str, Sample]]]:
    """`data` has the files' samples in order, some under longer names."""
    items = iter(data.items())
    return [(source.source, dict(islice(items, len(source.samples)))) for source in sources if source.samples]


def _attempt(analyse: Callable[[Item], Result], item: Item) -> Result | FitError:
    try:
        return analyse(item)
    except FitError as error:
        return error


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
        source.notes.append(f"{source.source}: left out {dropped} row(s) of weight 0")
    if is_weighted:
        source.warnings.append(Message("unweighted", place=str(source.source)))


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
