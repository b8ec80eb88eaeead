"""The commands and options that the TOML files declare, and those of their choices that have to be worked out."""

import pkgutil
import tomllib
from collections.abc import Iterable
from functools import cache
from importlib import resources
from typing import Any

from .._core import catalogue
from .._core.units import RELATIVE
from ..generated._exports import HYDRUS
from ..generated._properties import INPUTS, Input
from ..generated._theories import THEORIES
from .option import FUNCTIONS, Control, Option, number

OWN_FORMULA = "own formula"
"""The page's choice of a formula that is typed in."""
K_UNITS = ("m/s", "cm/s", "cm/h", "cm/d", "mm/h", "mm/d", "m/d")
K_UNITS_IN_FILES = (*K_UNITS, "log10 m/s", "log10 cm/s", "log10 cm/d", RELATIVE)
THEORY_TITLES = {theory.name: theory.title for theory in THEORIES}


@cache
def models() -> dict[str, str]:
    return {OWN_FORMULA: "Your own formula…", **_titles(catalogue.models())}


def models_of_hydrus() -> dict[str, str]:
    return _titles(form.model for form in HYDRUS.forms)


def _titles(names: Iterable[str]) -> dict[str, str]:
    titles = {model.name: model.model.title for model in map(catalogue.built_in, names) if model.has_tangent}
    return dict(sorted(titles.items(), key=lambda item: item[1].casefold()))


def _option(name: str, table: dict[str, Any]) -> Option:
    entries: dict[str, Any] = {"name": name} | {key: _value(key, entry) for key, entry in table.items()}
    mentioned = entries.pop("mentioned", "")
    shown = ", ".join(map(str, mentioned)) if isinstance(mentioned, tuple) else mentioned
    entries["help"] = table.get("help", "").format(default=entries.get("default"), mentioned=shown)
    if "control" in table:
        control = {"offered": list(entries.get("choices", ()))} | table["control"]
        entries["control"] = Control(**{key: _value(key, entry) for key, entry in control.items()})
    return Option(**entries)


def _for_input(declared: Input, control: dict[str, Any] | None) -> Option:
    """For an input of the properties' formulas."""
    parameter = declared.parameter
    unit = f", in {parameter.unit.replace('%', 'percent')}" if parameter.unit else ""
    default = "" if parameter.default is None else f"{parameter.default:g}"
    entries: dict[str, Any] = {"kind": "number", "blank": default, **(control or {})}
    return Option(
        parameter.name,
        ["properties"],
        help=parameter.description + unit + (default and f" ({default})"),
        read=number,
        metavar="X",
        unit=parameter.unit,
        control=None if control is None else Control(**entries),
    )


def _value(key: str, entry: Any) -> Any:
    if key in ("read", "gather"):
        return FUNCTIONS[entry]
    is_reference = isinstance(entry, str) and entry.startswith("@")
    return pkgutil.resolve_name(f"airentry.{entry[1:]}") if is_reference else entry


def _tables(file: str) -> dict[str, dict[str, Any]]:
    return tomllib.loads(resources.files(__package__).joinpath(file).read_text("utf-8"))


def of(command: str) -> list[Option]:
    """In the order of their declarations, but for one that is required, which comes first."""
    names = {command, "curves"} if command in WORKFLOWS else {command}
    own = [option for option in _DECLARED if names.intersection(option.commands)]
    return sorted(own, key=lambda option: not option.is_required)


_TABLES = _tables("options.toml")
_OF_INPUTS = _TABLES.pop("controls_of_inputs")
_DECLARED = [_option(name, table) for name, table in _TABLES.items()]
_DECLARED += [_for_input(INPUTS[name], _OF_INPUTS.get(name)) for name in dict.fromkeys([*_OF_INPUTS, *INPUTS])]
COMMANDS = _tables("commands.toml")
WORKFLOWS = {name: _value("workflow", own["workflow"]) for name, own in COMMANDS.items() if "workflow" in own}
OPTIONS = {option.name: option for option in reversed(_DECLARED)}
"""By name. Where commands differ in one, it is the first that is declared."""
FIGURE = [option for option in _DECLARED if option.section == "figure"]
READING = [option for option in _DECLARED if option.section == "input"]
