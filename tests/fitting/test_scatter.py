"""The scatter of synthetic residuals, against the same statistics worked out for each curve with dense matrices."""

import numpy as np
import pytest
from scipy import linalg, stats

import airentry
from airentry._fitting import scatter, uncertainty
from airentry._fitting.runs import Runs
from airentry._solver.problems import Block
from airentry._solver.ragged import Ragged

from ..support.dense_scatter import TRIALS, by_dense_matrices, chains_of, drift, waviness_of


def synthetic(seed):
    """A parabola in ln(psi) fitted to a drifting record, with up to five rougher readings far beyond it."""
    chance = np.random.default_rng(seed)
    count, further = chance.choice([12, 19, 20, 21, 30, 46, 48, 49, 70, 110]), chance.integers(6)
    beyond = 3 + np.cumsum(chance.choice([0.1, 2, 2], further) + 2 * (np.arange(further) == 0))
    logs = np.concatenate([np.linspace(0, 3, count), beyond])
    errors = drift(chance, count, chance.choice([0, 0.4, 0.7, 0.9, 1]))
    errors = np.cumsum(errors) if seed % 5 == 0 else errors  # a smooth misfit
    errors = np.concatenate([errors, chance.normal(0, chance.choice([0.1, 8]), further)])
    jacobian = np.vander(logs - 2, 3)
    return np.exp(logs), jacobian, errors - jacobian @ np.linalg.lstsq(jacobian, errors)[0]


def together(curves):
    """The covariances and the `Scatter` of these (suction, jacobian, residuals), as one batch."""
    suction, jacobian, residuals = map(np.concatenate, zip(*curves, strict=True))
    block = Block(Ragged(np.array([len(curve[0]) for curve in curves])), np.vstack([jacobian.T, residuals]))
    with np.errstate(all="ignore"):
        spread, [found] = uncertainty.of_unknowns([block], [suction])
        return spread.root @ spread.root.transpose(0, 2, 1), found


def test_a_batch_agrees_with_generalised_least_squares():
    curves = [synthetic(seed) for seed in range(200)]
    covariances, found = together(curves)
    expected = [by_dense_matrices(*curve) for curve in curves]
    assert {one.correlation for one in expected} >= {0, *TRIALS[3:]}
    for name in ("correlation", "variance", "degrees", "waviness"):
        assert getattr(found, name) == pytest.approx([getattr(one, name) for one in expected], rel=1e-5), name
    assert covariances == pytest.approx(np.array([one.covariance for one in expected]), rel=1e-5)


def test_short_waves_are_seen_between_single_readings():
    logs = np.linspace(0, 3, 96)
    curve = np.exp(logs), np.vander(logs, 2), drift(np.random.default_rng(0), 96, 0.4)
    _, found = together([curve])
    assert found.waviness == pytest.approx([by_dense_matrices(*curve).waviness])
    assert found.waviness > waviness_of(chains_of(curve[0], curve[2], 2), curve[2], 2)[0] + 1


def test_a_fit_reports_the_errors_of_generalised_least_squares():
    def water_at(alpha, n, saturated, residual):
        return residual + (saturated - residual) * (1 + (alpha * suction) ** n) ** (1 / n - 1)

    suction = np.append(np.geomspace(0.3, 90, 120), [2000, 30000])
    result = airentry.fit(suction, water_at(0.2, 1.6, 0.43, 0.06) + 5e-4 * drift(np.random.default_rng(1), 122, 0.9))
    best = np.array([result.parameters[name] for name in result.free])
    jacobian = np.transpose([water_at(*best + 1e-20j * step).imag / 1e-20 for step in np.eye(4)])
    expected = by_dense_matrices(suction, jacobian, water_at(*best) - result.water)
    assert expected.correlation > 0
    assert result.covariance == pytest.approx(expected.covariance, rel=1e-5, abs=0)
    assert result.residual_correlation == pytest.approx(expected.correlation ** (1 / 3))  # three points a run
    low, high = result.confidence_band(suction[50])
    error = np.sqrt(jacobian[50] @ expected.covariance @ jacobian[50])
    assert (high - low) / 2 == pytest.approx(stats.t.ppf(0.975, expected.degrees) * error, rel=1e-5)


