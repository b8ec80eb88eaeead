"""Each control of the page has the effect that its label promises, and the command that it shows has the same.

Controls and their choices are found by what a user reads, so a label that leads to the wrong option fails. A new
control needs a case in READING, TABS or EXPORTS. All the data are synthetic.
"""

import asyncio
import base64
import io
import json
import re
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import yaml
from pytest import approx

import airentry
from airentry import area, conductivity, deformable, hysteresis, multimodal
from airentry._app.answers import answer
from airentry._app.choices import parse
from airentry._app.routes import _setup
from airentry._app.uploads import Uploads
from airentry._output.progress import silent
from airentry._retention import comparison

from ..conftest import ROOT
from ..support.outputs import numbers

SETUP = json.loads(asyncio.run(_setup(None)).body)
"""What the browser builds its controls from."""
VIEWS = {view["title"]: view for view in SETUP["views"]}
AEV, K, LOOP = "Air-entry value", "Conductivity", "Drying and wetting"
PROPERTIES, VOLUMES = "Properties and strength", "Shrinkage, from void ratios"
SHRINKING, FAMILIES, AREA = "Shrinkage, from the curve alone", "Pore families", "Area method"

KPA_PER_CM = 0.0980665
SUCTION = np.array([1, 2, 5, 10, 20, 50, 100, 300, 1500.0])
WATER = np.array([0.429, 0.424, 0.405, 0.356, 0.279, 0.193, 0.142, 0.099, 0.071])
OTHER_WATER = np.array([0.380, 0.379, 0.376, 0.364, 0.337, 0.262, 0.203, 0.131, 0.082])
WETTING = np.array([0.378, 0.373, 0.358, 0.318, 0.254, 0.182, 0.139, 0.101, 0.078])
MEASURED_K = np.array([17, 13, 6.1, 1.5, 0.19, 5e-3, 4e-4, 4e-6, 9e-9])


def table(header, *columns, separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*np.broadcast_arrays(*columns), strict=True))
    return "\n".join([header, *rows]).encode()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, water in sheets.items():
        sheet = book.create_sheet(name)
        for row in [("suction (kPa)", "theta"), *zip(SUCTION, water, strict=True)]:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def example(name):
    return (ROOT / "examples" / name).read_bytes()


def samples_of(content):
    stream = io.BytesIO(content)
    stream.name = "soil.csv"
    return airentry.read(stream)


def curves_of(content):
    return list(samples_of(content).values())


SOIL = table("suction (kPa),theta", SUCTION, WATER)
SATURATION = table("suction (kPa),degree of saturation (-)", SUCTION, WATER / 0.43)
WITH_K = table("suction (kPa),theta,K (cm/d)", SUCTION, WATER, MEASURED_K)
BOTH = np.tile(SUCTION, 2), np.concatenate([WATER, OTHER_WATER])
TWO_SOILS = table("sample,suction (kPa),theta", np.repeat(["a", "b"], 9), *BOTH)
BRANCHES = table("branch,suction (kPa),theta", np.repeat(["drying", "wetting"], 9), BOTH[0], [*OTHER_WATER, *WETTING])
CLAY, BIMODAL = example("clay.csv"), example("bimodal.csv")
MIXTURES = re.sub(rb"(?m)^M(5|15),.*\n", b"", example("mixtures.csv"))  # four are enough for a trend


class Page:
    """Stands for the browser. `entered` has what is typed or chosen, by the label of each control."""

    def __init__(self, content=SOIL, tab=AEV, entered=(), name=None, **state):
        self.name = name or ("soil.xlsx" if content.startswith(b"PK") else "soil.csv")
        self.content, self.uploads, view = content, Uploads(), VIEWS[tab]
        shown = [*SETUP["reading"], SETUP["unit"], *view["fields"], *view["conversion"], *view["export"]]
        self.controls = {control["label"]: control for control in shown}
        values = {self.controls[label]["name"]: self._value(label, text) for label, text in dict(entered).items()}
        files = [{"key": self.uploads.add(self.name, content).key}]
        self.state = {"files": files, "view": view["name"], "values": values, **state}

    def _value(self, label, text):
        control = self.controls[label]
        by_text = {shown: value for value, shown in control["choices"]}
        if control["kind"] == "choice":
            return "" if text == control["blank"] else by_text[text]
        return [by_text.get(own, own) for own in text] if control["kind"] == "columns" else text

    def ask(self, kind, **more):
        return answer(kind, parse(json.dumps(self.state | more).encode(), self.uploads), silent)

    def get(self, kind="analysis", **more):
        found = self.ask(kind, **more)
        assert "error" not in found
        return found

    def download(self, what):
        return base64.b64decode(self.get("download", download=what)["content"])

    def saved(self):
        Path("page.json").write_bytes(self.download(".json"))
        return airentry.load("page.json")

    def refusal(self, kind="analysis", **more):
        """The words, and the labels of the controls that they stand beside."""
        error = self.ask(kind, **more)["error"]
        labels = {control["name"]: label for label, control in self.controls.items()}
        assert error["kind"] == "error"
        return error["text"], [labels.get(name, name) for name in error["fields"]]


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def terminal(run):
    """Type the lines that a page shows, with more at the end."""

    def typed(page, lines, *more):
        Path(page.name).write_bytes(page.content)
        for line in lines.splitlines():
            program, *arguments = shlex.split(line)
            outcome = run(*arguments, *more)
            assert (program, outcome.status) == ("airentry", 0), outcome.err

    return typed


@pytest.fixture
def results(terminal):
    """What a page saves. Its command must save the same."""

    def of(page):
        saved = page.saved()
        terminal(page, page.get()["command"], "--save", "typed.json")
        assert Path("typed.json").read_text() == Path("page.json").read_text()
        return saved

    return of


def rows(excel):
    headings, *cells = openpyxl.load_workbook(io.BytesIO(excel)).worksheets[0].values
    return [dict(zip(headings, row, strict=True)) for row in cells]


