"""Where generated modules come from: the built-in package, or the compiler. Only the compiler needs sympy."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from .errors import InputError

_BUILT_IN_PACKAGE = "airentry.generated"


class Derived(NamedTuple):
    module: ModuleType
    doubts: tuple[str, ...]


_derived: dict[str, Derived] = {}


def built_in(name: str) -> ModuleType:
    return importlib.import_module(f"{_BUILT_IN_PACKAGE}.{name}")


def built_in_package() -> Path:
    return Path(str(importlib.import_module(_BUILT_IN_PACKAGE).__file__)).parent


def derived(text: str, file: str) -> Derived:
    """Compile a spec, once in a process. `file` is for messages."""
    if text not in _derived:
        from ..derive.generate import compile_spec
        from ..derive.language.spec import read

        with spec_errors():
            compiled = compile_spec(read(text, file))
        _derived[text] = Derived(compiled.module, compiled.doubts)
    return _derived[text]


def read_spec(path: Path) -> str:
    from ..derive.language.document import read_text

    with spec_errors():
        return read_text(path)


@contextmanager
def spec_errors() -> Iterator[None]:
    """The compiler knows nothing of the runtime, so its errors become the runtime's here."""
    from ..derive.language.document import SpecError

    try:
        yield
    except SpecError as error:
        raise InputError(str(error)) from None
