"""Files as laboratories save them."""

import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

import airentry
from airentry._reading.cells import grid
from airentry._reading.sheets import sources

SUCTION, WATER = [0, 1.5, 10, 100, 1500], [0.41, 0.4, 0.305, 0.2, 0.1]
ROWS = list(zip(SUCTION, WATER, strict=True))


def lines(pattern, suction=1, water=1):
    return "".join(pattern.format(psi * suction, theta * water) + "\n" for psi, theta in ROWS)


CLEAN = "suction (kPa),theta\n" + lines("{:g},{:g}")


def read(content, *arguments, **options):
    return airentry.read(io.BytesIO(content.encode() if isinstance(content, str) else content), *arguments, **options)


def assert_ordinary(dataset):
    [sample] = dataset.values()
    np.testing.assert_allclose(sorted(zip(*sample, strict=True)), ROWS, rtol=1e-9, atol=1e-9)


ORDINARY = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "code page": CLEAN.replace("theta", "Wassergehalt (cm³/cm³)").encode("cp1252"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1500", "1.500"),
    "thousands": CLEAN.replace("1500", '"1,500"'),
    "spaced thousands": CLEAN.replace("1500", "1\xa0500"),
    "titles": "Pressure plate test, 2021\nGs,2.65\nSuction unit:,kPa\n\n" + CLEAN + "\nMeasured in May\n",
    "units row": "Matric suction,Water content\nhPa,Vol%\n" + lines("{:g},{:g}", 10, 100),
    "gaps": CLEAN + ",\n\n33,n/a\n50\n#N/A,0.2\n",
    "extra columns": "no,suction_kPa,vwc,vwc sd,note\n" + lines("7,{:g},{:g},0.01,ok"),
    "swapped": "theta,h/cm\n" + "".join(f"{theta},{psi / 0.0980665}\n" for psi, theta in ROWS),
    "heads": "pressure head [m],θ [-]\n" + lines("{},{}", -1 / 9.80665).replace("-0", "−0"),
    "psi": "suction (psi),theta\n" + lines("{},{}", 1 / 6.894757293168),
    "percent signs": "psi (MPa),Sr\n" + lines("{},{}%", 1e-3, 100),
    "white space": "# a comment, with 1 and 2\n# suction (bar)  water content (m3/m3)\n"
    + lines("  {:g}   {:g}  # ok", 0.01),
    "single spaces": "matric potential (J/kg) water content (-)\n" + lines("{:g} {:g}", -1),
    "two units": "h (hPa),h (kPa),theta\n" + "".join(f"{10 * psi},{psi},{theta}\n" for psi, theta in ROWS),
    "preamble": "Test,Pressure plate\nSample,12\n" + CLEAN.replace("theta\n", "theta\nDrying\n") + "\nPorosity,0.46\n",
    "constants": "suction (kPa),theta,theta_s,theta_fit\n" + lines("{0},{1},0.41,{1}"),
    "ditto marks": "suction (kPa),theta,method\n" + lines('{},{},"').replace('"', "plate", 1),
    "a note of three lines": CLEAN.replace("theta", "theta,note").replace(
        "0.305", '0.305,"cracked, redone\nleak 1, 2\nok"'
    ),
    "a comment with numbers": CLEAN.replace("0.305", "0.305 # was 0.31, 12"),
    "a remark amid the rows": CLEAN.replace("\n10,", "\nsample dropped,redone\n10,"),
    "greek in a chinese code page": CLEAN.replace("suction", "ψ").replace("theta", "θ").encode("gb18030"),
    "a prediction beside it": "h (kPa),theta (m3/m3),thetap (m3/m3)\n" + lines("{0},{1},{1}"),
    "conductivity beside it": "Ku,th,suc (kPa)\n" + lines("{1},{1},{0}"),
    "a header in spaces over tabs": "* h(kPa) theta\n" + lines("{}\t{}"),
    "air pressure": CLEAN.replace("suction", "Air pressure"),
    "only a calculated one": CLEAN.replace("theta", "Calculated VWC"),
    "a calculated one beside it": "kPa,VWC,Calculated VWC\n" + lines("{0},{1},0.3"),
    "a code for a gap under an unknown header": CLEAN.replace("theta", "oak") + "33,-99.9\n",
    "in rows": f"suction (kPa),{','.join(map(str, SUCTION))}\ntheta,{','.join(map(str, WATER))}\n",
    "row names": '"suction_kPa" "theta"\n'
    + "".join(f'"{n}" {psi} {theta}\n' for n, (psi, theta) in enumerate(ROWS, 1)),
}


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_reads_as_the_clean_one(content):
    assert_ordinary(read(content))


