"""The warnings and remarks of a batch, given to many curves at a time."""

from typing import Any

import numpy as np

from .._messages.message import Message


class Findings:
    """Messages for each curve of a batch. A warning is a reason to doubt the result, and a remark is none."""

    def __init__(self, count: int) -> None:
        self.warnings: list[list[Message]] = [[] for _ in range(count)]
        self.remarks: list[list[Message]] = [[] for _ in range(count)]
        self.is_explained = np.zeros(count, dtype=bool)
        """Whether a cause has been named from which vague parameters follow."""

    def warn(self, flagged: Any, kind: str, /, **values: Any) -> None:
        """Warn each flagged curve, or all if `flagged` is True. A value that is an array has an entry for each."""
        _give(self.warnings, flagged, kind, values)

    def remark(self, flagged: Any, kind: str, /, **values: Any) -> None:
        _give(self.remarks, flagged, kind, values)

    def explain(self, flagged: Any, kind: str, /, **values: Any) -> None:
        """Warn of a cause, so that its consequences become mere remarks."""
        self.warn(flagged, kind, **values)
        self.is_explained |= flagged


def _give(lists: list[list[Message]], flagged: Any, kind: str, values: dict[str, Any]) -> None:
    curves = np.flatnonzero(flagged if np.ndim(flagged) else np.full(len(lists), flagged))
    if not curves.size:
        return
    varying = {name: value[curves].tolist() for name, value in values.items() if isinstance(value, np.ndarray)}
    made: dict[tuple[Any, ...], Message] = {}  # wording takes time, and many curves have the same numbers
    for curve, *numbers in zip(curves.tolist(), *varying.values(), strict=True):
        own = tuple(numbers)
        if own not in made:
            made[own] = Message(kind, **values | dict(zip(varying, own, strict=True)))
        lists[curve].append(made[own])
