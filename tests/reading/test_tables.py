"""Sheets with several tables, and the account of every row. All numbers are synthetic."""

import csv
import io
import itertools
import random
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlwt

import airentry
from airentry._reading.cells.grid import Grid
from airentry._reading.cells.unquoted_rows import UnquotedRows
from airentry.generated import van_genuchten_mualem

from ..support.sheets import CURVE, loam, workbook
from .test_read import CLEAN, ROWS, SUCTION, WATER, assert_ordinary, lines, read


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (CLEAN + CLEAN, ["data 1", "data 2"]),
        (f"Sample: oak\n{CLEAN}\nSample:,elm\n{CLEAN}", ["oak", "elm"]),
        (CLEAN + "\ntheta (%),suction (hPa)\n" + lines("{1},{0}", 10, 100), ["data 1", "data 2"]),
        (2 * ("site,kPa,vwc\n" + lines("A,{},{}")), ["A"]),
        ("id,kPa,vwc,,id,kPa,vwc\n" + lines("A,{0},{1},,B,{0},{1}"), ["A", "B"]),
        ("North\nid,kPa,vwc\n" + lines("1,{},{}") + "South\nid,kPa,vwc\n" + lines("1,{},{}"), ["North/1", "South/1"]),
        ("id,0 kPa,1.5 kPa,10 kPa,1 bar,15 bar\nA,.41,.4,.305,.2,.1\nMean,.41,.4,.305,.2,.1\n", ["A"]),
        ("Suction (kPa)\nsoil,0,1.5,10,100,1500\nA,.41,.4,.305,.2,.1\nB,.41,.4,.305,.2,.1\n", ["A", "B"]),
        ("id,bd,wc_0kPa (%),wc_1.5kPa (%),wc_10kPa (%),wc_100kPa (%),wc_1500kPa (%)\n7,1.4,41,40,30.5,20,10\n", ["7"]),
        ("suction (kPa),10 cm,20 cm,30 cm\n" + lines("{0},{1},{1},{1}"), ["10 cm", "20 cm", "30 cm"]),
        ("kPa,theta\noak\n" + lines("{},{}") + "elm\n" + lines("{},{}"), ["oak", "elm"]),
        ("kPa,theta\nTensiometer\n" + lines("{},{}").replace("100,", "Plate\n100,"), ["data"]),
        (",kPa,kPa,kPa,kPa,kPa\nring,0,1.5,10,100,1500\nR1,.41,.4,.305,.2,.1\n", ["R1"]),
        ("Measured,,Fitted,\nkPa,theta,kPa,theta\n" + lines("{0},{1},{0},{1}"), ["data"]),
        ("kPa,theta,theta,K (m/s)\n" + lines("{0},{1},{1},1e-7"), ["data"]),
        (CLEAN + "\n1,0.9\n10,0.01\n100,1e-5\n1000,1e-8\n", ["data"]),
        ("kPa,J,K,L\n" + lines("{0},{1},{1},{1}"), ["J", "K", "L"]),
        (
            "sample,kPa,vwc\n" + lines("Pit 1 # top,{},{}") + lines("Pit 1 # base,{},{}"),
            ["Pit 1 # top", "Pit 1 # base"],
        ),
        (
            "sample,kPa,vwc\n" + lines('",{},{}').replace('"', "A", 1) + lines('",{},{}').replace('"', "B", 1),
            ["A", "B"],
        ),
    ],
    ids=lambda value: str(value)[:24],
)
def test_tables_are_found(content, names):
    dataset = read(content)
    assert list(dataset) == names
    for sample in dataset.values():
        np.testing.assert_allclose(sorted(set(zip(*sample, strict=True))), ROWS)


@pytest.mark.parametrize("options", [{}, {"water_column": "elm_water"}, {"suction_column": "tension_b"}])
def test_each_water_column_goes_with_its_own_suction(options):
    header = "tension_a (kPa),ash_water,ash_water_model,tension_b (kPa),elm_water,elm_water_model\n"
    rows = "".join(f"{psi},{theta},0.3,{psi * 7},{theta},0.3\n" for psi, theta in ROWS)
    dataset = read(header + rows, **options)
    assert len(dataset) == (1 if options else 2)
    np.testing.assert_allclose(list(dataset.values())[-1].suction, 7 * np.array(SUCTION))


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("Sucção matricial (kPa);Umidade volumétrica", "volumetric"),
        ("Succión (kPa);Contenido gravimétrico de agua", "gravimetric"),
        ("Potentiel (kPa);Teneur en eau massique", "gravimetric"),
        ("Saugspannung (kPa);Sättigungsgrad", "saturation"),
        ("基质吸力(kPa);体积含水率", "volumetric"),
        ("吸力（kPa）;质量含水率", "gravimetric"),
        ("サクション(kPa);含水比", "gravimetric"),
        ("マトリックポテンシャル (kPa);飽和度Sr", "saturation"),
    ],
)
def test_headers_in_other_languages(header, kind):
    dataset = read(f"x;{header};y\n" + lines("3;{0};{1};{1}"))
    assert_ordinary(dataset)
    assert dataset["data"].kind == kind


