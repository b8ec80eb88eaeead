"""Turn one table into samples and conductivities, and say what was read and what was not."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import LeftOut, Sample
from ..cells import ledger
from ..cells.grid import Grid
from ..columns import conductivity, grouping, roles
from ..columns.conductivity import Curve, Series
from ..columns.pairs import Pair, choose_pairs
from ..columns.values import Values
from ..headers.meaning import bare_name
from ..options import Options
from ..sheets.workbooks import HYPROP_SHEET
from ..tables import crosswise, rows
from ..tables.table import Table, locate
from .cutting import Cutter


@dataclass
class TableSamples:
    """What one table holds."""

    samples: dict[str, Sample] = field(default_factory=dict)
    has_names: bool = False
    """Whether the table names its samples. If not, they have the file's name."""
    curves: list[Curve] = field(default_factory=list)
    """Conductivity that belongs to the samples of another table."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)


def opened(grid: Grid, options: Options) -> tuple[Table, list[LeftOut]]:
    """The table with the roles of its columns, and the rows with numbers that stand above it."""
    turned = None if options.suction_column or options.water_column else crosswise.lengthwise(grid)
    table = roles.settled(locate(turned[0] if turned else grid, options), options)
    above = grid.with_rows(0, turned[1] if turned else table.start)
    return table, ledger.left_out(above, above.with_numbers(), "above the header")


def extract(table: Table, above: list[LeftOut], options: Options) -> TableSamples:
    found = TableSamples(left_out=list(above))
    pairs, series = _columns(table, options, found)
    measured = [column for pair in pairs for column in (pair.suction, pair.water)]
    measured = list(dict.fromkeys(measured or [column for one in series for column in one.columns]))
    chosen = rows.select(table, measured[0], measured, found.warnings)
    values = Values(table, chosen.data, measured, options, found.warnings)
    extra_columns = _extra_columns(table, measured, options)
    extras = {role: values.numbers(column) for role, column in extra_columns.items()}

    used = {
        *measured,
        *(column for one in series for column in one.columns),
        *(column for role, column in extra_columns.items() if role != "clay"),
    }
    along = values.suction(measured[0])[0] if pairs else values.numbers(measured[0])
    groups, naming = grouping.group(table, chosen.data, along, used, options, found.warnings)
    if titles := (None if naming or options.sample_column is not None else rows.block_titles(table, chosen, along)):
        groups = grouping.by_titles(titles, len(chosen.data))
    elif not naming:
        rows.require_one_block(table, chosen, found.warnings)
    found.has_names = len(pairs) > 1 or bool(groups.names[0])

    cutter = Cutter(values, groups, extras)
    has_gap = _read_water(cutter, pairs, naming, found) if pairs else np.zeros(len(chosen.data), dtype=bool)
    for one in series:
        has_gap |= _read_conductivity(cutter, one, pairs, len(series) > 1, found)

    found.notes += [f"{role.replace('_', ' ')} from {table.label(column)}" for role, column in extra_columns.items()]
    found.left_out += ledger.left_out(
        table.grid, [chosen.data[row] for row in np.flatnonzero(has_gap).tolist()], "with a missing value"
    )
    found.left_out += ledger.left_out(table.grid, chosen.skipped, "of text or comment")
    _account(values, found)
    return found


def _columns(table: Table, options: Options, found: TableSamples) -> tuple[list[Pair], list[Series]]:
    """A fault in the conductivity never costs the water content, and a table may have only one of the two."""
    try:
        series = conductivity.series(table, options)
    except InputError as error:
        series = []
        found.notes.append(f"conductivity not read ({table.grid.cause_of(error)})")
    if series and not table.with_role("suction") and options.suction_column is None:
        return [], series
    try:
        return choose_pairs(table, options, found.warnings), series
    except InputError:
        if not series or table.with_role("water"):
            raise
        return [], series


def _read_water(cutter: Cutter, pairs: list[Pair], naming: list[int], found: TableSamples) -> np.ndarray:
    """Returns the rows that have a gap."""
    values, table = cutter.values, cutter.values.table
    has_gap, described = np.zeros(len(values.rows), dtype=bool), []
    for pair in pairs:
        suction = values.suction(pair.suction)[0]
        water, kind, words = values.water(pair.water, cutter.groups, pair.kind)
        values.warn_if_negative(pair.water, np.where(np.isnan(suction), np.nan, water))
        cutter.add(pair, suction, water, kind)
        has_gap |= np.isnan(suction + water)
        described.append(words)
    found.samples = cutter.finish(found.warnings)

    suctions = list(dict.fromkeys(pair.suction for pair in pairs))
    units = dict.fromkeys(values.suction(column)[1] for column in suctions)
    points = sum(len(sample.water) for sample in found.samples.values())
    named_by = f" named by {table.listing(naming)}" if naming else ""
    found.notes[:0] = [
        f"read {points} points in {len(found.samples)} sample(s){named_by}",
        f"suction from {table.listing(suctions)} in {', '.join(units)}",
        f"water content from {table.listing([pair.water for pair in pairs])} as {', '.join(dict.fromkeys(described))}",
    ]
    return has_gap


def _read_conductivity(
    cutter: Cutter, one: Series, pairs: list[Pair], is_wide: bool, found: TableSamples
) -> np.ndarray:
    """Returns the rows that were of no use for anything."""
    values, table = cutter.values, cutter.values.table
    name = bare_name(table.headers[one.k].text)
    owners = [pair for pair in pairs if pair.suction == one.suction] or pairs
    owners = [pair for pair in owners if len(owners) == 1 or (name and bare_name(pair.name or "") == name)]
    no_rows = np.zeros(len(values.rows), dtype=bool)
    try:
        if pairs and len(owners) != 1:
            raise table.grid.error("it is not clear which sample it belongs to")
        reader = conductivity.Reader(values, one, cutter.groups, None if pairs else cutter.extras.get("weights"))
    except InputError as error:
        if not pairs:
            raise
        found.notes.append(f"conductivity in {table.label(one.k)} not read ({table.grid.cause_of(error)})")
        return no_rows

    is_used = False
    for number, measured in reader.by_group():
        if not pairs:
            parts = [cutter.groups.names[number], name if is_wide else ""]
            own = [values.rows[row] for row in cutter.groups.rows(number)]
            [lost] = ledger.left_out(table.grid, own, "of conductivity that no sample took")
            found.curves.append(Curve(measured, table.grid.where, lost, "/".join(filter(None, parts)) or None))
        elif found.samples[owner := cutter.names[owners[0].water][number]].conductivity is None:
            found.samples[owner] = replace(found.samples[owner], conductivity=measured)
            is_used = True
    found.notes.append(reader.note if is_used or not pairs else f"{table.label(one.k)} not used")
    return no_rows if pairs else ~reader.is_complete


def _account(values: Values, found: TableSamples) -> None:
    table, grid = values.table, values.grid
    hidden = sorted(grid.hidden_lines.intersection(grid.lines[row] for row in values.rows)) if grid.hidden_lines else []
    if hidden:
        found.warnings.append(
            f"{ledger.in_words(grid, hidden)} is hidden, and was read like the others; delete it to leave it out"
        )
    modelled = [column for column in table.with_role("modelled") if column not in values.measured]
    lost = [f"{len(one.lines)} row(s) {one.reason} ({ledger.in_words(grid, one.lines)})" for one in found.left_out]
    notes = [
        *found.notes,
        f"left out the modelled {table.listing(modelled)}" if modelled else "",
        "decimal commas" if values.mark == "," else "",
        f"text taken as {grid.encoding} (see --encoding)" if grid.encoding else "",
        f"left out {' and '.join(lost)}" if lost else "no row left out",
    ]
    found.notes = list(filter(None, notes))


def _extra_columns(table: Table, measured: list[int], options: Options) -> dict[str, int]:
    found = {role: table.with_role(role) for role in ("void_ratio", "clay", "weights")}
    if (table.grid.sheet or "").startswith(HYPROP_SHEET):  # elsewhere a weight with no unit is a mass
        found["weights"] = [n for n, header in enumerate(table.headers) if header.text.startswith("Weight")]
    extras = {
        role: own[0]
        for role, own in found.items()
        if len(own) == 1 and own[0] not in measured and table.is_numeric(own[0])
    }
    wanted = {"weights": options.weight_column, "void_ratio": options.void_ratio_column}
    return extras | {role: table.find(name, "the column") for role, name in wanted.items() if name is not None}
