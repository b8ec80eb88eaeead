"""What a column's header says: its role, its unit and the kind of water content."""

import re
import unicodedata
from dataclasses import dataclass

from .._core.units import recognise


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split())})\b")


_SUCTION = _any_of(r"suction\w* tension potential head pressure matric psi ψ\w? pf ua.?uw saugspannung succ(ion|ao)")
_KINDS = {
    "gravimetric": _any_of(r"grav\w* gwc gmc (theta|θ).?[gm] by.(weight|mass) dry.(weight|basis) massique"),
    "saturation": _any_of(r"satura(tion|cion|cao) sattigung\w* (theta|θ).(theta|θ).?s"),
    "volumetric": _any_of(r"volum(etri|iq)\w* vwc (theta|θ)[vw\d]? vol"),
}
_WATER = _any_of(r"(water|moisture).?content moisture wc mc swc wassergehalt humedad umidade teneur")
_SYMBOLS = {
    "w": "gravimetric",
    "ω": "gravimetric",
    "s": "saturation",
    "sr": "saturation",
    "se": "saturation",
    "sw": "saturation",
}
_NAMES = _any_of(
    "sample specimen id name soil station site location depth core horizon layer plot profile borehole code mixture "
    "mix treatment replicate rep curve probe material label"
)
# A column with one of these words is not the measurement, whatever else it says.
_OTHER = _any_of(
    r"sd std\w* error err uncertainty min max cv fit(ted)? calc\w* sim(ulated)? pred\w* model\w* residual saturated "
    r"initial stress strain cell confining density conductivity temp(erature)? time date porosity volume diameter "
    r"height notes? comments? unnamed index no nr point (?<!by.)(?<!dry.)(weights?|mass) (theta|θ).(se|vg)"
)
_WATER_UNITS = (
    (r"vol(umetric)?%|%vol|%v/v|%byvolume|volpercent", "percent", "volumetric"),
    (r"(wt|gew|mass|grav\w*)%|%(wt|w/w|by(mass|weight)|dry\w+)|g/100g", "percent", "gravimetric"),
    (r"%|percent|pct|percentage", "percent", None),
    (r"(c?m3)(/\1|c?m-3)|v/v|vol/vol|cc/cc", "fraction", "volumetric"),
    (r"(k?g)(/\1|\1-1)|w/w", "fraction", "gravimetric"),
    (r"g/kg|gkg-1|mg/g|mm/m", "per mille", None),
    (r"-|1|fraction|frac|decimal|dimensionless|unitless", "fraction", None),
)
_BRACKETED = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_BRANCH = re.compile(
    r"[\W_]*(?<![a-z])(?:(dry|drying|desorption|drain(?:age|ing))|((?:re)?wetting|wet|(?:a[bd])?sorption|imbibition))(?![a-z])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    text: str
    role: str | None = None
    """suction, water, name, branch, void_ratio, clay, other, or None for a word that is not known."""
    weak: bool = False
    """The role rests on a symbol or on a unit alone, and the text may be just a sample's name."""
    unit: str | None = None
    """Of suction. It is "log" or "scaled" where the numbers are not in the unit that it names."""
    water_unit: str | None = None
    kind: str | None = None


def interpret(text: str) -> Header:
    plain = _plain(text)
    label = _BRACKETED.sub(" ", plain)
    brackets = [part.strip() for bracket in _BRACKETED.findall(plain) for part in (bracket, *re.split("[;,]", bracket))]
    pieces = re.findall(r"[^\s_,;:.]+", label)
    # A unit stands in brackets, or else at the end: "head, cm", "suction_kPa", "h/cm".
    endings = [" ".join(pieces[start:]) for start in range(len(pieces))] + [label.partition("/")[2]]
    words, everything = (" ".join(re.findall(r"[^\W_]+", part)) for part in (label, plain))

    unit = _suction_unit(brackets, endings, everything)
    signs = re.findall(r"(?<![\d\s])\s*(%)", label)  # "5% biochar" is a name
    water_unit, unit_kind = next(filter(None, map(_water_unit, brackets + endings + signs)), (None, None))
    named_kind = next((kind for kind, pattern in _KINDS.items() if pattern.search(everything)), None)
    symbol_kind = next((_SYMBOLS[word] for word in everything.split() if word in _SYMBOLS), None)
    symbol = words.partition(" ")[0]
    is_water = bool(_WATER.search(words) or any(pattern.search(words) for pattern in _KINDS.values()))

    def header(role: str | None, weak: bool = False, kind: str | None = None) -> Header:
        return Header(text, role, weak, unit, water_unit, unit_kind or kind)

    if _OTHER.search(words):
        return header("other")
    if re.search(r"\b(branch|path|direction|process|hysteresis)\b", words):
        return header("branch")
    if re.search(r"\bvoid", words):
        return header("void_ratio")
    if re.fullmatch(r"(percent )?clay( content| fraction| percent| pct)?", words) and not unit_kind:
        return header("clay", weak=words == "clay")
    if (
        "depth" not in words
        and (_SUCTION.search(words) or "ua uw" in everything)
        and (unit or not (is_water and water_unit))
    ):
        return header("suction")
    if re.fullmatch(r"h\d?", symbol) or (symbol == "s" and unit):
        return header("suction", weak=not unit)
    if (is_water or words == "water") and not unit:
        return header("water", kind=named_kind or symbol_kind)
    if symbol in _SYMBOLS and not unit and not re.search(r"\d", words):
        return header("water", True, _SYMBOLS[symbol])
    if words == "e":
        return header("void_ratio", weak=True)
    if _NAMES.search(words) and not unit_kind:
        return header("name")
    # "Sieve (mm)" is a length, while "u (kPa)" and a bare "cm" can be suctions.
    if unit and (unit not in ("mm", "cm", "m") or is_unit(text)):
        return header("suction", weak=True)
    return header("water", weak=True) if unit_kind else header(None)


def is_unit(text: str) -> bool:
    """Whether a cell can belong to a row of units."""
    inner = _plain(text).strip("()[]{} ")
    return bool(_BRACKETED.fullmatch(text) or recognise(inner.lstrip("-")) or _water_unit(inner))


def branch_in(text: str) -> str | None:
    """The branch that a word of the text names."""
    word = _BRANCH.search(text)
    return word and ("drying" if word[1] else "wetting")


def without_branch(text: str) -> str:
    return _BRANCH.sub("", text).strip(" _-")


def _plain(text: str) -> str:
    """Lower case with no accents, and with the words of camelCase apart."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][A-Za-z]{2})", " ", text).replace("–", "-")
    return (
        "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
        .lower()
        .replace("−", "-")
    )


def _suction_unit(brackets: list[str], endings: list[str], words: str) -> str | None:
    if re.search(r"\bpf\b", words):
        return "pF"
    if re.search(r"\b(log|lg|ln)(10)?\b(?! scale)", words):
        return "log"
    # Alone, psi is the symbol of suction, and an m after it stands for "matric".
    symbolic = set() if re.search("suction|tension|head|pressure", words) else {"psi", "m"}
    found = [recognise(bracket.lstrip("-").removeprefix("in ")) for bracket in brackets]
    found += [unit for unit in map(recognise, endings) if unit not in symbolic]
    unit = next(filter(None, found), None)
    return "scaled" if re.search(r"\b(x ?10+|10+) ?\d?\b", words) and _SUCTION.search(words) else unit


def _water_unit(text: str) -> tuple[str, str | None] | None:
    compact = re.sub(r"(?<=\w)-(?=%)", "", re.sub(r"[\s^.·*]", "", text))
    return next(((unit, kind) for pattern, unit, kind in _WATER_UNITS if re.fullmatch(pattern, compact)), None)
