"""Tables that are already in memory: DataFrames, mappings of columns and arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._core.errors import InputError
from ...generated._arguments import warn_if_labels_differ
from ..cells.grid import Grid, require_size
from ..headers.meaning import interpret


def as_grid(source: Any, name: str) -> Grid:
    if hasattr(source, "columns"):
        require_size(name, len(source), source.size)
        rows = _frame_rows(source)
    elif isinstance(source, Mapping):
        warn_if_labels_differ(list(source.values()))
        columns = list(map(_cells, source.values()))
        if len({column.shape for column in columns}) != 1 or columns[0].ndim != 1:
            raise InputError.of("uneven_columns", place=name)
        rows = [[str(key) for key in source], *np.transpose(columns).tolist()]
    else:
        is_suction_and_water = isinstance(source, tuple) and len(source) == 2
        if is_suction_and_water:
            warn_if_labels_differ(source)
        table = _cells([_cells(part).tolist() for part in source] if isinstance(source, list | tuple) else source)
        if table.ndim != 2:
            raise InputError.of("not_a_table")
        rows = (table.T if is_suction_and_water else table).tolist()
    require_size(name, len(rows))
    return Grid(name, rows, range(1, len(rows) + 1))


def _cells(values: Any) -> np.ndarray:
    """None for whatever is masked or missing."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data.astype(object))
    return values.to_numpy(object, na_value=None) if hasattr(values, "isna") else np.asarray(values, dtype=object)


def _frame_rows(frame: Any) -> list[list[Any]]:
    """A DataFrame's header and rows. Its index is data too, unless it only counts the rows."""
    labels = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    columns = [frame.iloc[:, place] for place in range(len(labels))]
    is_bare = labels == [str(number) for number in range(len(labels))]
    has_suction = any(interpret(label).role == "suction" for label in labels)
    for level, name in reversed(list(enumerate(frame.index.names))):
        index = frame.index.get_level_values(level)
        counts = index.dtype.kind == "i" and (has_suction or len(index) == 0 or index.max() < 2 * len(index))
        if str(name) not in labels and (name is not None or not counts):
            unnamed = "sample" if index.dtype.kind not in "iuf" else "" if has_suction else "suction"
            labels.insert(0, unnamed if name is None else str(name))
            columns.insert(0, index)
            is_bare = False
    rows = np.transpose([column.to_numpy(object, na_value=None) for column in columns]).tolist()
    return rows if is_bare else [labels, *rows]
