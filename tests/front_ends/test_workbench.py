"""A site's samples over several days: edits, undo, the project file and the report, in Chromium."""

import re
import shutil

import numpy as np
import openpyxl
import pytest

import airentry

from ..conftest import ROOT
from ..support import pages

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("workbench")]  # each group starts one browser

CELLS = "suction (kPa)\ttheta\n0\t0.43\n1\t0.428\n3\t0.41\n10\t0.36\n30\t0.24\n100\t0.14\n1500\t0.07"


@pytest.fixture
def site(visit, examples, tmp_path):
    visit.open(shutil.copy(examples / "site.csv", tmp_path))
    return visit


@pytest.fixture(scope="module")
def samples(examples):
    return airentry.read(examples / "site.csv")


def value_of(suction, water, **options):
    return float(f"{airentry.compare(suction, water, **options).air_entry_value:.3g}")


def paste(visit, text):
    if visit.page.locator("#cells").is_hidden():
        visit.page.get_by_role("button", name="Paste cells").click()
    visit.page.locator("#cells").fill(text)
    with visit.new_data():
        visit.page.get_by_role("button", name="Use these cells").click()


def drag(visit, start, end):
    """Across the first plot, between two shares of its frame."""
    frame = visit.page.locator("#figures .frame").first
    frame.scroll_into_view_if_needed()
    box, mouse = frame.bounding_box(), visit.page.mouse
    mouse.move(box["x"] + start * box["width"], box["y"] + 8)
    mouse.down()
    mouse.move(box["x"] + end * box["width"], box["y"] + 8, steps=3)
    mouse.up()


def ticks(visit):
    return visit.page.locator("#figures .axes > g").first.locator("text")


def test_readings_are_corrected_added_and_undone(site, samples, repeat):
    site.choose("Sample", "BH2-1")
    before = site.value
    assert re.search(r"Fair\. The reading 0.384 at 10 kPa.*Next: Check it", site.text("#headline"), re.DOTALL)
    site.type("Water content of reading 5", "44")
    assert "as a fraction" in site.text("#points-message")
    site.type("Water content of reading 5", "0,44")
    suction, water = samples["BH2-1"]
    water = np.where(suction == 10, 0.44, water)
    assert (site.value, site.text(".word")) == (value_of(suction, water), "Good.")
    assert "The file has 0.384 at 10" in site.text("#points")

    site.page.get_by_label("Suction of a new reading").fill("20")
    site.type("Water content of a new reading", "0.41")
    assert site.value == value_of([*suction, 20], [*water, 0.41])
    assert float(f"{repeat('--json').records[0]['weighted_air_entry_value']:.3g}") == site.value

    site.page.reload()
    site.settle()
    site.click("Undo")
    site.page.keyboard.press("Control+z")
    site.settle()
    assert (site.value, site.entered("Water content of reading 5")) == (before, "0.384")
    site.click("Redo")
    assert site.value == value_of(suction, water)


def test_a_range_is_zoomed_into_and_left_out(site, samples):
    drag(site, 0.7, 0.99)
    site.click("Leave out these 2 points")
    suction, water = samples["BH1-1"]
    assert site.value == value_of(suction[:-2], water[:-2])
    drag(site, 0.1, 0.4)
    site.click("Zoom to this range")
    assert max(map(float, ticks(site).all_text_contents())) < 20
    site.click("Show all")
    assert "1000" in ticks(site).all_text_contents()


def test_a_held_value_stays_with_its_sample(site, samples):
    site.choose("Sample", "BH3-1")
    site.type("Hold saturated at", "0.39")
    held = site.value
    assert held == value_of(*samples["BH3-1"], fixed={"saturated": 0.39})
    site.click("Next sample")
    assert (site.entered("Hold saturated at"), site.value) == ("", value_of(*samples["BH1-1"]))
    site.click("All samples")
    assert f"BH3-1\t{held:g}\t" in site.text("#overview")
    assert f"BH1-1\t{value_of(*samples['BH1-1']):g}\t" in site.text("#overview")


