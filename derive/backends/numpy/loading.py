"""Run the text of a generated module without writing it anywhere. This needs no sympy."""

import sys
from types import ModuleType

_SUPPORT = f"{__package__}.support"


def load(name: str, text: str, theories: str) -> ModuleType:
    """`theories` is the text of the one generated module that all the others share."""
    shared = f"{_SUPPORT}._theories"
    if shared not in sys.modules:
        sys.modules[shared] = executed(shared, theories)
    return executed(name, text)


def executed(name: str, text: str) -> ModuleType:
    module = ModuleType(name)
    module.__package__ = _SUPPORT
    exec(compile(text, f"<generated {name}>", "exec"), module.__dict__)
    return module
