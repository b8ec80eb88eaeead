"""What an export takes from its options, what it refuses, and the command from end to end."""

import numpy as np
import pytest

import airentry
from airentry._core import omissions
from airentry.conductivity import analyse

from .soils import CM, IN_CM_PER_DAY, K_S, LOAM, RESIDUAL, SATURATED, SUCTION, fitted

WATER, K_SUCTION = LOAM.water(SUCTION), SUCTION[2:10]
K = K_S * LOAM.relative_k(K_SUCTION) * (1 + K_SUCTION / 50)


@pytest.fixture
def command(run, tmp_path):
    def exported(result, target, *options):
        result.save(tmp_path / "soil.json")
        return run("export", tmp_path / "soil.json", "--to", target, *options)

    return exported


@pytest.mark.parametrize(
    ("options", "target", "way_out"),
    [
        ({"kind": "gravimetric"}, "hydrus-table", "needs volumes"),
        ({"kind": "gravimetric"}, "ogs", "needs volumes"),
        ({"kind": "saturation"}, "hydrus", "--porosity"),
        ({"model": "fredlund_xing"}, "hydrus", "--to hydrus-table"),
        ({"model": "kosugi"}, "ogs", "--as van_genuchten_mualem"),
        ({"theory": "burdine"}, "hydrus", "--theory mualem"),
        ({"cutoff": 0.6}, "hydrus", "--cutoff 0"),
        ({"model": "vogel", "fixed": {"psi_s": 0.4}}, "hydrus", "--fix psi_s=0.196133"),
        ({}, "ogs", "--fix tortuosity=0.5"),
        ({"k_suction": None, "k": None}, "hydrus", "--ks"),
    ],
)
def test_what_a_target_cannot_represent_is_refused(command, tmp_path, options, target, way_out):
    result = analyse(SUCTION, WATER, **{"k_suction": K_SUCTION, "k": K} | options)
    refused = command(result, target, "--out", tmp_path / "out")
    assert (refused.status, (tmp_path / "out").exists()) == (2, False)
    assert way_out in refused.err.splitlines()[-1]


def test_a_plain_fit_and_a_conversion_are_exported(command):
    written = command(airentry.fit(SUCTION, WATER, "fredlund_xing"), "hydrus", "--as", "vgm", "--ks", "10 cm/d")
    assert "converted from fredlund_xing" in written.err
    assert float(written.out.split()[-2]) == pytest.approx(10)


@pytest.mark.parametrize(
    ("water_kind", "target", "options", "kind"),
    [
        *(("saturation", "table", {"porosity": value}, "porosity_out_of_range") for value in (-0.4, 0, 1, 40)),
        *(("volumetric", "table", {"ks": value}, "export_ks_not_positive") for value in (0, -1e-6, np.nan)),
        *((kind, "table", {"porosity": 0.4}, "porosity_not_needed") for kind in ("volumetric", "gravimetric")),
        ("volumetric", "table", {"time_unit": "h"}, "time_unit_for_table"),
        ("volumetric", "ogs", {"unit": "Pa"}, "units_for_opengeosys"),
        ("volumetric", "ogs", {"time_unit": "s"}, "units_for_opengeosys"),
        ("volumetric", "ogs", {"k_unit": "m/s"}, "units_for_opengeosys"),
        ("volumetric", "hydrus", {"unit": "kPa"}, "unfit_hydrus_length"),
        ("volumetric", "hydrus", {"unit": "m", "k_unit": "cm/d"}, "unfit_hydrus_length"),
        ("gravimetric", "hydrus", {}, "export_needs_volumes"),
        ("saturation", "hydrus-table", {}, "export_needs_porosity"),
    ],
)
def test_options_that_do_not_fit_are_refused(export, water_kind, target, options, kind):
    with pytest.raises(airentry.InputError) as refusal:
        export(fitted(LOAM, water_kind), target, **options)
    assert refusal.value.message.kind == kind


