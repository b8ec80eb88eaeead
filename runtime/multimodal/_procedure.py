"""From many curves' points to their results. Curves with one number of modes are solved together."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from .._core import evidence
from .._core.catalogue import as_model
from .._core.errors import FitError, InputError
from .._core.evaluator import Evaluator
from .._core.results import Failure
from .._core.types import Range
from .._fitting import checks
from .._fitting.batch import Batch
from .._messages import Message
from . import _calibration, _divisions, _interval, _jumps, _mode_count
from ._calibration import Calibrated
from ._curve import Curve, Mode
from ._divisions import Division
from ._least_squares import LeastSquares, free_parameters
from ._result import Multimodal
from ._segments import Plane

_MOST_MODES = 8  # the ways to choose them among the segments grow fast
_FREE_IN_ONE_MODE = 4  # a scale, a shape and the two levels
_POOR = 0.02  # an RMSE in Se, about twice the largest on the paper's own curves


@dataclass(frozen=True)
class _Refined:
    found: Calibrated
    curve: Curve
    reach: float
    """The half-width of the interval of ln(AEV)."""


@dataclass(frozen=True)
class Settings:
    """The arguments of `analyse`."""

    evaluator: Evaluator
    unit: str
    kind: str
    modes: int | None
    delimiters: Sequence[float] | None
    threshold: float
    refine: bool
    residual: float
    cost: ClassVar[int] = 1

    def __post_init__(self) -> None:
        given = None if self.delimiters is None else np.atleast_1d(self.delimiters).tolist()
        if given is not None and not (given and (np.diff([0, *given, np.inf]) > 0).all()):
            raise InputError.of("impossible_delimiters")
        object.__setattr__(self, "delimiters", given)  # one number may be given for a list
        if self.modes is not None:
            agrees = given is None or self.modes == len(given) + 1
            if not (1 <= self.modes <= _MOST_MODES and agrees):
                raise InputError.of("impossible_mode_count", most=_MOST_MODES)
        if not (0 <= self.threshold < 0.5 and self.residual >= 0):
            raise InputError.of("impossible_threshold_or_residual")

    @property
    def _counts_modes(self) -> bool:
        return self.modes is None and self.delimiters is None

    def fit(self, names: Sequence[Hashable], samples: Sequence[Any]) -> list[Multimodal | Failure]:
        checked = checks.check(samples, self.unit, self.kind, _FREE_IN_ONE_MODE)
        curves = replace(checked.batch, weight=None)  # the segments have weights of their own
        outcomes: dict[int, Multimodal | Message] = dict(checked.errors)
        # Only a curve that passes 1 may have a saturated level above it.
        passes_one = curves.greatest(curves.water) > 1 if checked.places.size else np.empty(0)
        for is_above_one in np.unique(passes_one):
            group = np.flatnonzero(passes_one == is_above_one)
            for curve, outcome in self._analysed(LeastSquares(self.evaluator, curves.take(group), bool(is_above_one))):
                outcomes[int(checked.places[group[curve]])] = outcome
        for curve, place in enumerate(checked.places.tolist()):
            if isinstance(result := outcomes[place], Multimodal):
                result.warnings.extend(_not_used(checked, curve))
        in_order = (outcomes[place] for place in range(len(names)))
        return [
            Failure(name, self.evaluator.name, outcome) if isinstance(outcome, Message) else outcome
            for name, outcome in zip(names, in_order, strict=True)
        ]

    def _analysed(self, fits: LeastSquares) -> Iterator[tuple[int, Multimodal | Message]]:
        """For each place among the curves, the result or why there is none."""
        supported = _mode_count.supported(fits, self.threshold) if self._counts_modes else np.zeros(len(fits.curves))
        by_count: dict[int, dict[int, list[Division]]] = defaultdict(dict)
        for place in range(len(fits.curves)):
            try:
                divisions = self._candidates(fits.without_jumps.take(np.array([place])), int(supported[place]))
                by_count[len(divisions[0].shares)][place] = divisions
            except FitError as error:
                yield place, error.message
        for candidates in by_count.values():
            yield from self._solved_together(fits, candidates)

    def _solved_together(
        self, fits: LeastSquares, candidates: dict[int, list[Division]]
    ) -> Iterator[tuple[int, Multimodal]]:
        """The `candidates` of these places all have one number of modes."""
        curves = fits.curves.take(np.array(list(candidates)))
        winners = _calibration.by_segments(self.evaluator, curves, self.residual, list(candidates.values()))
        calibrated = {place: found for place, (_, found) in zip(candidates, winners, strict=True)}
        refined = self._refined(fits, calibrated)
        for place, (division, found) in zip(candidates, winners, strict=True):
            only_this = np.array([place])
            points, jumps = fits.curves.take(only_this), fits.jumps[fits.curves.rows_of(only_this)]
            result = self._result(points, division, found, refined.get(place))
            yield place, replace(result, warnings=[*_jumps.warnings(points, jumps), *result.warnings])

    def _candidates(self, points: Batch, supported: int) -> list[Division]:
        saturated = points.water.max()
        if self.residual >= saturated:
            raise FitError.of("residual_above_readings")
        plane = Plane(points.suction, (points.water - self.residual) / (saturated - self.residual))
        if self.delimiters is not None:
            segments = plane.delimited(self.delimiters)
            return [_divisions.divide(segments, range(len(segments)), self.threshold)]
        # As many of the supported modes as the segments allow
        for count in [self.modes] if self.modes else range(supported, 0, -1):
            if found := list(_divisions.candidates(plane, count, self.threshold, forced=count in (1, self.modes))):
                return found
        raise FitError.of("too_few_segments")

    def _refined(self, fits: LeastSquares, calibrated: dict[int, Calibrated]) -> dict[int, _Refined]:
        """By place, for each curve that has more points than parameters."""
        starts = {
            place: start
            for place, start in calibrated.items()
            if fits.curves.counts[place] > free_parameters(self.evaluator, len(start.modes))
        }
        if not starts:
            return {}
        threshold = self.threshold if self._counts_modes else 0.0  # a mode that the user asked for may be small
        optima = fits.refined(np.array(list(starts)), list(starts.values()), threshold)
        # A start may still be the better, since its saturated level can lie a little beyond the bound of a fit.
        found = [min(pair, key=lambda one: one.sse) for pair in zip(optima.calibrated(), starts.values(), strict=True)]
        curves = [self._curve(own, by_air_entry=True) for own in found]
        reaches = _interval.reach(optima, curves).tolist()
        return dict(zip(starts, map(_Refined, found, curves, reaches), strict=True))

    def _result(self, points: Batch, division: Division, found: Calibrated, best: _Refined | None) -> Multimodal:
        curve, refined = self._curve(found), best if self.refine else None
        warnings: list[Message] = [Message("too_few_points_to_refine")] if self.refine and not best else []
        rmse = np.sqrt(found.sse / len(points.suction)) / (found.saturated - found.residual)
        if rmse > _POOR:
            warnings.append(Message("poor_fit_of_segments", rmse=float(rmse)))
        warnings += self._doubts(curve, found, points)
        if refined:
            doubts = self._doubts(refined.curve, refined.found, points)
            warnings += [Message("doubt_after_refinement", doubt=doubt) for doubt in doubts]
        if self.kind == "gravimetric":
            warnings.append(Message("gravimetric_data"))

        return Multimodal(
            curve=curve,
            sse=found.sse,
            refined=refined.curve if refined else None,
            refined_sse=refined.found.sse if refined else None,
            segments=division.segments,
            delimiters=division.delimiters,
            suction=points.suction,
            water=points.water,
            kind=self.kind,
            warnings=warnings,
            air_entry_interval=_stretched_interval(curve.air_entry_value, best),
        )

    def _doubts(self, curve: Curve, found: Calibrated, points: Batch) -> Iterator[Message]:
        for number, mode in enumerate(curve.modes, 1):
            if mode.share < self.threshold and number == 1:
                yield Message("small_first_mode", share=mode.share)
            elif mode.share < self.threshold:
                yield Message("small_mode", mode=number, share=mode.share)
            for parameter in self.evaluator.declared:
                value = mode.parameters[parameter.name]
                if np.isclose(value, parameter.fit, rtol=1e-5, atol=0).any():
                    yield Message("mode_parameter_on_bound", parameter=parameter.name, mode=number, value=value)
        if not points.least_positive[0] <= curve.air_entry_value <= points.suction[-1]:
            yield Message("air_entry_of_modes_extrapolated")
        if not found.is_finished:
            yield Message("step_limit")

    def _curve(self, found: Calibrated, by_air_entry: bool = False) -> Curve:
        modes = list(map(Mode, found.shares, found.modes))
        if by_air_entry and len(modes) > 1:
            modes.sort(key=lambda mode: self.evaluator.call("air_entry_value", mode.parameters))
        return Curve(modes, as_model(self.evaluator), found.saturated, found.residual)


def _stretched_interval(value: float, best: _Refined | None) -> Range:
    """That of least squares, stretched if need be to hold the value from the segments."""
    centre, reach = (best.curve.air_entry_value, best.reach) if best else (value, np.inf)
    with np.errstate(all="ignore"):
        low, high = (centre * np.exp([-reach, reach])).tolist()
    return evidence.within_reason(min(low, value), value, max(high, value))


def _not_used(checked: checks.Checked, curve: int) -> Iterator[Message]:
    if count := checked.left_out[curve]:
        yield Message("points_left_out", count=int(count))
    weights = checked.batch.weight
    if weights is not None and np.ptp(weights[checked.batch.rows_of(np.array([curve]))]) > 0:
        yield Message("unweighted")
