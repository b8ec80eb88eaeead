"""Progress: a bar on a terminal, and nothing in a log or a pipe."""

import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import partial

from .._core.types import Advance

_PATIENCE = 0.5  # seconds; shorter work would only make the bar flicker


def silent(total: int, things: str) -> AbstractContextManager[Advance]:
    return nullcontext(lambda count: None)


@contextmanager
def bar(total: int, things: str) -> Iterator[Advance]:
    """It goes to standard error, and is gone when the work is done."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    began, done = time.monotonic(), 0
    shown: Advance | None = None

    with ExitStack() as stack:

        def advance(count: int) -> None:
            nonlocal done, shown
            done += count
            if shown:
                shown(count)
            elif is_terminal and done < total and time.monotonic() - began > _PATIENCE:
                shown = stack.enter_context(_live_bar(total, things, done))

        yield advance


@contextmanager
def _live_bar(total: int, things: str, done: int) -> Iterator[Advance]:
    from rich import progress
    from rich.console import Console

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), things, progress.TimeRemainingColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as live:
        yield partial(live.advance, live.add_task(things, total=total, completed=done))
