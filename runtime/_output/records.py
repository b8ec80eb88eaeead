"""Records as flat rows, DataFrames and strict JSON."""

import json
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .._core.errors import InputError
from .._core.types import Record

if TYPE_CHECKING:
    import pandas

_TOO_MUCH_FOR_A_ROW = ("messages", "correlations", "parameter_units", "pore_size_distribution", "curve", "segments")


def rows(records: Sequence[Record]) -> list[Record]:
    """Those of a spreadsheet. A record with strengths gives a row for each, which repeats all the rest."""
    found = []
    for record in records:
        rest = {key: value for key, value in record.items() if key != "strength"}
        found += [flat(rest | line) for line in record.get("strength") or [{}]]
    return found


def flat(record: Record) -> Record:
    """One row of a spreadsheet."""
    row: Record = {}
    for key, value in record.items():
        if key in _TOO_MUCH_FOR_A_ROW:
            continue
        if key == "parameters":
            units = record.get("parameter_units", {})
            for name, item in value.items():
                heading = f"{name} ({units[name]})" if name in units else name
                # A user's parameter may share its name with a column, such as `unit`.
                row[f"parameter {heading}" if heading in record else heading] = item
        elif key == "standard_errors":
            row |= {f"{name}_standard_error": item for name, item in value.items()}
        elif key in ("warnings", "remarks"):
            row[key] = "; ".join(value)
        elif isinstance(value, dict):
            row |= {f"{key}_{name}": item for name, item in flat(value).items()}
        elif isinstance(value, list) and key.endswith("interval"):
            row |= {f"{key}_low": value[0], f"{key}_high": value[1]}
        elif isinstance(value, list):
            row |= flat({f"{key}_{number}": item for number, item in enumerate(value, 1)})
        else:
            row[key] = value
    return row


def finite(value: Any) -> Any:
    """The same data, with None for whatever is infinite or undefined."""
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def strict_json(records: Sequence[Record]) -> str:
    """JSON that every parser reads, with a record a line."""
    lines = (json.dumps(finite(record), allow_nan=False) for record in records)
    return "[\n" + ",\n".join(lines) + "\n]"


def dataframe(records: Sequence[Record]) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise InputError.of("no_pandas") from None
    return pandas.DataFrame(rows(records))
