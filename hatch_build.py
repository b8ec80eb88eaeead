"""Make an editable install look like the installed package, to Python and to type checkers alike.

The package `airentry` is `runtime/` with four more top-level folders inside it. A wheel simply holds them that way. An
editable install gets a folder of links in that shape, since mypy and editors follow links but not import hooks.
Run this file to renew the links after adding a module or a folder directly under `runtime/`.
"""

import os
import shutil
import sys
import tomllib
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent
LINKS = ROOT / ".editable"


class EditableLinks(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, object]) -> None:
        if version == "editable":
            link_package()


def link_package() -> None:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    places = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["sources"]
    inside = [ROOT / folder for folder in places if folder != "runtime"]
    own = [path for path in (ROOT / "runtime").iterdir() if path.name != "__pycache__"]

    shutil.rmtree(LINKS, ignore_errors=True)  # which removes links, and never what they point to
    package = LINKS / "airentry"
    package.mkdir(parents=True)
    for path in own + inside:
        _link(package / path.name, path)


def _link(link: Path, target: Path) -> None:
    try:
        link.symlink_to(target, target_is_directory=target.is_dir())
    except OSError:
        if sys.platform != "win32":
            raise
        # Windows keeps symbolic links for developer mode, but lets anyone make these two.
        import _winapi

        (_winapi.CreateJunction if target.is_dir() else os.link)(str(target), str(link))


if __name__ == "__main__":
    link_package()