@pytest.mark.parametrize(("size", "is_wavy"), [(1e-11, True), (1e-13, False)])
def test_waves_of_rounding_error_do_not_count(size, is_wavy):
    logs = np.linspace(0, 3, 40)
    _, found = together([(np.exp(logs), np.ones((40, 1)), size * np.sin(2 * np.pi * logs / 3))])
    assert (found.correlation > 0).tolist() == [is_wavy]


def test_the_variance_needs_a_point_to_spare():
    curves = [([1.0, 2, 3][:count], np.vander([0.0, 1, 2][:count], 2), [1.0, -2, 1][:count]) for count in (2, 3)]
    _, found = together(curves)
    assert found.variance.tolist() == [np.inf, 6]
    assert found.noise == pytest.approx(np.array([np.zeros((2, 2)), 6 * np.eye(2)]))


def runs_of(suction, residuals=None, counts=None):
    residuals = np.zeros(len(suction)) if residuals is None else residuals
    return Runs.of(Ragged(np.array(counts or [len(suction)])), np.array(suction, float), residuals)


@pytest.mark.parametrize(
    ("usual", "gap", "breaks"),
    [(0.01, 0.39, False), (0.01, 0.41, True), (0.9, 2.99, False), (0.85, 3.0, True)],  # 3 mean gaps: 3.06 and 2.93
)
def test_a_wide_gap_breaks_the_chain(usual, gap, breaks):
    runs = runs_of(np.exp(np.cumsum([5, *[usual] * 4, gap, *[usual] * 4])))
    assert np.flatnonzero(~runs.is_linked).tolist() == ([0, 5] if breaks else [0])


@pytest.mark.parametrize(("jump", "breaks"), [(11.9, False), (12.1, True)])  # 6 * (8 + 12) / 10 is 12
def test_a_jump_breaks_the_chain(jump, breaks):
    runs = runs_of(np.arange(10, 20), np.cumsum([50, 1, -1, 1, -1, -jump, 1, -1, 1, -1]))
    assert np.flatnonzero(~runs.is_linked).tolist() == ([0, 5] if breaks else [0])


def test_replicates_stay_in_one_run_and_curves_stay_apart():
    runs = runs_of([0, 0, 5, 6, 6, 6, 7, 7, 7, 8], np.array([0, 0, 0, 0, 9, 9, 9, 0, 0, 0.0]), counts=[7, 3])
    assert runs.points.counts.tolist() == [2, 1, 3, 1, 2, 1]
    assert runs.curves.counts.tolist() == [4, 2]
    assert runs.is_linked.tolist() == [False, True, True, True, False, True]


def test_resampled_errors_have_the_covariance_of_the_waves():
    suction = np.array([10, 10, 11, 12, 13, 5000.0])
    residuals = np.array([2, 1, 1.5, 1, 2, 3])
    own = scatter.Scatter(None, np.array([4.0]), np.array([0.6]), None, None)
    drawn = scatter.resampled(runs_of(suction), residuals, own, 100_000, np.random.default_rng(0))

    run = np.array([0, 0, 1, 2, 3])
    expected = linalg.block_diag(4 * 0.6 ** abs(run[:, None] - run), 4 + 3**2)  # the lone point keeps its residual
    expected[:2, :2] += np.outer([0.5, -0.5], [0.5, -0.5])  # and the replicates theirs about their mean
    assert drawn.mean(axis=0) == pytest.approx(np.zeros(6), abs=0.04)
    assert np.cov(drawn.T) == pytest.approx(expected, rel=0.02, abs=0.07)
