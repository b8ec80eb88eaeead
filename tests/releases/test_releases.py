"""The two promises: programs written against a release keep working, and what it stored still opens."""

import json
import pickle
import shutil

import numpy as np
import pytest

import airentry
from airentry import multimodal

from ..support.outputs import axes, line
from .release_1 import old_models as models_1
from .release_1 import record as release_1
from .release_2 import old_models as models_2
from .release_2 import record as release_2
from .surface import EXAMPLES, as_records, records
from .surface import surface as surface_now

RELEASES = {1: release_1, 2: release_2}
PRINTED = {number: json.loads((own.HERE / "records.json").read_text("utf-8")) for number, own in RELEASES.items()}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
WORDING = ("warnings", "remarks", "detail", "derived", "printed", "counterexample", "literal_counterexample")
"""Text for people, which may be reworded."""
TOO_CERTAIN = ("standard_errors", "correlations", "air_entry_interval")
"""Release 1 took correlated residuals for independent ones, and these were then wrong."""


@pytest.fixture(scope="module")
def surface():
    return surface_now()


@pytest.fixture(params=RELEASES)
def released(request):
    return json.loads((RELEASES[request.param].HERE / "surface.json").read_text("utf-8"))


def each(section):
    """(release, key) for every entry of that section of the releases' records."""
    return [(number, key) for number, printed in PRINTED.items() for key in printed[section]]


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
        corrected = TOO_CERTAIN if new.get("residual_correlation") and "residual_correlation" not in old else ()
        for key in old.keys() - {*WORDING, *corrected}:
            assert_holds(new[key], old[key], f"{place}/{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for index, pair in enumerate(zip(new, old, strict=True)):
            assert_holds(*pair, f"{place}/{index}")
    else:
        assert new == (pytest.approx(old, rel=1e-4, nan_ok=True) if isinstance(old, float) else old), place


def test_every_name_and_argument_remains(surface, released):
    now = surface["names"]
    assert released["names"].keys() - now.keys() == set()
    callables = {name: old for name, old in released["names"].items() if old is not None}
    assert [name for name, old in callables.items() if not takes_the_same_calls(old, now[name])] == []


def test_the_errors_are_still_value_errors():
    assert issubclass(airentry.InputError, ValueError)
    assert issubclass(airentry.FitError, ValueError)


def test_every_flag_remains(surface, released):
    now = surface["flags"]
    for flag, old in released["flags"].items():
        apart = {"choices": None, "action": None}
        assert now[flag] | apart == old | apart, flag
        # A flag that took one value still does. Of several it kept the last, and now it refuses them or uses all.
        actions = ("_Once", "_AppendAction") if old["action"] == "_StoreAction" else (old["action"],)
        assert now[flag]["action"] in actions, flag
        assert now[flag]["choices"] is None or set(old["choices"]) <= set(now[flag]["choices"]), flag
    old_commands = {flag.split()[0] for flag in released["flags"]}
    added = [flag for flag in now.keys() - released["flags"].keys() if flag.split()[0] in old_commands]
    assert [flag for flag in added if now[flag]["required"]] == []


def test_every_model_keeps_its_parameters_and_aliases(surface, released):
    assert {name: surface["models"][name] for name in released["models"]} == released["models"]
    assert released["aliases"].items() <= surface["aliases"].items()


@pytest.mark.parametrize(("release", "command"), each("commands"))
def test_commands_specs_and_claims_give_what_they_gave(release, command):
    old = PRINTED[release]["commands"][command]
    if release == 1 and command.startswith("deformable"):  # it took every corner for sharp, and was too certain
        old = [{key: value for key, value in own.items() if key != "air_entry_interval"} for own in old]
    if release == 1 and command.startswith("hysteresis"):  # the branches are now fitted together by default
        command += " --levels shared"
    new = records(command, RELEASES[release].SPECS)
    if command.startswith("compare"):  # the answer was pooled from best fits, and was often confidently wrong
        assert all(before.keys() <= after.keys() for before, after in zip(old, new, strict=True))
        old = [{key: value for key, value in own.items() if not key.startswith("weight")} for own in old]
    assert_holds(new, old)


@pytest.mark.parametrize(("release", "file"), each("saved"))
def test_saved_results_open_whole(release, file, tmp_path):
    loaded = airentry.load(RELEASES[release].HERE / file)
    assert_holds(as_records(loaded), PRINTED[release]["saved"][file])
    loaded.save(tmp_path / "again.json")
    assert json.dumps(as_records(airentry.load(tmp_path / "again.json"))) == json.dumps(as_records(loaded))


@pytest.mark.parametrize(("release", "file"), each("saved"))
def test_saved_messages_keep_their_words(release, file):
    stored = PRINTED[release]["saved"][file]
    for new, old in zip(as_records(airentry.load(RELEASES[release].HERE / file)), stored, strict=True):
        for key in old.keys() & {"warnings", "remarks", "error"}:
            assert new[key] == old[key]


@pytest.mark.parametrize("file", PRINTED[1]["saved"])
def test_a_saved_fit_still_follows_its_points(file):
    loaded = airentry.load(release_1.HERE / file)
    fit = loaded if isinstance(loaded, airentry.FitResult) else next(iter(loaded.values()))
    weights = 1 if fit.weights is None else fit.weights
    assert np.sum(weights * (fit.predict(fit.suction) - fit.water) ** 2) == pytest.approx(fit.sse)


def test_a_saved_comparison_has_a_curve_and_a_plot_from_its_own_fits():
    [old] = json.loads((release_2.HERE / "saved" / "one_comparison.json").read_text("utf-8"))["results"]
    comparison = airentry.load(release_2.HERE / "saved" / "one_comparison.json")
    stored = airentry.Estimate(old["air_entry_value"], tuple(old["air_entry_interval"]))
    assert (comparison.steps, comparison.weights, comparison.decisive) == ([stored], old["weights"], ())
    low, high = comparison.confidence_band([10, 33])
    assert comparison.predict([10, 33]) == pytest.approx([0.36, 0.25], abs=0.01)
    assert np.all((low < comparison.predict([10, 33])) & (comparison.predict([10, 33]) < high))
    assert line(comparison.plot(axes()), "air-entry value")[0] == pytest.approx(stored.value)


def test_a_saved_omission_still_reaches_an_exported_file(run):
    exported = run("export", release_2.HERE / "saved" / "fit.json", "--to", "hydrus-table", "--ks", "1e-6")
    assert "0.3564 at 10 kPa" in exported.out


@pytest.mark.parametrize(
    ("name", "file"), [("two_pores", "bimodal"), ("levelled", "clay"), ("sloping", "clay"), ("related", "loam")]
)
def test_a_generated_package_still_fits(name, file):
    commands = PRINTED[1]["commands"]
    [printed] = next(commands[one] for one in commands if one.startswith(f"fit {file}.csv --model {{specs}}/{name}"))
    data = airentry.read(EXAMPLES / f"{file}.csv")
    [result] = pickle.loads(pickle.dumps(airentry.fit_many(data, getattr(models_1, name)))).values()
    assert_holds(result.to_dict(printed["unit"])["parameters"], printed["parameters"])


def test_a_generated_package_still_serves_as_a_mode():
    [printed] = PRINTED[1]["commands"]["multimodal bimodal.csv --model {specs}/related.yaml --modes 2"]
    [sample] = airentry.read(EXAMPLES / "bimodal.csv").values()
    result = multimodal.analyse(*sample, modes=2, model=models_1.related, kind=sample.kind)
    assert_holds(result.to_dict()["modes"], printed["modes"])


def test_a_generated_package_still_gives_conductivity():
    [printed] = PRINTED[2]["commands"][release_2.SAVED_BY["predicted"]]
    loam = airentry.read(EXAMPLES / "loam.csv")["loam"]
    result = airentry.conductivity.analyse(*loam, model=models_2.stretched, ks=1e-6)
    assert_holds(result.to_dict()["parameters"], printed["parameters"])
    [saved] = airentry.load(release_2.HERE / "saved" / "predicted.json").values()
    assert result.conductivity([1, 100]) == pytest.approx(saved.conductivity([1, 100]), rel=1e-4)


@pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)
def test_a_generated_package_is_brought_up_to_date(release, run, tmp_path):
    package = shutil.copytree(release.HERE / "old_models", tmp_path / "mine")
    assert run("generate", release.SPECS, "--out", package).status == 0
    assert run("generate", release.SPECS, "--out", package, "--check").status == 0
