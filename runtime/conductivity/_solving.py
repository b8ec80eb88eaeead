"""From the fitted retention curves to conductivity: in a second step, or with everything fitted again."""

from dataclasses import replace

import numpy as np

from .._core.types import Array, Indices
from .._fitting import assessment, starts, uncertainty
from .._fitting.assessment import Solved
from .._fitting.objective import Objective
from .._solver import covariance
from .._solver import minimise as solver
from .._solver.covariance import Spread
from .._solver.minimise import Box
from .._solver.problems import Block
from .._solver.solution import Solution
from ..generated._model import RESIDUAL
from ._misfit import Both

_TOLERANCE = 1e-7  # derivatives by differences do not support the solver's usual one
_MOST_STEPS = 150  # what is still going then is creeping towards a curve whose integral diverges, with Ks unbounded
_FURTHER_STARTS = np.array([0.0, 0.5, 1.0])  # through the range of each parameter of an own formula
_BELOW_DRIEST = 0.999  # of the least water content at which K was measured: where the residual level must stop


@np.errstate(all="ignore")
def in_two_steps(problems: Both, retention: Solved) -> tuple[Solved, Array]:
    """The curves stay as they are. Also returns each sample's weighted sum of squares in log10 K."""
    space, law = problems.space, problems.law
    x, stop = _with_best_scale(problems, retention.values), retention.solution.stop
    if not law.theory.is_linear or any(own.name in space.free for own in law.theory.parameters):
        found = _race(
            replace(problems, holds_curve=True), _with_further_starts(problems, [retention.values]), held=True
        )
        has_failed = np.isin(found.stop, [solver.Stop.STEP_LIMIT, solver.Stop.NOT_FINITE])
        x, stop = found.x, np.where(has_failed & (stop != solver.Stop.NOT_FINITE), found.stop, stop)

    (water, conductivity), linear = problems.linearise(x)
    gram = conductivity.gram()
    solution = Solution(x, linear, gram, stop)
    values = space.solved(solution) | retention.values
    unknowns = _spread_in_two_steps(problems, water, conductivity, gram)
    spread = uncertainty.of_parameters(law.evaluator, space, x, values, unknowns, retention.uncertainty.water)
    solved = replace(retention, space=space, solution=solution, values=values, uncertainty=spread)
    return solved, gram[-1, -1] / problems.weight


@np.errstate(all="ignore")
def jointly(problems: Both, retention: Solved, of_retention: Objective) -> tuple[Solved, Array]:
    """The race starts from the best retention curve and from its rivals, since K can favour quite another."""
    evaluator, batch = problems.law.evaluator, problems.water.batch
    curves = [retention.values]
    if of_retention.space.axes:
        for x in starts.few_candidates(of_retention, batch):
            curves.append(of_retention.space.solved(of_retention.evaluate(batch, x)))
    found = _race(problems, _with_further_starts(problems, curves), held=False)

    solved = assessment.of_optimum(evaluator, problems.water, found, problems, [problems.measured.dryness])
    (_, conductivity), _ = problems.linearise(solved.solution.x)
    return solved, conductivity.runs.total(conductivity.columns[-1] ** 2) / problems.weight


def _with_best_scale(problems: Both, curve: dict[str, Array], **further: float) -> Array:
    space, law = problems.space, problems.law
    values = law.usual | further | space.fixed | curve
    ranges = {name: (value, value) for name, value in space.fixed.items()}
    ranges |= {axis.name: (axis.low, axis.high) for axis in space.axes}
    x = space.coordinates(values | law.best_scale(problems.measured, problems.cutoff, values, ranges))
    return np.broadcast_to(x, (len(x), len(problems.cutoff)))


def _with_further_starts(problems: Both, curves: list[dict[str, Array]]) -> list[Array]:
    """The first curve is also tried across the range of each parameter that only conductivity has."""
    found = [_with_best_scale(problems, _wet_enough(problems, curve)) for curve in curves]
    names = {parameter.name for parameter in problems.law.theory.parameters}
    for axis in (axis for axis in problems.space.axes if axis.name in names):
        low, high = axis.ends
        for value in axis.value(low + (high - low) * (0.3 + 0.5 * _FURTHER_STARTS), {}):
            found.append(_with_best_scale(problems, _wet_enough(problems, curves[0]), **{axis.name: value}))
    return found


def _wet_enough(problems: Both, curve: dict[str, Array]) -> dict[str, Array]:
    """A curve has no suction, and so no K, at a water content below its residual level."""
    residual = problems.law.evaluator.levels.get(RESIDUAL)
    if problems.measured.against != "water" or residual not in problems.space.free:
        return curve
    return curve | {
        residual: np.minimum(curve[residual], _BELOW_DRIEST * problems.measured.least(problems.measured.along))
    }


def _race(problems: Both, rivals: list[Array], held: bool) -> Solution:
    """`held` keeps the retention curve of each start."""
    samples = np.arange(len(problems.cutoff))
    entered = problems.take(samples.repeat(len(rivals)))
    x = problems.space.feasible(np.stack(rivals, axis=2).reshape(len(rivals[0]), -1))
    box = _box(entered, x, held)
    solution = solver.minimise(entered, x, box, steps=_MOST_STEPS, tolerance=_TOLERANCE, rivals=len(rivals))
    return solution.best_of(len(rivals))


def _box(problems: Both, x: Array, held: bool) -> Box:
    space, measured, evaluator = problems.space, problems.measured, problems.law.evaluator
    lower, upper = space.box(x.shape[1])
    for row, axis in enumerate(space.axes):
        if held and axis.name in evaluator.names:
            lower[row] = upper[row] = x[row]
        elif measured.against == "water" and axis.parameter.role == RESIDUAL:
            driest = axis.coordinate(_BELOW_DRIEST * measured.least(measured.along), {})
            upper[row] = np.clip(driest, lower[row], upper[row])
    return lower, upper


def _spread_in_two_steps(problems: Both, water: Block, conductivity: Block, gram: Array) -> Spread:
    """The second step has its own error, and passes on that of the curve, on which it rests."""
    is_first = np.isin(problems.space.free, problems.law.evaluator.names)
    first, second = np.flatnonzero(is_first), np.flatnonzero(~is_first)
    root, is_blind = (
        np.zeros((len(problems.cutoff), len(is_first), len(is_first))),
        np.zeros((len(problems.cutoff), len(is_first)), bool),
    )

    def of_step(block: Block, rows: Indices, order: Array) -> Spread:
        return uncertainty.of_unknowns([Block(block.runs, block.columns[[*rows, -1]])], [order])[0]

    root[:, first[:, None], first], is_blind[:, first] = of_step(water, first, problems.water.batch.suction)
    if second.size:
        root[:, second[:, None], second], is_blind[:, second] = of_step(conductivity, second, problems.measured.dryness)
        normal = covariance.by_problem(gram)
        unit_root, _ = covariance.spread(normal[:, second[:, None], second])
        follows = -unit_root @ unit_root.transpose(0, 2, 1) @ normal[:, second[:, None], first]
        root[:, second[:, None], first] = follows @ root[:, first[:, None], first]
    return Spread(root, is_blind)
