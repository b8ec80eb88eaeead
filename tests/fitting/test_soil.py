"""What `compare` says of the soil itself, as users get it. All curves are synthetic, with a known air-entry value."""

import json

import numpy as np
import pytest

import airentry

from ..support.outputs import axes, line, write_csv

CM = 0.0980665
TWELVE = np.array([0.1, 0.5, 1, 2, 3, 6, 10, 20, 33, 60, 100, 1500.0])
TRUE_ENTRY = 10 * np.exp(-2 / 1.5)  # of a logistic curve, by its tangent at the middle


def soil(suction):
    return 0.08 + 0.34 / (1 + (np.asarray(suction) / 10) ** 1.5)


def two_steps(first_share):
    """Logistic steps, whose own tangents meet the level before them at 0.5/e and 200/e kPa."""
    suction = np.geomspace(0.02, 1e4, 40)
    full = first_share / (1 + (suction / 0.5) ** 2) + (1 - first_share) / (1 + (suction / 200) ** 2)
    return suction, 0.03 + 0.42 * full


def kinds(messages):
    return [message.kind for message in messages]


def holds(interval, value):
    return interval[0] < value < interval[1]


@pytest.fixture(scope="module")
def comparison():
    return airentry.compare(TWELVE, soil(TWELVE))


def test_the_curve_and_its_band_hold_the_soil_between_the_readings(comparison):
    between = np.array([1.5, 8, 15, 45, 300])
    low, high = comparison.confidence_band(between / CM, unit="cm")
    assert holds(comparison.air_entry_interval, TRUE_ENTRY)
    assert comparison.predict(between / CM, unit="cm") == pytest.approx(soil(between), abs=0.004)
    assert np.all((low < soil(between)) & (soil(between) < high) & (high - low < 0.03))
    assert (comparison.warnings, comparison.decisive, len(comparison.steps)) == ([], (), 1)
    assert np.shape(comparison.predict(33)) == ()


def test_three_points_get_an_answer_though_no_model_can_be_fitted(run, tmp_path):
    suction = [1, 10, 1500]
    path = write_csv(tmp_path / "three.csv", "suction (kPa),theta", suction, soil(suction))
    files = [
        part
        for option in ("save.json", "report.html", "out.xlsx", "plot.png")
        for part in (f"--{option.split('.')[0]}", tmp_path / option)
    ]
    outcome = run("compare", path, "--json", *files)
    first = outcome.records[0]
    assert (outcome.status, first["model"]) == (0, None)
    assert holds(first["weighted_air_entry_interval"], TRUE_ENTRY)
    loaded = airentry.load(tmp_path / "save.json")["three"]
    assert (loaded.results, loaded.sample, loaded.air_entry_value) == ([], "three", first["weighted_air_entry_value"])


def test_two_points_do_not():
    with pytest.raises(airentry.FitError, match="too few points"):
        airentry.compare([1, 100], [0.4, 0.1])


def test_a_value_below_the_readings_is_extrapolated_and_set_by_the_prior():
    suction = [33, 100, 500, 1500]
    comparison = airentry.compare(suction, 0.25 * (np.array(suction) / 33) ** -0.25)
    assert {"extrapolated_below", "set_by_prior"} <= set(kinds(comparison.warnings))
    assert comparison.support in ("weak", "none")
    assert comparison.next_suction < 33


def test_a_stray_reading_is_named_where_the_caller_put_it_and_marked(comparison):
    order = [4, 11, 0, 7, 2, 9, 5, 1, 10, 3, 8, 6]
    suction, water = np.append(np.nan, TWELVE[order]), np.append(0.3, soil(TWELVE[order]))
    water[7] -= 0.06  # at 6 kPa
    astray = airentry.compare(suction, water)
    assert astray.decisive == (7,)
    assert kinds(astray.warnings) == ["points_left_out", "decisive_readings"]
    assert astray.air_entry_value == pytest.approx(comparison.air_entry_value, rel=0.1)
    assert line(astray.plot(axes()), "decisive").ravel() == pytest.approx([6, water[7]])


@pytest.mark.parametrize(
    ("first_share", "entries", "step", "remark"),
    [
        (0.3, [0.5 / np.e, 200 / np.e], 0, "several_steps"),
        # The main step's tangent has the slope 0.93/2, and runs up past the faint step to the saturated level.
        (0.07, [0.5 / np.e, 200 * np.exp(-1 - 0.07 / 0.465)], 1, "faint_first_step"),
    ],
)
def test_every_step_is_listed_and_a_faint_first_one_is_passed_over(first_share, entries, step, remark):
    comparison = airentry.compare(*two_steps(first_share))
    assert all(holds(own.interval, entry) for own, entry in zip(comparison.steps, entries, strict=True))
    assert comparison.air_entry_value == pytest.approx(entries[step], rel=0.1)
    assert comparison.air_entry_value == comparison.steps[step].value
    assert kinds(comparison.remarks) == [remark]


