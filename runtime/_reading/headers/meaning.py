"""What a column's header says: its role, its unit and the kind of water content."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from ..._core.units import LENGTHS, RELATIVE, recognise, recognise_velocity
from .parts import LOGARITHM, Parts, is_unit, suction_unit, water_unit_of
from .vocabulary import ENGLISH, pattern, plain

MEASURED = ("suction", "water", "conductivity")
"""The roles of the columns that a curve is made of."""

READINGS = ("humidity", "filter_paper")
"""What can be measured in place of suction."""

_KINDS = ("gravimetric", "saturation", "volumetric")
_SYMBOLS = {"w": "gravimetric", "ω": "gravimetric"} | dict.fromkeys(("s", "sr", "se", "sw"), "saturation")
_K = re.compile(r"((log|lg|ln) ?(10)? ?|rel(ative)? |unsat\w* )*k(u|h|w|r|rw|rel|unsat|us|theta|psi|θ|ψ)?\b(?! \d+$)")
_RELATIVE_K = re.compile(r"\bk.?r(w|el)?\b|\bk\w? ks(at)?\b|\brelati[vf]\w*|相对|比透水")
_ARGUMENTS_OF_K = ("h", "θ", "theta", "psi", "ψ", "pf", "s", "se", "-", "k")
_HUMIDITY_SYMBOL = re.compile(r"(e?r ?h|h ?r|a ?w|p p ?[0o])( at)?( \d+ ?c?)*( percent| pct)?")
_UNITS_OF_AMOUNT = ("g", "kg", "ml", "cc", "cm3", "grams")


@dataclass(frozen=True)
class Header:
    text: str
    role: str | None = None
    """One of MEASURED, or modelled, derived, intruded, mass, weights, name, branch, void_ratio, clay or other.

    None for unknown words. `roles` may also find water_of_k, the water content against which a conductivity was
    measured; rest_of_suction, which fills the gaps of another column; and one of READINGS that is not needed.
    """
    weak: bool = False
    """The role rests on a symbol or on a unit alone, and the text may be just a sample's name."""
    unit: str | None = None
    """Of suction, or "log" or "scaled" where the numbers are not in the unit that it names. Or of conductivity."""
    water_unit: str | None = None
    kind: str | None = None
    kind_is_by_symbol: bool = False
    """Then it may be a coincidence, as with a site called SR."""
    logarithm: str | None = None
    """For a conductivity or a suction: "log10" or "ln"."""
    reading: str | None = None
    """One of READINGS, where the suction has to be worked out from this column."""
    continued_in: tuple[int, ...] = ()
    """The columns that have the suction of the rows in which this one is blank."""
    kind_shown_by: str | None = None
    """The other header from which its kind follows."""
    parameter: str | None = None
    """The name of a model's measured parameter that it holds."""

    @property
    def is_unknown(self) -> bool:
        """Whether it may be the name of a sample, such as "Amostra 1"."""
        return self.role is None or (self.role == "name" and self.weak)


@lru_cache(maxsize=4096)
def interpret(text: str) -> Header:
    parts = Parts(text[:300])
    if conductivity := _conductivity(text, parts):
        return conductivity
    signs = re.findall(r"(?<![\d\s])\s*(%)", parts.label)  # "5% biochar" is a name
    water_units = filter(None, map(water_unit_of, parts.brackets + parts.endings + signs))
    water_unit, unit_kind = next(water_units, (None, None))
    header = Header(text, unit=suction_unit(parts), water_unit=water_unit, kind=unit_kind)
    if reading := _reading(parts, header):
        return Header(text, "suction", weak=True, water_unit=water_unit, reading=reading)
    role, weak = _role(parts, header)
    header = replace(header, role=role, weak=weak)
    if role == "suction" and header.unit == "log":
        return _as_logarithm(parts, header)
    if role == "water" and re.fullmatch("sw|(water |brine )?saturation", parts.words):
        return replace(header, kind="saturation", kind_is_by_symbol=parts.words == "sw")  # its v/v is of the pores
    if role != "water" or unit_kind:
        return header
    named_kind = next((kind for kind in _KINDS if pattern(kind).search(parts.everything)), None)
    symbol_kind = next((_SYMBOLS[word] for word in parts.everything.split() if word in _SYMBOLS), None)
    return replace(header, kind=named_kind or symbol_kind, kind_is_by_symbol=bool(symbol_kind and not named_kind))


def _reading(parts: Parts, header: Header) -> str | None:
    if parts.says("suction") and not parts.says("humidity"):
        return None  # it was worked out already
    if header.unit or any(map(parts.says, ("mass", "modelled"))) or re.search(r"\b(sd|std|error)\b", parts.words):
        return None
    if parts.says("humidity") or _HUMIDITY_SYMBOL.fullmatch(parts.words):
        return "humidity"
    is_water = parts.says("water") or header.water_unit or re.search(r"\b(w( ?fp)?|whatman)\b", parts.words)
    has_soil_kind = header.kind == "volumetric" or parts.says("volumetric") or parts.says("saturation")
    is_of_soil = has_soil_kind or re.search(r"\b(soil|specimen|method|technique|by (the )?filter)\b", parts.everything)
    return "filter_paper" if is_water and not is_of_soil and pattern("paper").search(parts.everything) else None


