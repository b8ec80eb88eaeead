"""A formula as a textbook prints it, turned into a spec."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .._core import modules
from .._core.types import Record
from .._messages import Message
from .._workflows.listener import Listener
from .._workflows.option import number
from .controls import Mistake

FILE = "my_formula.yaml"

_WHOLE_SPEC = re.compile(r"^\s*formula\s*:", re.MULTILINE)
_SIGNS = str.maketrans("[]{}−–·×∙", "()()--***")
_POWERS = {"²": "^2", "³": "^3", "ⁿ": "^n", "ᵐ": "^m", "⁻ᵐ": "^-m", "⁻ⁿ": "^-n"}
_GREEK = re.compile(r"[θΘ](?:_?(?:sat|res|[rs])(?![a-z]))?|[α-ωΑ-Ω](?:_\w+|\d+)?")
_EQUALS = re.compile(r"(?<![<>=])=(?!=)")
_FURTHER_STATEMENT = re.compile(r"(?:[\n,;]\s*|\s)(?:(?:where|with|and)\s+)?(?<![-+*/^(] )(?=[A-Za-z]\w*\s*=(?!=))")
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z]\w*|\s+|.")
_NAME = re.compile(r"(?<![\w.])[A-Za-z]\w*\b(?!\s*\()")
_KEYWORDS = ("if", "else", "and", "or", "True")
_NO_PARAMETERS = ("psi", "e", "pi", "inf", *_KEYWORDS)
_SUCTIONS = ("h", "s", "u")  # as textbooks also call it


class Parts(NamedTuple):
    formula: str
    where: dict[str, str]


@dataclass(frozen=True)
class Formula:
    text: str = ""
    parameters: Sequence[Mapping[str, str]] = ()
    """The `name` of each, with its `unit`, its `role` and the limits `above` and `below`, as they were typed."""

    @cached_property
    def parts(self) -> Parts:
        if not self.text.strip():
            raise Mistake("formula", Message("formula_needed"))
        first, *others = filter(str.strip, _FURTHER_STATEMENT.split(_in_ascii(self.text).strip()))
        *left_sides, right_side = _EQUALS.split(first)
        named = [_EQUALS.split(statement, maxsplit=1) for statement in others]
        mentioned = set(_NAME.findall(" ".join([right_side, *others])))
        argument = re.findall(r"\((\w+)\)\s*$", left_sides[0]) if left_sides else []
        suction = next((name for name in ("psi", *argument, *_SUCTIONS) if name in mentioned), "psi")
        where = {name.strip(): _with_operators(part, suction) for name, part in named}
        return Parts(_with_operators(right_side, suction), _in_order_of_use(where))

    @property
    def spec(self) -> str:
        if _WHOLE_SPEC.search(self.text):
            return self.text
        spec: Record = {"name": "my_formula", "title": "Your formula", "formula": self.parts.formula}
        if any(parameter.get("role") for parameter in self.parameters):
            spec["gives"] = "water_content"
        spec["parameters"] = {parameter["name"]: self._declared(parameter) for parameter in self.parameters}
        return modules.spec_text(spec | ({"where": self.parts.where} if self.parts.where else {}))

    def proposed(self, listener: Listener) -> list[Record]:
        """A row for each parameter. One that the user has `edited` stays as it is."""
        from .._workflows import derivations

        if _WHOLE_SPEC.search(self.text):
            return []
        formula, where = self.parts
        whole = " ".join([formula, *where.values()])
        names = [name for name in dict.fromkeys(_NAME.findall(whole)) if name not in (*_NO_PARAMETERS, *where)]
        edited = {own["name"]: dict(own) for own in self.parameters if own.get("edited") and own["name"] in names}
        proposal = derivations.propose(formula, where, {name: _bounds(edited.get(name)) for name in names})

        rows = {name: {"name": name, "unit": _likely_unit(name, whole), "above": "0", "below": ""} for name in names}
        for name, (low, high) in proposal.narrowed.items():
            rows[name] |= {"above": f"{low:g}", "below": f"{high:g}" if high < math.inf else ""}
            domain = f"between {low:g} and {high:g}" if high < math.inf else f"above {low:g}"
            listener.note(Message("bounds_proposed", name=name, domain=domain))
        roles = {proposal.residual: "residual", proposal.saturated: "saturated"} if proposal.gives_water else {}
        levels = {name: role for name, role in roles.items() if name}
        if levels:
            listener.note(Message("levels_found", names=list(levels)))
            rows[str(proposal.saturated)]["above"] = proposal.residual or "0"
        # The levels come first, since the saturated one names the residual as its bound.
        return [
            (edited.get(name) or rows[name]) | {"role": levels.get(name, "")}
            for name in dict.fromkeys([*levels, *names])
        ]

    def _declared(self, parameter: Mapping[str, str]) -> Record:
        names = [own["name"] for own in self.parameters]
        lower = "at_least" if parameter.get("role") == "residual" else "above"  # which may be zero
        limits = {key: parameter[end] for key, end in ((lower, "above"), ("below", "below")) if parameter.get(end)}
        unit = {"unit": parameter["unit"]} if parameter.get("unit") else {}
        return unit | {key: text if text in names else number(text) for key, text in limits.items()}


def _in_ascii(text: str) -> str:
    for signs, plain in sorted(_POWERS.items(), key=lambda item: -len(item[0])):
        text = text.replace(signs, plain)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    text = re.sub(r"\b[A-Z]{2,}\d*(?=\()", lambda function: function[0].lower(), text)  # as a spreadsheet has them

    def spelt(found: re.Match[str]) -> str:
        letter = unicodedata.name(found[0][0]).split()[-1].lower().replace("lamda", "lambda")
        index = found[0][1:].removeprefix("_")
        return f" {letter}{'_' if index[:1].isalpha() else ''}{index} "

    return _GREEK.sub(spelt, text)


def _with_operators(text: str, suction: str) -> str:
    """With psi for suction, brackets for bars, and a * wherever two factors only stand side by side."""
    if not re.search("[<>]", text):  # where a bar means "or"
        text = re.sub(r"\|([^|]+)\|", lambda inside: f"{'abs' * ('-' in inside[1])}({inside[1]})", text)
    written, before = "", ""
    for token in _TOKEN.findall(" ".join(text.split())):
        if token.isspace():
            written += token
            continue
        ends_a_factor = (before[-1:].isalnum() or before == ")") and before not in _KEYWORDS
        starts_a_factor = (token[0].isalnum() or token == "(") and token not in _KEYWORDS
        is_call = token == "(" and before[:1].isalpha() and modules.is_function(before)
        if ends_a_factor and starts_a_factor and not is_call:
            written = f"{written.rstrip()}*"
        written += "psi" if token == suction else token
        before = token
    return re.sub(r"(?<=[(^*/]) (?<! [*/] )| (?=[)^])", "", written).strip()


def _in_order_of_use(where: dict[str, str]) -> dict[str, str]:
    """A textbook defines a name after it is used, and a spec before."""
    waiting, ordered = dict(where), {}
    while waiting:
        ready = [name for name, part in waiting.items() if not waiting.keys() & set(_NAME.findall(part))]
        for name in ready or list(waiting):  # a circle is left for the compiler to refuse
            ordered[name] = waiting.pop(name)
    return ordered


def _bounds(parameter: Mapping[str, str] | None) -> tuple[float, float] | None:
    try:
        return (parameter and (float(parameter["above"] or 0), float(parameter["below"] or math.inf))) or None
    except (ValueError, KeyError):  # the name of another parameter, or a slip that the spec will show
        return None


def _likely_unit(name: str, text: str) -> str:
    """From how it stands beside psi. The compiler warns of a unit that the formula contradicts."""

    def is_beside(signs: str) -> bool:
        after, before = rf"\bpsi\)?\s*{signs}\s*{name}\b", rf"\b{name}\s*{signs}\s*\(?psi\b(?!\s*(\^|\*\*))"
        return bool(re.search(f"{after}|{before}", text))

    return "kPa" if is_beside("[-+/<>]=?") else "1/kPa" if is_beside(r"\*") else ""
