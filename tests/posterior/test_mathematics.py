"""The closed forms and the sampling, against dense normal distributions and plain quadrature."""

import numpy as np
import pytest
from scipy import special, stats

from airentry._core.catalogue import find
from airentry._posterior import drawing, entry_prior, readings, steps
from airentry._posterior.curves import bumps
from airentry._posterior.errors import HYPOTHESES, Errors
from airentry._posterior.levels import LevelPrior
from airentry._posterior.library import library_of
from airentry._posterior.sampling import Sampler
from airentry._posterior.screening import Particles
from airentry._posterior.weighing import weigh
from airentry.generated._priors import STRAYS

from .synthetic import logistic

SUCTION = np.array([0, 2, 10, 33, 100, 1500.0])
WATER = np.array([0.5, 0.49, 0.42, 0.27, 0.29, 0.2])
# Both levels are normal and far from any bound, so the readings are exactly normal too.
PRIOR = LevelPrior(1.0, 0.1**2, 0.4, 0.05**2, usual=None)
ERRORS = Errors.of(readings.prepared(SUCTION, WATER, np.array([1, 1, 2, 1, 0.5, 1])))
NONE = np.zeros(len(SUCTION))


def normal_of(saturation, hypothesis, stray):
    """The mean and the covariance of the readings. The stray 0 is none."""
    covariance = ERRORS.covariance(HYPOTHESES.noise[hypothesis], HYPOTHESES.departure[hypothesis], NONE)
    covariance += PRIOR.saturated_variance * np.outer(saturation, saturation)
    covariance += PRIOR.residual_variance * np.outer(1 - saturation, 1 - saturation)
    if stray:
        covariance[stray - 1, stray - 1] += STRAYS.size**2
    return PRIOR.saturated_mean * saturation + PRIOR.residual_mean * (1 - saturation), covariance


def joint_density(saturation):
    """Of the readings with each hypothesis and stray."""
    density = np.empty((len(HYPOTHESES.chance), len(SUCTION) + 1))
    for hypothesis, stray in np.ndindex(density.shape):
        mean, covariance = normal_of(saturation, hypothesis, stray)
        misfit = ERRORS.readings.water - mean
        likelihood = np.exp(-misfit @ np.linalg.solve(covariance, misfit) / 2) / np.sqrt(np.linalg.det(covariance))
        density[hypothesis, stray] = HYPOTHESES.chance[hypothesis] * (STRAYS.chance if stray else 1) * likelihood
    return density


def weighed(air_entries):
    saturation = np.transpose([logistic(SUCTION, air_entry) for air_entry in air_entries])
    particles = Particles(np.arange(len(air_entries)), np.log(air_entries), np.zeros(len(air_entries)))
    return weigh(ERRORS, HYPOTHESES, PRIOR, particles, saturation, NONE)


def test_the_weights_are_those_of_dense_normal_distributions():
    air_entries = [3.0, 4.5, 6.0]
    expected = np.stack([joint_density(logistic(SUCTION, air_entry)) for air_entry in air_entries], axis=2)
    assert weighed(air_entries).weights == pytest.approx(expected / expected.sum(), rel=5e-3, abs=1e-9)


