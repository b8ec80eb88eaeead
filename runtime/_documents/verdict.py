"""How far an air-entry value can be trusted, in one word, with the one thing to do next."""

import math
import tomllib
from importlib import resources
from typing import NamedTuple

import numpy as np

from .._core import evidence
from .._core.units import to_kilopascals
from .._messages.message import Message, Reader, as_message, remedy, worded
from .._output.description import Description
from .._output.quantities import Quantities

_DATA = tomllib.loads(resources.files(__package__).joinpath("verdicts.toml").read_text("utf-8"))
WORDS = tuple(_DATA["words"])
"""From best to worst."""
AT_BEST = {kind: word for word, kinds in _DATA["at_best"].items() for kind in kinds}

_WITH_ANY_WARNING = "fair"


class Verdict(NamedTuple):
    word: str
    reason: str
    next_step: str
    warning: Message | None = None
    """That which it rests on, and which so need not be said again."""

    @property
    def title(self) -> str:
        return _DATA["words"][self.word]["title"]


def of(description: Description, reader: Reader) -> Verdict | None:
    """None for what has no air-entry value."""
    own = description.quantities
    if "air_entry_interval" not in own or own.air_entry_value.value is None or math.isnan(own.air_entry_value.value):
        return None
    word = own.support.value if "support" in own else _by_width(own)
    warnings = [as_message(warning) for warning in description.messages("warning")]
    word = max([word, *map(_at_best, warnings)], key=WORDS.index)
    of_readings = [warning for warning in warnings if warning.kind in _DATA["come_first"]]
    gravest = [warning for warning in warnings if _at_best(warning) == word != WORDS[0]]
    if (leading := min(of_readings or gravest, key=gravity, default=None)) is None:
        return Verdict(word, _DATA["words"][word]["reason"].format_map(evidence.WIDEST), _next_step(word, own))
    advice = remedy(leading, reader)
    return Verdict(word, worded(leading, reader).removesuffix(f"; {advice}"), advice or _next_step(word, own), leading)


def _by_width(own: Quantities) -> str:
    value = float(to_kilopascals(own.air_entry_value.value, own.unit.value))
    low, high = to_kilopascals(own.air_entry_interval.value, own.unit.value)
    return evidence.word(value, (low, high), np.array(evidence.PLAUSIBLE))


def _at_best(warning: Message) -> str:
    return AT_BEST.get(warning.kind, _WITH_ANY_WARNING)


def gravity(warning: Message) -> tuple[int, int]:
    """The gravest sorts first."""
    kinds = list(AT_BEST)
    return -WORDS.index(_at_best(warning)), kinds.index(warning.kind) if warning.kind in kinds else len(kinds)


def _next_step(word: str, own: Quantities) -> str:
    has_advice = "next_suction" in own and own.next_suction.value is not None
    return f"{own.next_suction}" if has_advice else _DATA["words"][word]["next_step"]
