"""Choose among all the tables of one source, name their samples apart, and account for the others."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from pathlib import PurePath

from ..._core.errors import InputError
from ..._core.samples import LeftOut, Sample
from ..cells import ledger
from ..cells.grid import Grid
from ..columns import conductivity
from ..columns.conductivity import Curve
from ..headers.meaning import branch_in, interpret, without_branch
from ..options import Options
from ..tables import layout
from ..tables.rows import SecondTable
from ..tables.table import NoSuchColumn, Table
from .of_table import TableSamples, extract, opened


@dataclass
class FileSamples:
    """Of one source."""

    source: str
    samples: dict[str, Sample] = field(default_factory=dict)
    curves: list[Curve] = field(default_factory=list)
    """Conductivity that no sample of this source has taken."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)


class _Evidence(IntEnum):
    """That a table holds measured curves. Only the tables with the best evidence in a source are used."""

    NO_HEADER = 0
    MODELLED = 1
    SUCTION = 2
    SUCTION_AND_WATER = 3
    HYPROP = 4


@dataclass
class _Candidate:
    grid: Grid
    table: Table | None = None
    found: TableSamples | None = None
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
    def rank(self) -> tuple[bool, _Evidence]:
        return not self.grid.is_hidden, self.evidence

    @property
    def has_samples(self) -> bool:
        return bool(self.found and self.found.samples)

    @property
    def is_faulty(self) -> bool:
        """Whether it plainly is a retention curve and cannot be read. Such a table is never just passed over."""
        if self.table is None or self.error is None or isinstance(self.error, NoSuchColumn):
            return False
        return {"suction", "water"} <= {header.role for header in self.table.headers if not header.weak}


def read_sheets(source: str, sheets: Iterable[Grid], options: Options) -> FileSamples:
    candidates = [one for sheet in sheets for grid in layout.tables(sheet) for one in _tried(grid, options)]
    best = max((one.rank for one in candidates if one.has_samples or one.is_faulty), default=None)
    used = [one for one in candidates if (one.has_samples or one.is_faulty) and one.rank == best]
    with_k = [one for one in candidates if one.found and one.found.curves and _is_wanted(one, best)]
    if failed := next((one.error for one in used if one.error), None):
        raise failed
    if not used and not with_k:
        likeliest = max(candidates, key=lambda one: (one.found is None, one.rank, len(one.grid.rows)))
        raise likeliest.error or InputError(f"{source}: there is no measured curve")
    if len({one.grid.sheet for one in used}) > 1 and used[0].evidence == _Evidence.NO_HEADER:
        names = ", ".join(repr(sheet) for sheet in dict.fromkeys(one.grid.sheet for one in used))
        raise InputError(f"{source}: the sheets {names} all hold numbers under no known header; choose with --sheet")

    contents = FileSamples(source)
    owners = _name_samples(used, contents)
    tables_on = Counter(one.grid.sheet for one in candidates)
    chosen, before, curves = {id(one) for one in used + with_k}, "", []
    for one in candidates:
        if one.found is None or id(one) not in chosen:
            _pass_over(one, best, tables_on[one.grid.sheet] == 1, contents)
            continue
        where = one.grid.where if tables_on[one.grid.sheet] == 1 else f"{one.grid.where}, {_extent(one.grid)}"
        contents.notes.append(f"{where}: {'; '.join(one.found.notes)}")
        hidden = (
            ["the sheet is hidden, but no visible one holds curves"] if one.grid.is_hidden and not options.sheet else []
        )
        contents.warnings += [f"{where}: {warning}" for warning in dict.fromkeys(hidden + one.found.warnings)]
        contents.left_out += one.found.left_out
        before = owners.get(id(one), before)
        hints = tuple(filter(None, (one.title, one.grid.sheet, before, PurePath(source).stem)))
        curves += [replace(curve, hints=hints) for curve in one.found.curves]
    contents.curves = conductivity.attach(contents.samples, curves) if contents.samples else curves
    return contents


def _tried(grid: Grid, options: Options) -> Iterator[_Candidate]:
    candidate = _Candidate(grid)
    try:
        candidate.table, above = opened(grid, options)
        candidate.found = extract(candidate.table, above, options)
    except InputError as error:
        if isinstance(error, SecondTable) and len(parts := layout.at_every_header(grid)) > 1:
            yield from (one for part in parts for one in _tried(part, options))
            return
        candidate.error = error
    yield candidate


def _is_wanted(one: _Candidate, best: tuple[bool, _Evidence] | None) -> bool:
    """For a table of conductivity."""
    is_visible, evidence = best or (True, _Evidence.NO_HEADER)
    is_hyprop = evidence == _Evidence.HYPROP
    least = _Evidence.HYPROP if is_hyprop and one.grid.sheet is None else _Evidence.NO_HEADER
    return one.evidence >= least and one.evidence != _Evidence.MODELLED and not (one.grid.is_hidden and is_visible)


def _name_samples(used: list[_Candidate], contents: FileSamples) -> dict[int, str]:
    """A table's own names stay unless two tables share one. Returns the name for each table with a single sample."""
    tables = [(one, one.found) for one in used if one.found]
    if len(tables) == 1:
        contents.samples = tables[0][1].samples
        return {}
    uses = Counter(name for _, found in tables for name in found.samples)
    stem, owners = PurePath(contents.source).stem, {}
    for (one, found), label in zip(tables, _labels(used, stem), strict=True):
        branch = branch_in(label)
        soil = without_branch(label) if branch else label
        is_shared = any(uses[name] > 1 for name in found.samples)
        for name, sample in found.samples.items():
            specimen = sample.specimen
            if not found.has_names:
                name, specimen = label + name.removeprefix(stem), soil or stem
            elif is_shared:
                name, specimen = f"{label}/{name}", "/".join(filter(None, (soil, specimen)))
            while name in contents.samples:
                name += "'"
            contents.samples[name] = replace(sample, specimen=specimen, branch=sample.branch or branch)
            owners[id(one)] = name if len(found.samples) == 1 else ""
    return owners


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


def _pass_over(
    one: _Candidate, best: tuple[bool, _Evidence] | None, is_whole_sheet: bool, contents: FileSamples
) -> None:
    grid = one.grid
    if one.error and not (grid.is_hidden and best and best[0]):
        reason = grid.cause_of(one.error)
        reason = reason if one.table and one.table.with_role("conductivity") else reason.partition(";")[0]
    elif grid.is_hidden:
        reason = "the sheet is hidden"
    elif one.evidence == _Evidence.MODELLED or (best and best[1] == _Evidence.HYPROP):
        reason = "it is not the table of measured points"
    else:
        reason = "its headers do not name both suction and water content"
        advice = "choose it with --sheet" if is_whole_sheet else "put it in a file of its own"
        contents.warnings.append(f"{grid.where}, {_extent(grid)}: this may be a curve too; to use it, {advice}")
    rows = grid.with_numbers()
    contents.left_out += ledger.left_out(grid, rows, f"in a table that was passed over: {reason}")
    if rows or is_whole_sheet:
        contents.notes.append(f"passed over {grid.where}{'' if is_whole_sheet else f', {_extent(grid)}'}: {reason}")


def _extent(grid: Grid) -> str:
    filled = grid.filled() or [0]
    side = f", from column {grid.first_column + 1}" if grid.first_column else ""
    return f"{grid.row_word}s {grid.lines[filled[0]]}-{grid.lines[filled[-1]]}{side}"
