"""The report, the workbook and the figure. The site's data are synthetic."""

import re
import zipfile

import openpyxl
import pytest
from PIL import Image

import airentry
from airentry._documents import verdict
from airentry._messages import wording

from ..support import pages

CHANGES = ("--correct", "BH2-1=10,0.384:10,0.44", "--omit", "BH2-1=1500,0.149", "--add", "BH3-1=0,0.39")


@pytest.fixture
def site(run, examples):
    return lambda *options: run("fit", examples / "site.csv", *options)


def cells(html):
    return [re.findall(r"<td[^>]*>(?:<a[^>]*>)?(.*?)<", row) for row in html.split("<tr")[1:]]


def test_the_report_begins_with_a_summary_and_accounts_for_every_change(site, tmp_path):
    details = ("--detail", "checked_by=A. <Checker>", "--detail", "BH2-1:depth=2.5 m", "--detail", "method=ASTM D6836")
    records = site(*CHANGES, *details, "--report", tmp_path / "r.html", "--json").records
    front, *sections = (tmp_path / "r.html").read_text("utf-8").split("<section")
    summary = [row for row in cells(front) if row]
    assert [(row[0], row[2]) for row in summary] == [
        (own["sample"], f"{own['air_entry_value']:.3g}") for own in records
    ]
    assert summary[2][1] == "2.5 m"
    assert all(text in front for text in ("A. &lt;Checker&gt;", "Tested by", "doi:10.1016", airentry.__version__))
    for text in ("ASTM D6836", "corrected from 0.384 at 10 kPa", "left out: by request", "Field capacity", "F = (1 + "):
        assert text in sections[2]


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_sample_prints_on_one_page(run, examples, tmp_path, paper):
    run("compare", examples / "site.csv", *CHANGES, "--report", tmp_path / "r.html")
    with pages.browser() as chromium:
        (page := chromium.new_page()).goto((tmp_path / "r.html").as_uri())
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 1 + 5


def test_the_workbook_leads_with_the_answer_and_keeps_the_released_table(site, tmp_path):
    records = site(*CHANGES, "--workbook", tmp_path / "w.xlsx", "--out", tmp_path / "t.xlsx", "--json").records
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    assert book.sheetnames == ["Summary", "Parameters", "Data", "Curves", "results"]
    assert list(book["results"].values) == list(openpyxl.load_workbook(tmp_path / "t.xlsx").worksheets[0].values)
    for row, record in zip(list(book["Summary"].values)[1:], records, strict=True):
        assert row[:4] == pytest.approx((record["sample"], record["air_entry_value"], *record["air_entry_interval"]))
    assert [row[:3] for row in book["Data"].values if row[5] is False] == [("BH2-1", 1500, 0.149)]

    chart = zipfile.ZipFile(tmp_path / "w.xlsx").read("xl/charts/chart1.xml").decode()
    points = re.findall(r"Data!\$B\$(\d+):\$B\$(\d+)", chart)[2]
    assert [book["Data"].cell(int(row), 2).value for row in points] == [1, 500]  # not zero, and not the one left out
    assert '<c:logBase val="10"/>' in chart


def test_a_name_stays_text_in_the_workbook_and_the_figure(run, tmp_path):
    names = ("=1+1", "_$a$")
    rows = [f"{name},{psi},{0.4 / (1 + psi / 20):.3f}" for name in names for psi in (1, 3, 10, 30, 100, 300)]
    (tmp_path / "d.csv").write_text("\n".join(["sample,suction (kPa),theta", *rows]))
    run("fit", tmp_path / "d.csv", "--workbook", tmp_path / "w.xlsx", "--figure", tmp_path / "f.svg")
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row if cell.value == "=1+1"} == {"s"}
    assert ">_$a$, AEV" in (tmp_path / "f.svg").read_text("utf-8")


def test_the_figure_has_the_chosen_size_font_and_unit(site, tmp_path):
    site("--figure", tmp_path / "f.png", "--figure-size", "50.8x76.2")
    assert Image.open(tmp_path / "f.png").size == (1200, 1800)
    site("--figure", tmp_path / "f.svg", "--font", "DejaVu Serif", "--font-size", 7, "--report-unit", "cm")
    picture = (tmp_path / "f.svg").read_text("utf-8")
    assert re.search(r"7px[^>]*DejaVu Serif[^>]*>Suction \(cm\)<", picture)
    assert len(set(re.findall(r"stroke-dasharray: ([\d.,]+)", picture))) == 4  # and a solid line: five without colour


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--font", "No Such Font"], "has no font"),
        (["--figure-size", "3x2"], "40 to 1000 mm"),
        (["--detail", "colour=red"], "is not KEY=TEXT"),
        (["--detail", "BH9:depth=1"], "BH9"),
        (["--correct", "BH2-1=10,0.385:10,0.44"], "the nearest is 10,0.384"),
        (["--add", "0,0.39"], "name one"),
        (["--add", "BH3-1=-5,0.39"], "is not a point"),
    ],
)
def test_an_unusable_option_is_refused(site, options, words):
    outcome = site(*options)
    assert (outcome.status, words in outcome.err) == (2, True)


def test_the_verdicts_name_only_kinds_that_exist():
    assert verdict.AT_BEST.keys() - wording.catalogue().keys() == set()
