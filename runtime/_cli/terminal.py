"""Results go to standard output, and everything else to standard error."""

import shlex
import sys
from collections.abc import Sequence

from .._core.types import Record
from .._messages.message import Reader, worded
from .._output import progress
from .._output.records import strict_json
from .._output.tables import printable
from .._workflows.job import Job
from .._workflows.listener import Listener
from .._workflows.outcome import Outcome

SUCCESS, FAILED, UNUSABLE = 0, 1, 2
"""The exit status: for all well, for a failed check or sample, and for unusable input."""


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


class Terminal(Reader):
    def option(self, name: str, value: str) -> str:
        flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
        return f"{flag} {shlex.quote(value)}" if value else flag

    def command(self, name: str, value: str) -> str:
        return f"`airentry {name}`"


_FLAGS = {"fixed": "--fix", "bounds": "--bound", "kind": "--water-kind", "specific_gravity": "--gs", "target": "--to"}
_FLAGS |= {"as_model": "--as", "delimiters": "--delimiter", "models": "--model", "clays": "--clay"}
TERMINAL = Terminal("terminal")


def tell(level: str, message: str) -> None:
    say(("" if level == "note" else f"{level}: ") + worded(message, TERMINAL))


LISTENER = Listener(tell, progress.bar, TERMINAL)


def show(text: str) -> None:
    print("\n".join(map(printable, text.split("\n"))), flush=True)


def show_json(records: Sequence[Record]) -> None:
    print(strict_json(records), flush=True)


def present(job: Job, outcome: Outcome, as_json: bool) -> int:
    """Files come first, so that a closed pipe does not lose them. Nor does a failed file lose the text."""
    try:
        outcome.write(job.destinations, job.listener)
    finally:
        if as_json:
            show_json(outcome.all_records)
        else:
            show(outcome.text())
    for line in (*outcome.messages("remark", reader=TERMINAL), *outcome.messages("warning", reader=TERMINAL)):
        say(line)
    if outcome.failed_samples:
        say(f"{len(outcome.failed_samples)} of {len(outcome.samples)} samples failed")
    if outcome.unreadable:
        return UNUSABLE
    return FAILED if outcome.failed_samples else SUCCESS
