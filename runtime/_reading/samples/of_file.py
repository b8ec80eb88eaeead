"""Choose among all the tables of one source, name their samples apart, and account for the others."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import PurePath
from typing import NamedTuple

from ..._core.errors import InputError
from ..._core.samples import LeftOut, Sample
from ..._messages.message import Message, placed
from ..cells.grid import Grid
from ..headers.meaning import branch_in, interpret, without_branch
from ..options import Options
from ..tables import layout
from ..tables.rows import SecondTable
from ..tables.table import NoSuchColumn, Table
from . import advice
from .matching import Curve, attach
from .of_table import TableSamples, opened, read_table


@dataclass
class FileSamples:
    """What one file, stream or table in memory holds."""

    source: str
    samples: dict[str, Sample] = field(default_factory=dict)
    curves: list[Curve] = field(default_factory=list)
    """Conductivity that no sample of this source has taken."""
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)


class _Evidence(IntEnum):
    """That a table holds measured curves. Only the tables with the best evidence in a source are used."""

    NO_HEADER = 0
    MODELLED = 1
    SUCTION = 2
    SUCTION_AND_WATER = 3
    HYPROP = 4


class _Rank(NamedTuple):
    is_visible: bool
    evidence: _Evidence


@dataclass(eq=False)
class _Candidate:
    """A table, and what came of reading it."""

    grid: Grid
    table: Table | None = None
    found: TableSamples = field(default_factory=TableSamples)
    error: InputError | None = None

    @property
    def title(self) -> str:
        return self.table.title if self.table else ""

    @property
    def evidence(self) -> _Evidence:
        roles = [header.role for header in self.table.headers] if self.table else []
        if any(interpret(text).role == "modelled" for text in (self.title, self.grid.sheet or "")):
            return _Evidence.MODELLED
        is_in_pf = self.table is not None and self.table.headers[0].unit == "pF"
        if is_in_pf and roles[1:3] in (["water", "weights"], ["conductivity", "weights"]):
            return _Evidence.HYPROP  # its export also has fitted curves, under the same headers but unweighted
        if "suction" not in roles:
            return _Evidence.NO_HEADER
        return _Evidence.SUCTION_AND_WATER if "water" in roles else _Evidence.SUCTION

    @property
    def rank(self) -> _Rank:
        return _Rank(not self.grid.is_hidden, self.evidence)

    @property
    def is_retention(self) -> bool:
        """Also where it plainly is a retention curve but cannot be read. Such a table is never just passed over."""
        if self.table is None or self.error is None or isinstance(self.error, NoSuchColumn):
            return bool(self.found.samples)
        return {"suction", "water"} <= {header.role for header in self.table.headers if not header.weak}

    def advised(self, options: Options) -> InputError | None:
        """Its error, with the advice that has been tried."""

        def attempt(options: Options) -> list[Sample]:
            return list(read_table(*opened(self.grid, options), options).samples.values())

        return self.error and advice.advised(self.error, attempt, options)


def read_sheets(source: str, sheets: Iterable[Grid], options: Options) -> FileSamples:
    candidates = [one for sheet in sheets for grid in layout.tables(sheet) for one in _tried(grid, options)]
    best = max((one.rank for one in candidates if one.is_retention), default=None)
    retention = [one for one in candidates if one.is_retention and one.rank == best]
    used = {*retention, *(one for one in candidates if _has_wanted_conductivity(one, best))}
    if not used:
        likeliest = max(candidates, key=lambda one: (one.error is not None, one.rank, len(one.grid.rows)))
        raise likeliest.advised(options) or InputError.of("no_measured_curve", place=source)
    _require_usable(retention, source, options)

    file = FileSamples(source)
    sole_samples = _name_samples(retention, file)
    tables_on = Counter(one.grid.sheet for one in candidates)
    for one in candidates:
        is_whole_sheet = tables_on[one.grid.sheet] == 1
        if one in used:
            _report(one, is_whole_sheet, options, file)
        else:
            _pass_over(one, is_whole_sheet, best, file)
    curves = list(_hinted_curves([one for one in candidates if one in used], sole_samples))
    file.curves = attach(file.samples, curves) if file.samples else curves
    return file


def _tried(grid: Grid, options: Options) -> Iterator[_Candidate]:
    candidate = _Candidate(grid)
    try:
        candidate.table, above = opened(grid, options)
        candidate.found = read_table(candidate.table, above, options)
    except InputError as error:
        if isinstance(error, SecondTable) and len(parts := layout.at_every_header(grid)) > 1:
            yield from (one for part in parts for one in _tried(part, options))
            return
        candidate.error = error
    yield candidate


def _has_wanted_conductivity(one: _Candidate, best: _Rank | None) -> bool:
    if not one.found.curves or (one.grid.is_hidden and (best is None or best.is_visible)):
        return False
    is_hyprop_text = best is not None and best.evidence == _Evidence.HYPROP and one.grid.sheet is None
    return one.evidence == _Evidence.HYPROP if is_hyprop_text else one.evidence != _Evidence.MODELLED


def _require_usable(retention: list[_Candidate], source: str, options: Options) -> None:
    if error := next((one.advised(options) for one in retention if one.error), None):
        raise error
    sheets = list(dict.fromkeys(one.grid.sheet for one in retention))
    if len(sheets) > 1 and retention[0].evidence == _Evidence.NO_HEADER:
        raise InputError.of("several_sheets_without_header", place=source, sheets=sheets)


def _hinted_curves(tables: list[_Candidate], sole_samples: dict[_Candidate, str]) -> Iterator[Curve]:
    """Each with the names that its sample may have. One is that of the last retention curve before it."""
    before = ""
    for one in tables:
        before = sole_samples.get(one, before)
        hints = tuple(filter(None, (one.title, one.grid.sheet, before, PurePath(one.grid.source).stem)))
        yield from (replace(curve, hints=hints) for curve in one.found.curves)


def _name_samples(tables: list[_Candidate], file: FileSamples) -> dict[_Candidate, str]:
    """A table's own names stay unless two tables share one. Returns the name for each table with a single sample."""
    if len(tables) == 1:
        file.samples = tables[0].found.samples
        return {}
    uses = Counter(name for one in tables for name in one.found.samples)
    stem, sole_samples = PurePath(file.source).stem, {}
    for one, label in zip(tables, _labels(tables, stem), strict=True):
        branch = branch_in(label)
        soil = without_branch(label) if branch else label
        is_shared = any(uses[name] > 1 for name in one.found.samples)
        for name, sample in one.found.samples.items():
            specimen = sample.specimen
            if not one.found.has_names:
                name, specimen = label + name.removeprefix(stem), soil or stem
            elif is_shared:
                name, specimen = f"{label}/{name}", "/".join(filter(None, (soil, specimen)))
            while name in file.samples:
                name += "'"
            file.samples[name] = replace(sample, specimen=specimen, branch=sample.branch or branch)
            sole_samples[one] = name if len(one.found.samples) == 1 else ""
    return sole_samples


