"""The area method, on synthetic mixtures and the worked example of Dafalla et al."""

import numpy as np
import pytest
from scipy import stats

import airentry
from airentry import area
from benchmarks import synthetic

from ..support.logistic import CM, logistic
from ..support.outputs import axes, line, numbers_after, shaded, write_csv

SUCTION = np.geomspace(0.1, 1e5, 24)


def test_the_area_of_the_worked_example():
    suction = np.geomspace(0.1, 5e5, 40)
    correction = 1 - np.log1p(suction / 12014.65) / np.log1p(1e6 / 12014.65)
    result = area.analyse(suction, 0.225 * correction / np.log(np.e + (suction / 8233.479) ** 0.7669) ** 7.2059)
    assert area.areas(result.fit, end=1905.46) == pytest.approx((27488.83, 109.924), rel=1e-5)
    assert result.points.air_entry_value == pytest.approx(213.13, abs=0.005)


@pytest.fixture(scope="module")
def mixtures():
    chance = np.random.default_rng(5)
    return {clay: (clay, area.analyse(*synthetic.mixture(clay, chance))) for clay in (0, 5, 10, 15, 30, 45, 60)}


def test_a_mixture_that_was_left_out_is_predicted(mixtures):
    series = area.series(mixtures, leave_out=[30])
    suction, truth = synthetic.mixture(30, np.random.default_rng(0), noise=0)
    assert series.predict(30).predict(suction) == pytest.approx(truth, abs=0.03)
    assert series.errors[30] < 0.015
    assert series.predict(30).warnings == series.warnings == []
    assert "extrapolated" in series.predict(90).warnings[0]


@pytest.mark.parametrize("basis", ["log", "linear"])
def test_predictions_are_physical_even_from_a_bad_trend(mixtures, basis):
    jumbled = {clay: (abs(clay * 37 % 61), one) for clay, (_, one) in mixtures.items()}
    for series in (area.series(mixtures, basis=basis), area.series(jumbled, basis=basis)):
        for clay in range(0, 101, 10):
            water = series.predict(clay).predict(np.append(0, np.geomspace(1e-3, 1e7, 200)))
            assert 1 >= water[0] > water[-1] >= 0
            assert (np.diff(water) <= 1e-12).all()


def test_a_trend_that_turns_is_reported(mixtures):
    folded = {clay: (clay, mixtures[source][1]) for clay, source in ((0, 0), (20, 30), (40, 45), (60, 5))}
    assert "not monotone" in area.series(folded).warnings[0]


def test_control_points_do_not_turn_back(mixtures):
    series = area.series(mixtures)
    assert (np.diff([series.predict(clay).points.air_entry_value for clay in range(0, 101, 5)]) > 0).all()


def analysed(saturated=0.4, alpha=20, n=2, suction=SUCTION):
    """A logistic curve with no residual level. Its second tangent touches where u = (psi/alpha)**n is 19 + √360."""
    return area.analyse(suction, logistic(suction, saturated, 0, alpha, n), model="brutsaert")


def control_points(saturated=0.4, alpha=20, n=2):
    """Those of a logistic curve, whose slope against ln(u) is -u/(1 + u)**2: -1/4 at most, and -1/40 at that u."""
    u = 19 + np.sqrt(360)
    crossing = (1 / 2 - 1 / (1 + u) - np.log(u) / 40) / (1 / 4 - 1 / 40)
    return [alpha * np.exp(-2 / n), saturated, alpha * np.exp(crossing / n), saturated * (1 / 2 - crossing / 4)]


def log_area(saturated=0.4, alpha=20, n=2):
    """From 0.01 kPa to alpha."""
    return 100 * saturated * np.log10((1 + (alpha / 0.01) ** n) / 2) / n


@pytest.fixture(scope="module")
def logistics():
    """They differ only in alpha, so each is the other moved along the log axis."""
    return {clay: (clay, analysed(alpha=alpha_at(clay))) for clay in (0, 10, 30, 60)}


def alpha_at(clay):
    return 10 ** (1 + 0.02 * clay + 1e-4 * clay**2)


def test_the_record_of_a_logistic_curve():
    record = analysed().to_dict("cm")
    air_entry, saturated, residual_suction, residual_water = control_points()
    expected = {
        "air_entry_value": air_entry / CM,
        "saturated_water": saturated,
        "residual_suction": residual_suction / CM,
        "residual_water": residual_water,
        "residual_tangent_at": 20 * np.sqrt(19 + np.sqrt(360)) / CM,
        "inflection": 20 / CM,
        "area": 40 * 20 * (np.arctan(1) - np.arctan(0.01 / 20)) / CM,
        "log_area": log_area(),
    }
    assert {key: record[key] for key in expected} == pytest.approx(expected, rel=1e-6)


def test_the_table_of_a_logistic_curve():
    air_entry, saturated, residual_suction, residual_water = control_points()
    row = numbers_after("", repr(analysed()).splitlines()[1])
    assert row[:4] == pytest.approx([air_entry, saturated, residual_water, residual_suction], rel=1e-3)


def test_the_plot_shades_the_area_and_marks_the_residual_point():
    ax = analysed().plot(axes())
    suction, _, top = shaded(ax)
    assert np.trapezoid(100 * top, np.log10(suction)) == pytest.approx(log_area(), rel=1e-4)
    assert line(ax, "residual point").ravel() == pytest.approx(control_points()[2:], rel=1e-6)


