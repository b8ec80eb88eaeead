"""The commands, as a user runs them."""

import csv
import io
import os
import subprocess
import sys

import openpyxl
import pytest

import airentry


@pytest.fixture
def named(examples, tmp_path):
    """Two samples with awkward names, and one that is too short."""
    rows = (examples / "loam.csv").read_text().splitlines()[2:]
    lines = [f"{name},{row}" for name in ("=1+1", "<script>$x") for row in rows]
    (tmp_path / "named.csv").write_text("\n".join(["sample,suction (kPa),theta", *lines, "short,1,0.3"]))
    return tmp_path / "named.csv"


def test_fit_reports_each_sample(run, named):
    outcome = run("fit", named, "--json")
    good, _, short = outcome.records
    assert outcome.status == 1
    assert {"sample", "model", "parameters", "air_entry_value", "sse", "n_points", "warnings"} <= set(good)
    assert good["parameters"] == pytest.approx({"saturated": 0.43, "residual": 0.06, "alpha": 0.08, "n": 1.7}, rel=0.06)
    assert (short["sample"], "too few points" in short["error"]) == ("short", True)
    assert "'suction (kPa)' in kPa" in outcome.err


def test_names_stay_text_in_every_output(run, named, tmp_path):
    run(
        "fit",
        named,
        "--out",
        tmp_path / "a.xlsx",
        "--report",
        tmp_path / "a.html",
        "--plot",
        tmp_path / "a.svg",
        "--save",
        tmp_path / "a.json",
    )
    run("fit", named, "--out", tmp_path / "a.csv", "--plot", tmp_path / "a.pdf")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert next(csv.DictReader(io.StringIO((tmp_path / "a.csv").read_text())))["sample"] == "'=1+1"
    assert "<script>$x" not in (tmp_path / "a.html").read_text("utf-8")
    assert (tmp_path / "a.pdf").read_bytes().count(b"/Type /Page ") == 2
    assert list(airentry.load(tmp_path / "a.json")) == ["=1+1", "<script>$x", "short"]


def test_an_input_is_never_overwritten(run, named, tmp_path):
    before = named.read_bytes()
    os.link(named, tmp_path / "link.csv")
    assert [run("fit", named, "--out", path).status for path in (named, tmp_path / "link.csv")] == [2, 2]
    assert named.read_bytes() == before


def test_an_unreadable_file_does_not_stop_the_others(run, examples):
    outcome = run("fit", "missing.csv", examples / "loam.csv", "--json")
    assert (outcome.status, ["error" in record for record in outcome.records]) == (2, [False, True])


@pytest.mark.parametrize(
    "arguments",
    [
        "fit loam.csv --model nothing",
        "fit loam.csv --model missing.yaml",
        "fit loam.csv --fix n",
        "fit loam.csv --fix n=0",
        "fit loam.csv --bound n=3",
        "fit loam.csv --unit fathom",
        "fit loam.csv --only nobody",
        "fit loam.csv --plot nowhere/a.png",
        "fit loam.csv --out a.doc",
        "fit my_specs",
        "deformable loam.csv --gs 2.7",
        "deformable clay.csv --gs 0",
        "deformable clay.csv --gs 2.7 --net-stress 50 --preconsolidation 10",
        "hysteresis hysteresis.csv --distance 0.3",
        "hysteresis hysteresis.csv --distance 0.3 --slope-ratio -1",
        "multimodal bimodal.csv --modes 0",
        "multimodal bimodal.csv --model durner",
        "area loam.csv --predict 20",
        "show nothing",
        "audit nowhere",
        "generate nowhere --out there",
    ],
)
def test_a_mistake_is_status_2_with_a_message(run, examples, monkeypatch, arguments):
    monkeypatch.chdir(examples)
    outcome = run(*arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert "error: " in outcome.err


@pytest.mark.parametrize(
    ("arguments", "key", "expected"),
    [
        ("fit loam.csv --residual-point --bootstrap 50", "air_entry_value", 5.6),
        ("fit loam.csv --model my_specs/weibull.yaml", "n_points", 14),
        ("compare loam.csv", "weighted_air_entry_value", 5.6),
        ("hysteresis hysteresis.csv --soil sand", "air_entry_value", 5.8),
        ("deformable clay.csv --gs 2.7", "preconsolidation", 80),
        ("multimodal bimodal.csv --refine", "air_entry_value", 1.08),
        ("area mixtures.csv --predict 20 --leave-out 30", "saturated_water", 0.12),
    ],
)
def test_each_command_from_file_to_plot(run, examples, monkeypatch, tmp_path, arguments, key, expected):
    monkeypatch.chdir(examples)
    assert run(*arguments.split(), "--json").records[0][key] == pytest.approx(expected, rel=0.1)
    outcome = run(*arguments.split(), "--plot", tmp_path / "a.png", "--out", tmp_path / "a.xlsx", "--report-unit", "pF")
    assert (outcome.status, "pF" in outcome.out) == (0, True)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_branches_from_two_files(run, shared):
    [record] = run(
        "hysteresis", *(shared / "lab_files" / f"sl_{name}.xlsx" for name in ("wetting", "drying")), "--json"
    ).records
    assert (record["sample"], record["drying"]["n_points"], record["wetting"]["n_points"]) == ("sl", 97, 103)


def test_standard_input_and_jobs(examples):
    command = [sys.executable, "-m", "airentry", "fit", "-", "--jobs", "2"]
    done = subprocess.run(command, input=(examples / "loam.csv").read_bytes(), capture_output=True, check=True)
    assert b"air-entry value 5.49" in done.stdout