def _labels(used: list[_Candidate], stem: str) -> list[str]:
    """What tells each table from the others: its sheet, its title, or else its number."""
    per_sheet, titles = Counter(one.grid.sheet for one in used), Counter((one.grid.sheet, one.title) for one in used)
    labels, seen = [], Counter[str | None]()
    for one in used:
        sheet = one.grid.sheet
        seen[sheet] += 1
        if per_sheet[sheet] == 1:
            labels.append(str(sheet))
        elif one.title and titles[sheet, one.title] == 1:
            labels.append(f"{sheet}/{one.title}" if len(per_sheet) > 1 else one.title)
        else:
            labels.append(f"{sheet if len(per_sheet) > 1 else stem} {seen[sheet]}")
    return labels


def _report(one: _Candidate, is_whole_sheet: bool, options: Options, file: FileSamples) -> None:
    place = one.grid.where if is_whole_sheet else _extent(one.grid)
    hidden = [Message("hidden_sheet_used")] if one.grid.is_hidden and not options.sheet else []
    file.notes.append(Message("table_read", place=place, parts=one.found.notes))
    file.warnings += [placed(warning, place) for warning in dict.fromkeys([*hidden, *one.found.warnings])]
    file.left_out += one.found.left_out


def _pass_over(one: _Candidate, is_whole_sheet: bool, best: _Rank | None, file: FileSamples) -> None:
    grid = one.grid
    if one.error and not (grid.is_hidden and best and best.is_visible):
        cause = grid.cause_of(one.error)
        if not (one.table and one.table.with_role("conductivity")):
            # A table that was probably never meant for a curve needs no mending.
            cause = Message(cause.kind, **cause.values, without_remedy=True)
    elif grid.is_hidden:
        cause = Message("hidden_sheet")
    elif one.evidence == _Evidence.MODELLED or (best and best.evidence == _Evidence.HYPROP):
        cause = Message("not_measured_points")
    else:
        cause = Message("headers_name_no_curve")
        kind = "sheet_may_be_curve" if is_whole_sheet else "table_may_be_curve"
        file.warnings.append(Message(kind, place=_extent(grid)))
    rows = grid.with_numbers()
    file.left_out += grid.left_out(rows, Message("in_table_passed_over", cause=cause))
    if rows or is_whole_sheet:
        place = grid.where if is_whole_sheet else _extent(grid)
        file.notes.append(Message("table_passed_over", table=place, cause=cause))


def _extent(grid: Grid) -> Message:
    filled = grid.filled() or [0]
    rows = Message("span_of_rows", noun=grid.row_word, first=grid.lines[filled[0]], last=grid.lines[filled[-1]])
    part = Message("span_from_column", rows=rows, column=grid.first_column + 1) if grid.first_column else rows
    return Message("part_of_sheet", whole=grid.where, part=part)
