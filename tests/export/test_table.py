"""The plain table, against the soils that it was made from."""

import csv

import numpy as np
import pytest

from .soils import CM, K_S, LOAM, SATURATED, SOILS, fitted

KILOPASCALS = np.array([0, *10 ** (np.arange(-40, 121) / 20)])


def columns_in(text):
    heading, *rows = csv.reader(text.splitlines())
    columns = dict(zip(heading, np.transpose(rows), strict=True))
    return {name: column if name == "sample" else column.astype(float) for name, column in columns.items()}


@pytest.mark.parametrize("soil", SOILS.values(), ids=SOILS)
def test_every_column_in_chosen_units(export, soil):
    columns = columns_in(export(fitted(soil), "table", unit="m", k_unit="mm/h").text)
    capacity = columns.pop("capacity (1/m)")
    assert capacity[20:] == pytest.approx(100 * CM * soil.capacity(KILOPASCALS[20:]), rel=1e-3, abs=1e-14)
    assert not np.signbit(capacity).any()
    assert columns == {
        "suction (m)": pytest.approx(KILOPASCALS / (100 * CM)),
        "volumetric water content": pytest.approx(soil.water(KILOPASCALS)),
        "saturation (water over saturated)": pytest.approx(soil.water(KILOPASCALS) / SATURATED),
        "K (mm/h)": pytest.approx(10.8 * soil.relative_k(KILOPASCALS), abs=0, rel=1e-6),
    }


@pytest.mark.parametrize(
    ("kind", "porosity", "heading", "factor"),
    [
        ("gravimetric", None, "gravimetric water content", 1),
        ("saturation", None, "degree of saturation", 2),
        ("saturation", 0.4, "volumetric water content", 0.8),
    ],
)
def test_each_kind_of_water_content(export, kind, porosity, heading, factor):
    columns = columns_in(export(fitted(LOAM, kind), "table", porosity=porosity).text)
    assert columns["suction (kPa)"] == pytest.approx(KILOPASCALS)
    assert columns[heading] == pytest.approx(factor * LOAM.water(KILOPASCALS))
    assert columns["saturation (water over saturated)"] == pytest.approx(LOAM.water(KILOPASCALS) / SATURATED)
    assert columns["capacity (1/kPa)"][1:] == pytest.approx(factor * LOAM.capacity(KILOPASCALS[1:]), rel=1e-5)
    assert columns["K (m/s)"] == pytest.approx(K_S * LOAM.relative_k(KILOPASCALS), abs=0, rel=1e-6)


def test_pf_has_no_row_at_zero_and_a_capacity_per_centimetre(export):
    columns = columns_in(export(fitted(LOAM), "table", unit="pF").text)
    assert columns["suction (pF)"] == pytest.approx(np.log10(KILOPASCALS[1:] / CM))
    assert columns["capacity (1/cm)"] == pytest.approx(CM * LOAM.capacity(KILOPASCALS[1:]), rel=1e-5)


@pytest.mark.parametrize(("ks", "k_unit"), [(None, "cm/d"), (K_S, "relative")])
def test_k_is_relative_where_that_is_asked_or_all_that_is_known(export, ks, k_unit):
    columns = columns_in(export(fitted(LOAM, ks=ks), "table", k_unit=k_unit).text)
    assert columns["relative K"] == pytest.approx(LOAM.relative_k(KILOPASCALS), abs=0, rel=1e-6)


def test_several_samples_are_named(export):
    columns = columns_in(export({"a": fitted(LOAM), "b": fitted(SOILS["kosugi"])}, "table").text)
    assert list(columns["sample"]) == ["a"] * 162 + ["b"] * 162
    assert columns["volumetric water content"][162:] == pytest.approx(SOILS["kosugi"].water(KILOPASCALS))
