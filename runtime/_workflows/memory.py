"""Results that were worked out before. With them, a change of unit fits nothing again, and an edit one sample."""

import copy
import hashlib
import io
import pickle
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import Any, TypeVar

Item = TypeVar("Item")


class Memory:
    def __init__(self, size: int = 0) -> None:
        """It keeps the last `size` results."""
        self._size = size
        self._results: dict[bytes, Any] = {}

    def results(
        self, method: Any, items: Mapping[str, Item], work: Callable[[Mapping[str, Item]], Mapping[Any, Any]]
    ) -> dict[Any, Any]:
        """What `work` gives for each item. `method` is all else that it depends on, and must pickle."""
        if len(items) > self._size:
            return dict(work(items))
        keys = {name: _digest(method, name, item) for name, item in items.items()}
        found = {name: self._results.pop(key) for name, key in keys.items() if key in self._results}
        try:
            if new := {name: item for name, item in items.items() if name not in found}:
                found |= work(new)
        finally:
            self._results |= {keys[name]: result for name, result in found.items()}
        for key in list(self._results)[: -self._size]:
            del self._results[key]
        return {name: copy.copy(found[name]) for name in items}  # since a workflow adds its remarks to them


class _Pickler(pickle.Pickler):
    def persistent_id(self, obj: Any) -> str | None:
        return obj.MODEL.spec if isinstance(obj, ModuleType) else None


def _digest(*parts: Any) -> bytes:
    pickler = _Pickler(stream := io.BytesIO())
    pickler.fast = True  # or the bytes would depend on which equal strings are one object
    pickler.dump(parts)
    return hashlib.sha256(stream.getvalue()).digest()
