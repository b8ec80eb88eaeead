"""Messages as the page words them: an option is a control, and a command is a tab."""

import tomllib
from dataclasses import dataclass
from importlib import resources

from .._core.errors import FitError, InputError
from .._core.types import Record
from .._messages.message import Reader, as_message, named_in, worded
from .._workflows.options import OPTIONS
from .controls import Mistake
from .views import VIEWS

WORDS = tomllib.loads(resources.files(__package__).joinpath("page.toml").read_text("utf-8"))
_CONTROLS = {name: option.control for name, option in OPTIONS.items() if option.control}
_ELSEWHERE = {"fixed": "“Hold at”", "only": "“Sample”"}
"""Options that the page offers by other means than a control."""


@dataclass(frozen=True)
class Page(Reader):
    medium: str = "page"
    can_compare: bool = True
    """A paper's method has no comparison to turn to."""

    def has(self, name: str) -> bool:
        return self.can_compare if name == "compare" else name in (*_CONTROLS, *_ELSEWHERE, *VIEWS)

    def option(self, name: str, value: str) -> str:
        if name not in _CONTROLS:
            return _ELSEWHERE.get(name, name)
        control = _CONTROLS[name]
        return f"“{control.label}: {control.choices.get(value, value)}”" if value else f"“{control.label}”"

    def give(self, name: str, value: str) -> str:
        if name == "fixed" and value:
            return f"hold {value.replace('=', ' at ')}"
        is_typed = name in _CONTROLS and _CONTROLS[name].kind in ("number", "text")
        return f"{'type the' if is_typed else 'choose'} {self.option(name, value)}"

    def using(self, name: str, value: str) -> str:
        return f"under {self.option(name, value)}"

    def command(self, name: str, value: str) -> str:
        return f"the tab “{VIEWS[name]['title']}”" if name in VIEWS else "the choice “All the usual models”"


PAGE = Page()


def shown(level: str, text: str, reader: Page = PAGE) -> Record:
    """With the controls that it speaks of, and its `parts` where it is a list of statements."""
    message = as_message(text)
    return {
        "kind": level,
        "text": worded(message, reader),
        "fields": [name for name in dict.fromkeys(named_in(message, reader)) if name in _CONTROLS],
        "parts": worded(message.values.get("parts", ()), reader),
        "place": str(worded(message.values.get("place") or "", reader)),
    }


def of_error(error: InputError | FitError) -> Record:
    found = shown("error", error.message)
    return found | {"fields": [error.control]} if isinstance(error, Mistake) else found
