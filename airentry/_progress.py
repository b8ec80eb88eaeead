"""A counter on standard error, which stays silent unless the work takes a while."""

import sys
import time

_PATIENCE = 2.0  # seconds


class Progress:
    def __init__(self, total: int, things: str, shown: bool = True) -> None:
        self.total, self.things, self.shown = total, things, shown
        self.done, self.started, self.last = 0, False, time.monotonic()

    def advance(self, count: int = 1) -> None:
        self.done += count
        finished = self.done >= self.total
        if self.shown and (self.started if finished else time.monotonic() - self.last > _PATIENCE):
            end = "\r" if sys.stderr.isatty() and not finished else "\n"
            print(f"{self.done} of {self.total} {self.things}", end=end, file=sys.stderr, flush=True)
            self.started, self.last = True, time.monotonic()
