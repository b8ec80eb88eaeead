"""Describe the public surface of whichever airentry is importable, and what its commands print."""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
from pathlib import Path

import airentry
from airentry import generated
from airentry._cli import main, parser

EXAMPLES = Path(__file__).parents[2] / "examples"
_PROTOCOLS = ("__getitem__", "__iter__", "__len__", "_repr_html_")


def arguments(function):
    """(name, kind, default) of each argument. The default is None where one must be given."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def members(cls):
    """The arguments of each public method, and None for each field or property."""
    names = [name for name in dir(cls) if not name.startswith("_") or name in _PROTOCOLS]
    found = {name: getattr(cls, name) for name in names}
    described = {name: arguments(one) if inspect.isfunction(one) else None for name, one in found.items()}
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    return described | {field.name: None for field in fields if not field.name.startswith("_")}


def signatures():
    """Every public name, with its arguments where it can be called."""
    found = {}
    methods = [value for name in airentry.__all__ if inspect.ismodule(value := getattr(airentry, name))]
    for module in (airentry, *methods):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_constructed = name in ("Curve", "Mode")
            found[path] = arguments(value) if inspect.isfunction(value) or is_constructed else None
            if inspect.isclass(value):
                found |= {f"{path}.{member}": described for member, described in members(value).items()}
    for model in generated.MODELS:
        module = getattr(generated, model)
        for name, value in vars(module).items():
            if inspect.isfunction(value) and value.__module__ == module.__name__ and not name.startswith("_"):
                found[f"{module.__name__}.{name}"] = arguments(value)
    return found


def flags():
    """Each flag and positional argument of each command."""
    [commands] = [action for action in parser()._actions if isinstance(action, argparse._SubParsersAction)]
    return {
        f"{command} {flag}": {
            "action": type(action).__name__,
            "count": action.nargs,
            "default": str(action.default),
            "bare": str(action.const),
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for command, own in {"airentry": parser(), **commands.choices}.items()
        for action in own._actions
        if not isinstance(action, argparse._SubParsersAction)
        for flag in action.option_strings or [action.metavar]
    }


def declarations():
    """What the manual promises of each MODEL's parameters."""
    return {
        model: [[one.name, one.unit, str(float(one.lower)), str(float(one.upper))] for one in declared]
        for model in generated.MODELS
        for declared in [getattr(generated, model).MODEL.parameters]
    }


def surface():
    return {"names": signatures(), "flags": flags(), "models": declarations(), "aliases": generated.ALIASES}


def records(command, specs):
    """What a command prints with --json."""
    printed = io.StringIO()
    with contextlib.chdir(EXAMPLES), contextlib.redirect_stdout(printed):
        status = main([word.format(specs=specs) for word in command.split()] + ["--json"])
    assert status == 0, command
    return json.loads(printed.getvalue())


def write(path, sections):
    """One entry a line."""
    blocks = [
        f"{json.dumps(title)}: {{\n" + ",\n".join(json.dumps({key: value})[1:-1] for key, value in entries.items())
        for title, entries in sections.items()
    ]
    path.write_text("{" + "\n},\n".join(blocks) + "\n}}\n", encoding="utf-8")


def as_records(loaded):
    """What `load` gave, as JSON would hold it."""
    results = loaded.values() if isinstance(loaded, airentry.Results) else [loaded]
    return json.loads(json.dumps([result.to_dict("cm") for result in results]))
