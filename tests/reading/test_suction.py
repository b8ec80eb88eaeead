"""Suction as it was measured. All tables are synthetic, and the expected values were worked out by hand."""

import numpy as np
import pytest

import airentry

from .tables import PSI, ROW, THETA, S, assert_curves, read, refusal, table, warned

HUMIDITY = np.array([99.5, 99, 98, 97, 94.6, 90, 85, 75, 59, 43, 11])
KELVIN = -8.314462618 * 293.15 * 998.2 / 0.018015 * np.log(HUMIDITY / 100) / 1000
PAPER = np.array([128, 104, 82, 60, 51, 43, 39, 34, 30, 25, 21.0])
ASTM = 10 ** np.where(PAPER < 45.3, 5.327 - 0.0779 * PAPER, 2.412 - 0.0135 * PAPER)


@pytest.mark.parametrize(
    ("kilopascals", "headers"),
    [
        (0.04788026, ["Suction (psf)", "suction lb/ft²"]),
        (2.989067, ["Suction (ft of water)", "head_ft", "Head (feet H2O)"]),
        (0.2490889, ["Head (in)", "Suction (in H2O)"]),
        (98.0665, ["Suction (kg/cm²)", "Suction kgf/cm2"]),
        (0.1333224, ["Suction (mm Hg)", "Tension (mmHg)"]),
        (3.386389, ["Vacuum (inHg)", "Vacuum (in. Hg)", "Suction (inches of mercury)"]),
        (6.894757, ["Pressure (psia)", "Pc psi", "Pc_psig"]),
    ],
)
def test_units(kilopascals, headers):
    for header in headers:
        dataset = read(table(f"{header},theta", PSI, THETA))
        assert_curves(dataset, (kilopascals * PSI, THETA))
        assert not dataset.warnings


def test_a_logarithm_is_of_its_own_unit():
    assert_curves(read(table("log10 suction (kPa),theta", np.log10(PSI), THETA)), (PSI, THETA))
    assert_curves(read(table("ln h (hPa),theta", np.log(10 * PSI), THETA)), (PSI, THETA))
    assert refusal(table("log suction (kPa),theta", PSI, THETA)).kind == "too_large_for_logarithm"


def test_an_unknown_unit_gets_no_example_to_copy():
    message = refusal(table("Suction (fathoms),theta", PSI, THETA))
    assert message.kind == "suction_unit_unknown"
    assert "kPa" not in message.remedy


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table("Relative humidity (%),Temperature (°C),theta", HUMIDITY, 20, THETA), {}),
        (table("RH (%),T (K),theta", HUMIDITY, 293.15, THETA), {"unit": "kPa"}),
        (table("Temp (°F),Humidity (%),theta", 68, HUMIDITY, THETA), {}),
        (table("Water activity,T,theta", HUMIDITY / 100, np.where(ROW == 1, 20, np.nan), THETA), {}),
        (table("RH at 20 °C (%),theta", HUMIDITY, THETA), {}),
        ("Temperature (°C),20\n" + table("aw,theta", HUMIDITY / 100, THETA), {}),
        (table("Umidade relativa (%),Umidade", HUMIDITY, THETA), {"temperature": 20}),
        (table("", HUMIDITY, THETA), {"suction_from": "humidity", "temperature": 20}),
    ],
    ids=lambda value: str(value)[:20],
)
def test_humidity(text, options):
    dataset = read(text, **options)
    assert_curves(dataset, (KELVIN, THETA), rtol=2e-5)
    assert dataset["data"].suction[7] == pytest.approx(38852.61, rel=2e-5)
    assert "by Kelvin's law" in dataset.notes[0]


def test_each_row_has_its_own_temperature():
    dataset = read(table("RH (%),Temp,theta", HUMIDITY, np.where(ROW > 5, 40, 20), THETA))
    warmer = 313.15 * 992.2 / (293.15 * 998.2)
    assert_curves(dataset, (np.where(ROW > 5, warmer, 1) * KELVIN, THETA), rtol=3e-5)


def test_humidity_that_gives_no_suction():
    text = table("RH (%),theta", HUMIDITY, THETA)
    assert refusal(text).kind == "temperature_needed"
    assert refusal(text, temperature=293).kind == "unusable_temperature"
    assert refusal(text.replace("99.5", "100.5"), temperature=20).kind == "impossible_humidity"
    assert refusal(table("RH (%),Temp (°C),theta", HUMIDITY, 293, THETA)).kind == "impossible_temperature"
    dataset = read(text + "0,0\n", temperature=20)
    assert (warned(dataset), len(dataset["data"].water)) == (["humidity_of_zero"], 11)


