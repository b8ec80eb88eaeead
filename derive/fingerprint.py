"""Tell whether two things were made by the same compiler from the same text."""

import hashlib
from functools import cache
from importlib import metadata, util
from pathlib import Path

from .language.files import built_in_folder

_SOURCES = (".py", ".jinja", ".yaml")
_SHARED_SPECS = ("conductivity", "exports", "methods", "priors", "properties", "strength", "terms")
_LIBRARIES = ("sympy", "mpmath")  # the one decides the forms, and the other which of them are accepted


def digest(*texts: str) -> str:
    joined = "".join(f"{len(text)}:{text}" for text in texts)
    return hashlib.sha256(joined.encode(errors="surrogatepass")).hexdigest()[:32]


@cache
def compiler() -> str:
    """Changes with anything but a model's own spec that could change what is generated. It does not load sympy."""
    folders = [Path(__file__).parent, *(built_in_folder() / name for name in _SHARED_SPECS)]
    sources = sorted(
        (path.relative_to(folder).as_posix(), path.read_text(encoding="utf-8", errors="replace"))
        for folder in folders
        for path in folder.rglob("[!.]*")
        if path.suffix in _SOURCES
    )
    return digest(*(text for source in sources for text in source), *map(metadata.version, _LIBRARIES), _sympy_in_use())


def _sympy_in_use() -> str:
    """A checkout on the path can hide the installed one."""
    found = util.find_spec("sympy")
    release = Path(found.origin).with_name("release.py") if found and found.origin else None
    return release.read_text(encoding="utf-8") if release and release.is_file() else ""
