from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..generated._model import Parameter


@dataclass(frozen=True)
class Options:
    """What a user can say where a file does not. `read` documents each."""

    unit: str | None = None
    water_unit: str | None = None
    kind: str | None = None
    sheet: str | int | None = None
    suction_column: Sequence[str | int] = ()
    water_column: Sequence[str | int] = ()
    sample_column: Sequence[str | int] | None = None
    weight_column: str | int | None = None
    void_ratio_column: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None
    k_column: str | int | None = None
    k_unit: str | None = None
    suction_from: str | None = None
    temperature: float | None = None
    non_wetting: bool = False
    fluid_tension: float | None = None
    fluid_angle: float | None = None
    measured_columns: Any = ()
    """Pairs of a measured parameter's name and its column, or a mapping of those."""
    sought: tuple[Parameter, ...] = ()
    """The measured parameters of a command's model, whose columns are looked for by name."""
    expects_loops: bool = False
    """Whether the caller will split rows that dry and then wet again, so that they need no warning."""
    expected_kind: str | None = None
    """The kind that a command works with: it settles a choice of columns, and a header that names no kind."""

    def __post_init__(self) -> None:
        """One column may be given for several. As tuples, they also let the options be the key of a cache."""
        object.__setattr__(self, "suction_column", _several(self.suction_column) or ())
        object.__setattr__(self, "water_column", _several(self.water_column) or ())
        object.__setattr__(self, "sample_column", _several(self.sample_column))
        object.__setattr__(self, "measured_columns", tuple(dict(self.measured_columns or ()).items()))


def _several(columns: Any) -> tuple[str | int, ...] | None:
    return None if columns is None else tuple(np.atleast_1d(np.array(columns, dtype=object)).tolist())
