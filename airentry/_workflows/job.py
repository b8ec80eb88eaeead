"""What every workflow on measured curves starts from: the files, how to read them, and which samples to use."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import TypeVar

from .._core.errors import FitError, InputError
from .._core.samples import Dataset
from .._core.types import Record
from .._reading.options import Options
from .._reading.sources import combine, read_one
from .destinations import Destinations
from .listener import Listener

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_PROCESSES = 1024  # more is a slip of the keyboard


@dataclass(frozen=True)
class Inputs:
    data: Dataset
    """The samples of all the files."""
    by_file: list[tuple[str, Dataset]]
    unreadable: list[Record]
    """A record of the error for each file that could not be read."""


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

    def read(self, expected_kind: str | None = None) -> Inputs:
        """One unreadable file does not stop the others. The destinations are checked first."""
        self.destinations.check(self.files)
        by_file, unreadable = [], []
        for file in self.files:
            try:
                by_file.append((file, read_one(file, replace(self.reading, expected_kind=expected_kind))))
            except InputError as error:
                if len(self.files) == 1:
                    raise
                self.listener.say(f"error: {error}")
                unreadable.append({"sample": file, "error": str(error)})
        if not by_file:
            raise InputError("no file could be read")
        data = combine(by_file)
        for line in (*data.notes, *(f"warning: {warning}" for warning in data.warnings)):
            self.listener.say(line)
        return Inputs(data, by_file, unreadable)

    def chosen(self, items: Mapping[str, Item]) -> Mapping[str, Item]:
        if missing := [name for name in self.only if name not in items]:
            raise InputError(f"--only: there is no sample '{missing[0]}'; they begin {', '.join(list(items)[:5])}")
        return {name: items[name] for name in self.only} if self.only else items

    def each(self, items: Mapping[str, Item], analyse: Callable[[Item], Result]) -> dict[str, Result | FitError]:
        """Analyse the chosen samples in turn. One's failure does not stop the rest."""
        items = self.chosen(items)
        results: dict[str, Result | FitError] = {}
        with self.listener.progress(len(items), "samples done") as advance:
            for name, item in items.items():
                try:
                    results[name] = analyse(item)
                except FitError as error:
                    results[name] = error
                advance(1)
        return results


@contextlib.contextmanager
def processes(count: int) -> Iterator[Executor | None]:
    """A pool of so many processes, or of one a core for 0. One process needs no pool."""
    if not 0 <= count <= _MOST_PROCESSES:
        raise InputError("--jobs is a number of processes, or 0 for every core")
    if count == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(count or None, multiprocessing.get_context("spawn")) as executor:
        yield executor