def test_no_header():
    assert_ordinary(read(lines("{} {}"), "kPa"))


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (CLEAN.replace(" (kPa)", ""), "`unit`", {"unit": "kPa"}),
        (CLEAN.replace("suction (kPa)", "psi"), "`unit`", {"unit": "kPa"}),
        ("suction (kPa),theta\n" + lines("{},{}", 1, 100), 'line 2.*water_unit="percent"', {"water_unit": "percent"}),
        (CLEAN.replace("theta", "theta (%)"), "reaches only 0.41", {"water_unit": "fraction"}),
        ("suction (kPa),theta,Sr\n" + lines("{0},{1},{1}"), "`water_column`", {"water_column": "theta"}),
        (
            "total suction (kPa),matric suction (kPa),theta\n" + lines("9,{},{}"),
            "`suction_column`",
            {"suction_column": 2},
        ),
        ("x,y,z\n" + lines("7,{},{}"), "`suction_column`", {"suction_column": "y", "water_column": "z", "unit": "kPa"}),
        ("suction (Pa);theta (%)\n0;41\n1.500;40\n10.000;30.500\n100.000;20\n1500000;10\n", "line 3.*decimal=", None),
        (CLEAN.replace("\n10,", "\n-10,"), "line 4.*mixed signs", None),
        (CLEAN.replace("0.2", "O.2"), "line 5.*'O.2' is not a number", None),
        (CLEAN.replace("\n0,", "\nzero,"), "line 2.*'zero' is not a number", None),
        (CLEAN.replace("0.305", "0,305"), "line 4.*more numbers", None),
        (CLEAN.replace("suction", "log suction"), "logarithm", None),
        (CLEAN.replace("theta", "theta,note").replace("1500", "1,500"), "line 6.*more numbers", None),
        ("pF,wet mass,dry mass\n3.6,5.6,4.8\n4,4.9,4.3\n4.4,4.5,4.1\n", "no column of water content.*mass", None),
        ("kPa,K (m/s)\n1,1e-5\n10,1e-7\n100,1e-9\n", "conductivity, but no water content", None),
        ("kPa,y\n1,1e-5\n10,1e-7\n100,1e-9\n", "no column of water content", None),
        (CLEAN.replace("suction (kPa)", "pF"), "line 6.*too large for pF", {"unit": "kPa"}),
        ("", "no data", None),
        (b"PK\x03\x04 broken", "damaged", None),
        (bytes(range(256)), "neither a text table", None),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unclear_file_names_the_cause_and_the_cure(content, message, options):
    with pytest.raises(airentry.InputError, match=message):
        read(content)
    if options:
        assert_ordinary(read(content, **options))


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("site,depth (cm),kPa,vwc\n" + lines("A,5,{},{}") + lines("A,20,{},{}"), ["A/5", "A/20"]),
        ("sample,kPa,vwc\n" + lines("#1,{},{}") + lines("007,{},{}"), ["#1", "007"]),
        ("Boden,kPa,vwc\n" + lines("Löß,{},{}") + lines("Ton,{},{}"), ["Löß", "Ton"]),
        ("sample,kPa,vwc\nA" + lines(",{},{}") + "B" + lines(",{},{}"), ["A", "B"]),
        ("sample,path,kPa,vwc\n" + lines("A,dry,{},{}") + lines("A,wet,{},{}"), ["A/drying", "A/wetting"]),
        ("suction (kPa),Sand,Clay,Soil 3\n" + lines("{0},{1},{1},{1}"), ["Sand", "Clay", "Soil 3"]),
        (
            "suction (kPa),Residual soil,SW,Low density,B\n" + lines("{0},{1},{1},{1},{1}"),
            ["Residual soil", "SW", "Low density", "B"],
        ),
        ("suction (kPa),theta,\n,A,B\n" + lines("{0},{1},{1}"), ["A", "B"]),
        ("dry density,kPa,vwc\n" + lines("1.4,{0},{1}\n1.6,{0},{1}"), ["1.4", "1.6"]),
        ("suction (kPa),1010,1012\n" + lines("{0},{1},{1}"), ["1010", "1012"]),
        ("suction (kPa),A (%),B (%)\n" + lines("{0},{1},{1}", 1, 100), ["A", "B"]),
        ("A,,B,\nkPa,theta,kPa,theta\n" + lines("{0},{1},{0},{1}"), ["A", "B"]),
    ],
    ids=lambda value: str(value)[:24],
)
def test_samples_are_told_apart(content, names):
    dataset = read(content)
    assert list(dataset) == names
    for name, sample in dataset.items():
        assert_ordinary({name: sample})


