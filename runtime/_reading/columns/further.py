"""Find the columns that hold a model's measured parameters, such as a void ratio or a temperature."""

import re
from collections.abc import Callable, Iterator

from ..._core import units
from ..._core.measured import is_void_ratio
from ..._core.types import Array
from ..._messages import Message
from ...generated._model import Parameter
from ..headers.meaning import MEASURED, Header
from ..options import Options
from ..tables.table import Table
from .values import Values

_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")


def marked(table: Table, options: Options) -> Iterator[tuple[int, Header]]:
    """Each such column, with a header that keeps it from being taken for anything else."""
    columns = {parameter.name: _sought(table, parameter) for parameter in _without_column(options)}
    columns |= {name: table.find_if_there(wanted) for name, wanted in options.measured_columns}
    for name, column in columns.items():
        if column is not None:
            yield column, Header(table.headers[column].text, "other", parameter=name)


def columns(table: Table, options: Options) -> dict[str, int]:
    """By the name of the parameter."""
    found = {header.parameter: column for column, header in enumerate(table.headers) if header.parameter}
    return found | {name: table.find(wanted) for name, wanted in options.measured_columns}


def read(values: Values, name: str, column: int, notes: list[Message]) -> Array:
    """In the unit that the model takes it in, where the model is known. Only a pressure is ever converted."""
    numbers, label = values.numbers(column), values.table.label(column)
    wanted = next((parameter.unit for parameter in values.options.sought if parameter.name == name), "")
    stated = _stated_unit(values.table.headers[column].text)
    if wanted == "kPa" and (pressure := units.recognise(stated)) not in (None, "kPa"):
        notes.append(Message("measured_converted", name=name, column=label, unit=pressure))
        return units.to_kilopascals(numbers, str(pressure))
    if wanted and stated and _spelling(stated) != _spelling(wanted):
        raise values.grid.error(Message("measured_unit_differs", name=name, column=label, unit=stated, wanted=wanted))
    notes.append(Message("measured_read", name=name, column=label))
    return numbers


def _without_column(options: Options) -> list[Parameter]:
    return [parameter for parameter in options.sought if parameter.name not in dict(options.measured_columns)]


def _sought(table: Table, parameter: Parameter) -> int | None:
    """By the surest sign that any column shows. A symbol keeps its case, since t is a time and T a temperature."""
    spelt_out = {_spelling(text) for text in (parameter.name, parameter.description) if len(text) > 2}
    signs: list[Callable[[Header], bool]] = [
        lambda header: _words(header) == [parameter.name],
        lambda header: _spelling("".join(_words(header))) in spelt_out,
        lambda header: header.role == "void_ratio" and is_void_ratio(parameter),
        lambda header: parameter.name in _words(header),  # as in "Temperature, T"
    ]
    free = {column: own for column, own in enumerate(table.headers) if own.weak or own.role not in MEASURED}
    for shows in signs:
        found = [column for column, header in free.items() if shows(header) and table.is_numeric(column)]
        if len(found) > 1:
            raise table.grid.error(Message("measured_columns_alike", name=parameter.name, columns=table.listing(found)))
        if found:
            return found[0]
    return None


def _words(header: Header) -> list[str]:
    return _BRACKETED.sub(" ", header.text).replace(",", " ").split()


def _stated_unit(text: str) -> str:
    """What stands in the last brackets."""
    return ["", *_BRACKETED.findall(text)][-1].strip()


def _spelling(text: str) -> str:
    """Without what differs between two ways to write the same."""
    return re.sub(r"[\s_^*°]|^deg", "", text.casefold()).replace("²", "2").replace("³", "3")
