"""The two promises: programs written against release 1 keep working, and what it stored still opens."""

import json
import pickle
import shutil

import numpy as np
import pytest

import airentry
from airentry import multimodal

from .release_1 import old_models, record

RELEASED = json.loads((record.HERE / "surface.json").read_text("utf-8"))
PRINTED = json.loads((record.HERE / "records.json").read_text("utf-8"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
WORDING = ("warnings", "detail", "derived", "printed", "counterexample", "literal_counterexample")
"""Text for people, which may be reworded."""
TOO_CERTAIN = ("standard_errors", "correlations", "air_entry_interval")
"""Release 1 took correlated residuals for independent ones, and these were then wrong."""


@pytest.fixture(scope="module")
def surface():
    return record.surface()


def takes_the_same_calls(old, new):
    """The old arguments keep their places, names and defaults, and every new one is optional."""
    positional = [one for one in old if one[1] in POSITIONAL]
    by_name = {name: default for name, _, default in new}
    added = by_name.keys() - {name for name, _, _ in old}
    return (
        [one[:2] for one in new[: len(positional)]] == [one[:2] for one in positional]
        and all(name in by_name and default in (None, by_name[name]) for name, _, default in old)
        and all(by_name[name] is not None for name in added)
    )


def assert_holds(new, old, place=""):
    """Every old key is there, with its value."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), place
        corrected = TOO_CERTAIN if new.get("residual_correlation") else ()
        for key in old.keys() - {*WORDING, *corrected}:
            assert_holds(new[key], old[key], f"{place}/{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for index, pair in enumerate(zip(new, old, strict=True)):
            assert_holds(*pair, f"{place}/{index}")
    else:
        assert new == (pytest.approx(old, rel=1e-4) if isinstance(old, float) else old), place


def test_every_name_and_argument_remains(surface):
    now = surface["names"]
    assert RELEASED["names"].keys() - now.keys() == set()
    callables = {name: old for name, old in RELEASED["names"].items() if old is not None}
    assert [name for name, old in callables.items() if not takes_the_same_calls(old, now[name])] == []


def test_the_errors_are_still_value_errors():
    assert issubclass(airentry.InputError, ValueError)
    assert issubclass(airentry.FitError, ValueError)


def test_every_flag_remains(surface):
    now = surface["flags"]
    for flag, old in RELEASED["flags"].items():
        assert now[flag] | {"choices": None} == old | {"choices": None}, flag
        assert now[flag]["choices"] is None or set(old["choices"]) <= set(now[flag]["choices"]), flag
    old_commands = {flag.split()[0] for flag in RELEASED["flags"]}
    added = [flag for flag in now.keys() - RELEASED["flags"].keys() if flag.split()[0] in old_commands]
    assert [flag for flag in added if now[flag]["required"]] == []


def test_every_model_keeps_its_parameters_and_aliases(surface):
    assert {name: surface["models"][name] for name in RELEASED["models"]} == RELEASED["models"]
    assert RELEASED["aliases"].items() <= surface["aliases"].items()


@pytest.mark.parametrize("command", PRINTED["commands"])
def test_commands_specs_and_claims_give_what_they_gave(command):
    old = PRINTED["commands"][command]
    if command.startswith("deformable"):  # its interval took every corner for sharp, and was too narrow
        old = [{key: value for key, value in own.items() if key != "air_entry_interval"} for own in old]
    # The branches of a loop are now fitted together, unless the old way is asked for.
    assert_holds(record.records(command + " --levels shared" * command.startswith("hysteresis")), old)


@pytest.mark.parametrize("file", PRINTED["saved"])
def test_saved_results_open_whole(file, tmp_path):
    loaded = airentry.load(record.HERE / file)
    results = [loaded] if isinstance(loaded, airentry.FitResult) else list(loaded.values())
    assert_holds(json.loads(json.dumps([one.to_dict("cm") for one in results])), PRINTED["saved"][file])

    fit = results[0]
    weights = 1 if fit.weights is None else fit.weights
    assert np.sum(weights * (fit.predict(fit.suction) - fit.water) ** 2) == pytest.approx(fit.sse)
    loaded.save(tmp_path / "again.json")
    assert airentry.load(tmp_path / "again.json") == loaded


@pytest.mark.parametrize(
    ("name", "file"), [("two_pores", "bimodal"), ("levelled", "clay"), ("sloping", "clay"), ("related", "loam")]
)
def test_a_generated_package_still_fits(name, file):
    command = next(one for one in PRINTED["commands"] if one.startswith(f"fit {file}.csv --model {{specs}}/{name}"))
    [printed] = PRINTED["commands"][command]
    data = airentry.read(record.EXAMPLES / f"{file}.csv")
    [result] = pickle.loads(pickle.dumps(airentry.fit_many(data, getattr(old_models, name)))).values()
    assert_holds(result.to_dict(printed["unit"])["parameters"], printed["parameters"])


def test_a_generated_package_still_serves_as_a_mode():
    [printed] = PRINTED["commands"]["multimodal bimodal.csv --model {specs}/related.yaml --modes 2"]
    [sample] = airentry.read(record.EXAMPLES / "bimodal.csv").values()
    result = multimodal.analyse(*sample, modes=2, model=old_models.related, kind=sample.kind)
    assert_holds(result.to_dict()["modes"], printed["modes"])


def test_a_generated_package_is_brought_up_to_date(run, tmp_path):
    package = shutil.copytree(record.HERE / "old_models", tmp_path / "mine")
    assert run("generate", record.SPECS, "--out", package).status == 0
    assert run("generate", record.SPECS, "--out", package, "--check").status == 0
