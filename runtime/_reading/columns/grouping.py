"""Tell which rows belong to which sample. Samples are never pooled silently."""

import itertools
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.types import Array, Indices
from ..._messages import Message
from ..cells.grid import runs, text_of
from ..headers.meaning import READINGS, branch_in, without_branch
from ..options import Options
from ..tables.table import Table

_INITIALS = {"d": "drying", "w": "wetting"}
_MOST_COMPARED = 5000  # names; more were not typed by hand
_DITTO = {'"', "''", "〃", "”", "„"}


@dataclass(frozen=True)
class Groups:
    """The rows that were given, sorted into samples."""

    names: list[str]
    """Blank where no column names them."""
    branches: list[str | None]
    order: Indices
    """The places of the rows, one group after another."""
    starts: Indices
    """Of each group in that order, and then the end of the last."""

    def rows(self, number: int) -> Indices:
        return self.order[self.starts[number] : self.starts[number + 1]]


@dataclass(frozen=True)
class _Labels:
    """A column of text: each row has a number, which is the place of its text."""

    texts: list[str]
    codes: Indices

    @classmethod
    def of(cls, cells: list[Any]) -> "_Labels":
        firsts, lengths = runs(cells)
        texts = list(map(text_of, firsts))
        distinct = [text for text in dict.fromkeys(["", *texts]) if text not in _DITTO]
        places = dict(zip(distinct, itertools.count())) | dict.fromkeys(_DITTO, 0)
        return cls(distinct, np.repeat(np.fromiter(map(places.__getitem__, texts), np.intp), lengths))

    def carried_on(self, step: int = 1) -> Indices:
        """With each blank taking the code before it, or after it for a `step` of -1."""
        if self.codes.all():
            return self.codes
        codes = self.codes[::step]
        own_row = np.where(codes > 0, np.arange(len(codes)), 0)
        last_named_row = np.maximum.accumulate(own_row)
        return codes[last_named_row][::step]

    def unplaced(self) -> Indices:
        """The blanks that do not plainly continue the name above."""
        above, below = self.carried_on(), self.carried_on(-1)
        written_once = not ((self.codes[1:] == self.codes[:-1]) & (self.codes[1:] > 0)).any()
        is_in_doubt = (above == 0) if written_once else (above == 0) | (above != below)
        return np.flatnonzero((self.codes == 0) & is_in_doubt)


def group(
    table: Table, rows: Sequence[int], suction: Array, used: set[int], options: Options, warnings: list[Message]
) -> tuple[Groups, list[int]]:
    """The samples, and the columns that name them."""
    others = [column for column in range(len(table.headers)) if column not in used]
    branch_column = next((column for column in others if _has_branches(table, column, rows)), None)
    chosen: dict[int, _Labels] = {}
    branches: list[str | None] = [None]
    codes = in_branch = np.zeros(len(rows), dtype=np.intp)
    if branch_column is not None:
        others.remove(branch_column)
        labels = _names(table, branch_column, rows)
        branches, in_branch = _branches(table, labels, rows), labels.codes
        if len({_loosely(text) for text in labels.texts}) > len(set(branches)):
            chosen[branch_column] = labels  # several cycles: Drying 1, Wetting 1, Drying 2
        codes = _finer(codes, in_branch if chosen else np.array([one == "wetting" for one in branches])[in_branch])

    if options.sample_column is not None:
        for column in (table.find(name, "chosen_sample_column") for name in options.sample_column):
            if column != branch_column:
                chosen[column] = _names(table, column, rows)
                codes = _finer(codes, chosen[column].codes)
    else:
        candidates = {column: _Labels.of(table.cells(column, rows)) for column in others if _may_name(table, column)}
        for column, labels in sorted(candidates.items(), key=lambda item: _priority(table, *item)):
            finer = _finer(codes, labels.carried_on())
            if _names_samples(table, column, labels, codes, finer, suction, not chosen, warnings):
                chosen[column], codes = _filled(table, column, labels, rows), finer

    order = np.argsort(codes, kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(codes)))
    firsts = order[starts[:-1]]
    parts = [np.array(labels.texts, dtype=object)[labels.codes[firsts]].tolist() for labels in chosen.values()]
    names = list(map("/".join, zip(*parts, strict=True))) if parts else [""] * len(firsts)
    _warn_of_near_namesakes(table, chosen, warnings)
    groups = Groups(names, np.array(branches, dtype=object)[in_branch[firsts]].tolist(), order, starts)
    return groups, list(dict.fromkeys([*chosen, *([] if branch_column is None else [branch_column])]))


def by_titles(titles: dict[int, str], count: int) -> Groups:
    """`titles` has the name of each block, by its first place among `count` rows."""
    names, branches = list(titles.values()), [branch_in(title) for title in titles.values()]
    if all(branches):
        return Groups(list(map(without_branch, names)), branches, np.arange(count), np.array([*titles, count]))
    return Groups(names, [None] * len(names), np.arange(count), np.array([*titles, count]))


