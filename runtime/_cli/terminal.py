"""Results go to standard output, and everything else to standard error."""

import shlex
import sys

from .._messages.message import Reader, worded
from .._output import progress
from .._output.tables import printable
from .._workflows.listener import Listener
from .._workflows.options import OPTIONS

SUCCESS, FAILED, UNUSABLE = 0, 1, 2
"""The exit status: for all well, for a failed check or sample, and for unusable input."""


class _Terminal(Reader):
    def option(self, name: str, value: str) -> str:
        flag = OPTIONS[name].flag
        return f"{flag} {shlex.quote(value)}" if value else flag

    def command(self, name: str, value: str) -> str:
        return f"`airentry {name}`"


TERMINAL = _Terminal("terminal")


def say(line: str) -> None:
    print(printable(line), file=sys.stderr)


def tell(level: str, message: str) -> None:
    say(("" if level == "note" else f"{level}: ") + worded(message, TERMINAL))


LISTENER = Listener(tell, progress.bar, TERMINAL)


def show(text: str) -> None:
    print("\n".join(map(printable, text.split("\n"))), flush=True)
