"""Fit one chunk of samples for retention and conductivity. This is the task that an executor runs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import FitError
from .._core.results import Failure, Fit
from .._core.types import Array
from .._core.units import RELATIVE
from .._fitting import engine
from .._fitting.assessment import Solved
from .._fitting.checks import Checked
from .._fitting.findings import Findings
from .._fitting.objective import Curves, Objective
from .._messages.message import Message
from ..generated._conductivity import TORTUOSITY
from . import _doubts, _measured, _misfit, _solving
from ._law import K_S, USUAL_CUTOFF, Law
from ._measured import Against, Measured, Points
from ._misfit import Both
from ._result import ConductivityResult

_FEWEST_FOR_A_SHAPE = 3  # different places at which K was measured; fewer give Ks alone


class Group(NamedTuple):
    """What the samples that are fitted together share."""

    against: Against | None
    is_relative: bool = False
    is_sparse: bool = False


@dataclass(frozen=True, kw_only=True)
class Settings(engine.Settings):
    """`fixed` and `bounds` may name the parameters of conductivity too."""

    law: Law
    k_unit: str
    joint: bool
    weight: float
    cutoff: float | None

    def objective(self) -> Objective:
        """Of the retention curve alone."""
        added = {parameter.name for parameter in self.law.added}
        fixed, bounds = (
            {name: one for name, one in given.items() if name not in added} for given in (self.fixed, self.bounds)
        )
        return Objective.of(self.evaluator, gravimetric=self.kind == "gravimetric", fixed=fixed, bounds=bounds)

    def whole_objective(self, group: Group) -> Objective:
        """What is neither measured nor given keeps its usual value, or the nearest that its bounds allow."""
        held = {}
        if group.against is None or group.is_sparse:
            held = {name: self._within_bounds(name, usual) for name, usual in self.law.usual.items()}
            del held[K_S.name]
        if group.against is None or group.is_relative:
            held[K_S.name] = 1.0
        fixed = held | self.fixed
        bounds = {name: pair for name, pair in self.bounds.items() if name in self.fixed or name not in fixed}
        return _misfit.objective_for(self.law, group.against, self.kind == "gravimetric", fixed, bounds)

    def _within_bounds(self, name: str, value: float) -> float:
        low, high = self.bounds.get(name, (None, None))
        return float(np.clip(value, -np.inf if low is None else low, np.inf if high is None else high))

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Fit | Failure]:
        outcomes: dict[int, Fit | Failure] = {}
        groups: dict[Group, list[tuple[int, Any, Points | None]]] = defaultdict(list)
        for place, sample in enumerate(samples):
            try:
                curve, given = _measured.split(sample, self.unit, self.k_unit)
                points = None if given is None else self._scaled(_measured.usable(given, self.kind))
            except FitError as error:
                outcomes[place] = Failure(names[place], self.evaluator.name, error.message)
            else:
                groups[_group_of(points)].append((place, curve, points))
        for group, members in groups.items():
            places, curves, measurements = zip(*members, strict=True)
            found = _of_group(self, group, [names[place] for place in places], curves, measurements)
            outcomes.update(zip(places, found, strict=True))
        return [outcomes[place] for place in range(len(names))]

    def _scaled(self, points: Points) -> Points:
        """A known Ks turns relative measurements into absolute ones."""
        if not (points.is_relative and K_S.name in self.fixed):
            return points
        return points._replace(k=points.k * self.fixed[K_S.name], is_relative=False)


def _group_of(points: Points | None) -> Group:
    if points is None or not points.k.size:
        return Group(None)
    return Group(points.against, points.is_relative, len(set(points.along.tolist())) < _FEWEST_FOR_A_SHAPE)


def _of_group(
    settings: Settings, group: Group, names: list[Hashable], curves: Sequence[Any], measurements: Sequence[Any]
) -> list[Fit | Failure]:
    checked = settings.checked(settings.objective(), curves)
    fits: Iterable[Fit | Failure] = ()
    if checked.places.size:
        fits = _results(settings, group, checked.usable(names), checked, checked.usable(measurements))
    return checked.merged(names, settings.evaluator.name, fits)


def _results(
    settings: Settings, group: Group, names: list[Hashable], checked: Checked, points: list[Any]
) -> Iterator[Fit | Failure]:
    law, batch = settings.law, checked.batch.rounded()
    of_retention, whole = settings.objective(), settings.whole_objective(group)
    retention = settings.solved(of_retention, batch)
    is_joint = settings.joint and group.against is not None

    diverges = law.diverges(law.usual | whole.space.fixed | retention.values) & np.ones(len(batch), dtype=bool)
    cutoff = diverges * USUAL_CUTOFF if settings.cutoff is None else np.full(len(batch), settings.cutoff)
    measured, too_dry = None, np.zeros(len(batch), dtype=int)
    if group.against is None:
        held = {name: np.full(len(batch), whole.space.fixed[name]) for name in law.usual}
        solved, sse = replace(retention, values=retention.values | held), np.full(len(batch), np.nan)
    else:
        measured = Measured.of(points)
        if group.against == "water" and not is_joint:
            measured, too_dry = _within_reach(law, measured, retention)
        problems = Both(law, Curves(whole, batch), measured, cutoff, settings.weight if is_joint else 1.0)
        solved, sse = (
            _solving.jointly(problems, retention, of_retention)
            if is_joint
            else _solving.in_two_steps(problems, retention)
        )

    applied = np.broadcast_to(law.cutoff(cutoff, solved.values), cutoff.shape)
    is_absolute = K_S.name in settings.fixed or (measured is not None and not group.is_relative)
    findings = Findings(len(batch))
    _doubts.about_data(findings, points, too_dry, group.is_sparse and TORTUOSITY.name not in settings.fixed)
    _doubts.about_theory(findings, law, solved, applied, chosen=diverges & (settings.cutoff is None))
    if measured is None:
        findings.warn(K_S.name in settings.bounds, "k_s_bounds_unused")
        assumed = {name: whole.space.fixed[name] for name in law.usual}
        _doubts.about_prediction(findings, assumed, settings.fixed, settings.joint)
    rmse = sse if measured is None else np.sqrt(sse / np.maximum(measured.total(measured.weight), 1e-300))
    _doubts.about_scale(findings, solved, measured, rmse, is_absolute)

    shared = {"theory": law.name, "k_unit": "m/s" if is_absolute else RELATIVE}
    numbers = engine.by_curve({"cutoff": applied, "sse_log10_k": sse, "rmse_log10_k": rmse})
    for curve, fit in enumerate(engine.results(settings, names, checked, solved)):
        if diverges[curve] and not cutoff[curve]:
            yield Failure(fit.sample, fit.model, Message("integral_diverges", theory=law.name))
        elif isinstance(fit, Failure):
            yield fit
        elif measured is not None and too_dry[curve] == measured.counts[curve]:
            yield Failure(fit.sample, fit.model, Message("all_k_below_residual"))
        else:
            fit.warnings.extend(findings.warnings[curve])
            fit.remarks.extend(findings.remarks[curve])
            joint_weight = settings.weight if is_joint else None
            yield ConductivityResult.of(
                fit, **shared, **numbers[curve], joint_weight=joint_weight, **_own(measured, curve)
            )


def _within_reach(law: Law, measured: Measured, retention: Solved) -> tuple[Measured, Any]:
    """No weight for a point that is drier than its curve ever gets, and how many of those each sample has."""
    at_points = {name: measured.spread(values) for name, values in retention.values.items()}
    is_beyond = np.isinf(law.suction_at(measured.along, at_points))
    return replace(measured, weight=np.where(is_beyond, 0.0, measured.weight)), measured.total(is_beyond.astype(int))


def _own(measured: Measured | None, sample: int) -> dict[str, Array]:
    """The fields of a result that hold its measurements."""
    if measured is None:
        return {}
    rows = slice(measured.starts[sample], measured.ends[sample] + 1)
    kept = measured.weight[rows] > 0
    fields = {"k": measured.k, f"k_{measured.against}": measured.along, "k_weights": measured.weight}
    return {name: values[rows][kept] for name, values in fields.items()}
