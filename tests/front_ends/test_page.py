"""The main journeys through the page, in Chromium."""

import math
import re
import shlex
import shutil

import openpyxl
import pytest

import airentry

from ..conftest import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("page")]  # each group starts one browser


def to_three_digits(value):
    return float(f"{value:.3g}")


def test_an_example_leads_with_the_value_its_interval_and_the_tangent(visit, repeat, tmp_path):
    visit.example("A loam")
    visit.download("loam.csv", tmp_path, "link")
    [best, *_] = repeat("--json").records
    low, high = best["weighted_air_entry_interval"]
    assert visit.value == to_three_digits(best["weighted_air_entry_value"])
    assert f"{low:.3g} to {high:.3g} kPa" in visit.text(".answer")
    assert visit.page.locator("figure .drawn .tangent").count() == 1
    assert "read 14 points" in visit.page.locator("#read-notes").text_content()


def test_model_held_value_unit_and_omitted_point_reach_every_download(visit, repeat, examples, tmp_path):
    visit.open(shutil.copy(examples / "loam.csv", tmp_path))
    visit.unfold("Each model's own fit")
    visit.click("van Genuchten with m = 1 - 1/n")
    visit.choose("Show suction in", "cm")
    visit.type("Hold alpha at", "0.008")
    visit.click("0.3564 at 102:", "checkbox")

    [record] = repeat("--json").records
    assert (record["n_points"], record["parameters"]["alpha"]) == (13, pytest.approx(0.008))
    headings, values = openpyxl.load_workbook(visit.download("Excel table", tmp_path)).active.values
    row = dict(zip(headings, values, strict=True))
    assert row["air_entry_value"] == pytest.approx(record["air_entry_value"], rel=1e-15)
    assert "0.3564 at 10 kPa" in row["remarks"]
    report = visit.download("Download the report", tmp_path).read_text("utf-8")
    assert '<td>102</td><td>× 0.3564</td><td class="words">left out: by request' in report
    assert "at 102 cm" in visit.download("Plot (SVG)", tmp_path).read_text("utf-8")

    visit.page.reload()
    visit.settle()
    visit.choose("Show suction in", "kPa")
    assert float(visit.page.get_by_label("Hold alpha at").input_value()) == pytest.approx(0.008 / 0.0980665)
    assert "(Mualem)\t13\t" in visit.text("#details")  # under Points


def test_the_reader_s_questions_are_choices(visit):
    visit.page.get_by_role("button", name="Paste cells").click()
    rows = zip((1, 10, 30, 100, 300, 1000, 15000), (43, 42, 39, 30, 19, 13, 7), strict=True)
    visit.page.locator("#cells").fill("head\twater content\n" + "\n".join(f"{h}\t{w}" for h, w in rows))
    with visit.new_data():
        visit.page.get_by_role("button", name="Use these cells").click()
    assert "Suction unit" in visit.text("#question")
    visit.choose("Suction unit", "cm")
    assert "--" not in visit.text()
    visit.screenshot(ROOT / "build" / "screenshots" / "a_question.png")
    visit.choose("Water unit", "percent")
    assert 1 < visit.value < 5


