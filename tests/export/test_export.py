"""Exported files, read back with the flow codes' own formulas."""

import csv
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import special

import airentry
from airentry.conductivity import analyse

from ..conductivity.test_conductivity import CM, K_SUCTION, SUCTION, WATER, K, water_at
from ..support.outputs import numbers_after

HEADS = np.geomspace(1, 15000, 20001)  # cm


@pytest.fixture
def export(run, tmp_path):
    def command(result, target, *options):
        result.save(tmp_path / "soil.json")
        return run("export", tmp_path / "soil.json", "--to", target, *options)

    return command


def mode(h, alpha, n):
    saturation = (1 + (alpha * h) ** n) ** (1 / n - 1)
    return saturation, 1 - (1 - saturation ** (n / (n - 1))) ** (1 - 1 / n)


def hydrus(number, h, thr, ths, alpha, n, ks, tortuosity, w2=0, alpha2=1, n2=2):
    if number == 2:
        saturation = np.maximum(alpha * h, 1) ** -n
        bundle = saturation ** (1 + 1 / n)
    elif number == 4:
        saturation, bundle = (special.ndtr(-np.log(h / alpha) / n - shift) for shift in (0, n))
    elif number == 3:
        saturation, bundle = np.divide(mode(np.maximum(h, 2), alpha, n), np.array(mode(2, alpha, n))[:, None])
    else:
        first, second = mode(h, alpha, n), mode(h, alpha2, n2)
        saturation = (1 - w2) * first[0] + w2 * second[0]
        bundle = ((1 - w2) * alpha * first[1] + w2 * alpha2 * second[1]) / ((1 - w2) * alpha + w2 * alpha2)
    return thr + (ths - thr) * saturation, ks * saturation**tortuosity * bundle**2


@pytest.mark.parametrize("model", ["vgm", "vogel", "brooks_corey", "campbell", "kosugi", "durner"])
def test_a_hydrus_row_gives_the_same_curves(export, model):
    result = analyse(SUCTION, WATER, K_SUCTION, K, model)
    written = export(result, "hydrus")
    [number] = numbers_after("in SELECTOR.IN, set iModel to", written.err)
    heads = HEADS[:15000:500]
    water, k = hydrus(number, heads, *map(float, written.out.splitlines()[1].split()))
    assert water == pytest.approx(result.predict(heads, "cm"), rel=1e-6)
    assert k == pytest.approx(result.conductivity(heads, "cm", "cm/d"), rel=1e-5)


@pytest.mark.parametrize(
    ("model", "n"), [("vgm", 1.1), ("vgm", 4), ("brooks_corey", 2), ("fredlund_xing_corrected", 2)]
)
def test_a_table_is_within_its_tolerances_and_says_how_far(export, model, n):
    result = analyse(SUCTION, water_at(SUCTION, 0.43, 0.06, 0.3, n), model=model, ks=1e-5)
    written = export(result, "hydrus-table")
    lines = written.out.splitlines()
    water, head, k, capacity = np.loadtxt(lines[5:], dtype=np.float32).T
    assert (lines[1], int(lines[3])) == ("1", len(head))
    assert len(head) <= 100 and (np.diff(head) < 0).all() and head[0] < 0 and (capacity > 0).all()

    in_water = abs(np.interp(HEADS, -head, water) - result.predict(HEADS, "cm")).max()
    in_k = abs(np.interp(HEADS, -head, k) / result.conductivity(HEADS, "cm", "cm/d") - 1).max()
    assert in_water < 0.001 and in_k < 0.1
    _, said_water, said_k, *_ = numbers_after("soil: between its", written.err)
    assert (said_water, said_k / 100) == pytest.approx((in_water, in_k), rel=0.1)
    slopes = (result.predict(-head * 0.9999, "cm") - result.predict(-head * 1.0001, "cm")) / (-head * 0.0002)
    assert np.median(capacity[20:] / slopes[20:].clip(1e-37)) == pytest.approx(1, rel=2e-3)


def test_a_curve_too_steep_for_a_table_is_said_to_be(export):
    written = export(analyse(SUCTION, water_at(SUCTION, 0.4, 0.05, 0.5, 12), ks=1e-4), "hydrus-table")
    assert written.status == 0
    assert "too steep" in written.err


