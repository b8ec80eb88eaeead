"""What an output folder was made from, so that only what has changed since need be derived again.

It is only a hint. An entry counts if the compiler, the spec and the file all still have their recorded digests.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path

from .. import fingerprint
from . import folder


@dataclass(frozen=True)
class Entry:
    """What must be known of a model without deriving it."""

    name: str
    aliases: list[str]
    title: str
    notes: list[str]
    doubts: list[str]


@dataclass(frozen=True)
class Manifest:
    models: Mapping[str, Entry] = field(default_factory=dict)
    """By the digest of the spec."""
    digests: Mapping[str, str] = field(default_factory=dict)
    """Of each file, by name."""

    def vouches_for(self, name: str, text: str | None) -> bool:
        return text is not None and self.digests.get(name) == fingerprint.digest(text)


def file_name(language: str) -> str:
    return f"_manifest_{language}.txt"


def text_of(models: Mapping[str, Entry], files: Mapping[str, str], language: str) -> str:
    content = {
        "compiler": fingerprint.compiler(),
        "models": {key: asdict(entry) for key, entry in sorted(models.items(), key=lambda item: item[1].name)},
        "digests": {name: fingerprint.digest(text) for name, text in sorted(files.items())},
    }
    body = json.dumps(content, indent=1)
    return f"{folder.header(file_name(language))}. It may be deleted. Digest {fingerprint.digest(body)}\n{body}\n"


def read(out: Path, language: str) -> Manifest:
    """An empty one where it is missing, damaged, or another compiler's."""
    heading, _, body = (folder.text_of(out / file_name(language)) or "").rstrip().partition("\n")
    if not heading.endswith(fingerprint.digest(body)):
        return Manifest()
    content = json.loads(body)
    if content["compiler"] != fingerprint.compiler():
        return Manifest()
    return Manifest({key: Entry(**entry) for key, entry in content["models"].items()}, content["digests"])