def numbers_in(value):
    if hasattr(value, "to_dict"):
        return numbers_in(value.to_dict())
    if isinstance(value, dict | list | tuple):
        return [own for item in (value.values() if isinstance(value, dict) else value) for own in numbers_in(item)]
    return [value] if isinstance(value, float | int) and np.isfinite(value) else []


def same(result):
    return approx(numbers_in(result), rel=1e-6, abs=1e-14)


def said(found, level):
    return [message["text"] for message in (*found.get("doubts", ()), *found["messages"]) if message["kind"] == level]


# Reading

K_IN_SI = MEASURED_K / 100 / 86400
PERCENT = (100 * WATER).astype(int)
READING = [
    ({"Sheet": "deep"}, workbook(top=OTHER_WATER, deep=WATER), {"water": WATER}),
    (
        {"Suction column": "second (kPa)"},
        table("suction (kPa),second (kPa),theta", 3 * SUCTION, SUCTION, WATER),
        {"suction": SUCTION},
    ),
    ({"Suction unit": "cm"}, table("suction,theta", SUCTION, WATER), {"suction": SUCTION * KPA_PER_CM}),
    (
        {"Water columns": ["again"], "Kind of water content": "volumetric"},
        table("suction (kPa),theta,again", SUCTION, OTHER_WATER, WATER),
        {"water": WATER, "kind": "volumetric"},
    ),
    (
        {"Work out suction from": "relative humidity", "Temperature (°C)": "20"},
        table("x,theta", np.linspace(0.99, 0.2, 9), WATER),
        {"water": WATER},
    ),
    (
        {"Work out suction from": "Whatman No. 42 filter paper"},
        table("x,theta", np.linspace(45, 21, 9), WATER),
        {"suction": 10 ** (5.327 - 0.0779 * np.linspace(45, 21, 9))},
    ),
    (
        {"Use 1 − S (mercury, gas or oil)": True, "Surface tension (mN/m)": "364", "Contact angle (degrees)": "120"},
        table("Pressure (kPa),SHg", SUCTION, 1 - WATER),
        {"suction": 0.4 * SUCTION, "water": WATER},
    ),
    ({"Water unit": "percent"}, SOIL, {"water": WATER / 100}),
    ({"Kind of water content": "degree of saturation"}, SOIL, {"kind": "saturation"}),
    ({"Kind of water content": "gravimetric (by mass)"}, SOIL, {"kind": "gravimetric"}),
    ({"Sample columns": ["none: all rows are one sample"]}, TWO_SOILS, {"n_points": 18}),
    ({"Sample columns": ["x", "y"]}, table("x,y,suction (kPa),theta", "p", "q", SUCTION, WATER), {"sample": "p/q"}),
    (
        {"Conductivity column": "K (cm/d)"},
        table("suction (kPa),theta,K (m/s),K (cm/d)", SUCTION, WATER, 7 * MEASURED_K, MEASURED_K),
        {"k": K_IN_SI},
    ),
    ({"Conductivity unit": "cm/d"}, WITH_K.replace(b" (cm/d)", b""), {"k": K_IN_SI}),
    (
        {"Conductivity unit": "log10 cm/s"},
        table("suction (kPa),theta,K", SUCTION, WATER, np.log10(100 * K_IN_SI)),
        {"k": K_IN_SI},
    ),
    (
        {"Decimal mark": "comma (0,25)"},
        table("suction (Pa);theta (%)", [f"{own:.3f}" for own in SUCTION.clip(max=900)], PERCENT, separator=";"),
        {"suction": SUCTION.clip(max=900)},  # "2.000" is two thousand pascals
    ),
    (
        {"Text encoding": "Greek"},
        table("sample,suction (kPa),theta", "πηλός", SUCTION, WATER).decode().encode("cp1253"),
        {"sample": "πηλός"},
    ),
]


@pytest.mark.parametrize(("entered", "content", "expected"), READING, ids=[str(case[0]) for case in READING])
def test_a_control_of_reading(results, entered, content, expected):
    page = Page(content, K, entered)
    [fit] = results(page).values()
    for name, value in expected.items():
        assert getattr(fit, name) == (value if isinstance(value, str) else approx(value, rel=1e-9, abs=0))
    # The data on show are those that were fitted.
    shown = page.get("reading")
    assert shown["samples"] == [fit.sample]
    assert approx(np.sort([fit.suction, fit.water])) == np.sort(shown["points"], axis=0).T
    untouched = Page(content, K).ask("download", download=".json")
    assert "error" in untouched or base64.b64decode(untouched["content"]) != Path("page.json").read_bytes()


@pytest.mark.parametrize(
    ("language", "encoding", "name"),
    [
        ("Unicode (UTF-8)", "utf-8", "lœss"),
        ("Unicode (UTF-16)", "utf-16", "lœss"),
        ("Western European", "cp1252", "lœss"),
        ("Central European", "cp1250", "spraš ř"),
        ("Cyrillic", "cp1251", "глина"),
        ("Turkish", "cp1254", "yumuşak"),
        ("Arabic and Persian", "cp1256", "طين"),
        ("Chinese, simplified", "gb18030", "黄土"),
        ("Chinese, traditional", "big5", "黃土"),
        ("Japanese", "cp932", "ローム"),
        ("Korean", "cp949", "점토"),
    ],
)
def test_each_encoding_reads_its_language(language, encoding, name):
    content = table("sample,suction (kPa),theta", name, SUCTION, WATER).decode().encode(encoding)
    assert Page(content, entered={"Text encoding": language}).get("reading")["samples"] == [name]


def test_several_water_columns_are_several_samples(results):
    wide = table("suction (kPa),theta a,theta b,theta c", SUCTION, WATER, WATER / 2, OTHER_WATER)
    first, second = results(Page(wide, K, {"Water columns": ["theta a", "theta c"]})).values()
    assert (list(first.water), list(second.water)) == (list(WATER), list(OTHER_WATER))


