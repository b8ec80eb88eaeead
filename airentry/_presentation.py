"""What the results of the papers' methods share: how they print, and how they turn into tables."""

from typing import TYPE_CHECKING

from ._output import tables
from ._output.tables import Record

if TYPE_CHECKING:
    import pandas


class Presentable:
    warnings: list[str]

    def to_dict(self, unit: str = "kPa") -> Record:
        """The result as plain data, with every suction and parameter converted to `unit`."""
        raise NotImplementedError

    def _describe(self, unit: str) -> str:
        raise NotImplementedError

    def to_dataframe(self, unit: str = "kPa") -> "pandas.DataFrame":
        return tables.dataframe([self.to_dict(unit)])

    def __repr__(self) -> str:
        return "\n".join([self._describe("kPa"), *(f"warning: {warning}" for warning in self.warnings)])

    def _repr_html_(self) -> str:
        return tables.preformatted(repr(self))