def numbered(starts: list[int], count: int, stem: str) -> Groups:
    """Blocks with no names, of which all but the first begin at `starts` among `count` rows."""
    names = [f"{stem} {number}" for number in range(1, len(starts) + 2)]
    return Groups(names, [None] * len(names), np.arange(count), np.array([0, *starts, count]))


def _loosely(text: str) -> str:
    """Without what a slip of typing changes: the case, the width of the letters and a full stop."""
    return unicodedata.normalize("NFKC", text).casefold().removesuffix(".")


def _warn_of_near_namesakes(table: Table, chosen: dict[int, _Labels], warnings: list[Message]) -> None:
    for column, labels in chosen.items():
        spellings: dict[str, str] = {}
        for text in labels.texts[:_MOST_COMPARED]:
            if (first := spellings.setdefault(_loosely(text), text)) != text:
                warnings.append(Message("names_nearly_alike", column=table.label(column), first=first, second=text))
                break


def _may_name(table: Table, column: int) -> bool:
    """A net stress in kPa may, though it looks like a suction."""
    return table.headers[column].role not in ("water", "conductivity", *READINGS) or not table.is_numeric(column)


def _priority(table: Table, column: int, labels: _Labels) -> tuple[bool, bool, bool]:
    header = table.headers[column]
    has_gaps = not labels.codes.all() and labels.unplaced().size > 0
    says_sample = any(word in header.text.lower() for word in ("sample", "specimen"))
    return has_gaps, header.role != "name" or header.weak, not says_sample


def _names_samples(
    table: Table,
    column: int,
    labels: _Labels,
    codes: Indices,
    finer: Indices,
    suction: Array,
    first: bool,
    warnings: list[Message],
) -> bool:
    """Whether a column that splits the samples `codes` into `finer` ones should do so."""
    header, label, sizes = table.headers[column], table.label(column), np.bincount(finer)
    role = header.role
    if not labels.codes.any() or header.text.endswith(":"):  # "Sample:" heads a block of remarks
        return False
    if not first and np.mean(labels.codes == 0) > 0.5 and labels.unplaced().size:
        return False  # it says something about a few rows
    if finer.max() == codes.max():
        return first and role == "name" and not header.weak
    if sizes.max() < (2 if role == "name" else 3):
        if role == "name" and first:
            warnings.append(Message("names_differ_on_every_row", column=label))
        return False
    if role == "name" or (role == "clay" and first):
        return True
    if np.median(sizes) < 3 or not _overlap(codes, finer, suction):
        return False  # such as the method of measurement, which changes along one curve
    is_unknown = role not in ("other", "mass")
    in_blocks = np.count_nonzero(np.diff(finer)) == finer.max()
    repeats = _finer(codes, np.unique(suction, return_inverse=True)[1]).max() + 1 <= 0.6 * len(suction)
    if (in_blocks or repeats) and (is_unknown or labels.codes.all()):
        warnings.append(Message("sample_column_guessed", column=label))
        return True
    if is_unknown:
        warnings.append(Message("groups_pooled", column=label))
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


def _finer(codes: Indices, others: Any) -> Indices:
    """Number the distinct pairs in order of appearance."""
    pairs = codes * (others.max() + 1) + others
    starts = np.flatnonzero(np.append(True, pairs[1:] != pairs[:-1]))  # of runs, which are far fewer to sort than rows
    _, firsts, places = np.unique(pairs[starts], return_index=True, return_inverse=True)
    by_appearance = np.argsort(np.argsort(firsts))
    return np.repeat(by_appearance[places], np.diff(starts, append=len(pairs)))


def _names(table: Table, column: int, rows: Sequence[int]) -> _Labels:
    return _filled(table, column, _Labels.of(table.cells(column, rows)), rows)


def _filled(table: Table, column: int, labels: _Labels, rows: Sequence[int]) -> _Labels:
    """A blank continues the name above, where the file leaves no doubt of that."""
    if labels.codes.all():
        return labels
    if (unplaced := labels.unplaced()).size:
        raise table.grid.error(Message("sample_name_blank", column=table.label(column)), rows[unplaced[0]])
    return _Labels(labels.texts, labels.carried_on())


def _has_branches(table: Table, column: int, rows: Sequence[int]) -> bool:
    texts = {text_of(cell).lower() for cell in table.cells(column, rows[:: len(rows) // 500 + 1])} - {"", *_DITTO}
    if table.with_role("branch") == [column]:
        return any(text in _INITIALS or branch_in(text) for text in texts)
    if texts in (set(), {"dry"}, {"wet"}):  # a lone "dry" may be a remark on the sample
        return False
    return all(branch_in(text) and without_branch(text) in ("", "main") for text in texts)


def _branches(table: Table, labels: _Labels, rows: Sequence[int]) -> list[str | None]:
    """For each of the texts, of which the first is blank."""
    branches = [_INITIALS.get(text.lower()) or branch_in(text) for text in labels.texts]
    if None in branches[1:]:
        code = branches.index(None, 1)
        row = rows[int((labels.codes == code).argmax())]
        raise table.grid.error(Message("unknown_branch_in_row", branch=labels.texts[code]), row)
    return branches
