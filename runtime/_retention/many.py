"""The results of many samples, and the loading of saved ones."""

import itertools
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .._core.results import Failure
from .._core.types import PathLike
from .._output import storage
from .._output.description import (
    Described,
    describe,
    text_of,
)
from .._output.files import write_atomically
from .._output.quantities import Units
from .._output.records import dataframe
from .._output.tables import preformatted

if TYPE_CHECKING:
    import pandas

_MOST_SHOWN = 30  # samples in a repr: about a screenful

Result = TypeVar("Result", bound=Described)


class Results(Mapping[Hashable, Result | Failure]):
    """What `fit_many` and its like return: a result or a Failure for each sample, in the order given."""

    def __init__(self, results: Mapping[Any, Result | Failure]) -> None:
        self._results = dict(results)

    def __getitem__(self, sample: Hashable) -> Result | Failure:
        return self._results[sample]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        """The results as a table. It needs pandas.

        Args:
            unit: For every suction and parameter.

        Returns:
            A row for each sample. One that failed has its reason in the column `error`.

        Example:
            >>> len(airentry.fit_many(airentry.read("examples/mixtures.csv")).to_dataframe())
            6
        """
        return dataframe([{"sample": name} | result.to_dict(unit) for name, result in self.items()])

    def save(self, path: PathLike) -> None:
        """Store all the results as versioned JSON, for `airentry.load`.

        Args:
            path: The file, which is replaced whole or not at all.

        Example:
            >>> airentry.fit_many(airentry.read("examples/mixtures.csv")).save("mixtures.json")
        """
        write_atomically(Path(path), storage.dumps(self, single=False).encode())

    def __repr__(self) -> str:
        first = itertools.islice(self.items(), _MOST_SHOWN)
        shown = text_of([describe(result, Units(), name) for name, result in first], as_rows=True)
        return shown if len(self) <= _MOST_SHOWN else f"{shown}\n... and {len(self) - _MOST_SHOWN} more"

    def _repr_html_(self) -> str:
        return preformatted(repr(self))


def load(path: PathLike) -> Any:
    """Read what `save` or a command's `--save` wrote, with this or an earlier release.

    Args:
        path: The JSON file.

    Returns:
        One result or many, as they were saved. A model of your own is derived again from its stored spec.

    Raises:
        InputError: If the file is not whole, was written by a later release, or has an air-entry value that does
            not follow from its parameters.

    Example:
        >>> airentry.fit(*airentry.read("examples/loam.csv")["loam"]).save("loam.json")
        >>> round(airentry.load("loam.json").air_entry_value, 1)
        5.5
    """
    stored = storage.read(path)
    return next(iter(stored.outcomes.values())) if stored.single else Results(stored.outcomes)
