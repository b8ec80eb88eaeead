"""Describe the public surface of whichever airentry is importable.

Run as a script with release 1 installed, it wrote surface.json, records.json, the saved results and old_models/.
All the data are synthetic.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import os
from pathlib import Path

import airentry
from airentry import generated
from airentry._cli import main, parser

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
SPECS = HERE / "specs"
COMMANDS = [
    "fit loam.csv --residual-point --report-unit cm",
    "fit loam.csv --model fredlund_xing --fix residual=0 --bound n=1:5",
    "fit bimodal.csv --model {specs}/two_pores.yaml",
    "fit clay.csv --model {specs}/levelled.yaml",
    "fit clay.csv --model {specs}/sloping.yaml",
    "fit loam.csv --model {specs}/related.yaml --report-unit pF",
    "compare loam.csv --model kosugi --model vgm",
    "hysteresis hysteresis.csv --soil sand",
    "deformable clay.csv --gs 2.7",
    "multimodal bimodal.csv --refine",
    "multimodal bimodal.csv --model {specs}/related.yaml --modes 2",
    "area mixtures.csv --predict 20 --leave-out 30",
    "audit {specs}",
]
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
    for module in (airentry, airentry.area, airentry.deformable, airentry.hysteresis, airentry.multimodal):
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


def records(command):
    """What a command prints with --json."""
    printed = io.StringIO()
    with contextlib.chdir(EXAMPLES), contextlib.redirect_stdout(printed):
        status = main([word.format(specs=SPECS) for word in command.split()] + ["--json"])
    assert status == 0, command
    return json.loads(printed.getvalue())


def _write(name, sections):
    """One entry a line."""
    blocks = [
        f"{json.dumps(title)}: {{\n" + ",\n".join(json.dumps({key: value})[1:-1] for key, value in entries.items())
        for title, entries in sections.items()
    ]
    (HERE / name).write_text("{" + "\n},\n".join(blocks) + "\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    os.chdir(HERE)
    _write("surface.json", surface())
    main(["generate", "specs", "--out", "old_models"])
    loam = airentry.read(EXAMPLES / "loam.csv")["loam"]
    airentry.fit(*loam, "fredlund_xing", bootstrap=50).save("one_result.json")
    samples = {("site", 1): (*loam, range(1, 15)), "short": ([1], [0.3])}
    airentry.fit_many(samples, SPECS / "levelled.yaml").save("many_results.json")
    saved = {
        "one_result.json": [airentry.load("one_result.json").to_dict("cm")],
        "many_results.json": [result.to_dict("cm") for result in airentry.load("many_results.json").values()],
    }
    _write("records.json", {"commands": {command: records(command) for command in COMMANDS}, "saved": saved})
