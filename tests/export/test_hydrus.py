"""The files for HYDRUS-1D, read back as its manual says, against the soils that they were made from."""

from functools import cache

import numpy as np
import pytest
from scipy import special

import airentry
from airentry import hysteresis
from airentry.conductivity import analyse

from .soils import (
    CM,
    IN_CM_PER_DAY,
    K_S,
    KPA_PER,
    LOAM,
    RESIDUAL,
    SATURATED,
    SOILS,
    SUCTION,
    fitted,
    van_genuchten,
    with_n,
)

HEADS = np.geomspace(1, 15000, 20001)  # cm
NUMBERS = {"van_genuchten_mualem": 0, "brooks_corey": 2, "campbell": 2, "van_genuchten_air_entry": 3}
NUMBERS |= {"kosugi": 4, "durner": 5}
UNITS = [  # the options, the length and the time that they mean, and 3e-6 m/s in those
    ({}, "cm", "d", IN_CM_PER_DAY),
    ({"unit": "m", "time_unit": "h"}, "m", "h", 0.0108),
    ({"k_unit": "mm/min"}, "mm", "min", 0.18),
]


def hydrus(number, h, thr, ths, alpha, n, ks, tortuosity, w2=0, alpha2=1, n2=2, *, two_cm=2):
    if number == 2:
        saturation = np.maximum(alpha * h, 1) ** -n
        bundle = saturation ** (1 + 1 / n)
    elif number == 4:
        saturation, bundle = (special.ndtr(-np.log(h / alpha) / n - shift) for shift in (0, n))
    elif number == 3:
        at_entry = np.array(van_genuchten(two_cm, alpha, n))[:, None]
        saturation, bundle = van_genuchten(np.maximum(h, two_cm), alpha, n) / at_entry
    else:
        first, second = van_genuchten(h, alpha, n), van_genuchten(h, alpha2, n2)
        saturation = (1 - w2) * first[0] + w2 * second[0]
        bundle = ((1 - w2) * alpha * first[1] + w2 * alpha2 * second[1]) / ((1 - w2) * alpha + w2 * alpha2)
    return thr + (ths - thr) * saturation, ks * saturation**tortuosity * bundle**2


def rows_in(text):
    return [[float(number) for number in line.split()] for line in text.partition("thr")[2].splitlines()[1:]]


def tables_in(text):
    """The columns theta, h, K and C of each material of a Mater.in, in single precision."""
    _, has_capacity, *lines = text.splitlines()
    assert has_capacity == "1"
    while lines:
        end = 3 + int(lines[1])
        yield np.loadtxt(lines[3:end], dtype=np.float32).T
        lines = lines[end:]


def interpolation_errors(table, water, k):
    """At each of HEADS, given the true values there."""
    theta, head, tabled_k, _ = table
    return abs(np.interp(HEADS, -head, theta) - water), abs(np.interp(HEADS, -head, tabled_k) / k - 1)


@pytest.mark.parametrize(("options", "length", "time", "k_s"), UNITS)
@pytest.mark.parametrize("soil", SOILS.values(), ids=SOILS)
def test_a_row_gives_the_same_curves(export, soil, options, length, time, k_s):
    written = export(fitted(soil), "hydrus", **options)
    assert written.notes == {"hydrus_settings": {"number": NUMBERS[soil.model], "length": length, "time": time}}
    [row] = rows_in(written.text)
    water, k = hydrus(NUMBERS[soil.model], SUCTION / KPA_PER[length], *row, two_cm=2 * CM / KPA_PER[length])
    assert water == pytest.approx(soil.water(SUCTION), rel=1e-6)
    assert k == pytest.approx(k_s * soil.relative_k(SUCTION), rel=1e-5, abs=0)


@pytest.mark.parametrize("soil", SOILS.values(), ids=SOILS)
def test_a_porosity_turns_the_levels_of_a_row_into_volumes(export, soil):
    [row] = rows_in(export(fitted(soil, "saturation"), "hydrus", porosity=0.4).text)
    assert row[:2] == pytest.approx([0.8 * soil.residual, 0.8 * SATURATED])
    assert row[2:] == pytest.approx(rows_in(export(fitted(soil), "hydrus").text)[0][2:])


def test_each_sample_is_a_row_in_order(export):
    written = export({"clay": fitted(with_n(1.2)), "loam": fitted(LOAM)}, "hydrus")
    assert written.text.split()[:6] == ["thr", "ths", "Alfa", "n", "Ks", "l"]
    assert rows_in(written.text) == [
        pytest.approx([RESIDUAL, SATURATED, alpha * CM, n, IN_CM_PER_DAY, 0.5]) for alpha, n in ((0.3, 1.2), (0.2, 1.6))
    ]
    assert written.notes["order_of_materials"] == {"count": 2, "samples": ["clay", "loam"]}