# The tabs


def k_of(content=WITH_K, **arguments):
    measured = (SUCTION, K_IN_SI) if content is WITH_K else ()
    return conductivity.analyse(SUCTION, WATER, *measured, **arguments)


def clay_of(**arguments):
    [clay] = curves_of(CLAY)
    return deformable.analyse(clay.suction, clay.water, void_ratio=clay.void_ratio, **arguments)


EVERY_MODEL = {"Model": "All the usual models, for the soil’s AEV"}
KOSUGI = {"Model": "Kosugi (lognormal)"}
KS = {"Saturated conductivity": "36", "Its unit": "mm/h"}  # which is 1e-5 m/s
GRAVITY = {"Specific gravity": "2.6"}
TABS = [
    (AEV, SOIL, KOSUGI, lambda: airentry.fit(SUCTION, WATER, model="kosugi")),
    (
        AEV,
        SOIL,
        KOSUGI | {"Error of suction": "0.25"},
        lambda: airentry.fit(SUCTION, WATER, model="kosugi", suction_error=0.25),
    ),
    (K, WITH_K, {"Model": "Usual: van Genuchten–Mualem"}, lambda: k_of(model="van_genuchten_mualem")),
    (K, WITH_K, KOSUGI, lambda: k_of(model="kosugi")),
    (K, WITH_K, KOSUGI | {"Theory": "Burdine"}, lambda: k_of(model="kosugi", theory="burdine")),
    (K, WITH_K, {"Cutoff (kPa)": "1.5"}, lambda: k_of(cutoff=1.5)),
    (K, WITH_K, KS, lambda: k_of(ks=1e-5)),
    (K, WITH_K, {"Fit both curves together": True}, lambda: k_of(joint=True)),
    (K, WITH_K, {"Fit both curves together": False, "Cutoff (kPa)": ""}, lambda: k_of(joint=False)),
    (LOOP, SOIL, {"Soil type": "silty sand"}, lambda: hysteresis.analyse(drying=(SUCTION, WATER), soil="silty_sand")),
    (LOOP, SOIL, {"An unlabelled curve is": "wetting"}, lambda: hysteresis.analyse(wetting=(SUCTION, WATER))),
    (
        SHRINKING,
        CLAY,
        GRAVITY | {"Net stress (kPa)": "20", "Preconsolidation pressure (kPa)": "60"},
        lambda: clay_of(specific_gravity=2.6, net_stress=20, preconsolidation=60),
    ),
    (
        FAMILIES,
        BIMODAL,
        {"Number of families": "1", "Refine by least squares": True},
        lambda: multimodal.analyse(*curves_of(BIMODAL)[0], kind="saturation", modes=1, refine=True),
    ),
]


@pytest.mark.parametrize(("tab", "content", "entered", "call"), TABS, ids=[f"{case[0]} {case[2]}" for case in TABS])
def test_a_control_of_a_tab(results, tab, content, entered, call):
    [result] = results(Page(content, tab, entered)).values()
    assert numbers_in(result) == same(call())


STRONG = {"Cohesion (kPa)": "5", "Friction angle (degrees)": "30"}
OF_PROPERTIES = {
    "Error of suction": "0.1",
    "Dry density (g/cm³)": "1.4",
    "Plasticity index (%)": "15",
    "Net stress (kPa)": "50",
    "Porosity": "0.43",
    "Suction of field capacity (kPa)": "10",
    "Suction of wilting point (kPa)": "1000",
    "Suctions for strength (kPa)": "20, 200",
    "List the pore sizes": True,
}


def test_the_controls_of_properties(terminal):
    page = Page(SATURATION, PROPERTIES, OF_PROPERTIES | STRONG)
    soil = airentry.compare(SUCTION, WATER / 0.43, kind="saturation", suction_error=0.1)
    inputs = {"dry_density": 1.4, "porosity": 0.43, "field_capacity_suction": 10, "wilting_point_suction": 1000}
    expected = [own.value for own in airentry.properties(soil, **inputs).values()]
    of_strength = {"cohesion": 5, "friction_angle": 30, "net_stress": 50, "plasticity_index": 15}
    expected += airentry.strength(soil, [20, 200], method="fredlund", **of_strength).value.tolist()
    shown = page.get()
    terminal(page, shown["command"], "--out", "typed.xlsx")
    for excel in (page.download(".xlsx"), Path("typed.xlsx").read_bytes()):
        assert [value for value in expected if approx(value) not in numbers_in(rows(excel))] == []
    assert any("Pore radius (µm)" in block.get("headings", ()) for block in shown["details"])


@pytest.mark.parametrize("tab", [AEV, K])
def test_the_residual_point_is_drawn(tab):
    [chart, *_] = Page(SOIL, tab, KOSUGI | {"Show the residual point": True}).get()["figures"]
    [drawn] = [series for series in chart["series"] if series["role"] == "residual"]
    point = airentry.fit(SUCTION, WATER, "kosugi").residual_point()
    assert (*drawn["x"], *drawn["y"]) == approx((point.suction, point.water))


BRANCHING = (AEV, PROPERTIES, K, FAMILIES)
RECORD = table("suction (kPa),theta", [*SUCTION, *SUCTION[-2::-1]], [*OTHER_WATER, *WETTING[-2::-1]])


@pytest.mark.parametrize("tab", BRANCHING)
@pytest.mark.parametrize(("branch", "expected"), [("drying", OTHER_WATER), ("wetting", WETTING[:-1])])
def test_one_branch_of_a_record_is_used(results, tab, branch, expected):
    [result] = results(Page(RECORD, tab, {"Branch": branch})).values()
    assert sorted(getattr(result, "results", [result])[0].water) == sorted(expected)


