"""Turn one table into samples and conductivities, and say what was read and what was not."""

from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import LeftOut, Sample
from ..._core.types import Array
from ..._messages import Message
from ..cells.grid import Grid
from ..columns import conductivity, further, grouping, roles, sweeps, water
from ..columns.conductivity import Measurements, Series
from ..columns.grouping import Groups
from ..columns.pairs import Pair, choose_pairs
from ..columns.suction import Suction, Suctions
from ..columns.values import Values
from ..headers.meaning import bare_name
from ..options import Options
from ..sheets.workbooks import HYPROP_SHEET
from ..tables import crosswise, rows
from ..tables.table import Table, locate
from .cutting import Cutter
from .matching import Curve

_NOTES_ON_EXTRAS = {"void_ratio": "void_ratio_read", "clay": "clay_read", "weights": "weights_read"}


@dataclass
class TableSamples:
    """What one table holds."""

    samples: dict[str, Sample] = field(default_factory=dict)
    has_names: bool = False
    """Whether the table names its samples. If not, they have the file's name."""
    curves: list[Curve] = field(default_factory=list)
    """Conductivity that belongs to the samples of another table."""
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)


def opened(grid: Grid, options: Options) -> tuple[Table, list[LeftOut]]:
    """The table with the roles of its columns, and the rows with numbers that stand above it."""
    turned = None if options.suction_column or options.water_column else crosswise.lengthwise(grid)
    table = roles.settled(locate(turned[0] if turned else grid, options), options)
    above = grid.with_rows(0, turned[1] if turned else table.start)
    return table, above.left_out(above.with_numbers(), Message("above_header"))


def read_table(table: Table, above: list[LeftOut], options: Options) -> TableSamples:
    found = TableSamples(left_out=list(above))
    pairs, series = _columns(table, options, found)
    water_columns = [
        own for pair in pairs for own in (pair.suction, *table.headers[pair.suction].continued_in, pair.water)
    ]
    k_columns = [column for one in series for column in one.columns]
    measured = list(dict.fromkeys(water_columns or k_columns))
    chosen = rows.select(table, measured[0], measured, found.warnings)
    values = Values(table, chosen.data, measured, options, found.warnings)
    extra_columns = _extra_columns(table, measured, options)
    extras = {role: values.numbers(column) for role, column in extra_columns.items()}

    used = {*measured, *k_columns, *(column for role, column in extra_columns.items() if role != "clay")}
    of_model = further.columns(table, options) if pairs else {}
    used.update(of_model.values())
    suctions = Suctions(values)
    along = suctions[measured[0]].kilopascals if pairs else values.numbers(measured[0])
    groups, naming = grouping.group(table, chosen.data, along, used, options, found.warnings)
    if titles := (None if naming or options.sample_column is not None else rows.block_titles(table, chosen, along)):
        groups = grouping.by_titles(titles, len(chosen.data))
    elif not naming:
        groups = _parted_by_spacers(values, chosen, along, [] if of_model else pairs) or groups
    found.has_names = len(pairs) > 1 or bool(groups.names[0])

    readings = {name: further.read(values, name, column, found.notes) for name, column in of_model.items()}
    cutter = Cutter(suctions, groups, extras, readings)
    if pairs:
        has_gap = _read_water(cutter, pairs, naming, found)
        for one in series:
            _read_k_beside_water(cutter, one, pairs, found)
    else:
        has_gap = np.any([_read_k_alone(cutter, one, len(series) > 1, found) for one in series], axis=0)

    found.notes += [Message(_NOTES_ON_EXTRAS[role], column=table.label(own)) for role, own in extra_columns.items()]
    with_gap = [chosen.data[row] for row in np.flatnonzero(has_gap).tolist()]
    found.left_out += table.grid.left_out(with_gap, Message("with_missing_value"))
    found.left_out += table.grid.left_out(chosen.skipped, Message("text_or_comment"))
    _account(values, found)
    return found


def _parted_by_spacers(values: Values, chosen: rows.Rows, suction: Array, pairs: list[Pair]) -> Groups | None:
    """With no column to name the samples, an empty row may part them."""
    table, if_pooled = values.table, list[Message]()
    rows.require_one_block(table, chosen, if_pooled)
    starts = []
    if pairs and values.options.sample_column is None:
        spacers = rows.spacers(table, chosen, values.measured, np.isnan(suction))
        starts = sweeps.fresh_starts(suction, values.numbers(pairs[0].water), spacers) if spacers.size else []
    if not starts:
        values.warnings += if_pooled
        return None
    values.warnings.append(Message("parted_at_spacers", rows=table.grid.numbered([chosen.data[at] for at in starts])))
    return grouping.numbered(starts, len(chosen.data), PurePath(table.grid.source).stem)


