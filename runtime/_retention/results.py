"""The results that users hold: plain fits with their tables, plots and files."""

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.results import Failure, Fit
from .._core.types import PathLike
from .._output import fit_plots, storage, summaries
from .._output.files import write_atomically
from .._output.presentable import Presentable
from .._output.records import dataframe
from .._output.tables import preformatted

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_MOST_SHOWN = 30  # samples in a repr: about a screenful


class FitResult(Fit, Presentable, stored_as="fit"):
    """One fitted curve, as `fit` returns it. Suctions and parameters are in kPa, and water content is a fraction."""

    def plot(self, ax: "Axes | None" = None, unit: str = "kPa") -> "Axes":
        """Draw the points, the curve with its confidence band, and the tangent construction.

        Args:
            ax: The matplotlib Axes to draw on, or None for new ones.
            unit: Of the suction axis.

        Returns:
            The Axes.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> result.plot(unit="cm").figure.savefig("loam.png")
        """
        return fit_plots.draw_fit(self, ax, unit)

    def __eq__(self, other: object) -> bool:
        return storage.are_equal(self, other)

    def _describe(self, unit: str) -> str:
        return summaries.one_fit(self.to_dict(unit))

    def _air_entries(self) -> list[tuple[float, float]]:
        evaluator = self._evaluator
        derived = evaluator.call("air_entry_value", self.parameters) if evaluator.has_tangent else math.nan
        return [(self.air_entry_value, float(derived))]

    def _verify(self) -> None:
        vars(self)["covariance"] = self.covariance.reshape(len(self.free), len(self.free))  # JSON loses an empty shape
        misfit = self.predict(self.suction) - self.water
        sse = np.sum(misfit**2 * (1 if self.weights is None else self.weights))
        if not math.isclose(sse, self.sse, rel_tol=1e-3, abs_tol=1e-12):  # which shows a change in the levels too
            raise ValueError
        self.to_dict()


class Results(Mapping[Hashable, Any]):
    """What `fit_many` and its like return: a result or a Failure for each sample, in the order given."""

    def __init__(self, results: Mapping[Hashable, Any]) -> None:
        self._results = dict(results)

    def __getitem__(self, sample: Hashable) -> Any:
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
        first = dict(itertools.islice(self.items(), _MOST_SHOWN))
        records = [result.to_dict() for result in first.values()]
        if all("error" in record or "support" in record for record in records):
            shown = summaries.many_fits(records)
        else:  # a paper's method, whose results take more than a row
            shown = "\n\n".join(f"sample {name}\n{result!r}" for name, result in first.items())
        return shown if len(self) <= _MOST_SHOWN else f"{shown}\n... and {len(self) - _MOST_SHOWN} more"

    def _repr_html_(self) -> str:
        return preformatted(repr(self))


def presented(outcome: Fit | Failure) -> FitResult | Failure:
    if isinstance(outcome, Failure | FitResult):
        return outcome
    # As copy.copy does it. To run the constructor again would add a twentieth to the time of a batch.
    result = FitResult.__new__(FitResult)
    vars(result).update(vars(outcome))
    return result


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
