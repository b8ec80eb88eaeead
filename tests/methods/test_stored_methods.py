"""Every method's results are saved, loaded, pickled and reported whole."""

import json
import pickle

import numpy as np
import pytest

import airentry

from ..conftest import ROOT

WEIBULL = ROOT / "examples" / "my_specs" / "weibull.yaml"
COMMANDS = {
    "hysteresis": ("hysteresis.csv", "--soil", "sand"),
    "deformable": ("clay.csv", "--gs", "2.7"),
    "multimodal": ("bimodal.csv", "--refine", "--modes", "2", "--model", WEIBULL),
    "area": ("mixtures.csv", "--leave-out", "30"),
}
CURVES = {
    "hysteresis": lambda result: [*result.predictions.values(), *result.band, result.wetting],
    "deformable": lambda result: [result.reading, result.conventional],
    "multimodal": lambda result: [result.curve, result.refined],
    "area": lambda result: [result.fit],
}


@pytest.mark.parametrize("command", COMMANDS)
def test_what_is_loaded_is_what_was_printed(command, run, examples, tmp_path):
    file, *options = COMMANDS[command]
    saved, page = tmp_path / "saved.json", tmp_path / "page.html"
    printed = run(command, examples / file, *options, "--json", "--save", saved, "--report", page).records
    loaded = airentry.load(saved)
    _, *sections = page.read_text("utf-8").split("<section")
    assert ["<figure" in section for section in sections] == [True] * len(loaded)

    for copy in (loaded, pickle.loads(pickle.dumps(loaded))):
        for record in printed:
            again = json.loads(json.dumps(copy[record["sample"]].to_dict()), parse_constant=lambda _: None)
            assert again == {key: record[key] for key in again}
    first = next(iter(loaded.values()))
    first.save(tmp_path / "one.json")
    for curve, copy in zip(CURVES[command](first), CURVES[command](airentry.load(tmp_path / "one.json")), strict=True):
        assert np.array_equal(curve.predict([1, 30]), copy.predict([1, 30]))


@pytest.mark.parametrize(
    ("command", "part"),
    [("hysteresis", "drying"), ("deformable", "reading"), ("area", "points")],
)
def test_a_changed_air_entry_value_is_refused(command, part, run, examples, tmp_path):
    file, *options = COMMANDS[command]
    saved = tmp_path / "saved.json"
    run(command, examples / file, *options, "--save", saved)
    document = json.loads(saved.read_text())
    document["results"][0][part]["air_entry_value"] *= 1.01
    saved.write_text(json.dumps(document))
    with pytest.raises(airentry.InputError, match="its parameters give"):
        airentry.load(saved)


def test_two_processes_give_the_same(run, examples):
    alone, shared = (run("area", examples / "mixtures.csv", "--json", "--jobs", jobs).records for jobs in (1, 2))
    assert alone == shared


def test_a_sample_s_name_stays_text_in_a_page(run, examples, tmp_path):
    rows = (examples / "loam.csv").read_text().splitlines()[1:]
    file, page = tmp_path / "named.csv", tmp_path / "page.html"
    file.write_text("\n".join([f"sample,{rows[0]}", *(f"<script>$x,{row}" for row in rows[1:])]))
    assert run("compare", file, "--report", page).status == 0
    assert "<script>" not in page.read_text("utf-8")
    assert "&lt;script&gt;" in page.read_text("utf-8")
