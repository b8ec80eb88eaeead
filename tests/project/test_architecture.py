"""What the folders may import from outside, and what the manual lists. import-linter checks the layers themselves."""

import ast
import re
import subprocess
import sys

import pytest

import airentry

from ..conftest import ROOT


def imports(folder):
    """(file, module) for each import, with relative ones resolved."""
    for path in (ROOT / folder).rglob("*.py"):
        package = ["airentry", *path.relative_to(ROOT).parent.parts[folder == "runtime" :]]
        tree = ast.parse(path.read_text("utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = [*package[: len(package) + 1 - node.level]] if node.level else []
                yield from (
                    (path.name, ".".join([*base, *filter(None, [node.module, alias.name])])) for alias in node.names
                )


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("models_spec", "$^"),
        ("generated", r"numpy|scipy\.special|airentry\.generated"),
        (
            "derive/backends/numpy/support",
            r"numpy|scipy\.special|airentry\.derive\.(backends\.numpy\.support|language\.model)",
        ),
        ("derive", r"sympy|mpmath|jinja2|markupsafe|platformdirs|ruamel|airentry\.derive|numpy|scipy\.special"),
    ],
)
def test_each_folder_imports_only_what_it_may(folder, allowed):
    foreign = [pair for pair in imports(folder) if pair[1].split(".")[0] not in sys.stdlib_module_names]
    assert [pair for pair in foreign if not re.match(allowed, pair[1])] == []


def test_the_runtime_reaches_derive_only_on_demand():
    assert not [pair for pair in imports("runtime") if re.match("sympy|mpmath", pair[1])]
    assert {file for file, module in imports("runtime") if module.startswith("airentry.derive")} == {
        "modules.py",
        "job.py",  # for its pool of processes
        "derivations.py",
        "generation.py",
    }


def test_a_plain_fit_loads_nothing_heavy(examples):
    file = str(examples / "loam.csv")
    program = f"import sys; from airentry._cli import main; main(['fit', {file!r}]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert not {"sympy", "matplotlib", "pandas", "jinja2", "scipy.optimize"} & set(loaded)


def test_the_public_names_are_listed_in_the_manual():
    page = (ROOT / "docs" / "api.md").read_text("utf-8")
    modules = (
        airentry,
        airentry.area,
        airentry.conductivity,
        airentry.deformable,
        airentry.hysteresis,
        airentry.multimodal,
        airentry.shrinkage,
    )
    assert [name for module in modules for name in module.__all__ if not re.search(rf"`(\w+\.)?{name}\b", page)] == []