def test_a_plain_fit_gets_its_usual_theory(export):
    written = export(airentry.fit(SUCTION, WATER), "hydrus", ks=K_S)
    row = list(map(float, written.text.split()[6:]))
    assert row == pytest.approx([RESIDUAL, SATURATED, 0.2 * CM, 1.6, IN_CM_PER_DAY, 0.5], rel=1e-5)
    assert (written.notes["export_predicts_k"]["theory"], written.warnings) == ("Mualem", {})


def test_a_plain_fit_whose_integral_diverges_gets_a_cutoff_of_6_cm(export):
    written = export(airentry.fit(SUCTION, WATER, "mckee_bumb_fermi"), "table")
    assert written.notes["export_predicts_k_with_cutoff"]["cutoff"] == pytest.approx(6 * CM)


def test_a_given_ks_replaces_the_fitted_one_with_a_warning(export):
    written = export(fitted(LOAM), "hydrus", ks=4 * K_S)
    assert float(written.text.split()[-2]) == pytest.approx(4 * IN_CM_PER_DAY)
    assert written.warnings["ks_rescales_fit"]["factor"] == pytest.approx(4)


def test_a_failed_sample_is_left_out(export):
    failure = airentry.Failure("bad", "kosugi", "too few points")
    written = export({"bad": failure, "good": fitted(LOAM)}, "hydrus")
    assert written.warnings == {"material_left_out": {"sample": "bad", "cause": "too few points"}}
    assert (len(written.text.splitlines()), list(written.notes)) == (2, ["hydrus_settings"])
    with pytest.raises(airentry.InputError) as refusal:
        export({"bad": failure}, "hydrus")
    assert refusal.value.message.kind == "nothing_to_export"


def test_omitted_points_are_noted_at_their_own_material(export):
    trimmed = airentry.fit(SUCTION, WATER)
    omissions.record(trimmed, [omissions.Point(10.0, 0.25)])
    results, said = {"whole": fitted(LOAM), "trimmed": trimmed}, "left out by request: 0.25 at 10 kPa"
    texts = {target: export(results, target, ks=K_S).text for target in ("hydrus", "hydrus-table", "ogs", "table")}
    assert texts["hydrus"].splitlines()[0].endswith(f" l  (material 2, {said})")
    assert "for whole\n" in texts["hydrus-table"] and f"for trimmed ({said})\n" in texts["hydrus-table"]
    assert f'<!-- Medium 1, {said} -->\n  <medium id="1">' in texts["ogs"]
    [noted] = [line for line in texts["table"].splitlines() if said in line]
    assert noted.startswith("trimmed,0")


def test_the_command_chooses_samples_and_the_format_of_a_table(command, tmp_path):
    results = airentry.fit_many({"a": (SUCTION, WATER), "b": (SUCTION, WATER / 2)})
    written = command(results, "hydrus", "--only", "b", "--ks", "1 cm/d")
    assert list(map(float, written.out.split()[6:]))[:2] == pytest.approx([RESIDUAL / 2, SATURATED / 2])
    assert command(results, "table", "--out", tmp_path / "curves.JSON").out == ""
    assert (tmp_path / "curves.JSON").read_text().startswith("[")
    assert command(results, "table", "--out", tmp_path / "curves.in").status == 2


def test_a_saved_comparison_is_exported_as_its_best_fit(command):
    written = command(airentry.compare(SUCTION, WATER, ["kosugi", "vgm"]), "table")
    assert (written.status, "van_genuchten_mualem is taken" in written.err) == (0, True)


def test_from_a_file_and_a_five_line_model_to_a_table(run, examples, tmp_path):
    saved, table = tmp_path / "soil.json", tmp_path / "Mater.in"
    options = ("--model", examples / "my_specs" / "weibull.yaml", "--joint", "--save", saved)
    assert run("conductivity", examples / "evaporation.csv", *options).status == 0
    assert run("export", saved, "--to", "hydrus-table", "--out", table).status == 0
    water, head, _, _ = np.loadtxt(table, skiprows=5).T
    assert water == pytest.approx(airentry.load(saved)["evaporation"].predict(-head, "cm"), rel=1e-6)
    assert run("export", saved, "--to", "table", "--out", saved).status == 2
