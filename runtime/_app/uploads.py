"""Files that the page has sent. They are kept in memory, and a name is only ever a label."""

import io
import re
import secrets
from dataclasses import dataclass, field

from .._core.errors import InputError
from .._output.tables import printable
from .._reading import MAX_BYTES

_MOST_BYTES_KEPT = 2 * MAX_BYTES
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Upload:
    key: str
    name: str
    content: bytes = field(compare=False, repr=False)

    def opened(self) -> io.BytesIO:
        stream = io.BytesIO(self.content)
        stream.name = self.name
        return stream


class Uploads:
    def __init__(self) -> None:
        self._kept: dict[str, Upload] = {}

    def add(self, name: str, content: bytes) -> Upload:
        """The oldest make room."""
        label = printable(re.split(r"[/\\]", name)[-1])[-_LONGEST_NAME:] or "data"
        upload = Upload(secrets.token_hex(8), label, content)
        self._kept[upload.key] = upload
        while sum(len(kept.content) for kept in self._kept.values()) > _MOST_BYTES_KEPT:
            del self._kept[next(iter(self._kept))]
        return upload

    def __getitem__(self, key: str) -> Upload:
        if key not in self._kept:
            raise InputError.of("file_forgotten")
        return self._kept[key]
