"""What a column's header says: its role, its unit and the kind of water content."""

import re
import unicodedata
from dataclasses import dataclass

from .._units import recognise

_SUCTION = {
    "suction",
    "tension",
    "potential",
    "head",
    "pressure",
    "matric",
    "psi",
    "ψ",
    "pf",
    "saugspannung",
    "succion",
    "succao",
}
_KINDS = {
    "gravimetric": {"gravimetric", "grav", "gwc", "gmc", "thetag"},
    "volumetric": {"volumetric", "vwc", "theta", "θ", "thetav", "thetaw", "θv", "θw", "vol"},
    "saturation": {"saturation", "sr", "se", "sw"},
}
_WATER = {"water", "moisture", "wc", "swc", "watercontent", "wassergehalt", "humedad", "umidade", "eau"}
_LETTERS = {"h": "suction", "s": "saturation", "w": "gravimetric", "e": "void_ratio"}
_NAMES = {
    *(
        "sample",
        "specimen",
        "id",
        "name",
        "soil",
        "station",
        "site",
        "location",
        "depth",
        "core",
        "horizon",
        "layer",
        "plot",
    ),
    *(
        "profile",
        "borehole",
        "code",
        "mixture",
        "mix",
        "treatment",
        "replicate",
        "rep",
        "curve",
        "probe",
        "material",
        "label",
    ),
}
# A column with one of these words is not the measurement, whatever else it says.
_OTHER = {
    *(
        "sd",
        "std",
        "stdev",
        "error",
        "err",
        "uncertainty",
        "fit",
        "fitted",
        "predicted",
        "model",
        "modelled",
        "residual",
    ),
    *("saturated", "initial", "stress", "confining", "density", "conductivity", "temperature", "temp", "time", "date"),
    *(
        "porosity",
        "weight",
        "weights",
        "mass",
        "diameter",
        "height",
        "note",
        "notes",
        "comment",
        "comments",
        "unnamed",
        "index",
    ),
}
_WATER_UNITS = (
    (r"vol%|%vol|%v/v|%byvolume|volpercent", "percent", "volumetric"),
    (r"wt%|%wt|%w/w|mass%|g/100g|%bymass|%byweight", "percent", "gravimetric"),
    (r"%|percent|pct|percentage", "percent", None),
    (r"(c?m3)(/\1|c?m-3)|v/v|vol/vol|cc/cc", "fraction", "volumetric"),
    (r"(k?g)(/\1|\1-1)|w/w", "fraction", "gravimetric"),
    (r"-|1|fraction|frac|decimal|dimensionless|unitless", "fraction", None),
)
_BRACKETED = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")


@dataclass(frozen=True)
class Header:
    text: str
    role: str | None = None
    """suction, water, name, branch, void_ratio, clay, other, or None for a word that is not known."""
    weak: bool = False
    """The role rests on one letter or on a unit alone."""
    unit: str | None = None
    """Of suction."""
    water_unit: str | None = None
    kind: str | None = None


def interpret(text: str) -> Header:
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")
    label = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})", " ", _BRACKETED.sub(" ", plain)).lower()
    label = "".join(char for char in unicodedata.normalize("NFKD", label) if not unicodedata.combining(char))
    pieces = re.findall(r"[^\s_,;:.]+", label)
    words = set(re.findall(r"[^\W_]+", label))
    # A unit stands in brackets, or else at the end: "head, cm", "suction_kPa", "h/cm".
    brackets = [bracket.strip() for bracket in _BRACKETED.findall(plain)]
    endings = [" ".join(pieces[start:]) for start in range(len(pieces))] + [label.partition("/")[2]]
    unit = _suction_unit(brackets, endings, words)
    water_unit, unit_kind = next(
        filter(None, map(_water_unit, brackets + endings + re.findall("%", label))), (None, None)
    )
    kind = unit_kind or next((kind for kind, names in _KINDS.items() if words & names), None)
    if kind == "volumetric" and not unit_kind and {"g", "m"} & words:
        kind = "gravimetric"  # theta_g, theta_m
    letter = _LETTERS.get(pieces[0].partition("/")[0].rstrip("%")) if pieces else None

    def header(role: str | None, weak: bool = False, kind: str | None = kind) -> Header:
        return Header(text, role, weak, unit, water_unit, kind)

    if words & _OTHER:
        return header("other")
    if words & {"branch", "path", "direction", "process", "hysteresis"}:
        return header("branch")
    if words & {"void", "voids", "voidratio"}:
        return header("void_ratio")
    if "clay" in words and (words <= {"clay", "content", "fraction", "percent", "pct"}) and not unit_kind:
        return header("clay", weak=words == {"clay"})
    if (
        "depth" not in words
        and (words & _SUCTION or "ua-uw" in re.sub(r"[\s_]", "", plain.lower()))
        and not (water_unit and not unit and (kind or words & _WATER))
    ):
        return header("suction")
    if letter == "suction" or (letter == "saturation" and unit):
        return header("suction", weak=not unit)
    if (words & _WATER and not unit) or (kind and not (unit_kind and letter is None)):
        return header("water", kind=kind or (letter if letter in _KINDS else None))
    if letter and not unit:
        return header("water", True, kind or letter) if letter in _KINDS else header(letter, weak=True)
    if words & _NAMES and not unit_kind:
        return header("name")
    return header("suction", weak=True) if unit else header("water", weak=True) if unit_kind else header(None)


def is_unit(text: str) -> bool:
    """Whether a cell can belong to a row of units."""
    inner = unicodedata.normalize("NFKC", text).replace("−", "-").strip("()[]{} ")
    return bool(_BRACKETED.fullmatch(text) or recognise(inner.lstrip("-")) or _water_unit(inner))


def _suction_unit(brackets: list[str], endings: list[str], words: set[str]) -> str | None:
    if "pf" in words or any(recognise(bracket) == "pF" for bracket in brackets):
        return "pF"
    if any(re.match(r"(log|lg|ln)(10)?\b", text) for text in (*words, *map(str.lower, brackets))):
        return "log"
    # Alone, psi is the symbol of suction, and an m after it stands for "matric".
    symbolic = {"psi", "m"} if not words & (_SUCTION - {"psi", "ψ", "matric", "potential"}) else set()
    scaled = any(re.fullmatch(r"x?\d+", word) for word in words)  # "suction x1000 kPa"
    found = [recognise(bracket.lstrip("-").removeprefix("in ")) for bracket in brackets]
    found += [unit for unit in map(recognise, endings) if unit not in symbolic and not scaled and not brackets]
    return next(filter(None, found), None)


def _water_unit(text: str) -> tuple[str, str | None] | None:
    compact = re.sub(r"[\s^.·*]|(?<=\w)-(?=%)", "", text.lower())
    return next(((unit, kind) for pattern, unit, kind in _WATER_UNITS if re.fullmatch(pattern, compact)), None)
