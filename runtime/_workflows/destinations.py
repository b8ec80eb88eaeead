"""The files that a run is asked to write."""

import os
import sys
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from .._core.errors import InputError
from .._core.types import PathLike
from .._output import files, pictures
from .listener import Listener

_SUFFIXES = {
    "out": files.TABLE_SUFFIXES,
    "plot": pictures.SUFFIXES,
    "report": (".html", ".htm"),
    "save": (".json",),
}


@dataclass(frozen=True)
class Destinations:
    out: Path | None = None
    """A table with a row for each record."""
    plot: Path | None = None
    report: Path | None = None
    save: Path | None = None

    def check(self, inputs: Collection[PathLike] = ()) -> None:
        """Refuse a bad destination before the work, so that none is lost."""
        taken: dict[Path, str] = {}
        for option, path in vars(self).items():
            if path is None:
                continue
            check_one(option, path, _SUFFIXES[option], inputs)
            if (other := taken.setdefault(path.resolve(), option)) != option:
                raise InputError(f"--{other} and --{option} name the same file")


def check_one(option: str, path: Path, suffixes: tuple[str, ...] | None, inputs: Collection[PathLike]) -> None:
    """With `suffixes` of None, any name will do."""
    if any(_is_same_file(path, source) for source in inputs):
        raise InputError(f"--{option} {path} is an input file, and will not be overwritten")
    if cause := _objection(path, suffixes):
        raise InputError(f"--{option} {path}: {cause}")


def write(path: Path, content: bytes | str, listener: Listener) -> None:
    files.write_atomically(path, content.encode() if isinstance(content, str) else content)
    listener.say(f"wrote {path}")


def _objection(path: Path, suffixes: tuple[str, ...] | None) -> str | None:
    if suffixes and path.suffix.lower() not in suffixes:
        return f"the name must end in {' or '.join(suffixes)}"
    if os.path.isdir(path):
        return "that is a folder"
    return None if os.path.isdir(path.parent) else "its folder does not exist"


def _is_same_file(path: Path, source: PathLike) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source))
    except (OSError, ValueError):
        return False
