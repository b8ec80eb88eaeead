"""The project file: the data as they were opened, every choice, and the notes. docs/page.md describes it."""

import base64
import json

from .._core.errors import InputError
from .._core.types import Record
from .._core.version import VERSION as WRITTEN_BY
from .._workflows.job import PROJECT_SUFFIX
from . import choices
from .choices import Choices
from .uploads import Upload, Uploads
from .views import VIEWS

FORMAT, VERSION = "airentry-project", 1


def is_project(name: str, content: bytes) -> bool:
    """By its first line too, since a browser or a mail program may rename it."""
    return name.lower().endswith(PROJECT_SUFFIX) or f'"format": "{FORMAT}"'.encode() in content[:100]


def dumps(chosen: Choices) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "written_by": WRITTEN_BY, **choices.as_state(chosen, _stored)}
    return f"{json.dumps(document, indent=1, allow_nan=False)}\n".encode()


def loads(content: bytes, name: str, uploads: Uploads) -> Choices:
    """Its files are added to `uploads`."""
    try:
        document = json.loads(content)
        if document["format"] != FORMAT:
            raise ValueError
        if document["version"] <= VERSION:
            if document["view"] not in VIEWS:
                raise ValueError
            return choices.from_state(document, lambda file: uploads.add(file["name"], _content(file)))
    except choices.MISSHAPEN:
        raise InputError.of("damaged_project", place=name) from None
    raise InputError.of("saved_by_later_release", place=name, version=document["version"], known=VERSION)


def _stored(upload: Upload) -> Record:
    """Text stays readable."""
    try:
        return {"name": upload.name, "text": upload.content.decode()}
    except UnicodeDecodeError:
        return {"name": upload.name, "base64": base64.b64encode(upload.content).decode()}


def _content(file: Record) -> bytes:
    return file["text"].encode() if "text" in file else base64.b64decode(file["base64"], validate=True)