@pytest.mark.parametrize(
    ("tab", "entered", "kind"),
    [
        (AEV, KOSUGI | {"Work with": "degree of saturation"}, "saturation"),
        (K, {"Work with": "volumetric water content"}, "volumetric"),
    ],
)
def test_a_conversion_is_made_only_where_it_is_chosen(results, tab, entered, kind):
    rigid = GRAVITY | {"Void ratio": "1.2"}
    [fit] = results(Page(CLAY, tab, entered | rigid)).values()
    assert fit.water == approx(curves_of(CLAY)[0].water * 2.6 / (1.2 if kind == "saturation" else 2.2))
    assert "--gs" not in Page(CLAY, tab, rigid).get()["command"]


def test_the_one_clay_of_a_site_is_converted_alone():
    book = openpyxl.load_workbook(io.BytesIO(workbook(sand=WATER, clay=OTHER_WATER)))
    book["clay"]["B1"] = "gravimetric water content (g/g)"
    book.save(stream := io.BytesIO())
    of_clay = {"specific_gravity": "2.7", "void_ratio": "1.1", "convert_to": "saturation"}
    for state in ({"own": [{"sample": "clay", "values": of_clay}]}, {"values": of_clay}):
        page = Page(stream.getvalue(), **state)
        assert [own.results[0].kind for own in page.saved().values()] == ["volumetric", "saturation"]
        assert page.get(sample="sand")["headline"]
        assert page.get(sample="clay", view="shrinkage")["headline"]


def test_a_reading_that_may_be_mistyped_leads_the_verdict():
    mistyped = table("suction (kPa),theta", SUCTION[3:], np.where(SUCTION == 50, 0.913, WATER)[3:])
    verdict = Page(mistyped).get()["headline"]["verdict"]
    assert (verdict["word"] in ("weak", "none"), verdict["next_step"][:5]) == (True, "Check")


def test_the_report_on_the_soil_has_the_strength_that_was_asked_for_and_names_no_control():
    report = Page(CLAY, values={"cohesion": "5", "friction_angle": "30"}).download(".html").decode()
    assert "Shear strength (kPa)</th>" in report
    assert not re.search("the tab|“Work with|--gs", report)


def test_a_change_of_unit_or_of_one_sample_fits_nothing_else_again(monkeypatch):
    fitted, compare_all = [], comparison.compare_all

    def counting(entrants, samples, *others):
        fitted.append(list(samples))
        return compare_all(entrants, samples, *others)

    monkeypatch.setattr(comparison, "compare_all", counting)
    page = Page(TWO_SOILS.replace(b"0.429", b"0.4291"))
    in_kpa = page.get()["overview"]["rows"][0]["order"][1]
    assert page.get(values={"report_unit": "cm"})["overview"]["rows"][0]["order"][1] == approx(in_kpa / KPA_PER_CM)
    for _ in range(2):
        assert [own["count"] for own in page.get(omitted=[["b", "1,0.38"]])["doubts"] if "request" in own["text"]] == [
            0
        ]
    assert fitted == [["a", "b"], ["b"]]


def test_a_sample_that_lacks_its_own_value_fails_alone():
    two_clays = table("sample,suction (kPa),w (g/g)", np.repeat(["a", "b"], 9), *BOTH)
    own = [{"sample": "b", "values": {"specific_gravity": "2.7", "void_ratio": "1.1"}}]
    first, second = Page(two_clays, VOLUMES, own=own).get()["overview"]["rows"]
    assert "specific gravity" in first["cells"][-1]
    assert second["order"][1] == approx(
        airentry.compare(SUCTION, OTHER_WATER * 2.7 / 1.1, kind="saturation").air_entry_value
    )


PREDICTION = {"Predict the curve for a clay content (%)": "22"}
SHOWN_IN = {"Show suction in": "cm", "Show conductivity in": "mm/h"}


def test_a_curve_is_predicted_for_the_clay_content(terminal):
    page = Page(MIXTURES, AREA, PREDICTION)
    mixtures = {name: (own.clay, area.analyse(*own, kind="gravimetric")) for name, own in samples_of(MIXTURES).items()}
    expected = area.series(mixtures).predict(22).to_dict()["air_entry_value"]
    terminal(page, page.get()["command"], "--out", "typed.xlsx")
    for excel in (page.download(".xlsx"), Path("typed.xlsx").read_bytes()):
        assert approx(expected) in numbers_in(rows(excel)[-1])


def test_results_are_shown_in_the_chosen_units(terminal):
    page, fit = Page(WITH_K, K, SHOWN_IN, sample="soil"), k_of()
    shown = page.get()
    cells = {own["name"]: own["cells"] for own in shown["parameters"]}
    assert shown["headline"]["unit"] == "cm"
    assert float(shown["headline"]["value"]) == approx(fit.air_entry_value / KPA_PER_CM, rel=5e-3)
    assert float(cells["alpha"][1]) == approx(fit.parameters["alpha"] * KPA_PER_CM, rel=1e-3)
    assert (cells["k_s"][0], float(cells["k_s"][1])) == ("k_s (mm/h)", approx(fit.parameters["k_s"] * 3.6e6, rel=1e-3))
    terminal(page, shown["command"], "--out", "typed.xlsx")
    for excel in (page.download(".xlsx"), Path("typed.xlsx").read_bytes()):
        assert approx(fit.air_entry_value / KPA_PER_CM) in numbers_in(rows(excel))
        assert approx(fit.parameters["k_s"] * 3.6e6) in numbers_in(rows(excel))


def test_a_slip_in_one_tab_does_not_stop_another():
    values = {"specific_gravity": "heavy", "cutoff": "1,5", "ks": "3", "porosity": "?", "model": "kosugi"}
    assert Page(values=values).get()["command"] == "airentry fit soil.csv --model kosugi"


# Exports


def material(fit, per_kpa=1 / KPA_PER_CM, k_factor=100 * 86400, porosity=1):
    """HYDRUS's row, by default in cm and days."""
    own = fit.parameters
    levels = [own["residual"] * porosity, own["saturated"] * porosity]
    return [*levels, own["alpha"] / per_kpa, own["n"], own["k_s"] * k_factor, own["tortuosity"]]


