"""One run of a command on data: check where it will write, read the files, and hand back the records."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from .._errors import FitError, InputError
from .._output import files, tables
from .._output.tables import Record
from .._progress import Progress
from .._reading.data import Dataset
from .._reading.sources import combine, read_one
from .options import reading

Item = TypeVar("Item")
Result = TypeVar("Result")

_SUFFIXES = {
    "out": files.TABLE_SUFFIXES,
    "plot": (".png", ".svg", ".pdf"),
    "report": (".html", ".htm"),
    "save": (".json",),
}
_MOST_WARNINGS = 25  # more are summed up by kind


def say(message: str) -> None:
    print(tables.printable(message), file=sys.stderr)


def check_outputs(options: argparse.Namespace, inputs: Iterable[str | Path], names: Iterable[str] = _SUFFIXES) -> None:
    """Refuse a bad destination before the work, so that none is lost."""
    taken: dict[Path, str] = {}
    for name in names:
        if (path := getattr(options, name, None)) is None:
            continue
        if any(_is_same_file(path, source) for source in inputs):
            raise InputError(f"--{name} {path} is an input file, and will not be overwritten")
        if path.suffix.lower() not in _SUFFIXES[name]:
            raise InputError(f"--{name} {path}: the name must end in {' or '.join(_SUFFIXES[name])}")
        if os.path.isdir(path) or not os.path.isdir(path.parent):
            raise InputError(
                f"--{name} {path}: {'that is a folder' if os.path.isdir(path) else 'its folder does not exist'}"
            )
        if (other := taken.setdefault(path.resolve(), name)) != name:
            raise InputError(f"--{other} and --{name} name the same file")


def _is_same_file(path: Path, source: str | Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source))
    except (OSError, ValueError):
        return False


def write(path: Path, content: bytes | str) -> None:
    files.write_atomically(path, content.encode() if isinstance(content, str) else content)
    say(f"wrote {path}")


class Job:
    def __init__(self, options: argparse.Namespace, expected_kind: str | None = None) -> None:
        self.options, self.unit = options, options.report_unit
        check_outputs(options, options.files)
        self.by_file: list[tuple[str, Dataset]] = []
        self.unreadable: list[Record] = []
        for file in options.files:
            try:
                self.by_file.append((file, read_one(file, reading(options, expected_kind))))
            except InputError as error:
                if len(options.files) == 1:
                    raise
                say(f"error: {error}")
                self.unreadable.append({"sample": file, "error": str(error)})
        if not self.by_file:
            raise InputError("no file could be read")
        self.data = combine(self.by_file)
        for line in (*self.data.notes, *(f"warning: {warning}" for warning in self.data.warnings)):
            say(line)

    def chosen(self, items: Mapping[str, Item]) -> Mapping[str, Item]:
        """Those that --only names."""
        if missing := [name for name in self.options.only or () if name not in items]:
            raise InputError(f"--only: there is no sample '{missing[0]}'; they begin {', '.join(list(items)[:5])}")
        return {name: items[name] for name in self.options.only} if self.options.only else items

    def each(self, items: Mapping[str, Item], analyse: Callable[[Item], Result]) -> dict[str, Result | FitError]:
        """One sample's failure does not stop the rest."""
        outcomes: dict[str, Result | FitError] = {}
        items = self.chosen(items)
        counter = Progress(len(items), "samples done")
        for name, item in items.items():
            try:
                outcomes[name] = analyse(item)
            except FitError as error:
                outcomes[name] = error
            counter.advance()
        return outcomes

    def finish_each(self, outcomes: Mapping[str, Any], panels: Sequence[str] = ("plot",)) -> int:
        return self.finish(*self.presented(outcomes, panels))

    def presented(
        self, outcomes: Mapping[str, Any], panels: Sequence[str] = ("plot",)
    ) -> tuple[list[Record], Callable[[], str], list[Any]]:
        """The records, text and drawings of a method's results."""
        failed = {name: str(one) for name, one in outcomes.items() if isinstance(one, FitError)}
        records = [
            {"sample": name, **({"error": failed[name]} if name in failed else one.to_dict(self.unit))}
            for name, one in outcomes.items()
        ]

        def text() -> str:
            return "\n\n".join(
                f"sample {tables.cell(name)}"
                + (f" failed: {failed[name]}" if name in failed else f"\n{one._describe(self.unit)}")
                for name, one in outcomes.items()
            )

        drawings = [
            [partial(self._draw, one, panel, name) for panel in panels]
            for name, one in outcomes.items()
            if name not in failed
        ]
        return records, text, drawings

    def _draw(self, result: Any, panel: str, title: str, ax: Any) -> None:
        from .._output.plots import set_title

        set_title(result.plot(ax, self.unit) if panel == "plot" else getattr(result, panel)(ax), title)

    def finish(self, records: list[Record], text: Callable[[], str], drawings: Sequence[Any]) -> int:
        """Files come first: a reader that closes the pipe must not cost them."""
        options = self.options
        try:
            if options.out:
                write(options.out, files.table_file(records + self.unreadable, options.out.suffix.lower()))
            if options.plot:
                self._plot(drawings)
        finally:
            print(tables.strict_json(records + self.unreadable) if options.json else text(), flush=True)
        _warn(records)
        samples = {record["sample"] for record in records}
        # In a comparison, a sample has failed only if every model has.
        if failed := samples - {record["sample"] for record in records if "error" not in record}:
            say(f"{len(failed)} of {len(samples)} samples failed")
        return 2 if self.unreadable else int(bool(failed))

    def _plot(self, drawings: Sequence[Any]) -> None:
        from .._output import plots

        suffix = self.options.plot.suffix.lower()
        if not drawings:
            say("warning: there is nothing to plot")
            return
        if suffix != ".pdf" and len(drawings) > plots.MOST_PANELS:
            say(f"warning: the plot shows the first {plots.MOST_PANELS} samples; use a .pdf for all, or --only")
        write(self.options.plot, plots.picture(drawings, suffix))


def _warn(records: Sequence[Record]) -> None:
    several = len({record["model"] for record in records if "model" in record}) > 1
    found = [
        (f"{record['sample']}, {record['model']}" if several and "model" in record else str(record["sample"]), warning)
        for record in records
        for warning in record.get("warnings", ())
    ]
    kinds: dict[str, list[tuple[str, str]]] = {}
    for number, (name, warning) in enumerate(found):
        kind = re.sub(r"(?<![\w.])-?\d[\d.e+-]*", "", warning) if len(found) > _MOST_WARNINGS else str(number)
        kinds.setdefault(kind, []).append((name, warning))
    for (name, warning), *alike in kinds.values():
        say(f"warning: {name}: {warning}" + (f" (and likewise {len(alike)} more)" if alike else ""))
    if len(kinds) < len(found):
        say("--json and --out list every warning")
