"""A limit on symbolic work that does not depend on the machine's speed, on signals or on threads."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")

STEP = 3_000_000  # Python function calls: a second or two of sympy, and several times what a built-in step takes
MODEL = 60_000_000


class _Spent(BaseException):
    """Not an Exception, which sympy would catch."""


def attempt(work: Callable[[], Result], calls: int = STEP) -> Result | None:
    """Return `work()`, or None if it makes more than `calls` function calls or sympy gives up.

    The calls also count against an enclosing attempt.
    """
    left = calls

    def count(*_: Any, spent: int = 1) -> None:
        nonlocal left
        left -= spent
        if left < 0:
            raise _Spent

    outer: Any = sys.gettrace()
    sys.settrace(count)
    try:
        return work()
    except (_Spent, NotImplementedError, RecursionError):
        return None
    finally:
        sys.settrace(outer)
        if getattr(outer, "__code__", None) is count.__code__:
            outer(spent=calls - left)