def saturation_of(**arguments):
    return conductivity.analyse(SUCTION, WATER / 0.43, kind="saturation", **arguments)


def is_row(expected):
    return lambda content: numbers(content.decode())[:6] == approx(expected(), rel=1e-6)


def is_loop(expected):
    """Only drying was measured, so the row starts with that curve's fit."""
    return lambda content: (
        b"AlfaW" in content and numbers(content.decode().splitlines()[-1])[:6] == approx(expected(), rel=1e-4)
    )


def is_table(content):
    """In metres and hours: a row of the table lies on the fitted curve."""
    water, head, k, _ = numbers(content.decode().splitlines()[30])
    suction, fit = -100 * head * KPA_PER_CM, k_of()
    return [water, k] == approx([fit.predict(suction), 3600 * fit.conductivity(suction)], rel=1e-5)


def is_opengeosys(content):
    return b"<media>" in content and approx(1000 / k_of(SOIL).parameters["alpha"]) in numbers(content.decode())


def is_excel(per_kpa, k_factor):
    def check(content):
        suction, *others = numbers_in(rows(content)[30])
        fit = k_of()
        expected = fit.predict(suction / per_kpa), k_factor * fit.conductivity(suction / per_kpa)
        return all(approx(own, rel=1e-6, abs=0) in others for own in expected)

    return check


def has(text):
    return lambda exported: text in exported


ROW = {"File for": "HYDRUS material row"}
EXCEL = {"File for": "Excel table of the curves"}
OTHER_UNITS = {"Length unit": "m", "Time unit": "h"}
EXPORTS = [
    (K, WITH_K, ROW, "material.txt", is_row(lambda: material(k_of()))),
    (K, WITH_K, ROW | KS, "material.txt", is_row(lambda: material(k_of(ks=1e-5)))),
    (
        K,
        WITH_K,
        ROW | {"Length unit": "mm", "Time unit": "min"},
        "material.txt",
        is_row(lambda: material(k_of(), per_kpa=10 / KPA_PER_CM, k_factor=1000 * 60)),
    ),
    (
        K,
        SATURATION,
        ROW | KS | {"Porosity": "0.4"},
        "material.txt",
        is_row(lambda: material(saturation_of(ks=1e-5), porosity=0.4)),
    ),
    (
        K,
        WITH_K,
        ROW | KOSUGI | {"Convert to": "van Genuchten with m = 1 - 1/n (Mualem)"},
        "material.txt",
        is_row(lambda: material(airentry.convert(k_of(model="kosugi"), "van_genuchten_mualem"))),
    ),
    (K, WITH_K, {}, "material.txt", is_row(lambda: material(k_of()))),
    (K, WITH_K, OTHER_UNITS | {"File for": "HYDRUS table (Mater.in), for any model"}, "Mater.in", is_table),
    # HYDRUS's units stay chosen while they are hidden, and must not reach another target.
    (K, SOIL, OTHER_UNITS | KS | {"File for": "OpenGeoSys properties"}, "media.xml", is_opengeosys),
    (K, WITH_K, OTHER_UNITS | {"File for": "OpenGeoSys curves, for any model"}, "curves.xml", has(b"<curves>")),
    (K, WITH_K, OTHER_UNITS | {"File for": "SWAP table, for any model"}, "layer.csv", has(b"headtab")),
    (K, WITH_K, OTHER_UNITS | EXCEL, "curves.xlsx", is_excel(1, 1)),
    (K, WITH_K, EXCEL | SHOWN_IN, "curves.xlsx", is_excel(1 / KPA_PER_CM, 3.6e6)),
    (
        LOOP,
        SATURATION,
        ROW | KS | OTHER_UNITS | {"Porosity": "0.4"},
        "material.txt",
        is_loop(lambda: material(saturation_of(ks=1e-5), per_kpa=0.01 / KPA_PER_CM, k_factor=3600, porosity=0.4)),
    ),
]


@pytest.mark.parametrize(
    ("tab", "content", "entered", "name", "is_right"), EXPORTS, ids=[f"{case[0]} {case[2]}" for case in EXPORTS]
)
def test_a_control_of_an_export(terminal, tab, content, entered, name, is_right):
    page = Page(content, tab, entered)
    made = page.get("download", download="export")
    exported = base64.b64decode(made["content"])
    assert made["name"] == name
    assert is_right(exported)
    terminal(page, made["command"])
    typed = Path(name).read_bytes()
    assert rows(typed) == rows(exported) if name.endswith(".xlsx") else typed == exported


def test_an_export_always_has_a_target():
    assert {view["export"][0]["blank"] for view in VIEWS.values() if view["export"]} == {""}


def test_every_control_has_a_case():
    def labels(controls):
        return {control["label"] for control in controls}

    assert labels(SETUP["reading"]) == {label for entered, *_ in READING for label in entered}
    assert SETUP["unit"]["label"] in SHOWN_IN
    on_tabs = [(tab, entered) for tab, _, entered, _ in TABS] + [(AREA, PREDICTION), (K, SHOWN_IN)]
    on_tabs += [
        (PROPERTIES, OF_PROPERTIES | STRONG),
        (VOLUMES, GRAVITY),
        *((tab, {"Show the residual point"}) for tab in (AEV, K)),
        *((tab, {"Branch"}) for tab in BRANCHING),
    ]
    on_exports = [(tab, entered) for tab, _, entered, *_ in EXPORTS]
    for part, cases in (("fields", on_tabs), ("export", on_exports)):
        offered = {(tab, label) for tab, view in VIEWS.items() for label in labels(view[part])}
        assert offered - {(tab, label) for tab, entered in cases for label in entered} == set()


# Held values, omitted points and the sample


