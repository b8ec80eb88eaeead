"""Turn a grid into samples, and say what was read."""

from pathlib import PurePath

import numpy as np

from .._core.samples import Dataset, Sample
from .._core.types import Array, Indices
from . import columns, grouping, rows
from .grid import Grid
from .headers import without_branch
from .options import Options
from .table import Table, locate
from .values import Values
from .workbooks import HYPROP_SHEET


def holds_curves(grid: Grid, options: Options) -> bool:
    """Whether its headers name both quantities, whatever may be wrong further down."""
    try:
        return {"suction", "water"} <= {header.role for header in locate(grid, options).headers if not header.weak}
    except ValueError:
        return False


def extract(grid: Grid, options: Options) -> Dataset:
    warnings: list[str] = []
    table = locate(grid, options)
    pairs = columns.choose(table, options, warnings)
    measured = list(dict.fromkeys(column for pair in pairs for column in (pair.suction, pair.water)))
    chosen = rows.select(table, pairs[0].suction, measured, warnings)
    values = Values(table, chosen.data, measured, options, warnings)
    suctions = {column: values.suction(column) for column in dict.fromkeys(pair.suction for pair in pairs)}
    extra_columns = _extra_columns(table, measured, options)
    extras = {role: values.numbers(column) for role, column in extra_columns.items()}

    used = {*measured, *(column for role, column in extra_columns.items() if role != "clay")}
    groups, naming = grouping.group(table, chosen.data, suctions[pairs[0].suction][0], used, options, warnings)
    if not naming:
        rows.require_one_block(table, chosen, warnings)

    samples: dict[str, Sample] = {}
    incomplete, described = np.zeros(len(chosen.data), dtype=bool), []
    for pair in pairs:
        suction, (water, kind, words) = (
            suctions[pair.suction][0],
            values.water(pair.water, [one.rows for one in groups]),
        )
        described.append(words)
        complete = ~np.isnan(suction + water)
        incomplete |= ~complete
        for group in groups:
            branch = group.branch or pair.branch
            parts = [*group.name, without_branch(pair.name or "") if pair.branch and not group.branch else pair.name]
            specimen = "/".join(filter(None, parts)) or PurePath(grid.source).stem
            name = "/".join(filter(None, [*group.name, pair.name])) or specimen
            name += f"/{group.branch}" if group.branch else ""
            while name in samples:
                name += "'"
            samples[name] = _sample(suction, water, extras, group.rows[complete[group.rows]], kind, branch, specimen)
    _check_suctions(table, chosen.data, suctions[pairs[0].suction][0], samples, options, warnings)

    points = sum(len(one.water) for one in samples.values())
    gaps = [row for row, gap in zip(chosen.data, incomplete, strict=True) if gap]
    reasons = {"with a missing value": gaps, "of text or comment": chosen.skipped}
    left_out = [f"{len(some)} row(s) {why} ({rows.numbered(table, some)})" for why, some in reasons.items() if some]
    note = [
        f"read {points} points in {len(samples)} sample(s){f' named by {table.listing(naming)}' if naming else ''}",
        f"suction from {table.listing(list(suctions))} in {', '.join({unit: 0 for _, unit in suctions.values()})}",
        f"water content from {table.listing([pair.water for pair in pairs])} as {', '.join(dict.fromkeys(described))}",
        *(f"{role.replace('_', ' ')} from {table.label(column)}" for role, column in extra_columns.items()),
        "decimal commas" if values.mark == "," else "",
        f"text taken as {grid.encoding} (see --encoding)" if grid.encoding else "",
        f"left out {' and '.join(left_out)}" if left_out else "no row left out",
    ]
    return Dataset(
        samples, [f"{grid.where}: {'; '.join(filter(None, note))}"], [f"{grid.where}: {one}" for one in warnings]
    )


def _extra_columns(table: Table, measured: list[int], options: Options) -> dict[str, int]:
    found = {role: columns.with_role(table, role) for role in ("void_ratio", "clay")}
    if (table.grid.sheet or "").startswith(HYPROP_SHEET):  # elsewhere a weight is a mass
        found["weights"] = next((n for n, header in enumerate(table.headers) if header.text.startswith("Weight")), None)
    extras = {
        role: column
        for role, column in found.items()
        if column is not None and column not in measured and table.is_numeric(column)
    }
    wanted = {"weights": options.weight_column, "void_ratio": options.void_ratio_column}
    return extras | {role: table.find(name, "the column") for role, name in wanted.items() if name is not None}


def _sample(
    suction: Array,
    water: Array,
    extras: dict[str, Array],
    own: Indices,
    kind: str | None,
    branch: str | None,
    specimen: str,
) -> Sample:
    extras = {role: column[own] for role, column in extras.items()}
    clays = np.unique(extras["clay"][~np.isnan(extras["clay"])]) if "clay" in extras else np.empty(0)
    return Sample(
        suction=suction[own] if (suction[own] > 0).any() else np.abs(suction[own]),
        water=water[own],
        kind=kind,
        weights=np.nan_to_num(extras["weights"], nan=1.0) if "weights" in extras else None,
        void_ratio=extras.get("void_ratio"),
        branch=branch,
        specimen=specimen,
        clay=float(clays[0]) if len(clays) == 1 else None,
    )


def _check_suctions(
    table: Table, data: list[int], column: Array, samples: dict[str, Sample], options: Options, warnings: list[str]
) -> None:
    # Among good samples, one with mixed signs keeps them, so that it alone fails.
    mixed = [name for name, sample in samples.items() if (sample.suction < 0).any()]
    cause = "the suctions have mixed signs; write them all as suctions or all as negative heads"
    if len(mixed) == len(samples):
        odd = min(column < 0, column > 0, key=np.count_nonzero)
        raise table.grid.error(f"{cause}, or give --unit pF if they are", data[int(odd.argmax())])
    warnings += [f"in sample {name}, {cause}" for name in mixed]
    pooled = [name for name, one in samples.items() if grouping.restarts(one.suction)]
    if pooled and options.sample_columns is None:
        warnings.append(
            f"in {len(pooled)} sample(s), such as {pooled[0]}, the suctions run through their range more than once; "
            "the rows were pooled, so if they are several curves, add a sample or branch column"
        )