def test_opengeosys_gets_the_same_saturation(export):
    result = analyse(SUCTION, WATER, K_SUCTION, K, fixed={"tortuosity": 0.5})
    found = {own.findtext("name"): own for own in ElementTree.fromstring(export(result, "ogs").out).iter("property")}
    residual, m, p_b = (
        float(found["saturation"].findtext(tag)) for tag in ("residual_liquid_saturation", "exponent", "p_b")
    )
    saturation = residual + (1 - residual) * (1 + (SUCTION * 1000 / p_b) ** (1 / (1 - m))) ** -m
    assert float(found["porosity"].findtext("value")) * saturation == pytest.approx(result.predict(SUCTION))
    assert float(found["permeability"].findtext("value")) * 9.77e6 == pytest.approx(result.parameters["k_s"], rel=1e-3)


def test_a_plain_table_in_chosen_units(export):
    result = analyse(SUCTION, WATER, K_SUCTION, K)
    heading, *rows = csv.reader(export(result, "table", "--unit", "m", "--k-unit", "mm/h").out.splitlines())
    metres, water, saturation, capacity, k = np.array(rows[1:], dtype=float).T
    assert (heading[0], heading[3], heading[4]) == ("suction (m)", "capacity (1/m)", "K (mm/h)")
    assert water == pytest.approx(water_at(metres * 100 * CM, *result.parameters.values()))
    assert saturation == pytest.approx(water / result.parameters["saturated"])
    assert capacity[1:-1] == pytest.approx(-np.gradient(water, metres)[1:-1], rel=0.03)
    assert k == pytest.approx(result.conductivity(metres, "m") * 3.6e6)


@pytest.mark.parametrize(
    ("options", "target", "way_out"),
    [
        ({"kind": "gravimetric"}, "hydrus-table", "dry density"),
        ({"kind": "gravimetric"}, "ogs", "dry density"),
        ({"kind": "saturation"}, "hydrus", "--porosity"),
        ({"model": "fredlund_xing"}, "hydrus", "--to hydrus-table"),
        ({"model": "kosugi"}, "ogs", "--as van_genuchten_mualem"),
        ({"theory": "burdine"}, "hydrus", "--theory mualem"),
        ({"cutoff": 0.6}, "hydrus", "--cutoff 0"),
        ({"model": "vogel", "fixed": {"psi_s": 0.4}}, "hydrus", "--fix psi_s=0.196133"),
        ({}, "ogs", "--fix tortuosity=0.5"),
        ({"k_suction": None, "k": None}, "hydrus", "--ks"),
    ],
)
def test_what_a_target_cannot_represent_is_refused(export, tmp_path, options, target, way_out):
    result = analyse(SUCTION, WATER, **{"k_suction": K_SUCTION, "k": K} | options)
    refused = export(result, target, "--out", tmp_path / "out")
    assert (refused.status, (tmp_path / "out").exists()) == (2, False)
    assert way_out in refused.err.splitlines()[-1]


def test_a_plain_fit_and_a_conversion_are_exported(export):
    written = export(airentry.fit(SUCTION, WATER, "fredlund_xing"), "hydrus", "--as", "vgm", "--ks", "10 cm/d")
    assert "converted from fredlund_xing" in written.err
    assert float(written.out.split()[-2]) == pytest.approx(10)


def test_a_conversion_says_how_near_it_is():
    source = airentry.fit(SUCTION, WATER, "brutsaert")
    same, other = airentry.convert(source, "gardner"), airentry.convert(source, "brooks_corey")
    assert same.air_entry_value == pytest.approx(source.air_entry_value)
    apart = other.predict(other.suction) - source.predict(other.suction)
    assert other.rmse == pytest.approx(np.sqrt(np.mean(apart**2)))
    assert f"by up to {abs(apart).max():.2g} in water content" in other.warnings[0]


def test_from_a_file_and_a_five_line_model_to_a_table(run, examples, tmp_path):
    saved, table = tmp_path / "soil.json", tmp_path / "Mater.in"
    options = ("--model", examples / "my_specs" / "weibull.yaml", "--joint", "--save", saved)
    assert run("conductivity", examples / "evaporation.csv", *options).status == 0
    assert run("export", saved, "--to", "hydrus-table", "--out", table).status == 0
    water, head, _, _ = np.loadtxt(table, skiprows=5).T
    assert water == pytest.approx(airentry.load(saved)["evaporation"].predict(-head, "cm"), rel=1e-6)
    assert run("export", saved, "--to", "table", "--out", saved).status == 2
