"""Several pore families, on synthetic curves and the numbers of Yan et al."""

import numpy as np
import pytest
from scipy import optimize, stats

import airentry
from airentry import multimodal
from airentry._core.catalogue import find
from airentry.multimodal._shapes import from_slopes
from benchmarks import synthetic

from ..support.logistic import CM
from ..support.outputs import axes, line, numbers, numbers_after

SUCTION = np.geomspace(0.1, 1e4, 24)
DENSE = np.geomspace(0.1, 1e5, 40)


def test_equation_41():
    n = from_slopes(find("van_genuchten_mualem"), np.array([0.62, 0.04, 0.19]), np.array([0.47, 0.13, 1]))["n"]
    assert 1 - 1 / n == pytest.approx([0.771, 0.404, 0.160], abs=5e-4)


@pytest.mark.parametrize("name", synthetic.YAN)
def test_the_papers_bimodal_curves_come_back(name):
    suction, saturation = synthetic.multimodal(synthetic.YAN[name], np.random.default_rng(1))
    result = multimodal.analyse(suction, saturation, refine=True)
    assert len(result.curve.modes) == 2
    assert np.sqrt(np.mean((result.curve.predict(suction) - saturation) ** 2)) < 0.02
    assert result.refined_sse <= min(result.sse, 40 * 0.005**2)
    assert multimodal.analyse(suction[::-1], saturation[::-1]).curve == result.curve


def test_a_knee_is_not_a_second_mode():
    chance = np.random.default_rng(2)
    curves = [
        synthetic.multimodal([(1, 10 ** chance.uniform(0, 2.5), chance.uniform(0.15, 0.8))], chance) for _ in range(20)
    ]
    assert sum(len(multimodal.analyse(*curve).curve.modes) == 1 for curve in curves) >= 18


@pytest.mark.parametrize(
    "options",
    [{}, {"modes": 3}, {"delimiters": [10, 600]}, {"model": "kosugi", "modes": 3}, {"model": "gardner", "modes": 3}],
)
def test_three_modes(options):
    curve = synthetic.multimodal([(0.35, 1, 0.75), (0.35, 60, 0.75), (0.3, 4000, 0.6)], np.random.default_rng(3))
    result = multimodal.analyse(*curve, refine=True, **options)
    assert [mode.share for mode in result.refined.modes] == pytest.approx([0.35, 0.35, 0.3], abs=0.03)
    assert len(result.refined.inflections) == 5


def test_the_threshold_reduces_the_modes():
    curve = synthetic.multimodal([(0.06, 1, 0.8), (0.94, 500, 0.6)], np.random.default_rng(4))
    assert [len(multimodal.analyse(*curve, threshold=threshold).curve.modes) for threshold in (0.1, 0.03)] == [1, 2]


def test_composed_curves_match_the_generated_ones():
    curve = multimodal.Curve(
        [multimodal.Mode(0.3, {"alpha": 1, "n": 3}), multimodal.Mode(0.7, {"alpha": 0.01, "n": 1.5})]
    )
    same, generated = (0.3, 1, 3, 0.01, 1.5), airentry.generated
    assert curve.effective_saturation(SUCTION) == pytest.approx(generated.durner.effective_saturation(SUCTION, *same))
    assert curve.discrete(SUCTION, [8]) == pytest.approx(
        generated.burger_shackelford.effective_saturation(SUCTION, *same, 8)
    )
    assert curve.air_entry_value == pytest.approx(generated.durner.air_entry_value(*same), rel=1e-9)
    radius = np.geomspace(1e-12, 1e6, 4000)
    assert np.trapezoid(curve.pore_size_distribution(radius), np.log10(radius)) == pytest.approx(1, abs=1e-5)


def test_pore_radii_follow_young_and_laplace():
    # Kosugi's pores are lognormal, and a suction of 10 kPa drains those of 2 * 0.0728 N/m / 10 kPa = 14.56 µm.
    curve = multimodal.Curve([multimodal.Mode(1, {"alpha": 10, "n": 0.8})], "kosugi")
    radius = np.geomspace(0.5, 400, 9)
    expected = stats.norm.pdf(np.log10(radius), np.log10(14.56), 0.8 / np.log(10))
    assert curve.pore_size_distribution(radius) == pytest.approx(expected)


@pytest.mark.parametrize("entry", [2, 3, 5, 7])
def test_a_corner_is_the_first_inflection_of_a_sum(entry):
    modes = [multimodal.Mode(0.4, {"alpha": entry, "lambda": 2}), multimodal.Mode(0.6, {"alpha": 300, "lambda": 1})]
    curve = multimodal.Curve(modes, "brooks_corey")
    assert (curve.inflections[0], curve.air_entry_value) == pytest.approx((entry, entry))


def lognormal(psi, modes=((0.4, 2, 0.5), (0.6, 2000, 0.8))):
    """The saturation of Kosugi's modes, each with its share, median suction and width."""
    return sum(share * stats.norm.sf(np.log(psi / median) / width) for share, median, width in modes)


