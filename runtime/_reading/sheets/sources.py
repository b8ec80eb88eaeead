"""The names and the bytes of files and streams."""

import glob
import os
import sys
from collections.abc import Sequence
from typing import Any

from ..._core.errors import InputError
from ..cells.grid import MAX_BYTES


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def is_stream(source: Any) -> bool:
    return hasattr(source, "read") and not hasattr(source, "columns")  # a DataFrame may have a column called read


def expanded(sources: Sequence[Any]) -> list[Any]:
    """With wildcards replaced by the files that they match, since not every shell does that."""
    found = []
    for source in sources:
        is_pattern = isinstance(source, str) and any(sign in source for sign in "*?[") and not os.path.exists(source)
        matches = sorted(glob.glob(source)) if is_pattern else []
        found += matches or [source]
    return found


def name_of(source: Any) -> str:
    name = os.fsdecode(source) if is_path(source) else getattr(source, "name", None)
    if not isinstance(name, str):
        return "data"
    # Bytes that are not UTF-8 are shown by their codes, so that the name can be written anywhere.
    return "stdin" if name == "-" else name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def bytes_of(source: Any, name: str) -> bytes:
    try:
        if not is_path(source) or source == "-":
            return _to_its_end(sys.stdin.buffer if source == "-" else source, name)
        _require_within_limit(os.path.getsize(source), name)
        with open(source, "rb") as file:
            return _to_its_end(file, name)
    except OSError as error:
        raise InputError.of("source_not_opened", place=name, cause=error.strerror or str(error)) from None
    except UnicodeError:
        raise InputError.of("opened_in_wrong_encoding", place=name) from None


def _to_its_end(stream: Any, name: str) -> bytes:
    """In pieces, since a pipe does not tell its size and may never end."""
    pieces, size = [], 0
    while piece := stream.read(1 << 22):
        size += len(piece)
        _require_within_limit(size, name)
        pieces.append(piece.encode() if isinstance(piece, str) else piece)
    return b"".join(pieces)


def _require_within_limit(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError.of("source_too_large", place=name, megabytes=MAX_BYTES // 10**6)
