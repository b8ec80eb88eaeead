"""The driver for properties and methods of strength: language → symbolic → Python."""

from pathlib import Path
from types import ModuleType

from .backends.numpy import loading
from .backends.numpy import properties as backend
from .language import properties as language
from .symbolic.properties import Derived, derive, derive_input


def built_in_file() -> dict[str, str]:
    terms = language.terms()
    tables = {
        "PROPERTIES": [derive(definition, varies=False) for definition in language.built_in("properties")],
        "STRENGTH": [derive(definition, varies=True) for definition in language.built_in("strength")],
        "PORE_SIZES": [derive(definition, varies=True) for definition in terms.pore_sizes],
        "ENVELOPE": [derive(definition, varies=True) for definition in terms.envelope],
    }
    return {backend.FILE: backend.module(tables, list(map(derive_input, terms.inputs.values())))}


def derived(text: str, path: Path) -> Derived:
    definition = language.read(text, path)
    return derive(definition, varies=definition.is_chi)


def module_of(text: str, path: Path) -> ModuleType:
    """For a user's own file. It has the one definition in its PROPERTIES or in its STRENGTH."""
    own = derived(text, path)
    tables: dict[str, list[Derived]] = {"PROPERTIES": [], "STRENGTH": []}
    tables["STRENGTH" if own.definition.is_chi else "PROPERTIES"].append(own)
    return loading.executed(path.stem, backend.module(tables))
