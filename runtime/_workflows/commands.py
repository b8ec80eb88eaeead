"""The commands on measured curves, as the command line and the page both run them."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from .._documents.details import Details
from .._documents.figure import Style
from .._output.quantities import Units
from .._reading import Options
from . import export, fitting, options
from .conversion import Conversion
from .destinations import SUFFIXES
from .edits import Edits, no_such_sample
from .job import Job
from .listener import Listener
from .memory import Memory
from .option import Option
from .outcome import Outcome


def run(
    command: str, given: Mapping[str, Any], listener: Listener, memory: Memory | None = None
) -> tuple[Job, Outcome]:
    """`given` has what each option's `read` gave, by name. One that is not there has its default."""
    values = _values_of(options.of(command), given)
    del values["json"]  # which only says how to print
    values["reading"] = _taken_for(Options, values)
    values["edits"] = _taken_for(Edits, values)
    if "convert_to" in values:
        values["conversion"] = _taken_for(Conversion, values)
    values["destinations"] = {option: path for option in SUFFIXES if (path := values.pop(option))}
    values |= {"units": Units(values.pop("report_unit")), "listener": listener, "memory": memory}
    details, style = Details(values.pop("details")), _taken_for(Style, values)
    job = _taken_for(Job, values)
    outcome = options.WORKFLOWS[command](job, **values)
    known = {None, *map(str, outcome.results), *outcome.inputs.data}
    if unknown := [sample for sample, _ in details.texts if sample not in known]:
        raise no_such_sample(str(unknown[0]), list(outcome.results))
    return job, dataclasses.replace(outcome, details=details, style=style)


def style_of(given: Mapping[str, Any]) -> Style:
    return _taken_for(Style, _values_of(options.FIGURE, given))


def _values_of(declared: Sequence[Option], given: Mapping[str, Any]) -> dict[str, Any]:
    return {option.name: option.value(given.get(option.name, option.default)) for option in declared}


def reading_of(given: Mapping[str, Any]) -> Options:
    return _taken_for(Options, _values_of(options.READING, given))


def export_request(given: Mapping[str, Any], listener: Listener) -> export.Request:
    values = _values_of(options.of("export"), given)
    values["ks"] = fitting.saturated_conductivity(values["ks"], values["k_unit"], listener)
    return _taken_for(export.Request, values)


def _taken_for(kind: Any, values: dict[str, Any]) -> Any:
    """A dataclass made of those values that are its fields, which are taken out of `values`."""
    taken = {field.name: values.pop(field.name) for field in dataclasses.fields(kind) if field.name in values}
    return kind(**{name: value for name, value in taken.items() if value is not None})