def density(radius, modes=((0.4, 2, 0.5), (0.6, 2000, 0.8))):
    """Their pore sizes, which are normal in log10(radius)."""
    return sum(
        share * stats.norm.pdf(np.log10(radius), np.log10(145.6 / median), width / np.log(10))
        for share, median, width in modes
    )


def modes_of(record):
    return [(mode["share"], mode["parameters"]["alpha"], mode["parameters"]["n"]) for mode in record["modes"]]


def warnings(suction, water, **options):
    return "; ".join(multimodal.analyse(suction, water, **options).warnings)


WATER = 0.1 + 0.3 * lognormal(DENSE)


@pytest.fixture(scope="module")
def result():
    return multimodal.analyse(DENSE, WATER, model="kosugi", modes=2, residual=0.1, refine=True)


def test_the_record_of_two_modes_far_apart(result):
    record = result.to_dict("cm")["refined"]
    entries = np.array([2, 2000]) * np.exp(-np.array([0.5, 0.8]) * np.sqrt(np.pi / 2))
    flattest = optimize.minimize_scalar(lambda x: np.log(density(145.6 / np.exp(x))), bounds=(1, 7))
    assert [mode["share"] for mode in record["modes"]] == pytest.approx([0.4, 0.6])
    assert [mode["effective_share"] for mode in record["modes"]] == pytest.approx([0.4, 1])
    assert [mode["air_entry_value"] for mode in record["modes"]] == pytest.approx(entries / CM, rel=1e-5)
    assert record["air_entry_value"] == pytest.approx(entries[0] / CM, rel=1e-5)
    assert record["inflections"] == pytest.approx(np.array([2, np.exp(flattest.x), 2000]) / CM, rel=1e-4)


def test_the_shares_and_the_water_content_come_back_above_a_residual(result):
    assert [mode.share for mode in result.curve.modes] == pytest.approx([0.4, 0.6], abs=0.01)
    assert result.refined.predict(DENSE / CM, unit="cm") == pytest.approx(WATER)


def test_each_curve_has_its_own_error(result):
    record = result.to_dict()
    rmse = np.sqrt(np.mean((0.1 + 0.3 * lognormal(DENSE, modes_of(record)) - WATER) ** 2))
    assert record["rmse"] == pytest.approx(rmse, rel=1e-4)
    assert record["refined"]["rmse"] == pytest.approx(0, abs=1e-8)
    assert numbers_after("2 mode(s) from", repr(result))[1:] == [float(f"{rmse:.2g}"), 0.4, 0.1]


def test_the_pore_sizes_in_the_record(result):
    record = result.to_dict()
    table = record["pore_size_distribution"]
    assert table["density"] == pytest.approx(density(table["radius_um"], modes_of(record)))


def test_the_plot_of_pore_sizes_spans_the_measured_suctions(result):
    radius, drawn = line(result.plot_pore_sizes(axes()), "refined")
    assert drawn == pytest.approx(density(radius), abs=1e-5)
    assert radius.min() < 145.6 / DENSE[-1] < 145.6 / DENSE[0] < radius.max()


def test_the_plot_is_of_effective_saturation(result):
    ax = result.plot(axes())
    suction, drawn = line(ax, "refined")
    assert drawn == pytest.approx(lognormal(suction), abs=1e-6)
    assert line(ax, "measured")[1] == pytest.approx(lognormal(DENSE), abs=1e-6)


def test_a_segment_weights_each_point_by_its_saturation_squared():
    suction, saturation = synthetic.multimodal([(0.5, 1, 0.5), (0.5, 300, 0.3)], np.random.default_rng(0))
    beyond = suction > 200
    slope, _ = np.polyfit(np.log(suction[beyond]), np.log(saturation[beyond]), 1, w=saturation[beyond])
    last = multimodal.analyse(suction, saturation, delimiters=[200]).to_dict("cm")["segments"][-1]
    assert (last["start"], last["end"], last["slope"]) == pytest.approx((200 / CM, 1e5 / CM, -slope))


@pytest.mark.parametrize("residual", [0, 0.1])
def test_a_transition_is_halved_between_its_modes(residual):
    # Straight in the log-log plane: a mode from 1 to 3 kPa, a transition to 300 kPa, and a second mode.
    suction = [0.5, 1.3, 2.5, 10, 100, 1000, 1e5]  # two points on each, so that there is no other way to draw them
    saturation = np.exp(np.interp(np.log(suction), np.log([1, 3, 300, 1e5]), np.log([1, 0.6, 0.52, 0.02])))
    result = multimodal.analyse(suction, residual + 0.3 * saturation, modes=2, residual=residual)
    assert [mode.share for mode in result.curve.modes] == pytest.approx([0.4 + 0.04, 0.52 + 0.04])
    assert result.delimiters == pytest.approx([30])