def test_the_plot_has_the_band_the_tangent_and_the_distribution(comparison):
    ax = comparison.plot(axes(), unit="cm")
    band, density = (area.get_paths()[0].vertices for area in ax.collections)
    heads, water = line(ax, "tangent construction")
    assert np.abs(band[:, 1] - soil(band[:, 0] * CM)).max() < 0.03
    assert density[density[:, 1].argmax(), 0] * CM == pytest.approx(TRUE_ENTRY, rel=0.15)
    assert (heads[1] * CM, water[1]) == pytest.approx((comparison.air_entry_value, 0.42), rel=0.01)
    slope = np.diff(water[-2:]) / np.diff(np.log(heads[-2:]))
    assert slope == pytest.approx(-0.34 * 1.5 / 4, rel=0.1)


def test_the_unit_the_order_and_the_batch_change_no_number(comparison):
    again = airentry.compare(TWELVE[::-1] / CM, soil(TWELVE)[::-1], unit="cm")
    among = airentry.compare_many({"other": two_steps(0.3), "this": (TWELVE, soil(TWELVE))})["this"]
    for other in (again, among):
        assert other.air_entry_interval == comparison.air_entry_interval
        assert np.array_equal(other.predict([5, 50]), comparison.predict([5, 50]))


def test_a_held_level_and_a_named_model_are_obeyed(examples):
    suction = TWELVE[4:]
    held = airentry.compare(suction, soil(suction), fixed={"saturated": 0.42})
    assert held.confidence_band(0) == pytest.approx((0.42, 0.42))
    # An exponential has one shape, whose tangent meets the level at exp(1 - e) times its scale.
    confined = airentry.compare(suction, 0.1 + 0.3 * np.exp(-suction / 20), ["mckee_bumb_exponential"])
    own = airentry.compare(suction, 0.1 + 0.3 * np.exp(-suction / 20), [examples / "my_specs" / "weibull.yaml"])
    assert holds(confined.air_entry_interval, 20 * np.exp(1 - np.e))
    assert holds(own.air_entry_interval, 20 * np.exp(1 - np.e))
    assert np.divide(*confined.air_entry_interval) > np.divide(*own.air_entry_interval)


def test_an_error_in_suction_widens_the_interval(comparison, run, tmp_path):
    path = write_csv(tmp_path / "paper.csv", "suction (kPa),theta", TWELVE, soil(TWELVE))
    low, high = run("compare", path, "--suction-error", "0.25", "--json").records[0]["weighted_air_entry_interval"]
    assert high / low > 1.2 * comparison.air_entry_interval[1] / comparison.air_entry_interval[0]


@pytest.mark.parametrize("error", [25, -0.1, np.nan, "0.25"])
@pytest.mark.parametrize("function", [airentry.fit, airentry.compare])
def test_an_unusable_error_in_suction_is_refused(function, error):
    with pytest.raises(airentry.InputError, match=r"such as 0\.25 for 25%"):
        function(TWELVE, soil(TWELVE), suction_error=error)


def test_a_saved_comparison_owes_nothing_to_the_method(comparison, tmp_path, monkeypatch):
    comparison.save(path := tmp_path / "soil.json")
    monkeypatch.setattr("airentry._retention.soil.infer", None)
    loaded = airentry.load(path)
    assert (loaded, loaded.steps) == (comparison, comparison.steps)
    assert np.array_equal(loaded.confidence_band([5, 50]), comparison.confidence_band([5, 50]))

    document = json.loads(path.read_text())
    assert document["version"] == 3
    document["results"][0]["air_entry_value"] *= 1.01
    path.write_text(json.dumps(document))
    with pytest.raises(airentry.InputError, match="was changed"):
        airentry.load(path)


@pytest.mark.parametrize(("command", "kind"), [("fit", "soil_differs"), ("compare", "fit_differs")])
def test_for_one_sample_the_commands_say_where_they_differ(run, tmp_path, command, kind):
    """One smooth curve through two steps enters far from where the first step does."""
    path = write_csv(tmp_path / "two.csv", "suction (kPa),theta", *two_steps(0.25))
    outcome = run(command, path, "--json")
    [message] = [own for own in outcome.records[0]["messages"] if own["kind"] == kind]
    assert message["values"]["why"]["kind"] == "because_steps"
    assert "quote" in outcome.err
    if command == "fit":
        assert message["values"]["value"] == airentry.compare(*two_steps(0.25)).air_entry_value


def test_multimodal_says_so_too_and_agreement_is_silent(run, examples, tmp_path):
    faint = write_csv(tmp_path / "faint.csv", "suction (kPa),theta", *two_steps(0.07))
    assert "the value to quote" in run("multimodal", faint, "--modes", "2", "--threshold", "0.03").err
    assert not any("quote" in run(command, examples / "loam.csv").err for command in ("fit", "compare"))