def test_the_second_tangent_can_be_placed():
    result = area.analyse(SUCTION, logistic(SUCTION, 0.4, 0, 20, 2), model="brutsaert", residual_tangent=1e5)
    assert result.points.residual_suction == pytest.approx(20 * np.e, rel=1e-5)


@pytest.mark.parametrize(("factor", "warns"), [(1.1, False), (0.9, True)])
def test_a_residual_point_beyond_the_data_is_extrapolated(factor, warns):
    suction = np.geomspace(0.1, factor * control_points()[2], 24)
    assert ("residual point is extrapolated" in " ".join(analysed(suction=suction).warnings)) == warns


def test_the_trend_is_the_parabola_through_the_areas(logistics):
    # Each area is 40*(log10(alpha) + 2 - log10(2)/2), and log10(alpha) is a parabola.
    series = area.series(logistics)
    expected = [40 * (3 - np.log10(2) / 2), 40 * 0.02, 40 * 1e-4]
    assert series.to_dict()["trend"] == pytest.approx(expected, rel=1e-4)
    assert numbers_after("area", repr(series)) == pytest.approx(expected, rel=1e-3)


def test_a_control_point_follows_the_better_least_squares_line():
    soils = {0: (0.2, 10), 10: (0.31, 20), 30: (0.38, 70), 60: (0.44, 300)}
    series = area.series({clay: (clay, analysed(*soil)) for clay, soil in soils.items()})
    areas = [log_area(*soil) for soil in soils.values()]
    peer = stats.linregress(np.log(areas), [saturated for saturated, _ in soils.values()])
    expected = {"intercept": peer.intercept, "slope": peer.slope, "logarithmic": True}
    assert series.to_dict()["control"]["saturated_water"] == pytest.approx(expected, rel=1e-5)


def test_an_untested_mixture_of_the_same_shape_is_predicted(logistics):
    record = area.series(logistics).predict(20).to_dict("cm")
    suction, water = np.array(record["curve"]["suction"]) * CM, np.array(record["curve"]["water"])
    wet = suction < control_points(alpha=alpha_at(20))[2]  # beyond, each curve is stretched to end at 1e6 kPa
    assert record["air_entry_value"] == pytest.approx(alpha_at(20) / np.e / CM, rel=1e-5)
    assert water[wet] == pytest.approx(logistic(suction[wet], 0.4, 0, alpha_at(20), 2), abs=1e-5)


def test_a_curve_is_stretched_to_the_predicted_steepness():
    soils = {0: (0.4, 10, 3), 20: (0.4, 30, 2), 60: (0.4, 200, 1.2)}
    prediction = area.series({clay: (clay, analysed(*soil)) for clay, soil in soils.items()}).predict(40)
    air_entry, residual_suction = prediction.points.air_entry_value, prediction.points.residual_suction
    # The one logistic curve with these control points.
    unit_entry, _, unit_residual, _ = control_points(n=1)
    n = np.log(unit_residual / unit_entry) / np.log(residual_suction / air_entry)
    suction = np.geomspace(0.01, residual_suction, 30)
    assert prediction.predict(suction) == pytest.approx(
        logistic(suction, 0.4, 0, air_entry * np.exp(2 / n), n), abs=1e-5
    )


def test_a_mixture_is_scored_by_a_trend_that_has_not_seen_it(logistics):
    suction = np.geomspace(0.1, 60, 24)
    odd = analysed(saturated=0.3, alpha=alpha_at(20), suction=suction)
    misfit = logistic(suction, 0.4 - 0.3, 0, alpha_at(20), 2)
    errors = area.series({**logistics, "odd": (20, odd)}).to_dict()["leave_one_out_rmse"]
    assert errors["odd"] == pytest.approx(np.sqrt(np.mean(misfit**2)), rel=1e-4)


def test_three_clay_contents_are_said_to_fix_the_trend(logistics):
    assert "fix the trend exactly" in area.series(logistics, leave_out=[10]).warnings[0]


def test_a_prediction_wetter_than_water_is_held_and_says_so():
    prediction = area.series({clay: (clay, analysed(0.3 + 0.01 * clay)) for clay in (0, 20, 40, 60)}).predict(80)
    assert prediction.points.saturated_water == 1
    assert "leave the physical range" in prediction.warnings[-1]


def test_clay_contents_can_be_given_as_options(run, tmp_path):
    clays, suction = np.repeat([0, 30, 60], 24), np.tile(SUCTION, 3)
    columns = [f"M{clay}" for clay in clays], suction, logistic(suction, 0.4, 0, alpha_at(clays), 2)
    path = write_csv(tmp_path / "mixtures.csv", "sample,suction (kPa),theta", *columns)
    options = "--model brutsaert --clay M0=0 --clay M30=30 --clay M60=60 --predict 20 --report-unit cm --json"
    *_, prediction = run("area", path, *options.split()).records
    assert prediction["air_entry_value"] == pytest.approx(alpha_at(20) / np.e / CM, rel=1e-5)


def test_a_series_shows_its_untested_clay_and_the_points_left_out_of_a_mixture(run, examples, tmp_path):
    report = tmp_path / "report.html"
    suction, water = (column[8] for column in airentry.read(examples / "mixtures.csv")["M15"])
    options = ("--predict", "22", "--omit", f"M15={suction:g},{water:g}", "--report", report)
    printed = run("area", examples / "mixtures.csv", *options).out
    [of_series] = [part for part in report.read_text("utf-8").split("<section") if "<h2>series</h2>" in part]
    assert any(line.startswith("predicted for 22% clay") for line in printed.splitlines())
    assert "22% clay, untested" in of_series
    assert f"Points left out: at {suction:.3g} kPa" in of_series
