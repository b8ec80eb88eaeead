"""Ctrl-C, which a terminal sends to every process of a command."""

import os
import signal
import subprocess
import sys
import time

import pytest

from airentry.derive import workers


@pytest.mark.skipif(sys.platform == "win32", reason="it has no process groups")
@pytest.mark.parametrize("delay", [0.1, 2], ids=["as the workers start", "as they work"])
def test_it_stops_a_pool_without_a_traceback_or_a_file(tmp_path, delay):
    rows = (f"S{n},{psi},{0.4 / (1 + psi / (9 + n % 50)):.3f}" for n in range(9000) for psi in (1, 3, 9, 30, 99, 300))
    (tmp_path / "many.csv").write_text("\n".join(["sample,suction (kPa),theta", *rows]))
    command = [sys.executable, "-m", "airentry", "compare", "many.csv", "--jobs", "2", "--out", "out.csv"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            assert "read 54000 points" in process.stderr.readline()
            time.sleep(delay)
            os.killpg(process.pid, signal.SIGINT)
            _, complaints = process.communicate(timeout=20)  # which waits for the workers too; the work takes minutes
        except BaseException:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    assert (process.returncode, complaints) == (130, "")
    assert os.listdir(tmp_path) == ["many.csv"]


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    asked = []
    monkeypatch.setattr(workers.sys, "platform", "win32")
    monkeypatch.setattr(workers._Pool, "__init__", lambda pool, count, *_, **__: asked.append(count))
    monkeypatch.setattr(workers._Pool, "shutdown", lambda *_, **__: None)
    for count in (60, 64):
        with workers.pool(count):
            pass
    assert asked == [60, 61]
