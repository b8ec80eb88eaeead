"""The methods' results on their way to `Described`."""

from typing import Any

from .description import Described
from .quantities import Quantity


class Presentable(Described):
    def _quantities(self, units: Any) -> Any:
        return [Quantity(*item) for item in self.to_dict(units.suction).items()]

    def _layout(self, own: Any, units: Any) -> Any:
        return self._describe(units.suction).split("\n")  # type: ignore[attr-defined]

    def _charts(self, units: Any) -> Any:
        return []
