"""Which columns are water, and which rows are whose, in geotechnical and core laboratories' files. All is synthetic."""

import numpy as np
import pytest
from scipy import optimize

import airentry
from airentry._core import falling

from .tables import FINER, PSI, ROW, SLOPE, THETA, S, assert_curves, read, refusal, saturation, table, warned

NOT_WATER = [
    ("gross_g", 420 + 100 * THETA, "is a mass"),
    ("Wet soil + ring", 60 + 10 * THETA, "is a mass"),
    ("m1", 420 + 100 * THETA, "over 100"),
    ("#", ROW[::-1], "counts the rows"),
    ("S", ROW[::-1], "counts the rows"),
    ("Water", 420 + 100 * THETA, "over 100"),
    ("n", np.full(11, 0.45), "never changes"),
    ("dS/dlogP", SLOPE, "derivative"),
    ("f", SLOPE, "rises to a peak"),
    ("r", 14.56 / PSI, "size of a pore"),
    ("Cumulative intrusion (mL/g)", 0.2 * (1 - S), "intruded volume"),
    ("y", 0.2 * (1 - S), "rises with suction"),
]


@pytest.mark.parametrize(("header", "values", "reason"), NOT_WATER, ids=[case[0] for case in NOT_WATER])
def test_what_is_not_water(header, values, reason):
    dry_first = PSI[::-1], values[::-1]  # so that the row numbers fall with suction
    for options in ({}, {"water_unit": "percent"}):
        message = refusal(table(f"kPa,{header}", *dry_first), **options)
        assert (message.kind, message.remedy) == ("no_water_column", None)
        assert reason in message
    beside_samples = read(table(f"kPa,{header},oak,elm", *dry_first, THETA[::-1], FINER[::-1]))
    assert list(beside_samples) == ["oak", "elm"]


def test_a_header_does_not_make_a_rising_column_water():
    assert refusal(table("kPa,Water content", PSI, 1 - S)).kind == "water_rises"
    assert refusal(table("kPa,Water content", PSI, SLOPE)).kind == "water_rises"
    assert refusal(table("x,theta", PSI, 1 - S), unit="kPa").kind == "water_rises"
    assert refusal(table("kPa,y", PSI, 1 - S), water_column="y").kind == "water_rises"


@pytest.mark.parametrize(
    ("text", "kilopascals"),
    [
        (table("Pressure (psia),Sat.,Incremental,dS/dlogP", PSI, S, -np.diff(S, prepend=1), SLOPE), 6.894757),
        (table("'Pc','Sw'\n'bar','fraction'", PSI, S), 100),
        (table("Pc,Sw,State\nbar,fraction,checked", PSI, S, "checked"), 100),
        (table("Pc (kPa),Brine saturation (% pore volume)", PSI, 100 * S), 1),
        (table("Pc (kPa),Sw (v/v),SHg,Pore throat radius", PSI, S, 1 - S, 735 / PSI), 1),
    ],
    ids=lambda value: str(value)[:20],
)
def test_core_analysis(text, kilopascals):
    dataset = read(text)
    assert_curves(dataset, (kilopascals * PSI, S))
    assert dataset["data"].kind == "saturation"


def test_a_sample_may_be_called_pc_or_rh():
    assert list(read(table("suction,PC,RH,NT", PSI, THETA, FINER, THETA), unit="kPa")) == ["PC", "RH", "NT"]


@pytest.mark.parametrize(
    ("header", "options", "names"),
    [
        ("Saturation,Pressure A (kPa),Pressure B (kPa),Pressure C (kPa)", {}, "ABC"),
        ("Sw,Pc 1 (kPa),Pc 2 (kPa),Pc 3 (kPa)", {}, "123"),
        ("Sw,x,y,z", {"suction_column": [2, 3, "z"], "unit": "kPa"}, "xyz"),
    ],
)
def test_one_saturation_serves_several_pressures(header, options, names):
    dataset = read(table(header, S, PSI, 2 * PSI, 5 * PSI), **options)
    assert_curves(dataset, (PSI, S), (2 * PSI, S), (5 * PSI, S))
    assert list(dataset) == list(names)


