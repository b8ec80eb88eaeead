"""Tell which rows belong to which sample. Samples are never pooled silently."""

import itertools
from dataclasses import dataclass

import numpy as np

from .._core.types import Array, Indices
from .columns import with_role
from .grid import carried_on, text_of
from .headers import branch_in, without_branch
from .options import Options
from .table import Table

_INITIALS = {"d": "drying", "w": "wetting"}


@dataclass(frozen=True)
class Group:
    name: tuple[str, ...]
    branch: str | None
    rows: Indices
    """Places among the rows that were given."""


def group(
    table: Table, rows: list[int], suction: Array, used: set[int], options: Options, warnings: list[str]
) -> tuple[list[Group], list[int]]:
    """The samples, and the columns that name them."""
    branch_column = next(
        (column for column in range(len(table.headers)) if column not in used and _has_branches(table, column, rows)),
        None,
    )
    branches: list[str | None] = [None] * len(rows)
    chosen: dict[int, list[str]] = {}
    if branch_column is not None:
        texts = _names(table, branch_column, rows)
        meaning = {
            text: _branch(table, text, row) for text, row in dict(zip(texts[::-1], rows[::-1], strict=True)).items()
        }
        branches = [meaning[text] for text in texts]
        if len({text.lower() for text in meaning}) > len(set(meaning.values())):
            chosen[branch_column] = texts  # several cycles: Drying 1, Wetting 1, Drying 2
    codes = _codes(chosen.get(branch_column or 0, branches))
    if options.sample_columns is not None:
        wanted = [table.find(name, "--sample-column") for name in options.sample_columns]
        chosen |= {column: _names(table, column, rows) for column in wanted if column != branch_column}
        for names in chosen.values():
            codes = _codes(list(zip(codes.tolist(), names, strict=True)))
    else:
        others = [column for column in range(len(table.headers)) if column not in used and column != branch_column]
        for column in sorted(others, key=lambda column: _priority(table, column)):
            texts = [text_of(cell) for cell in table.cells(column, rows)]
            finer = _codes(list(zip(codes.tolist(), carried_on(texts), strict=True)))
            if _names_samples(table, column, texts, codes, finer, suction, not chosen, warnings):
                chosen[column], codes = _names(table, column, rows), finer

    order = np.argsort(codes, kind="stable")
    members = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)
    groups = [Group(tuple(names[one[0]] for names in chosen.values()), branches[one[0]], one) for one in members]
    return groups, list(dict.fromkeys([*chosen, *([] if branch_column is None else [branch_column])]))


def restarts(suction: Array) -> bool:
    """Whether the rows are two or more steady sweeps over most of the suctions, as stacked curves would be."""
    if len(suction) < 8 or (suction[1:] >= suction[:-1]).all():
        return False
    rank = np.unique(suction, return_inverse=True)[1]
    rank = rank[np.flatnonzero(np.diff(rank, prepend=-1))]
    turns = np.concatenate([[0], np.flatnonzero(np.diff(np.diff(rank) > 0)) + 1, [len(rank) - 1]])
    sweeps = (np.diff(turns) >= 3) & (np.abs(np.diff(rank[turns])) > 0.6 * rank.max())
    return bool(sweeps.sum() >= 2 and np.diff(turns)[sweeps].sum() > 0.7 * len(rank))


def _priority(table: Table, column: int) -> tuple[bool, bool]:
    header = table.headers[column]
    return header.role != "name", not any(word in header.text.lower() for word in ("sample", "specimen"))


def _names_samples(
    table: Table,
    column: int,
    texts: list[str],
    codes: Indices,
    finer: Indices,
    suction: Array,
    first: bool,
    warnings: list[str],
) -> bool:
    """Whether a column that splits the samples `codes` into `finer` ones should do so."""
    role, label, sizes = table.headers[column].role, table.label(column), np.bincount(finer)
    if not any(texts) or table.headers[column].text.endswith(":"):  # "Sample:" heads a block of remarks
        return False
    if finer.max() == codes.max():
        return first and role == "name"
    if sizes.max() < (2 if role == "name" else 3):
        if role == "name" and first:
            warnings.append(f"{label} differs on every row, so it was not taken to name samples; see --sample-column")
        return False
    if role == "name" or (role == "clay" and first):
        return True
    if np.median(sizes) < 3 or not _overlap(codes, finer, suction):
        return False  # such as the method of measurement, which changes along one curve
    in_blocks = np.count_nonzero(np.diff(finer)) == finer.max()
    repeats = len(set(zip(codes.tolist(), suction.tolist(), strict=True))) <= 0.6 * len(suction)
    if (in_blocks or repeats) and (role != "other" or all(texts)):
        warnings.append(
            f"{label} was taken to name samples, as its groups cover the same suctions; see --sample-column"
        )
        return True
    if role != "other":
        warnings.append(f"rows that differ in {label} were pooled; if it names samples, give it as --sample-column")
    return False


def _overlap(codes: Indices, finer: Indices, suction: Array) -> bool:
    """Whether some sample's parts span much more of its ordered suctions, between them, than it has."""
    rank = np.unique(suction, return_inverse=True)[1]

    def spans(groups: Indices) -> Indices:
        low, high = np.full(groups.max() + 1, len(rank)), np.zeros(groups.max() + 1, dtype=int)
        np.minimum.at(low, groups, rank)
        np.maximum.at(high, groups, rank)
        return high - low

    parent = np.zeros(finer.max() + 1, dtype=int)
    parent[finer] = codes
    return bool((np.bincount(parent, spans(finer)) > 1.3 * spans(codes)).any())


def _codes(keys: list) -> Indices:
    """Number the distinct keys in order of appearance."""
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp)


def _names(table: Table, column: int, rows: list[int]) -> list[str]:
    """The column's text. A blank continues the name above, where the file leaves no doubt of that."""
    texts = [text_of(cell) for cell in table.cells(column, rows)]
    if all(texts):
        return texts
    above, below = carried_on(texts), carried_on(texts[::-1])[::-1]
    written_once = not any(text and text == previous for previous, text in itertools.pairwise(texts))
    for row, text, before, after in zip(rows, texts, above, below, strict=True):
        if not text and not (before and (written_once or before == after)):
            raise table.grid.error(f"{table.label(column)} is blank, so the row's sample is not known", row)
    return above


def _has_branches(table: Table, column: int, rows: list[int]) -> bool:
    texts = {text_of(cell).lower() for cell in table.cells(column, rows[:: len(rows) // 500 + 1])} - {""}
    if column == with_role(table, "branch"):
        return any(text in _INITIALS or branch_in(text) for text in texts)
    if texts in (set(), {"dry"}, {"wet"}):  # a lone "dry" may be a remark on the sample
        return False
    return all(branch_in(text) and without_branch(text) in ("", "main") for text in texts)


def _branch(table: Table, text: str, row: int) -> str:
    if (branch := _INITIALS.get(text.lower()) or branch_in(text)) is None:
        raise table.grid.error(f"the branch {text!r} is neither drying nor wetting", row)
    return branch
