"""How a workflow talks to whoever started it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from .._core.types import Progress
from .._messages import PYTHON, Reader

Level = Literal["note", "remark", "warning", "error"]


@dataclass(frozen=True)
class Listener:
    hear: Callable[[Level, str], None]
    """Takes each message that does not stop the work."""
    progress: Progress
    reader: Reader = PYTHON
    """For whom the messages in its files are worded."""

    def note(self, message: str) -> None:
        self.hear("note", message)

    def warn(self, message: str) -> None:
        self.hear("warning", message)
