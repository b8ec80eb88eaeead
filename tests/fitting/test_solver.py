"""The solver by itself, on problems that have nothing to do with soils."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy import optimize

from airentry._solver.minimise import minimise
from airentry._solver.problems import Block
from airentry._solver.ragged import Ragged
from airentry._solver.solution import Stop


@dataclass(frozen=True)
class Valleys:
    """Rosenbrock's function, as two blocks of one residual each: depth*(y - x**2), and floor - x."""

    depth: np.ndarray
    floor: np.ndarray
    linear_bounds = np.empty((0, 2))

    def take(self, chosen):
        return replace(self, depth=self.depth[chosen], floor=self.floor[chosen])

    def allowed(self, x):
        return x

    def linearise(self, unknowns):
        x, y = unknowns
        runs = Ragged(np.ones(len(x), dtype=int))
        across = np.array([-2 * self.depth * x, self.depth, self.depth * (y - x**2)])
        along = np.array([-np.ones_like(x), np.zeros_like(x), self.floor - x])
        return [Block(runs, across), Block(runs, along)], np.empty((0, len(x)))


@dataclass(frozen=True)
class TwoDecays:
    """One rate for two series of different lengths, the first with an amplitude that is solved exactly."""

    series: tuple
    linear_bounds = np.array([[-np.inf, np.inf]])

    def take(self, chosen):
        return self

    def allowed(self, x):
        return x

    def linearise(self, x):
        (time, measured), (other_time, other) = self.series
        shape, other_shape = np.exp(-x[0] * time), np.exp(-x[0] * other_time)
        amplitude = shape @ measured / (shape @ shape)
        first = np.array([-amplitude * time * shape, shape, amplitude * shape - measured])
        second = np.array([-other_time * other_shape, 0 * other, other_shape - other])
        blocks = [Block(Ragged(np.array([columns.shape[1]])), columns) for columns in (first, second)]
        return blocks, np.array([[amplitude]])


def solve(depth, floor, start, upper=np.inf, **options):
    start = np.array(start, dtype=float)
    box = np.full(start.shape, -np.inf), np.full(start.shape, upper)
    return minimise(Valleys(np.array(depth, dtype=float), np.array(floor, dtype=float)), start, box, **options)


def test_each_problem_reaches_its_own_minimum():
    solution = solve([10, 3, 30], [1, -2, 0.5], [[-1.2] * 3, [1] * 3])
    assert solution.x == pytest.approx(np.array([[1, -2, 0.5], [1, 4, 0.25]]))
    assert solution.stop.tolist() == [Stop.CONVERGED] * 3


def test_a_bound_holds():
    peer = optimize.least_squares(lambda p: [10 * (p[1] - p[0] ** 2), 1 - p[0]], [-1.2, 0], bounds=(-np.inf, 0.5))
    solution = solve([10], [1], [[-1.2], [0]], upper=0.5)
    assert solution.x[:, 0] == pytest.approx(peer.x, abs=1e-5)
    assert solution.sse[0] == pytest.approx(2 * peer.cost)


def test_blocks_of_different_lengths_share_their_unknowns():
    chance = np.random.default_rng(0)
    time, other_time = np.linspace(0, 3, 400), np.linspace(0, 5, 7)
    measured = 4 * np.exp(-0.7 * time) + chance.normal(0, 0.1, 400)
    other = np.exp(-1.5 * other_time)

    def residuals(p):
        return np.concatenate([p[1] * np.exp(-p[0] * time) - measured, np.exp(-p[0] * other_time) - other])

    peer = optimize.least_squares(residuals, [1, 1], ftol=1e-14)
    box = np.array([[0.0]]), np.array([[9.0]])
    solution = minimise(TwoDecays(((time, measured), (other_time, other))), np.array([[3.0]]), box)
    assert [solution.x[0, 0], solution.linear[0, 0]] == pytest.approx(peer.x, rel=1e-5)
    assert solution.gram[:2, :2, 0] == pytest.approx(peer.jac.T @ peer.jac, rel=1e-4)


def test_it_says_why_it_stopped():
    solution = solve([10, 10, np.nan], [1, 1, 1], [[1, -1.2, 0], [1, 1, 0]], steps=3)
    assert solution.stop.tolist() == [Stop.CONVERGED, Stop.STEP_LIMIT, Stop.NOT_FINITE]


def test_a_hopeless_rival_gives_up():
    solution = solve([1000, 1000], [1, 1], [[0.99, -30], [0.98, 900]], rivals=2)
    assert solution.stop.tolist() == [Stop.CONVERGED, Stop.OUTPACED]


def test_a_wrong_slope_stalls():
    class Misled(Valleys):
        def linearise(self, unknowns):
            blocks, linear = super().linearise(unknowns)
            return [Block(runs, columns * [[-1], [-1], [1]]) for runs, columns in blocks], linear

    start = np.array([[-1.2], [1.0]])
    solution = minimise(Misled(np.array([1e4]), np.array([1.0])), start, (start - 9, start + 9), tolerance=0)
    assert solution.stop.tolist() == [Stop.STALLED]
    assert solution.x == pytest.approx(start)
