"""Bounded Levenberg-Marquardt. Each problem takes its own steps and stops by itself.

A step solves (J'J + damping) step = -J'r. The damping is a multiple, the *caution*, of the sum of squares. That keeps
a step shorter than 1/(2*sqrt(caution)) whatever the scale of the residuals, so the caller should choose coordinates
in which a step of 1 is large but not absurd.
"""

from dataclasses import dataclass

import numpy as np

from .._core.types import Array, Flags, Indices
from .problems import Problems
from .solution import Solution, Stop

Box = tuple[Array, Array]
"""The lowest and the highest x, each with the shape of x."""

TOLERANCE = 1e-11  # of the sum of squares, which leaves a well-determined parameter right to about six digits
MOST_STEPS = 600  # most problems need a few dozen; one that follows a curved valley to its end, several hundred

_EXACT = 1e-29  # a sum of squares that is rounding error, for residuals of order 1
_FIRST_CAUTION = 0.2  # for a first step no longer than about 1
_MOST_CAUTION = 1e12  # at which steps are too short to matter
# The usual rule of a trust region: warier after a step that gained little of its promise, and bolder after a good one.
_GAINS = np.array([0, 0.25, 0.6])
_CAUTION_FACTORS = np.array([10, 3, 1, 0.2])  # for a gain up to each of those, and beyond

# A race between starts. With a third of this patience, the fitting benchmark begins to lose optima.
_HEAD_START = 3  # steps before any start gives up, or as many as it has coordinates
_PATIENCE = 30  # steps, at the pace of the next one, in which a start must be able to take the lead
_WORTHWHILE = 1e-4  # the share by which it must then be ahead
_SAME_VALLEY = 0.3  # in every coordinate, between the places that two starts are making for
_RACE_LENGTH = 300  # steps, after which only the leader goes on


def evaluate(problems: Problems, x: Array) -> Solution:
    """The problems as they stand at x, with no step taken."""
    with np.errstate(all="ignore"):
        gram, linear = _normal_equations(problems, x)
    return Solution(x, linear, gram, np.where(np.isfinite(gram[-1, -1]), Stop.CONVERGED, Stop.NOT_FINITE))


def minimise(
    problems: Problems,
    start: Array,
    box: Box,
    *,
    steps: int = MOST_STEPS,
    tolerance: float | Array = TOLERANCE,
    rivals: int = 1,
) -> Solution:
    """Improve each problem from its column of `start`, until a step promises less than `tolerance` of its sum.

    Each run of `rivals` problems is one problem from several starts, of which only the best matters.
    """
    result = evaluate(problems, problems.allowed(np.clip(start, *box)))
    if not len(start):
        return result
    every = np.arange(start.shape[1])
    result.stop[result.stop == Stop.CONVERGED] = Stop.STEP_LIMIT  # until shown otherwise
    work = _Work(problems, every, result.take(every), box, np.full(len(every), _FIRST_CAUTION))
    is_a_race = rivals > 1
    tolerances = np.full(len(every), tolerance)

    with np.errstate(all="ignore"):
        for taken in range(steps):
            step, promised = _damped_step(work)
            sse = work.at.sse
            is_promising = (promised > tolerances[work.places] * sse) & (sse > _EXACT)
            going = is_promising & (work.caution < _MOST_CAUTION)
            if is_a_race and taken:
                leaders = _leaders(work, result, rivals)
                leads = work.places == leaders
                going &= leads | _may_yet_win(work, result, leaders, step, promised, taken)
                is_a_race = bool(np.count_nonzero(going & ~leads))

            if np.count_nonzero(going) < len(going):
                done = np.flatnonzero(~going)
                result.put(work.places[done], _finished(work, done, is_promising))
                kept = np.flatnonzero(going)
                if not kept.size:
                    return result
                work, step, promised = work.take(kept), step[:, kept], promised[kept]
            _try_step(work, step, promised)
    result.put(work.places, work.at)
    return result


@dataclass
class _Work:
    """The problems that are still going."""

    problems: Problems
    places: Indices
    """Among all the problems."""
    at: Solution
    box: Box
    caution: Array

    def take(self, kept: Indices) -> "_Work":
        box = self.box[0].take(kept, axis=1), self.box[1].take(kept, axis=1)
        return _Work(self.problems.take(kept), self.places[kept], self.at.take(kept), box, self.caution[kept])


