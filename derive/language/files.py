"""Find and read the files that users write. Nothing here needs sympy, so an unchanged file costs next to nothing."""

from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import NamedTuple

MAX_BYTES = 200_000


class SpecError(ValueError):
    """A mistake in a spec or in claims. The message names the file, the line and the cause."""

    def __init__(self, cause: str, place: "Place | None" = None, advice: str = "") -> None:
        """There is `advice` where the formula can be read, but is no retention curve."""
        super().__init__(cause, place, advice)
        self.cause, self.place, self.advice = cause, place, advice

    def __str__(self) -> str:
        where = f"{self.place.file}, line {self.place.line}: " if self.place else ""
        return where + "; ".join(filter(None, [self.cause, self.advice]))


@dataclass(frozen=True)
class Place:
    file: str
    line: int

    def error(self, cause: str, advice: str = "") -> SpecError:
        return SpecError(cause, self, advice)


class Source(NamedTuple):
    text: str
    file: str


def built_in_folder() -> Path:
    return Path(str(resources.files("airentry.models_spec"))).resolve()  # an editable install holds only a link


def sources(folder: Path) -> list[Source]:
    """Every YAML file in a folder, or the one file that was named."""
    if not folder.exists():
        raise SpecError(f"{folder}: no such folder")
    return [Source(read_text(path), str(path)) for path in (yaml_files(folder) if folder.is_dir() else [folder])]


def yaml_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("[!.]*") if path.suffix.lower() in (".yaml", ".yml"))


def read_text(path: Path) -> str:
    """The text of a YAML file, in UTF-8 or in UTF-16 with its byte-order mark."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise SpecError(f"{path}: {error.strerror}") from None
    if len(raw) > MAX_BYTES:
        raise SpecError(f"{path}: the file is larger than the limit of {MAX_BYTES} bytes")
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise Place(str(path), line).error("the text is not UTF-8; save the file as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