def _columns(table: Table, options: Options, found: TableSamples) -> tuple[list[Pair], list[Series]]:
    """A fault in the conductivity never costs the water content, and a table may have only one of the two."""
    try:
        series = conductivity.series(table, options)
    except InputError as error:
        series = []
        found.notes.append(Message("k_not_read", cause=table.grid.cause_of(error)))
    if series and not table.with_role("suction") and not options.suction_column:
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
    has_gap, forms = np.zeros(len(values.rows), dtype=bool), []
    for pair in pairs:
        suction = cutter.suctions[pair.suction].kilopascals
        if values.options.non_wetting:
            fractions, kind, form = water.of_wetting_fluid(values, pair.water, cutter.groups)
        else:
            fractions, kind, form = water.read(values, pair.water, cutter.groups, pair.kind)
        water.warn_if_negative(values, pair.water, np.where(np.isnan(suction), np.nan, fractions))
        cutter.add(pair, fractions, kind)
        has_gap |= np.isnan(suction + fractions)
        forms.append(form)
    found.samples = cutter.finish(found.warnings)

    waters = dict.fromkeys(pair.water for pair in pairs)
    counts = {"points": sum(len(sample.water) for sample in found.samples.values()), "samples": len(found.samples)}
    found.notes[:0] = [
        Message("named_points_read" if naming else "points_read", **counts, columns=table.listing(naming)),
        *_notes_on_suction(table, [cutter.suctions[pair.suction] for pair in pairs]),
        Message("water_read", columns=table.listing(waters), forms=list(dict.fromkeys(forms))),
    ]
    return has_gap


def _notes_on_suction(table: Table, suctions: list[Suction]) -> list[Message]:
    units = {column: unit for suction in suctions for column, unit in suction.units.items()}
    as_written = Message("suction_read", columns=table.listing(units), units=list(dict.fromkeys(units.values())))
    conversions = dict.fromkeys(note for suction in suctions for note in suction.notes)
    return [as_written, *conversions] if units else list(conversions)


def _read_k_beside_water(cutter: Cutter, series: Series, pairs: list[Pair], found: TableSamples) -> None:
    """Give it to the table's own samples. A fault in it is only noted."""
    table = cutter.values.table
    try:
        names = cutter.names[_pair_of(series, pairs, table)]
        measurements = Measurements(cutter.suctions, series, cutter.groups, weights=None)
    except InputError as error:
        found.notes.append(Message("k_column_not_read", column=table.label(series.k), cause=table.grid.cause_of(error)))
        return
    note = Message("k_column_not_used", column=table.label(series.k))
    for group, k in measurements.by_group():
        sample = found.samples[names[group]]
        if sample.conductivity is None:
            found.samples[names[group]] = replace(sample, conductivity=k)
            note = measurements.note
    found.notes.append(note)


def _pair_of(series: Series, pairs: list[Pair], table: Table) -> Pair:
    """The water content that shares its suction column, or among several, its name."""
    owners = [pair for pair in pairs if pair.suction == series.suction] or pairs
    if len(owners) > 1 and (name := bare_name(table.headers[series.k].text)):
        owners = [pair for pair in owners if bare_name(pair.name or "") == name]
    if len(owners) != 1:
        raise table.grid.error(Message("k_of_unclear_sample"))
    return owners[0]


def _read_k_alone(cutter: Cutter, series: Series, is_one_of_several: bool, found: TableSamples) -> np.ndarray:
    """Keep it for the samples of another table. Returns the rows that have a gap."""
    values, groups = cutter.values, cutter.groups
    measurements = Measurements(cutter.suctions, series, groups, cutter.extras.get("weights"))
    column_name = bare_name(values.table.headers[series.k].text) if is_one_of_several else ""
    reason = Message("conductivity_without_sample")
    for group, k in measurements.by_group():
        name = "/".join(filter(None, (groups.names[group], column_name)))
        [if_unused] = values.grid.left_out([values.rows[row] for row in groups.rows(group)], reason)
        found.curves.append(Curve(k, values.grid.where, if_unused, name or None))
    found.notes.append(measurements.note)
    return ~measurements.is_complete


def _account(values: Values, found: TableSamples) -> None:
    table, grid = values.table, values.grid
    if grid.hidden_lines and (hidden := [row for row in values.rows if grid.lines[row] in grid.hidden_lines]):
        found.warnings.append(Message("hidden_rows_used", rows=grid.numbered(hidden)))
    if modelled := [column for column in table.with_role("modelled") if column not in values.measured]:
        found.notes.append(Message("modelled_columns_left_out", columns=table.listing(modelled)))
    if values.mark == ",":
        found.notes.append(Message("decimal_commas"))
    if grid.encoding:
        found.notes.append(Message("encoding_guessed", encoding=grid.encoding))
    lost = [
        Message("rows_with_reason", count=len(one.lines), reason=one.reason, rows=grid.in_words(one.lines))
        for one in found.left_out
    ]
    found.notes.append(Message("rows_left_out", groups=lost) if lost else Message("no_row_left_out"))


def _extra_columns(table: Table, measured: list[int], options: Options) -> dict[str, int]:
    found = {role: table.with_role(role) for role in _NOTES_ON_EXTRAS}
    if (table.grid.sheet or "").startswith(HYPROP_SHEET):  # elsewhere a weight with no unit is a mass
        found["weights"] = [n for n, header in enumerate(table.headers) if header.text.startswith("Weight")]
    sole = {role: own[0] for role, own in found.items() if len(own) == 1}
    extras = {role: column for role, column in sole.items() if column not in measured and table.is_numeric(column)}
    wanted = {"weights": options.weight_column, "void_ratio": options.void_ratio_column}
    return extras | {role: table.find(name) for role, name in wanted.items() if name is not None}
