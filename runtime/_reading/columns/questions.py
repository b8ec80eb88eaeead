"""An error that an option may settle. Its advice is left open until each answer has been tried."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._core.errors import InputError
from ..._messages import Message
from ..cells.grid import Grid


class Answer(NamedTuple):
    options: dict[str, Any]
    words: Message


NON_WETTING = Answer({"non_wetting": True}, Message("answer_non_wetting"))


class Question(InputError):
    """Its message has the value `advice`, which is None until `samples.advice` fills it."""

    answers: Sequence[Answer] = ()
    joined_as = "any_of"
    """The kind of the message that lists the sound answers."""


def question(
    grid: Grid, cause: Message, answers: Sequence[Answer], row: int | None = None, joined_as: str = "any_of"
) -> Question:
    asked = Question(grid.error(cause, row).message)
    asked.answers, asked.joined_as = answers, joined_as
    return asked