@pytest.mark.parametrize(
    ("tab", "entered", "held", "call"),
    [
        (AEV, KOSUGI, {"residual": 0}, lambda fixed: airentry.fit(SUCTION, WATER, "kosugi", fixed=fixed)),
        (AEV, EVERY_MODEL, {"saturated": 0.44}, lambda fixed: airentry.compare(SUCTION, WATER, fixed=fixed)),
        (K, SHOWN_IN, {"alpha": 0.1234567, "tortuosity": -1.5}, lambda fixed: k_of(fixed=fixed)),
    ],
)
def test_a_value_is_held_in_kilopascals(results, tab, entered, held, call):
    page = Page(WITH_K, tab, entered, sample="soil", held=held | {"k_s": 1, "of_another_model": 2})
    assert numbers_in(results(page)["soil"]) == same(call(held))


@pytest.mark.parametrize(
    ("tab", "entered", "names"),
    [
        (AEV, {}, {"saturated", "residual"}),
        (AEV, {"Model": "van Genuchten with free m"}, {"saturated", "residual", "alpha", "n", "m"}),
        (K, {}, {"saturated", "residual", "alpha", "n", "tortuosity"}),
        (LOOP, {}, set()),
    ],
)
def test_what_can_be_held(tab, entered, names):
    shown = Page(WITH_K, tab, entered, sample="soil").get()
    assert {own["name"] for own in shown["parameters"] if "factor" in own} == names
    assert shown["has_derivation"] == ("n" in names)


@pytest.mark.parametrize(
    ("sample", "expected"),
    [
        ("a", {"a": np.delete(WATER, 3)}),
        ("b", {"b": OTHER_WATER[1:]}),
        (None, {"a": np.delete(WATER, 3), "b": OTHER_WATER[1:]}),
    ],
)
def test_the_chosen_sample_is_fitted_without_its_omitted_points(results, sample, expected):
    page = Page(TWO_SOILS, AEV, KOSUGI, sample=sample, omitted=[["a", "10,0.356"], ["b", "1,0.38"]])
    assert {name: list(fit.water) for name, fit in results(page).items()} == {
        name: list(water) for name, water in expected.items()
    }
    assert page.get()["command"].count("--omit") == len(expected)


def test_a_loop_takes_the_omissions_of_both_branches():
    page = Page(BRANCHES, LOOP)
    drying, wetting = page.get("reading")["samples"]
    page.state |= {"sample": drying, "omitted": [[wetting, "20,0.254"]]}
    [loop] = page.saved().values()
    assert (list(loop.drying.suction), list(loop.wetting.suction)) == (list(SUCTION), list(np.delete(SUCTION, 4)))


def test_the_command_takes_what_the_page_has_no_control_for(terminal):
    page = Page(SOIL, K)
    more = ["--bound", "n =:1.5", "--bound", "alpha=0.2:", "--omit", "10,0.356", "--ks", "0.5", "--save", "typed.json"]
    terminal(page, page.get()["command"], *more)
    bounds = {"n": (None, 1.5), "alpha": (0.2, None)}
    expected = conductivity.analyse(np.delete(SUCTION, 3), np.delete(WATER, 3), ks=0.5, bounds=bounds)
    assert airentry.load("typed.json")["soil"].parameters == approx(expected.parameters)


def test_a_name_that_starts_with_a_dash_is_not_taken_for_an_option(results):
    content = TWO_SOILS.replace(b"\nb,", b"\n-b c,")
    assert list(results(Page(content, AEV, KOSUGI, name="-my soil.csv", sample="-b c"))) == ["-b c"]


# A typed formula

OWN = {"Model": "Your own formula…"}
FORMULA = "1 / (1 + (psi/a)**b)"
PARAMETERS = [{"name": "a", "unit": "kPa", "above": "0", "below": ""}, {"name": "b", "above": "0.5", "below": "9"}]


def with_formula(text, parameters=PARAMETERS, **state):
    return Page(SOIL, AEV, OWN, sample="soil", formula={"text": text, "parameters": parameters}, **state)


def test_a_typed_formula_is_fitted(results):
    page = with_formula(f"S = {FORMULA}", [{"name": "a", "above": "0"}, {"name": "b", "above": "0"}])
    Path("my_formula.yaml").write_bytes(page.download(".yaml"))
    fit, brutsaert = results(page)["soil"], airentry.fit(SUCTION, WATER, "brutsaert")
    assert fit.predict(SUCTION) == approx(brutsaert.predict(SUCTION), rel=1e-5)
    assert fit.air_entry_value == approx(brutsaert.air_entry_value, rel=1e-4)
    [doubt] = said(page.get(), "warning")
    assert doubt.startswith("my_formula.yaml: by the formula, the unit of a is kPa")


def test_a_formula_s_units_and_limits_are_those_that_were_typed():
    made = with_formula(FORMULA).get("download", download=".yaml")
    assert made["name"] == "my_formula.yaml"
    assert yaml.safe_load(base64.b64decode(made["content"])) == {
        "name": "my_formula",
        "title": "Your formula",
        "formula": FORMULA,
        "parameters": {"a": {"unit": "kPa", "above": 0}, "b": {"above": 0.5, "below": 9}},
    }


@pytest.mark.parametrize(
    ("text", "formula", "above"),
    [
        ("Se = [1 + (α|h|)ⁿ]^-m; m = 1 - 1/n", "(1 + (alpha*(psi))^n)^-m", {"alpha": "0", "n": "1"}),
        ("Θ = (θ − θr)/(θs − θr) = {1/[1 + (a s)^n]}^(1 - 2/n)", "(1/(1 + (a*psi)^n))^(1 - 2/n)", {"a": "0", "n": "2"}),
        ("w(u) = w0/ln(e + (u/a)^n)^m", "w0/ln(e + (psi/a)^n)^m", {"w0": "0", "a": "0", "n": "0", "m": "0"}),
        (
            "theta_r + (theta_s - theta_r)(1 + (alpha*psi)^n)^(-(1 - 1/n))",
            "theta_r + (theta_s - theta_r)*(1 + (alpha*psi)^n)^(-(1 - 1/n))",
            {"theta_r": "0", "theta_s": "theta_r", "alpha": "0", "n": "1"},
        ),
        ("1 if ψ < ψ_b else (ψ_b/ψ)^λ", "1 if psi < psi_b else (psi_b/psi)^lambda", {"psi_b": "0", "lambda": "0"}),
    ],
)
def test_a_formula_is_taken_as_a_textbook_prints_it(text, formula, above):
    proposed = with_formula(text, []).get("formula")["parameters"]
    assert {own["name"]: own["above"] for own in proposed} == above
    spec = yaml.safe_load(with_formula(text, proposed).download(".yaml"))
    assert spec["formula"].replace(" ", "") == formula.replace(" ", "")
    assert ("gives" in spec) == bool({"w0", "theta_s"} & above.keys())