def _normal_equations(problems: Problems, x: Array) -> tuple[Array, Array]:
    (first, *others), linear = problems.linearise(x)
    gram = first.gram()
    for block in others:
        gram += block.gram()
    # No entry is larger than those on the diagonal. A place where one is not finite is never an improvement.
    gram[-1, -1, ~np.isfinite(gram.trace())] = np.inf
    return gram, linear


def _leaders(work: _Work, result: Solution, rivals: int) -> Indices:
    """For each problem that is still going, the place of the best start of its race, which may have finished."""
    result.sse[work.places] = work.at.sse
    races = work.places // rivals
    return rivals * races + result.sse.reshape(-1, rivals).argmin(axis=1)[races]


def _may_yet_win(work: _Work, result: Solution, leaders: Indices, step: Array, promised: Array, taken: int) -> Flags:
    """Not a start that cannot catch its leader, nor one that is only following it to the same optimum."""
    if taken == _RACE_LENGTH:
        return np.zeros(len(leaders), dtype=bool)
    lower, upper = work.box
    aim = np.minimum(np.maximum(work.at.x + step, lower), upper)
    result.x[:, work.places] = aim  # until a problem is finished, its place in the result holds what it is making for
    goal = result.x.take(leaders, axis=1)
    is_near = (abs(aim - goal) < _SAME_VALLEY) & (lower <= goal) & (goal <= upper)
    is_following: Flags = np.logical_and.reduce(is_near)
    if taken < min(_HEAD_START, len(step)):
        return ~is_following
    return ~is_following & (work.at.sse - _PATIENCE * promised < result.sse[leaders] * (1 - _WORTHWHILE))


def _finished(work: _Work, done: Indices, is_promising: Flags) -> Solution:
    finished = work.at.take(done)
    finished.stop[:] = np.where(is_promising[done], Stop.OUTPACED.value, Stop.CONVERGED.value)
    finished.stop[work.caution[done] >= _MOST_CAUTION] = Stop.STALLED.value
    finished.stop[finished.sse == np.inf] = Stop.NOT_FINITE.value
    return finished


def _try_step(work: _Work, step: Array, promised: Array) -> None:
    """Keep the step where it helps, and adjust the caution by how much of its promise it kept."""
    at, (lower, upper) = work.at, work.box
    x = work.problems.allowed(np.minimum(np.maximum(at.x + step, lower), upper))
    gram, linear = _normal_equations(work.problems, x)
    gain = (at.sse - gram[-1, -1]) / promised
    fails = ~(gain > 0)  # NaN too
    if np.count_nonzero(fails):
        for tried, kept in ((x, at.x), (linear, at.linear), (gram, at.gram), (gain, 0.0)):
            np.copyto(tried, kept, where=fails)
    work.at = Solution(x, linear, gram, at.stop)
    work.caution = work.caution * _CAUTION_FACTORS[_GAINS.searchsorted(gain)]


def _damped_step(work: _Work) -> tuple[Array, Array]:
    """The step, with whatever presses against a bound held there, and the reduction that it promises."""
    at, (lower, upper) = work.at, work.box
    moving, size = len(at.x), len(at.gram) - 1
    gradient = at.gram[:size, size]

    is_free = np.empty(gradient.shape)
    is_free[:moving] = ~np.where(gradient[:moving] > 0, at.x <= lower, at.x >= upper)
    bounds = work.problems.linear_bounds
    is_free[moving:] = (at.linear > bounds[:, :1]) & (at.linear < bounds[:, 1:])

    damping = work.caution * at.sse
    system = np.multiply(at.gram[:size], is_free[:, None], order="C")
    system[:, :size] *= is_free
    diagonal = system.reshape(size * (size + 1), -1)[:: size + 2]  # a view
    diagonal += 1e-13 * diagonal + 1e-300  # keeps a singular or empty row solvable
    diagonal[:moving] += damping
    step = -_solved(system)

    # Python's sum adds the rows in order, however many problems there are; numpy's need not.
    promised = damping * sum(step[:moving] ** 2) - sum(step * gradient)
    return step[:moving], promised


def _solved(system: Array) -> Array:
    """Gauss-Jordan elimination of [A | b], in place. A is positive definite, so it needs no pivoting."""
    for pivot in range(len(system)):
        column, rest = system[:, pivot, None], system[:, pivot + 1 :]
        row = rest[pivot] / column[pivot]
        rest -= column * row
        rest[pivot] = row
    return system[:, -1]
