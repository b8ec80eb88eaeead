"""Progress is a bar on a terminal, and nothing anywhere else."""

import io
import sys

import pytest

from airentry._output import progress, tables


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
    rows = [{"sample": "黏土", "AEV": 12.5}, {"sample": "[red]x:ok:", "AEV": 1234.6}, {"sample": "b", "error": "flat"}]
    assert tables.table(rows).splitlines() == [
        "sample       AEV",
        "黏土        12.5",
        "[red]x:ok:  1235",
        "b  failed: flat",
    ]
