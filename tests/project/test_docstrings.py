"""Each public function explains its arguments, its result and its use, and the examples are true."""

import doctest
import inspect
import re
import shutil

import matplotlib
import pytest

import airentry

MODULES = (
    airentry,
    airentry.area,
    airentry.conductivity,
    airentry.deformable,
    airentry.hysteresis,
    airentry.multimodal,
)
PUBLIC = {f"{module.__name__}.{name}": getattr(module, name) for module in MODULES for name in module.__all__}
FUNCTIONS = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
METHODS = {
    f"{owner}.{name}": method
    for owner, cls in CLASSES.items()
    for name, method in inspect.getmembers(cls, inspect.isfunction)
    if not name.startswith("_") and method.__module__.startswith("airentry")
}
EXAMPLES = {name: value for name, value in (FUNCTIONS | CLASSES | METHODS).items() if ">>>" in (value.__doc__ or "")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_its_arguments_its_result_and_an_example(name):
    text = FUNCTIONS[name].__doc__
    described = {word for line in re.findall(r"^ {8}([\w, ]+):", text, re.MULTILINE) for word in line.split(", ")}
    assert set(inspect.signature(FUNCTIONS[name]).parameters) <= described
    assert "Returns:" in text
    assert name in EXAMPLES


def test_every_method_is_described():
    assert [name for name, method in METHODS.items() if not method.__doc__] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_gives_what_it_shows(name, examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    matplotlib.use("Agg")
    test = doctest.DocTestParser().get_doctest(EXAMPLES[name].__doc__, {"airentry": airentry}, name, None, None)
    assert doctest.DocTestRunner().run(test).failed == 0
