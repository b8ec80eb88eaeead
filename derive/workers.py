"""Spread the compiler's work over the cores.

`budget` counts sympy's calls, and what sympy has cached changes those counts a little. So that the order in which tasks
finish cannot matter, each gets a new process. A single task, or a single job, is done in this one.
"""

import gc
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from multiprocessing.context import BaseContext
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_YOUNG_OBJECTS = 200_000  # between two collections. Python's own 700 costs a third of the time.
_MOST_ON_WINDOWS = 61  # processes, which is as many as it can wait for at once


def each(work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int = 0) -> Iterator[tuple[Task, Result]]:
    """Each task with its result, as they finish. They start in the order given. `jobs` of 0 uses every core."""
    waiting = dict(enumerate(tasks))
    count = min(jobs or _cores(), len(tasks))
    if count > 1:
        # Where a process could not start, or was killed, what is left is done here.
        with suppress(BrokenExecutor), pool(count, _context(), max_tasks_per_child=1) as executor:
            futures = {executor.submit(_done, work, task): number for number, task in waiting.items()}
            for future in as_completed(futures):
                result = future.result()
                yield waiting.pop(futures[future]), result
    for task in waiting.values():
        yield task, _done(work, task)


@contextmanager
def pool(count: int, context: BaseContext | None = None, **options: Any) -> Iterator[ProcessPoolExecutor]:
    """So many processes, or one a core for 0. Ctrl-C is for this process alone, which then ends them at once."""
    count = count or _cores()
    count = min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count
    others = set(multiprocessing.active_children())
    context = context or multiprocessing.get_context("spawn")
    executor = _Pool(count, context, signal.signal, (signal.SIGINT, signal.SIG_IGN), **options)
    try:
        yield executor
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        raise
    finally:
        executor.shutdown(cancel_futures=True)


class _Pool(ProcessPoolExecutor):
    """A process imports for a while before its initializer runs, so it is started with Ctrl-C held back."""

    def submit(self, work: Callable[..., Result], /, *arguments: Any, **keywords: Any) -> Future[Result]:
        if sys.platform == "win32":
            return super().submit(work, *arguments, **keywords)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(work, *arguments, **keywords)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """sympy makes millions of small objects and keeps most, so looking for garbage among them is wasted."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_YOUNG_OBJECTS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _done(work: Callable[[Task], Result], task: Task) -> Result:
    with seldom_collecting():
        return work(task)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _context() -> BaseContext:
    """Where the system can, processes are copies of one that has already loaded the compiler."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["__main__", f"{__package__}.preload"])
    return context
