"""`read`: from files, streams and tables in memory to samples."""

import gc
import glob
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

import numpy as np

from .._core.errors import InputError
from .._core.samples import KINDS, Dataset, LeftOut, Sample
from .cells.grid import MAX_BYTES
from .columns import conductivity
from .options import Options
from .samples import of_file
from .samples.of_file import FileSamples
from .sheets import memory
from .sheets.text import read_text
from .sheets.workbooks import Workbook, is_workbook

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
    k_column: Column | None = None,
    k_unit: str | None = None,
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
        k_column: The column of hydraulic conductivity.
        k_unit: Of conductivity, such as "cm/d", "log10 m/s" or "relative".

    Returns:
        The samples by name, in kPa and as fractions. Its `notes` and `warnings` say what was read, and its
        `left_out` what was not.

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
        water_column=_several(water_column),
        sample_column=None if sample_column is None else _several(sample_column),
        weight_column=weight_column,
        void_ratio_column=void_ratio_column,
        decimal=decimal,
        encoding=encoding,
        k_column=k_column,
        k_unit=k_unit,
    )
    is_paths = (
        isinstance(source, list | tuple) and bool(source) and all(isinstance(one, str | os.PathLike) for one in source)
    )
    return combine([read_one(one, options) for one in expanded(source if is_paths else [source])])


def expanded(sources: Sequence[Any]) -> list[Any]:
    """With wildcards replaced by the files that they match, since not every shell does that."""
    found = []
    for source in sources:
        is_pattern = isinstance(source, str) and any(sign in source for sign in "*?[") and not os.path.exists(source)
        found += (sorted(glob.glob(source)) if is_pattern else []) or [source]
    return found


def _printable(name: str) -> str:
    """Bytes of a file's name that are not UTF-8 are shown by their codes, so that it can be written anywhere."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """It would look through millions of new cells again and again, which doubles the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_garbage_collection()
def read_one(source: Any, options: Options) -> FileSamples:
    for option, choices in (("water_unit", WATER_UNITS), ("kind", KINDS), ("decimal", (".", ","))):
        if getattr(options, option) not in (None, *choices):
            raise InputError(f"{option} is one of {', '.join(map(repr, choices))}, not {getattr(options, option)!r}")
    if options.k_unit is not None:
        conductivity.stated_unit(options.k_unit)
    name = name_of(source)
    if not isinstance(source, str | os.PathLike) and (hasattr(source, "columns") or not hasattr(source, "read")):
        return of_file.read_sheets(name, [memory.as_grid(source, name)], options)
    raw = content_of(source, name)
    if is_workbook(raw):
        return _of_workbook(Workbook(raw, name), name, options)
    return of_file.read_sheets(name, [read_text(raw, name, options.encoding)], options)


def combine(sources: list[FileSamples]) -> Dataset:
    """One dataset from several files."""
    samples = sources[0].samples if len(sources) == 1 else _named_apart(sources)
    if not samples:
        cause = (
            f"{sources[0].source}: this holds conductivity, but no water content against suction; give it together "
            "with the file of the retention curves"
        )
        raise InputError("\n".join([cause, *(note for note in sources[0].notes if note.startswith("passed over"))]))

    # Conductivity goes to the samples of another file only from a file that has none of its own.
    homeless = conductivity.attach(samples, [curve for one in sources if not one.samples for curve in one.curves])
    homeless += [curve for one in sources if one.samples for curve in one.curves]
    notes = [note for one in sources for note in one.notes]
    for where in dict.fromkeys(curve.where for curve in homeless):
        names = [curve.name or "the table" for curve in homeless if curve.where == where]
        listed = ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
        notes.append(f"{where}: the conductivity of {listed} went unused, since no sample is named so or lacks one")
    left_out = [entry for one in sources for entry in one.left_out] + [curve.rows for curve in homeless]
    return Dataset(samples, notes, [warning for one in sources for warning in one.warnings], left_out)


def _named_apart(sources: list[FileSamples]) -> dict[str, Sample]:
    """A name that two files share gets the file's in front."""
    uses = Counter(name for one in sources for name in one.samples)
    files = Counter(PurePath(one.source).name for one in sources)
    samples: dict[str, Sample] = {}
    for one in sources:
        path = PurePath(one.source)
        prefix = path.name if files[path.name] == 1 else one.source
        for name, sample in one.samples.items():
            key = name if uses[name] == 1 else prefix if name == path.stem else f"{prefix}: {name}"
            if key in samples:
                raise InputError(f"{one.source}: the file is given twice")
            samples[key] = sample
    return samples


def _of_workbook(workbook: Workbook, name: str, options: Options) -> FileSamples:
    """A sheet that cannot be opened might have held the curves, so it is never passed over in silence."""
    chosen = workbook.chosen(options.sheet)
    sheets, errors = [], {}
    for sheet in chosen:
        try:
            sheets.append(workbook.sheet(sheet))
        except InputError as error:
            errors[sheet] = error
    try:
        if not sheets:
            raise InputError(f"{name}: the workbook has no sheet")
        found = of_file.read_sheets(name, sheets, options)
    except InputError as error:
        raise next(iter(errors.values()), error) from None
    found.warnings += workbook.warnings + [f"passed over {error}" for error in errors.values()]
    if others := [sheet for sheet in workbook.names if sheet not in chosen]:
        found.notes.append(f"passed over {name}, sheet(s) {', '.join(map(repr, others))}")
    found.left_out += [LeftOut(name, sheet, (), "on a sheet that was not opened") for sheet in (*errors, *others)]
    return found


def _several(columns: Column | Sequence[Column]) -> Sequence[Column]:
    return [columns] if isinstance(columns, str | int) else np.atleast_1d(np.array(columns, dtype=object)).tolist()


def name_of(source: Any) -> str:
    name = os.fsdecode(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if not isinstance(name, str):
        return "data"
    return "stdin" if name == "-" else _printable(name)


def content_of(source: Any, name: str) -> bytes:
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