def test_a_dropped_file_s_text_stays_text(visit):
    name = "<img src=x onerror=alert(1)> $a$ '=1"
    rows = [f"{sample},{psi},{0.4 / (1 + psi / 20):.3f}" for sample in (name, "B") for psi in (1, 3, 10, 30, 100, 300)]
    drop = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "<b>soil.csv"));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
    }"""
    with visit.new_data():
        visit.page.evaluate(drop, "\n".join(["sample,suction (kPa),theta", *rows]))
    assert name in visit.text("#points-summary")
    assert name in shlex.split(visit.page.locator("#command").text_content())
    visit.choose("Sample", "All 2 samples")
    assert name in visit.text("#overview")
    assert name in visit.text("figcaption")
    assert "<b>soil.csv" in visit.text("#read")
    assert visit.page.locator("img").count() == 0


def test_a_mistake_is_shown_beside_its_cause_and_the_data_stay(visit):
    visit.example("A loam")
    visit.choose("Model", "Kosugi (lognormal)")
    before = visit.value
    for text, message in (("-1", "residual"), ("1,500", "no comma")):
        visit.type("Hold residual at", text)
        assert message in visit.text("tr:has(#hold-residual) + tr .error")
        assert visit.page.get_by_role("button", name="Excel workbook").is_hidden()
    visit.screenshot(ROOT / "build" / "screenshots" / "a_mistake.png")
    visit.type("Hold residual at", "")
    assert (visit.value, visit.page.locator(".error").count()) == (before, 0)


def test_from_conductivity_to_hydrus(visit, repeat, examples, tmp_path):
    visit.open(shutil.copy(examples / "evaporation.csv", tmp_path))
    visit.click("Conductivity", "tab")
    visit.click("Fit both curves together", "checkbox")
    visit.page.locator("figure [role=checkbox]").nth(20).click()
    visit.settle()
    downloaded = visit.download("Download the file", tmp_path).read_text()
    assert ("iModel to 0" in visit.text("#export-messages"), "left out by request" in downloaded) == (True, True)
    (tmp_path / "material.txt").unlink()
    assert repeat().status == 0
    assert (tmp_path / "material.txt").read_text() == downloaded

    visit.choose("File for", "OpenGeoSys properties")
    visit.click("Download the file")
    assert "hold tortuosity at 0.5" in visit.text("#export .error")


def test_a_typed_formula_is_derived_and_fitted(visit, repeat, examples, tmp_path):
    visit.open(shutil.copy(examples / "loam.csv", tmp_path))
    visit.choose("Model", "Your own formula…")
    formula = visit.page.locator("#formula-text")
    formula.fill("exp(-(psi/a)^k")
    visit.click("Derive and fit")
    assert "')'" in visit.text("#formula .error")
    formula.fill("=EXP(-(ψ/a)^k)")
    visit.click("Derive and fit")
    visit.page.wait_for_selector("#derivation math")
    visit.download("the formula's file", tmp_path)
    [record] = repeat("--json").records
    a, k = (record["parameters"][name] for name in "ak")
    assert visit.value == to_three_digits(a * math.exp((1 - math.e) / k))


@pytest.mark.parametrize(
    ("example", "tab"),
    [
        ("hysteresis", "Drying and wetting"),
        ("clay", "Shrinkage, from the curve alone"),
        ("bimodal", "Pore families"),
        ("mixtures", "Area method"),
    ],
)
def test_each_method(visit, repeat, examples, tmp_path, example, tab):
    visit.open(shutil.copy(examples / f"{example}.csv", tmp_path))
    visit.click(tab, "tab")
    if example == "clay":
        assert "specific gravity" in visit.text("[data-field=specific_gravity] .error")
        visit.type("Specific gravity", "2.7")
    # Every number of the terminal's tables is in the page's, which have no names from the code.
    printed = {
        word for line in repeat().out.splitlines()[2:] for word in line.split() if re.fullmatch(r"\d*\.\d+", word)
    }
    shown = visit.text("#panel")
    assert len(printed) > 3
    assert {word for word in printed if word not in shown} == set()
    assert not re.search(r"_(parker|type|yielding)|\(s\)|R2 0", visit.text("#details"))
    assert visit.value == to_three_digits(repeat("--json").records[0]["air_entry_value"])
    assert visit.page.locator("#figures .drawn path").count() > 0


def test_a_loop_is_fitted_one_branch_at_a_time(visit, repeat, examples, tmp_path):
    _, heading, *rows = (examples / "hysteresis.csv").read_text().splitlines()
    drying, wetting = ([row for row in rows if row.startswith(branch)] for branch in ("drying", "wetting"))
    wetting.sort(key=lambda row: -float(row.split(",")[1]))
    (tmp_path / "record.csv").write_text("\n".join(row.partition(",")[2] for row in (heading, *drying, *wetting)))
    of_drying, of_wetting = airentry.compare_many(airentry.read(examples / "hysteresis.csv")).values()
    visit.open(tmp_path / "record.csv")
    assert visit.value == pytest.approx(of_drying.air_entry_value, rel=0.01)
    visit.choose("Branch", "wetting")
    assert visit.value == pytest.approx(of_wetting.air_entry_value, rel=0.1)
    visit.click("Conductivity", "tab")
    assert repeat("--json").records[0]["n_points"] <= len(wetting)
    visit.choose("Branch", "both, as one curve")
    assert "a loop of drying and wetting" in visit.page.locator("#warnings").text_content()


def test_long_work_shows_progress_and_can_be_cancelled(visit, tmp_path):
    rows = (f"S{n},{psi},{0.4 / (1 + psi / (9 + n % 50)):.3f}" for n in range(9000) for psi in (1, 3, 9, 30, 99, 300))
    (tmp_path / "many.csv").write_text("\n".join(["sample,suction (kPa),theta", *rows]))
    visit.open(tmp_path / "many.csv")
    first = visit.value
    visit.page.get_by_label("Sample", exact=True).select_option(index=9000)
    visit.page.get_by_text("fits made").wait_for()
    visit.screenshot(ROOT / "build" / "screenshots" / "progress.png", whole=False)
    visit.click("Cancel")
    assert "Cancelled" in visit.text("#failure")
    visit.click("Next sample")
    assert visit.value == first


def test_by_keyboard_alone_in_a_narrow_window(visit):
    page, press = visit.page, visit.page.keyboard.press
    page.set_viewport_size({"width": 360, "height": 740})

    def tab_to(selector):
        for _ in range(60):
            press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"the Tab key does not reach {selector}")

    tab_to("#show-examples")
    press("Enter")
    tab_to("#example-buttons :last-child")
    with visit.new_data():
        press("Enter")
    tab_to("#next")
    press("Enter")
    visit.settle()
    tab_to("figure [role=checkbox]")
    for key in ("ArrowRight", "Space"):
        press(key)
    visit.settle()
    assert "of M5, 1 left out" in visit.text("#points-summary")
    assert page.evaluate("document.activeElement.getAttribute('aria-checked')") == "false"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