def test_pooling_is_never_silent():
    assert "pooled" in read(CLEAN + lines("{},{}")).warnings[0]
    assert len(read("sample,kPa,vwc\n" + lines("A,{},{}") + lines("B,{},{}"), sample_column=[])) == 1


def test_kinds_of_water_content():
    [bentonite] = read("suction (kPa),w (%)\n" + lines("{},{}", 1, 600)).values()
    assert (bentonite.kind, bentonite.water[0]) == ("gravimetric", pytest.approx(2.46))
    assert "negative on line 6" in read(CLEAN.replace("0.1", "-0.01")).warnings[0]


def test_what_was_read_is_stated():
    [note] = read(CLEAN + "33,n/a\n").notes
    assert all(part in note for part in ("5 points", "'suction (kPa)' in kPa", "'theta'", "missing value (line 7)"))


def test_workbooks_and_tables_in_memory(tmp_path):
    frame = pd.DataFrame(ROWS, columns=["suction (kPa)", "theta"])
    for suffix, engine in (("xlsx", "openpyxl"), ("ods", "odf")):
        frame.to_excel(tmp_path / f"one.{suffix}", engine=engine, index=False, startrow=2, startcol=1)
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for row, cells in enumerate([list(frame.columns), *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(tmp_path / "one.xls")
    for source in (*tmp_path.iterdir(), frame, frame.set_index("suction (kPa)"), frame.to_dict("list")):
        assert_ordinary(airentry.read(source))
    assert_ordinary(airentry.read(np.array(ROWS), "kPa"))
    assert list(airentry.read(sorted(tmp_path.iterdir()))) == ["one.ods", "one.xls", "one.xlsx"]


def test_cells_shown_as_percent(tmp_path):
    book = openpyxl.Workbook()
    for row in [("suction (kPa)", "Sr (%)"), *ROWS]:
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = "0.00%"
    book.save(tmp_path / "shown.xlsx")
    assert_ordinary(airentry.read(tmp_path / "shown.xlsx"))


def test_each_sheet_is_a_sample(tmp_path):
    with pd.ExcelWriter(tmp_path / "two.xlsx") as writer:
        for name in "AB":
            pd.DataFrame(ROWS, columns=["kPa", "theta"]).to_excel(writer, sheet_name=name, index=False)
    assert list(airentry.read(tmp_path / "two.xlsx")) == ["A", "B"]
    assert_ordinary(airentry.read(tmp_path / "two.xlsx", sheet="B"))


def test_limits(monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", '<c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c>')
    with pytest.raises(airentry.InputError, match="larger than the limit"):
        read(packed.getvalue())
    for module, name in ((grid, "MAX_ROWS"), (sources, "MAX_BYTES")):
        with monkeypatch.context() as patch, pytest.raises(airentry.InputError, match="larger than the limit"):
            patch.setattr(module, name, 3)
            read(CLEAN)


@pytest.mark.parametrize(
    ("name", "samples", "points"),
    [
        ("arskeogh02.xlsx", 1, 103),
        ("arskeose20.xlsx", 1, 103),
        ("mdabench02.xlsx", 1, 92),
        ("vwc_kpa_observations.csv", 156, 12832),
    ],
)
def test_laboratory_files(shared, name, samples, points):
    dataset = airentry.read(shared / "lab_files" / name)
    assert (len(dataset), sum(one.n_points for one in airentry.fit_many(dataset).values())) == (samples, points)


def test_a_row_of_dashes_needs_no_sample_name():
    text = "sample,suction (kPa),theta\n,-,-\nA,1,0.4\nA,10,0.3\n"
    assert airentry.read(io.StringIO(text))["A"].water.tolist() == [0.4, 0.3]
