"""One message, as a Python user, a terminal and the page each get it."""

import copy
import json
import pickle
import re

import pytest

import airentry
from airentry._app.wording import PAGE, Page, shown
from airentry._cli.terminal import TERMINAL
from airentry._messages import wording
from airentry._messages.message import Message, worded

from ..support.outputs import write_csv

DRY_END = ([100, 300, 1000, 3000, 10000, 30000], [0.300, 0.216, 0.151, 0.108, 0.0754, 0.0543])
"""Synthetic: a power law, which shows no saturated level."""


@pytest.fixture(scope="module")
def fit():
    return airentry.fit(*DRY_END, "brutsaert", fixed={"residual": 0})


def test_each_reader_is_told_its_own_way_to_hold_a_parameter(fit):
    warning = fit.warnings[0]
    assert (warning.kind, warning.values["wettest"]) == ("wet_end_unmeasured", 0.3)
    assert warning.endswith('give it with fixed={"saturated": VALUE}')
    assert warning.endswith(warning.remedy)
    assert worded(warning, TERMINAL).endswith("give it with --fix saturated=VALUE")
    assert worded(warning, PAGE).endswith("type it under “Hold at”, beside saturated")


def test_warnings_are_still_a_list_of_strings(fit):
    assert json.loads(json.dumps(fit.warnings)) == fit.warnings
    assert all(type(text) is str for text in fit.to_dict()["warnings"])
    assert "wet end" in "; ".join(fit.warnings)


def test_a_message_keeps_its_meaning_when_it_is_copied_or_saved(fit, tmp_path):
    fit.save(tmp_path / "fit.json")
    for again in (airentry.load(tmp_path / "fit.json"), pickle.loads(pickle.dumps(fit)), copy.deepcopy(fit)):
        assert [(own, own.kind, own.values) for own in again.warnings] == [
            (own, own.kind, own.values) for own in fit.warnings
        ]


@pytest.mark.parametrize(("old", "new"), [("wet_end_unmeasured", "of_a_later_release"), ('"wettest"', '"other"')])
def test_a_saved_message_that_is_not_understood_keeps_its_words(fit, tmp_path, old, new):
    fit.save(path := tmp_path / "fit.json")
    path.write_text(path.read_text().replace(old, new))
    assert worded(airentry.load(path).warnings[0], TERMINAL) == fit.warnings[0]
    assert shown("warning", airentry.load(path).warnings[0])["text"] == fit.warnings[0]


def test_json_has_the_kind_of_each_warning_and_error(run, tmp_path):
    path = write_csv(
        tmp_path / "two.csv", "sample,suction (kPa),theta", "aaaaaab", *([*own, own[0]] for own in DRY_END)
    )
    fitted, failed = run("fit", path, "--model", "brutsaert", "--fix", "residual=0", "--json").records
    first = fitted["messages"][0]
    assert (first["level"], first["kind"], first["values"]["level"]) == ("warning", "wet_end_unmeasured", "saturated")
    assert fitted["warnings"][0].endswith(first["remedy"])
    assert "--fix" in first["remedy"]
    assert [(own["level"], own["kind"]) for own in failed["messages"]] == [("error", "too_few_points")]


def test_a_user_s_braces_are_not_a_format():
    with pytest.raises(airentry.InputError) as caught:
        airentry.fit(*DRY_END, unit="{option.unit}")
    assert worded(caught.value.message, TERMINAL).startswith("'{option.unit}' is not a known unit")


def test_an_error_that_a_program_raises_with_its_own_words_has_a_message():
    error = pickle.loads(pickle.dumps(airentry.InputError("mine")))
    assert (str(error), error.message, error.message.kind, error.message.remedy) == ("mine", "mine", "text", None)


def test_the_page_points_at_the_control_and_leaves_out_what_it_lacks():
    needs_kind = shown("error", Message("needs_gravimetric", stated="volumetric"))
    assert needs_kind["text"].endswith("choose “Kind of water content: gravimetric (by mass)”")
    assert needs_kind["fields"] == ["kind"]
    unsuited = Message("unsuited_model", rmse=0.01)
    assert "All the usual models" in worded(unsuited, PAGE)
    assert worded(unsuited, Page(can_compare=False)).endswith("RMSE of 0.01")


@pytest.mark.parametrize("reader", [PAGE, airentry._messages.PYTHON])
def test_only_the_terminal_is_shown_a_flag(reader):
    templates = [" ".join(wording.templates(kind, reader)) for kind in wording.catalogue()]
    assert [text for text in templates if re.search(r"--\w|--\{", text)] == []