def random_table(chance, unique):
    """Its rows, and whether each of its `unique` numbers is a water content."""
    name = chance.choice(["oak", 'Pit 2" deep', "Pit 1 # top", "a,b", "Löß; Ton", "試料", "=1+1"])
    name += str(next(unique))
    kind = chance.choice(["plain", "named", "conductivity", "other", "crosswise"])
    suctions = sorted(chance.sample(range(1, 1500), chance.randint(4, 7)))
    water = [round(0.45 - 0.05 * place + next(unique) * 1e-6, 6) for place in range(len(suctions))]
    points = list(zip(suctions, water, strict=True))
    rows = {
        "plain": [["suction (kPa)", "theta"], *map(list, points)],
        "named": [
            ["sample", "h (cm)", "vwc", "note"],
            *([name, *point, chance.choice(['"', "", "a\nb"])] for point in points),
        ],
        "conductivity": [["suction (kPa)", "K (cm/d)"], *map(list, points)],
        "other": [["depth (m)", "density"], *map(list, points)],
        "crosswise": [["sample", *(f"{suction} kPa" for suction in suctions)], [name, *water]],
    }[kind]
    if kind != "crosswise" and chance.random() < 0.4:
        rows.append([*rows[-1]])
        rows[-1][2 if kind == "named" else 1] = "n/a"
        rows[-1][1 if kind == "named" else 0] += 1
    titles = [[f"Test {name}"]] * (chance.random() < 0.4)
    return [*titles, *rows], dict.fromkeys(water, kind not in ("conductivity", "other"))


def random_sheet(chance):
    unique, stacks, is_water = itertools.count(1), [], {}
    for _ in range(chance.choice([1, 1, 2])):
        stack = []
        for _ in range(chance.randint(1, 3)):
            rows, own = random_table(chance, unique)
            stack += [[]] * chance.randint(0, 2) + rows
            is_water |= own
        width = max(map(len, stack)) + 1
        stacks.append([[*row, *[""] * (width - len(row))] for row in stack])
    height = max(map(len, stacks))
    stacks = [stack + [[""] * len(stack[0])] * (height - len(stack)) for stack in stacks]
    return [list(itertools.chain(*parts)) for parts in zip(*stacks, strict=True)], is_water


@pytest.mark.parametrize("seed", range(150))
def test_every_row_is_used_or_accounted_for(seed, tmp_path):
    chance = random.Random(seed)
    rows, is_water = random_sheet(chance)
    while not any(is_water.values()):
        rows, is_water = random_sheet(chance)
    if seed % 5:
        text, first_lines = io.StringIO(), []
        writer = csv.writer(
            text, delimiter=chance.choice(",;\t"), quoting=chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        )
        for row in rows:
            first_lines.append(text.getvalue().count("\n") + 1)
            writer.writerow(row)
        dataset = read(text.getvalue())
    else:
        workbook(
            tmp_path / "sheet.xlsx",
            data=[[f" {cell}" if cell and isinstance(cell, str) else cell for cell in row] for row in rows],
        )
        dataset, first_lines = airentry.read(tmp_path / "sheet.xlsx"), range(1, len(rows) + 1)

    water = {theta for sample in dataset.values() for theta in sample.water.tolist()}
    assert water == {value for value, is_wanted in is_water.items() if is_wanted}
    in_cm_a_day = (sample.conductivity.k * 8.64e6 for sample in dataset.values() if sample.conductivity)
    used = water | {round(k, 6) for values in in_cm_a_day for k in values.tolist()}
    listed = {line for entry in dataset.left_out for line in entry.lines}
    for line, row in zip(first_lines, rows, strict=True):
        is_lost = "n/a" in row or any(cell in is_water and cell not in used for cell in row)
        assert line in listed or used.intersection(row) or not is_lost, line


def test_a_long_file_is_as_careful_as_a_short_one():
    body = "".join(lines(f"S{number},{{}},{{}},") for number in range(400))
    faults = "# 3,4,5,\nMean,10,0.3,\nS399,33,n/a,\n"
    dataset = read(f"sample,kPa,vwc,note\n{body}{faults}")
    assert (len(dataset), sorted(entry.lines for entry in dataset.left_out)) == (400, [(2002, 2003), (2004,)])
    with pytest.raises(airentry.InputError, match=r"line 2002.*more numbers"):
        read(f"sample,kPa,vwc,note\n{body}S399,1,500,0.1\n")
    [sample] = read("kPa;vwc\n" + 400 * lines("{};{}").replace(".", ",")).values()
    assert sample.water[:5].tolist() == WATER


def test_hidden_sheets_and_rows(tmp_path):
    table = [("suction (kPa)", "theta"), *ROWS]
    book = workbook(tmp_path / "a.xlsx", old=[table[0], *((psi * 9, theta) for psi, theta in ROWS)], data=table)
    book["old"].sheet_state, book.active = "hidden", 1
    book["data"].row_dimensions[4].hidden = True
    book.save(tmp_path / "a.xlsx")
    dataset = airentry.read(tmp_path / "a.xlsx")
    assert_ordinary(dataset)
    assert "row 4 is hidden" in dataset.warnings[0]
    assert "sheet 'old': the sheet is hidden" in dataset.notes[0]