def _as_logarithm(parts: Parts, header: Header) -> Header:
    """With its unit, where the header has one."""
    candidates = [LOGARITHM.sub("", text).strip() for text in (*parts.brackets, *parts.endings)]
    unit = next(filter(None, (recognise(text) for text in candidates if text not in ("psi", "m"))), None)
    is_natural = re.search(r"\bln\b", parts.everything)
    return replace(header, unit=unit, logarithm="ln" if is_natural else "log10") if unit else header


def _role(parts: Parts, header: Header) -> tuple[str | None, bool]:
    """The first that fits, and whether it is weak."""
    words, unit = parts.words, header.unit
    symbol = words.partition(" ")[0]
    is_water = any(map(parts.says, ("water", *_KINDS)))
    if words == "weight" and parts.brackets[:1] == ["-"]:
        return "weights", False
    if pattern("clay").fullmatch(words) and not header.kind:
        return "clay", words == "clay"
    if parts.says("intruded") and not parts.says("saturation") and not parts.says("suction"):
        return "intruded", False
    if parts.says("derived") and not (parts.says("suction") and unit not in (None, "log")):
        return "derived", False
    for role in ("void_ratio", "other", "modelled", "mass", "branch"):
        if parts.says(role):
            return role, False
    if pattern("modelled").search(parts.everything):
        return "modelled", False
    if parts.brackets[:1] in (["μm"], ["um"], ["nm"], ["microns"]):
        return "other", False
    if _is_an_amount(parts, header.text, is_water):
        return "mass", False
    names_suction = "depth" not in words and (parts.says("suction") or "ua uw" in parts.everything)
    if names_suction and (unit or not (is_water and header.water_unit)):
        return "suction", False
    if re.fullmatch(r"h\d?", symbol) or (symbol == "s" and unit):
        return "suction", not unit
    if re.fullmatch(r"pc(ap)?\d*", symbol):
        return "suction", True  # or else a preconsolidation pressure
    if (is_water or words == "water") and not unit:
        return "water", False
    if (
        symbol == "th" or "water" in words.split() or (symbol in _SYMBOLS and not re.search(r"\d", words))
    ) and not unit:
        return "water", True
    if words == "e":
        return "void_ratio", True
    if parts.says("name") and not header.kind:
        return "name", not pattern("name", ENGLISH).search(words)
    # "Sieve (mm)" is a length, while "u (kPa)" and a bare "cm" can be suctions.
    if unit and (unit not in LENGTHS or is_unit(header.text)):
        return "suction", True
    return ("water", True) if header.kind else (None, False)


def _is_an_amount(parts: Parts, text: str, is_water: bool) -> bool:
    """Such as "Wet (g)" or "outflow_ml". But theta_g is gravimetric, and "Soil G" is a name."""
    if parts.brackets:
        return parts.brackets[0] in _UNITS_OF_AMOUNT
    *label, ending = re.split(r"[\s_,]+", text)
    is_named = is_water or parts.says("name") or parts.says("suction") or all(len(word) < 3 for word in label)
    return not is_named and ending.replace("L", "l") in _UNITS_OF_AMOUNT


def _conductivity(text: str, parts: Parts) -> Header | None:
    velocity = next(filter(None, map(recognise_velocity, parts.brackets + parts.endings)), None)
    has_foreign_unit = not velocity and any(part not in _ARGUMENTS_OF_K for part in parts.brackets)
    has_symbol = _K.match(parts.words) or _K.fullmatch(parts.everything) or (velocity and "k" in parts.words.split())
    if not (parts.says("conductivity") or (has_symbol and not has_foreign_unit)):
        return Header(text, "other") if velocity and not parts.says("suction") else None  # a flux, for one
    is_relative = not velocity and bool(_RELATIVE_K.search(parts.everything) or "-" in parts.brackets)
    if pattern("modelled").search(parts.everything):
        return Header(text, "modelled")
    # The min of cm/min and the Ks of K/Ks do not make it something else.
    if pattern("other").search(re.sub(r"(?<=m )min\b|(?<=\w )ks(at)?\b", "", parts.words)) or "s/" in parts.plain[-7:]:
        return Header(text, "other")
    logarithm = LOGARITHM.search(parts.everything)
    return Header(
        text,
        "conductivity",
        weak=not (velocity or logarithm or parts.says("conductivity")),
        unit=velocity or (RELATIVE if is_relative else None),
        logarithm=logarithm and ("ln" if logarithm[1] == "ln" else "log10"),
    )


def branch_in(text: str) -> str | None:
    """The branch that a word of the text names."""
    return next(filter(None, (_branch_of(word) for word in re.findall(r"[^\W\d_]+", text))), None)


def without_branch(text: str) -> str:
    return re.sub(r"[\W_]*([^\W\d_]+)", lambda found: "" if _branch_of(found[1]) else found[0], text).strip(" _-")


def bare_name(text: str) -> str:
    """What is left without the words for quantities and units: "a" for both "theta_A (%)" and "K A"."""
    words = Parts(text).words
    for meaning in ("suction", "water", "conductivity", *_KINDS):
        words = pattern(meaning).sub(" ", words)
    general = r"h|k[urh]?|log(10)?|th|water|measured|obs(erved)?|retention|swcc|hydraulic|data|sample|kpa|hpa|cm"
    return " ".join(word for word in words.split() if not re.fullmatch(general, word))


@lru_cache(maxsize=4096)
def _branch_of(word: str) -> str | None:
    simple = plain(word.lower())
    return next((branch for branch in ("drying", "wetting") if pattern(branch).fullmatch(simple)), None)
