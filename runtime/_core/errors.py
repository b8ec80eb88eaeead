"""The two ways in which a call can fail."""

from typing import Any, Self

from .._messages.message import Message, as_message


class _Error(ValueError):
    @classmethod
    def of(cls, kind: str, /, **values: Any) -> Self:
        """The error whose `message` has this kind and these values."""
        return cls(Message(kind, **values))

    @property
    def message(self) -> Message:
        """The cause, with its `kind`, `values` and `remedy`."""
        cause = self.args[0] if len(self.args) == 1 else None
        return as_message(cause if isinstance(cause, str) else str(self))


class InputError(_Error):
    """A file, model or argument cannot be used. The message names the place and the cause."""


class FitError(_Error):
    """One sample's data cannot give a result."""
