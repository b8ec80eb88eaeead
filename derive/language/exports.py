"""Read how a flow code names the parameters of the models that it has. The files are in models_spec/exports/."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import sympy as sp
from sympy import Expr

from . import document, files, formula, theories
from .document import Node, words


@dataclass(frozen=True)
class Form:
    model: str
    number: int | None
    """By which the code selects it."""
    theory: str
    needs: Mapping[str, float]
    """The parameters that the code holds at one value, in kPa."""
    values: Mapping[str, Expr]


@dataclass(frozen=True)
class Target:
    name: str
    title: str
    forms: tuple[Form, ...]


def read_folder(folder: Path) -> list[Target]:
    targets = []
    for path in files.yaml_files(folder):
        entries = document.load(files.read_text(path), str(path), ("title", "forms"), ())
        targets.append(Target(path.stem, words(entries["title"]), tuple(map(_form, entries["forms"].items()))))
    return targets


def _form(node: Node) -> Form:
    entries = node.mapping(("model", "theory", "values"), ("number", "needs"))
    needs = entries["needs"].mapping() if "needs" in entries else {}
    return Form(
        model=entries["model"].text(),
        number=int(entries["number"].number()) if "number" in entries else None,
        theory=entries["theory"].choice(theories.built_in()),
        needs={name: value.number() for name, value in needs.items()},
        values={
            name: value.expression({own: sp.Symbol(own) for own in formula.names_in(value.text())})
            for name, value in entries["values"].mapping().items()
        },
    )