def test_a_faint_second_mode_is_found_in_clean_data():
    saturation = lognormal(DENSE, [(0.15, 8, 0.5), (0.85, 100, 1)])
    assert len(multimodal.analyse(DENSE, saturation, model="kosugi").curve.modes) == 2


@pytest.mark.parametrize(("scatter", "warns"), [(0.011, False), (0.02, True)])
def test_a_fit_is_poor_beyond_two_hundredths_in_saturation(scatter, warns):
    water = 0.3 * (lognormal(DENSE, [(1, 100, 1.5)]) + scatter * (-1) ** np.arange(40))
    result = multimodal.analyse(DENSE, water, model="kosugi", modes=1)
    rmse = np.sqrt(np.mean((lognormal(DENSE, modes_of(result.to_dict())) - water / water.max()) ** 2))
    quoted = [numbers(warning) for warning in result.warnings if "fits poorly" in warning]
    assert 0.01 < rmse < 0.03
    assert quoted == ([[round(rmse, 3)]] if warns else [])


def test_a_small_first_mode_is_said_to_set_the_air_entry_value():
    saturation = lognormal(DENSE, [(0.06, 2, 0.5), (0.94, 2000, 0.8)])
    said = warnings(DENSE, saturation, model="kosugi", modes=2, refine=True)
    assert "after refinement, mode 1 holds only 0.06 of the pores, yet it sets the air-entry value" in said


@pytest.mark.parametrize(("first", "warns"), [(0.9, False), (1.2, True)])
def test_air_entry_before_the_first_suction_is_extrapolated(first, warns):
    suction = np.geomspace(first, 1e5, 40)  # air entry is at 1.07 kPa
    said = warnings(suction, lognormal(suction), model="kosugi", modes=2, refine=True)
    assert ("after refinement, the air-entry value is extrapolated" in said) == warns


def test_a_shape_on_its_bound_is_named():
    suction = np.geomspace(9, 11, 40)
    saturation = (1 + (suction / 10) ** 80) ** (1 / 80 - 1)
    assert "n of mode 1 ended on its bound, 50" in warnings(suction, saturation, modes=1)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_modes_of_dense_records_are_counted_despite_waves_and_an_offset(count):
    chance = np.random.default_rng(count)
    curves = [synthetic.dense_modes(count, chance) for _ in range(6)]
    results = multimodal.analyse_many({number: curve[:2] for number, curve in enumerate(curves)}).values()
    covered = [
        low <= curve[2] <= high
        for curve, (low, high) in zip(curves, (own.air_entry_interval for own in results), strict=True)
    ]
    assert [len(own.curve.modes) for own in results] == [count] * 6
    assert sum(covered) >= 5


@pytest.mark.parametrize("modes", [None, 2])
def test_no_mode_is_spent_on_a_step(shared, modes):
    [sample] = airentry.read(shared / "lab_files" / "mdabench02.xlsx").values()
    result = multimodal.analyse(*sample, refine=True, modes=modes)
    assert max(mode.parameters["n"] for mode in result.refined.modes) < 4
    assert result.refined_sse == pytest.approx(np.sum((result.refined.predict(sample.suction) - sample.water) ** 2))
    assert "jump by 0.1 at 63.3 kPa" in result.warnings[0]


def test_many_curves_give_what_each_gives_alone():
    chance = np.random.default_rng(5)
    samples = {name: synthetic.multimodal(modes, chance) for name, modes in list(synthetic.YAN.items())[:2]}
    samples |= {"one": (SUCTION, 0.4 * lognormal(SUCTION, [(1, 30, 1)])), "short": ([1, 2], [0.3, 0.2])}
    results = multimodal.analyse_many(samples, refine=True)
    assert "too few points" in results["short"].error
    for name in list(samples)[:3]:
        assert results[name].to_dict() == multimodal.analyse(*samples[name], refine=True).to_dict()


def test_the_interval_of_one_mode_is_that_of_a_fit():
    water = 0.4 * lognormal(SUCTION, [(1, 30, 1)]) + 0.03 + 0.01 * (-1) ** np.arange(24)
    low, high = airentry.fit(SUCTION, water, "kosugi").air_entry_interval
    result = multimodal.analyse(SUCTION, water, model="kosugi", modes=1, residual=0.03)
    expected = min(low, result.air_entry_value), max(high, result.air_entry_value)
    assert result.air_entry_interval == pytest.approx(expected, rel=1e-3)


def test_weights_and_gaps_are_not_passed_over_in_silence(examples):
    suction, water = airentry.read(examples / "bimodal.csv")["bimodal"]
    sample = (suction, np.append(water[:-1], np.nan), np.arange(1, len(water) + 1))
    warnings = " ".join(multimodal.analyse_many({"A": sample})["A"].warnings)
    assert ("1 point(s)" in warnings, "does not use weights" in warnings) == (True, True)
