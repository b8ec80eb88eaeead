"""How often the intervals hold the truth, on seeded synthetic curves whose air-entry value was found by drawing."""

import pickle

import numpy as np
import pytest

import airentry
from benchmarks import designs
from benchmarks.designs import DENSE, LABORATORY

RIGHT = designs.CATALOGUE["van_genuchten_mualem"]


def coverage(results, truths):
    low, high = np.transpose([result.air_entry_interval for result in results.values()])
    return np.mean((low <= truths) & (truths <= high)), np.median(high / low)


@pytest.mark.parametrize(("correlation", "least", "most", "said"), [(0, 0.92, 0.98, 0), (0.95, 0.88, 0.99, 1)])
def test_a_dense_fit_allows_for_correlated_residuals(correlation, least, most, said):
    samples, truths = designs.curves(RIGHT, DENSE, 300, seed=1, correlation=correlation)
    results = airentry.fit_many(samples)
    assert least <= coverage(results, truths)[0] <= most
    assert np.mean(["correlated" in " ".join(one.remarks) for one in results.values()]) == pytest.approx(said, abs=0.03)
    assert not any(one.warnings for one in results.values())
    assert airentry.fit(*samples[5]).air_entry_interval == results[5].air_entry_interval


def test_the_band_and_the_bootstrap_allow_for_them_too():
    samples, truths = designs.curves(RIGHT, DENSE, 40, seed=2)
    results = airentry.fit_many(samples, bootstrap=100)
    assert coverage(results, truths)[0] > 0.8
    low, high = results[0].confidence_band(10)
    assert high - low > 0.002  # with independent noise it would be a third of that


def test_replicates_at_one_suction_are_no_wave():
    suction = np.repeat(LABORATORY, 8)
    samples, _ = designs.curves(RIGHT, suction, 60)
    assert not any(result.residual_correlation for result in airentry.fit_many(samples).values())


def test_a_model_that_does_not_suit_the_data_says_so():
    samples, _ = designs.curves(designs.TWO_MODES["two Weibull modes"], DENSE, 1)
    assert any("`airentry.compare`" in warning for warning in airentry.fit(*samples[0]).warnings)
    comparison = airentry.compare(*samples[0])
    assert comparison.results[0].model == "durner"
    assert comparison.remarks[0].kind == "several_steps"


@pytest.mark.parametrize(("design", "count", "widest"), [(LABORATORY, 60, 1.8), (DENSE, 20, 1.45)])
@pytest.mark.parametrize("shape", ["Weibull", "arctangent"])
@pytest.mark.slow
def test_a_comparison_holds_a_shape_that_is_not_in_the_catalogue(shape, design, count, widest):
    samples, truths = designs.curves(designs.STRANGERS[shape], design, count, seed=3)
    held, width = coverage(airentry.compare_many(samples), truths)
    assert held >= 0.9
    assert width < widest


def test_one_curve_under_two_names_has_one_akaike_weight():
    samples, _ = designs.curves(designs.STRANGERS["arctangent"], LABORATORY, 1)
    once, twice = (
        {record["model"]: record["akaike_weight"] for record in airentry.compare(*samples[0], models).to_records()}
        for models in (["kosugi", "brutsaert"], ["kosugi", "brutsaert", "gardner"])
    )
    assert 0.001 < once["kosugi"] < 0.999
    assert twice["kosugi"] == pytest.approx(once["kosugi"])


def test_a_fit_allows_for_an_error_in_suction():
    exact, truths = designs.curves(RIGHT, LABORATORY, 200, seed=4)
    chance = np.random.default_rng(4)
    samples = {name: (psi * chance.lognormal(0, 0.25, len(psi)), water) for name, (psi, water) in exact.items()}
    assert coverage(airentry.fit_many(samples), truths)[0] < 0.85
    results = airentry.fit_many(samples, suction_error=0.25)
    assert 0.9 <= coverage(results, truths)[0] <= 0.99
    assert airentry.fit(*samples[7], suction_error=0.25).parameters == results[7].parameters


def test_an_error_in_suction_takes_weight_from_the_steep_part():
    """1/weight - 1 is in proportion to the square of the change in water, which is known here in closed form."""
    suction = np.geomspace(0.1, 1e3, 13)
    result = airentry.fit(suction, 0.1 + 0.3 / (1 + suction / 10), "brutsaert", suction_error=0.2)
    wetter, drier = (0.3 / (1 + suction * np.exp(side * 0.2) / 10) for side in (-1, 1))
    noise = (wetter - drier) / 2 / np.sqrt(1 / result.weights - 1)
    assert noise == pytest.approx(noise[0], rel=1e-4)
    assert 0.001 < noise[0] < 0.005


def test_many_comparisons_are_single_ones_and_can_be_stored(tmp_path):
    samples, _ = designs.curves(RIGHT, LABORATORY, 2)
    results = airentry.compare_many(samples | {"few": ([1, 2], [0.4, 0.3])})
    assert results[1].air_entry_interval == airentry.compare(*samples[1]).air_entry_interval
    assert "too few" in results["few"].error
    assert list(results.to_dataframe()["support"][:2]) == ["good", "good"]
    results.save(tmp_path / "saved.json")
    for copy in (airentry.load(tmp_path / "saved.json"), pickle.loads(pickle.dumps(results))):
        assert repr(copy) == repr(results)


def test_an_open_interval_is_put_in_words():
    result = airentry.fit([100, 200, 400, 800, 1500], [0.3, 0.281, 0.259, 0.243, 0.224])
    assert result.support == "none"
    assert "(95% interval open at both ends)" in repr(result)
    assert result.air_entry_interval[1] <= 1e6


def test_the_advised_measurement_narrows_a_weak_interval():
    shape, start = designs.STRANGERS["arctangent"], np.array([0.1, 0.2, 60, 100, 200, 300, 500, 1000, 1500])
    chance = np.random.default_rng(0)

    def water(psi):
        return 0.07 + 0.35 * shape(psi / 8, 0.3) + chance.normal(0, 0.005, np.shape(psi))

    def median_width(samples):
        return coverage(airentry.compare_many(samples), 0)[1]

    samples = {number: (start, water(start)) for number in range(15)}
    advised = {name: one.next_suction for name, one in airentry.compare_many(samples).items() if one.next_suction}

    def with_a_point(places):
        return {name: (np.append(start, psi), np.append(samples[name][1], water(psi))) for name, psi in places.items()}

    assert len(advised) > 10
    assert median_width(with_a_point(advised)) < median_width(with_a_point(dict.fromkeys(advised, 400.0))) / 3
