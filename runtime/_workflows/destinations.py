"""The files that a run is asked to write."""

import os
import sys
from collections.abc import Collection, Mapping
from pathlib import Path

from .._core.errors import InputError
from .._core.types import PathLike
from .._messages import Message
from .._output import files, pictures
from .listener import Listener

SUFFIXES = {
    "save": (".json",),
    "report": (".html", ".htm"),
    "out": files.TABLE_SUFFIXES,
    "workbook": (".xlsx",),
    "plot": pictures.SUFFIXES,
    "figure": pictures.SUFFIXES,
}
"""By option, in the order in which they are written, so that the results are saved before a plot can fail."""


def check(destinations: Mapping[str, Path], inputs: Collection[PathLike]) -> None:
    """Refuse a bad destination before the work, so that none is lost."""
    taken: dict[Path, Message] = {}
    for option, path in destinations.items():
        check_one(option, path, SUFFIXES[option], inputs)
        if path.resolve() in taken:
            raise InputError.of("same_destination", first=taken[path.resolve()], second=_named(option, path))
        taken[path.resolve()] = _named(option, path)


def check_one(option: str, path: Path, suffixes: tuple[str, ...] | None, inputs: Collection[PathLike]) -> None:
    """With `suffixes` of None, any name will do."""
    place = _named(option, path)
    if any(_is_same_file(path, source) for source in inputs):
        raise InputError.of("destination_is_input", place=place)
    if suffixes and path.suffix.lower() not in suffixes:
        raise InputError.of("wrong_suffix", place=place, suffixes=suffixes)
    if os.path.isdir(path):
        raise InputError.of("destination_is_folder", place=place)
    if not os.path.isdir(path.parent):
        raise InputError.of("no_such_folder", place=place)


def write(path: Path, content: bytes | str, listener: Listener) -> None:
    files.write_atomically(path, content.encode() if isinstance(content, str) else content)
    listener.note(Message("wrote", path=str(path)))


def _named(option: str, path: Path) -> Message:
    return Message("destination", option_name=option, path=str(path))


def _is_same_file(path: Path, source: PathLike) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source))
    except (OSError, ValueError):
        return False
