"""Measured conductivity, beside the water content or apart from it."""

import numpy as np
import pandas as pd
import pytest

import airentry

from ..support.sheets import CURVE, loam, workbook
from .test_read import ROWS, SUCTION, assert_ordinary, lines, read


@pytest.mark.parametrize(
    ("header", "written", "k", "unit"),
    [
        ("K (m/s)", 2e-6, 2e-6, "m/s"),
        ("K(h) [cm/d]", 8.64, 1e-6, "m/s"),
        ("k_cm_s", 1e-4, 1e-6, "m/s"),
        ("Hydraulic conductivity (mm h⁻¹)", 3.6, 1e-6, "m/s"),
        ("K (cm/min)", 0.006, 1e-6, "m/s"),
        ("log 10 K [m/d]", -1, 0.1 / 86400, "m/s"),
        ("Wasserleitfähigkeit (cm/Tag)", 8.64, 1e-6, "m/s"),
        ("透水係数 (cm/s)", 1e-4, 1e-6, "m/s"),
        ("Kr", 0.5, 0.5, "relative"),
        ("K/Ks", 0.5, 0.5, "relative"),
        ("Ku", 0.5, 0.5, None),
    ],
)
def test_conductivity_in_its_units(header, written, k, unit):
    dataset = read(f"suction (kPa),theta,{header}\n" + lines(f"{{}},{{}},{written}"))
    assert_ordinary(dataset)
    measured = dataset["data"].conductivity
    assert (measured.unit, measured.suction.tolist()) == (unit, SUCTION)
    np.testing.assert_allclose(measured.k, k)


@pytest.mark.parametrize("header", ["Ks (cm/d)", "Electrical conductivity (dS/m)", "K (mg/kg)", "K fitted (cm/d)"])
def test_what_is_not_measured_hydraulic_conductivity(header):
    assert read(f"suction (kPa),theta,{header}\n" + lines("{},{},3"))["data"].conductivity is None


def test_conductivity_is_never_water_and_its_faults_cost_nothing():
    content = "suction (kPa),theta,K (cm/d)\n" + lines("{0},{1},{1}")
    with pytest.raises(airentry.InputError, match="is a conductivity"):
        read(content, water_column=3)
    dataset = read(content.replace("0.2,0.2", "0.2,<0.1"))
    assert_ordinary(dataset)
    assert "conductivity in 'K (cm/d)' not read (line 5" in dataset.notes[0]


def test_conductivity_from_another_sheet_or_file(tmp_path):
    retention = [("sample", "suction (kPa)", "theta"), *((name, *row) for name in "AB" for row in ROWS)]
    by_water = [("sample", "theta (%)", "K (m/s)"), ("B", 40, 1e-6), ("B", 30, 1e-8), ("C", 30, 1e-9)]
    workbook(tmp_path / "both.xlsx", k=by_water, retention=retention)
    workbook(tmp_path / "retention.xlsx", data=retention)
    workbook(tmp_path / "k.xlsx", data=by_water)
    for source in (tmp_path / "both.xlsx", [tmp_path / "k.xlsx", tmp_path / "retention.xlsx"]):
        dataset = airentry.read(source)
        measured = dataset["B"].conductivity
        assert (measured.water.tolist(), measured.k.tolist(), measured.suction) == ([0.4, 0.3], [1e-6, 1e-8], None)
        assert dataset["A"].conductivity is None
        assert "conductivity of C went unused" in dataset.notes[-1]
        assert [entry.lines for entry in dataset.left_out] == [(4,)]


def test_a_hyprop_export_gives_its_measured_points():
    in_pf = [(np.log10(psi / 0.0980665), 100 * loam(psi)) for psi in CURVE]
    dataset = read(
        "Parameter Name,Value\nSample name:,birch\nDate / Time,Tension top [hPa],Net weight [g]\n1.3.21 8:00,6,470\n"
        + "pF [-],Water Content [Vol%],Weight [-]\n"
        + "".join(f"{pf},{theta},1\n" for pf, theta in in_pf)
        + "pF [-],log 10 K [cm/d],Weight [-]\n2,-1,1\n3,-3,0.5\n"
        + "pF [-],Water Content [Vol%]\n1,42\n2,35\n3,14\n"
        + "pF [-],log 10 K [cm/d]\n1,1\n2,-1\n3,-3\n"
    )
    [sample] = dataset.values()
    np.testing.assert_allclose(sample.water, loam(CURVE))
    assert sample.conductivity.weights.tolist() == [1, 0.5]
    assert sum(note.startswith("passed over") for note in dataset.notes) == 3


def test_measured_conductivity(shared):
    hyprop = airentry.read(shared / "lab_files" / "arskeogh02.xlsx")["arskeogh02"].conductivity
    assert (len(hyprop.k), hyprop.k[0]) == (52, pytest.approx(10**-0.04 / 100 / 86400))
    for name in ("conductivity_head.csv", "conductivity_theta.csv"):
        count = pd.read_csv(shared / "unsoda" / name)["sample"].nunique()
        soils = airentry.read([shared / "unsoda" / "drying.csv", shared / "unsoda" / name])
        assert sum(soil.conductivity is not None for soil in soils.values()) == count