def test_editing_pasted_cells_keeps_the_work(visit):
    paste(visit, CELLS)
    visit.choose("Model", "Kosugi (lognormal)")
    visit.type("Hold residual at", "0.05")
    visit.click("Use the point at 3", "checkbox")
    visit.click("Use the point at 1500", "checkbox")
    visit.page.reload()
    visit.settle()
    assert visit.page.locator("#cells").input_value() == CELLS
    paste(visit, CELLS.replace("1500\t0.07", "1500\t0.08"))
    expected = airentry.fit(
        [0, 1, 10, 30, 100, 1500], [0.43, 0.428, 0.36, 0.24, 0.14, 0.08], "kosugi", fixed={"residual": 0.05}
    )
    assert visit.value == pytest.approx(expected.air_entry_value, rel=2e-3)
    assert "1 earlier change(s) no longer match" in visit.text("#read")


def test_a_mistyped_cell_is_pointed_at(visit):
    paste(visit, CELLS.replace("0.36", "3.61"))
    assert "line 5" in visit.text("#question")
    assert "3.61" in visit.text("#question")
    assert "percent" not in visit.text("#question")


def test_samples_are_overlaid_and_sorted(site):
    site.click("All samples")
    site.click("Draw BH1-2", "checkbox")
    assert [text.split(",")[0] for text in site.page.locator("figcaption span").all_inner_texts()] == [
        "BH1-1",
        "BH2-1",
        "BH2-2",
        "BH3-1",
    ]
    for _ in range(2):
        site.click("AEV (kPa)")
    assert site.page.locator("#overview tbody .link").all_inner_texts() == ["BH2-2", "BH2-1", "BH1-2", "BH3-1", "BH1-1"]
    assert "Field capacity" in site.text("#overview")


def test_a_project_reopens_as_it_was_left_and_runs_again(site, stage, run, tmp_path):
    site.choose("Sample", "BH2-1")
    site.click("Use the point at 10", "checkbox")
    site.type("Why reading 5 is left out", "plate <b>leaked")
    site.click("Properties and strength", "tab")
    site.type("Cohesion (kPa)", "5")
    site.type("Friction angle (degrees)", "30")
    site.click("Report and downloads")
    site.type("Project", "North/gate <i>")
    site.type("Depth of BH2-1", "2.5 m")
    site.page.get_by_label("Notes", exact=True).fill("first line\nsecond line")
    left = site.text("#panel")
    assert "vanapalli" in left.lower()
    project = site.download("Save the project", tmp_path)
    assert (project.name, site.text("#saved")) == ("North-gate-i.airentry", "Saved")
    report = site.download("Download the report", tmp_path).read_text("utf-8")
    assert all(text in report for text in ("North/gate &lt;i&gt;", "2.5 m", "left out: plate &lt;b&gt;leaked"))
    assert report.count("Shear strength (kPa)</th>") == 1  # of the one sample that has c' and phi'

    later = pages.Visit(*stage)
    later.open(project)
    later.unfold("Project and sample details")
    assert later.text("#panel") == left
    assert (later.entered("Notes"), later.entered("Why reading 5 is left out")) == (
        "first line\nsecond line",
        "plate <b>leaked",
    )
    later.page.context.close()

    assert run("run", project, "--report", tmp_path / "again.html").status == 0
    again = (tmp_path / "again.html").read_text("utf-8")
    assert re.findall(r"<td.*?</td>", again) == re.findall(r"<td.*?</td>", report)


def test_saved_results_open_with_their_own_numbers(site, tmp_path):
    site.choose("Model", "Kosugi (lognormal)")
    before = site.value
    saved = site.download("Saved results", tmp_path)
    site.open(saved)
    assert (site.value, site.page.locator("#field-model").count()) == (before, 0)
    site.click("Properties and strength", "tab")
    assert "Field capacity" in site.text("#details")
    site.open(ROOT / "tests" / "releases" / "release_2" / "saved" / "hysteresis.json")
    assert "Of the drying branch" in site.text("#headline")


