from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """What a user can say where a file does not. `read` documents each."""

    unit: str | None = None
    water_unit: str | None = None
    kind: str | None = None
    sheet: str | int | None = None
    suction_column: str | int | None = None
    water_column: Sequence[str | int] = ()
    sample_column: Sequence[str | int] | None = None
    weight_column: str | int | None = None
    void_ratio_column: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None
    k_column: str | int | None = None
    k_unit: str | None = None
    expects_loops: bool = False
    """Whether the caller will split rows that dry and then wet again, so that they need no warning."""
    expected_kind: str | None = None
    """The kind that a command works with: it settles a choice of columns, and a header that names no kind."""