def test_repeated_options_are_used_in_full_or_refused(run, tmp_path):
    file = tmp_path / "a.csv"
    file.write_text(table("top (kPa),bottom (kPa),a,b", PSI, 2 * PSI, THETA, FINER))
    both = ["--suction-column", 1, "--suction-column", 2]
    first, second = run("fit", file, "--json", *both, "--water-column", "a").records
    assert second["air_entry_value"] == pytest.approx(2 * first["air_entry_value"])
    in_order = airentry.read(file, suction_column=[2, 1], water_column=["a", "b"])
    assert_curves(in_order, (2 * PSI, THETA), (PSI, FINER))
    for arguments, words in (
        (["fit", file, *both], "which of"),
        (["fit", file, "--unit", "cm", "--unit", "kPa"], "takes one value"),
        (["fit", file, "--fix", "n=2", "--fix", "n=3"], "two different values"),
        (["area", file, "--clay", "a=2", "--clay", "a=3"], "two different values"),
        (["export", file, "--out", "a", "--out", "b"], "takes one value"),
        (["app", "--port", "1", "--port", "2"], "takes one value"),
    ):
        outcome = run(*arguments)
        assert (outcome.status, words in outcome.err) == (2, True), outcome.err


def test_a_side_table_of_suctions_is_passed_over():
    limits = ["field capacity", "wilting point", *[""] * 9], [33, 1500, *[np.nan] * 9]
    assert_curves(read(table("Suction (kPa),theta,,Limit,Suction (kPa)", PSI, THETA, "", *limits)), (PSI, THETA))
    message = refusal(table("Suction (kPa),theta,Suction (kPa)", PSI, THETA, 2 * PSI))
    assert "column 1 ('Suction (kPa)'), column 3 ('Suction (kPa)')" in message


@pytest.mark.parametrize("company", ["Void ratio", "e", "Dry density (Mg/m3)", "Specific gravity", "Gs", "ρd"])
def test_water_content_in_a_geotechnical_sheet_is_gravimetric(company):
    beside = table(f"Suction (kPa),Water content (%),{company}", PSI, 100 * THETA, 1.2)
    above = f"{company},1.2\n" + table("Suction (kPa),Water content (%)", PSI, 100 * THETA)
    for dataset in (read(beside), read(above)):
        assert_curves(dataset, (PSI, THETA))
        assert dataset["data"].kind == "gravimetric"
        assert f"assumed, beside '{company}'" in dataset.notes[0]
    assert read(beside, kind="volumetric")["data"].kind == "volumetric"
    assert read(beside.replace("Water", "Volumetric water"))["data"].kind == "volumetric"


def test_a_bulk_density_says_nothing_of_the_kind():
    assert read(table("kPa,Water content (%),Dry bulk density", PSI, 100 * THETA, 1.2))["data"].kind is None


OWN, K = (np.where(ROW <= 7, column, np.nan) for column in (FINER, S**3))


@pytest.mark.parametrize("options", [{}, {"water_column": 2}])
@pytest.mark.parametrize(
    "text",
    [
        table("kPa,theta,theta_k,K (m/s),,theta,K model (m/s)", PSI, THETA, OWN, K, "", THETA[::-1], S[::-1]),
        table("kPa,theta,K (m/s),Water content for K", PSI, THETA, K, OWN),
    ],
    ids=["before", "after"],
)
def test_conductivity_with_its_own_water_content(text, options):
    dataset = read(text, **options)
    assert_curves(dataset, (PSI, THETA))
    measured = dataset["data"].conductivity
    assert measured.suction is None
    np.testing.assert_allclose([measured.water, measured.k], [OWN[:7], K[:7]])


@pytest.mark.parametrize(
    "text",
    [
        table("", ["Pressure plate", *ROW[1:]], PSI, THETA),
        table("", ["Suction table", *[""] * 10], PSI, THETA, delimiter="\t"),
        table("no,kPa,theta", [*ROW[:6], "Pressure plate", *ROW[7:]], PSI, THETA),
        "CURVE = " + table("", PSI, THETA, "! remark"),
        "CURVE = " + table("", PSI, THETA, delimiter="  "),
        "SWCC," + table("", PSI, THETA),
        table("", PSI, THETA).translate({ord(sign): ord(sign) + 0xFEE0 for sign in "0123456789."}),
        table("kPa,theta", PSI, THETA).translate({ord(sign): ord(sign) + 0xFEE0 for sign in "0123456789.,"}),
    ],
    ids=lambda text: text[:12],
)
def test_a_row_with_a_label_or_a_key_is_data(text):
    assert_curves(read(text, unit="kPa"), (PSI, THETA))


