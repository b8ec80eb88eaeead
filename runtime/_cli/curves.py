"""The commands on measured curves and on saved results."""

import argparse
from collections.abc import Mapping
from pathlib import Path

from .._core.evidence import is_doubtful
from .._documents import verdict
from .._messages import Message
from .._output.records import strict_json
from .._workflows import commands, export
from .._workflows.outcome import Outcome
from .terminal import FAILED, LISTENER, SUCCESS, TERMINAL, UNUSABLE, say, show, tell

_MOST_MESSAGES = 25  # about a screenful; of more, those that are alike are counted


def analyse(given: argparse.Namespace) -> int:
    job, outcome = commands.run(given.command, vars(given), LISTENER)
    return present(outcome, job.destinations, given.json)


def present(outcome: Outcome, destinations: Mapping[str, Path], as_json: bool) -> int:
    """Files come first, so that a closed pipe does not lose them. Nor does a failed file lose the text."""
    try:
        outcome.write(destinations, LISTENER)
    finally:
        show(strict_json(outcome.records(TERMINAL)) if as_json else outcome.text(TERMINAL))
    for level in ("remark", "warning"):
        for message in outcome.messages(level, _MOST_MESSAGES):
            tell("note" if message.kind == "listed_elsewhere" else level, message)
    for message in _lowered(outcome)[:_MOST_MESSAGES] if not as_json else ():
        tell("note", message)
    if failed := sum(sample.error is not None for sample in outcome.samples):
        say(f"{failed} of {len(outcome.samples)} samples failed")
    if outcome.inputs.unreadable:
        return UNUSABLE
    return FAILED if failed else SUCCESS


def _lowered(outcome: Outcome) -> list[Message]:
    """Where a warning makes a value weak or worse, though the word for its interval is not."""
    found = []
    for sample in outcome.samples:
        is_narrow = "support" in sample.quantities and not is_doubtful(sample.quantities.support.value)
        if is_narrow and sample.messages("warning") and (own := verdict.of(sample, TERMINAL)) and is_doubtful(own.word):
            found.append(Message("verdict_lowered", place=str(sample.sample), verdict=own.title.lower()))
    return found


def export_saved(given: argparse.Namespace) -> int:
    request = commands.export_request(vars(given), LISTENER)
    if text := export.run(given.saved, given.only or (), given.out, request, LISTENER):
        show("\n".join(text.splitlines()))
    return SUCCESS
