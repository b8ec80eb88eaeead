"""Put generated files into a folder: all of them or none, and never over a file that is not ours."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ..language.document import SpecError
from .numpy.emit import header


def stale(files: Mapping[str, str], folder: Path) -> list[str]:
    """The names that `write` would create, replace or remove."""
    changed = [name for name, text in files.items() if _text(folder / name) != text]
    orphans = [path.name for path in folder.glob("*.py") if path.name not in files and _is_ours(path)]
    return sorted(changed + orphans)


def write(files: Mapping[str, str], folder: Path) -> list[str]:
    """Bring the folder up to date, and return the names that changed."""
    names = stale(files, folder)
    for path in (folder / name for name in names):
        if os.path.lexists(path) and not _is_ours(path):
            raise SpecError(f"{path}: airentry did not write this file and will not replace it; use another --out")
    if not names:
        return []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".airentry-") as scratch:
            _swap(files, names, folder, Path(scratch))
    except OSError as error:
        raise SpecError(f"{folder}: cannot write here: {error.strerror}") from None
    return names


def _swap(files: Mapping[str, str], names: list[str], folder: Path, scratch: Path) -> None:
    moves = [(folder / name, scratch / f"{name}.old") for name in names if (folder / name).exists()]
    for name in files.keys() & names:
        (scratch / name).write_text(files[name], encoding="utf-8", newline="\n")
        moves.append((scratch / name, folder / name))
    done = 0
    try:
        for source, target in moves:
            os.replace(source, target)
            done += 1
    except BaseException:
        for source, target in reversed(moves[:done]):
            os.replace(target, source)
        raise


def _text(path: Path) -> str | None:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None


def _is_ours(path: Path) -> bool:
    return not path.is_symlink() and (_text(path) or "").startswith(header(path.name))