def test_a_key_with_other_numbers_is_no_point():
    assert_curves(read("SIZE = 1100, 2\n" + table("", PSI, THETA), unit="kPa"), (PSI, THETA))


@pytest.mark.parametrize(
    ("header", "first", "between", "second", "names"),
    [
        ("sample,", ["# 1", *[""] * 10], "", ["# 2", *[""] * 10], ["# 1", "# 2"]),
        ("sample,", "# elm", "", "# oak", ["# elm", "# oak"]),
        ("sample,", "elm", ",NA,NA\n", "oak", ["elm", "oak"]),
        ("note,sample,", "ok,elm", "ok,,NA,NA\n", "ok,oak", ["elm", "oak"]),
        ("sample,", "elm", "# elm,5,0.9\n", "oak", ["elm", "oak"]),
        ("remark,", "ok", "ok,,\n", "ok", ["data 1", "data 2"]),
        ("remark,", "ok", "ok,NA,NA\n", "ok", ["data 1", "data 2"]),
        (",", "", "\n", "", ["data 1", "data 2"]),
        (",", "", ",NA,NA\n", "", ["data 1", "data 2"]),
    ],
    ids=lambda value: str(value)[:8],
)
def test_two_samples_one_under_the_other(header, first, between, second, names):
    dataset = read(table(f"{header}kPa,theta", first, PSI, THETA) + between + table("", second, PSI, FINER))
    assert_curves(dataset, (PSI, THETA), (PSI, FINER))
    assert list(dataset) == names


@pytest.mark.parametrize("second", [PSI[6:], PSI[::-1]], ids=["another instrument", "a wetting branch"])
def test_an_empty_row_within_one_sample(second):
    first = PSI[:8] if len(second) < len(PSI) else PSI
    text = table("kPa,Sr", first, saturation(first)) + "\n" + table("", second, 0.98 * saturation(second))
    assert len(read(text)) == 1


def test_a_slip_in_a_name_is_told_and_one_in_a_branch_is_harmless():
    assert warned(read(table("sample,kPa,theta", ["Elm", *["elm"] * 10], PSI, THETA))) == ["names_nearly_alike"]
    assert list(read(table("branch,kPa,theta", ["Drying.", *["drying"] * 10], PSI, THETA))) == ["data/drying"]


def test_pooling_across_an_empty_row_can_be_asked_for():
    assert len(read(table("kPa,theta", PSI, THETA) + "\n" + table("", PSI, FINER), sample_column=[])) == 1


DENSE = np.append(np.geomspace(0.3, 80, 22), 400)


@pytest.mark.parametrize(
    ("appended", "offset", "is_loop"),
    [
        ([32000, 50000, 14000, 4000, 1500], 0, False),
        ([47000, 15000, 4500, 1100, 310], -0.02, False),
        ([1500, 500, 100, 33, 10], 0, False),
        ([1500, 500, 100, 33, 10], -0.05, True),
        ([100, 33, 10, 3, 0.3], 0, True),
    ],
)
def test_a_second_instrument_is_no_wetting_branch(appended, offset, is_loop):
    suction = np.append(DENSE, appended)
    water = 0.08 + 0.37 * saturation(suction) + offset * (np.arange(len(suction)) >= len(DENSE))
    assert ("loop_pooled" in warned(read(table("kPa,theta", suction, water)))) == is_loop


def test_readings_that_no_falling_curve_follows_are_never_good():
    suction = np.repeat(PSI, 40)
    scatter = np.random.default_rng(0).normal(0, 1, len(suction))
    close, loose = (airentry.fit(suction, 0.3 + np.repeat(THETA, 40) + size * scatter) for size in (0.02, 0.1))
    assert loose.air_entry_interval[1] < 4 * loose.air_entry_interval[0]  # which by itself is fair or good
    assert (close.support, loose.support) == ("good", "weak")
    assert "not_a_curve" in [warning.kind for warning in loose.warnings]


def test_one_slip_of_the_pen_leaves_a_curve():
    slipped = np.where(ROW == 9, 0.9, THETA)
    assert falling.share_explained(PSI, slipped) < falling.FOLLOWED
    assert falling.is_followed(PSI, slipped)


def test_the_best_falling_curve_is_scipys():
    water = THETA + np.random.default_rng(1).normal(0, 0.1, len(PSI))
    misfit = water - optimize.isotonic_regression(water, increasing=False).x
    assert falling.share_explained(PSI[::-1], water[::-1]) == pytest.approx(1 - np.mean(misfit**2) / water.var())
