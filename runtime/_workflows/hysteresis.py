"""Pair the drying and wetting curves of some files, and analyse each pair."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from .._core.errors import FitError, InputError
from .._core.samples import Sample
from .._messages import Message
from .._reading import branch_in, without_branch
from ..hysteresis import Hysteresis, analyse
from ..hysteresis._time_record import TimeRecord
from .job import Inputs, Job
from .listener import Listener
from .outcome import Outcome

Loop = dict[str, Sample]
"""By branch."""


def run(job: Job, *, branch: str | None, **options: Any) -> Outcome:
    """`branch` is that of curves whose file does not say. `options` are those of `hysteresis.analyse`."""
    inputs = job.read(expects_loops=branch is None)
    if options.get("soil") is None and options.get("distance") is None:
        job.listener.note(Message("more_predictions"))
    loops, loop_of = _paired(inputs, branch, job.listener)
    # A branch's own name also chooses its loop.
    only = [name if name in loops else loop_of.get(name, name) for name in job.only]
    parts: dict[str, list[str]] = {}
    for name, loop in loop_of.items():
        parts.setdefault(loop, []).append(name)
    results = replace(job, only=only).each(loops, partial(_analysed, options))
    return Outcome.of("Drying and wetting curves", results, replace(inputs, parts=parts), job.units)


def _analysed(options: dict[str, Any], loop: Mapping[str, Sample]) -> Hysteresis:
    kinds = {sample.kind or "volumetric" for sample in loop.values()}
    if len(kinds) > 1:
        raise FitError.of("branches_differ_in_kind")
    return analyse(loop.get("drying"), loop.get("wetting"), kind=kinds.pop(), **options)


def _paired(inputs: Inputs, default: str | None, listener: Listener) -> tuple[dict[str, Loop], dict[str, str]]:
    """Match branches by a column, else by a word in the sample's or file's name, else by the order of two files.

    Returns the loops, and the loop of each sample.
    """
    are_two_files = len(inputs.by_file) == 2 and not inputs.unreadable
    is_one_soil = are_two_files and len(inputs.data) == 2  # whatever its two curves are called
    loops: dict[str, Loop] = {}
    loop_of: dict[str, str] = {}
    for number, (file, dataset) in enumerate(inputs.by_file):
        by_order = "wetting" if are_two_files and number == 1 else "drying"
        for own_name, sample in dataset.items():
            branch = sample.branch or default or branch_in(sample.specimen) or branch_in(Path(file).name) or by_order
            # A whole record in time order stays unlabelled, for `analyse` to split.
            if is_record := default is None and TimeRecord.of(sample, "kPa") is not None:
                branch = "drying"
            name = sample.specimen if sample.branch else without_branch(sample.specimen) or "soil"
            if is_one_soil:
                name = next((known for known, loop in loops.items() if branch not in loop), name)
            if branch in loops.setdefault(name, {}):
                raise InputError.of("two_of_one_branch", place=file, name=name, branch=branch)
            loops[name][branch] = sample if is_record else replace(sample, branch=branch)
            loop_of[own_name] = name
            if len(dataset) == 1 and not sample.branch and not is_record:
                listener.note(Message("taken_as_branch", place=file, branch=branch))
    return loops, loop_of
