"""Fit a gravimetric curve with its breaks in every place. The last break is air entry, and one before it is yield."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.evaluator import Evaluator
from .._core.types import Array, Range
from .._fitting import gaps
from .._fitting.batch import Batch
from .._fitting.objective import Objective
from .._fitting.search import refine_corners
from .._fitting.space import Space
from .._solver.solution import Solution, Stop
from ..generated import _method_deformable as formulas
from . import _interval

_MOST_GAPS = 28  # every gap of a usual laboratory curve, and about 400 pairs of gaps for two breaks
_POINTS_PER_GAP = 4  # for a dense curve while the gaps are tried: enough to rank them, and the best is refitted whole
_TRIAL: dict[str, Any] = {"steps": 40, "tolerance": 1e-6}  # enough to rank the gaps

# Starts only: they keep the first guesses inside the models' domains.
_APART = 1.01  # the least ratio of air entry to yield
_LEAST_WATER = _LEAST_INDEX = 1e-3
_LEAST_PORE_SIZE_INDEX = 0.1
_SHORTEST_TAIL = np.exp(0.1)  # the least ratio of suctions over which to take that index
_RESIDUAL_SATURATION = 0.02

WIDTH = "width"
_WIDTHS = (0.08, 0.3)  # from which each rounded fit starts: a corner that is nearly sharp, and a plainly round one
# Where a rounded corner lies depends on how it is rounded. Averaging the curve over nearby suctions, and not softening
# the suction as our models do, moves ln(AEV) by about this many times the square of the width.
_KIND_OF_ROUNDING = 1.5
_ROUNDED_STARTS = 12  # of the best places for sharp breaks: to round all 400 or so would take too long


@dataclass(frozen=True)
class BreakFit:
    evaluator: Evaluator
    parameters: dict[str, float]
    break_names: list[str]
    sse: float
    size: int
    """Free parameters."""
    searched: int
    """How many of those are breaks."""
    interval: Range
    """Of air entry, by profile likelihood. It allows for rounding even where the best corners are sharp."""
    is_finished: bool

    @property
    def breaks(self) -> list[float]:
        """Their suctions, in order."""
        return [self.parameters[name] for name in self.break_names]


def break_names(evaluator: Evaluator) -> list[str]:
    return [parameter.name for parameter in evaluator.declared if parameter.corner]


def fit_breaks(
    sharp: Evaluator, rounded: Evaluator, curve: Batch, fixed: dict[str, float], bounds: dict[str, Range]
) -> tuple[BreakFit, BreakFit]:
    """The best fit with sharp corners, and the best with rounded ones. `curve` has positive suctions."""
    names = break_names(sharp)
    with_corners, smooth = (Objective.of(model, fixed=fixed, bounds=bounds) for model in (sharp, rounded))
    outline = curve.thinned(_POINTS_PER_GAP * _MOST_GAPS)
    trials = _in_every_gap(with_corners, outline, names)
    best_sharp = refine_corners(with_corners, curve, trials.x[:, [trials.sse.argmin()]])

    promising = with_corners.space.solved(trials.take(trials.sse.argsort()[:_ROUNDED_STARTS]))
    x = np.concatenate([smooth.space.coordinates(promising | {WIDTH: width}) for width in _WIDTHS], axis=1)
    smoothed = smooth.minimise(outline.repeated(x.shape[1]), x, **_TRIAL)
    best_rounded = smooth.minimise(curve, smoothed.x[:, [smoothed.sse.argmin()]])

    others = with_corners.space.solved(trials) | {WIDTH: _WIDTHS[0]}
    low, high = _interval.air_entry_interval(
        smooth,
        curve,
        names,
        optima=[with_corners.space.solved(best_sharp) | {WIDTH: 0.0}, smooth.space.solved(best_rounded)],
        least_sse=min(best_sharp.sse[0], best_rounded.sse[0]),
        others=(smooth.space.coordinates(others), trials.sse),
    )
    [width] = smooth.space.solved(best_rounded)[WIDTH]
    as_good_as_sharp = smooth.space.axes[smooth.space.free.index(WIDTH)].low
    leeway = float(np.exp(_KIND_OF_ROUNDING * (width**2 - as_good_as_sharp**2)))

    def summed_up(evaluator: Evaluator, space: Space, solution: Solution) -> BreakFit:
        return BreakFit(
            evaluator=evaluator,
            parameters={name: float(value[0]) for name, value in space.solved(solution).items()},
            break_names=names,
            sse=float(solution.sse[0]),
            size=len(space.free),
            searched=len(set(names) & set(space.free)),
            interval=(low / leeway, high * leeway),
            is_finished=solution.stop[0] != Stop.STEP_LIMIT,
        )

    return summed_up(sharp, with_corners.space, best_sharp), summed_up(rounded, smooth.space, best_rounded)


def _in_every_gap(objective: Objective, curve: Batch, names: list[str]) -> Solution:
    space = objective.space
    x = space.feasible(space.coordinates(_starts(curve.thinned(_MOST_GAPS), space, names)))
    copies = curve.repeated(x.shape[1])
    return objective.minimise(copies, x, gaps.within_gaps(space, copies, x), **_TRIAL)


def _starts(curve: Batch, space: Space, breaks: list[str]) -> dict[str, Any]:
    """A start for each gap, or pair of gaps, with the slopes of the chords between the breaks."""
    *earlier, air_entry = breaks
    first, last = curve.suction[0], curve.suction[-1]
    log_suction = np.log(curve.suction)
    middles = np.exp(np.unique((log_suction[1:] + log_suction[:-1]) / 2))
    if earlier and earlier[0] in space.free:
        yields, entries = np.transpose(list(itertools.combinations_with_replacement(middles, 2)))
    else:
        yields, entries = np.full(len(middles), space.fixed[earlier[0]] if earlier else first), middles
    entries = np.maximum(entries, yields * _APART)

    def water(suction: Array | float) -> Array:
        return np.maximum(np.interp(np.log(suction), log_suction, curve.water), _LEAST_WATER)

    def chord(low: Array | float, high: Array) -> Array:
        soil = {name: space.fixed[name] for name in ("G_s", "p_net")}
        index = formulas.compression_index(psi=low, w=water(low), later_psi=high, later_w=water(high), **soil)
        return np.fmax(index, _LEAST_INDEX)

    tail_end = np.maximum(last, entries * _SHORTEST_TAIL)
    tail = formulas.pore_size_index(psi=entries, w=water(entries), later_psi=tail_end, later_w=water(last))
    return dict.fromkeys(earlier, yields) | {
        air_entry: entries,
        "w_0": water(first),
        "kappa": chord(first, yields if earlier else entries),
        "lambda": chord(yields, entries),
        "lambda_p": np.maximum(tail, _LEAST_PORE_SIZE_INDEX),
        "S_res": _RESIDUAL_SATURATION,
    }
