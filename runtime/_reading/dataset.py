"""`read`: from files, streams and tables in memory to samples."""

import gc
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any

from .._core.errors import InputError
from .._core.samples import KINDS, Dataset, LeftOut, Sample
from .._messages.message import Message, as_message
from .cells.grid import shortened
from .columns.conductivity import stated_unit
from .columns.conversions import check_conversions
from .headers.meaning import READINGS
from .options import Options
from .samples.matching import Curve, attach
from .samples.of_file import FileSamples, read_sheets
from .sheets.memory import as_grid
from .sheets.sources import bytes_of, expanded, is_path, is_stream, name_of
from .sheets.text import read_text
from .sheets.workbooks import Workbook, is_workbook

Column = str | int
WATER_UNITS = ("fraction", "percent")
_CHOICES = {"water_unit": WATER_UNITS, "kind": KINDS, "decimal": (".", ","), "suction_from": READINGS}


def read(
    source: Any,
    unit: str | None = None,
    *,
    water_unit: str | None = None,
    kind: str | None = None,
    sheet: str | int | None = None,
    suction_column: Column | Sequence[Column] | None = None,
    water_column: Column | Sequence[Column] = (),
    sample_column: Column | Sequence[Column] | None = None,
    weight_column: Column | None = None,
    void_ratio_column: Column | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    k_column: Column | None = None,
    k_unit: str | None = None,
    measured_columns: Mapping[str, Column] | None = None,
    suction_from: str | None = None,
    temperature: float | None = None,
    non_wetting: bool = False,
    fluid_tension: float | None = None,
    fluid_angle: float | None = None,
) -> Dataset:
    """Read measured curves. The keyword arguments say what the headers do not; docs/input.md has the rules.

    Args:
        source: A path, "-" for standard input, an open file, a list of paths, a DataFrame, a mapping of columns or
            a two-dimensional array.
        unit: Of suction, such as "kPa", "cm" or "pF".
        water_unit: "fraction" or "percent".
        kind: Of water content: "volumetric", "saturation" or "gravimetric".
        sheet: Of a workbook.
        suction_column: A header, or a number from 1. So are the other columns. Several may share one column of water.
        water_column: One column, or several for a table with a column a sample.
        sample_column: The columns that name a sample. `[]` pools all rows.
        weight_column: Weights of the squared misfits.
        void_ratio_column: For `airentry.deformable`.
        decimal: "." or ",".
        encoding: Of a text file, such as "cp1250".
        k_column: The column of hydraulic conductivity.
        k_unit: Of conductivity, such as "cm/d", "log10 m/s" or "relative".
        measured_columns: For a model's measured parameters, such as {"T": "Temperature"}. They are read as written.
        suction_from: "humidity" or "filter_paper", where the column of suction holds such readings.
        temperature: In °C, at which a relative humidity or a water activity was measured.
        non_wetting: Whether the saturation is that of mercury, gas or oil, so that 1 - S is to be used.
        fluid_tension: The surface tension in mN/m of the fluids whose pressure is to be scaled to air and water.
        fluid_angle: Their contact angle, in degrees.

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
    arguments = dict(locals())
    del arguments["source"]
    options = Options(**arguments)
    is_several = isinstance(source, list | tuple) and len(source) > 0 and all(map(is_path, source))
    return combine([read_one(one, options) for one in expanded(source if is_several else [source])])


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
    _check(options)
    name = name_of(source)
    if not is_path(source) and not is_stream(source):
        return read_sheets(name, [as_grid(source, name)], options)
    raw = bytes_of(source, name)
    if is_workbook(raw):
        return _read_workbook(Workbook(raw, name), name, options)
    return read_sheets(name, [read_text(raw, name, options.encoding)], options)


def _check(options: Options) -> None:
    for name, choices in _CHOICES.items():
        if (given := getattr(options, name)) not in (None, *choices):
            raise InputError.of("unknown_reading_choice", name=name, choices=list(choices), given=repr(given))
    if options.k_unit is not None:
        stated_unit(options.k_unit)
    check_conversions(options)


def _read_workbook(workbook: Workbook, name: str, options: Options) -> FileSamples:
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
            raise InputError.of("empty_workbook", place=name)
        file = read_sheets(name, sheets, options)
    except InputError as error:
        raise next(iter(errors.values()), error) from None  # a sheet that failed to open is the likelier cause
    file.warnings += workbook.warnings
    file.warnings += [Message("unreadable_sheet_passed_over", cause=error.message) for error in errors.values()]
    if others := [sheet for sheet in workbook.names if sheet not in chosen]:
        file.notes.append(Message("sheets_passed_over", file=name, sheets=others))
    file.left_out += [LeftOut(name, sheet, (), Message("on_unopened_sheet")) for sheet in (*errors, *others)]
    return file


def combine(files: list[FileSamples]) -> Dataset:
    """One dataset from several files."""
    samples = files[0].samples if len(files) == 1 else _named_apart(files)
    if not samples:
        raise _only_conductivity(files[0])
    # Conductivity goes to the samples of another file only from a file that has none of its own.
    unused = attach(samples, [curve for file in files if not file.samples for curve in file.curves])
    unused += [curve for file in files if file.samples for curve in file.curves]
    return Dataset(
        samples,
        notes=[note for file in files for note in file.notes] + list(_notes_on(unused)),
        warnings=[warning for file in files for warning in file.warnings],
        left_out=[entry for file in files for entry in file.left_out] + [curve.rows for curve in unused],
    )


def _named_apart(files: list[FileSamples]) -> dict[str, Sample]:
    """A name that two files share gets the file's in front."""
    sample_names = Counter(name for file in files for name in file.samples)
    file_names = Counter(PurePath(file.source).name for file in files)
    samples: dict[str, Sample] = {}
    for file in files:
        path = PurePath(file.source)
        prefix = path.name if file_names[path.name] == 1 else file.source
        for name, sample in file.samples.items():
            if sample_names[name] > 1:
                name = prefix if name == path.stem else f"{prefix}: {name}"
            if name in samples:
                raise InputError.of("source_given_twice", place=file.source)
            samples[name] = sample
    return samples


def _only_conductivity(file: FileSamples) -> InputError:
    """It lists what was passed over, since the water content may be there."""
    passed_over = None
    for note in map(as_message, file.notes):
        if note.kind in ("table_passed_over", "sheets_passed_over"):
            passed_over = Message("on_next_line", before=passed_over, message=note)
    return InputError.of("k_without_retention", place=file.source, passed_over=passed_over)


def _notes_on(unused: list[Curve]) -> Iterator[Message]:
    for where in dict.fromkeys(curve.where for curve in unused):
        names = [curve.name or Message("unnamed_table") for curve in unused if curve.where == where]
        yield Message("k_unused", place=where, names=shortened(names, 8))
