"""Read what `compare` believes of a soil before it sees the data. The file is models_spec/priors/soil.yaml."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from . import document, files, spec
from .document import Node, words
from .model import Parameter

_KINDS = ("volumetric", "saturation", "gravimetric")
_SUM_TOLERANCE = 1e-9  # for shares, whose decimals do not add up exactly as floats


@dataclass(frozen=True)
class Belief:
    """A section of the file: its numbers by name, and why they were chosen."""

    values: Mapping[str, float | tuple[float, ...]]
    reason: str


@dataclass(frozen=True)
class Distribution:
    """Of one parameter of a shape."""

    form: str
    """Constant, Uniform or LogNormal."""
    values: Mapping[str, float]


@dataclass(frozen=True)
class Family:
    model: str
    share: float
    parameters: Mapping[str, Distribution]
    reason: str


@dataclass(frozen=True)
class Priors:
    beliefs: Mapping[str, Belief]
    saturated: Mapping[str, Belief]
    """By the kind of water content."""
    shapes: tuple[Family, ...]


def _positive(node: Node) -> float:
    if not 0 < (number := node.number()) < math.inf:
        raise node.place.error(f"expected a positive number here, not {node.text()}")
    return number


def _share(node: Node) -> float:
    if not 0 < (number := node.number()) <= 1:
        raise node.place.error(f"expected a number above 0 and at most 1 here, not {node.text()}")
    return number


def _correlation(node: Node) -> float:
    if not 0 <= (number := node.number()) < 1:
        raise node.place.error(f"expected a correlation of at least 0 and below 1 here, not {node.text()}")
    return number


def _sizes(node: Node) -> tuple[float, ...]:
    return tuple(map(_positive, node.items()))


def _shares(node: Node) -> tuple[float, ...]:
    shares = tuple(map(_share, node.items()))
    _check_sum(shares, node)
    return shares


_Reader = Callable[[Node], float | tuple[float, ...]]
_SECTIONS: dict[str, dict[str, _Reader]] = {
    "air_entry": {"lowest": _positive, "highest": _positive, "spread": _positive},
    "unseen_entry": {"factor": _positive, "spread": _positive, "odds": _share, "odds_from_zero": _share},
    "other_models": {"scale": _positive, "spread": _positive, "most_residual": _share},
    "residual": {"mean": _share, "deviation": _positive},
    "noise": {"sizes": _sizes, "shares": _shares},
    "drift": {"size": _positive, "length": _positive},
    "strays": {"chance": _share, "size": _positive},
    "departure": {
        "sizes": _sizes,
        "shares": _shares,
        "spacing": _positive,
        "correlation": _correlation,
        "margin": _positive,
        "usual_slope": _positive,
        "level_share": _share,
    },
    "construction": {"spread": _positive},
    "steps": {"faint": _share, "visible": _share, "dip": _share},
}


def built_in() -> Priors:
    folder = files.built_in_folder()
    return read_file(folder / "priors" / "soil.yaml", folder)


def read_file(path: Path, models: Path) -> Priors:
    """`models` is the folder of the specs that the shapes may name."""
    entries = document.load(files.read_text(path), str(path), (*_SECTIONS, "saturated", "shapes"), ())
    beliefs = {name: _belief(entries[name], readers) for name, readers in _SECTIONS.items()}
    plateau = entries["air_entry"].mapping()
    if plateau["lowest"].number() >= plateau["highest"].number():
        raise plateau["highest"].place.error("highest must be above lowest")

    specs = {own.stem: own for own in files.yaml_files(models)}
    shapes = tuple(_family(node, specs) for node in entries["shapes"].items())
    _check_sum(tuple(family.share for family in shapes), entries["shapes"])
    saturated = {kind: _saturated(node) for kind, node in entries["saturated"].mapping(_KINDS, ()).items()}
    return Priors(beliefs, saturated, shapes)


def _belief(node: Node, readers: Mapping[str, _Reader]) -> Belief:
    entries = node.mapping((*readers, "reason"), ())
    if "shares" in entries and len(entries["shares"].items()) != len(entries["sizes"].items()):
        raise entries["shares"].place.error("give one share for each size")
    return Belief({name: read(entries[name]) for name, read in readers.items()}, _reason(entries["reason"]))


def _saturated(node: Node) -> Belief:
    entries = node.mapping(("median", "spread", "reason"), ("most",))
    reason = _reason(entries["reason"])
    return Belief({name: _positive(value) for name, value in entries.items() if name != "reason"}, reason)


def _family(node: Node, specs: Mapping[str, Path]) -> Family:
    entries = node.mapping(("model", "share", "parameters", "reason"), ())
    name = entries["model"].choice(specs)
    model = spec.read(files.read_text(specs[name]), str(specs[name]))
    if not model.tangent:
        raise entries["model"].place.error(f"{name} has no tangent construction, and so no air-entry value")

    declared = {variable.name: variable.parameter for variable in model.domain.variables}
    given = entries["parameters"].mapping(declared, ())
    parameters = {own: _distribution(given[own], parameter) for own, parameter in declared.items()}
    return Family(name, _share(entries["share"]), parameters, _reason(entries["reason"]))


def _distribution(node: Node, parameter: Parameter) -> Distribution:
    """A number, {from, to} for a uniform one, or {median, spread} for one that is lognormal above its lower bound."""
    if isinstance(node.content, str):
        return Distribution("Constant", {"value": _inside(node, parameter)})

    entries = node.mapping((), ("from", "to", "median", "spread"))
    if entries.keys() & {"from", "to"}:
        entries = node.mapping(("from", "to"), ())
        low, high = _inside(entries["from"], parameter), _inside(entries["to"], parameter)
        if low >= high:
            raise node.place.error("'to' must be above 'from'")
        return Distribution("Uniform", {"low": low, "high": high})

    entries = node.mapping(("median", "spread"), ())
    if parameter.lower == -math.inf or parameter.upper < math.inf:
        raise node.place.error(f"{parameter.name} is {parameter.domain}, so it is not lognormal; use 'from' and 'to'")
    median = _inside(entries["median"], parameter)
    spread = _positive(entries["spread"])
    return Distribution("LogNormal", {"median": median, "spread": spread, "floor": parameter.lower})


def _inside(node: Node, parameter: Parameter) -> float:
    if parameter.excludes(number := node.number()):
        raise node.place.error(f"{parameter.name} must be {parameter.domain}, not {node.text()}")
    return number


def _reason(node: Node) -> str:
    if not (reason := words(node)):
        raise node.place.error("give the reason for these numbers")
    return reason


def _check_sum(shares: tuple[float, ...], node: Node) -> None:
    if abs(sum(shares) - 1) > _SUM_TOLERANCE:
        raise node.place.error(f"the shares must add up to 1, not {sum(shares):g}")
