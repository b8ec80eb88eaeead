"""Gravimetric readings as volumes. The examples are synthetic, and their true values are from mpmath."""

import numpy as np
import pytest

import airentry
from airentry import shrinkage

CURVE = shrinkage.Curve(a=0.27, b=0.1, c=10)
TRUE_AIR_ENTRY = {"gravimetric": 4.379299, "volumetric": 6.264827, "saturation": 328.1680}


@pytest.fixture(scope="module")
def slurry(examples):
    return airentry.read(examples / "slurry.csv")["slurry"]


@pytest.fixture
def converting(examples):
    return examples / "slurry.csv", "--gs", 2.7, "--shrinkage", examples / "shrinkage_test.csv"


def test_the_worked_conversion(soil):
    readings = [100], [soil.predict(100)]
    by_volume = shrinkage.convert(*readings, 2.7, CURVE, "volumetric")
    assert (by_volume.kind, *by_volume.water, *by_volume.void_ratio) == (
        "volumetric",
        *map(pytest.approx, (0.3075742, 0.4446371)),
    )
    assert shrinkage.convert(*readings, 2.7, CURVE).water == pytest.approx([0.9993162])


def test_the_shrinkage_curve_is_recovered():
    water = np.array([0.4, 0.3, 0.2, 0.15, 0.1, 0.05, 0, np.nan])
    found = shrinkage.fit(water, 0.405 * ((water / 0.15) ** 4 + 1) ** 0.25)
    assert (found.a, found.b, found.c) == pytest.approx((0.405, 0.15, 4), rel=1e-6)


def test_each_kind_has_its_own_tangent_value_and_saturation_is_air_entry(slurry, tmp_path):
    found = shrinkage.analyse(*slurry, 2.7, CURVE)
    for kind, true in TRUE_AIR_ENTRY.items():
        low, high = getattr(found, kind).air_entry_interval
        assert low < true < high < 2 * low
    assert found.air_entry_interval == pytest.approx(found.saturation.air_entry_interval)
    found.save(tmp_path / "soil.json")
    assert repr(airentry.load(tmp_path / "soil.json")) == repr(found)


def test_a_scattered_shrinkage_test_widens_the_interval(slurry):
    water = np.array([0.4, 0.3, 0.2, 0.12, 0.08, 0.04, 0])
    curve = shrinkage.fit(water, CURVE.void_ratio(water) * (1 + 0.03 * (-1) ** np.arange(7)))
    found = shrinkage.analyse(*slurry, 2.7, curve)
    (low, high), (own_low, own_high) = found.air_entry_interval, found.saturation.air_entry_interval
    assert low < 0.8 * own_low and high > 1.2 * own_high
    assert low < TRUE_AIR_ENTRY["saturation"] < high


def test_a_test_that_stops_short_of_the_shrinkage_limit_is_doubted(run, converting, tmp_path):
    (tmp_path / "short.csv").write_text("w;e\n45;1,216\n35;0,944\n25;0,676\n18;0,486\n")
    outcome = run("compare", *converting[:-1], tmp_path / "short.csv")
    assert "before the soil has stopped shrinking" in outcome.err
    assert "as percent" in outcome.err


def test_the_command_gives_all_three(run, converting):
    [record] = run("shrinkage", *converting, "--json").records
    for kind, true in TRUE_AIR_ENTRY.items():
        low, high = record.get(kind, record)["air_entry_interval"]
        assert low < true < high


def test_void_ratios_come_from_a_column_or_an_option(run, examples):
    """The clay's air entry is at 900 kPa. Taken as rigid, it seems to drain far earlier."""
    [record] = run("shrinkage", examples / "clay.csv", "--gs", 2.7, "--json").records
    assert record["air_entry_value"] == pytest.approx(900, rel=0.05)
    [rigid] = run("fit", examples / "clay.csv", "--gs", 2.7, "--void-ratio", 1.15, "--json").records
    assert (rigid["kind"], rigid["air_entry_value"] < 300) == ("saturation", True)


def test_the_converted_curve_goes_on_to_conductivity_and_export(run, converting, tmp_path):
    saved = tmp_path / "soil.json"
    [record] = run("conductivity", *converting, "--ks", 1e-9, "--save", saved, "--json").records
    assert record["kind"] == "volumetric"
    assert record["parameters"]["saturated"] == pytest.approx(0.45 * 2.7 / (1 + 0.45 * 2.7), abs=0.01)
    assert run("export", saved, "--to", "hydrus").status == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--gs", 2.7], "no column of void ratios"),
        (["--void-ratio", 1.2], "give --gs"),
        (["--gs", 2700, "--void-ratio", 1.2], "between 1 and 6"),
        (["--gs", 2.7, "--void-ratio", 0.4], "could not hold this water"),
        (["--gs", 2.7, "--void-ratio", 0], "above 0"),
        (["--gs", 2.7, "--void-ratio", 1.2, "--shrinkage", "x.csv"], "not both"),
        (["--gs", 2.7, "--shrinkage", "absent.csv"], "absent.csv"),
    ],
)
def test_a_conversion_that_cannot_be_made_is_refused(run, examples, options, words):
    outcome = run("compare", examples / "slurry.csv", *options)
    assert (outcome.status, words in outcome.err) == (2, True)


def test_a_volumetric_curve_is_not_converted(run, examples):
    outcome = run("fit", examples / "loam.csv", "--gs", 2.7, "--void-ratio", 1.2)
    assert (outcome.status, "only gravimetric" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("mass,volume\n1,2\n", "needs two columns"),
        ("w (%),void ratio\n40,1.1\n30,oops\n", "line 3: 'oops' is not a number"),
        ("w (%),void ratio\n40,1.1\n30,0.8\n", "4 or more"),
        ("w (g/g),void ratio\n40,1.1\n30,0.8\n20,0.6\n0,0.3\n", "cannot go with"),
    ],
)
def test_an_unusable_shrinkage_test_is_refused(run, converting, tmp_path, text, words):
    (tmp_path / "test.csv").write_text(text)
    outcome = run("shrinkage", *converting[:-1], tmp_path / "test.csv")
    assert (outcome.status, words in outcome.err) == (2, True)
