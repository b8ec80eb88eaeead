"""For one sample, say where one fitted curve gives another air-entry value than the soil's, and why."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from .. import multimodal
from .._core.estimate import Estimate
from .._core.evidence import WIDEST
from .._core.results import Failure
from .._core.samples import Sample
from .._messages import Message
from .._output.quantities import Quantity
from .._retention.fitting import fit_many
from .._retention.soil import Inference, Soil
from ..generated._model import LEVELS
from .memory import Memory
from .outcome import Outcome


def of_soil(
    outcome: Outcome, memory: Memory, fixed: Mapping[str, float], suction_error: float | None = None
) -> Outcome:
    """For the outcome of one fitted curve. Of the `fixed` parameters, only the levels hold for the soil too."""
    if len(outcome.samples) > 1 or outcome.samples[0].error:
        return outcome
    [(name, result)] = outcome.results.items()
    sample: Sample = outcome.inputs.data[name]
    levels = {level: fixed[level] for level in LEVELS if level in fixed}
    suction_error = sample.suction_error if suction_error is None else suction_error
    inference = Inference(None, "kPa", sample.kind or "volumetric", levels, suction_error)
    soil = memory.results(inference, {name: sample}, lambda _: {name: inference.fit([name], [sample])[0]})[name]
    if not isinstance(soil, Soil) or not _differs(result.air_entry_value, soil.posterior.air_entry):
        return outcome
    answer = soil.posterior.air_entry
    low, high = answer.interval
    why = _cause(result.air_entry_value, answer, list(soil.posterior.steps), bool(soil.decisive))
    return _adding(outcome, "warning", Message("soil_differs", value=answer.value, low=low, high=high, why=why))


def of_one_curve(outcome: Outcome, memory: Memory, fixed: Mapping[str, float]) -> Outcome:
    """For the outcome of one comparison: what `fit` and `multimodal` would find instead."""
    if len(outcome.samples) > 1 or outcome.samples[0].error:
        return outcome
    [(name, comparison)] = outcome.results.items()
    sample = {name: outcome.inputs.data[name]}
    others = {
        "fit_differs": memory.results(("fit", fixed), sample, partial(fit_many, fixed=fixed, progress=False))[name],
        "multimodal_differs": memory.results("modes", sample, partial(multimodal.analyse_many, progress=False))[name],
    }
    answer = Estimate(comparison.air_entry_value, comparison.air_entry_interval)
    for kind, other in others.items():
        if not isinstance(other, Failure) and _differs(other.air_entry_value, answer):
            why = _cause(other.air_entry_value, answer, comparison.steps, bool(comparison.decisive))
            outcome = _adding(outcome, "remark", Message(kind, value=other.air_entry_value, why=why))
    return outcome


def _differs(value: float, answer: Estimate) -> bool:
    """By more than a whole interval may span and still be called good."""
    return 0 < value < math.inf and abs(math.log(value / answer.value)) > math.log(WIDEST["good"])


def _cause(value: float, answer: Estimate, steps: list[Estimate], has_stray: bool) -> Message:
    def holds(estimate: Estimate) -> bool:
        return estimate.interval[0] <= value <= estimate.interval[1]

    if holds(answer):
        return Message("because_open")
    if has_stray:
        return Message("because_stray")
    return Message("because_steps", count=len(steps)) if len(steps) > 1 else Message("because_shape")


def _adding(outcome: Outcome, level: str, message: Message) -> Outcome:
    [sample] = outcome.samples
    return replace(outcome, samples=[sample.adding(Quantity(f"{level}s", [*sample.messages(level), message]))])
