"""The numbers that `airentry fit` prints and writes for synthetic points, against scipy's fit."""

import csv
import re

import numpy as np
import openpyxl
import pytest

from ..support.logistic import CM, SUCTION, WATER, Peer
from ..support.outputs import numbers, numbers_after, write_csv

PEER = Peer()
AIR_ENTRY = np.array([PEER.air_entry, *PEER.interval])


@pytest.fixture
def fit(run, tmp_path):
    """Run the command on so many copies of the points."""

    def command(*options, copies=1):
        columns = np.repeat(list("ab"[:copies]), 16), [*SUCTION] * copies, [*WATER] * copies
        path = write_csv(tmp_path / "points.csv", "sample,suction (kPa),theta", *columns)
        return run("fit", path, "--model", "brutsaert", *options)

    return command


@pytest.fixture
def page(fit, tmp_path):
    fit("--report", tmp_path / "fit.html", "--report-unit", "cm")
    return (tmp_path / "fit.html").read_text("utf-8")


def residual_point():
    """With the second tangent far into the flat tail, it mirrors the air entry."""
    _, residual, alpha, n = PEER.values
    return alpha * np.exp(2 / n), residual


def test_one_fit_as_text(fit):
    text = fit("--report-unit", "cm").out
    scores = f"16 points, R2 {PEER.r_squared:.4f}, RMSE {PEER.rmse:.2g}, AICc {PEER.aicc:.1f}"
    value, low, high = AIR_ENTRY / CM
    assert scores in text
    assert f"air-entry value {value:.4g} cm (95% interval {low:.3g} to {high:.3g})" in text
    assert numbers_after("n ", text) == [round(PEER.values[3], 3), float(f"{PEER.errors[3]:.2g}")]


def test_a_large_number_is_written_in_full(fit):
    assert re.search(rf"alpha \(Pa\) +{round(PEER.values[2] * 100)}0 ", fit("--report-unit", "Pa").out)


def test_fixed_and_bounded_parameters_as_text(fit):
    text = fit("--fix", "residual=0.07", "--bound", "n=2:3").out
    assert re.search(r"residual +0.07 +fixed", text)
    assert numbers_after("n ", text)[0] == 2


def test_many_fits_as_text(fit):
    row = numbers_after("b ", fit("--residual-tangent", 1e6, copies=2).out)
    expected = [*AIR_ENTRY, *PEER.values, *residual_point(), PEER.r_squared, 16, 0]
    assert row == pytest.approx(expected, rel=5e-3)


def test_the_residual_point_is_given_in_the_report_unit(fit):
    [record] = fit("--residual-tangent", 1e6, "--report-unit", "cm", "--json").records
    suction, water = residual_point()
    expected = {"suction": suction / CM, "water": water, "tangent_at": 1e6 / CM}
    assert record["residual_point"] == pytest.approx(expected, rel=1e-4)


def test_what_is_infinite_is_null_in_json(run, tmp_path):
    path = write_csv(tmp_path / "five.csv", "suction (kPa),theta", SUCTION[3:13:2], WATER[3:13:2])
    [record] = run("fit", path, "--json").records
    assert record["aicc"] is None


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_spreadsheet_has_each_number_under_its_heading(fit, tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    fit("--out", path)
    rows = csv.reader(path.read_text().splitlines()) if suffix == ".csv" else openpyxl.load_workbook(path).active.values
    row = dict(zip(*rows, strict=True))
    expected = {
        "air_entry_value": PEER.air_entry,
        "air_entry_interval_low": PEER.interval[0],
        "air_entry_interval_high": PEER.interval[1],
        "alpha (kPa)": PEER.values[2],
        "alpha_standard_error": PEER.errors[2],
        "rmse": PEER.rmse,
    }
    assert {heading: float(row[heading]) for heading in expected} == pytest.approx(expected, rel=1e-4)


def test_the_page_states_the_result(page):
    value, low, high = AIR_ENTRY / CM
    assert f"<b>Air-entry value {value:.3g} cm (95% interval {low:.3g} to {high:.3g})" in page
    assert f"<td>16</td><td>{PEER.r_squared:.4f}</td><td>{PEER.rmse:.2g}</td><td>{PEER.aicc:.1f}</td>" in page


def test_the_page_lists_the_data(page):
    rows = np.reshape(numbers(page.partition("<th>Fitted</th>")[2]), (16, 3))
    assert rows == pytest.approx(np.transpose([SUCTION / CM, WATER, PEER.curve(SUCTION)]), rel=1e-3)


def read_off(page, pattern):
    """The suctions in kPa and water contents of a shape, by the labelled ticks as a reader would find them."""
    x_ticks = np.array(re.findall(r'<text x="([\d.]+)" y="\d+" text-anchor="middle">([\d.e+]+)<', page), dtype=float)
    y_ticks = np.array(re.findall(r'y="([\d.]+)" dy="4" text-anchor="end">([\d.]+)<', page), dtype=float)
    shape = re.sub(r' r="[\d.]+"', "", re.search(pattern, page)[1])
    x, y = np.reshape(numbers(shape), (-1, 2)).T
    log_head = np.polyval(np.polyfit(x_ticks[:, 0], np.log(x_ticks[:, 1]), 1), x)
    return np.exp(log_head) * CM, np.polyval(np.polyfit(*y_ticks.T, 1), y)


def test_the_page_draws_the_points_and_the_curve(page):
    suction, water = read_off(page, r'class="readings".*?>(.*?)</g>')
    assert (suction, water) == (pytest.approx(SUCTION, rel=5e-3), pytest.approx(WATER, abs=5e-4))
    suction, water = read_off(page, r'class="curve".*? points="(.*?)"')
    assert water == pytest.approx(PEER.curve(suction), abs=5e-4)


def test_the_axis_of_the_page_fills_its_frame_and_labels_every_decade(page):
    left, _, width, _ = numbers(re.search(r'<rect class="frame"(.*?) fill', page)[1])
    curve = numbers(re.search(r'class="curve".*? points="(.*?)"', page)[1])
    assert (curve[0], curve[-2]) == (left, left + width)
    assert re.findall(r'text-anchor="middle">([\d.e+]+)<', page) == ["1", "10", "100", "1000", "10000", "100000"]


def test_the_page_draws_the_band(page):
    suction, water = read_off(page, r'class="band".*? points="(.*?)"')
    low, high = PEER.band(suction)
    is_on_the_way_out = np.arange(len(suction)) < len(suction) / 2
    assert water == pytest.approx(np.where(is_on_the_way_out, low, high), abs=5e-4)


def test_the_page_marks_air_entry(page):
    suction, water = read_off(page, r'class="entry".*? points="(.*?)"')  # the corners of a diamond
    assert [np.exp(np.log(suction).mean()), water.mean()] == pytest.approx([PEER.air_entry, PEER.values[0]], rel=5e-3)
