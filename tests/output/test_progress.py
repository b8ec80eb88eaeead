"""Progress is a bar on a terminal, and nothing anywhere else."""

import io
import sys

import pytest

from airentry._output import progress
from airentry._output.description import table_text
from airentry._output.quantities import Quantity


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("stream", "shown"), [(Terminal, True), (io.StringIO, False)])
def test_only_a_terminal_gets_a_bar(monkeypatch, stream, shown):
    monkeypatch.setattr(sys, "stderr", stderr := stream())
    monkeypatch.setattr(progress, "_PATIENCE", -1)
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    with progress.bar(7, "curves fitted") as advance:
        advance(3)
        advance(4)
    assert ("3/7" in stderr.getvalue() and "curves fitted" in stderr.getvalue()) if shown else stderr.getvalue() == ""


def test_a_table_aligns_wide_letters_and_keeps_text_as_text():
    rows = [
        [Quantity("sample", "黏土", "sample"), Quantity("value", 12.5, "AEV")],
        [Quantity("sample", "[red]x:ok:", "sample"), Quantity("value", 1234.6, "AEV")],
        [Quantity("sample", "b", "sample"), Quantity("error", "flat")],
    ]
    assert table_text(rows).splitlines() == [
        "sample       AEV",
        "黏土        12.5",
        "[red]x:ok:  1235",
        "b  failed: flat",
    ]
