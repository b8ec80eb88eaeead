"""One outcome for the samples on show, though each may have values of its own, such as its density."""

import json
from collections.abc import Sequence
from dataclasses import replace

from .._core.errors import InputError
from .._core.ledger import Ledger
from .._core.results import Failure
from .._output.description import describe
from .._workflows import options
from .._workflows.commands import style_of
from .._workflows.listener import Listener
from .._workflows.outcome import Outcome
from . import controls, inspection
from .analysis import Analysis
from .choices import Choices

_ACROSS_SAMPLES = ("hysteresis", "area")  # whose results are each made of several, so that they cannot be parted


def analyses(choices: Choices, only: Sequence[str] = ()) -> list[Analysis]:
    """One for each group of samples whose values are alike. `only` chooses among all the samples."""
    if choices.sample is not None:
        return [Analysis(choices, [choices.sample])]
    if not choices.own or choices.view in _ACROSS_SAMPLES:
        return [Analysis(choices, only)]
    groups: dict[str, list[str]] = {}
    for name in only or inspection.read(choices.uploads, choices.reading).samples:
        groups.setdefault(json.dumps(Analysis(choices, [name]).particulars), []).append(name)
    if len(groups) == 1:
        return [Analysis(choices, only, like=next(iter(groups.values()))[0])]
    return [Analysis(choices, names) for names in groups.values()] or [Analysis(choices, only)]


def outcome(choices: Choices, listener: Listener, only: Sequence[str] = ()) -> Outcome:
    first, *others = parts = analyses(choices, only)
    order = list(only or inspection.read(choices.uploads, choices.reading).samples)
    whole = _joined(parts, order, listener) if others else first.outcome(listener)
    return replace(whole, details=choices.details)


def with_properties(choices: Choices) -> Choices:
    """Where something was typed for the properties or the strength, a report on the soil's curve has those too."""
    only_there = {own.name for own in options.of("properties")} - {own.name for own in options.of("compare")}
    is_typed = any(
        entries.values.get(name) for entries in (choices.shared, *choices.own.values()) for name in only_there
    )
    analysis = Analysis(choices)
    return (
        replace(choices, view="properties")
        if is_typed and analysis.command == "compare" and not analysis.is_saved
        else choices
    )


def in_style(whole: Outcome, choices: Choices) -> Outcome:
    """Apart from the rest, so that a slip in a figure's size stops nothing else."""
    return replace(
        whole, style=style_of(controls.given(options.FIGURE, controls.texts(options.FIGURE, choices.shared.values)))
    )


def _joined(parts: Sequence[Analysis], order: Sequence[str], listener: Listener) -> Outcome:
    """A group whose values cannot be used fails alone."""
    outcomes: list[Outcome] = []
    errors: dict[str, InputError] = {}
    for part in parts:
        try:
            outcomes.append(part.outcome(listener))
        except InputError as error:
            errors |= dict.fromkeys(part.only, error)
    if not outcomes:
        raise next(iter(errors.values()))
    first = outcomes[0]
    results = {name: Failure(name, "", error.message) for name, error in errors.items()}
    described = {name: describe(failure, first.units, name) for name, failure in results.items()}
    ledgers: dict[str, Ledger] = {}
    for own in outcomes:
        results |= own.results
        described |= {str(sample.sample): sample for sample in own.samples}
        ledgers |= {name: ledger for result in own.results for name, ledger in own.inputs.ledgers_of(result).items()}
    return replace(
        first,
        results={name: results[name] for name in order},
        samples=[described[name] for name in order],
        inputs=replace(first.inputs, ledgers=ledgers),
    )
