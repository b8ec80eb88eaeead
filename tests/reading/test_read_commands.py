"""What the commands make of weights, loops and odd surroundings, and where their advice leads."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest

from ..support.sheets import CURVE, loam


def as_csv(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize("command", ["fit", "compare", "multimodal", "area", "hysteresis"])
def test_a_row_of_weight_zero_is_left_out_by_every_command(command, run, tmp_path):
    header, weights = "kPa,theta,Weight [-]", [1] * len(CURVE)
    (tmp_path / "a.csv").write_text(as_csv(header, CURVE, loam(CURVE), weights))
    clean = run(command, tmp_path / "a.csv", "--json").records
    (tmp_path / "a.csv").write_text(as_csv(header, [*CURVE, 2000], [*loam(CURVE), 0.3], [*weights, 0]))
    for record, expected in zip(run(command, tmp_path / "a.csv", "--json").records, clean, strict=True):
        assert record | {"warnings": [], "messages": []} == expected | {"warnings": [], "messages": []}


def test_a_method_says_that_it_does_not_use_other_weights(run, tmp_path):
    (tmp_path / "a.csv").write_text(as_csv("kPa,theta,Weight [-]", CURVE, loam(CURVE), range(1, 10)))
    assert "does not use weights" in run("multimodal", tmp_path / "a.csv").err
    assert "does not use weights" not in run("fit", tmp_path / "a.csv").err


def test_a_loop_is_split_for_hysteresis(run, tmp_path):
    back = CURVE[-2::-1]
    (tmp_path / "loop.csv").write_text(as_csv("kPa,theta", [*CURVE, *back], [*loam(CURVE), *loam(2 * back)]))
    (tmp_path / "told.csv").write_text(
        as_csv("kPa,theta,branch", [*CURVE, *back], [*loam(CURVE), *loam(2 * back)], ["drying"] * 9 + ["wetting"] * 8)
    )
    assert "a loop of drying and wetting" in run("fit", tmp_path / "loop.csv").err
    [split], [told] = (run("hysteresis", tmp_path / name, "--json").records for name in ("loop.csv", "told.csv"))
    assert split | {"sample": "", "warnings": [], "messages": []} == told | {"sample": ""}


DRY = np.geomspace(200, 1e5, 8)


@pytest.mark.parametrize(
    "content",
    [
        as_csv("suction,theta", CURVE, loam(CURVE)),
        as_csv("kPa,theta", CURVE, 100 * loam(CURVE)),
        as_csv("log suction,theta", np.log10(CURVE / 0.0980665), loam(CURVE)),
        as_csv("suction,theta", CURVE, 100 * loam(CURVE)) + "\n\n" + as_csv("suction,K", [1, 10, 99], [42, 3, 1e-4]),
        as_csv("kPa,theta (%)", CURVE, loam(CURVE)),
    ],
)
def test_following_the_first_advice_of_each_error_gives_the_right_result(content, run, tmp_path):
    (tmp_path / "a.csv").write_text(content)
    options = []
    while (outcome := run("fit", tmp_path / "a.csv", "--json", *options)).status:
        assert len(options) < 6, outcome.err
        options += re.search(r"(--unit (?:kPa|pF)|--water-unit \w+)", outcome.err)[1].split()
    assert outcome.records[0]["parameters"]["alpha"] == pytest.approx(0.08, rel=1e-5)


def test_following_the_advice_on_too_few_points_and_on_a_missing_wet_end(run, tmp_path):
    file = tmp_path / "a.csv"
    file.write_text(as_csv("kPa,theta", CURVE[::2][:4], loam(CURVE[::2][:4]) - 0.06))
    advice = re.search(r"--fix \S+=0", run("fit", file, "--json").records[0]["error"])[0]
    assert run("fit", file, "--json", *advice.split()).records[0]["parameters"]["alpha"] == pytest.approx(
        0.08, rel=1e-4
    )

    file.write_text(as_csv("kPa,gwc", DRY, 0.36 * (0.08 * DRY) ** -0.8))
    first = run("fit", file, "--json").records[0]["warnings"][0]
    assert first.startswith("the wet end was not measured")
    advice = re.search(r"--fix \S+", first)[0].replace("VALUE", "0.36")
    assert run("fit", file, "--json", *advice.split()).records[0]["parameters"]["alpha"] == pytest.approx(
        0.08, rel=0.02
    )


def test_wildcards(run, tmp_path):
    for name in ("a.csv", "b.csv", "c[1].txt"):
        (tmp_path / name).write_text(as_csv("kPa,theta", CURVE, loam(CURVE)))
    records = run("fit", tmp_path / "*.csv", tmp_path / "c[1].txt", "--json").records
    assert [record["sample"] for record in records] == ["a", "b", "c[1]"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_an_odd_file_name_and_a_users_matplotlib_settings(tmp_path):
    file = tmp_path / os.fsdecode(b"l\xf6ss_1.csv")
    file.write_text(as_csv("kPa,theta", CURVE, loam(CURVE)))
    (tmp_path / "matplotlibrc").write_text("text.usetex: True")
    outputs = ["--plot", "a.png", "--out", "a.xlsx", "--report", "a.html", "--save", "a.json"]
    environment = os.environ | {"MPLBACKEND": "module://no_such_backend", "PATH": ""}
    subprocess.run([sys.executable, "-m", "airentry", "fit", file, *outputs], cwd=tmp_path, env=environment, check=True)
    assert all((tmp_path / name).stat().st_size for name in outputs[1::2])
