"""What the results that users hold have in common: how they print, and how they turn into tables."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from .._core.types import Record
from .records import dataframe
from .storage import Storable
from .tables import preformatted

if TYPE_CHECKING:
    import pandas


class Presentable(Storable, ABC):
    warnings: list[str]

    @abstractmethod
    def to_dict(self, unit: str = "kPa") -> Record:
        """The result as plain data, with every suction and parameter converted to `unit`."""

    @abstractmethod
    def _describe(self, unit: str) -> str:
        """The result as text, without its warnings."""

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        """The result as one row of a table. It needs pandas.

        Args:
            unit: For every suction and parameter.

        Returns:
            The row that `--out` writes.

        Example:
            >>> result = airentry.fit(*airentry.read("examples/loam.csv")["loam"])
            >>> "alpha (1/cm)" in result.to_dataframe("cm")
            True
        """
        return dataframe([self.to_dict(unit)])

    def __repr__(self) -> str:
        remarks = [f"remark: {remark}" for remark in getattr(self, "remarks", ())]
        return "\n".join([self._describe("kPa"), *remarks, *(f"warning: {warning}" for warning in self.warnings)])

    def _repr_html_(self) -> str:
        return preformatted(repr(self))