def test_a_reading_of_conductivity_is_left_out(visit, repeat, examples, tmp_path):
    visit.open(shutil.copy(examples / "evaporation.csv", tmp_path))
    visit.click("Conductivity", "tab")
    visit.page.locator("#use-k-0").click()
    visit.settle()
    repeat("--save", "soil.json")
    [sample], [result] = airentry.read(examples / "evaporation.csv").values(), airentry.load("soil.json").values()
    assert sorted(result.k) == sorted(sample.conductivity.k[1:])
    visit.click("Copy the curve for SEEP/W or PLAXIS")
    visit.page.get_by_text("Copied the curve").wait_for()
    headings, *rows = visit.page.evaluate("navigator.clipboard.readText()").splitlines()
    suction, water, _, k = np.array([row.split("\t") for row in rows], dtype=float).T
    assert headings.endswith("K (m/s)")
    assert (water, k) == (
        pytest.approx(result.predict(suction), rel=1e-4),
        pytest.approx(result.conductivity(suction), rel=1e-4),
    )


def test_the_shrinkage_route(visit, examples):
    visit.open(examples / "slurry.csv")
    assert re.search(r"Weak\. The data are gravimetric.*Next: Choose “Work with", visit.text("#headline"), re.DOTALL)
    visit.click("Shrinkage, from void ratios", "tab")
    visit.type("Specific gravity", "2.7")
    with visit.page.expect_file_chooser() as chooser:
        visit.click("Open its file")
    with visit.new_data():
        chooser.value.set_files(examples / "shrinkage_test.csv")
    assert visit.value == pytest.approx(328, rel=0.2)
    on_saturation = visit.value
    visit.screenshot(ROOT / "build" / "screenshots" / "shrinkage.png")
    visit.click("Air-entry value", "tab")
    visit.choose("Work with", "degree of saturation")
    assert visit.value == on_saturation
    visit.click(" at 40000:", "checkbox")
    assert not visit.page.get_by_label("Use the point at 40000").is_checked()


def test_a_textbook_s_van_genuchten_is_accepted(visit, examples):
    visit.open(examples / "loam.csv")
    visit.choose("Model", "Your own formula…")
    visit.page.locator("#formula-text").fill("θ(h) = θr + (θs − θr)/[1 + (αh)^n]^m, where m = 1 − 1/n")
    visit.click("Derive and fit")
    expected = airentry.fit(*airentry.read(examples / "loam.csv")["loam"])
    assert visit.value == pytest.approx(expected.air_entry_value, rel=2e-3)
    assert (visit.entered("n is above"), visit.entered("theta_s is above")) == ("1", "theta_r")
    assert "so that bound is proposed" in visit.text("#formula")


def test_the_workbook_and_the_figure(site, tmp_path):
    summary = openpyxl.load_workbook(site.download("Excel workbook", tmp_path)).worksheets[0]
    assert (summary["A2"].value, f"{summary['B2'].value:.3g}", summary["E2"].value) == (
        "BH1-1",
        f"{site.value}",
        "Good",
    )
    site.unfold("A figure for a paper")
    site.type("Size (mm)", "huge")
    site.click("Figure (SVG)")
    assert "a width and a height" in site.text("[data-field=figure_size] .error")
    site.type("Size (mm)", "127 x 101.6")
    assert 'width="360pt" height="288pt"' in site.download("Figure (SVG)", tmp_path).read_text("utf-8")


@pytest.mark.parametrize("width", [1280, 400])
def test_no_label_is_clipped_or_overlaps_in_either_theme(visit, width):
    visit.page.set_viewport_size({"width": width, "height": 800})
    visit.page.emulate_media(color_scheme="dark" if width == 400 else "light")
    paste(visit, CELLS + "\n0.01\t0.43\n300000\t0.01")
    visit.choose("Show suction in", "Pa")
    edges = ticks(visit).evaluate_all(
        "all => all.map(own => own.getBoundingClientRect()).flatMap(own => [own.left, own.right])"
    )
    plot = visit.page.locator("#figures .plot").first.bounding_box()
    assert len(edges) >= 6
    assert [plot["x"], *edges, plot["x"] + plot["width"]] == sorted([plot["x"], *edges, plot["x"] + plot["width"]])
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= width
    is_white = visit.page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
    assert is_white == (width == 1280)
    visit.page.get_by_label("What is meant by Verdict?").focus()
    assert "good, fair, weak" in visit.text("#explanation")
