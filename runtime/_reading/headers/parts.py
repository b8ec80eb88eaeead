"""A header's text taken apart, and the units that are found in it."""

import re

from ..._core.units import SPELLINGS, recognise, recognise_velocity
from .vocabulary import pattern, plain, words_of

_BRACKETED = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_OF_PORE_VOLUME = re.compile(r"(%|percent|fraction|frac\.?) ?(of )?(pv|pore (volume|space))\b")
LOGARITHM = re.compile(r"\b(log|lg|ln)(?:10)?(?:\b(?! scale)|(?=k))")


class Parts:
    """A header's text, taken apart."""

    def __init__(self, text: str) -> None:
        self.plain = _OF_PORE_VOLUME.sub(r"\1", re.sub("['\"‘’“”]", " ", plain(text))).strip()
        self.label = _BRACKETED.sub(" ", self.plain)
        inside = _BRACKETED.findall(self.plain)
        self.brackets = [part.strip() for bracket in inside for part in (bracket, *re.split("[;,]", bracket))]
        pieces = re.findall(r"[^\s_,;:.]+", self.label)
        # A unit stands in brackets, or else at the end: "head, cm", "suction_kPa", "h/cm".
        self.endings = [" ".join(pieces[start:]) for start in range(len(pieces))] + [self.label.partition("/")[2]]
        self.words, self.everything = words_of(self.label), words_of(self.plain)

    def says(self, meaning: str) -> bool:
        return bool(pattern(meaning).search(self.words))


def is_unit(text: str) -> bool:
    """Whether a cell can belong to a row of units."""
    inner = _OF_PORE_VOLUME.sub(r"\1", plain(text)).strip("()[]{} ")
    return bool(
        _BRACKETED.fullmatch(text) or recognise(inner.lstrip("-")) or water_unit_of(inner) or recognise_velocity(inner)
    )


def is_only(text: str, meaning: str) -> bool:
    """Whether a header has nothing but one word of that meaning, and perhaps a unit."""
    return bool(pattern(meaning).fullmatch(Parts(text[:300]).words))


def stated_in_brackets(text: str) -> str | None:
    """What a suction's header has where its unit would be, unless that is a word or a symbol for suction."""
    inside = next(reversed(_BRACKETED.findall(text)), "").strip()
    is_known = any(pattern(meaning).search(plain(inside)) for meaning in ("suction", "matric", "total"))
    return inside if len(inside.strip("-")) > 1 and not is_known else None


def temperature_scale(text: str) -> str | None:
    """For the header of a temperature: "c", "f" or "k", or blank where it does not say. None for any other header."""
    parts = Parts(text[:300])
    found = re.search(r"\b(?:o|deg|degrees?)?(c|celsius|f|fahrenheit|k|kelvin)$", parts.everything)
    is_temperature = parts.says("temperature") or text == "T" or (found and parts.words.partition(" ")[0] == "t")
    return (found[1][0] if found else "") if is_temperature else None


def suction_unit(parts: Parts) -> str | None:
    words = parts.everything
    if re.search(r"\bpf\b", words):
        return "pF"
    if LOGARITHM.search(words):
        return "log"
    # Alone, psi is the symbol of suction, and an m after it stands for "matric".
    symbolic = set() if re.search(r"suction|tension|head|pressure|\bpc\b", words) else {"psi", "m"}
    found = [recognise(text) or recognise(text.lstrip("-").removeprefix("in ")) for text in parts.brackets]
    endings = [text for text in parts.endings if text != "in"]  # as in "Pressure in"
    found += [unit for unit in map(recognise, endings) if unit not in symbolic or re.search("psi[agd]$", words)]
    is_scaled = re.search(r"\b(x ?10+|10+) ?\d?\b", words) and pattern("suction").search(words)
    return "scaled" if is_scaled else next(filter(None, found), None)


def water_unit_of(text: str) -> tuple[str, str | None] | None:
    compact = re.sub(r"(?<=\w)-(?=%)", "", re.sub(r"[\s^.·*]", "", text))
    found = (own for own in SPELLINGS["water"] if re.fullmatch(own["pattern"], compact))
    return next(((own["unit"], own.get("kind")) for own in found), None)
