"""--omit gives what a file without those rows gives, and every output says so."""

import pytest

import airentry

SAID = "left out by request: 0.3564 at 10 kPa"


def without_line(source, start, folder):
    lines = source.read_text().splitlines()
    kept = [line for line in lines if not line.startswith(start)]
    assert len(kept) == len(lines) - 1
    (folder / source.name).write_text("\n".join(kept))
    return folder / source.name


def numbers(records):
    return [
        {key: value for key, value in record.items() if key not in ("warnings", "remarks", "messages")}
        for record in records
    ]


@pytest.mark.parametrize(
    ("command", "file", "line", "omit"),
    [
        ("fit", "loam.csv", "10,", "10,0.3564"),
        ("compare", "loam.csv", "10,", "loam=1e1,0.35640"),
        ("conductivity", "loam.csv", "0,", "0,0.4314"),
        ("multimodal", "bimodal.csv", "0.1425,", "0.1425,0.9991"),
        ("deformable --gs 2.7", "clay.csv", "1.65,", "1.65,0.4212"),
        ("hysteresis", "hysteresis.csv", "drying,0.5152", "{first}=0.5152,0.4318"),
        ("area --only M0", "mixtures.csv", "M0,0,0.2034", "0.2034,0.1203"),
    ],
)
def test_it_is_as_if_the_row_were_not_there(run, examples, tmp_path, command, file, line, omit):
    omit = omit.format(first=next(iter(airentry.read(examples / file))))
    plot = tmp_path / "plot.svg"
    omitted = run(*command.split(), examples / file, "--omit", omit, "--json", "--plot", plot)
    shorter = run(*command.split(), without_line(examples / file, line, tmp_path), "--json")
    assert numbers(omitted.records) == numbers(shorter.records)
    assert omitted.err.count("left out by request") == 1
    assert "Points left out" in plot.read_text("utf-8")


def test_tables_reports_and_exports_record_it(run, examples, tmp_path):
    outputs = {"--out": "table.csv", "--report": "report.html", "--save": "soil.json"}
    options = [part for option, name in outputs.items() for part in (option, tmp_path / name)]
    run("conductivity", examples / "loam.csv", "--omit", "10,0.3564", "--ks", "1e-6", *options)
    assert all(SAID in (tmp_path / name).read_text("utf-8") for name in ("table.csv", "soil.json"))
    assert '× 0.3564</td><td class="words">left out: by request' in (tmp_path / "report.html").read_text(
        "utf-8"
    ).replace("\n", "")
    assert SAID in airentry.load(tmp_path / "soil.json")["loam"].remarks
    for target in ("hydrus", "hydrus-table", "ogs", "ogs-table", "swap", "table"):
        assert run("export", tmp_path / "soil.json", "--to", target).out.count(SAID) == 1, target


@pytest.mark.parametrize(
    ("file", "omit", "message"),
    [
        ("loam.csv", "10,0.35", "the nearest is 10,0.3564"),
        ("loam.csv", "10", "is not a point"),
        ("loam.csv", "sand=10,0.3564", "there is no sample 'sand'"),
        ("mixtures.csv", "0.1,0.1186", "so name one: 'M0=0.1,0.1186'"),
    ],
)
def test_a_point_that_is_not_there_is_an_error(run, examples, file, omit, message):
    outcome = run("fit", examples / file, "--omit", omit)
    assert (outcome.status, message in outcome.err) == (2, True)


def test_every_row_with_the_same_values_is_left_out_and_recorded(run, examples, tmp_path):
    (tmp_path / "twice.csv").write_text((examples / "loam.csv").read_text() + "10,0.3564\n")
    [record] = run("fit", tmp_path / "twice.csv", "--omit", "10,0.3564", "--json").records
    assert (record["n_points"], record["remarks"]) == (13, [f"{SAID}, 0.3564 at 10 kPa"])
