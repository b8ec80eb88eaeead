"""Cut a table's columns into samples."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import PurePath

import numpy as np

from ..._core.samples import Sample
from ..._core.types import Array, Indices
from ..._messages import Message
from ...generated._method_suction import OSMOTIC_REACH, PAPER_ERROR
from ..columns import sweeps
from ..columns.grouping import Groups
from ..columns.pairs import Pair
from ..columns.suction import Suction, Suctions
from ..columns.values import Values
from ..headers.meaning import branch_in, without_branch
from .rising import require_a_fall

_LARGEST_PF = 7  # an oven-dry soil
_FURTHER_VALUES = {"total_among_matric": {"below": OSMOTIC_REACH}}  # of a warning, by its kind


@dataclass
class Cutter:
    """Collects the samples of one table. `extras` has further columns, by the name of a sample's field."""

    suctions: Suctions
    groups: Groups
    extras: dict[str, Array]
    measured: dict[str, Array]
    """The columns of a model's measured parameters."""
    samples: dict[str, Sample] = field(default_factory=dict)
    names: dict[Pair, list[str]] = field(default_factory=dict)
    """For each pair of columns, the sample of each group."""
    _doubts: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """By the kind of the warning, the samples that get it."""
    _first_mixed_row: int | None = None

    @property
    def values(self) -> Values:
        return self.suctions.values

    def add(self, pair: Pair, water: Array, kind: str | None) -> None:
        read = self.suctions[pair.suction]
        rows, starts = self._complete_rows(~np.isnan(read.kilopascals + water))
        suction, water = read.kilopascals[rows], water[rows]
        names = self.names[pair] = []
        spans = map(slice, starts, starts[1:])
        odd = self._odd(suction, starts)
        for (name, specimen, branch), own, is_odd in zip(self._named(pair), spans, odd, strict=True):
            if is_odd:
                self._look_into(name, branch, suction[own], water[own], rows[own])
            while name in self.samples:
                name += "'"
            weights, void_ratio, clay = self._extras_at(rows[own]) if self.extras else (None, None, None)
            measured = self._measured_at(rows[own]) if self.measured else {}
            self.samples[name] = Sample(
                suction[own], water[own], kind, weights, void_ratio, branch, specimen, clay, measured=measured
            )
            names.append(name)
        if read.is_total is not None or read.is_by_paper is not None:
            for name, own in zip(names, map(slice, starts, starts[1:]), strict=True):
                self._consider_instruments(name, read, rows[own])

    def _consider_instruments(self, name: str, read: Suction, rows: Indices) -> None:
        sample = self.samples[name]
        if read.is_by_paper is not None and 2 * np.count_nonzero(read.is_by_paper[rows]) >= len(rows):
            self.samples[name] = replace(sample, suction_error=PAPER_ERROR)
        is_mixed = read.is_total is not None and not (is_total := read.is_total[rows]).all()
        if is_mixed and (sample.suction[is_total] < OSMOTIC_REACH).any():
            self._doubts["total_among_matric"].append(name)

    def _named(self, pair: Pair) -> Iterator[tuple[str, str, str | None]]:
        """For each group, the name of its sample, that name without the branch, and the branch."""
        stem, column_branch = PurePath(self.values.grid.source).stem, branch_in(pair.name or "")
        for group, branch in zip(self.groups.names, self.groups.branches, strict=True):
            name = specimen = f"{group}/{pair.name}" if group and pair.name else group or pair.name or stem
            if column_branch and not branch:
                specimen = "/".join(filter(None, (group, without_branch(pair.name or "")))) or stem
            yield f"{name}/{branch}" if branch else name, specimen, branch or column_branch

    def finish(self, warnings: list[Message]) -> dict[str, Sample]:
        """Among good samples, one with mixed signs keeps them, so that it alone fails."""
        mixed = self._doubts.pop("mixed_signs_in_table", [])
        if mixed and len(mixed) == len(self.samples):
            column = self.values.measured[0]
            may_be_pf = np.nanmax(np.abs(self.values.numbers(column))) <= _LARGEST_PF
            may_be_pf &= self.values.table.headers[column].unit is None
            cause = Message("mixed_signs_or_pf" if may_be_pf else "mixed_signs_in_table")
            raise self.values.grid.error(cause, self._first_mixed_row)
        require_a_fall(self.values, next(iter(self.names)), self.samples.values())
        warnings += [Message("mixed_signs_in_sample", sample=name) for name in mixed]
        for kind, names in self._doubts.items():
            samples = Message("some_samples", count=len(names), first=names[0])
            warnings.append(Message(kind, samples=samples, **_FURTHER_VALUES.get(kind, {})))
        return self.samples

    def _complete_rows(self, is_complete: np.ndarray) -> tuple[Indices, list[int]]:
        """In the order of the groups, and where each group starts among them."""
        is_kept = is_complete[self.groups.order]
        starts = self.groups.starts - np.flatnonzero(~is_kept).searchsorted(self.groups.starts)
        return self.groups.order[is_kept], starts.tolist()

    def _odd(self, suction: Array, starts: list[int]) -> list[bool]:
        """Which groups have a negative suction, or one that is less than the one before."""
        drops = suction < np.roll(suction, 1)
        drops[starts[: starts.index(len(drops))]] = False
        odd_rows = np.flatnonzero(drops | np.signbit(suction))
        return (np.diff(odd_rows.searchsorted(starts)) > 0).tolist()

    def _look_into(self, name: str, branch: str | None, suction: Array, water: Array, rows: Indices) -> None:
        """Settle the signs of one sample in place, and say if its rows are more than one curve."""
        suction[:], zeroed = sweeps.as_suctions(suction)
        if zeroed:
            self._doubts["readings_past_zero"].append(name)
        if (suction < 0).any():
            self._doubts["mixed_signs_in_table"].append(name)
            odd = min(suction < 0, suction > 0, key=np.count_nonzero)
            self._first_mixed_row = self._first_mixed_row or self.values.rows[rows[odd.argmax()]]
            return

        if any(np.ptp(column[rows]) for column in self.measured.values()):
            return  # its rows are meant to be several curves
        options = self.values.options
        is_loop = not branch and bool(sweeps.reversals(suction, water))
        if is_loop and not options.expects_loops:
            self._doubts["loop_pooled"].append(name)
        elif not is_loop and options.sample_column is None and sweeps.restarts(suction):
            self._doubts["sweeps_pooled"].append(name)

    def _measured_at(self, rows: Indices) -> dict[str, Array]:
        return {parameter: column[rows] for parameter, column in self.measured.items()}

    def _extras_at(self, rows: Indices) -> tuple[Array | None, Array | None, float | None]:
        """The weights, the void ratios, and the clay content if it has one value."""
        own = {role: column[rows] for role, column in self.extras.items()}
        weights = np.nan_to_num(own["weights"], nan=1.0) if "weights" in own else None
        clays = np.unique(own["clay"][~np.isnan(own["clay"])]).tolist() if "clay" in own else []
        return weights, own.get("void_ratio"), clays[0] if len(clays) == 1 else None