@pytest.mark.parametrize(("code", "stored"), [("0.0%", 3.5), ('0.0"%"', 350), ("0.0", 350)])
def test_a_cells_own_format_decides_percent(code, stored, tmp_path):
    rows = [("suction (kPa)", "w (%)"), *((psi, theta * stored) for psi, theta in ROWS)]
    book, old = workbook(tmp_path / "a.xlsx", data=rows, notes=[("RH", 0.5)]), xlwt.Workbook()
    book["notes"]["B1"].number_format = "0%"
    sheet = old.add_sheet("data")
    for number, (psi, water) in enumerate(rows):
        book["data"].cell(number + 1, 2).number_format = code
        sheet.write(number, 0, psi)
        sheet.write(number, 1, water, xlwt.easyxf(num_format_str=code))
    book.save(tmp_path / "a.xlsx")
    old.save(tmp_path / "a.xls")
    for name in ("a.xlsx", "a.xls"):
        np.testing.assert_allclose(airentry.read(tmp_path / name)["a"].water, 3.5 * np.array(WATER))


def test_values_are_read_even_where_their_formats_cannot_be(tmp_path, monkeypatch):
    workbook(tmp_path / "a.xlsx", data=[("kPa", "theta"), *ROWS])
    monkeypatch.setattr("airentry._reading.sheets.cell_formats.Zipped.of", lambda *_: {}["no such part"])
    dataset = airentry.read(tmp_path / "a.xlsx")
    assert_ordinary(dataset)
    assert "percent formats and hidden rows could not be read" in dataset.warnings[0]


def test_a_percentage_in_ods(tmp_path):
    pd.DataFrame(ROWS, columns=["kPa", "theta (%)"]).to_excel(tmp_path / "plain.ods", index=False, engine="odf")
    with zipfile.ZipFile(tmp_path / "plain.ods") as plain, zipfile.ZipFile(tmp_path / "shown.ods", "w") as shown:
        for name in plain.namelist():
            shown.writestr(name, re.sub(rb'"float"(?= office:value="0\.\d*[1-9])', b'"percentage"', plain.read(name)))
    assert_ordinary(airentry.read(tmp_path / "shown.ods"))
    with pytest.raises(airentry.InputError, match="says percent"):
        airentry.read(tmp_path / "plain.ods")


def test_a_cell_that_the_workbook_library_cannot_convert(tmp_path):
    book = workbook(tmp_path / "a.xlsx", data=[("kPa", "theta", "time"), *((*row, 1e12) for row in ROWS)])
    book["data"]["C2"].number_format = "[h]:mm:ss"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(airentry.InputError, match="sheet 'data': a cell cannot be read"):
        airentry.read(tmp_path / "a.xlsx")


def test_small_readings_past_zero_count_as_zero():
    dataset = read("head (kPa),theta\n0.2,0.41\n" + lines("{},{}", -1).partition("\n")[2])
    assert_ordinary(dataset)
    assert "counted as zero" in dataset.warnings[0]


def test_masked_entries_are_missing():
    water = np.ma.masked_array([*WATER, 0.9], [0] * 5 + [1])
    suction = [*SUCTION, 3000]
    for source in ({"suction": suction, "theta": water}, (suction, water), np.ma.column_stack([suction, water])):
        assert_ordinary(airentry.read(source, "kPa"))
    result, masked = airentry.fit(CURVE, loam(CURVE)), np.ma.masked_array([10, 20], [0, 1])
    for values in (result.predict(masked), *result.confidence_band(masked)):
        assert np.isnan(values).tolist() == [False, True]


def test_labels_that_disagree_are_not_paired_in_silence(recwarn):
    suction, water = pd.Series(CURVE), pd.Series(loam(CURVE))
    calls = (
        airentry.fit,
        lambda suction, water: airentry.read({"suction (kPa)": suction, "theta": water}),
        lambda suction, water: van_genuchten_mualem.effective_saturation(suction, water, 2),
    )
    for call in calls:
        call(suction, water)
        assert not recwarn
        with pytest.warns(UserWarning, match="paired by position"):
            call(suction, water[::-1])


@pytest.mark.parametrize("mark", ".,")
def test_a_long_column_is_read_to_the_last_bit(mark):
    chance = np.random.default_rng(0)
    sizes, digits = chance.normal(size=3000) * 10.0 ** chance.integers(-6, 9, 3000), chance.integers(1, 18, 3000)
    cells = [f"{size:.{count}g}" for size, count in zip(sizes, digits, strict=True)] + ["5.", ".5", "-0", " 7", "+3"]
    others = ["", "-", ".", "1.2.3", "1-2", "1_0", "é1", "1:"]
    text = "\n".join(["title", *(f"é;{cell.replace('.', mark)}" for cell in cells + others)])
    grid = Grid("data", UnquotedRows.of(text, ";"), range(len(cells + others) + 1))
    np.testing.assert_array_equal(grid.floats(1, mark), [np.nan, *map(float, cells), *[np.nan] * len(others)])
