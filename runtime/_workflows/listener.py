"""How a workflow talks to whoever started it."""

from collections.abc import Callable
from dataclasses import dataclass

from .._core.types import Progress


@dataclass(frozen=True)
class Listener:
    say: Callable[[str], None]
    """Takes notes, warnings and errors that do not stop the work."""
    progress: Progress