def test_a_bound_that_was_typed_is_not_proposed_anew():
    typed = [{"name": "n", "above": "1.5", "below": "", "edited": "yes"}]
    assert with_formula("(1 + (a*psi)^n)^(1/n - 1)", typed).get("formula")["parameters"][1]["above"] == "1.5"


@pytest.mark.parametrize("text", [f"={FORMULA}", f" Se(psi) =  {FORMULA}\n", FORMULA.replace(" + ", "\n  + ")])
def test_a_left_side_and_line_breaks_do_not_matter(text):
    assert with_formula(text).download(".yaml") == with_formula(FORMULA).download(".yaml")


def test_a_whole_spec_is_taken_as_it_is():
    spec = f"name: mine\nformula: {FORMULA}\n"
    assert with_formula(spec).download(".yaml") == spec.encode()


@pytest.mark.parametrize(
    ("text", "parameters", "start"),
    [
        (" ", PARAMETERS, "type a formula"),
        ("1 / (1 + psi", [], ""),
        (FORMULA, [{"name": "a", "above": "0,5"}], "type a number"),
    ],
)
def test_a_slip_in_a_formula_is_shown_beside_it(text, parameters, start):
    words, controls = with_formula(text, parameters).refusal()
    assert controls == ["formula"]
    assert words.startswith(start)
    assert "my_formula.yaml" not in words


def test_the_derivation_is_that_of_the_chosen_model():
    assert "Kosugi" in Page(entered=KOSUGI).get("derivation")["html"]
    assert "one model" in Page().refusal("derivation")[0]


# What is said beside a result

DRY_END = SUCTION[4:], WATER[4:]


def dry_ends(names):
    columns = np.repeat(list(names), 5), *(np.tile(own, len(names)) for own in DRY_END)
    return Page(table("sample,suction (kPa),theta", *columns), AEV, KOSUGI)


def test_one_sample_s_warnings_and_remarks_are_shown_without_the_notes_of_reading():
    shown, fit = dry_ends("a").get(), airentry.fit(*DRY_END, "kosugi")
    of_soil, *of_fit = said(shown, "warning")
    assert [own[:30] for own in of_fit] == [own[:30] for own in fit.warnings]
    assert of_soil.startswith("the value to quote for this soil")
    assert shown["headline"]["verdict"]["title"] == "Not settled"
    assert (said(shown, "remark"), said(shown, "note")) == (fit.remarks, [])
    assert dry_ends("a").get("download", download=".json")["messages"] == []


def test_messages_of_one_kind_are_grouped():
    [remark] = airentry.fit(*DRY_END, "kosugi").remarks
    [group] = [own for own in dry_ends("abc").get()["doubts"] if own["kind"] == "remark"]
    assert [group["text"], *group["alike"]] == [f"{name}: {remark}" for name in "abc"]


def test_a_note_of_reading_has_its_place_and_parts():
    [note] = Page().get("reading")["messages"]
    assert (note["kind"], note["place"], note["fields"]) == ("note", "soil.csv", [])
    assert note["text"] == "soil.csv: " + "; ".join(note["parts"])


def test_a_note_of_the_analysis_is_shown():
    assert "soil.csv: taken as the drying branch" in said(Page(SOIL, LOOP).get(), "note")


def test_too_few_points_are_told_which_value_to_hold():
    words, _ = Page(table("suction (kPa),theta", SUCTION[3:7], WATER[3:7]), AEV, KOSUGI).refusal()
    assert words.endswith("or hold residual at 0")


def test_a_warning_of_reading_that_points_to_another_tab_is_repeated():
    there_and_back = table("suction (kPa),theta", [*SUCTION, *SUCTION[-2::-1]], [*OTHER_WATER, *WETTING[-2::-1]])
    [warning] = said(Page(there_and_back, AEV, KOSUGI | {"Branch": "both, as one curve"}).get(), "warning")
    assert "the tab “Drying and wetting”" in warning


@pytest.mark.parametrize(("tab", "entered"), [(AEV, KOSUGI), (K, {}), (AREA, {})])
def test_a_comparison_is_suggested_except_by_a_paper_s_method(tab, entered):
    shown = Page(BIMODAL, tab, entered).get()
    verdict = shown["headline"]["verdict"]
    leading = f"{verdict['reason']} {verdict['next_step']}"
    [unsuited] = [own for own in (leading, *said(shown, "warning")) if "does not suit" in own]
    assert verdict["word"] == "weak"
    assert ("he choice “All the usual models”" in unsuited) == (tab != AREA)


@pytest.mark.parametrize(
    ("content", "entered", "controls", "words"),
    [
        (SOIL, ROW, ["Saturated conductivity"], "; type it under “Saturated conductivity”"),
        (SATURATION, ROW | KS, ["Porosity"], "; type the “Porosity”"),
        (
            WITH_K,
            {"File for": "OpenGeoSys properties"},
            ["File for"],
            "; hold tortuosity at 0.5, or choose “File for: O",
        ),
        (
            WITH_K,
            ROW | {"Model": "Brutsaert"},
            ["File for", "Convert to"],
            "“Convert to: van Genuchten with m = 1 - 1/n",
        ),
    ],
    ids=["ks", "porosity", "held", "model"],
)
def test_an_export_that_cannot_be_made_says_which_control_would_help(content, entered, controls, words):
    text, beside = Page(content, K, entered).refusal("download", download="export")
    assert beside == controls
    assert words in text