@pytest.mark.parametrize("soil", [*SOILS.values(), with_n(1.1), with_n(4)], ids=[*SOILS, "clay", "sand"])
def test_a_table_is_within_its_tolerances_and_says_how_far(export, soil):
    written = export(fitted(soil), "hydrus-table")
    [table] = tables_in(written.text)
    _, head, k, capacity = table
    assert 90 <= len(head) <= 100 and (np.diff(head) < 0).all() and (capacity > 0).all() and (k > 0).all()
    assert [head[0], head[-1]] == pytest.approx([-0.001, -6e6])

    errors = interpolation_errors(table, soil.water(HEADS * CM), IN_CM_PER_DAY * soil.relative_k(HEADS * CM))
    in_water, in_k = map(np.max, errors)
    assert in_water < 0.001 and in_k < 0.1
    said = written.notes["hydrus_table_accuracy"]
    assert (said["rows"], said["water"], said["k_percent"]) == (
        len(head),
        pytest.approx(in_water, rel=0.1),
        pytest.approx(100 * in_k, rel=0.1),
    )


def test_a_table_takes_a_curve_without_a_closed_conductivity(export):
    result = analyse(SUCTION, with_n(2).water(SUCTION), model="fredlund_xing_corrected", ks=1e-5)
    [table] = tables_in(export(result, "hydrus-table").text)
    in_water, in_k = interpolation_errors(table, result.predict(HEADS, "cm"), result.conductivity(HEADS, "cm", "cm/d"))
    assert in_water.max() < 0.001 and in_k.max() < 0.1 and (table[2:] > 0).all()


def test_a_gentle_curve_is_followed_outside_the_field_range_too(export):
    """With rows to spare, the tolerances there are three times as wide."""
    soil = with_n(1.3, tortuosity=-4)
    [(water, head, k, _)] = tables_in(export(fitted(soil), "hydrus-table").text)
    heads = np.geomspace(0.001, 6e6, 2000)
    assert np.interp(heads, -head, water) == pytest.approx(soil.water(heads * CM), abs=0.0031)
    assert np.interp(heads, -head, k) == pytest.approx(IN_CM_PER_DAY * soil.relative_k(heads * CM), rel=0.31, abs=0)


@pytest.mark.parametrize(("options", "length", "time", "k_s"), UNITS)
def test_the_columns_of_a_table_with_a_porosity(export, options, length, time, k_s):
    written = export(fitted(LOAM, "saturation"), "hydrus-table", porosity=0.4, **options)
    [(water, head, k, capacity)] = tables_in(written.text)
    psi = -KPA_PER[length] * head.astype(float)
    assert written.text.splitlines()[0].endswith(f"in {length} and {time}")
    assert water == pytest.approx(0.8 * LOAM.water(psi), rel=1e-6)
    assert k == pytest.approx(k_s * LOAM.relative_k(psi), rel=1e-5, abs=0)
    assert capacity == pytest.approx(0.8 * LOAM.capacity(psi) * KPA_PER[length], rel=1e-3, abs=0)
    levels = {"residual": 0.8 * LOAM.water(6e6 * CM), "saturated": 0.8 * SATURATED}
    assert written.notes["hydrus_table_settings"] == pytest.approx({"place": "soil", "ks": k_s, **levels})


def test_each_sample_is_a_table_under_a_name_that_fits_one_line(export):
    soils = {"Lö\nss": SOILS["kosugi"], "loam": LOAM}
    text = export({name: fitted(soil) for name, soil in soils.items()}, "hydrus-table").text
    assert text.isascii()
    for soil, (water, head, _, _) in zip(soils.values(), tables_in(text), strict=True):
        assert water == pytest.approx(soil.water(-head * CM), rel=1e-5)


def test_a_curve_too_steep_for_a_table_is_said_to_be(export):
    sand = with_n(12, alpha=0.5)
    written = export(fitted(sand), "hydrus-table")
    [table] = tables_in(written.text)
    in_water, in_k = interpolation_errors(table, sand.water(HEADS * CM), IN_CM_PER_DAY * sand.relative_k(HEADS * CM))
    holds_to = HEADS[np.argmax(in_k > 0.1)]
    said = written.warnings["hydrus_table_too_steep"]
    assert said["head_in_cm"] == pytest.approx(holds_to, rel=0.01)
    assert said["relative_k"] == pytest.approx(sand.relative_k(said["head_in_cm"] * CM), rel=1e-6, abs=0)
    assert in_water.max() < 0.001 and said["relative_k"] < 1e-9 and len(table[0]) <= 100 and (table[2:] > 0).all()
    assert "hydrus_table_accuracy" not in written.notes


@pytest.mark.parametrize("n", [1.1, 1.6])
def test_the_error_next_to_saturation_is_reported(export, n):
    soil, heads = with_n(n), np.geomspace(1e-6, 1, 20001)
    written = export(fitted(soil), "hydrus-table")
    [(_, head, k, _)] = tables_in(written.text)
    read = np.interp(heads, [0, *-head], [IN_CM_PER_DAY, *k])
    error = abs(read / IN_CM_PER_DAY / soil.relative_k(heads * CM) - 1).max()
    assert written.notes["hydrus_table_accuracy"]["wet_k_percent"] == pytest.approx(100 * error, rel=0.02)


