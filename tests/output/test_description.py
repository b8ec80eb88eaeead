"""A quantity that a result declares once reaches every reader, as docs/architecture.md shows."""

import csv

import openpyxl
import pytest

import airentry

from ..support.logistic import CM, SUCTION, WATER, Peer
from ..support.outputs import write_csv

INFLECTION = Peer().values[2] / CM  # of a logistic curve, which is steepest at its scale


@pytest.fixture(autouse=True)
def _with_one_more_quantity(monkeypatch):
    declared = airentry.FitResult._quantities

    def quantities(self, units):
        yield from declared(self, units)
        yield units.of_suction("inflection", self.inflection, "inflection", stands_alone=True)

    monkeypatch.setattr(airentry.FitResult, "_quantities", quantities)


def fit(run, folder, samples, *options):
    columns = [name for name in samples for _ in SUCTION], [*SUCTION] * len(samples), [*WATER] * len(samples)
    path = write_csv(folder / "points.csv", "sample,suction (kPa),theta", *columns)
    return run("fit", path, "--model", "brutsaert", "--report-unit", "cm", *options)


def test_it_gets_a_line_for_one_sample_and_a_column_for_many(run, tmp_path):
    assert f"\ninflection {INFLECTION:.4g} cm\n" in fit(run, tmp_path, "a").out
    heading, first, *_ = fit(run, tmp_path, "ab").out.splitlines()
    end = heading.index("inflection (cm)") + len("inflection (cm)")
    assert first[:end].endswith(f" {INFLECTION:.4g}")


def test_it_is_in_every_file(run, tmp_path):
    [record] = fit(run, tmp_path, "a", "--json", "--out", tmp_path / "a.csv", "--report", tmp_path / "a.html").records
    fit(run, tmp_path, "a", "--out", tmp_path / "a.xlsx")
    [in_csv] = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    in_excel = dict(zip(*openpyxl.load_workbook(tmp_path / "a.xlsx").active.values, strict=True))
    assert [float(own["inflection"]) for own in (record, in_csv, in_excel)] == pytest.approx([INFLECTION] * 3, rel=1e-5)
    assert f"inflection {INFLECTION:.4g} cm" in (tmp_path / "a.html").read_text("utf-8")
