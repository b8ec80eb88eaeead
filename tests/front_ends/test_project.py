"""The project file, and `airentry run`. The data are synthetic."""

import json

import numpy as np
import pytest

import airentry
from airentry._app import project
from airentry._app.uploads import Uploads

from ..conftest import ROOT

PINNED = ROOT / "tests" / "releases" / "project_1.airentry"
"""Version 1 of the format, with something in every field. It must never be written again."""
SUCTION = [0, 1, 3, 10, 30, 100, 1500]


def changed(folder, **entries):
    (path := folder / "changed.airentry").write_text(json.dumps(json.loads(PINNED.read_bytes()) | entries))
    return path


def test_version_1_opens_whole():
    again = project.dumps(project.loads(PINNED.read_bytes(), PINNED.name, Uploads()))
    stored = json.loads(PINNED.read_bytes())
    assert all(stored.values())
    assert json.loads(again) | {"written_by": ""} == stored | {"written_by": ""}


def test_it_runs_with_every_choice(run, tmp_path):
    first, second = run("run", PINNED, "--json", "--report", tmp_path / "r.html").records
    of_a = airentry.fit(
        [0, 1, 10, 30, 100, 1500, 300], [0.43, 0.428, 0.36, 0.24, 0.14, 0.07, 0.1], "kosugi", fixed={"residual": 0.05}
    )
    of_b = airentry.fit(SUCTION, [0.38, 0.379, 0.376, 0.36, 0.31, 0.2, 0.08], "kosugi", fixed={"saturated": 0.381})
    for record, expected in ((first, of_a), (second, of_b)):
        assert (record["unit"], record["air_entry_value"]) == (
            "cm",
            pytest.approx(expected.air_entry_value / 0.0980665),
        )
    report = (tmp_path / "r.html").read_text("utf-8")
    assert all(text in report for text in ("Nørre cutting", "2.5 m", "left out: the plate leaked"))


def test_an_option_takes_the_place_of_the_project_s_own(run):
    [record] = run("run", PINNED, "--only", "b", "--report-unit", "kPa", "--json").records
    assert (record["sample"], record["unit"], record["parameters"]["saturated"]) == ("b", "kPa", 0.381)


def test_a_workbook_is_kept_byte_for_byte():
    content, uploads = np.random.default_rng(0).bytes(300), Uploads()
    stored = project.dumps(project.Choices((uploads.add("site.xlsx", content),), view="fit"))
    assert project.loads(stored, "p", uploads).uploads[0].content == content


def test_saved_results_are_shown_as_they_were_stored(run):
    path = ROOT / "tests" / "releases" / "release_2" / "saved" / "compare.json"
    [stored] = airentry.load(path).values()
    assert run("run", path, "--json").records[0]["weighted_air_entry_value"] == stored.air_entry_value


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"version": 2}, "needs a newer airentry"),
        ({"files": [{"name": "a.csv"}]}, "not a whole project"),
        ({"omitted": [["a"]]}, "not a whole project"),
        ({"own": "a"}, "not a whole project"),
        ({"files": []}, "no file"),
        ({"view": "audit"}, "not a whole project"),
        ({"values": {"model": "other.yaml"}}, "model: this is not one of the choices"),
    ],
)
def test_a_project_that_cannot_be_run_is_refused(run, tmp_path, entries, words):
    outcome = run("run", changed(tmp_path, **entries))
    assert (outcome.status, words in outcome.err) == (2, True)


def test_a_project_cannot_name_a_file_of_this_computer(run, examples, tmp_path):
    values = {"specific_gravity": "2.7", "shrinkage": str(examples / "shrinkage_test.csv")}
    outcome = run("run", changed(tmp_path, view="shrinkage", values=values))
    assert (outcome.status, "not one of the choices" in outcome.err) == (2, True)


def test_it_is_never_overwritten(run, tmp_path):
    path = changed(tmp_path).rename(tmp_path / "project.json")
    assert "will not be overwritten" in run("run", path, "--save", path).err
