"""Limits on symbolic work that do not depend on the machine's speed, on signals or on threads."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Result = TypeVar("Result")

# In Python function calls, of which sympy makes about two million a second.
STEP = 2_000_000
_MODEL = 12_000_000

_allowance: ContextVar[list[int] | None] = ContextVar("allowance", default=None)


class _Spent(BaseException):
    """Not an Exception, which sympy would catch."""


@contextmanager
def for_one_model() -> Iterator[None]:
    """The attempts within share one allowance. Once it is spent, each gives up at once."""
    token = _allowance.set([_MODEL])
    try:
        yield
    finally:
        _allowance.reset(token)


def attempt(work: Callable[[], Result], calls: int = STEP) -> Result | None:
    """Return `work()`, or None if it makes more than `calls` function calls or sympy gives up."""
    allowance = _allowance.get() or [calls]
    left = calls = min(calls, allowance[0])

    def count(frame: Any, event: str, argument: Any) -> None:
        nonlocal left
        left -= 1
        # Python would swallow the exception in a finaliser or in a generator that is being closed, and stop counting.
        if left < 0 and _is_plain_sympy(frame):
            raise _Spent

    outer = sys.gettrace()
    sys.settrace(count)
    try:
        return work()
    except (_Spent, NotImplementedError, RecursionError):
        return None
    finally:
        sys.settrace(outer)
        allowance[0] -= calls - left


def _is_plain_sympy(frame: Any) -> bool:
    code, module = frame.f_code, frame.f_globals.get("__name__", "")
    return module.startswith("sympy.") and not code.co_flags & inspect.CO_GENERATOR and code.co_name != "__del__"
