"""What the reader says keeps its kind and its values. All numbers are synthetic."""

import io
import json
import pickle

import pytest

import airentry
from airentry._cli.terminal import TERMINAL
from airentry._messages.message import worded
from airentry._reading import Options

from ..support.sheets import workbook
from .test_read import CLEAN, ROWS, lines, read


def error_of(source, **options):
    with pytest.raises(airentry.InputError) as caught:
        airentry.read(source, **options)
    return caught.value.message


def test_the_note_on_a_table_has_its_statements_as_parts():
    dataset = read(CLEAN + "33,n/a\n")
    [note], [entry] = dataset.notes, dataset.left_out
    parts = note.values["parts"]
    assert (note.kind, entry.reason.kind) == ("table_read", "with_missing_value")
    assert [part.kind for part in parts] == ["points_read", "suction_read", "water_read", "rows_left_out"]
    assert (parts[0].values["points"], parts[0].values["samples"]) == (5, 1)


def test_a_warning_keeps_its_kind_under_the_files_name():
    [warning] = read(CLEAN + "33,-999\n").warnings
    assert (warning.kind, warning.values["place"], warning.values["value"]) == ("code_for_missing_value", "data", -999)


def test_an_error_is_worded_for_its_reader():
    message = error_of(io.StringIO("kPa,theta,K\n" + lines("{},{},1", 1, 100)))
    assert (message.kind, json.loads(json.dumps(message.values))["largest"]) == ("too_large_for_fraction", 41)
    assert message.startswith("data, line 2: 'theta' was taken")
    assert message.remedy == 'give water_unit="percent"'
    assert worded(message, TERMINAL).endswith("; give --water-unit percent")


def test_a_table_that_is_passed_over_gets_a_cause_and_no_remedy():
    dataset = read(CLEAN + "\nday,rain,wind\n" + lines("7,{},{}"))
    note = pickle.loads(pickle.dumps(dataset.notes[1]))
    assert note.values["cause"].kind == "no_suction_column"
    assert note == worded(note, TERMINAL) == "passed over data, lines 8-13: no header names the suction"


def test_a_file_of_conductivity_alone_lists_what_was_passed_over():
    message = error_of(io.StringIO("kPa,K (m/s)\n1,1e-5\n10,1e-7\n\nday,rain,wind\n" + lines("7,{},{}")))
    assert message.kind == "k_without_retention"
    assert message.splitlines()[1:] == ["passed over data, lines 5-10: no header names the suction"]


def test_sources_that_cannot_be_used(tmp_path):
    workbook(tmp_path / "bare.xlsx", one=ROWS, two=ROWS)
    sources = {
        "source_not_opened": tmp_path / "absent.csv",
        "several_sheets_without_header": tmp_path / "bare.xlsx",
        "opened_in_wrong_encoding": io.TextIOWrapper(io.BytesIO("θ".encode()), "ascii"),
        "uneven_columns": {"kPa": [1, 2], "theta": [0.4]},
        "not_a_table": [1, 2, 3],
    }
    assert [error_of(source, unit="kPa").kind for source in sources.values()] == list(sources)


def test_options_take_one_column_or_several():
    assert Options(water_column="theta", sample_column=[1, "site"]) == Options(
        water_column=("theta",), sample_column=(1, "site")
    )
    assert (Options(water_column=None).water_column, Options(sample_column=[]).sample_column) == ((), ())
    assert Options().sample_column is None