@pytest.mark.parametrize("target", ["hydrus", "hydrus-table"])
def test_a_clay_is_warned_of_ponding_unless_it_has_an_air_entry(export, target):
    clay = with_n(1.1)
    lost = export(fitted(clay), target).warnings["hydrus_steep_at_saturation"]["lost"]
    assert lost == pytest.approx(1 - clay.relative_k(0.001 * CM))
    for soil in (LOAM, SOILS["vogel"]):
        assert "hydrus_steep_at_saturation" not in export(fitted(soil), target).warnings


def test_a_table_states_its_traps_and_whether_a_row_would_do(export):
    assert "hydrus_table_needless" in export(fitted(LOAM), "hydrus-table").warnings
    other = analyse(SUCTION, LOAM.water(SUCTION), model="tani", ks=K_S)
    assert "hydrus_table_traps" in export(other, "hydrus-table").warnings


@pytest.mark.parametrize("target", ["hydrus", "hydrus-table"])
def test_more_than_twenty_materials_are_refused(export, target):
    with pytest.raises(airentry.InputError, match="at most 20"):
        export({str(number): fitted(LOAM) for number in range(21)}, target)
    assert len(rows_in(export({str(number): fitted(LOAM) for number in range(20)}, "hydrus").text)) == 20


DENSE = np.geomspace(0.01, 1e4, 60)


@cache
def loop(wetting_n=2, kind="volumetric"):
    """Drying has alpha 0.1/kPa and n 2 between 0.05 and 0.4. Wetting has alpha 0.3/kPa, and ends at 0.36."""
    drying = airentry.Sample(DENSE, 0.05 + 0.35 * van_genuchten(DENSE, 0.1, 2)[0], kind)
    if wetting_n is None:
        return hysteresis.analyse(drying)
    return hysteresis.analyse(
        drying, airentry.Sample(DENSE, 0.05 + 0.31 * van_genuchten(DENSE, 0.3, wetting_n)[0], kind)
    )


@pytest.mark.parametrize(("kind", "porosity"), [("volumetric", None), ("saturation", 0.6)])
def test_a_loop_is_a_row_in_kool_and_parkers_form(export, kind, porosity):
    written = export(loop(kind=kind), "hydrus", ks=K_S, porosity=porosity)
    [row] = rows_in(written.text)
    thr, ths, ths_wetting = np.multiply([0.05, 0.4, 0.36], porosity or 1)
    assert row[:7] == pytest.approx([thr, ths, 0.1 * CM, 2, IN_CM_PER_DAY, 0.5, ths], rel=1e-5)
    assert row[7:9] == pytest.approx([ths_wetting, 0.3 * CM], rel=2e-3)  # the calibration leans towards usual soils
    saturation = (row[7] - thr) / (ths - thr)
    assert row[9] == pytest.approx(IN_CM_PER_DAY * saturation**0.5 * (1 - (1 - saturation**2) ** 0.5) ** 2, rel=1e-5)
    assert written.notes["hydrus_loop_settings"]["number"] == 0
    comment, kappa, *_ = written.text.splitlines()
    assert comment.startswith("iKappa") and kappa == "-1"
    assert written.notes["exported_loop_misfit"]["points"] == 60
    assert not written.warnings.keys() & {"exported_wetting_poor", "exported_wetting_assumed"}


def test_a_loop_says_how_poorly_one_n_suits_it(export):
    written = export(loop(wetting_n=5), "hydrus", ks=K_S)
    [(thr, _, _, n, ks, tortuosity, _, ths, alpha, _)] = rows_in(written.text)
    water, _ = hydrus(0, DENSE / CM, thr, ths, alpha, n, ks, tortuosity)
    misfit = water - (0.05 + 0.31 * van_genuchten(DENSE, 0.3, 5)[0])
    assert written.notes["exported_loop_misfit"]["rmse"] == pytest.approx(np.sqrt(np.mean(misfit**2)), rel=1e-4)
    assert "exported_wetting_poor" in written.warnings


def test_without_wetting_points_alpha_is_doubled(export):
    written = export(loop(wetting_n=None), "hydrus", ks=K_S)
    assert rows_in(written.text)[0][6:] == pytest.approx([0.4, 0.4, 0.2 * CM, IN_CM_PER_DAY], rel=1e-4)
    assert "exported_wetting_assumed" in written.warnings
    assert written.notes["exported_drying_misfit"]["rmse"] < 1e-6


@pytest.mark.parametrize(
    ("others", "target", "options", "kind"),
    [
        ([], "hydrus-table", {}, "loop_only_for_hydrus"),
        ([], "ogs", {}, "loop_only_for_hydrus"),
        ([], "hydrus", {"model": "kosugi"}, "loop_only_for_hydrus"),
        ([LOAM], "hydrus", {}, "hydrus_mixed_hysteresis"),
        ([SOILS["kosugi"]], "hydrus", {}, "hydrus_mixed_models"),
    ],
)
def test_what_cannot_go_with_a_loop(export, others, target, options, kind):
    with pytest.raises(airentry.InputError) as refusal:
        export({"loop": loop()} | {soil.model: fitted(soil) for soil in others}, target, ks=K_S, **options)
    assert refusal.value.message.kind == kind
