"""Models that this user has derived before, kept on disk so that each is derived once and not once a process.

An entry is code, so it is used only if it is the user's own and has its recorded digest. Any other counts as missing,
and a cache that cannot be written is done without.
"""

import contextlib
import json
import os
import tempfile
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from . import fingerprint
from .backends.numpy import loading

_MOST_ENTRIES = 200


class _Entry(NamedTuple):
    name: str
    text: str
    theories: str
    doubts: list[str]


def derived(text: str, file: str) -> tuple[ModuleType, tuple[str, ...]]:
    """The module of a spec, and the compiler's doubts about it. `file` is for messages."""
    path = _folder() / f"{fingerprint.digest(fingerprint.compiler(), text)}.entry"
    if entry := _read(path):
        return loading.load(entry.name, entry.text, entry.theories), tuple(entry.doubts)

    from .backends.numpy import emit
    from .generate import compile_spec
    from .language import spec

    compiled = compile_spec(spec.read(text, file))
    with contextlib.suppress(OSError):
        _write(path, _Entry(compiled.derivation.spec.name, compiled.text, emit.theories_module(), [*compiled.doubts]))
    return compiled.module, compiled.doubts


def _folder() -> Path:
    import platformdirs

    return Path(os.environ.get("AIRENTRY_CACHE") or platformdirs.user_cache_dir("airentry", appauthor=False))


def _read(path: Path) -> _Entry | None:
    try:
        with path.open(encoding="ascii") as file:
            if hasattr(os, "getuid") and os.fstat(file.fileno()).st_uid != os.getuid():
                return None
            recorded, _, body = file.read().partition("\n")
    except (OSError, ValueError):
        return None
    return _Entry(*json.loads(body)) if recorded == fingerprint.digest(path.name, body) else None


def _write(path: Path, entry: _Entry) -> None:
    """Under another name first, so that no reader ever sees a part of it."""
    body = json.dumps(entry)
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, path.name)
        draft.write_text(f"{fingerprint.digest(path.name, body)}\n{body}", encoding="ascii")
        os.replace(draft, path)
    entries = sorted(path.parent.glob(f"{'[0-9a-f]' * len(path.stem)}.entry"), key=os.path.getmtime)
    for old in entries[:-_MOST_ENTRIES]:
        old.unlink()
