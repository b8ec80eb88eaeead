"""`airentry properties`."""

import csv

import pytest

STRONG = ("--cohesion", 5, "--friction-angle", 30)


def test_a_file_gives_a_table_and_a_plot_of_strength(run, examples, tmp_path):
    outcome = run(
        "properties", examples / "loam.csv", *STRONG, "--plot", tmp_path / "p.svg", "--out", tmp_path / "p.csv"
    )
    assert outcome.status == 0
    assert all(words in outcome.out for words in ("air-entry value 5.49", "Field capacity", "vanapalli"))
    assert "needs --dry-density" in outcome.err
    assert "Shear strength (kPa)" in (tmp_path / "p.svg").read_text("utf-8")
    rows = list(csv.DictReader((tmp_path / "p.csv").open(encoding="utf-8-sig")))
    assert len({(row["method"], row["suction"]) for row in rows}) == len(rows) == 12


def test_saved_results_are_used_as_they_are(run, soil, tmp_path):
    soil.save(saved := tmp_path / "soil.json")
    options = ("--net-stress", 50, "--suction", 100, "--method", "khalili", "--field-capacity-suction", 10)
    [record] = run("properties", saved, *STRONG, *options, "--report-unit", "cm", "--json").records
    assert record["properties"]["field_capacity"]["value"] == pytest.approx(0.3630201)
    assert record["properties"]["capillary_length"]["value"] == pytest.approx(27.15325)
    [line] = record["strength"]
    assert (line["suction"], line["shear_strength"]) == pytest.approx((1019.716, 44.20017))
    assert run("properties", saved, "--unit", "cm").status == 2


def test_a_report_lists_the_pore_sizes(run, fitted, tmp_path):
    fitted.save(saved := tmp_path / "loam.json")
    assert run("properties", saved, "--pore-sizes", *STRONG, "--report", tmp_path / "r.html").status == 0
    page = (tmp_path / "r.html").read_text("utf-8")
    assert all(words in page for words in ("<th>Pore radius (µm)", "Equivalent pore radius", "Shear strength (kPa)"))


def test_a_gravimetric_file_keeps_what_needs_no_saturation(run, examples):
    outcome = run("properties", examples / "slurry.csv", *STRONG, "--json")
    assert {line["method"] for line in outcome.records[0]["strength"]} == {"khalili"}
    assert outcome.err.count("give --gs") == 1
    assert "can be far too low" in outcome.err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--cohesion", 5], "both --cohesion and --friction-angle"),
        (["--dry-density", 1500], "--dry-density must be above 0 and below 5"),
        (["--property", "porosity"], "is not one of"),
        (["--input", "depth=2"], "no formula here takes"),
    ],
)
def test_an_unusable_option_is_refused_before_the_file_is_read(run, options, words):
    outcome = run("properties", "absent.csv", *options)
    assert (outcome.status, words in outcome.err) == (2, True)
