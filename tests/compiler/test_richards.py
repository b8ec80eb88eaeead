"""The example solver in examples/richards, on three models, in both languages."""

import re
import shutil
import subprocess
from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from airentry import generated
from airentry.derive import generate

from .test_compiled import CENTIMETRE, SUFFIXES, compiled, language  # noqa: F401

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("richards")]

K_S, RAIN = 25, 2.5  # cm/d, as in the example
SOILS = {"russo": (0.05, 0.45, 0.4, 0.5), "van_genuchten_mualem": (0.078, 0.43, 0.367, 1.56)}
SOILS["weibull"] = (0.05, 0.45, 10.0, 1.5)  # a user's formula, whose K comes from a table


@pytest.fixture(scope="module")
def model(examples):
    users = (examples / "my_specs" / "weibull.yaml").read_text("utf-8")
    return lambda name: compiled(users if name == "weibull" else getattr(generated, name).MODEL.spec)


@pytest.fixture(scope="module")
def column(language, model, examples, tmp_path_factory):  # noqa: F811
    @cache
    def program(name):
        folder, file = tmp_path_factory.mktemp(name), name + SUFFIXES[language]
        (folder / file).write_text(generate.text_in(language, model(name)), "utf-8")
        shutil.copytree(examples / "richards", folder, dirs_exist_ok=True)
        command = ["gcc", "-std=c99", "column.c", "-lm"] if language == "c" else ["gfortran", file, "column.F90"]
        numbers = ",".join(f"{value}{'' if language == 'c' else 'd0'}" for value in SOILS[name])
        chosen = [f"-DMODEL={name}", f"-DPARAMETERS={numbers}"]
        subprocess.run([*command, *chosen, "-Wall", "-Werror", "-o", "column"], cwd=folder, check=True)
        return folder / "column"

    def run(name, top):
        """The heights, heads and water contents at the end, once the mass balance has been checked."""
        balance, *lines = subprocess.check_output([program(name), top], text=True, timeout=60).splitlines()
        flowed_in, stored = map(float, re.findall(r"\d+\.\d+", balance))
        assert stored > 20 and flowed_in == pytest.approx(stored, rel=1e-8)
        return np.loadtxt(lines).T

    return run


def test_steady_rain_gives_gardners_profile(column):
    """Gardner (1958): with K = Ks*exp(a*h), exp(a*h) goes from 1 at the water table to the rain over Ks."""
    height, head, _ = column("russo", "rain")
    rate, share = 0.4 * CENTIMETRE, RAIN / K_S
    assert head == pytest.approx(np.log(share + (1 - share) * np.exp(-rate * height)) / rate, abs=0.01)


@pytest.mark.parametrize("name", ["van_genuchten_mualem", "weibull"])
def test_steady_rain_follows_darcys_law(column, model, name):
    def rise(_, head):
        return RAIN / K_S / model(name).module.relative_conductivity(-head * CENTIMETRE, *SOILS[name][2:]) - 1

    height, head, _ = column(name, "rain")
    [exact] = solve_ivp(rise, (0, 100), [0], t_eval=height[::-1], rtol=1e-8).y
    assert head[::-1] == pytest.approx(exact, abs=0.02)


@pytest.mark.parametrize("name", SOILS)
def test_a_pond_saturates_the_column(column, name):
    height, head, water = column(name, "ponding")
    assert head == pytest.approx(0.02 * height, abs=1e-5) and (water == SOILS[name][1]).all()
