"""What follows from each soil's curve: its properties, its pore sizes and its strength."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from .._core.errors import InputError
from .._core.results import Failure
from .._output.description import Describable, describe
from .._properties import source, strength, table
from .._properties.summary import Summary
from .._reading import Options, expanded, name_of
from ..generated._properties import INPUTS, STRENGTH, Definition
from . import destinations, fitting, saved
from .edits import Edits
from .job import Job
from .outcome import Outcome

USUAL_SUCTIONS = (10, 30, 100, 300)
"""In kPa. The methods of strength were made and tested over about this range."""

METHODS = tuple(STRENGTH)

_TITLE = "Properties"


def run(
    job: Job,
    *,
    names: Sequence[str],
    methods: Sequence[str],
    suction: Sequence[float],
    pore_sizes: bool,
    own_inputs: Mapping[str, float],
    **options: Any,
) -> Outcome:
    """`options` are the shared inputs of the formulas, and the options of `airentry.compare`."""
    given = {name: options.pop(name) for name in INPUTS} | dict(own_inputs)
    definitions = table.definitions_of(_with_the_usual(names, table.USUAL))
    of_strength = _methods_of_strength(methods, suction, given)
    inputs = source.checked(given, [*definitions, *of_strength])
    at = strength.checked_suction(suction or USUAL_SUCTIONS)

    def summary(name: Any, result: Any) -> Describable | Failure:
        if isinstance(result, Failure):
            return result
        try:
            own = source.Source(result, inputs, [*definitions, *of_strength])
        except InputError as error:  # such as for a family of curves
            return Failure(name, "", error.message)
        return Summary(own, definitions, of_strength, at, pore_sizes)

    outcome = _saved(job, options) if any(map(saved.is_named_so, job.files)) else fitting.compared(job, **options)
    described = []
    with job.listener.progress(len(outcome.results), "samples done") as advance:
        for name, result in outcome.results.items():
            described.append(describe(summary(name, result), job.units, name))
            advance(1)
    return replace(outcome, title=_TITLE, samples=described)


def _with_the_usual(names: Sequence[str], usual: Sequence[str]) -> Sequence[str]:
    """A file adds to the built-in ones, and a name chooses among them."""
    return names if any(name in usual for name in names) else [*usual, *names]


def _methods_of_strength(
    methods: Sequence[str], suction: Sequence[float], given: Mapping[str, Any]
) -> list[Definition]:
    needed = [given["cohesion"], given["friction_angle"]]
    is_wanted = methods or suction or given["net_stress"] is not None or needed != [None, None]
    if not is_wanted:
        return []
    if None in needed:
        raise InputError.of("strength_needs_both")
    return [source.find(name, "STRENGTH") for name in _with_the_usual(methods, METHODS)]


def _saved(job: Job, options: Mapping[str, Any]) -> Outcome:
    [file, *more] = expanded(job.files)
    has_options = any(options.values()) or job.conversion or job.edits != Edits() or job.reading != Options()
    if more or has_options:
        raise InputError.of("saved_results_stand_alone")
    destinations.check(job.destinations, [file])
    outcome = saved.outcome(file, job.only, job.units)
    if not saved.has_curves(outcome):
        raise InputError.of("saved_results_lack_curves", place=name_of(file))
    return outcome