# Downloads


@pytest.mark.parametrize(
    ("what", "mark"), [(".png", b"\x89PNG"), (".svg", b"<svg"), (".pdf", b"%PDF"), (".html", b"<html")]
)
def test_a_download_is_of_its_format(what, mark):
    made = Page(entered=KOSUGI, name="my.soil.csv").get("download", download=what)
    assert (made["name"], made["messages"]) == (f"my.soil-{'report' if what == '.html' else 'fit'}{what}", [])
    assert mark in base64.b64decode(made["content"])[:400]


@pytest.mark.parametrize("what", ["export", ".yaml", ".exe", ""])
def test_a_download_that_the_tab_lacks_is_refused(what):
    assert "download" in Page(entered=KOSUGI).refusal("download", download=what)[0]


# Refusals


def offered(*kinds):
    """Each such control, once, with a tab that has it and the request that reads it."""
    found = {control["name"]: (K, "reading", control) for control in SETUP["reading"]}
    found["report_unit"] = K, "analysis", SETUP["unit"]
    for tab, view in VIEWS.items():
        found |= {f"{tab} {control['name']}": (tab, "analysis", control) for control in view["fields"]}
        # The first is the target, for which a tab takes its own where another's was chosen.
        found |= {f"{tab} export {control['name']}": (tab, "download", control) for control in view["export"][1:]}
    return [pytest.param(*case, id=name) for name, case in found.items() if case[-1]["kind"] in kinds]


def refusal_of(tab, kind, control, value):
    page = Page(
        SOIL,
        tab,
        {AEV: KOSUGI, PROPERTIES: STRONG, SHRINKING: GRAVITY, K: KS, LOOP: KS}.get(tab, {}),
        download="export",
    )
    page.state["values"][control["name"]] = value
    return page.refusal(kind)


@pytest.mark.parametrize(("tab", "kind", "control"), offered("choice", "switch", "sheet", "column", "columns"))
def test_a_value_that_was_not_offered_is_refused(tab, kind, control):
    value = "other.yaml" if control["kind"] in ("choice", "switch") else [7]
    words, controls = refusal_of(tab, kind, control, value)
    assert controls == [control["label"]]
    assert "choice" in words or "choose the unit" in words


@pytest.mark.parametrize(("tab", "kind", "control"), offered("number"))
def test_a_number_with_a_comma_is_refused(tab, kind, control):
    words, controls = refusal_of(tab, kind, control, "1,500")
    assert controls == [control["label"]]
    assert "no comma" in words


@pytest.mark.parametrize(
    ("content", "tab", "entered", "state", "control", "words"),
    [
        (SOIL, K, {"Saturated conductivity": "3"}, {}, "Its unit", "unit of the saturated conductivity"),
        (SOIL, K, KS | {"Saturated conductivity": "0"}, {}, "Saturated conductivity", "above 0"),
        (SOIL, K, KS | {"Saturated conductivity": "-2"}, {}, "Saturated conductivity", "above 0"),
        (SOIL, K, {"Cutoff (kPa)": "inf"}, {}, "Cutoff (kPa)", "number"),
        (SOIL, K, {}, {"held": {"n": "1,500"}}, "hold-n", "no comma"),
        (SOIL.replace(b" (kPa)", b""), AEV, {}, {}, "Suction unit", "“Suction unit”"),
        (WITH_K.replace(b" (cm/d)", b""), K, {}, {}, "Conductivity unit", "“Conductivity unit”"),
        (CLAY, SHRINKING, {}, {}, "Specific gravity", "specific gravity"),
        (SOIL, SHRINKING, GRAVITY, {}, "Kind of water content", "“Kind of water content: gravimetric (by mass)”"),
        (MIXTURES, AREA, PREDICTION, {"sample": "M10"}, *PREDICTION, "“Sample”"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_points_at_its_control(content, tab, entered, state, control, words):
    text, controls = Page(content, tab, entered, **state).refusal()
    assert controls == [control]
    assert words in text


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("--cutoff", "1,5", "'1,5' is not a number"),
        ("--fix", "n", "'n' is not NAME=NUMBER"),
        ("--bound", "n=1", "'n=1' is not NAME=LOW:HIGH"),
        ("--bound", "n=1:2:3", "'n=1:2:3' is not NAME=LOW:HIGH"),
        ("--ks", "0 cm/d", "not '0 cm/d'"),
        ("--ks", "1 relative", "not '1 relative'"),
        ("--ks", "fast", "not 'fast'"),
    ],
)
def test_a_slip_in_an_edited_command_is_quoted(run, flag, text, words):
    outcome = run("conductivity", "soil.csv", flag, text)
    assert outcome.status == 2
    assert words in outcome.err


@pytest.mark.parametrize("body", [b"", b"[]", b"{}", b'{"files": 3}', b'{"files": [], "held": "n"}', b"[" * 100_000])
def test_a_request_that_the_page_would_not_make_is_refused(body):
    with pytest.raises(airentry.InputError) as caught:
        parse(body, Uploads())
    assert caught.value.message.kind == "foreign_request"


@pytest.mark.parametrize(
    ("state", "words"), [({"files": []}, "open a file"), ({"view": "other"}, "not one that the page")]
)
def test_a_download_needs_a_file_and_a_tab(state, words):
    assert words in Page(**state).refusal("download", download=".json")[0]


def test_a_file_that_is_no_longer_kept_is_asked_for_again():
    with pytest.raises(airentry.InputError) as caught:
        parse(b'{"files": [{"key": "gone"}]}', Uploads())
    assert caught.value.message.kind == "file_forgotten"
