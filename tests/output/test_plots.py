"""What the plot of a fit to synthetic points draws, against scipy's fit."""

import datetime

import numpy as np
import pytest

import airentry

from ..support.logistic import CM, SUCTION, WATER, Peer
from ..support.outputs import axes, line, shaded

PEER = Peer()


@pytest.fixture(scope="module")
def ax():
    return airentry.fit(SUCTION, WATER, "brutsaert").plot(axes(), unit="cm")


def test_the_points_and_the_curve(ax):
    heads, water = line(ax, "Brutsaert")
    assert water == pytest.approx(PEER.curve(heads * CM), abs=1e-6)
    assert line(ax, "measured") == pytest.approx(np.array([SUCTION / CM, WATER]))


def test_the_confidence_band(ax):
    heads, *edges = shaded(ax)
    assert np.array(edges) == pytest.approx(np.array(PEER.band(heads * CM)), abs=1e-6)


def test_the_tangent_runs_from_air_entry_through_the_inflection(ax):
    saturated, residual, alpha, n = PEER.values
    heads, water = line(ax, "tangent construction")
    tangent = residual + (saturated - residual) * (1 / 2 - n / 4 * np.log(heads * CM / alpha))
    assert water == pytest.approx(np.minimum(tangent, saturated), abs=1e-6)
    assert line(ax, "inflection").ravel() == pytest.approx([alpha / CM, (saturated + residual) / 2], rel=1e-5)


def test_air_entry_is_marked_with_its_value(ax):
    mark = line(ax, f"air-entry value, {PEER.air_entry / CM:.3g} cm")
    assert mark.ravel() == pytest.approx([PEER.air_entry / CM, PEER.values[0]], rel=1e-5)


def test_pf_is_a_logarithm_already():
    ax = airentry.fit(SUCTION, WATER, "brutsaert").plot(axes(), unit="pF")
    assert ax.get_xscale() == "linear"
    assert line(ax, "measured")[0] == pytest.approx(np.log10(SUCTION / CM))


@pytest.mark.parametrize("name", ["plot.svg", "plot.png", "plot.pdf", "table.xlsx", "report.html"])
def test_the_same_run_gives_the_same_bytes(run, examples, tmp_path, name):
    option = {"plot": "--plot", "table": "--out", "report": "--report"}[name.partition(".")[0]]
    contents = set()
    for _ in range(2):
        assert run("fit", examples / "loam.csv", option, tmp_path / name).status == 0
        contents.add((tmp_path / name).read_bytes())
    assert len(contents) == 1
    assert str(datetime.date.today()).encode() not in contents.pop()
