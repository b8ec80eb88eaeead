"""Where generated modules come from: the built-in package, or the compiler. Only the compiler needs sympy."""

import importlib
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from .._messages import Message
from .errors import InputError


class Derived(NamedTuple):
    module: ModuleType
    doubts: tuple[str, ...]


_derived: dict[str, Derived] = {}
_one_at_a_time = threading.RLock()  # the compiler changes mpmath's precision as it goes, and sympy's caches are shared


def built_in(name: str) -> ModuleType:
    return importlib.import_module(f"airentry.generated.{name}")


def derived(text: str, file: str) -> Derived:
    """Load a spec's module, once in a process. It is derived unless the user's cache has it. `file` is for messages."""
    if text not in _derived:
        with compiling():
            from ..derive import cache

            if text not in _derived:  # another thread may have been first
                _derived[text] = Derived(*cache.derived(text, file))
    return _derived[text]


def definition(path: Path) -> ModuleType:
    """The module of a user's property or method of strength."""
    return _definition(read_spec(path), path)


@cache
def _definition(text: str, path: Path) -> ModuleType:
    with compiling():
        from ..derive import properties

        return properties.module_of(text, path)


def read_spec(path: Path) -> str:
    with compiling():
        from ..derive.language.files import read_text

        return read_text(path)


def is_function(name: str) -> bool:
    """Whether a formula may call it."""
    with compiling():
        from ..derive.language import formula

        return name in formula.FUNCTIONS or name in formula.KEYWORDS or name == "integral"


def spec_text(entries: Mapping[str, Any]) -> str:
    """The YAML of a spec that was given as a dict."""
    with compiling():
        from ..derive.language.document import dump

        return dump(entries)


@contextmanager
def compiling() -> Iterator[None]:
    """Every use of the compiler. Threads take turns, and its errors become the runtime's."""
    with _one_at_a_time:
        from ..derive.language.files import SpecError

        try:
            yield
        except SpecError as error:
            place = error.place and Message("line", file=error.place.file, line=error.place.line)
            if error.advice:
                raise InputError.of("no_retention_curve", place=place, cause=error.cause, advice=error.advice) from None
            raise InputError.of("mistake_in_spec", place=place, cause=error.cause) from None
