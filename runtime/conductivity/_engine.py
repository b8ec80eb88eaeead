"""Fit one chunk of samples for retention and conductivity. This is the task that an executor runs."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._core.errors import FitError
from .._core.results import Failure, Fit
from .._core.types import Array, Flags
from .._core.units import RELATIVE
from .._fitting import engine
from .._fitting.assessment import Solved
from .._fitting.checks import Checked
from .._fitting.findings import Findings
from .._fitting.objective import Curves, Objective
from .._messages.message import Message
from ..generated._conductivity import TORTUOSITY
from . import _doubts, _measured, _solving
from ._law import K_S, USUAL_CUTOFF, Law
from ._measured import Group, Measured, Points
from ._misfit import Both
from ._objective import objective_for
from ._result import ConductivityResult
from ._solving import Fitted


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
        fixed = {name: value for name, value in self.fixed.items() if name not in self.law.usual}
        bounds = {name: pair for name, pair in self.bounds.items() if name not in self.law.usual}
        return engine.Settings.objective(replace(self, fixed=fixed, bounds=bounds))

    def whole_objective(self, group: Group) -> Objective:
        return objective_for(self.law, group, self.kind == "gravimetric", self.fixed, self.bounds)

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Fit | Failure]:
        """Samples whose conductivity was measured in the same way are fitted together."""
        outcomes: dict[int, Fit | Failure] = {}
        groups: dict[Group, list[tuple[int, Any, Points]]] = defaultdict(list)
        for place, sample in enumerate(samples):
            try:
                curve, given = _measured.split(sample, self.unit, self.k_unit)
                points = _measured.usable(given, self.kind).scaled(self.fixed.get(K_S.name))
            except FitError as error:
                outcomes[place] = Failure(names[place], self.evaluator.name, error.message)
            else:
                groups[points.group].append((place, curve, points))
        for group, members in groups.items():
            places, curves, measurements = zip(*members, strict=True)
            found = self._fit_group(group, [names[place] for place in places], curves, measurements)
            outcomes.update(zip(places, found, strict=True))
        return [outcomes[place] for place in range(len(names))]

    def _fit_group(
        self, group: Group, names: list[Hashable], curves: Sequence[Any], measurements: Sequence[Points]
    ) -> list[Fit | Failure]:
        checked = self.checked(self.objective(), curves)
        fits: Iterable[Fit | Failure] = ()
        if checked.places.size:
            fits = self._results(group, checked.usable(names), checked, checked.usable(measurements))
        return checked.merged(names, self.evaluator.name, fits)

    def _results(
        self, group: Group, names: list[Hashable], checked: Checked, points: list[Points]
    ) -> Iterator[Fit | Failure]:
        """First the retention curves, then the cut-off that each needs, and then conductivity."""
        whole = Curves(self.whole_objective(group), checked.batch.rounded())
        retention = self.solved(self.objective(), whole.batch)
        values = self.law.usual | whole.objective.space.fixed | retention.values
        diverges = np.broadcast_to(self.law.diverges(values), len(names))
        cutoff = np.where(diverges, USUAL_CUTOFF, 0.0) if self.cutoff is None else np.full(len(names), self.cutoff)
        fitted = self._fitted(group, points, whole, retention, cutoff)

        is_absolute = group.has_scale or K_S.name in self.fixed
        doubts = self._findings(group, points, fitted, diverges, is_absolute)
        shared = {
            "theory": self.law.name,
            "k_unit": "m/s" if is_absolute else RELATIVE,
            "joint_weight": self.weight if self.joint and group.against else None,
        }
        numbers = engine.by_curve({"cutoff": fitted.cutoff, "sse_log10_k": fitted.sse, "rmse_log10_k": fitted.rmse})
        for sample, fit in enumerate(engine.results(self, names, checked, fitted.solved)):
            used = {} if fitted.measured is None else fitted.measured.used_by(sample)
            if diverges[sample] and self.cutoff == 0:
                yield Failure(fit.sample, fit.model, Message("integral_diverges", theory=self.law.name))
            elif used and not used["k"].size:
                yield Failure(fit.sample, fit.model, Message("all_k_below_residual"))
            elif isinstance(fit, Failure):
                yield fit
            else:
                fit.warnings.extend(doubts.warnings[sample])
                fit.remarks.extend(doubts.remarks[sample])
                yield ConductivityResult.of(fit, **shared, **numbers[sample], **used)

    def _fitted(self, group: Group, points: list[Points], whole: Curves, retention: Solved, cutoff: Array) -> Fitted:
        if group.against is None:
            return _solving.predicted(self.law, whole.objective.space.fixed, retention, cutoff)
        problems = Both(self.law, whole, Measured.of(points), cutoff)
        if self.joint:
            return _solving.jointly(replace(problems, weight=self.weight), retention, self.objective())
        return _solving.in_two_steps(problems, retention)

    def _findings(
        self, group: Group, points: list[Points], fitted: Fitted, diverges: Flags, is_absolute: bool
    ) -> Findings:
        found = Findings(len(points))
        _doubts.about_data(found, points, fitted.measured)
        found.remark(group.is_sparse and TORTUOSITY.name not in self.fixed, "k_too_sparse")
        found.warn(diverges & (self.cutoff is None), "cutoff_assumed", theory=self.law.name, cutoff=USUAL_CUTOFF)
        _doubts.about_assumption(found, self.law, self.whole_objective(group).space.fixed, self.fixed)
        _doubts.about_rise(found, self.law, fitted)
        if group.against is None:
            found.warn(K_S.name in self.bounds, "k_s_bounds_unused")
            _doubts.about_prediction(found, self.law, fitted, self.fixed, self.joint)
        _doubts.about_scale(found, fitted, is_absolute)
        return found
