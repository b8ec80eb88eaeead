"""The commands on measured curves, as the command line and the page both run them."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any, BinaryIO, NamedTuple

from .._output.quantities import Units
from .._reading import Options
from . import area, export, fitting, hysteresis, methods, options
from .destinations import Destinations
from .job import Job
from .listener import Listener
from .option import Option
from .outcome import Outcome

SHARED = (*options.READING, options.ONLY, options.OMIT, *options.OUTPUT, options.JOBS)


class Command(NamedTuple):
    name: str
    summary: str
    options: Sequence[Option]
    """Beside those that all the commands share."""
    workflow: Callable[..., Outcome]

    def run(self, files: Sequence[str | BinaryIO], given: Mapping[str, Any], listener: Listener) -> tuple[Job, Outcome]:
        """`given` has what each option's `read` gave, by name. One that is not there has its default."""
        values = values_of((*SHARED, *self.options), given)
        job = Job(
            files,
            reading=_taken_for(Options, values),
            destinations=_taken_for(Destinations, values),
            units=Units(values.pop("report_unit")),
            listener=listener,
            only=values.pop("only") or (),
            omit=values.pop("omit"),
            jobs=values.pop("jobs"),
        )
        return job, self.workflow(job, **values)


_ALL = (
    Command("fit", "fit a model to each curve and give its AEV", options.FIT, fitting.fit),
    Command(
        "compare",
        "give each soil's AEV, with an interval that includes the choice of model",
        options.COMPARE,
        fitting.compare,
    ),
    Command(
        "conductivity",
        "fit each curve, and predict its hydraulic conductivity or fit that too",
        options.CONDUCTIVITY,
        fitting.conductivity,
    ),
    Command(
        "hysteresis",
        "fit drying and wetting curves, and predict wetting from drying",
        options.HYSTERESIS,
        hysteresis.run,
    ),
    Command(
        "deformable",
        "find the AEV of a shrinking soil from gravimetric water content",
        options.DEFORMABLE,
        methods.shrinking_soils,
    ),
    Command("multimodal", "split a curve into pore families", options.MULTIMODAL, methods.pore_families),
    Command("area", "give control points and areas, and predict curves by clay content", options.AREA, area.run),
)
COMMANDS = {command.name: command for command in _ALL}
OPTIONS = {own.name: own for group in (options.EXPORT, *(one.options for one in _ALL[::-1]), SHARED) for own in group}
"""By name, for wording. Where commands differ in one, it is that of the first command."""


def values_of(declared: Sequence[Option], given: Mapping[str, Any]) -> dict[str, Any]:
    return {option.name: option.value(given.get(option.name, option.default)) for option in declared}


def reading_of(given: Mapping[str, Any]) -> Options:
    return _taken_for(Options, values_of(options.READING, given))


def export_request(given: Mapping[str, Any], listener: Listener) -> export.Request:
    values = values_of(options.EXPORT, given)
    values["ks"] = fitting.saturated_conductivity(values["ks"], values["k_unit"], listener)
    return export.Request(**values)


def _taken_for(kind: Any, values: dict[str, Any]) -> Any:
    """A dataclass made of those values that are its fields, which are taken out of `values`."""
    taken = {field.name: values.pop(field.name) for field in dataclasses.fields(kind) if field.name in values}
    return kind(**{name: value for name, value in taken.items() if value is not None})
