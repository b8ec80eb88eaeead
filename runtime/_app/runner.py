"""Do the page's work in another process, one task at a time. A derivation can be stopped only by ending that."""

import contextlib
import multiprocessing
import queue
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from typing import NamedTuple, Self

from .._core.types import Advance, Progress, Record
from .._messages import Message
from . import wording

Work = Callable[[Progress], Record]
"""It must pickle."""

_GRACE = 0.7  # seconds for which cancelled work may go on, since a new process takes longer than that to start
_GLANCE = 0.05  # seconds between two looks at whether the work is still wanted


class Step(NamedTuple):
    done: int
    total: int
    things: str


@dataclass
class Task:
    work: Work | None
    """None once it has been handed over, so that its files can be freed."""
    step: Step | None = None
    answer: Record = field(default_factory=dict)
    ended: threading.Event = field(default_factory=threading.Event)
    cancelled_at: float | None = None

    def cancel(self) -> None:
        self.cancelled_at = self.cancelled_at or time.monotonic()


class Runner:
    def __enter__(self) -> Self:
        self._waiting: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
        self._is_closing = False
        self._start_process()
        self._thread = threading.Thread(target=self._take_turns, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._is_closing = True
        self._waiting.put(None)
        self._thread.join()
        self._end_process()

    def submit(self, work: Work) -> Task:
        self._waiting.put(task := Task(work))
        return task

    def _take_turns(self) -> None:
        while (task := self._waiting.get()) and not self._is_closing:
            if task.cancelled_at is None:
                task.answer = self._answer(task)
            task.ended.set()

    def _answer(self, task: Task) -> Record:
        with contextlib.suppress(EOFError, OSError):
            self._pipe.send(task.work)
            task.work = None
            while not self._is_closing and time.monotonic() - (task.cancelled_at or float("inf")) < _GRACE:
                if self._pipe.poll(_GLANCE):
                    message = self._pipe.recv()
                    if not isinstance(message, Step):
                        return message
                    task.step = message
        self._end_process()
        if not self._is_closing:
            self._start_process()
        return {"error": wording.shown("error", Message("work_died"))}

    def _start_process(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, other_end = context.Pipe()
        self._process = context.Process(target=_keep_working, args=[other_end], daemon=True)
        self._process.start()
        other_end.close()

    def _end_process(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _keep_working(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then ends this process

    @contextlib.contextmanager
    def progress(total: int, things: str) -> Iterator[Advance]:
        done = 0

        def advance(count: int) -> None:
            nonlocal done
            done += count
            pipe.send(Step(done, total, things))

        advance(0)
        yield advance

    with contextlib.suppress(EOFError, ConnectionError):  # the server has gone
        while True:
            pipe.send(_done(pipe.recv(), progress))


def _done(work: Work, progress: Progress) -> Record:
    try:
        return work(progress)
    except Exception as error:
        traceback.print_exc()
        return {"error": wording.shown("error", Message("internal_fault", type=type(error).__name__))}
