"""What the readings say of the soil itself, with no model chosen. This is the task that an executor runs."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core import evidence, omissions
from .._core.errors import InputError
from .._core.evaluator import Evaluator
from .._core.results import Failure
from .._core.types import Array
from .._fitting import checks, diagnostics
from .._messages import Message
from .._posterior import Posterior, infer

_FEWEST_POINTS = 3  # two lie on any curve


@dataclass(frozen=True)
class Readings:
    """The points that were used, in order of suction."""

    sample: Hashable
    suction: Array
    water: Array
    kind: str


@dataclass(frozen=True)
class Soil:
    readings: Readings
    posterior: Posterior
    decisive: tuple[int, ...]
    """Positions among the points as they were given."""
    warnings: list[Message]
    remarks: list[Message]

    @property
    def sample(self) -> Hashable:
        return self.readings.sample


@dataclass(frozen=True)
class Inference:
    models: Sequence[Evaluator] | None
    """None for the usual prior."""
    unit: str
    kind: str
    fixed: Mapping[str, float]
    suction_error: float | None
    """None leaves it to each sample."""
    cost: int = 30  # so that a chunk takes under a second, and the progress moves

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Soil | Failure]:
        checked = checks.check(samples, self.unit, self.kind, _FEWEST_POINTS - 1)
        soils = []
        if checked.places.size:
            found = diagnostics.of_data(checked, self.kind)
            for curve, name in enumerate(checked.usable(names)):
                soils.append(self._soil(name, checked, curve, found.warnings[curve]))
        return checked.merged(names, "every model", soils)

    def _soil(self, name: Hashable, checked: checks.Checked, curve: int, of_data: list[Message]) -> Soil:
        points = checked.batch.take(np.array([curve]))
        posterior = infer(
            points.suction,
            points.water,
            points.weight,
            kind=self.kind,
            models=self.models,
            fixed=self.fixed,
            suction_error=self.suction_error or 0.0,
        )
        readings = Readings(name, points.suction, points.water, self.kind)
        positions = checked.positions[checked.batch.starts[curve] + np.array(posterior.decisive, dtype=int)]
        warnings = [*of_data, *_doubts(readings, posterior)]
        if not warnings and evidence.is_doubtful(support_of(readings, posterior)):
            warnings.append(Message("wide_open"))
        remarks = _about_steps(posterior)
        if self.suction_error:
            remarks.append(Message("suction_error_allowed_for", share=self.suction_error))
        return Soil(readings, posterior, tuple(sorted(positions.tolist())), warnings, remarks)


def support_of(readings: Readings, posterior: Posterior) -> str:
    return evidence.word(posterior.air_entry.value, posterior.air_entry.interval, readings.suction)


def check_suction_error(suction_error: Any) -> float | None:
    """At 1 a suction is known only to a factor of seven either way, so anything larger was meant as a percentage."""
    if suction_error is None:
        return None
    if not (isinstance(suction_error, int | float | np.number) and 0 <= suction_error <= 1):
        raise InputError.of("unusable_suction_error", given=str(suction_error))
    return float(suction_error)


def _doubts(readings: Readings, posterior: Posterior) -> list[Message]:
    value = posterior.air_entry.value
    first, last = float(readings.suction[readings.suction > 0][0]), float(readings.suction[-1])
    doubts = []
    if value < first:
        doubts.append(Message("extrapolated_below", first=first, besides=None))
    if value > last:
        doubts.append(Message("extrapolated_above", last=last, besides=None))
    if posterior.is_set_by_prior:
        doubts.append(Message("set_by_prior"))
    if posterior.decisive:
        points = [omissions.Point(float(readings.suction[at]), float(readings.water[at])) for at in posterior.decisive]
        doubts.append(Message("decisive_readings", points=[point.in_words for point in points]))
    return doubts


def _about_steps(posterior: Posterior) -> list[Message]:
    entries = [step.value for step in posterior.steps]
    if len(entries) < 2:
        return []
    is_of_first = math.isclose(entries[0], posterior.air_entry.value)
    return [Message("several_steps" if is_of_first else "faint_first_step", entries=entries)]