def test_drawn_curves_have_the_mean_and_the_spread_of_the_conditioned_normals():
    saturation, between = logistic(SUCTION, 4.5), 50.0
    there = logistic(between, 4.5)
    departure_there = bumps(np.log(between), ERRORS.centres, ERRORS.width) @ ERRORS.mixing
    shares = joint_density(saturation) / joint_density(saturation).sum()
    assert 0.2 < shares[:, 1:].sum() < 0.9  # so that curves with and without a stray both count

    mean = square = 0
    for (hypothesis, stray), share in np.ndenumerate(shares):
        centre, covariance = normal_of(saturation, hypothesis, stray)
        size = HYPOTHESES.departure[hypothesis]
        levels_there = np.array([there, 1 - there]) * [PRIOR.saturated_variance, PRIOR.residual_variance]
        coupling = levels_there @ [saturation, 1 - saturation] + size**2 * ERRORS.basis @ departure_there
        gain = np.linalg.solve(covariance, coupling)
        own_mean = PRIOR.saturated_mean * there + PRIOR.residual_mean * (1 - there)
        own_mean += gain @ (ERRORS.readings.water - centre)
        variance = levels_there @ [there, 1 - there] + size**2 * departure_there @ departure_there - gain @ coupling
        mean += share * own_mean
        square += share * (own_mean**2 + variance)

    draws = drawing.draw(weighed([4.5]), ERRORS, PRIOR, 20_000)
    departure = draws.heights @ bumps(np.log(between), ERRORS.centres, ERRORS.width)
    water = draws.saturated * there + draws.residual * (1 - there) + departure
    assert water.mean() == pytest.approx(mean, abs=5e-4)
    assert water.std() == pytest.approx(np.sqrt(square - mean**2), rel=0.02)


def test_sampling_agrees_with_quadrature_for_a_model_of_one_shape():
    model = find("mckee_bumb_exponential")
    library = library_of((model,), None)
    scale_per_entry = library.families[0].parameters["alpha"][0] / np.exp(library.log_entry[0])
    grid = np.linspace(0.5, 3.5, 61)
    density = [joint_density(np.exp(-SUCTION / (scale_per_entry * np.exp(own)))).sum() for own in grid]
    shares = special.softmax(np.log(density) + entry_prior.log_density(grid, ERRORS.readings))
    mean = shares @ grid

    found = Sampler(library, ERRORS, PRIOR, suction_error=0).sample()
    weights, log_entry = found.pair_weights.sum(axis=0), found.particles.log_entry
    assert weights @ log_entry == pytest.approx(mean, abs=0.02)
    assert weights @ (log_entry - mean) ** 2 == pytest.approx(shares @ (grid - mean) ** 2, rel=0.1)


def test_the_saturated_level_ends_up_with_its_declared_prior():
    prior = LevelPrior.of("volumetric", {}, wettest=0.3)
    saturated = np.array([0.8, 1.0, 1.5, 2.5])
    levels = weighed([4.5]).levels._replace(saturated=saturated, residual=np.zeros(4))
    stand_in = stats.norm.logpdf(saturated, prior.saturated_mean, np.sqrt(prior.saturated_variance))
    declared = stats.t.logpdf(np.log(0.3 * saturated / 0.45) / 0.3, df=4) - np.log(saturated)
    assert np.diff(stand_in + prior.log_correction(levels)) == pytest.approx(np.diff(declared))


LOG_SUCTION = np.linspace(-8, 12, 401)


def main_entry(*modes):
    """Each mode is (share, its own AEV, n)."""
    water = sum(share * logistic(np.exp(LOG_SUCTION), air_entry, n) for share, air_entry, n in modes)
    return float(np.exp(steps.main_step(LOG_SUCTION, water[None], np.ones(1)).log_entry[0]))


def test_the_tangent_of_one_step():
    assert main_entry((1, 5, 1.5)) == pytest.approx(5, rel=2e-3)


def test_a_faint_first_step_is_passed_over_for_a_steeper_one():
    # The tangent of the second step goes on up to the saturated level, by 0.08 at the slope 0.92 * 3/4.
    assert main_entry((0.08, 0.01, 3), (0.92, 100, 3)) == pytest.approx(100 * np.exp(-0.08 / 0.69), rel=5e-3)


def test_a_first_step_stands_if_it_drains_a_tenth_or_nothing_steeper_follows():
    assert main_entry((0.12, 0.01, 3), (0.88, 100, 3)) == pytest.approx(0.01, rel=5e-3)
    assert main_entry((0.08, 0.01, 12), (0.92, 100, 0.8)) == pytest.approx(0.01, rel=0.02)
