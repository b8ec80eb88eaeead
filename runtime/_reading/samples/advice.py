"""Try each answer to a question, and advise only those that end in a curve."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._core.errors import InputError
from ..._core.samples import MOST_FRACTION, MOST_GRAVIMETRIC, Sample
from ..._core.tangents import DRIEST
from ..._messages import Message
from ..columns.questions import Answer, Question
from ..options import Options

Attempt = Callable[[Options], list[Sample]]

_MOST_ANSWERS = 6  # each costs a reading of the table
_MOST_SAMPLES = 200  # that are judged
_BEYOND_DRY = 10  # times the suction of an oven-dry soil


def advised(error: InputError, attempt: Attempt, options: Options) -> InputError:
    """The error with its advice. If every answer runs into the same refusal, that is the one to tell."""
    if not isinstance(error, Question):
        return error
    answers = [answer for answer in error.answers if _is_new(answer, options)][:_MOST_ANSWERS]
    outcomes = [_outcome(attempt, replace(options, **answer.options)) for answer in answers]
    if sound := [answer.words for answer, outcome in zip(answers, outcomes, strict=True) if outcome is True]:
        advice = Message(error.joined_as, answers=sound)
        return InputError.of(error.message.kind, **error.message.values | {"advice": advice})
    refusals = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
    is_unanimous = len(refusals) == len(answers) and len({refusal.message.kind for refusal in refusals}) == 1
    return refusals[0] if is_unanimous else error


def _is_new(answer: Answer, options: Options) -> bool:
    """An answer never overrules the user, and so questions come to an end."""
    return not any(getattr(options, name) for name in answer.options)


def _outcome(attempt: Attempt, options: Options) -> bool | InputError:
    """Whether these options end in curves, at once or after further advice. Or else the refusal in which they end."""
    try:
        samples = attempt(options)
    except InputError as error:
        further = advised(error, attempt, options)
        return True if further.message.values.get("advice") else further
    judged = [_is_possible(sample) for sample in samples[:_MOST_SAMPLES] if len(sample.water)]
    return bool(2 * sum(judged) >= len(judged))


def _is_possible(sample: Sample) -> bool:
    most = MOST_GRAVIMETRIC if sample.kind == "gravimetric" else MOST_FRACTION
    return bool(sample.water.max() <= most and np.abs(sample.suction).max() <= _BEYOND_DRY * DRIEST)