@pytest.mark.parametrize(
    ("header", "scale", "warnings"),
    [
        ("Whatman No. 42 filter paper water content (%)", 1, []),
        ("Filter paper water content (g/g)", 0.01, ["filter_paper_assumed"]),
        ("w_fp", 1, ["filter_paper_assumed"]),
    ],
)
def test_filter_paper(header, scale, warnings):
    dataset = read(table(f"{header},Soil water content", scale * PAPER, THETA))
    assert_curves(dataset, (ASTM, THETA))
    assert dataset["data"].suction[[3, 8]] == pytest.approx([39.99447, 977.2372])
    assert (warned(dataset), dataset["data"].suction_error) == (warnings, 0.25)
    assert "ASTM D5298" in dataset.notes[0]


@pytest.mark.parametrize("paper", ["Schleicher & Schuell 589 paper", "Whatman No. 1"])
def test_another_paper_is_refused(paper):
    assert refusal(table(f"{paper} water content (%),theta", PAPER, THETA)).kind == "other_filter_paper"


def test_the_laboratorys_own_suction_comes_first():
    for header, reading in (("RH (%)", HUMIDITY), ("Filter paper water content (%)", PAPER)):
        dataset = read(table(f"{header},kPa,water content", reading, PSI, THETA))
        assert_curves(dataset, (PSI, THETA))
        assert dataset["data"].suction_error == 0


def test_filter_paper_sets_the_error_of_its_own_sample_only(run, tmp_path):
    water = THETA + 0.004 * np.sin(3 * ROW)
    (tmp_path / "paper.csv").write_text(table("Whatman 42 (%),theta", PAPER, water))
    (tmp_path / "plate.csv").write_text(table("kPa,theta", ASTM, water))
    plain, allowing = (airentry.fit(ASTM, water, suction_error=error).air_entry_value for error in (0, 0.25))
    assert plain != pytest.approx(allowing, rel=1e-3)

    def values(*options):
        return [one["air_entry_value"] for one in run("fit", tmp_path / "*.csv", "--json", *options).records]

    assert values() == pytest.approx([allowing, plain], rel=1e-5)
    assert values("--suction-error", "0") == pytest.approx([plain, plain], rel=1e-5)
    [comparison] = airentry.compare_many(airentry.read(tmp_path / "paper.csv"), ["kosugi"]).values()
    assert "suction_error_allowed_for" in [remark.kind for remark in comparison.remarks]


@pytest.mark.parametrize(("first_total", "warnings"), [(7, ["total_among_matric"]), (11, [])])
def test_total_among_matric_suctions(first_total, warnings):
    is_total = first_total <= ROW
    matric, total = np.where(is_total, np.nan, PSI), np.where(is_total, PSI, np.nan)
    for text in (
        table("Matric potential (kPa),Total suction (MPa),theta", -matric, total / 1000, THETA),
        table("kPa,theta,Instrument", PSI, THETA, np.where(is_total, "WP4C", "HYPROP").tolist()),
        table("kPa,theta,Paper", PSI, THETA, np.where(is_total, "non-contact", "contact").tolist()),
    ):
        dataset = read(text)
        assert_curves(dataset, (PSI, THETA))
        assert warned(dataset) == warnings


def test_humidity_continues_a_column_of_suction():
    is_dry = ROW > 7
    columns = np.where(is_dry, np.nan, PSI), np.where(is_dry, HUMIDITY, np.nan), THETA
    dataset = read(table("Suction (kPa),RH (%),theta", *columns), temperature=20)
    assert_curves(dataset, (np.where(is_dry, KELVIN, PSI), THETA), rtol=2e-5)


def test_air_and_water_pressures_are_not_offered_as_suctions():
    text = table("Air pressure (kPa),Water pressure (kPa),theta", PSI + 50, 50, THETA)
    assert refusal(text).kind == "suction_is_difference"


@pytest.mark.parametrize("header", ["Mercury saturation", "SHg", "Cum. Hg (fraction)"])
def test_mercury_intrusion(header):
    text = table(f"Pressure (kPa),{header}", PSI, 1 - S)
    assert "non_wetting=True" in refusal(text).remedy
    unscaled = read(text, non_wetting=True)
    assert_curves(unscaled, (PSI, S))
    assert (unscaled["data"].kind, warned(unscaled)) == ("saturation", ["mercury_not_scaled"])
    scaled = read(text, non_wetting=True, fluid_tension=485, fluid_angle=140)
    assert_curves(scaled, (0.1959457 * PSI, S))  # 72.8 / (485 cos 40°)
    assert not scaled.warnings


@pytest.mark.parametrize(
    ("header", "water", "options", "kind"),
    [
        ("Sw", S, {"fluid_tension": 485}, "half_of_scaling"),
        ("Sw", S, {"fluid_tension": 30, "fluid_angle": 90}, "unusable_scaling"),
        ("Sw", S, {"non_wetting": True}, "non_wetting_falls"),
        ("theta", 1 - S, {"non_wetting": True}, "non_wetting_needs_saturation"),
    ],
)
def test_other_fluids_are_not_misapplied(header, water, options, kind):
    assert refusal(table(f"kPa,{header}", PSI, water), **options).kind == kind
