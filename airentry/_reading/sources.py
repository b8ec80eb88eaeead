"""`read`: from files, streams and tables in memory to samples."""

import os
import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from .._core.errors import InputError
from .._core.samples import KINDS, Dataset, Sample
from .extract import extract, holds_curves
from .grid import MAX_BYTES, Grid, require_size
from .headers import interpret
from .options import Options
from .text import read_text
from .workbooks import is_workbook, read_sheets

Column = str | int
WATER_UNITS = ("fraction", "percent")


def read(
    source: Any,
    unit: str | None = None,
    *,
    water_unit: str | None = None,
    kind: str | None = None,
    sheet: str | int | None = None,
    suction_column: Column | None = None,
    water_column: Column | Sequence[Column] = (),
    sample_column: Column | Sequence[Column] | None = None,
    weight_column: Column | None = None,
    void_ratio_column: Column | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Dataset:
    """Read measured curves. The keyword arguments say what the headers do not; docs/input.md has the rules.

    Args:
        source: A path, "-" for standard input, an open file, a list of paths, a DataFrame, a mapping of columns or
            a two-dimensional array.
        unit: Of suction, such as "kPa", "cm" or "pF".
        water_unit: "fraction" or "percent".
        kind: Of water content: "volumetric", "saturation" or "gravimetric".
        sheet: Of a workbook.
        suction_column: A header, or a number from 1. So are the other columns.
        water_column: One column, or several for a table with a column a sample.
        sample_column: The columns that name a sample. `[]` pools all rows.
        weight_column: Weights of the squared misfits.
        void_ratio_column: For `airentry.deformable`.
        decimal: "." or ",".
        encoding: Of a text file, such as "cp1250".

    Returns:
        The samples by name, in kPa and as fractions. Its `notes` and `warnings` say what was read.

    Raises:
        InputError: If the source is unreadable, or can be read in two ways.

    Example:
        >>> data = airentry.read("examples/mixtures.csv")
        >>> suction, water = data["M15"]
        >>> len(data), len(suction)
        (6, 22)
    """
    options = Options(
        unit=unit,
        water_unit=water_unit,
        kind=kind,
        sheet=sheet,
        suction_column=suction_column,
        water_columns=_several(water_column),
        sample_columns=None if sample_column is None else _several(sample_column),
        weight_column=weight_column,
        void_ratio_column=void_ratio_column,
        decimal=decimal,
        encoding=encoding,
    )
    is_paths = (
        isinstance(source, list | tuple) and bool(source) and all(isinstance(one, str | os.PathLike) for one in source)
    )
    sources = source if is_paths else [source]
    return combine([(_name(one), read_one(one, options)) for one in sources])


def read_one(source: Any, options: Options) -> Dataset:
    for name, choices in (("water_unit", WATER_UNITS), ("kind", KINDS), ("decimal", (".", ","))):
        if getattr(options, name) not in (None, *choices):
            raise InputError(f"{name} is one of {', '.join(map(repr, choices))}, not {getattr(options, name)!r}")
    found: dict[str | None, Dataset | InputError] = {}
    errors: list[tuple[int, InputError]] = []
    named: set[str | None] = set()
    for grid in _grids(source, options):
        if grid.sheet is not None and holds_curves(grid, options):
            named.add(grid.sheet)
        try:
            found[grid.sheet] = extract(grid, options)
        except InputError as error:
            errors.append((len(grid.rows), error))
            if grid.sheet in named:
                found[grid.sheet] = error
    # Two unnamed columns, such as a grading curve, count only where no sheet names its own.
    found = {sheet: one for sheet, one in found.items() if sheet in named} or found
    if not found:
        raise max(errors, key=lambda one: one[0])[1]
    if len(found) > 1:
        raise InputError(
            f"{_name(source)}: the sheets {', '.join(map(repr, found))} all hold curves; choose with --sheet"
        )
    [dataset] = found.values()
    if isinstance(dataset, InputError):
        raise dataset
    return replace(dataset, notes=dataset.notes + [f"passed over {error}" for rows, error in errors if rows > 2])


def combine(datasets: list[tuple[str, Dataset]]) -> Dataset:
    """One dataset from those of several files. A name that two files share gets the file's in front."""
    uses = Counter(name for _, dataset in datasets for name in dataset)
    files = Counter(PurePath(file).name for file, _ in datasets)
    samples: dict[str, Sample] = {}
    for file, dataset in datasets:
        prefix = PurePath(file).name if files[PurePath(file).name] == 1 else file
        for name, sample in dataset.items():
            key = name if uses[name] == 1 else prefix if name == PurePath(file).stem else f"{prefix}: {name}"
            if key in samples:
                raise InputError(f"{file}: the file is given twice")
            samples[key] = sample
    return Dataset(
        samples, *([line for _, one in datasets for line in getattr(one, part)] for part in ("notes", "warnings"))
    )


def _several(columns: Column | Sequence[Column]) -> Sequence[Column]:
    return [columns] if isinstance(columns, str | int) else np.atleast_1d(np.array(columns, dtype=object)).tolist()


def _name(source: Any) -> str:
    if isinstance(source, str | os.PathLike):
        return "stdin" if source == "-" else os.fspath(source)
    return name if isinstance(name := getattr(source, "name", None), str) else "data"


def _grids(source: Any, options: Options) -> Iterator[Grid]:
    name = _name(source)
    if not isinstance(source, str | os.PathLike) and (hasattr(source, "columns") or not hasattr(source, "read")):
        yield _in_memory(source, name)
        return
    raw = _bytes(source, name)
    if is_workbook(raw):
        yield from read_sheets(raw, name, options.sheet)
    else:
        yield read_text(raw, name, options.encoding)


def _bytes(source: Any, name: str) -> bytes:
    too_large = InputError(f"{name}: the file is larger than the limit of {MAX_BYTES // 10**6} MB")

    def drain(stream: Any) -> bytes:
        pieces, size = [], 0
        while piece := stream.read(1 << 22):
            pieces.append(piece.encode() if isinstance(piece, str) else piece)
            if (size := size + len(piece)) > MAX_BYTES:
                raise too_large
        return b"".join(pieces)

    try:
        if source == "-" or hasattr(source, "read"):
            return drain(sys.stdin.buffer if source == "-" else source)
        if os.path.getsize(source) > MAX_BYTES:
            raise too_large
        with open(source, "rb") as file:
            return drain(file)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}") from None
    except UnicodeError:
        raise InputError(f"{name}: the file was opened in the wrong encoding; give its path instead") from None


def _in_memory(source: Any, name: str) -> Grid:
    if hasattr(source, "columns"):
        require_size(name, len(source), source.size)
        rows = _frame_rows(source)
    elif isinstance(source, Mapping):
        columns = [
            column.to_numpy(object, na_value=None) if hasattr(column, "isna") else np.asarray(column, dtype=object)
            for column in source.values()
        ]
        if len({column.shape for column in columns}) != 1 or columns[0].ndim != 1:
            raise InputError(f"{name}: the columns must be flat sequences of one length")
        rows = [[str(key) for key in source], *np.transpose(columns).tolist()]
    else:
        table = np.asarray(source, dtype=object)
        if table.ndim != 2:
            raise InputError(
                "read takes a path, an open file, a DataFrame, a mapping of columns or a two-dimensional array"
            )
        rows = (table.T if isinstance(source, tuple) and len(source) == 2 else table).tolist()  # (suction, water)
    require_size(name, len(rows))
    return Grid(name, rows, range(1, len(rows) + 1))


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
