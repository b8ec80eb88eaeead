"""The list of built-in models."""

from .._core import catalogue
from .._core.types import Record
from .._output.tables import table
from ..generated import ALIASES


def records() -> list[Record]:
    models = [catalogue.find(name).model for name in catalogue.models()]
    return [
        {
            "name": model.name,
            "parameters": [parameter.name for parameter in model.parameters],
            "aliases": [alias for alias, name in ALIASES.items() if name == model.name],
            "title": model.title,
            "gives": model.gives,
            "formula": model.formula,
            "reference": model.reference,
        }
        for model in models
    ]


def text() -> str:
    rows = [
        {"model": record["name"], "parameters": " ".join(record["parameters"]), "title": record["title"]}
        for record in records()
    ]
    return table(rows)
